// Finds the missing things that a program will probably come to.
//
// Any line of the inputs is taken to run. In a library, only what lies on every path through a method does, and a call
// is followed only if it has one target. Code under a handler that catches a LinkageError is probing, and is left out.
import { getOrCreate } from "../../../support/maps.ts";
import type { Bytecode, Code } from "../../classfile/bytecode.ts";
import { fallsThrough, targetsOf } from "../../classfile/control-flow.ts";
import type { ClassDef, MethodDef } from "../../classfile/model.ts";
import { LinkageError } from "../classes/hierarchy.ts";
import { resolveCall, resolveField } from "../classes/resolution.ts";
import { RuntimeCall } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";

const CATCHES_LINKAGE = /^java\/lang\/(Throwable|(Linkage|NoClassDefFound|UnsatisfiedLink)?Error)$/;

export interface LikelyFailures {
  /** The lines at which each method throws for something that is missing. */
  readonly lines: ReadonlyMap<MethodDef, ReadonlySet<number>>;
  /** The methods that probably run. Some may lack a body. */
  readonly methods: ReadonlySet<MethodDef>;
}

export function findLikelyFailures(program: Program, inputs: readonly MethodDef[]): LikelyFailures {
  const lines = new Map<MethodDef, Set<number>>();
  const methods = new Set(inputs);
  for (const method of methods) {
    const code = program.code.get(method);
    if (!code) continue;
    const isInput = program.loader.provenanceOf(method.owner) === "input";
    const probes = probesIn(code);
    for (const index of isInput ? code.instructions.keys() : onEveryPath(code)) {
      if (probes.some(({ start, end }) => start <= index && index < end)) continue;
      const bytecode = code.instructions[index];
      if (bytecode.op === "invoke" && bytecode.method.owner === RuntimeCall.missingClass.owner)
        getOrCreate(lines, method, () => new Set()).add(code.lines[index]);
      else for (const callee of calleesOf(bytecode, method, program)) methods.add(callee);
    }
  }
  return { lines, methods };
}

/** The handlers of `try` with resources catch everything too, but throw it again. */
function probesIn({ instructions, handlers }: Code): Code["handlers"] {
  const hasResources = instructions.some((at) => at.op === "invoke" && at.method.name === "addSuppressed");
  return handlers.filter(
    ({ className = "" }) => CATCHES_LINKAGE.test(className) && !(hasResources && className.endsWith("Throwable")),
  );
}

/** The instructions that no branch jumps over, up to the first `return` that can be reached. */
function* onEveryPath({ instructions }: Code): Generator<number> {
  const reached = new Set([0]);
  let farthest = 0;
  for (const [index, bytecode] of instructions.entries()) {
    if (!reached.has(index)) continue;
    if (bytecode.op === "return") return;
    if (index >= farthest) yield index;
    if (fallsThrough(bytecode)) reached.add(index + 1);
    for (const target of targetsOf(bytecode)) {
      reached.add(target);
      farthest = Math.max(farthest, target);
    }
  }
}

/** What an instruction is sure to run, with the initialisers of the class that it uses. */
function calleesOf(bytecode: Bytecode, caller: MethodDef, program: Program): MethodDef[] {
  const { hierarchy } = program;
  const initializersOf = (type: ClassDef) => type.methods.filter(({ name }) => name === "<clinit>");
  try {
    if (bytecode.op === "new") return initializersOf(hierarchy.get(bytecode.className));
    if (bytecode.op === "getstatic" || bytecode.op === "putstatic") {
      const { owner, name, descriptor } = bytecode.field;
      return initializersOf(resolveField(hierarchy, owner, name, descriptor).owner);
    }
    if (bytecode.op !== "invoke") return [];
    const { method, dispatched } = resolveCall(hierarchy, caller.owner, bytecode.kind, bytecode.method);
    const target = dispatched ? program.soleTarget(method) : method;
    return [...(bytecode.kind === "static" ? initializersOf(method.owner) : []), ...(target ? [target] : [])];
  } catch (error) {
    // The inputs keep code that can never run, and nothing has checked its references.
    if (error instanceof LinkageError) return [];
    throw error;
  }
}
