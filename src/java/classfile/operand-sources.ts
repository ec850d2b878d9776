// Finds the instructions that may have computed each operand, looking through locals and copies on the stack.
import type { Bytecode, Code } from "./bytecode.ts";
import { fallsThrough, targetsOf } from "./control-flow.ts";
import { effectOf, SHUFFLES } from "./stack-words.ts";

/** Each is the index of an instruction, or `~n` for the method's nth word of parameters. */
export type Sources = readonly number[];
/** The words of the locals, and then those of the stack. */
type Frame = readonly Sources[];

/** By instruction: the sources of the words that it takes from the stack, deepest first. None if it cannot run. */
export function findOperandSources(code: Code): Sources[][] {
  const { instructions, handlers, maxLocals } = code;
  const frames = new Map<number, Frame>();
  const pending = new Set<number>();
  const flowTo = (index: number, frame: Frame) => {
    const known = frames.get(index);
    const joined = known?.map((sources, word) => union(sources, frame[word] ?? [])) ?? frame;
    if (index >= instructions.length || known?.every((sources, word) => sources === joined[word])) return;
    frames.set(index, joined);
    pending.add(index);
  };
  flowTo(
    0,
    Array.from({ length: maxLocals }, (_, word) => [~word]),
  );
  for (const index of pending) {
    pending.delete(index);
    const [bytecode, before] = [instructions[index], frames.get(index) ?? []];
    for (const { start, end, target } of handlers)
      if (index >= start && index < end) flowTo(target, [...before.slice(0, maxLocals), []]);
    const after = step(bytecode, index, before);
    for (const target of targetsOf(bytecode)) flowTo(target, after);
    if (fallsThrough(bytecode)) flowTo(index + 1, after);
  }
  return instructions.map((bytecode, index) => {
    const [takes] = effectOf(bytecode);
    return takes === 0 ? [] : (frames.get(index)?.slice(-takes) ?? []);
  });
}

function union(known: Sources, other: Sources): Sources {
  const added = known === other ? [] : other.filter((source) => !known.includes(source));
  return added.length === 0 ? known : [...known, ...added];
}

function step(bytecode: Bytecode, index: number, before: Frame): Frame {
  const [takes, gives] = effectOf(bytecode);
  const frame = [...before];
  const taken = frame.splice(frame.length - takes);
  if (bytecode.op === "stack") return [...frame, ...SHUFFLES[bytecode.operation].gives.map((at) => taken[at] ?? [])];
  if (bytecode.op === "load") return [...frame, ...before.slice(bytecode.local, bytecode.local + gives)];
  if (bytecode.op === "store") frame.splice(bytecode.local, takes, ...taken);
  if (bytecode.op === "iinc") frame[bytecode.local] = [index];
  return [...frame, ...Array.from({ length: gives }, () => [index])];
}
