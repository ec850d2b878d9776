// Gathers the code that has run and can be reached from a hot instruction, and cuts it into blocks.
//
// Calls are jumps like any other, so a region holds a loop together with what it calls.
import type { Routine } from "../../isa/behaviour.ts";
import type { Block } from "../../machine/regions/loops.ts";
import type { Slot } from "../interpreter/code-cache.ts";
import { toBigInt } from "../state/bits.ts";
import { alwaysJumps, effectsOf } from "./effects.ts";

/** Counted in statements and values of the behaviours. A simple instruction has about six. */
const MAX_REGION_SIZE = 12_000;
const MAX_INSTRUCTIONS = 2000;
/** A computed jump that has had more targets than this finds them through the jump cache. */
const MAX_INLINE_TARGETS = 2;
/** Code that is an entry of this many regions is not copied into another, which jumps to it instead. */
const MAX_COPIES = 4;
/** An instruction that has been overwritten this often is left to the interpreter. */
const MAX_REWRITES = 2;

export interface Step {
  readonly slot: Slot;
  readonly routine: Routine;
}

export interface CodeBlock extends Block {
  readonly steps: readonly Step[];
  readonly successors: this[];
}

export interface Region {
  readonly blocks: readonly CodeBlock[];
  readonly entries: ReadonlySet<CodeBlock>;
  readonly instructions: number;
}

const routineOf = ({ routine, isBreakpoint, isBrief, rewrites }: Slot): Routine | undefined =>
  routine && !isBreakpoint && !isBrief && rewrites < MAX_REWRITES && effectsOf(routine).size <= MAX_REGION_SIZE
    ? routine
    : undefined;

export const canCompile = (slot: Slot): boolean => routineOf(slot) !== undefined;

export function findRegion(root: Slot, slotAt: (address: bigint, mode: number) => Slot): Region {
  const found = new Map<Slot, Step & { readonly next: readonly Slot[] }>();
  const entries = new Set([root]);
  const leaders = new Set([root]);
  const reached = new Set([root]);
  let size = 0;
  for (const slot of reached) {
    const routine = routineOf(slot);
    if (!routine || (slot.entry && slot.copies >= MAX_COPIES)) continue;
    const effects = effectsOf(routine);
    size += effects.size;
    if (size > MAX_REGION_SIZE || found.size === MAX_INSTRUCTIONS) break;

    // Which slot a switch leads to is known only from running it.
    const fixed = slot.switches ? [] : [...effects.fixedTargets].map((address) => slotAt(address, slot.mode));
    const seen = [...(slot.targets ?? [])];
    const onward = slot.switches || alwaysJumps(routine.body) ? [] : [slot.following];
    const inlined = seen.length <= MAX_INLINE_TARGETS ? seen : [];
    const next = [...new Set([...onward, ...fixed, ...inlined])];
    found.set(slot, { slot, routine, next });

    const direct = slot.switches ? inlined : fixed;
    const backward = direct.filter(({ address }) => toBigInt(address) <= toBigInt(slot.address));
    const lookedUp = slot.switches && inlined.length > 0 ? [] : seen;
    for (const entry of [...lookedUp, ...backward, ...(slot.entry ? [slot] : [])]) entries.add(entry);
    for (const each of new Set([...next, ...seen])) {
      if (effects.jumps || slot.switches || reached.has(each)) leaders.add(each);
      reached.add(each);
    }
  }

  const blocks = new Map<Slot, CodeBlock>();
  for (const [first, step] of found) {
    if (!leaders.has(first) && !entries.has(first)) continue;
    const steps = [step];
    for (let last = step; !effectsOf(last.routine).jumps && !last.slot.switches; ) {
      const following = found.get(last.slot.following);
      if (!following || leaders.has(following.slot) || entries.has(following.slot)) break;
      steps.push(following);
      last = following;
    }
    // A loop's header will be its coldest entry, since a hotter one is likely to be the head of an inner loop.
    blocks.set(first, { steps, successors: [], length: steps.length, rank: first.hotness });
  }
  for (const { steps, successors } of blocks.values()) {
    const { next = [] } = found.get(steps[steps.length - 1].slot) ?? {};
    successors.push(...next.flatMap((slot) => blocks.get(slot) ?? []));
  }
  return {
    blocks: [...blocks.values()],
    entries: new Set([...entries].flatMap((slot) => blocks.get(slot) ?? [])),
    instructions: found.size,
  };
}
