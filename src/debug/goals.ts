// Where a step ends. A step runs to breakpoints of its own, so what it passes over runs at full speed.
import type { Debuggee, Frame, LineStart } from "./debuggee.ts";
import { preferOwn } from "./locations.ts";

export interface Goal {
  /** Where it may end. This can change whenever the machine rests. */
  readonly landings: ReadonlySet<bigint>;
  /** Asked only at a landing. */
  isReached(debuggee: Debuggee): boolean;
}

export function innermost(debuggee: Debuggee, thread = debuggee.thread): Frame | undefined {
  const [frame] = debuggee.frames(thread);
  return frame;
}

/** The innermost that is not too deep. Several frames are at the pc where code is inlined. */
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

/** Where control comes back to these frames: by a return, or to a handler. */
function waysBackTo(frames: readonly Frame[], lines: readonly LineStart[]): Set<bigint> {
  const routines = new Set(frames.flatMap(({ routine }) => routine ?? []));
  const within = lines.filter(({ routine }) => routine !== undefined && routines.has(routine));
  return new Set([...frames, ...within].map(({ address }) => address));
}

/** Ends once the thread is back in one of these frames. */
export function returnGoal(debuggee: Debuggee, thread: number, callers: readonly Frame[]): Goal {
  return {
    landings: waysBackTo(callers, debuggee.lineStarts()),
    isReached: (now) => now.thread === thread && (innermost(now)?.level ?? 0) <= callers[0].level,
  };
}

/** Ends at the start of another line, at the same one after a jump back, or on the return to a caller. */
export class LineGoal implements Goal {
  landings: ReadonlySet<bigint>;
  private readonly start: Frame;
  private readonly lines: readonly LineStart[];
  private readonly starts: ReadonlySet<bigint>;
  private readonly usual: ReadonlySet<bigint>;
  /** The deepest level at which it may end. */
  private readonly deepest: number;

  /** `frames` starts with the one that steps. */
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
    this.usual = new Set([...this.starts, ...callers.map(({ address }) => address)]);
    this.landings = this.usual;
    this.deepest = entersCalls || this.start.isHidden ? Number.POSITIVE_INFINITY : this.start.level;
  }

  isReached(debuggee: Debuggee): boolean {
    const { start, deepest, thread } = this;
    if (debuggee.thread !== thread) return false;
    const here = frameAtPc(debuggee, deepest);
    if (!here) {
      if (this.landings !== this.usual) return false;
      const callers = [...debuggee.frames(thread)].filter(({ level }) => level <= deepest);
      this.landings = waysBackTo(callers, this.lines);
      return false;
    }
    this.landings = this.usual;
    if (here.level < start.level) return here.line !== undefined && (!here.isLibrary || Boolean(start.isLibrary));
    const isSameLine = here.level === start.level && here.line === start.line && here.file === start.file;
    return this.starts.has(here.address) && (!isSameLine || here.address <= start.address);
  }
}
