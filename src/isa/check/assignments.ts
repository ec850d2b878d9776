// Checks the left side of an assignment.
import { bitMask } from "../../support/bit-field.ts";
import { inputError } from "../../support/diagnostics.ts";
import type { Place, Statement, Value } from "../behaviour.ts";
import type { Expr } from "../parse/syntax.ts";
import { bindingOf, checkElement, checkExpression, expansionOf, sliceBounds, soleIndex } from "./expressions.ts";
import { storeThrough } from "./memory-setter.ts";
import { binaryValue, constantValue, resized, sliceValue, unaryValue } from "./nodes.ts";
import type { RoutineContext } from "./routine-context.ts";
import { type Scope, type Type, type Typed, typed, unsignedType } from "./scope.ts";
import { countValue, requireInteger, requireTyped, type Term, valueAs } from "./terms.ts";

interface AssignmentTarget {
  read(): Typed;
  write(term: Term): Statement;
}

/** If the place is read as well as written, its indices are computed once, in `prelude`. */
export function checkTarget(
  expr: Expr,
  scope: Scope,
  context: RoutineContext,
  prelude: Statement[],
  isReadToo: boolean,
): AssignmentTarget {
  const once = (value: Value) => (isReadToo ? computedOnce(value, context, prelude) : value);
  const check = (part: Expr) => checkExpression(part, scope, context);
  const expansion = expansionOf(expr, scope);
  if (expansion)
    return context.step(expr.span, () => checkTarget(expansion.expr, expansion.scope, context, prelude, isReadToo));

  if (expr.kind === "call") {
    const binding = bindingOf(expr.target, scope);
    const { getter, setter } = binding?.kind === "function" ? binding : { getter: undefined, setter: undefined };
    if (!setter) throw inputError(expr.span, "a call can be assigned only if its function has a 'setter'");
    const args = expr.args
      .map(check)
      .map((term) => (term.kind === "typed" ? { ...term, value: once(term.value) } : term));
    return {
      read() {
        if (!getter) throw inputError(expr.span, "this is read too, but it has only a setter");
        return requireTyped({ ...context.checkCall(getter, args, context, expr.span), span: expr.span });
      },
      write(term) {
        const call = context.checkCall(setter, [...args, term], context, expr.span);
        if (call.kind !== "typed" || call.type.width !== 0) throw inputError(setter.name, "a setter has no result");
        return { op: "evaluate", value: call.value };
      },
    };
  }

  const whole =
    expr.kind === "index" ? checkElement(expr, scope, context) : expr.kind === "name" ? check(expr) : undefined;
  if (whole?.kind === "typed") {
    const { type, value } = whole;
    if (value.op === "pc") return { read: () => whole, write: (term) => ({ op: "jump", target: valueAs(term, type) }) };
    if (value.op === "local") return plainTarget(type, value);
    if (value.op === "register") return plainTarget(type, { ...value, index: value.index && once(value.index) });
    if (value.op === "load") {
      const place = { ...value, address: once(value.address) };
      const binding = expr.kind === "index" && !context.storesDirectly ? bindingOf(expr.target, scope) : undefined;
      const setter = binding?.kind === "memory" ? binding.setter : undefined;
      if (!setter) return plainTarget(type, place);
      return {
        read: () => typed(type, place),
        write: (term) => storeThrough(setter, place, valueAs(term, type), context, expr.span),
      };
    }
  } else if (expr.kind === "index" || expr.kind === "slice") {
    const outer = context.step(expr.span, () => checkTarget(expr.target, scope, context, prelude, true));
    const { width: outerWidth } = requireInteger({ ...outer.read(), span: expr.target.span }).type;
    if (expr.kind === "slice") {
      const { low, width } = sliceBounds(outerWidth, check(expr.high), check(expr.low));
      return bitsTarget(outer, constantValue(32, BigInt(low)), width);
    }
    const index = countValue(soleIndex(expr.args.map(check), outerWidth, expr.span));
    return bitsTarget(outer, computedOnce(index, context, prelude), 1);
  }
  throw inputError(expr.span, "this cannot be assigned");
}

function plainTarget(type: Type, place: Place): AssignmentTarget {
  return { read: () => typed(type, place), write: (term) => assignment(place, valueAs(term, type)) };
}

/** Assigning to the register of a window also switches its bank. */
export function assignment(place: Place, value: Value): Statement {
  const window = place.op === "register" ? place.register.window : undefined;
  if (window === undefined) return { op: "assign", place, value };
  const args = [constantValue(32, BigInt(window)), value];
  return { op: "assign", place, value: { op: "host", name: "switch_bank", args, width: value.width } };
}

function bitsTarget(outer: AssignmentTarget, low: Value, width: number): AssignmentTarget {
  const type = unsignedType(width);
  const { type: outerType, value: old } = outer.read();
  const inPlace = (value: Value) =>
    value.op === "const" && low.op === "const"
      ? constantValue(outerType.width, value.value << low.value)
      : binaryValue("shl", resized(value, outerType.width, false), low);
  return {
    read: () => typed(type, sliceValue(binaryValue("lshr", old, low), 0, width)),
    write(term) {
      const mask = inPlace(constantValue(width, bitMask(width)));
      const kept = binaryValue("and", old, unaryValue("not", outerType.width, mask));
      // The new bits come first, since computing them may change the others.
      const merged = binaryValue("or", inPlace(valueAs(term, type)), kept);
      return outer.write({ ...typed(outerType, merged), span: term.span });
    },
  };
}

function computedOnce(value: Value, context: RoutineContext, prelude: Statement[]): Value {
  if (value.op === "const" || value.op === "operand" || value.op === "local") return value;
  const place = context.addLocal(unsignedType(value.width)).value;
  prelude.push({ op: "assign", place, value });
  return place;
}
