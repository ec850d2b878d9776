// A guest's standard streams, as data.
import type { MachineHost } from "../machine/host.ts";
import { ByteWriter } from "../support/bytes.ts";
import { checkOutputSize } from "./checks/captured-output.ts";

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
    checkOutputSize(this.output.length + this.error.length + bytes.length, this.path);
    stream.bytes(bytes);
  }
}
