// Banks and overlays, from the layout to the debugger. ld65 and GNU ld are the oracles.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Container } from "../../src/elf/read-container.ts";
import { RecordReader } from "../../src/elf/record.ts";
import { type Files, projectRoot, temporaryFolder } from "../support/files.ts";
import { inProcess } from "../support/in-process.ts";
import { peer } from "../support/peer.ts";
import { run, succeed } from "../support/process.ts";

const SAMPLE = join(projectRoot, "samples/banks");
const sampleFiles = Object.fromEntries(readdirSync(SAMPLE).map((name) => [name, readFileSync(join(SAMPLE, name))]));
const RV32IM = join(projectRoot, "samples/isa/rv32im.isa");

function folderWith(files: Files) {
  const cwd = temporaryFolder(files);
  const attempt = (args: string) => inProcess(args, { cwd });
  const output = async (args: string) => (await succeed(attempt(args))).stdout;
  return { cwd, attempt, output, bytes: (name: string) => [...readFileSync(join(cwd, name))] };
}

const asFlags = (commands: readonly string[]) => commands.map((command) => `-c '${command}'`).join(" ");

const LAYOUT = `version: 1
regions:
  ram: { origin: 0x200, size: 16 }
  low: { origin: 0x8000, size: 16, banks: 3, store: rom }
  top: { origin: 0xc000, size: 16, bank: 3, store: rom }
place:
  - { sections: A, region: low, bank: 0 }
  - { sections: B, region: low, bank: 2 }
  - { sections: .text, region: top }
  - { sections: .data, region: ram, load: low, load_bank: 2, symbols: { image: load } }
`;

const TWO_FILES = {
  "rom.yaml": LAYOUT,
  "a.s": `.import far\n.export near\n.segment "A"\nnear: .byte 1, <.bank(far), <.bank(near)\n.word far
.segment "CODE"\nhere: lda #<.bank(far)\nldx #<(.bank(here) * 2 + 1)\njsr far\n.segment "DATA"\n.byte 9\n`,
  "b.s": `.import near\n.export far\n.segment "B"\nnop\nfar: ldy #<.bank(near)\nrts\n`,
};

const LD65_CONFIG = `MEMORY {
  RAM: start = $200, size = 16, file = "";
  B0: start = $8000, size = 16, bank = 0, fill = yes, fillval = $ff, file = "ONE";
  B1: start = $8000, size = 16, bank = 1, fill = yes, fillval = $ff, file = "ONE";
  B2: start = $8000, size = 16, bank = 2, fill = yes, fillval = $ff, file = "ONE";
  B3: start = $c000, size = 16, bank = 3, fill = yes, fillval = $ff, file = "ONE";
}
SEGMENTS { A: load = B0; B: load = B2; CODE: load = B3; DATA: load = B2, run = RAM; }`;

peer("ld65", "cc65").test("one file for all banks, and one for each, are those of ld65", async () => {
  const each = LD65_CONFIG.replace(/(B(\d):.*)ONE/g, "$1peer$2");
  const { cwd, output, bytes } = folderWith({ ...TWO_FILES, "one.cfg": LD65_CONFIG, "each.cfg": each });
  for (const name of ["a", "b"]) {
    await succeed(run("ca65", [`${name}.s`, "-o", `${name}.o65`], { cwd }));
    await output(`as -t m6502 ${name}.s -o ${name}.o`);
  }
  for (const config of ["one.cfg", "each.cfg"]) await succeed(run("ld65", ["-C", config, "a.o65", "b.o65"], { cwd }));
  await output("ld -T rom.yaml a.o b.o --fill 0xff -o linked.bin");
  await output("build -t m6502 -T rom.yaml a.s b.s --fill 0xff -o built.bin");
  await output("ld -T rom.yaml a.o b.o --fill 0xff --split-banks -o rom.bin");
  expect([bytes("linked.bin"), bytes("built.bin")]).toEqual([bytes("ONE"), bytes("ONE")]);
  for (const bank of [0, 1, 2, 3]) expect(bytes(`rom.bank${bank}.bin`)).toEqual(bytes(`peer${bank}`));
});

test("the bank of a label survives in an object, and of an executable that only a layout has banked", async () => {
  const { output, attempt } = folderWith(TWO_FILES);
  await output("as -t m6502 b.s -o b.o");
  expect(await output("inspect b.o")).toContain("%bank(near)");
  expect(await output("dis b.o")).toContain("%bank(near)");
  await output("build -t m6502 -T rom.yaml a.s b.o -o rom.elf");
  expect(await output("inspect rom.elf")).toMatch(/B +code +mem +0x8000 +4 +1 +bank 2, loaded at 0x20 in rom/);
  expect(await output("dis rom.elf")).toMatch(/; bank 2\n.*\n.*\.org \$8000\n.*nop/);
  expect((await attempt("run rom.elf")).stderr).toContain("nothing in 'm6502' maps in its banks");
});

