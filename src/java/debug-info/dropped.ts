// Lists what exists but is not in an image, so that a run can tell a lookup that needs `--keep` from a mere probe.
import { Access, has } from "../classfile/model.ts";
import { MISSED } from "../program/classes/runtime.ts";
import type { Program } from "../program/closed-program.ts";
import { isListed, type Member } from "../program/reflection/reflection-data.ts";
import { droppedResources } from "../program/reflection/resources.ts";
import type { Dropped, DroppedMembers } from "./debug-data.ts";

/** Each list is filled only if the program can report such a lookup. The JDK's classes are too many to list. */
export function findDropped(program: Program): Dropped | undefined {
  const reporters = program.hierarchy.loaded(MISSED)?.methods.filter((method) => program.methods.has(method)) ?? [];
  const reports = new Set(reporters.map(({ name }) => name));
  if (reports.size === 0) return undefined;
  return {
    classes: reports.has("type") || reports.has("resource") ? droppedClasses(program) : [],
    members: droppedMembers(program, reports),
    resources: reports.has("resource") ? droppedResources(program) : [],
  };
}

function droppedClasses({ loader, classes, reflected }: Program): string[] {
  const names = new Set([...loader.sources.inputs, ...loader.sources.classPath].flatMap((source) => source.names()));
  for (const { name } of classes) names.delete(name);
  return [...names].filter((name) => !reflected.unloadable.has(name));
}

function droppedMembers({ loader, classes, reflected }: Program, reports: ReadonlySet<string>): DroppedMembers[] {
  return [...classes].flatMap((type) => {
    const members: Member[] = [
      ...(reports.has("field") ? type.fields.filter((field) => !reflected.fields.has(field)) : []),
      ...(reports.has("method") ? type.methods.filter((method) => !reflected.methods.has(method)) : []),
    ].filter(isListed);
    if (members.length === 0) return [];
    const keysOf = (isPublic: boolean) => members.filter((each) => has(each, Access.public) === isPublic).map(keyOf);
    const isApplication = loader.isApplication(type);
    return { className: type.name, isApplication, public: keysOf(true), other: keysOf(false) };
  });
}

/** A lookup names neither a field's type nor a method's result. */
const keyOf = ({ name, descriptor }: Member): string =>
  descriptor.startsWith("(") ? name + descriptor.slice(0, descriptor.lastIndexOf(")") + 1) : name;
