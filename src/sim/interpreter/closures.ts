// Turns a specialised routine (see ../behaviour/specialise.ts) into a tree of closures.
//
// Every choice that depends on a width or on the kind of an operand is made here, once. A call of a closure is the main
// cost at run time, so an operator reads a register or a constant itself instead of calling for it, and a statement
// applies such an operator itself.
import type { Block, HostCall, Place, Routine, Statement, Value } from "../../isa/behaviour.ts";
import type { Memory } from "../../isa/model.ts";
import { MachineFault } from "../../machine/result.ts";
import { hexBits } from "../../support/bytes.ts";
import type { ProbedRoutine, Probes } from "../behaviour/probes.ts";
import { fixedIndex, type Node } from "../behaviour/trees.ts";
import { wideBinary, wideUnary } from "../behaviour/wide-operators.ts";
import { type Bits, isWide, narrowMask, toBigInt, toBits } from "../state/bits.ts";
import type { SparseMemory } from "../state/memory.ts";
import { Cells, type RegisterFile } from "../state/registers.ts";
import type { WriteLog } from "../state/write-log.ts";
import {
  type Action,
  assigningNarrow,
  assigningResult,
  assigningWide,
  type Cell,
  type Code,
  type Completion,
  cellAt,
  computing,
  type Operation,
  readingNarrow,
  readingWide,
  testing,
} from "./cell-closures.ts";
import type { Slot } from "./code-cache.ts";
import { narrowBinary, narrowUnary } from "./narrow-operators.ts";

/** Told of each access to data. Fetching an instruction is none. */
export type AccessListener = (memory: Memory, address: Bits, units: number, verb: "read" | "write") => void;

/** What the closures act on. */
export interface Runtime {
  readonly registers: RegisterFile;
  readonly memories: readonly SparseMemory[];
  readonly current: Slot;
  /** Where control goes when the instruction or event is over. */
  following: Slot;
  /** The event that is running, if any. */
  readonly event: string | undefined;
  /** Present while tracing. */
  readonly writes: WriteLog | undefined;
  readonly onAccess: AccessListener | undefined;
  /** In the mode of the current instruction, with nothing due. */
  slotAt(address: Bits): Slot;
  hostCall(name: HostCall): (...args: Bits[]) => Bits;
  report(text: string): void;
  /** Counts loop iterations and bytes moved towards the limit for one instruction. */
  countWork(work: number): void;
}

/** Constants lie in cells too, in pools of this many. */
const POOL_SIZE = 1024;

/** Thrown by a `finish` in the midst of an expression. */
const FINISHED = Symbol("finished");

/** An operation on bigints takes about as long as this many on numbers. */
const WIDE_EFFORT = 6;

const nothing: Action = () => undefined;

export class ClosureCompiler {
  /** Routines never nest, so all share this storage for their locals. */
  private locals = new Cells(0);
  /** What the last `return` gave. */
  private returned: Bits = 0;
  private pool = new Cells(0);
  private pooled = 0;
  private probes: Probes | undefined;
  private mayThrowFinish = false;
  /** Whether the last routine may call the host, and whether it may jump. */
  callsHost = false;
  jumps = false;
  /** About how long it takes to run, in simple operations. */
  effort = 0;

  constructor(private readonly runtime: Runtime) {}

  action({ locals, body, probes }: ProbedRoutine): Code<unknown> {
    if (locals.length > this.locals.wide.length) this.locals = new Cells(4 * locals.length);
    this.probes = probes;
    this.mayThrowFinish = false;
    this.callsHost = false;
    this.jumps = false;
    this.effort = 0;
    const run = this.block(body);
    if (!this.mayThrowFinish) return run;
    return () => {
      try {
        return run();
      } catch (thrown) {
        if (thrown !== FINISHED) throw thrown;
        return "finish";
      }
    };
  }

  /** Compiles the condition of an interrupt. One that ends in `finish` is false. */
  condition(routine: Routine): Code<boolean> {
    const run = this.action(routine);
    return () => run() === "return" && this.returned === 1;
  }

