// Numbers the sections and symbols of the object, and writes the values of relocations in terms of those numbers.
import type { ElfSymbol, Relocation } from "../../elf/model.ts";
import { inputError } from "../../support/diagnostics.ts";
import { type BinaryOperator, fitsIn64Bits, substitute } from "../../support/expression.ts";
import { getOrCreate } from "../../support/maps.ts";
import { ignoringErrors } from "../errors/reporter.ts";
import { placeText } from "../errors/site.ts";
import type { SectionLayout } from "../values/section-layout.ts";
import {
  type AsmSymbol,
  addressIn,
  combine,
  type LabelProperty,
  propertyOf,
  soleTerm,
  type Term,
  type Value,
} from "../values/values.ts";
import type { Assembler } from "./assembler.ts";
import type { Section } from "./section.ts";

type Formula = Relocation["value"];

const numberOf = (value: bigint): Formula => ({ kind: "number", value });
const join = (left: Formula, operator: BinaryOperator, right: Formula): Formula => {
  return { kind: "binary", operator, left, right };
};

const isExported = (binding: AsmSymbol["binding"]) => binding === "global" || binding === "weak";

export class ObjectSymbols {
  /** The sections that go into the object. */
  readonly sections: readonly Section[];
  private readonly sectionNumbers: ReadonlyMap<SectionLayout, number>;
  /** The index of each entry in the object's symbol table. Those that relocations use come first. */
  readonly symbolNumbers = new Map<AsmSymbol | SectionLayout, number>();

  constructor(private readonly asm: Assembler) {
    const isKept = (each: Section) => (each.size > 0 || each.isReferenced) && each.header.contents !== "discarded";
    this.sections = asm.sections.filter(isKept);
    this.sectionNumbers = new Map(this.sections.map((section, number) => [section, number]));
  }

  /** The symbol table. Called after all relocations have been made. */
  finish(): ElfSymbol[] {
    for (const symbol of this.asm.symbols.all()) {
      if ((symbol.isDefined && symbol.visibility !== "unlisted") || isExported(symbol.binding)) this.numberFor(symbol);
    }
    // Leaving a symbol out is safe: relocations name only labels and undefined or weak symbols, which all have entries.
    const symbols: ElfSymbol[] = [];
    for (const entry of this.symbolNumbers.keys()) {
      if (entry.kind === "section") symbols.push(this.sectionSymbol(entry));
      else this.asm.reporter.attempt(entry.site, () => symbols.push(...this.elfSymbol(entry)));
    }
    return symbols;
  }

  /** The symbols that other modules see or must supply, as the fragments lie now. Errors wait for `finish`. */
  outline(): ElfSymbol[] {
    const { symbols } = this.asm;
    const shared = [...symbols.all()].filter(({ isDefined, binding }) => !isDefined || isExported(binding));
    return symbols.followingWeak(() => shared.flatMap((symbol) => ignoringErrors(() => this.elfSymbol(symbol)) ?? []));
  }

  /** Whether relocations are sure to name the symbol, rather than its section. */
  isRelocatedByName({ isDefined, isPlaced, visibility, section }: AsmSymbol): boolean {
    const isInObject = section !== undefined && this.sectionNumbers.has(section);
    return !isDefined || (isPlaced && visibility !== "unlisted" && isInObject);
  }

  /** A value for a relocation at `offset`. Where it can, this gives `symbol + addend`, or that minus "here". */
  formulaOf(value: Value, section: SectionLayout, offset: number): Formula {
    if (typeof value === "bigint") return numberOf(value);
    let { addend } = value;
    const parts = value.terms.map((term) => {
      const isHere = term.unknown === section && term.factor < 0n;
      const [base, start] = isHere
        ? [{ kind: "leaf", leaf: "here" } as const, BigInt(offset)]
        : this.baseOf(term, section, offset);
      addend -= term.factor * start;
      const times = term.factor < 0n ? -term.factor : term.factor;
      return { isAdded: term.factor > 0n, formula: times === 1n ? base : join(base, "*", numberOf(times)) };
    });
    const first = parts.find(({ isAdded }) => isAdded);
    const start = first?.formula ?? numberOf(addend);
    return parts
      .filter((part) => part !== first)
      .reduce(
        (sum, { isAdded, formula }) => join(sum, isAdded ? "+" : "-", formula),
        first && addend !== 0n ? join(start, "+", numberOf(addend)) : start,
      );
  }

