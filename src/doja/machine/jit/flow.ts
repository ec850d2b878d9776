// Follows the values in flight through the code, so that each operand is known to come from one instruction.
//
// A block is a position together with what is in flight there. Code that is reached with different values in flight
// becomes several blocks. An instruction whose operands are wrong ends its block, and the interpreter reports it.
//
// A call of a small method is followed like a jump, into a copy of the callee whose returns expect to come back.
import type { BasicBlock } from "../../../machine/regions/region-writer.ts";
import { NON_RETURNING_AMTIS, RETURN_ADDRESS_OFFSET } from "../../isa/abi.ts";
import { INSTRUCTION_BYTES, type Instruction } from "../../isa/encoding.ts";
import {
  advance,
  type InFlight,
  keyOf,
  NOTHING,
  oneValue,
  resultOf,
  type Start,
  type Step,
  shapeOf,
} from "./in-flight.ts";

export const MAX_INSTRUCTIONS = 3000;

/** A jump whose targets lie further apart is left to the host, since `br_table` needs a label for each position. */
const MAX_TABLE_SPAN = 4 * MAX_INSTRUCTIONS;

const MAX_INLINED_INSTRUCTIONS = 48;
const MAX_INLINING_DEPTH = 2;
/** Nothing more is inlined into a function of this size. */
const INLINING_BUDGET = 800;

export interface Callee {
  readonly position: number;
  /** For a virtual or interface call: the class of the receiver that leads to this callee. */
  readonly classIndex?: number;
}

export interface FlowBlock extends BasicBlock, Start {
  readonly steps: Step[];
  length: number;
  /** For a branch: the block if taken, then the block if not. For a return: where it is expected to go. */
  readonly successors: this[];
  /** For inlined code: the positions that it and its inlined callers expect to return to, the innermost last. */
  readonly returns: readonly number[];
  /** For a call: the inlined copies of its callees. They are the block's last successors. */
  readonly inlined: { readonly classIndex?: number; readonly start: FlowBlock }[];
  /** An entry takes its values from the host or from a callee. It has no steps. */
  readonly isEntry: boolean;
  /** True if the frame may have changed just before the block, so that its slots must be loaded again. */
  reloadsFrame: boolean;
  /** Where the block leaves compiled code, if it has no successor and does not return. */
  end?: Start & { readonly cause: "bail" | "edge" };
}

export interface CodeSource {
  /** Undefined for an instruction that must not be compiled. */
  instructionAt(position: number): Instruction | undefined;
  /** A word of the constant pool. */
  constantAt(index: number): number | undefined;
  /** The targets of the table jump at this position, if there is one. */
  targetsAt(position: number): readonly number[] | undefined;
  /** The likely callees that are hot enough to inline. */
  calleesOf(call: Step): readonly Callee[];
}

/** What is in flight at the start of a method: the return address. */
export const AT_ENTRY: InFlight = oneValue(RETURN_ADDRESS_OFFSET, 32);

const CHANGES_FRAME = /^(invoke_fs|return_fs|pop)/;

const targetOf = (position: number, { immediate }: Instruction): number => position + immediate / INSTRUCTION_BYTES;

export class FlowGraph {
  readonly blocks: FlowBlock[] = [];
  private readonly known = new Map<string, FlowBlock>();
  private readonly leaders = new Set<number>();
  private instructions = 0;

  constructor(
    private readonly source: CodeSource,
    starts: readonly Start[],
  ) {
    const positions = starts.map(({ position }) => position);
    this.findLeaders(positions, 2 * MAX_INSTRUCTIONS);
    for (const start of starts) this.blockAt(start, [], true);
    for (const block of this.blocks) {
      if (block.isEntry) block.successors.push(this.blockAt(block, block.returns, false));
      else this.fill(block);
    }
  }

  /** Notes where blocks start in the code that `starts` lead to. False if that has more than `limit` instructions. */
  private findLeaders(starts: readonly number[], limit: number): boolean {
    const reached = new Set(starts);
    for (const position of reached) this.leaders.add(position);
    for (const position of reached) {
      if (reached.size > limit) return false;
      const instruction = this.source.instructionAt(position);
      if (!instruction || neverReturns(instruction)) continue;
      const { role } = instruction.operation;
      if (role === "jump" || role === "branch") {
        this.leaders.add(targetOf(position, instruction));
        reached.add(targetOf(position, instruction));
      }
      for (const target of role === "return" ? this.tableTargets(position) : []) {
        this.leaders.add(target);
        reached.add(target);
      }
      if (role !== "jump" && role !== "return") reached.add(position + 1);
    }
    return true;
  }

