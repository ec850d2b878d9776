// Static executables of other linkers. The segments say what is loaded; section headers, if any, only name the parts.
import { inputError } from "../support/diagnostics.ts";
import { firstIndexWhere } from "../support/search.ts";
import { type RawSection, SectionFlag, SectionType, SegmentFlag, SegmentType, sizesOf } from "./container.ts";
import defer * as dwarf from "./debug-sections.ts";
import type { Executable, LoadedSection, SectionKind } from "./model.ts";
import type { Container, RawSegment } from "./read-container.ts";
import { readSymbolTable } from "./symbols.ts";

/** A symbol that marks where code or data begins, for disassemblers. It is not a label. */
const MAPPING_SYMBOL = /^\$[adtx]/;

const DT_NEEDED = 1n;

export function readForeignExecutable(container: Container): Executable {
  if (needsLibraries(container)) {
    throw inputError(container.path, "this file needs shared libraries; link it with -static");
  }
  const named = container
    .allocatedSections()
    .filter(
      ([, { type, flags, size }]) => size > 0n && !(type === SectionType.zeroed && flags & SectionFlag.threadLocal),
    )
    .sort(([, a], [, b]) => Number(a.address - b.address));
  const sections: LoadedSection[] = [];
  const indices = new Map<number, number>();
  const segments = loadedSegments(container);
  const overlays = findOverlays(segments, container);
  for (const [index, segment] of segments.entries()) {
    const end = segment.address + segment.memorySize;
    const { flags } = segment;
    const unnamed = { name: `segment${index}`, kind: kindOf(flags & SegmentFlag.execute, flags & SegmentFlag.write) };
    let done = segment.address;
    let next = firstIndexWhere(named.length, (at) => named[at][1].address >= segment.address);
    for (; next < named.length && named[next][1].address < end; next++) {
      const [number, section] = named[next];
      container.charge(1);
      if (section.address < done || section.address + section.size > end) continue;
      if (overlays.has(segment) && (indices.has(number) || !isStoredIn(section, segment))) continue;
      // Before a section lies padding, or the file's own headers.
      const gap = partsOf(segment, done, section.address, { ...unnamed, kind: "constant" });
      sections.push(...gap.filter(({ contents }) => contents.some((byte) => byte !== 0)));
      indices.set(number, sections.length);
      done = section.address + section.size;
      sections.push(...partsOf(segment, section.address, done, labelOf(section)));
    }
    sections.push(...partsOf(segment, done, end, unnamed));
  }
  const all = readSymbolTable(container, indices)
    .filter((symbol) => symbol !== undefined)
    .filter(({ name, type, section }) => name && type !== "section" && section !== "undefined");
  const symbols = all.filter(({ name }) => !MAPPING_SYMBOL.test(name));
  const mappingSymbols = all.filter(({ name }) => MAPPING_SYMBOL.test(name));
  const { machine: elfMachine, entry } = container.header;
  return { elfMachine, entry, sections, symbols, mappingSymbols, readLines: () => dwarf.readDwarfLines(container) };
}

function needsLibraries(container: Container): boolean {
  const entries = container.segments.find(({ type }) => type === SegmentType.dynamic)?.contents ?? new Uint8Array(0);
  const input = container.reader(entries, "the dynamic segment");
  for (let count = entries.length / (2 * sizesOf(container.header).word); count >= 1; count--) {
    const [tag] = [input.word(), input.word()];
    if (tag === DT_NEEDED) return true;
  }
  return false;
}

function loadedSegments(container: Container): RawSegment[] {
  const segments = container.segments.filter(({ type, memorySize }) => type === SegmentType.load && memorySize > 0n);
  if (segments.length === 0) throw inputError(container.path, "this executable has nothing to load");
  segments.sort((a, b) => Number(a.address - b.address));
  const limit = 1n << (container.header.is64 ? 64n : 32n);
  for (const { address, memorySize, contents } of segments) {
    if (address + memorySize > limit || memorySize > Number.MAX_SAFE_INTEGER || memorySize < contents.length) {
      throw container.damaged("a segment has an invalid size");
    }
  }
  return segments;
}

/** The segments that share their addresses with others. They must be loaded apart. */
function findOverlays(segments: readonly RawSegment[], container: Container): Set<RawSegment> {
  const overlays = new Set<RawSegment>();
  const endOf = ({ address, memorySize }: RawSegment) => address + memorySize;
  let [furthest] = segments;
  for (const segment of segments.slice(1)) {
    if (segment.address < endOf(furthest)) overlays.add(furthest).add(segment);
    if (endOf(segment) > endOf(furthest)) furthest = segment;
  }
  let loaded = 0n;
  for (const { loadAddress, contents } of [...overlays].sort((a, b) => Number(a.loadAddress - b.loadAddress))) {
    if (contents.length === 0) continue;
    if (loadAddress < loaded) throw container.damaged("two of its segments overlap");
    loaded = loadAddress + BigInt(contents.length);
  }
  return overlays;
}

/** Among overlays, only its place in the file tells which segment a section belongs to. */
function isStoredIn({ type, address, contents }: RawSection, segment: RawSegment): boolean {
  const offset = Number(address - segment.address);
  if (type === SectionType.zeroed) return offset >= segment.contents.length;
  return contents.byteOffset === segment.contents.byteOffset + offset;
}

type Label = Pick<LoadedSection, "name" | "kind">;

function kindOf(executes: number, writes: number): SectionKind {
  if (executes) return "code";
  return writes ? "data" : "constant";
}

function labelOf({ name, type, flags }: RawSection): Label {
  const kind = kindOf(flags & SectionFlag.execute, flags & SectionFlag.write);
  return { name, kind: type === SectionType.zeroed ? "zeroed" : kind };
}

/** Turns a range of a segment into up to two sections: the part that the file holds, then the zeroed part. */
function partsOf(segment: RawSegment, start: bigint, end: bigint, { name, kind }: Label): LoadedSection[] {
  const part = (partKind: SectionKind, address: bigint, size: number, contents: Uint8Array): LoadedSection => {
    const loadAddress = partKind === "zeroed" ? address : address - segment.address + segment.loadAddress;
    return { name, kind: partKind, memory: 0, alignment: 1, size, contents, address, loadAddress, lines: [] };
  };
  let stored = segment.contents.subarray(Number(start - segment.address), Number(end - segment.address));
  if (kind === "zeroed" && stored.every((byte) => byte === 0)) stored = stored.subarray(0, 0);
  return [
    part(kind === "zeroed" ? "data" : kind, start, stored.length, stored),
    part("zeroed", start + BigInt(stored.length), Number(end - start) - stored.length, new Uint8Array(0)),
  ].filter(({ size }) => size > 0);
}
