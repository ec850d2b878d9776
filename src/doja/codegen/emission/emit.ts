// Joins the blocks into one list of instructions, and turns references between them into numbers: offsets, branch
// distances and exception ranges.
import { NEGATED } from "../../../java/classfile/conditions.ts";
import { inputError } from "../../../support/diagnostics.ts";
import { plainInstruction } from "../../code/unwind-handler.ts";
import { RETURN_ADDRESS_OFFSET } from "../../isa/abi.ts";
import { operationNamed } from "../../isa/config.ts";
import { fitsImmediate, INSTRUCTION_BYTES } from "../../isa/encoding.ts";
import type { CodeHandler, CodeInstruction } from "../../isa/method-code.ts";
import type { DojaConfig } from "../../isa/operation.ts";
import type { MachineBlock, MachineInstruction } from "../ir/machine-code.ts";
import { BRANCHES, type Step, type StepBlock } from "../ir/steps.ts";
import type { MachineMethod } from "../scheduling/schedule.ts";

export interface EmittedCode {
  readonly instructions: CodeInstruction[];
  readonly handlers: CodeHandler[];
  /** The step that each instruction was written for. */
  readonly steps: readonly (Step | undefined)[];
}

const lengthOf = ({ bodyLength, jumps }: MachineBlock): number =>
  jumps.reduce((sum, { isFar }) => sum + (isFar ? 2 : 1), bodyLength);

/** Sets each block's `start`. Branches start short, and are widened until all reach. None shrinks, so this ends. */
function relaxBranches(blocks: readonly MachineBlock[], config: DojaConfig): void {
  const branch = operationNamed(config, BRANCHES.eq);
  for (let widened = true; widened; ) {
    let start = 0;
    for (const block of blocks) {
      block.start = start;
      start += lengthOf(block);
    }
    widened = false;
    for (const { start, bodyLength, jumps } of blocks) {
      const [jump] = jumps;
      if (!jump?.condition || jump.isFar) continue;
      jump.isFar = !fitsImmediate(branch, (jump.target.start - start - bodyLength) * INSTRUCTION_BYTES);
      widened ||= jump.isFar;
    }
  }
}

function offsetOf({ operation, receiver, crossBlock, index }: MachineInstruction): number {
  if (operation.role === "invoke") return RETURN_ADDRESS_OFFSET;
  return crossBlock?.offset ?? (receiver ? receiver.index - index - 1 : 0);
}

/** `title` and `origin` are for messages. */
export function emit(title: () => string, origin: string, { blocks }: MachineMethod, config: DojaConfig): EmittedCode {
  relaxBranches(blocks, config);
  const code: CodeInstruction[] = [];
  const steps: (Step | undefined)[] = [];
  for (const { source, instructions, bodyLength, branch, jumps, table } of blocks) {
    for (let at = 0; at < bodyLength; at++) {
      const { operation, immediate, port, keep, symbol, callResult, step } = instructions[at];
      const offset = offsetOf(instructions[at]);
      code.push({ operation, immediate, offset, port, keep, line: step?.line, symbol, callResult });
      steps.push(step);
    }
    if (table && source.exit.kind === "table") {
      const last = code.length - 1;
      const targets = table.map(({ start }) => start);
      code[last] = { ...code[last], table: { poolIndex: source.exit.poolIndex, targets } };
    }
    const line = source.exit.kind === "jump" ? source.exit.line : branch?.step?.line;
    const jumpTo = (mnemonic: string, target: number) => {
      const operation = operationNamed(config, mnemonic);
      const immediate = (target - code.length) * INSTRUCTION_BYTES;
      if (!fitsImmediate(operation, immediate)) {
        const need = `${title()} needs a jump of ${Math.abs(immediate)} bytes`;
        throw inputError(origin, `${need}, but 'goto' reaches only 1 MiB; split the method`);
      }
      code.push(plainInstruction(operation, immediate, line));
      steps.push(branch?.step);
    };
    for (const { condition, target, isFar } of jumps) {
      if (condition && isFar) jumpTo(BRANCHES[NEGATED[condition]], code.length + 2);
      jumpTo(condition && !isFar ? BRANCHES[condition] : "goto", target.start);
    }
  }
  return { instructions: code, steps, handlers: exceptionRanges(blocks) };
}

/** One range runs on over all blocks that have the same handlers or cannot throw. */
function exceptionRanges(blocks: readonly MachineBlock[]): CodeHandler[] {
  const ranges: { start: number; end: number; first: MachineBlock }[] = [];
  for (const block of blocks) {
    if (!block.source.lastThrow) continue;
    const previous = ranges.at(-1);
    const end = block.start + lengthOf(block);
    if (previous && haveSameHandlers(previous.first.source, block.source)) previous.end = end;
    else ranges.push({ start: block.start, end, first: block });
  }
  return ranges.flatMap(({ start, end, first: { source, landings } }) =>
    source.handlers.map(({ classIndex }, index) => ({ start, end, target: landings[index].start, classIndex })),
  );
}

function haveSameHandlers({ handlers: a }: StepBlock, { handlers: b }: StepBlock): boolean {
  if (a.length !== b.length) return false;
  return a.every(({ classIndex, landing }, at) => classIndex === b[at].classIndex && landing === b[at].landing);
}
