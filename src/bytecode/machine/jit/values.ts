// A value on the operand stack, as the compiler knows it.
import type { FunctionWriter, Local } from "../../../wasm/function.ts";
import { canonicalise } from "../../../wasm/idioms.ts";
import { F32, F64, isFloat, Type } from "../../../wasm/opcodes.ts";
import type { Scope } from "./blocks.ts";
import { storeOf, widthOf } from "./types.ts";

export type Condition = "eq" | "ne" | "lt" | "ge" | "gt" | "le";

/** It is a constant, or lies in a local. It never changes. */
export class Value {
  constant: number | undefined = undefined;
  wideConstant: bigint | undefined = undefined;
  /** The word of the function's frame that holds the same bits, if any. */
  slot: number | undefined = undefined;
  /** With `slot`: the method whose local that word is. */
  scope: Scope | undefined = undefined;
  /** For an object that the function has made. */
  classIndex: number | undefined = undefined;
  /** True for a computed float whose NaN is not canonical yet. Only a use of its bits needs that. */
  hasRawNan = false;
  /** For the result of a comparison: tests its operands at once, for a branch that follows it directly. */
  test: ((condition: Condition) => void) | undefined = undefined;

  constructor(
    private readonly code: FunctionWriter,
    readonly type: Type,
    readonly isHandle: boolean,
    readonly local: Local | undefined,
  ) {}

  get width(): number {
    return widthOf(this.type);
  }

  withFlag(isHandle: boolean): Value {
    if (isHandle === this.isHandle) return this;
    return Object.assign(new Value(this.code, this.type, isHandle, this.local), this, { isHandle });
  }

  /** Pushes its bits, as an integer. */
  push(): FunctionWriter {
    return this.pushExactly(this.width === 2 ? Type.i64 : Type.i32);
  }

  /** Pushes its bits, as any type of its width. */
  pushExactly(type: Type): FunctionWriter {
    if (this.hasRawNan && this.local) canonicalise(this.code, this.type === Type.f32 ? F32 : F64, this.local);
    return this.convert(type);
  }

  /** Pushes it for arithmetic, where one NaN is as good as another. */
  pushNumber(type: Type): FunctionWriter {
    return isFloat(type) ? this.convert(type) : this.pushExactly(type);
  }

  /** Stores its bits, low word first, at the address on the stack plus `offset`. */
  store(offset: number): void {
    this.pushExactly(this.type).access(storeOf(this.type), offset);
  }

  private convert(type: Type): FunctionWriter {
    const { code, local } = this;
    if (local) code.get(local);
    else code.integer(this.type, this.wideConstant ?? this.constant ?? 0);
    if (type === this.type) return code;
    const floats = this.width === 2 ? F64 : F32;
    return code.op(isFloat(type) ? floats.fromBits : floats.toBits);
  }
}

/** Stands for the upper word of a long or double. */
export const UPPER = "upper";

/**
 * The words of a function's frame, and of the frames of the methods inlined into it, up to the top of the stack.
 * Undefined stands for a link, or for a local that is in memory.
 */
export type Words = (Value | typeof UPPER | undefined)[];

/** Thrown for an instruction whose operands are not of the kinds that Java allows. The interpreter has to run it. */
export class Unsupported extends Error {}
