// Where a step ends. A step runs to breakpoints of its own, so what it passes over runs at full speed.
import { withoutBank } from "../machine/banked-address.ts";
import { type Debuggee, type Frame, frameAt, type LineStart } from "./debuggee.ts";
import { preferOwn } from "./locations.ts";

export interface StepGoal {
  /** The addresses at which the step may end. `isReached` may replace the set. */
  readonly stopAddresses: ReadonlySet<bigint>;
  /** Asked whenever the machine stops at one of those addresses. */
  isReached(debuggee: Debuggee): boolean;
}

export const innermost = (debuggee: Debuggee, thread = debuggee.thread): Frame | undefined =>
  frameAt(debuggee.frames(thread), 0);

/** Inlined code puts several frames at the pc. Gives the innermost of them whose level is at most `deepest`. */
function frameAtPc(debuggee: Debuggee, deepest: number): Frame | undefined {
  for (const frame of debuggee.frames(debuggee.thread)) {
    if (frame.level <= deepest) return frame;
    if (!frame.isInlined) break;
  }
  return undefined;
}

/** The lines at which a step from this frame may end. */
export function linesFor(debuggee: Debuggee, { isLibrary, isHidden }: Frame): readonly LineStart[] {
  return isLibrary && !isHidden ? debuggee.lineStarts() : preferOwn(debuggee.lineStarts());
}

/** Where control comes back to these frames: by a return, or to a handler. Another bank may be mapped in by then. */
function returnAddresses(frames: readonly Frame[], lines: readonly LineStart[]): Set<bigint> {
  const routines = new Set(frames.flatMap(({ routine }) => routine ?? []));
  const within = lines.filter(({ routine }) => routine !== undefined && routines.has(routine));
  return new Set([...frames, ...within].map(({ address }) => withoutBank(address)));
}

/** Ends once the thread is back in one of these frames. */
export function returnGoal(debuggee: Debuggee, thread: number, callers: readonly Frame[]): StepGoal {
  return {
    stopAddresses: returnAddresses(callers, debuggee.lineStarts()),
    isReached: (now) => now.thread === thread && (innermost(now)?.level ?? 0) <= callers[0].level,
  };
}

/** Ends at the start of another line, at the same one after a jump back, or on the return to a caller. */
export class LineGoal implements StepGoal {
  stopAddresses: ReadonlySet<bigint>;
  private readonly start: Frame;
  private readonly lines: readonly LineStart[];
  private readonly starts: ReadonlySet<bigint>;
  /** The stop addresses while no call is being stepped over. */
  private readonly usual: ReadonlySet<bigint>;
  /** The deepest frame level at which the step may end. */
  private readonly deepest: number;

  /** `frames` starts with the frame that is stepped. */
  constructor(
    debuggee: Debuggee,
    private readonly thread: number,
    frames: readonly Frame[],
    entersCalls: boolean,
  ) {
    [this.start] = frames;
    this.lines = linesFor(debuggee, this.start);
    this.starts = new Set(this.lines.map(({ address }) => address));
    const callers = frames.slice(1).filter((frame) => !frame.isHidden && (!frame.isLibrary || this.start.isLibrary));
    this.usual = new Set([...this.starts, ...callers.map(({ address }) => withoutBank(address))]);
    this.stopAddresses = this.usual;
    this.deepest = entersCalls || this.start.isHidden ? Number.POSITIVE_INFINITY : this.start.level;
  }

  isReached(debuggee: Debuggee): boolean {
    const { start, deepest, thread } = this;
    if (debuggee.thread !== thread) return false;
    const here = frameAtPc(debuggee, deepest);
    if (!here) {
      if (this.stopAddresses !== this.usual) return false;
      const callers = [...debuggee.frames(thread)].filter(({ level }) => level <= deepest);
      this.stopAddresses = returnAddresses(callers, this.lines);
      return false;
    }
    this.stopAddresses = this.usual;
    if (here.level < start.level) return here.line !== undefined && (!here.isLibrary || Boolean(start.isLibrary));
    const isSameLine = here.level === start.level && here.line === start.line && here.file === start.file;
    return this.starts.has(here.address) && (!isSameLine || here.address <= start.address);
  }
}
