// The types that the parts of DOJA's JIT share.
import type { Heap } from "../../../java/machine/heap/heap.ts";
import type { FunctionWriter, Local } from "../../../wasm/function.ts";
import type { Layout } from "../../nax/format.ts";
import { MAX_VALUES, type Step, type Value } from "./in-flight.ts";
import type { Values } from "./values.ts";

/** The byte offsets of the variables that the host and compiled code share, all about the current thread. */
export const State = {
  fuel: 0,
  framePointer: 4,
  stackPointer: 8,
  /** The addresses between which the stack can grow without moving. */
  stackStart: 12,
  stackEnd: 16,
  /** The result of a service. */
  result: 24,
  /** A cell of 8 bytes for each value in flight. */
  exchange: 32,
  bytes: 32 + 8 * MAX_VALUES,
} as const;

/** The facts about the machine that compiled code is built on. A guest address is also a WebAssembly address. */
export interface Machine {
  readonly words: Int32Array;
  readonly layout: Layout;
  readonly heap: Heap["jitLayout"];
  readonly state: number;
  /** The address of an array with a word for each entry of the method table: its function's table index, or 0. */
  readonly methodFunctions: number;
}

/** The operations for which compiled code calls the host. */
export const SERVICES = ["instanceof", "phywrite", "inv_scheduler"] as const;
export type Service = (typeof SERVICES)[number];

/** How a service ended. If refused, it had no effect. If urgent, the scheduler must run next. */
export const Outcome = { refused: 0, done: 1, doneButUrgent: 2 } as const;

export interface Context {
  readonly code: FunctionWriter;
  readonly values: Values;
  readonly machine: Machine;
  readonly framePointer: Local;
  readonly stackPointer: Local;
  /** Writes code within which `bailIf` may be used. All its bails share one exit. */
  guarded(write: () => void): void;
  /** Bails if the condition that `test` pushes holds: the interpreter then runs the current instruction. */
  bailIf(test: () => void): void;
  /** Has the host carry out the step. Any result is then at `State.result`. */
  serve(service: Service, step: Step): void;
}

/** Writes one operation, given its operands by port. */
export type Emitter = (context: Context, step: Step, ...inputs: Value[]) => void;
