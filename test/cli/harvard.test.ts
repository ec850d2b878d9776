// Programs for machines with several memories, from the source to the files, the simulator and the debugger.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Container } from "../../src/elf/read-container.ts";
import { FORMATS } from "../../src/link/formats/formats.ts";
import { type Files, projectRoot, temporaryFolder } from "../support/files.ts";
import { inProcess } from "../support/in-process.ts";

/** Three instructions of the AVR, from the "AVR Instruction Set Manual". */
const avr = (flash = "unit 16, little, packed") => `isa avr
option data = ram
memory flash: address 16, ${flash}
memory ram: unit 8, address 16, little
memory eeprom: unit 8, address 10, little
names reg: u5 { r0..r31 }
names high: u4 { r16..r31 }
format K = 0xe k[7:4] d:4 k[3:0]
format L = 0b1001000 d:5 0x0, a:16
format W = op:16
op ldi K "{d:high}, {k:i8}"
op lds L "{d:reg}, {a:u16}"
op break W op = 0x9598
`;

const LAYOUT = `version: 1
regions:
  flash: { origin: 0, size: 1K }
  ram: { origin: 0x100, size: 1K, memory: ram }
  eeprom: { origin: 0, size: 1K, memory: eeprom }
place:
  - { sections: [.text, .progmem], region: flash }
  - { sections: .data, region: ram, load: flash, symbols: { data_load: load } }
  - { sections: .eeprom, region: eeprom }
`;

function project(files: Files) {
  const cwd = temporaryFolder({ "avr.isa": avr(), "board.yaml": LAYOUT, ...files });
  const run = (command: string) => inProcess(command, { cwd });
  const output = async (command: string) => {
    const { status, stdout, stderr } = await run(command);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return stdout;
  };
  return { cwd, run, output, hexOf: (name: string) => readFileSync(join(cwd, name)).toString("hex") };
}

const PROGRAM = `
        lds r1, x
        lds r2, y
        ldi r30, data_load * 2
        break
        .section .progmem, "a"
        .memory flash
        .ascii "Hi!"
        .byte 1, 2, 3
        .data
x:      .byte 7, 8, 9
        .section .data.y, "aw"
y:      .short 0x1122
        .byte 5
        .section .eeprom, "aw"
        .byte 1, 2
`;
/** What GNU as and ld for the AVR make of the same program. */
const FLASH = "1090000120900301e2e19895486921010203070809221105";

describe("a program in three memories", () => {
  test("has the bytes that GNU's tools give it, in one step or two", async () => {
    const { output, hexOf } = project({ "a.s": PROGRAM });
    await output("build -t avr.isa a.s -T board.yaml -o one.bin");
    await output("as -t avr.isa a.s -o a.o");
    await output("ld a.o -T board.yaml -o two.bin");
    expect(["one.bin", "one.eeprom.bin", "two.bin", "two.eeprom.bin"].map(hexOf)).toEqual([
      FLASH,
      "0102",
      FLASH,
      "0102",
    ]);
  });

  test("is disassembled to a source that fills the same memories", async () => {
    const { cwd, output, hexOf } = project({ "a.s": PROGRAM });
    await output("build -t avr.isa a.s -T board.yaml -o a.elf");
    writeFileSync(join(cwd, "again.s"), await output("dis a.elf"));
    await output("build -t avr.isa again.s -o again.bin");
    expect(["again.bin", "again.eeprom.bin"].map(hexOf)).toEqual([FLASH, "0102"]);
    await output("as -t avr.isa a.s -o a.o");
    expect(await output("dis a.o")).toMatch(/\.progmem, "a"\s+\.memory flash\n/);
    expect(await output("inspect a.elf")).toMatch(/\.data +data +ram +0x100 .* loaded at 0x9 in flash/);
  });

  test("has a file for flash and one for EEPROM in every format", async () => {
    const { cwd, output } = project({ "a.s": PROGRAM });
    await output("as -t avr.isa a.s -o a.o");
    for (const { name } of FORMATS.filter(({ name }) => name !== "elf")) {
      await output(`ld a.o -T board.yaml -f ${name} -o ${name}.out`);
      const written = readdirSync(cwd).filter((file) => file.startsWith(`${name}.`));
      expect(written.sort()).toEqual([`${name}.eeprom.out`, `${name}.out`]);
    }
  });

  test("has a segment for data that a flash of bytes holds", async () => {
    const { cwd, output } = project({ "avr.isa": avr("unit 8, little"), "a.s": "break\n.data\n.byte 4, 5" });
    await output("build -t avr.isa a.s -T board.yaml -o a.elf");
    const { segments } = new Container(readFileSync(join(cwd, "a.elf")), "a.elf");
    expect(segments.map(({ address, loadAddress, contents }) => [address, loadAddress, [...contents]])).toEqual([
      [0n, 0n, [0x98, 0x95]],
      [0x100n, 2n, [4, 5]],
    ]);
  });
});

