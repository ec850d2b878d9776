import type { Program } from "../../program/program.ts";
import { type Graph, Node } from "../graph.ts";

/** Calls a method directly where the whole program offers the call no other target. */
export function devirtualize(graph: Graph, program: Program): void {
  for (const block of graph.blocks) {
    block.nodes = block.nodes.flatMap((node) => {
      const { operation } = node;
      const method = operation.op === "call" && operation.dispatched ? program.soleTarget(operation.method) : undefined;
      if (!method) return node;
      node.operation = { op: "call", method, dispatched: false };
      return [new Node({ op: "nullcheck" }, "void", [node.args[0]], node.line), node];
    });
  }
}
