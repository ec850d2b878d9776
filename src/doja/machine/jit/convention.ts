// What the host and compiled code agree on: the functions' signature, and the variables that both use.
import type { HeapLayout } from "../../../java/machine/jit/heap-code.ts";
import type { FunctionWriter, Signature } from "../../../wasm/function.ts";
import { I32, Type } from "../../../wasm/opcodes.ts";
import type { Width } from "../../isa/operation.ts";
import type { Layout } from "../../nax/format.ts";
import { CODE_ADDRESS } from "../../nax/image.ts";

/**
 * A function takes the fuel, its base, the caller's frame pointer, the return address and the host's stack that is
 * left. The base is the address of the method's frame, less `MAX_ARGUMENTS` words. In place of the return address,
 * the host may pass a label, negated. The function gives the fuel that is left, or an exit's number, complemented.
 *
 * The only import has the same signature. It takes a service's number, ports 0 and 1, and both halves of port 2.
 */
export const SIGNATURE: Signature = { parameters: new Array(5).fill(Type.i32), results: [Type.i32] };

/** How much of the host's stack nested calls may take. A deeper call unwinds it, and the host makes it. */
export const HOST_STACK_BYTES = 400 << 10;

/** With less fuel, a function would mostly hand straight back to the host, so it is not started. */
export const leastFuel = (hotAfter: number): number => Math.min(200, hotAfter);

/** Compiled code reaches this many words below its frame, and `MAX_DEPTH` above. */
export const MAX_ARGUMENTS = 64;
export const MAX_DEPTH = 4000;

/** The byte offsets of the shared variables, all about the current thread. */
export const State = {
  /** The fuel and the base of the function that took an exit. */
  fuel: 0,
  base: 4,
  /** The addresses between which the stack can grow without moving. */
  stackStart: 8,
  stackEnd: 12,
  /** The entry of the method table that a call found without a function. */
  missing: 16,
  /** The result of a service. */
  result: 20,
  /** Cells of 8 bytes, for a method's result, and for the values that pass through an entry or an exit. */
  cells: 24,
  bytes: 24 + 16 * (MAX_ARGUMENTS + MAX_DEPTH + 64),
} as const;

/** The facts about the machine that compiled code is built on. A guest address is also a WebAssembly address. */
export interface Machine {
  readonly words: Int32Array;
  readonly layout: Layout;
  readonly heap: HeapLayout;
  readonly state: number;
  /** The address of a word for each entry of the method table: its function's table index plus `tagOf`, or 0. */
  readonly methodFunctions: number;
}

/** How a method leaves the stack and what it sends. A call is made only if the callee has the shape that it expects. */
export interface CallShape {
  readonly argumentWords: number;
  /** Undefined if the method never returns. */
  readonly result: Width | undefined;
}

export const TABLE_INDEX_BITS = 16;

export const tagOf = ({ argumentWords, result }: CallShape): number =>
  (1 + 4 * argumentWords + (result === undefined ? 3 : result / 32)) << TABLE_INDEX_BITS;

/** Multiplying by this divides a multiple of 3 by 3, and makes any other number too large for a position. */
const INVERSE_OF_THREE = 0xaaaa_aaab;

/** Replaces the address on the stack by its position. That is beyond the code if no instruction starts there. */
export const toPosition = (code: FunctionWriter): FunctionWriter =>
  code.i32(CODE_ADDRESS).op(I32.sub).i32(INVERSE_OF_THREE).op(I32.mul);

/** What WebAssembly code calls the host for. The last two are for the interpreter. */
export const SERVICES = ["instanceof", "phyread", "phywrite", "inv_scheduler", "inv_interface", "decode"] as const;
export type Service = (typeof SERVICES)[number];
