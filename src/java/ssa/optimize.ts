import type { Code } from "../classfile/bytecode.ts";
import type { MethodDef } from "../classfile/model.ts";
import type { Program } from "../program/program.ts";
import { buildSsa } from "./build-ssa.ts";
import type { Graph } from "./graph.ts";
import { removeDeadCode } from "./passes/dead-code.ts";
import { devirtualize } from "./passes/devirtualize.ts";
import { narrowValues } from "./passes/narrow-values.ts";
import { removeRedundantChecks } from "./passes/redundant-checks.ts";
import { removeTrivialPhis } from "./passes/trivial-phis.ts";

export type OptimizationLevel = 0 | 1 | 2 | 3;

/** Each pass with the lowest level that runs it. */
const PASSES: readonly (readonly [OptimizationLevel, (graph: Graph, program: Program) => void])[] = [
  [0, removeTrivialPhis],
  [0, narrowValues], // Before casts go, since they tell boolean arrays from byte arrays.
  [3, devirtualize],
  [1, removeRedundantChecks], // After devirtualisation, which adds null checks.
  [1, removeDeadCode],
];

export function optimizedGraph(program: Program, method: MethodDef, code: Code, level: OptimizationLevel): Graph {
  const graph = buildSsa(program, method, code, { keepLocals: level === 0 });
  for (const [lowestLevel, pass] of PASSES) {
    if (level >= lowestLevel) pass(graph, program);
  }
  return graph;
}
