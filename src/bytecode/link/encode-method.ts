// Turns a method's bytecode into that of an AXT image, with every name resolved to a number.

import type { Bytecode, Code, Constant, InvokeKind, MemberRef } from "../../java/classfile/bytecode.ts";
import { displayMember, kindOf, parseSignature, wordsOf } from "../../java/classfile/descriptor.ts";
import { Access, type ClassDef, has, type MethodDef } from "../../java/classfile/model.ts";
import { isInterface } from "../../java/program/classes/hierarchy.ts";
import { resolveCall, resolveField } from "../../java/program/classes/resolution.ts";
import type { Program } from "../../java/program/closed-program.ts";
import type { ClassLayout } from "../../java/program/image/class-layout.ts";
import { type ConstantObjects, numberWords } from "../../java/program/image/constant-objects.ts";
import { callInitializes } from "../../java/program/initialization/initializers.ts";
import { inputError } from "../../support/diagnostics.ts";
import type { SharedRows } from "../../support/shared-rows.ts";
import { PRIMITIVE_TYPES } from "../model/bytecode-program.ts";
import { signatureEffect } from "../model/opcodes.ts";
import type { ClassLibrary } from "./class-library.ts";
import { CodeWriter, type PlacedCode, u16 } from "./code-writer.ts";
import { encodePlain } from "./plain-bytecodes.ts";
import type { Tables } from "./tables.ts";

export interface Linkage {
  readonly program: Program;
  readonly library: ClassLibrary;
  readonly layout: ClassLayout;
  readonly tables: Tables;
  readonly objects: ConstantObjects;
  readonly pool: SharedRows;
}

const NARROWINGS: Readonly<Record<string, readonly string[] | undefined>> = {
  Z: ["iconst_1", "iand"],
  B: ["i2b"],
  C: ["i2c"],
  S: ["i2s"],
};

export function checkWidth(method: MethodDef, what: string, value: number, bits: number): number {
  if (value < 2 ** bits) return value;
  const limit = `an AXT image has ${bits} bits for that, so at most ${2 ** bits - 1}`;
  throw inputError(method.owner.origin, `in ${displayMember(method)}, ${what} is ${value}, but ${limit}`);
}

export class MethodEncoder {
  private readonly out = new CodeWriter();

  constructor(
    private readonly method: MethodDef,
    private readonly linkage: Linkage,
  ) {}

  encode({ instructions, handlers, maxLocals }: Code): PlacedCode & { readonly maxLocals: number } {
    const { library } = this.linkage;
    let spareLocals = 0;
    for (const bytecode of instructions) {
      this.out.markNext();
      if (bytecode.op === "switch" && library.chainsSwitches) {
        this.addComparisonChain(bytecode, maxLocals);
        spareLocals = 1;
      } else {
        for (const part of library.lower?.(bytecode) ?? [bytecode]) this.add(part);
      }
    }
    return { ...this.out.finish(handlers.map(({ target }) => target)), maxLocals: maxLocals + spareLocals };
  }

  private add(bytecode: Bytecode): void {
    const { out } = this;
    const { layout, program } = this.linkage;
    if (bytecode.op === "return") this.narrow(parseSignature(this.method.descriptor).result);
    if (encodePlain(out, bytecode)) return;
    const classIndex = (name: string) => this.operand("a class index", layout.indexOf(name));
    switch (bytecode.op) {
      case "const":
        this.addConstant(bytecode.constant);
        break;
      case "new":
        this.initialize(program.hierarchy.get(bytecode.className));
        out.emit("new", classIndex(bytecode.className));
        break;
      case "newarray": {
        const { className, dimensions } = bytecode;
        const typeCode = className.length === 2 ? PRIMITIVE_TYPES.indexOf(className[1]) : -1;
        if (dimensions > 1) out.emit("multianewarray", [...classIndex(className), dimensions], [dimensions, 1]);
        else if (typeCode >= 0) out.emit("newarray", [typeCode]);
        else out.emit("anewarray", classIndex(className));
        break;
      }
      case "checkcast":
      case "instanceof":
        out.emit(bytecode.op, classIndex(bytecode.className));
        break;
      case "getstatic":
      case "putstatic":
      case "getfield":
      case "putfield":
        this.addAccess(bytecode.op, bytecode.field);
        break;
      case "invoke":
        this.addCall(bytecode.kind, bytecode.method);
        break;
      default:
        throw new Error(`${bytecode.op} was not rewritten`);
    }
  }

