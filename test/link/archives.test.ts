// Archives: their formats, and which members a link takes.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { archive, assemble, build, debug, disassemble, inspect, link, run, verify } from "../../src/library/index.ts";
import { Library } from "../../src/link/library.ts";
import { takeMembers } from "../../src/link/take-members.ts";
import { temporaryFolder } from "../support/files.ts";
import { inProcess } from "../support/in-process.ts";
import { peer } from "../support/peer.ts";
import { external, input, symbol } from "./objects.ts";

const target = "srm";
const gnuAr = peer("ar", "binutils");
const llvmAr = peer("llvm-ar", "llvm");
const gnuAs = peer("riscv64-unknown-elf-as", "binutils-riscv64-unknown-elf");

const source = (name: string, text: string) => ({ path: `${name}.s`, contents: text.replaceAll("; ", "\n") });
const object = (name: string, text: string) => assemble(source(name, text), { target }).output;
const defining = (name: string, value: string | number, file = name) =>
  object(file, `.globl ${name}; ${name}: .byte ${value}`);
const library = (path: string, ...objects: ReturnType<typeof object>[]) => archive(objects, { path }).output;
const takenIn = ({ map }: { map: string }) =>
  /^Members taken.*\n((?: .*\n)*)/m.exec(map)?.[1].trim().split(/\n +/) ?? [];

const LONG = "a-name-of-more-than-sixteen-bytes";
const MAIN = ".globl _start; _start: .long one";
const main = object("main", MAIN);
const members = [
  object("two words", ".globl two; two: .byte 2"),
  defining("unused", 9),
  object(LONG, ".globl one; one: .long two"),
];
const whole = library("libx.a", ...members);
const files = Object.fromEntries([main, ...members].map(({ path, contents }) => [path, contents]));
const names = members.map(({ path }) => path);

describe("the members that are taken", () => {
  test("are those that are needed, and the map says why", () => {
    const linked = link([main, whole]);
    expect(takenIn(linked)).toEqual([
      `libx.a(${LONG}.o): one, used by main.o`,
      `libx.a(two words.o): two, used by libx.a(${LONG}.o)`,
    ]);
    expect(linked.output.contents).toEqual(link([main, members[2], members[0]]).output.contents);
  });

  test("a weak use takes none, and a weak definition is not replaced", () => {
    expect(takenIn(link([object("m", ".weak two; .long two"), whole]))).toEqual([]);
    expect(takenIn(link([main, object("m", ".weak one; one: .byte 0"), whole]))).toEqual([]);
  });

  test("a weak definition in a member is taken, if it comes first", () => {
    const both = library("l.a", object("weak", ".weak one; one: .byte 1"), defining("one", 2));
    expect(takenIn(link([main, both]))).toEqual(["l.a(weak.o): one, used by main.o"]);
  });

  test("archives may come before their users, and need each other", () => {
    const inputs = [library("a.a", members[0]), library("b.a", members[2]), main];
    expect(link(inputs).output.contents).toEqual(link([main, whole]).output.contents);
  });

  test("the entry and named symbols take members; what the layout or a local entry defines does not", () => {
    const start = library("start.a", main);
    expect(takenIn(link([start, whole]))[0]).toBe("start.a(main.o): _start, the entry");
    const local = object("m", "_start: .byte 0");
    expect(takenIn(link([local, start, whole], { keepSymbols: ["two"] }))).toEqual([
      "libx.a(two words.o): two, asked for by name",
    ]);
    const contents = `version: 1
regions: { rom: { origin: 0, size: 1K } }
place: [{ sections: .text, region: rom }]
symbols: { one: 5 }`;
    expect(takenIn(link([main, whole], { layout: { path: "l.yaml", contents } }))).toEqual([]);
    expect(() => link([whole])).toThrow("there is nothing to link: no member of the archives defines the entry");
  });

  test.each([false, true])("build takes the same with shortest = %s", (shortest) => {
    const built = build([source("main", `.extern unused; ${MAIN}`)], { target, shortest, libraries: [whole] });
    expect(takenIn(built).map((line) => /: (\w+)/.exec(line)?.[1])).toEqual(["one", "two"]);
  });

  test("a member for another target is refused", () => {
    expect(() => build([library("l.a", main)], { target: "zen" })).toThrow(
      "l.a(main.o): error: this object is for srm, not zen",
    );
  });

  test("a chain that runs backwards through an archive asks about each name once", () => {
    const count = 5000;
    let questions = 0;
    const chain = Object.assign(new Library({ members: [] }, () => expect.unreachable()), {
      membersDefining(name: string) {
        questions++;
        return [Number(name)];
      },
      member: (n: number) => input(`${n}`, [], [symbol(`${n}`, "absolute"), external(`${Math.max(n - 1, 0)}`)]),
    });
    expect(takeMembers([chain], [{ name: `${count - 1}`, reason: "" }], []).taken).toHaveLength(count);
    expect(questions).toBe(count);
  });
});

