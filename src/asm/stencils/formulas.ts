// Expressions as functions of plain numbers.
import {
  ArithmeticError,
  BINARY,
  type BinaryOperator,
  type Expression,
  isLabelOperator,
  UNARY,
} from "../../support/expression.ts";

export type Inputs = Float64Array;

export interface Formula {
  /** An address counts from the start of the section at hand, so only its distance from another is known. */
  readonly isAddress: boolean;
  /** Set if it is just this input. */
  readonly input?: number;
  /** NaN wherever a plain number cannot give the exact result, or there is none. */
  readonly valueIn: (inputs: Inputs) => number;
}

/** Sums of a few hundred such numbers are still exact. */
const LIMIT = 2 ** 44;

const bounded = (value: number): number => (value > -LIMIT && value < LIMIT ? value : Number.NaN);

export const plainNumber = (value: bigint): number => bounded(Number(value));

export function inputFormula(index: number, isAddress: boolean): Formula {
  return { isAddress, input: index, valueIn: (inputs) => inputs[index] };
}

export function constantFormula(value: bigint): Formula {
  const number = plainNumber(value);
  return { isAddress: false, valueIn: () => number };
}

export function sumOf(left: Formula, right: Formula, sign: 1 | -1): Formula | undefined {
  const addresses = Number(left.isAddress) + sign * Number(right.isAddress);
  if (addresses !== 0 && addresses !== 1) return undefined;
  const [first, second] = [left.valueIn, right.valueIn];
  return { isAddress: addresses === 1, valueIn: (inputs) => bounded(first(inputs) + sign * second(inputs)) };
}

type OnWords = (a: number, b: number) => number;

/** Quicker versions for operands that are signed 32-bit numbers. They give NaN for what they do not cover. */
const ON_WORDS: Partial<Record<BinaryOperator, OnWords>> = {
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  ">>": (a, b) => (b >= 0 && b < 32 ? a >> b : Number.NaN),
  "==": (a, b) => Number(a === b),
  "!=": (a, b) => Number(a !== b),
  "&&": (a, b) => Number(a !== 0 && b !== 0),
  "||": (a, b) => Number(a !== 0 || b !== 0),
};

/** Falls back on the big integers of `operation` wherever `onWords` has no answer. */
function exactly(operation: (a: bigint, b: bigint) => bigint, left: Formula, right: Formula, onWords?: OnWords) {
  if (left.isAddress || right.isAddress) return undefined;
  const valueIn = (inputs: Inputs) => {
    const a = left.valueIn(inputs);
    const b = right.valueIn(inputs);
    if (Number.isNaN(a + b)) return Number.NaN;
    const quick = onWords && a === (a | 0) && b === (b | 0) ? onWords(a, b) : Number.NaN;
    if (!Number.isNaN(quick)) return quick;
    try {
      return plainNumber(operation(BigInt(a), BigInt(b)));
    } catch (error) {
      if (error instanceof ArithmeticError) return Number.NaN;
      throw error;
    }
  };
  return { isAddress: false, valueIn };
}

/** Undefined for a choice, and for an expression whose value depends on where the section is placed. */
export function formulaOf<Leaf>(
  expression: Expression<Leaf>,
  ofLeaf: (leaf: Leaf) => Formula | undefined,
): Formula | undefined {
  switch (expression.kind) {
    case "number":
      return constantFormula(expression.value);
    case "leaf":
      return ofLeaf(expression.leaf);
    case "unary": {
      if (isLabelOperator(expression.operator)) return undefined;
      const operand = formulaOf(expression.operand, ofLeaf);
      return operand && exactly(UNARY[expression.operator], operand, constantFormula(0n));
    }
    case "binary": {
      const { operator } = expression;
      const [left, right] = [formulaOf(expression.left, ofLeaf), formulaOf(expression.right, ofLeaf)];
      if (!left || !right) return undefined;
      if (operator === "+" || operator === "-") return sumOf(left, right, operator === "+" ? 1 : -1);
      return exactly(BINARY[operator], left, right, ON_WORDS[operator]);
    }
    case "choice":
      return undefined;
  }
}
