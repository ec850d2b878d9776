import { expect, test } from "vitest";
import { byteMachine, EXITED, perform, start, valuesOf } from "./support.ts";

const THREADED = `
  shared register total: u34
  shared register last: u32 = 99
  op fork Long "{n:u8}" op = 3 { r[0] = u32(spawn(u64(n))); r[1] += 1 }
  op count Short op = 4 {
    r[2] += 1; total += 1; pc = pc
    if last != thread() { last = thread(); report("{}@{}", last, steps()) }
  }
  op end Short op = 5 { stop(); r[3] = 1 }`;

test.each([1, 7, 1000])("threads take turns by the shared count, with %i steps to a run", (steps) => {
  const machine = start(byteMachine(THREADED), "fork 4; fork 4; count");
  while (machine.instructions < 350) machine.run(Math.min(steps, 350 - machine.instructions));
  expect(machine.written.join("").replaceAll("err:", "")).toBe("0x0@0x2\n0x1@0x64\n0x2@0xc8\n0x0@0x12c\n");
  expect([0, 1, 2].map((thread) => valuesOf(machine, "r", 3, thread))).toEqual([
    [2, 2, 148],
    [0, 0, 100],
    [1, 1, 100],
  ]);
  expect(machine.register("total", 0, 2)).toBe(348n);
});

test("the run ends when the last thread stops, and a stopped thread keeps its registers", () => {
  const machine = start(byteMachine(`${THREADED}\non spawn { r[4] = u32(pc); pc = pc + 1 }`), "fork 3; end; halt; end");
  expect([machine.run(100), machine.instructions]).toEqual([EXITED, 3]);
  expect(valuesOf(machine, "r", 5)).toEqual([1, 1, 0, 0, 0]);
  expect(valuesOf(machine, "r", 5, 1)).toEqual([0, 0, 0, 0, 3]);
});

test("an exit or a fault in one thread ends them all", () => {
  const isa = byteMachine(THREADED);
  expect(start(isa, "fork 3; count; halt").run(1000)).toEqual(EXITED);
  expect(start(isa, "fork 3; count").run(1000).message).toContain("at 0x0003, thread 1: execution ran into");
});

test("there are at most 256 threads, and a number is free again once its thread stops", () => {
  const full = perform("while spawn(1) > 0 { r[0] += 1 }");
  expect(full.register("r", 0)).toBe(255n);
  expect(perform("r[0] = u32(spawn(0x10000))").register("r", 0)).toBe(0xffffffffn);

  const machine = start(byteMachine(THREADED), `fork 200; ${"nop;".repeat(196)} fork 200; end`);
  expect([machine.run(1000), valuesOf(machine, "r", 2)]).toEqual([EXITED, [1, 2]]);
});

test.each([
  "on spawn { spawn(0); stop() }\non reset { spawn(0); stop() }",
  "on interrupt when r[0] == 0 { spawn(0); stop() }",
])("events that only start and stop threads reach the step limit: %j", (events) => {
  const machine = start(byteMachine(events), "halt");
  expect([machine.run(500), machine.instructions]).toEqual([{ kind: "limit" }, 500]);
});
