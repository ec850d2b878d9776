// The machine of `run --timing`.
import { JavaMachine } from "../../java/machine/simulator/java-machine.ts";
import type { RunResult } from "../../machine/result.ts";
import type { TimingReport, TimingSettings } from "../../machine/timing/model.ts";
import { hex } from "../../support/bytes.ts";
import { printable } from "../../support/diagnostics.ts";
import { type MachineOptions, readRunnable } from "../machine/machine.ts";
import { addressOf } from "../machine/state/code-cache.ts";
import type { DojaThread } from "../machine/state/thread.ts";
import { applySettings } from "./settings.ts";
import { TimedProcessor } from "./timed-processor.ts";

export class TimedMachine extends JavaMachine<DojaThread, TimedProcessor> {
  constructor(imageBytes: Uint8Array, options: MachineOptions, given: TimingSettings) {
    const settings = applySettings(given, options.config.timing);
    super(new TimedProcessor(imageBytes, readRunnable(imageBytes, options), options, settings));
  }

  /** The cycles so far, measured or not. */
  get elapsed(): number {
    return this.processor.elapsed;
  }

  override run(maxSteps: number, trace?: (line: string) => void): RunResult {
    const result = super.run(maxSteps, trace);
    const { code, deadlock } = this.processor;
    if (result.kind !== "fault" || !deadlock) return result;
    const notes = deadlock.waiters.map(({ position, reason }) => {
      const address = addressOf(position);
      const mnemonic = code.instructionAt(position)?.operation.mnemonic;
      return printable(`${mnemonic} at ${hex(address, 6)}${this.describeSource(address)} ${reason}`);
    });
    return { ...result, notes };
  }

  report(): TimingReport {
    return this.processor.report();
  }
}
