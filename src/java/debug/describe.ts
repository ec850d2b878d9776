// Debug data for linked classes and methods.
import type { MethodDef } from "../classfile/model.ts";
import type { ClassLayout } from "../program/class-layout.ts";
import { RUNTIME_PACKAGE } from "../program/runtime.ts";
import type { DebugClass, DebugMethod } from "./debug-data.ts";

export function describeClasses(layout: ClassLayout): DebugClass[] {
  const classes = layout.classes.map((type) => ({
    name: type.name,
    access: type.access,
    superName: type.superName,
    interfaces: type.interfaces,
    sourceFile: type.sourceFile,
    fields: layout.usedFields(type).map((field) => {
      const { name, descriptor, access } = field;
      return { name, descriptor, access, offset: layout.offsetOf(field) };
    }),
  }));
  return [...classes, ...layout.arrays.map((name) => ({ name, access: 0, interfaces: [], fields: [] }))];
}

export function describeMethod(
  { owner, name, descriptor, access, generated }: MethodDef,
  code: Pick<DebugMethod, "lines" | "locals" | "symbols">,
): DebugMethod {
  const hidden = generated === true || owner.name.startsWith(RUNTIME_PACKAGE);
  return { className: owner.name, name, descriptor, access, hidden, ...code };
}