  /** The targets of a table jump, in ascending order and each once. */
  private tableTargets(position: number): number[] {
    const targets = [...new Set(this.source.targetsAt(position))].sort((a, b) => a - b);
    return targets[targets.length - 1] - targets[0] < MAX_TABLE_SPAN ? targets : [];
  }

  private blockAt({ position, inFlight }: Start, returns: readonly number[], isEntry: boolean): FlowBlock {
    const key = `${position} ${returns} ${isEntry} ${keyOf(inFlight)}`;
    let block = this.known.get(key);
    if (!block) {
      const start = { position, inFlight: shapeOf(inFlight), returns, rank: returns[0] ?? position };
      block = { ...start, inlined: [], steps: [], length: 0, successors: [], isEntry, reloadsFrame: isEntry };
      this.known.set(key, block);
      this.blocks.push(block);
    }
    return block;
  }

  private fill(block: FlowBlock): void {
    const { returns } = block;
    let { position, inFlight } = block;
    for (;;) {
      const instruction = this.source.instructionAt(position);
      const step = instruction && advance(position, instruction, inFlight, this.source);
      const isFull = this.instructions >= MAX_INSTRUCTIONS && block.length === 0;
      if (!step || isFull || !this.canCompile(step)) {
        block.end = { position, inFlight, cause: step && isFull ? "edge" : "bail" };
        return;
      }
      this.instructions++;
      block.length = block.steps.push(step);
      const { role, mnemonic } = step.instruction.operation;
      inFlight = step.after;
      const goTo = (next: number) => {
        if (next <= position && returns.length === 0) this.blockAt({ position: next, inFlight }, returns, true);
        block.successors.push(this.blockAt({ position: next, inFlight }, returns, false));
      };
      if (role === "invoke") this.followCall(block, step);
      if (role === "jump" || role === "branch") goTo(targetOf(position, step.instruction));
      if (role === "return") for (const target of this.tableTargets(position)) goTo(target);
      if (role === "return" && block.successors.length === 0 && returns.length > 0) {
        const back = { position: returns[returns.length - 1], inFlight };
        block.successors.push(this.blockAt(back, returns.slice(0, -1), false));
      }
      if (role === "invoke" || role === "jump" || role === "return") return;
      const changesFrame = CHANGES_FRAME.test(mnemonic);
      if (role === "branch" || changesFrame || this.leaders.has(position + 1) || block.length >= MAX_INSTRUCTIONS) {
        goTo(position + 1);
        if (changesFrame) block.successors[0].reloadsFrame = true;
        return;
      }
      position++;
    }
  }

  /** The instruction after a call tells what it expects. One that discards the result counts as part of the call. */
  private followCall(block: FlowBlock, step: Step): void {
    const { position, instruction } = step;
    const next = neverReturns(instruction) ? undefined : this.source.instructionAt(position + 1)?.operation;
    if (!next) return;
    const discards = next.role === "discard";
    const inFlight = discards || next.ports[0] === 0 ? NOTHING : oneValue(0, next.ports[0]);
    const afterwards = this.blockAt({ position: position + (discards ? 2 : 1), inFlight }, block.returns, true);
    this.inlineCallees(block, step);
    if (makesCall(block)) block.successors.push(afterwards);
    block.successors.push(...block.inlined.map(({ start }) => start));
  }

  private inlineCallees({ returns, inlined }: FlowBlock, call: Step): void {
    if (returns.length >= MAX_INLINING_DEPTH || this.instructions >= INLINING_BUDGET) return;
    for (const { position, classIndex } of this.source.calleesOf(call)) {
      if (!this.findLeaders([position], MAX_INLINED_INSTRUCTIONS)) continue;
      const start = this.blockAt({ position, inFlight: AT_ENTRY }, [...returns, call.position + 1], false);
      inlined.push({ classIndex, start });
    }
  }

  private canCompile({ position, instruction, after }: Step): boolean {
    const { role } = instruction.operation;
    if (role === "invoke") return keyOf(after) === keyOf(AT_ENTRY);
    if (role === "return") return resultOf(after) !== undefined || this.tableTargets(position).length > 0;
    if (role !== "jump" && role !== "branch") return true;
    return this.source.instructionAt(targetOf(position, instruction)) !== undefined;
  }
}

/** For a block that ends with a call: false if its only possible callee is inlined. */
export const makesCall = ({ inlined }: FlowBlock): boolean =>
  inlined.every(({ classIndex }) => classIndex !== undefined);

const neverReturns = ({ operation, immediate }: Instruction): boolean =>
  operation.mnemonic === "inv_static_i" && immediate < NON_RETURNING_AMTIS;
