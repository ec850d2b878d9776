// Finds the field or method that a reference means, by the rules of the JVM specification (5.4.3 to 5.4.6).
import type { InvokeKind, MemberRef } from "../../classfile/bytecode.ts";
import { displayClass, displayMember, isArrayClass } from "../../classfile/descriptor.ts";
import { Access, type ClassDef, type FieldDef, has, type MethodDef } from "../../classfile/model.ts";
import { type Hierarchy, isInterface, LinkageError } from "./hierarchy.ts";
import { OBJECT } from "./runtime.ts";

export function resolveField(hierarchy: Hierarchy, owner: string, name: string, descriptor?: string): FieldDef {
  const start = hierarchy.get(owner);
  return hierarchy.declaredField(start, name, descriptor) ?? inheritedField(hierarchy, start, name, descriptor);
}

function inheritedField(hierarchy: Hierarchy, start: ClassDef, name: string, descriptor?: string): FieldDef {
  const visited = new Set<ClassDef>();
  const search = (type: ClassDef): FieldDef | undefined => {
    if (visited.has(type)) return undefined;
    visited.add(type);
    let field = hierarchy.declaredField(type, name, descriptor);
    for (const parent of type.interfaces) field ??= search(hierarchy.get(parent));
    const superclass = hierarchy.superclass(type);
    return field ?? (superclass && search(superclass));
  };
  const field =
    search(start) ?? (descriptor === undefined ? undefined : standInField(hierarchy, start, { name, descriptor }));
  if (!field) throw new LinkageError(`cannot find field ${displayClass(start.name)}.${name}`, start);
  return field;
}

/** The runtime library moves some static fields to a nested class `Statics`, to spare their class an initialiser. */
function standInField(hierarchy: Hierarchy, start: ClassDef, wanted: Omit<MemberRef, "owner">): FieldDef | undefined {
  for (const type of hierarchy.superclassChain(start)) {
    const statics = type.name.startsWith("java/") && hierarchy.loader.load(`${type.name}$Statics`);
    const held = statics && hierarchy.declaredField(hierarchy.get(statics.name), wanted.name, wanted.descriptor);
    const field = held || hierarchy.loader.importField(type, wanted);
    if (field) return field;
  }
  return undefined;
}

function importedMethod(hierarchy: Hierarchy, start: ClassDef, wanted: MemberRef): MethodDef | undefined {
  for (const type of wanted.name === "<init>" ? [start] : hierarchy.supertypes(start)) {
    const method = hierarchy.loader.importMethod(type, wanted);
    if (method) return method;
  }
  return undefined;
}

/** The class in which the search for a method starts. Arrays have the methods of Object. */
export function receiverClass(hierarchy: Hierarchy, reference: MemberRef): ClassDef {
  return hierarchy.get(isArrayClass(reference.owner) ? OBJECT : reference.owner);
}

export function resolveMethod(hierarchy: Hierarchy, reference: MemberRef): MethodDef {
  const { name, descriptor } = reference;
  const start = receiverClass(hierarchy, reference);
  for (let type: ClassDef | undefined = start; type; type = hierarchy.superclass(type)) {
    const method = hierarchy.declaredMethod(type, name, descriptor);
    if (method && (type === start || !isInterface(start) || has(method, Access.public))) return method;
    if (name === "<init>") break;
  }
  const inherited = mostSpecificInterfaceMethods(hierarchy, start, reference);
  const method =
    inherited.find((candidate) => !has(candidate, Access.abstract)) ??
    inherited[0] ??
    importedMethod(hierarchy, start, reference);
  if (!method) throw new LinkageError(`cannot find method ${displayMember(reference)}`, start);
  return method;
}

interface Call {
  readonly method: MethodDef;
  /** True if the receiver's class decides which method runs. */
  readonly dispatched: boolean;
}

export function resolveCall(hierarchy: Hierarchy, caller: ClassDef, kind: InvokeKind, reference: MemberRef): Call {
  const owner = kind === "special" ? superCallStart(hierarchy, caller, reference) : reference.owner;
  const method = resolveMethod(hierarchy, owner === reference.owner ? reference : { ...reference, owner });
  if (has(method, Access.static) !== (kind === "static")) {
    const expected = kind === "static" ? "static" : "an instance method";
    throw new LinkageError(`${displayMember(method)} is not ${expected}`, method.owner);
  }
  return { method, dispatched: (kind === "virtual" || kind === "interface") && !has(method, Access.private) };
}

/** A call of `super.m()` starts at the direct superclass, whichever superclass it names. */
function superCallStart(hierarchy: Hierarchy, caller: ClassDef, reference: MemberRef): string {
  const named = receiverClass(hierarchy, reference);
  const isSuperclass = named !== caller && !isInterface(named) && hierarchy.supertypes(caller).has(named);
  return reference.name !== "<init>" && isSuperclass ? (caller.superName ?? reference.owner) : reference.owner;
}

/** The method that a call runs, or why there is none: it is abstract, or two default methods conflict. */
export type Selection = MethodDef | "abstract" | "conflict";

/** What a dispatched call of `resolved` runs on an instance of `receiver`. */
export function selectMethod(hierarchy: Hierarchy, receiver: ClassDef, resolved: MethodDef): Selection {
  // From the top down, since a method that overrides an overrider overrides the original too.
  const overriders = isInterface(resolved.owner) ? [] : [resolved];
  for (const type of hierarchy.superclassChain(receiver).reverse()) {
    const method = hierarchy.declaredMethod(type, resolved.name, resolved.descriptor);
    if (!method || !isInheritable(method)) continue;
    const overridesResolved =
      isInterface(resolved.owner) ||
      (hierarchy.supertypes(type).has(resolved.owner) && overriders.some((other) => canOverride(method, other)));
    if (overridesResolved) overriders.push(method);
  }
  const declared = overriders.at(-1);
  if (declared) return has(declared, Access.abstract) ? "abstract" : declared;

  const inherited = mostSpecificInterfaceMethods(hierarchy, receiver, resolved);
  const defaults = inherited.filter((method) => !has(method, Access.abstract));
  if (defaults.length > 1) return "conflict";
  return defaults[0] ?? "abstract";
}

const isPackagePrivate = (method: MethodDef): boolean =>
  !has(method, Access.public | Access.protected | Access.private);

function canOverride(method: MethodDef, inherited: MethodDef): boolean {
  return !isPackagePrivate(inherited) || packageOf(method.owner) === packageOf(inherited.owner);
}

/** With its final slash, or empty. */
export const packageOf = ({ name }: ClassDef): string => name.slice(0, name.lastIndexOf("/") + 1);
const isInheritable = (method: MethodDef): boolean => !has(method, Access.private | Access.static);

function mostSpecificInterfaceMethods(
  hierarchy: Hierarchy,
  type: ClassDef,
  { name, descriptor }: Omit<MemberRef, "owner">,
): MethodDef[] {
  const candidates: MethodDef[] = [];
  for (const parent of hierarchy.supertypes(type)) {
    const method = isInterface(parent) ? hierarchy.declaredMethod(parent, name, descriptor) : undefined;
    if (method && isInheritable(method)) candidates.push(method);
  }
  return candidates.filter(
    (method) => !candidates.some((other) => other !== method && hierarchy.supertypes(other.owner).has(method.owner)),
  );
}
