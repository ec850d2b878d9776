// Specialises a behaviour on one instruction's operands and address.
//
// Calls are inlined, constants are folded and branches not taken are dropped, so that the layers of a description
// cost nothing when it runs. The result is a routine again, but simpler: all locals are numbered in it alone, and a
// call that remains has no arguments and only marks where a `return` leads. A `finish` follows each `exit` and `stop`.
//
// We follow only the locals that are assigned once, and only while they equal a constant, a register or another such
// local. Such a fact holds wherever the local is in scope, until that register is written, so branches need no merging.
//
// A transient register is taken for a constant. If it turns out to be set conditionally, or to something that is not
// known, we start again with a local in its place.
import type { Block, Place, Routine, Statement, Value } from "../../isa/behaviour.ts";
import type { Memory, Register } from "../../isa/model.ts";
import { getOrCreate } from "../../support/maps.ts";
import type { Flow } from "./flow.ts";
import { pruneLocals } from "./prune-locals.ts";
import { allStatements, fixedIndex, isPure, mapInputs, mapParts, mayFault } from "./trees.ts";
import { wideBinary, wideUnary } from "./wide-operators.ts";

export interface Site {
  /** The bits of each operand, or how to read them when the instruction starts. */
  readonly operands: readonly (bigint | Value)[];
  readonly pc: bigint;
  readonly next: bigint;
  /** The behaviours that run first, each with its own operands. */
  readonly prefixes?: readonly { readonly routine: Routine; readonly operands: readonly bigint[] }[];
  /** Gives the units at `next`, and sees that the instruction is specialised again when they change. */
  readAhead?(memory: Memory, units: number): bigint | undefined;
}

/** Without a site, as for most events, `pc` and `next` remain in the result. Without a flow, so do delayed jumps. */
export function specialise(routine: Routine, site?: Site, flow?: Flow): Routine {
  const variables = new Set<Register>();
  for (;;) {
    const specialiser = new Specialiser(site, flow, variables);
    const body = specialiser.whole(routine);
    if (specialiser.unsettled.size === 0) return { ...routine, body, locals: specialiser.locals };
    for (const register of specialiser.unsettled) variables.add(register);
  }
}

/** What a value that reads nothing but registers comes to, given those. */
export function valueWith(value: Value, read: (register: Register, index: number) => bigint): bigint {
  const fill = (part: Value): Value =>
    part.op === "register" ? constant(part.width, read(part.register, fixedIndex(part) ?? 0)) : mapParts(part, fill);
  const result = new Specialiser(undefined, undefined, new Set()).value(fill(value), 0);
  if (result.op !== "const") throw new Error("a value of registers alone has not come to a constant");
  return result.value;
}

class Specialiser {
  readonly locals: number[] = [];
  /** These three are by the number of a local. A read that is later dropped may still be counted. */
  private readonly reads: number[] = [];
  private readonly reassigned: boolean[] = [];
  private readonly known: Value[] = [];
  /** How many assignments to locals the result has had. */
  private definitions = 0;
  /** The locals that are known to equal a register. */
  private readonly copies = new Map<number, Place & { op: "register" }>();

  /** The constant or local that stands for each transient register, if that is not its initial value. */
  private readonly transients = new Map<Register, Value>();
  /** The transient registers that were wrongly taken for constants. */
  readonly unsettled = new Set<Register>();
  /** Above 0 in code that may be passed over, or run twice. */
  private uncertainty = 0;
  private operands: Site["operands"] | undefined;

  constructor(
    private readonly site: Site | undefined,
    private readonly flow: Flow | undefined,
    private readonly variables: ReadonlySet<Register>,
  ) {}

  whole(routine: Routine): Block {
    const start = [...(this.flow?.prologue ?? [])];
    for (const register of this.variables) {
      const { width, initial } = register;
      const place: Place = { op: "local", index: this.locals.push(width) - 1, width };
      this.reassigned[place.index] = true;
      this.transients.set(register, place);
      start.push({ op: "assign", place, value: constant(width, initial) });
    }
    for (const prefix of this.site?.prefixes ?? []) {
      this.operands = prefix.operands;
      start.push(...forEffects(this.value({ op: "call", routine: prefix.routine, args: [], width: 0 }, 0)));
    }
    this.operands = this.site?.operands.map((operand) => {
      if (typeof operand === "bigint") return operand;
      const place: Place = { op: "local", index: this.locals.push(operand.width) - 1, width: operand.width };
      start.push({ op: "assign", place, value: operand });
      return place;
    });
    const body = this.inline(routine, [], 0);
    return start.length === 0 ? body : start.concat(body);
  }

