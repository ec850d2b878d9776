import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openGrantedFolder } from "../../src/host/granted-folder.ts";
import { OPEN_MODES } from "../../src/machine/host.ts";
import { temporaryFolder } from "../support/files.ts";

function grant() {
  const top = temporaryFolder({
    "granted/a.txt": "hello",
    "granted/sub/b.txt": "below",
    "granted/..dots": "dots",
    "granted-too/other.txt": "other",
    "outside.txt": "outside",
  });
  const folder = join(top, "granted");
  const files = openGrantedFolder(folder);
  const textOf = (name) => Buffer.from(files.read(files.open(name, "read"), 100)).toString();
  const modesThatOpen = (name) => OPEN_MODES.filter((mode) => files.open(name, mode) !== undefined);
  return { top, folder, files, textOf, modesThatOpen };
}

test("names within the folder open, links among them", () => {
  const { top, folder, textOf } = grant();
  symlinkSync("sub", join(folder, "near"));
  symlinkSync(join(folder, "a.txt"), join(folder, "same"));
  const names = ["./a.txt", "sub//b.txt", "sub/../a.txt", "..dots", "near/b.txt", "same"];
  expect(names.map(textOf)).toEqual(["hello", "below", "hello", "dots", "below", "hello"]);
  symlinkSync(folder, join(top, "link"));
  expect(openGrantedFolder(join(top, "link")).open("a.txt", "read")).toBe(3);
});

test("no name leads outside", () => {
  const { top, folder, modesThatOpen } = grant();
  symlinkSync("../outside.txt", join(folder, "to-file"));
  symlinkSync("..", join(folder, "to-folder"));
  symlinkSync("../new.txt", join(folder, "dangling"));
  symlinkSync("loop", join(folder, "loop"));
  const relative = ["../outside.txt", "sub/../../new.txt", "../granted-too/other.txt", "../granted/a.txt"];
  const linked = [
    "to-file",
    "to-folder/outside.txt",
    "to-folder/new.txt",
    "to-folder/granted/a.txt",
    "dangling",
    "loop",
  ];
  for (const name of [...relative, ...linked, join(top, "outside.txt"), join(folder, "a.txt")]) {
    expect(modesThatOpen(name), name).toEqual([]);
  }
  expect(readdirSync(top).sort()).toEqual(["granted", "granted-too", "outside.txt"]);
  expect(readFileSync(join(top, "outside.txt"), "utf8")).toBe("outside");
});

test("only regular files open", () => {
  const { folder, modesThatOpen } = grant();
  execFileSync("mkfifo", [join(folder, "pipe")]);
  mkdirSync(join(folder, "empty"));
  for (const name of ["pipe", "empty", "", ".", "a.txt/", "missing/new.txt", "a\0b", "n".repeat(1000)]) {
    expect(modesThatOpen(name), name).toEqual([]);
  }
});

test.each([
  ["read", undefined, "hello"],
  ["create", 2, "XY"],
  ["append", 2, "helloXY"],
  ["update", 2, "XYllo"],
])("writing in mode %s", (mode, written, contents) => {
  const { files, textOf } = grant();
  expect(files.write(files.open("a.txt", mode), Buffer.from("XY"))).toBe(written);
  expect(textOf("a.txt")).toBe(contents);
  expect(files.open("new.txt", mode) !== undefined).toBe(mode === "create" || mode === "append");
});

test("seeking", () => {
  const { files, textOf } = grant();
  const file = files.open("a.txt", "update");
  expect([files.seek(file, -6n, "end"), files.seek(file, 2n ** 62n, "start")]).toEqual([undefined, undefined]);
  expect([files.seek(file, 1n, "end"), files.write(file, Buffer.from("!")), files.seek(file, 0n, "current")]).toEqual([
    6, 1, 7,
  ]);
  expect([files.read(file, 9).length, textOf("a.txt")]).toEqual([0, "hello\0!"]);
});

