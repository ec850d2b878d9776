// What an instruction's emitter has to work with.
import type { HeapCode } from "../../../java/machine/jit/heap-code.ts";
import type { FunctionWriter } from "../../../wasm/function.ts";
import type { Instruction } from "../../model/instructions.ts";
import type { Machine, Service } from "./conventions.ts";
import type { Frame } from "./frame.ts";
import type { Value } from "./values.ts";

export interface Context {
  readonly code: FunctionWriter;
  readonly machine: Machine;
  readonly frame: Frame;
  readonly heap: HeapCode;
  /** Leaves the current instruction to the interpreter if the condition that `test` pushes holds. */
  bailIf(test: () => void): void;
  /** Calls the host, and bails if it refuses. Any result is then at `State.result`. */
  serve(service: Service, ...operands: Value[]): void;
  /** Like `serve`, for a service that has effects. The function exits after the instruction if a thread must switch. */
  perform(service: Service, ...operands: Value[]): void;
}

/** Writes one instruction. It takes all its operands from the frame before it writes any code. */
export type Emitter = (context: Context, instruction: Instruction, address: number) => void;
