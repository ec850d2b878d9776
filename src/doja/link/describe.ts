// Debug data for linked classes and methods.
import type { MethodDef } from "../../java/classfile/model.ts";
import type { ClassLayout } from "../../java/program/class-layout.ts";
import { RUNTIME_PACKAGE } from "../../java/program/runtime.ts";
import type { MethodCode } from "../isa/method-code.ts";
import type { DebugClass, DebugLocal, DebugMethod } from "../nax/debug-data.ts";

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

export function describeMethod(method: MethodDef, code: MethodCode, locals: readonly DebugLocal[]): DebugMethod {
  const { owner, name, descriptor, access } = method;
  const lines: [number, number][] = [];
  const symbols: [number, string][] = [];
  code.instructions.forEach(({ line, symbol }, index) => {
    if (line !== undefined && line !== (lines.at(-1)?.[1] ?? 0)) lines.push([index, line]);
    if (symbol !== undefined) symbols.push([index, symbol]);
  });
  const hidden = method.generated === true || owner.name.startsWith(RUNTIME_PACKAGE);
  return { className: owner.name, name, descriptor, access, hidden, lines, locals, symbols };
}
