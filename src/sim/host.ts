// What every simulator asks of the world outside it.

export interface MachineHost {
  writeOutput(bytes: Uint8Array): void;
  writeError(bytes: Uint8Array): void;
  /** One byte, or -1 at the end. */
  readInput(): number;
  wallMillis(): bigint;
}

/** In the order of the numbers that a guest gives for them. */
export const OPEN_MODES = ["read", "create", "append", "update"] as const;
export const SEEK_ORIGINS = ["start", "current", "end"] as const;
export type OpenMode = (typeof OPEN_MODES)[number];
export type SeekOrigin = (typeof SEEK_ORIGINS)[number];

/** The numbers below it are the console's. */
export const FIRST_FILE = 3;

/** The files that a guest has been granted. A call that fails gives undefined, or false. */
export interface GuestFiles {
  open(name: string, mode: OpenMode): number | undefined;
  /** At most `count` bytes, and none at the end. */
  read(file: number, count: number): Uint8Array | undefined;
  /** Gives the number of bytes written. */
  write(file: number, bytes: Uint8Array): number | undefined;
  /** Gives the new position. */
  seek(file: number, offset: bigint, origin: SeekOrigin): number | undefined;
  close(file: number): boolean;
}

export type OutputStream = "output" | "error";

const BUFFER_BYTES = 8192;

/** Holds bytes of one stream at a time, which keeps the order of the two. */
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
