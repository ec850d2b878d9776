// Builds SSA by running the bytecode on symbolic values, one basic block at a time.
//
// Blocks go in reverse postorder, so most merges see all their inputs and get a phi only where those differ. A merge
// that still waits for an input (a loop header, whether the loop is reducible or not) gets a phi for every live
// value, and `removeTrivialPhis` drops those that were not needed.
import { inputError } from "../../../support/diagnostics.ts";
import { getOrCreate } from "../../../support/maps.ts";
import type { Bytecode, Code, Kind, LocalVariable } from "../../classfile/bytecode.ts";
import { descriptorOfClass, displayMember, kindOf, parseSignature, wordsOf } from "../../classfile/descriptor.ts";
import { Access, has, type MethodDef } from "../../classfile/model.ts";
import type { Program } from "../../program/closed-program.ts";
import { canThrow } from "../analysis/effects.ts";
import { intNode } from "../ir/constants.ts";
import { setBlocks } from "../ir/edit-blocks.ts";
import { Block, type Exit, type Graph, Node, type Operation, type Variable } from "../ir/graph.ts";
import { analyseFlow, type BytecodeBlock, type BytecodeFlow, InvalidCode } from "./bytecode-flow.ts";
import { Frame } from "./frame.ts";
import { Merge } from "./merge.ts";
import { type Translation, translate } from "./translate.ts";

/** `keepLocals` gives each assignment of a local a `copy` node, so that a debugger finds every variable. */
export function buildSsa(program: Program, method: MethodDef, code: Code, keepLocals: boolean): Graph {
  let builder: Builder | undefined;
  try {
    builder = new Builder(program, method, code, analyseFlow(code), keepLocals);
    return builder.build();
  } catch (error) {
    if (!(error instanceof InvalidCode)) throw error;
    const where = builder?.line ? ` at line ${builder.line}` : "";
    throw inputError(method.owner.origin, `invalid bytecode in ${displayMember(method)}${where}: ${error.message}`);
  }
}

/** What the builder keeps for each reachable block of bytecode. */
interface BlockState {
  readonly source: BytecodeBlock;
  /** The position in reverse postorder. */
  readonly order: number;
  readonly entry: Merge;
  /** Where exceptions arrive, once one can. */
  landing: Merge | undefined;
  /** The SSA blocks made from the bytecode, in order. */
  readonly blocks: Block[];
  /** How many predecessors have not been visited yet, and so may still add an input to `entry` or `landing`. */
  waitingFor: number;
  isReached: boolean;
}

class Builder implements Translation {
  frame = new Frame([], []);
  line = 0;
  private block = new Block();
  private state: BlockState;
  /** A local that a handler reads has changed since the block began. */
  private handlerStateChanged = false;
  private readonly states = new Map<BytecodeBlock, BlockState>();
  private readonly variables = new Map<number, LocalVariable[]>();
  /** How far the builder has got in reverse postorder, and the blocks before that point which were reached since. */
  private position = 0;
  private readonly late: BlockState[] = [];

  constructor(
    readonly program: Program,
    readonly method: MethodDef,
    private readonly code: Code,
    private readonly flow: BytecodeFlow,
    private readonly keepLocals: boolean,
  ) {
    flow.blocks.forEach((source, order) => {
      const entry = new Merge(source.live);
      this.states.set(source, {
        source,
        order,
        entry,
        landing: undefined,
        blocks: [],
        waitingFor: 0,
        isReached: false,
      });
    });
    for (const source of flow.blocks) this.addWaits(source, 1);
    for (const variable of code.variables) getOrCreate(this.variables, variable.local, () => []).push(variable);
    this.state = this.stateAt(0);
  }

  build(): Graph {
    const entry = this.block;
    const parameters = this.declareParameters();
    this.block.exit = { op: "jump", target: this.enter(0), args: [], line: this.code.lines[0] };

    for (const state of this.states.values()) {
      this.position = state.order;
      if (state.isReached && state.blocks.length === 0) this.visit(state);
      // A block is reached late if its only earlier way in was an exception that cannot happen.
      for (let next = this.late.pop(); next; next = this.late.pop()) this.visit(next);
    }
    const inCodeOrder = [...this.states.values()].sort((a, b) => a.source.start - b.source.start);
    for (const state of inCodeOrder) this.closeLanding(state);
    const graph = { method: this.method, parameters, blocks: [] };
    const blocks = [entry];
    for (const state of inCodeOrder) for (const block of state.blocks) blocks.push(block);
    setBlocks(graph, blocks);
    return graph;
  }

  private declareParameters(): Node[] {
    const { parameters } = parseSignature(this.method.descriptor);
    const hasThis = !has(this.method, Access.static);
    let word = 0;
    return (hasThis ? [descriptorOfClass(this.method.owner.name), ...parameters] : parameters).map((descriptor) => {
      const isThis = hasThis && word === 0;
      const node = new Node({ op: "parameter", word, descriptor, isThis }, kindOf(descriptor), [], 0);
      node.variable = this.variableAt(word, 0);
      this.frame.locals[word] = node;
      word += wordsOf(descriptor);
      return node;
    });
  }

  private visit(state: BlockState): void {
    const { source, entry, landing } = state;
    const isComplete = state.waitingFor === 0;
    const nameOf = (local: number) => this.variableAt(local, source.start);
    this.state = state;
    this.line = this.code.lines[source.start];
    if (landing) this.openLanding(state, landing, isComplete);
    this.frame = entry.open(isComplete, nameOf);
    this.startBlock(entry.block);

    let exit: Exit | undefined;
    for (let index = source.start; index < source.end; index++) {
      this.line = this.code.lines[index];
      exit = this.step(this.code.instructions[index], index);
    }
    this.block.exit = exit ?? { op: "jump", target: this.enter(source.end), args: [], line: this.line };
    this.addWaits(source, -1);
  }

