import { describe, expect, test } from "vitest";
import { defaultConfig } from "../../../src/doja/isa/config.ts";
import { CODE_ADDRESS } from "../../../src/doja/nax/image.ts";
import { writeNax } from "../../../src/doja/nax/write-nax.ts";
import { Fault } from "../../../src/java/machine/abi.ts";
import { Class, sampleImage } from "../nax/sample-image.ts";
import { apply, EXIT, load, run, smallConfig, start, write } from "./harness.ts";

const FRAME = "imm 0; invoke_fs_i 4";
const GUARD_OFF = write(-48, 0);

describe("hardware exceptions", () => {
  const copy = (from, to, count) => `${apply("arraycopy1", 3, from)}; ${apply("arraycopy2", 3, to, count)}`;
  const onNull = ["getfield_i 0", "getsize", "getcti", "lockobj", "flushref", "monitorenter", "monitorexit"];

  test.each([
    ...onNull.map((instruction) => [`imm 0; ${instruction}`, Fault.nullHandle, 0, 0]),
    [apply("putarray", 0, -1, 0), Fault.nullHandle, 0, 0],
    [apply("arraycopy1", 0, 0), Fault.nullHandle, 0, 0],
    [apply("getarray", 3, 5), Fault.indexOutOfBounds, 5, 5],
    [apply("putarray", 3, -1, 0), Fault.indexOutOfBounds, -1, 5],
    [apply("getarray64", 4, 2), Fault.indexOutOfBounds, 2, 2],
    [copy(3, 0, 3), Fault.indexOutOfBounds, 5, 5],
    [copy(0, -2, 1), Fault.indexOutOfBounds, -2, 5],
    [copy(0, 0, -1), Fault.indexOutOfBounds, -1, 5],
    [apply("div", 1, 0), Fault.divisionByZero, 0, 0],
    [apply("alloc_obj", Class.Ints, -3), Fault.negativeSize, -3, 0],
    [`${apply("alloc_obj", 0, 100)}; monitorenter; ${apply("alloc_obj", 0, 1)}`, Fault.outOfMemory, 0, 0],
    [
      Array(11)
        .fill(apply("alloc_obj", 0, 0))
        .join("; monitorenter;"),
      Fault.outOfMemory,
      0,
      0,
    ],
    [`${apply("invoke_fs", 0, 99)}; push32_i 0; push32_i 0`, Fault.stackOverflow, 0, 0],
    [`${GUARD_OFF}; ${apply("invoke_fs", 0, 200)}; ${write(-48, 1)}; readpush32 0`, Fault.stackOverflow, 0, 0],
    ["imm 2; monitorenter; imm 2; monitorexit; imm 2; monitorexit", Fault.monitorNotOwned, 0, 0],
    [apply("inv_interface", Class.Stone, 0), Fault.interfaceNotImplemented, Class.Stone, Class.Named],
  ])("%s", (code, kind, value, limit) => {
    const { result, seen } = run(code);
    const afterCause = CODE_ADDRESS + 3 * code.split(";").length;
    expect(result).toEqual({ kind: "exit", status: 99 });
    expect(seen.slice(-5).map(Number)).toEqual([kind, afterCause, value, limit, 0]);
  });

  test("an overflow at invoke_fs makes no frame, and reports the address that it received", () => {
    const fault = `imm -36; phyread; nop; imm 0; invoke_fs_i 2; read -2; nop; ${EXIT}`;
    const { seen } = run(`${FRAME}; imm 55; write 2; ${apply("invoke_fs", 1234, 97)}`, { fault });
    expect(seen).toEqual(["1234", "55"]);
  });

  test("values in flight and the duplicate are dropped", () => {
    const code = `imm 5 -> 6:0; imm 1; neg+; nop; imm 0; getsize`;
    expect(run(code, { fault: `imm 2; neg+; nop; ${EXIT}` }).result).toEqual({ kind: "exit", status: 0 });
    expect(run(code, { fault: "fwd" }).result.message).toMatch("port 0 received no value");
  });

  test("the largest wide array is out of memory, not a wrapped size", () => {
    const code = "imm 0 -> 0:1; const32 -> 2:0; imm 1 -> 0:1; const32 -> 0:1; alloc_obj";
    expect(run(code, { pool: [Class.Longs | 0x80000000, 0x7fffffff] }).seen[0]).toBe(String(Fault.outOfMemory));
  });
});

