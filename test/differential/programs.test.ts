import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isaforge } from "../support/cli.ts";
import { temporaryFolder } from "../support/files.ts";
import { jdkTool } from "../support/jdk.ts";
import { mnemonics, namesLocal } from "../support/opcodes.ts";
import { succeed } from "../support/process.ts";
import { builds, defaultBuild, expectSameAsJava, imageOf } from "./compare.ts";
import { filesBelow } from "./compile.ts";
import { largePrograms } from "./generated/large-programs.ts";
import { stackForms } from "./generated/stack-forms.ts";
import { compareEach, linksJdk, PROGRAMS, programsIn } from "./programs.ts";

const sources = new Map([
  ...PROGRAMS.filter(([name]) => !linksJdk(name)),
  ...programsIn(temporaryFolder({ ...largePrograms(), ...stackForms() })),
]);

// The quick tier has a program of each group, and each way to build and run one.
const programOf = compareEach(sources, {
  "arithmetic/Integers": ["doja -O2"],
  "bytecode/Subroutines": ["doja -O0"],
  "control/Loops": ["doja -O3"],
  "control/Switches": ["doja -O1"],
  "exceptions/TryFinally": ["doja -O2", "axt", "both engines"],
  "language/Records": ["doja -O2"],
  "library/Builders": ["doja -O2"],
  "memory/References": ["doja -O2", "doja -O2, collecting always", "both engines"],
  "objects/ChangingReceivers": ["doja -O2", "both engines"],
  "threads/Coordination": ["doja -O2, seed 1", "axt, collecting always under seed 1"],
});

// An older JDK can neither write nor load this version, so its classes are given the number.
test("class version 69 agrees with java", { tags: "slow" }, async () => {
  const original = await programOf("objects/NestedClasses");
  const [classes] = original.inputs;
  const renumbered = filesBelow(classes, ".class").map((name) => {
    const bytes = readFileSync(join(classes, name));
    bytes.writeUInt16BE(69, 6);
    return [name, bytes];
  });
  const inputs = [temporaryFolder(Object.fromEntries(renumbered))];
  await expectSameAsJava({ ...original, inputs }, builds[0], original);
});

test.each([
  ["-O0", { tables: [], unwinds: true }],
  ["-O2", { tables: [5, 6, 7, 11], unwinds: false }],
])("the jump tables and unwind handlers of %s", { tags: "slow" }, async (level, expected) => {
  const build = builds.find(({ transpileFlags }) => transpileFlags.includes(level));
  const image = await imageOf(await programOf("control/JumpTables"), build);
  const { methods } = JSON.parse((await succeed(isaforge(["inspect", image, "--json"]))).stdout);
  const own = methods.filter(({ className }) => className === "JumpTables");
  const lengths = new Set(own.flatMap(({ jumpTables }) => jumpTables.map(({ targets }) => targets.length)));
  expect([...lengths].sort((a, b) => a - b)).toEqual(expected.tables);
  expect(own.some((method) => "unwindHandler" in method)).toBe(expected.unwinds);
});

test.each([
  ["256k", 256 << 10],
  ["256m", 5 << 20],
])("a program that allocates 100 times 256k stays small in a heap of %s", { tags: "slow" }, async (heap, mostBytes) => {
  const image = await imageOf(await programOf("memory/Churn"), defaultBuild);
  const path = join(temporaryFolder(), "stats.json");
  const { stdout } = await succeed(isaforge(["run", image, "--heap", heap, "--stats", path]));
  const allocated = Number.parseInt(stdout, 10);
  const { collections, peakHeapBytes, peakHandles } = JSON.parse(readFileSync(path, "utf8"));
  expect(allocated).toBeGreaterThanOrEqual(100 * (256 << 10));
  expect(peakHeapBytes).toBeLessThanOrEqual(mostBytes);
  expect(peakHandles).toBeLessThan(mostBytes / 200);
  expect(collections).toBeGreaterThanOrEqual(Math.floor(allocated / mostBytes));
  expect(collections).toBeLessThan((2 * allocated) / Math.min(mostBytes, 512 << 10));
});

test("the programs hold all 202 opcodes and every wide form", { tags: "slow" }, async () => {
  const programs = await Promise.all([...sources.keys()].map(programOf));
  const classes = programs.flatMap(({ inputs: [root] }) => filesBelow(root, ".class").map((name) => join(root, name)));
  const { stdout } = await succeed(jdkTool("javap", ["-c", "-p", ...classes]));
  const found = new Set(stdout.match(/(?<=^ +\d+: )[a-z]\w*/gm));

  // javap shows `wide iload` as `iload_w`.
  const wideForms = mnemonics.filter(namesLocal).map((mnemonic) => `${mnemonic}_w`);
  expect(new Set(mnemonics).size).toBe(202);
  expect(found).toEqual(new Set([...mnemonics.filter((mnemonic) => mnemonic !== "wide"), ...wideForms]));
});