describe("the archives of other tools", () => {
  function check(tool: string, flags: string): void {
    const cwd = temporaryFolder({ ...files, "lib/empty": "" });
    execFileSync(tool, [...flags.split(" "), "lib/libx.a", ...names], { cwd });
    const linked = link([main], { libraries: ["x"], libraryFolders: [cwd, join(cwd, "lib")], dependencies: true });
    expect(linked.output.contents, flags).toEqual(link([main, whole]).output.contents);
    expect(linked.warnings).toEqual([]);
    expect(linked.dependencies, flags).toHaveLength(flags.includes("T") ? 4 : 1);
  }

  gnuAr.test("GNU ar, with and without an index, and thin", () => {
    for (const flags of ["rcs", "rcS", "rcsU", "rcsT", "rcST"]) check(gnuAr.path, flags);
  });

  llvmAr.test("llvm-ar, in the formats of GNU and BSD", () => {
    for (const format of ["gnu", "bsd", "darwin"]) {
      for (const flags of ["rcs", "rcS"]) check(llvmAr.path, `--format=${format} ${flags}`);
    }
    check(llvmAr.path, "rcsT");
  });

  gnuAr.test("ours has the bytes of GNU's", () => {
    const cwd = temporaryFolder(files);
    execFileSync(gnuAr.path, ["rcsD", "libx.a", ...names], { cwd });
    expect(Buffer.from(whole.contents)).toEqual(readFileSync(join(cwd, "libx.a")));
    expect(archive([whole]).output.contents).toEqual(whole.contents);
  });

  gnuAr.test("a thin archive that lacks a file, or holds an archive; a member that is no object", () => {
    const cwd = temporaryFolder({ ...files, "libx.a": whole.contents, "notes.txt": "odd" });
    execFileSync(gnuAr.path, ["rcT", "nested.a", "libx.a"], { cwd });
    expect(() => link([main, join(cwd, "nested.a")])).toThrow("a thin archive that holds another archive is not");
    execFileSync(gnuAr.path, ["rcT", "thin.a", "unused.o"], { cwd });
    const moved = { path: join(temporaryFolder(), "thin.a"), contents: readFileSync(join(cwd, "thin.a")) };
    expect(() => link([main, moved])).toThrow(/stands for .*unused\.o, but there is no such file/);
    execFileSync(gnuAr.path, ["rc", "mixed.a", "notes.txt", ...names], { cwd });
    expect(link([main, join(cwd, "mixed.a")]).warnings).toMatchObject([
      { message: "this member is not an ELF object, so it is not searched" },
    ]);
  });

  gnuAs.test("an object of GNU as is refused, in an archive only if it is needed", () => {
    const cwd = temporaryFolder({ "gnu.s": ".globl one\none: nop\n" });
    execFileSync(gnuAs.path, ["gnu.s", "-o", "gnu.o"], { cwd });
    execFileSync(gnuAs.path.replace(/as$/, "ar"), ["rcs", "gnu.a", "gnu.o"], { cwd });
    const refusal = "the relocatable objects of GNU's tools and others are not supported";
    expect(() => link([main, join(cwd, "gnu.a")])).toThrow(new RegExp(`gnu\\.a\\(gnu\\.o\\): error: .*${refusal}`));
    expect(() => link([main, join(cwd, "gnu.o")])).toThrow(refusal);
    expect(() => archive([join(cwd, "gnu.o")])).toThrow(refusal);
    expect(takenIn(link([main, whole, join(cwd, "gnu.a")]))).toHaveLength(2);
  });
});

