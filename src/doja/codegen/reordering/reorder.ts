// Reorders a scheduled block so that units wait less for each other.
//
// It is a local search on legal code. A write that waits for a long computation moves down past the reads behind it,
// and an operation whose operands are at hand moves up past those that wait. A move is kept if the estimate falls and
// the processor can still run the result.
import type { DojaConfig } from "../../isa/operation.ts";
import type { BackEndContext } from "../ir/context.ts";
import { type MachineBlock, type MachineInstruction, numbered } from "../ir/machine-code.ts";
import { heldAtEnd } from "../scheduling/legality.ts";
import type { MachineMethod } from "../scheduling/schedule.ts";
import { Estimator, NO_UNIT, type TimedInstruction, toTimed } from "./estimate.ts";
import { conflict, type Hazards, hazardsOf, isBarrier } from "./hazards.ts";

/** To bound the work, a block is cut into regions: after this many instructions, where nothing is in flight. */
const REGION = 40;
const [MIN_REGION, MAX_REGION] = [8, 3 * REGION];
/** How many instructions of its own unit an instruction may move past. */
const MAX_PASSED = 3;

/** -O2 spends the time only on loops. */
export function reorder({ blocks }: MachineMethod, { config, level }: BackEndContext): void {
  for (const block of blocks) if (block.source.loopDepth > 0 || level >= 3) reorderBlock(block, config);
}

function reorderBlock(block: MachineBlock, config: DojaConfig): void {
  const { instructions, source } = block;
  if (instructions.length < MIN_REGION) return;
  const regions: MachineInstruction[][] = [[]];
  let reach = 0;
  for (const instruction of instructions) {
    const region = regions[regions.length - 1];
    region.push(instruction);
    reach = Math.max(reach, instruction.receiver?.index ?? 0, instruction.keep ? instruction.index + 1 : 0);
    if (reach <= instruction.index && (isBarrier(instruction) || region.length >= REGION)) regions.push([]);
  }
  const improved = (region: MachineInstruction[]) => {
    if (region.length < MIN_REGION || region.length > MAX_REGION) return region;
    return new Search(region, source.handlers.length > 0, config).run();
  };
  block.instructions = numbered(regions.flatMap(improved));
}

class Search {
  private items: TimedInstruction[];
  private readonly hazards = new Map<TimedInstruction, Hazards>();
  private readonly estimator: Estimator;
  private cost: number;

  constructor(
    instructions: readonly MachineInstruction[],
    hasHandlers: boolean,
    private readonly config: DojaConfig,
  ) {
    this.items = toTimed(instructions, config);
    for (const item of this.items) this.hazards.set(item, hazardsOf(item.instruction, hasHandlers));
    this.estimator = new Estimator(config);
    this.cost = this.estimator.cost(this.items);
  }

  run(): MachineInstruction[] {
    for (const item of [...this.items]) {
      if (item.unit === NO_UNIT || item.isResend) continue;
      if (item.start > Math.max(item.ready, item.place + 1)) this.tryMoves(this.movesUp(item));
      else if (item.instruction.operation.result === 0 && item.ready > item.place + 1)
        this.tryMoves(this.movesDown(item));
    }
    return this.items.map(({ instruction }) => instruction);
  }

  /** The orders in which the item has moved up, along with the senders just before it that need no operand. */
  private movesUp(item: TimedInstruction): TimedInstruction[][] {
    const { items } = this;
    let [first, end] = [item.place, item.place + 1];
    const feeds = ({ receiver, instruction }: TimedInstruction) =>
      receiver !== undefined && receiver.place <= item.place && !instruction.keep;
    while (first > 0 && feeds(items[first - 1]) && items[first - 1].ready === 0 && !items[first - 1].isResend) first--;
    while (items[end - 1].instruction.keep) end++;
    const group = items.slice(first, end);

    const orders: TimedInstruction[][] = [];
    for (let at = first - 1; at >= 0 && orders.length < MAX_PASSED; at--) {
      const passed = items[at];
      if (!group.every((member) => this.canSwap(passed, member))) break;
      if (passed.unit !== item.unit || passed.isResend) continue;
      orders.push([...items.slice(0, at), ...group, ...items.slice(at, first), ...items.slice(end)]);
    }
    return orders;
  }

  private movesDown(item: TimedInstruction): TimedInstruction[][] {
    const { items } = this;
    const orders: TimedInstruction[][] = [];
    for (let at = item.place + 1; at < items.length && orders.length < MAX_PASSED; at++) {
      if (!this.canSwap(item, items[at])) break;
      if (items[at].unit === item.unit && !items[at].instruction.keep)
        orders.push(items.toSpliced(item.place, 1).toSpliced(at, 0, item));
    }
    return orders;
  }

  /** The first instruction stays first, since it may take the result of a call or an exception. */
  private canSwap(earlier: TimedInstruction, later: TimedInstruction): boolean {
    if (earlier.place === 0 || earlier.receiver === later) return false;
    if (isBarrier(earlier.instruction) || isBarrier(later.instruction)) return false;
    const [a, b] = [this.hazards.get(earlier), this.hazards.get(later)];
    return a !== undefined && b !== undefined && !conflict(a, b);
  }

  private tryMoves(orders: readonly TimedInstruction[][]): void {
    for (const order of orders) {
      const cost = this.estimator.cost(order);
      if (cost >= this.cost || !this.isLegal(order)) continue;
      this.cost = cost;
      this.items = order;
    }
    if (orders.length > 0) this.estimator.cost(this.items);
  }

  private isLegal(order: readonly TimedInstruction[]): boolean {
    return heldAtEnd(numbered(order.map(({ instruction }) => instruction)), [], this.config) !== undefined;
  }
}
