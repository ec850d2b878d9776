// Declares the tests of Java programs. All tests of a program are in one file, so that it is compiled and run on `java`
// once, and transpiled once for each level.
import { readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { describe, test } from "vitest";
import { expectSameOnBothAxtEngines, expectSameOnBothEngines } from "../jit/java-image.ts";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import {
  axtBuild,
  type Build,
  builds,
  collectingBuild,
  defaultBuild,
  expectSameAsJava,
  imageOf,
  type Program,
  seededBuilds,
  stressedAxtBuild,
} from "./compare.ts";
import { compileOnDemand, filesBelow } from "./compile.ts";

/** The source of each `group/Name.java` below a folder, by `group/Name`. */
export function programsIn(root: string): [string, string][] {
  const paths = filesBelow(root, ".java").filter((path) => path.split(sep).length === 2);
  return paths.map((path) => [path.replace(sep, "/").replace(/\.java$/, ""), join(root, path)]);
}

export const PROGRAMS = programsIn(join(projectRoot, "test/programs"));

/** These link thousands of methods. */
export const linksJdk = (name: string): boolean => name.startsWith("jdk/");

const HEAPS = { "memory/Exhaustion": "8m", "memory/Churn": "4m" };

/** Nearly all of the first runs in one method that is too long for the JIT. The others keep overflowing the stack. */
const COMPILED_SHARES = { "generated/FarBranches": 0.01, "exceptions/StackUse": 0.2, "library/Throwables": 0.2 };

/** These leave and enter compiled code most. All the others still run on AXT's JIT, against `java`. */
const ON_BOTH_AXT_ENGINES = /\/(Faults|StackUse|TryFinally|Churn|References|ChangingReceivers|Coordination|Tasks)$/;

/** StackUse allocates in each frame of a full stack, so collecting always takes the square of the stack's size. */
function collectingBuildFor(name: string): Build {
  if (name !== "exceptions/StackUse") return collectingBuild;
  const config = readFileSync(join(projectRoot, "src/doja/isa/doja.yaml"), "utf8");
  const folder = temporaryFolder({ "shallow.yaml": config.replace(/stackWords: \d+/, "stackWords: 32768") });
  return { ...collectingBuild, runFlags: [...collectingBuild.runFlags, "--config", join(folder, "shallow.yaml")] };
}

function buildsFor(name: string): Build[] {
  const isConcurrent = /^(threads\/|jdk\/(Synchronizers|Tasks)$)/.test(name);
  return [
    ...(linksJdk(name) ? [defaultBuild] : builds),
    collectingBuildFor(name),
    ...(isConcurrent ? seededBuilds : []),
    axtBuild,
    ...(/^(memory|threads|objects)\//.test(name) ? [stressedAxtBuild] : []),
  ];
}

/**
 * Compares each program with `java` in every build, and the two engines with each other. `quick` lists, by program,
 * the tests that are not slow. Returns a function that gives a program by its name.
 */
export function compareEach(
  sources: ReadonlyMap<string, string>,
  quick: Readonly<Record<string, readonly string[]>>,
): (name: string) => Promise<Program> {
  const compiled = compileOnDemand(
    [...sources].flatMap(([name, source]) => (name in quick ? source : [])),
    [...sources].flatMap(([name, source]) => (name in quick ? [] : source)),
  );
  const programOf = async (name: string) => ({ ...(await compiled(sources.get(name))), heap: HEAPS[name] });

  const unmet = new Set(Object.entries(quick).flatMap(([name, ways]) => ways.map((way) => `${name} on ${way}`)));
  const declare = (title: string, body: () => Promise<void>) =>
    test(title, { tags: unmet.delete(title) ? [] : ["slow"] }, body);

  describe.concurrent("agrees:", () => {
    for (const name of sources.keys()) {
      for (const build of buildsFor(name)) {
        declare(`${name} on ${build.name}`, async () => expectSameAsJava(await programOf(name), build));
      }
      declare(`${name} on both engines`, async () =>
        expectSameOnBothEngines(await imageOf(await programOf(name), defaultBuild), COMPILED_SHARES[name]),
      );
      if (!ON_BOTH_AXT_ENGINES.test(name)) continue;
      declare(`${name} on both engines of axt`, async () =>
        expectSameOnBothAxtEngines(await imageOf(await programOf(name), axtBuild)),
      );
    }
    if (unmet.size > 0) throw new Error(`the quick tier names tests that do not exist: ${[...unmet].join("; ")}`);
  });
  return programOf;
}
