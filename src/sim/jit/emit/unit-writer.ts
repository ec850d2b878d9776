// Writes a unit as a WebAssembly function: the edges between its traces, and its count of instructions.
//
// The fuel is the number of instructions that may still run. It is tested only at landings and on the way back round a
// loop, against the longest path to the next test. If too little is left the function stops, and the interpreter runs
// the last few. A trace may start with instructions not yet charged, so that one way to it needs no subtraction.
import { ControlFlow } from "../../../machine/regions/control-flow.ts";
import { FunctionWriter, type Label, type Local, type Signature } from "../../../wasm/function.ts";
import { I32, Op, Type } from "../../../wasm/opcodes.ts";
import type { Destination, Guard, Leave, Transfer, Translation } from "../ir/actions.ts";
import { Term } from "../ir/term.ts";
import type { Unit } from "../plan/sites.ts";
import { startOf, type Trace } from "../plan/traces.ts";
import type { Exit } from "../runtime/links.ts";
import { Handovers } from "../schedule/handovers.ts";
import { Scheduler } from "../schedule/schedule.ts";
import { translateTrace, type UnitContext } from "../translate/trace.ts";
import { ActionWriter, type Ways } from "./action-writer.ts";
import { FUEL_SHIFT, writeStop } from "./convention.ts";
import { JumpWriter } from "./jump-writer.ts";
import { TermWriter } from "./term-writer.ts";

export class UnitWriter implements Ways {
  readonly code: FunctionWriter;
  readonly flow: ControlFlow<Trace>;
  private readonly fuel: Local;
  private readonly terms: TermWriter;
  private readonly jumps: JumpWriter;
  private readonly translations = new Map<Trace, Translation>();
  private readonly handovers: Handovers;
  /** The most instructions that can run from the start of each trace until the fuel is tested. */
  private readonly longestPaths = new Map<Trace, number>();
  private readonly uncharged = new Map<Trace, number>();
  /** For each set of dirty cells: a label that stores them and stops. It takes the number of the exit. */
  private readonly stops = new Map<number, Label>();
  /** The current trace's exits for guards, by checkpoint. */
  private bails: number[] = [];

  constructor(
    private readonly unit: Unit,
    private readonly context: UnitContext,
    signature: Signature,
  ) {
    const { items, entries } = context.layout;
    const code = new FunctionWriter(signature);
    const [label, fuel] = code.parameters;
    const mainEntry = [...entries].reduce((first, entry) => (entry.rank < first.rank ? entry : first));
    this.code = code;
    this.fuel = fuel;
    this.flow = new ControlFlow({ code, label, items, entries, mainEntry });
    this.terms = new TermWriter(code, fuel);
    for (const trace of this.flow.blocks) this.translations.set(trace, translateTrace(trace, context));
    this.handovers = new Handovers(this.translations, this.flow, items, context.cells);
    this.measurePaths();

    const dirtySets = new Set([0, ...this.flow.blocks.map((trace) => this.handovers.of(trace).dirty)]);
    for (const dirty of dirtySets) this.stops.set(dirty, code.block(Type.i32));
    this.jumps = new JumpWriter(unit, context, this.terms, this.stopFor(0));
    this.jumps.around(() =>
      this.flow.write({ landing: (trace) => this.land(trace), body: (trace) => this.writeTrace(trace) }),
    );
    for (const dirty of [...dirtySets].reverse()) {
      code.end();
      this.storeLocals(dirty);
      if (dirty !== 0) code.br(this.stopFor(0));
    }
    code.set(label);
    writeStop(code, label, fuel);
  }

  bailFor({ isHopeful }: Guard, ran: number) {
    const trace = this.flow.current;
    if (this.bails[ran] === undefined) {
      const { slot } = trace.courses[ran].site;
      this.bails[ran] = this.context.links.addExit(slot, this.unchargedAt(trace) + ran, "bail", this.unit);
    }
    const exit = this.bails[ran];
    const record = this.context.links.exits[exit];
    if (record.guarded.length === 0) record.guarded = trace.courses.slice(ran).map(({ site }) => site);
    record.isHopeful ||= isHopeful === true;
    return { exit, label: this.stopFor(this.handovers.of(trace).dirty) };
  }

