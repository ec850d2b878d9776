// The cache of descriptions changes nothing but the time.
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { loadLibrary } from "../../bin/bundle.js";
import { CacheFolder, usualCacheFolder } from "../../src/host/cache-folder.ts";
import { isaforge } from "../support/cli.ts";
import { temporaryFolder } from "../support/files.ts";
import { inProcess } from "../support/in-process.ts";

const MAIN = `isa tiny
memory mem: unit 8, address 8, little
format F = op:8
include "parts/ops.isa"
`;
const OPS = 'include "status.isa"\nop halt F op = 0 { exit(STATUS) }\n';
const FILES = { "tiny.isa": MAIN, "parts/ops.isa": OPS, "parts/status.isa": "const STATUS = 7\n", "a.s": "halt\n" };
const RUN = "run -t tiny.isa a.s";

function project(files: Record<string, string> = {}, cache = join(temporaryFolder(), "cache")) {
  const cwd = temporaryFolder({ ...FILES, ...files });
  const paths = () => (fs.existsSync(cache) ? fs.readdirSync(cache).map((name) => join(cache, name)) : []);
  return {
    cwd,
    cache,
    paths,
    /** Changes whenever an entry is written, as each miss does. */
    entries: () => paths().map((path) => `${path} ${fs.statSync(path).ino} ${fs.statSync(path).mtimeMs}`),
    write: (name: string, text: string) => fs.writeFileSync(join(cwd, name), text),
    cached: (line: string) => inProcess(line, { cwd, env: { ISAFORGE_CACHE_DIR: cache } }),
    uncached: (line: string) => inProcess(line, { cwd, env: { ISAFORGE_CACHE_DIR: cache, ISAFORGE_NO_CACHE: "1" } }),
  };
}

test("every command takes the one entry, and does what it does without it", async () => {
  const { cwd, cached, uncached, entries } = project();
  const lines = [
    "build -t tiny.isa a.s -o a.elf --depfile a.d",
    "as -t tiny.isa a.s -o a.o",
    "verify tiny.isa",
    RUN,
    "run a.elf",
    "run a.o",
    "dis a.elf",
    "debug a.elf -c continue",
  ];
  const all = async (command: typeof cached) => {
    const outcomes = [];
    for (const line of lines) outcomes.push(await command(line));
    return { outcomes, files: ["a.elf", "a.o", "a.d"].map((name) => fs.readFileSync(join(cwd, name), "latin1")) };
  };
  const expected = await all(uncached);
  expect(expected.outcomes.map(({ status }) => status).slice(0, 7)).toEqual([0, 0, 0, 7, 7, 7, 0]);
  expect(expected.files[2]).toContain("status.isa");
  expect(entries()).toEqual([]);
  await cached(RUN);
  const first = entries();
  expect(first).toHaveLength(1);
  expect(await all(cached)).toEqual(expected);
  expect(entries()).toEqual(first);
});

test("a changed include is seen, and both versions stay cached", async () => {
  const { cached, write, entries } = project();
  const statusWith = async (status: number) => {
    write("parts/status.isa", `const STATUS = ${status}\n`);
    return (await cached(RUN)).status;
  };
  expect([await statusWith(7), await statusWith(8)]).toEqual([7, 8]);
  const both = entries();
  expect([await statusWith(7), await statusWith(8)]).toEqual([7, 8]);
  expect(entries()).toEqual(both);
});

test.each([
  ["missing", (path: string) => fs.rmSync(path), "ops.isa:1:9: error: cannot find"],
  ["wrong", (path: string) => fs.writeFileSync(path, "const STATUS = x\n"), "status.isa:1:16: error"],
])("an include that has become %s is reported at its place", async (_, change, message) => {
  const { cwd, cached, uncached } = project();
  await cached(RUN);
  change(join(cwd, "parts/status.isa"));
  const expected = await uncached(RUN);
  expect(expected.stderr).toContain(message);
  expect([await cached(RUN), await cached(RUN)]).toEqual([expected, expected]);
});

test("warnings and notes name the files at hand, not those that were cached", async () => {
  const doubtful = `${MAIN}format G = op:8 n:8\nop put "{n: u8}" G op = 1 { mem[0] = -200 }\n`;
  const { cached, uncached, entries } = project({ "one.isa": doubtful, "two.isa": doubtful, "b.s": "put 300\n" });
  await cached("verify one.isa");
  const first = entries();
  for (const line of ["verify two.isa", "run -t two.isa b.s"]) {
    const expected = await uncached(line);
    expect(expected.stderr).toContain("two.isa:6:");
    expect(await cached(line)).toEqual(expected);
  }
  expect(entries()).toEqual(first);
});

