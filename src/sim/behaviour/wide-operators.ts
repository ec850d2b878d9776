// The operators on unsigned bigints, at any width. They run what is wider than 32 bits, and fold all constants.
import type { BinaryOp, UnaryOp } from "../../isa/behaviour.ts";
import { MachineFault } from "../../machine/result.ts";
import { bitMask } from "../../support/bit-field.ts";
import {
  FLOAT_ARITHMETIC,
  FLOAT_COMPARISONS,
  FLOAT_UNARY,
  floatToInteger,
  integerToFloat,
  readFloat,
  writeFloat,
} from "./floats.ts";
import { shared } from "./shared-operators.ts";

export function divisor<Divisor extends number | bigint>(value: Divisor): Divisor {
  if (!value) throw new MachineFault("division by zero", "arithmetic");
  return value;
}

const bitLength = (value: bigint): number => (value === 0n ? 0 : value.toString(2).length);
const truth = (condition: boolean): bigint => (condition ? 1n : 0n);
const choose = (isFirst: boolean, a: bigint, b: bigint): bigint => (isFirst ? a : b);

/** Takes the operator, the operand's width and the result's. */
export const wideUnary = shared(newUnary);
/** Takes the operator, and the widths of the left and the right operand. */
export const wideBinary = shared(newBinary);

function newUnary(operator: UnaryOp, from: number, to: number): (a: bigint) => bigint {
  const mask = bitMask(to);
  const float = FLOAT_UNARY[operator];
  if (float) return (a) => writeFloat(float(readFloat(a, from)), to);
  // biome-ignore format: one line for each operator
  switch (operator) {
    case "not": return (a) => a ^ mask;
    case "clz": return (a) => BigInt(from - bitLength(a));
    case "ctz": return (a) => BigInt(bitLength(~a & (a - 1n) & mask));
    case "popcount": return (a) => BigInt(a.toString(2).replaceAll("0", "").length);
    case "zeroExtend": return (a) => a;
    case "signExtend": return (a) => BigInt.asIntN(from, a) & mask;
    case "signedToFloat": return (a) => integerToFloat(BigInt.asIntN(from, a), to);
    case "unsignedToFloat": return (a) => integerToFloat(a, to);
    case "floatToSigned": return (a) => floatToInteger(readFloat(a, from), to, true);
    case "floatToUnsigned": return (a) => floatToInteger(readFloat(a, from), to, false);
    default: throw new Error(`no operator ${operator}`);
  }
}

function newBinary(operator: BinaryOp, width: number, rightWidth: number): (a: bigint, b: bigint) => bigint {
  const arithmetic = FLOAT_ARITHMETIC[operator];
  if (arithmetic) return (a, b) => writeFloat(arithmetic(readFloat(a, width), readFloat(b, width)), width);
  const comparison = FLOAT_COMPARISONS[operator];
  if (comparison) return (a, b) => truth(comparison(readFloat(a, width), readFloat(b, width)));

  const [mask, size, rightSize] = [bitMask(width), BigInt(width), BigInt(rightWidth)];
  const signed = (a: bigint) => BigInt.asIntN(width, a);
  const rotate = (a: bigint, left: bigint) => ((a << left) | (a >> (size - left))) & mask;
  // biome-ignore format: one line for each operator
  switch (operator) {
    case "add": return (a, b) => (a + b) & mask;
    case "sub": return (a, b) => (a - b) & mask;
    case "mul": return (a, b) => (a * b) & mask;
    case "and": return (a, b) => a & b;
    case "or": return (a, b) => a | b;
    case "xor": return (a, b) => a ^ b;
    case "udiv": return (a, b) => a / divisor(b);
    case "sdiv": return (a, b) => (signed(a) / signed(divisor(b))) & mask;
    case "urem": return (a, b) => a % divisor(b);
    case "srem": return (a, b) => (signed(a) % signed(divisor(b))) & mask;
    case "mulhiu": return (a, b) => (a * b) >> size;
    case "mulhis": return (a, b) => ((signed(a) * signed(b)) >> size) & mask;
    case "mulhisu": return (a, b) => ((signed(a) * b) >> size) & mask;
    case "shl": return (a, b) => (b < size ? (a << b) & mask : 0n);
    case "lshr": return (a, b) => (b < size ? a >> b : 0n);
    case "ashr": return (a, b) => (signed(a) >> (b < size ? b : size)) & mask;
    case "rotl": return (a, b) => rotate(a, b % size);
    case "rotr": return (a, b) => rotate(a, size - (b % size));
    case "concat": return (a, b) => (a << rightSize) | b;
    case "eq": return (a, b) => truth(a === b);
    case "ne": return (a, b) => truth(a !== b);
    case "ult": return (a, b) => truth(a < b);
    case "ule": return (a, b) => truth(a <= b);
    case "ugt": return (a, b) => truth(a > b);
    case "uge": return (a, b) => truth(a >= b);
    case "slt": return (a, b) => truth(signed(a) < signed(b));
    case "sle": return (a, b) => truth(signed(a) <= signed(b));
    case "sgt": return (a, b) => truth(signed(a) > signed(b));
    case "sge": return (a, b) => truth(signed(a) >= signed(b));
    case "umin": return (a, b) => choose(a < b, a, b);
    case "umax": return (a, b) => choose(a > b, a, b);
    case "smin": return (a, b) => choose(signed(a) < signed(b), a, b);
    case "smax": return (a, b) => choose(signed(a) > signed(b), a, b);
    default: throw new Error(`no operator ${operator}`);
  }
}
