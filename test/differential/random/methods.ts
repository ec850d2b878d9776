// Random Java methods. A seed decides one method and its helpers, whatever class they are put in.
//
// Every variable is initialised where it is declared and every jump is conditional, so javac accepts them all.
// Loops count up to a small constant and no method calls itself, so they all end.

import { Dice } from "./dice.ts";
import {
  assignment,
  call,
  cell,
  condition,
  deepExpression,
  expression,
  literal,
  type Scope,
  type Signature,
  type Type,
  types,
  type Variable,
} from "./expressions.ts";

interface Context extends Scope {
  readonly result: Type;
  /** The `break` and `continue` statements that are legal here. */
  readonly jumps: readonly string[];
  /** How much deeper statements may nest. It also keeps the names of nested labels and variables apart. */
  readonly levels: number;
}

const riskOutsideTry = 0;
const riskInsideTry = 20;
const exceptions = [
  "ArithmeticException",
  "ArrayIndexOutOfBoundsException",
  "NullPointerException",
  "IllegalStateException",
];

const anyExpression = (context: Context, type: Type) => expression(context, type, context.dice.between(1, 3));

function block(outer: Context, changes: Partial<Context> = {}): string {
  const context = { ...outer, levels: outer.levels - 1, ...changes };
  const { dice } = context;
  const local = { name: `t${outer.levels}`, type: dice.pick(types) };
  const declaration = `${local.type} ${local.name} = ${expression(context, local.type, 1)};`;
  const inner = { ...context, variables: [...context.variables, local] };
  return ["{", declaration, ...dice.several(1, 3, () => statement(inner)), "}"].join("\n");
}

function loop(context: Context): string {
  const { dice, levels } = context;
  const [label, counter, rounds] = [`loop${levels}`, `k${levels}`, dice.between(1, 5)];
  const body = block(context, {
    variables: [...context.variables, { name: counter, type: "int", readOnly: true }],
    jumps: [...context.jumps, `break ${label};`, `continue ${label};`],
  });
  const goOn = `${counter}++ < ${rounds}${dice.percent(30) ? ` && ${condition(context, 1)}` : ""}`;
  return dice.pick([
    `${label}: for (int ${counter} = 0; ${counter} < ${rounds}; ${counter}++) ${body}`,
    `{ int ${counter} = 0; ${label}: while (${goOn}) ${body} }`,
    `{ int ${counter} = 0; ${label}: do ${body} while (${goOn}); }`,
  ]);
}

function switchStatement(context: Context): string {
  const { dice } = context;
  const spacing = dice.pick([1, 1, 1000, 0x20000000]);
  const labels = dice.several(1, 4, (index) => `case ${(index - 1) * spacing}:`);
  if (dice.percent(70)) labels.splice(dice.between(0, labels.length), 0, "default:");
  const cases = labels.map((label) => {
    const body = dice.percent(40) ? block(context) : simpleStatement(context);
    return `${label} ${body}${dice.percent(60) ? " break;" : ""}`;
  });
  return [`switch (${anyExpression(context, "int")} % 3 * ${spacing}) {`, ...cases, "}"].join("\n");
}

function tryStatement(context: Context): string {
  const { dice, levels } = context;
  const handler = (type: string) => `catch (${type} e${levels}) { mix(e${levels}); ${block(context)} }`;
  const parts = [];
  if (dice.percent(40)) parts.push(handler(dice.pick(exceptions)));
  // An exception may only escape into another try statement: leaving the method early would test little.
  if (context.risk === riskOutsideTry || dice.percent(40)) parts.push(handler("RuntimeException"));
  // javac copies a finally block to every exit, so it stays flat.
  if (parts.length === 0 || dice.percent(40)) parts.push(`finally ${block(context, { levels: 0 })}`);
  return [`try ${block(context, { risk: riskInsideTry })}`, ...parts].join(" ");
}

function swap({ dice, variables }: Context): string {
  const assignable = variables.filter((variable) => !variable.readOnly);
  const { name, type } = dice.pick(assignable);
  const other = dice.pick(assignable.filter((variable) => variable.type === type)).name;
  return `{ ${type} held = ${name}; ${name} = ${other}; ${other} = held; }`;
}

