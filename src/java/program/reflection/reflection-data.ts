// What the Class and Member objects of an image say. Each of their fields is filled in only if the program uses it,
// and then the classes that it mentions must be in the image too.
import { Diagnostics } from "../../../support/diagnostics.ts";
import { getOrCreate } from "../../../support/maps.ts";
import type { Bytecode } from "../../classfile/bytecode.ts";
import { classOfDescriptor, isFieldDescriptor, parseSignature } from "../../classfile/descriptor.ts";
import { type ClassDef, detailsOf, type FieldDef, type MethodDef } from "../../classfile/model.ts";
import { CLASS, MEMBER } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";

export type Member = FieldDef | MethodDef;
/** For each field of a Class or Member object, by name: the classes that its value refers to. */
type Mentions<Item> = Readonly<Record<string, (item: Item) => readonly string[] | undefined>>;

const isMethod = (member: Member): boolean => member.descriptor.startsWith("(");

/** Whether reflection may show the member. It hides class initialisers, and what the toolchain has added. */
export const isListed = (member: Member): boolean =>
  member.name === "<init>" || !(member.name.startsWith("<") || "generated" in member || member.owner.host);

/** The descriptor of a field's type or a method's result. */
export const typeOf = (member: Member): string =>
  isMethod(member) ? parseSignature(member.descriptor).result : member.descriptor;

export const parametersOf = (member: Member): readonly string[] =>
  isMethod(member) ? parseSignature(member.descriptor).parameters : [];

/** The class that a descriptor names, or that of its elements. None for a primitive type. */
export const classesOfType = (descriptor: string): string[] => /^\[*L(.*);$/.exec(descriptor)?.slice(1) ?? [];

/** Damaged code is reported only if the program reaches it. */
export const instructionsOf = (method: MethodDef | undefined): readonly Bytecode[] =>
  (method?.loadCode && new Diagnostics().attempt(method.loadCode)?.instructions) ?? [];

export function usedFieldsOf({ hierarchy, fields }: Program, className: string): Set<string> {
  const used = hierarchy.loaded(className)?.fields.filter((field) => fields.has(field));
  return new Set(used?.map(({ name }) => name));
}

/** True if a method of that class and name can run. */
export const isReachable = ({ hierarchy, methods }: Program, className: string, name: string): boolean =>
  hierarchy.loaded(className)?.methods.some((method) => method.name === name && methods.has(method)) ?? false;

export function enclosingMethodOf(type: ClassDef, { hierarchy }: Program): MethodDef | undefined {
  const outer = type.nesting?.enclosingClass && hierarchy.loaded(type.nesting.enclosingClass);
  const wanted = outer && detailsOf(type).enclosingMethod;
  return wanted ? hierarchy.declaredMethod(outer, wanted.name, wanted.descriptor) : undefined;
}

/** The classes in a generic signature. A false match, such as part of a type variable's name, does no harm. */
export function inSignature(item: ClassDef | Member): string[] {
  const { signature } = detailsOf(item);
  if (signature === undefined) return [];
  const names: string[] = [];
  for (const [, brackets, name] of signature.matchAll(/(?<=^|[<>();:+\-^*]|[ZBCSIJFD])(\[*)L([^<>;:.[]+)(?=[<;])/g))
    names.push(brackets ? `${brackets}L${name};` : name);
  for (const [array] of signature.matchAll(/\[+[ZBCSIJFD]/g)) names.push(array);
  for (const [, inner] of signature.matchAll(/\.([^<>;:.[]+)/g)) names.push(...names.map((name) => `${name}$${inner}`));
  return names.filter((name) => !name.startsWith("[") || isFieldDescriptor(name));
}

const enclosing = ({ nesting }: ClassDef) => (nesting?.enclosingClass === undefined ? [] : [nesting.enclosingClass]);
const classesOf = (descriptors: readonly string[]) => descriptors.flatMap((type) => classOfDescriptor(type) ?? []);

const CLASS_MENTIONS: Mentions<ClassDef> = {
  enclosingClass: enclosing,
  declaringClass: enclosing,
  enclosingMethod: enclosing,
  signature: inSignature,
  permittedSubclasses: (type) => detailsOf(type).permittedSubclasses,
  memberClasses: (type) => detailsOf(type).memberClasses,
};

const MEMBER_MENTIONS: Mentions<Member> = {
  type: (member) => classesOf([typeOf(member)]),
  parameterTypes: (member) => classesOf(parametersOf(member)),
  exceptionTypes: (member) => detailsOf(member).exceptions,
  signature: inSignature,
};

/**
 * The classes that the program's Class and Member objects mention. Some may not exist. `done` holds the items that
 * earlier calls have covered, for each kind of mention.
 */
export function classesDescribed(program: Program, done: Map<unknown, Set<unknown>>): Set<string> {
  const mentioned = <Item>(className: string, mentions: Mentions<Item>, items: readonly Item[]) => {
    const used = usedFieldsOf(program, className);
    return Object.entries(mentions)
      .filter(([field]) => used.has(field))
      .flatMap(([, mention]) => {
        const covered = getOrCreate(done, mention, () => new Set());
        return items.filter((item) => covered.size < covered.add(item).size).flatMap((item) => mention(item) ?? []);
      });
  };
  const { classes, reflected } = program;
  return new Set([
    ...mentioned(CLASS, CLASS_MENTIONS, [...classes]),
    ...mentioned(MEMBER, MEMBER_MENTIONS, [...reflected.fields, ...reflected.methods, ...reflected.described]),
  ]);
}
