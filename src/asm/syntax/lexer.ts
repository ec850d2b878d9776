// Cuts assembly text into statements of tokens.
//
// Every character of a source passes through here, so this scans by character code rather than with moo.
// Malformed tokens are left to the parser: the text of a macro or a skipped branch need not make sense.
import type { Options } from "../../isa/model.ts";
import { getOrCreate } from "../../support/maps.ts";
import type { Source, Span } from "../../support/source.ts";
import { LimitError, MAX_LINE_TOKENS } from "../errors/limits.ts";
import { type HabitScanner, scannerFor } from "./habit-scanner.ts";
import type { AsmToken } from "./token.ts";

export type { AsmToken };

export const TOKEN_NAMES = { word: "a name", number: "a number", string: "a string", path: "a <file>" };

/** In the lines of a pseudo-instruction, hole n is the private-use character `FIRST_HOLE + n`. */
export const FIRST_HOLE = 0xe000;

export interface LexerOptions extends Pick<Options, "comments" | "separator" | "habits"> {
  readonly holes?: number;
}

const LOWER = 1;
const UPPER = 2;
const DIGIT = 4;
const DOT = 8;
const SPACE = 16;
const IN_WORD = LOWER | UPPER | DIGIT | DOT;
const NEWLINE = 10;
const DOLLAR = 36;
const APOSTROPHE = 39;
const BACKSLASH = 92;

const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[a-z_]/.test(character)) return LOWER;
  if (/[A-Z]/.test(character)) return UPPER;
  if (/\d/.test(character)) return DIGIT;
  // 26 is the end-of-file mark of DOS editors.
  if (/[ \t\f\v\r]/.test(character) || code === 26) return SPACE;
  return character === "." ? DOT : 0;
});

function classOf(code: number): number {
  if (code < 128) return ASCII_CLASSES[code];
  const character = String.fromCharCode(code);
  return /[\p{L}\p{M}]/u.test(character) ? UPPER : /\s/.test(character) ? SPACE : 0;
}

const ALWAYS_ALONE = Uint8Array.from(ASCII_CLASSES, (_, code) => Number(",():+-".includes(String.fromCharCode(code))));
const DOUBLE_MARKS = new Set(["<<", ">>", "<=", ">=", "==", "!=", "&&", "||"]);
const FILE_DIRECTIVES = new Set([".include", ".import", ".incbin"]);
const FRACTION = /(?:\d+\.?|\.\d)\d*(?:[eE][+-]?\d+)?(?![\w.])/y;
/** A local label, as in vasm. Where a float is wanted, it is read as one. */
const DOTTED_DIGITS = /^\.\d+$/;
/** The apostrophe that ends a word such as `af'`. */
const PRIME = /(?<=\w)'(?=[\s,);])(?!.')/y;
const PATH = /<[^>\n]*>/y;

const knownDelimiterStarts = new WeakMap<LexerOptions, Uint8Array>();

/** Flags the first characters of comments and separators. */
export function delimiterStartsOf(marks: LexerOptions): Uint8Array {
  return getOrCreate(knownDelimiterStarts, marks, () => {
    const flags = new Uint8Array(128);
    for (const mark of ["/*", marks.separator ?? "/*", ...marks.comments]) flags[mark.charCodeAt(0)] = 1;
    return flags;
  });
}

export class Lexer {
  /** Where the next statement starts. */
  position: number;
  /** The line of the statement read last. */
  line = 0;
  private nextLine: number;
  readonly source: Source;
  private readonly endsTokens: Uint8Array;
  private readonly habits: HabitScanner | undefined;

  constructor(
    readonly span: Span,
    private readonly marks: LexerOptions,
  ) {
    this.source = span.source;
    this.position = span.start;
    this.nextLine = span.source.position(span.start).line;
    this.endsTokens = delimiterStartsOf(marks);
    this.habits = marks.habits && scannerFor(marks.habits);
  }

