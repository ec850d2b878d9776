// Reports what overflows its area or memory, and what overlaps, be it where it runs or where it is loaded.
import type { TargetInfo } from "../elf/model.ts";
import { hex } from "../support/bytes.ts";
import type { Diagnostics } from "../support/diagnostics.ts";
import { countUnits, describeMemory, describeRange, type Extent } from "./area.ts";
import { describePiece, endOf, isEmpty, isFloating, type Piece, placeOfPiece } from "./inputs.ts";
import type { Placement } from "./placement.ts";

export function checkPlacement(
  pieces: readonly Piece[],
  { areas }: Placement,
  target: TargetInfo,
  diagnostics: Diagnostics,
): void {
  for (const area of areas) area.checkOverflow(diagnostics);
  const hasOverflow = diagnostics.hasErrors; // What overflows runs into its neighbours too, which would be no news.
  const uses = target.memories.map((): (Extent & { piece: Piece })[] => []);
  for (const piece of pieces) {
    const memory = target.memories[piece.section.memory];
    if (!isFloating(piece) && endOf(piece) > memory.size) {
      const excess = countUnits(endOf(piece) - memory.size, memory);
      diagnostics.error(
        placeOfPiece(piece),
        `${describePiece(piece)} at ${hex(piece.address)} overflows ${describeMemory(memory)} by ${excess}`,
      );
    }
    if (isEmpty(piece) || (hasOverflow && isFloating(piece))) continue;
    for (const start of new Set([piece.address, piece.loadAddress])) {
      uses[piece.section.memory].push({ piece, start, end: start + BigInt(piece.section.size) });
    }
  }
  for (const list of uses) {
    const [first, ...rest] = list.sort((a, b) => Number(a.start - b.start));
    const describe = ({ piece, start, end }: typeof first) => `${describePiece(piece)} (${describeRange(start, end)})`;
    let furthest = first;
    for (const use of rest) {
      if (use.start < furthest.end) {
        const note = { place: placeOfPiece(furthest.piece), message: "the other one starts here" };
        diagnostics.error(placeOfPiece(use.piece), `${describe(use)} overlaps ${describe(furthest)}`, [note]);
      }
      if (use.end > furthest.end) furthest = use;
    }
  }
}
