// Asks the assembler what it makes of the disassembler's text.

import { assemble } from "../asm/assemble.ts";
import { ignoringErrors } from "../asm/errors/reporter.ts";
import { siteOf } from "../asm/errors/site.ts";
import { encodeFit } from "../asm/forms/encode.ts";
import { type Fit, Fitter } from "../asm/forms/fit.ts";
import { instructionSetOf } from "../asm/forms/instruction-set.ts";
import type { DialectFactory } from "../asm/input/dialect.ts";
import { type AsmExpression, evaluateExpression } from "../asm/syntax/expressions.ts";
import { type AsmToken, Lexer } from "../asm/syntax/lexer.ts";
import { SectionLayout } from "../asm/values/section-layout.ts";
import { AsmSymbol, addressIn, type Value, valueAt } from "../asm/values/values.ts";
import { inMode } from "../isa/decoding.ts";
import type { Isa, Pseudo } from "../isa/model.ts";
import { bytesPerUnit, readUnits } from "../support/bit-field.ts";
import { inputError } from "../support/diagnostics.ts";
import { getOrCreate } from "../support/maps.ts";
import { Source, wholeOf } from "../support/source.ts";
import { type Binary, modeAt, type Section } from "./binary.ts";
import type { Item } from "./sweep.ts";

/** Chooses the form for one line, with every label at its final address. */
export class LineChecker {
  private readonly fitter: Fitter;
  private readonly layouts = new Map<Section, SectionLayout>();
  private here: Value = 0n;

  constructor(
    private readonly isa: Isa,
    private readonly binary: Binary,
  ) {
    this.fitter = new Fitter(instructionSetOf(isa), this.valueOf);
  }

  /** Whether the text assembles to the item's units, and leaves the linker the same fields to fill. */
  gives(text: string, section: Section, item: Item): boolean {
    const { offset, units, decoded, patches } = item;
    this.moveTo(section, offset);
    const whole = ignoringErrors(() => this.fit(text));
    if (whole?.size !== units) return false;
    if (patches.length === 0) return whole.isCertain && hasUnitsOf(whole, section, item);
    const { form, values } = soleLineOf(whole);
    if (form.kind === "pseudo" || form !== decoded?.instruction) return false;
    const open = values.filter((value, index) => typeof value !== "bigint" && form.fields[index].runs.length > 0);
    return open.length === patches.length && hasUnitsOf(whole, section, item);
  }

  /** Whether a pseudo-instruction with these operands has the item's units. Far quicker than `gives`. */
  expandsTo(form: Pseudo, values: readonly Value[], section: Section, item: Item): boolean {
    this.moveTo(section, item.offset);
    const match = { candidates: [{ form, parse: 0 }], parses: [], registersAsSymbols: [] };
    const fit = ignoringErrors(() => this.fitter.fit({ match, parses: [values] }, this.here, "first"));
    return fit?.fits === true && fit.size === item.units && hasUnitsOf(fit, section, item);
  }

  private moveTo(section: Section, offset: number): void {
    this.here = this.addressOf(section, offset);
    this.fitter.set = instructionSetOf(inMode(this.isa, modeAt(section, offset)));
  }

  private fit(text: string): Fit | undefined {
    const lexer = new Lexer(wholeOf(new Source("", text)), this.isa.options);
    const lexed = lexer.next() ?? [];
    const { heads } = this.fitter.set;
    // The assembler would take the mnemonic for a symbol that is being defined.
    const isDefinition = (lexed[1]?.key === "=" || lexed[1]?.key === ":") && !heads.claims(lexed, 0);
    if (lexed.at(-1)?.end !== text.length || isDefinition) return undefined;
    const written = heads.headed(lexed);
    const mnemonic = this.fitter.set.mnemonic(written[0]);
    const tokens = mnemonic.prepare(written);
    const match = mnemonic.match(tokens);
    const parses = match.parses.map((plans) =>
      plans.map(({ run }) => evaluateExpression(run(tokens) as AsmExpression, this.valueOf)),
    );
    const fit = this.fitter.fit({ match, parses }, this.here, "last");
    return fit.fits ? fit : undefined;
  }

  private readonly valueOf = (token: AsmToken): Value => {
    if (token.text === ".") return this.here;
    const label = this.binary.named(token.text);
    if (!label) throw inputError(token, "no such label");
    const { name, value, binding } = label;
    if (value === undefined || binding === "weak") {
      return valueAt(new AsmSymbol(name, "plain", siteOf(token, undefined)), 0n);
    }
    return typeof value === "bigint" ? value : this.addressOf(value.section, value.offset);
  };

  addressOf(section: Section, offset: number): Value {
    const { name, kind: contents, memory, address } = section;
    const layout = getOrCreate(this.layouts, section, () => new SectionLayout({ name, contents, memory, address }));
    return addressIn(layout, offset);
  }
}

const soleLineOf = (fit: Fit): Fit => (fit.parts.length === 1 ? soleLineOf(fit.parts[0]) : fit);

function hasUnitsOf(fit: Fit, { contents, memory }: Section, { offset, units }: Item): boolean {
  const bytes = new Uint8Array(units * bytesPerUnit(memory));
  encodeFit(fit, bytes, 0, memory);
  return readUnits(bytes, 0, units, memory) === readUnits(contents, offset, units, memory);
}

/** Whether a whole source gives the sections their contents. */
export function reassembles(text: string, isa: Isa, sections: readonly Section[], dialect?: DialectFactory) {
  const target = { name: isa.name, memories: isa.memories, origin: 0n, elfMachine: 0, elfFlags: 0 };
  const result = ignoringErrors(() =>
    assemble(new Source("", text), { isa, target, findFile: () => undefined, dialect }),
  );
  const keyOf = ({ name, address }: { name: string; address?: bigint }) => `${name} ${address}`;
  const built = new Map(result?.object.sections.filter(({ size }) => size > 0).map((each) => [keyOf(each), each]));
  return sections.every((section) => {
    if (section.size === 0) return true;
    const copy = built.get(keyOf(section));
    return copy?.size === section.size && section.contents.every((byte, at) => byte === copy.contents[at]);
  });
}
