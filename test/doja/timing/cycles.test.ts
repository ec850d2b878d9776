// Counts worked out from docs/processors/doja-timing.md. The first instruction is distributed in cycle 0.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { defaultConfig } from "../../../src/doja/isa/config.ts";
import { readConfig } from "../../../src/doja/isa/read-config.ts";
import { writeNax } from "../../../src/doja/nax/write-nax.ts";
import { guestHost } from "../../../src/host/terminal.ts";
import { run as runJob } from "../../../src/library/jobs/run.ts";
import { Source } from "../../../src/support/source.ts";
import { jobWith } from "../../support/job.ts";
import { apply, EXIT, smallConfig } from "../machine/harness.ts";
import { Class, sampleDebug, sampleImage } from "../nax/sample-image.ts";
import { buildCode } from "../verify/build-code.ts";
import { modelWith, runTimed } from "./support.ts";

function straight(listing, settings = {}, config = defaultConfig) {
  const model = modelWith({ refill: 0, ...settings }, config);
  const { instructions, unwind } = buildCode(listing, {}, config);
  for (let index = 0; index < unwind; index++) model.distribute(instructions[index], index);
  model.pipeline.interrupt("startAndEnd", 0);
  return model.pipeline;
}

function whole(code, settings = {}, options = {}) {
  const image = sampleImage(`${code}; ${EXIT}`, options);
  return runTimed(writeNax(image, "a.nax"), { config: smallConfig, debug: sampleDebug(image) }, settings);
}

const once = (name, offset = 0) => `imm -> 1:0; imm -> 0:1; ${name} -> ${offset}:0`;
const twice = (name) => `${once(name, 3)}; ${once(name)}; nop`;
const NEG = "neg -> 0:0;";
const TWO_BUSES = "read 2 -> 2:0; read 3 -> 1:1; imm -> 1:0; add -> 1:0; write 2; nop";

test.each([
  ["one instruction a cycle", "nop; nop; nop", {}, 3],
  ["sent in 3, executed in 4, discarded in 5", `imm -> 0:0; ${NEG} nop`, {}, 6],
  ["two more for each dependent operation", `imm -> 0:0; ${NEG.repeat(3)} nop`, {}, 10],
  ["and each transfer two more again", `imm -> 0:0; ${NEG.repeat(3)} nop`, { transfer: 3 }, 16],
  ["a unit sends in 4 and 5; the product is there in 9", `${once("mul")}; nop`, {}, 10],
  ["a duplicate is sent a cycle after the original", "read 2 -> 1:0+; send_again -> 0:1; add -> 0:0; nop", {}, 8],
  ["divisions start in 6 and 40", twice("div"), {}, 75],
  ["pipelined products start in 6 and 9", twice("mul"), { "latency.mul": 10, "stages.imul": 10 }, 20],
  ["others in 6 and 16", twice("mul"), { "latency.mul": 10, "stages.imul": 1 }, 27],
  ["two buses carry two values in 6", TWO_BUSES, {}, 9],
  ["one bus makes the second wait", TWO_BUSES, { "bus.stack": 0 }, 10],
  ["the fetch stage loses two cycles at a jump", "goto 3; nop", {}, 4],
  ["which a full decode queue hides", "imm -> 0:0; breq 3; goto 3; nop", {}, 7],
  ["a queue of one does not", "imm -> 0:0; breq 3; goto 3; nop", { "decode-queue": 1 }, 9],
])("%s", (_, listing, settings, cycles) => {
  expect(straight(listing, settings).now).toBe(cycles);
});

test("the ninth operation waits from cycle 11 until the first has started, in 41", () => {
  expect(straight(`${once("div")}; ${NEG.repeat(9)} nop`).stalls.operationMemory).toBe(31);
});

test("a fifth result waits for the first to leave", () => {
  // The first leaves in 8, two cycles after the nop, so the fifth read starts in 9 and not in 5.
  const reads = [5, 4, 3, 2, 1].map((offset) => `read 2 -> ${offset}:0;`).join("");
  expect(straight(`${reads} nop; nop`, { "latency.read": 7, "stages.stack": 7 }).now).toBe(17);
});

test("a branch holds the next instruction for 3 cycles, and a wrong prediction for 4 more", () => {
  expect(whole("imm 1; breq on; nop; on: nop").timing.stalls).toMatchObject({ branch: 3, misprediction: 0 });
  expect(whole("imm 0; breq on; nop; on: nop").timing.stalls).toMatchObject({ branch: 3, misprediction: 4 });
  const loop = whole("imm 0; invoke_fs_i 3; imm 10; write 2; again: read 2; add_i -1; writer 2; brg again");
  expect(loop.timing).toMatchObject({ branches: 10, mispredicted: 1, units: { ialu: { operations: 10, sent: 10 } } });
});

