// Reads and writes executables. Ours are read from their sections and `.isaforge`; segments are for other loaders.
import { bytesPerUnit } from "../support/bit-field.ts";
import { inputError } from "../support/diagnostics.ts";
import { FileType, type RawSection, SegmentFlag, SegmentType } from "./container.ts";
import defer * as dwarf from "./debug-units.ts";
import { readForeignExecutable } from "./foreign.ts";
import type { Executable, LoadedSection, LoadPlace, Section, TargetInfo } from "./model.ts";
import { Container } from "./read-container.ts";
import { RecordReader, RecordVersion, RecordWriter } from "./record.ts";
import { describedSections, readSection, writeSection } from "./sections.ts";
import { packingOf, storedExtent } from "./stored.ts";
import { readSymbols, symbolOrder, writeSymbols } from "./symbols.ts";
import { identFor, readTarget, writeTarget } from "./target-record.ts";
import { checkSectionCount, type PlannedSegment, writeContainer } from "./write-container.ts";

const PAGE_SIZE = 4096;
const ACCESS = { code: SegmentFlag.execute, constant: 0, data: SegmentFlag.write, zeroed: SegmentFlag.write };

export function writeExecutable(executable: Executable): Uint8Array {
  const { target, entry, elfMachine: machine } = executable;
  if (!target) throw inputError(undefined, "an executable from another linker cannot be written as ELF again");
  checkSectionCount(executable.sections.length, undefined);
  const ident = identFor(target);
  const record = new RecordWriter(recordVersionFor(executable));
  writeTarget(record, target);
  const symbols = symbolOrder(executable.symbols).map((index) => executable.symbols[index]);
  const tables = writeSymbols(record, symbols, ident, executable.sections.length + 1);
  const sections: RawSection[] = [];
  record.list(executable.sections, (section) => {
    sections.push(writeSection(record, section, target));
    writeLoadPlace(record, section);
    if (record.version >= RecordVersion.banks) record.number((section.bank ?? -1) + 1);
  });
  const header = { ...ident, type: FileType.executable, machine, flags: target.elfFlags, entry };
  const debugging = executable.dwarf ? dwarf.dwarfSections(executable, ident, executable.dwarf) : [];
  const all = [...sections, ...tables, ...debugging, record.finish()];
  return writeContainer(header, all, planSegments(executable.sections, target));
}

function recordVersionFor({ sections, target }: Executable): number {
  const hasStores = target?.memories.some(({ isFromLayout }) => isFromLayout);
  if (hasStores || sections.some(({ bank }) => bank !== undefined)) return RecordVersion.banks;
  if (sections.some(({ lines }) => lines.some(({ detail }) => detail))) return RecordVersion.compilerLines;
  return sections.some(({ loadMemory }) => loadMemory !== undefined) ? RecordVersion.loadMemories : RecordVersion.first;
}

function writeLoadPlace(record: RecordWriter, { memory, loadMemory, loadAddress, loadSlot }: LoadedSection): void {
  record.value(loadAddress);
  if (record.version < RecordVersion.loadMemories) return;
  record.number(loadMemory ?? memory);
  record.number(loadSlot ?? 0);
}

function readBank(record: RecordReader): Pick<LoadedSection, "bank"> {
  const bank = record.version < RecordVersion.banks ? 0 : record.number("bank");
  return bank === 0 ? {} : { bank: bank - 1 };
}

function readLoadPlace(record: RecordReader, { memory, kind }: Section, { memories }: TargetInfo): LoadPlace {
  const loadAddress = record.address();
  if (record.version < RecordVersion.loadMemories) return { loadAddress };
  const loadMemory = record.number("load memory", 0, memories.length - 1);
  const loadSlot = record.number("load slot", 0, packingOf(memories[memory], memories[loadMemory]).slots - 1);
  if (loadMemory === memory) return { loadAddress };
  if (kind === "zeroed") throw record.invalid("load memory");
  return { loadMemory, loadAddress, loadSlot };
}

/**
 * ELF has one address space, so only the code memory gets segments. A page has one set of permissions, so sections
 * that share a page share a segment.
 */
function planSegments(sections: readonly LoadedSection[], target: TargetInfo): PlannedSegment[] {
  const unitBytes = BigInt(bytesPerUnit(target.memories[0]));
  const pageSize = target.elfMachine !== 0 && unitBytes === 1n ? PAGE_SIZE : 1; // No system pages any other machine.
  const pageOf = (address: bigint) => address / BigInt(pageSize);
  // A segment holds a section's own bytes, so it cannot stand for one that is packed into other units.
  const isStoredAsIs = ({ memory, loadMemory }: LoadedSection) =>
    loadMemory === 0 && [0, memory].every((index) => target.memories[index].unitBits === 8);
  const loaded = [...sections.entries()].filter(
    ([, each]) => each.size > 0 && (each.memory === 0 || isStoredAsIs(each)),
  );
  loaded.sort(([, a], [, b]) => a.memory - b.memory || Number(a.address - b.address));

  const segments: PlannedSegment[] = [];
  let members: { section: number; offset: number }[] = [];
  for (const [index, { kind, memory, address, loadAddress, size, contents }] of loaded) {
    let segment = segments.at(-1);
    const offsetIn = (owner: PlannedSegment) => (address - owner.address) * unitBytes;
    const joins =
      segment &&
      memory === sections[members[0].section].memory &&
      pageOf(address) === pageOf(segment.address + segment.memorySize / unitBytes - 1n) &&
      offsetIn(segment) >= segment.memorySize &&
      loadAddress - address === segment.loadAddress - segment.address &&
      (kind === "zeroed" || offsetIn(segment) - BigInt(segment.fileSize) <= pageSize);
    if (segment && joins) {
      segments.pop();
    } else {
      members = [];
      segment = { flags: SegmentFlag.read, address, loadAddress, memorySize: 0n, fileSize: 0, pageSize, members };
    }
    const offset = offsetIn(segment);
    members.push({ section: index, offset: Number(offset) });
    segments.push({
      ...segment,
      flags: segment.flags | ACCESS[kind],
      memorySize: offset + BigInt(size) * unitBytes,
      fileSize: kind === "zeroed" ? segment.fileSize : Number(offset) + contents.length,
    });
  }
  return segments;
}

/** Also reads the static executables of other linkers. */
export function readExecutable(bytes: Uint8Array, path: string): Executable {
  const container = new Container(bytes, path);
  const { type, machine, entry } = container.header;
  if (type === FileType.relocatable) throw inputError(path, "this is an object, not an executable; link it first");
  if (type === FileType.shared || container.segments.some((segment) => segment.type === SegmentType.interpreter)) {
    throw inputError(path, "this file needs a dynamic loader; link it with -static, and not position-independent");
  }
  if (type !== FileType.executable) throw inputError(path, "this ELF file is not an executable");
  const record = RecordReader.open(container);
  if (!record) return readForeignExecutable(container);

  const target = readTarget(record);
  const symbols = readSymbols(record, true);
  const sections = describedSections(record).map(([, raw]) => {
    const common = readSection(record, raw, target);
    const section = { ...common, address: raw.address, ...readLoadPlace(record, common, target), ...readBank(record) };
    const running = { memory: section.memory, end: section.address + BigInt(section.size) };
    for (const { memory, end } of [running, storedExtent(section, target.memories)]) {
      const { name, size } = target.memories[memory];
      if (end > size) throw container.damaged(`section '${raw.name}' lies outside memory '${name}'`);
    }
    return section;
  });
  if (entry >= target.memories[0].size) throw container.damaged("its entry lies outside the memory");
  return { target, elfMachine: machine, entry, sections, symbols };
}
