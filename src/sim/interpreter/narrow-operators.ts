// The operators on plain numbers, for operands and results of up to 32 bits (see ../state/bits.ts).
import type { BinaryOp, UnaryOp } from "../../isa/behaviour.ts";
import { countOnes } from "../../support/bit-field.ts";
import { FLOAT_ARITHMETIC, FLOAT_COMPARISONS, FLOAT_UNARY, readSingle, writeSingle } from "../behaviour/floats.ts";
import { shared } from "../behaviour/shared-operators.ts";
import { divisor } from "../behaviour/wide-operators.ts";
import { narrowMask } from "../state/bits.ts";

function saturate(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max) | 0; // Also cuts the fraction, and makes NaN 0.
}

/** Takes the operator, the operand's width and the result's. */
export const narrowUnary = shared(newUnary);

function newUnary(operator: UnaryOp, from: number, to: number): (a: number) => number {
  const float = FLOAT_UNARY[operator];
  if (float) return (a) => writeSingle(float(readSingle(a)));
  const mask = narrowMask(to);
  const spare = 32 - from;
  // biome-ignore format: one line for each operator
  switch (operator) {
    case "not": return (a) => a ^ mask;
    case "clz": return (a) => Math.clz32(a) - spare;
    case "ctz": return (a) => 32 - Math.clz32(~a & (a - 1) & mask);
    case "popcount": return countOnes;
    case "zeroExtend": return (a) => a;
    case "signExtend": return (a) => ((a << spare) >> spare) & mask;
    case "signedToFloat": return (a) => writeSingle((a << spare) >> spare);
    case "unsignedToFloat": return (a) => writeSingle(a >>> 0);
    case "floatToSigned": return (a) => saturate(readSingle(a), ~(mask >>> 1), mask >>> 1) & mask;
    case "floatToUnsigned": return (a) => saturate(readSingle(a), 0, mask >>> 0);
    default: throw new Error(`no operator ${operator}`);
  }
}

/** The product in doubles errs by far less than a unit of its high half, and `imul` gives the low half exactly. */
function highProduct(a: number, b: number, width: number): number {
  const mask = narrowMask(width);
  return Math.round((a * b - ((Math.imul(a, b) & mask) >>> 0)) / ((mask >>> 0) + 1)) & mask;
}

/** Takes the operator, and the widths of the left and the right operand. */
export const narrowBinary = shared(newBinary);

function newBinary(operator: BinaryOp, width: number, rightWidth: number): (a: number, b: number) => number {
  const arithmetic = FLOAT_ARITHMETIC[operator];
  if (arithmetic) return (a, b) => writeSingle(arithmetic(readSingle(a), readSingle(b)));
  const comparison = FLOAT_COMPARISONS[operator];
  if (comparison) return (a, b) => +comparison(readSingle(a), readSingle(b));

  const mask = narrowMask(width);
  const spare = 32 - width;
  const signed = (a: number) => (a << spare) >> spare;
  const rotate = (a: number, left: number) => ((a << left) | (a >>> (width - left))) & mask;
  // biome-ignore format: one line for each operator
  switch (operator) {
    case "add": return (a, b) => (a + b) & mask;
    case "sub": return (a, b) => (a - b) & mask;
    case "mul": return (a, b) => Math.imul(a, b) & mask;
    case "and": return (a, b) => a & b;
    case "or": return (a, b) => a | b;
    case "xor": return (a, b) => a ^ b;
    case "udiv": return (a, b) => ((a >>> 0) / (divisor(b) >>> 0)) | 0;
    case "sdiv": return (a, b) => (signed(a) / signed(divisor(b))) & mask;
    case "urem": return (a, b) => ((a >>> 0) % (divisor(b) >>> 0)) | 0;
    case "srem": return (a, b) => (signed(a) % signed(divisor(b))) & mask;
    case "mulhiu": return (a, b) => highProduct(a >>> 0, b >>> 0, width);
    case "mulhis": return (a, b) => highProduct(signed(a), signed(b), width);
    case "mulhisu": return (a, b) => highProduct(signed(a), b >>> 0, width);
    case "shl": return (a, b) => (b >>> 0 < width ? (a << b) & mask : 0);
    case "lshr": return (a, b) => (b >>> 0 < width ? (a >>> b) | 0 : 0);
    case "ashr": return (a, b) => (signed(a) >> Math.min(b >>> 0, 31)) & mask;
    case "rotl": return (a, b) => rotate(a, (b >>> 0) % width);
    case "rotr": return (a, b) => rotate(a, width - ((b >>> 0) % width));
    case "concat": return (a, b) => (a << rightWidth) | b;
    case "eq": return (a, b) => (a === b ? 1 : 0);
    case "ne": return (a, b) => (a !== b ? 1 : 0);
    case "ult": return (a, b) => (a >>> 0 < b >>> 0 ? 1 : 0);
    case "ule": return (a, b) => (a >>> 0 <= b >>> 0 ? 1 : 0);
    case "ugt": return (a, b) => (a >>> 0 > b >>> 0 ? 1 : 0);
    case "uge": return (a, b) => (a >>> 0 >= b >>> 0 ? 1 : 0);
    case "slt": return (a, b) => (a << spare < b << spare ? 1 : 0);
    case "sle": return (a, b) => (a << spare <= b << spare ? 1 : 0);
    case "sgt": return (a, b) => (a << spare > b << spare ? 1 : 0);
    case "sge": return (a, b) => (a << spare >= b << spare ? 1 : 0);
    case "umin": return (a, b) => (a >>> 0 < b >>> 0 ? a : b);
    case "umax": return (a, b) => (a >>> 0 > b >>> 0 ? a : b);
    case "smin": return (a, b) => (a << spare < b << spare ? a : b);
    case "smax": return (a, b) => (a << spare > b << spare ? a : b);
    default: throw new Error(`no operator ${operator}`);
  }
}
