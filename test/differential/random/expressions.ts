// Random Java expressions. Each has exactly the type asked for, and is parenthesised so that it fits anywhere.

import type { Dice } from "./dice.ts";

/** Each type's field in State and in its cells; the array of that type has an `s` appended. */
const memberNames = { boolean: "z", byte: "b", char: "c", short: "s", int: "i", long: "l", float: "f", double: "d" };

export type Type = keyof typeof memberNames;

/** The computational types come up more often than those that only narrow. */
export const types = [...Object.keys(memberNames), "int", "int", "int", "long", "long", "double"] as Type[];
const numberTypes = types.filter((type) => type !== "boolean");
const isReal = (type: Type) => type === "float" || type === "double";

export interface Variable {
  readonly name: string;
  readonly type: Type;
  /** Loop counters are never assigned, so that every loop ends. */
  readonly readOnly?: boolean;
}

export interface Signature {
  readonly name: string;
  readonly result: Type;
  readonly parameters: readonly Type[];
}

export interface Scope {
  readonly dice: Dice;
  readonly variables: readonly Variable[];
  /** Only methods written earlier, so that there is no recursion. */
  readonly callees: readonly Signature[];
  /** The chance in percent that a divisor, index or reference goes unguarded. */
  readonly risk: number;
}

const edgeInts = [0, 1, -1, 2, 31, 32, 63, 64, 255, -2048, -2049, 14335, 14336, 65535, 2 ** 31 - 1, -(2 ** 31)];
const edgeLongs = ["0", "1", "-1", "0xffffffff", "0x100000000", "0x7fffffffffffffff", "0x8000000000000000"];
const edgeReals = ["0.0", "-0.0", "1.0", "0.1", "0.0 / 0", "-1.0 / 0", "0x1p31", "-0x1p63", "1e-42", "3e38", "1e300"];

export function literal(dice: Dice, type: Type): string {
  if (type === "boolean") return dice.pick(["true", "false"]);
  const small = dice.between(-20, 100);
  const large = BigInt(dice.int()) * BigInt(dice.int());
  if (type === "long") return `(${dice.pick([small, large, dice.pick(edgeLongs)])}L)`;
  if (isReal(type)) return `((${type}) (${dice.pick([small, `${dice.int()}e-6`, dice.pick(edgeReals)])}))`;
  return `((${type}) ${dice.pick([small, small, dice.int(), dice.pick(edgeInts)])})`;
}

/** Every method has the locals `p` and `q`, which are never null. */
export function cell({ dice, risk }: Scope): string {
  if (dice.percent(risk)) return `(${dice.pick(["z", "p == q", "i < 0"])} ? null : p)`;
  return dice.pick(["p", "p", "q", "p.next", "first", "second", "(p.absent == null ? q : p.absent)"]);
}

/** A local, static, field or element that can be assigned. */
function place(scope: Scope, type: Type, depth: number): string {
  const { dice } = scope;
  const locals = scope.variables.filter((variable) => variable.type === type && !variable.readOnly);
  const index = () => `${expression(scope, "int", depth - 1)} ${dice.percent(scope.risk) ? "% 6" : "& 3"}`;
  return dice.weighted([
    [locals.length > 0 ? 7 : 0, () => dice.pick(locals).name],
    [1, () => memberNames[type]],
    [1, () => `${cell(scope)}.${memberNames[type]}`],
    [1, () => `${memberNames[type]}s[${depth > 0 ? index() : dice.between(0, 3)}]`],
  ]);
}

function leaf(scope: Scope, type: Type): string {
  const { dice } = scope;
  const counters = scope.variables.filter((variable) => variable.type === type && variable.readOnly);
  return dice.weighted([
    [2, () => literal(dice, type)],
    [6, () => place(scope, type, 0)],
    [counters.length > 0 ? 2 : 0, () => dice.pick(counters).name],
  ]);
}

