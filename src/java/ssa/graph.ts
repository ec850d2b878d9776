// A method in static single assignment form.
//
// An exception leaves a block with the values that were current at the block's *start*. So a handler is an ordinary
// merge point with phis, and a block ends wherever a local that a handler reads is about to matter with a new value.
import type { BinaryOperator, Condition, Constant, ElementKind, Kind } from "../classfile/bytecode.ts";
import type { ClassDef, FieldDef, MethodDef } from "../classfile/model.ts";
import type { InlineSite } from "../debug/inline-sites.ts";
import { isReinterpretation } from "../program/runtime.ts";

export type Operation =
  | { readonly op: "const"; readonly constant: Constant }
  /** `word` is the position among the argument words. */
  | { readonly op: "parameter"; readonly word: number; readonly descriptor: string; readonly isThis: boolean }
  | { readonly op: "phi" | "caught" | "copy" | "neg" | "arraylength" | "nullcheck" | "monitorenter" | "monitorexit" }
  | { readonly op: "binary"; readonly operator: BinaryOperator }
  | { readonly op: "convert"; readonly to: Exclude<ElementKind, "ref"> }
  | { readonly op: "compare"; readonly unordered: -1 | 1 }
  | { readonly op: "getstatic" | "putstatic" | "getfield" | "putfield"; readonly field: FieldDef }
  | { readonly op: "arrayload"; readonly element: ElementKind }
  | { readonly op: "arraystore"; readonly element: ElementKind; readonly checksClass: boolean }
  | { readonly op: "new" | "newarray" | "checkcast" | "instanceof"; readonly className: string }
  /** Like `instanceof` for an interface, but it throws on null. */
  | { readonly op: "implements"; readonly className: string }
  /** Runs the class's static initialiser, unless that has begun. */
  | { readonly op: "initialize"; readonly type: ClassDef }
  | { readonly op: "call"; readonly method: MethodDef; readonly dispatched: boolean };

export interface Variable {
  readonly name: string;
  readonly descriptor: string;
}

/** An operation and its value. Constants and parameters stand in no block. */
export class Node {
  /** Set by a pass that removes this node, until `applyReplacements`. */
  replacement: Node | undefined = undefined;
  /** The source variable that holds it. */
  variable: Variable | undefined = undefined;

  constructor(
    public operation: Operation,
    readonly kind: Kind | "void",
    /** A phi has one for each predecessor of its block, in the same order. */
    readonly args: Node[],
    /** Negative in inlined code: see `InlineSite`. */
    public line: number,
  ) {}
}

export type Exit = { readonly args: Node[]; readonly line: number } & (
  | { readonly op: "return" | "throw" }
  | { readonly op: "jump"; readonly target: Block }
  /** Compares two arguments, or one with zero. */
  | { readonly op: "branch"; readonly condition: Condition; readonly taken: Block; readonly otherwise: Block }
  | {
      readonly op: "switch";
      readonly keys: readonly number[];
      readonly targets: readonly Block[];
      readonly otherwise: Block;
    }
);

export interface Catch {
  readonly className: string | undefined;
  /** Starts with a `caught` node, and is entered by exceptions only. */
  readonly landing: Block;
}

export class Block {
  /** Its position in `Graph.blocks`. */
  index = -1;
  phis: Node[] = [];
  nodes: Node[] = [];
  exit: Exit = { op: "return", args: [], line: 0 };
  /** In search order. Empty in a block that cannot throw. */
  catches: readonly Catch[] = [];
  /** Each once. A landing's are the blocks that it protects. */
  readonly predecessors: Block[] = [];
}

export interface Graph {
  readonly method: MethodDef;
  readonly parameters: readonly Node[];
  /** In the order of the bytecode. The first is the entry, and has no predecessor. */
  blocks: readonly Block[];
  /** What negative lines stand for, once calls have been inlined. */
  sites?: readonly InlineSite[];
}

/** Where control can go without an exception. */
export function successors({ exit }: Block): Block[] {
  switch (exit.op) {
    case "jump":
      return [exit.target];
    case "branch":
      return [...new Set([exit.taken, exit.otherwise])];
    case "switch":
      return [...new Set([...exit.targets, exit.otherwise])];
    default:
      return [];
  }
}

export function constantNode(constant: Constant): Node {
  const { type } = constant;
  const kind = type === "int" || type === "long" || type === "float" || type === "double" ? type : "ref";
  return new Node({ op: "const", constant }, kind, [], 0);
}

export const intNode = (value: number): Node => constantNode({ type: "int", value });

export function intValue({ operation }: Node): number | undefined {
  return operation.op === "const" && operation.constant.type === "int" ? operation.constant.value : undefined;
}

export const isNull = ({ operation }: Node): boolean => operation.op === "const" && operation.constant.type === "null";

/** Anything that may become a call can overflow the stack, so it counts too. */
export function canThrow({ operation, args }: Node): boolean {
  switch (operation.op) {
    case "const":
    case "parameter":
    case "phi":
    case "caught":
    case "copy":
    case "neg":
    case "convert":
    case "compare":
    case "getstatic":
    case "putstatic":
      return false;
    case "call":
      return !isReinterpretation(operation.method);
    case "binary": {
      const divides = operation.operator === "div" || operation.operator === "rem";
      return divides && (args[1].kind === "long" || (args[1].kind === "int" && !intValue(args[1])));
    }
    default:
      return true;
  }
}

/** Follows replacements to the node that stands for this one now. */
export function current(node: Node): Node {
  let last = node;
  while (last.replacement) last = last.replacement;
  for (let at = node; at.replacement && at.replacement !== last; ) {
    const next: Node = at.replacement;
    at.replacement = last;
    at = next;
  }
  return last;
}

/** Drops every replaced node, and points its users to the replacement. */
export function applyReplacements(graph: Graph): void {
  const update = ({ args }: { readonly args: Node[] }) => {
    for (let index = 0; index < args.length; index++) args[index] = current(args[index]);
  };
  for (const block of graph.blocks) {
    block.phis = block.phis.filter((phi) => !phi.replacement);
    block.nodes = block.nodes.filter((node) => !node.replacement);
    block.phis.forEach(update);
    block.nodes.forEach(update);
    update(block.exit);
  }
}

/** How many backward jumps pass over each block: the loop depth, for code laid out as compilers do. */
export function loopDepths(graph: Graph): number[] {
  const loopEnds = new Map<number, number>();
  for (const block of graph.blocks) {
    for (const target of successors(block)) {
      if (target.index <= block.index) loopEnds.set(target.index, block.index);
    }
  }
  const changes = new Array<number>(graph.blocks.length + 1).fill(0);
  for (const [start, end] of loopEnds) {
    changes[start]++;
    changes[end + 1]--;
  }
  let depth = 0;
  return graph.blocks.map(({ index }) => {
    depth += changes[index];
    return depth;
  });
}
