// Puts the steps of a trace into one list of actions, and decides when the values of cells are stored.
//
// A guard that fails goes back to the last checkpoint, and the interpreter runs the instructions from there. So until
// the next checkpoint nothing need be stored, and a value that is overwritten before then is never stored, nor even
// computed unless something reads it. A guard after a store to memory needs a new checkpoint.
import type { Action, Leave, Property, Step, Transfer, Translation } from "../ir/actions.ts";
import { listsOf } from "../ir/actions.ts";
import { type Cell, isZero, Term } from "../ir/term.ts";
import { Handover, type Handovers, originOf } from "./handovers.ts";

/** The host's compiler puts off all arithmetic until its results are stored, so a longer stretch would spill. */
const MAX_STRETCH = Number(process.env.J_STRETCH ?? 32);
/** With more cells waiting to be stored, they are stored before a branch rather than on each side of it. */
const MAX_WAITING = Number(process.env.J_WAIT ?? 8);

const OUTSIDE = new Handover();
OUTSIDE.isFixed = true;

export class Scheduler {
  private readonly actions: Action[] = [];
  private readonly start: Handover;
  /** The value of each cell that the trace has written. */
  private readonly current = new Map<Cell, Term>();
  /** Those of the cells that have been written since the last checkpoint. */
  private readonly waiting = new Set<Cell>();
  /** The cells whose locals hold their current values. */
  private inLocals: number;
  private readonly proven = new Map<Term, number>();

  constructor(
    private readonly translation: Translation,
    private readonly handovers: Handovers,
    private readonly target: Cell,
  ) {
    this.start = handovers.of(translation.trace);
    this.inLocals = this.start.cached ?? 0;
  }

  schedule(): Action[] {
    const { steps } = this.translation;
    let [checkpoint, hasStored] = [0, false];
    steps.forEach((step, index) => {
      const mayBail = this.dropProvenGuards(step.actions, true);
      const isDue = (mayBail && hasStored) || step.callsHost || index - checkpoint >= MAX_STRETCH;
      if (index > 0 && (isDue || (step.leaves.length > 0 && this.storesBeforeBranch(index)))) {
        this.checkpoint(index);
        [checkpoint, hasStored] = [index, false];
      }
      for (const leave of step.leaves) this.planLeave(leave);
      for (const action of step.actions) this.actions.push(action);
      this.noteWrites(step);
      hasStored ||= step.stores;
    });
    return this.actions;
  }

  private noteWrites({ writes }: Step): void {
    writes.forEach((term, cell) => {
      this.current.set(cell, term);
      this.waiting.add(cell);
      this.inLocals &= ~cell.bit;
    });
  }

  /** Waiting pays only for a cell that the rest of the trace overwrites. */
  private storesBeforeBranch(index: number): boolean {
    const { waiting } = this;
    const { steps } = this.translation;
    if (index === steps.length - 1) return steps[index].leaves.length > 1;
    if (waiting.size > MAX_WAITING) return true;
    for (let later = index; later < steps.length && !steps[later].stores; later++) {
      for (const cell of steps[later].writes.keys()) if (waiting.has(cell)) return false;
    }
    return true;
  }

  private checkpoint(ran: number): void {
    const { dirty, cached = 0 } = this.start;
    const transfers: Transfer[] = [];
    const overwritten: Term[] = [];
    for (const cell of this.waiting) {
      const toLocal = (dirty & cell.bit) !== 0;
      transfers.push({ cell, value: this.valueOf(cell), toMemory: !toLocal, toLocal });
      if (toLocal) this.inLocals |= cell.bit;
      const initial = this.translation.initials.get(cell);
      if (initial && (toLocal || (cached & cell.bit) === 0)) overwritten.push(initial);
    }
    this.waiting.clear();
    this.actions.push({ kind: "checkpoint", ran, transfers, overwritten });
  }

