// Floats, between their IEEE bits and JavaScript's doubles.
//
// A double has more than twice the precision of an f32, so computing + - * / or a square root in doubles and rounding
// again gives the correctly rounded f32. Converting a long integer does not, and has its own function.
import { type BinaryOp, MATH_CALLS, type MathCall, type UnaryOp } from "../../isa/behaviour.ts";
import { bitMask } from "../../support/bit-field.ts";
import { power } from "./power.ts";

const CANONICAL_NAN_32 = 0x7fc0_0000;
const CANONICAL_NAN_64 = 0x7ff8_0000_0000_0000n;

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);
const double = new Float64Array(1);
const doubleBits = new BigUint64Array(double.buffer);

export function readSingle(bits: number): number {
  singleBits[0] = bits;
  return single[0];
}

export function writeSingle(value: number): number {
  single[0] = value;
  return Number.isNaN(value) ? CANONICAL_NAN_32 : singleBits[0];
}

export function readFloat(bits: bigint, width: number): number {
  if (width === 32) return readSingle(Number(bits));
  doubleBits[0] = bits;
  return double[0];
}

export function writeFloat(value: number, width: number): bigint {
  if (width === 32) return BigInt(writeSingle(value) >>> 0);
  double[0] = value;
  return Number.isNaN(value) ? CANONICAL_NAN_64 : doubleBits[0];
}

/** Bits that a double cannot hold become one sticky bit, so that an f32 is rounded only once. */
export function integerToFloat(value: bigint, width: number): bigint {
  const isExact = width === 64 || BigInt.asIntN(54, value) === value;
  const sticky = isExact || (value & 0x7ffn) === 0n ? value : (value & ~0x7ffn) | 0x800n;
  return writeFloat(Number(sticky), width);
}

export function floatToInteger(value: number, width: number, isSigned: boolean): bigint {
  if (Number.isNaN(value)) return 0n;
  const max = bitMask(isSigned ? width - 1 : width);
  const min = isSigned ? ~max : 0n;
  return BigInt.asUintN(width, value >= max ? max : value <= min ? min : BigInt(Math.trunc(value)));
}

function roundToEven(value: number): number {
  const rounded = Math.round(value); // Takes a tie upwards.
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

export const FLOAT_UNARY: Partial<Record<UnaryOp, (x: number) => number>> = {
  fneg: (x) => -x,
  fabs: Math.abs,
  fsqrt: Math.sqrt,
  ffloor: Math.floor,
  fceil: Math.ceil,
  ftrunc: Math.trunc,
  fnearest: roundToEven,
  floatToFloat: (x) => x,
};

export const FLOAT_ARITHMETIC: Partial<Record<BinaryOp, (x: number, y: number) => number>> = {
  fadd: (x, y) => x + y,
  fsub: (x, y) => x - y,
  fmul: (x, y) => x * y,
  fdiv: (x, y) => x / y,
};

export const FLOAT_COMPARISONS: Partial<Record<BinaryOp, (x: number, y: number) => boolean>> = {
  feq: (x, y) => x === y,
  fne: (x, y) => x !== y,
  flt: (x, y) => x < y,
  fle: (x, y) => x <= y,
  fgt: (x, y) => x > y,
  fge: (x, y) => x >= y,
};

const onDoubles =
  (compute: (...values: number[]) => number) =>
  (...args: bigint[]) =>
    writeFloat(compute(...args.map((bits) => readFloat(bits, 64))), 64);

export const MATH_FUNCTIONS = {
  ...Object.fromEntries(MATH_CALLS.map((name) => [name, onDoubles(Math[name])])),
  pow: onDoubles(power),
  fmod: onDoubles((x, y) => x % y),
} as Readonly<Record<MathCall, (...args: bigint[]) => bigint>>;