  /** `base` is the number that the caller's first local has in the result. */
  private inline(routine: Routine, args: readonly Value[], base: number): Block {
    const ownBase = this.locals.length;
    const { definitions } = this;
    const isReassigned = reassignedLocals(routine);
    for (let index = 0; index < routine.locals.length; index++) {
      this.locals.push(routine.locals[index]);
      this.reassigned[ownBase + index] = isReassigned[index];
    }
    const body: Statement[] = [];
    for (let index = 0; index < args.length; index++) this.define(ownBase + index, this.value(args[index], base), body);
    const { uncertainty } = this;
    this.block(routine.body, ownBase, body);
    this.uncertainty = uncertainty;
    return this.definitions === definitions ? body : pruneLocals(body, ownBase, this.reads);
  }

  /** A local that always equals a constant or another local needs no assignment. */
  private define(index: number, value: Value, into: Statement[]): void {
    if (!this.reassigned[index]) {
      if (value.op === "const" || (value.op === "local" && !this.reassigned[value.index])) {
        if (value.op === "local") this.reads[value.index]--;
        this.known[index] = value;
        return;
      }
      if (value.op === "register" && fixedIndex(value) !== undefined) this.copies.set(index, value);
    }
    this.definitions++;
    into.push({ op: "assign", place: { op: "local", width: value.width, index }, value });
  }

  /** Adds the block's statements to `into`. */
  private block(block: Block, base: number, into: Statement[] = []): Statement[] {
    for (let index = 0; index < block.length; index++) {
      this.statement(block[index], base, into);
      const last = into.at(-1)?.op;
      if (last === "return" || last === "finish" || last === "fault") break;
    }
    return into;
  }

  private statement(statement: Statement, base: number, into: Statement[]): void {
    switch (statement.op) {
      case "assign": {
        const { place } = statement;
        if (place.op === "local") this.define(base + place.index, this.value(statement.value, base), into);
        else this.assignment(mapParts(place, this.valueIn(base)), this.value(statement.value, base), into);
        break;
      }
      case "evaluate":
        for (const each of forEffects(this.value(statement.value, base))) into.push(each);
        break;
      case "if": {
        const condition = this.value(statement.condition, base);
        const { ifTrue, ifFalse } = statement;
        if (condition.op === "const") this.block(condition.value === 0n ? ifFalse : ifTrue, base, into);
        else
          this.uncertainly(() =>
            into.push({ op: "if", condition, ifTrue: this.block(ifTrue, base), ifFalse: this.block(ifFalse, base) }),
          );
        break;
      }
      case "while":
        this.copies.clear(); // The loop may write a register before it comes round.
        this.uncertainly(() =>
          into.push({
            op: "while",
            condition: this.value(statement.condition, base),
            body: this.block(statement.body, base),
          }),
        );
        break;
      case "return":
        into.push(mapInputs(statement, this.valueIn(base)));
        this.uncertainty++; // For the rest of the routine.
        break;
      default:
        this.lower(mapInputs(statement, this.valueIn(base)), into);
    }
  }

  private valueIn(base: number): (part: Value) => Value {
    return (part) => this.value(part, base);
  }

  /** Counts a read, if the value is a local. */
  private read(value: Value): Value {
    if (value.op === "local") this.reads[value.index] = (this.reads[value.index] ?? 0) + 1;
    return value;
  }

  private uncertainly<Result>(step: () => Result): Result {
    this.uncertainty++;
    const result = step();
    this.uncertainty--;
    return result;
  }

  private lower(statement: Statement, into: Statement[]): void {
    if (this.flow) this.flow.lower(statement, into);
    else into.push(statement);
  }

  private setTransient(register: Register, value: Value, into: Statement[]): void {
    const place = this.transients.get(register);
    if (place?.op === "local") into.push({ op: "assign", place, value });
    else if (value.op === "const" && this.uncertainty === 0) this.transients.set(register, value);
    else this.unsettled.add(register);
  }

  private assignment(place: Place, value: Value, into: Statement[]): void {
    if (place.op === "register" && place.register.isTransient) {
      this.setTransient(place.register, value, into);
    } else if (place.op === "register" && isZeroRegister(place)) {
      for (const each of forEffects(value)) into.push(each);
    } else {
      if (place.op === "register") this.forgetCopiesOf(place.register, fixedIndex(place));
      this.lower({ op: "assign", place, value }, into);
    }
  }

  private forgetCopiesOf(register: Register, index: number | undefined): void {
    this.copies.forEach((copied, local) => {
      if (copied.register === register && (index === undefined || index === fixedIndex(copied)))
        this.copies.delete(local);
    });
  }

