// The state of a processor, on which its behaviours work.
import type { UnitLayout } from "../support/bit-field.ts";

export interface Memory extends UnitLayout {
  readonly name: string;
  /** Its position in `Isa.memories`. */
  readonly index: number;
  readonly addressBits: number;
  /** How many addressable units it has. */
  readonly size: bigint;
  /** Whether `.byte` and strings put as many bytes in a unit as it holds, rather than one. */
  readonly packsBytes?: boolean;
}

export interface Register {
  readonly name: string;
  /** Its position in `Isa.registers`. */
  readonly index: number;
  readonly width: number;
  /** Absent for a single register. */
  readonly count?: number;
  /** The unsigned value of each element after a reset. */
  readonly initial: bigint;
  /** The element that reads 0 and ignores writes. */
  readonly zeroIndex?: number;
  /** Whether all threads share it, rather than each having a copy. */
  readonly shared: boolean;
  /** Set if every instruction finds it at its initial value. It then has no storage, and is not in `Isa.registers`. */
  readonly isTransient?: boolean;
  /** Set for a register of the simulator's own, which no description names and no trace shows. */
  readonly isHidden?: boolean;
  /** Set if it holds the bank of a window: that window's position in `Isa.windows`. */
  readonly window?: number;
}

/** A range of one memory that shows a bank of another, its store. Bank n starts at n times the size there. */
export interface Window {
  /** It has the window's name, and assigning to it switches the bank. */
  readonly register: Register;
  readonly memory: Memory;
  readonly start: bigint;
  readonly end: bigint;
  readonly size: number;
  readonly store: Memory;
  readonly banks: number;
}
