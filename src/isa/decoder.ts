// Finds the instruction that some units hold.
import { bitMask } from "../support/bit-field.ts";
import { getOrCreate } from "../support/maps.ts";
import { type Decoded, decodeAs, instructionsOf } from "./codec.ts";
import type { Instruction, Isa } from "./model.ts";

/** Sorts instructions by the bits that all of them fix, then each part again, until no such bits are left. */
export type DecodeTree =
  | { readonly candidates: readonly Instruction[] }
  | { readonly mask: bigint; readonly branches: ReadonlyMap<bigint, DecodeTree> };

export function buildDecodeTree(instructions: readonly Instruction[], tested = 0n): DecodeTree {
  const mask = instructions.reduce((common, instruction) => common & instruction.mask, ~tested);
  if (instructions.length <= 1 || mask === 0n) {
    const overriding = instructions.filter(({ overrides }) => overrides).reverse();
    return { candidates: [...overriding, ...instructions.filter(({ overrides }) => !overrides)] };
  }
  const parts = new Map<bigint, Instruction[]>();
  for (const instruction of instructions) getOrCreate(parts, instruction.bits & mask, () => []).push(instruction);
  return { mask, branches: new Map([...parts].map(([bits, part]) => [bits, buildDecodeTree(part, tested | mask)])) };
}

export class Decoder {
  /** The longest instruction, in units. */
  readonly maxLength: number;
  private readonly tree: DecodeTree;

  constructor(readonly isa: Isa) {
    const instructions = instructionsOf(isa);
    this.maxLength = instructions.reduce((longest, { length }) => Math.max(longest, length), 1);
    this.tree = buildDecodeTree(instructions);
  }

  /** `units` holds `available` units from the instruction's address on: `maxLength`, unless the memory ends before. */
  decode(units: bigint, available: number): Decoded | undefined {
    const bits = units & bitMask(available * this.isa.codeMemory.unitBits);
    let tree: DecodeTree | undefined = this.tree;
    while (tree && "mask" in tree) tree = tree.branches.get(bits & tree.mask);
    for (const instruction of tree?.candidates ?? []) {
      const decoded = instruction.length <= available ? decodeAs(instruction, bits) : undefined;
      if (decoded) return decoded;
    }
    return undefined;
  }
}
