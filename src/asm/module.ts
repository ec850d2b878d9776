// Makes the object's module once all sizes are final: fills the gaps, encodes the deferred lines, and turns what is
// still unknown into relocations.
import type { Module, ObjectSection, Relocation } from "../elf/model.ts";
import type { Assembler } from "./core/assembler.ts";
import { finalFit } from "./core/fit-lines.ts";
import type { Deferred } from "./core/gaps.ts";
import { writeLeb128 } from "./core/leb128.ts";
import { ObjectSymbols } from "./core/object-symbols.ts";
import type { Section } from "./core/section.ts";
import { placeText, type Site } from "./errors/site.ts";
import { repeatPattern } from "./forms/data.ts";
import { encodeFit, type UnresolvedField, unresolvedFields } from "./forms/encode.ts";
import type { Pools } from "./pools/pools.ts";
import type { FastPath } from "./stencils/fast-path.ts";
import { offsetOf } from "./values/section-layout.ts";

export class ModuleBuilder {
  readonly symbols: ObjectSymbols;

  constructor(
    private readonly asm: Assembler,
    private readonly pools: Pools | undefined,
    private readonly fastPath: FastPath | undefined,
  ) {
    this.symbols = new ObjectSymbols(asm);
  }

  build(): Pick<Module, "sections" | "symbols" | "dwarf"> {
    const { reporter, symbols, lateSteps, rows } = this.asm;
    const sections = this.symbols.sections.flatMap((section) => this.buildSection(section));
    symbols.followWeak();
    for (const { site, step } of lateSteps) reporter.attempt(site, step);
    for (const symbol of symbols.missing()) reporter.error(symbol.site, symbols.describeMissing(symbol));
    return { sections, symbols: this.symbols.finish(), ...(!rows.isEmpty && { dwarf: rows.version }) };
  }

  private buildSection(section: Section): ObjectSection[] {
    const { asm, fastPath, symbols } = this;
    const { name, contents: kind, memory, address, group } = section.header;
    const { size, alignment, fragments, gaps, isRetained } = section;
    if (kind === "discarded") return [];
    const contents = this.joinFragments(section);

    const relocations: Relocation[] = [];
    const relocate = ({ offset, units, field, value }: UnresolvedField, site: Site) => {
      const formula = symbols.formulaOf(value, section, offset);
      relocations.push({ offset, units, field, value: formula, place: placeText(site) });
    };
    const encode = (item: Deferred) => {
      const fit = finalFit(asm, item);
      item.fit = fit;
      encodeFit(fit, contents, offsetOf(item), memory);
      for (const field of unresolvedFields(fit, offsetOf(item), asm.set.addressBits)) relocate(field, item.site);
    };
    const deferred = [...section.fixups, ...gaps.filter((gap) => gap.kind === "deferred")];
    // A removed section has no address to encode its lines for.
    const wanted = section.isRemoved ? [] : deferred;
    const unwritten = wanted.filter((item) => !fastPath?.encodeResolved(item, contents, section.unitBytes));
    for (const item of unwritten.sort((a, b) => offsetOf(a) - offsetOf(b))) {
      asm.reporter.attempt(item.site, () => {
        if (!fastPath?.encodeRelocated(item, { symbols, contents, relocations, encode })) encode(item);
      });
    }
    if (!section.isRemoved) this.pools?.write(section, contents, relocate);
    section.lines.settle(fragments, size);
    const lines = asm.rows.linesOf(section);
    return [
      {
        name,
        kind,
        memory: memory.index,
        alignment,
        size,
        contents,
        address,
        ...(isRetained && { isRetained }),
        ...(group !== undefined && { group }),
        relocations,
        lines,
      },
    ];
  }

  /** The section's bytes, with each fragment at its offset and the padding and space between them filled in. */
  private joinFragments(section: Section): Uint8Array {
    const { reporter, budget, symbols } = this.asm;
    const { size, unitBytes, fragments, gaps, isZeroed } = section;
    if (gaps.length > 0) {
      const largest = gaps.reduce((most, gap) => (gap.size > most.size ? gap : most));
      reporter.attempt(largest.site, () => {
        section.checkRoom(size);
        budget.spend(isZeroed ? 0 : (size - section.length) * unitBytes);
      });
    }
    const contents = new Uint8Array(isZeroed ? 0 : size * unitBytes);
    for (let index = 0; index < fragments.length; index++) {
      const { start, offset } = fragments[index];
      const end = fragments[index + 1]?.start ?? section.length;
      const gap = gaps.at(index);
      if (!isZeroed) contents.set(section.buffer.subarray(start * unitBytes, end * unitBytes), offset * unitBytes);
      if (gap?.kind === "space") reporter.attempt(gap.site, () => symbols.resolveSize(gap.count, "the count"));
      if (gap?.kind === "leb128")
        reporter.attempt(gap.site, () => writeLeb128(this.asm, gap, contents, offset + end - start));
      const pattern = gap?.kind === "space" || gap?.kind === "padding" ? gap.pattern : undefined;
      if (gap && pattern && !isZeroed) repeatPattern(contents, offset + end - start, gap.size, pattern);
    }
    return contents;
  }
}