test("64 files can be open, and numbers are used again", () => {
  const { files } = grant();
  const numbers = Array.from({ length: 65 }, () => files.open("a.txt", "read"));
  expect([numbers[0], numbers[63], numbers[64]]).toEqual([3, 66, undefined]);
  expect([files.close(10), files.close(10), files.read(10, 1), files.read(0, 1)]).toEqual([
    true,
    false,
    undefined,
    undefined,
  ]);
  expect(files.open("a.txt", "read")).toBe(10);
});

test("what is granted must be a folder", () => {
  const { top } = grant();
  expect(() => openGrantedFolder(join(top, "outside.txt"))).toThrow("cannot grant it: it is not a folder");
  expect(() => openGrantedFolder(join(top, "missing"))).toThrow("no such file or folder");
});

test("no operation on names reaches outside, or tells what exists there", () => {
  const { top, folder, files } = grant();
  symlinkSync("..", join(folder, "up"));
  symlinkSync("../outside.txt", join(folder, "present"));
  symlinkSync("../absent.txt", join(folder, "absent"));
  const following = [
    (name) => files.status(name, true),
    (name) => files.list(name),
    (name) => files.realName(name),
    (name) => files.setModified(name, 0),
    (name) => files.open(name, "modify"),
    (name) => files.open(name, "new"),
  ];
  const onEntries = [
    (name) => files.status(name, false),
    (name) => files.makeFolder(name),
    (name) => files.remove(name),
    (name) => files.rename(name, "taken"),
    (name) => files.rename("a.txt", name),
  ];
  const expectDenied = (operations, names) => {
    for (const operation of operations) {
      for (const name of names) {
        files.close(-1); // So that the failure is not the last one's.
        expect([operation(name) || undefined, files.failure], `${operation} ${name}`).toEqual([undefined, "denied"]);
      }
    }
  };
  const outside = ["..", "../outside.txt", "../new", "up/outside.txt", "up/new", "present/x", "absent/x", top];
  expectDenied([...following, ...onEntries], outside);
  expectDenied(following, ["up", "present", "absent"]);
  expectDenied(onEntries.slice(2), ["", ".", "sub/.."]);
  expect(readdirSync(top).sort()).toEqual(["granted", "granted-too", "outside.txt"]);
});

test("a link is moved and removed itself, and is checked where it then leads", () => {
  const { top, folder, files, textOf, modesThatOpen } = grant();
  files.rename("a.txt", "outside.txt");
  symlinkSync("../outside.txt", join(folder, "sub/link"));
  expect(textOf("sub/link")).toBe("hello");
  expect([files.rename("sub/link", "link"), modesThatOpen("link")]).toEqual([true, []]);
  expect([files.status("link", false).kind, files.remove("link")]).toEqual(["link", true]);
  expect(readFileSync(join(top, "outside.txt"), "utf8")).toBe("outside");
});

test("names start at the working folder, and lead no further up than the granted one", () => {
  const { top, folder } = grant();
  const files = openGrantedFolder(folder, { workingFolder: "sub" });
  const names = ["b.txt", "../a.txt", "a.txt", "../../outside.txt", "../../granted/a.txt", "/a.txt"];
  const sizeOf = (name) => files.status(name, true)?.size ?? files.failure;
  expect(names.map(sizeOf)).toEqual([5, 5, "missing", "denied", "denied", "denied"]);
  expect([files.realName("."), files.list(""), files.rename("", "../moved")]).toEqual(["sub", ["b.txt"], false]);

  symlinkSync(top, join(folder, "out"));
  expect([files.rename("../out", "../spare"), files.rename("../sub", "../old")]).toEqual([true, true]);
  symlinkSync(top, join(folder, "sub"));
  expect(sizeOf("outside.txt")).toBe("denied");
});

test("the working folder must be a folder within the granted one", () => {
  const { top, folder } = grant();
  symlinkSync(top, join(folder, "out"));
  const starting = (workingFolder) => () => openGrantedFolder(folder, { workingFolder });
  for (const name of ["..", "../granted-too", "out", top]) expect(starting(name)).toThrow("outside the granted folder");
  for (const name of ["missing", "a.txt"]) expect(starting(name)).toThrow("there is no such folder");
  expect(starting(join(folder, "sub"))().list(".")).toEqual(["b.txt"]);
});