  private valueOf(cell: Cell): Term {
    const { initials } = this.translation;
    let term = this.current.get(cell) ?? initials.get(cell);
    if (!term) {
      term = new Term("initial", cell.width);
      term.cell = cell;
      initials.set(cell, term);
    }
    return term;
  }

  /** Gives true if any guard is left. Only a guard that every path passes proves something for what follows. */
  private dropProvenGuards(actions: readonly Action[], isOnEveryPath: boolean): boolean {
    let [mayBail, proves] = [false, isOnEveryPath];
    for (const action of actions) {
      for (const list of listsOf(action)) {
        proves = false;
        mayBail = this.dropProvenGuards(list, false) || mayBail;
      }
      if (action.kind !== "guard") continue;
      const { checks } = action;
      if (checks && this.has(checks.of, checks.property)) action.fails = undefined;
      else if (checks && proves)
        this.proven.set(checks.of, (this.proven.get(checks.of) ?? 0) | (1 << checks.property.index));
      mayBail ||= action.fails !== undefined;
    }
    return mayBail;
  }

  private has(term: Term, property: Property): boolean {
    const isKnown = (each: Term) =>
      ((this.proven.get(each) ?? 0) & (1 << property.index)) !== 0 ||
      (each.cell !== undefined && (this.start.facts[property.index] & each.cell.bit) !== 0);
    return (
      isKnown(term) || isKnown(originOf(term, property)) || (term.op === "const" && isZero(property.violatedBy(term)))
    );
  }

  private planLeave(leave: Leave): void {
    const { destination, writes } = leave;
    const { handovers, start, target } = this;
    const next = destination.kind === "trace" ? handovers.of(destination.trace) : OUTSIDE;
    const valueAfter = (cell: Cell) => writes.get(cell) ?? this.valueOf(cell);

    let atHand = this.inLocals | start.reads;
    let [stale, inLocals] = [start.dirty, this.inLocals];
    for (const { bit } of this.current.keys()) atHand |= bit;
    for (const { bit } of this.waiting) stale |= bit;
    for (const { bit } of writes.keys()) [atHand, stale, inLocals] = [atHand | bit, stale | bit, inLocals & ~bit];
    const isFirst = next.cached === undefined;
    if (!next.isFixed)
      next.cached = (next.cached ?? -1) & (next.resident | (process.env.J_NOCACHE ? 0 : atHand & next.live));

    const transfers: Transfer[] = [];
    const [toMemory, toLocals] = [stale & ~next.dirty, (next.cached ?? 0) & ~inLocals];
    const isComputed = destination.kind === "computed";
    for (const cell of handovers.cells) {
      const { bit } = cell;
      if (((toMemory | toLocals) & bit) === 0 || (isComputed && cell === target)) continue;
      transfers.push({
        cell,
        value: valueAfter(cell),
        toMemory: (toMemory & bit) !== 0,
        toLocal: (toLocals & bit) !== 0,
      });
    }
    for (const cell of new Set([...this.waiting, ...writes.keys()])) {
      if (cell.bit !== 0 || (isComputed && cell === target)) continue;
      transfers.push({ cell, value: valueAfter(cell), toMemory: true, toLocal: false });
    }
    if (isComputed) transfers.push({ cell: target, value: valueAfter(target), toMemory: false, toLocal: true });
    leave.transfers = transfers;
    if (next !== OUTSIDE) this.passFacts(leave, next, isFirst, valueAfter);
  }

  private passFacts(leave: Leave, next: Handover, isFirst: boolean, valueAfter: (cell: Cell) => Term): void {
    const checks: Leave["checks"][number][] = [];
    for (const [property, wanted] of this.handovers.checked) {
      const { index } = property;
      let facts = isFirst ? wanted & next.live : (next.facts[index] ?? 0);
      for (const cell of this.handovers.cells) {
        if ((facts & cell.bit) === 0 || this.has(valueAfter(cell), property)) continue;
        if (next.isFixed) checks.push({ property, cell });
        else facts &= ~cell.bit;
      }
      next.facts[index] = facts;
    }
    leave.checks = checks;
  }
}
