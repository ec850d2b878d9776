// Follows every path through a method.
//
// A path carries a state. Where paths join, one whose state has been there before ends, since it can show
// nothing new. States look back no further than the longest offset, so they are finite and loops end too.
// Mostly all paths bring the same state to a join, and each instruction is visited once.
import { NON_RETURNING_AMTIS } from "../isa/abi.ts";
import { INSTRUCTION_BYTES } from "../isa/encoding.ts";
import type { CodeInstruction, MethodCode } from "../isa/method-code.ts";
import type { Findings } from "./violation.ts";

const BASE_BUDGET = 200_000;
const BUDGET_PER_INSTRUCTION = 50;

export interface PathState {
  /** Advances over the path's next instruction. Giving false abandons the path. */
  step(index: number): boolean;
  copy(): PathState;
  /** Equal for states that will behave alike. Empty when nothing is in flight. */
  key(): string;
}

export interface Path {
  readonly index: number;
  readonly state: PathState;
}

export function isJump({ operation }: CodeInstruction): boolean {
  return operation.role === "jump" || operation.role === "branch";
}

export function jumpTarget(instruction: CodeInstruction, index: number): number {
  return index + instruction.immediate / INSTRUCTION_BYTES;
}

/** Whether execution can go on with the instruction that follows in memory. */
export function fallsThrough({ operation, immediate, callResult }: CodeInstruction): boolean {
  if (operation.role !== "invoke") return operation.role !== "jump" && operation.role !== "return";
  if (callResult !== undefined) return callResult !== "never";
  return operation.mnemonic !== "inv_static_i" || immediate >= NON_RETURNING_AMTIS;
}

export function leavesByReturn({ operation, table }: CodeInstruction): boolean {
  return operation.role === "return" && !table;
}

/** Where an exception can enter the method. */
export function handlerEntries(code: MethodCode): number[] {
  const entries = new Set(code.handlers.map((handler) => handler.target));
  if (code.unwind !== undefined) entries.add(code.unwind);
  return [...entries];
}

/** Holds 1 for each instruction that can be reached other than from the one before it. */
export function findJoins(code: MethodCode): Uint8Array {
  const joins = new Uint8Array(code.instructions.length);
  code.instructions.forEach((instruction, index) => {
    if (isJump(instruction)) joins[jumpTarget(instruction, index)] = 1;
    if (instruction.table) for (const target of instruction.table.targets) joins[target] = 1;
  });
  for (const index of handlerEntries(code)) joins[index] = 1;
  return joins;
}

/** Targets must be valid, and a state must abandon a path that runs off the end. */
export function followPaths(code: MethodCode, joins: Uint8Array, starts: readonly Path[], findings: Findings): void {
  const { instructions } = code;
  const budget = BASE_BUDGET + BUDGET_PER_INSTRUCTION * instructions.length;
  const visits = new Visits();
  const pending = starts.toReversed();
  let steps = 0;
  for (let path = pending.pop(); path && !findings.isFull; path = pending.pop()) {
    const { state } = path;
    let { index } = path;
    while (!joins[index] || visits.isFirst(index, state.key())) {
      if (++steps > budget) {
        const cause = `too many paths reach ${findings.name(index)} with different values in flight`;
        findings.report("too-complex", [index], `${cause}: the check stops after ${budget} steps`);
        return;
      }
      if (!state.step(index)) break;
      const instruction = instructions[index];
      const { role } = instruction.operation;
      if (role === "branch") pending.push({ index: jumpTarget(instruction, index), state: state.copy() });
      if (instruction.table) {
        for (const target of new Set(instruction.table.targets)) pending.push({ index: target, state: state.copy() });
      }
      if (role === "jump") index = jumpTarget(instruction, index);
      else if (fallsThrough(instruction)) index++;
      else break;
    }
  }
}

class Visits {
  /** The empty state is by far the most common one, so it has a table of its own. */
  private readonly idle = new Set<number>();
  private readonly busy = new Set<string>();

  isFirst(index: number, key: string): boolean {
    if (key !== "") {
      const known = this.busy.size;
      return this.busy.add(`${index}:${key}`).size > known;
    }
    const known = this.idle.size;
    return this.idle.add(index).size > known;
  }
}
