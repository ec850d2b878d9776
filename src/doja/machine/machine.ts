// The reference simulator of DOJA: functional and precise. docs/doja-machine.md describes what the guest sees.
import { displayMember } from "../../java/classfile/descriptor.ts";
import type { HeapStatistics } from "../../sim/gc/collector.ts";
import type { GuestFolder, MachineHost } from "../../sim/host.ts";
import { type RunResult, SLICE_STEPS } from "../../sim/result.ts";
import { hex } from "../../support/bytes.ts";
import { inputError, printable } from "../../support/diagnostics.ts";
import type { DojaConfig } from "../isa/operation.ts";
import type { DebugData } from "../nax/debug-data.ts";
import { readLayout } from "../nax/layout.ts";
import { SourceMap } from "../nax/methods.ts";
import { readNax } from "../nax/read-nax.ts";
import { Clock } from "./clock.ts";
import { addressOf } from "./code-cache.ts";
import { DeadlockReport } from "./deadlock.ts";
import { Devices } from "./devices.ts";
import { MachineFault } from "./faults.ts";
import { FileDevice } from "./file-device.ts";
import { Memory } from "./memory.ts";
import { Processor } from "./processor.ts";
import { runTraced } from "./trace.ts";

export interface MachineOptions {
  /** The image's name in messages. */
  readonly path: string;
  readonly config: DojaConfig;
  readonly debug?: DebugData;
  readonly args: readonly string[];
  readonly host: MachineHost;
  readonly files?: GuestFolder;
  /** Collects before every allocation. */
  readonly collectAlways?: boolean;
  /** Decides how threads interleave. */
  readonly seed?: number;
}

export class DojaMachine {
  private readonly sources: SourceMap | undefined;
  private readonly devices: Devices;
  private readonly processor: Processor;
  private readonly deadlock: DeadlockReport;
  private ending: RunResult | undefined;

  constructor(imageBytes: Uint8Array, options: MachineOptions) {
    const { path, config, debug, args, host, collectAlways = false, seed = 0 } = options;
    const image = readNax(imageBytes, path);
    if (image.bootAddress === 0) throw inputError(path, "the image cannot run: it has no boot routine");
    const guard = { on: true };
    const memory = new Memory(imageBytes, config.machine, path);
    this.sources = debug && new SourceMap(image, debug);
    this.devices = new Devices(host, args, this.sources, guard, new Clock(host.wallMillis()));
    this.processor = new Processor(memory, this.devices, readLayout(imageBytes, path), guard, config, {
      image,
      collectAlways,
      seed,
    });
    this.devices.files = new FileDevice(options.files, this.processor.heap, memory.words);
    this.deadlock = new DeadlockReport(
      this.processor.scheduler,
      this.processor.heap,
      memory.words,
      debug,
      this.sources,
    );
  }

  /** Executed so far. One that raises a hardware exception counts; one that causes a machine fault does not. */
  get instructions(): number {
    return this.processor.instructions;
  }

  get statistics(): HeapStatistics {
    return this.processor.heap.statistics;
  }

  /** Runs at most `maxSteps` further instructions. After an exit or a fault, it gives that result again. */
  run(maxSteps: number, trace?: (line: string) => void): RunResult {
    const { processor, devices } = this;
    const limit = processor.instructions + Math.floor(maxSteps);
    try {
      while (!this.ending && processor.instructions < limit) {
        const { context } = processor;
        if (trace) trace(runTraced(processor));
        else processor.run(Math.min(limit - processor.instructions, SLICE_STEPS) | 0);
        if (devices.exitStatus !== undefined) this.ending = { kind: "exit", status: devices.exitStatus };
        else if (!processor.scheduler.reschedule(processor.instructions)) this.ending = this.describeDeadlock();
        else if (processor.context !== context) trace?.(`thread ${processor.context.number}`);
      }
    } catch (error) {
      if (!(error instanceof MachineFault)) throw error;
      this.ending = this.describeFault(error);
    }
    devices.output.flush();
    return this.ending ?? { kind: "limit" };
  }

  private describeFault(fault: MachineFault): RunResult {
    const { code } = this.processor;
    const { position } = this.processor.context;
    const address = addressOf(position);
    const mnemonic = code.instructionAt(position)?.operation.mnemonic;
    const place = `${mnemonic ? `${mnemonic} ` : ""}at ${hex(address, 6)}${this.describeSource(address)}`;
    return { kind: "fault", message: printable(`${place}: ${fault.message}`), address };
  }

  private describeDeadlock(): RunResult {
    const notes = this.deadlock.lines((address) => this.describeSource(address).trim() || `at ${hex(address, 6)}`);
    const message = notes.length > 0 ? "deadlock: every thread is blocked" : "the last thread ended without an exit";
    return { kind: "fault", message, notes, address: addressOf(this.processor.context.position - 1) };
  }

  private describeSource(address: number): string {
    const frame = this.sources?.frameAt(address);
    if (!frame) return "";
    const { method, file, line } = frame;
    const where = line === undefined ? "" : ` (${file === undefined ? "line " : `${file}:`}${line})`;
    return ` in ${displayMember({ ...method, owner: method.className })}${where}`;
  }
}
