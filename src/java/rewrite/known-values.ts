// Cuts from the JDK's code the branches that an image never takes, with all that only they would bring in.
//
// There is no security manager, assertions are off, and on one processor streams and sorts run best in sequence.
// Each test of these becomes a jump or nothing. Instructions keep their indices: a dead one becomes a jump to itself.
import type { Bytecode, Code } from "../classfile/bytecode.ts";
import { OUTCOMES } from "../classfile/conditions.ts";
import { entriesOf, fallsThrough, targetsOf } from "../classfile/control-flow.ts";
import type { ClassDef } from "../classfile/model.ts";
import { useOverloadsForUnsetProperties } from "./constant-arguments.ts";
import { LOAD_NULL, loadInt, NOP } from "./conversions.ts";
import { givesBundleContents, withPackedTable } from "./packed-tables.ts";
import { usePlainFormats } from "./plain-formats.ts";

const POP: Bytecode = { op: "stack", operation: "pop" };
const PIPELINE = /^java\/util\/stream\/\w+Pipeline(\$Head)?$/;
const STREAM_NODE = /^java\/util\/stream\/Node(\$Of\w+)?$/;
const SORTING_TASK = /^java\/util\/DualPivotQuicksort\$(Sorter|Merger|RunMerger)$/;

interface Known {
  /** Null and false are 0. */
  readonly value: 0 | 1;
  /** Replaces the instruction: it pops the same operands, and pushes no result. */
  readonly replacement: Bytecode;
}

function knownValue(bytecode: Bytecode): Known | undefined {
  if (bytecode.op === "getstatic")
    return bytecode.field.name === "$assertionsDisabled" ? { value: 1, replacement: NOP } : undefined;
  if (bytecode.op !== "invoke") return undefined;
  const { owner, name } = bytecode.method;
  if (name === "getSecurityManager" && owner === "java/lang/System") return { value: 0, replacement: NOP };
  const isOfParallelStream =
    (name === "isParallel" && PIPELINE.test(owner)) || (name === "getChildCount" && STREAM_NODE.test(owner));
  return isOfParallelStream ? { value: 0, replacement: POP } : undefined;
}

/** Only a sort with a parallelism above 1 reaches these instructions, and `replaceCall` makes the parallelism 1. */
const forksSort = (bytecode: Bytecode): boolean =>
  bytecode.op === "new"
    ? SORTING_TASK.test(bytecode.className)
    : bytecode.op === "invoke" && SORTING_TASK.test(bytecode.method.owner);

function replaceCall(bytecode: Bytecode, caller: string): Bytecode {
  const asksForParallelism = bytecode.op === "invoke" && bytecode.method.name === "getCommonPoolParallelism";
  return asksForParallelism && caller === "java/util/Arrays" ? loadInt(1) : bytecode;
}

export function foldKnownValues(type: ClassDef): ClassDef {
  const lighten = (code: Code) => usePlainFormats(useOverloadsForUnsetProperties(code), type.name);
  const methods = type.methods.map((method) => {
    const { loadCode } = method;
    if (!loadCode) return method;
    if (givesBundleContents(method)) return { ...method, loadCode: () => withPackedTable(loadCode(), type.name) };
    return { ...method, loadCode: () => fold(lighten(loadCode()), type.name) };
  });
  return { ...type, methods };
}

function fold(code: Code, caller: string): Code {
  const instructions = code.instructions.map((bytecode) => replaceCall(bytecode, caller));
  if (!instructions.some((bytecode) => knownValue(bytecode) || forksSort(bytecode))) return { ...code, instructions };
  const entries = entriesOf(code);
  code.instructions.forEach((bytecode, index) => {
    if (forksSort(bytecode)) instructions[index] = deadAt(index);
    const known = knownValue(bytecode);
    if (!known) return;
    const [store, load] = instructions.slice(index + 1, index + 3);
    const isViaLocal =
      store?.op === "store" && store.kind === "ref" && load?.op === "load" && store.local === load.local;
    const at = index + (isViaLocal ? 3 : 1);
    const test: Bytecode | undefined = instructions[at];
    if (test?.op !== "if" || test.operands !== 1) return;
    for (let between = index + 1; between <= at; between++) if (entries.has(between)) return;
    if (isViaLocal) instructions.splice(index, 3, LOAD_NULL, store, NOP);
    else instructions[index] = known.replacement;
    const isTaken = OUTCOMES[test.condition] & (known.value === 0 ? OUTCOMES.eq : OUTCOMES.gt);
    instructions[at] = isTaken ? { op: "goto", target: test.target } : NOP;
  });
  return withoutDeadCode({ ...code, instructions });
}

const deadAt = (index: number): Bytecode => ({ op: "goto", target: index });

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
    instructions: instructions.map((bytecode, index) => (live.has(index) ? bytecode : deadAt(index))),
    handlers: handlers.filter(({ target }) => live.has(target)),
  };
}