/** An operator that suits `type`, and its right operand. */
function operation(scope: Scope, type: Type, depth: number): [operator: string, operand: string] {
  const { dice } = scope;
  const operand = (of = type) => expression(scope, of, depth - 1);
  if (type === "boolean") return [dice.pick(["&", "|", "^"]), operand()];
  if (isReal(type)) return [dice.pick([..."++--**/%"]), operand(dice.percent(80) ? type : dice.pick(numberTypes))];
  return dice.weighted([
    [8, () => [dice.pick([..."++--**^^&|"]), operand()]],
    [2, () => [dice.pick(["<<", ">>", ">>>"]), operand(dice.pick(["int", "int", "long"]))]],
    [2, () => [dice.pick(["/", "%"]), `(${operand()} ${dice.percent(scope.risk) ? "& 1" : "| 1"})`]],
    [1, () => [dice.pick(["+", "*"]), operand(dice.pick(numberTypes))]],
  ]);
}

/** An assignment, increment or decrement, without parentheses so that it can be a statement. */
export function assignment(scope: Scope, type: Type, depth: number): string {
  const { dice } = scope;
  const target = place(scope, type, depth);
  return dice.weighted([
    [4, () => `${target} = ${expression(scope, type, depth - 1)}`],
    [4, () => `${target} ${operation(scope, type, depth).join("= ")}`],
    [type === "boolean" ? 0 : 2, () => dice.pick([`${target}++`, `${target}--`, `++${target}`, `--${target}`])],
  ]);
}

export function call(scope: Scope, { name, parameters }: Signature, depth: number): string {
  return `${name}(${parameters.map((type) => expression(scope, type, depth - 1)).join(", ")})`;
}

/** Nested to the right, so that every left operand waits until the innermost is done. */
export function deepExpression(scope: Scope, type: "int" | "long" | "double"): string {
  const { dice } = scope;
  const operators = type === "double" ? "+-" : "+-*^";
  const opened = dice.several(
    8,
    40,
    () => `(${expression(scope, type, dice.between(0, 1))} ${dice.pick([...operators])} `,
  );
  return `${opened.join("")}${leaf(scope, type)}${")".repeat(opened.length)}`;
}

export function condition(scope: Scope, depth: number): string {
  const { dice } = scope;
  const type = dice.pick(numberTypes);
  const operand = (of: Type) => expression(scope, of, depth - 1);
  return dice.weighted([
    [6, () => `(${operand(type)} ${dice.pick(["<", "<=", ">", ">=", "==", "!="])} ${operand(type)})`],
    [3, () => `(${operand("boolean")} ${dice.pick(["&&", "||", "=="])} ${operand("boolean")})`],
    [1, () => `(!${operand("boolean")})`],
    [1, () => dice.pick(["neverSet", "(p.neverWritten == 0)", "(q instanceof UnusedCell)", "(q.absent != null)"])],
    [1, () => `(${cell(scope)} ${dice.pick(["== q", "!= null", "instanceof OtherCell"])})`],
  ]);
}

export function expression(scope: Scope, type: Type, depth: number): string {
  if (depth <= 0) return leaf(scope, type);
  const { dice } = scope;
  const operand = (of = type) => expression(scope, of, depth - 1);
  const isNumber = type !== "boolean";
  const callees = scope.callees.filter((callee) => callee.result === type);
  return dice.weighted([
    [2, () => place(scope, type, depth)],
    [isNumber ? 10 : 1, () => `((${type}) (${operand()} ${operation(scope, type, depth).join(" ")}))`],
    [isNumber ? 0 : 12, () => condition(scope, depth)],
    [isNumber ? 3 : 0, () => `((${type}) ${operand(dice.pick(numberTypes))})`],
    [isNumber ? 1 : 0, () => `((${type}) ${isReal(type) ? "-" : dice.pick(["-", "~"])}${operand()})`],
    [2, () => `(${condition(scope, depth - 1)} ? ${operand()} : ${operand()})`],
    [2, () => `(${assignment(scope, type, depth)})`],
    [2, () => `touch(${operand()})`],
    [type === "int" ? 1 : 0, () => `${cell(scope)}.step(${operand()})`],
    [callees.length > 0 ? 2 : 0, () => call(scope, dice.pick(callees), depth)],
  ]);
}
