// Adds to a program what the user's keep rules name. A rule that matches nothing is an error.
import { inputError, type Place } from "../../../support/diagnostics.ts";
import { didYouMean } from "../../../support/suggest.ts";
import { descriptorOfClass, displayClass, isFieldDescriptor, PRIMITIVE_NAMES } from "../../classfile/descriptor.ts";
import type { ClassDef } from "../../classfile/model.ts";
import { isInterface, loadNamed } from "../classes/hierarchy.ts";
import type { Program } from "../closed-program.ts";
import type { ReflectionAnalysis } from "../reflection/reflection-analysis.ts";
import { isListed } from "../reflection/reflection-data.ts";
import { resourcesMatching } from "../reflection/resources.ts";
import { type KeepRule, matchesPattern } from "./keep-rules.ts";

export function applyKeepRule(rule: KeepRule, reflection: ReflectionAnalysis, program: Program): void {
  const { keeper } = reflection;
  const { place } = rule;
  switch (rule.kind) {
    case "class":
      for (const type of classesMatching(rule.pattern, program, place)) {
        if (rule.part) keeper.addPart(type, rule.part);
        else reflection.keep(type);
      }
      break;
    case "member":
      for (const type of ownersOf(rule.name, classesMatching(rule.pattern, program, place), place)) {
        keeper.addNamed(type);
        keeper.addMembers(type, ({ name }) => name === rule.name);
      }
      break;
    case "array":
      for (const element of elementsMatching(rule.pattern, program, place)) {
        const name = "[".repeat(rule.dimensions) + element;
        if (!isFieldDescriptor(name)) throw inputError(place, `there is no array class ${displayClass(name)} to keep`);
        program.reflected.classes.add(name);
      }
      break;
    case "proxy": {
      const interfaces = rule.interfaces.map((name) => classToKeep(name, program, place));
      const other = interfaces.find((type) => !isInterface(type));
      if (other) throw inputError(place, `cannot keep a proxy for ${displayClass(other.name)}: it is no interface`);
      keeper.addProxy(interfaces);
      break;
    }
    case "resource": {
      const found = resourcesMatching((name) => matchesPattern(rule.pattern, name), program.loader.sources);
      if (found.length === 0 && !program.loader.sources.jdk()?.resource?.(rule.pattern))
        throw inputError(place, `no resource to keep matches ${rule.pattern}`);
      for (const { name } of found) program.reflected.keptResources.add(name);
      if (found.length === 0) program.reflected.resourceNames.add(rule.pattern);
      break;
    }
  }
}

function classesMatching(pattern: string, program: Program, place: Place | undefined): ClassDef[] {
  if (!pattern.endsWith("*")) return [classToKeep(pattern, program, place)];
  const { inputs, classPath } = program.loader.sources;
  const names = [...inputs, ...classPath]
    .flatMap((source) => source.names())
    .filter((name) => matchesPattern(pattern, name));
  if (names.length === 0) throw inputError(place, `no class to keep matches ${displayClass(pattern)}`);
  return names.map((name) => classToKeep(name, program, place));
}

const classToKeep = (name: string, { hierarchy }: Program, place: Place | undefined): ClassDef =>
  loadNamed(hierarchy, name, () => inputError(place, `cannot find the class ${displayClass(name)} to keep`));

/** Gives descriptors. */
function elementsMatching(pattern: string, program: Program, place: Place | undefined): string[] {
  const primitive = Object.keys(PRIMITIVE_NAMES).find((descriptor) => PRIMITIVE_NAMES[descriptor] === pattern);
  return primitive ? [primitive] : classesMatching(pattern, program, place).map(({ name }) => descriptorOfClass(name));
}

function ownersOf(memberName: string, types: readonly ClassDef[], place: Place | undefined): ClassDef[] {
  const namesIn = ({ fields, methods }: ClassDef) => [...fields, ...methods].filter(isListed).map(({ name }) => name);
  const owners = types.filter((type) => namesIn(type).includes(memberName));
  if (owners.length > 0) return owners;
  const subject = types.length === 1 ? `${displayClass(types[0].name)} declares no` : "none of the classes declares a";
  throw inputError(place, `${subject} member '${memberName}' to keep${didYouMean(memberName, types.flatMap(namesIn))}`);
}
