// A method in static single assignment form.
//
// An exception leaves a block with the values that were current at the block's *start*, so a handler is an ordinary
// merge point with phis. To make that true, the builder starts a new block before an operation that may throw, if a
// local that a handler reads has changed. docs/internals/ssa.md lists the invariants.
import type {
  BinaryOperator,
  Condition,
  Constant,
  ElementKind,
  Kind,
  PrimitiveKind,
} from "../../classfile/bytecode.ts";
import type { ClassDef, FieldDef, MethodDef } from "../../classfile/model.ts";
import type { InlineSite } from "../../debug-info/inline-sites.ts";

export type Operation =
  | { readonly op: "const"; readonly constant: Constant }
  /** `word` is the position among the argument words. */
  | { readonly op: "parameter"; readonly word: number; readonly descriptor: string; readonly isThis: boolean }
  | { readonly op: "phi" | "caught" | "copy" | "neg" | "arraylength" | "nullcheck" | "monitorenter" | "monitorexit" }
  | { readonly op: "binary"; readonly operator: BinaryOperator }
  | { readonly op: "convert"; readonly to: PrimitiveKind }
  | { readonly op: "compare"; readonly unordered: -1 | 1 }
  | { readonly op: "getstatic" | "putstatic" | "getfield" | "putfield"; readonly field: FieldDef }
  | { readonly op: "arrayload"; readonly element: ElementKind }
  | {
      readonly op: "arraystore";
      readonly element: ElementKind;
      readonly checksClass: boolean;
      readonly shortcut?: StoreShortcut;
    }
  | { readonly op: "new" | "newarray" | "checkcast" | "instanceof"; readonly className: string }
  /** Like `instanceof` for an interface, but it throws on null. */
  | { readonly op: "implements"; readonly className: string }
  /** Runs the class's static initialiser, unless that has begun. */
  | { readonly op: "initialize"; readonly type: ClassDef }
  | { readonly op: "call"; readonly method: MethodDef; readonly dispatched: boolean };

/** An array store can skip its full check if the array is exactly an `arrayClass`, and the value an `elementClass`. */
export interface StoreShortcut {
  /** Either is undefined if its test is known to pass. */
  readonly arrayClass: string | undefined;
  readonly elementClass: string | undefined;
}

export const NO_BOUND = -1;

export interface Variable {
  readonly name: string;
  readonly descriptor: string;
}

/** An operation and its value. Constants and parameters belong to no block. */
export class Node {
  /** Set by a pass that removes this node, until `applyReplacements`. */
  replacement: Node | undefined = undefined;
  /** The source variable that holds the value, for debuggers. */
  variable: Variable | undefined = undefined;
  /** The greatest value of an int that is known never to be negative. `NO_BOUND` for all other values. */
  upperBound = NO_BOUND;
  /** The first argument cannot be null at this node, and so needs no check. */
  objectIsNotNull = false;
  /** The number of uses at the last `countUses`. Edits do not keep it up to date. */
  uses = 0;
  /** Holds a `newMark` while a pass counts it as a member of some set. */
  mark = 0;

  constructor(
    public operation: Operation,
    readonly kind: Kind | "void",
    /** A phi has one for each predecessor of its block, in the same order. */
    readonly args: Node[],
    /** The source line. In inlined code it is negative, and indexes `Graph.sites`. */
    public line: number,
  ) {
    if (operation.op === "const" && operation.constant.type === "int")
      this.upperBound = Math.max(operation.constant.value, NO_BOUND);
  }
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

interface Catch {
  /** Undefined for a handler that catches everything. */
  readonly className: string | undefined;
  /** The landing pad: a block that starts with a `caught` node, and that only exceptions enter. */
  readonly landing: Block;
}

export class Block {
  /** Its position in `Graph.blocks`. */
  index = -1;
  phis: Node[] = [];
  nodes: Node[] = [];
  exit: Exit = { op: "return", args: [], line: 0 };
  /** The handlers for all that throws in the block, in the order in which they are tried. */
  catches: readonly Catch[] = [];
  /** Lists each block once. The predecessors of a landing pad are the blocks that have it as a handler. */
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

export const isLandingPad = ({ nodes }: Block): boolean => nodes[0]?.operation.op === "caught";

/** Where control can go without an exception. */
export function successors({ exit }: Block): Block[] {
  if (exit.op === "jump") return [exit.target];
  if (exit.op === "branch") return exit.taken === exit.otherwise ? [exit.taken] : [exit.taken, exit.otherwise];
  return exit.op === "switch" ? [...new Set([...exit.targets, exit.otherwise])] : [];
}

export const operatorOf = ({ operation }: Node): BinaryOperator | undefined =>
  operation.op === "binary" ? operation.operator : undefined;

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

export function resolveArguments(args: Node[]): void {
  for (let index = 0; index < args.length; index++) {
    if (args[index].replacement) args[index] = current(args[index]);
  }
}

let marks = 0;
export const newMark = (): number => ++marks;

/** Sets `uses` of every node that is used or is in a block. */
export function countUses({ blocks }: Graph): void {
  const counted = newMark();
  for (const { phis, nodes, exit } of blocks) {
    for (let at = 0; at < phis.length; at++) countNode(phis[at], counted);
    for (let at = 0; at < nodes.length; at++) countNode(nodes[at], counted);
    for (let at = 0; at < exit.args.length; at++) addUses(exit.args[at], 1, counted);
  }
}

function countNode(node: Node, counted: number): void {
  addUses(node, 0, counted);
  for (let at = 0; at < node.args.length; at++) addUses(node.args[at], 1, counted);
}

function addUses(node: Node, uses: number, counted: number): void {
  node.uses = node.mark === counted ? node.uses + uses : uses;
  node.mark = counted;
}

/** Drops every replaced node, and points its users to the replacement. */
export function applyReplacements(graph: Graph): void {
  for (const block of graph.blocks) {
    block.phis = withoutReplaced(block.phis);
    block.nodes = withoutReplaced(block.nodes);
    resolveArguments(block.exit.args);
  }
}

function withoutReplaced(nodes: Node[]): Node[] {
  let isAnyReplaced = false;
  for (let at = 0; at < nodes.length; at++) {
    if (nodes[at].replacement) isAnyReplaced = true;
    else resolveArguments(nodes[at].args);
  }
  return isAnyReplaced ? nodes.filter((node) => !node.replacement) : nodes;
}
