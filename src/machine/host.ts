// What every simulator asks of the world outside it.

export interface MachineHost {
  writeOutput(bytes: Uint8Array): void;
  writeError(bytes: Uint8Array): void;
  /** One byte, or -1 at the end. */
  readInput(): number;
  /** The bytes that `readInput` can give without waiting, if the host can tell. */
  availableInput?(): number;
  wallMillis(): bigint;
}

/** In the order of the numbers that a guest gives for them. */
export const OPEN_MODES = ["read", "create", "append", "update"] as const;
export const SEEK_ORIGINS = ["start", "current", "end"] as const;
export type SeekOrigin = (typeof SEEK_ORIGINS)[number];

/** File numbers below this belong to the console. */
export const FIRST_FILE = 3;

/** "modify" reads and writes a file that it creates if need be; "new" one that must not exist yet. */
export const FOLDER_MODES = [...OPEN_MODES, "modify", "new"] as const;
export const FILE_KINDS = ["file", "folder", "link", "other"] as const;
/** A guest sees a failure as its place in this list, counted from 1. */
export const FILE_FAILURES = [
  "notGranted",
  "missing",
  "denied",
  "exists",
  "notFolder",
  "isFolder",
  "notEmpty",
  "tooManyOpen",
  "noSpace",
  "invalid",
  "notOpen",
  "nameTooLong",
  "other",
] as const;
export type FolderMode = (typeof FOLDER_MODES)[number];
export type FileFailure = (typeof FILE_FAILURES)[number];

export interface FileStatus {
  readonly kind: (typeof FILE_KINDS)[number];
  readonly size: number;
  readonly modifiedMillis: number;
  /** What the guest may do: 4 read, 2 write, 1 execute or search. */
  readonly permissions: number;
}

/** The folder granted to a guest. A failed call gives undefined or false. `remove` and `rename` do not follow links. */
export interface GuestFolder {
  /** The reason for the last failure. */
  readonly failure: FileFailure;
  open(name: string, mode: FolderMode): number | undefined;
  /** Gives at most `count` bytes, and none at the end of the file. */
  read(file: number, count: number): Uint8Array | undefined;
  /** Gives the number of bytes written. */
  write(file: number, bytes: Uint8Array): number | undefined;
  /** Gives the new position. */
  seek(file: number, offset: bigint, origin: SeekOrigin): number | undefined;
  close(file: number): boolean;
  size(file: number): number | undefined;
  resize(file: number, size: number): boolean;
  status(name: string, followsLink: boolean): FileStatus | undefined;
  /** Sorted, so that runs repeat. */
  list(name: string): string[] | undefined;
  /** The name from the granted folder, without links, `.` and `..`. */
  realName(name: string): string | undefined;
  makeFolder(name: string): boolean;
  /** Removes a file, a link or an empty folder. */
  remove(name: string): boolean;
  rename(name: string, newName: string): boolean;
  setModified(name: string, millis: number): boolean;
}

export type OutputStream = "output" | "error";

const BUFFER_BYTES = 8192;

/** Buffers a guest's output. It flushes whenever the stream changes, which keeps the two streams in order. */
export class OutputBuffer {
  private readonly bytes = new Uint8Array(BUFFER_BYTES);
  private length = 0;
  private stream: OutputStream = "output";

  constructor(private readonly host: MachineHost) {}

  put(stream: OutputStream, byte: number): void {
    if (stream !== this.stream || this.length === BUFFER_BYTES) this.flush();
    this.stream = stream;
    this.bytes[this.length++] = byte;
  }

  flush(): void {
    if (this.length === 0) return;
    const bytes = this.bytes.slice(0, this.length);
    this.length = 0;
    if (this.stream === "output") this.host.writeOutput(bytes);
    else this.host.writeError(bytes);
  }
}