  /** The tokens up to the end of the line or a separator, which may be none. Undefined at the end of the text. */
  next(): AsmToken[] | undefined {
    const { text } = this.source;
    const { end } = this.span;
    let at = this.position;
    if (at >= end) return undefined;
    this.line = this.nextLine;
    const tokens: AsmToken[] = [];
    while (at < end) {
      const code = text.charCodeAt(at);
      const kind = classOf(code);
      if (kind === SPACE) {
        at++;
      } else if (code === NEWLINE) {
        this.nextLine++;
        at++;
        break;
      } else if (code < 128 && this.endsTokens[code] === 1 && this.isDelimiterAt(at)) {
        const { separator } = this.marks;
        const afterComment = this.skipComment(at);
        if (afterComment === undefined) at += separator?.length ?? 0;
        else at = afterComment;
        if (afterComment === undefined || this.nextLine !== this.line) break;
      } else if (this.habits && tokens.length === 0 && this.isLineCommentAt(at)) {
        at = this.endOfLine(at);
      } else {
        const token =
          (this.habits && this.readHabitual(this.habits, at, code, tokens)) ??
          (kind === 0 ? this.readMark(at, code, tokens) : this.readWord(at, kind));
        if (tokens.push(token) > MAX_LINE_TOKENS) {
          throw new LimitError(token, `a line holds at most ${MAX_LINE_TOKENS} tokens`);
        }
        at = token.end;
      }
    }
    this.position = at;
    return tokens;
  }

  /** Passes over a line that was read by other means than the lexer. */
  skipLine(next: number): void {
    this.line = this.nextLine++;
    this.position = next;
  }

  private isDelimiterAt(at: number): boolean {
    const { text } = this.source;
    const { separator } = this.marks;
    return text.startsWith("/*", at) || this.isCommentAt(at) || (!!separator && text.startsWith(separator, at));
  }

  private isCommentAt(at: number): boolean {
    return this.marks.comments.some((mark) => this.source.text.startsWith(mark, at));
  }

  /** Returns the end of the comment, if one starts here. */
  private skipComment(start: number): number | undefined {
    const { source } = this;
    if (source.text.startsWith("/*", start)) {
      const close = source.text.indexOf("*/", start + 2);
      if (close < 0) throw new LimitError({ source, start, end: start + 2 }, "this comment has no '*/'");
      for (let at = start; at < close; at++) if (source.text.charCodeAt(at) === NEWLINE) this.nextLine++;
      return close + 2;
    }
    return this.isCommentAt(start) ? this.endOfLine(start) : undefined;
  }

  private isLineCommentAt(at: number): boolean {
    return this.marks.habits?.lineComments.some((mark) => this.source.text.startsWith(mark, at)) ?? false;
  }

  private endOfLine(from: number): number {
    const lineEnd = this.source.text.indexOf("\n", from);
    return lineEnd < 0 ? this.source.text.length : lineEnd;
  }

  private readHabitual(habits: HabitScanner, start: number, code: number, before: readonly AsmToken[]) {
    return code === APOSTROPHE && this.isPrimeAt(start)
      ? undefined
      : habits.read(this.source, start, code, before.at(-1));
  }

  private isPrimeAt(at: number): boolean {
    PRIME.lastIndex = at;
    return PRIME.test(this.source.text);
  }

