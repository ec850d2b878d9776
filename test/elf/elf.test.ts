import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { elfKind, isElf } from "../../src/elf/container.ts";
import { readExecutable, writeExecutable } from "../../src/elf/executable.ts";
import { readObject, writeObject } from "../../src/elf/object.ts";
import { link } from "../../src/link/link.ts";
import {
  binary,
  datum,
  errorOf,
  external,
  HARVARD,
  input,
  leaf,
  local,
  memory,
  module,
  number,
  section,
  symbol,
  target,
} from "../link/objects.ts";
import { temporaryFolder } from "../support/files.ts";
import { peer } from "../support/peer.ts";
import { run, succeed } from "../support/process.ts";

const readelf = peer("readelf", "binutils");
const nm = peer("nm", "binutils");
const gcc = peer("riscv64-unknown-elf-gcc", "gcc-riscv64-unknown-elf");
const strip = peer("riscv64-unknown-elf-strip", "binutils-riscv64-unknown-elf");
const qemu = peer("qemu-riscv32", "qemu-user");

/** One of everything that an object can hold. */
function sample(info) {
  const [layout] = info.memories;
  const dataMemory = info.dataMemory ?? 0;
  const data = { layout: info.memories[dataMemory], memory: dataMemory };
  const choice = {
    kind: "choice",
    condition: { kind: "unary", operator: "!", operand: leaf(4) },
    ifTrue: number(-(2n ** 63n)),
    ifFalse: binary(binary(leaf(4), "+", number(2n ** 40n)), "&", binary(leaf(0), "-", leaf(2))),
  };
  const relocations = [
    datum(0, 2, binary(leaf(4), "+", number(-3)), { layout, place: "main.s:3:7" }),
    datum(2, 2, binary(binary(leaf(2), "+", number(5)), "-", leaf("here")), { layout, place: "C:\\é.inc:1:1" }),
    datum(4, 2, choice, { layout, place: "the command line" }),
    datum(6, 2, leaf("here"), { layout }),
  ];
  const lines = [
    { offset: 0, file: "main.s", line: 300 },
    { offset: 2, file: "other.inc", line: 1 },
  ];
  const sections = [
    section(".text", 8, { layout, relocations, lines, alignment: 4 }),
    section(".data", [1, 2, 3], { ...data, alignment: 3 }),
    section(".bss", 40, data),
    section(".text", [9], { layout, address: 0x20n }),
  ];
  const symbols = [
    local("table", 1, 1, { type: "object", size: 2, place: "main.s:9:1" }),
    local("minus", "absolute", -2),
    symbol("_start", 0, 0, { type: "function", size: 8 }),
    symbol("größe", "absolute", 2n ** 64n - 1n, { binding: "weak" }),
    external("helper", { place: "main.s:3:7" }),
  ];
  const imports = [module("library", [section(".text", [7], { layout })], [symbol("helper", 0)])];
  return input("main", sections, symbols, { target: info, imports });
}

const description = [{ name: "toy.isa", text: 'isa toy "Töy"\n' }];
const shaped = (addressBits, endian) => target({ memories: [memory({ addressBits, endian })], description });
const SHAPES = [
  ["ELF32", "little", shaped(16, "little")],
  ["ELF32", "big", shaped(32, "big")],
  ["ELF64", "little", { ...shaped(64, "little"), elfMachine: 243 }],
  ["ELF64", "big", shaped(34, "big")],
  ["ELF32", "big", HARVARD],
];

