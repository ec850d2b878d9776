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
import {
  allStatements,
  elementOf,
  fixedIndex,
  holds,
  isPure,
  mapInputs,
  mapParts,
  mayFault,
  type Node,
} from "./trees.ts";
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
  for (let variables: readonly Register[] = NONE; ; ) {
    const specialiser = new Specialiser(site, flow, variables);
    const body = specialiser.whole(routine);
    if (!specialiser.unsettled) {
      // The result is kept for long, and a copy of an array has no room to spare.
      const { name, parameters, resultWidth } = routine;
      return { name, locals: specialiser.locals.slice(), parameters, resultWidth, body: body.slice() };
    }
    variables = [...variables, ...specialiser.unsettled];
  }
}

/** What a value that reads nothing but registers comes to, given those. */
export function valueWith(value: Value, read: (register: Register, index: number) => bigint): bigint {
  const fill = (part: Value): Value =>
    part.op === "register" ? constant(part.width, read(part.register, fixedIndex(part) ?? 0)) : mapParts(part, fill);
  const result = new Specialiser(undefined, undefined, NONE).value(fill(value));
  if (result.op !== "const") throw new Error("a value of registers alone has not come to a constant");
  return result.value;
}

interface Copy {
  readonly local: number;
  readonly of: Node<"register">;
}

const NONE: readonly never[] = [];

class Specialiser {
  readonly locals: number[] = [];
  /** These three are by the number of a local. A read that is later dropped may still be counted. */
  private readonly reads: number[] = [];
  private readonly reassigned: boolean[] = [];
  private readonly known: Value[] = [];
  /** How many assignments to locals the result has had. */
  private definitions = 0;
  /** The locals that are known to equal a register. */
  private copies: Copy[] = [];
  /** The number that the first local of the routine at hand has in the result. */
  private base = 0;

  /** The constant or local that stands for each transient register, if that is not its initial value. */
  private transients: Map<Register, Value> | undefined;
  /** The transient registers that were wrongly taken for constants. */
  unsettled: Set<Register> | undefined;
  /** Above 0 in code that may be passed over, or run twice. */
  private uncertainty = 0;
  private operands: Site["operands"] | undefined;

  constructor(
    private readonly site: Site | undefined,
    private readonly flow: Flow | undefined,
    private readonly variables: readonly Register[],
  ) {}

  whole(routine: Routine): Block {
    const { flow, site, variables } = this;
    const start = flow ? flow.prologue.slice() : [];
    if (variables.length > 0) this.declareVariables(start);
    if (site?.prefixes?.length) this.runPrefixes(site.prefixes, start);
    this.operands = site?.operands.some(isReadAtStart) ? this.readOperands(site.operands, start) : site?.operands;
    const body = this.inline(routine, NONE);
    return start.length === 0 ? body : start.concat(body);
  }

  private declareVariables(into: Statement[]): void {
    this.transients = new Map();
    for (const register of this.variables) {
      const { width, initial } = register;
      const place = this.newLocal(width);
      this.reassigned[place.index] = true;
      this.transients.set(register, place);
      into.push({ op: "assign", place, value: constant(width, initial) });
    }
  }

  private runPrefixes(prefixes: NonNullable<Site["prefixes"]>, into: Statement[]): void {
    for (const { routine, operands } of prefixes) {
      this.operands = operands;
      into.push(...forEffects(this.value({ op: "call", routine, args: [], width: 0 })));
    }
  }

  private readOperands(operands: Site["operands"], into: Statement[]): Site["operands"] {
    return operands.map((operand) => {
      if (typeof operand === "bigint") return operand;
      const place = this.newLocal(operand.width);
      into.push({ op: "assign", place, value: operand });
      return place;
    });
  }

  private newLocal(width: number): Node<"local"> {
    return { op: "local", width, index: this.locals.push(width) - 1 };
  }

