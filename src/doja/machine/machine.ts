// The simulator of DOJA: functional and precise. docs/processors/doja-machine.md describes what the guest sees.
import { JavaMachine } from "../../java/machine/simulator/java-machine.ts";
import { inputError } from "../../support/diagnostics.ts";
import type { Image } from "../nax/image.ts";
import { readNax } from "../nax/read-nax.ts";
import { DojaProcessor, type MachineOptions } from "./processor.ts";
import type { DojaThread } from "./state/thread.ts";

export type { MachineOptions };

export function readRunnable(
  imageBytes: Uint8Array,
  { path, parsed: image = readNax(imageBytes, path) }: MachineOptions,
): Image {
  if (image.bootAddress === 0) throw inputError(path, "the image cannot run: it has no boot routine");
  return image;
}

export class DojaMachine extends JavaMachine<DojaThread, DojaProcessor> {
  constructor(imageBytes: Uint8Array, options: MachineOptions) {
    super(new DojaProcessor(imageBytes, readRunnable(imageBytes, options), options));
  }

  /** How many of the instructions ran as compiled code. */
  get compiledInstructions(): number {
    return this.processor.tiers.compiledInstructions;
  }

  /** A run stops before the instruction at any of these addresses. The next run starts by executing it. */
  setBreakpoints(addresses: readonly number[]): void {
    this.processor.code.setBreakpoints(addresses);
    this.processor.tiers.dropCode(this.instructions);
    this.processor.isAtBreakpoint &&= addresses.includes(this.processor.describePosition().address);
  }
}