  private readWord(start: number, firstKind: number): AsmToken {
    const { text } = this.source;
    let kinds = firstKind;
    let end = start + 1;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      const kind = classOf(code);
      if ((kind & IN_WORD) === 0 && (code !== DOLLAR || this.endsTokens[DOLLAR] === 1)) break;
      kinds |= kind;
    }
    if (kinds === DIGIT) {
      const digits = text.slice(start, end);
      return { type: "number", text: digits, key: digits, source: this.source, start, end };
    }
    if (firstKind === DIGIT || (firstKind === DOT && kinds & DIGIT)) {
      FRACTION.lastIndex = start;
      if (FRACTION.test(text) && !DOTTED_DIGITS.test(text.slice(start, FRACTION.lastIndex)))
        return this.token("number", start, FRACTION.lastIndex);
    }
    const word = text.slice(start, end);
    const type = firstKind !== DIGIT ? "word" : /^\d+[bf]$/.test(word) ? "numericLabel" : "number";
    return { type, text: word, key: kinds & UPPER ? word.toLowerCase() : word, source: this.source, start, end };
  }

  private readMark(start: number, code: number, before: readonly AsmToken[]): AsmToken {
    const { text } = this.source;
    const character = text[start];
    if (code < 128 && ALWAYS_ALONE[code] === 1) {
      return { type: "mark", text: character, key: character, source: this.source, start, end: start + 1 };
    }
    if (character === '"' || (character === "'" && !this.isPrimeAt(start))) return this.readQuoted(start, code);
    if (character === "<" && FILE_DIRECTIVES.has(before.at(-1)?.key ?? "")) {
      PATH.lastIndex = start;
      if (PATH.test(text)) return this.token("path", start, PATH.lastIndex);
    }
    if (code >= FIRST_HOLE && code < FIRST_HOLE + (this.marks.holes ?? 0)) return this.token("hole", start, start + 1);
    const isPair = code >= 0xd800 && code < 0xdc00;
    const isDouble = "<>=!&|".includes(character) && DOUBLE_MARKS.has(text.slice(start, start + 2));
    return this.token("mark", start, start + (isPair || isDouble ? 2 : 1));
  }

  private readQuoted(start: number, quote: number): AsmToken {
    const { text } = this.source;
    const isString = text[start] === '"';
    let at = start + 1;
    for (; at < text.length && text.charCodeAt(at) !== NEWLINE; at++) {
      if (text.charCodeAt(at) === quote) return this.token(isString ? "string" : "character", start, at + 1);
      if (text.charCodeAt(at) === BACKSLASH && text.charCodeAt(at + 1) !== NEWLINE) at++;
    }
    // A lone apostrophe is a mark.
    return isString ? this.token("unclosed", start, Math.min(at, text.length)) : this.token("mark", start, start + 1);
  }

  private token(type: AsmToken["type"], start: number, end: number): AsmToken {
    const text = this.source.text.slice(start, end);
    return { type, text, key: type === "number" ? text.toLowerCase() : text, source: this.source, start, end };
  }
}

const NO_MARKS: LexerOptions = { comments: [] };

/** All tokens of a piece of text. */
export function tokensIn(span: Span, marks = NO_MARKS): AsmToken[] {
  const lexer = new Lexer(span, marks);
  const statements: AsmToken[][] = [];
  for (let tokens = lexer.next(); tokens; tokens = lexer.next()) statements.push(tokens);
  return statements.flat();
}

/** `tokens` is not empty. */
export function spanOf(tokens: readonly Span[]): Span {
  return { source: tokens[0].source, start: tokens[0].start, end: tokens[tokens.length - 1].end };
}

/** How a token changes the depth of brackets. */
export const depthChange = ({ key }: Pick<AsmToken, "key">): number =>
  key === "(" || key === "[" || key === "{" ? 1 : key === ")" || key === "]" || key === "}" ? -1 : 0;

/** Splits at the commas outside brackets. */
export function splitList(tokens: readonly AsmToken[]): AsmToken[][] {
  const items: AsmToken[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += depthChange(token);
    if (token.key === "," && depth <= 0) items.push([]);
    else items[items.length - 1].push(token);
  }
  return items;
}

/** The index of the first token after the labels. In a macro's text, a label may be several tokens without spaces. */
export function headIndex(tokens: readonly AsmToken[]): number {
  let head = 0;
  for (let index = 1; index < tokens.length; index++) {
    if (tokens[index].key === ":") head = ++index;
    else if (tokens[index].start !== tokens[index - 1].end) break;
  }
  return head;
}
