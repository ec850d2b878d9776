// Runs the library's pure algorithms on the JVM, where millions of comparisons with the JDK take seconds.
// @module-tag slow
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { filesBelow, root } from "../../scripts/jars.js";
import { compileJava, java } from "../support/jdk.ts";

const PORTABLE =
  /^isaforge\/(math\/|text\/(?!InternTable|Charsets|LocaleAdapters|LocaleBundles|Older)|runtime\/Remainder)/;
const MOVED = /^java\/lang\/(Math|StrictMath|Boolean|Byte|Short|Integer|Long|Float|Double|Character)\.java$/;

function sourcesIn(folder) {
  const paths = filesBelow(join(root, folder), ".java");
  return paths.map((path) => [path, readFileSync(join(root, folder, path), "utf8")]);
}

/** Outside java.lang a class can sit beside the JDK's. Only the linker could supply its TYPE, and String's array is private. */
function move([path, source]) {
  const moved = source
    .replace("package java.lang;", "package isaforge.math;")
    .replace("import isaforge.runtime.Linked;", "")
    .replace("import isaforge.reflect.SystemProperties;", "")
    .replace("SystemProperties.Changes.ifSet", "System.getProperty")
    .replaceAll("text.value", "text.toCharArray()")
    .replace(/Linked\.primitives\[\d\]/, "null");
  return [path.replace("java/lang", "isaforge/math"), moved];
}

let classes = "";

beforeAll(async () => {
  const library = sourcesIn("runtime-lib/src");
  const portable = library.filter(([path]) => PORTABLE.test(path));
  const moved = library.filter(([path]) => MOVED.test(path)).map(move);
  classes = await compileJava(Object.fromEntries([...portable, ...moved, ...sourcesIn("test/runtime/on-jvm")]));
});

test.each([
  ["math", 5000],
  ["strict", 5000],
  ["estimates", 100_000],
  ["boxes", 2000],
  ["characters", 0x110001],
  ["floats", 5000],
  ["text", 5000],
])("%s: the library agrees with the JDK", async (subject, rounds) => {
  const { stdout, stderr } = await java(["-cp", classes, "Differences", subject, `${rounds}`]);
  expect(`${stdout}${stderr}`.trim()).toMatch(/^[1-9]\d{3,} comparisons$/);
});
