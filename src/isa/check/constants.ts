// Expressions over whole numbers: constants, widths and types when loading; conditions and operators when assembling.
import { bitMask } from "../../support/bit-field.ts";
import { inputError } from "../../support/diagnostics.ts";
import {
  ArithmeticError,
  childrenOf,
  type Expression,
  evaluate,
  isLabelOperator,
  substitute,
} from "../../support/expression.ts";
import type { Span } from "../../support/source.ts";
import type { Operator } from "../model.ts";
import type { Expr } from "../parse/syntax.ts";
import type { Scope, Type } from "./scope.ts";
import { joined, lowBits, rotated } from "./sized-operations.ts";

/** Limits the values of behaviours. Fields and operands, which the assembler handles alone, may be wider. */
export const MAX_WIDTH = 64;
export const MAX_INSTRUCTION_BITS = 1024;
const MAX_EXPRESSION_SIZE = 1000;

export const argumentCount = (count: number): string => `${count} argument${count === 1 ? "" : "s"}`;

export const tooWide = (place: Span, what: string, width: number) =>
  inputError(place, `${what} has ${width} bits, but a value in a behaviour has at most ${MAX_WIDTH}`);

/** Turns an `ArithmeticError` of `compute` into an input error at `place`. */
export function reportingArithmetic<Result>(place: Span, compute: () => Result): Result {
  try {
    return compute();
  } catch (error) {
    throw error instanceof ArithmeticError ? inputError(place, error.message) : error;
  }
}

const number = (value: bigint): Expression<number> => ({ kind: "number", value });

/** With `operators`, the expression may call those, and each operand in `scope` becomes a leaf. */
export function toIntegerExpression(
  start: Expr,
  scope: Scope,
  operators?: ReadonlyMap<string, Operator>,
): Expression<number> {
  const convert = (expr: Expr): Expression<number> => {
    switch (expr.kind) {
      case "number":
        return number(expr.value);
      case "name": {
        const binding = scope.get(expr.name, expr.span);
        if (binding.kind === "constant") return number(binding.value);
        if (operators && binding.kind === "typed" && binding.value.op === "operand")
          return { kind: "leaf", leaf: binding.value.index };
        throw inputError(expr.span, `'${expr.name}' is not a constant${operators ? " or an operand" : ""}`);
      }
      case "unary":
        return { kind: "unary", operator: expr.operator, operand: convert(expr.operand) };
      case "binary":
        if (expr.operator === "++") {
          if (!operators) break;
          return joined(convert(expr.left), convert(expr.right), widthOf(expr.right, scope));
        }
        return { kind: "binary", operator: expr.operator, left: convert(expr.left), right: convert(expr.right) };
      case "choice": {
        const [condition, ifTrue, ifFalse] = [expr.condition, expr.ifTrue, expr.ifFalse].map(convert);
        return { kind: "choice", condition, ifTrue, ifFalse };
      }
      case "index":
        if (expr.args.length !== 1) break;
        return bitsOf(convert(expr.target), convert(expr.args[0]), 1);
      case "slice": {
        const high = integerIn(expr.high, scope, 0, MAX_INSTRUCTION_BITS - 1, "a bit number");
        const low = integerIn(expr.low, scope, 0, high, "the low bit");
        return bitsOf(convert(expr.target), number(BigInt(low)), high - low + 1);
      }
      case "call":
        return convertCall(expr.target, expr.args, expr.span);
    }
    throw inputError(expr.span, "only whole numbers and their operators can be used here");
  };

  const convertCall = (target: Expr, args: readonly Expr[], span: Span): Expression<number> => {
    const name = target.kind === "name" ? target.name : "";
    const argument = args.length === 1 && args[0].kind === "name" ? scope.find(args[0].name) : undefined;
    if (name === "width" && argument && "type" in argument) return number(BigInt(argument.type.width));
    const operator = operators?.get(name.toLowerCase());
    const sized = operators && !operator ? convertSized(target, args) : undefined;
    if (sized) return checkSize(sized, span);
    if (!operator)
      throw inputError(
        span,
        operators
          ? "only an 'operator', a type, 'signed' and the rotations can be called here"
          : "a constant is needed here",
      );
    if (operator.usesPc || operator.partner !== undefined)
      throw inputError(span, `'${name}' depends on the line that uses it, so it can be written only in assembly`);
    if (args.length !== operator.parameters)
      throw inputError(span, `'${name}' takes ${argumentCount(operator.parameters)}`);
    const values = args.map(convert);
    const inlined = substitute(operator.body, (index) => values[index]);
    return checkSize(inlined, span);
  };

  const convertSized = (target: Expr, [value, count, extra]: readonly Expr[]): Expression<number> | undefined => {
    const name = target.kind === "name" ? target.name : "";
    if (!value || extra) return undefined;
    if (count) {
      const isRotation = name === "rotl" || name === "rotr";
      return isRotation ? rotated(convert(value), widthOf(value, scope), convert(count), name === "rotl") : undefined;
    }
    if (isLabelOperator(name)) return { kind: "unary", operator: name, operand: convert(value) };
    if (name === "signed" || name === "unsigned")
      return lowBits(convert(value), widthOf(value, scope), name === "signed");
    const type = findType(target, scope);
    return type && type.kind !== "f" ? lowBits(convert(value), type.width, type.kind === "s") : undefined;
  };
  return checkSize(convert(start), start.span);
}

