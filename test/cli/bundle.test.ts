import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectRoot, temporaryFolder } from "../support/files.ts";

test("a code cache is used only with the bundle that it was made from", () => {
  const folder = temporaryFolder();
  for (const part of ["bin", "dist/isaforge.cjs"]) {
    cpSync(join(projectRoot, part), join(folder, part), { recursive: true });
  }
  const { BUNDLE, cachePath, loadBundle } = createRequire(import.meta.url)(join(folder, "bin/bundle.js"));
  writeFileSync(cachePath("as"), loadBundle().createCache());
  expect(loadBundle("as").isCached).toBe(true);
  expect(loadBundle("ld").isCached).toBe(false);

  // Of the same length, which is all that V8 compares.
  writeFileSync(BUNDLE, readFileSync(BUNDLE, "latin1").replace(/^\/\/ ./, "// -"));
  expect(loadBundle("as").isCached).toBe(false);
});

test("the licence of every dependency ships with the bundle", () => {
  const bundle = readFileSync(join(projectRoot, "dist/isaforge.cjs"), "latin1");
  const bundled = [...bundle.matchAll(/^\/\/ .*node_modules\/(?:@[^/]+\/)?([^/]+)/gm)].map(([, name]) => name);
  expect(bundled).toContain("commander");
  const notices = readFileSync(join(projectRoot, "dist/LICENSES.txt"), "utf8");
  expect(bundled.filter((name) => !notices.includes(`== ${name} ==`))).toEqual([]);
});
