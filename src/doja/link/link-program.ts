// Compiles a closed program's methods and puts them in an image, with all its tables.

import { displayClass, displayMember } from "../../java/classfile/descriptor.ts";
import type { MethodDef } from "../../java/classfile/model.ts";
import type { DebugData } from "../../java/debug-info/debug-data.ts";
import { withWrittenMethods } from "../../java/debug-info/debug-file.ts";
import { describeClasses } from "../../java/debug-info/describe.ts";
import { findDropped } from "../../java/debug-info/dropped.ts";
import type { Progress } from "../../java/program/analysis/analyze-program.ts";
import { resolveMethod } from "../../java/program/classes/resolution.ts";
import type { Program } from "../../java/program/closed-program.ts";
import { hasWideElements, notLinked } from "../../java/program/image/class-layout.ts";
import type { DataReport, MethodReport } from "../../java/program/image/statistics.ts";
import { findCallees, type OptimizationLevel } from "../../java/ssa/optimize.ts";
import { type Diagnostic, InputError, inputError } from "../../support/diagnostics.ts";
import type { IrOptions } from "../../support/passes.ts";
import type { AssemblyBody } from "../asm/body.ts";
import { CodeSection, type EncodedMethod } from "../code/code-section.ts";
import type { BackEndContext } from "../codegen/ir/context.ts";
import { SymbolLiterals } from "../codegen/ir/symbol-literals.ts";
import { INSTRUCTION_BYTES } from "../isa/encoding.ts";
import type { DojaConfig } from "../isa/operation.ts";
import { ENTRY_BYTES } from "../nax/format.ts";
import type { Image } from "../nax/image.ts";
import { findTransferProblems } from "../verify/verify-method.ts";
import type { CompilerHelper } from "./batches.ts";
import { buildClassTables } from "./class-tables.ts";
import { CompileQueue, type Outcome } from "./compile-queue.ts";
import { ProgramLinkage } from "./linkage.ts";
import { BOOT, FAULT, RAISE } from "./routines.ts";

export interface LinkOptions {
  readonly config: DojaConfig;
  readonly level: OptimizationLevel;
  readonly progress: Progress;
  readonly ir?: IrOptions;
  /** May start a second thread for a program with this many methods. */
  readonly startHelper?: (methods: number, settings: BackEndContext) => CompilerHelper | undefined;
  /** The body of a method that is written in assembly. */
  readonly assemblyOf: (method: MethodDef) => AssemblyBody | undefined;
}

/** Every method is tried, so there are reports even if some fail. */
export type LinkResult = { readonly reports: readonly MethodReport[]; readonly data: readonly DataReport[] } & (
  | { readonly image: Image; readonly debug: DebugData }
  | { readonly errors: readonly Diagnostic[] }
);

export function linkProgram(program: Program, options: LinkOptions): LinkResult {
  const [boot, fault] = [BOOT, FAULT].map((routine) => resolveMethod(program.hierarchy, routine));
  const { config, level, ir, startHelper } = options;
  // Watching the IR takes the program, which a helper does not have.
  const helper = ir ? undefined : startHelper?.(program.methods.size, { config, level });
  let compiled: ReturnType<typeof compileProgram>;
  try {
    compiled = compileProgram(program, options, [boot, fault], helper);
  } finally {
    helper?.close();
  }
  const { linkage, outcomes } = compiled;

  const section = new CodeSection();
  const addresses = new Map<MethodDef, number>();
  const described: string[] = [];
  const errors: Diagnostic[] = [];
  const reports = [...linkage.needed].map((method): MethodReport => {
    try {
      const outcome = outcomes.get(method) ?? notLinked(displayMember(method));
      if (outcome instanceof InputError) throw outcome;
      addresses.set(method, section.addEncoded(outcome.code, displayMember(method), method.owner.origin));
      described.push(outcome.debug);
      const bytecodeBytes = options.assemblyOf(method) ? 0 : (program.codeOf(method)?.byteLength ?? 0);
      return { method, failed: false, bytecodeBytes, codeBytes: sizeOf(outcome.code) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(...error.diagnostics);
      return { method, failed: true, bytecodeBytes: 0, codeBytes: 0 };
    }
  });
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
  const debug = withWrittenMethods({ dropped: findDropped(program), classes: describeClasses(layout) }, described);
  return { image, debug, reports, data };
}

function compileProgram(
  program: Program,
  { config, level, assemblyOf, progress, ir }: LinkOptions,
  uncalled: readonly MethodDef[],
  helper: CompilerHelper | undefined,
): { linkage: ProgramLinkage; outcomes: ReadonlyMap<MethodDef, Outcome> } {
  const raise = resolveMethod(program.hierarchy, RAISE);
  const bodies = [...program.methods.keys()].flatMap((method) => assemblyOf(method) ?? []);
  const callees = findCallees(program, level, ir);
  const linkage = new ProgramLinkage(program, bodies, (method) => callees?.isFree(method) ?? false);
  const symbols = new SymbolLiterals(linkage);
  const context = { program, linkage, symbols, callees, config, level, raise, ir, findTransferProblems };
  checkLimits(linkage);

  // Assembly goes first, since it can reach only the start of the constant pool.
  const methods = linkage.layout.classes
    .flatMap((type) => type.methods)
    .filter((method) => program.methods.has(method));
  for (const method of methods) if (assemblyOf(method)) linkage.needed.add(method);
  // With inlining, a method is needed only once compiled code calls it.
  for (const method of methods) if (!callees || program.kept.has(method)) linkage.needed.add(method);
  const queue = new CompileQueue(context, uncalled, helper);
  let done = 0;
  for (const method of linkage.needed) {
    progress("methods compiled", done++, methods.length);
    queue.add(method, assemblyOf(method));
  }
  return { linkage, outcomes: queue.finish() };
}

/** Jump tables count as code, as they do in bytecode. */
const sizeOf = ({ words, tables }: EncodedMethod): number =>
  tables.reduce(
    (size, { targets }) => size + ENTRY_BYTES.constantPool * targets.length,
    words.length * INSTRUCTION_BYTES,
  );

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