  leave(leave: Leave, transfer: (transfers: readonly Transfer[]) => void): void {
    const { code, flow, jumps } = this;
    const { destination, returnsTo, transfers, lastTransfers } = leave;
    const cost = this.unchargedAt(flow.current) + leave.ran;
    if (destination.kind !== "trace") {
      transfer(transfers);
      this.charge(cost);
      if (returnsTo) jumps.call(destination, returnsTo.slot);
      this.continueOutside(returnsTo?.destination ?? destination);
      return;
    }
    const { trace } = destination;
    const { dirty } = this.handovers.of(trace);
    if (!this.uncharged.has(trace))
      this.uncharged.set(trace, flow.hasLanding(trace) || flow.isHeader(trace) ? 0 : cost);
    if (lastTransfers) {
      this.lacksFuel(trace, cost).if();
      transfer(lastTransfers);
      this.charge(cost);
      code.i32(this.exitBefore(trace, "fuel")).br(this.stopFor(0)).end();
    }
    transfer(transfers);
    this.charge(cost - this.unchargedAt(trace));
    if (flow.isSideEntry(flow.current, trace)) {
      this.storeLocals(dirty); // The landing reads them from memory.
    } else {
      if (!lastTransfers && flow.isBackward(flow.current, trace)) this.testFuel(trace, dirty);
      this.check(trace, leave.checks, dirty);
    }
    flow.branchTo(trace);
  }

  private storeLocals(cells: number): void {
    for (const cell of this.handovers.cellsIn(cells)) {
      this.code.i32(0).get(this.terms.localOf(cell));
      this.terms.storeCell(cell);
    }
  }

  /** Goes on when no cell is in a local, and all instructions are charged. */
  private continueOutside(destination: Destination): void {
    const { flow } = this;
    if (destination.kind !== "trace") {
      this.jumps.jump(destination);
    } else if (flow.isBackward(flow.current, destination.trace)) {
      this.land(destination.trace);
      flow.branchTo(destination.trace);
    } else {
      flow.landAt(destination.trace);
    }
  }

  private measurePaths(): void {
    const { flow, longestPaths } = this;
    for (const { trace, leaves } of [...this.translations.values()].reverse()) {
      let longest = trace.courses.length;
      for (let index = 0; index < leaves.length; index++) {
        const { destination, ran } = leaves[index];
        if (destination.kind !== "trace" || flow.isBackward(trace, destination.trace)) continue;
        longest = Math.max(longest, ran + (longestPaths.get(destination.trace) ?? 0));
      }
      longestPaths.set(trace, longest);
    }
  }

  private land(trace: Trace): void {
    const handover = this.handovers.of(trace);
    handover.cached ??= handover.resident;
    if (!handover.isFixed) handover.facts = [];
    this.testFuel(trace, 0);
    for (const cell of this.handovers.cellsIn(handover.cached)) this.terms.loadCell(cell).set(this.terms.localOf(cell));
    for (const property of this.handovers.checked.keys()) {
      const checks = this.handovers.cellsIn(handover.facts[property.index] ?? 0).map((cell) => ({ property, cell }));
      this.check(trace, checks, 0);
    }
  }

  private writeTrace(trace: Trace): void {
    const { cached } = this.handovers.of(trace);
    const translation = this.translations.get(trace);
    // Constants may have ruled out every way to the trace.
    if (cached === undefined || !translation) {
      this.code.op(Op.unreachable);
      return;
    }
    const actions = new Scheduler(translation, this.handovers, this.flow, this.context.cells.target).schedule();
    this.bails = [];
    this.terms.startTrace(cached, this.unchargedAt(trace));
    new ActionWriter(this.terms, this).write(actions);
    this.code.op(Op.unreachable);
  }

  /** Checks what a loop expects of the values in the locals of cells. */
  private check(header: Trace, checks: Leave["checks"], dirty: number): void {
    const { code, terms } = this;
    if (checks.length === 0) return;
    const exit = this.exitBefore(header, "bail");
    const record = this.context.links.exits[exit];
    record.guarded = header.courses.slice(0, 1).map(({ site }) => site);
    record.isHopeful = true;
    for (const { property, cell } of checks) {
      const held = new Term("variable", cell.width);
      held.local = terms.localOf(cell);
      code.i32(exit);
      terms.value(property.violatedBy(held));
      code.brIf(this.stopFor(dirty)).op(Op.drop);
    }
  }

  private testFuel(trace: Trace, dirty: number): void {
    this.code.i32(this.exitBefore(trace, "fuel"));
    this.lacksFuel(trace, 0).brIf(this.stopFor(dirty)).op(Op.drop);
  }

  private lacksFuel(trace: Trace, uncharged: number): FunctionWriter {
    const needed = (uncharged + Math.max(this.longestPaths.get(trace) ?? 0, 1)) << FUEL_SHIFT;
    return this.code.get(this.fuel).i32(needed).op(I32.ltS);
  }

  private charge(instructions: number): void {
    const { code, fuel } = this;
    const cost = instructions << FUEL_SHIFT;
    if (cost !== 0) code.get(fuel).i32(cost).op(I32.sub).set(fuel);
  }

  private exitBefore(trace: Trace, cause: Exit["cause"]): number {
    return this.context.links.addExit(startOf(trace)?.slot, 0, cause, this.unit);
  }

  private unchargedAt(trace: Trace): number {
    return this.uncharged.get(trace) ?? 0;
  }

  private stopFor(dirty: number): Label {
    const label = this.stops.get(dirty);
    if (!label) throw new Error("a set of dirty cells has no stop");
    return label;
  }
}
