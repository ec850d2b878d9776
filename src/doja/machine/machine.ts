// The reference simulator of DOJA: functional and precise. docs/doja-machine.md describes what the guest sees.
import type { DebugData } from "../../java/debug/debug-data.ts";
import { JavaMachine } from "../../java/machine/java-machine.ts";
import type { PlatformOptions } from "../../java/machine/platform.ts";
import { inputError } from "../../support/diagnostics.ts";
import type { DojaConfig } from "../isa/operation.ts";
import { readNax } from "../nax/read-nax.ts";
import { DojaProcessor } from "./processor.ts";
import type { DojaThread } from "./thread.ts";

export interface MachineOptions extends PlatformOptions {
  readonly config: DojaConfig;
  readonly debug?: DebugData;
}

export class DojaMachine extends JavaMachine<DojaThread> {
  constructor(imageBytes: Uint8Array, options: MachineOptions) {
    const image = readNax(imageBytes, options.path);
    if (image.bootAddress === 0) throw inputError(options.path, "the image cannot run: it has no boot routine");
    super(new DojaProcessor(imageBytes, image, options));
  }
}
