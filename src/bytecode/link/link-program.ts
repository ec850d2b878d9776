// Puts a closed program into the tables of an AXT image.
import type { Code, MemberRef } from "../../java/classfile/bytecode.ts";
import { argumentWords } from "../../java/classfile/descriptor.ts";
import { Access, has, type MethodDef } from "../../java/classfile/model.ts";
import type { DebugData, DebugMethod } from "../../java/debug-info/debug-data.ts";
import { describeClasses, describeMethod } from "../../java/debug-info/describe.ts";
import type { Progress } from "../../java/program/analysis/analyze-program.ts";
import { resolveMethod } from "../../java/program/classes/resolution.ts";
import { RUNTIME_PACKAGE } from "../../java/program/classes/runtime.ts";
import type { Program } from "../../java/program/closed-program.ts";
import { ClassLayout, notLinked } from "../../java/program/image/class-layout.ts";
import { ConstantObjects } from "../../java/program/image/constant-objects.ts";
import type { MethodReport } from "../../java/program/image/statistics.ts";
import { callStatic } from "../../java/program/initialization/initializers.ts";
import { CodeBuilder } from "../../java/rewrite/code-builder.ts";
import { generatedClass } from "../../java/rewrite/generated-class.ts";
import { ByteWriter } from "../../support/bytes.ts";
import { Diagnostics, inputError } from "../../support/diagnostics.ts";
import { SharedRows } from "../../support/shared-rows.ts";
import {
  type BytecodeProgram,
  type HandlerEntry,
  type MethodEntry,
  NO_CLASS,
  OBJECT_CLASS,
  PRIMITIVE_TYPES,
} from "../model/bytecode-program.ts";
import type { ClassLibrary } from "./class-library.ts";
import { checkWidth, type Linkage, MethodEncoder } from "./encode-method.ts";
import { Tables } from "./tables.ts";

export interface LinkedProgram {
  readonly program: BytecodeProgram;
  readonly debug: DebugData;
  /** The name of each entry of the method table. */
  readonly methodNames: readonly string[];
  readonly reports: readonly MethodReport[];
}

const MAX_ENTRIES = 0xffff;

export function linkProgram(closed: Program, library: ClassLibrary, progress: Progress): LinkedProgram {
  const boot = bootMethod(library.start);
  const primitiveArrays = [...PRIMITIVE_TYPES].map((type) => `[${type}`);
  const layout = new ClassLayout(closed, [], primitiveArrays);
  const tables = new Tables(closed, layout, boot, library.checksReceivers ?? false);
  for (const [what, count] of Object.entries({ class: layout.count, method: tables.methods.length })) {
    const message = `the ${what} table needs ${count} entries, but an AXT image has at most ${MAX_ENTRIES}`;
    if (count > MAX_ENTRIES) throw inputError(undefined, message);
  }
  const objects = new ConstantObjects(closed, layout, library.fieldAliases);
  const section = new CodeSection({ program: closed, library, layout, tables, objects, pool: new SharedRows() });
  const diagnostics = new Diagnostics();
  [boot, ...closed.methods.keys()].forEach((method, done) => {
    progress("methods linked", done, closed.methods.size + 1);
    diagnostics.attempt(() => section.add(method, closed.codeOf(method)));
  });
  diagnostics.throwIfErrors();

  const indexOf = (reference?: MemberRef) =>
    reference ? tables.indexOf(resolveMethod(closed.hierarchy, reference)) : 0;
  const [, ...realObjects] = objects.finish();
  const program: BytecodeProgram = {
    classes: tables.classes,
    firstInterface: layout.firstInterface,
    firstArray: layout.classes.length,
    methods: tables.methods.map((method) => section.entries.get(method) ?? notLinked(method.name)),
    firstStaticMethod: tables.firstStaticMethod,
    mainMethod: closed.entryPoint ? tables.indexOf(closed.entryPoint.method) : 0,
    threadMethod: indexOf(library.threadEntry),
    faultMethod: indexOf(library.fault),
    handlers: section.handlers,
    implementedInterfaces: tables.implementedInterfaces,
    interfaceTable: tables.interfaceTable,
    constantPool: Int32Array.from(section.linkage.pool.words),
    code: section.code.finish(),
    objects: [{ classIndex: NO_CLASS, words: new Int32Array(0) }, ...realObjects],
    references: {
      statics: layout.statics.references,
      classes: layout.classes.slice(0, layout.firstInterface).map((type) => layout.shapeOf(type).references),
    },
    runtimeVersion: library.runtimeVersion,
  };
  return {
    program,
    debug: { classes: describeClasses(layout), methods: section.described },
    methodNames: tables.methods.map(({ owner, name, descriptor }) => `${owner.name}.${name}${descriptor}`),
    reports: section.reports,
  };
}

function bootMethod(start: MemberRef): MethodDef {
  const loadCode = () => {
    const code = new CodeBuilder();
    // The original simulator looks for the end of the boot code after at least three bytes.
    code.emit({ op: "nop" }, { op: "nop" }, { op: "nop" }, callStatic(start));
    return code.emit({ op: "goto", target: code.mark() }).finish(0);
  };
  const boot = { name: "boot", descriptor: "()V", access: Access.static, loadCode };
  return generatedClass(`${RUNTIME_PACKAGE}Bootloader`, [boot]).methods[0];
}

class CodeSection {
  readonly code = new ByteWriter();
  readonly entries = new Map<MethodDef, MethodEntry>();
  readonly handlers: HandlerEntry[] = [];
  readonly described: DebugMethod[] = [];
  readonly reports: MethodReport[] = [];

  constructor(readonly linkage: Linkage) {}

  /** A method without code is one that the simulator carries out itself. */
  add(method: MethodDef, code: Code | undefined): void {
    const words = argumentWords(method.descriptor, has(method, Access.static));
    const { bytes, maxStack, maxLocals, positions } = code
      ? new MethodEncoder(method, this.linkage).encode(code)
      : { bytes: new Uint8Array(0), maxStack: 0, maxLocals: words, positions: [] };
    const handlers = (code?.handlers ?? []).map(({ start, end, target, className }) => ({
      start: positions[start],
      end: positions[end],
      target: positions[target],
      catchType: className === undefined ? OBJECT_CLASS : this.linkage.layout.indexOf(className),
    }));
    this.entries.set(method, {
      flags: 0,
      argumentWords: checkWidth(method, "the number of argument words", words, 8),
      maxStack: checkWidth(method, "the depth of the stack", maxStack, 16),
      maxLocals: checkWidth(method, "the number of locals", Math.max(maxLocals, words), 16),
      handlerCount: handlers.length,
      firstHandler: handlers.length > 0 ? checkWidth(method, "the index of a handler", this.handlers.length, 16) : 0,
      codeLength: checkWidth(method, "the length of the code", bytes.length, 16),
      codeOffset: this.code.length,
    });
    if (!code) return;
    this.code.bytes(bytes);
    for (const handler of handlers) this.handlers.push(handler);
    const lines = code.lines.flatMap((line, index) =>
      line === (code.lines[index - 1] ?? 0) ? [] : [[positions[index], line] as const],
    );
    const locals = code.variables.map(({ name, descriptor, local, start, end }) => ({
      name,
      descriptor,
      slot: local,
      start: positions[start],
      end: positions[end],
    }));
    this.described.push(describeMethod(method, { lines, locals, symbols: [] }));
    this.reports.push({ method, failed: false, bytecodeBytes: code.byteLength, codeBytes: bytes.length });
  }
}
