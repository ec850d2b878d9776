// The code generator's first IR: blocks of steps, each about one DOJA operation, joined by values.
// A value does not yet say how it travels. Scheduling decides that: directly where it can, else through a frame slot.
import type { Condition } from "../../../java/classfile/bytecode.ts";
import type { Variable } from "../../../java/ssa/ir/graph.ts";
import type { Operation, Width } from "../../isa/operation.ts";
import { readPoint, type Segment, SegmentSet } from "./segments.ts";

export interface Literal {
  /** A bigint for 64 bits. */
  readonly bits: number | bigint;
  /** The symbol whose value this is, in assembly syntax. */
  readonly symbol?: string;
  /** Set for an operand that is too large for `imm`. */
  readonly poolIndex?: number;
}

export class Value {
  /** Set for a constant, which is made anew for each use and needs no slot. */
  literal: Literal | undefined = undefined;
  /** Set for a parameter, which stays in the slot where the caller pushed it. */
  argumentSlot: number | undefined = undefined;
  /** A phi's temporary is assigned on each edge into the phi's block. Any other value is assigned once. */
  isPhiTemporary = false;
  variable: Variable | undefined = undefined;
  /** Its live range, from `findLiveRanges` on. */
  segments: Segment[] = [];
  /** Valid from `placePushes` on. */
  useCount = 0;
  /** Read this through `groupOf`. */
  group: SlotGroup | undefined = undefined;

  constructor(readonly width: 32 | 64) {}
}

/** Coalesced values: those of them that need a frame slot get the same one. */
export class SlotGroup {
  private segments: SegmentSet | undefined = undefined;
  mergedInto: SlotGroup | undefined = undefined;
  /** The sum of `weightOf` over the values' definitions and uses. */
  weight = 0;
  argumentSlot: number | undefined;
  /** The name of a source variable among the values. */
  variable: string | undefined;
  /** True once cross-block transfers have replaced all its reads and writes. */
  bypassesSlot = false;

  constructor(private readonly first: Value) {
    this.argumentSlot = first.argumentSlot;
    this.variable = first.variable?.name;
  }

  /** The union of the values' live ranges. Most values travel directly, and are never asked. */
  get liveRange(): SegmentSet {
    if (!this.segments) {
      this.segments = new SegmentSet();
      this.segments.add(this.first.segments);
    }
    return this.segments;
  }
}

/** The value's live range must be known. Until it is coalesced, a value has a group to itself. */
export function groupOf(value: Value): SlotGroup {
  value.group ??= new SlotGroup(value);
  while (value.group.mergedInto) value.group = value.group.mergedInto;
  return value.group;
}

export type Action =
  | { readonly kind: "operation"; readonly operation: Operation; readonly immediate?: Literal }
  /** `placePushes` adds a push for each of `args`. If there is a result, the next step receives it. */
  | {
      readonly kind: "call";
      readonly operation: Operation;
      readonly immediate?: Literal;
      readonly args: readonly Value[];
      readonly callResult: Width | "never";
    }
  /** `receive` takes the value that arrives after a call or at the start of a handler. */
  | { readonly kind: "receive" | "return" }
  /** `forHandler` marks a copy to the temporary of a handler's phi, which is read if the block throws. */
  | { readonly kind: "copy"; readonly forHandler: boolean }
  /** Sets a source variable at -O0. This copy is never coalesced, and writes a slot even if nobody reads it. */
  | { readonly kind: "assign" };

export class Step {
  /** Its place in the whole method, from `findLiveRanges` on. */
  position = -1;
  mayThrow = false;

  constructor(
    readonly action: Action,
    /** By port. */
    public operands: readonly (Value | undefined)[],
    readonly result: Value | undefined,
    readonly line: number,
  ) {}
}

/** True for a copy within one slot group, which needs no instruction. */
export function isCoalescedCopy({ action, operands: [source], result }: Step): boolean {
  return action.kind === "copy" && !!source && !source.literal && !!result && groupOf(source) === groupOf(result);
}

type BlockExit =
  /** The block's last step returns or throws. */
  | { readonly kind: "none" }
  | { readonly kind: "jump"; readonly target: StepBlock; readonly line: number }
  /** The block's last step is the `return_tm`, and the addresses of `targets` are in the pool. */
  | { readonly kind: "table"; readonly poolIndex: number; readonly targets: readonly StepBlock[] }
  /** The block's last step is the branch instruction. */
  | {
      readonly kind: "branch";
      readonly condition: Condition;
      readonly taken: StepBlock;
      readonly otherwise: StepBlock;
    };

interface Handler {
  /** Undefined, with class index 0, for a handler that catches everything. */
  readonly className: string | undefined;
  readonly classIndex: number;
  /** The handler's first block. */
  readonly landing: StepBlock;
}

export class StepBlock {
  steps: Step[] = [];
  exit: BlockExit = { kind: "none" };
  /** In search order, for all its steps that may throw. */
  handlers: readonly Handler[] = [];
  /** How many of its first steps `joinBlocks` has brought in from before the `try`. */
  stepsBeforeTry = 0;
  /** The point before its first step, from `findLiveRanges` on. */
  start = -1;

  constructor(public loopDepth: number) {}

  get end(): number {
    return this.start + readPoint(this.steps.length + 1);
  }

  get lastThrow(): Step | undefined {
    return this.steps.findLast(({ mayThrow }) => mayThrow);
  }
}

export interface StepGraph {
  /** In the order of the code. Nothing jumps to the first. */
  blocks: StepBlock[];
  readonly parameters: readonly Value[];
  readonly argumentWords: number;
  readonly resultWidth: Width;
}

export function jumpTargets({ exit }: StepBlock): StepBlock[] {
  if (exit.kind === "branch") return [exit.taken, exit.otherwise];
  if (exit.kind === "table") return [...new Set(exit.targets)];
  return exit.kind === "jump" ? [exit.target] : [];
}

/** Counts exceptional edges too. */
export function findPredecessors({ blocks }: StepGraph): Map<StepBlock, StepBlock[]> {
  const predecessors = new Map<StepBlock, StepBlock[]>();
  for (const block of blocks) predecessors.set(block, []);
  for (const block of blocks) {
    for (const target of jumpTargets(block)) predecessors.get(target)?.push(block);
    for (const { landing } of block.handlers) predecessors.get(landing)?.push(block);
  }
  return predecessors;
}

/** An estimate of how often the block runs, relative to others. */
export const weightOf = ({ loopDepth }: StepBlock): number => 8 ** Math.min(loopDepth, 5);

export const BRANCHES: Readonly<Record<Condition, string>> = {
  eq: "breq",
  ne: "brne",
  lt: "brl",
  ge: "brge",
  gt: "brg",
  le: "brle",
};