describe.each(SHAPES)("%s, %s endian (%#)", (elfClass, endian, info) => {
  const main = sample(info);
  const { executable } = link([main]);
  const files = { "main.o": writeObject(main.object), main: writeExecutable(executable) };

  test("objects and executables read back as they were", () => {
    expect(readObject(files["main.o"], "main.o")).toEqual(main.object);
    expect(readExecutable(files.main, "main")).toEqual(executable);
    expect([elfKind(files["main.o"]), elfKind(files.main)]).toEqual(["object", "executable"]);
  });

  readelf.test("readelf has no complaint", async () => {
    const cwd = temporaryFolder(files);
    const object = await succeed(run(readelf.path, ["-aW", "main.o"], { cwd }));
    const linked = await succeed(run(readelf.path, ["-aW", "main"], { cwd }));
    for (const { stdout, stderr } of [object, linked]) {
      expect(stderr).toBe("");
      expect(stdout).toMatch(new RegExp(`Class: +${elfClass}\n +Data: +2's complement, ${endian} endian`));
    }
    expect(object.stdout).toMatch(/Machine: +None/);
    expect(object.stdout).toMatch(/'\.rela\.text' .* 4 entries:\n.*\n.* helper - 3\n.* _start \+ 5\n/);
    expect(linked.stdout).toMatch(info.elfMachine ? /Machine: +RISC-V/ : /Machine: +None/);
    expect(linked.stdout).toMatch(new RegExp(`Entry point address: +0x${info.origin.toString(16)}\n`));
  });

  nm.test("nm lists the symbols", async () => {
    const cwd = temporaryFolder(files);
    const list = async (file) => {
      const { stdout, stderr } = await succeed(run(nm.path, ["-P", "-t", "d", file], { cwd }));
      expect(stderr).toBe("");
      return stdout.split("\n").map((line) => line.split(" ").slice(0, 3).join(" ").trim());
    };
    expect(await list("main.o")).toEqual(expect.arrayContaining(["_start T 0", "helper U", "table d 1"]));
    expect(await list("main")).toEqual(
      expect.arrayContaining([`_start T ${info.origin}`, `helper T ${info.origin + 8n}`]),
    );
  });
});

test("local symbols move to the front, and relocations follow them", () => {
  const relocations = [datum(0, 2, binary(leaf(0), "-", leaf(1)))];
  const { object } = input("a", [section(".text", 2, { relocations })], [symbol("far", 0, 2), local("near", 0, 0)]);
  const read = readObject(writeObject(object), "a.o");
  expect(read.symbols.map(({ name }) => name)).toEqual(["near", "far"]);
  expect(read.sections[0].relocations[0].value).toEqual(binary(leaf(1), "-", leaf(0)));
});

test("an object may have more relocation types than ELF32 can number, and large ones", () => {
  const long = Array.from({ length: 900 }).reduce((sum) => binary(sum, "^", leaf("here")), leaf(0));
  const relocations = Array.from({ length: 900 }, (_, index) =>
    datum(index, 1, index % 9 === 0 ? long : binary(leaf(0), "*", number(index % 400))),
  );
  const { object } = input("a", [section(".text", 900, { relocations })], [external("x")]);
  const bytes = writeObject(object);
  const read = readObject(bytes, "a.o");
  expect(read.sections[0].relocations.slice(-8)).toEqual(relocations.slice(-8));
  expect(Buffer.compare(writeObject(read), bytes)).toBe(0);
});

test("a line with a relocation costs little more than its RELA entry", () => {
  const count = 20_000;
  const each = (make) => Array.from({ length: count }, (_, index) => make(index));
  const high = (index) => binary(binary(leaf(0), "+", number(index)), ">>", number(12));
  const relocations = each((index) => datum(4 * index, 4, high(index), { place: `big.s:${index + 1}:9` }));
  const lines = each((index) => ({ offset: 4 * index, file: "big.s", line: index + 1 }));
  const { object } = input("big", [section(".text", 4 * count, { relocations, lines })], [external("x")]);
  expect(writeObject(object).length / count).toBeLessThan(4 + 12 + 5);
});

test("the wrong kind of file is named", () => {
  const main = sample(target());
  const object = writeObject(main.object);
  const text = new TextEncoder().encode("nop\n");
  expect([isElf(text), elfKind(text), isElf(object)]).toEqual([false, undefined, true]);
  expect(errorOf(() => readObject(text, "f"))).toBe("f: error: this is not an ELF file");
  expect(errorOf(() => readExecutable(object, "f"))).toContain("link it first");
  expect(errorOf(() => readObject(writeExecutable(link([main]).executable), "f"))).toContain("is an executable");
  expect(errorOf(() => readObject(object.subarray(0, 200), "f"))).toMatch(/damaged: .* but the file has 200$/);
  object[Buffer.from(object).indexOf("\x01\x00\x03toy")] = 99;
  expect(errorOf(() => readObject(object, "f"))).toContain("of version 99, but this isaforge reads only 1 to");
});

