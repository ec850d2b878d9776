import { describe, expect, test } from "vitest";
import { Class, Handle } from "../nax/sample-image.ts";
import { apply, run, show } from "./harness.ts";

function results(code, options?) {
  const { result, seen } = run(code, options);
  expect(result).toEqual({ kind: "exit", status: 0 });
  return seen.join(" ");
}

const FRAME = "imm 0; invoke_fs_i 6";
const LONG = "imm 1 -> 0:1; const64"; // -2
const HANDLE = "imm 1; getfieldh_i 0"; // #2
const element = (handle, index) => `${apply("getarray", handle, index)}; nop`;
const allInts = [0, 1, 2, 3, 4].map((index) => element(Handle.ints, index)).join(";");

describe("transfers", () => {
  test.each([
    ["imm reaches both ends of its range", "imm -2048; nop; imm 14335; nop", "-2048 14335"],
    ["add_i has a signed immediate", "imm 5; add_i -32; nop", "-27"],
    ["offsets count executed instructions", "imm 9 -> 2:0; goto on; nop; on: imm 2 -> 0:1; sub; nop", "7"],
    ["the largest offset is C - 1", `imm 9 -> 15:0; ${"nop;".repeat(15)} fwd; nop`, "9"],
    ["any port leads to an only port 0", `imm 4 -> 0:1; fwd -> 0:3; neg; nop; ${LONG} -> 0:2; fwd64; nop`, "-4 -2L"],
    ["a nop discards any values", `imm 1 -> 3:0; imm 2 -> 2:0; ${LONG} -> 0:3; disc; imm 3; nop`, "3"],
    ["send_again repeats a result", "imm 3; add_i 1+; nop; send_again+; nop; send_again; nop", "4 4 4"],
    ["send_again64 repeats a wide result", `${LONG}+; nop; send_again64; nop`, "-2L -2L"],
    ["the pool holds words and pairs", `imm 0 -> 0:1; const32; nop; ${LONG}; nop`, "7 -2L"],
    ["forwarding keeps the handle flag", `${HANDLE}+; fwd; nop; send_again; nop`, "#2 #2"],
    ["arithmetic drops the handle flag", `${HANDLE}; add_i 0; nop; ${LONG}; lneg; l2i; nop`, "2 2"],
  ])("%s", (_, code, expected) => expect(results(code)).toBe(expected));

  test("a signalling NaN survives moves, and negation changes only its sign", () => {
    const code = `${FRAME}; imm 0 -> 0:1; const32; writer 2; fneg; nop; imm 1 -> 0:1; const64; writer64 2; dneg; nop`;
    expect(results(code, { pool: [0x7f800001, 0x7ff00000, 1] })).toBe(
      `${0xff800001 | 0} ${BigInt.asIntN(64, 0xfff0000000000001n)}L`,
    );
  });

  test.each([
    ["breq", "0 1 0"],
    ["brne", "1 0 1"],
    ["brg", "0 0 1"],
    ["brl", "1 0 0"],
    ["brle", "1 1 0"],
    ["brge", "0 1 1"],
  ])("%s on -5, 0 and 5", (branch, taken) => {
    const code = [-5, 0, 5].map((value) => `imm ${value}; ${branch} 12; imm 0; nop; goto 9; imm 1; nop`);
    expect(results(code.join(";"))).toBe(taken);
  });
});

