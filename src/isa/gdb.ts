// What a description's `gdb` blocks say: how GDB sees the processor (docs/reference/isa-gdb.md).
import type { Routine } from "./behaviour.ts";
import type { Memory } from "./state.ts";

/** The signals that a fault can be shown as, with their numbers in GDB's protocol. */
export const FAULT_SIGNALS = { SIGILL: 4, SIGTRAP: 5, SIGABRT: 6, SIGFPE: 8, SIGBUS: 10, SIGSEGV: 11, SIGSYS: 12 };
export type FaultSignal = keyof typeof FAULT_SIGNALS;

/** A longer list would not fit in one packet. */
export const MAX_GDB_REGISTERS = 1024;

export interface GdbRegister {
  readonly name: string;
  readonly feature: string;
  /** One of GDB's predefined types. */
  readonly type: string;
  /** A multiple of 8. */
  readonly bits: number;
  /** Returns the value. Absent for a register that GDB requires and the processor lacks. */
  readonly read?: Routine;
  /** Takes the value as operand 0, whose width is that of the result of `read`. Absent if it cannot be changed. */
  readonly write?: Routine;
}

export interface GdbDescription {
  readonly architecture?: string;
  readonly registers: readonly GdbRegister[];
  /** Where memories start among GDB's addresses. */
  readonly memories: readonly { readonly memory: Memory; readonly base: bigint }[];
  /** The signal for each fault whose text has this start. */
  readonly signals: readonly { readonly start: string; readonly signal: FaultSignal }[];
  /** Whether GDB expects a watch to stop the processor before the access. */
  readonly stopsBeforeAccess: boolean;
}

/** The size in which GDB gets a value: the least of 8, 16, 32 and 64 bits that holds it. */
export const gdbBitsFor = (width: number): number => Math.max(2 ** Math.ceil(Math.log2(width)), 8);
