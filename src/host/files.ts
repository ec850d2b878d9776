// Reads inputs within a limit, and writes outputs so that a failure leaves the old ones whole.
import * as fs from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { inputError } from "../support/diagnostics.ts";
import { decodeSource, type Source } from "../support/source.ts";
import { whenReady, withDescriptor, writeStream } from "./streams.ts";
import { accessing } from "./system-errors.ts";

export const MAX_INPUT_BYTES = 256 << 20;
const READ_STEP = 1 << 16;
const STANDARD_STREAMS = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];

/** The paths that `-` stands for, which messages show. */
export const STANDARD_INPUT = "<stdin>";
export const STANDARD_OUTPUT = "<stdout>";

/** Standard input can be read only once, but a command may look at it more often. */
let standardInput: Uint8Array | undefined;
let recordedReads: Set<string> | undefined;

/** Gives the result of some work, and the paths of the files that it read. */
export function recordingReads<Result>(work: () => Result): [Result, string[]] {
  recordedReads = new Set();
  try {
    return [work(), [...recordedReads].filter(isRegularOrAbsent)];
  } finally {
    recordedReads = undefined;
  }
}

/** For a file that is read in some other way than by `readInput`. */
export function noteRead(path: string): void {
  recordedReads?.add(path);
}

/** For a file that is then created exclusively, so the name need not be secret. node:crypto is slow to load. */
export const uniqueSuffix = (): string => `${process.pid}-${Math.random().toString(36).slice(2)}`;

/** The path of a file shipped with isaforge, given relative to the folder of its package.json. */
export function packagePath(relative: string): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!fs.existsSync(join(folder, "package.json")) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, relative);
}

/** Reads a file, pipe or device to its end. */
export function readInput(path: string): Uint8Array {
  noteRead(path);
  if (path !== STANDARD_INPUT) return readToEnd(path);
  standardInput ??= readToEnd(path);
  return standardInput;
}

export const readSource = (path: string): Source => decodeSource(path, readInput(path));

function readToEnd(path: string): Uint8Array {
  const tooLarge = () => inputError(path, `cannot read: it is larger than the limit of ${MAX_INPUT_BYTES >> 20} MiB`);
  return accessing(path, "read", () =>
    withDescriptor(inheritedDescriptor(path) ?? path, "r", (descriptor) => {
      const { size } = fs.fstatSync(descriptor);
      if (size > MAX_INPUT_BYTES) throw tooLarge();
      let bytes = new Uint8Array(size > 0 ? size + 1 : READ_STEP); // The spare byte lets a read see the end.
      for (let length = 0; ; ) {
        const count = whenReady(() => fs.readSync(descriptor, bytes, length, bytes.length - length, null));
        if (count === 0) return bytes.subarray(0, length);
        length += count;
        if (length > MAX_INPUT_BYTES) throw tooLarge();
        if (length === bytes.length) {
          const larger = new Uint8Array(Math.min(2 * length, MAX_INPUT_BYTES + 1));
          larger.set(bytes);
          bytes = larger;
        }
      }
    }),
  );
}

/** A file that has been read, or was never on disk. */
export interface NamedBytes {
  readonly path: string;
  readonly bytes: Uint8Array;
}

export interface OutputFile {
  readonly path: string;
  readonly contents: Uint8Array | string;
  /** A new file may then be run, as emulators expect of an ELF executable. */
  readonly isExecutable?: boolean;
}

/** The file that an option such as `--stats` asks for, if it was given. */
export const jsonOutputs = (path: string | undefined, data: object): OutputFile[] =>
  path === undefined ? [] : [{ path, contents: `${JSON.stringify(data, null, 2)}\n` }];

