// The JIT of every described processor. It decides when to compile, and runs what is compiled.
//
// Nothing is set up until some code is hot, so a short run pays only for counting jumps.
import type { Isa } from "../../isa/model.ts";
import { MAX_FUEL } from "../../machine/engine.ts";
import type { FlowRegisters } from "../behaviour/flow.ts";
import type { CodeCache, Slot } from "../interpreter/code-cache.ts";
import { type Bits, isWide, toBits } from "../state/bits.ts";
import type { SparseMemory } from "../state/memory.ts";
import type { RegisterFile } from "../state/registers.ts";
import { Compiler } from "./compiler.ts";
import { FUEL_SHIFT, STACK_MASK, STOPPED } from "./emit/convention.ts";
import type { Exit } from "./links.ts";
import { moveToWasm, State } from "./memory-map.ts";
import { gather, neighboursOf } from "./plan/gather.ts";
import { MAX_UNIT_SIZE, type Site, Sites, type Unit } from "./plan/sites.ts";
import { undo } from "./translate/undo.ts";

const HOT_AFTER = Number(process.env.J_HOT ?? 50);

// The costs below are in the sizes that shapes count, and scale with `hotAfter`, which tests lower.
/** Setting up takes about as long as compiling this much. */
const SET_UP_SIZE = 400;
/** After compiling, the JIT waits for `hotAfter` interpreted instructions for each so many parts. */
const PARTS_PER_WAIT = 12;
/** A unit of up to `hotAfter` times this size is always compiled again, together with new code beside it. */
const SMALL_SIZE = 12;
/** `hotAfter` returns to the interpreter take as long as compiling this much. */
const SIZE_PER_RETURNS = 16;
/** Units that jump to each other are joined once they have run `hotAfter` times this many instructions for each part. */
const HEAT_PER_PART = 400;
/** A return to the host takes about as long as interpreting this many instructions. */
const RETURN_COST = 8;
/** Code that keeps being overwritten is left to the interpreter for so many instructions, and twice that each time. */
const REST = 500;

/** The processor, as the JIT sees it. */
export interface Guest {
  readonly registers: RegisterFile;
  readonly memories: readonly SparseMemory[];
  readonly instructions: number;
  readonly pendingLines: number;
  readonly threadNumber: number;
  current: Slot;
  readonly flow: FlowRegisters;
  readonly code: CodeCache;
  /** The slot at an address, for the mode and what is due as the registers now have them. */
  resumeAt(address: Bits): Slot;
  /** Whether the condition of the `on interrupt` with this index holds. */
  isInterruptDue(index: number): boolean;
  /** Called when the registers have moved, since closures refer to their old place. */
  forgetClosures(): void;
}

export class Jit {
  /** The instructions that compiled code has executed, and how often it has bailed. */
  executed = 0;
  bails = 0;
  /** Undefined until the first compilation, and null if the host cannot run compiled code. */
  private compiler: Compiler | undefined | null;
  private readonly sites: Sites;
  /** The hot instructions that wait to be compiled, each with the size that may be compiled again for its sake. */
  private readonly waiting = new Map<Site, number>();
  /** The JIT waits until this many instructions have been interpreted, which bounds the time spent compiling. */
  private nextCompileAt: number;

  constructor(
    private readonly isa: Isa,
    private readonly guest: Guest,
    private readonly hotAfter = HOT_AFTER,
  ) {
    this.sites = new Sites(guest.code, isa.codeMemory.addressBits);
    this.nextCompileAt = (hotAfter - 1) * SET_UP_SIZE;
  }

  /** True if the JIT is to be offered every instruction, not only the targets of jumps. */
  get isEager(): boolean {
    return this.hotAfter === 0;
  }

  /** Called when a jump has led to the current instruction. Runs at most `steps`, and gives how many it ran. */
  runIfHot(steps: number): number {
    const { guest } = this;
    if (!guest.current.entry && !this.arrive(guest.current, 0)) return 0;
    const { compiler } = this;
    if (!compiler || compiler.conditions.some(({ isSteady }, index) => isSteady && guest.isInterruptDue(index)))
      return 0;

    const { shared, table, links } = compiler;
    const start = guest.instructions;
    const nowhere = isWide(this.isa.codeMemory.addressBits) ? -1n : -1;
    shared.setInt32(State.pending, guest.pendingLines, true);
    shared.setInt32(State.thread, guest.threadNumber, true);
    let done = 0;
    for (let { entry } = guest.current; entry && done < steps; { entry } = guest.current) {
      const fuel = Math.min(steps - done, MAX_FUEL);
      const finalCount = start + done + fuel;
      shared.setUint32(State.finalCount, finalCount >>> 0, true);
      shared.setUint32(State.finalCount + 4, finalCount / 2 ** 32, true);
      const left = table.functions[entry.tableIndex](entry.label, (fuel << FUEL_SHIFT) | STACK_MASK, nowhere, -1);
      const exit = links.exits[left < 0 ? shared.getInt32(State.exit, true) : 0];
      if (left >= 0) shared.setBigInt64(State.target, -1n, true);
      const ran = fuel - ((left & ~STOPPED) >> FUEL_SHIFT) + exit.uncharged;
      done += ran;
      this.executed += ran;
      guest.current = exit.slot ?? this.resolveTarget(compiler, exit);
      if (exit.cause === "bail") this.noteBail(compiler, exit, done);
      else if (exit.unit) this.noteHeat(exit.unit, ran, done);
      if (exit.cause === "bail" || (ran === 0 && exit.cause === "fuel")) break;
      if (guest.current.entry) continue;
      this.nextCompileAt -= RETURN_COST;
      this.arrive(guest.current, done);
    }
    return done;
  }

