// One program under the debugger: what all front ends work with.
import { type Span, textOf } from "../support/source.ts";
import {
  type Debuggee,
  type DebuggeeFactory,
  type Frame,
  frameAt,
  type GuestEnvironment,
  type Scope,
  type Value,
} from "./debuggee.ts";
import { evaluate, withErrorPlace } from "./evaluate.ts";
import { parseTerm, type Term } from "./expressions.ts";
import { type Location, locate } from "./locations.ts";
import { type Control, Motions } from "./motions.ts";
import type { SourceFiles } from "./source-files.ts";
import { type Stop, type StopPoint, StopPoints } from "./stop-points.ts";
import { Timeline } from "./timeline.ts";
import { commandError } from "./values.ts";
import { Watch } from "./watch.ts";

export type Motion =
  | "continue"
  | "step"
  | "next"
  | "finish"
  | "stepi"
  | "nexti"
  | "reverse-continue"
  | "reverse-step"
  | "reverse-next"
  | "reverse-stepi"
  | "restart";

/** A frame of a thread. The index counts hidden frames too. */
export interface Focus {
  readonly thread: number;
  readonly index: number;
}

export class Session {
  readonly timeline: Timeline;
  readonly points = new StopPoints();
  /** What expressions and steps refer to. Every motion moves it to the instruction that runs next. */
  focus: Focus;
  private readonly motions: Motions;

  constructor(
    start: DebuggeeFactory,
    environment: GuestEnvironment,
    readonly control: Control,
    private readonly disk?: SourceFiles,
  ) {
    this.timeline = new Timeline(start, environment);
    this.motions = new Motions(this.timeline, this.points, control);
    this.focus = { thread: this.debuggee.thread, index: 0 };
  }

  /** Going backwards replaces it with a new machine. */
  get debuggee(): Debuggee {
    return this.timeline.debuggee;
  }

  get frame(): Frame {
    const frame = frameAt(this.debuggee.frames(this.focus.thread), this.focus.index);
    if (!frame) throw commandError("the thread has ended");
    return frame;
  }

  scope({ thread, index } = this.focus): Scope {
    return this.debuggee.scope(thread, index);
  }

  /** The frames that are not hidden. `traced` is how far back a described processor's calls must be known. */
  backtrace(thread: number, traced?: number): (Frame & Focus)[] {
    this.timeline.knowCalls(traced);
    const frames = [...this.debuggee.frames(thread)].map((frame, index) => ({ ...frame, thread, index }));
    return frames.filter(({ isHidden, index }) => !isHidden || index === 0);
  }

  evaluate(term: Term, focus = this.focus): Value {
    return evaluate(term, this.scope(focus));
  }

  assign(target: Term, source: Term, { thread, index } = this.focus): void {
    this.timeline.edit((debuggee) => {
      const scope = debuggee.scope(thread, index);
      const [{ assign }, value] = [target, source].map((term) => evaluate(term, scope));
      withErrorPlace(target.token, () => {
        if (!assign) throw commandError("this cannot be changed");
        assign(value);
      });
    });
  }

  locate(span: Span): Location {
    return withErrorPlace(span, () => locate(span, this.debuggee, this.frame, this.scope(), this.disk));
  }

  watch(span: Span, condition?: Term, focus = this.focus): StopPoint {
    const watch = new Watch(parseTerm(span), this.debuggee, focus.thread, focus.index);
    return this.points.add({ title: textOf(span), watch, condition });
  }

  /** Repeats the motion `count` times, or until something else stops it. */
  async move(motion: Motion, count = 1): Promise<Stop> {
    const isByInstruction = motion === "stepi" || motion === "reverse-stepi";
    const expected = motion.endsWith("continue") ? "breakpoint" : "step";
    for (let left = isByInstruction ? 1 : count; ; left--) {
      const stop = await this.moveOnce(motion, count);
      this.focus = { thread: this.debuggee.thread, index: 0 };
      if (left <= 1 || stop.reason !== expected) return stop;
    }
  }

  private moveOnce(motion: Motion, instructions: number): Promise<Stop> | Stop {
    const { motions, timeline } = this;
    const { thread, index } = this.focus;
    const frames = (traced?: number) => {
      timeline.knowCalls(traced);
      return [...this.debuggee.frames(thread)].slice(index);
    };
    if (timeline.ending && !motion.startsWith("re")) return motions.continue();
    switch (motion) {
      case "continue":
        return motions.continue();
      case "step":
      case "next":
        return motions.line(thread, frames(), motion === "step");
      case "finish": {
        const recent = frames();
        return motions.out(thread, recent.length > 1 ? recent : frames(Number.POSITIVE_INFINITY));
      }
      case "stepi":
        return motions.instruction(instructions);
      case "nexti":
        return motions.overInstruction(thread, frames());
      case "reverse-continue":
        return motions.searchBack();
      case "reverse-step":
      case "reverse-next":
        return motions.backLine(thread, [this.frame], motion === "reverse-step");
      case "reverse-stepi":
        return motions.backInstruction(instructions);
      case "restart":
        return motions.backInstruction(Number.POSITIVE_INFINITY);
    }
  }
}