test("sections that .org has fixed go into their banks, and every kind of label has one", async () => {
  const source = `.segment "A"\n.org $8000\nfirst: .byte %bank(first), %bank(second), %bank(*), %bank(:+), %bank(image)
.segment "B"\n.org $8000\nsecond: .byte %bank(first), %bank(alias)\n: .byte %bank(:-)\nalias = later + 1
.segment "CODE"\nlater: .byte 7\n.segment "V"\n.org $c00f\n.byte %bank(*)\n`;
  const { output } = folderWith({ "rom.yaml": LAYOUT, "a.s": source });
  const banks = (await output("build -t m6502 -T rom.yaml a.s -f hexstr -o -")).match(/\w{32}/g);
  const padded = (start: string, end = "") => start.padEnd(32 - end.length, "0") + end;
  expect(banks).toEqual([padded("0002000202"), padded(""), padded("000302"), padded("07", "03")]);
});

test.for([
  ['.segment "A"\n.res 17', "", "", "bank 0 of region 'low' (0x8000 to 0x800f) overflows by 1 byte"],
  ['.segment "A"\n.org $800f\n.word 1', "", "", "overflows bank 0 of region 'low' by 1 byte"],
  ['.segment "X"\n.org $8000\nnop', "", "", "could lie in bank 0 of region 'low' or in bank 1"],
  [".data\nv: .byte %bank(v)", "", "", "the label is in no bank"],
  [".byte %bank(5)", "", "", "only a label has a bank"],
  [".byte %bank(n)\nn = 5", "", "", "only a label has a bank"],
  ["nop", ", bank: 0 }", " }", "region 'low' has the banks 0 to 2; choose one with 'bank'"],
  ["nop", ", bank: 0 }", ", bank: 3 }", "has the banks 0 to 2, and so no bank 3"],
  ["nop", "bank: 3, store: rom", "bank: 3", "nothing holds the contents of section '.text'"],
  ["nop", "bank: 3, store", "store", "only a bank has a store"],
  ['nop\n.segment "A"\nnop', "bank: 3, store: rom", "bank: 3, store: rom, offset: 0", "overlaps"],
  [
    '.segment "A"\nnop\n.bss\n.res 1',
    "place:",
    "  x: { origin: 0x8000, size: 4 }\nplace:\n  - { sections: .bss, region: x }",
    "overlaps",
  ],
])("%j with %j as %j is refused", async ([source, from, to, message]) => {
  const { attempt } = folderWith({ "rom.yaml": LAYOUT.replace(from, to), "a.s": `${source}\n` });
  expect((await attempt("build -t m6502 -T rom.yaml a.s -o a.elf")).stderr).toContain(message);
});

test("the sample runs as an executable and as a ROM, and its disassembly builds to the same ROM", {
  tags: "slow",
}, async () => {
  const { output, bytes } = folderWith(sampleFiles);
  const build = "build -t board.isa -T rom.yaml";
  for (const name of ["rom.elf", "rom.bin", "rom.hex"]) {
    await output(`${build} fixed.s switched.s -o ${name}`);
    expect(await output(`run -t board.isa ${name}`)).toBe("Squares from three banks: 16 25 36 49 64\n");
  }
  const again = folderWith({ ...sampleFiles, "again.s": await output("dis rom.elf") });
  await again.output(`${build} again.s -o rom.bin`);
  expect(Buffer.from(again.bytes("rom.bin")).equals(Buffer.from(bytes("rom.bin")))).toBe(true);
});

test("a layout whose banks do not suit the board's windows cannot be run", { tags: "slow" }, async () => {
  const layout = String(sampleFiles["rom.yaml"]).replace("size: 16K, banks", "size: 8K, banks");
  const { output, attempt } = folderWith({ ...sampleFiles, "rom.yaml": layout });
  await output("build -t board.isa -T rom.yaml fixed.s switched.s -o rom.elf");
  expect((await attempt("run rom.elf")).stderr).toContain("no bank of the window 'switched' shows that at 0x8000");
});

/** Runs each overlay at 0x20000, the first twice, and exits with 1 + 20 + 1. Both start with the same instruction. */
const OVERLAYS = `.globl _start
_start: li s0, 0
  li a0, 0x11000; jal enter
  li a0, 0x1100c; jal enter
  li a0, 0x11000; jal enter
  mv a0, s0; li a7, 93; ecall
enter: li a1, 0x20000
  lw t0, 0(a0); sw t0, 0(a1); lw t0, 4(a0); sw t0, 4(a1); lw t0, 8(a0); sw t0, 8(a1)
  jr a1
.section .ov1, "ax"
one: nop
  addi s0, s0, 1
  ret
.section .ov2, "ax"
two: nop
  addi s0, s0, 20
  ret
`;

const OVERLAY_FILES = {
  "o.s": OVERLAYS,
  "o.ld":
    "SECTIONS { .text 0x10000 : { *(.text) } OVERLAY 0x20000 : AT(0x11000) { .ov1 { *(.ov1) } .ov2 { *(.ov2) } } }",
  "o.yaml": `version: 1
regions:
  code: { origin: 0x10000, size: 4K }
  flash: { origin: 0x11000, size: 4K }
  first: { origin: 0x20000, size: 16 }
  second: { origin: 0x20000, size: 16 }
place:
  - { sections: .text, region: code }
  - { sections: .ov1, region: first, load: flash }
  - { sections: .ov2, region: second, load: flash }
`,
};

