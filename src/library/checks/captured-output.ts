// Keeps what a guest prints, up to a limit.
import { ByteWriter } from "../../support/bytes.ts";
import { inputError } from "../../support/diagnostics.ts";

const MAX_OUTPUT_BYTES = 64 << 20;

/** For output that is held in memory until the run ends. `path` is the program's. */
export function checkOutputSize(bytes: number, path: string): void {
  if (bytes > MAX_OUTPUT_BYTES)
    throw inputError(path, `the program wrote more than the limit of ${MAX_OUTPUT_BYTES >> 20} MiB`);
}

/** Ends the run from inside the guest's write. */
export class TooMuchOutput extends Error {}

export class CapturedOutput {
  private readonly written = new ByteWriter();

  constructor(private readonly limit: number) {}

  get bytes(): Uint8Array {
    return this.written.finish();
  }

  readonly write = (bytes: Uint8Array): void => {
    this.written.bytes(bytes);
    if (this.written.length > this.limit) throw new TooMuchOutput();
  };
}
