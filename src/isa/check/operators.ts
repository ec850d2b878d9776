// Type rules for operators.
import { boundsOf } from "../../support/bit-field.ts";
import { inputError } from "../../support/diagnostics.ts";
import { BINARY, type BinaryOperator, UNARY, type UnaryOperator } from "../../support/expression.ts";
import type { Span } from "../../support/source.ts";
import type { BinaryOp, Value } from "../behaviour.ts";
import { computing, MAX_WIDTH } from "./constants.ts";
import { BOOLEAN, type Constant, constant, type Type, type Typed, typed, typeName, unsignedType } from "./scope.ts";
import {
  binaryValue,
  conditionValue,
  constantValue,
  countValue,
  type Loose,
  requireInteger,
  requireTyped,
  type Term,
  unaryValue,
  valueAs,
} from "./terms.ts";

export type Result = Constant | Loose | Typed;
/** The operation for unsigned, signed and float operands. */
export type Variants = readonly [u: BinaryOp, s: BinaryOp, f?: BinaryOp];

const ARITHMETIC: Readonly<Record<string, Variants | undefined>> = {
  "+": ["add", "add", "fadd"],
  "-": ["sub", "sub", "fsub"],
  "*": ["mul", "mul", "fmul"],
  "/": ["udiv", "sdiv", "fdiv"],
  "%": ["urem", "srem"],
  "&": ["and", "and"],
  "|": ["or", "or"],
  "^": ["xor", "xor"],
};

const COMPARISONS: Readonly<Record<string, Variants | undefined>> = {
  "==": ["eq", "eq", "feq"],
  "!=": ["ne", "ne", "fne"],
  "<": ["ult", "slt", "flt"],
  "<=": ["ule", "sle", "fle"],
  ">": ["ugt", "sgt", "fgt"],
  ">=": ["uge", "sge", "fge"],
};

/** Builds the value at the type of the first typed term or, if there is none, at whatever type its use asks for. */
export function atCommonType(terms: readonly Term[], build: (type: Type) => Value): Loose | Typed {
  const model = terms.find((term) => term.kind === "typed");
  if (!model) return { kind: "loose", as: build };
  const { type } = requireTyped(model);
  return typed(type, build(type));
}

export function applyUnary(operator: UnaryOperator, operand: Term): Result {
  if (operand.kind === "constant") return constant(computing(operand.span, () => UNARY[operator](operand.value)));
  if (operator === "!") return typed(BOOLEAN, unaryValue("not", 1, conditionValue(operand)));
  return atCommonType([operand], (type) => {
    const value = valueAs(operand, type);
    if (operator === "~")
      return unaryValue("not", type.width, requireInteger({ ...typed(type, value), span: operand.span }).value);
    return type.kind === "f"
      ? unaryValue("fneg", type.width, value)
      : binaryValue("sub", constantValue(type.width, 0n), value);
  });
}

export function applyBinary(operator: BinaryOperator | "++", left: Term, right: Term, span: Span): Result {
  if (operator === "++") return join(left, right, span);
  if (left.kind === "constant" && right.kind === "constant") {
    return constant(computing(span, () => BINARY[operator](left.value, right.value)));
  }
  if (operator === "&&" || operator === "||") {
    const [condition, other] = [conditionValue(left), conditionValue(right)];
    const [ifTrue, ifFalse] = operator === "&&" ? [other, constantValue(1, 0n)] : [constantValue(1, 1n), other];
    return typed(BOOLEAN, { op: "select", width: 1, condition, ifTrue, ifFalse });
  }
  if (operator === "<<" || operator === ">>") {
    return atCommonType([left], (type) => {
      if (type.kind === "f") throw inputError(span, "a float cannot be shifted");
      const shift = operator === "<<" ? "shl" : type.kind === "s" ? "ashr" : "lshr";
      return binaryValue(shift, valueAs(left, type), countValue(right));
    });
  }
  const arithmetic = ARITHMETIC[operator];
  if (arithmetic) return atCommonType([left, right], (type) => combine(operator, arithmetic, type, left, right, span));
  const { type } = requireTyped(left.kind === "typed" ? left : right);
  const comparison = combine(operator, COMPARISONS[operator] ?? ["eq", "eq"], type, left, right, span);
  return typed(BOOLEAN, { ...comparison, width: 1 });
}

export function combine(name: string, variants: Variants, type: Type, left: Term, right: Term, span: Span): Value {
  const operator = variants["usf".indexOf(type.kind)];
  if (!operator) throw inputError(span, `'${name}' does not work on floats`);
  const dependsOnSign = variants[0] !== variants[1] && type.kind !== "f";
  for (const side of [left, right]) {
    if (side.kind === "typed") {
      const other = requireTyped(side).type;
      if (
        other.width === type.width &&
        (other.kind === type.kind || !(dependsOnSign || [other.kind, type.kind].includes("f")))
      )
        continue;
      const advice = other.width === type.width ? "the same type" : "the same width";
      throw inputError(
        span,
        `'${name}' has ${typeName(type)} on one side and ${typeName(other)} on the other; they need ${advice}`,
      );
    }
    const { min, max } = boundsOf({
      width: type.width,
      sign: type.kind === "s" ? "signed" : "unsigned",
      zeroBits: 0,
      wrapBits: 0,
    });
    if (dependsOnSign && side.kind === "constant" && (side.value < min || side.value > max)) {
      throw inputError(side.span, `${side.value} is not in ${typeName(type)} (${min} to ${max})`);
    }
  }
  return binaryValue(operator, valueAs(left, type), valueAs(right, type));
}

function join(left: Term, right: Term, span: Span): Typed {
  const [high, low] = [requireInteger(left), requireInteger(right)];
  const width = high.type.width + low.type.width;
  if (width > MAX_WIDTH) throw inputError(span, `this has ${width} bits, but a value has at most ${MAX_WIDTH}`);
  return typed(unsignedType(width), binaryValue("concat", high.value, low.value, width));
}

export function applyChoice(test: Term, first: Term, second: Term): Result {
  const condition = conditionValue(test);
  return atCommonType([first, second], (type) => {
    return { op: "select", width: type.width, condition, ifTrue: valueAs(first, type), ifFalse: valueAs(second, type) };
  });
}
