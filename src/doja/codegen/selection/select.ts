// Instruction selection for a method's control flow, and the way out of SSA.
//
// Each phi gets a temporary. Every edge copies its input to the temporary, and the phi's block starts by copying that
// to the phi. This is right whatever the order of the copies, and `coalesce` later removes nearly all of them.

import type { Condition } from "../../../java/classfile/bytecode.ts";
import { MIRRORED } from "../../../java/classfile/conditions.ts";
import { argumentWords } from "../../../java/classfile/descriptor.ts";
import { Access, type ClassDef, has } from "../../../java/classfile/model.ts";
import { canThrow } from "../../../java/ssa/analysis/effects.ts";
import { loopDepths } from "../../../java/ssa/analysis/loops.ts";
import { type Block, countUses, type Exit, type Graph, type Node, successors } from "../../../java/ssa/ir/graph.ts";
import { reversePostorder } from "../../../support/graph-order.ts";
import { getOrCreate } from "../../../support/maps.ts";
import { resultWidthOf } from "../../code/signatures.ts";
import { type CodegenContext, fits } from "../ir/context.ts";
import { BRANCHES, StepBlock, type StepGraph, Value } from "../ir/steps.ts";
import { type BlockBuilder, isCheckedInLine, selectCheck } from "./class-checks.ts";
import { loadStatic, selectComparison, selectOperation } from "./operations.ts";
import { literalValue, phiTemporary, StepWriter } from "./step-writer.ts";
import { planSwitch, type SwitchPlan } from "./switch-plan.ts";

const newValue = ({ kind }: Node): Value => new Value(kind === "long" || kind === "double" ? 64 : 32);

export function selectInstructions(graph: Graph, context: CodegenContext): StepGraph {
  return new Selector(graph, context).select();
}

class Selector implements BlockBuilder {
  readonly writer: StepWriter;
  private readonly values = new Map<Node, Value>();
  private readonly phiTemporaries = new Map<Node, Value>();
  /** For each SSA block, by index: the blocks that it is split into, starting with its entry. */
  private readonly parts: StepBlock[][];
  private readonly coldBlocks: StepBlock[] = [];
  /** For a block with phis: the argument index of each predecessor. */
  private readonly edgeIndices = new Map<Block, Map<Block, number>>();
  /** The SSA block that is being selected. */
  private source: Block;

  constructor(
    private readonly graph: Graph,
    private readonly context: CodegenContext,
  ) {
    this.parts = loopDepths(graph).map((depth) => [new StepBlock(depth)]);
    this.source = graph.blocks[0];
    this.writer = new StepWriter(context, this.parts[0][0]);
    countUses(graph);
    for (const block of graph.blocks) {
      if (block.phis.length === 0) continue;
      this.edgeIndices.set(block, new Map(block.predecessors.map((from, index) => [from, index])));
      for (const phi of block.phis) {
        this.phiTemporaries.set(phi, phiTemporary(newValue(phi).width));
        this.define(phi, newValue(phi));
      }
    }
  }

  select(): StepGraph {
    const { method, blocks } = this.graph;
    const words = argumentWords(method.descriptor, has(method, Access.static));
    const parameters = this.graph.parameters.map((node) => {
      const value = newValue(node);
      if (node.operation.op === "parameter") value.argumentSlot = node.operation.word - words;
      return this.define(node, value);
    });
    // In this order every value is defined before a step uses it.
    const order = reversePostorder(blocks[0], (block) =>
      block.catches.length === 0
        ? successors(block)
        : [...block.catches.map(({ landing }) => landing), ...successors(block)],
    );
    for (const block of order) this.selectBlock(block);
    const resultWidth = resultWidthOf(method.descriptor);
    const laidOut: StepBlock[] = [];
    for (const part of [...this.parts, this.coldBlocks]) for (const block of part) laidOut.push(block);
    return { blocks: laidOut, parameters, argumentWords: words, resultWidth };
  }

  private define(node: Node, value: Value): Value {
    value.variable ??= node.variable;
    this.values.set(node, value);
    return value;
  }

  private valueOf(node: Node): Value {
    const value = node.operation.op === "const" ? this.writer.constant(node.operation.constant) : this.values.get(node);
    if (!value) throw new Error(`a ${node.operation.op} node is used before it is defined`);
    return value;
  }

