// What gcc, clang and people who know GNU as write, beyond plain instructions.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { errorOf } from "../../asm/support.ts";
import { described } from "../../isa/described.ts";
import { temporaryFolder } from "../../support/files.ts";
import { assembleText, runText } from "../../support/isa.ts";
import { run, succeed } from "../../support/process.ts";
import { buildWithGnu, gnuAs, RV32IM } from "./peers.ts";

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");
const codeOf = (text: string, target = "rv32im") => hex(assembleText(target, text).code);
const messageOf = (text: string) => errorOf(() => codeOf(text)).diagnostics[0].message;
const EXIT = "li a7, 93; ecall";

const PAIRS = `
1: auipc a0, %pcrel_hi(far + 8); addi a0, a0, %pcrel_lo(1b); lw a1, %pcrel_lo(1b)(a0)
   j .Lhigh
.Llow: sw a1, %pcrel_lo(.Lhigh)(t0); beqz a0, far
.Lhigh: auipc t0, %pcrel_hi(1b); j .Llow
   .space 0x17d0
far:
   .rept 30
2: auipc a2, %pcrel_hi(1b); addi a2, a2, %pcrel_lo(2b)
   .endr`;

const NEGATIVES = `
  li a0, 0xffffffffffffffff; li a1, 0xffffffff80000000; li a2, 0xffffffffffff8001; li a3, 18446744073709549568
  addi a0, a0, 0xfffffffffffff800; lw a0, 0xfffffffffffffffc(sp); and a0, a0, 0xfffffffffffffff0
  .word 0xffffffffffffff80, late; .half 0xffffffffffff8000; .byte 0xffffffffffffffff, 0; .space 4, 0xffffffffffffffff
  .set late, 0xfffffffffffffffe`;

const PLT = "call f@plt; tail f@plt; f: ret";

const REGISTER_NAMES = "call t0; tail ra; jal x1; la a0, x1 + 4; lw a0, t0; sw a0, ra, t1; .word t0";

describe("the same bytes as GNU as and ld", () => {
  const externals = { t0: 0x10100, ra: 0x10204, x1: 0x10308 };
  const definitions = Object.entries(externals).map(([name, value]) => `${name} = ${value}`);

  for (const [name, text] of Object.entries({ PAIRS, NEGATIVES, PLT, REGISTER_NAMES })) {
    gnuAs.test(name, async () => {
      const flags = ["-Ttext=0x10000", "-e0", ...definitions.map((each) => `--defsym=${each.replaceAll(" ", "")}`)];
      const executable = await buildWithGnu(`${text}\n`, flags);
      await succeed(run(gnuAs.path.replace(/as$/, "objcopy"), ["-O", "binary", executable, `${executable}.bin`]));
      const ours = described(readFileSync(RV32IM, "utf8")).hex(text, `.globl t0, ra, x1; ${definitions.join("; ")}`);
      expect(ours).toBe(hex(readFileSync(`${executable}.bin`)));
    });
  }
});

test("a pair of operators reaches across sections and objects", () => {
  const main = `
    _start: 1: auipc t0, %pcrel_hi(other); j 2f
    .section .text.cold; 2: lw a0, %pcrel_lo(1b)(t0)
    3: auipc t0, %pcrel_hi(own); lw a1, %pcrel_lo(3b)(t0)
    .data; own: .word 2`;
  const machine = described(readFileSync(RV32IM, "utf8")).run(
    [main, ".data; .space 0x900; .globl other; other: .word 40"],
    5,
  );
  expect([10, 11].map((index) => Number(machine.register("x", index)))).toEqual([40, 2]);
});

test("a pair of operators works at a fixed address", () => {
  expect(codeOf(".org 0x1000; 1: auipc a0, %pcrel_hi(0x2800); addi a0, a0, %pcrel_lo(1b)")).toBe("1725000013050580");
});

test.each([
  ["1: nop; addi a0, a0, %pcrel_lo(1b)", "must be the label of a line in this file that uses '%pcrel_hi'"],
  ["addi a0, a0, %pcrel_lo(elsewhere)", "must be the label of a line in this file that uses '%pcrel_hi'"],
  ["li a0, 0xfffffffeffffffff", "18446744069414584319 is out of range"],
  ["addi a0, a0, 0xfffffffffffff7ff", "18446744073709549567 is out of range"],
  ["addi a0, a0, t0", "operand 3 of 'addi' is a register where a number is needed"],
  ["li a0, t0", "operand 2 of 'li' is a register where a number is needed"],
  ["call t0", "undefined symbol 't0'"],
])("%s is refused", (text, message) => expect(messageOf(text)).toContain(message));

test("fence.i stands between a store to code and its execution", () => {
  expect(codeOf("fence.i")).toBe("0f100000");
  const text = `lw t0, 2f; sw t0, 1f, t1; fence.i; 1: li a0, 1; ${EXIT}; 2: li a0, 7`;
  expect(runText("rv32im", text).status).toBe(7);
});

test("thread-local variables work as gcc addresses them", () => {
  const text = `
    la tp, __tls_base
    lui a5, %tprel_hi(count); add a5, a5, tp, %tprel_add(count); lw a0, %tprel_lo(count)(a5)
    la.tls.ie a5, other; add a5, a5, tp; lw a1, 0(a5); add a0, a0, a1; ${EXIT}
    .data; .word 1; .section .tdata, "awT", @progbits; count: .word 40; other: .word 2`;
  expect(runText("rv32im", text).status).toBe(42);
});

gnuAs.test("thread-local offsets are those of GNU ld", async () => {
  const text = `
    lui a5, %tprel_hi(count); lw a0, %tprel_lo(count + 4)(a5); lui a5, %tprel_hi(.LANCHOR0); lw a0, %tprel_lo(last)(a5)
    .data; .word 1; .section .tdata, "awT", @progbits; .word 1; count: .word 2, 3
    .section .tbss, "awT", @nobits; .zero 0x900; .set .LANCHOR0, . + 0; last: .zero 4\n`;
  const executable = await buildWithGnu(text, ["-e0"]);
  const objcopy = gnuAs.path.replace(/as$/, "objcopy");
  await succeed(run(objcopy, ["-O", "binary", "-j", ".text", executable, `${executable}.bin`]));
  expect(described(readFileSync(RV32IM, "utf8")).hex(text).slice(0, 32)).toBe(hex(readFileSync(`${executable}.bin`)));
});

test("a variable that is not thread-local has no such offset", () => {
  const link = () => runText("rv32im", "lui a5, %tprel_hi(plain); .data; plain: .word 1");
  expect(errorOf(link).diagnostics[0].message).toContain("the label is not thread-local");
});

describe("a description that includes this one may have its own", () => {
  const including = (text: string) => {
    const files = {
      "rv32im.isa": readFileSync(RV32IM, "utf8"),
      "mine.isa": `isa mine\ninclude "rv32im.isa"\n${text}\n`,
    };
    return join(temporaryFolder(files), "mine.isa");
  };
  const fields = "opcode = 0x0f, funct3 = 1, rd = 0, rs1 = 0";

  test.each([
    [`op "fence.i" I ${fields}, imm = 1 { }`, "fence.i", "0f101000"],
    [`op isync I ${fields}, imm = 0 { }`, "isync", "0f100000"],
    ['pseudo "fence.i" => "nop"\noperator pcrel_hi(v) = v + 1', "fence.i; .word %pcrel_hi(1)", "1300000002000000"],
  ])("%j", (declarations, text, bytes) => expect(codeOf(text, including(declarations))).toBe(bytes));
});
