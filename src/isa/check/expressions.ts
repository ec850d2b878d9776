// Checks an expression of a behaviour, and gives its value.
import { inputError } from "../../support/diagnostics.ts";
import type { Span } from "../../support/source.ts";
import type { Value } from "../behaviour.ts";
import { type CallOrIndex, type Expr, isBlock } from "../parse/syntax.ts";
import { BUILT_INS } from "./built-ins.ts";
import { argumentCount, findType, MAX_WIDTH, tooWide } from "./constants.ts";
import { binaryValue, floatValue, sliceValue } from "./nodes.ts";
import { applyBinary, applyChoice, applyUnary, type Result } from "./operators.ts";
import type { RoutineContext } from "./routine-context.ts";
import {
  type Binding,
  BOOLEAN,
  constant,
  type MemoryBinding,
  type Scope,
  type Typed,
  typed,
  unsignedType,
} from "./scope.ts";
import { cast, countValue, requireConstant, requireInteger, type Term, valueAs } from "./terms.ts";

const BUILT_IN_NAMES = ["pc", "next", "delayed", "successor", "annul", "fault", "report", ...BUILT_INS.keys()];

export function checkExpression(expr: Expr, scope: Scope, context: RoutineContext): Term {
  return { ...context.step(expr.span, () => resultOf(expr, scope, context)), span: expr.span };
}

/** The expression that a name stands for, if it is an alias, a mode operand or `inner`. */
export function expansionOf(expr: Expr, scope: Scope): { expr: Expr; scope: Scope } | undefined {
  const binding = bindingOf(expr, scope);
  if (binding?.kind === "alias") {
    if (!binding.meaning) throw inputError(expr.span, "an alternative of this operand's mode has no '=>' meaning");
    return { expr: binding.meaning, scope: binding.scope };
  }
  if (binding?.kind !== "inner") return undefined;
  const [body, ...rest] = binding.bodies;
  if (!body || isBlock(body))
    throw inputError(expr.span, "'inner' is used as a value, so the instruction needs '=> expression'");
  binding.isUsed = true;
  return { expr: body, scope: scope.nested().provide("inner", { kind: "inner", bodies: rest, isUsed: false }) };
}

export const bindingOf = (expr: Expr, scope: Scope): Binding | undefined =>
  expr.kind === "name" ? scope.find(expr.name) : undefined;

function resultOf(expr: Expr, scope: Scope, context: RoutineContext): Result {
  const check = (part: Expr) => checkExpression(part, scope, context);
  switch (expr.kind) {
    case "number":
      return constant(expr.value);
    case "real":
      return {
        kind: "untyped",
        as(type) {
          if (type.kind !== "f") throw inputError(expr.span, `${expr.value} is a float, but an integer is needed`);
          return floatValue(type.width, expr.value);
        },
      };
    case "text":
      throw inputError(expr.span, "text can only be the first argument of 'fault' or 'report'");
    case "name": {
      const expansion = expansionOf(expr, scope);
      if (expansion) return checkExpression(expansion.expr, expansion.scope, context);
      return namedValue(expr.name, expr.span, scope, context);
    }
    case "unary": {
      const result = applyUnary(expr.operator, check(expr.operand));
      if (result.kind !== "constant") return result;
      return { ...result, warn: expr.operator === "-" ? (message) => context.warn(expr.span, message) : undefined };
    }
    case "binary": {
      const left = check(expr.left);
      // As with a constant `if`, the side that is not needed is not checked.
      const decides = left.kind === "constant" && expr.operator === (left.value === 0n ? "&&" : "||");
      return applyBinary(expr.operator, left, decides ? left : check(expr.right), expr.span);
    }
    case "choice": {
      const test = check(expr.condition);
      if (test.kind === "constant") return check(test.value === 0n ? expr.ifFalse : expr.ifTrue);
      return applyChoice(test, check(expr.ifTrue), check(expr.ifFalse));
    }
    case "call":
      return checkCall(expr, scope, context);
    case "index":
      return checkElement(expr, scope, context) ?? bitOf(check(expr.target), expr.args.map(check), expr.span);
    case "slice": {
      const { type, value } = bitsToPick(check(expr.target));
      const { low, width } = sliceBounds(type.width, check(expr.high), check(expr.low));
      return typed(unsignedType(width), sliceValue(value, low, width));
    }
  }
}

