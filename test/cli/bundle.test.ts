import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cacheFor } from "../../bin/bundle.js";
import { COMPILED_TARGETS, REHEARSALS } from "../../scripts/code-caches.js";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { inProcess } from "../support/in-process.ts";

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
  const { sources } = JSON.parse(readFileSync(join(projectRoot, "dist/isaforge.cjs.map"), "utf8"));
  const bundled = sources.flatMap((path) => /node_modules\/(?:@[^/]+\/)?([^/]+)/.exec(path)?.[1] ?? []);
  expect(bundled).toContain("commander");
  const notices = readFileSync(join(projectRoot, "dist/LICENSES.txt"), "utf8");
  expect(bundled.filter((name) => !notices.includes(`== ${name} ==`))).toEqual([]);
});

test("a command line gets the code cache of its kind of program", () => {
  const lines = ["run a.elf", "run -t m6502 a.bin", "run -t srm a.s", "run a.jar", "run a.nax", "run a.axt", "as a.s"];
  const caches = lines.map((line) => cacheFor(line.split(" ")));
  expect(caches).toEqual(["run", "run", "run-source", "run-classes", "run-doja", "run-bytecode", "as"]);
  expect(Object.keys(REHEARSALS)).toEqual(expect.arrayContaining(caches));
});

// The build passes over a rehearsal that fails.
test("the programs that rehearse the JIT run to their ends", { tags: "slow" }, async () => {
  for (const target of COMPILED_TARGETS) {
    const outcome = await inProcess(`run -t ${target} scripts/rehearsals/${target}.s`, { cwd: projectRoot });
    expect(outcome, target).toMatchObject({ status: 0, stderr: "" });
  }
});
