// Writes the sections of DWARF that give a program's lines.
//
// Other tools find a line table only through a compilation unit of `.debug_info`. So each stretch of code gets one,
// which gives its addresses, its language and its functions, and nothing of types or variables.

import { getOrCreate } from "../../support/maps.ts";
import { firstIndexWhere } from "../../support/search.ts";
import { Attribute, Form, Language, Tag, UnitType } from "./constants.ts";
import { type AddressFormat, DwarfWriter } from "./dwarf-writer.ts";
import type { DwarfVersion, LineEntry, LineSequence } from "./lines.ts";
import { isAssemblyFile } from "./paths.ts";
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

export interface Unit extends LineSequence {
  readonly functions: readonly {
    readonly name: string;
    readonly address: bigint;
    readonly size: number;
    readonly isExternal: boolean;
  }[];
}

/** Gives the contents of each section, by its name. */
export function writeDwarf(units: readonly Unit[], format: AddressFormat, version: DwarfVersion) {
  const [info, lines] = [new DwarfWriter(format), new DwarfWriter(format)];
  for (const unit of units) {
    const files = new Map<string, number>();
    for (const { file } of unit.entries) getOrCreate(files, file, () => files.size + 1);
    info.counted(() => writeUnit(info, { ...unit, files, lineTable: lines.length }, version));
    writeLineUnit(lines, unit, files, version);
  }
  return { ".debug_info": info.finish(), ".debug_abbrev": ABBREVIATIONS, ".debug_line": lines.finish() };
}

interface UnitWithTable extends Unit {
  /** The offset of its unit of `.debug_line`, and the numbers that files have there. */
  readonly lineTable: number;
  readonly files: ReadonlyMap<string, number>;
}

function languageOf({ file, detail }: LineEntry): number {
  if (!detail || isAssemblyFile(file)) return Language.assembly;
  return /\.(cc|cpp|cxx|hpp)$/i.test(file) ? Language.cPlusPlus : Language.c;
}

function writeUnit(out: DwarfWriter, unit: UnitWithTable, version: DwarfVersion): void {
  const { address, size, entries, files, lineTable } = unit;
  const startEntry = (abbreviation: number, name: string, start: bigint, length: number) => {
    out.unsigned(abbreviation);
    out.string(name);
    out.address(start);
    out.unsigned(length);
  };
  out.u16(version);
  if (version >= 5) out.bytes(Uint8Array.of(UnitType.compile, out.addressSize));
  out.u32(0); // All units share the abbreviations.
  if (version < 5) out.u8(out.addressSize);

  startEntry(Abbreviation.unit, entries[0].file, address, size);
  out.u32(lineTable);
  out.u16(languageOf(entries[0]));
  for (const { name, address: start, size: length, isExternal } of unit.functions) {
    const first = firstIndexWhere(entries.length - 1, (at) => entries[at].offset >= start - address);
    startEntry(Abbreviation.function, name, start, length);
    out.unsigned(files.get(entries[first].file) ?? 1);
    out.unsigned(entries[first].line);
    out.u8(isExternal ? 1 : 0);
  }
  out.u8(0);
}