test("too many sections are refused", () => {
  const { object } = input("a", new Array(32_001).fill(section(".text", 0)));
  expect(errorOf(() => writeObject(object))).toContain("32001 sections, but an ELF file of ours holds at most 32000");
});

const words = (...list) => list.flatMap((word) => [0, 8, 16, 24].map((shift) => (word >>> shift) & 0xff));

/** Exits with the sum of a datum, which it also overwrites, and of the last word of the zeroed data. */
function riscvProgram(dataOptions) {
  const code = words(
    0x00000297, // auipc t0, 0
    0x0242a303, // lw t1, 36(t0)
    0x0282a383, // lw t2, 40(t0)
    0x00032503, // lw a0, 0(t1)
    0x00032023, // sw zero, 0(t1)
    0xffc3a583, // lw a1, -4(t2)
    0x00b50533, // add a0, a0, a1
    0x05d00893, // li a7, 93
    0x00000073, // ecall
    0,
    0,
  );
  const relocations = [datum(36, 4, leaf(0)), datum(40, 4, leaf(1))];
  const sections = [
    section(".text", code, { relocations }),
    section(".data", words(42), dataOptions),
    section(".bss", 0x3000, { alignment: 4 }),
  ];
  const info = target({ origin: 0x10000n, elfMachine: 243 });
  return link([input("a", sections, [local("answer", 1, 0), external("_end")], { target: info })]).executable;
}

for (const [where, options] of [
  ["in the page of the code", {}],
  ["far away", { address: 0x400804n }],
  ["right after the zeroed data", { address: 0x1302cn }],
]) {
  qemu.test(`qemu runs an executable with data ${where}`, async () => {
    const path = join(temporaryFolder({ program: writeExecutable(riscvProgram(options)) }), "program");
    chmodSync(path, 0o755);
    expect(await run(qemu.path, [path])).toMatchObject({ status: 42, stderr: "" });
  });
}

strip.test("a stripped executable still loads", async () => {
  const executable = riscvProgram({});
  const cwd = temporaryFolder({ program: writeExecutable(executable) });
  await succeed(run(strip.path, ["program"], { cwd }));
  expect(readExecutable(new Uint8Array(readFileSync(join(cwd, "program"))), "f")).toEqual({
    ...executable,
    symbols: [],
  });
});

gcc.test("gcc's executables are read, and its objects refused", async () => {
  const cwd = temporaryFolder({ "a.c": "int set = 0x11223344, unset[100];\nvoid _start(void) { unset[1] = set; }\n" });
  const compile = async (...flags) => {
    await succeed(run(gcc.path, ["-nostdlib", "-msmall-data-limit=0", "a.c", "-o", "out", ...flags], { cwd }));
    return new Uint8Array(readFileSync(join(cwd, "out")));
  };
  for (const flags of [["-march=rv32im", "-mabi=ilp32"], []]) {
    const { target: info, elfMachine, entry, sections, symbols } = readExecutable(await compile(...flags), "out");
    const named = (name) => symbols.find((candidate) => candidate.name === name);
    expect([info, elfMachine, entry]).toEqual([undefined, 243, named("_start").value]);
    expect(sections[named("_start").section]).toMatchObject({ name: ".text", kind: "code", address: entry });
    expect(sections[named("set").section]).toMatchObject({
      kind: "data",
      contents: Uint8Array.of(0x44, 0x33, 0x22, 0x11),
    });
    expect(sections[named("unset").section]).toMatchObject({ name: ".bss", kind: "zeroed", size: 400 });
  }
  const bare = await compile("-march=rv32im", "-mabi=ilp32");
  bare.fill(0, 48, 52); // No section headers.
  expect(readExecutable(bare, "out").sections.map(({ kind }) => kind)).toEqual(["code", "data", "zeroed"]);
  const object = await compile("-c");
  expect(errorOf(() => readObject(object, "a.o"))).toContain("comes from another toolchain");
});
