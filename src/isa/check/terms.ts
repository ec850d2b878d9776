// The results of checking an expression, and how they come to have a type.
import { bitMask } from "../../support/bit-field.ts";
import { inputError } from "../../support/diagnostics.ts";
import type { Span } from "../../support/source.ts";
import type { Value } from "../behaviour.ts";
import { constantValue, floatValue, resized, unaryValue } from "./nodes.ts";
import { BOOLEAN, type Constant, type Type, type Typed, typed, typeName } from "./scope.ts";

/** Made of plain numbers but not constant, as `c ? 1 : 0` is. Its use decides its type. */
export interface Untyped {
  readonly kind: "untyped";
  as(type: Type): Value;
}

export type Term = (Constant | Untyped | Typed) & { readonly span: Span };

/** Signedness may differ, as it changes no bit. A negative number stands for its two's complement. */
export function valueAs(term: Term, type: Type): Value {
  if (term.kind === "untyped") return term.as(type);
  if (term.kind === "constant") {
    if (type.kind === "f") return floatValue(type.width, Number(term.value));
    if (term.value > bitMask(type.width) || term.value < ~bitMask(type.width)) {
      throw inputError(term.span, `${term.value} does not fit in ${typeName(type)}`);
    }
    // The range reaches down so far for the sake of masks such as ~0x80.
    if (term.value < ~bitMask(type.width - 1)) {
      term.warn?.(`${term.value} does not fit in ${typeName(type)}, and becomes ${term.value & bitMask(type.width)}`);
    }
    return constantValue(type.width, term.value);
  }
  const { type: given } = requireTyped(term);
  if (given.width === type.width && (given.kind === "f") === (type.kind === "f")) return term.value;
  const wanted = typeName(type);
  throw inputError(term.span, `expected ${wanted}, but this is ${typeName(given)}; convert it with ${wanted}(…)`);
}

export function requireTyped(term: Term): Typed {
  if (term.kind !== "typed")
    throw inputError(term.span, "the width of this number is not known; give it a type, as in u32(…)");
  if (term.type.width === 0) throw inputError(term.span, "this call has no result");
  return term;
}

export function requireInteger(term: Term): Typed {
  const integer = requireTyped(term);
  if (integer.type.kind === "f") throw inputError(term.span, "this is a float; take its bits with bits(…)");
  return integer;
}

export function requireConstant(term: Term, min: number, max: number, what: string): number {
  if (term.kind !== "constant") throw inputError(term.span, `${what} must be a constant`);
  if (term.value < min || term.value > max)
    throw inputError(term.span, `${what} must be from ${min} to ${max}, not ${term.value}`);
  return Number(term.value);
}

export function conditionValue(term: Term): Value {
  if (term.kind === "constant") return constantValue(1, term.value === 0n ? 0n : 1n);
  if (term.kind === "typed" && term.type.width > 1) {
    throw inputError(term.span, `a condition is a u1, but this is ${typeName(term.type)}; compare it with 0`);
  }
  return valueAs(term, BOOLEAN);
}

/** An index or a shift count, which may have any width. */
export function countValue(term: Term): Value {
  if (term.kind === "constant" && term.value < 0n) throw inputError(term.span, `${term.value} is negative`);
  if (term.kind === "typed") return requireInteger(term).value;
  return valueAs(term, { kind: "u", width: term.kind === "constant" && term.value > bitMask(32) ? 64 : 32 });
}

export function cast(term: Term, to: Type): Typed {
  if (term.kind === "constant" && to.kind !== "f") return typed(to, constantValue(to.width, term.value));
  if (term.kind !== "typed") return typed(to, valueAs(term, to));
  const { type: from, value } = requireTyped(term);
  if (from.kind !== "f" && to.kind !== "f") return typed(to, resized(value, to.width, from.kind === "s"));
  if (from.kind === "f" && to.kind === "f" && from.width === to.width) return term;
  const fromFloat = ({ f: "floatToFloat", s: "floatToSigned", u: "floatToUnsigned" } as const)[to.kind];
  const operator = from.kind === "f" ? fromFloat : from.kind === "s" ? "signedToFloat" : "unsignedToFloat";
  return typed(to, unaryValue(operator, to.width, value));
}
