// Translates the instructions of a trace, and works out where each of its paths leads.
import type { Block, Statement } from "../../../isa/behaviour.ts";
import { constantValue } from "../../../isa/check/nodes.ts";
import type { Memory, Register } from "../../../isa/model.ts";
import { Load } from "../../../wasm/opcodes.ts";
import type { FlowRegisters } from "../../behaviour/flow.ts";
import { fixedIndex, holds } from "../../behaviour/trees.ts";
import type { Slot } from "../../interpreter/code-cache.ts";
import { toBigInt } from "../../state/bits.ts";
import { type Destination, type Leave, NONE, type Step, type Translation } from "../ir/actions.ts";
import { against, assuming, binary, plus, resize } from "../ir/simplify.ts";
import { type Cell, constant, hostLoad, Term, word } from "../ir/term.ts";
import type { Course, Sites } from "../plan/sites.ts";
import type { Layout, Trace } from "../plan/traces.ts";
import type { FlatMemory } from "../runtime/flat-memory.ts";
import type { Links } from "../runtime/links.ts";
import { State } from "../runtime/memory-map.ts";
import { Builder } from "./builder.ts";
import type { Cells } from "./cells.ts";
import { GuestMemory, type Reliance } from "./guest-memory.ts";
import type { InterruptCondition } from "./interrupts.ts";
import { NEXT_PC, RoutineTranslator, type Surroundings } from "./routine.ts";
import { translateSwitch } from "./switch.ts";
import { makeUndoable } from "./undo.ts";

/** The paths of an instruction are taken one by one through this many branches. Each doubles the code after it. */
const MAX_FORKS = 3;
/** The most targets that a jump is compared with. */
const MAX_COMPARISONS = 6;

/** What the traces of a unit share. */
export interface UnitContext {
  readonly codeMemory: Memory;
  readonly sites: Sites;
  readonly links: Links;
  readonly layout: Layout;
  readonly cells: Cells;
  readonly flats: readonly FlatMemory[];
  readonly hidden: FlowRegisters;
  readonly conditions: readonly InterruptCondition[];
  readonly reliances: Reliance[];
}

/** Where the guest goes on. */
interface Target {
  readonly address: Term;
  readonly mode: Term;
  readonly due: Term;
}

export function translateTrace(trace: Trace, context: UnitContext): Translation {
  if (trace.courses.length === 0) return translateSwitch(trace, context.cells.target, context.links);
  return new TraceTranslator(trace, context).translate();
}

class TraceTranslator implements Surroundings {
  readonly builder = new Builder();
  readonly cells: Cells;
  readonly memory: GuestMemory;
  private readonly mode: Cell;
  private readonly due: Cell;
  private index = 0;
  private course: Course;
  private routine: RoutineTranslator;
  private readonly leaves: Leave[] = [];
  /** True once a path of the instruction has gone on with the trace. */
  private goesOn = false;

  constructor(
    private readonly trace: Trace,
    private readonly context: UnitContext,
  ) {
    this.cells = context.cells;
    this.memory = new GuestMemory(this.builder, context.flats, context.reliances);
    this.mode = this.cells.fixed(context.hidden.mode);
    this.due = this.cells.fixed(context.hidden.due);
    this.course = trace.courses[0];
    this.routine = new RoutineTranslator(this);
  }

  translate(): Translation {
    const { builder, trace, leaves } = this;
    const steps: Step[] = [];
    for (; this.index < trace.courses.length && !builder.isDead; this.index++) steps.push(this.step());
    builder.retract();
    this.memory.finish();
    steps.forEach(makeUndoable);
    const { checks, initials, omitsPaths } = builder;
    return { trace, steps, leaves, checks, initials, omitsPaths };
  }

  instructionCount(): Term {
    const left = resize(plus(new Term("fuel", 32), -this.index), 64);
    return binary("sub", hostLoad(Load.i64, 64, word(0), State.finalCount), left);
  }

  private step(): Step {
    const { builder } = this;
    this.course = this.trace.courses[this.index];
    const { site, shape, routine, branches } = this.course;
    const { slot } = site;
    this.routine = new RoutineTranslator(this, routine.probes);
    const earlierLeaves = this.leaves.length;
    this.goesOn = false;
    this.memory.isCareful = site.isCareful;
    builder.startInstruction();
    if (slot.switches) builder.before.set(this.mode, word(slot.mode)).set(this.due, word(slot.due));
    if (this.context.conditions.length > 0 && slot.due === 0) this.testUnsteadyConditions(slot);
    if (slot.rewrites) this.checkKeptBits(slot);
    if (branches) builder.set(NEXT_PC, constant(this.cells.target.width, toBigInt(slot.following.address)));
    if (shape.finishes) this.routine.body(routine.body);
    this.paths(shape.finishes ? [] : routine.body, shape.jumps ? MAX_FORKS : 0);

    const writes = builder.writes();
    for (let index = 0; index < writes.length; index++) builder.before.set(writes[index].cell, writes[index].term);
    const { actions, reads, mayFault } = builder;
    const { stores, callsHost } = this.routine;
    const leaves = this.leaves.length > earlierLeaves ? this.leaves.slice(earlierLeaves) : NONE;
    return { actions, reads, writes, leaves, stores, mayFault, callsHost };
  }

  private testUnsteadyConditions({ address }: Slot): void {
    for (const { isSteady, routine } of this.context.conditions) {
      if (!isSteady) this.routine.condition(routine.body, toBigInt(address));
    }
  }

