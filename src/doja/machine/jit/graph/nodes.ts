// The graph of a compiled method, in SSA form.
//
// A region is a tree of blocks that is entered only at its root. A block is a list of nodes, and each node knows how to
// write itself. Only the nodes that an effect, a test or an exit needs are written.
import type { HeapCode, Operand } from "../../../../java/machine/jit/heap-code.ts";
import type { FunctionWriter, Local } from "../../../../wasm/function.ts";
import type { Temporaries } from "../../../../wasm/idioms.ts";
import { Type } from "../../../../wasm/opcodes.ts";
import type { Machine } from "../convention.ts";
import type { InFlight, Shape } from "./in-flight.ts";
import type { StackImage } from "./stack-image.ts";

/** What a node writes itself with. */
export interface Output {
  readonly code: FunctionWriter;
  readonly machine: Machine;
  readonly heap: HeapCode;
  readonly temporaries: Temporaries;
  /** The function's parameters. */
  readonly fuel: Local;
  readonly base: Local;
  readonly callerFrame: Local;
  readonly returnAddress: Local;
  readonly hostStack: Local;
  /** The index of the method's frame in the stack. */
  readonly frameIndex: Local;
  /** The function's own index in its module. */
  readonly self: number;
  /** A generous bound on the function's frame on the host's stack. */
  readonly hostBytes: number;
  /** Each pushes a value: its exact bits as an integer, or as a float of which a NaN may have any bits. */
  bits(node: Node): FunctionWriter;
  float(node: Node): FunctionWriter;
  as(type: Type, node: Node): FunctionWriter;
  operand(node: Node): Operand;
  /** Takes the exit of the node's checkpoint if the condition that `test` pushes holds. */
  bailIf(test: () => void): void;
  /** These reach the stack's words, and their flags, by their offset from the frame. */
  loadWords(offset: number, width: 32 | 64): FunctionWriter;
  loadFlag(offset: number): FunctionWriter;
  storeWords(offset: number, value: Node): void;
  /** Without a flag, it clears two. */
  storeFlag(offset: number, flag: Node | undefined): void;
  /** Pushes the address of a stack word. */
  stackAddress(offset: number): FunctionWriter;
  storeCell(address: number, value: Node): void;
  /** Pushes a variable of `State`. */
  state(offset: number): FunctionWriter;
}

export type Write = (out: Output) => unknown;
export type Condition = "eq" | "ne" | "l" | "le" | "g" | "ge";

/** Where the host finds a word after an exit. `frame` is the index of a stack word, and `cell` counts half cells. */
export interface Source {
  readonly kind: "constant" | "word" | "flag" | "frame" | "cell";
  readonly at: number;
}

/** A `lazy` node is in no block, and is written anew at each use. A phi's inputs go with its region's jumps. */
type Kind = "lazy" | "pure" | "effect" | "phi";

export class Node {
  /** Set for a known 32-bit number. */
  constant: number | undefined = undefined;
  /** Set for a lazy node that the host can work out by itself. */
  source: Source | undefined = undefined;
  /** For a value loaded from the stack: its offset, and the `epoch` of the stack image at that time. */
  home = 0;
  epoch: object | undefined = undefined;
  /** True for a computed float whose NaN is not canonical yet. Only a use of its bits needs that. */
  hasRawNan = false;
  /** For a comparison: tests its operands at once, for a branch with this condition. */
  test: ((out: Output, condition: Condition) => unknown) | undefined = undefined;
  /** Set if the node may bail. */
  checkpoint: Checkpoint | undefined = undefined;

  region: Region | undefined = undefined;
  isUsed = false;
  isUsedInOtherRegion = false;
  local: Local | undefined = undefined;

  constructor(
    public kind: Kind,
    public type: Type | undefined,
    readonly inputs: Node[],
    readonly write: Write,
  ) {}

  get width(): 32 | 64 {
    return this.type === Type.i64 || this.type === Type.f64 ? 64 : 32;
  }
}

export const lazy = (type: Type, inputs: Node[], write: Write): Node => new Node("lazy", type, inputs, write);

export function known(source: Source, write: Write): Node {
  const node = lazy(Type.i32, [], write);
  node.source = source;
  return node;
}

export function constant(value: number): Node {
  const node = known({ kind: "constant", at: value }, ({ code }) => code.i32(value));
  node.constant = value;
  return node;
}

export const [ZERO, ONE] = [constant(0), constant(1)];

export function areSame(one: Node | undefined, other: Node | undefined): boolean {
  if (one === other) return true;
  return one?.source !== undefined && one.source.at === other?.source?.at && one.source.kind === other.source.kind;
}

/** What one instruction sends to another: a value and its handle flag. */
export interface Datum {
  readonly value: Node;
  readonly flag: Node;
}

export const plain = (value: Node): Datum => ({ value, flag: ZERO });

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
