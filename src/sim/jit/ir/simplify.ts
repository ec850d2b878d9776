// Makes terms, and simplifies each as it is made.
//
// The host's compiler does the usual folding again. The rules here are those that it lacks, such as taking a flag out
// of the register that it was just packed into, and those that the JIT itself relies on: a base and an offset for each
// address, and a constant for each target that can be known.
import type { BinaryOp, UnaryOp } from "../../../isa/behaviour.ts";
import { bitMask } from "../../../support/bit-field.ts";
import { wideBinary, wideUnary } from "../../behaviour/wide-operators.ts";
import {
  constant,
  isSame,
  isZero,
  largestOf,
  operation,
  powerOfTwo,
  type Term,
  type TermOp,
  truth,
  word,
} from "./term.ts";

// biome-ignore format: one line for each kind
const OPPOSITES = new Map<TermOp, BinaryOp>([
  ["eq", "ne"], ["ne", "eq"],
  ["ult", "uge"], ["uge", "ult"], ["ugt", "ule"], ["ule", "ugt"],
  ["slt", "sge"], ["sge", "slt"], ["sgt", "sle"], ["sle", "sgt"],
]);
const COMPARISONS = new Set<TermOp>([...OPPOSITES.keys(), "feq", "fne", "flt", "fle", "fgt", "fge"]);
const COMMUTATIVE = new Set<TermOp>(["add", "mul", "and", "or", "xor", "eq", "ne"]);

export function unary(op: UnaryOp, width: number, operand: Term): Term {
  if (operand.op === "const") return constant(width, wideUnary(op, operand.width, width)(operand.value));
  if (op === "not") return not(operand);
  const isSignClear = operand.largest <= largestOf(operand.width - 1) && Number.isFinite(operand.largest);
  if (op === "zeroExtend" || (op === "signExtend" && isSignClear)) return resize(operand, width);
  return operation(op, width, operand);
}

export function not(operand: Term): Term {
  const { op, width, left, right } = operand;
  if (op === "const") return constant(width, ~operand.value);
  if (op === "not") return left;
  const opposite = operand.isPinned ? undefined : OPPOSITES.get(op);
  return opposite ? operation(opposite, 1, left, right) : operation("not", width, operand);
}

/** Adds zeros at the high end, or drops bits there. */
export function resize(operand: Term, width: number): Term {
  if (width <= operand.width) return slice(operand, 0, width);
  if (operand.op === "const") return constant(width, operand.value);
  const term = operation("zeroExtend", width, operand.op === "zeroExtend" ? operand.left : operand);
  term.largest = operand.largest;
  term.zeroBits = operand.zeroBits;
  return term;
}

export function slice(operand: Term, low: number, width: number): Term {
  const { op, left, right } = operand;
  if (width === operand.width) return operand;
  if (op === "const") return constant(width, operand.value >> BigInt(low));
  if (low + width <= operand.zeroBits || operand.largest < powerOfTwo(low)) return constant(width, 0n);
  if (op === "slice") return slice(left, operand.offset + low, width);
  if ((op === "zeroExtend" || op === "signExtend") && low + width <= left.width) return slice(left, low, width);
  if (op === "concat" && low + width <= right.width) return slice(right, low, width);
  if (op === "concat" && low >= right.width) return slice(left, low - right.width, width);
  if (op === "lshr" && right.op === "const" && low + width + right.largest <= operand.width) {
    return slice(left, low + right.largest, width);
  }
  if (op === "shl" && right.op === "const" && low >= right.largest) return slice(left, low - right.largest, width);
  if ((op === "or" || op === "and") && !operand.isPinned) {
    // The bits may all come from one side, as when a part of a register has just been written.
    const wanted = bitMask(width) << BigInt(low);
    const passesLeft = op === "or" ? (possibleBits(right) & wanted) === 0n : (right.value & wanted) === wanted;
    if (passesLeft) return slice(left, low, width);
    if (op === "or" && left.op === "and" && left.right.op === "const" && (left.right.value & wanted) === 0n) {
      return slice(right, low, width);
    }
  }
  const term = operation("slice", width, operand);
  term.offset = low;
  term.largest = Math.min(term.largest, Math.floor(operand.largest / powerOfTwo(low)));
  return term;
}