test.each([
  ["breq", 0, 1],
  ["brne", -1, 0],
  ["brg", 1, 0],
  ["brl", -1, 0],
  ["brle", 0, 1],
  ["brge", 0, -1],
])("%s to the next instruction is predicted wrongly when it is taken", (branch, taking, passing) => {
  const mispredicted = (operand) => whole(`imm ${operand}; ${branch} on; on: nop`).timing.mispredicted;
  expect([taking, passing].map(mispredicted)).toEqual([1, 0]);
});

test("an allocation takes a cycle for each word", () => {
  const cyclesFor = (size) => whole(`${apply("alloc_obj", Class.Ints, size)}; nop`).cycles;
  expect(cyclesFor(50) - cyclesFor(20)).toBe(30);
});

test("an exception waits for its cause, and refills the pipeline", () => {
  // The division is distributed in 2 and ends in 40. Its result is dropped then; 4 + 4 cycles follow.
  const { result, timing } = whole(`${apply("div", 1, 0)}; nop`);
  expect([result.status, timing.stalls.exception]).toEqual([99, 38 + 8]);
});

test("only the calls of a named method count", () => {
  const calls =
    "imm 0; invoke_fs_i 2; inv_static_i 1 -> 2:0; nop; inv_static_i 2 -> 2:0; nop; inv_static_i 1 -> 2:0; nop";
  const { cycles, timing } = whole(calls, { method: "zoo.Stone.m3" });
  // A refill of 4; return_fs_i is distributed in 4, starts in 6 and sends in 9; return_tm is done in 11.
  expect({ cycles, ...timing }).toMatchObject({ calls: 2, instructions: 12, cycles: 2 * (4 + 11) });
  expect(() => whole(calls, { method: "zoo.Stone.n3" })).toThrow("did you mean 'zoo.Stone.m3'");
});

test("a deadlock names the instructions that wait", () => {
  const { result } = whole("imm 1 -> 2:0; imm 2; breq on; on: nop");
  const at = (index) => `at 0x${(result.address + 3 * (index - 2)).toString(16).padStart(6, "0")} in zoo.Dog.bark(int)`;
  expect(result.message).toBe(
    `breq ${at(2)} (Dog.java:12): deadlock: decoding has stopped until this instruction executes`,
  );
  expect(result.notes).toEqual([
    `breq ${at(2)} (Dog.java:12) is next in unit token, and waits for an operand`,
    `imm ${at(1)} (Dog.java:10) has to send it after older results of unit token`,
    `imm ${at(0)} (Dog.java:10) has the oldest result of unit token, whose receiver is not decoded yet`,
  ]);
});

test("a run takes the model, and refuses that of the bytecode processors", () => {
  const file = { path: "a.nax", bytes: writeNax(sampleImage(EXIT), "a.nax") };
  const { statistics } = runJob(file, jobWith({ timing: "", timingSettings: new Map([["refill", "0"]]) }), guestHost);
  // Its operands are sent in 4 and 5, so phywrite runs from 6 to 11.
  expect(statistics).toMatchObject({ cycles: 11, timing: { instructions: 3, transfers: 2 } });
  expect(() => runJob(file, jobWith({ timing: "tagged" }), guestHost)).toThrow("doja has no timing model 'tagged'");
});

test("a seed decides the latencies", () => {
  const [first, again, other] = [1, 1, 2].map((seed) => straight(twice("div"), { seed }).now);
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

test.each([
  [{ "latency.mull": 2 }, "did you mean 'latency.mul'"],
  [{ transfer: 0 }, "must be a whole number from 1 to 100"],
  [{ colour: 1 }, "the settings are seed, method, transfer"],
])("the setting %j is refused", (settings, message) => {
  expect(() => modelWith(settings)).toThrow(message);
});

test("a configuration may give any part of the timing, or none", () => {
  const standard = readFileSync(new URL("../../../src/doja/isa/doja.yaml", import.meta.url), "utf8");
  const read = (timing) => readConfig(new Source("my.yaml", standard.replace(/^timing:.*/ms, timing)));
  expect(read("")).toEqual(defaultConfig);
  const slow = read("timing: { transfer: 2, units: { imul: { latencies: { mul: 7 } } } }");
  expect(["mul", "lmul"].map((name) => slow.operations.get(name).latency)).toEqual([7, 5]);
  expect(straight(`${once("mul")}; nop`, {}, slow).now).toBe(10 + 1 + 4);
  expect(() => read("timing: { units: { imul: { latencies: { add: 7 } } } }")).toThrow("unknown key 'add'");
  expect(() => read("timing: { units: { imul: { stages: 0 } } }")).toThrow("'stages' is 0, but runs from 1 to 100");
});
