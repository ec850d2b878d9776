import { join } from "node:path";
import { projectRoot } from "./files.ts";
import { type Outcome, type RunOptions, run } from "./process.ts";

/** Runs the command line as a user does, from the last `npm run build`. */
export function isaforge(args: readonly string[], options?: RunOptions): Promise<Outcome> {
  return run(process.execPath, [join(projectRoot, "bin/isaforge.js"), ...args], {
    ...options,
    env: { FORCE_COLOR: undefined, ...options?.env },
  });
}
