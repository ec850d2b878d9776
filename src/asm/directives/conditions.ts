// The tests that start a condition: actions for the `condition` rule of grammars/assembly.ne, and the tests of text.
import { inputError } from "../../support/diagnostics.ts";
import type { Assembler } from "../core/assembler.ts";
import { joined } from "../input/macros.ts";
import type { Reader } from "../input/reader.ts";
import type { AsmExpression } from "../syntax/expressions.ts";
import type { AsmToken } from "../syntax/lexer.ts";
import { stringOf } from "../syntax/literals.ts";

const COMPARISONS: Readonly<Record<string, (value: bigint) => boolean>> = {
  ".ifeq": (value) => value === 0n,
  ".ifne": (value) => value !== 0n,
  ".iflt": (value) => value < 0n,
  ".ifle": (value) => value <= 0n,
  ".ifgt": (value) => value > 0n,
  ".ifge": (value) => value >= 0n,
};

export function conditionActions(asm: Assembler, reader: Reader) {
  const isDefined = ({ text }: AsmToken) =>
    asm.symbols.find(text)?.definition !== undefined || (asm.isa.options.habits?.symbols.has(text) ?? false);
  const known = (condition: AsmExpression) => asm.constant(condition, "the condition");
  const compareStrings = (wantsSame: boolean) => (_: unknown, left: AsmToken, _comma: unknown, right: AsmToken) =>
    reader.decide((stringOf(left) === stringOf(right)) === wantsSame);

  return {
    if: (_: unknown, condition: AsmExpression) => reader.decide(known(condition) !== 0n),
    ifCompared: ([{ key }]: AsmToken[], value: AsmExpression) => reader.decide(COMPARISONS[key](known(value))),
    ifDefined: (_: unknown, name: AsmToken) => reader.decide(isDefined(name)),
    ifUndefined: (_: unknown, name: AsmToken) => reader.decide(!isDefined(name)),
    ifSameStrings: compareStrings(true),
    ifOtherStrings: compareStrings(false),
    else: () => reader.decide(true),
    endif: () => undefined,
  };
}

/** Whether a statement that starts with one of `TEXT_CONDITIONS` holds. */
export function textConditionHolds([head, ...text]: readonly AsmToken[]): boolean {
  if (head.key === ".ifb" || head.key === ".ifnb") return (text.length === 0) === (head.key === ".ifb");
  const comma = text.findIndex(({ key }) => key === ",");
  if (comma < 0) throw inputError(undefined, `'${head.key}' compares two texts, with a comma between them`);
  return (joined(text.slice(0, comma)) === joined(text.slice(comma + 1))) === (head.key === ".ifc");
}
