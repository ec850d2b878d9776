// Lets reflection find a class or a member. The rules that choose them, the user's and the linker's, all end here.
import { InputError } from "../../../support/diagnostics.ts";
import { isClassName } from "../../classfile/constant-pool.ts";
import { classOfDescriptor, isArrayClass, isFieldDescriptor } from "../../classfile/descriptor.ts";
import { Access, type ClassDef, has } from "../../classfile/model.ts";
import { elementClass, LinkageError } from "../classes/hierarchy.ts";
import type { Program } from "../closed-program.ts";
import { isListed, type Member } from "./reflection-data.ts";

/** What can be kept of a class, short of all of it. */
export const CLASS_PARTS = ["name", "fields", "methods", "constructors", "public", "allocate", "serial"] as const;
export type ClassPart = (typeof CLASS_PARTS)[number];

export type Filter = (member: Member) => boolean;

export const any: Filter = () => true;
export const isConstructor: Filter = ({ name }) => name === "<init>";
export const isPublic: Filter = (member) => has(member, Access.public);
export const isPlainConstructor: Filter = (member) =>
  isConstructor(member) && isPublic(member) && member.descriptor === "()V";

export class Keeper {
  /** The classes that `Class.forName` can find and initialise. */
  readonly namedClasses = new Set<ClassDef>();
  /** The lists of interfaces that get a proxy class if the program makes any. */
  readonly proxyLists: (readonly ClassDef[])[] = [];
  /** The classes that object streams, if the program has any, must be able to write and read. */
  readonly serializable = new Set<ClassDef>();

  constructor(private readonly program: Program) {}

  addNamed(type: ClassDef): void {
    this.namedClasses.add(type);
    this.program.reflected.classes.add(type.name);
    this.program.reflected.initializable.add(type);
  }

  /** Adds the class that a text names as `Class.forName` takes it, if there is one. */
  tryName(text: string): ClassDef | undefined {
    if (text.includes("/")) return undefined;
    const name = text.replaceAll(".", "/");
    if (isArrayClass(name) && isFieldDescriptor(name) && this.exists(name)) this.program.reflected.classes.add(name);
    const type = this.classNamedBy(text);
    if (type) this.addNamed(type);
    return type;
  }

  classNamedBy(text: string): ClassDef | undefined {
    const name = text.replaceAll(".", "/");
    return /^[\p{L}\p{N}_$.]+$/u.test(text) && isClassName(name) ? this.tryLoad(name) : undefined;
  }

  addPart(type: ClassDef, part: ClassPart): void {
    this.program.reflected.classes.add(type.name);
    this.program.reflected.initializable.add(type);
    if (part === "fields") this.addFields(type, any);
    if (part === "methods") this.addMethods(type, (method) => !isConstructor(method));
    if (part === "constructors") this.addMethods(type, isConstructor);
    if (part === "allocate") this.addAllocatable(type);
    // Whatever the part: a class that a stream lacks is reported as if `Class.forName` had wanted it.
    this.addSerializable(type);
    if (part !== "public") return;
    for (const supertype of this.withSupertypes([type]))
      this.addMembers(supertype, (member) => isPublic(member) && (supertype === type || !isConstructor(member)));
  }

  addMembers(type: ClassDef, matches: Filter): void {
    this.addFields(type, matches);
    this.addMethods(type, matches);
  }

  addFields(type: ClassDef, matches: Filter): void {
    const { reflected } = this.program;
    for (const field of type.fields) {
      if (!matches(field) || !isListed(field)) continue;
      reflected.fields.add(field);
      if (has(field, Access.static)) reflected.initializable.add(type);
      const fieldType = classOfDescriptor(field.descriptor);
      if (fieldType !== undefined && this.exists(fieldType)) reflected.classes.add(fieldType);
    }
  }

  addMethods(type: ClassDef, matches: Filter): void {
    const { reflected } = this.program;
    for (const method of type.methods) {
      if (!matches(method) || !isListed(method)) continue;
      reflected.methods.add(method);
      reflected.classes.add(type.name);
      if (isConstructor(method) || has(method, Access.static)) reflected.initializable.add(type);
    }
  }

  /** Lets reflection list the methods and read their declarations, which costs far less than their code. */
  describeMethods(type: ClassDef, matches: Filter): void {
    const { reflected } = this.program;
    for (const method of type.methods) if (matches(method) && isListed(method)) reflected.described.add(method);
    reflected.classes.add(type.name);
  }

  /** Makes the lists of a class's declared and inherited methods whole. */
  describeAllMethods(type: ClassDef): void {
    for (const supertype of this.withSupertypes([type]))
      this.describeMethods(supertype, (each) => !isConstructor(each));
  }

  addAllocatable(type: ClassDef): void {
    if (!has(type, Access.abstract)) this.program.reflected.allocatable.add(type);
  }

  addSerializable(type: ClassDef): void {
    this.serializable.add(type);
  }

  addProxy(interfaces: readonly ClassDef[]): void {
    this.proxyLists.push(interfaces);
    for (const type of interfaces) this.addNamed(type);
  }

  withSupertypes(types: Iterable<ClassDef>): Set<ClassDef> {
    return new Set([...types].flatMap((type) => [...this.program.hierarchy.supertypes(type)]));
  }

  exists(className: string): boolean {
    const element = elementClass(className);
    return element === undefined || this.tryLoad(element) !== undefined;
  }

  loadAll(classNames: Iterable<string>): ClassDef[] {
    return [...classNames].flatMap((name) => (isArrayClass(name) ? undefined : this.tryLoad(name)) ?? []);
  }

  /** The name is only a guess, so a class that is missing or cannot be loaded is no error. */
  tryLoad(name: string): ClassDef | undefined {
    if (this.program.reflected.unloadable.has(name)) return undefined;
    try {
      return this.program.hierarchy.get(name);
    } catch (error) {
      if (!(error instanceof LinkageError || error instanceof InputError)) throw error;
      this.program.reflected.unloadable.add(name);
      return undefined;
    }
  }
}
