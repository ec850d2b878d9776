// What GDB's protocol needs of a machine beyond `Debuggee`: numbered registers, and one space of bytes.

export type WatchKind = "watch" | "rwatch" | "awatch";

/** A range of bytes whose writing (`watch`), reading (`rwatch`) or either (`awatch`) stops the run. */
export interface AccessWatch {
  readonly kind: WatchKind;
  readonly address: bigint;
  readonly length: bigint;
}

export interface WatchHit {
  readonly kind: WatchKind;
  /** The first watched byte that was accessed. */
  readonly address: bigint;
  readonly thread: number;
}

/** A register, as GDB's target descriptions give it. */
interface RegisterShape {
  readonly name: string;
  readonly feature: string;
  readonly type: string;
  readonly bits: number;
}

/** What is the same for all machines of a session. */
export interface GdbLayout {
  readonly architecture?: string;
  readonly registers: readonly RegisterShape[];
  readonly isLittleEndian: boolean;
  /** Whether GDB takes a watch to have stopped before the access, and so steps once before it shows the stop. */
  readonly stopsBeforeAccess: boolean;
  /** What the user should know before starting. */
  readonly warning?: string;
}

export interface GdbTarget {
  readonly layout: GdbLayout;
  /** The signal that stands for the fault that has ended the run. */
  readonly faultSignal: number;
  /** Undefined if the register has no value. */
  readRegister(thread: number, number: number): bigint | undefined;
  /** False if the register cannot take the value. */
  writeRegister(thread: number, number: number, bits: bigint): boolean;
  /** How many bytes there are from this address to the end of its memory. It is 0 outside all memories. */
  extent(address: bigint): bigint;
  /** The range must lie in one memory, as it must for `writeMemory`. */
  readMemory(address: bigint, length: number): Uint8Array;
  /** False if the machine has run out of storage. */
  writeMemory(address: bigint, bytes: Uint8Array): boolean;
  /** The value of `pc` at this address. Undefined outside the code memory. */
  codeAddress(address: bigint): bigint | undefined;
  /** A run will end after an instruction that makes one of these accesses. Forgets any earlier hit. */
  watch(watches: readonly AccessWatch[]): void;
  /** The first hit since the last call. */
  takeHit(): WatchHit | undefined;
}