  /** Compiles a routine for its result, which is 0 if it returns none. */
  result(routine: Routine): Code {
    const run = this.action(routine);
    return () => (run() === "return" && routine.resultWidth > 0 ? this.returned : 0);
  }

  /** The address of a load or a store. Computing it tells the listener, if there is one. */
  private addressOf({ memory, address, units }: Node<"load">, verb: "read" | "write"): Code {
    const compute = this.value(address);
    const { onAccess } = this.runtime;
    if (!onAccess) return compute;
    return () => {
      const at = compute();
      onAccess(memory, at, units, verb);
      return at;
    };
  }

  private block(block: Block): Action {
    const { probes } = this;
    if (!probes && block.length === 1) return this.statement(block[0]);
    return block.length === 0 ? nothing : this.sequence(block, probes);
  }

  private sequence(block: Block, probes: Probes | undefined): Action {
    const unreached = probes ? block.findIndex((statement) => probes.isUnreached(statement)) : -1;
    const actions = (unreached < 0 ? block : block.slice(0, unreached)).map((statement) => this.statement(statement));
    if (probes && unreached >= 0) actions.push(this.whenReached(block.slice(unreached), probes));
    if (actions.length <= 1) return actions[0] ?? nothing;
    if (actions.length === 2) return inTurn(actions[0], actions[1]);
    return () => {
      for (let index = 0; index < actions.length; index++) {
        const completion = actions[index]();
        if (completion) return completion;
      }
      return undefined;
    };
  }

  private whenReached(part: Block, probes: Probes): Action {
    const { locals } = this;
    let action: Action | undefined;
    return () => {
      if (!action) {
        const latest = this.locals;
        probes.reach(part[0]);
        this.locals = locals;
        this.probes = probes;
        this.effort = 0;
        action = this.block(part);
        this.runtime.current.effort += this.effort;
        this.locals = latest;
      }
      return action();
    };
  }

  private statement(statement: Statement): Action {
    switch (statement.op) {
      case "assign":
        return this.assignment(statement.place, statement.value);
      case "jump":
        return this.jump(statement.target);
      case "if":
        return this.branch(statement);
      default:
        return this.otherStatement(statement);
    }
  }

  private branch({ condition: test, ifTrue: taken, ifFalse: skipped }: Extract<Statement, { op: "if" }>): Action {
    const operation = skipped.length === 0 && this.operationOf(test);
    if (operation) return testing(operation, this.block(taken));
    const [condition, ifTrue, ifFalse] = [this.narrow(test), this.block(taken), this.block(skipped)];
    if (ifFalse === nothing) return () => (condition() ? ifTrue() : undefined);
    return () => (condition() ? ifTrue() : ifFalse());
  }

  private otherStatement(statement: Exclude<Statement, { op: "assign" | "jump" | "if" }>): Action {
    const { runtime } = this;
    switch (statement.op) {
      case "evaluate": {
        if (statement.value.op === "call") {
          const body = this.block(statement.value.routine.body);
          return () => (body() === "finish" ? "finish" : undefined);
        }
        const value = this.value(statement.value);
        return () => void value();
      }
      case "while": {
        const [condition, body] = [this.narrow(statement.condition), this.block(statement.body)];
        return () => {
          let completion: Completion;
          while (!completion && condition()) {
            runtime.countWork(1);
            completion = body();
          }
          return completion;
        };
      }
      case "return": {
        const value = statement.value && this.value(statement.value);
        return () => {
          if (value) this.returned = value();
          return "return";
        };
      }
      case "finish":
        return () => "finish";
      case "annul":
        throw new Error("'annul' is left in a specialised routine");
      case "fault":
      case "report": {
        const [opening, ...texts] = statement.texts;
        const values = statement.values.map((value) => this.value(value));
        return () => {
          const text = opening + values.map((value, index) => hexBits(value()) + texts[index]).join("");
          if (statement.op === "fault") throw new MachineFault(text);
          runtime.report(text);
        };
      }
    }
  }

