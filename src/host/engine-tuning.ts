// Fits V8 to work that runs a lot of different code for a few seconds, as a compiler does.
//
// Left alone, the V8 of Node 20 optimises hundreds of lukewarm functions, on other threads, at a greater cost than
// that of the work itself. Later releases have other flags, and are left as they are.
import { setFlagsFromString } from "node:v8";

const IS_TUNABLE = process.versions.v8.startsWith("11.3.");

const FLAGS = [
  // Optimise a function only once it has run fifteen times as long, and then without copying its callees into it.
  { tuned: "--interrupt-budget=1000000", usual: "--interrupt-budget=67584" },
  { tuned: "--no-turbo-inlining", usual: "--turbo-inlining" },
];

/** The usual flags return afterwards: a simulator may run next, and saved bytecode fits only the flags it was made with. */
export function tunedForCompiling<Result>(work: () => Result): Result {
  if (!IS_TUNABLE) return work();
  for (const { tuned } of FLAGS) setFlagsFromString(tuned);
  try {
    return work();
  } finally {
    for (const { usual } of FLAGS) setFlagsFromString(usual);
  }
}
