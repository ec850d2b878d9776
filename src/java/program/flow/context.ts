// What the parts of the flow analysis need of each other, and of the linker.
import type { Bytecode, Code, Constant } from "../../classfile/bytecode.ts";
import type { ClassDef, FieldDef, MethodDef } from "../../classfile/model.ts";
import type { Site } from "../site.ts";
import type { Failure } from "../unresolved-references.ts";
import type { Callee } from "./callee.ts";
import type { ObjectType, Values } from "./values.ts";
import type { Reader, Variable } from "./variable.ts";

/** What an instruction turned out to refer to. A call that has a `receiver` class is dispatched. */
export type Linked =
  | { readonly kind: "field"; readonly field: FieldDef; readonly isRead: boolean }
  | { readonly kind: "call"; readonly method: MethodDef; readonly receiver: ClassDef | undefined }
  | { readonly kind: "failure"; readonly failure: Failure };

/** Adds to the program what the analysis comes to. */
export interface Linker {
  /** Undefined for a method that has no bytecode. */
  load(method: MethodDef): Code | undefined;
  /** True if the method's code must stay as it is. */
  isOpaque(method: MethodDef): boolean;
  link(bytecode: Bytecode, site: Site): Linked | undefined;
  /** False if the class is missing. */
  linkCaught(className: string, site: Site): boolean;
  /** What a dispatched call runs on an instance of the class. Undefined if it only throws. */
  linkTarget(type: ClassDef, method: MethodDef, site: Site | undefined): MethodDef | undefined;
  /** What a field holds when the program starts, if that is not zero. */
  initialValueOf(field: FieldDef): Constant | "unknown" | undefined;
}

/** The analysis of the whole program, as one method's sees it. */
export interface FlowContext {
  readonly values: Values;
  readonly linker: Linker;
  schedule(method: { run(): void }, isNew: boolean): void;
  fieldOf(field: FieldDef): Variable;
  calleeOf(method: MethodDef): Callee;
  /** For a call from code that the analysis does not follow. */
  callWithUnknown(method: MethodDef, receiver: ClassDef | undefined, site: Site | undefined): void;
  /** If there are none yet, the reader is woken by the first. */
  hasInstances(type: Omit<ObjectType, "number">, reader: Reader): boolean;
  /** All that the method runs on the subtypes of a class. */
  dispatchOn(bound: ClassDef, method: MethodDef, site: Site | undefined): Callee;
  /** What the method runs on an instance of the class, which is passed to it as its receiver. */
  targetFor(type: ClassDef, method: MethodDef, site: Site | undefined): Callee | undefined;
}
