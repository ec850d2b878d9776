// Parses single lines with a grammar that scripts/compile-grammar.js has turned into data.
//
// Earley parsing is slow, but a parse depends only on the line's shape: its token types and the literals
// that the grammar names. So nearley runs once for each shape and yields a plan, which applies the actions
// to the tokens of any line of that shape. Actions thus run only for the final parse, and may throw.
import type { Lexer } from "moo";
import nearley from "nearley";
import { type InputError, inputError } from "./diagnostics.ts";
import type { Source, Span } from "./source.ts";
import { didYouMean } from "./suggest.ts";

type GrammarSymbol = string | { readonly literal?: string; readonly type?: string };

export interface CompiledGrammar {
  readonly start: string;
  readonly rules: readonly {
    readonly name: string;
    readonly symbols: readonly GrammarSymbol[];
    readonly action?: string;
  }[];
}

export interface Token extends Span {
  readonly type: string;
  readonly text: string;
}

/** Takes the values of a rule's symbols: a token for a terminal, an array for `:*` and `:+`, undefined for no `:?`. */
type Action = (...values: never[]) => unknown;

export interface Language {
  readonly grammar: CompiledGrammar;
  readonly actions: Readonly<Record<string, Action>>;
  /** What messages call each token type, such as "a number". */
  readonly tokenNames: Readonly<Record<string, string>>;
}

/** Room for the longest string of a class file, all in escapes. Far longer tokens overflow the regex engine. */
const MAX_LINE_LENGTH = 500_000;
const MAX_LINE_TOKENS = 1000;
const MAX_EXPECTATIONS = 6;
const MAX_QUOTED_LENGTH = 60;

/** What nearley's own `:?`, `:*` and `:+` expand to. */
const BUILT_IN_ACTIONS: Readonly<Record<string, Action>> = {
  id: (first: unknown) => first,
  nuller: () => undefined,
  arrpush: (list: unknown[], item: unknown) => {
    list.push(item);
    return list;
  },
};

/** Splits `source.text` from `start` to `end` into tokens, and drops those of type `space` and `comment`. */
export function tokenize(lexer: Lexer, source: Source, start: number, end: number): Token[] {
  if (end - start > MAX_LINE_LENGTH) {
    const message = `this line has ${end - start} characters, but the limit is ${MAX_LINE_LENGTH}`;
    throw inputError({ source, start, end }, message);
  }
  const tokens: Token[] = [];
  lexer.reset(source.text.slice(start, end));
  for (let next = lexer.next(); next; next = lexer.next()) {
    const { type = "", text, offset } = next;
    if (type === "space" || type === "comment") continue;
    const token = { type, text, source, start: start + offset, end: start + offset + text.length };
    if (tokens.length === MAX_LINE_TOKENS) throw inputError(token, `a line holds at most ${MAX_LINE_TOKENS} tokens`);
    tokens.push(token);
  }
  return tokens;
}

type Plan = (tokens: readonly Token[]) => unknown;

/** A node of the tree of shapes seen so far. */
class Shape {
  readonly byType = new Map<string, Shape>();
  readonly byLiteral = new Map<string, Shape>();
  plan: Plan | undefined;
}

export class LineParser<Result> {
  private readonly grammar: nearley.Grammar;
  private readonly literals = new Set<string>();
  private readonly shapes = new Shape();

  constructor(private readonly language: Language) {
    const rules = language.grammar.rules.map(({ name, symbols, action }) => {
      for (const symbol of symbols) {
        if (typeof symbol !== "string" && symbol.literal !== undefined) this.literals.add(symbol.literal);
      }
      return { name, symbols: [...symbols], postprocess: this.planner(action) };
    });
    this.grammar = nearley.Grammar.fromCompiled({ ParserStart: language.grammar.start, ParserRules: rules });
  }

  /** `tokens` is not empty. Throws an `InputError` at the first token that fits no rule. */
  parse(tokens: readonly Token[]): Result {
    let shape = this.shapes;
    for (const { type, text } of tokens) {
      const isLiteral = this.literals.has(text);
      const edges = isLiteral ? shape.byLiteral : shape.byType;
      const key = isLiteral ? text : type;
      let next = edges.get(key);
      if (!next) {
        next = new Shape();
        edges.set(key, next);
      }
      shape = next;
    }
    shape.plan ??= this.findPlan(tokens);
    return shape.plan(tokens) as Result;
  }

