// The second thread of the transpiler, which runs the back end.
import type { BackEndContext } from "../../doja/codegen/ir/context.ts";
import { type CompilerHelper, finishBatch } from "../../doja/link/batches.ts";
import { hasSpareCore, serveRequests, startHelper } from "../../host/helper-thread.ts";

/** Unless the user has given a number of `jobs`, there must be a core for the helper. */
export const startCompilerHelper = (jobs: number | undefined, settings: BackEndContext): CompilerHelper | undefined =>
  jobs !== undefined || hasSpareCore() ? startHelper(settings) : undefined;

export const serveCompiler = (): void => serveRequests(finishBatch);
