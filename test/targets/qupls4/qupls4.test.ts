import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { assemble } from "../../../src/asm/assemble.ts";
import { disassemble } from "../../../src/dis/disassemble.ts";
import { instructionsOf } from "../../../src/isa/codec.ts";
import { Decoder } from "../../../src/isa/decoder.ts";
import { IsaMachine } from "../../../src/sim/machine.ts";
import { readUnits } from "../../../src/support/bit-field.ts";
import { Source } from "../../../src/support/source.ts";
import { statusOf } from "../../docs/instruction-tables.ts";
import { errorsOf } from "../../isa/load.ts";
import { BothEngines, isaState } from "../../support/engines.ts";
import { projectRoot } from "../../support/files.ts";
import { assembleText, runText, targetNamed } from "../../support/isa.ts";
import { expectRoundTrip } from "../round-trip.ts";
import { LANE_CASES, OTHER_CASES } from "./cases.ts";
import { MANUAL_MNEMONICS } from "./manual.ts";

const TARGET = "qupls4";
const { isa, info } = targetNamed(TARGET);
const lines = (code: string) => code.replaceAll(";", "\n");
const objectOf = (code: string) => assemble(new Source("test.s", lines(code)), { isa, target: info }).object;
const interpret = (code: string, options = {}) =>
  runText(TARGET, lines(code), { onBothEngines: false, maxSteps: 1000, ...options });

function wordsOf(code: Uint8Array): bigint[] {
  return Array.from({ length: Math.floor(code.length / 6) }, (_, at) => readUnits(code, 6 * at, 6, isa.codeMemory));
}

/** Compiles a place once `hotAfter` jumps have led there, so that regions are few and large. */
function onBothEngines(source: string, hotAfter: number, input = "") {
  const { executable, code } = assembleText(TARGET, source, join(projectRoot, "samples/qupls4/test.s"));
  const start = (engine) => {
    const [waiting, events] = [[...Buffer.from(input)], []];
    const host = { writeOutput: (bytes) => events.push(...bytes), readInput: () => waiting.shift() ?? -1 };
    return { machine: new IsaMachine(isa, executable, { path: "test.s", host, ...engine }), events };
  };
  const both = new BothEngines(start, isaState, hotAfter);
  expect(both.run(1_000_000)).toEqual({ kind: "exit", status: 0 });
  return { both, code, executable, output: Buffer.from(both.compiled.events).toString() };
}

describe("encodings", () => {
  test.each([
    // The manual and the author's assembler agree on these.
    ["add r1, r2, r3", [0x0918001840ebn]],
    ["or %r1, %r2, %r3", [0x0308001840ebn]],
    ["nop", [0xffffffffffffn]],
    // From the manual's diagrams.
    ["add r1, r2, $5", [0xc00000284084n]],
    ["ldo r1, 8[r2+r3*8]", [0x6000101840c6n]],
    ["beq r1, r2, . + 12", [0x00000c10201bn]],
    ["vadd v1, v2, v3", [0x091b801840f4n]],
    ["add r1, r2, 0x1122334455667788", [0x099a018040ebn, 0x44556677887fn, 0x0000001122337fn]],
    ["add r1, r2, 0x11223344, 0x55667788", [0x099e248040ebn, 0x88112233447fn, 0x0000005566777fn]],
  ])("%s", (line, words) => {
    expect(wordsOf(objectOf(line).sections[0].contents)).toEqual(words);
  });

  test("only what is unknown gets a zone, and an object disassembles to itself", () => {
    const object = objectOf("beq r1, 5, far; beq r1, 5, far; add r1, far, 5; ldo r1, far[r2]; ldo r1, far[r2]");
    expect(object.sections[0].size).toBe(2 * 6 + 3 * 18);
    const text = disassemble(isa, object);
    expect(text).toMatch(/beq r1, 5, far .*\n.*\n +add r1, far, 5 .*\n +ldo r1, far\[r2\] /);
    expect(objectOf(text.replace(/;.*/g, "")).sections[0].contents).toEqual(object.sections[0].contents);
  });

  test.each([
    ["add r1, 1 << 40, 1 << 40, 1 << 40", "operand 4 of 'add': 1099511627776 is out of range"],
    ["add r1, r2, ~r3", "operand 3 of 'add' is a register where a number is needed"],
    ["add v1, r2, r3", "operand 1 of 'add'"],
    ["ldo r1,", "operand 2 of 'ldo'"],
    ["addi r1, r2, 1 << 26", "67108864 is out of range"],
    ["add.x r1, r2, r3", "unknown instruction 'add.x'"],
    ["bmove r1", "'bmove' cannot be assembled: the manual draws it with 64 bits"],
  ])("%s is refused", (line, message) => {
    expect(errorsOf(() => objectOf(line))).toContain(message);
  });
});

