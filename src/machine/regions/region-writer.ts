// Writes the control flow of a region of basic blocks, and counts its instructions exactly.
//
// `fuel` is the number of instructions that may still run. It is tested only at entries and loop headers, against the
// longest path to the next test. If too little is left the region ends there, and the interpreter runs the last few.
// A block with a single predecessor takes over that block's charge, so most blocks of a loop need no subtraction.
import type { FunctionWriter, Local } from "../../wasm/function.ts";
import { I32 } from "../../wasm/opcodes.ts";
import { ControlFlow } from "./control-flow.ts";
import { type Block, nestLoops } from "./loops.ts";

export interface BasicBlock extends Block {
  /** The number of guest instructions in the block. */
  readonly length: number;
}

interface RegionParts<B> {
  readonly code: FunctionWriter;
  readonly label: Local;
  readonly fuel: Local;
  readonly blocks: readonly B[];
  /** Where the region can be started. Every block is reachable from one of these. */
  readonly entries: ReadonlySet<B>;
  /** An entry without predecessors that label 0 starts, with no dispatch. */
  readonly mainEntry?: B;
}

interface BlockWriter<B> {
  /** Writes a block's code, which must end every path with `goTo`, or leave the region. */
  body(block: B): void;
  /** Leaves the region before the block, for lack of fuel. */
  leave(block: B): void;
}

interface Account {
  predecessors: number;
  readonly testsFuel: boolean;
  longestPath: number;
  uncharged: number;
}

export class RegionWriter<B extends BasicBlock> {
  private readonly flow: ControlFlow<B>;
  private readonly accounts = new Map<B, Account>();

  constructor(private readonly parts: RegionParts<B>) {
    const { blocks, entries } = parts;
    this.flow = new ControlFlow({ ...parts, items: nestLoops(blocks, entries) });
    for (const block of blocks) {
      const testsFuel = entries.has(block) || this.flow.isHeader(block);
      this.accounts.set(block, { predecessors: 0, testsFuel, longestPath: 0, uncharged: 0 });
    }
    for (const block of this.flow.blocks.toReversed()) {
      const successors = block.successors.map((next) => this.accountOf(next));
      for (const next of successors) next.predecessors++;
      const untested = successors.filter(({ testsFuel }) => !testsFuel).map(({ longestPath }) => longestPath);
      this.accountOf(block).longestPath = block.length + Math.max(0, ...untested);
    }
  }

  /** What `label` must hold for the region to start at this entry. */
  labelOf(entry: B): number {
    return this.flow.labelOf(entry);
  }

  /** How many instructions ran before the current block and are not yet subtracted from `fuel`. */
  get uncharged(): number {
    return this.accountOf(this.flow.current).uncharged;
  }

  /** Subtracts from `fuel` all instructions up to the end of the current block. */
  chargeFuel(): void {
    const { code, fuel } = this.parts;
    const cost = this.uncharged + this.flow.current.length;
    if (cost > 0) code.get(fuel).i32(cost).op(I32.sub).set(fuel);
  }

  /** Branches from the end of the current block to one of its successors. */
  goTo(target: B): void {
    const account = this.accountOf(target);
    if (account.predecessors === 1 && !account.testsFuel) account.uncharged = this.uncharged + this.flow.current.length;
    else this.chargeFuel();
    this.branchTo(target);
  }

  /** Like `goTo`, but charges nothing: the caller has called `chargeFuel`. */
  branchTo(target: B): void {
    this.flow.branchTo(target);
  }

  write(writer: BlockWriter<B>): void {
    const { code, fuel } = this.parts;
    const body = (block: B) => {
      const { testsFuel, longestPath } = this.accountOf(block);
      if (testsFuel) {
        code.get(fuel).i32(Math.max(longestPath, 1)).op(I32.ltS).if();
        writer.leave(block);
        code.end();
      }
      writer.body(block);
    };
    this.flow.write({ body });
  }

  private accountOf(block: B): Account {
    const account = this.accounts.get(block);
    if (!account) throw new Error("a successor lies outside its region");
    return account;
  }
}
