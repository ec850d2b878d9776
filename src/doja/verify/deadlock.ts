// Finds the paths on which the processor would stop for good. The data flow must be sound already.
//
// In the dependency graph of a path, every edge points from an older instruction to a newer one, except that
// a result cannot be sent until its receiver is decoded. So every cycle passes through the decoder, and the graph
// has one exactly if the decoder is still blocked when all that can execute or be sent has done so.
//
// We keep the unfinished instructions in decoding order. One sweep from the oldest finishes all that can finish.
// The oldest one left waits for a receiver that is yet to come, so the window is never longer than an offset.
import { RETURN_ADDRESS_OFFSET } from "../isa/abi.ts";
import { defaultConfig, operationNamed } from "../isa/config.ts";
import type { MethodCode } from "../isa/method-code.ts";
import type { Category, DojaConfig, Role } from "../isa/operation.ts";
import { followPaths, handlerEntries, type PathState } from "./paths.ts";
import { type Findings, OUTSIDE } from "./violation.ts";

const NO_RESULT = -1;

/** A decoded instruction that has yet to execute or to send its result. */
interface Entry {
  readonly index: number;
  /** When it was decoded, and when its receiver is, counted in instructions along the path. */
  readonly time: number;
  readonly due: number;
  readonly category: Category;
  /** Its result stays in the queue for a `send_again`, which has an entry of its own. */
  readonly keep: boolean;
  executed: boolean;
}

const CALLS = [...defaultConfig.operations.values()].filter(({ role }) => role === "invoke");

export function checkDeadlocks(code: MethodCode, config: DojaConfig, joins: Uint8Array, findings: Findings): void {
  const enter = (index: number, window: Entry[]) => ({ index, state: new Queues(code, findings, 0, window) });
  const entries = code.entered === "withoutCall" ? [[]] : returnAddresses(config).map((entry) => [entry]);
  const starts = [...entries.map((window) => enter(0, window)), ...handlerEntries(code).map((at) => enter(at, []))];
  followPaths(code, joins, starts, findings);
}

/** The return address waits in the result queue of whichever operation made the call. */
function returnAddresses(config: DojaConfig): Entry[] {
  const categories = new Set(CALLS.map(({ mnemonic }) => operationNamed(config, mnemonic).category));
  return [...categories]
    .filter((category) => category !== undefined)
    .map((category) => ({
      index: OUTSIDE,
      time: -1,
      due: RETURN_ADDRESS_OFFSET,
      category,
      keep: false,
      executed: true,
    }));
}

/** The decoder does not know what comes next until such an operation has executed. It follows `goto` by itself. */
function holdsDecoder(role: Role | undefined): boolean {
  return role === "branch" || role === "block" || role === "invoke" || role === "return";
}

class Queues implements PathState {
  constructor(
    private readonly code: MethodCode,
    private readonly findings: Findings,
    /** The time of the next instruction. */
    private now: number,
    /** Oldest first. Swept only when the answer matters, since finishing late changes nothing. */
    private readonly window: Entry[],
    /** The category whose result queue holds a duplicate. */
    private duplicator?: Category,
  ) {}

  copy(): Queues {
    const window = this.window.map(({ index, time, due, category, keep, executed }) => {
      return { index, time, due, category, keep, executed };
    });
    return new Queues(this.code, this.findings, this.now, window, this.duplicator);
  }

  key(): string {
    this.sweep();
    let key = this.duplicator?.name ?? "";
    for (const { time, due, category, keep, executed } of this.window) {
      const receiver = due === NO_RESULT ? "" : due - this.now;
      key += ` ${this.now - time}>${receiver}${keep ? "+" : "-"}${executed ? "e" : "w"}${category.name}`;
    }
    return key;
  }