function numberOf(written: string): bigint {
  const text = written.replaceAll("_", "");
  if (text.includes(".")) return new BigUint64Array(Float64Array.of(Number(text)).buffer)[0];
  return BigInt.asUintN(64, text.startsWith("-") ? -BigInt(text.slice(1)) : BigInt(text));
}

/** The same case on vectors, which takes its result from lane 3. */
function inLanes(row: string): string {
  const code = row.split(" |")[0];
  return row.replace(code, `vmove v1, r1; v${code.replace("r1", "v1")}; vredsum r1, v1, 0, 8`);
}

test("every instruction that runs gives the manual's result, on both engines", {
  timeout: 60_000,
  tags: "slow",
}, () => {
  const cases = [...LANE_CASES, ...LANE_CASES.map(inLanes), ...OTHER_CASES].map((row) => row.split("|"));
  const body = cases.map(([code, inputs], index) => {
    const loads = (inputs.match(/\S+/g) ?? []).map((input, at) => `ldi r${at + 2}, ${numberOf(input)}`);
    return [...loads, "ldi r1, 0x77", code, `sto r1, ${8 * index}[r22]`].join("\n");
  });
  const source = lines(`
    loada r20, bytes; loada r21, scratch; loada r22, results; ldi r23, 4; ldi r2, 8
    csrrw r0, kvec3, handler; bndxb v2; vload v3, [r20+r2]
    again: ${body.join("\n")}
    sub r23, r23, 1; bne r23, r0, again; csrrw r0, halt, 0
    handler: csrrd r1, cause; rte 6
    .data; bytes: .byte ${Array.from({ length: 64 }, (_, at) => 0x80 + at)}
    .bss; .balign 4096; scratch: .space 64; results: .space ${8 * cases.length}`);
  const { both, code, executable } = onBothEngines(source, 1);
  const results = executable.symbols.find(({ name }) => name === "results").value;
  const wrong = cases.flatMap((parts, index) => {
    const result = both.compiled.machine.readMemory("mem", results + BigInt(8 * index), 8);
    return result === numberOf(parts[2].trim()) ? [] : `${parts.join("|")} gave 0x${result.toString(16)}`;
  });
  expect(wrong).toEqual([]);
  expect(both.share).toBeGreaterThan(0.4);

  const decoder = new Decoder(isa);
  const used = new Set(wordsOf(code).map((word) => decoder.decode(word, 6)?.instruction));
  const missing = instructionsOf(isa).filter((each) => !used.has(each) && each.unsimulated === undefined);
  // It needs an interrupt, as below.
  expect(missing.map(({ mnemonic }) => mnemonic)).toEqual(["stop"]);
});

