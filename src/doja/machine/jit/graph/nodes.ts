// The values and effects of a compiled method, in SSA form.
//
// Each node knows how to write itself. Only those that an effect, a test or an exit needs are written.
import type { HeapCode, Operand } from "../../../../java/machine/jit/heap-code.ts";
import type { FunctionWriter, Local } from "../../../../wasm/function.ts";
import type { Temporaries } from "../../../../wasm/idioms.ts";
import { Type } from "../../../../wasm/opcodes.ts";
import type { Machine } from "../convention.ts";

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
  /** Pushes the bits of two values in turn. */
  pair(first: Node, second: Node): FunctionWriter;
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

/** The region that a node is in, as far as finding its uses needs to know. */
export interface Owner {
  readonly jumps: readonly { readonly from: Owner }[];
}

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

  region: Owner | undefined = undefined;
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
