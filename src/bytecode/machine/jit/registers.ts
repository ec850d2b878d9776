// Chooses the guest's locals that are also kept in locals of WebAssembly, which this JIT calls registers.
//
// The frame in memory is always up to date, so a register is only a copy, and can be loaded again at any time. Nothing
// here bears on what the code does, only on its speed. A call counts as losing all registers, since V8 saves none.
import { getOrCreate } from "../../../support/maps.ts";
import type { FunctionWriter, Local } from "../../../wasm/function.ts";
import { Type } from "../../../wasm/opcodes.ts";
import type { Block, Scope } from "./blocks.ts";
import { LOCAL_ACCESSES, type LocalAccess } from "./bodies.ts";
import { widthOf } from "./values.ts";

/** A set of registers has to fit a small integer. */
const MAX_REGISTERS = 30;
/** A load in a loop counts this many times as much as one outside it. */
const LOOP_WEIGHT = 8;

export interface Register {
  readonly scope: Scope;
  readonly slot: number;
  readonly local: Local;
  readonly bit: number;
}

const keyOf = (slot: number, type: Type): number => 4 * slot + Type.i32 - type;

function forEachAccess({ scope, addresses }: Block, visit: (access: LocalAccess, slot: number) => void): void {
  for (const address of addresses) {
    const instruction = scope.body.instructions.get(address);
    const access = instruction && LOCAL_ACCESSES[instruction.opcode.code];
    if (access && !scope.isBorrowed(instruction.operands[0])) visit(access, instruction.operands[0]);
  }
}

function weightOf(scope: Scope, address: number): number {
  if (scope.caller) return weightOf(scope.caller.scope, scope.caller.address);
  let weight = 1;
  for (const { start, end } of scope.body.loops) if (address >= start && address <= end) weight += LOOP_WEIGHT;
  return weight;
}

export class Registers {
  readonly all: Register[] = [];
  private readonly byScope = new Map<Scope, Register[]>();

  /** Sets `live` in each block. An edge in `blocks` goes forward unless it closes a loop. */
  constructor(code: FunctionWriter, blocks: readonly Block[]) {
    this.choose(code, blocks);
    const effects = blocks.map((block) => this.effectOf(block)).reverse();
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const { block, used, lost } of effects) {
        let later = 0;
        for (const next of block.next) if (!block.call || next.scope !== block.scope) later |= next.live;
        const live = used | (later & ~lost);
        hasChanged ||= live !== block.live;
        block.live = live;
      }
    }
  }

  find(scope: Scope, slot: number, type: Type): Register | undefined {
    return this.byScope.get(scope)?.find((register) => register.slot === slot && register.local.type === type);
  }

  /** The mask of the registers that hold any of these words of a scope's locals. */
  covering(scope: Scope, first: number, count: number): number {
    let mask = 0;
    for (const { slot, local, bit } of this.byScope.get(scope) ?? []) {
      if (slot < first + count && slot + widthOf(local.type) > first) mask |= bit;
    }
    return mask;
  }

  private choose(code: FunctionWriter, blocks: readonly Block[]): void {
    const candidates = new Map<Scope, Map<number, { scope: Scope; slot: number; type: Type; weight: number }>>();
    for (const block of blocks) {
      const { scope } = block;
      const weight = weightOf(scope, block.rank);
      forEachAccess(block, ({ type }, slot) => {
        const ofScope = getOrCreate(candidates, scope, () => new Map());
        getOrCreate(ofScope, keyOf(slot, type), () => ({ scope, slot, type, weight: 0 })).weight += weight;
      });
    }
    const ranked = [...candidates.values()].flatMap((each) => [...each.values()]).filter(({ weight }) => weight > 1);
    for (const { scope, slot, type } of ranked.sort((a, b) => b.weight - a.weight).slice(0, MAX_REGISTERS)) {
      const register = { scope, slot, local: code.local(type), bit: 1 << this.all.length };
      this.all.push(register);
      getOrCreate(this.byScope, scope, () => []).push(register);
    }
  }

  private effectOf(block: Block): { block: Block; used: number; lost: number } {
    const { scope } = block;
    let used = 0;
    let lost = 0;
    forEachAccess(block, ({ kind, type }, slot) => {
      if (kind !== "store") used |= (this.find(scope, slot, type)?.bit ?? 0) & ~lost;
      else lost |= this.covering(scope, slot, widthOf(type));
    });
    for (const { inlined } of block.call?.targets ?? []) {
      if (inlined) lost |= this.covering(inlined.scope, 0, inlined.scope.body.entry.maxLocals);
    }
    return { block, used, lost };
  }
}