  private openLanding(state: BlockState, landing: Merge, isComplete: boolean): void {
    const { source, entry } = state;
    const line = this.code.lines[source.start];
    const frame = landing.open(isComplete, (local) => this.variableAt(local, source.start));
    const caught = new Node({ op: "caught" }, "ref", [], line);
    frame.stack.push(caught);
    landing.block.nodes.push(caught);
    landing.block.exit = { op: "jump", target: entry.block, args: [], line };
    entry.addInput(landing.block, frame);
    state.blocks.unshift(landing.block);
  }

  /** Completes a landing pad that was first reached after ordinary flow had led to its handler's code. */
  private closeLanding(state: BlockState): void {
    if (state.landing && state.blocks[0] !== state.landing.block) this.openLanding(state, state.landing, true);
  }

  private step(bytecode: Bytecode, index: number): Exit | undefined {
    const { frame, line } = this;
    switch (bytecode.op) {
      case "load":
        frame.stack.push(frame.load(bytecode.local, bytecode.kind));
        return undefined;
      case "store":
        this.store(bytecode.local, frame.pop(bytecode.kind), index);
        return undefined;
      case "iinc": {
        const args = [frame.load(bytecode.local, "int"), intNode(bytecode.amount)];
        this.store(bytecode.local, this.emit({ op: "binary", operator: "add" }, "int", args), index);
        return undefined;
      }
      case "goto":
        return { op: "jump", target: this.enter(bytecode.target), args: [], line };
      case "if": {
        const args = frame.popAll(bytecode.operands === 2 ? [bytecode.kind, bytecode.kind] : [bytecode.kind]);
        const taken = this.enter(bytecode.target);
        const otherwise = this.enter(index + 1);
        return { op: "branch", condition: bytecode.condition, taken, otherwise, args, line };
      }
      case "switch": {
        const args = [frame.pop("int")];
        const targets = bytecode.targets.map((target) => this.enter(target));
        return { op: "switch", keys: bytecode.keys, targets, otherwise: this.enter(bytecode.otherwise), args, line };
      }
      case "return": {
        const { result } = parseSignature(this.method.descriptor);
        const expected = result === "V" ? "void" : kindOf(result);
        if (bytecode.kind !== expected) throw new InvalidCode(`it returns ${bytecode.kind}, not ${expected}`);
        return { op: "return", args: expected === "void" ? [] : [frame.pop(expected)], line };
      }
      case "athrow":
        this.prepareToThrow();
        return { op: "throw", args: [frame.pop("ref")], line };
      default:
        translate(bytecode, this);
        return undefined;
    }
  }

  private store(local: number, value: Node, index: number): void {
    const node = this.keepLocals ? this.emit({ op: "copy" }, value.kind, [value]) : value;
    // A variable's scope starts after its first store, and may end with its last.
    node.variable ??= this.variableAt(local, index + 1) ?? this.variableAt(local, index);
    this.frame.locals[local] = node;
    if (this.state.source.handlers.some(({ target }) => target.live.has(local))) this.handlerStateChanged = true;
  }

  emit(operation: Operation, kind: Kind | "void", args: Node[]): Node {
    const node = new Node(operation, kind, args, this.line);
    if (canThrow(node)) this.prepareToThrow();
    this.block.nodes.push(node);
    return node;
  }

  /** Makes sure that the current block has edges to its handlers, and that they carry the current locals. */
  private prepareToThrow(): void {
    const { handlers } = this.state.source;
    if (this.handlerStateChanged) {
      const next = new Block();
      next.predecessors.push(this.block);
      this.block.exit = { op: "jump", target: next, args: [], line: this.line };
      this.startBlock(next);
    }
    if (handlers.length === 0 || this.block.catches.length > 0) return;
    const withoutStack = new Frame(this.frame.locals, []);
    this.block.catches = handlers.map(({ className, target }) => {
      const state = this.reach(target.start);
      state.landing ??= new Merge(target.live);
      state.landing.addInput(this.block, withoutStack);
      return { className, landing: state.landing.block };
    });
  }

  private startBlock(block: Block): void {
    this.block = block;
    this.state.blocks.push(block);
    this.handlerStateChanged = false;
  }

  /** Adds an edge from the current block to the bytecode that starts at an instruction. */
  private enter(start: number): Block {
    const { entry } = this.reach(start);
    entry.addInput(this.block, this.frame);
    return entry.block;
  }

  private reach(start: number): BlockState {
    const state = this.stateAt(start);
    if (!state.isReached && state.order < this.position) this.late.push(state);
    state.isReached = true;
    return state;
  }

  private stateAt(start: number): BlockState {
    const state = this.states.get(this.flow.blockAt(start));
    if (!state) throw new Error(`the block at ${start} was taken to be unreachable`);
    return state;
  }

  private addWaits({ successors, handlers }: BytecodeBlock, count: number): void {
    for (const { start } of successors) this.stateAt(start).waitingFor += count;
    for (const { target } of handlers) this.stateAt(target.start).waitingFor += count;
  }

  private variableAt(local: number, index: number): Variable | undefined {
    return this.variables.get(local)?.find(({ start, end }) => start <= index && index < end);
  }
}
