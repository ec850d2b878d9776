// Where control goes after an instruction, exceptions aside.
import type { Bytecode, Code } from "./bytecode.ts";

/** A `jsr` counts as falling through, since its subroutine returns there. */
export const fallsThrough = ({ op }: Bytecode): boolean =>
  op !== "goto" && op !== "switch" && op !== "return" && op !== "athrow" && op !== "ret";

const NO_TARGETS: readonly number[] = [];

export function targetsOf(instruction: Bytecode): readonly number[] {
  const { op } = instruction;
  if (op === "switch") return [...instruction.targets, instruction.otherwise];
  return op === "if" || op === "goto" || op === "jsr" ? [instruction.target] : NO_TARGETS;
}

/** The instructions that a branch or a handler leads to. */
export function entriesOf({ instructions, handlers }: Code): Set<number> {
  const entries = new Set<number>();
  for (const instruction of instructions) {
    const targets = targetsOf(instruction);
    for (let at = 0; at < targets.length; at++) entries.add(targets[at]);
  }
  for (const { target } of handlers) entries.add(target);
  return entries;
}

export function mapTargets(instruction: Bytecode, map: (target: number) => number): Bytecode {
  const { op } = instruction;
  if (op === "goto" || op === "jsr") return { op, target: map(instruction.target) };
  if (op === "if") {
    const { kind, operands, condition, target } = instruction;
    return { op, kind, operands, condition, target: map(target) };
  }
  return op === "switch" ? mapCases(instruction, map) : instruction;
}

function mapCases(
  { keys, targets, otherwise }: Bytecode & { op: "switch" },
  map: (target: number) => number,
): Bytecode {
  return { op: "switch", keys, targets: targets.map((target) => map(target)), otherwise: map(otherwise) };
}