async function expectOverlaysToWork({ attempt, output }: ReturnType<typeof folderWith>, file: string) {
  const { status, stderr } = await attempt(`run -t ${RV32IM} ${file} --profile`);
  expect(status).toBe(22);
  expect(stderr).toMatch(/^ +6 .* 0 +one$|^ +6 .* one$/m);
  expect(stderr).toMatch(/^ +3 .* two$/m);
  const commands = ["break two", "continue", "print s0", "break one", "reverse-continue", "print s0"];
  const session = await output(`debug -t ${RV32IM} ${file} ${asFlags(commands)}`);
  expect(session).toMatch(/1:0x020000 in two[\s\S]*\n0x0+1 [\s\S]*0:0x020000 in one[\s\S]*\n0x0+ /);
  const again = folderWith({ "again.s": await output(`dis -t ${RV32IM} ${file}`) });
  expect(await again.output(`build -t ${RV32IM} again.s -f hexdump -o -`)).toBe(
    await output(`build -t ${RV32IM} -T o.yaml o.s -f hexdump -o -`),
  );
}

test("overlays link, run, and are told apart by the profile and the debugger", { tags: "slow" }, async () => {
  const folder = folderWith(OVERLAY_FILES);
  await folder.output(`build -t ${RV32IM} -T o.yaml o.s -o o.elf`);
  await expectOverlaysToWork(folder, "o.elf");
});

peer("riscv64-unknown-elf-ld", "binutils-riscv64-unknown-elf").test(
  "so are those of GNU ld, which loads the same bytes",
  async () => {
    const folder = folderWith(OVERLAY_FILES);
    const gnu = (tool: string, args: string) =>
      succeed(run(`riscv64-unknown-elf-${tool}`, args.split(" "), { cwd: folder.cwd }));
    await gnu("as", "-march=rv32im -mabi=ilp32 o.s -o o.o");
    await gnu("ld", "-m elf32lriscv -T o.ld o.o -o gnu.elf");
    await expectOverlaysToWork(folder, "gnu.elf");
  },
  { tags: "slow" },
);

test("--gc-sections keeps a section that is used only for its bank", async () => {
  const { output } = folderWith({
    "rom.yaml": LAYOUT,
    "a.s": '_start: .byte %bank(own), %bank(other)\n.segment "A"\nown: .byte 5\n.data\n.byte 6\n',
    "b.s": '.export other\n.segment "B"\nother: .byte 7\n',
  });
  const banks = (await output("build -t m6502 -T rom.yaml a.s b.s --gc-sections -f hexstr -o -")).match(/\w{32}/g);
  expect(banks).toEqual(["05", "", "07", "0002"].map((start) => start.padEnd(32, "0")));
});

test("the debugger stops by bank, and a switch that the user makes is part of the run", { tags: "slow" }, async () => {
  const { output } = folderWith(sampleFiles);
  await output("build -t board.isa -T rom.yaml fixed.s switched.s -o rom.elf");
  const placesAfter = async (...commands: string[]) =>
    (await output(`debug rom.elf ${asFlags(commands)}`)).match(/(?<=^\D*|^ 16)\d:0x\w+ in [\w@]+/gm);
  const [greet, squares, number] = ["0:0x008000 in greet", "1:0x008000 in squares", "5:0x008000 in number"];
  expect(await placesAfter("break 0x8000", "continue", "continue", "continue")).toEqual([greet, squares, number]);
  expect(await placesAfter("break switched.s:32", "continue", "finish")).toEqual([number, "7:0x00c02c in call_far"]);
  expect(await placesAfter("break greet", "continue", "set switched = 1", "step", "reverse-step")).toEqual([
    greet,
    "1:0x008002 in squares@next",
    squares,
  ]);
});

test.each(["--shortest", "--no-shortest"])("a pseudo-instruction takes its operand's bank with %s", async (flag) => {
  const { output, bytes } = folderWith({
    "far.isa": 'isa far\ninclude m6502\npseudo far "{to:u16}" => "ldy #%bank({to})", "jsr {to}"\n',
    "rom.yaml": LAYOUT,
    "a.s": '.import other\n.segment "A"\nown: far other\nfar own\n',
    "b.s": '.export other\n.segment "B"\nnop\nother: rts\n',
  });
  await output(`build -t far.isa -T rom.yaml a.s b.s ${flag} -o rom.bin`);
  expect(bytes("rom.bin").slice(0, 10)).toEqual([0xa0, 2, 0x20, 0x01, 0x80, 0xa0, 0, 0x20, 0x00, 0x80]);
});

test.each([
  ["here: .word here", 1],
  ["here: .word 1 + %bank(here)", 4],
])("the object of %j is of version %i", async (text, version) => {
  const { output, bytes } = folderWith({ "a.s": text });
  await output("as -t m6502 a.s -o a.o");
  expect(RecordReader.open(new Container(Uint8Array.from(bytes("a.o")), "a.o"))?.version).toBe(version);
});
