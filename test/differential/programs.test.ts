import { readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { describe, expect, test } from "vitest";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { jdkTool } from "../support/jdk.ts";
import { mnemonics, namesLocal } from "../support/opcodes.ts";
import { succeed } from "../support/process.ts";
import { builds, defaultBuild, expectSameAsJava } from "./compare.ts";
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

describe.concurrent("agrees with java:", () => {
  for (const [name, source] of sources) {
    // These link thousands of methods, so they run at the default level alone.
    for (const build of name.startsWith("jdk/") ? [defaultBuild] : builds) {
      test(`${name} on ${build.name}`, async () => expectSameAsJava(await programOf(source), build));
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
