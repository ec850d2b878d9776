// The control flow of a compiled method. A region is a tree of blocks that is entered only at its root.
import type { Type } from "../../../../wasm/opcodes.ts";
import type { InFlight, Shape } from "./in-flight.ts";
import { Node } from "./nodes.ts";
import type { StackImage } from "./stack-image.ts";

/** The guest's state before an instruction. Until the next effect, code can bail by going back to it. */
export interface Checkpoint {
  readonly position: number;
  readonly inFlight: InFlight;
  readonly stack: StackImage;
  /** How many instructions ran before it and are not yet subtracted from the fuel. */
  readonly uncharged: number;
}

export interface Jump {
  readonly kind: "jump";
  readonly from: Region;
  readonly target: Region;
  /** What to subtract from the fuel. */
  readonly charge: number;
  /** The stack on arrival. Its dirty words have been stored if the target is a loop's header. */
  readonly stack: StackImage;
}

export type End =
  | Jump
  | { readonly kind: "branch"; readonly test: Node; readonly taken: Block; readonly otherwise: Block }
  /** `cases` goes with `keys`, which ascend. Any other key goes to `otherwise`. */
  | { readonly kind: "switch"; readonly key: Node; readonly keys: number[]; readonly cases: Block[]; otherwise: Block }
  /** At an edge, the function has grown too large, and another one should go on. */
  | { readonly kind: "bail" | "edge"; readonly checkpoint: Checkpoint }
  /** The block's last node has returned. */
  | { readonly kind: "none" };

export class Block {
  readonly nodes: Node[] = [];
  /** For each node, where it bails to, if it may. */
  readonly checkpoints: (Checkpoint | undefined)[] = [];
  end: End = { kind: "none" };

  constructor(readonly region: Region) {}
}

/** A place at which the host can start the function, with the whole stack in memory. */
export interface Start {
  readonly position: number;
  readonly shape: Shape;
  /** The stack pointer's offset from the frame. It is 0 at a call, when there is no frame yet. */
  readonly depth: number;
}

export class Region {
  readonly root: Block = new Block(this);
  readonly successors: this[] = [];
  readonly jumps: Jump[] = [];
  readonly phis: Node[] = [];
  /** For a loop's header: the phis of the values in flight, each followed by that of its flag. */
  readonly carried: Node[] = [];
  start: Start | undefined = undefined;

  constructor(readonly rank: number) {}

  addPhi(type: Type, inputs: Node[]): Node {
    const phi = new Node("phi", type, inputs, () => undefined);
    phi.region = this;
    this.phis.push(phi);
    return phi;
  }
}
