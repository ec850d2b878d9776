import { canThrow, type Graph, type Node } from "../graph.ts";

function hasEffect(node: Node): boolean {
  const { op } = node.operation;
  return canThrow(node) || op === "putstatic" || op === "caught";
}

/** Removes what neither has an effect nor contributes to one. */
export function removeDeadCode(graph: Graph): void {
  const live = new Set<Node>();
  for (const block of graph.blocks) {
    for (const node of block.nodes) if (hasEffect(node)) live.add(node);
    for (const arg of block.exit.args) live.add(arg);
  }
  for (const node of live) {
    for (const arg of node.args) live.add(arg);
  }
  for (const block of graph.blocks) {
    block.phis = block.phis.filter((phi) => live.has(phi));
    block.nodes = block.nodes.filter((node) => live.has(node));
  }
}
