// Joins the pieces that lie side by side under one name into the sections of the executable.
import type { LineEntry, LoadedSection, TargetInfo } from "../elf/model.ts";
import { bytesPerUnit } from "../support/bit-field.ts";
import { alignAddress } from "./area.ts";
import { endOf, type Piece } from "./inputs.ts";

/** More padding than this is left as a gap between two sections. */
const MAX_PADDING = 4096n;

export interface OutputSections {
  /** By memory, then by address. */
  readonly sections: readonly LoadedSection[];
  /** By section. */
  readonly members: readonly (readonly Piece[])[];
  /** Where each piece that is not empty went. `contents` is its part of the section's. */
  readonly homes: ReadonlyMap<Piece, { readonly index: number; readonly contents: Uint8Array }>;
}

export function joinPieces(pieces: readonly Piece[], target: TargetInfo): OutputSections {
  const sorted = pieces.filter(({ section }) => section.size > 0);
  sorted.sort((a, b) => a.section.memory - b.section.memory || Number(a.address - b.address));
  const members: Piece[][] = [];
  for (const [index, piece] of sorted.entries()) {
    if (index > 0 && follows(piece, sorted[index - 1], members[members.length - 1][0])) members.at(-1)?.push(piece);
    else members.push([piece]);
  }

  const homes = new Map<Piece, { index: number; contents: Uint8Array }>();
  const sections = members.map((run, index): LoadedSection => {
    const [{ address, loadAddress, section: first }] = run;
    const { name, kind, memory, alignment } = first;
    const unitBytes = bytesPerUnit(target.memories[memory]);
    const size = Number(endOf(run[run.length - 1]) - address);
    const contents = new Uint8Array(kind === "zeroed" ? 0 : size * unitBytes);
    const lines: LineEntry[] = [];
    for (const piece of run) {
      const start = Number(piece.address - address);
      const part = contents.subarray(start * unitBytes, (start + piece.section.size) * unitBytes);
      part.set(piece.section.contents);
      homes.set(piece, { index, contents: part });
      for (const { offset, file, line } of piece.section.lines) lines.push({ offset: start + offset, file, line });
    }
    return { name, kind, memory, alignment, size, contents, address, loadAddress, lines };
  });
  return { sections, members, homes };
}

function follows(piece: Piece, previous: Piece, first: Piece): boolean {
  const [a, b] = [previous.section, piece.section];
  const padding = piece.address - endOf(previous);
  const isPadding = padding <= MAX_PADDING && piece.address === alignAddress(endOf(previous), b.alignment);
  return (
    a.name === b.name &&
    a.kind === b.kind &&
    a.memory === b.memory &&
    piece.loadAddress - piece.address === previous.loadAddress - previous.address &&
    (padding === 0n || (isPadding && b.address === undefined)) &&
    endOf(piece) - first.address <= Number.MAX_SAFE_INTEGER
  );
}
