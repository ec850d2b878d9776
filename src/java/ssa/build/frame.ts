// The JVM's locals and operand stack, holding SSA nodes instead of numbers.
import type { Kind, StackOperation } from "../../classfile/bytecode.ts";
import { isWide } from "../../classfile/descriptor.ts";
import { SHUFFLES } from "../../classfile/stack-words.ts";
import type { Node } from "../ir/graph.ts";
import { InvalidCode } from "./bytecode-flow.ts";

export class Frame {
  constructor(
    /** By number. */
    readonly locals: (Node | undefined)[],
    /** A long or double is one entry. */
    readonly stack: Node[],
  ) {}

  load(local: number, kind: Kind): Node {
    const node = this.locals[local];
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
    const top = this.stack[this.stack.length - 1];
    const isOneWord = top !== undefined && !isWide(top.kind);
    if (isOneWord && operation === "dup") this.stack.push(top);
    else if (isOneWord && operation === "pop") this.stack.pop();
    else this.shuffleWords(operation);
  }

  private shuffleWords(operation: StackOperation): void {
    const { takes, gives } = SHUFFLES[operation];
    // One entry for each word, with the upper word of a long or double left empty.
    const taken: (Node | undefined)[] = [];
    while (taken.length < takes) {
      const node = this.stack.pop();
      if (!node) throw new InvalidCode("the operand stack is empty");
      taken.unshift(...(isWide(node.kind) ? [node, undefined] : [node]));
    }
    const isWhole = (word: number, at: number) =>
      taken[word]
        ? taken[word + 1] !== undefined || word + 1 === takes || gives[at + 1] === word + 1
        : gives[at - 1] === word - 1;
    if (taken.length > takes || !gives.every(isWhole))
      throw new InvalidCode("a stack operation splits a long or double");
    this.stack.push(...gives.flatMap((word) => taken[word] ?? []));
  }
}