test("the copy in an executable is cached, but does not pass for one whose assembly has been checked", async () => {
  const { cwd, cached, uncached, write, entries } = project({ "tiny.isa": `${MAIN}pseudo quit => "halt"\n` });
  await uncached("build -t tiny.isa a.s -o a.elf");
  const faulty = (text: string) => text.replace('"halt"', '"hlat"');
  fs.writeFileSync(join(cwd, "a.elf"), faulty(fs.readFileSync(join(cwd, "a.elf"), "latin1")), "latin1");
  write("tiny.isa", faulty(fs.readFileSync(join(cwd, "tiny.isa"), "utf8")));
  expect((await cached("run a.elf")).status).toBe(7);
  const first = entries();
  expect(first).toHaveLength(1);
  expect((await cached("run a.elf")).status).toBe(7);
  expect(entries()).toEqual(first);
  expect(await cached("verify tiny.isa")).toMatchObject({ status: 1, stderr: expect.stringContaining("hlat") });
});

test("a damaged or foreign entry is replaced", async () => {
  const [own, other] = [project(), project({ "tiny.isa": MAIN.replace(/include.*/, "op halt F op = 0 { exit(9) }") })];
  const expected = await own.cached(RUN);
  expect((await other.cached(RUN)).status).toBe(9);
  const [path] = own.paths();
  const good = fs.readFileSync(path);
  const flipped = good.map((byte, at) => (at === good.length - 40 ? byte ^ 1 : byte));
  for (const bytes of [
    flipped,
    good.subarray(0, 101),
    "",
    Buffer.alloc(good.length),
    fs.readFileSync(other.paths()[0]),
  ]) {
    fs.writeFileSync(path, bytes);
    expect(await own.cached(RUN)).toEqual(expected);
    expect(fs.readFileSync(path).equals(good)).toBe(true);
  }
});

test("a cache that cannot be written is passed over in silence", async () => {
  const { cached, paths } = project();
  const expected = await cached(RUN);
  const [path] = paths();
  fs.rmSync(path);
  fs.mkdirSync(path);
  expect(await cached(RUN)).toEqual(expected);
  expect(paths()).toEqual([path]);
  const file = join(temporaryFolder({ file: "" }), "file");
  for (const cache of [file, join(file, "cache")]) expect(await project({}, cache).cached(RUN)).toEqual(expected);
});

test("runs at the same time leave one whole entry", { tags: "slow" }, async () => {
  const { cwd, cache, cached, entries } = project();
  const start = () => isaforge(RUN.split(" "), { cwd, env: { ISAFORGE_CACHE_DIR: cache } });
  expect(await Promise.all([start(), start(), start()])).toEqual(Array(3).fill({ status: 7, stdout: "", stderr: "" }));
  const left = entries();
  expect(left).toHaveLength(1);
  await cached(RUN);
  expect(entries()).toEqual(left);
});

test("the command line uses the usual folder, and the library only one that is named", async () => {
  const { cwd, cache, entries } = project();
  const usual = temporaryFolder();
  const verify = () => loadLibrary().verify(join(cwd, "tiny.isa"));
  try {
    vi.stubEnv("XDG_CACHE_HOME", usual).stubEnv("ISAFORGE_CACHE_DIR", "");
    verify();
    expect(fs.readdirSync(usual)).toEqual([]);
    vi.stubEnv("ISAFORGE_CACHE_DIR", cache);
    verify();
    expect(entries()).toHaveLength(1);
  } finally {
    vi.unstubAllEnvs();
  }
  await inProcess(RUN, { cwd, env: { XDG_CACHE_HOME: usual, ISAFORGE_CACHE_DIR: "" } });
  expect(fs.readdirSync(join(usual, "isaforge"))).toHaveLength(1);
});

test.each([
  ["linux", { HOME: "/h" }, "/h/.cache/isaforge"],
  ["linux", { HOME: "/h", XDG_CACHE_HOME: "/x" }, "/x/isaforge"],
  ["linux", { HOME: "/h", XDG_CACHE_HOME: "relative" }, "/h/.cache/isaforge"],
  ["linux", {}, undefined],
  ["darwin", { HOME: "/h" }, "/h/Library/Caches/isaforge"],
  ["win32", { LOCALAPPDATA: "C:\\Local" }, "C:\\Local\\isaforge\\Cache"],
])("the usual folder on %s with %o", (platform, environment, expected) => {
  expect(usualCacheFolder(platform, environment)).toBe(expected);
});

test("a full cache drops the entries that were used longest ago, and no other files", () => {
  const path = temporaryFolder({ "notes.txt": "x".repeat(1000) });
  const folder = new CacheFolder(path, 300);
  const [first, second, third, fourth] = ["a", "b", "c", "d"].map((digit) => digit.repeat(16));
  [first, second, third].forEach((key, index) => {
    folder.write(key, () => new Uint8Array(100));
    fs.utimesSync(join(path, `${key}.model`), 1000 + index, 1000 + index);
  });
  expect(folder.read(first)).toHaveLength(25);
  folder.write(fourth, () => new Uint8Array(100));
  expect(fs.readdirSync(path).sort()).toEqual([...[first, third, fourth].map((key) => `${key}.model`), "notes.txt"]);
});
