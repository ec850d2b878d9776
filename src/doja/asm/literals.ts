// Java's literals, with an optional minus sign on numbers.
import { inputError } from "../../support/diagnostics.ts";
import type { Token } from "../../support/grammar.ts";

/** `bits` is signed: the value of an integer, or the IEEE 754 pattern of a float or double. */
export type Literal =
  | { readonly type: "int" | "char" | "float"; readonly bits: number }
  | { readonly type: "long" | "double"; readonly bits: bigint };

const MAX_NUMBER_LENGTH = 2000;

const digits = (digit: string) => `${digit}(?:_*${digit})*`;
const DECIMAL = digits("\\d");
const HEX = digits("[\\da-f]");
const SMALL_DECIMAL = /^-?[1-9]\d{0,8}$|^0$/;
const INTEGER = new RegExp(`^(0x${HEX}|0b${digits("[01]")}|0(?:_*[0-7])*|(?!0)${DECIMAL})(l?)$`);
const DECIMAL_FLOAT = new RegExp(`^(?=.*[.efd])(${DECIMAL})?(?:\\.(${DECIMAL})?)?(?:e([+-]?${DECIMAL}))?([fd]?)$`);
const HEX_FLOAT = new RegExp(`^0x(?=\\.?[\\da-f])(${HEX})?(?:\\.(${HEX})?)?p([+-]?${DECIMAL})([fd]?)$`);

export function parseNumber(token: Token): Literal {
  if (SMALL_DECIMAL.test(token.text)) return { type: "int", bits: Number(token.text) };
  if (token.text.length > MAX_NUMBER_LENGTH) {
    throw inputError(token, `a number has at most ${MAX_NUMBER_LENGTH} characters`);
  }
  const negative = token.text.startsWith("-");
  const text = token.text.slice(negative ? 1 : 0).toLowerCase();
  const parts = (pattern: RegExp) => pattern.exec(text)?.map((part) => part?.replaceAll("_", "") ?? "");

  const integer = parts(INTEGER);
  if (integer) return parseInteger(token, negative, integer[1], integer[2] === "l");
  const float = parts(HEX_FLOAT) ?? parts(DECIMAL_FLOAT);
  if (float) return parseFloating(token, negative, text.startsWith("0x"), float);
  throw inputError(token, `'${token.text}' is not a number as Java writes them`);
}

function parseInteger(token: Token, negative: boolean, text: string, isLong: boolean): Literal {
  const width = isLong ? 64 : 32;
  const magnitude = BigInt(/^0\d/.test(text) ? `0o${text}` : text);
  const half = 1n << BigInt(width - 1);
  // As in Java, only a decimal literal must leave the sign bit free.
  const isDecimal = !text.startsWith("0");
  if (magnitude > (isDecimal ? half - (negative ? 0n : 1n) : 2n * half - 1n)) {
    const limits = `(${-half} to ${half - 1n})`;
    const cause = isLong ? `a long ${limits}` : `an int ${limits}; a long ends in L`;
    throw inputError(token, `${token.text} does not fit in ${cause}`);
  }
  const bits = BigInt.asIntN(width, negative ? -magnitude : magnitude);
  return isLong ? { type: "long", bits } : { type: "int", bits: Number(bits) };
}

const FLOATING_FORMATS = {
  float: { width: 32, precision: 24, minExponent: -149, range: "1.4e-45 to 3.4028235e38" },
  double: { width: 64, precision: 53, minExponent: -1074, range: "4.9e-324 to 1.7976931348623157e308" },
} as const;

/** An exponent beyond this is out of range whatever the digits before it. */
const MAX_EXPONENT = 10 * MAX_NUMBER_LENGTH;

function parseFloating(token: Token, negative: boolean, isHex: boolean, parts: readonly string[]): Literal {
  const [, whole, fraction, exponentText, suffix] = parts;
  const type = suffix === "f" ? "float" : "double";
  const { width, precision, minExponent, range } = FLOATING_FORMATS[type];
  const significand = BigInt(`${isHex ? "0x" : ""}${whole}${fraction}`);
  const written = Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, Number(exponentText)));
  const exponent = written - fraction.length * (isHex ? 4 : 1);
  const scale = (isHex ? 2n : 10n) ** BigInt(Math.abs(exponent));

  let bits = 0n;
  if (significand !== 0n) {
    const [numerator, denominator] = exponent < 0 ? [significand, scale] : [significand * scale, 1n];
    bits = nearestPattern(numerator, denominator, precision, minExponent);
    const infinity = (1n << BigInt(width - 1)) - (1n << BigInt(precision - 1));
    if (bits === 0n || bits >= infinity) throw inputError(token, `${token.text} does not fit in a ${type} (${range})`);
  }
  if (negative) bits -= 1n << BigInt(width - 1);
  return type === "float" ? { type, bits: Number(bits) } : { type, bits };
}

/** Rounds a positive fraction once, ties to even. Going through a double would round a float twice. */
function nearestPattern(numerator: bigint, denominator: bigint, precision: number, minExponent: number): bigint {
  const estimate = numerator.toString(2).length - denominator.toString(2).length - precision;
  for (let exponent = Math.max(estimate, minExponent); ; exponent++) {
    const dividend = numerator << BigInt(Math.max(0, -exponent));
    const divisor = denominator << BigInt(Math.max(0, exponent));
    const quotient = dividend / divisor;
    if (quotient >> BigInt(precision) !== 0n) continue;
    const excess = 2n * (dividend % divisor) - divisor;
    const roundsUp = excess > 0n || (excess === 0n && quotient % 2n === 1n);
    // The significand's leading one adds to the exponent field, which also absorbs a carry from rounding.
    return (BigInt(exponent - minExponent) << BigInt(precision - 1)) + quotient + (roundsUp ? 1n : 0n);
  }
}

const ESCAPE = /\\(?:u+([\da-fA-F]{4})|([0-3][0-7]{2}|[0-7]{1,2})|(.))/g;
const SIMPLE_ESCAPES: Readonly<Record<string, string>> = {
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  s: " ",
  t: "\t",
  '"': '"',
  "'": "'",
  "\\": "\\",
};

/** The text between the quotes of a string or character token. */
export function parseQuoted(token: Token): string {
  const unescapeOne = (text: string, hex: string | undefined, octal: string | undefined, other: string, at: number) => {
    if (hex) return String.fromCharCode(Number.parseInt(hex, 16));
    if (octal) return String.fromCharCode(Number.parseInt(octal, 8));
    if (other in SIMPLE_ESCAPES) return SIMPLE_ESCAPES[other];
    const start = token.start + 1 + at;
    const message = other === "u" ? "'\\u' needs four hexadecimal digits" : `unknown escape '${text}'`;
    throw inputError({ source: token.source, start, end: start + text.length }, message);
  };
  return token.text.slice(1, -1).replace(ESCAPE, unescapeOne);
}

export function parseCharacter(token: Token): Literal {
  const text = parseQuoted(token);
  if (text.length !== 1) throw inputError(token, `a character literal holds 1 UTF-16 unit, not ${text.length}`);
  return { type: "char", bits: text.charCodeAt(0) };
}
