// How a run ends, on any simulator.

export type RunResult =
  | { readonly kind: "exit"; readonly status: number }
  | { readonly kind: "limit" }
  /** The message names the instruction and its address, and its place in the source where that is known. */
  | { readonly kind: "fault"; readonly message: string; readonly address: number; readonly notes?: readonly string[] };

/** Something no correct program does. It ends the run. */
export class MachineFault extends Error {}

/** Short calls let the JavaScript engine swap in its optimised loop, and keep the step counter a small integer. */
export const SLICE_STEPS = 10_000;
