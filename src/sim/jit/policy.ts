// Decides what to compile, and when to compile it again.
//
// Each decision waits until the time that has been lost without it is about what it will cost. Costs are in the sizes
// that shapes count, and waits are multiples of `hotAfter`, which tests lower.
import type { Slot } from "../interpreter/code-cache.ts";
import type { Compiler } from "./compiler.ts";
import { type Gathered, gather, neighboursOf } from "./plan/gather.ts";
import { MAX_UNIT_SIZE, type Site, type Sites, type Unit } from "./plan/sites.ts";
import type { Exit } from "./runtime/links.ts";

/** Nothing is compiled until `hotAfter` times this many instructions have run. */
const FIRST_WAIT = 400;
/** After compiling, `hotAfter` instructions are interpreted for each so much that was compiled. */
const SIZE_PER_WAIT = 8;
/** Units of up to `hotAfter` times this size are always compiled again, together with new code beside them. */
const SMALL_SIZE = 10;
/** `hotAfter` returns to the interpreter pay for compiling this much again. */
const SIZE_PER_RETURNS = 16;
/** The same for failed checks, which cost more, while careful code is little slower. */
const SIZE_PER_FAILURES = 32;
/** Units that jump to each other are joined once they have run `hotAfter` times this many times their size. */
const HEAT_PER_SIZE = 800;
/** A return to the host takes about as long as interpreting this many instructions. */
const RETURN_COST = 8;
/** Code that keeps being overwritten is left to the interpreter for so many instructions, and twice that each time. */
const REST = 500;

export interface Progress {
  readonly instructions: number;
  /** How many simple instructions would have taken the interpreter as long as it has run. */
  readonly interpreted: number;
}

export class Policy {
  /** The hot instructions that wait to be compiled, each with the size that may be compiled again for its sake. */
  private readonly waiting = new Map<Site, number>();
  /** The count of interpreted instructions at which they are compiled, all as one module. */
  private nextCompileAt: number;
  /** Where compiled code last left for the interpreter, or by which bail, and how much had been interpreted then. */
  private detour: { readonly from?: Slot; readonly bail?: Exit; readonly start: number } | undefined;

  /** `compiler` sets it up at the first call, and gives undefined if the host cannot run compiled code. */
  constructor(
    private readonly sites: Sites,
    private readonly progress: Progress,
    private readonly compiler: () => Compiler | undefined,
    private readonly hotAfter: number,
  ) {
    this.nextCompileAt = (hotAfter - 1) * FIRST_WAIT;
  }

  clear(): void {
    this.waiting.clear();
  }

  /** Counts an arrival at an instruction that has no entry, which may give it one. */
  noteArrival(slot: Slot): void {
    const { hotAfter, progress } = this;
    if (++slot.hotness < hotAfter || !slot.routine) return;
    if (slot.hotness >= slot.hotAt) {
      const site = this.sites.at(slot);
      slot.hotAt = 2 * slot.hotness;
      site.isWanted ||= site.unit !== undefined;
      const paidFor = hotAfter === 0 ? (site.unit?.size ?? 0) : (slot.hotness * SIZE_PER_RETURNS) / hotAfter;
      this.waiting.set(site, hotAfter * SMALL_SIZE + paidFor);
    }
    if (this.waiting.size > 0 && progress.interpreted >= this.nextCompileAt) this.compileWaiting();
  }

  /** Called when compiled code has led to an instruction that has no entry. */
  noteDetour(from: Slot): void {
    this.nextCompileAt -= RETURN_COST;
    this.detour = { from, start: this.progress.interpreted };
    this.noteArrival(from);
  }

  /** Called when compiled code starts. A detour has cost all the instructions that were interpreted on it. */
  noteStart(): void {
    const { detour, progress } = this;
    if (!detour) return;
    const returns = Math.floor((progress.interpreted - detour.start) / RETURN_COST);
    if (detour.from) detour.from.hotness += returns;
    if (detour.bail) detour.bail.failures += returns;
    this.detour = undefined;
  }

  /** A check that fails because memory is new fails just once. Any other may be too hopeful, or lead to new code. */
  noteBail(exit: Exit, changesOfMemory: number): void {
    const { unit, guarded, isHopeful } = exit;
    if (!unit) return;
    const isMemoryNew = changesOfMemory !== exit.changes;
    exit.changes = changesOfMemory;
    if (isMemoryNew) return;
    this.detour = { bail: exit, start: this.progress.interpreted };
    if (++exit.failures * SIZE_PER_FAILURES <= unit.size * this.hotAfter) return;
    exit.failures = 0;
    const hasNewParts = guarded.some((site) => site.hasNewParts);
    if (isHopeful && !hasNewParts) for (const site of guarded) site.isCareful = true;
    if (isHopeful || hasNewParts) this.compileAgain(unit, unit.size);
  }

  /** The fuel runs out in each unit about as often as the guest's time is spent there. */
  noteFuelUsed(unit: Unit, ran: number): void {
    unit.heat += ran / (HEAT_PER_SIZE * Math.max(this.hotAfter, 1));
    if (unit.heat < unit.hotAt) return;
    unit.hotAt *= 2;
    const fits = ({ size }: Unit) => unit.size + size <= Math.min(unit.heat, MAX_UNIT_SIZE);
    if (neighboursOf(unit).some(fits)) this.compileAgain(unit, unit.heat);
  }

  noteOverwritten(site: Site): void {
    if (site.rewrites++ > 0) site.restsUntil = this.progress.instructions + REST * 2 ** site.rewrites;
  }

  private compileAgain({ entries: [root] }: Unit, allowance: number): void {
    this.compile(root, allowance);
    this.compiler()?.install();
  }

  /** Starts with the code that ran first, as a function's entry does before its loops. */
  private compileWaiting(): void {
    const { sites, progress, hotAfter } = this;
    const queue = new Map([...this.waiting].sort(([a], [b]) => a.slot.serial - b.slot.serial));
    this.waiting.clear();
    let size = 0;
    for (const [root, allowance] of queue) {
      if (root.slot.entry || (root.unit && !root.isWanted)) continue;
      const gathered = this.compile(root, allowance);
      if (!gathered) continue;
      size += gathered.size;
      for (const site of gathered.leftOut.slice(0, 1)) queue.set(site, 0);
      gathered.members.forEach(({ returnsTo, callees }) => {
        if (!returnsTo) return;
        for (const slot of callees) if (4 * slot.hotness >= hotAfter) queue.set(sites.at(slot), allowance);
      });
    }
    if (size > 0) this.compiler()?.install();
    this.nextCompileAt = progress.interpreted + ((hotAfter - 1) * size) / SIZE_PER_WAIT;
  }

  private compile(root: Site, allowance: number): Gathered | undefined {
    const gathered = gather(this.sites, root, allowance, this.progress.instructions);
    const compiler = gathered && this.compiler();
    if (!compiler || compiler.isFull) return undefined;
    compiler.compile(gathered);
    return gathered;
  }
}
