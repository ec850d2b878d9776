// From class files and assembly sources to the files of a NAX image.

import type { ClassDef, MethodDef } from "../java/classfile/model.ts";
import type { ClassSource } from "../java/classpath/class-source.ts";
import { classesSource } from "../java/classpath/classes-source.ts";
import type { DebugData } from "../java/debug-info/debug-data.ts";
import { analyzeProgram, type ProgramAnalysis, type ProgramSources } from "../java/program/analysis/analyze-program.ts";
import { type BuildStatistics, summarize } from "../java/program/image/statistics.ts";
import type { OptimizationLevel } from "../java/ssa/optimize.ts";
import { capErrors, type Diagnostic, Diagnostics, InputError, inputError } from "../support/diagnostics.ts";
import type { IrOptions } from "../support/passes.ts";
import type { Source, Span } from "../support/source.ts";
import { assembleImage, isWholeImage } from "./asm/assemble-image.ts";
import { type AssemblyUnit, assembleSource, declare } from "./asm/assemble-source.ts";
import type { AssemblyBody } from "./asm/body.ts";
import type { DojaConfig } from "./isa/operation.ts";
import { type LinkOptions, linkProgram } from "./link/link-program.ts";
import { BOOT, FAULT, NON_RETURNING } from "./link/routines.ts";
import type { Image } from "./nax/image.ts";
import { requireValidCode } from "./verify/verify-method.ts";

export interface RuntimeLibrary {
  readonly classes: ClassSource;
  readonly patches: ClassSource;
  readonly routines: Source;
}

export interface DojaBuild extends Omit<ProgramSources, "runtime" | "patches" | "inputs" | "assembly"> {
  readonly runtime: RuntimeLibrary;
  readonly classes: readonly ClassSource[];
  readonly sources: readonly Source[];
  readonly level: OptimizationLevel;
  readonly config: DojaConfig;
  /** Asks to check or print the IR of each method after each pass. */
  readonly ir?: IrOptions;
  readonly startHelper?: LinkOptions["startHelper"];
}

export interface BuiltImage extends Partial<Omit<ProgramAnalysis, "program">> {
  readonly image: Image;
  readonly debug: DebugData | undefined;
  readonly statistics: BuildStatistics;
}

/** Some methods could not be turned into code. */
export class MethodFailures extends InputError {
  constructor(
    errors: readonly Diagnostic[],
    readonly statistics: BuildStatistics,
  ) {
    super(capErrors(errors));
  }
}

export function buildDoja(build: DojaBuild): BuiltImage {
  const diagnostics = new Diagnostics();
  const units = build.sources.flatMap(
    (source) => diagnostics.attempt(() => assembleSource(source, build.config)) ?? [],
  );
  diagnostics.throwIfErrors();
  return isWholeImage(units) ? rebuildImage(units, build) : linkClasses(units, build);
}

function rebuildImage(units: readonly AssemblyUnit[], { classes, config }: DojaBuild): BuiltImage {
  if (classes.length > 0)
    throw inputError(classes[0].path, "class files cannot be linked into the source of a whole image");
  const { image, debug, methods } = assembleImage(units, config);
  const diagnostics = new Diagnostics();
  for (const { name, code } of methods) diagnostics.attempt(() => requireValidCode(code, name, undefined, config));
  diagnostics.throwIfErrors();
  return {
    image,
    debug,
    statistics: { methods: methods.length, failed: 0, bytecodeBytes: 0, codeBytes: image.code.length, dataBytes: 0 },
  };
}

const keyOf = ({ owner, name, descriptor }: MethodDef): string => `${owner.name}.${name}${descriptor}`;

function linkClasses(units: readonly AssemblyUnit[], build: DojaBuild): BuiltImage {
  const { runtime, config, level, progress, ir, startHelper } = build;
  const assembly = new Map<string, ClassDef>();
  const bodies = new Map<string, AssemblyBody>();
  const declarations = new Map<string, Span>();
  for (const written of [assembleSource(runtime.routines, config), ...units].flatMap((unit) => unit.classes)) {
    declare(declarations, `class ${written.definition.name}`, written.span);
    assembly.set(written.definition.name, written.definition);
    for (const [method, body] of written.bodies) bodies.set(keyOf(method), body);
  }

  const writtenInputs = units.map((unit, index) =>
    classesSource(
      build.sources[index].path,
      unit.classes.map(({ definition }) => definition),
    ),
  );
  const inputs = [...build.classes, ...writtenInputs];
  const { program, warnings, explain } = analyzeProgram(
    { ...build, runtime: runtime.classes, patches: runtime.patches, inputs, assembly, initializesEarly: level >= 1 },
    [BOOT, FAULT, ...NON_RETURNING],
  );
  const assemblyOf = (method: MethodDef) => method.assemblyUses && bodies.get(keyOf(method));
  const linked = linkProgram(program, { config, level, assemblyOf, progress, ir, startHelper });
  const statistics = summarize(linked.reports, inputs, linked.data);
  if ("errors" in linked) throw new MethodFailures(linked.errors, statistics);
  return { image: linked.image, debug: linked.debug, statistics, warnings, explain };
}
