// From class sources to a closed program.
import { Diagnostics, inputError } from "../../support/diagnostics.ts";
import type { MemberRef } from "../classfile/bytecode.ts";
import type { ClassDef } from "../classfile/model.ts";
import type { ClassSource } from "../classpath/class-source.ts";
import { prepareClass } from "../rewrite/prepare-class.ts";
import { chooseMainClass, type EntryPoint, findEntryPoint, missingMainClass } from "./entry-point.ts";
import { Hierarchy, MissingClassError } from "./hierarchy.ts";
import { supplyLinkedMethods } from "./linked-methods.ts";
import { Program } from "./program.ts";
import { Reachability } from "./reachability.ts";
import { LINKED, RuntimeCall } from "./runtime.ts";

export interface ProgramSources {
  readonly runtime: ClassSource;
  readonly inputs: readonly ClassSource[];
  readonly classPath: readonly ClassSource[];
  /** Classes written in the target's assembly language. Their members replace those of a class file. */
  readonly assembly: ReadonlyMap<string, ClassDef>;
  readonly mainClass?: string;
  /** Keeps every method of the inputs, which then need no main method. */
  readonly keepAll: boolean;
}

/** `roots` are the methods that the target calls itself. */
export function closeProgram(sources: ProgramSources, roots: readonly MemberRef[]): Program {
  const hierarchy = new Hierarchy((name) => {
    const type = loadClass(sources, name);
    return type && prepareClass(name === LINKED ? supplyLinkedMethods(type, () => program) : type);
  });
  const program: Program = new Program(hierarchy, entryPointOf(sources, hierarchy));
  const diagnostics = new Diagnostics();
  const reachability = new Reachability(program, diagnostics);
  for (const root of [...roots, RuntimeCall.abstractMethod, RuntimeCall.conflictingDefaults])
    reachability.addRoot(root);
  if (sources.keepAll) {
    for (const name of sources.inputs.flatMap((input) => input.names())) reachability.keepAll(name);
  }
  reachability.close();
  diagnostics.throwIfErrors();
  return program;
}

function entryPointOf({ mainClass, inputs, keepAll }: ProgramSources, hierarchy: Hierarchy): EntryPoint | undefined {
  if (keepAll && mainClass === undefined && inputs.every((input) => input.mainClass === undefined)) return undefined;
  const name = chooseMainClass(mainClass, inputs);
  try {
    return findEntryPoint(hierarchy, hierarchy.get(name));
  } catch (error) {
    if (!(error instanceof MissingClassError)) throw error;
    throw error.className === name ? missingMainClass(name, inputs) : inputError(error.origin, error.message);
  }
}

/** The runtime library comes first, as the JVM's own classes do. */
function loadClass({ runtime, inputs, classPath, assembly }: ProgramSources, name: string): ClassDef | undefined {
  const written = assembly.get(name);
  for (const source of [runtime, ...inputs, ...classPath]) {
    const compiled = source.load(name);
    if (compiled && compiled !== written) return written ? merge(compiled, written) : compiled;
  }
  return written;
}

function merge(compiled: ClassDef, written: ClassDef): ClassDef {
  const overlay = <Member extends Omit<MemberRef, "owner">>(old: Member[], replacements: Member[]) => [
    ...old.filter(
      (member) =>
        !replacements.some(({ name, descriptor }) => name === member.name && descriptor === member.descriptor),
    ),
    ...replacements,
  ];
  return {
    ...compiled,
    interfaces: [...new Set([...compiled.interfaces, ...written.interfaces])],
    fields: overlay(compiled.fields, written.fields),
    methods: overlay(compiled.methods, written.methods),
  };
}
