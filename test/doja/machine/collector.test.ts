import { describe, expect, test } from "vitest";
import { Device } from "../../../src/java/machine/abi.ts";
import { Class, Handle } from "../nax/sample-image.ts";
import { apply, run, show, smallConfig, start, write } from "./harness.ts";

/** The first handle that is not the image's. */
const FIRST = 5;
const COLLECT = write(Device.collect, 0);
const FRAME = "imm 0; invoke_fs_i 4";

const allocate = (type, size, target = "0:0") => `${apply("alloc_obj", type, size)} -> ${target}`;
/** The handle is dropped: later instructions name it by number, which is no root. */
const loose = (type, size) => `${allocate(type, size)}; nop`;
const TWO_INTS = loose(Class.Ints, 2);
const get = (handle, offset) => `${apply("getfield", handle, offset)}; nop`;
const put = (handle, offset, value) => apply("putfield", handle, offset, value);

function usedBytesAfter(code, options = {}) {
  const { result, seen } = run(`${code}; ${show(Device.heapFree)}`, options);
  expect(result).toEqual({ kind: "exit", status: 0 });
  return smallConfig.machine.heapBytes - Number(seen.at(-1));
}

describe("an object survives", () => {
  test.each([
    ["in a static field", `${TWO_INTS}; ${put(Handle.statics, 33, FIRST)}; ${COLLECT}`],
    ["in an immortal object", `${TWO_INTS}; ${put(Handle.dog, 2, FIRST)}; ${COLLECT}; ${COLLECT}`],
    [
      "copied into an immortal object",
      `${TWO_INTS}; ${put(Handle.ints, 0, FIRST)}; ${apply("arraycopy1", Handle.ints, 0)};
       ${apply("arraycopy2", Handle.dog, 0, 1)}; ${COLLECT}`,
    ],
    [
      "stored into an immortal object by address",
      `${TWO_INTS}; imm ${Handle.dog}; lockobj -> 1:0; imm ${FIRST} -> 0:2; phywrite; ${COLLECT}`,
    ],
    ["pushed", `${allocate(Class.Ints, 2)}; push32; ${COLLECT}`],
    ["in a slot that will be read", `${FRAME}; ${allocate(Class.Ints, 2)}; write 2; ${COLLECT}; read 2; nop`],
    [
      "in a slot that an earlier instruction will read",
      `${FRAME}; ${allocate(Class.Ints, 2)}; write 2; goto on; back: read 2; nop; goto end;
       on: ${COLLECT}; goto back; end: nop`,
    ],
    [
      "in a slot whose number is computed",
      `${FRAME}; ${allocate(Class.Ints, 2)}; write 2; ${COLLECT}; imm 2 -> 0:1; load32; nop`,
    ],
    ["in flight", `${allocate(Class.Ints, 2, "3:0")}; ${COLLECT}; getsize; nop`],
    ["in flight to port 2", `${allocate(Class.Ints, 2, "3:2")}; ${COLLECT}; nop`],
    ["as a kept duplicate", `${allocate(Class.Ints, 2, "0:0+")}; nop; ${COLLECT}; send_again; nop`],
    ["as the source of a copy", `${TWO_INTS}; ${apply("arraycopy1", FIRST, 0)}; ${COLLECT}`],
    ["locked", `${allocate(Class.Ints, 2)}; lockobj; nop; ${COLLECT}`],
    ["with its monitor held", `${allocate(Class.Ints, 2)}; monitorenter; ${COLLECT}`],
  ])("%s", (_, code) => expect(usedBytesAfter(code)).toBe(8));

  test("through the fields and elements of others", () => {
    const objects = `${allocate(Class.Objects, 1)}; push32; ${loose(Class.Dog, 3)}; ${TWO_INTS}; ${TWO_INTS}`;
    const links = `${put(FIRST, 0, FIRST + 1)}; ${put(FIRST + 1, 1, FIRST + 2)}; ${put(FIRST + 1, 2, FIRST + 3)}`;
    expect(usedBytesAfter(`${objects}; ${links}; ${COLLECT}`)).toBe(4 + 12 + 8);
  });
});

describe("an object goes", () => {
  test.each([
    ["when its number is in a static field that holds no handles", `${TWO_INTS}; ${put(Handle.statics, 1, FIRST)}`],
    ["when its number is in an array of ints", `${TWO_INTS}; ${put(Handle.ints, 0, FIRST)}`],
    ["when its number is pushed without the flag", `${TWO_INTS}; push32_i ${FIRST}`],
    ["when it was popped", `${allocate(Class.Ints, 2)}; push32; pop32; nop`],
    ["when its duplicate was sent", `${allocate(Class.Ints, 2, "0:0+")}; nop; send_again; nop`],
    ["when it only refers to itself", `${loose(Class.Dog, 3)}; ${put(FIRST, 0, FIRST)}`],
    ["when its monitor was left", `${allocate(Class.Ints, 2)}; monitorenter; ${apply("monitorexit", FIRST)}`],
    ["from a slot that is never read", `${FRAME}; ${allocate(Class.Ints, 2)}; write 2`],
  ])("%s", (_, code) => expect(usedBytesAfter(`${code}; ${COLLECT}`)).toBe(0));

  test.each([
    ["in flight without the flag", `${TWO_INTS}; imm ${FIRST} -> 3:0; ${COLLECT}; nop`],
    ["in a 64-bit value whose high word is 1", `${TWO_INTS}; imm 0 -> 0:1; const64 -> 3:0; ${COLLECT}; nop`],
    [
      "in a slot that is written before it is read",
      `${FRAME}; ${allocate(Class.Ints, 2)}; write 2; ${COLLECT}; imm 0; write 2; read 2; nop`,
    ],
    [
      "left behind where a new frame lies",
      `push32_i 0; push32_i 0; ${allocate(Class.Ints, 2)}; push32; pop32; nop; pop64; nop;
       ${FRAME}; ${COLLECT}; read 2; nop`,
    ],
  ])("when its number is %s", (_, code) => expect(usedBytesAfter(code, { pool: [1, FIRST] })).toBe(0));

  test("and its handle faults until it is given out again", () => {
    const freed = `${TWO_INTS}; ${COLLECT}`;
    expect(run(`${freed}; ${get(FIRST, 0)}`).result.message).toContain("handle 5 is free");
    expect(run(`${freed}; ${TWO_INTS}`).seen).toEqual(["#5", "#5"]);
  });
});

