// Chooses the guest's locals that are also kept in locals of WebAssembly, which this JIT calls registers.
//
// The frame in memory is always up to date, so a register is only a copy, and can be loaded again at any time. Nothing
// here bears on what the code does, only on its speed. A register holds either the value of a local, or the extent of
// the object that it refers to, which stays the same until compiled code exits. A call counts as losing all values,
// since V8 would have to save them on its own stack.
import type { Contents } from "../../../java/machine/jit/heap-code.ts";
import { getOrCreate } from "../../../support/maps.ts";
import type { FunctionWriter, Local } from "../../../wasm/function.ts";
import { Type } from "../../../wasm/opcodes.ts";
import { OPCODES } from "../../model/opcodes.ts";
import type { Block, Scope } from "./blocks.ts";
import { LOCAL_ACCESSES } from "./bodies.ts";
import { widthOf } from "./types.ts";

/** A set of registers has to fit a small integer. */
export const MAX_REGISTERS = 30;
/** Each loop around a use adds this to its weight. */
const LOOP_WEIGHT = 8;

/** The value as a type, or the object's extent for one kind of access. */
export type Holding = Type | Contents;

/** What could be given a register. */
interface Candidate {
  readonly scope: Scope;
  readonly slot: number;
  readonly holding: Holding;
  weight: number;
  /** 0 unless it is chosen. */
  bit: number;
}

export interface Register extends Readonly<Candidate> {
  readonly index: number;
  /** The value, or the address of the object's contents. */
  readonly local: Local;
  /** For an extent: the number of fields or elements. */
  readonly count: Local | undefined;
}

/** By opcode: how it accesses the object that is its first operand. */
const CONTENTS = OPCODES.map((opcode): Contents | undefined => {
  const family = opcode?.family ?? "";
  if (/^(get|put)field/.test(family)) return "fields";
  if (/^.a(load|store)$/.test(family)) return /^[ld]/.test(family) ? "wideElements" : "elements";
  return undefined;
});

/** A block's reads and writes of locals, in order. */
type Uses = { readonly candidate: Candidate; readonly isStore: boolean }[];

function weightOf(scope: Scope, address: number): number {
  if (scope.caller) return weightOf(scope.caller.scope, scope.caller.address);
  let weight = 1;
  for (const { start, end } of scope.body.loops) if (address >= start && address <= end) weight += LOOP_WEIGHT;
  return weight;
}

export class Registers {
  readonly all: Register[] = [];
  /** The mask of those that hold extents. */
  extents = 0;
  private readonly byScope = new Map<Scope, Register[]>();
  /** By scope, and then by slot. */
  private readonly candidates = new Map<Scope, Candidate[][]>();
  /** For an inlined method: the local that each word of its arguments was read from, where that is known. */
  private readonly sources = new Map<Scope, (Candidate | undefined)[]>();

  /** Sets `live` in each block. An edge in `blocks` goes forward unless it closes a loop. */
  constructor(code: FunctionWriter, blocks: readonly Block[]) {
    const uses = blocks.map((block) => this.usesOf(block));
    this.choose(code);
    const effects = blocks.map((block, index) => this.effectOf(block, uses[index])).reverse();
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const { block, used, lost } of effects) {
        let later = 0;
        for (const next of block.next)
          later |= next.live & (block.call && next.scope === block.scope ? this.extents : -1);
        const live = used | (later & ~lost);
        hasChanged ||= live !== block.live;
        block.live = live;
      }
    }
  }

  find(scope: Scope, slot: number, holding: Holding): Register | undefined {
    return this.byScope.get(scope)?.find((register) => register.slot === slot && register.holding === holding);
  }

  /** The mask of the registers that depend on any of these words of a scope's locals. */
  covering(scope: Scope, first: number, count: number): number {
    let mask = 0;
    for (const { slot, local, bit } of this.byScope.get(scope) ?? []) {
      if (slot < first + count && slot + widthOf(local.type) > first) mask |= bit;
    }
    return mask;
  }

  private candidateFor(scope: Scope, slot: number, holding: Holding): Candidate {
    const bySlot = getOrCreate(this.candidates, scope, () => []);
    bySlot[slot] ??= [];
    const known = bySlot[slot].find((candidate) => candidate.holding === holding);
    return known ?? bySlot[slot][bySlot[slot].push({ scope, slot, holding, weight: 0, bit: 0 }) - 1];
  }

  /** Follows the operand stack roughly, to see which locals the objects come from. */
  private usesOf({ scope, addresses, rank, call }: Block): Uses {
    const weight = weightOf(scope, rank);
    const uses: Uses = [];
    const stack: (Candidate | undefined)[] = [];
    const use = (candidate: Candidate, isStore = false) => {
      candidate.weight += weight;
      uses.push({ candidate, isStore });
      return candidate;
    };
    for (const address of addresses) {
      const instruction = scope.body.instructions.get(address);
      if (!instruction) continue;
      const { code, pops, pushes, family } = instruction.opcode;
      const access = LOCAL_ACCESSES[code];
      const contents = CONTENTS[code];
      const first = pops > 0 && pops <= stack.length ? stack[stack.length - pops] : undefined;
      const slot = instruction.operands[0];
      let source = family === "dup" || family === "dup2" ? first : undefined;
      if (access && scope.isBorrowed(slot)) source = this.sources.get(scope)?.[slot];
      else if (access) source = use(this.candidateFor(scope, slot, access.type), access.kind === "store");
      else if (contents && first) use(this.candidateFor(first.scope, first.slot, contents));
      for (let word = family === "service" ? stack.length : pops; word > 0; word--) stack.pop();
      for (let word = 0; word < pushes; word++) stack.push(word === 0 || word === pops ? source : undefined);
    }
    for (const { inlined } of call?.targets ?? []) {
      if (!inlined || !call) continue;
      const sources = Array.from({ length: call.argumentWords }, (_, slot) => stack.at(slot - call.argumentWords));
      this.sources.set(inlined.scope, sources);
    }
    return uses;
  }

  private choose(code: FunctionWriter): void {
    const ranked: Candidate[] = [];
    for (const bySlot of this.candidates.values()) {
      for (const ofSlot of bySlot)
        for (const candidate of ofSlot ?? []) if (candidate.weight > 1) ranked.push(candidate);
    }
    for (const candidate of ranked.sort((a, b) => b.weight - a.weight).slice(0, MAX_REGISTERS)) {
      const { scope, slot, holding, weight } = candidate;
      const index = this.all.length;
      const bit = 1 << index;
      const isExtent = typeof holding === "string";
      const [local, count] = [code.local(isExtent ? Type.i32 : holding), isExtent ? code.local(Type.i32) : undefined];
      const register = { scope, slot, holding, weight, bit, index, local, count };
      candidate.bit = bit;
      if (isExtent) this.extents |= bit;
      this.all.push(register);
      getOrCreate(this.byScope, scope, () => []).push(register);
    }
  }

  private effectOf(block: Block, uses: Uses): { block: Block; used: number; lost: number } {
    let used = 0;
    let lost = 0;
    for (const { candidate, isStore } of uses) {
      const { scope, slot, holding, bit } = candidate;
      if (isStore && typeof holding !== "string") lost |= this.covering(scope, slot, widthOf(holding));
      else used |= bit & ~lost;
    }
    for (const { inlined } of block.call?.targets ?? []) {
      if (inlined) lost |= this.covering(inlined.scope, 0, inlined.scope.body.entry.maxLocals);
    }
    return { block, used, lost };
  }
}
