// The functions that a source defines with `.func`.
//
// `f(x)` could also be a symbol and a register in brackets, so no grammar can tell a call. Instead the name of a
// function becomes a token of its own type before a statement is parsed, and that token carries the means to call it.

import { argumentCount } from "../../isa/check/constants.ts";
import { inputError } from "../../support/diagnostics.ts";
import { childrenOf } from "../../support/expression.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { Assembler } from "../core/assembler.ts";
import { LimitError, MAX_CALL_NESTING, MAX_CALL_WORK } from "../errors/limits.ts";
import { BUILT_IN_OPERATORS } from "../syntax/built-in-operators.ts";
import {
  type AsmExpression,
  checkTokens,
  type ExpressionParser,
  evaluateExpression,
  expressionParser,
  type FunctionName,
} from "../syntax/expressions.ts";
import { type AsmToken, spanOf, splitList } from "../syntax/lexer.ts";
import { stringOf } from "../syntax/literals.ts";
import { applyStringFunctions } from "../syntax/strings.ts";
import type { Value } from "../values/values.ts";

interface Definition {
  readonly name: AsmToken;
  readonly parameters: readonly string[];
  readonly body: AsmExpression;
  readonly condition?: { readonly test: AsmExpression; readonly message: string };
  /** Its tokens, which bound the work of one call. */
  readonly size: number;
  /** How deeply its operations nest, which bounds the stack that one call needs. */
  readonly depth: number;
}

/** A call takes about as much stack as this many operators. */
const CALL_DEPTH = 4;
const USAGE = "a function is written .func NAME(PARAMETERS) = EXPRESSION";

const isPlainName = (token: AsmToken | undefined) => token?.type === "word" && token.text[0] !== ".";

export class Functions {
  private readonly definitions = new Map<string, Definition>();
  private readonly parse: ExpressionParser;
  private nesting = 0;
  private work = 0;

  constructor(private readonly asm: Assembler) {
    this.parse = expressionParser(asm.isa);
  }

  get isEmpty(): boolean {
    return this.definitions.size === 0;
  }

  /**
   * Readies the calls in a statement for its parser. Gives the same array if there are none. With `isAnyCall`, nothing
   * but a call can look like one, so the function need not be defined yet.
   */
  prepare(written: readonly AsmToken[], isAnyCall = false): readonly AsmToken[] {
    const tokens = applyStringFunctions(written);
    if (this.isEmpty && !isAnyCall) return tokens;
    const isCall = (token: AsmToken, at: number) => {
      if (at === 0 || tokens[at + 1]?.key !== "(" || !isPlainName(token)) return false;
      const isOperator = this.asm.isa.operators.has(token.key) || BUILT_IN_OPERATORS.has(token.key);
      const isMarked = tokens[at - 1].key === "%" && tokens[at - 1].end === token.start;
      return this.definitions.has(token.text)
        ? !(isOperator && isMarked)
        : isAnyCall && !isOperator && !isMarked && token.end === tokens[at + 1].start;
    };
    if (!tokens.some(isCall)) return tokens;
    return tokens.map((token, at): AsmToken | FunctionName =>
      isCall(token, at)
        ? { ...token, type: "function", key: `${token.key}()`, apply: (args) => this.call(token, args) }
        : token,
    );
  }

  /** `tokens` are the whole directive. */
  define(tokens: readonly AsmToken[]): void {
    checkTokens(tokens);
    const [, name, open] = tokens;
    const close = tokens.findIndex(({ key }) => key === ")");
    if (!isPlainName(name) || open?.key !== "(" || close < 0 || tokens[close + 1]?.key !== "=") {
      throw inputError(undefined, USAGE);
    }
    const earlier = this.definitions.get(name.text);
    if (earlier) {
      const note = { place: earlier.name, message: "it is first defined here" };
      throw inputError(name, `the function '${name.text}' is already defined`, [note]);
    }
    const parameters = parametersOf(tokens.slice(3, close));
    // The name is taken first, so that it hides an operator in its own body too.
    const size = tokens.length;
    this.definitions.set(name.text, { name, parameters, size, depth: 0, body: { kind: "number", value: 0n } });
    const rest = tokens.slice(close + 1);
    const endsValue = ({ type, key }: AsmToken) => type !== "mark" || key === ")";
    const where = rest.findIndex(({ key }, at) => key === "where" && endsValue(rest[at - 1]));
    const body = this.parse(this.prepare(where < 0 ? rest : rest.slice(0, where), true).slice(1));
    const condition = where < 0 ? undefined : this.conditionOf(name, rest.slice(where));
    const depth = Math.max(depthOf(body), condition ? depthOf(condition.test) : 0);
    this.definitions.set(name.text, { name, parameters, size, depth, body, condition });
  }

