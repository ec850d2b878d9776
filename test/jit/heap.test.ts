// The compiled operations on the heap, in DOJA's JIT, against the interpreter.
import { describe, expect, test } from "vitest";
import { Device } from "../../src/java/machine/abi.ts";
import { apply, smallConfig, write } from "../doja/machine/harness.ts";
import { Class, Handle } from "../doja/nax/sample-image.ts";
import { EXITED } from "../sim/support.ts";
import { bothDoja } from "./support.ts";

const HANDLED = { kind: "exit", status: 99 };
const configWith = (limits) => ({ ...smallConfig, machine: { ...smallConfig.machine, ...limits } });

/** Slot 2 counts the laps down to 1. */
const loop = (setUp, laps, body) =>
  `imm 0; invoke_fs_i 8; ${setUp}; imm ${laps}; write 2; again: nop; ${body}; read 2; add_i -1; writer 2; brg again`;
const allocate = (type, size, slot) => `${apply("alloc_obj", type, size)}; write ${slot}`;
/** Like `apply`, but an operand in brackets is read from that slot. */
const using = (instruction, ...operands) =>
  [
    ...operands.map((each, port) => `${each.length ? "read" : "imm"} ${each} -> ${operands.length - 1 - port}:${port}`),
    instruction,
  ].join("; ");
const copy = (source, from, target, to, count) =>
  `${using("arraycopy1", source, from)}; ${using("arraycopy2", target, to, count)}`;

describe("a young object outlives a minor collection if all that refers to it is", () => {
  const viaArray = (to) => `${allocate(Class.Objects, 300, 5)}; ${using("putarray", [5], 299, [4])};
    ${copy([5], 0, [3], to - 299, 300)}`;
  test.each([
    ["a field of an old object", allocate(Class.Dog, 3, 3), 2, using("putfield", [3], 2, [4])],
    ["a field of an immortal object", `imm ${Handle.dog}; write 3`, 2, using("putfield", Handle.dog, 2, [4])],
    ["a static field", `imm ${Handle.statics}; write 3`, 33, using("putfield", Handle.statics, 33, [4])],
    ["an element of a small old array", allocate(Class.Objects, 9, 3), 8, using("putarray", [3], 8, [4])],
    ["an element of a large old array", allocate(Class.Objects, 900, 3), 500, using("putarray", [3], 500, [4])],
    ["the last that was copied into a large old array", allocate(Class.Objects, 900, 3), 500, viaArray(500)],
  ])("%s", (_, holder, offset, store) => {
    const garbage = `${apply("mul", 1050, 1000)} -> 1:1; imm ${Class.Ints}; alloc_obj; nop`;
    const stillThere = `${using("getfieldh", [3], offset)}; getsize; write 6`;
    const body = `${allocate(Class.Ints, 7, 4)}; ${store}; ${garbage}; ${stillThere}`;
    const code = loop(`${holder}; ${write(Device.collect, 0)}`, 5, body);
    const both = bothDoja(code, { config: configWith({ heapBytes: 9 << 20, handles: 1000 }) });
    expect(both.run(1000)).toEqual(EXITED);
    expect(both.compiled.machine.processor.context.stack.words[6]).toBe(7);
    expect(both.compiled.machine.statistics.collections).toBe(6);
    expect(both.share).toBeGreaterThan(0.2);
  });
});

describe("a copy", () => {
  const config = configWith({ heapBytes: 4000 });
  const arrays = `${allocate(Class.Ints, 50, 3)}; ${allocate(Class.Ints, 50, 4)}`;
  const change = `${using("putarray", [3], [2], [2])}; ${using("putarray", [3], 1, [2])}`;

  test.each([
    ["to another array", copy([3], 1, [4], 3, [2])],
    ["upwards within an array", copy([3], 1, [3], 3, [2])],
    ["downwards within an array", copy([3], 3, [3], 1, [2])],
    ["of nothing, at the end", copy([3], 50, [4], 50, 0)],
    ["to an array of longs", copy([3], [2], Handle.longs, 1, 2)],
  ])("%s", (_, code) => {
    const both = bothDoja(loop(arrays, 40, `${change}; ${code}`), { config });
    expect(both.runInPieces(10_000, [101])).toEqual(EXITED);
    expect(both.share).toBeGreaterThan(0.7);
  });

  // Slot 5 rises from 0 and slot 6 falls from 20, with each lap.
  test.each([
    ["beyond the source", copy([3], [5], [4], 0, 30)],
    ["beyond the target", copy([3], 0, [4], [5], 30)],
    ["from before the source", copy([3], [6], [4], 0, 1)],
    ["of a negative count", copy([3], 0, [4], 0, [6])],
  ])("%s raises its exception", (_, code) => {
    const counters = `${using("sub", 40, [2])}; write 5; ${using("sub", 20, [5])}; write 6`;
    const both = bothDoja(loop(arrays, 40, `${counters}; ${code}`), { config });
    expect(both.run(10_000)).toEqual(HANDLED);
    expect(both.share).toBeGreaterThan(0.7);
  });
});

test("monitors that compiled code has entered keep their objects, and cannot be left too often", () => {
  const body = `${allocate(Class.Ints, 1, 3)}; read 3; monitorenter; read 3; monitorenter; read 3; monitorexit`;
  const leave = "last: imm 9; monitorexit; goto last";
  const code = `${loop("nop", 8, body)}; ${write(Device.collect, 0)}; imm 9; getsize; write 4; ${leave}`;
  const both = bothDoja(code);
  expect(both.run(1000)).toEqual(HANDLED);
  expect(both.compiled.machine.processor.context.stack.words[4]).toBe(1);
  expect(both.compiled.machine.processor.platform.heap.readRegister(Device.heapFree)).toBe(400 - 8 * 4);
  expect(both.share).toBeGreaterThan(0.5);
});
