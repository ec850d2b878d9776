// Where control goes after an instruction, exceptions aside.
import type { Bytecode, Code } from "./bytecode.ts";

const ENDS_FLOW: ReadonlySet<Bytecode["op"]> = new Set(["goto", "switch", "return", "athrow", "ret"]);

/** A `jsr` counts as falling through, since its subroutine returns there. */
export const fallsThrough = (instruction: Bytecode): boolean => !ENDS_FLOW.has(instruction.op);

export function targetsOf(instruction: Bytecode): readonly number[] {
  if (instruction.op === "switch") return [...instruction.targets, instruction.otherwise];
  return "target" in instruction ? [instruction.target] : [];
}

/** The instructions that a branch or a handler leads to. */
export const entriesOf = ({ instructions, handlers }: Code): Set<number> =>
  new Set([...instructions.flatMap(targetsOf), ...handlers.map(({ target }) => target)]);

export function mapTargets(instruction: Bytecode, map: (target: number) => number): Bytecode {
  if (instruction.op === "switch") {
    const targets = instruction.targets.map((target) => map(target));
    return { ...instruction, targets, otherwise: map(instruction.otherwise) };
  }
  return "target" in instruction ? { ...instruction, target: map(instruction.target) } : instruction;
}
