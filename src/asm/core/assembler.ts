// The state of the assembly of one source file: its sections and symbols, and the ways to add labels, encoded lines,
// data and padding at the current address.
import type { Isa } from "../../isa/model.ts";
import { rangeProblem } from "../../support/bit-field.ts";
import { inputError } from "../../support/diagnostics.ts";
import type { Token } from "../../support/grammar.ts";
import { LimitError, MAX_SECTIONS } from "../errors/limits.ts";
import type { Reporter } from "../errors/reporter.ts";
import type { Site } from "../errors/site.ts";
import { datumFit, encodePattern, type FillPattern, fillForm, repeatPattern } from "../forms/data.ts";
import { encodeFit } from "../forms/encode.ts";
import { type FittedLine, Fitter } from "../forms/fit.ts";
import { type InstructionSet, instructionSetOf } from "../forms/instruction-set.ts";
import { fitFiller } from "../forms/option-lines.ts";
import type { Frame } from "../input/reader.ts";
import { type AsmExpression, evaluateExpression, SECTION_START } from "../syntax/expressions.ts";
import type { AsmToken } from "../syntax/lexer.ts";
import { type Linked, NOT_LINKED } from "../values/linked.ts";
import { offsetOf, type SectionHeader } from "../values/section-layout.ts";
import { type AsmSymbol, type Value, valueAt } from "../values/values.ts";
import { CompilerRows } from "./compiler-rows.ts";
import type { Deferred, Gap } from "./gaps.ts";
import type { Listing } from "./listing.ts";
import { OperatorPairs } from "./operator-pairs.ts";
import { ContentBudget, Section } from "./section.ts";
import { SymbolTable } from "./symbol-table.ts";

const sectionKey = (name: string, group = "") => `${name}\n${group}`;

export class Assembler {
  /** The instructions of the current decoder mode. */
  set: InstructionSet;
  readonly symbols: SymbolTable;
  readonly sections: Section[] = [];
  readonly budget = new ContentBudget();
  readonly rows = new CompilerRows();
  readonly fitter: Fitter;
  readonly pairs: OperatorPairs;
  /** Checks that wait until all addresses are final and the relocations are made. */
  readonly lateSteps: { readonly site: Site; readonly step: () => void }[] = [];
  section: Section;
  /** Where the current statement stands. */
  site: Site;
  /** Set while forms are chosen for the addresses of the whole program. */
  linked: Linked = NOT_LINKED;
  /** What `.` means while an instruction follows the prefixes of its line. */
  lineStart: Value | undefined;
  /** The latest section of each name and group. */
  private readonly byName = new Map<string, Section>();
  /** The labels at the current address, if automatic alignment may move them. */
  private labels: AsmSymbol[] = [];
  private filler: FillPattern | undefined;
  private wasAligned = true;

  constructor(
    readonly isa: Isa,
    readonly reporter: Reporter,
    start: Site,
    readonly listing?: Listing,
  ) {
    this.site = start;
    this.symbols = new SymbolTable(isa.options.habits);
    this.pairs = new OperatorPairs(isa.operators, this);
    this.set = instructionSetOf(isa);
    this.fitter = new Fitter(this.set, (token) => this.linked(this.lookUp(token)));
    this.section = this.startSection({ name: ".text", contents: "code", memory: isa.codeMemory });
  }

  useSet(set: InstructionSet): void {
    if (set !== this.set) this.filler = undefined;
    this.set = set;
    this.fitter.set = set;
  }

  sectionNamed(name: string, group?: string): Section | undefined {
    return this.byName.get(sectionKey(name, group));
  }

  startSection(header: SectionHeader): Section {
    const section = new Section(header, this.budget);
    if (this.sections.push(section) > MAX_SECTIONS) {
      throw new LimitError(undefined, `a file has at most ${MAX_SECTIONS} sections, counting one for each '.org'`);
    }
    this.byName.set(sectionKey(header.name, header.group), section);
    return section;
  }

  enter(section: Section): void {
    this.section = section;
    this.labels = [];
  }

