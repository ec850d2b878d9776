// Writes single nodes, and gives them the means to push values and to reach the stack.
import { FLAG_DISTANCE } from "../../../java/machine/heap/wasm-arena.ts";
import { HeapCode, type Operand } from "../../../java/machine/jit/heap-code.ts";
import { FunctionWriter, type Label, type Local } from "../../../wasm/function.ts";
import { canonicalise, swapHalves, Temporaries } from "../../../wasm/idioms.ts";
import { F32, F64, I32, Load, Op, Store, Type } from "../../../wasm/opcodes.ts";
import { MAX_ARGUMENTS, type Machine, SIGNATURE } from "./convention.ts";
import type { Block, Checkpoint } from "./graph/blocks.ts";
import type { Node, Output } from "./graph/nodes.ts";

const byteOffsetOf = (offset: number): number => 4 * (offset + MAX_ARGUMENTS);
const NO_LOCALS: readonly Local[] = [];

export class NodeWriter implements Output {
  readonly code = new FunctionWriter(SIGNATURE);
  readonly temporaries = new Temporaries(this.code);
  readonly heap: HeapCode;
  readonly fuel = this.code.parameters[0];
  readonly base = this.code.parameters[1];
  readonly callerFrame = this.code.parameters[2];
  readonly returnAddress = this.code.parameters[3];
  readonly hostStack = this.code.parameters[4];
  readonly frameIndex = this.code.local(Type.i32);

  /** Where the node that is being written bails to. */
  private exit: Label = this.code.body;
  /** The locals that each region uses anew, by type, and how many of them the current one has taken. */
  private readonly pools = new Map<Type, { readonly locals: Local[]; taken: number }>();
  /** The doubles whose NaN the current block has made canonical. */
  private readonly canonical = new Set<Node>();

  constructor(
    readonly machine: Machine,
    readonly self: number,
    readonly hostBytes: number,
  ) {
    this.heap = new HeapCode(this, machine.heap);
  }

  startRegion(): void {
    for (const pool of this.pools.values()) pool.taken = 0;
  }

  startBlock(): void {
    if (this.canonical.size > 0) this.canonical.clear();
  }

  /** Writes those of a block's nodes that are needed. */
  writeAll({ nodes, checkpoints }: Block, exitOf: (checkpoint: Checkpoint) => Label): void {
    this.startBlock();
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      if (!node.isUsed && node.kind !== "effect") continue;
      const checkpoint = checkpoints[index];
      if (checkpoint) this.exit = exitOf(checkpoint);
      node.write(this);
      if (node.isUsed) this.code.set(this.localOf(node));
      else if (node.type) this.code.op(Op.drop);
      this.temporaries.keepOnly(NO_LOCALS);
    }
  }

  localOf(node: Node): Local {
    const { type = Type.i32, kind, isUsedInOtherRegion } = node;
    node.local ??= kind === "phi" || isUsedInOtherRegion ? this.code.local(type) : this.pooled(type);
    return node.local;
  }

  bits(node: Node): FunctionWriter {
    return this.as(node.width === 64 ? Type.i64 : Type.i32, node);
  }

  pair(first: Node, second: Node): FunctionWriter {
    this.bits(first);
    return this.bits(second);
  }

  float(node: Node): FunctionWriter {
    return this.convert(node.width === 64 ? Type.f64 : Type.f32, node);
  }

  as(type: Type, node: Node): FunctionWriter {
    if (node.hasRawNan && !this.canonical.has(node)) {
      canonicalise(this.code, node.width === 64 ? F64 : F32, this.localOf(node));
      // A value of 32 bits may be pushed under a condition.
      if (node.width === 64) this.canonical.add(node);
    }
    return this.convert(type, node);
  }

  operand(node: Node): Operand {
    return { push: () => this.bits(node), constant: node.constant };
  }

  bailIf(test: () => void): void {
    test();
    this.code.brIf(this.exit);
  }

  loadWords(offset: number, width: 32 | 64): FunctionWriter {
    this.code.get(this.base).access(width === 64 ? Load.i64 : Load.i32, byteOffsetOf(offset));
    return width === 64 ? swapHalves(this.code) : this.code;
  }

  loadFlag(offset: number): FunctionWriter {
    return this.code.get(this.base).access(Load.i32, byteOffsetOf(offset) + FLAG_DISTANCE);
  }

  storeWords(offset: number, value: Node): void {
    this.code.get(this.base);
    if (value.width === 64) swapHalves(this.bits(value)).access(Store.i64, byteOffsetOf(offset));
    else this.bits(value).access(Store.i32, byteOffsetOf(offset));
  }

  storeFlag(offset: number, flag: Node | undefined): void {
    this.code.get(this.base);
    if (flag) this.bits(flag).access(Store.i32, byteOffsetOf(offset) + FLAG_DISTANCE);
    else this.code.i64(0).access(Store.i64, byteOffsetOf(offset) + FLAG_DISTANCE);
  }

  stackAddress(offset: number): FunctionWriter {
    return this.code.get(this.base).i32(byteOffsetOf(offset)).op(I32.add);
  }

  storeCell(address: number, value: Node): void {
    this.code.i32(0);
    this.bits(value).access(value.width === 64 ? Store.i64 : Store.i32, address);
  }

  state(offset: number): FunctionWriter {
    return this.code.i32(0).access(Load.i32, this.machine.state + offset);
  }

  private convert(wanted: Type, node: Node): FunctionWriter {
    if (node.kind === "lazy") node.write(this);
    else this.code.get(this.localOf(node));
    if (node.type === wanted) return this.code;
    const floats = node.width === 64 ? F64 : F32;
    return this.code.op(wanted === floats.type ? floats.fromBits : floats.toBits);
  }

  private pooled(type: Type): Local {
    let pool = this.pools.get(type);
    if (!pool) {
      pool = { locals: [], taken: 0 };
      this.pools.set(type, pool);
    }
    if (pool.taken === pool.locals.length) pool.locals.push(this.code.local(type));
    return pool.locals[pool.taken++];
  }
}
