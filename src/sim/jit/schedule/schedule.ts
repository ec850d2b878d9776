// Puts the steps of a trace into one list of actions, and decides when the values of cells are stored.
//
// A guard that fails goes back to the last checkpoint, and the interpreter runs the instructions from there. So until
// the next checkpoint nothing need be stored, and a value that is overwritten before then is never stored, nor even
// computed unless something reads it. A guard after a store to memory needs a new checkpoint.
import type { ControlFlow } from "../../../machine/regions/control-flow.ts";
import {
  type Action,
  type Leave,
  listsOf,
  NONE,
  type Property,
  type Step,
  type Transfer,
  type Translation,
  writtenTo,
} from "../ir/actions.ts";
import { type Cell, initialOf, isZero, type Term } from "../ir/term.ts";
import type { Trace } from "../plan/traces.ts";
import { maskOf, maskOfWrites } from "./dead-cells.ts";
import { Handover, type Handovers, originOf } from "./handovers.ts";

/** The host's compiler puts off all arithmetic until its results are stored, so a longer stretch would spill. */
const MAX_STRETCH = 32;
/** So many values waiting to be stored fill the host's registers, and are too many to store on each side of a branch. */
const MAX_WAITING = 8;

const OUTSIDE = new Handover();
OUTSIDE.isFixed = true;

export class Scheduler {
  private readonly actions: Action[] = [];
  private readonly start: Handover;
  /** The value of each cell that the trace has written. */
  private readonly current = new Map<Cell, Term>();
  /** Those of the cells that have been written since the last checkpoint. */
  private waiting: Cell[] = [];
  /** The cells whose locals hold their current values. */
  private inLocals: number;
  private written = 0;
  /** For each term that a guard has checked: a bit for each of its properties. */
  private readonly proven = new Map<Term, number>();

  constructor(
    private readonly translation: Translation,
    private readonly handovers: Handovers,
    private readonly flow: ControlFlow<Trace>,
    private readonly target: Cell,
  ) {
    this.start = handovers.of(translation.trace);
    this.inLocals = this.start.cached ?? 0;
  }