describe("the frame stack", () => {
  test.each([
    ["write and read", `imm 8; write 5; read 5; nop; ${HANDLE}; write 2; read 2; nop`, "8 #2"],
    [
      "writer forwards",
      `${HANDLE}; writer 2; nop; read 2; nop; ${LONG}; writer64 3; nop; read64 3; nop`,
      "#2 #2 -2L -2L",
    ],
    ["the high word comes first", `${HANDLE}; write 2; ${LONG}; write64 2; read 2; nop; read 3; nop`, "-1 -2"],
    ["store32 and load32", `${apply("store32", 8, 4)}; imm 4 -> 0:1; load32; nop`, "8"],
    ["store64 and load64", `${LONG} -> 1:0; imm 4 -> 0:1; store64; imm 4 -> 0:1; load64; nop`, "-2L"],
    ["pushes lie above the frame", `push32_i 63; ${LONG}; push64; read 6; nop; read64 7; nop`, "63 -2L"],
    ["pops", `${HANDLE}; push32; ${LONG}; push64; pop64; nop; pop32; nop`, "-2L #2"],
    ["readpush32", `${HANDLE}; write 3; readpush32 3; pop32; nop`, "#2"],
  ])("%s", (_, code, expected) => expect(results(`${FRAME}; ${code}`)).toBe(expected));

  test("a callee sees arguments, the caller's frame and its return address, and drops the arguments", () => {
    const callee = `nop; imm 40 -> 0:1; invoke_fs; read -2; nop; read -1; nop; read 0; nop; read 1; nop
      imm -6 -> 0:1; load32; nop; imm 5 -> 3:0; imm 2 -> 0:1; return_fs; return_tm`;
    const code = `push32_i 1; ${FRAME}; imm 77; write 2; push32_i 11; push32_i 22; inv_static_i 0 -> 2:0
      fwd; nop; push32_i 33; read 6; nop`;
    expect(results(code, { callee })).toBe(`11 22 1 ${0x7c + 3 * 8} 77 5 33`);
  });

  test("a return obeys the saved frame pointer and address, as the guest left them", () => {
    const callee = `nop; nop; invoke_fs_i 2; imm 2; write 0; read 1; add_i 6; write 1; return_fs_i 0; return_tm`;
    const code = `${FRAME}; imm 9; write 5; inv_static_i 0 -> 2:0; imm 1; nop; read 3; nop`;
    expect(results(code, { callee })).toBe("9");
  });
});

describe("the heap", () => {
  const WIDE_LONGS = "imm 0 -> 0:1; const32 -> 1:0";
  test.each([
    ["fields", `${apply("getfield", 2, 2)}; nop; imm 2; getfield_i 0; nop; ${apply("getfieldh", 2, 0)}; nop`, "2 3 #3"],
    ["putfield", `${apply("putfield", 2, 1, 8)}; imm 2; getfield_i 1; nop`, "8"],
    ["putfield_i", "imm 1 -> 1:0; imm 8 -> 0:2; putfield_i 33; imm 1; getfield_i 33; nop", "8"],
    ["getfield64", `${apply("getfield64", 2, 1)}; nop`, `${2 ** 32 + 2}L`],
    ["putfield64", `imm 2 -> 3:0; imm 0 -> 2:1; ${LONG} -> 0:2; putfield64; imm 2; getfield_i 1; nop`, "-2"],
    ["elements", `${element(3, 4)}; ${apply("getarrayh", 3, 0)}; nop; ${apply("getarray64", 4, 1)}; nop`, "50 #10 -6L"],
    ["putarray", `${apply("putarray", 3, 1, -9)}; ${allInts}`, "10 -9 30 40 50"],
    ["putarray64", `imm 4 -> 3:0; imm 1 -> 2:1; ${LONG} -> 0:2; putarray64; ${apply("getarray64", 4, 1)}; nop`, "-2L"],
    ["getsize", "imm 2; getsize; nop; imm 3; getsize; nop; imm 4; getsize; nop", "3 5 2"],
    ["getcti", "imm 2; getcti; nop; imm 4; getcti; nop", `${Class.Dog} ${Class.Longs}`],
    ["alloc_obj", `${apply("alloc_obj", 2, 3)}; nop; ${apply("alloc_obj", 42, 0)}; nop; ${element(5, 2)}`, "#5 #6 0"],
    ["a wide array", `${WIDE_LONGS}; imm 3 -> 0:1; alloc_obj; getcti; nop; ${apply("getarray64", 5, 2)}; nop`, "43 0L"],
    ["copying up", `${apply("arraycopy1", 3, 0)}; ${apply("arraycopy2", 3, 1, 4)}; ${allInts}`, "10 10 20 30 40"],
    ["copying down", `${apply("arraycopy1", 3, 2)}; ${apply("arraycopy2", 3, 0, 3)}; ${allInts}`, "30 40 50 40 50"],
    ["copying words", `${apply("arraycopy1", 4, 1)}; ${apply("arraycopy2", 3, 0, 3)}; ${allInts}`, "5 -1 -6 40 50"],
    ["copying none", `${apply("arraycopy1", 3, 5)}; ${apply("arraycopy2", 3, 5, 0)}; ${allInts}`, "10 20 30 40 50"],
    ["caches", `imm 3; flushref; imm 3; invalidateref; ${element(3, 0)}`, "10"],
    ["lockobj gives the address", "imm 3; lockobj; add_i 4; phyread; nop", "20"],
    ["the header is at address 0", show(0), String(0x4e415821)],
  ])("%s", (_, code, expected) => {
    expect(results(code, { pool: [Class.Longs | 0x80000000, -1, -2] })).toBe(expected);
  });

  /** Leaves the address of a word of the handle table on its way to `receiver`. */
  const inHandleTable = (handle, word, receiver = "0:0") =>
    `imm 116; phyread -> 1:0; imm ${16 * handle + 4 * word} -> 0:1; add -> ${receiver}`;
  const handleWord = (handle, word) => `${inHandleTable(handle, word)}; phyread; nop`;

  test("new objects, locks and monitors show in physical memory", () => {
    const code = `${apply("alloc_obj", 2, 3)}; monitorenter; imm 5; monitorenter; ${handleWord(5, 0)}
      imm 5; monitorexit; ${handleWord(5, 0)}; ${handleWord(5, 2)}
      imm 5; lockobj -> 1:0; imm 66 -> 0:2; phywrite; imm 5; getfield_i 0; nop
      ${handleWord(5, 1)}; imm 5; lockobj -> 0:1; nop; ${handleWord(5, 1)}`;
    expect(results(code)).toBe(`2 1 3 66 ${0x20002} ${0x20000}`);
  });

  test("the machine follows the handle table as the guest rewrites it", () => {
    const retarget = (address) => `${inHandleTable(3, 3, "1:0")}; imm ${address} -> 0:2; phywrite; ${element(3, 0)}`;
    expect(results(retarget(0))).toBe(String(0x4e415821));
    expect(run(retarget(-4)).result.message).toMatch("places the object beyond memory");
  });

  test("a write to code that has already run takes effect", () => {
    // The word at 0x7c is `imm 1` and the zero byte that starts the `nop`. The pool has `imm 2` in its place.
    const code = `again: imm 1; nop; imm 1; getfield_i 1; brne done; ${apply("putfield", 1, 1, 1)}
      imm 124 -> 2:0; imm 0 -> 0:1; const32 -> 0:2; phywrite; goto again; done: nop`;
    expect(results(code, { pool: [(0x400000 | (((2 - 6144) & 0x3fff) << 7)) << 8] })).toBe("1 2");
  });
});

