// Profiles a described processor, whose description does not say what a call is.
//
// A call is a jump that stores the address of the next instruction, or an interrupt. A return is a computed jump to
// an address that a call has stored.
import type { Executable } from "../../elf/model.ts";
import type { Block, Routine, Value } from "../../isa/behaviour.ts";
import { getOrCreate } from "../../support/maps.ts";
import { type Bits, toBigInt } from "../bits.ts";
import type { Slot } from "../code-cache.ts";
import type { Observer } from "../processor.ts";
import { findSource } from "../program.ts";
import { anyPart } from "../trees.ts";
import type { Locate, Profiler } from "./profiler.ts";

/** Deeper calls count as jumps, so that calls which never return cannot fill the host's memory. */
const MAX_DEPTH = 1 << 20;

/** A local label, `owner.name`, counts for its owner. */
export function locateInExecutable(executable: Executable): Locate {
  const names = new Set(executable.symbols.map(({ name }) => name));
  return (address) => {
    const { symbol, entry } = findSource(executable, BigInt(address));
    const label = symbol?.name ?? "(no symbol)";
    const [owner] = label.split(".");
    const name = owner && symbol?.type !== "function" && names.has(owner) ? owner : label;
    return [{ key: name, name, file: entry?.file, line: entry?.line }];
  };
}

/** The return addresses of a thread, and how often each is among them. */
interface Returns {
  readonly stack: Bits[];
  readonly counts: Map<Bits, number>;
}

export function observeFor(profiler: Profiler): Observer {
  const kinds = new WeakMap<Routine, Jump>();
  const threads: Returns[] = [];
  const jumpOf = ({ routine, following }: Slot) =>
    routine && getOrCreate(kinds, routine, () => new Jump(routine, toBigInt(following.address)));

  const call = ({ stack, counts }: Returns, { address }: Slot) => {
    if (stack.length === MAX_DEPTH) return;
    profiler.call(stack.length);
    stack.push(address);
    counts.set(address, (counts.get(address) ?? 0) + 1);
  };
  const returnTo = ({ stack, counts }: Returns, { address }: Slot) => {
    if (!counts.get(address)) return;
    for (const ended of stack.splice(stack.lastIndexOf(address))) counts.set(ended, (counts.get(ended) ?? 1) - 1);
    profiler.returnTo(stack.length);
  };

  return (thread, slot, next, isInterrupt) => {
    profiler.switchTo(thread);
    threads[thread] ??= { stack: [], counts: new Map() };
    if (isInterrupt) return call(threads[thread], slot);
    profiler.step(slot.address);
    if (next.address === slot.following.address && !threads[thread].counts.get(next.address)) return;
    const jump = jumpOf(slot);
    if (jump?.links && next.address !== slot.following.address) call(threads[thread], slot.following);
    else if (jump?.isComputed) returnTo(threads[thread], next);
  };
}

/** What an instruction's specialised behaviour says about its jumps. */
class Jump {
  links = false;
  isComputed = false;

  constructor(
    routine: Routine,
    private readonly next: bigint,
  ) {
    this.read(routine.body);
  }

  private read(block: Block): void {
    const isNext = (value: Value) => value.op === "next" || (value.op === "const" && value.value === this.next);
    const readCall = (value: Value) => {
      if (value.op !== "call") return false;
      this.links ||= value.args.some(isNext);
      this.read(value.routine.body);
      return false;
    };
    for (const statement of block) {
      if (statement.op === "jump") this.isComputed ||= statement.target.op !== "const";
      else if (statement.op === "if") this.read([...statement.ifTrue, ...statement.ifFalse]);
      else if (statement.op === "while") this.read(statement.body);
      else if (statement.op === "assign") this.links ||= statement.place.op !== "local" && isNext(statement.value);
      if ("value" in statement && statement.value) anyPart(statement.value, readCall);
    }
  }
}
