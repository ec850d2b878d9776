// Decides what each trace finds in locals when it starts.
//
// A cell's place in memory is up to date between traces, so that leaving compiled code costs nothing. Its local may
// hold the value too, if every way to the trace has it at hand. Only an innermost loop without calls keeps its busiest
// cells in their locals alone, and stores them when it is left.
import type { ControlFlow } from "../../../machine/regions/control-flow.ts";
import { blocksIfInnermost, type Item, type Loop } from "../../../machine/regions/loops.ts";
import type { Check, Leave, Property, Step, Translation } from "../ir/actions.ts";
import type { Cell, Term } from "../ir/term.ts";
import { startOf, type Trace } from "../plan/traces.ts";
import type { Cells } from "../translate/cells.ts";
import { findDeadCells, maskOf, maskOfWrites } from "./dead-cells.ts";

/** About as many values as the host processor has registers to spare. */
const MAX_LOOP_CELLS = 12;
/** A cell this narrow is a flag. In a local, it is worked out only on the paths that read it. */
export const MAX_FLAG_WIDTH = 4;

/** Each set of cells is a mask of their bits. */
export class Handover {
  /** The cells that the trace, or one after it, may read before writing them. */
  live = 0;
  /** For each step: the cells that are overwritten before anything can look at them. */
  dead: readonly number[] = [];
  /** The cells that its loop keeps in locals, and those of them whose place in memory may be out of date. */
  resident = 0;
  dirty = 0;
  /** All cells that are in their locals. Undefined until a way to the trace has been scheduled. */
  cached: number | undefined = undefined;
  /** For each property, by its index: the cells that have it. */
  facts: number[] = [];
  /** True for a loop's header. Every way to it must then bring about just what it expects. */
  isFixed = false;

  reads = 0;
  writes = 0;
  /** The cells that are written on every path. */
  overwrites = 0;
  calls = false;
}

export class Handovers {
  /** The cells that have bits, in the order of those. */
  private readonly cells: readonly Cell[];
  readonly hasCellsWithoutBits: boolean;
  /** The properties that are checked of what cells hold at the start of a trace, each with those cells. */
  readonly checked = new Map<Property, number>();
  private readonly byTrace = new Map<Trace, Handover>();

  /** The translations are in the order of the code. */
  constructor(
    private readonly translations: ReadonlyMap<Trace, Translation>,
    private readonly flow: ControlFlow<Trace>,
    items: readonly Item<Trace>[],
    cells: Cells,
  ) {
    for (const { initials, steps } of translations.values()) {
      initials.forEach(countRead);
      steps.forEach(countWrites);
    }
    this.cells = cells.all.sort((a, b) => b.uses - a.uses).slice(0, 32);
    this.hasCellsWithoutBits = cells.all.length > this.cells.length;
    for (const [index, cell] of this.cells.entries()) cell.bit = 1 << index;
    translations.forEach((translation, trace) => {
      this.byTrace.set(trace, summarise(translation));
      noteChecks(translation.checks, this.checked);
    });
    this.findLive();
    this.findDead(maskOf(cells.watched));
    this.planLoops(items);
  }

  of(trace: Trace): Handover {
    const handover = this.byTrace.get(trace);
    if (!handover) throw new Error("a trace lies outside its unit");
    return handover;
  }

  cellsIn(mask: number): Cell[] {
    const cells: Cell[] = [];
    for (let rest = mask; rest !== 0; rest &= rest - 1) cells.push(this.cells[31 - Math.clz32(rest & -rest)]);
    return cells;
  }

  /** A live cell that this misses is only read from memory, so two rounds will do. */
  private findLive(): void {
    const backwards = [...this.translations.values()].reverse();
    for (let round = 0; round < 2; round++) {
      for (const { trace, leaves } of backwards) {
        const handover = this.of(trace);
        for (let index = 0; index < leaves.length; index++) {
          const { destination } = leaves[index];
          if (destination.kind === "trace") handover.live |= this.of(destination.trace).live & ~handover.overwrites;
        }
      }
    }
  }

  /** The `watched` cells are never dead. */
  private findDead(watched: number): void {
    const { flow } = this;
    for (const { trace, steps, omitsPaths } of [...this.translations.values()].reverse()) {
      const deadAfter = ({ destination }: Leave) => {
        if (destination.kind !== "trace") return 0;
        const { trace: next } = destination;
        return flow.isBackward(trace, next) || flow.isSideEntry(trace, next) ? 0 : this.of(next).dead[0];
      };
      this.of(trace).dead = findDeadCells(steps, deadAfter, omitsPaths ? -1 : watched);
    }
  }

