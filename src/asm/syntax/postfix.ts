// Operators that follow their argument, such as PowerPC's `@ha`.
//
// As in GNU as, one applies to the whole expression of an operand, so `sym+4@l` and `sym@l+4` mean the same.
import type { Operator } from "../../isa/model.ts";
import { inputError } from "../../support/diagnostics.ts";
import type { Action, GrammarRule } from "../../support/grammar.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { AsmToken } from "./lexer.ts";

const APPLIED: GrammarRule["symbols"] = ["or", { literal: "@" }, { type: "word" }];
const RULES: readonly GrammarRule[] = [
  { name: "expression", symbols: APPLIED, action: "postfix" },
  { name: "expression", symbols: [...APPLIED, "postfixAddends"], action: "postfix" },
  { name: "postfixAddends", symbols: ["sumOperator", "product"], action: "postfixAddend" },
  { name: "postfixAddends", symbols: ["postfixAddends", "sumOperator", "product"], action: "postfixAddends" },
];

/** An `AsmExpression`, which is only passed on here. */
type Written = object;
type Addend = readonly [sign: AsmToken, value: Written];

/** The rules to add to the grammar of expressions, which are none unless the description has such operators. */
export function postfixOperators(operators: ReadonlyMap<string, Operator>) {
  const actions: Record<string, Action> = {
    postfixAddend: (...addend: Addend) => [addend],
    postfixAddends: (earlier: Addend[], ...addend: Addend) => [...earlier, addend],
    postfix(first: Written, _: AsmToken, name: AsmToken, addends: Addend[] = []) {
      const operator = operators.get(`@${name.key}`);
      if (!operator)
        throw inputError(name, `unknown operator '@${name.text}'${didYouMean(`@${name.key}`, operators.keys())}`);
      const sum = addends.reduce((left, [{ text }, right]) => ({ kind: "binary", operator: text, left, right }), first);
      return { kind: "leaf", leaf: { type: "call", name, operator, args: [sum] } };
    },
  };
  return { rules: [...operators.keys()].some((name) => name.startsWith("@")) ? RULES : [], actions };
}