  label(token: Token): AsmSymbol {
    const symbol = this.symbols.defineLabel(token, this.site.origin);
    this.place(symbol);
    if (this.isa.options.autoAlign) this.labels.push(symbol);
    return symbol;
  }

  place(symbol: AsmSymbol): void {
    const { section } = this;
    this.symbols.place(symbol, section);
    section.isReferenced = true;
    section.spareBits = 0;
    this.listing?.mark(section);
  }

  readonly evaluate = (written: AsmExpression): Value => evaluateExpression(written, this.lookUp, this.pairs);

  /** A value that decides how to go on, and so cannot wait. */
  constant(written: AsmExpression, what: string): bigint {
    const value = this.evaluate(written);
    if (typeof value === "bigint") return value;
    throw inputError(undefined, `${what} must be known here, but ${this.symbols.whyUnknown(value, " yet")}`);
  }

  boundedConstant(written: AsmExpression, what: string, min: number, max: number): number {
    const value = this.constant(written, what);
    if (value < min || value > max) throw inputError(undefined, `${what} ${value} is out of range (${min} to ${max})`);
    return Number(value);
  }

  later(step: () => void): void {
    this.lateSteps.push({ site: this.site, step });
  }

  /** Notes in the line table that what comes next is from the statement that was read last. */
  markLine({ caller, lexer }: Frame): void {
    const { header, lines, length, current } = this.section;
    if (header.contents !== "code") return;
    lines.add(length - current.start, caller?.file ?? lexer.source.path, caller?.line ?? lexer.line);
  }

  /** Pads, or warns, if an instruction cannot start here. */
  prepareForInstruction(): void {
    const { section } = this;
    const { codeMemory, options } = this.set.isa;
    const { name, memory } = section.header;
    const { align, autoAlign } = options;
    if (memory !== codeMemory) {
      const rule = `instructions belong in '${codeMemory.name}'`;
      throw inputError(undefined, `'${name}' lies in '${memory.name}', but ${rule}`);
    }
    section.requireContents();
    section.requireAlignment(align);
    const padding = section.knownPadding(align);
    if (padding !== 0 && autoAlign) {
      const { labels } = this;
      const { position } = section;
      this.align(align, undefined, align);
      this.listing?.skipPadding(position, section.position);
      for (const label of labels) this.place(label);
    } else if (padding !== 0 && this.wasAligned) {
      const { site } = this;
      const { position } = section;
      const message = `this instruction is not at a multiple of ${align}; put '.balign ${align}' before it`;
      this.later(() => {
        if (section.paddingAt(offsetOf(position), align) !== 0) this.reporter.warning(site, message);
      });
    }
    this.wasAligned = padding === 0;
    this.rows.place(section);
  }

  /** Encodes a line if it is certain to fit. Otherwise it is deferred, and returned. */
  addFitted({ match, parses, fit }: FittedLine): Deferred | undefined {
    const { section, site } = this;
    if (!fit.isCertain) {
      const { fragment, within } = section.position;
      const deferred: Deferred = { kind: "deferred", fragment, within, match, parses, site, fit, size: fit.size };
      if (this.set.isa !== this.isa) deferred.set = this.set;
      this.defer(deferred);
      return deferred;
    }
    this.listing?.mark(section, { fit });
    const at = this.extend(fit.size);
    if (!section.isZeroed) encodeFit(fit, section.buffer, at, section.header.memory);
    return undefined;
  }

  /** Adds each byte as a datum of 8 bits, which may take one unit or several, or a part of a packed one. */
  addBytes(bytes: Uint8Array): void {
    const { section } = this;
    const { memory } = section.header;
    const form = fillForm(8, memory);
    if (section.isZeroed && bytes.some((byte) => byte !== 0)) section.requireContents();
    if (memory.packsBytes) {
      const start = this.extendPacked(bytes.length);
      if (!section.isZeroed) section.buffer.set(bytes, start);
      return;
    }
    const at = this.extend(bytes.length * form.length);
    if (section.isZeroed) return;
    if (memory.unitBits === 8) section.buffer.set(bytes, at);
    else
      for (const [index, byte] of bytes.entries())
        encodeFit(datumFit(form, BigInt(byte)), section.buffer, at + index * form.length, memory);
  }

