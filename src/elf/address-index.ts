// Maps an address of the code memory to its section, its label and its source line.
//
// A profile asks this for every instruction that ran, so each answer is a binary search. Nothing is sorted, and no
// DWARF is read, until the first question, which a plain run never asks.
import { type Diagnostic, InputError } from "../support/diagnostics.ts";
import { getOrCreate, once } from "../support/maps.ts";
import { firstIndexWhere } from "../support/search.ts";
import { LineFlag } from "./dwarf/lines.ts";
import type { ElfSymbol, Executable, LineEntry } from "./model.ts";
import defer * as placing from "./place-sequences.ts";

export interface AddressSource {
  /** The last label at or before the address. */
  readonly symbol?: ElfSymbol;
  readonly entry?: LineEntry;
  /** The line that a debugger shows. Where several entries have one offset, it prefers the start of a statement. */
  readonly statement?: LineEntry;
}

interface Extent {
  /** The section's index. */
  readonly index: number;
  readonly start: bigint;
  readonly end: bigint;
  /** The greatest end of this section and all that start before it. It bounds a search among sections that overlap. */
  readonly reach: bigint;
}

const indices = new WeakMap<Executable, AddressIndex>();

export const addressIndexOf = (executable: Executable): AddressIndex =>
  getOrCreate(indices, executable, () => new AddressIndex(executable));

/** For a job that needs the lines: throws if their table is damaged. Gives a warning if it is only unsupported. */
export function checkLines(executable: Executable): readonly Diagnostic[] {
  const problem = addressIndexOf(executable).lineProblem;
  if (problem?.diagnostics.some(({ severity }) => severity === "error")) throw problem;
  return problem?.diagnostics ?? [];
}

export const isStatement = ({ detail }: LineEntry): boolean => !detail || (detail.flags & LineFlag.statement) !== 0;

/** GNU tools mark the kind of a section's contents with symbols that start with a dollar sign. */
const isLabel = ({ type, name }: ElfSymbol) => type !== "section" && name !== "" && name[0] !== "$";

export class AddressIndex {
  private readonly extents: Extent[] = [];
  /** By section, in order of address. Of several labels at one address, the file's first comes last. */
  private readonly labels = new Map<ElfSymbol["section"], ElfSymbol[]>();

  constructor(private readonly executable: Executable) {
    const inCodeMemory = [...executable.sections.entries()].filter(([, { memory }]) => memory === 0);
    let reach = 0n;
    for (const [index, { address, size }] of inCodeMemory.sort(([, a], [, b]) => Number(a.address - b.address))) {
      const end = address + BigInt(size);
      if (end > reach) reach = end;
      this.extents.push({ index, start: address, end, reach });
    }
    const labels = executable.symbols.filter(isLabel).reverse();
    for (const label of labels.sort((a, b) => Number(a.value - b.value))) {
      getOrCreate(this.labels, label.section, () => []).push(label);
    }
  }

  /** The indices of the sections that hold an address, lowest first. With `slack`, each counts as that much longer. */
  sectionsAt(address: bigint, slack = 0n): number[] {
    const { extents } = this;
    const found: number[] = [];
    const after = firstIndexWhere(extents.length, (at) => extents[at].start > address);
    for (let at = after - 1; at >= 0 && extents[at].reach + slack > address; at--) {
      if (extents[at].end + slack > address) found.push(extents[at].index);
    }
    return found.sort((a, b) => a - b);
  }

  /** An address just past a section still finds its labels. */
  find(address: bigint): AddressSource {
    const within = this.sectionsAt(address).at(0);
    const section = within ?? this.sectionsAt(address, 1n).at(0);
    if (section === undefined) return {};
    const symbol = this.labelIn(section, address);
    return within === undefined ? { symbol } : { symbol, ...this.lineIn(within, address) };
  }

  labelIn(section: number, address: bigint): ElfSymbol | undefined {
    const labels = this.labels.get(section) ?? [];
    return labels[firstIndexWhere(labels.length, (at) => labels[at].value > address) - 1];
  }

  lineIn(section: number, address: bigint): Pick<AddressSource, "entry" | "statement"> {
    const lines = this.linesOf(section);
    const offset = Number(address - this.executable.sections[section].address);
    const last = firstIndexWhere(lines.length, (at) => lines[at].offset > offset) - 1;
    const entry = lines[last];
    if (!entry?.line) return {};
    for (let at = last; lines[at]?.offset === entry.offset && lines[at].line > 0; at--) {
      if (isStatement(lines[at])) return { entry, statement: lines[at] };
    }
    return { entry, statement: entry };
  }

  /** A section's lines, in order of offset. */
  linesOf(section: number): readonly LineEntry[] {
    return this.foreignLines().lines?.[section] ?? this.executable.sections[section].lines;
  }

  /** Why the file's line table could not be read. The program then has no lines. */
  get lineProblem(): InputError | undefined {
    return this.foreignLines().problem;
  }

  private readonly foreignLines = once((): { lines?: LineEntry[][]; problem?: InputError } => {
    const { executable } = this;
    try {
      const sequences = executable.readLines?.();
      return { lines: sequences && placing.placeSequences(sequences, executable, (at) => this.sectionsAt(at)) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { problem: error };
    }
  });
}
