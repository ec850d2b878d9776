// Macros replace text, as those of GNU as do. An expansion is a source of its own that keeps the line numbers of the
// definition, so a message shows the text with its arguments in, at the place where it was written.
import { argumentCount } from "../../isa/check/constants.ts";
import { inputError } from "../../support/diagnostics.ts";
import { Source, type Span, textOf } from "../../support/source.ts";
import { didYouMean } from "../../support/suggest.ts";
import { LimitError, MAX_EXPANDED_CHARACTERS } from "../errors/limits.ts";
import { type AsmToken, depthChange, headIndex, Lexer, type LexerOptions, spanOf, splitList } from "../syntax/lexer.ts";
import { standardBody, standardParameters } from "./macro-habits.ts";

class Expansion extends Source {
  constructor(
    path: string,
    text: string,
    private readonly linesBefore: number,
  ) {
    super(path, text);
  }

  override position(offset: number): { line: number; column: number } {
    const { line, column } = super.position(offset);
    return { line: line + this.linesBefore, column };
  }

  override lineText(line: number): string {
    return super.lineText(line - this.linesBefore);
  }
}

/** The number of the expansion, for `\@`. */
const SERIAL = -1;

/** Text with places for arguments. */
export class Template {
  /** Text, or the index of a parameter, or `SERIAL`. */
  private readonly pieces: (string | number)[] = [];
  private readonly linesBefore: number;

  constructor(
    private readonly body: Span,
    parameters: readonly string[],
    text = textOf(body),
  ) {
    this.linesBefore = body.source.position(body.start).line - 1;
    // In a macro that defines another, `\()` and `\@` belong to the outer one.
    for (const piece of text.split(/(\\(?:[\p{L}\p{N}_]+|@|\(\)|\\))/u)) {
      const index = piece[0] === "\\" ? parameters.indexOf(piece.slice(1)) : -1;
      if (piece !== "\\()") this.pieces.push(piece === "\\@" ? SERIAL : index < 0 ? piece : index);
    }
  }

  fill(args: readonly string[], serial: number): Source {
    let text = "";
    for (const piece of this.pieces) {
      text += typeof piece === "string" ? piece : piece === SERIAL ? serial : args[piece];
      if (text.length > MAX_EXPANDED_CHARACTERS) {
        throw new LimitError(undefined, `this expands to more than ${MAX_EXPANDED_CHARACTERS} characters`);
      }
    }
    return new Expansion(this.body.source.path, text, this.linesBefore);
  }
}

interface Parameter {
  readonly name: string;
  readonly fallback: string;
  /** "req" needs an argument, and "vararg" takes all the rest. */
  readonly qualifier: string | undefined;
}

export class Macro {
  private readonly parameters: readonly Parameter[];
  private readonly names: readonly string[];
  private readonly template: Template;

  constructor(
    readonly name: AsmToken,
    written: readonly AsmToken[],
    body: Span,
    marks: LexerOptions,
  ) {
    const parameters = standardParameters(written, marks.habits);
    this.parameters = splitArguments(parameters[0]?.key === "," ? parameters.slice(1) : parameters).map(parameterOf);
    const names = this.parameters.map((parameter) => parameter.name);
    this.names = names;
    for (const [index, { name, qualifier }] of this.parameters.entries()) {
      if (names.indexOf(name) < index) throw inputError(undefined, `two parameters are called '${name}'`);
      if (qualifier === "vararg" && index < names.length - 1) {
        throw inputError(undefined, "only the last parameter can be ':vararg'");
      }
    }
    this.template = new Template(body, names, standardBody(withPrivateLabels(body, marks), names, marks));
  }

