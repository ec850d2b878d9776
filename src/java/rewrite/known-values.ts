// Cuts from the JDK's code the branches that an image never takes, with all that only they would bring in.
//
// There is no security manager, assertions are off, and on one processor a parallel stream runs best in sequence.
// Each test of these becomes a jump or nothing. Instructions keep their indices: a dead one turns into a loop.
import type { Bytecode, Code } from "../classfile/bytecode.ts";
import { fallsThrough, targetsOf } from "../classfile/control-flow.ts";
import type { ClassDef } from "../classfile/model.ts";
import { LOAD_NULL } from "./conversions.ts";

const NOP: Bytecode = { op: "nop" };
const PIPELINE = /^java\/util\/stream\/\w+Pipeline(\$Head)?$/;

interface Known {
  /** Zero and null count as false. */
  readonly value: boolean;
  /** Does to the stack what the instruction did, but for the result. */
  readonly rest: Bytecode;
}

function knownValue(bytecode: Bytecode): Known | undefined {
  if (bytecode.op === "getstatic")
    return bytecode.field.name === "$assertionsDisabled" ? { value: true, rest: NOP } : undefined;
  if (bytecode.op !== "invoke") return undefined;
  const { owner, name } = bytecode.method;
  if (name === "getSecurityManager" && owner === "java/lang/System") return { value: false, rest: NOP };
  if (name === "isParallel" && PIPELINE.test(owner)) return { value: false, rest: { op: "stack", operation: "pop" } };
  return undefined;
}

export function foldKnownValues(type: ClassDef): ClassDef {
  const methods = type.methods.map((method) => {
    const { loadCode } = method;
    return loadCode ? { ...method, loadCode: () => fold(loadCode()) } : method;
  });
  return { ...type, methods };
}

function fold(code: Code): Code {
  if (!code.instructions.some(knownValue)) return code;
  const instructions = [...code.instructions];
  const entries = new Set([...instructions.flatMap(targetsOf), ...code.handlers.map(({ target }) => target)]);
  code.instructions.forEach((bytecode, index) => {
    const known = knownValue(bytecode);
    if (!known) return;
    const [store, load] = instructions.slice(index + 1, index + 3);
    const isViaLocal =
      store?.op === "store" && store.kind === "ref" && load?.op === "load" && store.local === load.local;
    const at = index + (isViaLocal ? 3 : 1);
    const test: Bytecode | undefined = instructions[at];
    if (test?.op !== "if" || test.operands !== 1 || (test.condition !== "eq" && test.condition !== "ne")) return;
    for (let between = index + 1; between <= at; between++) if (entries.has(between)) return;
    if (isViaLocal) instructions.splice(index, 3, LOAD_NULL, store, NOP);
    else instructions[index] = known.rest;
    instructions[at] = known.value === (test.condition === "ne") ? { op: "goto", target: test.target } : NOP;
  });
  return withoutDeadCode({ ...code, instructions });
}

function withoutDeadCode(code: Code): Code {
  const { instructions, handlers } = code;
  const live = new Set([0]);
  for (const index of live) {
    if (fallsThrough(instructions[index]) && index + 1 < instructions.length) live.add(index + 1);
    for (const target of targetsOf(instructions[index])) live.add(target);
    for (const { start, end, target } of handlers) if (start <= index && index < end) live.add(target);
  }
  return {
    ...code,
    instructions: instructions.map((bytecode, index) => (live.has(index) ? bytecode : { op: "goto", target: index })),
    handlers: handlers.filter(({ target }) => live.has(target)),
  };
}
