// Decides which methods go into a module, and when a method is compiled again.
import { MAX_EXITS, MAX_FUNCTIONS } from "../../../machine/engine.ts";
import type { CodeTable } from "../../../wasm/engine.ts";
import { FunctionWriter } from "../../../wasm/function.ts";
import type { Body } from "./bodies.ts";
import { REFUSING_FUNCTION } from "./calls.ts";
import { type Machine, METHOD_SIGNATURE } from "./conventions.ts";
import { type Exit, ExitWriter } from "./exits.ts";
import { FlowGraph } from "./flow.ts";
import { MethodWriter, type Module } from "./write-method.ts";

/** A callee is compiled along with a hot method if it has been called this share of `hotAfter` times. */
const WARM_SHARE = 1 / 16;
/** A method of at most so many instructions has to be called this many times `hotAfter` more often. */
const SMALL_METHOD = 30;
const POSTPONEMENT = 3;
const MAX_MODULE_INSTRUCTIONS = 4000;
/** Compiling a function costs about as much as a miss for each of its instructions, and this many more. */
const MISSES_PER_MODULE = 100;

export interface CompiledMethod {
  readonly tableIndex: number;
  loopLabels: ReadonlyMap<number, number>;
  /** How many more times it may lack the code for what comes next, before it is compiled again. */
  patience: number;
  versions: number;
}

export class Compiler implements Module {
  readonly exits: Exit[] = [{ cause: "refusal" }];
  readonly methods = new Map<Body, CompiledMethod>();
  private readonly postponed = new Set<Body>();

  constructor(
    readonly machine: Machine,
    private readonly table: CodeTable,
    /** Scales the patience of methods. Tests lower it along with the threshold. */
    private readonly patienceShare: number,
  ) {}

  tableIndexOf(body: Body): number | undefined {
    return this.methods.get(body)?.tableIndex;
  }

  dropAll(): void {
    this.methods.clear();
    this.exits.length = 1;
    this.machine.dispatch.functions.fill(0);
    this.machine.hotSpots.arrivals.fill(0);
    this.table.clear();
  }

  /** True once for a small method, whose callers are likely to be compiled soon, and to inline it. */
  postpone(body: Body): boolean {
    const { arrivals, hotAfter } = this.machine.hotSpots;
    if (body.loops.length > 0 || body.instructions.size > SMALL_METHOD || this.postponed.has(body)) return false;
    this.postponed.add(body);
    arrivals[body.entry.codeOffset] = -POSTPONEMENT * (hotAfter - 1);
    return true;
  }

  compile(hot: Body): void {
    if (this.methods.size >= MAX_FUNCTIONS || this.exits.length > MAX_EXITS) this.dropAll();
    const { dispatch, hotSpots } = this.machine;
    const { arrivals, hotAfter } = hotSpots;
    const functions = this.methods.size === 0 ? [{ tableIndex: REFUSING_FUNCTION, code: this.writeRefusal() }] : [];
    const module = [...this.gather(hot)].map(([body, graph]) => {
      const method = this.methods.get(body) ?? {
        tableIndex: this.methods.size + 1,
        loopLabels: new Map(),
        patience: 0,
        versions: 0,
      };
      this.methods.set(body, method);
      return { body, graph, method };
    });
    for (const { body, graph, method } of module) {
      const { code, loopLabels } = new MethodWriter(graph, this);
      method.loopLabels = loopLabels;
      method.patience = this.patienceShare * (MISSES_PER_MODULE + graph.instructions) * 2 ** method.versions++;
      functions.push({ tableIndex: method.tableIndex, code });
      dispatch.publish(body, method.tableIndex);
      // So that the interpreter hands over there.
      for (const address of [body.entry.codeOffset, ...loopLabels.keys()]) arrivals[address] = hotAfter;
    }
    this.table.install(functions);
  }

  /** The hot method, and the warm ones that it leads to. */
  private gather(hot: Body): Map<Body, FlowGraph> {
    const { machine } = this;
    const { arrivals, hotAfter } = machine.hotSpots;
    const graphs = new Map([[hot, new FlowGraph(hot, machine)]]);
    let size = 0;
    for (const { callees, instructions } of graphs.values()) {
      size += instructions;
      for (const callee of callees) {
        if (size > MAX_MODULE_INSTRUCTIONS || graphs.has(callee) || this.methods.has(callee)) continue;
        const isWarm = arrivals[callee.entry.codeOffset] >= WARM_SHARE * hotAfter || this.postponed.has(callee);
        if (isWarm) graphs.set(callee, new FlowGraph(callee, machine));
      }
    }
    return graphs;
  }

  private writeRefusal(): FunctionWriter {
    const code = new FunctionWriter(METHOD_SIGNATURE);
    const exits = new ExitWriter(code, this.machine.state, this.exits);
    code.br(exits.add({ cause: "refusal" }));
    exits.write();
    return code;
  }
}
