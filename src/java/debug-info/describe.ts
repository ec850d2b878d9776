// Debug data for linked classes and methods.
import type { MethodDef } from "../classfile/model.ts";
import { RUNTIME_PACKAGE } from "../program/classes/runtime.ts";
import type { ClassLayout } from "../program/image/class-layout.ts";
import type { DebugClass, DebugMethod, MethodName } from "./debug-data.ts";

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

export function nameMethod({ owner, name, descriptor, generated }: MethodDef): MethodName {
  const hidden = generated === true || owner.name.startsWith(RUNTIME_PACKAGE);
  return { className: owner.name, name, descriptor, hidden };
}

export function describeMethod(
  method: MethodDef,
  code: Pick<DebugMethod, "lines" | "inlined" | "locals" | "symbols">,
): DebugMethod {
  const { className, name, descriptor, hidden } = nameMethod(method);
  const { lines, inlined, locals, symbols } = code;
  return { className, name, descriptor, access: method.access, hidden, lines, inlined, locals, symbols };
}