function simpleStatement(context: Context): string {
  const { dice, jumps } = context;
  const sometimes = (action: string) => `if (${condition(context, 1)}) ${action}`;
  return dice.weighted([
    [20, () => `${assignment(context, dice.pick(types), dice.between(1, 4))};`],
    [4, () => `mix(${anyExpression(context, dice.pick(types))});`],
    [1, () => `mix(${deepExpression(context, dice.pick(["int", "long", "double"]))});`],
    [3, () => swap(context)],
    [2, () => `${dice.pick(["p", "q", "p.next"])} = ${cell({ ...context, risk: 0 })};`],
    [context.callees.length > 0 ? 2 : 0, () => `mix(${call(context, dice.pick(context.callees), 2)});`],
    [jumps.length > 0 ? 6 : 0, () => sometimes(dice.pick(jumps))],
    [context.risk > 0 ? 4 : 0, () => sometimes(`throw new ${dice.pick(exceptions)}();`)],
    [1, () => sometimes(`if ((hash & 3) == 1) return ${anyExpression(context, context.result)};`)],
  ]);
}

function statement(context: Context): string {
  if (context.levels <= 0) return simpleStatement(context);
  const { dice } = context;
  return dice.weighted([
    [8, () => simpleStatement(context)],
    [2, () => `if (${condition(context, 2)}) ${block(context)}${dice.percent(50) ? ` else ${block(context)}` : ""}`],
    [2, () => loop(context)],
    [1, () => switchStatement(context)],
    [2, () => tryStatement(context)],
  ]);
}

function method(dice: Dice, signature: Signature, callees: readonly Signature[], levels: number): string {
  const parameters = signature.parameters.map((type, index) => ({ name: `a${index}`, type }));
  const mostLocals = levels > 1 && dice.percent(25) ? 50 : 8;
  const locals = dice.several(2, mostLocals, (index) => ({ name: `v${index}`, type: dice.pick(types) }));
  const variables = [...parameters, ...locals];
  const context = { dice, variables, callees, risk: riskOutsideTry, result: signature.result, jumps: [], levels };
  const declare = ({ type, name }: Variable) => `${type} ${name}`;
  const initial = (type: Type) => expression({ ...context, variables: parameters }, type, dice.between(0, 1));
  return [
    `static ${signature.result} ${signature.name}(${parameters.map(declare).join(", ")}) {`,
    "Cell p = first, q = second;",
    ...locals.map((local) => `${declare(local)} = ${initial(local.type)};`),
    ...dice.several(levels, 2 * levels + 1, () => statement(context)),
    // Some variables are left to die early; the others stay live to the end.
    ...variables.filter(() => dice.percent(80)).map(({ name }) => `mix(${name});`),
    `return ${anyExpression(context, signature.result)};`,
    "}",
  ].join("\n");
}

/** The methods of one seed, and the statement that runs them and prints the seed with a hash. */
function randomCase(seed: number): { methods: string[]; run: string } {
  const dice = new Dice(seed);
  const signature = (name: string): Signature => ({
    name,
    result: dice.pick(types),
    parameters: dice.several(0, 7, () => dice.pick(types)),
  });
  const helpers = dice.several(0, 2, (index) => signature(`helper${seed}_${index}`));
  const main = signature(`method${seed}`);
  const methods = [
    ...helpers.map((helper) => method(dice, helper, [], dice.between(0, 1))),
    method(dice, main, helpers, 3),
  ];
  const invoke = () => `mix(${main.name}(${main.parameters.map((type) => literal(dice, type)).join(", ")}));`;
  return { methods, run: `reset(); ${dice.several(3, 3, invoke).join(" ")} report(${seed});` };
}

/** The source of a program that runs the methods of `seeds`. It needs State.java. */
export function randomClass(name: string, seeds: readonly number[]): string {
  const cases = seeds.map(randomCase);
  return [
    `public class ${name} extends State {`,
    ...cases.flatMap(({ methods }) => methods),
    "public static void main(String[] args) {",
    ...cases.map(({ run }) => run),
    "}\n}\n",
  ].join("\n");
}
