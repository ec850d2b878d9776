// @module-tag slow
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { Profiler } from "../../src/machine/profile/profiler.ts";
import { summarize } from "../../src/machine/profile/summary.ts";
import { isaforge } from "../support/cli.ts";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { compileJava } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

const HOT = `public class Hot {
  static int sum;
  static int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
  static int even(int n) { return n == 0 ? 1 / n : odd(n - 1); }
  static int odd(int n) { return even(n - 1); }
  static void grid() {
    for (int i = 0; i < 7; i++)
      for (int j = 0; j < 300; j++)
        sum += mix(i, j);
  }
  static void recover() {
    for (int i = 0; i < 3; i++)
      try { even(4); } catch (ArithmeticException e) { sum++; }
  }
  public static void main(String[] args) {
    recover();
    grid();
    sum += fib(10);
  }
  static int mix(int a, int b) { return a ^ b; }
}`;

/** For a target without exceptions. */
const PLAIN = "class Plain { public static void main(String[] args) { Hot.grid(); Hot.fib(10); } }";

const COUNT = `.globl _start
_start: li s0, 5
again:  jal down
        addi s0, s0, -1
        bnez s0, again
        li a0, 0
        li a7, 93
        ecall
down:   li t0, 20
.inner: addi t0, t0, -1
        bnez t0, .inner
        ret
`;

const folder = temporaryFolder({ "count.s": COUNT });
let classes = "";
beforeAll(async () => {
  classes = await compileJava({ "Hot.java": HOT, "Plain.java": PLAIN });
});

async function profileOf(...args) {
  const path = join(folder, "stats.json");
  const { stderr } = await succeed(isaforge(["run", "--profile", "--stats", path, ...args]));
  const { profile, instructions, cycles } = JSON.parse(readFileSync(path, "utf8"));
  expect([profile.instructions, profile.cycles]).toEqual([instructions, cycles]);
  const method = (name) => profile.methods.find((row) => row.method.startsWith(name));
  return { ...profile, method, stderr };
}

test.each(["doja", "axt", "jimg"])("a profile on %s counts what the source says", async (target) => {
  const throws = target !== "jimg";
  const timing = target === "axt" ? "--timing=tagged" : "--timing";
  const level = target === "doja" ? ["-O0"] : [];
  const { method, loops, lines, stderr } = await profileOf(
    classes,
    "-t",
    target,
    ...level,
    timing,
    "-m",
    throws ? "Hot" : "Plain",
  );
  // fib(n) makes 2 fib(n + 1) - 1 calls.
  const fib = method("Hot.fib");
  expect(fib).toMatchObject({ calls: 177, total: { instructions: fib.instructions, cycles: fib.cycles } });
  const own = loops
    .filter(({ file }) => file === "Hot.java")
    .map(({ line, lastLine, iterations }) => [line, lastLine, iterations]);
  expect(own).toEqual([[7, 9, 7], [8, 9, 2100], ...(throws ? [[12, 13, 3]] : [])]);
  expect(lines.find(({ file, line }) => file === "Hot.java" && line === 9).instructions % 2100).toBe(0);
  expect(stderr).toMatch(/% +2100 {2}Hot\.java:8-9 in Hot\.grid\(\)\n/);
  if (!throws) return;

  // The frames that an exception drops are charged nothing after it.
  expect([method("Hot.even").calls, method("Hot.odd").calls]).toEqual([9, 6]);
  const recover = method("Hot.recover");
  expect(recover.total.instructions).toBe(recover.instructions + method("Hot.even").total.instructions);
});

test("an inlined method has its line, but no calls", async () => {
  const { method, lines } = await profileOf(classes, "-m", "Plain", "-O3");
  expect(method("Hot.mix").calls).toBe(0);
  expect(lines).toContainEqual({
    method: "Hot.mix(int, int)",
    file: "Hot.java",
    line: 20,
    instructions: method("Hot.mix").instructions,
  });
  expect(method("Hot.mix").instructions).toBeGreaterThanOrEqual(2100);
});

test("a described processor is profiled by label and line", async () => {
  const { method, loops, lines } = await profileOf(
    "-t",
    join(projectRoot, "samples/isa/rv32im.isa"),
    join(folder, "count.s"),
  );
  expect(method("down")).toMatchObject({ instructions: 5 * 42, calls: 5 });
  expect(method("again")).toMatchObject({ instructions: 18, total: { instructions: 18 + 5 * 42 } });
  expect(loops).toMatchObject([
    { method: "down", line: 10, lastLine: 11, iterations: 100, instructions: 200 },
    { method: "again", line: 3, lastLine: 5, iterations: 5, instructions: 15 },
  ]);
  expect(lines[0]).toMatchObject({ line: 10, instructions: 100 });
});

test("inlined code counts for its own line, and threads keep their own chains of calls", () => {
  const frame = (name, line) => ({ key: name, name, line });
  const code = [[frame("outer", 1)], [frame("inlined", 9), frame("outer", 2)], [frame("called", 20)]];
  const profiler = new Profiler((address) => code[address]);
  profiler.switchTo(0);
  for (const address of [0, 1, 0, 1]) profiler.step(address);
  profiler.call(0);
  profiler.switchTo(1);
  for (const address of [2, 2, 2]) profiler.step(address);
  profiler.switchTo(0);
  profiler.step(2);
  const { methods, loops, lines } = summarize(profiler.finish(), false);
  expect(
    methods.map(({ method, instructions, total, calls }) => [method, instructions, total.instructions, calls]),
  ).toEqual([
    ["called", 4, 4, 2],
    ["outer", 2, 5, 1],
    ["inlined", 2, 3, 0],
  ]);
  expect(loops[0]).toMatchObject({ method: "outer", line: 1, lastLine: 2, iterations: 2 });
  expect(lines).toContainEqual({ method: "inlined", line: 9, instructions: 2 });
});

test("a jump with many targets counts each of them", () => {
  const profiler = new Profiler(() => [{ key: "f", name: "f" }]);
  const targets = Array.from({ length: 20 }, (_, index) => index + 1);
  profiler.switchTo(0);
  for (const target of [...targets, ...targets, 20]) for (const address of [0, target]) profiler.step(address);
  const [jump] = profiler.finish();
  expect(jump.edges.map(({ to, count }) => [to.address, count])).toEqual(targets.map((to) => [to, to === 20 ? 3 : 2]));
});
