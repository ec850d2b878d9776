import moo from "moo";

/** A Java identifier. */
const ID = String.raw`[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}]*`;
const PATH = `${ID}(?:/${ID})*`;
const WORD = `${PATH}(?:/<${ID}>)?|<${ID}>`;
const TYPE = String.raw`\[*(?:L${PATH};|[BCDFIJSZV])`;

const pattern = (source: string) => new RegExp(source, "u");

// Numbers, types and signatures are matched loosely, so that a malformed one is reported as a whole.
export const lexer = moo.compile({
  space: { match: /\s+/u, lineBreaks: true },
  comment: /(?<!\S);[^\n]*/u,
  punctuation: /->|[:+|*]/u,
  number: /-?(?:0[xX][\w.]*(?:(?<=[pP])[+-]\w*)?|\.?\d[\w.]*(?:(?<=[eE])[+-]\w*)?)/u,
  directive: /\.\w+/u,
  type: pattern(String.raw`\[*L${PATH};|\[+(?:${PATH})?`),
  word: pattern(WORD),
  signature: pattern(String.raw`\([^()\n]*\)(?:[ \t]*\[*(?:L${PATH};|${PATH}))?`),
  string: /"(?:[^"\\\n]|\\.)*"/u,
  character: /'(?:[^'\\\n]|\\.)*'/u,
  unclosedQuote: /["'][^\n]*/u,
  stray: /[^\n]/u,
});

export const TOKEN_NAMES = {
  word: "a name",
  number: "a number",
  type: "a type",
  signature: "a signature",
  string: "a string",
  character: "a character",
};

const BARE_NAME = pattern(`^(?:${WORD})$`);
const BARE_DESCRIPTOR = pattern(String.raw`^(?:\((?:${TYPE})*\))?${TYPE}$`);

/** Whether the text is read back as one token without quotes. */
export const isBareName = (text: string): boolean => BARE_NAME.test(text);
export const isBareDescriptor = (text: string): boolean => BARE_DESCRIPTOR.test(text);
