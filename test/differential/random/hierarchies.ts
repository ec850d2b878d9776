// Random classes and interfaces whose initialisers use each other in cycles (JVM specification, 5.5).
//
// Every type has the field `value`, and methods that are named after it, so that no two defaults conflict.

import { Dice } from "./dice.ts";

interface Type {
  readonly name: string;
  readonly isInterface: boolean;
  readonly superclass?: Type;
  readonly interfaces: readonly Type[];
  /** For an interface this is a default method, which makes its implementers initialise it. */
  readonly hasInstanceMethod: boolean;
}

interface Scope {
  readonly dice: Dice;
  readonly types: readonly Type[];
  /** The types whose static members may be used here. */
  readonly usable: readonly Type[];
}

const classChain = (type?: Type): Type[] => (type ? [type, ...classChain(type.superclass)] : []);

function supertypes(type: Type): Type[] {
  return classChain(type).flatMap((each) => [each, ...each.interfaces.flatMap(supertypes)]);
}

function randomTypes(dice: Dice, seed: number): Type[] {
  const types: Type[] = [];
  const count = dice.between(3, 6);
  for (let index = 0; index < count; index++) {
    const isInterface = index < count - 2 && dice.percent(60);
    const classes = types.filter((type) => !type.isInterface);
    types.push({
      name: `${isInterface ? "I" : "C"}${seed}_${index}`,
      isInterface,
      superclass: !isInterface && classes.length > 0 && dice.percent(75) ? dice.pick(classes) : undefined,
      interfaces: types.filter((type) => type.isInterface && dice.percent(50)),
      hasInstanceMethod: !isInterface || dice.percent(75),
    });
  }
  return types;
}

/** An expression of type int that may start an initialiser. */
function use(scope: Scope, allowsLambda = true): string {
  const { dice, types, usable } = scope;
  const callable = (type: Type) => supertypes(type).filter((each) => each.hasInstanceMethod);
  const classes = usable.filter((type) => !type.isInterface);
  const named = () => dice.pick(usable).name;
  const onNewObject = (type: Type) => `new ${type.name}().on${dice.pick(callable(type)).name}()`;
  const onEscaped = ({ name }: Type) =>
    `(Events.object instanceof ${name} ? ((${name}) Events.object).on${name}() : 4)`;
  const lambda = () => (dice.percent(30) ? `${named()}::get` : `() -> ${use(scope, false)}`);
  const ifUsable = (weight: number) => (usable.length > 0 ? weight : 0);
  return dice.weighted([
    [ifUsable(5), () => `${named()}.value`],
    [ifUsable(1), () => `${named()}.CONSTANT`],
    [ifUsable(1), () => `${named()}.table[0]`],
    [ifUsable(3), () => `${named()}.get()`],
    [ifUsable(1), () => `(Events.neverSet ? ${named()}.value : 5)`],
    [ifUsable(1), () => `("n" + Events.fuel).length()`],
    [ifUsable(allowsLambda ? 2 : 0), () => `Events.${dice.pick(["run", "keepAction"])}(${lambda()})`],
    [classes.length > 0 ? 5 : 0, () => onNewObject(dice.pick(classes))],
    [classes.length > 0 ? 2 : 0, () => `Events.keep(new ${dice.pick(classes).name}())`],
    [2, () => onEscaped(dice.pick(types.filter((type) => type.hasInstanceMethod)))],
    [1, () => "Events.runAction()"],
  ]);
}

const uses = (scope: Scope) => scope.dice.several(1, 2, () => use(scope)).join(" + ");

function declaration(scope: Scope, type: Type, mayFail: boolean): string {
  const { dice, types } = scope;
  const { name, isInterface, superclass } = type;
  const body = (label: string, inner: Scope) => {
    const own = inner.usable.includes(type) && dice.percent(60) ? `${name}.value` : "0";
    return `{ return Events.note("${label}", ${own} + (Events.goOn() ? ${uses(inner)} : 0)); }`;
  };
  // Instance methods do not notice that their own class has failed, which the manual lists as a difference.
  const hidden = mayFail && !isInterface ? classChain(type) : [];
  const instanceScope = { ...scope, usable: types.filter((each) => !hidden.includes(each)) };
  const failure = mayFail && dice.percent(35) ? ` + Events.fail(${dice.percent(30)})` : "";
  const value = dice.percent(85) ? `Events.note("${name}", ${uses(scope)})${failure}` : `${dice.between(1, 9)}`;
  const fields = [`static int value = ${value};`, `static final int[] table = {${dice.between(1, 9)}};`];
  const overridable = supertypes(type).filter((each) => each !== type && each.hasInstanceMethod);
  const overridden = isInterface ? [] : [...new Set(overridable)].filter(() => dice.percent(15));
  const interfaces = type.interfaces.map((each) => each.name).join(", ");
  return [
    `${isInterface ? "interface" : "class"} ${name}`,
    superclass ? `extends ${superclass.name}` : "",
    interfaces && `${isInterface ? "extends" : "implements"} ${interfaces}`,
    `{ static final int CONSTANT = ${dice.between(1, 9)};`,
    ...(dice.percent(50) ? fields : fields.reverse()),
    `static int get() ${body(`${name}.get`, scope)}`,
    ...[...(type.hasInstanceMethod ? [type] : []), ...overridden].map(
      (each) => `${isInterface ? "default" : "public"} int on${each.name}() ${body(`${name}.on`, instanceScope)}`,
    ),
    "}",
  ].join("\n");
}

/** The types of one seed, and a class that uses them and prints what happened. */
function randomCase(seed: number): string {
  const dice = new Dice(seed);
  const types = randomTypes(dice, seed);
  const scope = { dice, types, usable: types };
  const mayFail = dice.percent(40);
  const step = () => `try { Events.note("main", ${uses(scope)}); } catch (Throwable e) { Events.caught(e); }`;
  return [
    ...types.map((type) => declaration(scope, type, mayFail)),
    `class Case${seed} { static void run() { Events.reset();`,
    ...dice.several(3, 6, step),
    `Events.report(${seed}); } }`,
  ].join("\n");
}

/** The source of a program that runs the hierarchies of `seeds`. It needs Events.java. */
export function randomHierarchies(name: string, seeds: readonly number[]): string {
  return [
    `public class ${name} { public static void main(String[] args) {`,
    ...seeds.map((seed) => `Case${seed}.run();`),
    "} }",
    ...seeds.map(randomCase),
  ].join("\n");
}