  value(value: Value, base: number): Value {
    const { width } = value;
    switch (value.op) {
      case "const":
        return value;
      case "operand": {
        const operand = this.operands?.[value.index] ?? value;
        return typeof operand === "bigint" ? constant(width, operand) : this.read(operand);
      }
      case "pc":
      case "next":
        return this.site ? constant(width, this.site[value.op]) : value;
      case "delayed":
        return this.flow?.delayed ?? constant(width, 0n);
      case "successor":
        return this.flow?.successor ?? this.value({ op: "next", width }, base);
      case "register":
        if (!value.register.isTransient) return fold(mapParts(value, this.valueIn(base)));
        return this.transients.get(value.register) ?? constant(width, value.register.initial);
      case "local": {
        const index = base + value.index;
        return this.read(this.known[index] ?? this.copies.get(index) ?? { op: "local", width, index });
      }
      case "load": {
        const ahead = value.address.op === "next" ? this.site?.readAhead?.(value.memory, value.units) : undefined;
        return ahead === undefined ? { ...value, address: this.value(value.address, base) } : constant(width, ahead);
      }
      case "select": {
        const condition = this.value(value.condition, base);
        if (condition.op === "const") return this.value(condition.value === 0n ? value.ifFalse : value.ifTrue, base);
        const [ifTrue, ifFalse] = this.uncertainly(() =>
          [value.ifTrue, value.ifFalse].map((side) => this.value(side, base)),
        );
        return { ...value, condition, ifTrue, ifFalse };
      }
      case "call": {
        const body = this.inline(value.routine, value.args, base);
        const routine = { ...value.routine, body, locals: [], parameters: 0 };
        return asExpression(body, 0) ?? { op: "call", routine, args: [], width };
      }
      default:
        return fold(mapParts(value, this.valueIn(base)));
    }
  }
}

const constant = (width: number, value: bigint): Value => ({ op: "const", width, value: BigInt.asUintN(width, value) });

const isZeroRegister = (place: Place & { op: "register" }): boolean =>
  place.register.zeroIndex !== undefined && fixedIndex(place) === place.register.zeroIndex;

const UNCHANGED_BY_ZERO: readonly string[] = ["add", "sub", "or", "xor", "shl", "lshr", "ashr"];

function fold(value: Value): Value {
  const { width } = value;
  if (value.op === "register" && isZeroRegister(value)) return constant(width, 0n);
  if (value.op === "slice" && value.operand.op === "const") {
    return constant(width, value.operand.value >> BigInt(value.low));
  }
  if (value.op === "unary" && value.operand.op === "const") {
    return constant(width, wideUnary(value.operator, value.operand.width, width)(value.operand.value));
  }
  if (value.op === "binary" && value.right.op === "const" && !mayFault(value)) {
    const { operator, left, right } = value;
    if (left.op === "const")
      return constant(width, wideBinary(operator, left.width, right.width)(left.value, right.value));
    if (right.value === 0n && UNCHANGED_BY_ZERO.includes(operator)) return left;
  }
  return value;
}

/** A longer chain of `if` and `return` stays a call, so that no expression gets deep. */
const MAX_CHOICES = 4;

/** Turns a body that only chooses what to return into an expression. */
function asExpression([first, ...rest]: Block, choices: number): Value | undefined {
  if (first?.op === "return") return first.value;
  if (first?.op !== "if" || choices === MAX_CHOICES) return undefined;
  const ifTrue = asExpression(first.ifTrue, choices + 1);
  const ifFalse = ifTrue && asExpression([...first.ifFalse, ...rest], choices + 1);
  return ifTrue && ifFalse && { op: "select", condition: first.condition, ifTrue, ifFalse, width: ifTrue.width };
}

/** Evaluates a value for its effects and faults alone. */
function forEffects(value: Value): Block {
  if (value.op === "call") {
    const { body } = value.routine;
    const last = body.at(-1);
    const statements = last?.op === "return" && !last.value ? body.slice(0, -1) : body;
    if (allStatements(statements).every(({ op }) => op !== "return")) return statements;
  }
  if (value.op === "host" && (value.name === "exit" || value.name === "stop")) {
    return [{ op: "evaluate", value }, { op: "finish" }];
  }
  return isPure(value) ? [] : [{ op: "evaluate", value }];
}

const reassignedByRoutine = new WeakMap<Routine, readonly boolean[]>();

/** Says of each local whether it is assigned more than once. */
function reassignedLocals(routine: Routine): readonly boolean[] {
  return getOrCreate(reassignedByRoutine, routine, () => {
    const assigned = new Set<number>();
    const again = new Set<number>();
    for (const statement of allStatements(routine.body)) {
      if (statement.op !== "assign" || statement.place.op !== "local") continue;
      const { index } = statement.place;
      (index < routine.parameters || assigned.has(index) ? again : assigned).add(index);
    }
    return routine.locals.map((_, index) => again.has(index));
  });
}
