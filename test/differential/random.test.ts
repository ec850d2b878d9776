import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "vitest";
import { parse, stringify } from "yaml";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { axtBuild, type Build, builds, expectSameAsJava, type Program } from "./compare.ts";
import { compileOnDemand } from "./compile.ts";
import { randomHierarchies } from "./random/hierarchies.ts";
import { randomClass } from "./random/methods.ts";

function setting(name: string, fallback: number): number {
  const text = process.env[name] ?? String(fallback);
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new Error(`${name} must be a number from 1 to 999999999, not '${text}'`);
  return Number(text);
}

/** The builds again, for a processor that leaves the scheduler little room. */
function crampedBuilds(): Build[] {
  const config = parse(readFileSync(join(projectRoot, "src/doja/isa/doja.yaml"), "utf8"));
  config.resolutionCapacity = 8;
  for (const name of Object.keys(config.categories))
    config.categories[name] = { operationMemory: 4, resultCapacity: 2 };
  const flags = ["--config", join(temporaryFolder({ "cramped.yaml": stringify(config) }), "cramped.yaml")];
  return builds
    .filter((build) => build.transpileFlags.includes("doja"))
    .map((build) => ({
      name: `${build.name} with C = 8`,
      transpileFlags: [...build.transpileFlags, ...flags],
      runFlags: [...build.runFlags, ...flags],
    }));
}

const firstSeed = setting("RANDOM_SEED", 1);
const helperSource = (name: string) => readFileSync(join(projectRoot, "test/differential/random", name));

/** Programs that together run `count` seeds. Each has a second main class, `Launcher`, which only calls the first. */
function batchesOf(count: number, size: number, helper: string, generate: typeof randomClass) {
  const batches = Array.from({ length: Math.ceil(count / size) }, (_, index) => {
    const length = Math.min(size, count - index * size);
    const seeds = Array.from({ length }, (_, offset) => firstSeed + index * size + offset);
    const name = `Seeds${seeds[0]}To${seeds.at(-1)}`;
    const launcher = `class Launcher { public static void main(String[] args) { ${name}.main(args); } }`;
    const folder = temporaryFolder({
      [`${name}.java`]: generate(name, seeds) + launcher,
      [`${name}/${helper}`]: helperSource(helper),
    });
    return { name, source: join(folder, `${name}.java`) };
  });
  const [first, ...others] = batches.map(({ source }) => source);
  const programOf = compileOnDemand([first], others);
  return batches.map(({ name, source }) => ({ name, compile: () => programOf(source) }));
}

/** The same program with all but its launcher on the class path, where the linker drops code that cannot run. */
function asLibrary({ inputs }: Program): Program {
  const folder = temporaryFolder();
  copyFileSync(join(inputs[0], "Launcher.class"), join(folder, "Launcher.class"));
  return { main: "Launcher", inputs: [folder], libraries: inputs };
}

function compare(batch: ReturnType<typeof batchesOf>[number], build: Build, isLibrary: boolean, isQuick = false) {
  const title = `${batch.name} on ${build.name}${isLibrary ? ", as a library" : ""}`;
  test(title, { tags: isQuick ? [] : ["slow"] }, async () => {
    const program = await batch.compile();
    await expectSameAsJava(isLibrary ? asLibrary(program) : program, build, program);
  });
}

describe.concurrent("random methods agree with java:", () => {
  const count = setting("RANDOM_COUNT", 240);
  // A long run would spend most of its time starting processes, and gives each batch only one build.
  const isLong = count >= 1000;
  const batches = batchesOf(count, isLong ? 250 : 30, "State.java", randomClass);
  const buildSets = [builds, crampedBuilds()];
  const all = [...buildSets.flat(), axtBuild];
  for (const [index, batch] of batches.entries()) {
    if (batches.length === 1) {
      // A lone batch gets every build in both ways, so that it reproduces any failure.
      for (const build of all) for (const isLibrary of [false, true]) compare(batch, build, isLibrary);
    } else if (isLong) {
      compare(batch, all[index % all.length], index % 2 === 1);
    } else {
      const chosen = [...buildSets.map((set) => set[index % set.length]), axtBuild];
      for (const [at, build] of chosen.entries()) compare(batch, build, (index + at) % 3 === 1, index + at === 0);
    }
  }
});

describe.concurrent("random hierarchies agree with java:", () => {
  const batches = batchesOf(setting("HIERARCHY_COUNT", 20), 100, "Events.java", randomHierarchies);
  for (const [index, batch] of batches.entries()) {
    for (const [at, build] of [builds[0], builds[2], axtBuild].entries()) {
      const ways = batches.length === 1 ? [false, true] : [(index + at) % 2 === 1];
      for (const isLibrary of ways) compare(batch, build, isLibrary);
    }
  }
});