describe("calls and classes", () => {
  const pool = [0, 1, 1 << 16, 33 << 16];
  const viaInterface = (index) => `imm ${Class.Dog} -> 2:0; imm ${index} -> 0:1; const32 -> 0:1; inv_interface`;
  test.each([
    ["inv_static_i 2", "102"],
    ["imm 3 -> 0:1; inv_static", "103"],
    [`imm ${Class.Animal}; inv_virt_i 1`, "101"],
    [apply("inv_virt", Class.Dog, 1), "102"],
    [viaInterface(0), "101"],
    [viaInterface(1), "102"],
    [viaInterface(2), "102"],
    [viaInterface(3), "103"],
  ])("%s", (call, expected) => expect(results(`${FRAME}; ${call} -> 2:0; fwd; nop`, { pool })).toBe(expected));

  // What Java gives for: class Animal implements Named; class Dog extends Animal implements Pet, Last;
  // interface Pet extends Named. Every type is also below itself and Object.
  const supertypes = {
    Object: [],
    Animal: ["Named"],
    Dog: ["Animal", "Named", "Pet", "Last"],
    Stone: [],
    Named: [],
    Pet: ["Named"],
    Last: [],
    Objects: [],
    Animals: ["Objects", "Nameds"],
    Dogs: ["Objects", "Animals", "Nameds"],
    Nameds: ["Objects"],
    Ints: [],
    Longs: [],
    DogGrid: ["Objects"],
    IntGrid: ["Objects"],
  };
  test.each(Object.keys(Class))("instanceof with %s as the child", (child) => {
    const parents = Object.keys(Class);
    const answers = results(parents.map((name) => `${apply("instanceof", Class[child], Class[name])}; nop`).join(";"));
    const accepted = parents.filter((_, at) => answers.split(" ")[at] === "1");
    expect(new Set(accepted)).toEqual(new Set([child, "Object", ...supertypes[child]]));
  });
});