function namedValue(name: string, span: Span, scope: Scope, context: RoutineContext): Result {
  if ((name === "pc" || name === "next" || name === "successor" || name === "delayed") && !scope.find(name)) {
    const width = name === "delayed" ? 1 : context.codeMemory.addressBits;
    return typed(unsignedType(width), { op: name, width });
  }
  const binding = scope.get(name, span, BUILT_IN_NAMES);
  if (binding.kind === "constant" || binding.kind === "typed") return binding;
  if (binding.kind === "register" && binding.register.count === undefined) {
    return typed(binding.type, { op: "register", register: binding.register, width: binding.type.width });
  }
  const use = binding.kind === "register" || binding.kind === "memory" ? `${name}[…]` : `${name}(…)`;
  const kind = binding.kind === "register" ? "register array" : binding.kind;
  throw inputError(span, `'${name}' is a ${kind}; write ${use}`);
}

function checkCall({ target, args, span }: CallOrIndex, scope: Scope, context: RoutineContext): Result {
  const terms = () => args.map((arg) => checkExpression(arg, scope, context));
  const type = findType(target, scope);
  const name = target.kind === "name" ? target.name : "";
  const binding = scope.find(name);
  if (binding?.kind === "function" && binding.getter) return context.checkCall(binding.getter, terms(), context, span);
  const measured = name === "width" && args.length === 1 ? bindingOf(args[0], scope) : undefined;
  if (measured && "type" in measured) return constant(BigInt(measured.type.width));

  const builtIn = type ? { parameters: 1, apply: ([term]: readonly Term[]) => cast(term, type) } : BUILT_INS.get(name);
  if (!builtIn) {
    if (["fault", "report", "annul"].includes(name))
      throw inputError(span, `'${name}' is a statement, and has no value`);
    if (name) scope.get(name, target.span, BUILT_IN_NAMES);
    if (binding?.kind === "function") throw inputError(target.span, `'${name}' has only a setter`);
    throw inputError(target.span, "this is not a function or a type");
  }
  if (args.length !== builtIn.parameters)
    throw inputError(span, `this takes ${argumentCount(builtIn.parameters)}, not ${args.length}`);
  return builtIn.apply(terms(), span);
}

/** An element of a register array or a memory; undefined if the expression indexes something else. */
export function checkElement(expr: CallOrIndex, scope: Scope, context: RoutineContext): Typed | undefined {
  const binding = bindingOf(expr.target, scope);
  const terms = () => expr.args.map((arg) => checkExpression(arg, scope, context));
  if (binding?.kind === "memory") return load(binding, terms(), expr.span);
  if (binding?.kind !== "register" || binding.register.count === undefined) return undefined;
  const index = countValue(soleIndex(terms(), binding.register.count, expr.span));
  return typed(binding.type, { op: "register", register: binding.register, index, width: binding.type.width });
}

function load({ memory, isShown }: MemoryBinding, [place, count, extra]: readonly Term[], span: Span): Typed {
  if (extra) throw inputError(span, `write ${memory.name}[address] or ${memory.name}[address, units]`);
  if (memory.unitBits > MAX_WIDTH) throw tooWide(span, `a unit of '${memory.name}'`, memory.unitBits);
  const units = count ? requireConstant(count, 1, Math.floor(MAX_WIDTH / memory.unitBits), "the number of units") : 1;
  const width = units * memory.unitBits;
  const written = valueAs(place, unsignedType(memory.addressBits));
  const address: Value = isShown ? { op: "host", name: "reach_store", args: [written], width: written.width } : written;
  return typed(unsignedType(width), { op: "load", memory, address, units, width });
}

export function soleIndex(terms: readonly Term[], count: number, span: Span): Term {
  const [index] = terms;
  if (terms.length !== 1) throw inputError(span, "this takes one index");
  if (index.kind === "constant") requireConstant(index, 0, count - 1, "the index");
  return index;
}

const bitsToPick = (whole: Term): Typed =>
  whole.kind === "constant" ? cast(whole, unsignedType(MAX_WIDTH)) : requireInteger(whole);

function bitOf(whole: Term, terms: readonly Term[], span: Span): Typed {
  const { type, value } = bitsToPick(whole);
  const index = soleIndex(terms, type.width, span);
  if (index.kind === "constant") return typed(BOOLEAN, sliceValue(value, Number(index.value), 1));
  return typed(BOOLEAN, sliceValue(binaryValue("lshr", value, countValue(index)), 0, 1));
}

export function sliceBounds(wholeWidth: number, high: Term, low: Term): { low: number; width: number } {
  const highest = requireConstant(high, 0, wholeWidth - 1, "the high bit");
  const lowest = requireConstant(low, 0, highest, "the low bit");
  return { low: lowest, width: highest - lowest + 1 };
}
