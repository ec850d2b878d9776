import { getOrCreate } from "../../../support/maps.ts";
import { sameValue } from "../ir/constants.ts";
import { applyReplacements, current, type Graph, type Node } from "../ir/graph.ts";

/** Removes each phi that merges only one value, apart from itself. */
export function removeTrivialPhis(graph: Graph): void {
  const pending: Node[] = [];
  for (const { phis } of graph.blocks) for (let at = 0; at < phis.length; at++) pending.push(phis[at]);
  pending.reverse();
  // For each phi, those that were kept because of it and must be looked at again if it goes.
  const dependants = new Map<Node, Node[]>();
  for (let phi = pending.pop(); phi; phi = pending.pop()) {
    if (phi.replacement) continue;
    const inputs = firstTwoInputs(phi);
    if (inputs.length === 1) {
      phi.replacement = inputs[0];
      for (const dependant of dependants.get(phi) ?? []) pending.push(dependant);
      continue;
    }
    for (const input of inputs) {
      if (input.operation.op === "phi") getOrCreate(dependants, input, () => []).push(phi);
    }
  }
  applyReplacements(graph);
}

/** The first two different values that a phi merges, apart from itself. */
export function firstTwoInputs(phi: Node): Node[] {
  const inputs: Node[] = [];
  for (const arg of phi.args) {
    const input = current(arg);
    if (input !== phi && !(inputs.length > 0 && sameValue(input, inputs[0])) && inputs.push(input) === 2) break;
  }
  return inputs;
}
