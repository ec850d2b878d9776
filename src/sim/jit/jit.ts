// The JIT of every described processor. It decides what to compile, and runs what is compiled.
//
// Nothing is set up until some code is hot, so a short run pays only for counting jumps.
import type { Isa } from "../../isa/model.ts";
import { MAX_EXITS, MAX_FUEL, MAX_FUNCTIONS } from "../../machine/engine.ts";
import { CodeTable } from "../../wasm/engine.ts";
import type { FlowRegisters } from "../behaviour/flow.ts";
import { specialise } from "../behaviour/specialise.ts";
import type { CodeCache, Slot } from "../interpreter/code-cache.ts";
import { type Bits, toBigInt, toBits } from "../state/bits.ts";
import type { SparseMemory } from "../state/memory.ts";
import type { RegisterFile } from "../state/registers.ts";
import { effectsOf } from "./effects.ts";
import { canCompile, findRegion } from "./find-region.ts";
import { JumpCache, moveToWasm, REGISTERS, State, UndoLog } from "./memory-map.ts";
import { alignmentBits, NOT_FOUND, RegionCompiler, type RegionEnvironment } from "./write-region.ts";

const HOT_AFTER = 100;
/** Setting up takes about as long as compiling this many instructions. */
const SET_UP_COST = 300;
/** A store that bails more than once in this many instructions is recompiled with an exact check. */
const INSTRUCTIONS_PER_BAIL = 1000;
/** That rate is judged after `hotAfter` times this many bails. */
const BAILS_PER_HOT = 100;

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
  /** Called when the registers have moved, since closures refer to their old place. */
  forgetClosures(): void;
}

interface JitState extends RegionEnvironment {
  readonly table: CodeTable;
  /** The start of the WebAssembly memory, up to the registers. See memory-map.ts. */
  readonly shared: DataView;
}

export class Jit {
  /** The instructions that compiled code has executed. */
  executed = 0;
  /** Undefined until the first compilation, and null if the host cannot run compiled code. */
  private jitState: JitState | undefined | null;
  private readonly compiled = new Set<Slot>();
  private functions = 0;
  /** The JIT waits until this many instructions have been interpreted, which bounds the time spent compiling. */
  private nextCompileAt: number;

  constructor(
    private readonly isa: Isa,
    private readonly guest: Guest,
    private readonly hotAfter = HOT_AFTER,
  ) {
    this.nextCompileAt = (hotAfter - 1) * SET_UP_COST;
  }

  /** True if the JIT is to be offered every instruction, not only the targets of jumps. */
  get isEager(): boolean {
    return this.hotAfter === 0;
  }

  /** Called when a jump has led to the current instruction. Runs at most `steps`, and gives how many it ran. */
  runIfHot(steps: number): number {
    const { guest } = this;
    const start = guest.instructions;
    const interpreted = start - this.executed;
    let done = 0;
    while (done < steps) {
      const slot = guest.current;
      const isHot = ++slot.hotness >= this.hotAfter && interpreted >= this.nextCompileAt;
      if (isHot && !slot.entry && canCompile(slot)) this.compile(slot, interpreted);
      const { jitState } = this;
      if (!slot.entry || !jitState) break;

      const { shared, table, exits } = jitState;
      const fuel = Math.min(steps - done, MAX_FUEL);
      this.writeState(shared, start + done + fuel);
      const number = table.functions[slot.entry.tableIndex](slot.entry.label, fuel);
      const exit = number === NOT_FOUND ? undefined : exits[number];
      const ran = fuel - shared.getInt32(State.fuel, true) + (exit?.uncharged ?? 0);
      done += ran;
      guest.current = exit?.slot ?? this.resolveMiss(shared);
      if (exit?.cause === "bail") this.handleBail(exit.slot, shared, this.executed + done);
      if (exit?.cause === "bail" || ran === 0) break;
      if (exit) exit.slot.hotness += ran >> 4;
      if (exit && !exit.slot.entry) break;
    }
    this.executed += done;
    return done;
  }

  /** Called when the guest has overwritten an instruction. */
  overwritten(slot: Slot): void {
    if (!this.compiled.has(slot)) return;
    slot.rewrites++;
    this.dropAll();
  }

  /** Called when an instruction's bank is no longer shown. */
  unmapped(slot: Slot): void {
    if (this.compiled.has(slot)) this.dropAll();
  }

