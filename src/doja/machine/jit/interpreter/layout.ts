// The memory that the WebAssembly interpreter shares with the host.
import { TURNS } from "../../state/transfers.ts";

/** The byte offsets within a decoded instruction. All are 0 until it has been decoded. */
export const Record = {
  /** These take a byte each. `delay` counts instructions up to the receiver, and `keep` is a duplicate's width. */
  handler: 0,
  delay: 1,
  portBytes: 2,
  keep: 3,
  /** The tallies of ../../state/transfers.ts. */
  needs: 4,
  sends: 8,
  /** For a jump or a branch, the position of its target. For `send_again`, the width of what it leaves kept. */
  immediate: 12,
  bytes: 16,
} as const;

/** The byte offsets within the description of an entry that the interpreter can start by itself. */
export const Resume = {
  /** As in `Machine.methodFunctions`. */
  function: 0,
  /** The label is negated. */
  label: 4,
  depth: 8,
  tally: 12,
  extent: 16,
  bytes: 20,
} as const;

/** The first handlers. These three take any operands, and the operations follow them. */
export const Handler = { decode: 0, host: 1, discard: 2, firstOperation: 3 } as const;

/** The bytes of a row of the ring's values. */
export const ROW_BYTES = 32;

/** The byte offsets of the current thread's registers, and of its values in flight. */
export const Register = {
  position: 0,
  framePointer: 4,
  stackPointer: 8,
  turn: 12,
  /** How much fuel compiled functions have used. */
  compiled: 16,
  duplicateWidth: 20,
  duplicate: 24,
  arrivals: 32,
  values: 32 + 4 * TURNS,
  bytes: 32 + (4 + ROW_BYTES) * TURNS,
} as const;

/** Why the interpreter has returned. A negative number is the exit of a compiled function that it has called. */
export const Stop = { pause: 0, needsHost: 1 } as const;

/** The addresses of its arrays. All but `registers` are indexed by position. */
export interface Addresses {
  readonly registers: number;
  readonly records: number;
  readonly resumes: number;
  readonly hotness: number;
  readonly callCounts: number;
  readonly receivers: number;
}
