// Writes a graph of blocks as the nested blocks and loops of WebAssembly. Each JIT supplies the blocks' bodies.
//
// The guest's loops become WebAssembly loops, which can be entered only at their top. To reach a block from outside
// the function, or from outside its loop, code sets `label` to that block's number. The function and each loop on the
// way pass it on, to a landing just before the block. Ordinary edges go past the landing, and so pay nothing for it.
import { getOrCreate } from "../../support/maps.ts";
import type { FunctionWriter, Label, Local } from "../../wasm/function.ts";
import { I32, Op } from "../../wasm/opcodes.ts";
import type { Block, Item, Loop } from "./loops.ts";

interface Graph<B> {
  readonly code: FunctionWriter;
  readonly label: Local;
  /** The blocks, as `nestLoops` has ordered them. */
  readonly items: readonly Item<B>[];
  /** Where the function can be started. Every block is reachable from one of these. */
  readonly entries: ReadonlySet<B>;
  /** An entry that label 0 starts, with no dispatch, unless it lies inside a loop. */
  readonly mainEntry?: B;
}

interface BlockWriter<B> {
  /** Writes what a block's landing does. The code goes on into the block. */
  landing?(block: B): void;
  /** Writes a block's code, which must end every path with a branch or a return. */
  body(block: B): void;
}

interface Placement<B> {
  /** The loops around the block from the outermost in, and then its own item. */
  readonly path: readonly Item<B>[];
  /** The block's own item, or the loop of which it is the header. */
  readonly headed: Item<B>;
  /** The value of `label` that leads to the block's landing, or 0 if it has none. */
  number: number;
}

const headOf = <B>(item: Item<B>): B => ("header" in item ? item.header : item.block);

export class ControlFlow<B extends Block> {
  /** In the order in which they are written. An edge goes forward, or back to the header of a loop that it is in. */
  readonly blocks: B[] = [];
  /** The block being written. */
  current: B;
  private readonly placements = new Map<B, Placement<B>>();
  private readonly starts = new Map<Item<B>, Label>();
  private readonly landings = new Map<Item<B>, Label>();
  private readonly repeats = new Map<Item<B>, Label>();
  /** The blocks with landings that each loop's dispatch leads to, in the order of their numbers. */
  private readonly dispatched = new Map<Loop<B> | undefined, Placement<B>[]>();
  private readonly mainEntry: B | undefined;

  constructor(private readonly graph: Graph<B>) {
    const { items, entries, mainEntry } = graph;
    this.place(items, []);
    this.current = this.blocks[0];
    this.mainEntry = items.some((item) => headOf(item) === mainEntry) ? mainEntry : undefined;

    const landed = new Set(entries);
    for (const block of this.blocks) {
      for (const next of block.successors) if (this.isSideEntry(block, next)) landed.add(next);
    }
    let count = 0;
    for (const [block, placement] of this.placements) {
      if (!landed.has(block)) continue;
      placement.number = ++count;
      for (const loop of [undefined, ...placement.path]) {
        if (loop === placement.headed || (loop && "block" in loop)) break;
        getOrCreate(this.dispatched, loop, () => []).push(placement);
      }
    }
  }

  /** What `label` must hold for the function to start at this entry. */
  labelOf(entry: B): number {
    return entry === this.mainEntry ? 0 : this.placementOf(entry).number;
  }

  hasLanding(block: B): boolean {
    return this.placementOf(block).number > 0;
  }

  isHeader(block: B): boolean {
    return "header" in this.placementOf(block).headed;
  }

  isBackward(from: B, to: B): boolean {
    const { headed, path } = this.placementOf(to);
    return "header" in headed && this.placementOf(from).path[path.length - 2] === headed;
  }

  /** True if the edge enters a loop elsewhere than at its header. It has to go through the target's landing. */
  isSideEntry(from: B, to: B): boolean {
    return !this.isBackward(from, to) && this.enteredItem(from, to) !== this.placementOf(to).headed;
  }