  private jump(target: Value): Action {
    const { runtime } = this;
    const { writes } = runtime;
    this.jumps = true;
    if (target.op === "const" && !writes) {
      const slot = runtime.slotAt(toBits(target.value, target.width));
      return () => {
        runtime.following = slot;
      };
    }
    const address = this.value(target);
    let last: Slot | undefined;
    return () => {
      const to = address();
      if (last?.address !== to) {
        last = runtime.slotAt(to);
        if (!runtime.event && !runtime.current.switches) runtime.current.noteTarget(last);
      }
      runtime.following = last;
      writes?.add({ name: "pc", value: to, width: target.width });
    };
  }

  private assignment(place: Place, source: Value): Action {
    if (place.op === "load") return this.store(place, this.value(source));
    if (place.op === "local") return this.cellAssignment(this.localCell(place), source);
    const cell = this.runtime.writes && !place.register.isHidden ? undefined : this.cellOf(place);
    return cell ? this.cellAssignment(cell, source) : this.elementAssignment(place, this.value(source));
  }

  private cellAssignment(cell: Cell, source: Value): Action {
    const operation = this.operationOf(source);
    if (operation) return assigningResult(cell, operation);
    return (isWide(source.width) ? assigningWide : assigningNarrow)(cell, this.value(source));
  }

  private store(place: Node<"load">, value: Code): Action {
    const { memories, writes } = this.runtime;
    const { units, memory: space } = place;
    const memory = memories[space.index];
    const address = this.addressOf(place, "write");
    if (!writes) return () => void memory.store(address(), units, value());
    return () => {
      const [at, bits] = [address(), value()];
      memory.store(at, units, bits);
      writes.addStore(space, at, units, bits);
    };
  }

  private elementAssignment(place: Node<"register">, value: Code): Action {
    const { register } = place;
    const { name, count, width } = register;
    const { writes } = this.runtime;
    const { elements, first, index, check } = this.elementsOf(place);
    return () => {
      const unchecked = index();
      const bits = value();
      const at = check(unchecked);
      if (at === register.zeroIndex) return;
      elements[first + at] = bits;
      writes?.add({ name, index: count === undefined ? undefined : at, value: bits, width });
    };
  }

  private elementsOf({ register, index }: Node<"register">) {
    const { registers } = this.runtime;
    const { name, width, count = 1 } = register;
    const elements: Record<number, Bits> = isWide(width) ? registers.cells.wide : registers.cells.narrow;
    const check = (at: Bits) => {
      if (at >= 0 && at < count) return Number(at);
      throw new MachineFault(`there is no register ${name}[${toBigInt(at)}]: the last is ${name}[${count - 1}]`);
    };
    return { elements, first: registers.positionOf(register), index: index ? this.value(index) : () => 0, check };
  }

  /** The cell of a local, or of a register whose index is known. */
  private cellOf(value: Value): Cell | undefined {
    if (value.op === "local") return this.localCell(value);
    if (value.op !== "register") return undefined;
    const { registers } = this.runtime;
    const index = fixedIndex(value);
    return index === undefined ? undefined : cellAt(registers.cells, registers.positionOf(value.register) + index);
  }

  private localCell({ index, width }: Node<"local">): Cell {
    return cellAt(this.locals, isWide(width) ? index : 2 * index);
  }

  private operationOf(value: Value): Operation | undefined {
    if (value.op !== "binary" || !isAtHand(value.left) || !isAtHand(value.right) || isWide(value.width))
      return undefined;
    const left = this.operandCell(value.left);
    const right = this.operandCell(value.right);
    if (!left || !right) return undefined;
    this.effort++;
    return { apply: narrowBinary(value.operator, value.left.width, value.right.width), left, right };
  }

  private operandCell(value: Value): Cell | undefined {
    if (value.op !== "const") return this.cellOf(value);
    if (this.pooled === this.pool.narrow.length) [this.pool, this.pooled] = [new Cells(POOL_SIZE), 0];
    this.pool.narrow[this.pooled] = Number(value.value);
    return cellAt(this.pool, this.pooled++);
  }

  private narrow(value: Value): Code<number> {
    return this.value(value) as Code<number>;
  }