/** Writes every file under a temporary name, and renames them only when all are complete. */
export function writeOutputs(files: readonly OutputFile[], inputs: readonly string[] = []): void {
  refuseToOverwrite(
    inputs,
    files.map(({ path }) => path),
  );
  const newFolders: string[] = [];
  const staged = new Map<string, { path: string; temporary: string }>();
  try {
    // Folders come first, so that an output named like another's folder is refused before anything is replaced.
    for (const { path } of files) accessing(path, "write", () => makeParents(path, newFolders));
    const streams: (OutputFile & { target: string | number })[] = [];
    for (const { path, contents, isExecutable } of files) {
      accessing(path, "write", () => {
        const { target, mode } = locate(path);
        if (typeof target === "number" || mode === "stream") {
          streams.push({ path, contents, target });
          return;
        }
        if (staged.has(target)) throw inputError(path, "cannot write: two outputs go to this file");
        const temporary = join(dirname(target), `.isaforge-${uniqueSuffix()}.tmp`);
        staged.set(target, { path, temporary });
        fs.writeFileSync(temporary, contents, { flag: "wx", mode: isExecutable ? 0o777 : 0o666 });
        if (mode !== undefined) fs.chmodSync(temporary, mode);
      });
    }
    for (const { path, contents, target } of streams) accessing(path, "write", () => writeStream(target, contents));
    for (const [target, { path, temporary }] of staged)
      accessing(path, "write", () => fs.renameSync(temporary, target));
  } catch (error) {
    for (const { temporary } of staged.values()) tidy(() => fs.unlinkSync(temporary));
    for (const folder of newFolders.toReversed()) tidy(() => fs.rmdirSync(folder));
    throw error;
  }
}

function makeParents(path: string, created: string[]): void {
  const folder = dirname(path);
  if (folder === path || fs.existsSync(folder)) return;
  makeParents(folder, created);
  if (fs.existsSync(folder)) return; // It ends in "..", or another run has just made it.
  fs.mkdirSync(folder);
  created.push(folder);
}

/** Where an output really goes: links are followed, so that they stay links. `mode` is that of the old file. */
function locate(path: string): { target: string | number; mode?: number | "stream" } {
  const descriptor = inheritedDescriptor(path);
  if (descriptor !== undefined) return { target: descriptor };
  const old = fs.statSync(path, { throwIfNoEntry: false }); // Also refuses a loop of links.
  if (old?.isDirectory() || path.endsWith("/") || path.endsWith(sep)) {
    throw inputError(path, "cannot write: it is a folder");
  }
  if (old && !old.isFile()) return { target: path, mode: "stream" };
  const folder = fs.realpathSync.native(dirname(path));
  if (fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
    return locate(resolve(folder, fs.readlinkSync(path)));
  }
  if (old) fs.accessSync(path, fs.constants.W_OK);
  return { target: join(folder, basename(path)), mode: old && old.mode & 0o777 };
}

/** Such a path is not opened again: that fails for a socket, and truncates a file that the shell appends to. */
export function inheritedDescriptor(path: string): number | undefined {
  if (path === STANDARD_INPUT || path === STANDARD_OUTPUT) return path === STANDARD_INPUT ? 0 : 1;
  if (STANDARD_STREAMS.includes(path)) return STANDARD_STREAMS.indexOf(path);
  const match = /^\/(?:dev|proc\/self)\/fd\/(\d{1,9})$/.exec(path);
  return match ? Number(match[1]) : undefined;
}

function tidy(remove: () => void): void {
  try {
    remove();
  } catch {
    // The failure that led here is the one to report.
  }
}

/** False for a pipe or device, beside which no companion file belongs. */
export function isRegularOrAbsent(path: string): boolean {
  return inheritedDescriptor(path) === undefined && (!fs.existsSync(path) || fs.statSync(path).isFile());
}

/** The name after which an output's companions are called. */
export const outputName = (path: string): string => (path === STANDARD_OUTPUT ? "stdout" : basename(path));

export const fileExists = (path: string): boolean => fs.existsSync(path);

export const isFolder = (path: string): boolean => fs.existsSync(path) && fs.statSync(path).isDirectory();

export function refuseToOverwrite(inputs: readonly string[], outputs: readonly string[]): void {
  const identity = (path: string) => (fs.existsSync(path) && isRegularOrAbsent(path) ? fs.realpathSync(path) : []);
  const read = new Set(inputs.flatMap(identity));
  for (const path of outputs) {
    if ([identity(path)].flat().some((real) => read.has(real)))
      throw inputError(path, "cannot write: it is also an input");
  }
}