  /** The symbol or formula that stands for a term's unknown, and its offset from that unknown. */
  private baseOf({ unknown, label }: Term, section: SectionLayout, offset: number): [Formula, bigint] {
    const leafFor = (entry: AsmSymbol | SectionLayout): Formula => ({ kind: "leaf", leaf: this.numberFor(entry) });
    if (unknown.kind === "pending") {
      return [substitute(unknown.expression, (operand) => this.formulaOf(operand, section, offset)), 0n];
    }
    if (unknown.kind === "symbol") return [leafFor(unknown), 0n];
    if (unknown.kind === "property") {
      return [{ kind: "unary", operator: unknown.operator, operand: leafFor(this.entryOf(unknown)) }, 0n];
    }
    if (unknown.kind === "fragment") throw new Error("a fragment has outlived the layout");
    if (!this.sectionNumbers.has(unknown)) {
      throw inputError(undefined, `this is an address in '${unknown.header.name}', which is not loaded`);
    }
    const start = label && label.visibility !== "unlisted" ? this.asm.symbols.valueOf(label) : 0n;
    const isNamed = label && typeof start !== "bigint" && soleTerm(start)?.unknown === unknown;
    return isNamed ? [leafFor(label), start.addend] : [leafFor(unknown), 0n];
  }

  /** The entry of the symbol table through which the linker finds the property. */
  private entryOf({ operator, owner }: LabelProperty): AsmSymbol | SectionLayout {
    if (owner.kind === "section") {
      if (this.sectionNumbers.has(owner)) return owner;
      throw inputError(undefined, `'${owner.header.name}' is not loaded, so '%${operator}' cannot apply to it`);
    }
    if (!owner.isDefined || owner.binding === "weak") return owner;
    if (!owner.section) return this.entryOf(propertyOf(operator, this.asm.symbols.valueOf(owner)));
    const section = this.entryOf({ kind: "property", operator, owner: owner.section });
    return owner.visibility === "unlisted" ? section : owner;
  }

  numberFor(entry: AsmSymbol | SectionLayout): number {
    return getOrCreate(this.symbolNumbers, entry, () => this.symbolNumbers.size);
  }

  private sectionSymbol(section: SectionLayout): ElfSymbol {
    const number = this.sectionNumbers.get(section) ?? "absolute";
    return { name: section.header.name, binding: "local", type: "section", section: number, value: 0n, size: 0 };
  }

  /** Empty for a local symbol whose value ELF cannot express. */
  private elfSymbol(symbol: AsmSymbol): ElfSymbol[] {
    const { name, type, size } = symbol;
    const place = placeText(symbol.site);
    if (!symbol.isDefined) {
      const binding = symbol.binding === "weak" ? "weak" : "global";
      return [{ name, type, size, place, binding, section: "undefined", value: 0n }];
    }
    const binding = isExported(symbol.binding) ? symbol.binding : "local";
    const { fragment } = symbol;
    const labelled = fragment?.section.header.address === undefined ? fragment : undefined;
    const number = labelled && this.sectionNumbers.get(labelled.section);
    if (labelled && number !== undefined) {
      return [{ name, type, size, place, binding, section: number, value: BigInt(labelled.offset + symbol.within) }];
    }
    const value = this.asm.symbols.valueOf(symbol);
    const unknown = soleTerm(value)?.unknown;
    const owner = symbol.section ?? (unknown?.kind === "section" ? unknown : undefined);
    const section = owner && this.sectionNumbers.get(owner);
    const offset = owner && combine(value, addressIn(owner, 0), -1n);
    const stored = owner ? offset : value;
    if (typeof stored === "bigint" && !fitsIn64Bits(stored)) {
      if (binding === "local") return [];
      throw inputError(undefined, `'${name}' has more than 64 bits, so it cannot be exported; use '.include'`);
    }
    if (section !== undefined && typeof offset === "bigint")
      return [{ name, type, size, place, binding, section, value: offset }];
    if (!owner && typeof value === "bigint") return [{ name, type, size, place, binding, section: "absolute", value }];
    if (binding === "local") return [];
    throw inputError(undefined, `'${name}' is exported, so it must be a number or an address in this file`);
  }
}
