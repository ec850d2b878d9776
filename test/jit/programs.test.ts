// Java programs with all their code compiled, against the interpreter.
import { readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { expect, test } from "vitest";
import { defaultConfig } from "../../src/doja/isa/config.ts";
import { defaultBuild, imageOf } from "../differential/compare.ts";
import { compileOnDemand, filesBelow } from "../differential/compile.ts";
import { load } from "../doja/machine/harness.ts";
import { BothEngines } from "../support/engines.ts";
import { projectRoot } from "../support/files.ts";
import { dojaState } from "./support.ts";

const root = join(projectRoot, "test/programs");
const names = process.env.JIT_ALL
  ? filesBelow(root, ".java").filter((path) => path.split(sep).length === 2)
  : ["exceptions/TryFinally.java", "memory/References.java", "objects/ChangingReceivers.java"];
const programOf = compileOnDemand(names.map((name) => join(root, name)));
const config = { ...defaultConfig, machine: { ...defaultConfig.machine, heapBytes: 8 << 20, handles: 200_000 } };

test.each(names)("%s", async (name) => {
  const bytes = readFileSync(await imageOf(await programOf(join(root, name)), defaultBuild));
  for (const hotAfter of process.env.JIT_ALL ? [1, 2] : [2]) {
    const both = new BothEngines((engine) => load(bytes, { config, ...engine }), dojaState, hotAfter);
    const result = both.runInPieces(10_000_000, [10_007, 1_000_003]);
    expect(result.kind).not.toBe("fault");
    expect(both.share).toBeGreaterThan(0.3);
  }
});
