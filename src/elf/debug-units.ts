// Divides an executable into the compilation units of DWARF.
import { getOrCreate } from "../support/maps.ts";
import { firstIndexWhere } from "../support/search.ts";
import { type Ident, type RawSection, rawSection, SectionType } from "./container.ts";
import type { DwarfVersion } from "./dwarf/lines.ts";
import { type Unit, writeDwarf } from "./dwarf/write-dwarf.ts";
import type { ElfSymbol, Executable, LoadedSection } from "./model.ts";

export function dwarfSections({ sections, symbols }: Executable, ident: Ident, version: DwarfVersion): RawSection[] {
  const functions = new Map<ElfSymbol["section"], ElfSymbol[]>();
  const sized = symbols.filter(({ type, size }) => type === "function" && size > 0);
  for (const symbol of sized.sort((a, b) => Number(a.value - b.value))) {
    getOrCreate(functions, symbol.section, () => []).push(symbol);
  }
  const units = sections.flatMap((section, index) => unitsOf(section, functions.get(index) ?? []));
  if (units.length === 0) return [];
  const written = Object.entries(writeDwarf(units, ident, version));
  return written.map(([name, contents]) => rawSection(name, SectionType.contents, contents));
}

/** A unit has one language, so a section is cut where assembly and a compiler's lines meet. */
function unitsOf({ memory, address: base, size, lines }: LoadedSection, functions: readonly ElfSymbol[]): Unit[] {
  if (memory !== 0) return [];
  const firsts = [...lines.keys()].filter((at) => at === 0 || !lines[at].detail !== !lines[at - 1].detail);
  const functionFrom = (offset: number) =>
    firstIndexWhere(functions.length, (at) => functions[at].value - base >= offset);
  return firsts.map((first, index) => {
    const next = firsts[index + 1] ?? lines.length;
    const [start, end] = [lines[first].offset, lines[next]?.offset ?? size];
    const entries = lines.slice(first, next).map((entry) => ({ ...entry, offset: entry.offset - start }));
    const own = functions.slice(functionFrom(start), functionFrom(end)).map(({ name, value, size, binding }) => {
      return { name, address: value, size, isExternal: binding !== "local" };
    });
    return { address: base + BigInt(start), size: end - start, entries, functions: own };
  });
}