  private selectBlock(block: Block): void {
    const { writer } = this;
    const { nodes, exit } = block;
    this.source = block;
    writer.block = this.parts[block.index][0];
    writer.line = (nodes[0] ?? exit).line;

    // A handler's first instruction must receive the exception.
    const isLanding = nodes[0]?.operation.op === "caught";
    if (isLanding) this.selectNode(nodes[0]);
    for (const phi of block.phis) writer.copy(this.phiTemporaries.get(phi), this.valueOf(phi));
    const comparison = this.comparisonOnlyBranchedOn(block);
    const end = comparison ? nodes.length - 1 : nodes.length;
    for (let index = Number(isLanding); index < end; index++) this.selectNode(nodes[index]);
    writer.line = exit.line;
    this.selectExit(exit, comparison);
  }

  private comparisonOnlyBranchedOn({ nodes, exit }: Block): Node | undefined {
    const last = nodes.at(-1);
    const isTested = exit.op === "branch" && exit.args.length === 1 && exit.args[0] === last;
    return isTested && last?.operation.op === "compare" && last.uses === 1 ? last : undefined;
  }

  private selectNode(node: Node): void {
    const { writer } = this;
    writer.line = node.line;
    if (node.operation.op === "initialize") {
      this.selectInitialization(node.operation.type);
      return;
    }
    const args = node.args.map((arg) => this.valueOf(arg));
    const select = () => selectOperation(writer, node, args);
    let result: Value | undefined;
    if (isCheckedInLine(node, writer)) result = selectCheck(this, node, args);
    else result = canThrow(node) ? this.throwing(select) : select();
    if (result) this.define(node, result);
  }

  /** Marks the steps that `write` adds. Before a block's first such step, the handlers' phis get their inputs. */
  throwing<Result>(write: () => Result): Result {
    const { block } = this.writer;
    if (this.source.catches.length > 0 && !block.lastThrow) {
      const { catches } = this.source;
      for (const landing of new Set(catches.map((entry) => entry.landing))) this.copyPhiInputs(landing, true);
      block.handlers = catches.map(({ className, landing }) => ({
        className,
        classIndex: className === undefined ? 0 : this.context.linkage.valueOf({ kind: "CTI", className }),
        landing: this.parts[landing.index][0],
      }));
    }
    const first = block.steps.length;
    const result = write();
    const { steps } = block;
    for (let index = first; index < steps.length; index++)
      steps[index].mayThrow = steps[index].action.kind !== "receive";
    return result;
  }

  private copyPhiInputs(target: Block, forHandler: boolean): void {
    const index = this.edgeIndices.get(target)?.get(this.source);
    if (index === undefined) return;
    // Phis of the target are read first, so that their slots are free for their own temporaries.
    const targetPhis = new Set(target.phis);
    const readsPhi = (phi: Node) => Number(targetPhis.has(phi.args[index]));
    for (const phi of target.phis.toSorted((a, b) => readsPhi(b) - readsPhi(a))) {
      this.writer.copy(this.valueOf(phi.args[index]), this.phiTemporaries.get(phi), forHandler);
    }
  }

  /** Calling the initialisation barrier is the shortest code. In a loop, a test of its flag skips the call. */
  private selectInitialization(type: ClassDef): void {
    const { writer } = this;
    const barrier = this.context.program.initializers.barrierOf(type);
    if (!barrier) return;
    const callBarrier = () => this.throwing(() => writer.call(barrier.method, []));
    if (writer.block.loopDepth === 0) {
      callBarrier();
      return;
    }
    const [cold, rest] = [this.addColdBlock(), this.addBlock()];
    this.branch("eq", loadStatic(writer, barrier.doneFlag), cold, rest);
    writer.block = cold;
    callBarrier();
    this.jump(rest);
    writer.block = rest;
  }

