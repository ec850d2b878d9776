// Joins the frames that arrive at a block into one, with phis where they differ.
import { Block, Node, type Variable } from "../ir/graph.ts";
import { InvalidCode } from "./bytecode-flow.ts";
import { Frame } from "./frame.ts";
import type { LocalSet } from "./local-set.ts";

export class Merge {
  readonly block = new Block();
  /** For each input that came before `open`: the live locals, then the stack. */
  private readonly inputs: Node[][] = [];
  private isOpen = false;

  constructor(private readonly liveLocals: LocalSet) {}

  /** May be called after `open` only if the merge was opened as incomplete, and so has a phi for every value. */
  addInput(from: Block, frame: Frame): void {
    // All edges from one block are added together, and carry the same values.
    if (this.block.predecessors.at(-1) === from) return;
    this.block.predecessors.push(from);
    const locals = this.liveLocals.members;
    const values = new Array<Node>(locals.length + frame.stack.length);
    for (let index = 0; index < locals.length; index++) {
      const node = frame.locals[locals[index]];
      if (!node) throw new InvalidCode(`local ${locals[index]} may be read before it is written`);
      values[index] = node;
    }
    for (let index = 0; index < frame.stack.length; index++) values[locals.length + index] = frame.stack[index];

    const shape = this.isOpen ? this.block.phis : this.inputs[0];
    if (shape && (shape.length !== values.length || shape.some((node, index) => node.kind !== values[index].kind))) {
      throw new InvalidCode("two paths meet with different types in a local or on the stack");
    }
    if (!this.isOpen) this.inputs.push(values);
    else for (const [index, phi] of this.block.phis.entries()) phi.args.push(values[index]);
  }

  /** Gives the frame at the block's start. Unless all inputs are in, every value gets a phi. */
  open(isComplete: boolean, nameOf: (local: number) => Variable | undefined): Frame {
    const locals = this.liveLocals.members;
    const [first] = this.inputs;
    const frame = new Frame([], []);
    for (let index = 0; index < first.length; index++) {
      const value = isComplete && this.agreeOn(index) ? first[index] : this.addPhi(index);
      if (index >= locals.length) frame.stack.push(value);
      else frame.locals[locals[index]] = value;
      if (value !== first[index] && index < locals.length) value.variable = nameOf(locals[index]);
    }
    this.isOpen = true;
    this.inputs.length = 0;
    return frame;
  }

  private agreeOn(index: number): boolean {
    const { inputs } = this;
    for (let at = 1; at < inputs.length; at++) if (inputs[at][index] !== inputs[0][index]) return false;
    return true;
  }

  private addPhi(index: number): Node {
    const args = this.inputs.map((input) => input[index]);
    const phi = new Node({ op: "phi" }, args[0].kind, args, 0);
    this.block.phis.push(phi);
    return phi;
  }
}