export function select(condition: Term, ifTrue: Term, ifFalse: Term): Term {
  if (condition.op === "const") return isZero(condition) ? ifFalse : ifTrue;
  if (condition.op === "not") return select(condition.left, ifFalse, ifTrue);
  const left = assuming(ifTrue, condition, true);
  const right = assuming(ifFalse, condition, false);
  if (isSame(left, right)) return left;
  if (left.width === 1 && left.op === "const") {
    return isZero(left) ? binary("and", not(condition), right) : binary("or", condition, right);
  }
  if (left.width === 1 && right.op === "const") {
    return isZero(right) ? binary("and", condition, left) : binary("or", not(condition), left);
  }
  const term = operation("select", left.width, left, right);
  term.condition = condition;
  term.size += condition.size;
  term.largest = Math.max(left.largest, right.largest);
  term.zeroBits = Math.min(left.zeroBits, right.zeroBits);
  return term;
}

/** What a term comes to once a condition is settled. */
export function assuming(term: Term, condition: Term, holds: boolean): Term {
  if (term.op !== "select" || term.condition !== condition) return term;
  return holds ? term.left : term.right;
}

/** A divisor must not be the constant zero. */
export function binary(op: BinaryOp, left: Term, right: Term): Term {
  const width = COMPARISONS.has(op) ? 1 : op === "concat" ? left.width + right.width : left.width;
  if (left.op === "const") {
    if (right.op === "const") return constant(width, wideBinary(op, left.width, right.width)(left.value, right.value));
    if (COMMUTATIVE.has(op)) return binary(op, right, left);
    if (op === "concat" && isZero(left)) return resize(right, width);
  }
  const simpler = right.op === "const" ? withConstant(op, left, right) : withVariable(op, left, right);
  return simpler ?? bounded(operation(op, width, left, right));
}

export const plus = (term: Term, amount: number | bigint): Term =>
  binary("add", term, constant(term.width, BigInt(amount)));

export const against = (op: BinaryOp, term: Term, bound: number | bigint): Term =>
  binary(op, term, constant(term.width, BigInt(bound)));

function withConstant(op: BinaryOp, left: Term, right: Term): Term | undefined {
  const { width } = left;
  const { value } = right;
  switch (op) {
    case "sub":
      return plus(left, -value);
    case "add":
      if (value === 0n) return left;
      if (left.op === "add" && left.right.op === "const") return plus(left.left, left.right.value + value);
      return value === 1n ? asDifference(left) : undefined;
    case "mul":
      return value === 1n ? left : value === 0n ? right : undefined;
    case "and":
      return masked(left, right);
    case "or":
      return value === 0n ? left : value === bitMask(width) ? right : undefined;
    case "xor":
      return value === 0n ? left : value === bitMask(width) ? not(left) : undefined;
    case "shl":
    case "lshr":
    case "ashr":
    case "rotl":
    case "rotr":
      return value === 0n ? left : undefined;
    case "eq":
    case "ne":
      if (left.largest < right.largest && Number.isFinite(right.largest)) return truth(op === "ne");
      if (width === 1) return (value === 1n) === (op === "eq") ? left : not(left);
      return left.op === "zeroExtend" && value <= bitMask(left.left.width) ? against(op, left.left, value) : undefined;
    case "ult":
    case "uge":
      return left.largest < value ? truth(op === "ult") : undefined;
    case "ule":
    case "ugt":
      return left.largest <= value ? truth(op === "ule") : undefined;
    default:
      return undefined;
  }
}

/** A sum with a complement, to which 1 is added. */
function asDifference({ op, left, right }: Term): Term | undefined {
  if (op !== "add") return undefined;
  if (right.op === "not") return binary("sub", left, right.left);
  return left.op === "not" ? binary("sub", right, left.left) : undefined;
}

