// What the host and compiled code agree on: signatures, services, shared variables and tables.
import type { HeapLayout } from "../../../java/machine/jit/heap-code.ts";
import type { Signature } from "../../../wasm/function.ts";
import { Type } from "../../../wasm/opcodes.ts";
import type { BytecodeProgram } from "../../model/bytecode-program.ts";
import type { ClassTables } from "../core/class-tables.ts";
import type { DecodedCode } from "../core/decoded-code.ts";
import type { HotSpots } from "../core/hot-spots.ts";
import type { Bodies } from "./bodies.ts";
import type { DispatchTables } from "./dispatch-tables.ts";

/**
 * A compiled method takes the label to start at, the address of its frame, its fuel, and the bytes of the host's stack
 * that it may use. It gives the fuel that is left, or `EXITED`.
 */
export const METHOD_SIGNATURE: Signature = {
  parameters: [Type.i32, Type.i32, Type.i32, Type.i32],
  results: [Type.i32],
};
export const EXITED = -1;

/** The host's function takes a `Service` and the fuel that is left, and gives an `Outcome`. */
export const SERVICE_SIGNATURE: Signature = { parameters: [Type.i32, Type.i32], results: [Type.i32] };

export enum Service {
  isSubtype,
  canStore,
  multianewarray,
  schedule,
  readRegister,
  writeRegister,
  frem,
  drem,
}

/** The most words that a service can be given. */
export const MAX_OPERANDS = 12;

/** How much of the host's stack nested calls may take, and the least that one takes. */
export const HOST_STACK_BYTES = 400 << 10;
export const LEAST_CALL_BYTES = 96;

/** The byte offsets of the variables that the host and compiled code share. */
export const State = {
  /** The result of a method or a service. */
  result: 0,
  /** The address up to which the thread's stack can grow without moving. */
  stackEnd: 8,
  /** The bytes of `log` that are in use. */
  logBytes: 12,
  /** The words that a service is given. */
  operands: 16,
  /** Two words for each function that has exited, innermost first: the number of its exit, and its fuel. */
  log: 16 + 4 * MAX_OPERANDS,
  bytes: 16 + 4 * MAX_OPERANDS + 8 * Math.ceil(HOST_STACK_BYTES / LEAST_CALL_BYTES + 2),
} as const;

/** The facts about the machine that compiled code is built on. */
export interface Machine {
  readonly program: BytecodeProgram;
  readonly code: DecodedCode;
  readonly tables: ClassTables;
  readonly hotSpots: HotSpots;
  readonly bodies: Bodies;
  readonly dispatch: DispatchTables;
  readonly heap: HeapLayout;
  /** Where the high word of a long or double lies in an object: 0 or 1. */
  readonly highWord: number;
  /** True if the image marks every reference on the stack as a handle. */
  readonly marksHandles: boolean;
  /** The address of the `State`. */
  readonly state: number;
  /** The addresses of the answers that the services `isSubtype` and `canStore` have given. */
  readonly answers: readonly [subtypes: number, stores: number];
}
