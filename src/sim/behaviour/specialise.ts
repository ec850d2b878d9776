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
  private readonly reassigned = new Set<number>();
  private readonly known = new Map<number, Value>();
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
      this.reassigned.add(place.index);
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
    return start.concat(this.inline(routine, [], 0));
  }

  /** `base` is the number that the caller's first local has in the result. */
  private inline(routine: Routine, args: readonly Value[], base: number): Block {
    const ownBase = this.locals.length;
    for (const width of routine.locals) this.locals.push(width);
    for (const index of reassignedLocals(routine)) this.reassigned.add(ownBase + index);
    const parameters = args.map((arg, index) => this.define(ownBase + index, this.value(arg, base)));
    const { uncertainty } = this;
    const body = [...parameters, ...this.block(routine.body, ownBase)];
    this.uncertainty = uncertainty;
    return this.locals.length === ownBase ? body : pruneLocals(body, ownBase);
  }

  private define(index: number, value: Value): Statement {
    if (!this.reassigned.has(index)) {
      if (value.op === "const" || (value.op === "local" && !this.reassigned.has(value.index))) {
        this.known.set(index, value);
      } else if (value.op === "register" && fixedIndex(value) !== undefined) {
        this.copies.set(index, value);
      }
    }
    return { op: "assign", place: { op: "local", index, width: value.width }, value };
  }

  private block(block: Block, base: number): Statement[] {
    const result: Statement[] = [];
    for (const statement of block) {
      for (const each of this.statement(statement, base)) result.push(each);
      const last = result.at(-1)?.op;
      if (last === "return" || last === "finish" || last === "fault") break;
    }
    return result;
  }

  private statement(original: Statement, base: number): Block {
    if (original.op === "while") {
      this.copies.clear(); // The loop may write a register before it comes round.
      return this.uncertainly(() => [
        { op: "while", condition: this.value(original.condition, base), body: this.block(original.body, base) },
      ]);
    }
    const statement = mapInputs(original, (input) => this.value(input, base));
    switch (statement.op) {
      case "assign":
        return this.assignment(statement.place, statement.value, base);
      case "evaluate":
        return forEffects(statement.value);
      case "if": {
        const { condition, ifTrue, ifFalse } = statement;
        if (condition.op === "const") return this.block(condition.value === 0n ? ifFalse : ifTrue, base);
        return this.uncertainly(() => [
          { op: "if", condition, ifTrue: this.block(ifTrue, base), ifFalse: this.block(ifFalse, base) },
        ]);
      }
      case "return":
        this.uncertainty++; // For the rest of the routine.
        return [statement];
      default:
        return this.lower(statement);
    }
  }

  private uncertainly<Result>(step: () => Result): Result {
    this.uncertainty++;
    const result = step();
    this.uncertainty--;
    return result;
  }

  private lower(statement: Statement): Block {
    return this.flow?.lower(statement) ?? [statement];
  }

  private setTransient(register: Register, value: Value): Block {
    const place = this.transients.get(register);
    if (place?.op === "local") return [{ op: "assign", place, value }];
    if (value.op === "const" && this.uncertainty === 0) this.transients.set(register, value);
    else this.unsettled.add(register);
    return [];
  }

  private assignment(place: Place, value: Value, base: number): Block {
    if (place.op === "local") return [this.define(base + place.index, value)];
    if (place.op === "register") {
      if (place.register.isTransient) return this.setTransient(place.register, value);
      if (isZeroRegister(place)) return forEffects(value);
      const index = fixedIndex(place);
      for (const [local, copied] of this.copies) {
        const mayBeSame = copied.register === place.register && (index === undefined || index === fixedIndex(copied));
        if (mayBeSame) this.copies.delete(local);
      }
    }
    return this.lower({ op: "assign", place, value });
  }

  value(value: Value, base: number): Value {
    const { width } = value;
    switch (value.op) {
      case "operand": {
        const operand = this.operands?.[value.index] ?? value;
        return typeof operand === "bigint" ? constant(width, operand) : operand;
      }
      case "pc":
      case "next":
        return this.site ? constant(width, this.site[value.op]) : value;
      case "delayed":
        return this.flow?.delayed ?? constant(width, 0n);
      case "successor":
        return this.flow?.successor ?? this.value({ op: "next", width }, base);
      case "register":
        if (!value.register.isTransient) return fold(mapParts(value, (part) => this.value(part, base)));
        return this.transients.get(value.register) ?? constant(width, value.register.initial);
      case "local": {
        const index = base + value.index;
        return this.known.get(index) ?? this.copies.get(index) ?? { op: "local", index, width };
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
        return fold(mapParts(value, (part) => this.value(part, base)));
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

const reassignedByRoutine = new WeakMap<Routine, ReadonlySet<number>>();

function reassignedLocals(routine: Routine): ReadonlySet<number> {
  return getOrCreate(reassignedByRoutine, routine, () => {
    const assigned = new Set<number>();
    const again = new Set<number>();
    for (const statement of allStatements(routine.body)) {
      if (statement.op !== "assign" || statement.place.op !== "local") continue;
      const { index } = statement.place;
      (index < routine.parameters || assigned.has(index) ? again : assigned).add(index);
    }
    return again;
  });
}
