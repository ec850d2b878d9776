// Which blocks have certainly run to their end before another starts.
//
// Plain dominance is not enough: a handler is dominated by the block that it protects, yet that block may have
// stopped anywhere. So each block is two vertices here, its start and its end, and exceptions leave from the start.
// The algorithm is that of Cooper, Harvey and Kennedy.
import { reversePostorder } from "../../../support/graph-order.ts";
import { type Block, type Graph, isLandingPad, successors } from "../ir/graph.ts";

export interface Dominance {
  /** A preorder walk of the dominator tree: each block is followed by all those that it completes before. */
  readonly order: readonly Block[];
  completesBefore(earlier: Block, later: Block): boolean;
  /** Plain dominance, in which a block counts as before itself. */
  startsBefore(earlier: Block, later: Block): boolean;
}

const startOf = (block: Block): number => 2 * block.index;
const endOf = (block: Block): number => 2 * block.index + 1;

export function findDominance({ blocks }: Graph): Dominance {
  if (blocks.length === 1) return { order: blocks, completesBefore: () => false, startsBefore: () => true };
  const vertices = reversePostorder(0, (vertex) => {
    const block = blocks[vertex >> 1];
    if (vertex === endOf(block)) return successors(block).map(startOf);
    return block.catches.length === 0
      ? [vertex + 1]
      : [...block.catches.map(({ landing }) => startOf(landing)), vertex + 1];
  });
  const parents = immediateDominators(vertices, blocks);

  const sizes = parents.map(() => 1);
  for (let rank = vertices.length - 1; rank > 0; rank--) sizes[parents[vertices[rank]]] += sizes[vertices[rank]];
  // Each subtree takes the next free stretch of its parent's.
  const [positions, free] = [parents.map(() => 0), parents.map(() => 1)];
  const byPosition: (Block | undefined)[] = vertices.map(() => undefined);
  for (let rank = 1; rank < vertices.length; rank++) {
    const vertex = vertices[rank];
    positions[vertex] = free[parents[vertex]];
    free[parents[vertex]] += sizes[vertex];
    free[vertex] = positions[vertex] + 1;
    if (vertex % 2 === 1) byPosition[positions[vertex]] = blocks[vertex >> 1];
  }
  const order = byPosition.filter((block) => block !== undefined);
  const dominates = (vertex: number, block: Block) => {
    const distance = positions[startOf(block)] - positions[vertex];
    return distance >= 0 && distance < sizes[vertex];
  };
  return {
    order,
    completesBefore: (earlier, later) => dominates(endOf(earlier), later),
    startsBefore: (earlier, later) => dominates(startOf(earlier), later),
  };
}

/** By vertex; -1 for one that is not reached. */
function immediateDominators(vertices: readonly number[], blocks: readonly Block[]): number[] {
  const parents = new Array<number>(2 * blocks.length).fill(-1);
  const ranks = parents.slice();
  for (let rank = 0; rank < vertices.length; rank++) ranks[vertices[rank]] = rank;
  parents[0] = 0;
  const commonAncestor = (first: number, second: number): number => {
    let a = first;
    let b = second;
    while (a !== b) {
      if (ranks[a] > ranks[b]) a = parents[a];
      else b = parents[b];
    }
    return a;
  };
  const parentOfStart = (block: Block): number => {
    const sideOf = isLandingPad(block) ? startOf : endOf;
    let parent = -1;
    // Latest first: along a chain of predecessors each step is then short.
    for (let at = block.predecessors.length - 1; at >= 0; at--) {
      const other = sideOf(block.predecessors[at]);
      if (parents[other] >= 0) parent = parent < 0 ? other : commonAncestor(parent, other);
    }
    return parent;
  };
  for (let changed = true; changed; ) {
    changed = false;
    for (let rank = 1; rank < vertices.length; rank++) {
      const vertex = vertices[rank];
      const parent = vertex % 2 === 1 ? vertex - 1 : parentOfStart(blocks[vertex >> 1]);
      changed ||= parent !== parents[vertex];
      parents[vertex] = parent;
    }
  }
  return parents;
}