  /** Branches from the current block to one of its successors. Only a side entry goes through the landing. */
  branchTo(target: B): void {
    const { headed } = this.placementOf(target);
    if (this.isSideEntry(this.current, target)) this.landAt(target);
    else this.graph.code.br(labelIn(this.isBackward(this.current, target) ? this.repeats : this.starts, headed));
  }

  /** Branches forward to the landing of a successor. */
  landAt(target: B): void {
    const { code, label } = this.graph;
    const placement = this.placementOf(target);
    const entered = this.enteredItem(this.current, target);
    if (entered !== placement.headed) code.i32(placement.number).set(label);
    code.br(this.wayTo(placement, entered));
  }

  write(writer: BlockWriter<B>): void {
    const { code, label, items } = this.graph;
    this.writeItems(items, writer, () => {
      const main = this.mainEntry && labelIn(this.landings, this.placementOf(this.mainEntry).headed);
      if (main) code.get(label).op(I32.eqz).brIf(main);
      this.dispatch(undefined, 0);
    });
    code.op(Op.unreachable);
  }

  /** `loop` is the one that the items make up. Its header's landing lies outside it. */
  private writeItems(items: readonly Item<B>[], writer: BlockWriter<B>, start: () => void, loop?: Loop<B>): void {
    const { code, label } = this.graph;
    const isLanded = (item: Item<B>) => headOf(item) !== loop?.header && this.hasLanding(headOf(item));
    for (const item of items.toReversed()) {
      this.starts.set(item, code.block());
      if (isLanded(item)) this.landings.set(item, code.block());
    }
    start();
    for (const item of items) {
      if (isLanded(item)) {
        code.end().i32(0).set(label);
        writer.landing?.(headOf(item));
      }
      code.end();
      if ("header" in item) {
        this.writeLoop(item, writer);
      } else {
        this.current = item.block;
        writer.body(item.block);
      }
    }
  }

  private writeLoop(loop: Loop<B>, writer: BlockWriter<B>): void {
    const { code, label } = this.graph;
    this.repeats.set(loop, code.loop());
    const start = () => {
      if (this.dispatched.has(loop)) {
        code.get(label).if();
        this.dispatch(loop, this.placementOf(loop.header).path.length - 1);
        code.end();
      }
      code.br(labelIn(this.starts, loop.items[0]));
    };
    this.writeItems(loop.items, writer, start, loop);
    code.end();
  }

  /** Goes on towards the landing whose number is in `label`. The numbers within a loop are consecutive. */
  private dispatch(loop: Loop<B> | undefined, depth: number): void {
    const { code, label } = this.graph;
    const inside = this.dispatched.get(loop) ?? [];
    const ways = inside.map((placement) => this.wayTo(placement, placement.path[depth]));
    if (ways.length === 1) code.br(ways[0]);
    else code.get(label).i32(inside[0].number).op(I32.sub).brTable(ways);
  }

  /** The way to a block's landing, from beside the item that holds the block. */
  private wayTo({ headed }: Placement<B>, item: Item<B>): Label {
    return labelIn(item === headed ? this.landings : this.starts, item);
  }

  private place(items: readonly Item<B>[], outer: readonly Item<B>[]): void {
    const loop = outer.at(-1);
    for (const item of items) {
      const path = [...outer, item];
      if ("header" in item) {
        this.place(item.items, path);
      } else {
        const headed = loop && headOf(loop) === item.block ? loop : item;
        this.placements.set(item.block, { path, headed, number: 0 });
        this.blocks.push(item.block);
      }
    }
  }

  /** The outermost item that holds `to` but not `from`. */
  private enteredItem(from: B, to: B): Item<B> {
    const one = this.placementOf(from).path;
    const other = this.placementOf(to).path;
    let depth = 0;
    while (depth < other.length - 1 && one[depth] === other[depth]) depth++;
    return other[depth];
  }

  private placementOf(block: B): Placement<B> {
    const placement = this.placements.get(block);
    if (!placement) throw new Error("a successor lies outside its region");
    return placement;
  }
}

function labelIn<B>(labels: ReadonlyMap<Item<B>, Label>, item: Item<B>): Label {
  const label = labels.get(item);
  if (!label) throw new Error("a branch goes to an item that is not open");
  return label;
}