  private selectExit(exit: Exit, comparison: Node | undefined): void {
    const { writer } = this;
    const args = (comparison ?? exit).args.map((arg) => this.valueOf(arg));
    switch (exit.op) {
      case "return":
        writer.add({ kind: "return" }, args);
        break;
      case "throw":
        this.throwing(() => writer.call(this.context.raise, args));
        break;
      case "jump":
        this.copyPhiInputs(exit.target, false);
        this.jump(this.parts[exit.target.index][0]);
        break;
      case "branch": {
        const [taken, otherwise] = [this.edgeTo(exit.taken), this.edgeTo(exit.otherwise)];
        if (comparison) {
          const { order, isReversed } = selectComparison(writer, comparison, args);
          this.branch(isReversed ? MIRRORED[exit.condition] : exit.condition, order, taken, otherwise);
        } else {
          this.compareAndBranch(exit.condition, [args[0], args[1] ?? literalValue(0)], taken, otherwise);
        }
        break;
      }
      case "switch": {
        const edges = new Map<Block, StepBlock>();
        const edgeTo = (target: Block) => getOrCreate(edges, target, () => this.edgeTo(target));
        const goal = this.context.level < 2 ? "noTables" : writer.block.loopDepth > 0 ? "speed" : "size";
        this.selectSwitch(planSwitch(exit.keys, exit.targets, exit.otherwise, goal), args[0], edgeTo);
        break;
      }
    }
  }

  private selectSwitch(plan: SwitchPlan<Block>, key: Value, edgeTo: (target: Block) => StepBlock): void {
    if (plan.kind === "go") {
      this.jump(edgeTo(plan.target));
      return;
    }
    if (plan.kind === "table") {
      this.jumpThroughTable(plan.targets.map(edgeTo), key, plan.first);
      return;
    }
    const [taken, otherwise] = [new StepBlock(this.writer.block.loopDepth), new StepBlock(this.writer.block.loopDepth)];
    this.compareAndBranch(plan.condition, [key, literalValue(plan.pivot)], taken, otherwise);
    this.writer.block = this.addBlock(otherwise);
    this.selectSwitch(plan.otherwise, key, edgeTo);
    this.writer.block = this.addBlock(taken);
    this.selectSwitch(plan.taken, key, edgeTo);
  }

  /** `targets[0]` is for the key `first`. The key is known to lie within the table. */
  private jumpThroughTable(targets: readonly StepBlock[], key: Value, first: number): void {
    const { writer } = this;
    const poolIndex = this.context.linkage.reservePool(targets.length);
    const index = writer.compute("add", key, literalValue((poolIndex - first) | 0));
    writer.perform("return_tm", writer.compute("const32", undefined, index));
    writer.block.exit = { kind: "table", poolIndex, targets };
  }

  private compareAndBranch(condition: Condition, [left, right]: Value[], taken: StepBlock, otherwise: StepBlock): void {
    if (left.literal && !right.literal) {
      this.compareAndBranch(MIRRORED[condition], [right, left], taken, otherwise);
      return;
    }
    const { writer } = this;
    const constant = right.literal && !right.literal.symbol ? Number(right.literal.bits) : undefined;
    // A difference may overflow, so it can tell equality but not order.
    const isEquality = condition === "eq" || condition === "ne";
    const canSubtract = constant !== undefined && isEquality && fits(this.context, "add_i", -constant);
    let tested = left;
    if (constant !== 0) {
      tested = canSubtract ? writer.compute("add", left, literalValue(-constant)) : writer.compute("cmp", left, right);
    }
    this.branch(condition, tested, taken, otherwise);
  }

  branch(condition: Condition, tested: Value, taken: StepBlock, otherwise: StepBlock): void {
    this.writer.perform(BRANCHES[condition], tested);
    this.writer.block.exit = { kind: "branch", condition, taken, otherwise };
  }

  jump(target: StepBlock): void {
    this.writer.block.exit = { kind: "jump", target, line: this.writer.line };
  }

  /** The block to branch to for `target`. An edge to a block with phis is split, to hold the copies. */
  private edgeTo(target: Block): StepBlock {
    const entry = this.parts[target.index][0];
    if (target.phis.length === 0) return entry;
    const from = this.writer.block;
    const edge = this.addBlock();
    this.writer.block = edge;
    this.copyPhiInputs(target, false);
    this.jump(entry);
    this.writer.block = from;
    return edge;
  }

  addColdBlock(): StepBlock {
    const block = new StepBlock(0);
    this.coldBlocks.push(block);
    return block;
  }

  addBlock(block = new StepBlock(this.parts[this.source.index][0].loopDepth)): StepBlock {
    this.parts[this.source.index].push(block);
    return block;
  }
}