describe("exceptions", () => {
  test("user mode cannot use the CSRs of secure mode, and a system call returns to it", () => {
    const { register } = interpret(`
      csrrw r0, kvec1, super; csrrw r0, kvec3, secure; csrrw r0, eip0, user; csrrw r0, sr_stack0, 0; rte
      user: csrrd r1, sr; sys; csrrd r1, sr; csrrw r0, halt, 0
      super: csrrd r2, s_cause; add r3, r3, r2; rte 6
      secure: csrrd r4, sr; csrrd r5, cause; rte`);
    expect([1, 3, 4, 5].map((index) => register("gpr", index))).toEqual([0n, 10n, 0x6000n, 32n]);
  });

  test("rte2 leaves two handlers", () => {
    const code = "csrrw r0, kvec3, first; sys; csrrw r0, halt, 7; first: csrrw r0, kvec3, second; brk; second: rte2";
    expect(interpret(code).status).toBe(7);
  });

  test.each([
    ["ends stop", "csrrs r0, sr, 8; stop; ldi r1, 9; csrrw r0, halt, r2", 20, 0],
    ["waits for atom", `csrrs r0, sr, 8; atom 0xff; ${"add r1, r1, 1;".repeat(12)} csrrw r0, halt, r2`, 7, 8],
    ["is polled", "nop; nop; pfi r1; csrrw r0, halt, r2", 1, 10],
  ])("an interrupt %s", (_, code, step, seen) => {
    const source = `csrrw r0, kvec3, handler; ${code}; handler: move r2, r1; csrrd r3, sr; rte`;
    const { status, register } = interpret(source, { interrupts: [{ step, line: 2 }] });
    expect([status, register("gpr", 3)]).toEqual([seen, 0x6060n]);
  });

  test.each([
    ["div r1, r2, r0", /'div r1, r2, r0' at .*: division by zero/],
    ["fadd.q r1, r2, r3", /'fadd.q r1, r2, r3' .* only single and double precision are simulated/],
    ["fadd.rtz r1, r2, r3", /only rounding to the nearest even number is simulated/],
    ["csrrw r0, velsz, 3; vadd v1, v2, v3", /an unimplemented instruction, CSR or element size/],
    ["popq r1, 14", /'popq' is not simulated: it needs the hardware queues/],
  ])("%s faults", (code, message) => {
    expect(interpret(code).fault).toMatch(message);
  });
});

describe("samples", () => {
  const read = (name: string) => readFileSync(join(projectRoot, "samples/qupls4", name), "utf8");
  const long = "abc".repeat(41);

  test.each([
    ["fibonacci.s", "", "6765", 20],
    ["sort.s", "", "0 61 87 87 170 503 512 9000000000", 1],
    ["dot-product.s", "", `${100 - 4 + 9 + 16 + 25 + 36 + 49 + 64 + 81 + 100 + 11000}`, 1],
    // The example of FIPS 180-2.
    ["sha256.s", "abc", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", 2],
    ["sha256.s", long, createHash("sha256").update(long).digest("hex"), 2],
  ])("%s", (name, input, expected, hotAfter) => {
    const { both, output } = onBothEngines(read(name), hotAfter, input);
    expect(output).toBe(`${expected}\n`);
    expect(both.share).toBeGreaterThan(0.2);
  });

  test("constant.s gets a constant and an address from another object, and disassembles", () => {
    const { both, output, executable } = onBothEngines(`.import "secret.s"\n${read("constant.s")}`, 0);
    expect(output).toBe("eeeeffffddddffff\n");
    expect(both.share).toBeGreaterThan(0.2);
    const text = expectRoundTrip(TARGET, executable);
    expect(text).toMatch(/ldo r1, cz64\(\w+\) .*\n +eor r1, r1, -0x123456789abcdf0 /);
  });
});

test("of the manual's 361 entries, 344 assemble and 311 run", () => {
  const count = (wanted: string) => MANUAL_MNEMONICS.filter((name) => statusOf(isa, name).status === wanted).length;
  expect(new Set(MANUAL_MNEMONICS).size).toBe(361);
  expect(["runs", "assembles only", "refused"].map(count)).toEqual([311, 33, 17]);
});
