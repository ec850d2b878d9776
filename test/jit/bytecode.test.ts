// The JIT for bytecode images, against the interpreter.
import { describe, expect, test } from "vitest";
import { Device } from "../../src/java/machine/abi.ts";
import { asBytecodeProgram } from "../../src/processors/mjava/load-mjava.ts";
import { EXITED } from "../sim/support.ts";
import { bothBytecode, Class, programOf } from "./bytecode-support.ts";
import { randomBytecode } from "./random-bytecode.ts";
import { diceOf, seedsOf } from "./support.ts";

/** Local 0 counts the laps down to 1, and the int that the body leaves is mixed into local 1. */
const loop = (laps, body, more = {}) => ({
  maxLocals: 4,
  code: `sipush ${laps}; istore 0; again: ${body}; iload 1; bipush 31; imul; iadd; istore 1;
    iinc 0 -1; iload 0; ifgt again; iload 1; putstatic 1; return`,
  ...more,
});
const returning = (code, argumentWords = 1) => ({ argumentWords, code: `${code}; ireturn` });

function expectCompiled(methods, leastShare, options = {}) {
  const both = bothBytecode(programOf(methods), options);
  expect(both.runInPieces(5_000_000, [1009, 3, 50_021, 97])).toEqual(EXITED);
  expect(both.share).toBeGreaterThan(leastShare);
  return both;
}

test.each(seedsOf(3))("random methods, seed %i", (seed) => {
  const dice = diceOf(seed);
  const program = programOf(randomBytecode(dice), seed % 2 === 0 ? 1 : undefined);
  const both = bothBytecode(program, { hotAfter: [1, 3, 8][seed % 3], heapBytes: 1 << 14 });
  const pieces = Array.from({ length: 50 }, () => 1 + dice.below(dice.pick([300, 3000, 10_000])));
  expect(both.runInPieces(60_000, pieces)).toEqual({ kind: "limit" });
  expect(both.compiled.machine.compiledInstructions).toBeGreaterThan(2000);
});

test("recursion that is deeper than the host's stack", () => {
  const sum = returning(
    "iload 0; ifne more; iconst_0; ireturn; more: iload 0; iload 0; iconst_1; isub; invokestatic sum; iadd",
  );
  expectCompiled({ statics: { sum, main: loop(3, "sipush 12000; invokestatic sum") } }, 0.4);
});

test("the stack overflows at the same call, also in an inlined method", () => {
  const leaf = { ...returning("iload 0; istore 60; iload 60"), maxLocals: 200 };
  const down = { ...returning("iload 0; invokestatic leaf; invokestatic down"), maxLocals: 100 };
  const main = {
    code: "try: iconst_1; invokestatic down; end: return; catch: return",
    handlers: [["try", "end", "catch"]],
  };
  const both = expectCompiled({ statics: { leaf, down, main } }, 0.5);
  expect(both.compiled.machine.processor.platform.devices.exceptions).toBe(1);
});

describe("a virtual call", () => {
  const receivers = `iload 0; bipush 100; idiv; switch d 2 c 3 b 4 a 5 a;
    a: new ${Class.A}; goto call; b: new ${Class.B}; goto call; c: new ${Class.C}; goto call; d: new ${Class.D}; call:`;
  const [one, two] = ["iconst_1", "iconst_2"].map((code) => returning(code));
  const replacing = returning(`new ${Class.A}; astore 0; iconst_3; iconst_0; newarray 6; arraylength; iadd`);

  test.each([
    ["meets more and more classes", [one, two, returning("iconst_3"), returning("iconst_4")]],
    ["meets a class that overrides what the others share", [one, one, one, two]],
    ["runs a method that replaces its receiver", [one, two, one, replacing]],
  ])("%s", (_, virtual) => {
    for (const call of ["invokevirtual 1", "invokeinterface 1"]) {
      expectCompiled({ virtual, statics: { main: loop(500, `${receivers} ${call}`) } }, 0.4);
    }
  });

  test("runs a method with another kind of result", () => {
    const virtual = [one, two, one, { argumentWords: 1, code: "lconst_1; lreturn" }];
    const main = loop(500, `${receivers} invokevirtual 1; iload 0; sipush 200; if_icmpge narrow; l2i; narrow: nop`);
    expectCompiled({ virtual, statics: { main } }, 0.4);
  });
});

