// Finds the main method, by the rules of Java 25's launcher.
import { inputError } from "../../support/diagnostics.ts";
import { didYouMean } from "../../support/suggest.ts";
import { displayClass } from "../classfile/descriptor.ts";
import { Access, type ClassDef, has, type MethodDef } from "../classfile/model.ts";
import type { ClassSource } from "../classpath/class-source.ts";
import { type MisplacedClass, placedClasses } from "../classpath/placement.ts";
import type { Hierarchy } from "./classes/hierarchy.ts";
import { STRING } from "./classes/runtime.ts";

export interface EntryPoint {
  readonly type: ClassDef;
  readonly method: MethodDef;
}

const MAIN_DESCRIPTORS = [`([L${STRING};)V`, "()V"];
const MAX_LISTED = 8;

const isMain = (method: MethodDef): boolean =>
  method.name === "main" && MAIN_DESCRIPTORS.includes(method.descriptor) && !has(method, Access.private);

/** The class that the user names, else a jar's Main-Class, else the only input class with a main method. */
export function chooseMainClass(named: string | undefined, inputs: readonly ClassSource[]): string {
  const given = named ?? inputs.find((input) => input.mainClass !== undefined)?.mainClass;
  if (given !== undefined) return given.replace(/\.(class|java)$/, "").replaceAll(".", "/");

  const strays: MisplacedClass[] = [];
  const mains = inputs.flatMap((input) =>
    Array.from(placedClasses(input, strays), ({ methods }) => methods.filter(isMain)).flat(),
  );
  const classic = mains.filter((method) => has(method, Access.static) && method.descriptor === MAIN_DESCRIPTORS[0]);
  const candidates = [...new Set((classic.length > 0 ? classic : mains).map((method) => method.owner.name))];
  if (candidates.length === 1) return candidates[0];
  const place = inputs.map((input) => input.path).join(", ");
  if (candidates.length === 0) {
    const strayMain = strays.find(({ classDef }) => classDef.methods.some(isMain));
    throw strayMain ?? inputError(place, "no class has a main method");
  }
  const listed = candidates.slice(0, MAX_LISTED).map(displayClass).join(", ");
  const more = candidates.length > MAX_LISTED ? ", …" : "";
  throw inputError(place, `${candidates.length} classes have a main method (${listed}${more}); choose one with -m`);
}

export function missingMainClass(name: string, inputs: readonly ClassSource[]): Error {
  const names = inputs.flatMap((input) => input.names());
  const simpleName = (className: string) => className.slice(className.lastIndexOf("/") + 1);
  const similar = names.find((other) => simpleName(other) === simpleName(name));
  const hint =
    similar === undefined
      ? didYouMean(displayClass(name), names.map(displayClass))
      : `; did you mean '${displayClass(similar)}'?`;
  const place = inputs.map((input) => input.path).join(", ");
  return inputError(place, `cannot find the main class ${displayClass(name)}${hint}`);
}

export function findEntryPoint(hierarchy: Hierarchy, type: ClassDef): EntryPoint {
  const mainsOf = (types: Iterable<ClassDef>) => [...types].flatMap(({ methods }) => methods.filter(isMain));
  // An interface passes on only its instance methods.
  const defaults = mainsOf(hierarchy.supertypes(type)).filter((main) => !has(main, Access.static));
  const mains = [...mainsOf(hierarchy.superclassChain(type)), ...defaults];
  const method = mains.find(({ descriptor }) => descriptor === MAIN_DESCRIPTORS[0]) ?? mains[0];
  const name = displayClass(type.name);
  if (!method) throw inputError(type.origin, `${name} has no method 'public static void main(String[])'`);
  if (!has(method, Access.static) && (has(type, Access.abstract) || !hierarchy.declaredMethod(type, "<init>", "()V"))) {
    const problem = "is not static, and the class cannot be constructed without arguments";
    throw inputError(type.origin, `the main method of ${name} ${problem}`);
  }
  return { type, method };
}
