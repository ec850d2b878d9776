// The breakpoints and watches that the user has set. They share one series of numbers.
import { InputError } from "../support/diagnostics.ts";
import { type Debuggee, isAtAny } from "./debuggee.ts";
import { holds } from "./evaluate.ts";
import type { Term } from "./expressions.ts";
import type { Location } from "./locations.ts";
import { commandError } from "./values.ts";
import type { Watch } from "./watch.ts";

export interface Stop {
  readonly reason: "step" | "breakpoint" | "watch" | "pause" | "limit" | "start" | "exit" | "fault";
  readonly message?: string;
  /** The number of the breakpoint or watch that caused the stop. */
  readonly number?: number;
}

interface StopRequest {
  /** As the user wrote it. */
  readonly title: string;
  readonly location?: Location;
  readonly watch?: Watch;
  readonly condition?: Term;
}

export interface StopPoint extends StopRequest {
  readonly number: number;
}

export class StopPoints {
  all: readonly StopPoint[] = [];
  addresses: ReadonlySet<bigint> = new Set();
  private watching: readonly StopPoint[] = [];
  private count = 0;

  get hasWatches(): boolean {
    return this.watching.length > 0;
  }

  add(request: StopRequest): StopPoint {
    const point = { ...request, number: ++this.count };
    this.replace([...this.all, point]);
    return point;
  }

  remove(number: number): void {
    const others = this.all.filter((point) => point.number !== number);
    if (others.length === this.all.length) throw commandError(`there is no breakpoint or watch ${number}`);
    this.replace(others);
  }

  resetWatches(debuggee: Debuggee): void {
    for (const { watch } of this.watching) watch?.reset(debuggee);
  }

  /** Removes a watch whose frame has returned, and says so. */
  dropLostWatch(debuggee: Debuggee): Stop | undefined {
    const lost = this.watching.find(({ watch }) => watch?.hasLostFrame(debuggee));
    if (!lost) return undefined;
    this.remove(lost.number);
    return { reason: "watch", message: `Watch ${lost.number} is deleted: its frame has returned`, number: lost.number };
  }

  /** What stops the machine where it now is. Every watch is polled. */
  check(debuggee: Debuggee): Stop | undefined {
    const changes = this.watching.flatMap((point) => {
      const change = point.watch?.poll(debuggee);
      return (change && stopFor(point, debuggee, `Watch ${point.number}, ${point.title}: ${change}`)) || [];
    });
    if (changes.length > 0) return { ...changes[0], message: changes.map(({ message }) => message).join("\n") };
    return isAtAny(debuggee, this.addresses) ? this.breakpointsHit(debuggee).at(0) : undefined;
  }

  /** All the breakpoints that stop the machine where it now is. */
  breakpointsHit(debuggee: Debuggee): Stop[] {
    const { pc, bankedPc } = debuggee;
    const here = this.all.filter(({ location }) =>
      location?.addresses.some((each) => each === pc || each === bankedPc),
    );
    return here.flatMap((point) => stopFor(point, debuggee, `Breakpoint ${point.number}`) ?? []);
  }

  private replace(all: readonly StopPoint[]): void {
    this.all = all;
    this.watching = all.filter(({ watch }) => watch);
    this.addresses = new Set(all.flatMap(({ location }) => location?.addresses ?? []));
  }
}

/** A condition that cannot be computed stops the run too, or a mistake in it would go unseen. */
function stopFor({ condition, number, watch }: StopPoint, debuggee: Debuggee, message: string): Stop | undefined {
  const reason = watch ? "watch" : "breakpoint";
  try {
    return !condition || holds(condition, debuggee.scope(debuggee.thread, 0)) ? { reason, message, number } : undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { reason, number, message: `${message}, whose condition failed: ${error.diagnostics[0].message}` };
  }
}
