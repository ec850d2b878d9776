// `.struct`, which names the offsets of a record's fields, and `.instance`, which lays out one such record.
import { inputError } from "../../support/diagnostics.ts";
import type { Span } from "../../support/source.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { Assembler } from "../core/assembler.ts";
import {
  LimitError,
  MAX_ALIGNMENT,
  MAX_INSTANCE_FIELDS,
  MAX_NESTED_FIELDS,
  MAX_SECTION_UNITS,
} from "../errors/limits.ts";
import { siteOf } from "../errors/site.ts";
import { INTEGER_DIRECTIVES, integerForm } from "../forms/form.ts";
import type { Reader } from "../input/reader.ts";
import { type ExpressionParser, expressionParser } from "../syntax/expressions.ts";
import { type AsmToken, Lexer, spanOf, splitList } from "../syntax/lexer.ts";
import { type BitFields, checkWholeUnits, widthColonIn } from "./bit-fields.ts";
import type { Functions } from "./functions.ts";
import { checkAlignment } from "./placement.ts";

type Tokens = readonly AsmToken[];

interface Member {
  /** Dotted within a nested structure, and empty if it has no label. */
  readonly name: string;
  /** Its default, or no tokens for zero. */
  readonly value: Tokens;
  /** In bits. Only for a field of `.bits`. */
  readonly width?: number;
}

/** Whole units: one datum, some space, or adjacent bit fields. */
interface Part {
  readonly directive: AsmToken;
  readonly offset: number;
  readonly members: Member[];
  units: number;
}

interface Structure {
  readonly name: AsmToken;
  readonly parts: Part[];
  /** The offsets of nested structures. */
  readonly nested: Map<string, number>;
  size: number;
}

interface Helpers {
  readonly reader: Reader;
  readonly functions: Functions;
  readonly bitFields: BitFields;
  /** Runs a directive of data. */
  readonly addData: (tokens: Tokens) => void;
}

const OTHER_WIDTHS: ReadonlyMap<string, number> = new Map([
  [".float", 32],
  [".single", 32],
  [".double", 64],
  [".octa", 128],
]);
const SPACES = new Set([".space", ".skip", ".zero"]);

const dotted = (outer: string, inner: string) => (outer && inner ? `${outer}.${inner}` : inner);
const bitsIn = ({ members }: Part) => members.reduce((sum, { width = 0 }) => sum + width, 0);

export class Structures {
  private readonly byName = new Map<string, Structure>();
  private readonly parse: ExpressionParser;
  private nestedFields = 0;
  private instanceFields = 0;

  constructor(
    private readonly asm: Assembler,
    private readonly helpers: Helpers,
  ) {
    this.parse = expressionParser(asm.isa);
  }

  define(tokens: Tokens): void {
    const { asm } = this;
    const { site } = asm;
    const [head, name] = tokens;
    const { reader, functions } = this.helpers;
    const body = reader.takeBlock(head) as Span;
    if (tokens.length !== 2 || name.type !== "word" || name.text[0] === ".") {
      throw inputError(undefined, "a structure starts with .struct NAME");
    }
    const structure: Structure = { name, parts: [], nested: new Map(), size: 0 };
    const lexer = new Lexer(body, asm.isa.options);
    let label: AsmToken | undefined;
    let bitFields: Part | undefined;
    for (let line = lexer.next(); line; line = lexer.next()) {
      if (line.length === 0) continue;
      asm.site = siteOf(spanOf(line), site.origin);
      const hasLabel = !label && line[0].type === "word" && line[1]?.key === ":";
      if (hasLabel) [label] = line;
      const written = line.slice(hasLabel ? 2 : 0);
      const field = written.length > 0 ? functions.prepare(reader.standardForm(written), true) : written;
      if (field.length === 0) continue;
      if (field[0].key !== ".bits") bitFields = this.closeBitFields(structure, bitFields);
      asm.reporter.attempt(asm.site, () => {
        if (field[0].key === ".bits") bitFields = this.addBitField(structure, bitFields, label?.text ?? "", field);
        else this.addField(structure, label?.text ?? "", field);
      });
      label = undefined;
    }
    this.closeBitFields(structure, bitFields);
    if (label) structure.nested.set(label.text, structure.size);
    asm.site = site;
    this.defineSymbols(structure);
    this.byName.set(name.text, structure);
  }

