import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { projectRoot } from "../support/files.ts";
import { compileJava, jdkRelease } from "../support/jdk.ts";
import { builds, expectSameAsJava } from "./compare.ts";

test("pattern switches agree with java", async () => {
  const release = await jdkRelease();
  const source = readFileSync(join(projectRoot, "test/differential/PatternSwitches.java"), "utf8");
  const classes = await compileJava(
    { "PatternSwitches.java": source.replaceAll("GUARD", release < 19 ? "&&" : "when") },
    ["--enable-preview", "--release", String(release)],
  );
  const program = { main: "PatternSwitches", inputs: [classes], javaFlags: ["--enable-preview"] };
  for (const build of builds) await expectSameAsJava(program, build);
});
