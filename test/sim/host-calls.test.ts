import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openGrantedFolder } from "../../src/host/granted-folder.ts";
import { temporaryFolder } from "../support/files.ts";
import { dataSection, perform } from "./support.ts";

/** Makes each call in turn, with `text` at address 0x100. */
function call(calls, text = "", options = {}) {
  const data = [dataSection(Buffer.from(text, "latin1"), 0x100n)];
  const machine = perform(calls.map((each, index) => `w[${index}] = u64(${each})`).join("\n"), { data, ...options });
  return { machine, results: calls.map((_, index) => Number(BigInt.asIntN(64, machine.register("w", index)))) };
}

test("the two streams keep their order, and output comes before a fault", () => {
  const machine = perform(`print('a'); print('b'); eprint('c'); report("n = {}", u13(31)); print('d'); fault("x")`);
  expect(machine.written).toEqual(["out:ab", "err:cn = 0x1f\n", "out:d"]);
});

test("peek leaves its byte, and a prompt is written before input is read", () => {
  const { results } = call(["peek()", "peek()", "input()", "input()", "peek()", "input()"], "", { input: "AB" });
  expect(results).toEqual([65, 65, 65, 66, -1, -1]);
  expect(perform("print('?'); print(u8(input()))", { input: "y" }).written).toEqual(["out:?", "out:y"]);
});

test("exit ends the instruction, even from within an expression, and counts", () => {
  const machine = perform("r[0] = 1; r[1] = leave() + 1", { declarations: "func leave(): u32 { exit(0xffffff01) }" });
  expect([machine.result, machine.instructions]).toEqual([{ kind: "exit", status: 0xffffff01 }, 1]);
  expect([machine.register("r", 0), machine.register("r", 1)]).toEqual([1n, 0n]);
});

test("the console is read a line at a time, and written as files 1 and 2", () => {
  const reads = ["peek()", "read(0, 0x100, 50)", "read(0, 0x103, 2)", "read(0, 0x105, 50)", "read(0, 0x100, 50)"];
  const { machine, results } = call([...reads, "write(1, 0x100, 6)", "write(2, 0x101, 1)"], "", { input: "ab\ncde" });
  expect(results).toEqual([97, 3, 2, 1, 0, 6, 1]);
  expect(machine.written).toEqual(["out:ab\ncde", "err:b"]);
});

test("without a folder, only the console works", () => {
  const calls = ["open(0x100, 0)", "read(1, 0, 1)", "write(0, 0, 1)", "write(3, 0, 1)", "seek(1, 0, 0)", "close(3)"];
  expect(call([...calls, "close(1)"], "name\0").results).toEqual([-1, -1, -1, -1, -1, -1, 0]);
});

test("a transfer moves a byte to a unit of data memory, and is cut at its end and at 1 MiB", () => {
  const declarations = "memory ram: unit 34, address 32, big, size 0x200000\noption data = ram";
  const statements = "read(0, 5, 2); ram[5] += 0x2_0000_0100; write(1, 5, 2)";
  const machine = perform(statements, { declarations, input: "hi" });
  expect([machine.readMemory("ram", 6, 1), machine.written]).toEqual([0x69n, ["out:hi"]]);
  const { results } = call(["write(1, 0, -1)", "write(1, 0x1ffffd, 9)", "write(1, 0x200000, 1)"], "", { declarations });
  expect(results).toEqual([1 << 20, 3, -1]);
});

test("transfers in a loop count against the instruction's limit", () => {
  expect(perform("while r[0] == 0 { close(9) }").result.message).toContain("limit of 16777216 loop rounds");
});

test("files are created, written, sought, read and closed", () => {
  const folder = temporaryFolder();
  const files = openGrantedFolder(folder);
  const text = "caf\xc3\xa9\0hello";
  expect(call(["open(0x100, 1)", "write(3, 0x106, 5)", "close(3)", "close(3)"], text, { files }).results).toEqual([
    3, 5, 0, -1,
  ]);
  expect(readFileSync(join(folder, "café"), "utf8")).toBe("hello");

  const seeks = ["seek(3, 1, 0)", "seek(3, 1, 1)", "seek(3, 0, 3)", "seek(3, -2, 2)"];
  const { machine, results } = call(["open(0x100, 0)", ...seeks, "read(3, 0x200, 9)", "close(3)"], text, { files });
  expect(results).toEqual([3, 1, 2, -1, 3, 2, 0]);
  expect(machine.readMemory("mem", 0x200, 2)).toBe(0x6f6cn);
});

test("a bad mode or name opens nothing", () => {
  const opened = [];
  const files = { open: (name) => opened.push(name) + 2 };
  const opening = (name, mode = 0) => call([`open(0x100, ${mode})`], name, { files }).results[0];
  expect([opening("a\0", 4), opening("a\0", -1), opening("\xff\0"), opening("a".repeat(1025))]).toEqual([
    -1, -1, -1, -1,
  ]);
  expect([opening("a".repeat(1024)), opened.length]).toEqual([3, 1]);
});