  private addConstant(constant: Constant): void {
    const { objects, pool } = this.linkage;
    const handle = objects.handleOf(constant);
    if (handle !== undefined) {
      this.out.emit("ldc_string", this.operand("the handle of a constant", handle));
      return;
    }
    const words = numberWords(constant);
    if (!words) throw new Error(`a ${constant.type} constant was not rewritten`);
    this.out.emit(
      words.length === 2 ? "ldc2_w" : "ldc_w",
      this.operand("an index of the constant pool", pool.add(words)),
    );
  }

  private addAccess(op: string, { owner, name, descriptor }: MemberRef): void {
    const { program, layout } = this.linkage;
    const field = resolveField(program.hierarchy, owner, name, descriptor);
    const isRead = op.startsWith("get");
    if (!isRead) this.narrow(descriptor);
    if (has(field, Access.static)) this.initialize(field.owner);
    const suffix = wordsOf(descriptor) === 2 ? "2" : isRead && kindOf(descriptor) === "ref" ? "a" : "";
    this.out.emit(op + suffix, this.operand(`the offset of ${name}`, layout.offsetOf(field)));
  }

  private addCall(kind: InvokeKind, reference: MemberRef): void {
    const { program, tables, library } = this.linkage;
    const { method, dispatched } = resolveCall(program.hierarchy, this.method.owner, kind, reference);
    if (library.encodeIntrinsic(this.out, method)) return;
    if (callInitializes(method)) this.initialize(method.owner);
    const effect = signatureEffect(method.descriptor, kind === "static");
    const direct = dispatched ? tables.directTarget(method) : method;
    if (direct) {
      this.out.emit("invokenonvirtual", this.operand("a method index", tables.indexOf(direct)), effect);
      return;
    }
    const callee = displayMember(method);
    const words = checkWidth(this.method, `the number of argument words for ${callee}`, effect[0], 6);
    const packed = (what: string, index: number) => u16((words << 10) | checkWidth(this.method, what, index, 10));
    const [what, slot] = [`the place of ${callee} in its table`, tables.dispatch.slotOf(method)];
    if (isInterface(method.owner)) {
      const column = packed(`the column of the interface of ${callee}`, tables.columnOf(method.owner));
      this.out.emit("invokeinterface", [...column, ...this.operand(what, slot)], effect);
    } else {
      this.out.emit("invokevirtual", packed(what, slot), effect);
    }
  }

  private addComparisonChain({ keys, targets, otherwise }: Bytecode & { op: "switch" }, local: number): void {
    this.out.emitLocal("istore", local);
    keys.forEach((value, index) => {
      this.out.emitLocal("iload", local);
      this.add({ op: "const", constant: { type: "int", value } });
      this.out.jump("if_icmpeq", targets[index]);
    });
    this.out.jump("goto", otherwise);
  }

  private initialize(type: ClassDef): void {
    const { program, tables } = this.linkage;
    const barrier = program.initializers.barrierFor(type, this.method);
    if (barrier) this.out.emit("invokenonvirtual", this.operand("a method index", tables.indexOf(barrier.method)));
  }

  /** Every field takes a word, so the processor does not cut a value to its type as the JVM does. */
  private narrow(descriptor: string): void {
    for (const mnemonic of NARROWINGS[descriptor] ?? []) this.out.emit(mnemonic);
  }

  private operand(what: string, value: number): number[] {
    return u16(checkWidth(this.method, what, value, 16));
  }
}
