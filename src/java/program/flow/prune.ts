// Leaves out of a method the code that the flow analysis never came to.
import type { Bytecode, Code } from "../../classfile/bytecode.ts";
import { fallsThrough } from "../../classfile/control-flow.ts";
import { CodeBuilder } from "../../rewrite/code-builder.ts";
import { LOAD_NULL } from "../../rewrite/conversions.ts";

/** Stands after an instruction that never completes, such as a call of a method that always throws. */
const UNREACHABLE: readonly Bytecode[] = [LOAD_NULL, { op: "athrow" }];

/** `isLive` has a 1 for each instruction that can run. Only the handlers that can catch something are in `code`. */
export function withoutDeadCode(code: Code, isLive: ArrayLike<number>): Code {
  const builder = new CodeBuilder();
  const labels = builder.labelsFor(code);
  if (!isLive[0]) builder.emit(...UNREACHABLE);
  code.instructions.forEach((bytecode, index) => {
    builder.mark(labels[index]);
    if (!isLive[index]) return;
    builder.line = code.lines[index];
    builder.emit(...replacementOf(bytecode, index, isLive));
  });
  builder.mark(labels[code.instructions.length]);
  builder.copyRanges(code, labels);
  return builder.finish(code.maxLocals, code.byteLength);
}

/** The labels of a fresh builder are the indices of the instructions, so targets stay as they are. */
function replacementOf(bytecode: Bytecode, index: number, isLive: ArrayLike<number>): readonly Bytecode[] {
  const goesOn = isLive[index + 1] === 1;
  if (bytecode.op === "if") {
    const drop: Bytecode = { op: "stack", operation: bytecode.operands === 2 ? "pop2" : "pop" };
    if (!isLive[bytecode.target]) return goesOn ? [drop] : UNREACHABLE;
    return goesOn ? [bytecode] : [drop, ...jump(index, bytecode.target, isLive)];
  }
  if (bytecode.op === "switch") {
    const live = [bytecode.otherwise, ...bytecode.targets].filter((target) => isLive[target]);
    if (live.length === 0) return UNREACHABLE;
    const [otherwise] = live;
    const isKept = (_: number, at: number) => isLive[bytecode.targets[at]] === 1;
    const [keys, targets] = [bytecode.keys.filter(isKept), bytecode.targets.filter(isKept)];
    if (new Set(live).size > 1) return [{ op: "switch", keys, targets, otherwise }];
    return [{ op: "stack", operation: "pop" }, ...jump(index, otherwise, isLive)];
  }
  if (bytecode.op === "goto") return jump(index, bytecode.target, isLive);
  return goesOn || !fallsThrough(bytecode) ? [bytecode] : [bytecode, ...UNREACHABLE];
}

function jump(from: number, target: number, isLive: ArrayLike<number>): Bytecode[] {
  let next = from + 1;
  while (next < target && !isLive[next]) next++;
  return next === target ? [] : [{ op: "goto", target }];
}
