// The rows of the line table that `.loc` gives. From a section's first row on, they replace the lines of the assembly.
import type { DwarfVersion } from "../../elf/dwarf/lines.ts";
import type { LineEntry, LineList } from "../../elf/model.ts";
import { getOrCreate } from "../../support/maps.ts";
import { offsetOf, type Position } from "../values/section-layout.ts";
import type { Section } from "./section.ts";

type Row = Omit<LineEntry, "offset">;

interface PlacedRow extends Position {
  readonly row: Row;
  /** How many rows come before it at the same address. */
  readonly view: number;
}

export class CompilerRows {
  /** As in GNU as, `.file 0` makes it 5. */
  version: DwarfVersion = 4;
  private readonly placed = new Map<Section, PlacedRow[]>();
  /** A row waits for its instruction, so that it comes after any padding. */
  private waiting: Row | undefined;

  get isEmpty(): boolean {
    return this.placed.size === 0;
  }

  announce(row: Row, section: Section): void {
    this.place(section);
    this.waiting = row;
  }

  /** Puts the waiting row, if any, at the current address. Gives its view. */
  place(section: Section, startsViews = false): number {
    const row = this.waiting;
    if (!row) return 0;
    this.waiting = undefined;
    if (section.header.contents !== "code") return 0;
    const rows = getOrCreate(this.placed, section, () => []);
    const { fragment, within } = section.position;
    const last = rows.at(-1);
    const view = !startsViews && last?.fragment === fragment && last.within === within ? last.view + 1 : 0;
    rows.push({ fragment, within, row, view });
    return view;
  }

  /** Called once the section's own lines are settled. */
  linesOf(section: Section): LineList {
    const rows = this.placed.get(section);
    if (!rows) return section.lines;
    const entries = rows.map((placed) => ({ offset: offsetOf(placed), ...placed.row }));
    const before = [...section.lines].filter(({ offset }) => offset < entries[0].offset);
    return [...before, ...entries.filter(({ offset }) => offset < section.size)];
  }
}