  dropAll(): void {
    for (const slot of this.compiled) {
      slot.entry = undefined;
      slot.copies = 0;
    }
    this.compiled.clear();
    this.functions = 0;
    if (!this.jitState) return;
    const { shared, table, exits } = this.jitState;
    table.clear();
    exits.length = 0;
    new Uint8Array(shared.buffer, JumpCache.start, JumpCache.entries * JumpCache.entryBytes).fill(0);
  }

  private handleBail(slot: Slot, shared: DataView, executed: number): void {
    undo(shared);
    if (slot.bails++ === 0) slot.firstBailAt = executed;
    if (slot.bails < BAILS_PER_HOT * this.hotAfter) return;
    const isTooOften = slot.bails * INSTRUCTIONS_PER_BAIL > executed - slot.firstBailAt;
    slot.bails = 0;
    if (!isTooOften || slot.needsExactChecks || !slot.routine) return;
    slot.needsExactChecks = true;
    if (effectsOf(slot.routine).accesses.length > 0) this.dropAll();
  }

  private writeState(shared: DataView, finalCount: number): void {
    shared.setInt32(State.pending, this.guest.pendingLines, true);
    shared.setInt32(State.thread, this.guest.threadNumber, true);
    shared.setUint32(State.finalCount, finalCount >>> 0, true);
    shared.setUint32(State.finalCount + 4, finalCount / 2 ** 32, true);
  }

  private resolveMiss(shared: DataView): Slot {
    const slot = this.guest.resumeAt(toBits(shared.getBigUint64(State.target, true), this.isa.codeMemory.addressBits));
    this.addToJumpCache(slot, shared);
    return slot;
  }

  /** Replaces any entry that has the same hash. */
  private addToJumpCache({ address, entry, mode, due }: Slot, shared: DataView): void {
    if (!entry || due & JumpCache.uncachedDue) return;
    const bits = toBigInt(address);
    const state = (mode << JumpCache.modeShift) ^ ((due | (due >> JumpCache.dueShift)) & 0xff);
    const hash = (Number(BigInt.asUintN(32, bits)) >>> alignmentBits(this.isa)) ^ state;
    const index = hash & (JumpCache.entries - 1);
    const at = JumpCache.start + index * JumpCache.entryBytes;
    shared.setBigUint64(at, bits, true);
    shared.setInt32(at + JumpCache.tableIndex, entry.tableIndex, true);
    shared.setInt32(at + JumpCache.label, entry.label, true);
  }

  private compile(root: Slot, interpreted: number): void {
    if (this.jitState === undefined) this.jitState = this.setUp();
    const { jitState } = this;
    if (!jitState) return;
    if (this.functions === MAX_FUNCTIONS || jitState.exits.length > MAX_EXITS) this.dropAll();
    const { addressBits } = this.isa.codeMemory;
    const region = findRegion(root, (address, mode) => this.guest.code.slotAt(toBits(address, addressBits), mode));
    const tableIndex = ++this.functions;
    const { code, flow } = new RegionCompiler(region, tableIndex, jitState);
    jitState.table.install([{ tableIndex, code }]);
    for (const { steps } of region.blocks) for (const step of steps) this.compiled.add(step.slot);
    for (const block of region.entries) {
      const start = block.steps[0].slot;
      start.entry = { tableIndex, label: flow.labelOf(block) };
      start.copies++;
      this.addToJumpCache(start, jitState.shared);
    }
    this.nextCompileAt = interpreted + (this.hotAfter - 1) * region.instructions;
  }

  private setUp(): JitState | null {
    const { isa, guest } = this;
    const { registers, memories } = guest;
    const moved = moveToWasm(registers, memories);
    if (!moved) return null;
    guest.forgetClosures();
    const { memory, windows } = moved;
    const conditions = isa.events().interrupts.map(({ condition }) => specialise(condition));
    const shared = new DataView(memory.buffer, 0, REGISTERS);
    return { isa, registers, hidden: guest.flow, windows, conditions, exits: [], table: new CodeTable(memory), shared };
  }
}

/** Takes back the stores of an instruction that has bailed. */
function undo(shared: DataView): void {
  for (let used = shared.getInt32(State.undoBytes, true); used > 0; used -= UndoLog.entryBytes) {
    const entry = UndoLog.start + used - UndoLog.entryBytes;
    const old = new Uint8Array(shared.buffer, entry + UndoLog.old, 8);
    new Uint8Array(shared.buffer, shared.getUint32(entry, true), old.length).set(old);
  }
  shared.setInt32(State.undoBytes, 0, true);
}
