// A parser for each kind of line in grammars/isa.ne.
import grammar from "../../generated/isa-grammar.json";
import { inputError } from "../../support/diagnostics.ts";
import { LineParser } from "../../support/grammar.ts";
import { getOrCreate } from "../../support/maps.ts";
import type { Span } from "../../support/source.ts";
import { actions } from "./actions.ts";
import { linesIn } from "./lexer.ts";
import type {
  AlternativeSyntax,
  Declaration,
  Expr,
  GdbLine,
  Hole,
  Line,
  NameItem,
  SpelledLine,
  StatementSyntax,
} from "./syntax.ts";

const tokenNames = {
  word: "a name",
  keyword: "a name",
  number: "a number",
  string: "a string",
  block: "'{'",
  override: "'override'",
};

let sibling: LineParser<unknown> | undefined;

/** A line of a shared body is met once for each instruction, so its parse is kept. */
function lineParser<Result>(start: string): (line: Line) => Result {
  let parser: LineParser<Result> | undefined;
  const parsed = new WeakMap<Line, Result>();
  return (line) =>
    getOrCreate(parsed, line, () => {
      parser ??= new LineParser({ grammar: { ...grammar, start }, actions, tokenNames }, sibling);
      sibling = parser;
      return parser.parse(line.tokens);
    });
}

export const parseDeclaration = lineParser<Declaration>("Declaration");
export const parseStatement = lineParser<StatementSyntax>("Statement");
export const parseNamesRow = lineParser<readonly NameItem[]>("NamesRow");
export const parseAlternative = lineParser<AlternativeSyntax>("Alternative");
export const parseSpelled = lineParser<SpelledLine>("Spelled");
export const parseGdbLine = lineParser<GdbLine>("GdbLine");
const parseHoleLine = lineParser<Hole>("Hole");
const parseExpressionLine = lineParser<Expr>("Expression");

/** Parses what stands in braces in a line of a pseudo-instruction. */
export function parseBracedExpression(span: Span): Expr {
  const lines = linesIn(span);
  if (lines.length !== 1) throw inputError(span, "braces hold one expression");
  return parseExpressionLine(lines[0]);
}

/** Parses the `name:type` that stands in braces in a syntax string. */
export function parseHole(span: Span): Hole {
  const lines = linesIn(span);
  if (lines.length !== 1 || lines[0].tokens.length < 2) throw inputError(span, "an operand is written {name:type}");
  return parseHoleLine(lines[0]);
}