/** The bits in a whole number, where they matter: in a join, a rotation or a change of sign. */
function widthOf(expr: Expr, scope: Scope): number {
  const binding = expr.kind === "name" ? scope.find(expr.name) : undefined;
  if (binding?.kind === "typed") return binding.type.width;
  if (expr.kind === "index") return 1;
  if (expr.kind === "slice") return Number(constantOf(expr.high, scope) - constantOf(expr.low, scope)) + 1;
  if (expr.kind === "binary" && expr.operator === "++") return widthOf(expr.left, scope) + widthOf(expr.right, scope);
  const name = expr.kind === "call" && expr.target.kind === "name" ? expr.target.name : "";
  if (expr.kind === "call" && ["signed", "unsigned", "rotl", "rotr"].includes(name) && expr.args.length > 0)
    return widthOf(expr.args[0], scope);
  const type = expr.kind === "call" ? findType(expr.target, scope) : undefined;
  if (!type) throw inputError(expr.span, "the width of this number is not known; give it a type, as in u32(…)");
  return type.width;
}

function bitsOf(value: Expression<number>, low: Expression<number>, width: number): Expression<number> {
  const shifted = { kind: "binary", operator: ">>", left: value, right: low } as const;
  return { kind: "binary", operator: "&", left: shifted, right: number(bitMask(width)) };
}

/** Operators that use one another can double an expression at each step. */
function checkSize(expression: Expression<number>, place: Span): Expression<number> {
  const parts = [expression];
  for (const part of parts) {
    if (parts.push(...childrenOf(part)) <= MAX_EXPRESSION_SIZE) continue;
    const excess = `more than ${MAX_EXPRESSION_SIZE} parts`;
    throw inputError(place, `this expression has ${excess} once its operators are written out`);
  }
  return expression;
}

export function constantOf(expr: Expr, scope: Scope): bigint {
  return reportingArithmetic(expr.span, () => evaluate(toIntegerExpression(expr, scope), () => 0n));
}

export function integerIn(expr: Expr, scope: Scope, min: number, max: number, what: string): number {
  const value = constantOf(expr, scope);
  if (value < min || value > max) throw inputError(expr.span, `${what} must be from ${min} to ${max}, not ${value}`);
  return Number(value);
}

/** Reads `u8`, `s(N)` and the like, for the given first letters. Undefined for anything else. */
export function sizedName(expr: Expr, scope: Scope, letters: string, maxWidth = MAX_WIDTH) {
  const isComputed = expr.kind === "call" && expr.args.length === 1;
  const head = isComputed ? expr.target : expr;
  const match = head.kind === "name" ? /^([a-z])(\d*)$/.exec(head.name) : null;
  if (!match || !letters.includes(match[1]) || isComputed !== (match[2] === "")) return undefined;
  const width: Expr = isComputed
    ? expr.args[0]
    : { kind: "number", value: BigInt(match[2].slice(0, 20)), span: expr.span };
  return { letter: match[1], width: integerIn(width, scope, 1, maxWidth, "a width") };
}

/** A declared name hides a built-in type, so that a register may be called `s1`. */
export function findType(expr: Expr, scope: Scope): Type | undefined {
  const binding = expr.kind === "name" ? scope.find(expr.name) : undefined;
  if (binding) return binding.kind === "type" ? binding.type : undefined;
  const isCallOfFunction =
    expr.kind === "call" && expr.target.kind === "name" && scope.find(expr.target.name)?.kind === "function";
  const sized = isCallOfFunction ? undefined : sizedName(expr, scope, "usf");
  if (!sized) return undefined;
  if (sized.letter === "f" && sized.width !== 32 && sized.width !== 64)
    throw inputError(expr.span, "a float has 32 or 64 bits");
  return { kind: sized.letter as Type["kind"], width: sized.width };
}

export function typeOf(expr: Expr, scope: Scope): Type {
  const type = findType(expr, scope);
  if (!type) throw inputError(expr.span, "expected a type, such as u8, s32 or f64");
  return type;
}