  /** `tokens` start with `where`. */
  private conditionOf(name: AsmToken, tokens: readonly AsmToken[]): Definition["condition"] {
    const hasMessage = tokens.at(-1)?.type === "string" && tokens.at(-2)?.key === ",";
    const written = hasMessage ? tokens.slice(0, -2) : tokens;
    const test = this.parse(this.prepare(written, true).slice(1));
    const { source, start, end } = spanOf(written.slice(1));
    const standard = `'${name.text}' takes only arguments for which ${source.text.slice(start, end)}`;
    return { test, message: hasMessage ? stringOf(tokens[tokens.length - 1]) : standard };
  }

  private call(name: AsmToken, args: readonly Value[]): Value {
    const { parameters, body, condition, size, depth } = this.definitionFor(name, args.length);
    this.work += size;
    if (this.work > MAX_CALL_WORK) {
      throw new LimitError(
        undefined,
        `the calls of functions in one file may run through at most ${MAX_CALL_WORK} tokens`,
      );
    }
    if (this.nesting + depth > MAX_CALL_NESTING) {
      const isKnown = args.every((argument) => typeof argument === "bigint");
      const cause = isKnown ? `it nests over ${MAX_CALL_NESTING} operations` : "its arguments must be known here";
      throw inputError(undefined, `the recursion of '${name.text}' is too deep: ${cause}`);
    }
    const lookUp = (token: AsmToken): Value =>
      args[parameters.indexOf(token.text)] ?? this.asm.evaluate({ kind: "leaf", leaf: token });
    this.nesting += depth;
    try {
      if (condition) this.check(evaluateExpression(condition.test, lookUp), condition.message);
      return evaluateExpression(body, lookUp, this.asm.pairs);
    } finally {
      this.nesting -= depth;
    }
  }

  private definitionFor(name: AsmToken, count: number): Definition {
    const definition = this.definitions.get(name.text);
    if (!definition) {
      const hint = didYouMean(name.text, this.definitions.keys()) || "; its '.func' must come first";
      throw inputError(name, `unknown function '${name.text}'${hint}`);
    }
    if (definition.parameters.length === count) return definition;
    const note = { place: definition.name, message: "it is defined here" };
    throw inputError(name, `'${name.text}' takes ${argumentCount(definition.parameters.length)}`, [note]);
  }

  private check(condition: Value, message: string): void {
    if (condition === 0n) throw inputError(undefined, message);
    if (typeof condition !== "bigint") assertLater(this.asm, condition, message);
  }
}

/** Checks a condition once the file's addresses are final. */
export function assertLater(asm: Assembler, condition: Value, message: string): void {
  asm.later(() => {
    const value = asm.symbols.refine(condition);
    if (value === 0n) throw inputError(undefined, message);
    if (typeof value !== "bigint")
      throw inputError(undefined, `this cannot be checked: ${asm.symbols.whyUnknown(value)}`);
  });
}

function depthOf(expression: AsmExpression): number {
  const leaf = expression.kind === "leaf" ? expression.leaf : undefined;
  const args = leaf && "args" in leaf ? leaf.args : undefined;
  return (args ? CALL_DEPTH : 1) + Math.max(0, ...(args ?? childrenOf(expression)).map(depthOf));
}

function parametersOf(tokens: readonly AsmToken[]): string[] {
  const names: string[] = [];
  for (const item of tokens.length > 0 ? splitList(tokens) : []) {
    const [name] = item;
    if (item.length !== 1 || !isPlainName(name)) throw inputError(name, "parameters are names, with commas between");
    if (names.includes(name.text)) throw inputError(name, `two parameters are called '${name.text}'`);
    names.push(name.text);
  }
  return names;
}
