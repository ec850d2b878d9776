// Fits V8 to work that runs a lot of different code for a short while, as a compiler does.
//
// Left alone, the V8 of Node 20 optimises hundreds of lukewarm functions, on other threads, at a greater cost than
// that of the work itself. Later releases have other flags, and are left as they are.
import { setFlagsFromString } from "node:v8";
import { once } from "../support/maps.ts";

const IS_TUNABLE = process.versions.v8.startsWith("11.3.");

/** Optimise a function only once it has run fifteen times as long. */
const PATIENCE = { tuned: "--interrupt-budget=1000000", usual: "--interrupt-budget=67584" };
const NO_INLINING = { tuned: "--no-turbo-inlining", usual: "--turbo-inlining" };
const LITTLE_INLINING = ["--max-inlined-bytecode-size=150", "--max-inlined-bytecode-size-cumulative=300"];

/**
 * Compiled guests bound their own stack and return often, so loops and calls need none of V8's checks. Without those,
 * unrolling a loop only costs time to compile.
 */
const LEAN_WEBASSEMBLY = ["--no-wasm-stack-checks", "--no-wasm-loop-unrolling", "--no-wasm-loop-peeling"];

/**
 * A JIT's own code runs for long enough to be worth optimising, if that is done cheaply. It shares the second core with
 * the WebAssembly that it has made, so only the hotter part of that is optimised.
 */
const FOR_RUNNING = ["--interrupt-budget=400000", ...LITTLE_INLINING, "--wasm-tiering-budget=10000000"];

const FOR_LONG_COMPILING = ["--interrupt-budget=500000", NO_INLINING.usual, ...LITTLE_INLINING];

let compilingFlags = [PATIENCE, NO_INLINING];

/** For a process that runs one command. `kind` is the name of its code cache, such as `as` or `run-doja`. */
export function tuneProcess(kind = ""): void {
  if (IS_TUNABLE && kind.startsWith("run")) {
    for (const flag of [...FOR_RUNNING, ...LEAN_WEBASSEMBLY]) setFlagsFromString(flag);
    compilingFlags = [{ tuned: PATIENCE.tuned, usual: FOR_RUNNING[0] }, NO_INLINING];
  }
  // V8 starts with a tiny young heap and collects it a dozen times while doubling it. A run that builds nothing would
  // lose more by touching the pages of a large one.
  if (!["run", "run-doja", "run-bytecode"].includes(kind) && Number.parseInt(process.versions.v8, 10) <= 12) {
    setFlagsFromString("--semi-space-growth-factor=16");
  }
}

/** Spares taking the heap apart. A run writes all its output synchronously, so none is lost. */
export function endProcess(kind = ""): void {
  if (IS_TUNABLE && kind.startsWith("run")) process.exit();
}

/**
 * The usual flags return afterwards: a simulator may run next, and saved bytecode fits only the flags that it had.
 * `work` calls `isLong` once it knows that it will run for seconds. Optimising sooner and better then pays.
 */
export function tunedForCompiling<Result>(work: (isLong: () => void) => Result): Result {
  if (!IS_TUNABLE) return work(() => {});
  for (const { tuned } of compilingFlags) setFlagsFromString(tuned);
  const retune = once(() => {
    for (const flag of FOR_LONG_COMPILING) setFlagsFromString(flag);
  });
  try {
    return work(retune);
  } finally {
    for (const { usual } of compilingFlags) setFlagsFromString(usual);
  }
}
