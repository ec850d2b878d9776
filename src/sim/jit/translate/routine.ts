// Runs a specialised routine (see ../../behaviour/specialise.ts) on terms.
//
// Compiled code never faults and never calls the host. Where it would have to, it bails, and the interpreter runs the
// instruction.
import type { Block, Place, Statement, Value } from "../../../isa/behaviour.ts";
import type { Register } from "../../../isa/model.ts";
import { Load, Store } from "../../../wasm/opcodes.ts";
import type { Probes } from "../../behaviour/probes.ts";
import { fixedIndex, mayFault, type Node, visitAll } from "../../behaviour/trees.ts";
import { isWide } from "../../state/bits.ts";
import { against, binary, not, plus, resize, slice, unary } from "../ir/simplify.ts";
import { constant, hostLoad, type Term, truth, word } from "../ir/term.ts";
import { State } from "../runtime/memory-map.ts";
import type { Key } from "./bindings.ts";
import { type Builder, type Join, RESULT } from "./builder.ts";
import type { Cells } from "./cells.ts";
import type { GuestMemory } from "./guest-memory.ts";

/** The key of the address at which the guest goes on. */
export const NEXT_PC = -2;
const ITERATIONS_LEFT = -3;

/** A behaviour that loops more often bails. The interpreter enforces the real limit. */
const MAX_ITERATIONS = 4096;

export interface Surroundings {
  readonly builder: Builder;
  readonly cells: Cells;
  readonly memory: GuestMemory;
  /** How many instructions the machine has run before this one. */
  instructionCount(): Term;
}