  private planner(actionName: string | undefined): (children: (Plan | NumberedToken)[]) => Plan {
    const action = actionName === undefined ? (...values: never[]) => values : this.actionNamed(actionName);
    return (children) => {
      const plans = children.map((child): Plan => {
        return typeof child === "function" ? child : (tokens) => tokens[child.index];
      });
      return (tokens) => action(...(plans.map((plan) => plan(tokens)) as never[]));
    };
  }

  private actionNamed(name: string): Action {
    const action = this.language.actions[name] ?? BUILT_IN_ACTIONS[name];
    if (!action) throw new Error(`the grammar names the action '${name}', which is not supplied`);
    return action;
  }

  private findPlan(tokens: readonly Token[]): Plan {
    const parser = new QuietParser(this.grammar, tokens);
    const accepted = parser.run();
    const plans: Plan[] = accepted === tokens.length ? parser.results : [];
    if (plans.length === 0) throw this.syntaxError(tokens, accepted, parser);
    if (plans.length > 1) throw new Error(`ambiguous grammar for: ${tokens.map((token) => token.text).join(" ")}`);
    return plans[0];
  }

  private syntaxError(tokens: readonly Token[], accepted: number, parser: QuietParser): InputError {
    const types = new Set<string>();
    const literals = new Set<string>();
    for (const { type, literal } of parser.expectedAt(accepted)) {
      if (type !== undefined) types.add(this.language.tokenNames[type] ?? type);
      if (literal !== undefined) literals.add(literal);
    }
    const expected = [...types, ...[...literals].map((literal) => `'${literal}'`)];
    if (accepted > 0 && parser.finish().length > 0) expected.push("the end of the line");
    const isShort = expected.length <= MAX_EXPECTATIONS;
    const choices = isShort ? `; expected ${listChoices(expected)}` : "";

    if (accepted === tokens.length) {
      const { source, end } = tokens[accepted - 1];
      return inputError({ source, start: end, end }, `unexpected end of line${choices}`);
    }
    const token = tokens[accepted];
    const text = token.text.length > MAX_QUOTED_LENGTH ? `${token.text.slice(0, MAX_QUOTED_LENGTH)}...` : token.text;
    return inputError(token, `unexpected '${text}'${choices || didYouMean(token.text, literals)}`);
  }
}

function listChoices(choices: readonly string[]): string {
  return choices.length === 1 ? choices[0] : `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
}

interface NumberedToken {
  readonly type: string;
  readonly value: string;
  readonly index: number;
}

class TokenFeed implements nearley.Lexer {
  private index = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  next(): NumberedToken | undefined {
    const token = this.tokens.at(this.index);
    return token && { type: token.type, value: token.text, index: this.index++ };
  }

  reset(): void {}

  save(): nearley.LexerState {
    return {};
  }

  formatError(): string {
    return "";
  }
}

const REJECTED = "rejected";

class QuietParser extends nearley.Parser {
  // Part of nearley's parser that its typings leave out.
  declare readonly table: { scannable: { rule: nearley.Rule; dot: number }[] }[];

  constructor(grammar: nearley.Grammar, tokens: readonly Token[]) {
    super(grammar, { lexer: new TokenFeed(tokens) });
  }

  /** Gives the number of tokens accepted. */
  run(): number {
    try {
      this.feed("");
    } catch (error) {
      if (!(error instanceof Error) || error.message !== REJECTED) throw error;
      this.table.pop(); // The empty column of the rejected token; `finish` now tells if the line could end before it.
    }
    return this.current;
  }

  expectedAt(position: number): Exclude<GrammarSymbol, string>[] {
    return this.table[position].scannable.map(({ rule, dot }) => rule.symbols[dot]);
  }

  /** Replaces nearley's reporter, which explores every derivation. */
  reportError(): string {
    return REJECTED;
  }
}
