// Strings the scheduled blocks together: jumps, distances and exception ranges.
import type { Condition } from "../../java/classfile/bytecode.ts";
import { RETURN_ADDRESS_OFFSET } from "../isa/abi.ts";
import { operationNamed } from "../isa/config.ts";
import { fitsImmediate, INSTRUCTION_BYTES } from "../isa/encoding.ts";
import type { CodeHandler, CodeInstruction } from "../isa/method-code.ts";
import type { DojaConfig } from "../isa/operation.ts";
import type { Draft } from "./draft.ts";
import { BRANCHES, type FlowBlock, type FlowHandler, jumpTargets, type Step } from "./flow.ts";
import type { Schedule } from "./schedule.ts";

const NEGATED: Readonly<Record<Condition, Condition>> = { eq: "ne", ne: "eq", lt: "ge", ge: "lt", gt: "le", le: "gt" };

export interface LaidOutCode {
  readonly instructions: CodeInstruction[];
  readonly handlers: readonly CodeHandler[];
  /** The step that each instruction was written for. */
  readonly steps: readonly (Step | undefined)[];
}

/** A method so long that `goto` cannot cross it. */
export class JumpTooFar extends Error {}

interface Jump {
  /** Absent for `goto`. */
  readonly condition?: Condition;
  readonly target: Piece;
  /** Written as the opposite branch over a `goto`. */
  isFar: boolean;
}

interface Piece {
  readonly block: FlowBlock;
  /** Without the final branch, or the `nop` that stands for the caller. */
  readonly body: readonly Draft[];
  readonly branch: Draft | undefined;
  jumps: Jump[];
  start: number;
}

export function layOut(schedule: Schedule, config: DojaConfig): LaidOutCode {
  const pieces = new Map(
    schedule.flow.blocks.map((block) => [block, toPiece(block, schedule.drafts.get(block) ?? [])]),
  );
  const destination = skipEmptyBlocks(pieces);
  const [entry] = pieces.values();
  const reached = new Set([entry]);
  for (const { block } of reached) {
    for (const next of [...jumpTargets(block), ...block.handlers.map(({ landing }) => landing)])
      reached.add(destination(next));
  }
  const order = [...pieces.values()].filter((piece) => reached.has(piece));
  order.forEach((piece, index) => {
    piece.jumps = chooseJumps(piece.block, order[index + 1], destination);
  });
  assignStarts(order, config);
  return { ...writeInstructions(order, config), handlers: exceptionRanges(order, destination) };
}

function toPiece(block: FlowBlock, drafts: readonly Draft[]): Piece {
  const branch = block.exit.kind === "branch" ? drafts.at(-1) : undefined;
  const endsWithCaller = drafts.at(-2)?.operation.role === "return";
  return { block, body: branch || endsWithCaller ? drafts.slice(0, -1) : drafts, branch, jumps: [], start: 0 };
}

/** Gives the first piece from a block on that does something. An empty endless loop counts as doing something. */
function skipEmptyBlocks(pieces: ReadonlyMap<FlowBlock, Piece>): (block: FlowBlock) => Piece {
  const destinations = new Map<FlowBlock, Piece>();
  return (start) => {
    const passed = new Set<FlowBlock>();
    let block = start;
    while (
      !destinations.has(block) &&
      !passed.has(block) &&
      block.exit.kind === "jump" &&
      !pieces.get(block)?.body.length
    ) {
      passed.add(block);
      block = block.exit.target;
    }
    const piece = destinations.get(block) ?? pieces.get(block);
    if (!piece) throw new Error("a jump leaves the method");
    for (const empty of passed) destinations.set(empty, piece);
    return piece;
  };
}