  private planLoops(items: readonly Item<Trace>[]): void {
    for (const item of items) {
      if ("block" in item) continue;
      const header = this.of(item.header);
      header.isFixed = true;
      header.cached = 0;
      const traces = blocksIfInnermost(item);
      if (traces && !traces.some((trace) => this.of(trace).calls)) this.planInnermost(item, traces);
      else this.planLoops(item.items);
    }
  }

  private planInnermost(loop: Loop<Trace>, traces: readonly Trace[]): void {
    const header = this.of(loop.header);
    const members = traces.map((trace) => this.of(trace));
    const written = members.reduce((mask, { writes }) => mask | writes, 0);
    const read = members.reduce((mask, { reads }) => mask | reads, 0) & header.live;
    const worths = new Map<Cell, number>();
    for (const cell of this.cells) {
      const users = members.reduce(
        (count, { reads, writes }) => count + Number(((reads | writes) & cell.bit) !== 0),
        0,
      );
      worths.set(cell, users * ((read & cell.bit ? 2 : 0) + (written & cell.bit ? 1 : 0)));
    }
    const worthOf = (cell: Cell) => worths.get(cell) ?? 0;
    const needed = members.reduce((mask, { dead }) => mask | ~dead[0], 0);
    const used = this.cells
      .filter(({ bit }) => (written | read) & needed & bit)
      .sort((a, b) => worthOf(b) - worthOf(a));
    const flags = used.filter(({ width }) => width <= MAX_FLAG_WIDTH);
    const others = used.filter(({ width }) => width > MAX_FLAG_WIDTH).slice(0, MAX_LOOP_CELLS);
    const resident = maskOf([...flags, ...others]);
    for (const member of members) {
      member.resident = resident & ~member.dead[0];
      member.dirty = member.resident & written;
    }
    header.cached = header.resident;
    if (startOf(loop.header)?.isCareful === false) this.expectFacts(header, traces);
  }

  /** A base that the loop changes only by small steps is checked once, before the loop. */
  private expectFacts(header: Handover, traces: readonly Trace[]): void {
    const translations = traces.flatMap((trace) => this.translations.get(trace) ?? []);
    const checked = new Map<Property, number>();
    for (const { checks } of translations) noteChecks(checks, checked);
    if (checked.size === 0) return;
    const writes = translations.flatMap(({ steps, leaves }) => [...steps, ...leaves]).flatMap((each) => each.writes);
    for (const [property, cells] of checked) {
      const spoilt = writes.filter(({ cell, term }) => originOf(term, property).cell !== cell);
      header.facts[property.index] = spoilt.reduce((kept, { cell }) => kept & ~cell.bit, cells & header.resident);
    }
  }
}

/** The term that has the property only if this one has it too. */
export function originOf(term: Term, property: Property): Term {
  return term.op === "add" && property.survivesAdding(term.right) ? term.left : term;
}

function noteChecks(checks: readonly Check[], checked: Map<Property, number>): void {
  for (let index = 0; index < checks.length; index++) {
    const { property, of } = checks[index];
    const { cell } = originOf(of, property);
    if (cell) checked.set(property, (checked.get(property) ?? 0) | cell.bit);
  }
}

function countRead(_: Term, cell: Cell): void {
  cell.uses += 2;
}

function countWrites({ writes }: Step): void {
  for (let index = 0; index < writes.length; index++) writes[index].cell.uses++;
}

function summarise({ initials, steps, leaves }: Translation): Handover {
  const handover = new Handover();
  initials.forEach((_, { bit }) => {
    handover.reads |= bit;
  });
  let hasBranched = false;
  for (let index = 0; index < steps.length; index++) {
    hasBranched ||= steps[index].leaves.length > 0;
    handover.writes |= maskOfWrites(steps[index].writes);
    if (!hasBranched) handover.overwrites = handover.writes;
  }
  for (let index = 0; index < leaves.length; index++) {
    handover.calls ||= leaves[index].returnsTo !== undefined;
    handover.writes |= maskOfWrites(leaves[index].writes);
  }
  handover.live = handover.reads;
  return handover;
}
