// Cuts bytecode into basic blocks, and finds the locals that are live at the start of each.
import { reversePostorder } from "../../../support/graph-order.ts";
import type { Code, Handler } from "../../classfile/bytecode.ts";
import { fallsThrough, targetsOf } from "../../classfile/control-flow.ts";
import { LocalNumbering, LocalSet } from "./local-set.ts";

/** Bytecode that the JVM's verifier would refuse. */
export class InvalidCode extends Error {}

/** A basic block of bytecode. All its instructions have the same handlers. */
export interface BytecodeBlock {
  readonly start: number;
  readonly end: number;
  readonly successors: BytecodeBlock[];
  /** In the order in which they are tried, up to the first that catches everything. */
  readonly handlers: { readonly className: string | undefined; readonly target: BytecodeBlock }[];
  /** The locals whose values on entry may be read, by a handler too. */
  readonly live: LocalSet;
}

export interface BytecodeFlow {
  /** The reachable blocks, in reverse postorder. */
  readonly blocks: readonly BytecodeBlock[];
  blockAt(start: number): BytecodeBlock;
}

export function analyseFlow(code: Code): BytecodeFlow {
  const starts = findStarts(code);
  const numbering = new LocalNumbering(code);
  const byStart = new Map<number, BytecodeBlock>();
  starts.forEach((start, index) => {
    const end = starts[index + 1] ?? code.instructions.length;
    byStart.set(start, { start, end, successors: [], handlers: [], live: new LocalSet(numbering) });
  });
  const blockAt = (start: number): BytecodeBlock => {
    const block = byStart.get(start);
    if (!block) throw new Error(`no block starts at instruction ${start}`);
    return block;
  };

  for (const handler of code.handlers) protect(handler, blockAt);
  const blocks = reversePostorder(blockAt(0), (block) => {
    const last = code.instructions[block.end - 1];
    const targets = fallsThrough(last) ? targetsOf(last).concat(block.end) : targetsOf(last);
    const mayRepeat = targets.length > 2 || targets[0] === targets[1];
    for (const start of mayRepeat ? new Set(targets) : targets) block.successors.push(blockAt(start));
    if (block.handlers.length === 0) return block.successors;
    return [...block.handlers.map(({ target }) => target), ...block.successors];
  });
  findLiveLocals(code, blocks, numbering);
  return { blocks, blockAt };
}

function findStarts({ instructions, handlers }: Code): number[] {
  const isStart = new Array<boolean>(instructions.length + 1).fill(false);
  for (let index = 0; index < instructions.length; index++) {
    const targets = targetsOf(instructions[index]);
    for (let at = 0; at < targets.length; at++) isStart[targets[at]] = true;
    if (targets.length > 0 || !fallsThrough(instructions[index])) isStart[index + 1] = true;
  }
  for (const { start, end, target } of handlers) for (const index of [start, end, target]) isStart[index] = true;
  const starts = [0];
  for (let index = 1; index < instructions.length; index++) if (isStart[index]) starts.push(index);
  return starts;
}

function protect({ start, end, target, className }: Handler, blockAt: BytecodeFlow["blockAt"]): void {
  for (let at = start; at < end; at = blockAt(at).end) {
    const { handlers } = blockAt(at);
    const isShadowed = handlers.length > 0 && handlers[handlers.length - 1].className === undefined;
    if (!isShadowed) handlers.push({ className, target: blockAt(target) });
  }
}

/** Fills in `live`. Each sweep carries it over one more backward jump, so real code needs two or three. */
function findLiveLocals({ instructions }: Code, blocks: BytecodeBlock[], numbering: LocalNumbering): void {
  const stores = blocks.map(({ start, end, live }) => {
    const stored = new LocalSet(numbering);
    for (let index = start; index < end; index++) {
      const bytecode = instructions[index];
      if (bytecode.op === "store") stored.add(bytecode.local);
      else if ((bytecode.op === "load" || bytecode.op === "iinc") && !stored.has(bytecode.local)) {
        live.add(bytecode.local);
      }
    }
    return stored;
  });
  for (let grew = true; grew; ) {
    grew = false;
    for (let index = blocks.length - 1; index >= 0; index--) {
      const { live, successors, handlers } = blocks[index];
      for (const successor of successors) grew = live.addAll(successor.live, stores[index]) || grew;
      for (const { target } of handlers) grew = live.addAll(target.live) || grew;
    }
  }
}
