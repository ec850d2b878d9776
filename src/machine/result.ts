// How a run ends, and how long its slices are, on any simulator.

export type RunResult =
  | { readonly kind: "exit"; readonly status: number }
  | { readonly kind: "limit" | "breakpoint" }
  /** The message names the instruction and its address, and its place in the source where that is known. */
  | { readonly kind: "fault"; readonly message: string; readonly address: number; readonly notes?: readonly string[] };

export type FaultKind = "address" | "instruction" | "arithmetic" | "other";

/** Thrown for something that no correct program does. It ends the run. */
export class MachineFault extends Error {
  constructor(
    message: string,
    readonly kind: FaultKind = "other",
  ) {
    super(message);
  }
}

/** The most instructions in one call of a processor's `run`. It keeps the step counter a small integer. */
export const MAX_SLICE = 1 << 28;

/** An interpreter's loop returns after this many instructions, so that V8 can swap in its optimised code. */
export const SLICE_STEPS = 10_000;
