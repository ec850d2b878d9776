// Keeps what a guest prints, up to a limit.

/** Ends the run from inside the guest's write. */
export class TooMuchOutput extends Error {}

export class CapturedOutput {
  private buffer = new Uint8Array(1 << 12);
  private length = 0;

  constructor(private readonly limit: number) {}

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  readonly write = (bytes: Uint8Array): void => {
    if (this.length + bytes.length > this.buffer.length) {
      const larger = new Uint8Array(2 * this.length + bytes.length);
      larger.set(this.bytes);
      this.buffer = larger;
    }
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    if (this.length > this.limit) throw new TooMuchOutput();
  };
}
