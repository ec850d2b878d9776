// Instructions whose operands the guest keeps rewriting, which is how 8-bit programs pass addresses and counts.
//
// Such an instruction reads those operands from memory each time it runs, and the units that are written are no longer
// watched. So a store there is an ordinary store, and nothing is decoded or compiled again. The other bits of those
// units are compared before each run.
import type { Value } from "../../isa/behaviour.ts";
import { binaryValue, constantValue, resized, sliceValue } from "../../isa/check/nodes.ts";
import type { Decoded } from "../../isa/codec.ts";
import type { Instruction, Memory } from "../../isa/model.ts";
import { type BitField, bitMask, scatter } from "../../support/bit-field.ts";
import { type Bits, toBits } from "../state/bits.ts";

/** An instruction that has been overwritten this often is taken to be patched. */
const PATCHED_AFTER = 3;
/** Writes are followed in this many units from the start of an instruction. */
export const MAX_PATCHED_UNITS = 30;

/** The bits of a unit that must be as they were when the instruction was decoded. */
export interface KeptBits {
  readonly address: Bits;
  readonly mask: bigint;
  readonly bits: bigint;
}

export interface Patching {
  /** For each operand: its bits, or how to read them. */
  readonly operands: readonly (bigint | Value)[];
  readonly kept: readonly KeptBits[];
}

/** What has been written over the instruction at one address. */
export class Rewrites {
  /** A bit for each unit that was written. */
  private units = 0;
  /** Set while the instruction does not depend on those units being watched. */
  patching: Patching | undefined = undefined;
  private count = 0;
  private instruction: Instruction | undefined = undefined;
  private bits = 0n;
  private changedBits = 0n;

  isUnwatched(unit: number): boolean {
    return this.patching !== undefined && unit < MAX_PATCHED_UNITS && (this.units & (1 << unit)) !== 0;
  }

  /** One store may write several units, but only the first finds the instruction decoded. */
  noteWrite(unit: number, isDecoded: boolean): void {
    this.units |= 1 << unit;
    if (isDecoded) this.count++;
  }

  /** Called each time the instruction is decoded. `overriding` are the instructions that may take another's bits. */
  review(decoded: Decoded, bits: bigint, start: bigint, memory: Memory, overriding: readonly Instruction[]): void {
    const { instruction, values } = decoded;
    this.patching = undefined;
    if (instruction === this.instruction) this.changedBits |= bits ^ this.bits;
    else if (this.instruction) [this.count, this.units, this.changedBits] = [0, 0, 0n];
    [this.instruction, this.bits] = [instruction, bits];
    if (this.count < PATCHED_AFTER || this.units >> instruction.length !== 0) return;

    const masks = instruction.fields.map((field) => scatter(field.runs, bitMask(field.width)));
    const isLive = masks.map((mask) => (mask & this.changedBits) !== 0n);
    const live = masks.reduce((all, mask, index) => (isLive[index] ? all | mask : all), 0n);
    const mayOverride = (other: Instruction) =>
      other !== instruction && ((other.bits ^ bits) & other.mask & ~live) === 0n;
    if (isLive.some((each, index) => each && !isPlainNumber(instruction, index)) || overriding.some(mayOverride))
      return;

    const operands = values.map((value, index) =>
      isLive[index] ? readField(instruction.fields[index], start, memory) : value,
    );
    const kept: KeptBits[] = [];
    for (let unit = 0; unit < instruction.length; unit++) {
      const partOf = (whole: bigint) => BigInt.asUintN(memory.unitBits, whole >> BigInt(unit * memory.unitBits));
      if ((this.units & (1 << unit)) === 0 || partOf(~live) === 0n) continue;
      kept.push({
        address: toBits(start + BigInt(unit), memory.addressBits),
        mask: partOf(~live),
        bits: partOf(bits & ~live),
      });
    }
    this.patching = { operands, kept };
  }
}

/** True if the operand is just its field's bits, and any bits there give the same instruction. */
function isPlainNumber({ operands, fields, condition, computation }: Instruction, index: number): boolean {
  const operand = operands.at(index);
  if (!operand || condition || computation || fields[index].width > 64) return false;
  return !operand.names && !operand.spelling && !operand.constant && !operand.slotField;
}

function readField({ runs, width }: BitField, start: bigint, memory: Memory): Value {
  const { unitBits, addressBits } = memory;
  let field = constantValue(width, 0n);
  for (const { from, to, length } of runs) {
    for (let done = 0; done < length; ) {
      const low = (to + done) % unitBits;
      const count = Math.min(length - done, unitBits - low);
      const address = constantValue(addressBits, start + BigInt(Math.floor((to + done) / unitBits)));
      const unit: Value = { op: "load", memory, address, units: 1, width: unitBits };
      let part = resized(sliceValue(unit, low, count), width, false);
      if (from + done > 0) part = binaryValue("shl", part, constantValue(8, BigInt(from + done)));
      field = field.op === "const" ? part : binaryValue("or", field, part);
      done += count;
    }
  }
  return field;
}
