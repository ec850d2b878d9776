import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { projectRoot } from "../../support/files.ts";
import { assembleText, runText, targetNamed } from "../../support/isa.ts";
import { run, succeed } from "../../support/process.ts";
import { BRANCHES, CASES, onBranch, onRegisters, programOf, REGISTER_OPERATIONS } from "./cases.ts";
import { GENERATED_MNEMONICS, randomProgram } from "./generator.ts";
import { buildWithGnu, gnuAs, qemu, RV32IM, testWith } from "./peers.ts";

const RANDOM_PROGRAMS = 25;
const EDGES = [0, 1, -1, 2, 31, 32, 0x8000, 0x12345678, 0x7fffffff, -0x80000000, -0x7fffffff];

const hex = (value: number) => (value >>> 0).toString(16).padStart(8, "0");
// GNU as loads `la.tls.ie` from a global offset table, so gnu-syntax.test.ts tests it alone.
const mnemonics = () =>
  new Set(
    targetNamed(RV32IM)
      .isa.forms.map(({ mnemonic }) => mnemonic)
      .filter((name) => name !== "la.tls.ie"),
  );

function wordsOf(bytes: Uint8Array): string[] {
  const buffer = Buffer.from(bytes);
  return Array.from({ length: Math.ceil(bytes.length / 4) }, (_, index) => hex(buffer.readUInt32LE(4 * index)));
}

describe("encodings, worked out from the manual", () => {
  test.each([
    ["sub x1, x2, x3", "403100b3"],
    ["mulhsu t6, t6, t6", "03ffafb3"],
    ["addi a0, sp, -2048", "80010513"],
    ["srai a0, a1, 31", "41f5d513"],
    ["sw ra, -4(sp)", "fe112e23"],
    ["lhu a0, 2047(fp)", "7ff45503"],
    ["lui a0, 0xfffff", "fffff537"],
    ["beq zero, zero, . - 4096", "80000063"],
    ["bgeu a0, a1, . + 2048", "00b570e3"],
    ["beq zero, zero, . + 4096", "00001463 7fd0006f"],
    ["jal . - 4", "ffdff0ef"],
    ["fence", "0ff0000f"],
    ["fence.tso", "8330000f"],
    ["ecall; ebreak", "00000073 00100073"],
    ["li a0, 0x800", "00001537 80050513"],
  ])("%s", (line, words) => {
    expect(wordsOf(assembleText(RV32IM, line).code).join(" ")).toBe(words);
  });

  test.each([
    ["addi a0, a0, 2048", /2048/],
    ["slli a0, a0, 32", /32/],
    ["li a0, 0x100000000", /4294967296|0x100000000/],
    ["j . + 0x100000", /1048576|0x100000/],
    ["sub a0, a0, x32", /x32/],
  ])("%s is refused", (line, message) => {
    expect(() => assembleText(RV32IM, line)).toThrow(message);
  });
});

describe("behaviour", () => {
  const codes = CASES.map(({ code }) => code);
  const expected = CASES.map(({ code, expected }) => `${code} -> ${hex(expected)}`);
  const results = (pieces: string[], stdout: string) => {
    const lines = stdout.split("\n");
    return pieces.map((code, index) => `${code} -> ${lines[index]}`);
  };
  const onQemu = async (pieces: string[]) => {
    const { stdout } = await succeed(run(qemu.path, [await buildWithGnu(programOf(pieces))]));
    return results(pieces, stdout);
  };
  const onSimulator = (pieces: string[]) => results(pieces, runText(RV32IM, programOf(pieces)).stdout);

  const faults: [code: string, message: RegExp][] = [
    ["ebreak", /breakpoint/],
    ["unimp", /illegal instruction/],
    ["auipc t0, 0; jr 6(t0)", /misaligned/],
    ["beq zero, zero, . + 6", /misaligned/],
  ];

  test("is that of the manual", { tags: "slow" }, () => expect(onSimulator(codes)).toEqual(expected));

  testWith(gnuAs, qemu)("of QEMU is that of the manual too", async () => expect(await onQemu(codes)).toEqual(expected));

  describe("at length", { tags: "slow" }, () => {
    testWith(gnuAs, qemu)("is that of QEMU on all pairs of edge values", async () => {
      const pieces = EDGES.flatMap((a) =>
        EDGES.flatMap((b) => [
          ...Object.keys(REGISTER_OPERATIONS).map((name) => onRegisters(name, a, b)),
          ...Object.keys(BRANCHES).map((name) => onBranch(name, a, b)),
        ]),
      );
      expect(onSimulator(pieces)).toEqual(await onQemu(pieces));
    });
  });

  test.each(faults)("%s is a machine fault", (code, message) => expect(runText(RV32IM, code).fault).toMatch(message));

  test("has a case for every mnemonic", () => {
    const text = [...codes, ...faults.map(([code]) => code)].join(";");
    const used = new Set([...text.matchAll(/(?:^|[;:])\s*([a-z.]+)/g)].map(([, mnemonic]) => mnemonic));
    expect([...mnemonics()].filter((mnemonic) => !used.has(mnemonic))).toEqual([]);
  });

  test("a fence ignores its reserved fields", () => {
    expect(runText(RV32IM, ".word 0x0000000f, 0xffff8f8f; li a0, 3; li a7, 93; ecall").status).toBe(3);
  });

  test.each([93, 94])("system call %i exits with the low byte of a0", (number) => {
    expect(runText(RV32IM, `li a0, 0x1234; li a7, ${number}; ecall`).status).toBe(0x34);
  });

  test("read and write give the number of bytes moved", () => {
    const echo =
      "addi a1, sp, -64; li a2, 64; li a7, 63; ecall; mv a2, a0; li a0, 2; li a7, 64; ecall; li a7, 93; ecall";
    expect(runText(RV32IM, echo, { input: "echo" })).toMatchObject({ status: 4, stdout: "", stderr: "echo" });
  });

  test("the stack starts aligned to 16, with no arguments, environment or auxiliary vector", () => {
    const loads = [0, 4, 8, 12].map((offset) => `lw a0, ${offset}(sp)`);
    const { stdout } = runText(RV32IM, programOf([...loads, "andi a0, sp, 15", "snez a0, sp"]));
    expect(stdout.trimEnd().split("\n").map(Number)).toEqual([0, 0, 0, 0, 0, 1]);
  });
});

test.each([
  ["hello.s", "Hello from RV32IM\n"],
  ["factorial.s", "479001600\n"],
])("the sample %s runs", (name, stdout) => {
  const text = readFileSync(join(projectRoot, "samples/rv32im", name), "utf8");
  expect(runText(RV32IM, text)).toMatchObject({ status: 0, stdout });
});

describe("random programs", () => {
  test("hold every mnemonic", () => expect(GENERATED_MNEMONICS).toEqual(mnemonics()));

  for (let seed = 1; seed <= RANDOM_PROGRAMS; seed++) {
    gnuAs.test(`seed ${seed} gives the bytes of GNU as and ld`, async () => {
      const text = randomProgram(seed);
      const { sections } = assembleText(RV32IM, text).executable;
      expect(sections.map(({ name }) => name)).toEqual([".text", ".data"]);
      const addresses = sections.map(({ name, address }) => `--section-start=${name}=0x${address.toString(16)}`);
      const path = await buildWithGnu(text, addresses);
      for (const { name, contents } of sections) {
        await succeed(run("riscv64-unknown-elf-objcopy", ["-O", "binary", "-j", name, path, path + name]));
        expect(wordsOf(contents), name).toEqual(wordsOf(readFileSync(path + name)));
      }
    });
  }
});
