// The folder of `run --dir`: the only host files that a guest can reach.
//
// A name is resolved one part at a time, and no step may lead out of the folder, so a guest cannot even learn what
// exists outside. Guests can make neither links nor folders, so nothing they do changes where a name leads.
import * as fs from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { FIRST_FILE, type GuestFiles, type OpenMode, type SeekOrigin } from "../sim/host.ts";
import { inputError } from "../support/diagnostics.ts";
import { accessing, errorCode } from "./system-errors.ts";

const MAX_OPEN_FILES = 64;
/** Leaves room to go on from there in exact numbers. */
const MAX_POSITION = 2 ** 52;

const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_APPEND, O_NOFOLLOW, O_NONBLOCK } = fs.constants;
const FLAGS: Readonly<Record<OpenMode, number>> = {
  read: O_RDONLY,
  create: O_WRONLY | O_CREAT | O_TRUNC,
  append: O_WRONLY | O_CREAT | O_APPEND,
  update: O_RDWR,
};

interface OpenFile {
  readonly descriptor: number;
  readonly mode: OpenMode;
  /** Node has no call to seek, so we keep the position. */
  position: number;
}

export function openGrantedFolder(path: string): GuestFiles {
  return accessing(path, "read", () => {
    if (!fs.statSync(path).isDirectory()) throw inputError(path, "cannot grant it: it is not a folder");
    return new GrantedFolder(fs.realpathSync.native(path));
  });
}

class GrantedFolder implements GuestFiles {
  private readonly files = new Map<number, OpenFile>();

  constructor(private readonly root: string) {}

  open(name: string, mode: OpenMode): number | undefined {
    if (this.files.size === MAX_OPEN_FILES) return undefined;
    return attempt(() => {
      const path = this.resolve(name);
      // Merely opening a device or a pipe can have effects, so its kind is checked before as well as after.
      if (path === undefined || fs.lstatSync(path, { throwIfNoEntry: false })?.isFile() === false) return undefined;
      const descriptor = fs.openSync(path, FLAGS[mode] | O_NOFOLLOW | O_NONBLOCK);
      if (!fs.fstatSync(descriptor).isFile()) return void fs.closeSync(descriptor);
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
      const position = Number(BigInt(from) + offset);
      if (position < 0 || position > MAX_POSITION) return undefined;
      file.position = position;
      return position;
    });
  }

  close(number: number): boolean {
    const isClosed = this.using(number, ({ descriptor }) => {
      this.files.delete(number);
      fs.closeSync(descriptor);
      return true;
    });
    return isClosed ?? false;
  }

  private using<Result>(number: number, use: (file: OpenFile) => Result): Result | undefined {
    const file = this.files.get(number);
    return file && attempt(() => use(file));
  }

  /** A path within the folder and free of links, of which only the last part may be missing. */
  private resolve(name: string): string | undefined {
    if (isAbsolute(name) || name.includes("\0") || (sep !== "/" && /[\\:]/.test(name))) return undefined;
    let path = this.root;
    for (const part of name.split("/")) {
      if (!fs.statSync(path).isDirectory()) return undefined;
      path = join(path, part);
      if (fs.lstatSync(path, { throwIfNoEntry: false })) path = fs.realpathSync.native(path);
      const route = relative(this.root, path);
      if (route.split(sep)[0] === ".." || isAbsolute(route)) return undefined;
    }
    return path;
  }
}

/** Undefined if the operating system refuses. */
function attempt<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}
