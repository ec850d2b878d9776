// Runs a processor's threads until the program ends, and says how it ended.

import { MAX_SLICE, type RunResult } from "../../../machine/result.ts";
import { hex } from "../../../support/bytes.ts";
import { printable } from "../../../support/diagnostics.ts";
import { titleOf } from "../../debug-info/method-names.ts";
import { MachineFault } from "../faults.ts";
import type { HeapStatistics } from "../heap/heap.ts";
import type { ThreadContext } from "../threads/thread-context.ts";
import { DeadlockReport } from "./deadlock.ts";
import type { Platform } from "./platform.ts";

/** The part of a Java machine that executes instructions. */
export interface Cpu<Thread extends ThreadContext> {
  readonly platform: Platform<Thread>;
  /** The number executed so far. One that raises a hardware exception counts, but not one with a machine fault. */
  readonly instructions: number;
  /** True from a stop at a breakpoint until the instruction there has run. */
  readonly isAtBreakpoint?: boolean;
  /** Runs up to `steps` instructions of the current thread, but no further than the scheduler allows. */
  run(steps: number): void;
  /** Runs one instruction, and describes it. */
  runTraced(): string;
  /** The instruction that the current thread is at. */
  describePosition(): { readonly address: number; readonly mnemonic: string | undefined };
}

export class JavaMachine<Thread extends ThreadContext, Core extends Cpu<Thread> = Cpu<Thread>> {
  private result: RunResult | undefined;

  constructor(readonly processor: Core) {}

  get instructions(): number {
    return this.processor.instructions;
  }

  get statistics(): HeapStatistics {
    return this.processor.platform.heap.statistics;
  }

  /** Runs at most `maxSteps` further instructions. After an exit or a fault, it gives that result again. */
  run(maxSteps: number, trace?: (line: string) => void): RunResult {
    const { processor } = this;
    const { platform } = processor;
    const { devices, scheduler } = platform;
    const limit = processor.instructions + Math.floor(maxSteps);
    try {
      while (!this.result && processor.instructions < limit) {
        const { thread } = platform;
        const line = trace && processor.runTraced();
        if (!trace) processor.run(Math.min(limit - processor.instructions, MAX_SLICE) | 0);
        if (processor.isAtBreakpoint) break;
        if (line) trace(line);
        if (devices.exitStatus !== undefined) this.result = { kind: "exit", status: devices.exitStatus };
        else if (!scheduler.reschedule(processor.instructions)) this.result = this.describeDeadlock();
        else if (platform.thread !== thread) trace?.(`thread ${platform.thread.number}`);
      }
    } catch (error) {
      if (!(error instanceof MachineFault)) throw error;
      this.result = this.describeFault(error);
    }
    devices.output.flush();
    return this.result ?? { kind: processor.isAtBreakpoint ? "breakpoint" : "limit" };
  }

  private describeFault(fault: MachineFault): RunResult {
    const { address, mnemonic } = this.processor.describePosition();
    const place = `${mnemonic ? `${mnemonic} ` : ""}at ${hex(address, 6)}${this.describeSource(address)}`;
    return { kind: "fault", message: printable(`${place}: ${fault.message}`), address };
  }

  private describeDeadlock(): RunResult {
    const { platform } = this.processor;
    const describePlace = (address: number) => this.describeSource(address).trim() || `at ${hex(address, 6)}`;
    const notes = new DeadlockReport(platform).lines(describePlace);
    const message = notes.length > 0 ? "deadlock: every thread is blocked" : "the last thread ended without an exit";
    return { kind: "fault", message, notes, address: platform.thread.callAddresses()[0] };
  }

  protected describeSource(address: number): string {
    const frames = this.processor.platform.sources?.framesAt(address) ?? [];
    return frames
      .map(({ method, file, line }) => {
        const where = line === undefined ? "" : ` (${file === undefined ? "line " : `${file}:`}${line})`;
        return ` in ${titleOf({ method })}${where}`;
      })
      .join(", inlined");
  }
}