  /** Evaluates a value of any width as a bigint. */
  private wide(value: Value): Code<bigint> {
    if (value.op === "const") {
      const constant = value.value;
      return () => constant;
    }
    const code = this.value(value);
    return isWide(value.width) ? (code as Code<bigint>) : () => BigInt((code() as number) >>> 0);
  }

  private value(value: Value): Code {
    const operation = this.operationOf(value);
    if (operation) return computing(operation);
    this.effort += isWide(value.width) ? WIDE_EFFORT : 1;
    const cell = this.cellOf(value);
    if (cell) return (isWide(value.width) ? readingWide : readingNarrow)(cell);
    return this.otherValue(value);
  }

  private otherValue(value: Value): Code {
    const { runtime } = this;
    switch (value.op) {
      case "const": {
        const bits = toBits(value.value, value.width);
        return () => bits;
      }
      case "pc":
      case "next":
        return () => runtime.current.address;
      case "register": {
        const { elements, first, index, check } = this.elementsOf(value);
        return () => elements[first + check(index())];
      }
      case "load": {
        const memory = runtime.memories[value.memory.index];
        const { units } = value;
        const address = this.addressOf(value, "read");
        return () => memory.load(address(), units);
      }
      case "slice":
        return this.slice(value);
      case "unary":
        return this.unary(value);
      case "binary":
        return this.binary(value);
      case "select": {
        const condition = this.narrow(value.condition);
        const [ifTrue, ifFalse] = [this.value(value.ifTrue), this.value(value.ifFalse)];
        return () => (condition() ? ifTrue() : ifFalse());
      }
      case "call": {
        const body = this.block(value.routine.body);
        this.mayThrowFinish = true;
        return () => {
          if (body() === "finish") throw FINISHED;
          return this.returned;
        };
      }
      case "host": {
        const call = runtime.hostCall(value.name);
        this.callsHost = true;
        const args = value.args.map((arg) => this.value(arg));
        return args.length === 0 ? call : () => call(...args.map((arg) => arg()));
      }
      default:
        throw new Error(`'${value.op}' is left in a specialised routine`);
    }
  }

  private slice({ operand, low, width }: Node<"slice">): Code {
    if (isWide(operand.width)) {
      const [whole, shift] = [this.wide(operand), BigInt(low)];
      return asBits(width, () => BigInt.asUintN(width, whole() >> shift));
    }
    const [whole, mask] = [this.narrow(operand), narrowMask(width)];
    return () => (whole() >> low) & mask;
  }

  private unary({ operator, operand, width }: Node<"unary">): Code {
    if (operator === "zeroExtend") return isWide(width) ? this.wide(operand) : this.narrow(operand);
    if (isWide(width) || isWide(operand.width)) {
      const [apply, a] = [wideUnary(operator, operand.width, width), this.wide(operand)];
      return asBits(width, () => apply(a()));
    }
    const [apply, a] = [narrowUnary(operator, operand.width, width), this.narrow(operand)];
    return () => apply(a());
  }

  private binary({ operator, left, right, width }: Node<"binary">): Code {
    if (isWide(Math.max(width, left.width, right.width))) {
      const [apply, a, b] = [wideBinary(operator, left.width, right.width), this.wide(left), this.wide(right)];
      return asBits(width, () => apply(a(), b()));
    }
    const apply = narrowBinary(operator, left.width, right.width);
    const a = this.narrow(left);
    if (right.op === "const") {
      const constant = Number(right.value) | 0;
      return () => apply(a(), constant);
    }
    const b = this.narrow(right);
    return () => apply(a(), b());
  }
}

/** A narrow constant, local or register, which an operator can read without a call. */
function isAtHand(value: Value): boolean {
  if (isWide(value.width)) return false;
  return value.op === "const" || value.op === "local" || (value.op === "register" && fixedIndex(value) !== undefined);
}

const inTurn =
  (first: Action, second: Action): Action =>
  () =>
    first() ?? second();

/** Converts a result that was computed as a bigint to a number, if its width is narrow. */
const asBits = (width: number, code: Code<bigint>): Code => (isWide(width) ? code : () => Number(code()) | 0);
