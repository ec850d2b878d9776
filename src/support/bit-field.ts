// Where a number goes in an instruction or datum.
//
// A stretch of memory units is held as one bigint, the unit at the lowest address in the lowest bits. Byte order is
// then only a matter of which runs a field has, and instructions of any length share their first bits.

export interface BitRun {
  /** The number of the run's lowest bit in the value (`from`) and in the memory's units (`to`). */
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

export interface NumberRange {
  readonly width: number;
  /** "either" takes both the signed and the unsigned range. */
  readonly sign: "signed" | "unsigned" | "either";
  /** This many low bits are not stored, and must be zero. */
  readonly zeroBits: number;
  /** If not 0, a value of this many bits whose top bit is set is also accepted as a negative number. */
  readonly wrapBits: number;
}

export interface BitField extends NumberRange {
  readonly runs: readonly BitRun[];
}

const SHORT_MASKS = Array.from({ length: 65 }, (_, width) => (1n << BigInt(width)) - 1n);

export const bitMask = (width: number): bigint => SHORT_MASKS[width] ?? (1n << BigInt(width)) - 1n;

/** The number of bits that are set in an int32. */
export function countOnes(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= (rest - 1) | 0) count++;
  return count;
}

export function boundsOf({ width, sign, zeroBits }: NumberRange): { min: bigint; max: bigint } {
  const min = sign === "unsigned" ? 0n : -(1n << BigInt(width - 1));
  return { min, max: bitMask(sign === "signed" ? width - 1 : width) & ~bitMask(zeroBits) };
}

/** Why a value does not fit, as the rest of a sentence that starts with it. Undefined if it fits. */
export function rangeProblem(range: NumberRange, value: bigint): string | undefined {
  const { min, max } = boundsOf(range);
  const isWrapped = range.wrapBits > 0 && range.sign !== "unsigned" && value >> BigInt(range.wrapBits - 1) === 1n;
  const meant = isWrapped ? BigInt.asIntN(range.wrapBits, value) : value;
  if (meant < min || meant > max) return `is out of range (${min} to ${max})`;
  return (value & bitMask(range.zeroBits)) === 0n ? undefined : `is not a multiple of ${1n << BigInt(range.zeroBits)}`;
}

/** Moves the value's bits to their places in the units. All other bits are zero. */
export function scatter(runs: readonly BitRun[], value: bigint): bigint {
  let bits = 0n;
  for (const { from, to, length } of runs) bits |= BigInt.asUintN(length, value >> BigInt(from)) << BigInt(to);
  return bits;
}

/** The reverse of `scatter`. The result is unsigned. */
export function gather(runs: readonly BitRun[], bits: bigint): bigint {
  let value = 0n;
  for (let index = 0; index < runs.length; index++) {
    const { from, to, length } = runs[index];
    const part = (bits >> BigInt(to)) & bitMask(length);
    value = from === 0 && index === 0 ? part : value | (part << BigInt(from));
  }
  return value;
}

export const MAX_UNIT_BITS = 1024;

export interface UnitLayout {
  /** Bits at one address. */
  readonly unitBits: number;
  readonly endian: "little" | "big";
}

/** Turns a run within a word, which has `units` units from `firstUnit` on, into runs of the whole instruction. */
export function placeRun(run: BitRun, firstUnit: number, units: number, { unitBits, endian }: UnitLayout): BitRun[] {
  if (endian === "little") return [{ ...run, to: run.to + firstUnit * unitBits }];
  const runs: BitRun[] = [];
  for (let done = 0; done < run.length; ) {
    const bit = (run.to + done) % unitBits;
    const unit = firstUnit + units - 1 - Math.floor((run.to + done) / unitBits);
    const length = Math.min(run.length - done, unitBits - bit);
    runs.push({ from: run.from + done, to: unit * unitBits + bit, length });
    done += length;
  }
  return runs;
}

/** In files and buffers, a unit takes whole bytes, in the memory's byte order. */
export const bytesPerUnit = ({ unitBits }: UnitLayout): number => Math.ceil(unitBits / 8);

export function readUnits(bytes: Uint8Array, firstUnit: number, count: number, layout: UnitLayout): bigint {
  const size = bytesPerUnit(layout);
  let bits = 0n;
  for (let unit = firstUnit + count - 1; unit >= firstUnit; unit--) {
    let value = 0n;
    for (let byte = 0; byte < size; byte++) {
      value = (value << 8n) | BigInt(bytes[unit * size + (layout.endian === "big" ? byte : size - 1 - byte)]);
    }
    bits = (bits << BigInt(layout.unitBits)) | BigInt.asUintN(layout.unitBits, value);
  }
  return bits;
}

export function writeUnits(
  bytes: Uint8Array,
  firstUnit: number,
  count: number,
  layout: UnitLayout,
  bits: bigint,
): void {
  const size = bytesPerUnit(layout);
  for (let index = 0; index < count; index++) {
    let value = BigInt.asUintN(layout.unitBits, bits >> BigInt(index * layout.unitBits));
    for (let byte = 0; byte < size; byte++, value >>= 8n) {
      bytes[(firstUnit + index) * size + (layout.endian === "big" ? size - 1 - byte : byte)] = Number(value & 0xffn);
    }
  }
}