test.for([
  ["the source", ".section .eeprom\n.memory eeprom\n.byte 1\n.text\n.section .eeprom\n.memory eeprom\n.byte 2", ""],
  ["the layout", '.section .eeprom.a, "aw"\n.byte 1\n.section .eeprom.b, "a"\n.byte 2', "-T board.yaml"],
  ["the layout, with .org", '.section .eeprom, "aw"\n.byte 1\n.org 1\n.byte 2', "-T board.yaml"],
])("a section's memory is chosen by %s", async ([, source, flags]) => {
  const { output, hexOf } = project({ "a.s": `break\n${source}` });
  await output(`build -t avr.isa a.s ${flags} -o a.bin`);
  expect(["a.bin", "a.eeprom.bin"].map(hexOf)).toEqual(["9895", "0102"]);
});

test.for([
  [".data\n.memory rom", "'avr' has no memory 'rom' (known: flash, ram, eeprom)"],
  [".memory eeprom", "'.text' lies in 'flash', as all code does"],
  [".data\n.byte 1\n.memory eeprom", "'.data' lies in 'ram' already"],
  [".data\nx: .memory eeprom", "must come before its labels"],
  [".data\n.org 4\n.memory eeprom", "must come before its labels"],
  [".section .eeprom\n.memory eeprom\nbreak", "instructions belong in 'flash'"],
  [".section .eeprom\n.memory eeprom\n.space 1025", "'eeprom' has room for 1024"],
  ['.section .progmem, "a"\n.byte 1', "to assemble it for 'flash', start it with '.memory flash'"],
  [".section .eeprom\n.byte 1", "to assemble it for 'eeprom', start it with '.memory eeprom'"],
  [".data\n.memory eeprom\n.byte 1", "belongs in memory 'eeprom', but region 'ram' is not in it"],
  [".byte 256", "256 is out of range (-128 to 255)"],
  [".uleb128 later\nlater = 1", "in a packed memory, a LEB128 number must be known here"],
])("%j is refused", async ([source, message]) => {
  const { status, stderr } = await project({ "a.s": source }).run("build -t avr.isa a.s -T board.yaml -o a.elf");
  expect(stderr).toContain(message);
  expect(status).toBe(1);
});

test("a region that names no memory does not draw data into the code memory", async () => {
  const { run } = project({ "avr.isa": avr("unit 8, little"), "a.s": '.section .progmem, "a"\n.byte 1' });
  expect((await run("build -t avr.isa a.s -T board.yaml -o a.elf")).stderr).toContain(
    "give the region 'memory: flash'",
  );
});

test.for([
  ["unit 16, little", '.ascii "Hi"', "0048 0069"],
  ["unit 16, little, packed", '.ascii "Hi"', "6948"],
  ["unit 16, big, packed", '.asciz "Hi"', "4869 0000"],
  ["unit 16, little, packed", '.byte 1\n.byte "a", -1\nbreak\n.byte 2', "6101 00ff 9598 0002"],
  ["unit 16, big, packed", ".byte end, end + 1, 7\nend: .byte 9", "0203 0700 0900"],
  ["unit 16, little, packed", '.byte 1\n.incbin "three"\n.times 3 .byte 5', "6101 6362 0505 0005"],
  ["unit 16, little, packed", ".pack 4, 1\n.byte 2\n.space 1\n.byte 3", "0201 0000 0003"],
  ["unit 16, little, packed", ".data\n.rept 99\n.byte 0\n.endr\n.text\n.byte 1\n.byte 2", "0201"],
])("in a memory of %s, %j gives %s", async ([flash, source, words]) => {
  const { cwd, output } = project({ "avr.isa": avr(flash), "a.s": source, three: "abc" });
  await output("build -t avr.isa a.s -o a.elf");
  writeFileSync(join(cwd, "again.s"), await output("dis a.elf"));
  for (const name of ["a.s", "again.s"]) {
    await output(`build -t avr.isa ${name} -f hexlines -o a.txt`);
    expect(readFileSync(join(cwd, "a.txt"), "utf8").trim().split("\n").join(" ")).toBe(words);
  }
});

test("a packed memory must hold whole bytes", async () => {
  const { run } = project({ "pic.isa": "isa pic\nmemory flash: unit 14, packed\n" });
  expect((await run("verify pic.isa")).stderr).toContain("two or more whole bytes, not 14 bits");
});

test("the sample runs on both engines, and the debugger knows the memory of each label", async () => {
  const sample = (name: string) => readFileSync(join(projectRoot, "samples/harvard", name));
  const { run, output } = project(
    Object.fromEntries(["finch.isa", "board.yaml", "greet.s"].map((n) => [n, sample(n)])),
  );
  await output("build -t finch.isa greet.s -T board.yaml -o greet.elf");
  for (const engine of ["interp", "jit"]) {
    expect(await output(`run greet.elf --engine ${engine}`)).toBe("Hello, Harvard!\n");
  }
  const commands = ["x greeting + 1, 1", "x ending, 2", "x name, 2", "break main", "continue", "x name, 2"];
  const session = await output(`debug greet.elf ${commands.map((command) => `-c '${command}'`).join(" ")}`);
  expect(session).toMatch(/ 6c6c\b.* 21 0a\b.* 00 00\b.*greet\.s:26.* 48 61\b/s);
  expect((await run("debug greet.elf -c 'break name'")).stderr).toContain("'name' lies in 'ram', which holds no code");
});