  /** Called when the guest has overwritten an instruction. */
  overwritten(slot: Slot): void {
    const site = this.sites.known(slot);
    if (!site?.unit) return;
    if (site.rewrites++ > 0) site.restsUntil = this.guest.instructions + REST * 2 ** site.rewrites;
    this.compiler?.drop(site.unit);
  }

  /** Called when an instruction's bank is no longer shown. */
  unmapped(slot: Slot): void {
    const unit = this.sites.known(slot)?.unit;
    if (unit) this.compiler?.drop(unit);
  }

  dropAll(): void {
    this.sites.clear();
    this.waiting.clear();
    this.compiler?.dropAll();
  }

  /** Counts an arrival at an instruction that has no entry. True if it has one now. */
  private arrive(slot: Slot, ahead: number): boolean {
    const { hotAfter } = this;
    if (++slot.hotness < hotAfter) return false;
    if (slot.hotness >= slot.hotAt) {
      const site = this.sites.at(slot);
      slot.hotAt = 2 * slot.hotness;
      site.isWanted ||= site.unit !== undefined;
      this.waiting.set(site, hotAfter * SMALL_SIZE + (slot.hotness * SIZE_PER_RETURNS) / Math.max(hotAfter, 1));
    }
    const now = this.guest.instructions + ahead;
    if (this.waiting.size > 0 && now - this.executed >= this.nextCompileAt) this.compileWaiting(now);
    return slot.entry !== undefined;
  }

  private resolveTarget({ shared, links }: Compiler, { cause }: Exit): Slot {
    const { addressBits } = this.isa.codeMemory;
    const slot = this.guest.resumeAt(
      toBits(BigInt.asUintN(addressBits, shared.getBigUint64(State.target, true)), addressBits),
    );
    if (slot.entry && cause === "uncompiled") {
      this.sites.at(slot).isWanted = true;
      links.cache(slot);
    }
    return slot;
  }

  /** A check that fails because memory is new fails just once. Any other is too hopeful. */
  private noteBail({ shared, flats }: Compiler, exit: Exit, ahead: number): void {
    const { unit, hopeful } = exit;
    this.bails++;
    undo(shared);
    if (!unit || hopeful.length === 0) return;
    const changes = flats.reduce((sum, flat) => sum + flat.changes, 0);
    if (changes === exit.changes) exit.failures++;
    exit.changes = changes;
    if (exit.failures * SIZE_PER_RETURNS <= unit.size * (this.hotAfter / HOT_AFTER) ** 2 * HOT_AFTER) return;
    for (const site of hopeful) site.isCareful = true;
    this.compileAgain(unit, unit.size, ahead);
  }

  /** Fuel runs out in each unit about as often as the guest's time is spent there. */
  private noteHeat(unit: Unit, ran: number, ahead: number): void {
    unit.heat += ran;
    if (unit.heat < unit.hotAt) return;
    unit.hotAt *= 2;
    const allowance = unit.heat / (HEAT_PER_PART * Math.max(this.hotAfter, 1));
    const fits = ({ size }: Unit) => unit.size + size <= Math.min(allowance, MAX_UNIT_SIZE);
    if (neighboursOf(unit).some(fits)) this.compileAgain(unit, allowance, ahead);
  }

  private compileAgain({ entries: [root] }: Unit, allowance: number, ahead: number): void {
    const now = this.guest.instructions + ahead;
    this.compile(root, allowance, now);
    this.compiler?.install();
  }

  /** Starts with the code that ran first, as a function's entry does before its loops. */
  private compileWaiting(now: number): void {
    const queue = new Map([...this.waiting].sort(([a], [b]) => a.slot.serial - b.slot.serial));
    this.waiting.clear();
    if (this.compiler?.isFull) {
      this.dropAll();
      return;
    }
    let size = 0;
    for (const [root, allowance] of queue) {
      if (root.slot.entry || (root.unit && !root.isWanted) || this.compiler?.isFull) continue;
      const gathered = this.compile(root, allowance, now);
      if (!gathered) continue;
      size += gathered.size;
      for (const site of gathered.leftOut) queue.set(site, 0);
      for (const { callees } of gathered.members.values()) {
        for (const slot of callees) if (4 * slot.hotness >= this.hotAfter) queue.set(this.sites.at(slot), allowance);
      }
    }
    this.compiler?.install();
    this.nextCompileAt = now - this.executed + Math.floor(((this.hotAfter - 1) * size) / PARTS_PER_WAIT);
  }

  private compile(root: Site, allowance: number, now: number) {
    const gathered = gather(this.sites, root, allowance, now);
    if (gathered && this.compiler === undefined) this.compiler = this.setUp();
    if (!gathered || !this.compiler) return undefined;
    const t0 = performance.now();
    const unit = this.compiler.compile(gathered);
    if (process.env.J_LOG)
      console.error(
        `${t0.toFixed(0)}ms +${(performance.now() - t0).toFixed(1)} at ${now} (interp ${now - this.executed}, bails ${this.bails}) root ${root.slot.address.toString(16)} n=${gathered.members.size} size=${gathered.size} absorbed=${gathered.absorbed.size} entries=${unit.entries.length} careful=${[...gathered.members.keys()].filter((s) => s.isCareful).length}`,
      );
    unit.hotAt = unit.size * HEAT_PER_PART * Math.max(this.hotAfter, 1);
    for (const { slot } of unit.members) {
      slot.hotness = 0;
      slot.hotAt = 0;
    }
    return gathered;
  }

  private setUp(): Compiler | null {
    const { isa, guest } = this;
    const moved = moveToWasm(guest.registers, guest.memories);
    if (!moved) return null;
    guest.forgetClosures();
    return new Compiler(isa, guest, this.sites, moved.memory, moved.flats);
  }
}