export class RoutineTranslator {
  callsHost = false;
  stores = false;
  /** The arrays of registers in memory that it has written. */
  readonly writtenArrays: Register[] = [];
  /** The value of `pc` in the condition of an interrupt. While it is set, whatever has an effect bails. */
  private conditionAt: bigint | undefined;
  private readonly builder: Builder;
  private call: Join | undefined;
  private whole: Join | undefined;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly probes?: Probes,
  ) {
    this.builder = surroundings.builder;
  }

  /** Translates a body that may `finish` or `return` early. */
  body(body: Block): void {
    this.builder.join((join) => {
      this.whole = join;
      this.call = join;
      this.block(body);
    });
  }

  /** Bails if the condition of an interrupt holds. */
  condition(body: Block, address: bigint): void {
    const { builder } = this;
    this.conditionAt = address;
    builder.set(RESULT, truth(false));
    this.body(body);
    if (!builder.isDead) builder.guard(builder.get(RESULT));
    this.conditionAt = undefined;
  }

  statement(statement: Statement): void {
    const { builder } = this;
    if (this.probes?.isUnreached(statement)) {
      builder.bail();
      return;
    }
    switch (statement.op) {
      case "assign":
        this.assign(statement.place, statement.value);
        break;
      case "jump":
        this.jump(statement.target);
        break;
      case "evaluate":
        this.value(statement.value);
        break;
      case "if":
        builder.branch(
          this.value(statement.condition),
          () => this.block(statement.ifTrue),
          () => this.block(statement.ifFalse),
        );
        break;
      case "while":
        this.loop(statement);
        break;
      case "return":
        if (statement.value) builder.set(RESULT, this.value(statement.value));
        builder.breakTo(required(this.call));
        break;
      case "finish":
        if (this.conditionAt !== undefined) builder.set(RESULT, truth(false));
        builder.breakTo(required(this.whole));
        break;
      default:
        this.callsHost ||= statement.op === "report";
        builder.bail();
    }
  }

  value(value: Value): Term {
    const { builder } = this;
    return builder.isDead ? nothing(value) : builder.limitSize(this.evaluate(value));
  }

  private block(block: Block): void {
    for (let index = 0; index < block.length && !this.builder.isDead; index++) this.statement(block[index]);
  }

  private jump(target: Value): void {
    const { builder } = this;
    if (this.conditionAt !== undefined) builder.bail();
    const address = this.value(target);
    if (address.op === "const" && target.op !== "const") builder.noteSettled();
    builder.set(NEXT_PC, address);
  }

  private evaluate(value: Value): Term {
    const { width } = value;
    // biome-ignore format: one line for each kind
    switch (value.op) {
      case "const": return constant(width, value.value);
      case "pc":
      case "next": return constant(width, required(this.conditionAt));
      case "local": return this.builder.get(value.index);
      case "register": return this.readRegister(value);
      case "load": return this.surroundings.memory.load(value, this.value(value.address));
      case "slice": return slice(this.value(value.operand), value.low, width);
      case "unary": return this.unary(value);
      case "binary": return this.binary(value);
      case "select": return this.select(value);
      case "call": return this.callBody(value);
      case "host": return this.hostCall(value);
      default: throw new Error(`'${value.op}' is left in a specialised routine`);
    }
  }

  private unary({ operator, operand, width }: Node<"unary">): Term {
    if (operator !== "signExtend" || operand.op !== "load") return unary(operator, width, this.value(operand));
    return this.surroundings.memory.loadSigned(operand, this.value(operand.address), width);
  }

  private binary(node: Node<"binary">): Term {
    const { builder } = this;
    const left = this.value(node.left);
    const right = this.value(node.right);
    if (!mayFault(node)) return binary(node.operator, left, right);
    builder.guard(against("eq", right, 0));
    return builder.isDead ? nothing(node) : builder.pin(binary(node.operator, left, right));
  }

  private select(node: Node<"select">): Term {
    const { builder } = this;
    builder.branch(
      this.value(node.condition),
      () => builder.set(RESULT, this.value(node.ifTrue)),
      () => builder.set(RESULT, this.value(node.ifFalse)),
    );
    return this.resultOf(node);
  }

  private callBody(node: Node<"call">): Term {
    const outer = this.call;
    this.builder.join((join) => {
      this.call = join;
      this.block(node.routine.body);
    });
    this.call = outer;
    return this.resultOf(node);
  }

  private resultOf(node: Value): Term {
    return this.builder.isDead || node.width === 0 ? nothing(node) : this.builder.get(RESULT);
  }

  private hostCall(node: Node<"host">): Term {
    const { name, width } = node;
    if (name === "pending" || name === "thread") return hostLoad(Load.i32, width, word(0), State[name]);
    if (name === "steps") return this.surroundings.instructionCount();
    this.callsHost = true;
    this.builder.bail();
    return nothing(node);
  }

  private loop(statement: Extract<Statement, { op: "while" }>): void {
    const { builder } = this;
    if (!builder.hasAssigned(ITERATIONS_LEFT)) builder.set(ITERATIONS_LEFT, word(MAX_ITERATIONS));
    builder.join((end) =>
      builder.loop(this.assignedIn(statement), () => {
        builder.branch(
          not(this.value(statement.condition)),
          () => builder.breakTo(end),
          () => {},
        );
        builder.set(ITERATIONS_LEFT, plus(builder.get(ITERATIONS_LEFT), -1));
        builder.guard(against("eq", builder.get(ITERATIONS_LEFT), 0));
        this.block(statement.body);
      }),
    );
  }

  private assignedIn(loop: Statement): Set<Key> {
    const keys = new Set<Key>([ITERATIONS_LEFT]);
    visitAll([loop], (part) => {
      if (part.op === "jump") keys.add(NEXT_PC);
      if (part.op !== "assign" || part.place.op === "load") return;
      const { place } = part;
      const key = place.op === "local" ? place.index : this.surroundings.cells.at(place.register, fixedIndex(place));
      if (key !== undefined) keys.add(key);
    });
    return keys;
  }

  private assign(place: Place, source: Value): void {
    const { builder, cells, memory } = this.surroundings;
    if (place.op === "local") {
      builder.set(place.index, this.value(source));
      return;
    }
    if (this.conditionAt !== undefined) builder.bail();
    const fixed = place.op === "register" && cells.at(place.register, fixedIndex(place));
    if (fixed) {
      builder.set(fixed, this.value(source));
      return;
    }
    const where = place.op === "load" ? this.value(place.address) : this.indexOf(place);
    const value = this.value(source);
    if (builder.isDead) return;
    if (place.op === "load") {
      this.stores = true;
      memory.store(place, where, value);
      return;
    }
    const { register } = place;
    const index = knownIndex(register, where);
    if (index !== undefined && index === register.zeroIndex) return;
    const cell = cells.at(register, index);
    if (cell) builder.set(cell, value);
    else this.storeElement(register, where, value);
  }

  private storeElement(register: Register, index: Term, value: Term): void {
    const { builder, cells } = this.surroundings;
    const { width, zeroIndex } = register;
    const store = (at: Term, stored: Term) => {
      const access = isWide(width) ? Store.i64 : Store.i32;
      builder.add({ kind: "store", access, index: at, offset: cells.addressOf(register), value: stored });
    };
    this.stores = true;
    this.writtenArrays.push(register);
    store(this.elementOffset(register, index), value);
    if (zeroIndex === undefined || index.op === "const") return;
    store(this.elementOffset(register, word(zeroIndex)), constant(width, 0n));
  }

  private readRegister(node: Node<"register">): Term {
    const { builder, cells } = this.surroundings;
    const { register, width } = node;
    const fixed = cells.at(register, fixedIndex(node));
    if (fixed) return builder.get(fixed);
    const index = this.indexOf(node);
    const cell = cells.at(register, knownIndex(register, index));
    if (cell) return builder.get(cell);
    const offset = this.elementOffset(register, index);
    return builder.pin(hostLoad(isWide(width) ? Load.i64 : Load.i32, width, offset, cells.addressOf(register)));
  }

  private indexOf({ index }: Node<"register">): Term {
    return index ? this.value(index) : word(0);
  }

  /** The offset of an element in bytes, from the start of its array. Bails if the index is too large. */
  private elementOffset({ count = 1, width }: Register, index: Term): Term {
    if (index.largest >= count) this.builder.guard(against("uge", index, count));
    return against("shl", resize(index, 32), isWide(width) ? 3 : 2);
  }
}

const knownIndex = ({ count = 1 }: Register, index: Term): number | undefined =>
  index.op === "const" && index.largest < count ? index.largest : undefined;

/** Stands for a value that no path computes. */
const nothing = ({ width }: Value): Term => constant(Math.max(width, 1), 1n);

function required<Part>(part: Part | undefined): Part {
  if (part === undefined) throw new Error("a statement stands where its routine's shape did not foresee it");
  return part;
}
