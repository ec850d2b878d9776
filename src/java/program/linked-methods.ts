// Bodies for the native methods of isaforge.runtime.Linked, which depend on the whole program.
import type { Code } from "../classfile/bytecode.ts";
import { Access, type ClassDef, has, type MethodDef } from "../classfile/model.ts";
import { CodeBuilder } from "../rewrite/code-builder.ts";
import type { EntryPoint } from "./entry-point.ts";
import { callStatic, referenceTo } from "./initializers.ts";
import type { Program } from "./program.ts";

/** `program` is asked for only when code is loaded, and that code changes while the program grows. */
export function supplyLinkedMethods(original: ClassDef, program: () => Program): ClassDef {
  const bodies: Readonly<Record<string, (() => Code) | undefined>> = {
    main: () => launchCode(program()),
    enumValues: () => enumValuesCode(program()),
  };
  const supply = (method: MethodDef): MethodDef => {
    const loadCode = bodies[method.name];
    return loadCode ? { ...method, access: method.access & ~Access.native, loadCode } : method;
  };
  return { ...original, methods: original.methods.map(supply) };
}

function launchCode({ entryPoint, initializers }: Program): Code {
  const code = new CodeBuilder();
  if (entryPoint) {
    // Main may be inherited, and calling it would then initialise only the class that declares it.
    const gate = initializers.gateOf(entryPoint.type);
    if (gate) code.emit(callStatic(referenceTo(gate.method)));
    callMain(code, entryPoint);
  }
  return code.emit({ op: "return", kind: "void" }).finish(1);
}

function callMain(code: CodeBuilder, { type, method }: EntryPoint): void {
  const isStatic = has(method, Access.static);
  if (!isStatic) {
    code.emit({ op: "new", className: type.name }, { op: "stack", operation: "dup" });
    code.emit({ op: "invoke", kind: "special", method: { owner: type.name, name: "<init>", descriptor: "()V" } });
  }
  if (method.descriptor !== "()V") code.emit({ op: "load", kind: "ref", local: 0 });
  code.emit({ op: "invoke", kind: isStatic ? "static" : "virtual", method: referenceTo(method) });
}

function enumValuesCode({ classes, hierarchy }: Program): Code {
  const code = new CodeBuilder();
  for (const type of classes) {
    const values = has(type, Access.enum) && hierarchy.declaredMethod(type, "values", `()[L${type.name};`);
    if (!values) continue;
    const next = code.label();
    code.emit({ op: "load", kind: "ref", local: 0 }, { op: "const", constant: { type: "class", name: type.name } });
    code.emit({ op: "if", kind: "ref", operands: 2, condition: "ne", target: next });
    code.emit(callStatic(referenceTo(values)), { op: "return", kind: "ref" });
    code.mark(next);
  }
  return code.emit({ op: "const", constant: { type: "null" } }, { op: "return", kind: "ref" }).finish(1);
}
