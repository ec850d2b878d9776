// Joins grammars/expression.ne to a grammar that uses it.
import expressionGrammar from "../../generated/expression-grammar.json" with { type: "json" };
import { argumentCount } from "../../isa/check/constants.ts";
import { OPERATOR_SYNONYMS } from "../../isa/habits.ts";
import type { Isa, Operator } from "../../isa/model.ts";
import { inputError } from "../../support/diagnostics.ts";
import { type BinaryOperator, type Expression, isLabelOperator, type UnaryOperator } from "../../support/expression.ts";
import { type Action, type CompiledGrammar, type GrammarRule, LineParser, literalsOf } from "../../support/grammar.ts";
import { getOrCreate, once } from "../../support/maps.ts";
import { Source, wholeOf } from "../../support/source.ts";
import { didYouMean } from "../../support/suggest.ts";
import { MAX_DEPTH, MAX_STATEMENT_TOKENS } from "../errors/limits.ts";
import { compute, type Value } from "../values/values.ts";
import { BUILT_IN_OPERATORS, binary, EXACT_XOR, labelOperator, number } from "./built-in-operators.ts";
import { checkPrefixOperator, stringValue, withHabits } from "./habit-operators.ts";
import { type AsmToken, depthChange, TOKEN_NAMES, tokensIn } from "./lexer.ts";
import { characterOf, integerOf } from "./literals.ts";
import { postfixOperators } from "./postfix.ts";

export interface Call {
  readonly type: "call";
  readonly name: AsmToken;
  readonly operator: Operator;
  readonly args: readonly AsmExpression[];
}

/** An expression as the source has it. A token stands for a symbol, `.` or a hole. */
export type AsmExpression = Expression<AsmToken | Call>;

/** The name of a function that the source defines, where it is called. */
export interface FunctionName extends AsmToken {
  readonly type: "function";
  apply(args: readonly Value[]): Value;
}

interface FunctionCall extends FunctionName {
  readonly args: readonly AsmExpression[];
}

const isFunctionCall = (leaf: AsmToken | Call): leaf is FunctionCall => leaf.type === "function";

export const EXPRESSION_RULES: readonly GrammarRule[] = expressionGrammar.rules;

/** The text of the token that stands for the start of the current section. No symbol has this name. */
export const SECTION_START = "(start of section)";

const RULE_NAMES = Object.fromEntries([
  ...EXPRESSION_RULES.filter(({ name }) => /Operator$|^question$/.test(name)).map(({ name }) => [name, "an operator"]),
  ["primary", "an expression"],
  ["unaryOperator", "an expression"],
]);

const EXPRESSION_ACTIONS = {
  second: (_: unknown, value: unknown) => value,
  number: (token: AsmToken): AsmExpression => ({ kind: "number", value: integerOf(token) }),
  character: (token: AsmToken): AsmExpression => ({ kind: "number", value: characterOf(token) }),
  symbol: (leaf: AsmToken): AsmExpression => ({ kind: "leaf", leaf }),
  location: (mark: AsmToken): AsmExpression => ({ kind: "leaf", leaf: { ...mark, type: "word", text: "." } }),
  sectionStart(mark: AsmToken): AsmExpression {
    return { kind: "leaf", leaf: { ...mark, type: "word", text: SECTION_START } };
  },
  arguments: (first: AsmExpression, others: AsmExpression[]) => [first, ...others],
  apply: (name: FunctionName, _: AsmToken, args: AsmExpression[] = []) => ({ kind: "leaf", leaf: { ...name, args } }),
  unary: ({ text }: AsmToken, operand: AsmExpression): AsmExpression =>
    text === "+" ? operand : { kind: "unary", operator: text as UnaryOperator, operand },
  binary: (left: AsmExpression, { text }: AsmToken, right: AsmExpression): AsmExpression => {
    return { kind: "binary", operator: (OPERATOR_SYNONYMS.get(text) ?? text) as BinaryOperator, left, right };
  },
  choice(condition: AsmExpression, _: AsmToken, ifTrue: AsmExpression, __: AsmToken, ifFalse: AsmExpression) {
    return { kind: "choice", condition, ifTrue, ifFalse };
  },
};

/** With these, `~` and `^` never cut their result to 64 bits, which would clear the upper part of a wide mask. */
const EXACT_ACTIONS = {
  unary: (mark: AsmToken, operand: AsmExpression): AsmExpression =>
    mark.text === "~" ? binary(number(-1), "-", operand) : EXPRESSION_ACTIONS.unary(mark, operand),
  binary: (left: AsmExpression, mark: AsmToken, right: AsmExpression): AsmExpression =>
    mark.text === "^"
      ? { kind: "leaf", leaf: { type: "call", name: mark, operator: EXACT_XOR, args: [left, right] } }
      : EXPRESSION_ACTIONS.binary(left, mark, right),
};

const knownWideness = new WeakMap<Isa, boolean>();

const isWide = (isa: Isa): boolean =>
  getOrCreate(
    knownWideness,
    isa,
    () =>
      isa.memories.some(({ unitBits }) => unitBits > 64) ||
      isa.forms.some(({ operands }) => operands.some(({ range }) => range.width > 64)),
  );

function callOf({ operators }: Isa, name: AsmToken, args: AsmExpression[]): AsmExpression {
  const builtIn = isLabelOperator(name.key) ? labelOperator(name.key) : BUILT_IN_OPERATORS.get(name.key);
  const operator = operators.get(name.key) ?? builtIn;
  if (!operator) {
    const hint = didYouMean(name.key, [...operators.keys(), ...BUILT_IN_OPERATORS.keys()]);
    throw inputError(name, `unknown operator '%${name.text}'${hint}`);
  }
  const { parameters } = operator;
  if (args.length !== parameters) {
    throw inputError(name, `'%${name.text}' takes ${argumentCount(parameters)}`);
  }
  return { kind: "leaf", leaf: { type: "call", name, operator, args } };
}

