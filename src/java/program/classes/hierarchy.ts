// Loads classes on demand and answers questions about their inheritance.
import { inputError } from "../../../support/diagnostics.ts";
import { classOfDescriptor, displayClass, isArrayClass } from "../../classfile/descriptor.ts";
import { Access, type ClassDef, type FieldDef, has, type MethodDef } from "../../classfile/model.ts";
import type { ClassLoader, Provenance } from "./class-loader.ts";
import { MemberIndex } from "./member-index.ts";
import { OBJECT } from "./runtime.ts";

/** A reference that cannot be resolved. The catcher, which knows where it stands, makes a diagnostic of it. */
export class LinkageError extends Error {
  /** The file that holds the reference, where the thrower knows it. */
  origin: string | undefined;

  /** `brief` is the message for the error that the guest throws. It goes into images, so it names no file. */
  constructor(
    readonly brief: string,
    searched?: ClassDef,
  ) {
    super(searched ? `${brief} in ${searched.origin}` : brief);
  }
}

export class MissingClassError extends LinkageError {
  constructor(
    readonly className: string,
    neededBy?: ClassDef,
  ) {
    const role = neededBy === undefined ? "" : `, a supertype of ${displayClass(neededBy.name)}`;
    super(`cannot find class ${displayClass(className)}${role}`);
    this.origin = neededBy?.origin;
  }
}

const MAX_INHERITANCE_DEPTH = 1000;
export const ARRAY_SUPERTYPES = [OBJECT, "java/lang/Cloneable", "java/io/Serializable"];

export const isInterface = (type: ClassDef): boolean => has(type, Access.interface);

/** The class of an array's innermost elements, or undefined if they are primitive. Any other class gives itself. */
export const elementClass = (name: string): string | undefined =>
  isArrayClass(name) ? classOfDescriptor(name.replace(/^\[+/, "")) : name;

export class Hierarchy {
  private readonly classes = new Map<string, ClassDef>();
  private readonly ancestors = new Map<ClassDef, ReadonlySet<ClassDef>>();
  private readonly methods = new MemberIndex<MethodDef>();
  private readonly fields = new MemberIndex<FieldDef>();
  private readonly missing = new Set<string>();
  private readonly loading = new Set<string>();

  constructor(readonly loader: ClassLoader) {}

  /** Loads a class with all its supertypes. */
  get(name: string, neededBy?: ClassDef): ClassDef {
    return this.classes.get(name) ?? this.load(name, neededBy);
  }

  private load(name: string, neededBy: ClassDef | undefined): ClassDef {
    const type = this.missing.has(name) ? undefined : this.loader.load(name);
    if (!type) {
      this.missing.add(name);
      throw new MissingClassError(name, neededBy);
    }
    if (this.loading.has(name)) throw inputError(type.origin, `class ${displayClass(name)} inherits from itself`);
    if (this.loading.size >= MAX_INHERITANCE_DEPTH) {
      throw inputError(type.origin, `inheritance is more than ${MAX_INHERITANCE_DEPTH} classes deep`);
    }
    this.loading.add(name);
    try {
      this.ancestors.set(type, this.loadSupertypes(type));
    } finally {
      this.loading.delete(name);
    }
    this.classes.set(name, type);
    return type;
  }

  /** Loads a class that the linker has generated. */
  define(type: ClassDef, provenance: Provenance): ClassDef {
    this.loader.define(type, provenance);
    this.missing.delete(type.name);
    return this.get(type.name);
  }

  private loadSupertypes(type: ClassDef): Set<ClassDef> {
    const all = new Set([type]);
    for (const name of type.superName === undefined ? type.interfaces : [type.superName, ...type.interfaces]) {
      const parent = this.get(name, type);
      if (isInterface(parent) === (name === type.superName)) {
        const problem = isInterface(parent) ? "extends the interface" : "implements the class";
        throw inputError(type.origin, `${displayClass(type.name)} ${problem} ${displayClass(name)}`);
      }
      for (const ancestor of this.supertypes(parent)) all.add(ancestor);
    }
    return all;
  }

  superclass(type: ClassDef): ClassDef | undefined {
    return type.superName === undefined ? undefined : this.get(type.superName);
  }

  /** The class itself, then its superclasses. */
  superclassChain(type: ClassDef): ClassDef[] {
    const classes: ClassDef[] = [];
    for (let at: ClassDef | undefined = type; at; at = this.superclass(at)) classes.push(at);
    return classes;
  }

  /** The class itself, and every class and interface above it. */
  supertypes(type: ClassDef): ReadonlySet<ClassDef> {
    return this.ancestors.get(type) ?? new Set([type]);
  }

  /** Works on array classes too. It loads nothing, and says no for a class that is not loaded. */
  isKnownSubtype(child: string, parent: string): boolean {
    if (child === parent || parent === OBJECT) return true;
    if (isArrayClass(child)) {
      if (!isArrayClass(parent)) return ARRAY_SUPERTYPES.includes(parent);
      const childElement = classOfDescriptor(child.slice(1));
      const parentElement = classOfDescriptor(parent.slice(1));
      if (childElement === undefined || parentElement === undefined) return false;
      return this.isKnownSubtype(childElement, parentElement);
    }
    const childType = this.classes.get(child);
    const parentType = this.classes.get(parent);
    return childType !== undefined && parentType !== undefined && this.supertypes(childType).has(parentType);
  }

  loaded(name: string): ClassDef | undefined {
    return this.classes.get(name);
  }

  declaredMethod(type: ClassDef, name: string, descriptor: string): MethodDef | undefined {
    return this.methods.last(type.methods, name, descriptor);
  }

  declaredField(type: ClassDef, name: string, descriptor?: string): FieldDef | undefined {
    return this.fields.first(type.fields, name, descriptor);
  }
}

/** For a class that the user has named. */
export function loadNamed(hierarchy: Hierarchy, name: string, notFound: () => Error): ClassDef {
  try {
    return hierarchy.get(name);
  } catch (error) {
    if (!(error instanceof MissingClassError)) throw error;
    throw error.className === name ? notFound() : inputError(error.origin, error.message);
  }
}