describe("bad input", () => {
  const text = Buffer.from(whole.contents).toString("latin1");
  const last = text.lastIndexOf("/0  ");

  test.each([
    [text.slice(0, 30), "the header at byte 8 ends at byte 68, but the file has 30"],
    [text.slice(0, -9), `the member at byte ${last} ends at byte`],
    [text.slice(0, last), `its index names a member at byte ${last}, but the file has ${last}`],
    [text.replace("`\n", "``"), "there is no member's header at byte 8"],
    [`${text.slice(0, 56)}-${text.slice(57)}`, "the size of the member at byte 8 is not a number"],
    [`${text.slice(0, 68)}\x7f${text.slice(69)}`, "its index is cut short"],
    [text.replace("/0  ", "/999"), `the member at byte ${last} has no valid name`],
    [text.replace("/0      ", "#1/99999"), `the member at byte ${last} has no valid name`],
  ])("a damaged archive %#", (damaged, problem) => {
    const file = { path: "l.a", contents: Buffer.from(damaged, "latin1") };
    expect(() => link([main, file])).toThrow(`l.a: error: this archive is damaged: ${problem}`);
    expect(verify(file)).toHaveLength(1);
  });

  test("an archive is neither a program nor a source", () => {
    expect(verify(whole)).toEqual([]);
    for (const job of [run, disassemble]) expect(() => job(whole)).toThrow("this is an archive, not a program");
    expect(() => assemble(whole, { target })).toThrow("this is an archive, not assembly");
  });

  test("a library that is not found", () => {
    expect(() => link([main], { libraries: ["m"] })).toThrow("libm.a; give its folder with 'libraryFolders'");
    expect(() => link([main], { libraries: [":m.a"], libraryFolders: ["a", "b"] })).toThrow("library m.a in a, b");
  });

  test.each([
    "/* A board. */\nENTRY(_start)\nSECTIONS\n{\n  .text : { *(.text*) }\n}\n",
    "MEMORY { rom (rx) : ORIGIN = 0, LENGTH = 32K }",
    "GROUP ( libc.a libgcc.a )",
    "PROVIDE(uart = 0x1000);",
  ])("a linker script %#", (contents) => {
    const script = { path: "board.ld", contents };
    const only = /^board\.ld: error: GNU ld's linker scripts are not supported; .*$/;
    expect(() => link([main], { layout: script })).toThrow(only);
    expect(() => link([main, script])).toThrow(only);
    expect(() => build([main, script], { target })).toThrow(only);
  });
});

test("inspect lists the members and what they export", () => {
  expect(inspect(whole).data).toEqual({
    kind: "archive",
    members: ["two", "unused", "one"].map((name, at) => {
      return { name: names[at], size: members[at].contents.length, symbols: [name] };
    }),
  });
});

test("the commands find libraries, and list them as dependencies", async () => {
  const samples = { target: "samples/isa/wren.isa" };
  const [hello, print] = ["hello", "print"].map((name) => assemble(`samples/isa/wren-${name}.s`, samples).output);
  const cwd = temporaryFolder({ "hello.o": hello.contents, "print.o": print.contents });
  const { stdout } = run(link([hello, print]).output);
  const outcomeOf = (line: string) => inProcess(line, { cwd });
  const silent = { status: 0, stdout: "", stderr: "" };
  expect(await outcomeOf("ar print.o -o lib/libprint.a")).toEqual(silent);
  expect(await outcomeOf("ld -lprint hello.o -Llib -o a.elf --depfile a.d")).toEqual(silent);
  expect(readFileSync(join(cwd, "a.d"), "utf8")).toContain("a.elf: \\\n  hello.o \\\n  lib/libprint.a\n");
  const description = join(process.cwd(), samples.target);
  expect(await outcomeOf(`build -t ${description} hello.o --library print -L lib -o b.elf -l b.lst`)).toEqual(silent);
  expect(readFileSync(join(cwd, "b.elf"))).toEqual(readFileSync(join(cwd, "a.elf")));
  expect(await outcomeOf("run hello.o -l lib/libprint.a --gc-sections")).toEqual({ ...silent, stdout });
  expect((await outcomeOf("debug hello.o -L lib -l print -c 'break print' -c continue")).stdout).toContain("print.s");
  const session = debug(hello, { libraries: [library("l.a", print)] });
  await session.command("continue");
  expect(session.output().stdout).toBe(stdout);
});

test("'build -L . -lx' says that -l asks for a listing there", async () => {
  const cwd = temporaryFolder({ "main.o": main.contents, "libx.a": whole.contents });
  const { status, stderr } = await inProcess(`build -t ${target} main.o -L . -lx -o a.elf`, { cwd });
  expect(status).toBe(1);
  expect(stderr).toContain("warning: no library is named, but a listing is asked for; name libraries with --library");
});
