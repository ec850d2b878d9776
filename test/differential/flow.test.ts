// The flow analysis drops code from libraries alone, so this program's classes are given on the class path.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { once } from "../../src/support/maps.ts";
import { projectRoot } from "../support/files.ts";
import { compileJava, javac } from "../support/jdk.ts";
import { axtBuild, builds, expectSameAsJava, imageOf } from "./compare.ts";

const SOURCE = join(projectRoot, "test/differential/flow/Library.java");
const MAIN = "public class Main { public static void main(String[] args) throws Exception { Library.run(); } }";

const program = once(async () => {
  const library = await javac([SOURCE]);
  return { main: "Main", inputs: [await compileJava({ "Main.java": MAIN }, ["-cp", library])], libraries: [library] };
});

const droppedIn = (text) => [...new Set(text.match(/Dropped[A-Z]\w+/g))].sort();
const droppedInImage = async (linked) => droppedIn((await classesIn(linked)).join());

async function classesIn(linked) {
  const { classes } = JSON.parse(readFileSync(`${await imageOf(linked, axtBuild)}.dbg`, "utf8"));
  return classes.map(({ name }) => name);
}

for (const build of [builds[0], builds[2], axtBuild]) {
  test(`a library without its dead code agrees with java on ${build.name}`, { tags: "slow" }, async () => {
    await expectSameAsJava(await program(), build);
  });
}

test("what cannot run is dropped from a library, and stays in an input", { tags: "slow" }, async () => {
  const { main, inputs, libraries } = await program();
  expect(await droppedInImage(await program())).toEqual([]);
  const asInput = { main, inputs: [...inputs, ...libraries] };
  expect(await droppedInImage(asInput)).toEqual(droppedIn(readFileSync(SOURCE, "utf8")));
});

test("the JDK's switches and messages bring in no patterns or Formatter, yet work", { tags: "slow" }, async () => {
  const inputs = [await javac([join(projectRoot, "test/differential/flow/Switches.java")])];
  for (const main of ["Switches", "Switches$SettingOne"]) await expectSameAsJava({ main, inputs }, axtBuild);
  const names = await classesIn({ main: "Switches", inputs });
  expect(names).toContain("java/util/GregorianCalendar");
  expect(names).not.toContain("java/util/Formatter");
  expect(names).not.toContain("java/util/regex/Pattern");
});
