// The JIT of every described processor. It runs what is compiled, and tells the policy how that ended.
//
// Nothing is set up until some code is hot, so a short run pays only for counting jumps.
import type { Isa } from "../../isa/model.ts";
import { MAX_FUEL, MAX_FUNCTIONS } from "../../machine/engine.ts";
import { once } from "../../support/maps.ts";
import type { FlowRegisters } from "../behaviour/flow.ts";
import { type CodeCache, SIMPLE_EFFORT, type Slot } from "../interpreter/code-cache.ts";
import { type Bits, isWide, narrowMask } from "../state/bits.ts";
import type { SparseMemory } from "../state/memory.ts";
import type { RegisterFile } from "../state/registers.ts";
import { Compiler } from "./compiler.ts";
import { FUEL_SHIFT, STACK_MASK, STARTER, STOPPED } from "./emit/convention.ts";
import { Sites } from "./plan/sites.ts";
import { Policy, type Progress } from "./policy.ts";
import { type Exit, NOT_FOUND } from "./runtime/links.ts";
import { moveToWasm, State } from "./runtime/memory-map.ts";
import { undo } from "./translate/undo.ts";

const HOT_AFTER = 100;
/** An eager JIT makes a module for each instruction, and V8 keeps a copy of the table for each module. */
const MAX_EAGER_FUNCTIONS = 200;

/** The processor, as the JIT sees it. */
export interface Guest {
  readonly registers: RegisterFile;
  readonly memories: readonly SparseMemory[];
  readonly instructions: number;
  /** The effort of what has been interpreted. The JIT takes it over, and sets it to 0. */
  effort: number;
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

export class Jit implements Progress {
  /** The instructions that compiled code has executed, and how often it has bailed. */
  executed = 0;
  bails = 0;
  interpreted = 0;
  /** Those of the instructions that the guest has not been told of yet. */
  private done = 0;
  /** Undefined until the first compilation, and for good if the host cannot run compiled code. */
  private compiler: Compiler | undefined;
  private readonly sites: Sites;
  private readonly policy: Policy;

  constructor(
    private readonly isa: Isa,
    private readonly guest: Guest,
    private readonly hotAfter = HOT_AFTER,
  ) {
    this.sites = new Sites(guest.code, isa.codeMemory.addressBits);
    const compiler = once(() => this.setUp());
    this.policy = new Policy(this.sites, this, compiler, hotAfter);
  }

  /** True if the JIT is to be offered every instruction, not only the targets of jumps. */
  get isEager(): boolean {
    return this.hotAfter === 0;
  }

  get instructions(): number {
    return this.guest.instructions + this.done;
  }

  /** Called when a jump has led to the current instruction. Runs at most `steps`, and gives how many it ran. */
  runIfHot(steps: number): number {
    const { guest, policy } = this;
    this.interpreted += (guest.effort >>> 0) / SIMPLE_EFFORT;
    guest.effort = 0;
    if (this.compiler?.isFull) this.dropAll();
    if (!guest.current.entry) policy.noteArrival(guest.current);
    const { compiler } = this;
    if (!compiler || !guest.current.entry) return 0;
    if (compiler.conditions.length > 0 && this.isInterruptDue(compiler)) return 0;

    compiler.shared.setInt32(State.pending, guest.pendingLines, true);
    compiler.shared.setInt32(State.thread, guest.threadNumber, true);
    for (let goesOn = true; goesOn && this.done < steps; ) {
      goesOn = this.runOnce(compiler, Math.min(steps - this.done, MAX_FUEL));
    }
    const { done } = this;
    this.done = 0;
    return done;
  }

  /** Called when the guest has overwritten an instruction. */
  overwritten(slot: Slot): void {
    const site = this.sites.known(slot);
    if (site?.unit) this.policy.noteOverwritten(site);
    this.unmapped(slot);
  }

  /** Called when an instruction's bank is no longer shown. */
  unmapped(slot: Slot): void {
    const unit = this.sites.known(slot)?.unit;
    if (unit) this.compiler?.drop(unit);
  }

  dropAll(): void {
    this.sites.clear();
    this.policy.clear();
    this.compiler?.dropAll();
  }

  private isInterruptDue({ conditions }: Compiler): boolean {
    return conditions.some(({ isSteady }, index) => isSteady && this.guest.isInterruptDue(index));
  }

  /** Calls the code for the current instruction. False if the interpreter must go on. */
  private runOnce(compiler: Compiler, fuel: number): boolean {
    const { guest, policy } = this;
    const { shared, table, links } = compiler;
    const { entry } = guest.current;
    if (!entry) return false;
    policy.noteStart();
    const finalCount = this.instructions + fuel;
    shared.setUint32(State.finalCount, finalCount >>> 0, true);
    shared.setUint32(State.finalCount + 4, finalCount / 2 ** 32, true);

    // The function expects a return to the highest address, so that it hardly ever returns without an exit.
    const highest = isWide(this.isa.codeMemory.addressBits) ? -1n : -1;
    shared.setInt32(State.started, entry.tableIndex, true);
    const left = table.functions[STARTER](entry.label, (fuel << FUEL_SHIFT) | STACK_MASK, highest, -1);
    if (left >= 0) shared.setBigInt64(State.target, -1n, true);
    const exit = links.exits[left >= 0 ? NOT_FOUND : shared.getInt32(State.exit, true)];
    const ran = fuel - ((left & ~STOPPED) >> FUEL_SHIFT) + exit.uncharged;
    this.done += ran;
    this.executed += ran;
    guest.current = exit.slot ?? this.findTarget(compiler, exit);

    if (exit.cause === "bail") {
      this.bails++;
      undo(shared);
      policy.noteBail(exit, compiler.changesOfMemory);
    } else if (exit.cause === "fuel") {
      if (exit.unit) policy.noteFuelUsed(exit.unit, ran);
      if (!guest.current.entry) policy.noteArrival(guest.current);
    } else if (!guest.current.entry) {
      policy.noteDetour(guest.current);
    }
    return exit.cause === "uncompiled" || (exit.cause === "fuel" && ran > 0);
  }

  private findTarget({ shared, links }: Compiler, { cause }: Exit): Slot {
    const { addressBits } = this.isa.codeMemory;
    const address = isWide(addressBits)
      ? BigInt.asUintN(addressBits, shared.getBigUint64(State.target, true))
      : shared.getInt32(State.target, true) & narrowMask(addressBits);
    const slot = this.guest.resumeAt(address);
    if (slot.entry && cause === "uncompiled") {
      this.sites.at(slot).isWanted = true;
      links.cache(slot);
    }
    return slot;
  }

  private setUp(): Compiler | undefined {
    const { isa, guest } = this;
    const moved = moveToWasm(guest.registers, guest.memories);
    if (!moved) return undefined;
    guest.forgetClosures();
    const maxFunctions = this.isEager ? MAX_EAGER_FUNCTIONS : MAX_FUNCTIONS;
    this.compiler = new Compiler(isa, guest, this.sites, moved.memory, moved.flats, maxFunctions);
    return this.compiler;
  }
}
