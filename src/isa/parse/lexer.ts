// Cuts a description into lines of tokens, with each block in braces folded into one token.
import moo from "moo";
import { inputError } from "../../support/diagnostics.ts";
import { type Token, tokenize } from "../../support/grammar.ts";
import type { Source, Span } from "../../support/source.ts";
import type { BlockToken, Line } from "./syntax.ts";

export const MAX_NESTING = 64;
const MAX_LINE_TOKENS = 1000;

const lexer = moo.compile({
  space: /[ \t\f\u00a0]+/,
  summary: /##.*/,
  comment: /#.*/,
  string: /"(?:[^"\\]|\\.)*"/,
  number: /'(?:[^'\\]|\\.)'|\d+\.\d+(?:[eE][+-]?\d+)?|\d\w*/,
  word: {
    match: /[A-Za-z_]\w*(?:\.\w+)*/,
    type: moo.keywords({
      keyword: ["const", "let", "if", "else", "for", "while", "return", "finish", "where"],
      override: "override",
    }),
  },
  // biome-ignore format: one line for each length
  symbol: [
    "=>", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||", "++", "..", "+=", "-=", "&=", "|=", "^=",
    ..."(){}[]=<>+-*/%&|^~!?:;,",
  ],
  stray: { match: /[\s\S]/, lineBreaks: true },
});

/** The tokens of part of one line of text. */
export const tokensOf = ({ source, start, end }: Span): Token[] => tokenize(lexer, source, start, end);

const CLOSERS: Readonly<Record<string, string | undefined>> = { "(": ")", "[": "]", "{": "}" };
const isCloser = (text: string): boolean => text === ")" || text === "]" || text === "}";

interface OpenBlock {
  readonly brace?: Token;
  readonly lines: Line[];
  readonly brackets: Token[];
  current: Line | undefined;
}

export function readLines(source: Source): readonly Line[] {
  if (source.text.includes("\0")) throw inputError(source.path, "this is a binary file, not a processor description");
  const reader = new LineReader();
  for (let start = 0; start < source.text.length; ) {
    const lineEnd = source.text.indexOf("\n", start);
    const end = lineEnd < 0 ? source.text.length : lineEnd;
    for (const token of tokensOf({ source, start, end })) reader.add(token);
    reader.endOfLine();
    start = end + 1;
  }
  return reader.finish();
}

class LineReader {
  private readonly outer: OpenBlock[] = [];
  private block: OpenBlock = { lines: [], brackets: [], current: undefined };

  add(token: Token): void {
    const { block } = this;
    if (token.type === "stray") {
      throw inputError(token, token.text === '"' ? "this string has no end" : `unexpected character '${token.text}'`);
    } else if (token.type === "summary") {
      // After an opening brace, the comment belongs to the line that opened it.
      const line = block.current ?? (block.lines.length === 0 ? this.outer.at(-1)?.current : undefined);
      if (line) line.summary = token.text.slice(2).trim();
    } else if (token.text === ";") {
      block.current = undefined;
    } else if (token.text === "{") {
      this.outer.push(block);
      this.block = { brace: token, lines: [], brackets: [], current: undefined };
    } else if (token.type === "symbol" && isCloser(token.text)) {
      this.close(token);
    } else {
      if (token.type === "symbol" && CLOSERS[token.text]) block.brackets.push(token);
      if (token.text === "else") block.current ??= block.lines.at(-1);
      this.append(token);
    }
    if (this.outer.length + block.brackets.length > MAX_NESTING) {
      throw inputError(token, `brackets are nested more than ${MAX_NESTING} deep`);
    }
  }

  endOfLine(): void {
    const last = this.block.current?.tokens.at(-1);
    const goesOn = this.block.brackets.length > 0 || (last?.type === "symbol" && !isCloser(last.text));
    if (!goesOn) this.block.current = undefined;
  }

  finish(): readonly Line[] {
    const open = this.block.brackets.at(-1) ?? this.block.brace;
    if (open) throw inputError(open, `this '${open.text}' is never closed`);
    return this.block.lines;
  }

  private close(token: Token): void {
    const { brackets, brace, lines } = this.block;
    const open = brackets.pop() ?? brace;
    if (!open) throw inputError(token, `this '${token.text}' closes nothing`);
    if (CLOSERS[open.text] !== token.text) {
      throw inputError(token, `expected '${CLOSERS[open.text]}'`, [
        { place: open, message: `to close this '${open.text}'` },
      ]);
    }
    if (open !== brace) {
      this.append(token);
      return;
    }
    this.block = this.outer.pop() ?? this.block;
    const folded: BlockToken = { ...open, type: "block", lines };
    this.append(folded);
  }

  private append(token: Token): void {
    const { block } = this;
    if (!block.current) {
      block.current = { tokens: [] };
      block.lines.push(block.current);
    }
    if (block.current.tokens.push(token) > MAX_LINE_TOKENS) {
      throw inputError(token, `a declaration or statement holds at most ${MAX_LINE_TOKENS} tokens`);
    }
  }
}