describe("machine faults", () => {
  test.each([
    ["imm 1; add", "add at 0x00007f: port 1 received no value"],
    ["imm 1 -> 2:0; imm 1 -> 1:0; imm 1 -> 0:1; add", "port 0 received more than one value"],
    ["imm 1 -> 1:0; imm 1 -> 0:1; neg", "port 0 received more than one value"],
    ["imm 1; lneg", "port 0 takes 64 bits, but received 32"],
    ["imm 1; i2l -> 0:1; neg", "port 0 takes 32 bits, but received 64"],
    [apply("add", 1, 2, 3), "port 2 is not used, but received a value"],
    ["imm 1; imm 2", "port 0 is not used, but received a value"],
    ["imm 0; const32", "port 0 is not used, but received a value; port 1 received no value"],
    ["imm 1 -> 16:0", "offset 16 is not below the resolution capacity, 16"],
    ["send_again", "no duplicate is waiting"],
    ["imm 1; neg+; nop; send_again64", "the duplicate has 32 bits, not 64"],
    ["imm 1; neg+; neg+", "an earlier duplicate still waits"],
    ["goto 1", "no instruction starts at the target address 0x7d"],
    ["imm 0; breq -6", "target address 0x79"],
    ["goto 30000", "no instruction starts"],
    ["imm 0; return_tm", "target address 0x0"],
    ["imm 5; getsize", "5 is not a handle: the highest is 4"],
    ["imm -1; getcti", "-1 is not a handle"],
    ["imm 2; getfield_i 3", "a 32-bit field at offset 3 is outside the 3 words of handle 2"],
    [apply("getfield64", 2, 2), "a 64-bit field at offset 2"],
    [apply("putfield", 2, -1, 0), "at offset -1"],
    [apply("getarray64", 3, 0), "handle 3 does not have 64-bit elements"],
    [apply("getarray", 4, 0), "handle 4 does not have 32-bit elements"],
    [apply("arraycopy2", 3, 0, 0), "no arraycopy1"],
    [apply("alloc_obj", 46, 0), "class index 46 is outside the class table"],
    [apply("instanceof", 46, 46), "index 46 is outside the class table"],
    ["inv_static_i 5", "index 5 is outside the method table of 5 entries"],
    ["inv_static_i 4", "method table entry 4 has no code"],
    [apply("inv_interface", Class.Dog, -1), "there is no interface 65535"],
    ["imm 2 -> 0:1; const64", "index 3 is outside the constant pool"],
    ["imm 2; phyread", "address 0x2 is not a multiple of 4"],
    [`${apply("shl", 1, 30)}; phyread`, "address 0x40000000 is beyond memory"],
    ["imm -4; phyread", "no device register can be read at address -4"],
    [write(-32, 0), "no device register can be written at address -32"],
    [write(-100, 0), "there is no program argument 0"],
    ["read 0", "slot 0 is outside the stack, which is empty"],
    [`${FRAME}; read64 3`, "a 64-bit value at slot 3 is outside the stack, which has slots 0 to 3"],
    [`${FRAME}; imm 0; write -1`, "slot -1 is outside"],
    ["push32_i 1; pop64", "too few words to pop"],
    ["imm 0; invoke_fs_i 1", "a frame needs at least 2 words, not 1"],
    [`${FRAME}; return_fs_i 1`, "cannot drop 1 argument words"],
    [`${FRAME}; imm 50; write 0; return_fs_i 0`, "to the one at word 50"],
    [`${GUARD_OFF}; more: push32_i 0; goto more`, "the stack and its reserve are used up"],
    [
      `${GUARD_OFF}; more: ${apply("alloc_obj", 0, 9999)}; monitorenter; goto more`,
      "the heap and its reserve are used up",
    ],
    [`${GUARD_OFF}; more: ${apply("alloc_obj", 0, 0)}; monitorenter; goto more`, "the handle table and its reserve"],
    ["breakpoint", "breakpoint at 0x00007c: no debugger is attached"],
  ])("%s", (code, message) => {
    expect(run(code).result).toMatchObject({ kind: "fault", message: expect.stringContaining(message) });
  });

  const absent = [...defaultConfig.operations.values()].filter(
    ({ mnemonic, traits }) => traits.has("reserved") || mnemonic.startsWith("cgra_"),
  );
  test.each(absent)("$mnemonic is not implemented", ({ mnemonic, ports }) => {
    const used = ports.filter(Boolean);
    const sends = used.map((width, port) => {
      return `imm 0; ${width === 64 ? "i2l" : "fwd"} -> ${2 * (used.length - 1 - port)}:${port};`;
    });
    const { message } = run(`${sends.join("")} ${mnemonic}`).result;
    expect(message).toMatch(new RegExp(`^${mnemonic} at .*(is reserved|has no cgra unit)$`));
  });

  test("a word that is no instruction, and the end of the code", () => {
    const image = sampleImage("nop");
    const runImage = (changes) => load(writeNax({ ...image, ...changes }, "a.nax")).machine.run(10).message;
    expect(runImage({ code: image.code.with(0, 0x20) })).toBe("at 0x00007c: the word 0x200000 is not an instruction");
    const lastInstruction = CODE_ADDRESS + image.code.length - 3;
    expect(runImage({ code: image.code.map(() => 0), bootAddress: lastInstruction })).toMatch("ran off the end");
  });

  test("an array class that holds itself does not hang instanceof", () => {
    const classTable = sampleImage("nop").classTable.map((entry, index) => ({ ...entry, component: index }));
    const { result } = run(apply("instanceof", Class.Dogs, Class.Animals), { image: { classTable } });
    expect(result.message).toMatch("more than 255 dimensions");
  });

  test("an exception in an image without a fault routine", () => {
    expect(run("imm 0; getsize", { image: { faultAddress: 0 } }).result.message).toMatch("nullHandle exception");
  });

  test("debug data adds the method and line; the fault is final and its instruction is not counted", () => {
    const { machine } = start("nop; nop; nop; fwd", { symbols: true });
    const message = "fwd at 0x000085 in zoo.Dog.bark(int) (Dog.java:12): port 0 received no value";
    expect(machine.run(100)).toEqual({ kind: "fault", message, address: 0x85 });
    expect(machine.run(100)).toEqual({ kind: "fault", message, address: 0x85 });
    expect(machine.instructions).toBe(3);
  });
});

test("an image without boot code, and a memory too large to address, are bad input", () => {
  expect(() => start("nop", { image: { bootAddress: 0 } })).toThrow("a.nax: error: the image cannot run");
  const config = { ...smallConfig, machine: { ...smallConfig.machine, heapBytes: 2 ** 31 } };
  expect(() => start("nop", { config })).toThrow("but the machine allows at most");
});