  step(index: number): boolean {
    const { operation, offset, keep, table } = this.code.instructions[index];
    const { role } = operation;
    if (operation.category && !this.checkRoom(operation.category, index)) return false;

    const time = this.now++;
    const isResend = role === "resend";
    const category = isResend ? this.duplicator : operation.category;
    if (keep || isResend) this.duplicator = keep ? category : undefined;
    if (!category) return true;
    const due = operation.result === 0 ? NO_RESULT : this.now + offset;
    const entry = { index, time, due, category, keep, executed: isResend };
    this.window.push(entry);
    if (!holdsDecoder(role)) return true;

    this.sweep();
    if (!entry.executed) {
      this.report(index, `decoding stops until ${this.findings.name(index)} executes`, entry);
      return false;
    }
    // Only the return address is left at a call, and the callee answers for that.
    if (role === "invoke") this.window.pop();
    if (role !== "return" || table) return true;
    // The instruction that takes the method's result may be of any category.
    return this.window.slice().every((left) => this.checkRoom(left.category, index, true));
  }

  /** Whether one more operation of a category can be decoded: that at `index`, or the caller's after a return. */
  private checkRoom(category: Category, index: number, inCaller = false): boolean {
    const size = category.operationMemory;
    if (this.window.length < size) return true;
    this.sweep();
    if (this.window.length < size) return true;
    const waiting = this.window.filter((entry) => entry.category === category && !entry.executed);
    if (waiting.length < size) return true;

    const name = this.findings.name(index);
    const blocked = inCaller ? `the caller's instruction after ${name} may need` : `${name} needs`;
    const memory = `the full operation memory of category ${category.name} (operationMemory is ${size})`;
    const opening = `${blocked} a place in ${memory}, so decoding stops until the oldest there executes`;
    this.report(index, opening, waiting[0]);
    return false;
  }

  private sweep(): void {
    const { window } = this;
    let left = 0;
    for (const entry of window) {
      entry.executed ||= !this.executionBlocker(entry, left);
      const isDone =
        entry.executed && entry.due < this.now && (entry.due === NO_RESULT || !this.resultAhead(entry, left));
      if (!isDone) window[left++] = entry;
    }
    while (window.length > left) window.pop();
  }

  /** The entry among the first `older` of the window that keeps this one from executing, if any does. */
  private executionBlocker(entry: Entry, older: number): Entry | undefined {
    let results = 0;
    for (let at = 0; at < older; at++) {
      const other = this.window[at];
      if (other.due === entry.time) return other;
      if (other.category !== entry.category) continue;
      if (!other.executed) return other;
      if (!other.keep) results++;
    }
    const needsRoom = entry.due !== NO_RESULT && results >= entry.category.resultCapacity;
    return needsRoom ? this.resultAhead(entry, older) : undefined;
  }

  /** The oldest entry among the first `older` of the window whose result must leave the queue before this one's. */
  private resultAhead(entry: Entry, older: number): Entry | undefined {
    for (let at = 0; at < older; at++) {
      const other = this.window[at];
      if (other.category === entry.category && other.due !== NO_RESULT) return other;
    }
    return undefined;
  }

  /** Walks the cycle: from the entry that the decoder waits for, back to a result that waits for the decoder. */
  private report(index: number, opening: string, awaited: Entry): void {
    const name = (entry: Entry) => (entry.index === OUTSIDE ? "the caller's call" : this.findings.name(entry.index));
    const result = (entry: Entry) => (entry.index === OUTSIDE ? "the return address" : `the result of ${name(entry)}`);
    const steps = [opening];
    const involved = [index];
    for (let entry: Entry | undefined = awaited; entry; ) {
      involved.push(entry.index);
      const older = this.window.indexOf(entry);
      const { name: category, resultCapacity } = entry.category;
      const cause: Entry | undefined = entry.executed
        ? this.resultAhead(entry, older)
        : this.executionBlocker(entry, older);
      if (!cause) {
        steps.push(`${result(entry)} cannot be sent until decoding goes on and reaches its receiver`);
      } else if (entry.executed) {
        steps.push(`${result(entry)} is behind ${result(cause)} in the result queue of category ${category}`);
      } else if (cause.due === entry.time) {
        steps.push(`${name(entry)} waits for ${result(cause)}`);
      } else if (!cause.executed) {
        steps.push(`${name(entry)} executes after ${name(cause)}, as both are of category ${category}`);
      } else {
        const queue = `the full result queue of category ${category} (resultCapacity is ${resultCapacity})`;
        steps.push(`${name(entry)} waits for ${result(cause)} to leave ${queue}`);
      }
      entry = cause;
    }
    this.findings.report("deadlock", involved, `deadlock: ${steps.join("; ")}`);
  }
}
