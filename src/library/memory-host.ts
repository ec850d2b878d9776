// A guest's standard streams, as data.
import type { MachineHost } from "../machine/host.ts";
import { ByteWriter } from "../support/bytes.ts";
import { inputError } from "../support/diagnostics.ts";

export const MAX_OUTPUT_BYTES = 64 << 20;

export class MemoryHost implements MachineHost {
  private readonly output = new ByteWriter();
  private readonly error = new ByteWriter();
  private taken = 0;

  /** `path` is the program's name in messages. */
  constructor(
    private readonly path: string,
    private readonly input: Uint8Array,
  ) {}

  readonly writeOutput = (bytes: Uint8Array): void => this.write(this.output, bytes);
  readonly writeError = (bytes: Uint8Array): void => this.write(this.error, bytes);
  readonly readInput = (): number => (this.taken < this.input.length ? this.input[this.taken++] : -1);
  readonly availableInput = (): number => this.input.length - this.taken;
  readonly wallMillis = (): bigint => BigInt(Date.now());

  written(): { stdout: string; stderr: string; stdoutBytes: Uint8Array } {
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    const stdoutBytes = this.output.finish();
    return { stdout: decoder.decode(stdoutBytes), stderr: decoder.decode(this.error.finish()), stdoutBytes };
  }

  private write(stream: ByteWriter, bytes: Uint8Array): void {
    if (this.output.length + this.error.length + bytes.length > MAX_OUTPUT_BYTES)
      throw inputError(this.path, `the program wrote more than the limit of ${MAX_OUTPUT_BYTES >> 20} MiB`);
    stream.bytes(bytes);
  }
}
