// From class sources to a closed program: one that holds all that can run, so that nothing is loaded at run time.
// docs/internals/linking-java.md gives an overview.

import type { Diagnostic } from "../../../support/diagnostics.ts";
import { didYouMean } from "../../../support/suggest.ts";
import type { MemberRef } from "../../classfile/bytecode.ts";
import { displayClass } from "../../classfile/descriptor.ts";
import { placedClasses } from "../../classpath/placement.ts";
import { ClassLoader, type ClassSources } from "../classes/class-loader.ts";
import { Hierarchy, loadNamed } from "../classes/hierarchy.ts";
import { LINKED, RuntimeCall } from "../classes/runtime.ts";
import { Program } from "../closed-program.ts";
import { chooseMainClass, type EntryPoint, findEntryPoint, missingMainClass } from "../entry-point.ts";
import { applyKeepRule } from "../keep/apply-rules.ts";
import { GraalMetadata } from "../keep/graal-metadata.ts";
import type { KeepRule } from "../keep/keep-rules.ts";
import { CharsetAnalysis } from "../reflection/charsets.ts";
import { PlatformLookups } from "../reflection/platform-lookups.ts";
import type { ReflectionAnalysis } from "../reflection/reflection-analysis.ts";
import { LinkProblems } from "./link-problems.ts";
import { supplyLinkedMethods } from "./linked-methods.ts";
import { Reachability } from "./reachability.ts";

/** Called during long work, with what is being counted, how many are done, and the total if it is known. */
export type Progress = (activity: string, done: number, total?: number) => void;

export interface ProgramSources extends ClassSources {
  readonly mainClass?: string;
  /** What reflection must be able to find. */
  readonly keep: readonly KeepRule[];
  /** Makes it an error if library code needs something that is missing. */
  readonly strict: boolean;
  /** Warns of each such thing, and not only of those that the program will probably come to. */
  readonly listMissing?: boolean;
  readonly progress: Progress;
}

export interface ProgramAnalysis {
  readonly program: Program;
  readonly warnings: readonly Diagnostic[];
  /** Lines that say why a class, named with dots, is in the program. */
  explain(className: string): string[];
}

/** `roots` are the methods that the target calls itself. */
export function analyzeProgram(sources: ProgramSources, roots: readonly MemberRef[]): ProgramAnalysis {
  const loader = new ClassLoader(sources, (type) =>
    type.name === LINKED ? supplyLinkedMethods(type, () => program) : type,
  );
  const hierarchy = new Hierarchy(loader);
  const program: Program = new Program(loader, hierarchy, entryPointOf(sources, hierarchy));
  const problems = new LinkProblems(loader, sources.strict);
  const reachability = new Reachability(program, problems);
  for (const root of [...roots, RuntimeCall.abstractMethod, RuntimeCall.conflictingDefaults])
    reachability.addRoot(root);
  for (const rule of sources.keep) applyKeepRule(rule, reachability.reflection, program);
  const metadata = new GraalMetadata(program, reachability.reflection.keeper);
  reachability.reflection.extensions.push(() => metadata.update());
  addPlatformLookups(program, reachability.reflection, problems);
  if (sources.keepAll) {
    for (const input of sources.inputs) for (const { name } of placedClasses(input)) reachability.keepAll(name);
  }
  reachability.run((methods) => sources.progress("methods found", methods));
  problems.diagnostics.throwIfErrors();
  return {
    program,
    warnings: [...metadata.warnings, ...problems.warnings(program, sources.listMissing ?? false)],
    explain: (className) => explain(className, reachability, problems),
  };
}

function addPlatformLookups(program: Program, reflection: ReflectionAnalysis, problems: LinkProblems): void {
  const lookups = new PlatformLookups(program, reflection.keeper, (method) => problems.isGuessedLibraryCode(method));
  const charsets = new CharsetAnalysis(program, reflection.keeper);
  reflection.scanners.push(
    (method, code, found) => lookups.scan(method, code, found),
    (method, _code, found) => charsets.scan(method, found),
  );
  reflection.extensions.push(
    () => lookups.update(),
    () => charsets.update(),
  );
}

function explain(className: string, { firstUses }: Reachability, problems: LinkProblems): string[] {
  const name = className.replaceAll(".", "/");
  if (!firstUses.has(name)) {
    const hint = didYouMean(className, [...firstUses.keys()].map(displayClass));
    return [`${displayClass(name)} is not in the image${hint}`];
  }
  const chain = problems.callChain(firstUses.get(name), Number.POSITIVE_INFINITY).map(({ message }) => `  ${message}`);
  if (chain.length === 0)
    return [`${displayClass(name)} is kept for reflection or by an option, or the runtime itself needs it`];
  return [`${displayClass(name)} is needed`, ...chain];
}

function entryPointOf({ mainClass, inputs, keepAll }: ProgramSources, hierarchy: Hierarchy): EntryPoint | undefined {
  if (keepAll && mainClass === undefined && inputs.every((input) => input.mainClass === undefined)) return undefined;
  const name = chooseMainClass(mainClass, inputs);
  const type = loadNamed(hierarchy, name, () => missingMainClass(name, inputs));
  return findEntryPoint(hierarchy, type);
}
