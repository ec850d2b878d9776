import type { Code } from "../classfile/bytecode.ts";
import type { MethodDef } from "../classfile/model.ts";
import type { Program } from "../program/program.ts";
import { buildSsa } from "./build-ssa.ts";
import type { Graph } from "./graph.ts";
import { Callees } from "./inlining/callees.ts";
import { inlineCalls } from "./inlining/inline-calls.ts";
import { removeDeadCode } from "./passes/dead-code.ts";
import { narrowValues } from "./passes/narrow-values.ts";
import { removeRedundantChecks } from "./passes/redundant-checks.ts";
import { removeTrivialPhis } from "./passes/trivial-phis.ts";

export type OptimizationLevel = 0 | 1 | 2 | 3;

/** Each pass with the lowest level that runs it. */
const PASSES: readonly (readonly [OptimizationLevel, (graph: Graph, program: Program, callees?: Callees) => void])[] = [
  [0, removeTrivialPhis],
  [0, narrowValues], // Before casts go, since they tell boolean arrays from byte arrays.
  [2, (graph, _, callees) => callees && inlineCalls(graph, callees)],
  [1, removeRedundantChecks], // After devirtualisation, which adds null checks.
  [1, removeDeadCode],
];

/** Must be asked for before any of the program's code. */
export function findCallees(program: Program, level: OptimizationLevel): Callees | undefined {
  if (level < 2) return undefined;
  return new Callees(program, level === 2 ? "size" : "speed", (method, code) =>
    optimizedGraph(program, method, code, 1),
  );
}

export function optimizedGraph(
  program: Program,
  method: MethodDef,
  code: Code,
  level: OptimizationLevel,
  callees?: Callees,
): Graph {
  const graph = buildSsa(program, method, code, { keepLocals: level === 0 });
  for (const [lowestLevel, pass] of PASSES) {
    if (level >= lowestLevel) pass(graph, program, callees);
  }
  return graph;
}