  instance(tokens: Tokens): void {
    const { asm } = this;
    const { site, section } = asm;
    const [{ name, parts }, values] = this.instanceOf(tokens);
    const { memory } = section.header;
    const { dataMemory } = asm.isa;
    if (memory.unitBits !== dataMemory.unitBits) {
      throw inputError(undefined, `'${name.text}' is laid out for '${dataMemory.name}', but this is '${memory.name}'`);
    }
    section.spareBits = 0; // In a packed memory too, each field has units of its own.
    const { bitFields, addData } = this.helpers;
    const given = (member: Member) => values.get(member) ?? member.value;
    for (const { directive, members, units } of parts) {
      const [value, end] = [given(members[0]), section.length + units];
      if (directive.key === ".bits") {
        bitFields.join(members.map((member) => bitFields.field(member.width ?? 0, given(member))));
      } else if (value.length > 0) {
        const isSpace = SPACES.has(directive.key);
        if (isSpace && value.some(({ type }) => type !== "string")) {
          throw inputError(spanOf(value), `'${members[0].name}' is space, and takes only a string`);
        }
        addData([isSpace ? { ...directive, key: ".ascii" } : directive, ...value]);
        const taken = units + section.length - end;
        if (taken > units) throw inputError(spanOf(value), `this takes ${taken} units, but its field has ${units}`);
      }
      asm.site = site;
      asm.extend(end - section.length);
    }
  }

  /** The structure that an `.instance` names, and the values that it gives. */
  private instanceOf(tokens: Tokens): [Structure, Map<Member, Tokens>] {
    const [[name, extra], ...items] = splitList(tokens.slice(1));
    if (!name || extra) throw inputError(extra, "write .instance NAME, VALUE, FIELD = VALUE, ...");
    const structure = this.byName.get(name.text);
    if (!structure) {
      throw inputError(name, `unknown structure '${name.text}'${didYouMean(name.text, this.byName.keys())}`);
    }
    const all = structure.parts.flatMap(({ members }) => members);
    this.instanceFields += all.length;
    if (this.instanceFields > MAX_INSTANCE_FIELDS) {
      throw new LimitError(undefined, `the instances in one file may have at most ${MAX_INSTANCE_FIELDS} fields`);
    }
    const members = all.filter((member) => member.name !== "");
    const values = new Map<Member, Tokens>();
    let next = 0;
    for (const item of items) {
      const isNamed = item[1]?.key === "=";
      const index = isNamed ? members.findIndex((member) => member.name === item[0].text) : next;
      if (index < 0) {
        const hint = didYouMean(
          item[0].text,
          members.map((member) => member.name),
        );
        throw inputError(item[0], `'${name.text}' has no field '${item[0].text}'${hint}`);
      }
      const member = members.at(index);
      if (!member) throw inputError(item[0], `'${name.text}' has no further field`);
      if (values.has(member)) throw inputError(item[0], `'${member.name}' is given twice`);
      if (isNamed && item.length === 2) throw inputError(item[1], "a value must follow");
      if (item.length > 0) values.set(member, isNamed ? item.slice(2) : item);
      next = index + 1;
    }
    return [structure, values];
  }