  /** `tokens` follow the macro's name. */
  expand(tokens: readonly AsmToken[], serial: number): Source {
    const { parameters } = this;
    const described = [{ place: this.name, message: `'${this.name.text}' is defined here` }];
    const args: string[] = [];
    let position = 0;
    for (const argument of splitArguments(tokens)) {
      const isNamed = argument[0]?.type === "word" && argument[1]?.key === "=";
      const index = isNamed ? this.names.indexOf(argument[0].text) : position++;
      const { qualifier } = parameters[index] ?? {};
      if (isNamed && index < 0) {
        const [{ text }] = argument;
        const hint = didYouMean(text, this.names);
        throw inputError(argument[0], `'${this.name.text}' has no parameter '${text}'${hint}`, described);
      }
      if (index >= parameters.length) {
        const most = argumentCount(parameters.length);
        throw inputError(argument[0], `'${this.name.text}' takes at most ${most}`, described);
      }
      if (args[index]) throw inputError(argument[0], `'${parameters[index].name}' is given twice`, described);
      const value = isNamed ? argument.slice(2) : argument;
      if (qualifier === "vararg" && value.length > 0) {
        args[index] = joined(tokens.slice(tokens.indexOf(value[0])));
        break;
      }
      args[index] = argumentText(value);
    }
    for (const [index, { name, fallback, qualifier }] of parameters.entries()) {
      args[index] ||= fallback;
      if (qualifier === "req" && args[index] === "") {
        throw inputError(undefined, `'${this.name.text}' needs an argument for '${name}'`, described);
      }
    }
    return this.template.fill(args, serial);
  }
}

function parameterOf(tokens: readonly AsmToken[]): Parameter {
  const qualifier = tokens[1]?.key === ":" ? (tokens[2]?.key ?? "") : undefined;
  const [equals, ...fallback] = tokens.slice(qualifier === undefined ? 1 : 3);
  const isWellFormed = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(tokens[0]?.text ?? "") && (!equals || equals.key === "=");
  if (!isWellFormed || ![undefined, "req", "vararg"].includes(qualifier)) {
    const place = tokens.length > 0 ? spanOf(tokens) : undefined;
    throw inputError(place, "a parameter is written name, name=default, name:req or name:vararg");
  }
  return { name: tokens[0].text, fallback: argumentText(fallback), qualifier };
}

/** Commas separate arguments. So do spaces, between two things that could not be one expression. */
export function splitArguments(tokens: readonly AsmToken[]): AsmToken[][] {
  if (tokens.length === 0) return [];
  return splitList(tokens).flatMap((item) => {
    const args: AsmToken[][] = [[]];
    let depth = 0;
    for (const [index, token] of item.entries()) {
      const before = item[index - 1];
      const endsOne = before && before.end < token.start && (before.type !== "mark" || depthChange(before) < 0);
      if (endsOne && depth === 0 && token.type !== "mark") args.push([]);
      args[args.length - 1].push(token);
      depth += depthChange(token);
    }
    return args;
  });
}

/** The text of the tokens, without any comments between them. */
export const joined = (tokens: readonly AsmToken[]): string =>
  tokens.map(({ text, start }, index) => (index > 0 && start > tokens[index - 1].end ? ` ${text}` : text)).join("");

/** Double quotes only hold an argument together, unless the description has made them its own. */
export const argumentText = (tokens: readonly AsmToken[]): string =>
  tokens.length === 1 && tokens[0].text[0] === '"' && tokens[0].type === "string" && !tokens[0].isRaw
    ? tokens[0].text.slice(1, -1)
    : joined(tokens);

/** The characters that `.irpc` goes through. Spaces count only in double quotes. */
export const splitCharacters = (tokens: readonly AsmToken[]): string[] =>
  tokens.flatMap((token) => [...argumentText([token])]);

/** Renames each dotted label that the body defines, before any argument is put in: `.loop` becomes `.L\@.loop`. */
function withPrivateLabels(body: Span, marks: LexerOptions): string {
  const defined = new Set<string>();
  const uses: AsmToken[] = [];
  const lexer = new Lexer(body, marks);
  let depth = 0;
  for (let tokens = lexer.next(); tokens; tokens = lexer.next()) {
    const head = headIndex(tokens);
    const isOwn = depth === 0; // The labels of a macro that this one defines are private to that.
    if (tokens[head]?.key === ".macro") depth++;
    if (tokens[head]?.key === ".endm") depth--;
    for (const [index, token] of tokens.entries()) {
      const isPasted = tokens[index - 1]?.end === token.start && tokens[index - 1].key === ")";
      if (token.type !== "word" || !/^\.[^L]/.test(token.text) || index === head || isPasted) continue;
      if (isOwn && index < head && tokens[index + 1].key === ":") defined.add(token.text);
      uses.push(token);
    }
  }
  let text = "";
  let done = body.start;
  for (const { start } of uses.filter((token) => defined.has(token.text))) {
    text += `${body.source.text.slice(done, start)}.L\\@`;
    done = start;
  }
  return text + body.source.text.slice(done, body.end);
}
