// The folder of `run --dir`: the only host files that a guest can reach.
//
// A name is resolved one part at a time, and no step may lead out of the folder, so a guest cannot even learn what
// exists outside. A guest can move a link and so change where it leads, so every call resolves its names anew.
import * as fs from "node:fs";
import { isAbsolute, join, relative, resolve as resolvePath, sep } from "node:path";
import {
  FIRST_FILE,
  type FileFailure,
  type FileStatus,
  type FolderMode,
  type GuestFolder,
  type SeekOrigin,
} from "../machine/host.ts";
import { inputError } from "../support/diagnostics.ts";
import { isFolder } from "./files.ts";
import { accessing, errorCode } from "./system-errors.ts";

const MAX_OPEN_FILES = 64;
/** Leaves room to go on from there in exact numbers. */
const MAX_POSITION = 2 ** 52;

const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_APPEND, O_EXCL, O_NOFOLLOW, O_NONBLOCK, R_OK, W_OK, X_OK } =
  fs.constants;
const FLAGS: Readonly<Record<FolderMode, number>> = {
  read: O_RDONLY,
  create: O_WRONLY | O_CREAT | O_TRUNC,
  append: O_WRONLY | O_CREAT | O_APPEND,
  update: O_RDWR,
  modify: O_RDWR | O_CREAT,
  new: O_RDWR | O_CREAT | O_EXCL,
};

const FAILURES: Readonly<Record<string, FileFailure>> = {
  EACCES: "denied",
  EBADF: "notOpen",
  EDQUOT: "noSpace",
  EEXIST: "exists",
  EINVAL: "invalid",
  EISDIR: "isFolder",
  EMFILE: "tooManyOpen",
  ENAMETOOLONG: "nameTooLong",
  ENOENT: "missing",
  ENOSPC: "noSpace",
  ENOTDIR: "notFolder",
  ENOTEMPTY: "notEmpty",
  EPERM: "denied",
  EROFS: "denied",
};

class Refusal extends Error {
  constructor(readonly failure: FileFailure) {
    super(failure);
  }
}

interface OpenFile {
  readonly descriptor: number;
  readonly mode: FolderMode;
  /** Node has no call to seek, so we keep the position. */
  position: number;
}

export interface Grant {
  readonly maxOpenFiles?: number;
  /** Where the guest's relative names start: a folder within the granted one, named from there. */
  readonly workingFolder?: string;
  /** Makes absolute names start at the granted folder. Otherwise they are denied. */
  readonly isRoot?: boolean;
}

export function openGrantedFolder(path: string, grant: Grant = {}): GuestFolder & { closeAll(): void } {
  const root = accessing(path, "read", () => {
    if (!fs.statSync(path).isDirectory()) throw inputError(path, "cannot grant it: it is not a folder");
    return fs.realpathSync.native(path);
  });
  const { workingFolder = ".", maxOpenFiles = MAX_OPEN_FILES, isRoot = false } = grant;
  const refusal = (cause: string) => inputError(workingFolder, `cannot be the working folder: ${cause}`);
  const wanted = resolvePath(root, workingFolder);
  if (!isFolder(wanted)) throw refusal(`there is no such folder in the granted folder, ${path}`);
  const working = accessing(workingFolder, "read", () => fs.realpathSync.native(wanted));
  if (!isWithin(root, working)) throw refusal(`it is outside the granted folder, ${path}`);
  return new GrantedFolder(root, relative(root, working).split(sep).filter(Boolean), maxOpenFiles, isRoot);
}