/** The actions of the rules that `withHabits` adds. */
function habitActions(isa: Isa) {
  return {
    prefix(mark: AsmToken, operand: AsmExpression) {
      checkPrefixOperator(mark);
      return callOf(isa, mark, [operand]);
    },
    function: (name: AsmToken, _: AsmToken, operand: AsmExpression) => callOf(isa, name, [operand]),
    stringValue(token: AsmToken): AsmExpression {
      return { kind: "number", value: stringValue(token, isa.dataMemory.endian === "big") };
    },
  };
}

export const tokensOfText = (text: string): AsmToken[] => tokensIn(wholeOf(new Source("", text)));

interface Statements {
  /** Must include the rules for expressions. */
  readonly grammar: CompiledGrammar;
  readonly actions: Readonly<Record<string, Action>>;
  readonly ruleNames?: Readonly<Record<string, string>>;
  /** Words that the grammar does not name, each with the literal that it counts as. */
  readonly aliases?: ReadonlyMap<string, string>;
}

/** A parser whose literals ignore case, and whose expressions have the processor's operators and location mark. */
export function parserFor<Result>(isa: Isa, statements: Statements): LineParser<Result, AsmToken> {
  const rules = withHabits(statements.grammar.rules, isa);
  for (const action of ["location", "sectionStart"] as const) {
    const symbols = tokensOfText(isa.options[action] ?? "").map(({ key }) => ({ literal: key }));
    if (symbols.length > 0) rules.push({ name: "primary", symbols, action });
  }
  const postfix = postfixOperators(isa.operators);
  rules.push(...postfix.rules);
  const literals = new Map(statements.aliases);
  for (const literal of literalsOf(rules)) literals.set(literal, literal);
  const call = (_: AsmToken, name: AsmToken, _open: AsmToken, first: AsmExpression, others: AsmExpression[]) =>
    callOf(isa, name, [first, ...others]);
  return new LineParser({
    grammar: { start: statements.grammar.start, rules },
    actions: {
      ...EXPRESSION_ACTIONS,
      ...(isWide(isa) && EXACT_ACTIONS),
      ...habitActions(isa),
      call,
      ...postfix.actions,
      ...statements.actions,
    },
    tokenNames: TOKEN_NAMES,
    ruleNames: { ...RULE_NAMES, ...statements.ruleNames },
    literalOf: ({ key }) => literals.get(key),
  });
}

export type ExpressionParser = (tokens: readonly AsmToken[]) => AsmExpression;

/** Parses an expression that stands alone. With `isExact`, `~` and `^` are as on a wide processor. */
export function expressionParser(isa: Isa, isExact = false): ExpressionParser {
  const grammar = { start: "expression", rules: EXPRESSION_RULES };
  const parser = once(() => parserFor<AsmExpression>(isa, { grammar, actions: isExact ? EXACT_ACTIONS : {} }));
  return (tokens) => {
    if (tokens.length === 0) throw inputError(undefined, "an expression is missing");
    checkTokens(tokens);
    return parser().parse(tokens);
  };
}

/** Refuses what no grammar should be asked to parse. */
export function checkTokens(tokens: readonly AsmToken[]): void {
  const last = tokens[tokens.length - 1];
  if (last.type === "unclosed") throw inputError(last, "this string has no closing quote");
  if (tokens.length <= MAX_DEPTH) return;
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    depth += depthChange(token);
    if (depth > MAX_DEPTH) throw inputError(token, `brackets are nested more than ${MAX_DEPTH} deep`);
    if (index === MAX_STATEMENT_TOKENS) {
      throw inputError(token, `a statement holds at most ${MAX_STATEMENT_TOKENS} tokens`);
    }
  }
}

/** Keeps track of the operators that come in pairs. */
export interface Pairs {
  noteUse(operator: Operator, args: readonly Value[], addressOfLine: () => Value): void;
  /** The value of an operator that has a partner. */
  complete(operator: Operator, label: Value): Value;
}

/** With `takesLabel`, `lookUp` should give a label as such, even if its address is known. */
export function evaluateExpression(
  written: AsmExpression,
  lookUp: (token: AsmToken, takesLabel?: boolean) => Value,
  pairs?: Pairs,
): Value {
  if (written.kind === "number") return written.value;
  const leafValue = (leaf: AsmToken | Call): Value => {
    if (isFunctionCall(leaf)) return leaf.apply(leaf.args.map((argument) => compute(argument, leafValue)));
    if (leaf.type !== "call") return lookUp(leaf);
    const { operator, name } = leaf;
    const takesLabel = operator.body.kind === "unary" && isLabelOperator(operator.body.operator);
    const args = leaf.args.map((argument) => {
      const label = takesLabel && argument.kind === "leaf" ? argument.leaf : undefined;
      const isName = label && label.type !== "call" && !isFunctionCall(label);
      return isName ? lookUp(label, true) : compute(argument, leafValue);
    });
    if (operator.partner !== undefined) {
      if (pairs) return pairs.complete(operator, args[0]);
      throw inputError(name, `'${name.text}' needs a label of the source, so a description's own lines cannot use it`);
    }
    const addressOfLine = () => lookUp({ ...name, type: "word", text: "." });
    pairs?.noteUse(operator, args, addressOfLine);
    return compute(operator.body, (index) => args[index] ?? addressOfLine());
  };
  return compute(written, leafValue);
}