test("a number that replaces an argument is no root of the collector, and a dead local is one", () => {
  const churn = `bipush 20; istore 2; more: new ${Class.A}; pop; iinc 2 -1; iload 2; ifgt more`;
  const callee = {
    ...returning(`aload 0; ref_to_int; istore 0; new ${Class.B}; astore 3; ${churn}; iload 0`, 2),
    maxLocals: 4,
  };
  const main = loop(100, `new ${Class.A}; new ${Class.C}; invokestatic callee`);
  const both = expectCompiled({ statics: { callee, main } }, 0.7, { heapBytes: 4096 });
  expect(both.compiled.machine.statistics.collections).toBeGreaterThan(5);
});

test("arrays of arrays are made between collections and across them, and their sizes are checked", () => {
  const size = (divisor) => `iload 0; bipush ${divisor}; irem; iconst_1; isub`;
  const make = `${size(19)}; ${size(7)}; multianewarray ${Class.MatrixOfLongs} 2; dup; astore 2; arraylength`;
  const body = `try: ${make}; end: goto past; catch: pop; iconst_m1; past: nop`;
  const main = loop(300, body, { handlers: [["try", "end", "catch"]] });
  const both = expectCompiled({ statics: { main } }, 0.5, { heapBytes: 8192 });
  expect(both.compiled.machine.statistics.collections).toBeGreaterThan(5);
});

test.each(["invokevirtual 1", `checkcast ${Class.A}; arraylength`, "instanceof 0", "getfield 1"])(
  "'%s' faults in the same way on null, and on a number that is no handle",
  (use) => {
    // Lap 20 meets null and lap 1 the number, with no branch that would be new to compiled code.
    const unless = (lap) => `iload 0; bipush ${lap}; isub; i2l; lconst_0; lcmp; dup; imul`;
    const handle = `new ${Class.A}; ref_to_int; ${unless(20)}; imul; iconst_1; ${unless(1)}; isub; sipush 5000; imul; iadd`;
    const body = `${handle}; int_to_ref; use: ${use}; end: goto past; catch: pop; iconst_m1; past: nop`;
    const main = loop(200, body, { handlers: [["use", "end", "catch"]] });
    const both = bothBytecode(programOf({ virtual: [returning("iconst_1")], statics: { main } }));
    expect(both.run(100_000)).toMatchObject({ kind: "fault", message: expect.stringContaining("is not a handle") });
    expect(both.share).toBeGreaterThan(0.5);
  },
);

test("the clock and the console see the same counts", () => {
  const read = (address) => `sipush ${address}; read_address`;
  const body = `${read(Device.nanoTimeHigh)}; pop; ${read(Device.nanoTimeLow)}; bipush ${Device.consoleOut}; bipush 65; write_address`;
  expectCompiled({ statics: { main: loop(200, body) } }, 0.8);
});

test("a loop may run with operands on the stack", () => {
  const inner = "iload 0; iconst_5; inner: swap; iconst_3; imul; swap; iconst_1; isub; dup; ifgt inner; pop";
  expectCompiled({ statics: { main: loop(200, inner) } }, 0.8);
});

test("code that Java would not allow is left to the interpreter", () => {
  const halves = "iload 0; iload 1; lconst_1; ladd; pop";
  const joins = `iload 0; iconst_1; iand; ifeq number; new ${Class.A}; goto join; number: iconst_2; join: astore 3`;
  expectCompiled({ statics: { main: loop(200, `${joins}; ${halves}`) } }, 0.1);
});

test("a breakpoint stops an inlined method, and compiled code comes back once it is gone", () => {
  const program = programOf({
    statics: { twice: returning("iload 0; dup; iadd"), main: loop(900, "iload 0; invokestatic twice") },
  });
  const both = bothBytecode(program);
  both.run(2000);
  both.each((machine) => machine.setBreakpoints([program.methods.at(-2).codeOffset + 2]));
  for (let lap = 0; lap < 20; lap++) expect(both.run(1000)).toEqual({ kind: "breakpoint" });
  both.each((machine) => machine.setBreakpoints([]));
  expect(both.run(100_000)).toEqual(EXITED);
  expect(both.share).toBeGreaterThan(0.8);
});

test("a loop of MJava, which runs in the boot method", () => {
  // iinc 0 1; iload_0; bipush 100; if_icmplt -6
  const both = bothBytecode(asBytecodeProgram(Uint8Array.of(0x84, 0, 1, 0x1a, 0x10, 100, 0xa1, 0xff, 0xfa)));
  expect(both.run(1000)).toEqual(EXITED);
  expect(both.compiled.machine.frame.locals[0]).toBe(100);
  expect(both.share).toBeGreaterThan(0.9);
});