  private addField(structure: Structure, name: string, tokens: Tokens): void {
    const { asm } = this;
    const [directive, ...rest] = tokens;
    const { key } = directive;
    const { dataMemory, options } = asm.isa;
    const [first, ...others] = splitList(rest);
    const add = (units: number, value: Tokens, as = directive) => {
      structure.parts.push({ directive: as, offset: structure.size, units, members: [{ name, value }] });
      structure.size += units;
    };
    const width = OTHER_WIDTHS.get(key);
    if (key === ".instance") {
      this.addNested(structure, name, tokens);
    } else if (others.length > (SPACES.has(key) ? 1 : 0)) {
      throw inputError(undefined, "a field has one default at most; for an array, use '.space'");
    } else if (SPACES.has(key)) {
      add(asm.boundedConstant(this.parse(first), "the size", 0, MAX_SECTION_UNITS), others[0] ?? []);
    } else if (key === ".balign") {
      const alignment = asm.boundedConstant(this.parse(first), "the alignment", 1, MAX_ALIGNMENT);
      checkAlignment(asm, alignment);
      add((alignment - (structure.size % alignment)) % alignment, [], { ...directive, key: ".space" });
    } else if (width !== undefined) {
      add(Math.ceil(width / dataMemory.unitBits), first);
    } else if (INTEGER_DIRECTIVES.has(key)) {
      add(integerForm(key, options.wordBits, dataMemory).length, first);
    } else {
      throw inputError(
        directive,
        "a field is 'NAME:' and then a number's directive, .bits, .space, .balign or .instance",
      );
    }
  }

  private addNested(structure: Structure, name: string, tokens: Tokens): void {
    const [{ parts, nested, size }, values] = this.instanceOf(tokens);
    const start = structure.size;
    // Each of these becomes a symbol, and structures that hold one another can double them at each step.
    this.nestedFields += nested.size + parts.reduce((count, { members }) => count + members.length, 0);
    if (this.nestedFields > MAX_NESTED_FIELDS) {
      throw new LimitError(undefined, `nested structures may add at most ${MAX_NESTED_FIELDS} fields in one file`);
    }
    for (const part of parts) {
      const members = part.members.map((member) => {
        return { ...member, name: dotted(name, member.name), value: values.get(member) ?? member.value };
      });
      structure.parts.push({ ...part, offset: start + part.offset, members });
    }
    if (name) structure.nested.set(name, start);
    for (const [inner, offset] of nested) structure.nested.set(dotted(name, inner), start + offset);
    structure.size += size;
  }

  /** Adds to `open`, the bit fields just before, if there are any. */
  private addBitField(structure: Structure, open: Part | undefined, name: string, [directive, ...rest]: Tokens): Part {
    const colon = widthColonIn(rest);
    const width = this.helpers.bitFields.widthOf(colon < 0 ? rest : rest.slice(0, colon));
    const part = open ?? { directive, offset: structure.size, units: 0, members: [] };
    part.members.push({ name, width, value: colon < 0 ? [] : rest.slice(colon + 1) });
    return part;
  }

  private closeBitFields(structure: Structure, part: Part | undefined): undefined {
    if (!part) return;
    const { reporter, site, isa } = this.asm;
    const { unitBits } = isa.dataMemory;
    reporter.attempt(siteOf(part.directive, site.origin), () => checkWholeUnits(bitsIn(part), unitBits));
    part.units = Math.ceil(bitsIn(part) / unitBits);
    structure.parts.push(part);
    structure.size += part.units;
  }

  private defineSymbols({ name: token, parts, nested, size }: Structure): void {
    const { symbols, site } = this.asm;
    const define = (text: string, value: number) => symbols.define({ ...token, text }, site.origin, BigInt(value));
    const defineField = (name: string, value: number) => define(dotted(token.text, name), value);
    if (size > MAX_SECTION_UNITS) throw inputError(token, `a structure has at most ${MAX_SECTION_UNITS} units`);
    define(token.text, size);
    for (const [name, offset] of nested) defineField(name, offset);
    for (const part of parts) {
      let shift = bitsIn(part);
      for (const { name, width } of part.members) {
        shift -= width ?? 0;
        if (name === "") continue;
        defineField(name, part.offset);
        if (width === undefined) continue;
        defineField(`${name}.shift`, shift);
        defineField(`${name}.width`, width);
      }
    }
  }
}
