// Data of any width: `.bits`, `.pack` and `.octa`.
//
// A section's units are taken as a stream of bits, which starts at the top of a unit in a big-endian memory and at the
// bottom in a little-endian one. Each field is a datum that sets only its own bits. So a field whose value is not known
// yet is deferred and relocated as any other datum is, although it shares units with its neighbours.
import { inputError } from "../../support/diagnostics.ts";
import { MAX_VALUE_BITS } from "../../support/expression.ts";
import type { Assembler } from "../core/assembler.ts";
import { type Site, siteOf } from "../errors/site.ts";
import { packedMatch } from "../forms/data.ts";
import { encodeFit } from "../forms/encode.ts";
import { misfitError } from "../forms/misfit.ts";
import { type ExpressionParser, expressionParser } from "../syntax/expressions.ts";
import { type AsmToken, depthChange, spanOf, splitList } from "../syntax/lexer.ts";
import { codesOf } from "../syntax/strings.ts";
import type { Value } from "../values/values.ts";

export interface Field {
  readonly width: number;
  readonly value: Value;
  readonly site: Site;
}

const OCTA_BITS = 128;

const isString = (tokens: readonly AsmToken[]) => tokens.length > 0 && tokens.every(({ type }) => type === "string");

/** The items after the directive's name. */
function itemsOf(tokens: readonly AsmToken[]): AsmToken[][] {
  const items = tokens.length > 1 ? splitList(tokens.slice(1)) : [];
  if (items.some((item) => item.length === 0)) throw inputError(undefined, "an item is missing from this list");
  return items;
}

/** The index of the colon in `WIDTH: VALUE`, or -1. One that follows a `?` belongs to that. */
export function widthColonIn(tokens: readonly AsmToken[]): number {
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    depth += depthChange(token);
    if (depth === 0 && (token.key === "?" || token.key === ":")) return token.key === ":" ? at : -1;
  }
  return -1;
}

export class BitFields {
  private readonly parse: ExpressionParser;

  constructor(private readonly asm: Assembler) {
    this.parse = expressionParser(asm.isa, true);
  }

  bits(tokens: readonly AsmToken[]): void {
    const { site } = this.asm;
    const fields = itemsOf(tokens).flatMap((item) => this.sizedFields(item));
    this.asm.site = site;
    this.join(fields);
  }

  octa(tokens: readonly AsmToken[]): void {
    const { unitBits } = this.asm.section.header.memory;
    for (const item of itemsOf(tokens)) this.join([this.field(Math.ceil(OCTA_BITS / unitBits) * unitBits, item)]);
  }

  pack(tokens: readonly AsmToken[]): void {
    const [first = [], ...items] = itemsOf(tokens);
    const width = this.widthOf(first);
    const { section } = this.asm;
    const { unitBits } = section.header.memory;
    let { spareBits } = section;
    for (const item of items) {
      for (const field of this.fieldsOf(width, item)) {
        const start = section.length * unitBits - spareBits;
        this.asm.extend(Math.ceil(Math.max(0, width - spareBits) / unitBits));
        this.put(field, start);
        spareBits = section.length * unitBits - start - width;
      }
    }
    section.spareBits = spareBits;
  }

  /** Adds one item of `.byte` to a packed memory. */
  packedByte(item: readonly AsmToken[]): void {
    const field = this.field(8, item);
    this.put(field, 8 * this.asm.extendPacked(1));
  }

  /** Adds the fields as one integer, with the first in its highest bits. */
  join(fields: readonly Field[]): void {
    const { section } = this.asm;
    const { unitBits, endian } = section.header.memory;
    const bits = fields.reduce((sum, { width }) => sum + width, 0);
    checkWholeUnits(bits, unitBits);
    let start = section.length * unitBits;
    this.asm.extend(bits / unitBits);
    for (const field of endian === "big" ? fields : fields.toReversed()) {
      this.put(field, start);
      start += field.width;
    }
  }

  widthOf(tokens: readonly AsmToken[]): number {
    return this.asm.boundedConstant(this.parse(tokens), "the width", 1, MAX_VALUE_BITS);
  }

  /** Without tokens, the field is zero. */
  field(width: number, tokens: readonly AsmToken[]): Field {
    const { asm } = this;
    if (tokens.length === 0) return { width, value: 0n, site: asm.site };
    asm.site = siteOf(spanOf(tokens), asm.site.origin);
    return { width, value: asm.evaluate(this.parse(tokens)), site: asm.site };
  }

  /** A string gives a field for each code, and needs no width. */
  private fieldsOf(width: number | undefined, tokens: readonly AsmToken[]): Field[] {
    if (!isString(tokens)) return [this.field(width ?? widthOfDigits(tokens), tokens)];
    return tokens.flatMap((string) => {
      const { bits, codes } = codesOf(string);
      const site = siteOf(string, this.asm.site.origin);
      return Array.from(codes, (code) => ({ width: width ?? bits, value: BigInt(code), site }));
    });
  }

  private sizedFields(item: readonly AsmToken[]): Field[] {
    const colon = widthColonIn(item);
    if (colon === item.length - 1) throw inputError(item[colon], "a value must follow the width");
    return this.fieldsOf(colon < 0 ? undefined : this.widthOf(item.slice(0, colon)), item.slice(colon + 1));
  }

  /** `start` counts bits from the start of the section's buffer, which already has room for the field. */
  private put({ width, value, site }: Field, start: number): void {
    const { asm } = this;
    const { section } = asm;
    const { memory } = section.header;
    asm.site = site;
    if (value === 0n) return;
    section.requireContents();
    const at = Math.floor(start / memory.unitBits);
    const line = { match: packedMatch(width, start % memory.unitBits, memory), parses: [[value]] };
    const fit = asm.fitter.fit(line, 0n, "first");
    if (!fit.fits) throw misfitError(fit, line.match, []);
    const position = { fragment: section.current, within: at - section.current.start };
    if (fit.isCertain) encodeFit(fit, section.buffer, at, memory);
    else section.fixups.push({ kind: "deferred", ...position, ...line, site, fit, size: fit.size });
  }
}

export function checkWholeUnits(bits: number, unitBits: number): void {
  if (bits % unitBits === 0) return;
  const missing = unitBits - (bits % unitBits);
  throw inputError(
    undefined,
    `these fields have ${bits} bits, which is ${missing} short of whole ${unitBits}-bit units`,
  );
}

function widthOfDigits(tokens: readonly AsmToken[]): number {
  const digits = tokens.length === 1 ? tokens[0].key.replaceAll("_", "") : "";
  const bits = (digits.length - 2) * (digits[1] === "x" ? 4 : 1);
  if (/^(0x[\da-f]+|0b[01]+)$/.test(digits) && bits <= MAX_VALUE_BITS) return bits;
  throw inputError(spanOf(tokens), "this has no width; write WIDTH: VALUE, or a number in hex or binary");
}
