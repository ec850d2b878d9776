// Runs a program forwards or backwards until something stops it.
import { type Frame, isAtAny } from "./debuggee.ts";
import { innermost, LineGoal, linesFor, returnGoal, type StepGoal } from "./goals.ts";
import type { Stop, StopPoints } from "./stop-points.ts";
import type { Timeline } from "./timeline.ts";
import { commandError } from "./values.ts";

/** Calls are followed for the first so many instructions of a run. After them the JIT may take over. */
const FIRST_SLICE = 200_000;
const SLICE = 1 << 24;
/** The front end gets a turn after so many stops of the machine, or after a slice. */
const STOPS_PER_TURN = 20_000;
/** A search backwards repeats the last so many instructions, and then ever more. */
const FIRST_WINDOW = 20_000;
const WINDOW_GROWTH = 16;

const STEPPED: Stop = { reason: "step" };
const TRAPPED: Stop = { reason: "breakpoint", message: "Breakpoint instruction" };

export interface Control {
  /** Lets the front end work. True if the user wants a pause. */
  takeTurn(): Promise<boolean>;
  readonly maxSteps?: number;
}

interface RunPlan {
  readonly goal?: StepGoal;
  /** The instruction count at which to stop. */
  readonly until?: number;
  /** Lets a long run stop following calls, which the JIT cannot do. */
  readonly mayUseJit?: boolean;
  /** If given, a breakpoint, watch or goal is reported here and does not end the run. */
  readonly note?: (stop: Stop) => void;
}

export class Motions {
  constructor(
    private readonly timeline: Timeline,
    private readonly points: StopPoints,
    private readonly control: Control,
  ) {}

  continue(): Promise<Stop> {
    return this.run({ mayUseJit: true });
  }

  instruction(count = 1): Promise<Stop> {
    return this.run({ until: this.timeline.now + count, mayUseJit: true });
  }

  /** Steps over a call. The list of frames starts with the one that is stepped. */
  async overInstruction(thread: number, [{ level }]: readonly Frame[]): Promise<Stop> {
    const stop = await this.instruction();
    const { debuggee } = this.timeline;
    const frames = stop.reason === "step" ? [...debuggee.frames(thread)] : [];
    const callers = frames.filter((frame) => frame.level <= level);
    if (callers.length === 0 || callers.length === frames.length) return stop;
    return this.run({ goal: returnGoal(debuggee, thread, callers) });
  }

  line(thread: number, frames: readonly Frame[], entersCalls: boolean): Promise<Stop> {
    const { debuggee } = this.timeline;
    if (debuggee.lineStarts().length === 0)
      return entersCalls ? this.instruction() : this.overInstruction(thread, frames);
    return this.run({ goal: new LineGoal(debuggee, thread, frames, entersCalls) });
  }

  out(thread: number, frames: readonly Frame[]): Promise<Stop> {
    const callers = frames.slice(1).filter(({ isHidden }) => !isHidden);
    if (callers.length === 0) throw commandError("this frame has no caller");
    return this.run({ goal: returnGoal(this.timeline.debuggee, thread, callers) });
  }

  backInstruction(count = 1): Stop {
    const time = this.timeline.now - count;
    this.timeline.goTo(Math.max(time, 0));
    return time < 0 ? { reason: "start" } : STEPPED;
  }

  async backLine(thread: number, [start]: readonly Frame[], entersCalls: boolean): Promise<Stop> {
    const stopAddresses = new Set(linesFor(this.timeline.debuggee, start).map(({ address }) => address));
    if (stopAddresses.size === 0) return this.backInstruction();
    return this.searchBack(
      { stopAddresses, isReached: (now) => now.thread === thread },
      entersCalls ? undefined : thread,
    );
  }

  /** Goes back to the last stop before now. With `overCallsOf`, the goal does not count in that thread's deeper frames. */
  async searchBack(goal?: StepGoal, overCallsOf?: number): Promise<Stop> {
    const { timeline } = this;
    const { now } = timeline;
    const levelNow = () => (overCallsOf === undefined ? 0 : (innermost(timeline.debuggee, overCallsOf)?.level ?? 0));
    for (let window = FIRST_WINDOW; ; window *= WINDOW_GROWTH) {
      // The latest stop at each frame level. Levels compare only within one replay, which may not know the outer calls.
      const latest = new Map<number, { time: number; stop: Stop }>();
      const note = (stop: Stop) => {
        const level = stop.reason === "step" ? levelNow() : Number.NEGATIVE_INFINITY;
        if (timeline.now < now) latest.set(level, { time: timeline.now, stop });
      };
      timeline.goTo(Math.max(now - window, 0));
      const { debuggee } = timeline;
      if (goal && isAtAny(debuggee, goal.stopAddresses) && goal.isReached(debuggee)) note(STEPPED);
      const end = await this.run({ goal, until: now, mayUseJit: !goal, note });
      if (end.reason === "pause") {
        timeline.goTo(now);
        return end;
      }
      const deepest = levelNow();
      const [found] = [...latest]
        .flatMap(([level, hit]) => (level <= deepest ? hit : []))
        .sort((a, b) => b.time - a.time);
      if (!found && window < now) continue;
      timeline.goTo(found?.time ?? 0);
      return found?.stop ?? { reason: "start" };
    }
  }

  private async run({ goal, until = Number.POSITIVE_INFINITY, mayUseJit, note }: RunPlan): Promise<Stop> {
    const { timeline, points, control } = this;
    const { debuggee, now: start } = timeline;
    const limit = Math.min(until, control.maxSteps ?? until);
    let known: { readonly stopAddresses?: StepGoal["stopAddresses"] } | undefined;
    let turnAt = start + SLICE;
    points.resetWatches(debuggee);

    for (let stops = 1; !timeline.ending && timeline.now < limit; stops++) {
      if (!known || known.stopAddresses !== goal?.stopAddresses) {
        known = { stopAddresses: goal?.stopAddresses };
        timeline.stopAt(new Set([...points.addresses, ...(goal?.stopAddresses ?? [])]));
      }
      const isLong = timeline.now - start >= FIRST_SLICE;
      if (isLong && mayUseJit && !points.hasWatches) timeline.stopTracing();
      timeline.advance(Math.min(points.hasWatches ? 1 : isLong ? SLICE : FIRST_SLICE, limit - timeline.now));
      if (timeline.ending) break;
      // The user has seen the instruction at which a motion starts. At the very start of the run, that is not sure.
      if (debuggee.isAtTrap && timeline.now === start && start > 0) continue;

      const hasArrived = goal && isAtAny(debuggee, goal.stopAddresses) && goal.isReached(debuggee);
      const stop = points.check(debuggee) ?? (debuggee.isAtTrap ? TRAPPED : hasArrived ? STEPPED : undefined);
      if (stop) note?.(stop);
      const last = note ? undefined : (stop ?? points.dropLostWatch(debuggee));
      if (last) return last;
      if (stops % STOPS_PER_TURN !== 0 && timeline.now < turnAt) continue;
      turnAt = timeline.now + SLICE;
      if (await control.takeTurn()) return { reason: "pause" };
    }
    return this.describeEnd(until);
  }

  private describeEnd(until: number): Stop {
    const { ending, now } = this.timeline;
    if (ending?.kind === "exit")
      return { reason: "exit", message: `The program exited with status ${ending.status & 0xff}` };
    if (ending?.kind === "fault") {
      return { reason: "fault", message: [`Machine fault: ${ending.message}`, ...(ending.notes ?? [])].join("\n") };
    }
    return now < until ? { reason: "limit", message: `Stopped at the limit of ${now} instructions` } : STEPPED;
  }
}
