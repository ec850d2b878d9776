// Reads and writes objects. Each imported module is a whole ELF file within `.isaforge`, where `nm` does not look.

import { inputError } from "../support/diagnostics.ts";
import { childrenOf, isLabelOperator } from "../support/expression.ts";
import { FileType, type RawSection, SectionFlag, SectionType } from "./container.ts";
import { DWARF_VERSIONS } from "./dwarf/lines.ts";
import type { Module, ObjectFile, Relocation, TargetInfo } from "./model.ts";
import { Container } from "./read-container.ts";
import { RecordReader, RecordVersion, RecordWriter } from "./record.ts";
import { RelocationReader, RelocationWriter } from "./relocations.ts";
import { describedSections, readSection, writeSection } from "./sections.ts";
import { readSymbols, symbolOrder, writeSymbols } from "./symbols.ts";
import { identFor, readTarget, writeTarget } from "./target-record.ts";
import { checkSectionCount, writeContainer } from "./write-container.ts";

/** Under a real machine's number, other tools would take our relocation types for that machine's. */
const NO_MACHINE = 0;
const DWARF_CHOICES = [undefined, ...DWARF_VERSIONS];

export function writeObject(object: ObjectFile): Uint8Array {
  const record = recordFor(object);
  writeTarget(record, object.target);
  record.list(object.imports, (module) => record.bytes(writeModule(recordFor(module), module, object.target)));
  return writeModule(record, object, object.target);
}

function recordFor({ dwarf, sections }: Module): RecordWriter {
  if (sections.some(({ group }) => group !== undefined)) return new RecordWriter(RecordVersion.groups);
  const hasLabelOperators = sections.some(({ relocations }) => relocations.some(({ value }) => takesLabel(value)));
  if (hasLabelOperators) return new RecordWriter(RecordVersion.banks);
  return new RecordWriter(dwarf ? RecordVersion.compilerLines : RecordVersion.first);
}

const takesLabel = (part: Relocation["value"]): boolean =>
  (part.kind === "unary" && isLabelOperator(part.operator)) || childrenOf(part).some(takesLabel);

function writeModule(record: RecordWriter, module: Module, target: TargetInfo): Uint8Array {
  checkSectionCount(module.sections.length, module.name);
  const ident = identFor(target);
  record.text(module.name);
  record.text(module.identity);
  if (record.version >= RecordVersion.compilerLines) record.choice(DWARF_CHOICES, module.dwarf);

  const order = symbolOrder(module.symbols);
  const symbolNumbers = new Array<number>(order.length);
  for (const [position, index] of order.entries()) symbolNumbers[index] = position + 1;
  const symbolTable = module.sections.length + 1;
  const ordered = order.map((index) => module.symbols[index]);
  const tables = writeSymbols(record, ordered, ident, symbolTable);

  const relocationWriter = new RelocationWriter(record, ident, symbolNumbers);
  const sections: RawSection[] = [];
  record.list(module.sections, (section) => {
    const raw = writeSection(record, section, target);
    const number = sections.push(section.isRetained ? { ...raw, flags: raw.flags | SectionFlag.retain } : raw);
    if (record.version >= RecordVersion.groups) record.text(section.group ?? "");
    record.flag(section.address !== undefined);
    record.number(section.relocations.length);
    if (section.relocations.length === 0) return;
    tables.push(relocationWriter.write(section.relocations, section.name, number, symbolTable));
  });
  const header = { ...ident, type: FileType.relocatable, machine: NO_MACHINE, flags: 0, entry: 0n };
  return writeContainer(header, [...sections, ...tables, record.finish()]);
}

/** The local symbols come first in the result, whatever their order was. */
export function readObject(bytes: Uint8Array, path: string): ObjectFile {
  const record = openObject(bytes, path);
  const target = readTarget(record);
  const imports = record.list(() => readModule(openObject(record.bytes(), path), target));
  return { ...readModule(record, target), target, imports };
}

function openObject(bytes: Uint8Array, path: string): RecordReader {
  const container = new Container(bytes, path);
  const { type } = container.header;
  if (type !== FileType.relocatable) {
    throw inputError(path, `this ELF file is ${type === FileType.executable ? "an executable, " : ""}not an object`);
  }
  const record = RecordReader.open(container);
  if (record) return record;
  const advice = "assemble its source with 'isaforge as', or link it with its own toolchain";
  const problem = "this object comes from another toolchain, and the relocatable objects of GNU's tools and others";
  throw inputError(path, `${problem} are not supported; ${advice}`);
}

function readModule(record: RecordReader, target: TargetInfo): Module {
  const [name, identity] = [record.text(), record.text()];
  const hasDwarf = record.version >= RecordVersion.compilerLines;
  const dwarf = hasDwarf ? record.choice("version of DWARF", DWARF_CHOICES) : undefined;
  const symbols = readSymbols(record, false);
  const tables = record.container.sections.filter(({ type }) => type === SectionType.relocations);
  const tablesBySection = new Map(tables.map((table) => [table.info, table]));
  const relocationReader = new RelocationReader(record, target, symbols.length);
  const sections = describedSections(record).map(([number, raw]) => {
    const section = readSection(record, raw, target);
    const group = record.version >= RecordVersion.groups ? record.text() : "";
    const [isFixed, count] = [record.flag(), record.number()];
    const relocations = relocationReader.read(tablesBySection.get(number), section);
    if (relocations.length !== count) {
      throw record.container.damaged(`section '${raw.name}' has ${relocations.length} relocations, not ${count}`);
    }
    const isRetained = (raw.flags & SectionFlag.retain) !== 0;
    return {
      ...section,
      ...(isFixed && { address: raw.address }),
      ...(isRetained && { isRetained }),
      ...(group !== "" && { group }),
      relocations,
    };
  });
  return { name, identity, ...(dwarf && { dwarf }), sections, symbols };
}
