// One folder for all temporary files of a run. A test file whose tests are all filtered out runs no hooks, so it could
// not itself remove the folders that it made while loading.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

export function setup(project: TestProject): () => void {
  const root = mkdtempSync(join(tmpdir(), "isaforge-tests-"));
  project.provide("temporaryRoot", root);
  // The workers inherit it, and so do the commands that they start. No test is to touch the user's own cache.
  process.env.ISAFORGE_CACHE_DIR = join(root, "cache");
  return () => {
    if (process.env.KEEP_TEMP) console.log(`The temporary files are in ${root}`);
    else rmSync(root, { recursive: true, force: true });
  };
}
