// Runs a program forwards and backwards for GDB.
//
// GDB knows lines, frames and conditions itself, and asks only for instructions, breakpoints and accesses to memory.
// So no calls are followed here, and everything but a watch runs as compiled code.
import { UsageError } from "../../support/usage-error.ts";
import type { Debuggee } from "../debuggee.ts";
import type { AccessWatch, GdbTarget, WatchHit } from "../gdb-target.ts";
import type { Control } from "../motions.ts";
import type { Timeline } from "../timeline.ts";

/** An interrupt is looked for after so many instructions, or after so many stops of the machine. */
const SLICE = 1 << 22;
const STOPS_PER_TURN = 20_000;
/** A search backwards repeats the last so many instructions, and then ever more. */
const FIRST_WINDOW = 1000;
const WINDOW_GROWTH = 32;

export interface Halt {
  /** "end" is an exit or a fault, "start" the beginning of the run, and "trap" a breakpoint instruction. */
  readonly reason: "step" | "breakpoint" | "trap" | "watch" | "interrupt" | "limit" | "start" | "end";
  readonly thread: number;
  readonly hit?: WatchHit;
}

export interface Step {
  readonly thread: number;
  /** Whether GDB takes the other threads to stand still. They run all the same, but nothing stops them. */
  readonly isAlone: boolean;
  /** The step goes on while `pc` is in this range, whose end is exclusive. */
  readonly within?: { readonly start: bigint; readonly end: bigint };
}

/** A place in the run at which going backwards stops. */
interface Found {
  readonly time: number;
  readonly halt: Halt;
}

export function targetOf(debuggee: Debuggee): GdbTarget {
  if (debuggee.gdb) return debuggee.gdb();
  throw new UsageError("--gdb serves only described processors, and not Java programs; use 'debug' without it");
}

export class Runner {
  /** Values of `pc`. */
  breakpoints: ReadonlySet<bigint> = new Set();
  watches: readonly AccessWatch[] = [];
  private stops = 0;
  private sinceTurn = 0;

  constructor(
    private readonly timeline: Timeline,
    private readonly control: Control,
  ) {}

  /** Without a step, it runs until something stops it. */
  async forwards(step?: Step): Promise<Halt> {
    const { timeline } = this;
    const { debuggee, now: start } = timeline;
    const limit = this.control.maxSteps ?? Number.POSITIVE_INFINITY;
    const counts = (thread: number) => !step?.isAlone || thread === step.thread;
    timeline.stopTracing();
    targetOf(timeline.debuggee).watch(this.watches);
    // GDB takes a breakpoint out to step over it. Leaving the machine's own as they are keeps the compiled code.
    if (!step) timeline.stopAt(this.breakpoints);
    for (let hasStepped = false; !timeline.ending; ) {
      const { thread, pc } = debuggee;
      const isStepping = thread === step?.thread;
      const mayBreak = isStepping ? hasStepped : counts(thread);
      if (mayBreak && this.breakpoints.has(pc)) return { reason: "breakpoint", thread };
      if (timeline.now >= limit) return { reason: "limit", thread };
      const hit = this.advance(step ? 1 : limit - timeline.now);
      if (timeline.ending) break;
      if (hit && counts(hit.thread)) return { reason: "watch", thread: this.living(hit.thread), hit };
      if (debuggee.isAtTrap) {
        // GDB has shown the instruction at which it resumes, unless that is the very first.
        const isShown = timeline.now === start && start > 0;
        if (isShown || !counts(debuggee.thread)) continue;
        return { reason: "trap", thread: debuggee.thread };
      }
      hasStepped ||= isStepping;
      if (isStepping && !this.goesOn(step)) return { reason: "step", thread: this.living(thread) };
      if (this.isTurnDue() && (await this.control.takeTurn())) return { reason: "interrupt", thread: debuggee.thread };
    }
    return { reason: "end", thread: debuggee.thread };
  }

  /** Goes back to the last breakpoint, or to just before the last watched access or instruction of `stepped`. */
  async backwards(stepped?: number): Promise<Halt> {
    const { timeline } = this;
    const { now } = timeline;
    // A step is almost always to the very last instruction, and finding that out leaves the machine there.
    for (let window = stepped === undefined ? FIRST_WINDOW : 1; ; window *= WINDOW_GROWTH) {
      this.goTo(Math.max(now - window, 0));
      const { thread } = timeline.debuggee;
      if (now > 0 && window === 1 && thread === stepped && this.watches.length === 0) return { reason: "step", thread };
      const found = await this.lastBefore(now, stepped);
      if (!found && window < now) continue;
      this.goTo(found?.time ?? 0);
      return found?.halt ?? { reason: "start", thread: timeline.debuggee.thread };
    }
  }

  /** Leaves the machine before the instruction that has faulted, so that it can be changed and run on. */
  undoFault(): void {
    if (this.timeline.ending?.kind === "fault") this.goTo(this.timeline.now);
  }

  private async lastBefore(end: number, stepped: number | undefined): Promise<Found | undefined> {
    const { timeline } = this;
    const { debuggee } = timeline;
    let last: Found | undefined;
    targetOf(timeline.debuggee).watch(this.watches);
    if (stepped === undefined) timeline.stopAt(this.breakpoints);
    while (timeline.now < end && !timeline.ending) {
      const { thread, pc } = debuggee;
      if (stepped === undefined ? this.breakpoints.has(pc) : thread === stepped) {
        last = { time: timeline.now, halt: { reason: stepped === undefined ? "breakpoint" : "step", thread } };
      }
      const hit = this.advance(stepped === undefined ? end - timeline.now : 1);
      if (debuggee.isAtTrap && stepped === undefined && last?.time !== timeline.now) {
        last = { time: timeline.now, halt: { reason: "trap", thread: debuggee.thread } };
      }
      if (hit && hit.thread === (stepped ?? hit.thread)) {
        last = { time: timeline.now - 1, halt: { reason: "watch", thread: hit.thread, hit } };
      }
      if (this.isTurnDue() && (await this.control.takeTurn())) {
        this.goTo(end);
        return { time: end, halt: { reason: "interrupt", thread: timeline.debuggee.thread } };
      }
    }
    return last;
  }

  private goTo(time: number): void {
    this.timeline.goTo(time, 0);
    this.timeline.stopTracing();
  }

  private advance(steps: number): WatchHit | undefined {
    const { timeline } = this;
    const { now } = timeline;
    timeline.advance(Math.min(steps, SLICE));
    this.sinceTurn += timeline.now - now;
    return targetOf(timeline.debuggee).takeHit();
  }

  private isTurnDue(): boolean {
    if (++this.stops % STOPS_PER_TURN !== 0 && this.sinceTurn < SLICE) return false;
    this.sinceTurn = 0;
    return true;
  }

  /** Whether the thread is still within the step's range. A change of thread ends the step early, which GDB allows. */
  private goesOn({ thread, within }: Step): boolean {
    const { debuggee } = this.timeline;
    return (
      debuggee.thread === thread && within !== undefined && debuggee.pc >= within.start && debuggee.pc < within.end
    );
  }

  /** The thread, or the one that runs next if it has ended. */
  private living(thread: number): number {
    const { debuggee } = this.timeline;
    return debuggee.threads().some(({ number }) => number === thread) ? thread : debuggee.thread;
  }
}