function chooseJumps({ exit }: FlowBlock, next: Piece | undefined, destination: (block: FlowBlock) => Piece): Jump[] {
  const goTo = (target: Piece): Jump[] => (target === next ? [] : [{ target, isFar: false }]);
  if (exit.kind === "none") return [];
  if (exit.kind === "jump") return goTo(destination(exit.target));
  const [taken, otherwise] = [destination(exit.taken), destination(exit.otherwise)];
  if (taken === next) return [{ condition: NEGATED[exit.condition], target: otherwise, isFar: false }];
  return [{ condition: exit.condition, target: taken, isFar: false }, ...goTo(otherwise)];
}

const lengthOf = ({ body, jumps }: Piece): number =>
  jumps.reduce((sum, { isFar }) => sum + (isFar ? 2 : 1), body.length);

/** Branches start short and are widened until all reach. Nothing shrinks, so the loop ends. */
function assignStarts(order: readonly Piece[], config: DojaConfig): void {
  const branch = operationNamed(config, BRANCHES.eq);
  for (let widened = true; widened; ) {
    let start = 0;
    for (const piece of order) {
      piece.start = start;
      start += lengthOf(piece);
    }
    widened = false;
    for (const { start, body, jumps } of order) {
      const [jump] = jumps;
      if (!jump?.condition || jump.isFar) continue;
      jump.isFar = !fitsImmediate(branch, (jump.target.start - start - body.length) * INSTRUCTION_BYTES);
      widened ||= jump.isFar;
    }
  }
}

function writeInstructions(order: readonly Piece[], config: DojaConfig): Omit<LaidOutCode, "handlers"> {
  const instructions: CodeInstruction[] = [];
  const steps: (Step | undefined)[] = [];
  for (const { block, body, branch, jumps } of order) {
    for (const { operation, immediate, receiver, index, port, keep, symbol, callResult, step } of body) {
      const sendsTo = operation.role === "invoke" ? RETURN_ADDRESS_OFFSET : receiver ? receiver.index - index - 1 : 0;
      instructions.push({ operation, immediate, offset: sendsTo, port, keep, line: step?.line, symbol, callResult });
      steps.push(step);
    }
    const line = block.exit.kind === "jump" ? block.exit.line : branch?.step?.line;
    const jumpTo = (mnemonic: string, target: number) => {
      const operation = operationNamed(config, mnemonic);
      const immediate = (target - instructions.length) * INSTRUCTION_BYTES;
      if (!fitsImmediate(operation, immediate)) throw new JumpTooFar(`a jump of ${Math.abs(immediate)} bytes`);
      instructions.push({
        operation,
        immediate,
        offset: 0,
        port: 0,
        keep: false,
        line,
        symbol: undefined,
        callResult: undefined,
      });
      steps.push(branch?.step);
    };
    for (const { condition, target, isFar } of jumps) {
      if (condition && isFar) jumpTo(BRANCHES[NEGATED[condition]], instructions.length + 2);
      jumpTo(condition && !isFar ? BRANCHES[condition] : "goto", target.start);
    }
  }
  return { instructions, steps };
}

/** One range runs on over all blocks that have the same handlers or cannot throw. */
function exceptionRanges(order: readonly Piece[], destination: (block: FlowBlock) => Piece): CodeHandler[] {
  const ranges: { start: number; end: number; handlers: readonly FlowHandler[] }[] = [];
  for (const piece of order) {
    const { lastThrow, handlers } = piece.block;
    if (!lastThrow) continue;
    const previous = ranges.at(-1);
    const end = piece.start + lengthOf(piece);
    if (previous && areSame(previous.handlers, handlers)) previous.end = end;
    else ranges.push({ start: piece.start, end, handlers });
  }
  return ranges.flatMap(({ start, end, handlers }) =>
    handlers.map(({ classIndex, landing }) => ({ start, end, target: destination(landing).start, classIndex })),
  );
}

function areSame(first: readonly FlowHandler[], second: readonly FlowHandler[]): boolean {
  return (
    first.length === second.length &&
    first.every(
      ({ classIndex, landing }, index) => classIndex === second[index].classIndex && landing === second[index].landing,
    )
  );
}
