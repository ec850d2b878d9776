// Turns a store into calls of its memory's `setter`, which is how a board sees the writes to its devices.
import { inputError } from "../../support/diagnostics.ts";
import type { Span } from "../../support/source.ts";
import type { Place, Statement, Value } from "../behaviour.ts";
import type { FunctionSyntax } from "../parse/syntax.ts";
import { binaryValue, constantValue, sliceValue } from "./nodes.ts";
import type { RoutineContext } from "./routine-context.ts";
import { typed, unsignedType } from "./scope.ts";

/** A setter whose value has a type gets the units one by one, from the lowest address. Another gets them together. */
export function storeThrough(
  setter: FunctionSyntax,
  { memory, address, units }: Place & { readonly op: "load" },
  value: Value,
  context: RoutineContext,
  span: Span,
): Statement {
  const call = (...values: Value[]): Statement => {
    const args = values.map((each) => ({ ...typed(unsignedType(each.width), each), span }));
    const result = context.checkCall(setter, args, context, span);
    if (result.kind !== "typed" || result.type.width !== 0) throw inputError(setter.name, "a setter has no result");
    return { op: "evaluate", value: result.value };
  };
  if (units === 1 || !setter.parameters[1].value) return call(address, value);

  const [first, bits] = [address, value].map(({ width }) => context.addLocal(unsignedType(width)).value);
  const calls = Array.from({ length: units }, (_, unit) => {
    const rank = memory.endian === "little" ? unit : units - 1 - unit;
    const at = binaryValue("add", first, constantValue(address.width, BigInt(unit)));
    return call(at, sliceValue(bits, rank * memory.unitBits, memory.unitBits));
  });
  const ifTrue: Statement[] = [
    { op: "assign", place: first, value: address },
    { op: "assign", place: bits, value },
    ...calls,
  ];
  return { op: "if", condition: constantValue(1, 1n), ifTrue, ifFalse: [] }; // It only makes one statement of them.
}