  private inline(routine: Routine, args: readonly Value[]): Block {
    const ownBase = this.locals.length;
    const { definitions, base } = this;
    const isReassigned = routine.locals.length > 0 ? reassignedLocals(routine) : NONE;
    for (let index = 0; index < routine.locals.length; index++) {
      this.locals.push(routine.locals[index]);
      this.reassigned[ownBase + index] = isReassigned[index];
    }
    const body: Statement[] = [];
    for (let index = 0; index < args.length; index++) this.define(ownBase + index, this.value(args[index]), body);
    const { uncertainty } = this;
    this.base = ownBase;
    this.block(routine.body, body);
    this.base = base;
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
      if (value.op === "register" && fixedIndex(value) !== undefined) this.copies.push({ local: index, of: value });
    }
    this.definitions++;
    into.push({ op: "assign", place: { op: "local", width: value.width, index }, value });
  }

  /** Adds the block's statements to `into`. */
  private block(block: Block, into: Statement[]): Statement[] {
    for (let index = 0; index < block.length; index++) {
      this.statement(block[index], into);
      const last = into.length > 0 && into[into.length - 1].op;
      if (last === "return" || last === "finish" || last === "fault") break;
    }
    return into;
  }

  private statement(statement: Statement, into: Statement[]): void {
    switch (statement.op) {
      case "assign": {
        const { place } = statement;
        if (place.op === "local") this.define(this.base + place.index, this.value(statement.value), into);
        else this.assignment(this.place(place), this.value(statement.value), into);
        break;
      }
      case "evaluate":
        for (const each of forEffects(this.value(statement.value))) into.push(each);
        break;
      case "if": {
        const condition = this.value(statement.condition);
        const { ifTrue, ifFalse } = statement;
        if (condition.op === "const") {
          this.block(condition.value === 0n ? ifFalse : ifTrue, into);
          break;
        }
        this.uncertainty++;
        into.push({ op: "if", condition, ifTrue: this.nested(ifTrue), ifFalse: this.nested(ifFalse) });
        this.uncertainty--;
        break;
      }
      case "while":
        this.copies = []; // The loop may write a register before it comes round.
        this.uncertainty++;
        into.push({ op: "while", condition: this.value(statement.condition), body: this.nested(statement.body) });
        this.uncertainty--;
        break;
      case "return":
        into.push(mapInputs(statement, this.value));
        this.uncertainty++; // For the rest of the routine.
        break;
      default:
        this.lower(mapInputs(statement, this.value), into);
    }
  }

  private nested(block: Block): Block {
    return block.length === 0 ? block : this.block(block, []).slice();
  }

  /** The places of an array's elements are shared, as there are few of them and many uses. */
  private place(place: Place): Place {
    if (place.op !== "register" || !place.index) return mapParts(place, this.value);
    const { register, width } = place;
    const index = this.value(place.index);
    return (index.op === "const" && elementOf(register, index)) || { op: "register", width, register, index };
  }

  /** Counts a read, if the value is a local. */
  private read(value: Value): Value {
    if (value.op === "local") this.reads[value.index] = (this.reads[value.index] ?? 0) + 1;
    return value;
  }

  private lower(statement: Statement, into: Statement[]): void {
    if (this.flow) this.flow.lower(statement, into);
    else into.push(statement);
  }

  private setTransient(register: Register, value: Value, into: Statement[]): void {
    this.transients ??= new Map();
    const place = this.transients.get(register);
    if (place?.op === "local") into.push({ op: "assign", place, value });
    else if (value.op === "const" && this.uncertainty === 0) this.transients.set(register, value);
    else this.unsettled = (this.unsettled ?? new Set()).add(register);
  }

  private assignment(place: Place, value: Value, into: Statement[]): void {
    if (place.op === "register" && place.register.isTransient) {
      this.setTransient(place.register, value, into);
    } else if (place.op === "register" && isZeroRegister(place)) {
      for (const each of forEffects(value)) into.push(each);
    } else {
      if (place.op === "register" && this.copies.length > 0) this.forgetCopiesOf(place.register, fixedIndex(place));
      this.lower({ op: "assign", place, value }, into);
    }
  }

  private forgetCopiesOf(register: Register, index: number | undefined): void {
    this.copies = this.copies.filter(
      ({ of }) => of.register !== register || (index !== undefined && index !== fixedIndex(of)),
    );
  }

  private copyIn(local: number): Value | undefined {
    const { copies } = this;
    for (let index = 0; index < copies.length; index++) if (copies[index].local === local) return copies[index].of;
    return undefined;
  }

  readonly value = (value: Value): Value => this.specialised(value);

  private specialised(value: Value): Value {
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
        return this.flow?.successor ?? this.value({ op: "next", width });
      case "register":
        if (!value.register.isTransient) return fold(this.place(value));
        return this.transients?.get(value.register) ?? constant(width, value.register.initial);
      case "local": {
        const index = this.base + value.index;
        return this.read(this.known[index] ?? this.copyIn(index) ?? { op: "local", width, index });
      }
      case "load": {
        const ahead = value.address.op === "next" ? this.site?.readAhead?.(value.memory, value.units) : undefined;
        return ahead === undefined ? mapParts(value, this.value) : constant(width, ahead);
      }
      case "select": {
        const condition = this.value(value.condition);
        if (condition.op === "const") return this.value(condition.value === 0n ? value.ifFalse : value.ifTrue);
        this.uncertainty++;
        const [ifTrue, ifFalse] = [this.value(value.ifTrue), this.value(value.ifFalse)];
        this.uncertainty--;
        return { op: "select", width, condition, ifTrue, ifFalse };
      }
      case "call": {
        const body = this.inline(value.routine, value.args);
        return asExpression(body, 0) ?? callOf(value.routine, body, width);
      }
      default:
        return fold(mapParts(value, this.value));
    }
  }
}

const isReadAtStart = (operand: bigint | Value): boolean => typeof operand !== "bigint";

function callOf({ name, resultWidth }: Routine, body: Block, width: number): Value {
  return { op: "call", routine: { name, locals: NONE, parameters: 0, resultWidth, body }, args: NONE, width };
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
function asExpression(block: Block, choices: number): Value | undefined {
  const first = block.at(0);
  if (first?.op === "return") return first.value;
  if (first?.op !== "if" || choices === MAX_CHOICES) return undefined;
  const ifTrue = asExpression(first.ifTrue, choices + 1);
  const ifFalse = ifTrue && asExpression(first.ifFalse.concat(block.slice(1)), choices + 1);
  return ifTrue && ifFalse && { op: "select", condition: first.condition, ifTrue, ifFalse, width: ifTrue.width };
}

/** Evaluates a value for its effects and faults alone. */
function forEffects(value: Value): Block {
  if (value.op === "call") {
    const { body } = value.routine;
    const last = body.at(-1);
    const statements = last?.op === "return" && !last.value ? body.slice(0, -1) : body;
    if (!statements.some(holdsReturn)) return statements;
  }
  if (value.op === "host" && (value.name === "exit" || value.name === "stop")) {
    return [{ op: "evaluate", value }, { op: "finish" }];
  }
  return isPure(value) ? [] : [{ op: "evaluate", value }];
}

const holdsReturn = (statement: Statement): boolean => holds(statement, "return");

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