  private checkKeptBits({ rewrites }: Slot): void {
    const { codeMemory: memory } = this.context;
    for (const { address, mask, bits } of rewrites?.patching?.kept ?? []) {
      const at = constantValue(memory.addressBits, toBigInt(address));
      const unit = this.routine.value({ op: "load", memory, address: at, units: 1, width: memory.unitBits });
      this.builder.guard(against("ne", against("and", unit, mask), bits));
    }
  }

  /** Takes each path to its own end, so that a branch of the guest is one branch here. */
  private paths(block: Block, forks: number): void {
    const { builder, routine } = this;
    for (let index = 0; index < block.length && !builder.isDead; index++) {
      const statement = block[index];
      if (statement.op === "if" && forks > 0 && holds(statement, "jump")) {
        this.fork(statement, block.slice(index + 1), forks - 1);
        return;
      }
      routine.statement(statement);
    }
    if (this.context.conditions.length > 0) this.testSteadyConditions();
    this.endPath();
  }

  private fork({ condition, ifTrue, ifFalse }: Extract<Statement, { op: "if" }>, rest: Block, forks: number): void {
    this.builder.branch(
      this.routine.value(condition),
      () => this.paths(ifTrue.concat(rest), forks),
      () => this.paths(ifFalse.concat(rest), forks),
    );
  }

  private testSteadyConditions(): void {
    for (const condition of this.context.conditions) {
      if (condition.isSteady && this.mayBring(condition)) this.routine.condition(condition.routine.body, 0n);
    }
  }

  private endPath(): void {
    const { builder, course } = this;
    const { slot } = course.site;
    if (builder.isDead) return;
    if (!course.branches) {
      this.goTo(slot.following);
      return;
    }
    const mode = slot.switches ? builder.get(this.mode) : word(slot.mode);
    const due = slot.switches ? builder.get(this.due) : word(0);
    this.route({ address: builder.get(NEXT_PC), mode, due }, MAX_FORKS);
  }

  /** An interrupt that has waited for a delay slot may be taken after it. */
  private mayBring({ reads, loads }: InterruptCondition): boolean {
    const { routine, builder, cells } = this;
    if (this.course.site.slot.due !== 0 || (loads && routine.stores)) return true;
    const isWritten = (register: Register, index: number | undefined) => {
      const cell = cells.at(register, index);
      return cell ? builder.hasAssigned(cell) : routine.writtenArrays.includes(register);
    };
    return reads.some((read) => isWritten(read.register, fixedIndex(read)));
  }

  private route(target: Target, forks: number): void {
    const { address, mode, due } = target;
    if (address.op === "const" && mode.op === "const" && due.op === "const") {
      this.goTo(this.context.sites.slotAt(address.value, mode.largest, due.largest));
      return;
    }
    const parts = [address, mode, due];
    const choice = parts.find(
      ({ op, left, right }) => op === "select" && (left.op === "const" || right.op === "const"),
    );
    if (!choice || forks === 0) {
      this.compare(target, this.course.tested.slice(0, MAX_COMPARISONS));
      return;
    }
    const routeIf = (holds: boolean) => {
      const [address, mode, due] = parts.map((part) => assuming(part, choice.condition, holds));
      this.route({ address, mode, due }, forks - 1);
    };
    this.builder.branch(
      choice.condition,
      () => routeIf(true),
      () => routeIf(false),
    );
  }

  /** Tests for the places that a computed jump has led to before. */
  private compare(target: Target, [first, ...rest]: readonly Slot[]): void {
    if (!first) {
      this.jumpAnywhere(target);
      return;
    }
    const { address, mode, due } = target;
    const isInState = binary("and", against("eq", mode, first.mode), against("eq", due, first.due));
    this.builder.branch(
      binary("and", against("eq", address, toBigInt(first.address)), isInState),
      () => this.goTo(first),
      () => this.compare(target, rest),
    );
  }

  private jumpAnywhere(target: Target): void {
    const { builder, course } = this;
    const [mode, due] = [target.mode, target.due].map(({ op, largest }) => (op === "const" ? largest : undefined));
    const shared = this.context.layout.switches.get(course);
    builder.set(this.cells.target, target.address);
    if (shared && mode === course.site.slot.mode && due === 0) this.leave({ kind: "trace", trace: shared });
    else this.leave({ kind: "computed", mode, due }, course.returnsTo);
  }

  private goTo(slot: Slot): void {
    const { returnsTo } = this.course;
    if (returnsTo && slot.address !== returnsTo.address) this.leave({ kind: "link", slot }, returnsTo);
    else if (!this.goesOn && slot === this.trace.courses.at(this.index + 1)?.site.slot) this.goesOn = true;
    else this.leave(this.destinationOf(slot));
  }

  private destinationOf(slot: Slot): Destination {
    const trace = this.context.layout.starts.get(slot);
    return trace && this.trace.successors.includes(trace) ? { kind: "trace", trace } : { kind: "link", slot };
  }

  private leave(destination: Destination, after?: Slot): void {
    const returnsTo = after && { slot: after, destination: this.destinationOf(after) };
    const leave: Leave = {
      kind: "leave",
      destination,
      returnsTo,
      ran: this.index + 1,
      writes: this.builder.writes(),
      transfers: NONE,
      lastTransfers: undefined,
      checks: NONE,
    };
    this.leaves.push(leave);
    this.builder.depart(leave);
  }
}
