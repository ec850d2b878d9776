// Classes as the rest of the toolchain sees them, with every constant pool reference resolved.
// Class names have slashes, and an array class is named by its descriptor.
import type { Place } from "../../support/diagnostics.ts";
import type { Code, Constant, MemberRef } from "./bytecode.ts";

export const Access = {
  public: 0x1,
  private: 0x2,
  protected: 0x4,
  static: 0x8,
  final: 0x10,
  synchronized: 0x20,
  volatile: 0x40,
  transient: 0x80,
  native: 0x100,
  interface: 0x200,
  abstract: 0x400,
  synthetic: 0x1000,
  annotation: 0x2000,
  enum: 0x4000,
} as const;

export function has(item: { readonly access: number }, flag: number): boolean {
  return (item.access & flag) !== 0;
}

export interface ClassDef {
  readonly name: string;
  readonly access: number;
  /** Absent only for java/lang/Object. */
  readonly superName?: string;
  readonly interfaces: readonly string[];
  readonly fields: FieldDef[];
  readonly methods: MethodDef[];
  /** For messages: a path, with `!/entry` inside a jar. */
  readonly origin: string;
  readonly sourceFile?: string;
  readonly nesting?: Nesting;
  /** For the class of a lambda: the class whose code contains the lambda. */
  readonly host?: string;
  readonly loadDetails?: () => Details;
}

export const simpleNameOf = ({ name, nesting }: ClassDef): string =>
  nesting?.simpleName ?? name.slice(name.lastIndexOf("/") + 1);

/** How a nested, local or anonymous class was declared. */
export interface Nesting {
  /** Empty for an anonymous class. */
  readonly simpleName: string;
  readonly access: number;
  readonly enclosingClass?: string;
  readonly isMember: boolean;
}

/** What a class file says of a class or member for reflection alone. */
export interface Details {
  /** The generic signature. */
  readonly signature?: string;
  readonly exceptions?: readonly string[];
  readonly memberClasses?: readonly string[];
  readonly permittedSubclasses?: readonly string[];
  readonly enclosingMethod?: Omit<MemberRef, "owner">;
  readonly loadAnnotations?: () => Annotations;
  /** Those of a record's components, by name. */
  readonly loadComponents?: () => ReadonlyMap<string, Annotations>;
  /** Gives undefined unless the compiler has recorded them. */
  readonly loadParameters?: () => readonly { readonly name?: string; readonly access: number }[] | undefined;
}

/** The annotations of a declaration that are visible at run time. */
export interface Annotations {
  readonly declared: readonly Annotation[];
  readonly ofParameters: readonly (readonly Annotation[])[];
  readonly ofTypes: readonly TypeAnnotation[];
  /** For an element of an annotation type. */
  readonly defaultValue?: ElementValue;
}

export interface Annotation {
  readonly className: string;
  readonly elements: ReadonlyMap<string, ElementValue>;
}

export type ElementValue =
  | { readonly kind: "primitive"; readonly descriptor: string; readonly bits: bigint }
  | { readonly kind: "string"; readonly text: string }
  | { readonly kind: "class"; readonly descriptor: string }
  | { readonly kind: "enum"; readonly descriptor: string; readonly name: string }
  | { readonly kind: "annotation"; readonly annotation: Annotation }
  | { readonly kind: "array"; readonly values: readonly ElementValue[] };

/** The numbers are those of the class file: the kind of target, which one it is, and the path to a part of its type. */
export interface TypeAnnotation {
  readonly target: number;
  readonly indices: readonly number[];
  readonly path: readonly number[];
  readonly annotation: Annotation;
}

export const detailsOf = ({ loadDetails }: ClassDef | FieldDef | MethodDef): Details => loadDetails?.() ?? {};

export const annotationsOf = (item: ClassDef | FieldDef | MethodDef): Annotations =>
  detailsOf(item).loadAnnotations?.() ?? { declared: [], ofParameters: [], ofTypes: [] };

export interface FieldDef {
  readonly owner: ClassDef;
  readonly name: string;
  readonly descriptor: string;
  readonly access: number;
  /** The ConstantValue of a static field. */
  readonly constant?: Constant;
  readonly loadDetails?: () => Details;
}

export interface MethodDef {
  readonly owner: ClassDef;
  readonly name: string;
  readonly descriptor: string;
  readonly access: number;
  /** Decodes the bytecode, anew at each call. Absent for abstract, native and assembly methods. */
  readonly loadCode?: () => Code;
  readonly loadDetails?: () => Details;
  /** For a method written in a target's assembly language: the classes, members and strings that its body uses. */
  readonly assemblyUses?: readonly Use[];
  /** Made by the toolchain, and left out of stack traces. */
  readonly generated?: boolean;
  /** Comes from the runtime library, and replaces the JDK's method of that name. */
  readonly isStandIn?: boolean;
}

/** Something that a method needs in the image. */
export type Use = { readonly place?: Place } & (
  | { readonly kind: "class" | "instance"; readonly className: string }
  | { readonly kind: "directCall" | "virtualCall" | "interfaceCall"; readonly method: MemberRef }
  /** Assembly names a field without its type. */
  | { readonly kind: "field"; readonly owner: string; readonly name: string }
  | { readonly kind: "string"; readonly value: string }
);
