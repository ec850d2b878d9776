// The DWARF sections of an executable.
//
// Other tools find a line table only through a compilation unit of `.debug_info`. So each stretch of code gets one,
// which gives its addresses, its language and its functions, and nothing of types or variables.
import { getOrCreate } from "../../support/maps.ts";
import { firstIndexWhere } from "../../support/search.ts";
import { type Ident, type RawSection, rawSection, SectionType } from "../container.ts";
import type { DwarfVersion, ElfSymbol, Executable, LineEntry, LineSequence, LoadedSection } from "../model.ts";
import { Attribute, Form, Language, Tag, UnitType } from "./constants.ts";
import { DwarfWriter } from "./dwarf-writer.ts";
import { writeLineUnit } from "./write-lines.ts";

const Abbreviation = { unit: 1, function: 2 } as const;
const NAME_AND_EXTENT = [Attribute.name, Form.string, Attribute.lowPc, Form.address, Attribute.highPc, Form.unsigned];

/** Each has its number, its tag, whether it has children, and its attributes with their forms. */
const ABBREVIATIONS = Uint8Array.of(
  ...[Abbreviation.unit, Tag.compileUnit, 1, ...NAME_AND_EXTENT],
  ...[Attribute.lineTable, Form.sectionOffset, Attribute.language, Form.data2, 0, 0],
  ...[Abbreviation.function, Tag.subprogram, 0, ...NAME_AND_EXTENT],
  ...[Attribute.file, Form.unsigned, Attribute.line, Form.unsigned, Attribute.external, Form.flag, 0, 0],
  0,
);

interface Unit extends LineSequence {
  readonly files: ReadonlyMap<string, number>;
  readonly functions: readonly ElfSymbol[];
}

export function writeDwarf({ sections, symbols }: Executable, ident: Ident, version: DwarfVersion): RawSection[] {
  const functions = new Map<ElfSymbol["section"], ElfSymbol[]>();
  const sized = symbols.filter(({ type, size }) => type === "function" && size > 0);
  for (const symbol of sized.sort((a, b) => Number(a.value - b.value))) {
    getOrCreate(functions, symbol.section, () => []).push(symbol);
  }
  const units = sections.flatMap((section, index) => unitsOf(section, functions.get(index) ?? []));
  if (units.length === 0) return [];

  const [info, lines] = [new DwarfWriter(ident), new DwarfWriter(ident)];
  for (const unit of units) {
    info.counted(() => writeUnit(info, unit, lines.length, version));
    writeLineUnit(lines, unit, unit.files, version);
  }
  return [
    rawSection(".debug_info", SectionType.contents, info.finish()),
    rawSection(".debug_abbrev", SectionType.contents, ABBREVIATIONS),
    rawSection(".debug_line", SectionType.contents, lines.finish()),
  ];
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
    const files = new Map<string, number>();
    for (const { file } of entries) getOrCreate(files, file, () => files.size + 1);
    const own = functions.slice(functionFrom(start), functionFrom(end));
    return { address: base + BigInt(start), size: end - start, entries, files, functions: own };
  });
}

function languageOf({ file, detail }: LineEntry): number {
  if (!detail || /\.(s|sx|asm)$/i.test(file)) return Language.assembly;
  return /\.(cc|cpp|cxx|hpp)$/i.test(file) ? Language.cPlusPlus : Language.c;
}

function writeUnit(out: DwarfWriter, unit: Unit, lineTable: number, version: DwarfVersion): void {
  const { address, size, entries, files } = unit;
  const startEntry = (abbreviation: number, name: string, start: bigint, length: number) => {
    out.unsigned(abbreviation);
    out.string(name);
    out.word(start);
    out.unsigned(length);
  };
  out.u16(version);
  if (version >= 5) out.bytes(Uint8Array.of(UnitType.compile, out.addressSize));
  out.u32(0); // All units share the abbreviations.
  if (version < 5) out.u8(out.addressSize);

  startEntry(Abbreviation.unit, entries[0].file, address, size);
  out.u32(lineTable);
  out.u16(languageOf(entries[0]));
  for (const { name, value, size: length, binding } of unit.functions) {
    const first = firstIndexWhere(entries.length - 1, (at) => entries[at].offset >= value - address);
    startEntry(Abbreviation.function, name, value, length);
    out.unsigned(files.get(entries[first].file) ?? 1);
    out.unsigned(entries[first].line);
    out.u8(binding === "local" ? 0 : 1);
  }
  out.u8(0);
}