function possibleBits({ width, largest, zeroBits }: Term): bigint {
  return bitMask(largest < 2 ** 32 ? 32 - Math.clz32(largest) : width) & ~bitMask(zeroBits);
}

function masked(term: Term, mask: Term): Term | undefined {
  const { op, width, left, right } = term;
  const possible = possibleBits(term);
  const kept = possible & mask.value;
  if (kept === 0n) return constant(width, 0n);
  if (kept === possible) return term;
  // Writing a part of a register again undoes the last write of that part.
  if (op === "or" && (possibleBits(right) & kept) === 0n) return binary("and", left, mask);
  if (right.op !== "const") return undefined;
  if (op === "and") return against("and", left, right.value & kept);
  if (op !== "rotl" || right.largest >= width) return undefined;
  const wrapped = kept & bitMask(right.largest);
  if (wrapped === 0n) return binary("and", binary("shl", left, right), mask);
  return wrapped === kept ? binary("and", binary("lshr", left, word(width - right.largest)), mask) : undefined;
}

function withVariable(op: BinaryOp, left: Term, right: Term): Term | undefined {
  if (left === right) {
    if (op === "and" || op === "or") return left;
    if (op === "xor" || op === "sub") return constant(left.width, 0n);
    if (OPPOSITES.has(op)) return truth(["eq", "ule", "uge", "sle", "sge"].includes(op));
  }
  if (op === "ule") {
    const subtrahend = subtrahendOf(left, right);
    return subtrahend && binary("uge", right, subtrahend);
  }
  return op === "eq" && left.width === 1 ? signEqualsOverflow(left, right) : undefined;
}

/** What was taken from `minuend` to give `difference`, if that is plain to see. */
function subtrahendOf({ op, width, left, right }: Term, minuend: Term): Term | undefined {
  if (left !== minuend) return undefined;
  if (op === "sub") return right;
  return op === "add" && right.op === "const" ? constant(width, -right.value) : undefined;
}

const signOf = (bit: Term): Term | undefined =>
  bit.op === "slice" && bit.offset === bit.left.width - 1 ? bit.left : undefined;

/** The sign of `r = a - b` equals its overflow, which is the sign of `(a ^ r) & (~b ^ r)`, just if `a >= b`. */
function signEqualsOverflow(sign: Term, overflow: Term): Term | undefined {
  const [difference, both] = [signOf(sign), signOf(overflow)];
  if (!difference || both?.op !== "and") return undefined;
  const besideDifference = ({ op, left, right }: Term) =>
    op !== "xor" ? undefined : left === difference ? right : right === difference ? left : undefined;
  const [a, complement] = [besideDifference(both.left), besideDifference(both.right)];
  const b = a && subtrahendOf(difference, a);
  return a && b && complement && isSame(not(complement), b) ? binary("sge", a, b) : undefined;
}

/** Works out the bound and the low zeros of a new operation. */
function bounded(term: Term): Term {
  const { op, width, left, right } = term;
  const count = right.op === "const" ? Math.min(right.largest, width) : undefined;
  let largest = term.largest;
  if (op === "add") {
    largest = left.largest + right.largest;
    term.zeroBits = Math.min(left.zeroBits, right.zeroBits);
  } else if (op === "and") {
    largest = Math.min(left.largest, right.largest);
    term.zeroBits = Math.max(left.zeroBits, right.zeroBits);
  } else if (op === "shl" && count !== undefined) {
    largest = left.largest * powerOfTwo(count);
    term.zeroBits = Math.min(left.zeroBits + count, width);
  } else if (op === "lshr") {
    largest = Math.floor(Math.min(left.largest, powerOfTwo(width)) / powerOfTwo(count ?? 0));
  } else if (op === "concat") {
    largest = left.largest * powerOfTwo(right.width) + right.largest;
  }
  if (largest < term.largest && largest <= Number.MAX_SAFE_INTEGER) term.largest = largest;
  return term;
}