describe("compaction", () => {
  const lock = (handle) => `imm ${handle}; lockobj; nop`;
  const behindGarbage = `${TWO_INTS}; ${allocate(Class.Ints, 3)}; push32; ${put(FIRST + 1, 2, 77)}`;

  test("moves contents, and zeroes the space when it is used again", () => {
    const toggle = `${lock(FIRST + 1)}; ${lock(FIRST + 1)}`;
    const reuse = `${TWO_INTS}; ${get(FIRST, 1)}`;
    const { seen } = run(`${behindGarbage}; ${toggle}; ${COLLECT}; ${toggle}; ${get(FIRST + 1, 2)}; ${reuse}`);
    const [, before, , after, , ...rest] = seen;
    expect(before - after).toBe(8);
    expect(rest).toEqual(["77", "#5", "0"]);
  });

  test("gives a new object zeros where the program has written by address", () => {
    const beyond = `${TWO_INTS}; imm ${FIRST}; lockobj; add_i 12 -> 1:0; imm 77 -> 0:2; phywrite`;
    expect(run(`${beyond}; ${TWO_INTS}; ${get(FIRST + 1, 1)}`).seen.at(-1)).toBe("0");
  });

  test("leaves a locked object where it is", () => {
    const { seen } = run(`${behindGarbage}; ${lock(FIRST + 1)}; ${COLLECT}; ${lock(FIRST + 1)}; ${get(FIRST + 1, 2)}`);
    expect(seen.slice(2)).toEqual([seen[1], "77"]);
  });

  test("follows a chain far longer than the host's stack is deep", () => {
    const config = { ...smallConfig, machine: { stackWords: 100, heapBytes: 400_000, handles: 200_000 } };
    const link = `${allocate(Class.Animal, 1, "0:0+")}; fwd -> 3:0; imm 1; getfieldh_i 33 -> 1:2; imm 0 -> 0:1; putfield;
      send_again -> 2:2; imm 1 -> 1:0; imm 33 -> 0:1; putfield`;
    const { machine } = start(`again: ${link}; goto again`, { config });
    expect(machine.run(2_000_000)).toEqual({ kind: "exit", status: 99 });
    expect(machine.statistics).toEqual({ collections: 1, peakHeapBytes: 400_000, peakHandles: 100_000 });
  });
});

describe("a reference", () => {
  const [reference, inbox, referent] = [FIRST, FIRST + 1, FIRST + 2];
  const setUp = (
    register,
  ) => `${allocate(Class.Objects, 3)}; push32; ${loose(Class.Objects, 2)}; ${loose(Class.Ints, 60)};
    ${put(reference, 0, referent)}; ${put(reference, 1, inbox)}; ${write(register, reference)}`;
  const stateAfter = (code) =>
    run(`${code}; ${get(reference, 0)}; ${get(inbox, 1)}`)
      .seen.slice(-2)
      .map(Number);

  test("that is weak is cleared and delivered once nothing else holds its referent", () => {
    const weak = setUp(Device.weakReference);
    expect(stateAfter(`${weak}; ${put(Handle.statics, 0, referent)}; ${COLLECT}`)).toEqual([referent, 0]);
    expect(stateAfter(`${weak}; ${COLLECT}`)).toEqual([0, reference]);
  });

  test("that is soft is cleared only for want of room", () => {
    const soft = setUp(Device.softReference);
    expect(stateAfter(`${soft}; ${COLLECT}; ${loose(Class.Ints, 35)}`)).toEqual([referent, 0]);
    expect(stateAfter(`${soft}; ${loose(Class.Ints, 36)}`)).toEqual([0, reference]);
  });

  test("needs three words", () => {
    expect(run(`${TWO_INTS}; ${write(Device.weakReference, FIRST)}`).result.message).toContain("outside the 2 words");
  });
});

test("collectAlways collects at every allocation", () => {
  const code = [TWO_INTS, TWO_INTS, TWO_INTS].join(";");
  expect(run(code).machine.statistics).toEqual({ collections: 0, peakHeapBytes: 24, peakHandles: 3 });
  const { machine } = run(code, { collectAlways: true });
  expect(machine.statistics).toEqual({ collections: 3, peakHeapBytes: 8, peakHandles: 1 });
});
