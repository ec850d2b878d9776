// Gives each sequence of a line table to the section that holds its code.
//
// A linker that discards a function keeps its lines, and moves them to address 0 or to the last address. Mostly no
// section lies there. But a ROM may start at 0, and then its own sequence must be told from the discarded ones.

import { firstIndexWhere } from "../support/search.ts";
import type { LineEntry, LineSequence } from "./dwarf/lines.ts";
import { isAssemblyFile } from "./dwarf/paths.ts";
import type { Executable, LoadedSection } from "./model.ts";

const endOf = ({ address, size }: { address: bigint; size: number }) => address + BigInt(size);
const overlap = (one: LineSequence, other: LineSequence) => one.address < endOf(other) && other.address < endOf(one);

/** The lines of each section, by its index. Where a sequence ends there is an entry of line 0. */
export function placeSequences(
  sequences: readonly LineSequence[],
  executable: Executable,
  sectionsAt: (address: bigint) => number[],
): LineEntry[][] {
  const { sections } = executable;
  const placed = sections.map((): LineSequence[] => []);
  const atZero = sequences.filter(({ address }) => address === 0n);
  for (const sequence of sequences.filter(({ address }) => address !== 0n)) {
    const holders = sectionsAt(sequence.address).filter((index) => sections[index].kind !== "zeroed");
    const index = holders.length > 1 ? chooseOverlay(sequence, holders, sections, placed) : holders.at(0);
    if (index !== undefined) placed[index].push(sequence);
  }
  for (const index of sectionsAt(0n).filter((each) => sections[each].kind === "code")) {
    const live = liveAtZero(atZero, index, executable, placed[index]);
    if (live) placed[index].push(live);
  }
  return placed.map((own, index) => joinSequences(own, sections[index]));
}

/** DWARF does not say which overlay is meant. It is one that has room there, and best one that ends with the code. */
function chooseOverlay(
  sequence: LineSequence,
  holders: readonly number[],
  sections: readonly LoadedSection[],
  placed: readonly (readonly LineSequence[])[],
): number | undefined {
  const free = holders.filter(
    (index) => endOf(sequence) <= endOf(sections[index]) && !placed[index].some((other) => overlap(sequence, other)),
  );
  return free.find((index) => endOf(sections[index]) === endOf(sequence)) ?? free.at(0);
}

/** Compiled code starts with a function, and ends where one does. Assembly need not give the sizes of its labels. */
function liveAtZero(
  candidates: readonly LineSequence[],
  index: number,
  { sections, symbols }: Executable,
  others: readonly LineSequence[],
): LineSequence | undefined {
  const room = others.reduce((least, { address }) => Math.min(least, Number(address)), sections[index].size);
  const fitting = candidates.filter(({ size }) => size <= room).sort((a, b) => b.size - a.size);
  const own = symbols.filter(({ section }) => section === index);
  const ends = new Set(own.map(({ value, size }) => Number(value) + size));
  const starts = [...new Set(own.filter(({ type }) => type === "function").map(({ value }) => Number(value)))];
  const isCompiled = ({ size, entries }: LineSequence) =>
    ends.has(size) && starts.includes(0) && starts.every((start) => start >= size || hasRowAt(entries, start));
  const isAssembly = ({ entries }: LineSequence) => isAssemblyFile(entries[0].file);
  return own.length === 0 ? fitting.at(0) : (fitting.find(isCompiled) ?? fitting.find(isAssembly));
}

const hasRowAt = (entries: readonly LineEntry[], offset: number): boolean =>
  entries[firstIndexWhere(entries.length, (at) => entries[at].offset >= offset)]?.offset === offset;

function joinSequences(sequences: LineSequence[], section: LoadedSection): LineEntry[] {
  const lines: LineEntry[] = [];
  let end = 0;
  for (const { address, size, entries } of sequences.sort((a, b) => Number(a.address - b.address))) {
    const start = Number(address - section.address);
    if (start < end) continue; // The linker has folded identical functions into one.
    end = Math.min(start + size, section.size);
    for (const { offset, file, line, detail } of entries) {
      if (start + offset < end) lines.push({ offset: start + offset, file, line, detail });
    }
    lines.push({ offset: end, file: "", line: 0 });
  }
  return lines;
}
