import { expect, test } from "vitest";
import { defaultConfig } from "../../../src/doja/isa/config.ts";
import { Device } from "../../../src/java/machine/abi.ts";
import { sampleImage } from "../nax/sample-image.ts";
import { run, show, start, write } from "./harness.ts";

const out = (letter) => write(Device.consoleOut, letter.charCodeAt(0));
const shown = (steps, options?) => run(steps.join(";"), options).seen.map(Number);
const units = (text) => [...text.split("").map((unit) => unit.charCodeAt(0)), -1];
const readText = (text) => units(text).map(() => show(Device.text));

test("output is buffered, keeps the order of the streams, and is flushed before input", () => {
  const input = show(Device.consoleIn);
  const code = [out("a"), out("b"), write(Device.consoleError, 0x100 + 69), out("c"), input, input, out("d")];
  const { events, seen } = run(code.join(";"), { input: [255] });
  expect(events).toEqual(["out ab", "err E", "out c", "in", "in", "out d"]);
  expect(seen).toEqual(["255", "-1"]);
});

test("output is whole at the step limit and at a fault", () => {
  const { machine, events } = start(`again: ${out("x")}; goto again`);
  expect(machine.run(4 * 20_000)).toEqual({ kind: "limit" });
  expect(events.map((event) => event.slice(4)).join("")).toBe("x".repeat(20_000));
  expect(run(`${out("y")}; breakpoint`).events).toEqual(["out y"]);
});

test("nothing runs after the exit", () => {
  const { machine, events } = start(`${write(Device.exit, -3)}; ${out("x")}`);
  expect([machine.run(100), machine.run(100)]).toEqual(Array(2).fill({ kind: "exit", status: -3 }));
  expect([machine.instructions, events]).toEqual([3, []]);
});

test("reading a clock's high word latches its low word, and an instruction takes 10 ns", () => {
  const { nanoTimeHigh, nanoTimeLow, wallMillisHigh, wallMillisLow } = Device;
  const registers = [nanoTimeHigh, wallMillisHigh, nanoTimeLow, wallMillisLow, nanoTimeHigh, nanoTimeLow];
  expect(shown(registers.map(show))).toEqual([0, 2, 10, 3, 0, 130]);
});

test("arguments are read as UTF-16", () => {
  const steps = [show(Device.argument), write(Device.argument, 1), ...readText("ä😀"), write(Device.argument, 0)];
  expect(shown([...steps, ...readText("")], { args: ["", "ä😀"] })).toEqual([2, ...units("ä😀"), -1]);
});

test("an address resolves to its class, method, file and line", () => {
  const parts = ["zoo.Dog", "bark", "Dog.java"];
  const lineAt = (address) => [
    write(Device.symbolAddress, address),
    write(Device.symbolFrame, 0),
    show(Device.symbolFrame),
  ];
  const steps = [...lineAt(0x81), ...lineAt(0x82), show(Device.symbolAddress)];
  const texts = parts.flatMap((text, part) => [write(Device.symbolPart, part), ...readText(text)]);
  expect(shown([...steps, ...texts], { symbols: true })).toEqual([10, 12, 1, ...parts.flatMap(units)]);
});

test("hidden methods and other addresses have no frames, and without debug data the count is -1", () => {
  const framesAt = (address) => [write(Device.symbolAddress, address), show(Device.symbolAddress)];
  const hidden = sampleImage("nop;".repeat(9)).faultAddress;
  expect([hidden - 1, hidden, 0, 9999].flatMap((at) => shown(framesAt(at), { symbols: true }))).toEqual([1, 0, 0, 0]);
  expect(shown(framesAt(0x7c))).toEqual([-1]);
});

test.each([1, 7, 10_001, Number.POSITIVE_INFINITY])("runs of %d steps resume exactly", (steps) => {
  const { machine } = start(
    `imm 0; invoke_fs_i 3; imm 9000; loop: add_i -1+; brle done; send_again -> 1:0; goto loop
     done: send_again; getsize`,
    { config: defaultConfig, fault: write(Device.exit, 7) },
  );
  let runs = 1;
  while (machine.run(steps).kind === "limit") expect(machine.instructions).toBe(steps * runs++);
  expect(machine.run(0)).toEqual({ kind: "exit", status: 7 });
  expect(machine.instructions).toBe(3 + 4 * 8999 + 2 + 2 + 3);
});

test("the trace has one line for each instruction", () => {
  const { trace, machine } = run("imm 1; getfieldh_i 0 -> 0:1+; i2l; nop; imm 0; getsize");
  expect(trace.slice(0, 6)).toEqual([
    "0x00007c  imm 1 -> 0:0               = 1",
    "0x00007f  getfieldh_i 0 -> 0:1+      1 = #2",
    "0x000082  i2l -> 0:0                 #2 = 2L",
    "0x000085  nop",
    "0x000088  imm 0 -> 0:0               = 0",
    "0x00008b  getsize -> 0:0             0 ! nullHandle",
  ]);
  expect(trace).toHaveLength(machine.instructions);
});
