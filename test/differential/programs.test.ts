import { readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { describe, expect, test } from "vitest";
import { isaforge } from "../support/cli.ts";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { jdkTool } from "../support/jdk.ts";
import { mnemonics, namesLocal } from "../support/opcodes.ts";
import { succeed } from "../support/process.ts";
import {
  axtBuild,
  type Build,
  builds,
  collectingBuild,
  defaultBuild,
  expectSameAsJava,
  imageOf,
  seededBuilds,
  someBuilds,
  stressedAxtBuild,
} from "./compare.ts";
import { compileOnDemand, filesBelow } from "./compile.ts";
import { largePrograms } from "./generated/large-programs.ts";
import { stackForms } from "./generated/stack-forms.ts";

/** The source of each `group/Name.java` below a folder, by `group/Name`. */
function programsIn(root: string): [string, string][] {
  const paths = filesBelow(root, ".java").filter((path) => path.split(sep).length === 2);
  return paths.map((path) => [path.replace(sep, "/").replace(/\.java$/, ""), join(root, path)]);
}

const sources = new Map([
  ...programsIn(join(projectRoot, "test/programs")),
  ...programsIn(temporaryFolder({ ...largePrograms(), ...stackForms() })),
]);
const programOf = compileOnDemand([...sources.values()]);

const heaps = { "memory/Exhaustion": "8m", "memory/Churn": "4m" };

/** These allocate often with much alive, so they collect at every allocation only if COLLECT_ALL is set. */
const tooSlowToCollectAlways = new Set(["jdk/DatesAndNumbers", "jdk/PatternsAndStreams"]);

/** StackUse allocates in each frame of a full stack, so collecting always takes the square of the stack's size. */
function collectingBuildFor(name: string): Build {
  if (name !== "exceptions/StackUse") return collectingBuild;
  const config = readFileSync(join(projectRoot, "src/doja/isa/doja.yaml"), "utf8");
  const folder = temporaryFolder({ "shallow.yaml": config.replace(/stackWords: \d+/, "stackWords: 32768") });
  return { ...collectingBuild, runFlags: [...collectingBuild.runFlags, "--config", join(folder, "shallow.yaml")] };
}

/** Of the programs that link the JDK, a few stand for the rest unless AXT_ALL is set. */
function axtBuildsFor(name: string): Build[] {
  if (/^(memory|threads|objects)\//.test(name)) return [axtBuild, stressedAxtBuild];
  return process.env.AXT_ALL || !/^jdk\/(?!Containers|Tasks|FileStreams)/.test(name) ? [axtBuild] : [];
}

/** These link the most, which is far quicker as bytecode. So they run on DOJA only if LEVELS_ALL is set. */
const isOnlyOnAxt = (name: string) =>
  !process.env.LEVELS_ALL && /^jdk\/(DatesAndNumbers|Logging|FileTrees|ZipAndDigests|Reflecting)$/.test(name);

function levelsFor(name: string, turn: number): readonly Build[] {
  // These link thousands of methods.
  if (name.startsWith("jdk/")) return [defaultBuild];
  return /^(library|threads|language)\//.test(name) ? someBuilds(turn) : builds;
}

/** These run under several seeds. */
const isConcurrent = (name: string) => /^(threads\/|jdk\/(Synchronizers|Tasks)$)/.test(name);

function buildsFor(name: string, turn: number): readonly Build[] {
  if (isOnlyOnAxt(name)) return [axtBuild];
  const collects = process.env.COLLECT_ALL || !tooSlowToCollectAlways.has(name);
  const seeded = isConcurrent(name) ? seededBuilds : [];
  return [...levelsFor(name, turn), ...(collects ? [collectingBuildFor(name)] : []), ...seeded, ...axtBuildsFor(name)];
}

describe.concurrent("agrees with java:", () => {
  for (const [turn, [name, source]] of [...sources].entries()) {
    for (const build of buildsFor(name, turn)) {
      test(`${name} on ${build.name}`, async () =>
        expectSameAsJava({ ...(await programOf(source)), heap: heaps[name] }, build));
    }
  }

  // An older JDK can neither write nor load this version, so its classes are given the number.
  test("class version 69", async () => {
    const original = await programOf(sources.get("objects/NestedClasses"));
    const [classes] = original.inputs;
    const renumbered = filesBelow(classes, ".class").map((name) => {
      const bytes = readFileSync(join(classes, name));
      bytes.writeUInt16BE(69, 6);
      return [name, bytes];
    });
    const inputs = [temporaryFolder(Object.fromEntries(renumbered))];
    await expectSameAsJava({ ...original, inputs }, builds[0], original);
  });
});

test.each([
  ["-O0", { tables: [], unwinds: true }],
  ["-O2", { tables: [5, 6, 7, 11], unwinds: false }],
])("the jump tables and unwind handlers of %s", async (level, expected) => {
  const build = builds.find(({ transpileFlags }) => transpileFlags.includes(level));
  const image = await imageOf(await programOf(sources.get("control/JumpTables")), build);
  const { methods } = JSON.parse((await succeed(isaforge(["inspect", image, "--json"]))).stdout);
  const own = methods.filter(({ className }) => className === "JumpTables");
  const lengths = new Set(own.flatMap(({ jumpTables }) => jumpTables.map(({ targets }) => targets.length)));
  expect([...lengths].sort((a, b) => a - b)).toEqual(expected.tables);
  expect(own.some((method) => "unwindHandler" in method)).toBe(expected.unwinds);
});

test.each([
  ["256k", 256 << 10],
  ["256m", 5 << 20],
])("a program that allocates 100 times 256k stays small in a heap of %s", async (heap, mostBytes) => {
  const image = await imageOf(await programOf(sources.get("memory/Churn")), defaultBuild);
  const path = join(temporaryFolder(), "stats.json");
  const { stdout } = await succeed(isaforge(["run", image, "--heap", heap, "--stats", path]));
  const allocated = Number.parseInt(stdout, 10);
  const { collections, peakHeapBytes, peakHandles } = JSON.parse(readFileSync(path, "utf8"));
  expect(allocated).toBeGreaterThanOrEqual(100 * (256 << 10));
  expect(peakHeapBytes).toBeLessThanOrEqual(mostBytes);
  expect(peakHandles).toBeLessThan(mostBytes / 200);
  expect(collections).toBeGreaterThanOrEqual(Math.floor(allocated / mostBytes));
  expect(collections).toBeLessThan((2 * allocated) / mostBytes);
});

test("the programs hold all 202 opcodes and every wide form", async () => {
  const programs = await Promise.all([...sources.values()].map(programOf));
  const classes = programs.flatMap(({ inputs: [root] }) => filesBelow(root, ".class").map((name) => join(root, name)));
  const { stdout } = await succeed(jdkTool("javap", ["-c", "-p", ...classes]));
  const found = new Set(stdout.match(/(?<=^ +\d+: )[a-z]\w*/gm));

  // javap shows `wide iload` as `iload_w`.
  const wideForms = mnemonics.filter(namesLocal).map((mnemonic) => `${mnemonic}_w`);
  expect(new Set(mnemonics).size).toBe(202);
  expect(found).toEqual(new Set([...mnemonics.filter((mnemonic) => mnemonic !== "wide"), ...wideForms]));
});