  schedule(): Action[] {
    const { steps } = this.translation;
    let checkpoint = 0;
    let hasStored = false;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      const mayBail = this.dropProvenGuards(step.actions, true);
      const isDue = (mayBail && hasStored) || step.callsHost || index - checkpoint >= MAX_STRETCH;
      const isLast = index === steps.length - 1;
      if (index > 0 && (isDue || (!isLast && this.isWorthStoring(index)))) {
        this.checkpoint(index, this.start.dead[index]);
        checkpoint = index;
        hasStored = false;
      } else if (isLast && step.leaves.length > 1 && !mayBail) {
        this.checkpoint(index, this.neededElsewhere(step.leaves));
      }
      this.add(step);
      hasStored ||= step.stores;
    }
    return this.actions;
  }

  private add({ leaves, actions, writes }: Step): void {
    for (let index = 0; index < leaves.length; index++) this.planLeave(leaves[index]);
    for (let index = 0; index < actions.length; index++) this.actions.push(actions[index]);
    for (let index = 0; index < writes.length; index++) {
      const { cell, term } = writes[index];
      this.current.set(cell, term);
      if (!this.waiting.includes(cell)) this.waiting.push(cell);
      this.inLocals &= ~cell.bit;
      this.written |= cell.bit;
    }
  }

  /** Waiting pays only for a cell that a branch need not store, or that the rest of the trace overwrites. */
  private isWorthStoring(index: number): boolean {
    const { waiting } = this;
    const { steps } = this.translation;
    const { leaves } = steps[index];
    const isCrowded = waiting.length >= MAX_WAITING;
    if (leaves.length === 0 && !isCrowded) return false;
    if (leaves.length > 0 && waiting.length > MAX_WAITING) return true;
    if (maskOf(waiting) & this.neededElsewhere(leaves)) return false;
    for (let later = index; later < steps.length && !steps[later].stores; later++) {
      const { writes } = steps[later];
      for (let at = 0; at < writes.length; at++) if (waiting.includes(writes[at].cell)) return false;
    }
    return true;
  }

  /** The cells that some of the leaves need not store. */
  private neededElsewhere(leaves: readonly Leave[]): number {
    let cells = 0;
    for (const leave of leaves) {
      const next = this.handoverAt(leave);
      cells |= this.deadAt(leave) | (next.dirty & ~this.start.dirty) | maskOfWrites(leave.writes);
    }
    return cells;
  }

  private handoverAt({ destination }: Leave): Handover {
    return destination.kind === "trace" ? this.handovers.of(destination.trace) : OUTSIDE;
  }

  private deadAt({ destination }: Leave): number {
    if (destination.kind !== "trace" || this.flow.isSideEntry(this.translation.trace, destination.trace)) return 0;
    return this.handovers.of(destination.trace).dead[0];
  }

  /** The `spared` cells go on waiting. */
  private checkpoint(ran: number, spared: number): void {
    const { dirty, cached = 0 } = this.start;
    const transfers: Transfer[] = [];
    const overwritten: Term[] = [];
    const { waiting } = this;
    this.waiting = [];
    for (let index = 0; index < waiting.length; index++) {
      const cell = waiting[index];
      if (cell.bit & spared) {
        this.waiting.push(cell);
        continue;
      }
      const toLocal = (dirty & cell.bit) !== 0;
      transfers.push({ cell, value: this.valueOf(cell), toMemory: !toLocal, toLocal });
      if (toLocal) this.inLocals |= cell.bit;
      const initial = this.translation.initials.get(cell);
      if (initial && (toLocal || (cached & cell.bit) === 0)) overwritten.push(initial);
    }
    this.actions.push({ kind: "checkpoint", ran, transfers, overwritten });
  }

  private valueOf(cell: Cell): Term {
    const { initials } = this.translation;
    let term = this.current.get(cell) ?? initials.get(cell);
    if (!term) {
      term = initialOf(cell);
      initials.set(cell, term);
    }
    return term;
  }

  /** Gives true if any guard is left. Only a guard that every path passes proves something for what follows. */
  private dropProvenGuards(actions: readonly Action[], isOnEveryPath: boolean): boolean {
    let mayBail = false;
    let proves = isOnEveryPath;
    for (let index = 0; index < actions.length; index++) {
      const action = actions[index];
      const lists = listsOf(action);
      for (let at = 0; at < lists.length; at++) {
        proves = false;
        mayBail = this.dropProvenGuards(lists[at], false) || mayBail;
      }
      if (action.kind !== "guard") continue;
      const { checks } = action;
      if (checks && this.has(checks.of, checks.property)) action.fails = undefined;
      else if (checks && proves) this.prove(checks.of, checks.property);
      mayBail ||= action.fails !== undefined;
    }
    return mayBail;
  }

  private prove(term: Term, { index }: Property): void {
    this.proven.set(term, (this.proven.get(term) ?? 0) | (1 << index));
  }

  private has(term: Term, property: Property): boolean {
    if (term.op === "const") return isZero(property.violatedBy(term));
    return this.isKnown(term, property) || this.isKnown(originOf(term, property), property);
  }

  private isKnown(term: Term, { index }: Property): boolean {
    if ((this.proven.get(term) ?? 0) & (1 << index)) return true;
    return term.cell !== undefined && (this.start.facts[index] & term.cell.bit) !== 0;
  }

  private planLeave(leave: Leave): void {
    const { destination, writes } = leave;
    const { start } = this;
    const next = this.handoverAt(leave);
    const written = maskOfWrites(writes);
    const isFirst = next.cached === undefined;
    const atHand = this.inLocals | start.reads | this.written | written;
    if (!next.isFixed) next.cached = (next.cached ?? -1) & (next.resident | (atHand & next.live));

    const stale = start.dirty | maskOf(this.waiting) | written;
    const dead = stale & this.deadAt(leave);
    const toLocals = (next.cached ?? 0) & ~(this.inLocals & ~written);
    leave.transfers = this.transfersFor(leave, stale & ~next.dirty & ~dead, toLocals);
    if (destination.kind !== "trace") return;
    const isBackward = this.flow.isBackward(this.translation.trace, destination.trace);
    if (isBackward && dead !== 0) leave.lastTransfers = this.transfersFor(leave, stale, 0);
    this.passFacts(leave, next, isFirst);
  }

  private valueAt({ writes }: Leave, cell: Cell): Term {
    return writtenTo(writes, cell) ?? this.valueOf(cell);
  }

  /** A cell that has no bit is always stored. The target of a computed jump goes only to its local. */
  private transfersFor(leave: Leave, toMemory: number, toLocals: number): readonly Transfer[] {
    const target = leave.destination.kind === "computed" ? this.target : undefined;
    if (!target && (toMemory | toLocals) === 0 && !this.handovers.hasCellsWithoutBits) return NONE;
    const transfers: Transfer[] = [];
    const add = (cell: Cell, toMemory: boolean, toLocal: boolean) =>
      transfers.push({ cell, value: this.valueAt(leave, cell), toMemory, toLocal });
    for (const cell of this.handovers.cellsIn(toMemory | toLocals)) {
      if (cell !== target) add(cell, (toMemory & cell.bit) !== 0, (toLocals & cell.bit) !== 0);
    }
    if (this.handovers.hasCellsWithoutBits) {
      for (const cell of new Set([...this.waiting, ...leave.writes.map((write) => write.cell)])) {
        if (cell.bit === 0 && cell !== target) add(cell, true, false);
      }
    }
    if (target) add(target, false, true);
    return transfers;
  }

  private passFacts(leave: Leave, next: Handover, isFirst: boolean): void {
    const checks: Leave["checks"][number][] = [];
    this.handovers.checked.forEach((wanted, property) => {
      const { index } = property;
      let facts = isFirst ? wanted & next.live : (next.facts[index] ?? 0);
      for (const cell of this.handovers.cellsIn(facts)) {
        if (this.has(this.valueAt(leave, cell), property)) continue;
        if (next.isFixed) checks.push({ property, cell });
        else facts &= ~cell.bit;
      }
      next.facts[index] = facts;
    });
    leave.checks = checks;
  }
}
