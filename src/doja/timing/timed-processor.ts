// The interpreter, made to put each instruction through the timing model before it executes it.

import type { DebugData } from "../../java/debug-info/debug-data.ts";
import { methodsNamed, shortNames } from "../../java/debug-info/method-names.ts";
import { WIDE_ARRAY_BIT } from "../../java/machine/abi.ts";
import type { HardwareException } from "../../java/machine/faults.ts";
import type { TimingReport } from "../../machine/timing/model.ts";
import { didYouMean } from "../../support/suggest.ts";
import { UsageError } from "../../support/usage-error.ts";
import type { Operation } from "../isa/operation.ts";
import type { MachineOptions } from "../machine/machine.ts";
import { DojaProcessor } from "../machine/processor.ts";
import type { DojaThread } from "../machine/state/thread.ts";
import { valueIndex } from "../machine/state/transfers.ts";
import type { Image } from "../nax/image.ts";
import type { Deadlock } from "./deadlock.ts";
import { Meter } from "./meter.ts";
import { type Placement, TimingModel } from "./model.ts";
import { report } from "./report.ts";
import type { Settings } from "./settings.ts";

type WordCount = (operand: (port: number) => number) => number;

/** How many words an operation clears or copies, each of which adds to its latency. */
const WORD_COUNTS: Readonly<Record<string, WordCount | undefined>> = {
  alloc_obj: (operand) => (operand(0) & WIDE_ARRAY_BIT ? 2 : 1) * operand(1),
  arraycopy2: (operand) => operand(2),
};

type Condition = (operand: number) => boolean;

/** The next position does not tell whether a branch was taken, since its target may be the next instruction. */
const BRANCH_CONDITIONS: Readonly<Record<string, Condition | undefined>> = {
  breq: (operand) => operand === 0,
  brne: (operand) => operand !== 0,
  brg: (operand) => operand > 0,
  brl: (operand) => operand < 0,
  brle: (operand) => operand <= 0,
  brge: (operand) => operand >= 0,
};

interface Site extends Placement {
  /** Only for a conditional branch. */
  readonly isTaken: Condition | undefined;
  readonly countWords: WordCount | undefined;
  /** True if the operation may end the run or switch threads. */
  readonly endsSlice: boolean;
}

export class TimedProcessor extends DojaProcessor {
  private readonly model: TimingModel;
  private readonly meter: Meter;
  private readonly sites: (Site | undefined)[];
  private lastThread: DojaThread;

  /** The positions at which the measured methods start. */
  private readonly entries: ReadonlySet<number>;
  /** For each thread that is within a measured method, the frame pointer of its caller. */
  private readonly callerFrames = new WeakMap<DojaThread, number>();
  private calls = 0;

  constructor(
    bytes: Uint8Array,
    image: Image,
    options: MachineOptions,
    private readonly settings: Settings,
  ) {
    super(bytes, image, { ...options, engine: "interp" });
    const { method } = settings;
    const methods = method === undefined ? [] : findMethods(method, options.debug);
    this.entries = new Set(methods.map((index) => this.code.positionOf(image.methodMetaTable[index].address)));
    this.model = new TimingModel(options.config, settings);
    this.meter = new Meter(this.model.pipeline);
    this.sites = new Array(this.code.decoded.length).fill(undefined);
    this.lastThread = this.context;
    this.meter.turn(this.isMeasured(this.context));
  }

  get elapsed(): number {
    return this.model.pipeline.now;
  }

  get deadlock(): Deadlock | undefined {
    return this.model.pipeline.deadlock;
  }

  override interpret(steps: number): HardwareException | undefined {
    const { code, context, model, sites } = this;
    const { pipeline } = model;
    const { timing } = this.settings;
    if (context !== this.lastThread) {
      pipeline.interrupt("threadSwitch", timing.threadSwitch);
      this.lastThread = context;
      this.meter.turn(this.isMeasured(context));
    }
    for (let done = 0; done < steps; done++) {
      const { position, turn } = context;
      const instruction = code.decoded[position] ?? code.decode(position);
      const { operation } = instruction;
      let site = sites[position];
      if (site?.operation !== operation) site = this.addSite(position, operation);
      model.distribute(instruction, position, site);

      const exception = super.interpret(1);
      if (exception) {
        pipeline.interrupt("exception", timing.exception);
        return exception;
      }
      if (site.countWords) site.unit?.prolongNewest(site.countWords(operandsOf(context, turn)) * timing.perWord);
      if (site.isTaken) pipeline.decideBranch(instruction.immediate <= 0, site.isTaken(operandsOf(context, turn)(0)));
      else if (instruction.changesMethod && this.entries.size > 0) this.followCall(context, operation);
      if (site.endsSlice) break;
    }
    return undefined;
  }

  /** Call it after the run, since it lets the operations under way finish. */
  report(): TimingReport {
    const { pipeline } = this.model;
    const { method } = this.settings;
    if (!this.deadlock) pipeline.interrupt("startAndEnd", 0);
    this.meter.turn(false);
    return report(pipeline, this.meter, method === undefined ? undefined : { method, calls: this.calls });
  }

  private addSite(position: number, operation: Operation): Site {
    const { unit, latency } = this.model.place(operation);
    const { mnemonic } = operation;
    const endsSlice = mnemonic === "phywrite" || mnemonic in this.settings.timing.units.scheduler.latencies;
    const isTaken = BRANCH_CONDITIONS[mnemonic];
    const site = { operation, unit, latency, isTaken, countWords: WORD_COUNTS[mnemonic], endsSlice };
    this.sites[position] = site;
    return site;
  }

  private isMeasured(thread: DojaThread): boolean {
    return this.settings.method === undefined || this.callerFrames.has(thread);
  }

  /** An exception leaves a method by a return too, though to a frame that may be further down. */
  private followCall(thread: DojaThread, { role }: Operation): void {
    const callerFrame = this.callerFrames.get(thread);
    const { framePointer } = thread.stack;
    if (role === "invoke" && callerFrame === undefined && this.entries.has(thread.position)) {
      this.callerFrames.set(thread, framePointer);
      this.calls++;
      this.meter.turn(true);
    } else if (role === "return" && callerFrame !== undefined && framePointer <= callerFrame) {
      this.callerFrames.delete(thread);
      this.meter.turn(false);
    }
  }
}

/** Reads the operands of an instruction that has just run. The ring keeps them until it comes round. */
function operandsOf({ transfers }: DojaThread, turn: number): (port: number) => number {
  return (port) => transfers.values[valueIndex(turn, port)];
}

function findMethods(wanted: string, debug: DebugData | undefined): number[] {
  if (!debug) throw new UsageError("timing setting 'method' needs the image's debug file");
  const methods = debug.methods.map((method, index) => ({ method, index }));
  const indices = methodsNamed(methods, wanted).map(({ index }) => index);
  if (indices.length > 0) return indices;
  const hint = didYouMean(wanted, methods.flatMap(shortNames)) || "; it may be inlined everywhere";
  throw new UsageError(`the image has no method '${wanted}' to time${hint}`);
}