  /** Encodes a value to fill with, as a datum of at least this many bits. */
  patternOf(value: bigint, bits: number): FillPattern {
    const { memory } = this.section.header;
    const form = fillForm(bits, memory);
    const problem = value === 0n ? undefined : rangeProblem(form.fields[0], value);
    const negative = problem ? this.fitter.asNegative(value) : value;
    if (typeof negative === "bigint" && negative !== value) return this.patternOf(negative, bits);
    if (problem) throw inputError(undefined, `the value ${value} ${problem}`);
    if (value !== 0n) this.section.requireContents();
    return encodePattern(datumFit(form, value), memory);
  }

  fill(count: Value, pattern: FillPattern): void {
    if (typeof count === "bigint") {
      if (count < 0n) throw inputError(undefined, `the count ${count} is negative`);
      this.repeat(Number(count) * pattern.units, pattern);
    } else {
      this.addGap({ kind: "space", site: this.site, count, pattern, size: 0 }, 1);
    }
  }

  /** Code is padded with the processor's filler, unless a pattern is given. */
  align(alignment: number, given: FillPattern | undefined, limit: number): void {
    const { section } = this;
    section.requireAlignment(alignment);
    section.spareBits = 0;
    const known = section.knownPadding(alignment);
    if (known === 0) return;
    const pattern = given ?? (section.header.contents === "code" ? this.fillerPattern() : undefined);
    if (known === undefined) {
      const knownAlignment = limit >= alignment - 1 ? alignment : 1;
      this.addGap({ kind: "padding", site: this.site, alignment, limit, pattern, size: 0 }, knownAlignment);
    } else if (known <= limit) {
      this.repeat(known, pattern);
    }
  }

  private readonly lookUp = (token: AsmToken, takesLabel = false): Value => {
    const { symbols, section } = this;
    if (token.text !== "." && token.text !== SECTION_START) {
      const symbol = symbols.named(token, this.site.origin);
      if (takesLabel) return valueAt(symbol, 0n);
      symbol.isBound ||= symbol.isDefined;
      return symbols.valueOf(symbol);
    }
    section.isReferenced = true;
    if (takesLabel) return valueAt(section, 0n);
    section.spareBits = 0;
    return token.text === "." ? (this.lineStart ?? section.here()) : section.start();
  };

  /** Adds zeroed units, and returns their offset in the section's buffer. */
  extend(units: number): number {
    this.listing?.mark(this.section);
    const at = this.section.extend(units);
    this.listing?.mark(this.section);
    if (this.labels.length > 0 && units > 0) this.labels = [];
    return at;
  }

  /** Makes room for bytes in a packed memory, first in its last unit. Returns their offset in the buffer, in bytes. */
  extendPacked(count: number): number {
    const { section } = this;
    const spare = Math.floor(section.spareBits / 8);
    const start = section.length * section.unitBytes - spare;
    this.extend(Math.ceil(Math.max(0, count - spare) / section.unitBytes));
    section.spareBits = 8 * (section.length * section.unitBytes - start - count);
    return start;
  }

  addGap(gap: Gap, knownAlignment: number): void {
    this.listing?.mark(this.section);
    this.section.addGap(gap, knownAlignment);
    this.listing?.mark(this.section);
    if (this.labels.length > 0) this.labels = [];
  }

  private repeat(units: number, pattern: FillPattern | undefined): void {
    const at = this.extend(units);
    if (pattern && !this.section.isZeroed) repeatPattern(this.section.buffer, at, units, pattern);
  }

  defer(deferred: Deferred): void {
    const { section } = this;
    const { fit } = deferred;
    this.listing?.mark(section, deferred);
    if (fit.isFinal) {
      section.fixups.push(deferred);
      this.extend(fit.size);
    } else {
      const { align } = this.set.isa.options;
      this.addGap(deferred, this.set.keepsAlignment && section.knownPadding(align) === 0 ? align : 1);
    }
  }

  fillerPattern(): FillPattern | undefined {
    const { filler } = this.isa.options;
    if (filler) this.filler ??= encodePattern(fitFiller(this.set, filler), this.section.header.memory);
    return this.filler;
  }
}
