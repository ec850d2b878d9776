// Integer expressions as assembly has them. The assembler, the linker and `where` conditions share their meaning.
//
// A value is a signed or unsigned whole number of up to `MAX_VALUE_BITS` bits, and arithmetic that leaves this range is
// an error. Only `~` and `^` wrap: if their operands fit in 64 bits, so does their result.

/** These take a label rather than its value, so only the linker can apply them. */
export type LabelOperator = "bank" | "tls_base";
export const isLabelOperator = (name: string): name is LabelOperator => name === "bank" || name === "tls_base";

export type UnaryOperator = "-" | "~" | "!" | LabelOperator;
// biome-ignore format: one line for each kind
export type BinaryOperator =
  | "+" | "-" | "*" | "/" | "%"
  | "&" | "|" | "^" | "<<" | ">>"
  | "==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||";

/** A `Leaf` is whatever the user of the expression must supply: a symbol, an operand, a parameter. */
export type Expression<Leaf> =
  | { readonly kind: "number"; readonly value: bigint }
  | { readonly kind: "leaf"; readonly leaf: Leaf }
  | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Expression<Leaf> }
  | {
      readonly kind: "binary";
      readonly operator: BinaryOperator;
      readonly left: Expression<Leaf>;
      readonly right: Expression<Leaf>;
    }
  | {
      readonly kind: "choice";
      readonly condition: Expression<Leaf>;
      readonly ifTrue: Expression<Leaf>;
      readonly ifFalse: Expression<Leaf>;
    };

/** Overflow, division by zero or a bad shift. Whoever knows the expression's place reports it. */
export class ArithmeticError extends Error {}

const LABEL_PROPERTIES = { bank: "a bank", tls_base: "a thread-local block" };

export class NotALabelError extends ArithmeticError {
  constructor(operator: LabelOperator, given: "a number" | "none") {
    super(`only a label has ${LABEL_PROPERTIES[operator]}, and this is ${given}`);
  }
}

export const MAX_VALUE_BITS = 4096;
const MAX_SHIFT = BigInt(MAX_VALUE_BITS);
const MIN_VALUE = -(1n << (MAX_SHIFT - 1n));
const MAX_VALUE = (1n << MAX_SHIFT) - 1n;
const MIN_64 = -(1n << 63n);
const MAX_64 = (1n << 64n) - 1n;

export const isInRange = (value: bigint): boolean => value >= MIN_VALUE && value <= MAX_VALUE;

/** Whether it is a signed or an unsigned number of 64 bits, as the value of an ELF symbol must be. */
export const fitsIn64Bits = (value: bigint): boolean => value >= MIN_64 && value <= MAX_64;

export function exact(value: bigint): bigint {
  if (!isInRange(value)) throw new ArithmeticError(`the result does not fit in ${MAX_VALUE_BITS} bits`);
  return value;
}

/** The result of a bit operator on `a` and `b`. */
function wrapped(value: bigint, a: bigint, b: bigint): bigint {
  if (value >= MIN_64) return value;
  return fitsIn64Bits(a) && fitsIn64Bits(b) ? BigInt.asUintN(64, value) : exact(value);
}

const truth = (condition: boolean): bigint => (condition ? 1n : 0n);

function divisor(value: bigint): bigint {
  if (value === 0n) throw new ArithmeticError("division by zero");
  return value;
}

function shiftCount(value: bigint): bigint {
  if (value < 0n || value > MAX_SHIFT) throw new ArithmeticError(`cannot shift by ${value} (0 to ${MAX_SHIFT})`);
  return value;
}

export const UNARY: Readonly<Record<UnaryOperator, (a: bigint) => bigint>> = {
  "-": (a) => exact(-a),
  "~": (a) => wrapped(~a, a, a),
  "!": (a) => truth(a === 0n),
  bank() {
    throw new NotALabelError("bank", "a number");
  },
  tls_base() {
    throw new NotALabelError("tls_base", "a number");
  },
};

export const BINARY: Readonly<Record<BinaryOperator, (a: bigint, b: bigint) => bigint>> = {
  "+": (a, b) => exact(a + b),
  "-": (a, b) => exact(a - b),
  "*": (a, b) => exact(a * b),
  "/": (a, b) => exact(a / divisor(b)),
  "%": (a, b) => a % divisor(b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => wrapped(a ^ b, a, b),
  "<<": (a, b) => exact(a << shiftCount(b)),
  ">>": (a, b) => a >> shiftCount(b),
  "==": (a, b) => truth(a === b),
  "!=": (a, b) => truth(a !== b),
  "<": (a, b) => truth(a < b),
  "<=": (a, b) => truth(a <= b),
  ">": (a, b) => truth(a > b),
  ">=": (a, b) => truth(a >= b),
  "&&": (a, b) => truth(a !== 0n && b !== 0n),
  "||": (a, b) => truth(a !== 0n || b !== 0n),
};

export function evaluate<Leaf>(
  expression: Expression<Leaf>,
  leafValue: (leaf: Leaf) => bigint,
  ofLabel?: (operator: LabelOperator, leaf: Leaf) => bigint,
): bigint {
  switch (expression.kind) {
    case "number":
      return expression.value;
    case "leaf":
      return leafValue(expression.leaf);
    case "unary":
      if (isLabelOperator(expression.operator) && expression.operand.kind === "leaf" && ofLabel) {
        return ofLabel(expression.operator, expression.operand.leaf);
      }
      return UNARY[expression.operator](evaluate(expression.operand, leafValue, ofLabel));
    case "binary": {
      const { operator } = expression;
      const left = evaluate(expression.left, leafValue, ofLabel);
      if (operator === (left === 0n ? "&&" : "||")) return truth(left !== 0n);
      return BINARY[operator](left, evaluate(expression.right, leafValue, ofLabel));
    }
    case "choice":
      return evaluate(
        evaluate(expression.condition, leafValue, ofLabel) === 0n ? expression.ifFalse : expression.ifTrue,
        leafValue,
        ofLabel,
      );
  }
}

export function substitute<From, To>(
  expression: Expression<From>,
  replace: (leaf: From) => Expression<To>,
): Expression<To> {
  const inner = (part: Expression<From>) => substitute(part, replace);
  switch (expression.kind) {
    case "number":
      return expression;
    case "leaf":
      return replace(expression.leaf);
    case "unary":
      return { ...expression, operand: inner(expression.operand) };
    case "binary":
      return { ...expression, left: inner(expression.left), right: inner(expression.right) };
    case "choice": {
      const { condition, ifTrue, ifFalse } = expression;
      return { kind: "choice", condition: inner(condition), ifTrue: inner(ifTrue), ifFalse: inner(ifFalse) };
    }
  }
}

export function childrenOf<Leaf>(node: Expression<Leaf>): Expression<Leaf>[] {
  if (node.kind === "choice") return [node.condition, node.ifTrue, node.ifFalse];
  return node.kind === "binary" ? [node.left, node.right] : node.kind === "unary" ? [node.operand] : [];
}

export function leavesIn<Leaf>(expression: Expression<Leaf>): Leaf[] {
  const leaves: Leaf[] = [];
  substitute(expression, (leaf) => {
    leaves.push(leaf);
    return { kind: "leaf", leaf };
  });
  return leaves;
}
