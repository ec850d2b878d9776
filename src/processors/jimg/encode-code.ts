// Writes a method as standard bytecode, whose operands are indices of its class's pool in the image.

import { CodeWriter, type PlacedCode, u16 } from "../../bytecode/link/code-writer.ts";
import { encodePlain } from "../../bytecode/link/plain-bytecodes.ts";
import { PRIMITIVE_TYPES } from "../../bytecode/model/bytecode-program.ts";
import { instructionsOf } from "../../bytecode/model/instructions.ts";
import { signatureEffect } from "../../bytecode/model/opcodes.ts";
import type { Bytecode, Code } from "../../java/classfile/bytecode.ts";
import { classOfDescriptor, displayMember, wordsOf } from "../../java/classfile/descriptor.ts";
import { Access, type ClassDef, has, type MethodDef } from "../../java/classfile/model.ts";
import { resolveCall, resolveField } from "../../java/program/classes/resolution.ts";
import type { Program } from "../../java/program/closed-program.ts";
import { callInitializes } from "../../java/program/initialization/initializers.ts";
import { inputError } from "../../support/diagnostics.ts";
import { FIRST_ARRAY_TYPE, LINKING_OPCODES } from "./format.ts";
import type { Pool } from "./pool.ts";

const JVM_CODES = new Map(LINKING_OPCODES.map(([code, , resolved]) => [resolved, code]));
const CALLS = {
  static: "invokestatic",
  special: "invokenonvirtual",
  virtual: "invokevirtual",
  interface: "invokeinterface",
};
const MAX_CODE_BYTES = 0xffff;

export function encodeCode(method: MethodDef, code: Code, program: Program, pool: Pool): PlacedCode {
  const refuse = (index: number, what: string): never => {
    const { origin, sourceFile } = method.owner;
    const line = code.lines[index] ? ` (${sourceFile ?? "line"}:${code.lines[index]})` : "";
    throw inputError(origin, `a jimg image cannot hold ${what}`, [{ message: `in ${displayMember(method)}${line}` }]);
  };
  const monitor = code.instructions.findIndex(({ op }) => op === "monitorenter");
  if (monitor >= 0) refuse(monitor, "synchronized code: the processor has no monitors");
  if (code.handlers.length > 0) refuse(code.handlers[0].start, "try blocks: its methods have no exception table");

  const { hierarchy } = program;
  const out = new CodeWriter();
  const initialize = (type: ClassDef) => {
    const barrier = program.initializers.barrierFor(type, method);
    if (barrier) out.emit("invokestatic", u16(pool.member(barrier.method)));
  };
  const addLinking = (bytecode: Bytecode, index: number) => {
    switch (bytecode.op) {
      case "const": {
        const { type } = bytecode.constant;
        const entry = pool.constant(bytecode.constant) ?? refuse(index, `${type} literals`);
        return out.emit(type === "long" || type === "double" ? "ldc2_w" : "ldc_w", u16(entry));
      }
      case "new":
      case "checkcast":
      case "instanceof":
        if (bytecode.op === "new") initialize(hierarchy.get(bytecode.className));
        return out.emit(bytecode.op, u16(pool.class(bytecode.className)));
      case "newarray": {
        const { className, dimensions } = bytecode;
        if (dimensions > 1)
          return out.emit("multianewarray", [...u16(pool.class(className)), dimensions], [dimensions, 1]);
        const component = classOfDescriptor(className.slice(1));
        if (component !== undefined) return out.emit("anewarray", u16(pool.class(component)));
        return out.emit("newarray", [FIRST_ARRAY_TYPE + PRIMITIVE_TYPES.indexOf(className[1])]);
      }
      case "getstatic":
      case "putstatic":
      case "getfield":
      case "putfield": {
        const { owner, name, descriptor } = bytecode.field;
        const field = resolveField(hierarchy, owner, name, descriptor);
        const isStatic = has(field, Access.static);
        if (isStatic) initialize(field.owner);
        const [receiver, words] = [isStatic ? 0 : 1, wordsOf(descriptor)];
        const effect = bytecode.op.startsWith("get") ? ([receiver, words] as const) : ([receiver + words, 0] as const);
        return out.emit(bytecode.op, u16(pool.member(field)), effect);
      }
      case "invoke": {
        const { method: callee, dispatched } = resolveCall(hierarchy, method.owner, bytecode.kind, bytecode.method);
        const kind = dispatched || bytecode.kind === "static" ? bytecode.kind : "special";
        if (callInitializes(callee)) initialize(callee.owner);
        const effect = signatureEffect(callee.descriptor, kind === "static");
        const count = kind === "interface" ? [effect[0], 0] : [];
        return out.emit(CALLS[kind], [...u16(pool.member(callee)), ...count], effect);
      }
      default:
        throw new Error(`${bytecode.op} was not rewritten`);
    }
  };
  code.instructions.forEach((bytecode, index) => {
    out.markNext();
    if (bytecode.op === "athrow") refuse(index, "throw: the processor has no exceptions");
    if (!encodePlain(out, bytecode)) addLinking(bytecode, index);
  });
  const placed = out.finish([]);
  const { length } = placed.bytes;
  if (length > MAX_CODE_BYTES) refuse(0, `a method of ${length} bytes, only of ${MAX_CODE_BYTES}`);
  restoreJvmOpcodes(placed.bytes);
  return placed;
}

/** `CodeWriter` emits the machine's opcodes, but the image holds the JVM's. */
function restoreJvmOpcodes(bytes: Uint8Array): void {
  for (const [at, { opcode }] of instructionsOf(bytes, { codeOffset: 0, codeLength: bytes.length })) {
    bytes[at] = JVM_CODES.get(opcode.mnemonic) ?? bytes[at];
  }
}
