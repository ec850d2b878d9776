// Questions about the trees of src/isa/behaviour.ts, and rewriting of their parts.
import type { Block, Place, Statement, Value } from "../../isa/behaviour.ts";
import type { Register } from "../../isa/model.ts";
import { getOrCreate } from "../../support/maps.ts";

/** A value with a given operator. */
export type Node<Op extends Value["op"]> = Value & { readonly op: Op };

type Change = (value: Value) => Value;

/** A copy of a value with `change` applied to its operands, in the order of evaluation. */
export function mapParts(value: Place, change: Change): Place;
export function mapParts(value: Value, change: Change): Value;
export function mapParts(value: Value, change: Change): Value {
  const { width } = value;
  switch (value.op) {
    case "register":
      if (!value.index || (value as Element).fixed !== undefined) return value;
      return { op: "register", width, register: value.register, index: change(value.index) };
    case "load":
      return { op: "load", width, memory: value.memory, address: change(value.address), units: value.units };
    case "slice":
      return { op: "slice", width, operand: change(value.operand), low: value.low };
    case "unary":
      return { op: "unary", width, operator: value.operator, operand: change(value.operand) };
    case "binary":
      return { op: "binary", width, operator: value.operator, left: change(value.left), right: change(value.right) };
    case "select": {
      const condition = change(value.condition);
      return { op: "select", width, condition, ifTrue: change(value.ifTrue), ifFalse: change(value.ifFalse) };
    }
    case "call":
    case "host":
      return { ...value, args: value.args.map(change) };
    default:
      return value;
  }
}

/** Whether the test holds for the value or any under it. It does not look into the routine of a call. */
export function anyPart(value: Value, test: (part: Value) => boolean): boolean {
  if (test(value)) return true;
  switch (value.op) {
    case "register":
      return value.index !== undefined && anyPart(value.index, test);
    case "load":
      return anyPart(value.address, test);
    case "slice":
    case "unary":
      return anyPart(value.operand, test);
    case "binary":
      return anyPart(value.left, test) || anyPart(value.right, test);
    case "select":
      return anyPart(value.condition, test) || anyPart(value.ifTrue, test) || anyPart(value.ifFalse, test);
    case "call":
    case "host":
      for (let index = 0; index < value.args.length; index++) if (anyPart(value.args[index], test)) return true;
      return false;
    default:
      return false;
  }
}

/** Calls `visit` for each statement and value, also in the routines that are called. `endsBlock` may leave some out. */
export function visitAll(
  block: Block,
  visit: (part: Statement | Value) => void,
  endsBlock?: (statement: Statement) => boolean,
): void {
  const visitValue = (value: Value): boolean => {
    visit(value);
    if (value.op === "call") visitBlock(value.routine.body);
    return false;
  };
  const visitBlock = (statements: Block): void => {
    for (let index = 0; index < statements.length; index++) {
      const statement = statements[index];
      if (endsBlock?.(statement)) break;
      visit(statement);
      if (statement.op === "assign") {
        anyPart(statement.place, visitValue);
        anyPart(statement.value, visitValue);
        continue;
      }
      for (const input of inputsOf(statement)) anyPart(input, visitValue);
      if (statement.op === "if") {
        visitBlock(statement.ifTrue);
        visitBlock(statement.ifFalse);
      } else if (statement.op === "while") {
        visitBlock(statement.body);
      }
    }
  };
  visitBlock(block);
}

/** A copy of a statement with `change` applied to the values that it evaluates first, in their order. */
export function mapInputs(statement: Statement, change: Change): Statement {
  switch (statement.op) {
    case "assign":
      return { op: "assign", place: mapParts(statement.place, change), value: change(statement.value) };
    case "jump":
      return { ...statement, target: change(statement.target) };
    case "evaluate":
    case "return":
      return statement.value ? { op: statement.op, value: change(statement.value) } : statement;
    case "if":
    case "while":
      return { ...statement, condition: change(statement.condition) };
    case "finish":
    case "annul":
      return statement;
    case "fault":
    case "report":
      return { ...statement, values: statement.values.map(change) };
  }
}

export function inputsOf(statement: Statement): readonly Value[] {
  switch (statement.op) {
    case "assign": {
      const { place, value } = statement;
      const where = place.op === "load" ? place.address : place.op === "register" ? place.index : undefined;
      return where ? [where, value] : [value];
    }
    case "jump":
      return [statement.target];
    case "evaluate":
    case "return":
      return statement.value ? [statement.value] : [];
    case "if":
    case "while":
      return [statement.condition];
    case "finish":
    case "annul":
      return [];
    case "fault":
    case "report":
      return statement.values;
  }
}

/** A block's statements, with those in branches and loops, but not those of routines that it calls. */
export function allStatements(block: Block, found: Statement[] = []): Statement[] {
  for (const statement of block) {
    found.push(statement);
    if (statement.op === "if") allStatements(statement.ifFalse, allStatements(statement.ifTrue, found));
    if (statement.op === "while") allStatements(statement.body, found);
  }
  return found;
}

/** Whether a statement, or any in its branches or its loop, is of this kind. */
export function holds(statement: Statement, op: Statement["op"]): boolean {
  if (statement.op === "if") return anyHolds(statement.ifTrue, op) || anyHolds(statement.ifFalse, op);
  return statement.op === op || (statement.op === "while" && anyHolds(statement.body, op));
}

function anyHolds(block: Block, op: Statement["op"]): boolean {
  for (let index = 0; index < block.length; index++) if (holds(block[index], op)) return true;
  return false;
}

/** An access that has its index at hand as a number, since converting a bigint is slow. */
type Element = Node<"register"> & { readonly fixed?: number };

const elements = new WeakMap<Register, Element[]>();

/** The one node for an element of an array. Undefined if there is no such element. */
export function elementOf(register: Register, index: Node<"const">): Node<"register"> | undefined {
  const fixed = Number(index.value);
  if (fixed >= (register.count ?? 1)) return undefined;
  const known = getOrCreate(elements, register, newElements);
  known[fixed] ??= { op: "register", width: register.width, register, index, fixed };
  return known[fixed];
}

const newElements = (): Element[] => [];

/** Which element a register access means, if that is known and exists. */
export function fixedIndex({ register, index, fixed }: Element): number | undefined {
  if (fixed !== undefined) return fixed;
  if (!index) return 0;
  const number = index.op === "const" ? Number(index.value) : Number.POSITIVE_INFINITY;
  return number < (register.count ?? 1) ? number : undefined;
}

const DIVISIONS: readonly string[] = ["udiv", "sdiv", "urem", "srem"];

/** Whether this node can fault, leaving its operands aside. */
export function mayFault(value: Value): boolean {
  if (value.op === "register") return fixedIndex(value) === undefined;
  if (value.op !== "binary") return value.op === "load";
  return DIVISIONS.includes(value.operator) && (value.right.op !== "const" || value.right.value === 0n);
}

const isCall = ({ op }: Value): boolean => op === "call" || op === "host";

export const hasEffect = (value: Value): boolean => anyPart(value, isCall);

/** Whether evaluating the value changes nothing and cannot fault. */
export const isPure = (value: Value): boolean => !anyPart(value, isImpure);

const isImpure = (part: Value): boolean => isCall(part) || mayFault(part);
