import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath, readInput, writeOutputs } from "../../src/host/files.ts";
import { projectRoot, temporaryFolder } from "../support/files.ts";

const listing = (folder) => fs.readdirSync(folder, { recursive: true }).sort();
const textOf = (...parts) => fs.readFileSync(join(...parts), "utf8");
const write = (folder, ...names) => writeOutputs(names.map((name) => ({ path: join(folder, name), contents: "new" })));

test("packagePath starts at the package's folder", () => {
  expect(packagePath("bin/isaforge.js")).toBe(join(projectRoot, "bin/isaforge.js"));
});

test("readInput gives the bytes, or the path and the cause", () => {
  const folder = temporaryFolder({ file: "abc", empty: "", huge: "" });
  fs.truncateSync(join(folder, "huge"), 2 ** 28 + 1);
  fs.symlinkSync("loop", join(folder, "loop"));
  expect([...readInput(join(folder, "file"))]).toEqual([97, 98, 99]);
  expect(readInput(join(folder, "empty"))).toHaveLength(0);
  for (const [name, cause] of [
    ["missing", "no such file or folder"],
    [".", "it is a folder"],
    ["file/x", "part of the path is a file"],
    ["loop", "its symbolic links form a loop"],
    ["huge", "it is larger than the limit of 256 MiB"],
  ]) {
    expect(() => readInput(join(folder, name))).toThrow(`${join(folder, name)}: error: cannot read: ${cause}`);
  }
  expect(() => readInput("/dev/zero")).toThrow("larger than the limit");
});

test("outputs get their folders, and keep the mode of the file they replace", () => {
  const folder = temporaryFolder({ old: "old" });
  fs.chmodSync(join(folder, "old"), 0o750);
  write(folder, "old", "a/b/c");
  expect(listing(folder)).toEqual(["a", "a/b", "a/b/c", "old"]);
  expect([textOf(folder, "old"), textOf(folder, "a/b/c")]).toEqual(["new", "new"]);
  expect(fs.statSync(join(folder, "old")).mode & 0o777).toBe(0o750);
});

test.each([
  [["folder"], "it is a folder"],
  [["absent/"], "it is a folder"],
  [["x", "x/y"], "it is a folder"],
  [["old/x"], "part of the path is a file"],
  [["old"], "two outputs go to this file"],
  [[`deep/${"x".repeat(300)}`], "the name is too long"],
])("a failure leaves everything as it was %#", (names, cause) => {
  const folder = temporaryFolder({ old: "old", "folder/file": "" });
  expect(() => write(folder, "old", "made/new", ...names)).toThrow(`cannot write: ${cause}`);
  expect(listing(folder)).toEqual(["folder", "folder/file", "old"]);
  expect(textOf(folder, "old")).toBe("old");
});

test("links stay links, dangling ones too", () => {
  const folder = temporaryFolder({ real: "old" });
  const links = { link: "real", dangling: "later" };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(folder, name));
  write(folder, ...Object.keys(links));
  for (const [name, target] of Object.entries(links)) {
    expect([fs.readlinkSync(join(folder, name)), textOf(folder, target)]).toEqual([target, "new"]);
  }
});

test("an open descriptor is written where it stands, also through a link", () => {
  const folder = temporaryFolder({ log: "old " });
  const descriptor = fs.openSync(join(folder, "log"), "a");
  fs.symlinkSync(`/dev/fd/${descriptor}`, join(folder, "link"));
  writeOutputs([{ path: `/dev/fd/${descriptor}`, contents: "é " }]);
  write(folder, "link");
  fs.closeSync(descriptor);
  expect(textOf(folder, "log")).toBe("old é new");
});
