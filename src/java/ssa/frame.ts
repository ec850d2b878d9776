// The JVM's locals and operand stack, holding SSA nodes instead of numbers.
import type { Kind, StackOperation } from "../classfile/bytecode.ts";
import { InvalidCode } from "./bytecode-flow.ts";
import type { Node } from "./graph.ts";

/** For each `dup` form: the words that it copies, and the words under them that the copy goes below. */
const DUPLICATIONS = {
  dup: [1, 0],
  dup_x1: [1, 1],
  dup_x2: [1, 2],
  dup2: [2, 0],
  dup2_x1: [2, 1],
  dup2_x2: [2, 2],
} as const;

export class Frame {
  constructor(
    readonly locals: Map<number, Node>,
    /** A long or double is one entry. */
    readonly stack: Node[],
  ) {}

  load(local: number, kind: Kind): Node {
    const node = this.locals.get(local);
    if (node?.kind !== kind) throw new InvalidCode(`local ${local} holds ${node?.kind ?? "nothing"}, not ${kind}`);
    return node;
  }

  pop(kind: Kind): Node {
    const node = this.stack.pop();
    if (node?.kind !== kind) throw new InvalidCode(`the stack holds ${node?.kind ?? "nothing"}, not ${kind}`);
    return node;
  }

  /** Kinds and results are in the order of pushing. */
  popAll(kinds: readonly Kind[]): Node[] {
    const nodes = new Array<Node>(kinds.length);
    for (let index = kinds.length - 1; index >= 0; index--) nodes[index] = this.pop(kinds[index]);
    return nodes;
  }

  rearrange(operation: StackOperation): void {
    if (operation === "pop" || operation === "pop2") {
      this.popWords(operation === "pop" ? 1 : 2);
    } else if (operation === "swap") {
      const top = this.popWords(1);
      const below = this.popWords(1);
      this.stack.push(...top, ...below);
    } else {
      const [copied, passed] = DUPLICATIONS[operation];
      const top = this.popWords(copied);
      const below = this.popWords(passed);
      this.stack.push(...top, ...below, ...top);
    }
  }

  private popWords(count: number): Node[] {
    const nodes: Node[] = [];
    let words = 0;
    while (words < count) {
      const node = this.stack.pop();
      if (!node) throw new InvalidCode("the operand stack is empty");
      nodes.unshift(node);
      words += node.kind === "long" || node.kind === "double" ? 2 : 1;
    }
    if (words > count) throw new InvalidCode("a stack operation splits a long or double");
    return nodes;
  }
}
