// Compiles a closed program's methods and puts them in an image, with all its tables.

import { displayClass, displayMember } from "../../java/classfile/descriptor.ts";
import type { MethodDef } from "../../java/classfile/model.ts";
import type { DebugData, DebugMethod } from "../../java/debug-info/debug-data.ts";
import { describeClasses } from "../../java/debug-info/describe.ts";
import type { Progress } from "../../java/program/analysis/analyze-program.ts";
import { resolveMethod } from "../../java/program/classes/resolution.ts";
import type { Program } from "../../java/program/closed-program.ts";
import { hasWideElements, notLinked } from "../../java/program/image/class-layout.ts";
import type { DataReport, MethodReport } from "../../java/program/image/statistics.ts";
import { findCallees, type OptimizationLevel } from "../../java/ssa/optimize.ts";
import { type Diagnostic, InputError, inputError } from "../../support/diagnostics.ts";
import type { IrOptions } from "../../support/passes.ts";
import { type AssemblyBody, resolveBody } from "../asm/body.ts";
import { CodeSection } from "../code/code-section.ts";
import { describeCode } from "../code/debug-method.ts";
import { type CompiledMethod, compileMethod } from "../codegen/compile-method.ts";
import type { CodegenContext } from "../codegen/ir/context.ts";
import { SymbolLiterals } from "../codegen/ir/symbol-literals.ts";
import { INSTRUCTION_BYTES } from "../isa/encoding.ts";
import type { MethodCode } from "../isa/method-code.ts";
import type { DojaConfig } from "../isa/operation.ts";
import { ENTRY_BYTES } from "../nax/format.ts";
import type { Image } from "../nax/image.ts";
import { findTransferProblems, requireValidCode } from "../verify/verify-method.ts";
import { checkDispatches } from "./check-dispatches.ts";
import { buildClassTables } from "./class-tables.ts";
import { ProgramLinkage } from "./linkage.ts";
import { BOOT, FAULT, RAISE } from "./routines.ts";

export interface LinkOptions {
  readonly config: DojaConfig;
  readonly level: OptimizationLevel;
  readonly progress: Progress;
  readonly ir?: IrOptions;
  /** The body of a method that is written in assembly. */
  readonly assemblyOf: (method: MethodDef) => AssemblyBody | undefined;
}

/** Every method is tried, so there are reports even if some fail. */
export type LinkResult = { readonly reports: readonly MethodReport[]; readonly data: readonly DataReport[] } & (
  | { readonly image: Image; readonly debug: DebugData }
  | { readonly errors: readonly Diagnostic[] }
);

export function linkProgram(program: Program, { config, level, assemblyOf, progress, ir }: LinkOptions): LinkResult {
  const [boot, fault, raise] = [BOOT, FAULT, RAISE].map((routine) => resolveMethod(program.hierarchy, routine));
  const bodies = [...program.methods.keys()].flatMap((method) => assemblyOf(method) ?? []);
  const callees = findCallees(program, level, ir);
  const linkage = new ProgramLinkage(program, bodies, (method) => callees?.isFree(method) ?? false);
  const symbols = new SymbolLiterals(linkage);
  const context: CodegenContext = {
    program,
    linkage,
    symbols,
    callees,
    config,
    level,
    raise,
    ir,
    findTransferProblems,
  };
  checkLimits(linkage);

  const section = new CodeSection();
  const addresses = new Map<MethodDef, number>();
  const described: DebugMethod[] = [];
  const addMethod = (method: MethodDef): MethodReport => {
    const name = displayMember(method);
    const check = (code: MethodCode) => {
      const isCalled = method !== boot && method !== fault;
      requireValidCode(isCalled ? code : { ...code, entered: "withoutCall" }, name, method.owner.origin, config);
    };
    const body = assemblyOf(method);
    const { code, locals, bytecodeBytes } = body
      ? assemble(body, context, check)
      : compileMethod(method, context, check);
    addresses.set(method, section.add(code, name, method.owner.origin));
    described.push(describeCode(method, code, locals));
    return { method, failed: false, bytecodeBytes, codeBytes: sizeOf(code) };
  };

  // Assembly goes first, since it can reach only the start of the constant pool.
  const methods = linkage.layout.classes
    .flatMap((type) => type.methods)
    .filter((method) => program.methods.has(method));
  for (const method of methods) if (assemblyOf(method)) linkage.needed.add(method);
  // With inlining, a method is needed only once compiled code calls it.
  for (const method of methods) if (!callees || program.kept.has(method)) linkage.needed.add(method);
  const errors: Diagnostic[] = [];
  const reports: MethodReport[] = [];
  for (const method of linkage.needed) {
    progress("methods compiled", reports.length, methods.length);
    try {
      reports.push(addMethod(method));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(...error.diagnostics);
      reports.push({ method, failed: true, bytecodeBytes: 0, codeBytes: 0 });
    }
  }
  const objects = linkage.objects.finish();
  const data = [...linkage.objects.arrays].map(([{ owner }, handle]) => {
    return { className: owner, bytes: objects[handle].words.byteLength + ENTRY_BYTES.handleTable };
  });
  if (errors.length > 0) return { errors, reports, data };

  const { layout } = linkage;
  const addressOf = (method: MethodDef) => addresses.get(method) ?? notLinked(displayMember(method));
  const isWide = (classIndex: number) => hasWideElements(layout.arrays[classIndex - layout.classes.length] ?? "");
  const image: Image = {
    bootAddress: addressOf(boot),
    faultAddress: addressOf(fault),
    firstInterface: layout.firstInterface,
    firstArray: layout.classes.length,
    ...section.finish(linkage.pool),
    gcInfo: {
      statics: layout.statics.references,
      classes: [...layout.classes.map((type) => layout.shapeOf(type).references), ...layout.arrays.map(() => [])],
    },
    ...buildClassTables(program, linkage, addressOf),
    objects: objects.map((object) => ({ ...object, wide: isWide(object.classIndex) })),
  };
  return { image, debug: { classes: describeClasses(layout), methods: described }, reports, data };
}

/** Jump tables count as code, as they do in bytecode. */
function sizeOf({ instructions }: MethodCode): number {
  let size = instructions.length * INSTRUCTION_BYTES;
  for (const { table } of instructions) if (table) size += ENTRY_BYTES.constantPool * table.targets.length;
  return size;
}

const MAX_INSTANCE_WORDS = 0xffff;

/** The image writer checks every field's range, but could not name the class whose instances are too large. */
function checkLimits({ layout }: ProgramLinkage): void {
  for (const type of layout.classes) {
    const { size } = layout.shapeOf(type);
    if (size <= MAX_INSTANCE_WORDS) continue;
    const message = `an instance of ${displayClass(type.name)} takes ${size} words`;
    throw inputError(type.origin, `${message}, but the class table of a NAX image holds at most ${MAX_INSTANCE_WORDS}`);
  }
}

function assemble(body: AssemblyBody, context: CodegenContext, check: (code: MethodCode) => void): CompiledMethod {
  checkDispatches(body, context.program.hierarchy);
  const code = resolveBody(body, context.linkage, context.config);
  check(code);
  return { code, locals: body.locals, bytecodeBytes: 0 };
}
