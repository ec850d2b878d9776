// The choice between the two ways of running a program, and when code counts as hot.

export interface EngineOptions {
  /** A debugger is attached, so a breakpoint instruction stops the run instead of faulting. */
  readonly isDebugged?: boolean;
  /** By default, `jit`. It gives the same results as `interp`, and falls back on it where it cannot run. */
  readonly engine?: "jit" | "interp";
  /** How often control must reach an address before it is compiled. Tests lower it; 0 compiles code before it runs. */
  readonly hotAfter?: number;
}

/** V8 swaps in a function's optimised code only at a call, so compiled code returns after this many instructions. */
export const MAX_FUEL = 200_000;

/** With more compiled functions or exits than these, all compiled code is dropped. That bounds the host's memory. */
export const MAX_FUNCTIONS = 4096;
export const MAX_EXITS = 1 << 20;
