// The tokens of DOJA assembly.
//
// Patterns that know all of Unicode's letters take a tenth of a second to compile, so they are made only once some
// text is not ASCII.
import moo from "moo";
import { getOrCreate } from "../../support/maps.ts";

const pattern = (source: string) => new RegExp(source, "u");

/** `id` is the pattern of a Java identifier. */
function compileSyntax(id: string) {
  const path = `${id}(?:/${id})*`;
  const word = `${path}(?:/<${id}>)?|<${id}>`;
  const type = String.raw`\[*(?:L${path};|[BCDFIJSZV])`;
  return {
    // Numbers, types and signatures are matched loosely, so that a malformed one is reported as a whole.
    lexer: moo.compile({
      space: { match: /\s+/u, lineBreaks: true },
      comment: /(?<!\S);[^\n]*/u,
      punctuation: /->|[:+|*]/u,
      number: /-?(?:0[xX][\w.]*(?:(?<=[pP])[+-]\w*)?|\.?\d[\w.]*(?:(?<=[eE])[+-]\w*)?)/u,
      directive: /\.\w+/u,
      type: pattern(String.raw`\[*L${path};|\[+(?:${path})?`),
      word: pattern(word),
      signature: pattern(String.raw`\([^()\n]*\)(?:[ \t]*\[*(?:L${path};|${path}))?`),
      string: /"(?:[^"\\\n]|\\.)*"/u,
      character: /'(?:[^'\\\n]|\\.)*'/u,
      unclosedQuote: /["'][^\n]*/u,
      stray: /[^\n]/u,
    }),
    bareName: pattern(`^(?:${word})$`),
    bareDescriptor: pattern(String.raw`^(?:\((?:${type})*\))?${type}$`),
  };
}

type Syntax = ReturnType<typeof compileSyntax>;

const ASCII_ID = String.raw`[A-Za-z_$][\w$]*`;
const UNICODE_ID = String.raw`[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}]*`;
const BEYOND_ASCII = /[\u0080-\uffff]/;
const syntaxes = new Map<string, Syntax>();

function syntaxFor(text: string): Syntax {
  const id = BEYOND_ASCII.test(text) ? UNICODE_ID : ASCII_ID;
  return getOrCreate(syntaxes, id, () => compileSyntax(id));
}

export const lexerFor = (line: string): moo.Lexer => syntaxFor(line).lexer;

export const TOKEN_NAMES = {
  word: "a name",
  number: "a number",
  type: "a type",
  signature: "a signature",
  string: "a string",
  character: "a character",
};

/** Whether the text is read back as one token without quotes. */
export const isBareName = (text: string): boolean => syntaxFor(text).bareName.test(text);
export const isBareDescriptor = (text: string): boolean => syntaxFor(text).bareDescriptor.test(text);