function isWithin(root: string, path: string): boolean {
  const route = relative(root, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

class GrantedFolder implements GuestFolder {
  failure: FileFailure = "other";
  private readonly files = new Map<number, OpenFile>();

  constructor(
    private readonly root: string,
    /** The names that lead to the working folder. A guest can replace any by a link, so they are resolved anew too. */
    private readonly working: readonly string[],
    private readonly maxOpenFiles: number,
    private readonly isRoot: boolean,
  ) {}

  open(name: string, mode: FolderMode): number | undefined {
    return this.attempt(() => {
      if (this.files.size === this.maxOpenFiles) throw new Refusal("tooManyOpen");
      const path = this.resolve(name);
      // Merely opening a device or a pipe can have effects, so its kind is checked before as well as after.
      const found = fs.lstatSync(path, { throwIfNoEntry: false });
      if (found && mode === "new") throw new Refusal("exists");
      if (found?.isFile() === false) throw new Refusal(found.isDirectory() ? "isFolder" : "denied");
      const descriptor = fs.openSync(path, FLAGS[mode] | O_NOFOLLOW | O_NONBLOCK);
      if (!fs.fstatSync(descriptor).isFile()) {
        fs.closeSync(descriptor);
        throw new Refusal("denied");
      }
      let number = FIRST_FILE;
      while (this.files.has(number)) number++;
      this.files.set(number, { descriptor, mode, position: 0 });
      return number;
    });
  }

  read(number: number, count: number): Uint8Array | undefined {
    return this.using(number, (file) => {
      const bytes = new Uint8Array(count);
      const length = fs.readSync(file.descriptor, bytes, 0, count, file.position);
      file.position += length;
      return bytes.subarray(0, length);
    });
  }

  write(number: number, bytes: Uint8Array): number | undefined {
    return this.using(number, (file) => {
      if (file.mode === "append") file.position = fs.fstatSync(file.descriptor).size;
      const length = fs.writeSync(file.descriptor, bytes, 0, bytes.length, file.position);
      file.position += length;
      return length;
    });
  }

  seek(number: number, offset: bigint, origin: SeekOrigin): number | undefined {
    return this.using(number, (file) => {
      const from = origin === "start" ? 0 : origin === "current" ? file.position : fs.fstatSync(file.descriptor).size;
      file.position = checkPosition(Number(BigInt(from) + offset));
      return file.position;
    });
  }

  close(number: number): boolean {
    return this.succeeds(() => {
      const { descriptor } = this.opened(number);
      this.files.delete(number);
      fs.closeSync(descriptor);
    });
  }

  /** For a process that outlives the guest. */
  closeAll(): void {
    for (const number of this.files.keys()) this.close(number);
  }

  size(number: number): number | undefined {
    return this.using(number, ({ descriptor }) => fs.fstatSync(descriptor).size);
  }

  resize(number: number, size: number): boolean {
    return this.succeeds(() => fs.ftruncateSync(this.opened(number).descriptor, checkPosition(size)));
  }

  status(name: string, followsLink: boolean): FileStatus | undefined {
    return this.attempt(() => {
      const path = this.resolve(name, followsLink);
      const found = fs.lstatSync(path);
      const kind = found.isFile() ? "file" : found.isDirectory() ? "folder" : found.isSymbolicLink() ? "link" : "other";
      // Asking about access would follow a link.
      const allowed = [R_OK, W_OK, X_OK].filter(
        (use) => kind !== "link" && this.succeeds(() => fs.accessSync(path, use)),
      );
      const permissions = allowed.reduce((all, use) => all | use, 0);
      return { kind, size: found.size, modifiedMillis: Math.floor(found.mtimeMs), permissions };
    });
  }

  list(name: string): string[] | undefined {
    return this.attempt(() => fs.readdirSync(this.resolve(name)).sort());
  }

  realName(name: string): string | undefined {
    return this.attempt(() => relative(this.root, fs.realpathSync.native(this.resolve(name))).replaceAll(sep, "/"));
  }

  makeFolder(name: string): boolean {
    return this.succeeds(() => fs.mkdirSync(this.resolve(name, false)));
  }

  remove(name: string): boolean {
    return this.succeeds(() => {
      const path = this.resolveEntry(name);
      if (fs.lstatSync(path).isDirectory()) fs.rmdirSync(path);
      else fs.unlinkSync(path);
    });
  }

  rename(name: string, newName: string): boolean {
    return this.succeeds(() => fs.renameSync(this.resolveEntry(name), this.resolveEntry(newName)));
  }

  setModified(name: string, millis: number): boolean {
    return this.succeeds(() => {
      const path = this.resolve(name);
      // Seconds are passed as a double and then rounded down, so half a microsecond keeps the millisecond.
      fs.lutimesSync(path, fs.lstatSync(path).atime, (checkPosition(millis) + 0.0005) / 1000);
    });
  }

  private opened(number: number): OpenFile {
    const file = this.files.get(number);
    if (!file) throw new Refusal("notOpen");
    return file;
  }

  private using<Result>(number: number, use: (file: OpenFile) => Result): Result | undefined {
    return this.attempt(() => use(this.opened(number)));
  }

  /** A path within the folder. Only its last part may be missing, or be a link that is not to be followed. */
  private resolve(name: string, followsLast = true): string {
    const isFromRoot = name.startsWith("/");
    const isForeign = name.includes("\0") || (sep !== "/" && /[\\:]/.test(name));
    if (isForeign || (isFromRoot && !this.isRoot)) throw new Refusal("denied");
    const parts = [...(isFromRoot ? [] : this.working), ...name.split("/")];
    let path = this.root;
    for (const [index, part] of parts.entries()) {
      if (!fs.statSync(path).isDirectory()) throw new Refusal("notFolder");
      path = this.confine(join(path, part));
      if ((followsLast || index < parts.length - 1) && fs.lstatSync(path, { throwIfNoEntry: false })) {
        // A link to nothing fails as one to the outside does, or it would tell what exists there.
        path = this.confine(this.attempt(() => fs.realpathSync.native(path)));
      }
    }
    return path;
  }

  /** For what changes the folder that holds the name, which for the granted folder itself lies outside. */
  private resolveEntry(name: string): string {
    const path = this.resolve(name, false);
    if (path === this.root) throw new Refusal("denied");
    if (name === "" || /(^|\/)\.\.?$/.test(name)) throw new Refusal("invalid");
    return path;
  }

  private confine(path: string | undefined): string {
    if (path === undefined || !isWithin(this.root, path)) throw new Refusal("denied");
    return path;
  }

  /** Undefined if we or the operating system refuse. */
  private attempt<Result>(step: () => Result): Result | undefined {
    try {
      return step();
    } catch (error) {
      const code = errorCode(error);
      if (error instanceof Refusal) this.failure = error.failure;
      else if (code !== undefined) this.failure = FAILURES[code] ?? "other";
      else throw error;
      return undefined;
    }
  }

  private succeeds(step: () => void): boolean {
    const isDone = this.attempt(() => {
      step();
      return true;
    });
    return isDone ?? false;
  }
}

function checkPosition(position: number): number {
  if (position < 0 || position > MAX_POSITION) throw new Refusal("invalid");
  return position;
}
