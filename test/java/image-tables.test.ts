// The packing of method tables, and the sizes that `inspect` gives to packages.
import { statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PackedRows } from "../../src/support/packed-rows.ts";
import { isaforge } from "../support/cli.ts";
import { temporaryFolder } from "../support/files.ts";
import { compileJava, java } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

test("packed rows keep every entry, and start no earlier than asked", () => {
  const row = fc.array(fc.option(fc.nat(3), { nil: undefined }), { maxLength: 6 });
  const property = fc.property(row, fc.array(fc.tuple(row, fc.nat(4))), (present, cases) => {
    const table = new PackedRows([...present]);
    const starts = table.addAll(
      cases.map(([entries]) => entries),
      cases.map(([, least]) => least),
    );
    const readBack = (entries, start) => entries.map((value, at) => value && table.entries[start + at]);
    expect(readBack(present, 0)).toEqual(present);
    cases.forEach(([entries, least], index) => {
      expect(starts[index]).toBeGreaterThanOrEqual(least);
      expect(readBack(entries, starts[index])).toEqual(entries);
    });
  });
  fc.assert(property, { numRuns: 200, seed: 1 });
});

test("rows overlap where they agree or have gaps", () => {
  const table = new PackedRows();
  expect(table.addAll([[1, undefined, 2, 3], [2, 3], [4], [1, 4]])).toEqual([0, 2, 1, 0]);
  expect(table.entries).toEqual([1, 4, 2, 3]);
});

test("equal rows are stored once, however common their values are", () => {
  const rows = Array.from({ length: 200 }, (_, value) => [0, 0, value + 1, 0]);
  const starts = new PackedRows().addAll([[0, 0, 0, 0], ...rows, [0, 0, 0, 0]]);
  expect(starts.at(-1)).toBe(starts[0]);
});

async function build(classes, target) {
  const image = join(temporaryFolder(), "image");
  await succeed(isaforge(["transpile", "-t", target, classes, "-o", image]));
  return { image, data: JSON.parse((await isaforge(["inspect", image, "--json"])).stdout) };
}

test("300 subclasses that inherit 250 methods each do not fill the method table", { tags: "slow" }, async () => {
  const times = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join("\n");
  const classes = await compileJava({
    "Wide.java": `public class Wide {
      int own() { return 0; }
      ${times(250, (n) => `int inherited${n}() { return ${n}; }`)}
      ${times(300, (n) => `static class Sub${n} extends Wide { int own() { return ${n}; } }`)}
      public static void main(String[] args) {
        int hash = 0;
        for (Wide each : new Wide[] { ${times(300, (n) => `new Sub${n}(),`)} }) {
          ${times(250, (n) => `hash = 31 * hash + each.inherited${n}();`)}
          hash += each.own();
        }
        System.out.println(hash);
      } }`,
  });
  const { stdout } = await java(["-cp", classes, "Wide"]);
  for (const target of ["axt", "doja"]) {
    const { image, data } = await build(classes, target);
    expect((await isaforge(["run", image])).stdout).toBe(stdout);
    expect(data.methodEntries ?? data.methodTable.length).toBeLessThan(2000);
  }
});

test.each(["axt", "doja"])("inspect divides an image for %s among its packages", { tags: "slow" }, async (target) => {
  const classes = await compileJava({
    "Main.java":
      "class Main { public static void main(String[] a) { System.out.println(big.text.Text.of(a.length)); } }",
    "big/text/Text.java": `package big.text;
      public class Text { public static char of(int n) { return "${"x".repeat(5000)}".charAt(n * n + n % 3); } }`,
  });
  const { image, data } = await build(classes, target);
  const { packages, methods } = data;
  expect(packages.reduce((sum, { total }) => sum + total, 0)).toBe(statSync(image).size);
  const text = packages.find(({ name }) => name === "big.text");
  const method = methods.find(({ className, name }) => (className ?? name).startsWith("big/text/Text"));
  expect(text.code).toBe(method.size ?? method.codeLength);
  // A character takes a word.
  expect(text.data).toBeGreaterThan(20000);
  expect(text.data).toBeLessThan(20500);
  expect(packages.map(({ name }) => name)).toContain("(unnamed)");
  const row = new RegExp(`^ +${text.total} +${text.code} +${text.data} +${text.tables}  big.text$`, "m");
  expect((await isaforge(["inspect", image])).stdout).toMatch(row);
});
