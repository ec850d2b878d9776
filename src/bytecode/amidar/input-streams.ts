// The host's side of the AMIDAR library's `FileInputStream`s, known by their handles.
//
// That library's `close` does nothing, so programs need not call it, and may read on after it. We therefore keep each
// stream's position, hold only a few files open, and open one again when it is needed.
import type { GuestFolder } from "../../machine/host.ts";

const MAX_HELD_FILES = 32;

export class InputStreams {
  private readonly positions = new Map<number, number>();
  /** The streams that have a file open, oldest first. */
  private readonly files = new Map<number, number>();

  constructor(private readonly folder: GuestFolder | undefined) {}

  /** Forgets the stream that had this handle before the collector freed it. */
  begin(stream: number): void {
    this.close(stream);
    this.positions.delete(stream);
  }

  read(stream: number, count: number, open: () => number): Uint8Array {
    const position = this.positions.get(stream) ?? 0;
    let file = this.files.get(stream);
    if (file === undefined) {
      const [oldest] = this.files.keys();
      if (this.files.size === MAX_HELD_FILES) this.close(oldest);
      file = open();
      this.files.set(stream, file);
      this.folder?.seek(file, BigInt(position), "start");
    }
    const bytes = this.folder?.read(file, count) ?? new Uint8Array(0);
    this.positions.set(stream, position + bytes.length);
    return bytes;
  }

  close(stream: number): void {
    const file = this.files.get(stream);
    if (file !== undefined) this.folder?.close(file);
    this.files.delete(stream);
  }
}
