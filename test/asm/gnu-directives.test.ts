// The less basic directives of GNU as. Each expected value is checked against GNU as itself.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { temporaryFolder } from "../support/files.ts";
import { inProcess } from "../support/in-process.ts";
import { assembleText } from "../support/isa.ts";
import { peer } from "../support/peer.ts";
import { run, succeed } from "../support/process.ts";
import { RV32IM } from "../targets/rv32im/peers.ts";
import { assembleWith, errorOf, hexOf } from "./support.ts";

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");
const objectOf = (text: string) => assembleText("rv32im", `.data\n${text}\n`).object;
const dataOf = (text: string) => hex(objectOf(text).sections.find(({ name }) => name === ".data").contents);
const messageOf = (text: string) => errorOf(() => objectOf(text)).diagnostics[0].message;

const holds = (condition: string) => `${condition}\n.byte 1; .else; .byte 0; .endif`;
const comparisons = (value: number) =>
  ["eq", "ne", "lt", "le", "gt", "ge"].map((name) => holds(`.if${name} ${value}`)).join("\n");

const CASES = [
  [".int -2; .hword 3; .dword 4; .dc.b 5; .dc.w 6; .dc.l 7", "feffffff0300040000000000000005060007000000"],
  ['.single 1.5; .string8 "a"; .string16 "bc"; .string32 "d"', "0000c03f61006200630000006400000000000000"],
  [".irp n, 0, 127, 128, 624485, -1; .uleb128 \\n; .endr", "007f8001e58e26ffffffffffffffffff01"],
  [".irp n, 0, 63, 64, -64, -65, -123456; .sleb128 \\n; .endr", "003fc00040bf7fc0bb78"],
  [".byte 1; .pushsection .a; .byte 9; .pushsection .b; .popsection; .byte 9; .popsection; .byte 2", "0102"],
  [".byte 1; .section .a; .byte 9; .previous; .byte 2; .previous; .byte 9; .previous; .byte 3", "010203"],
  [".text; .pushsection .a; .section .b; .popsection; .previous; .byte 1", "01"],
  ['.pushsection .a, "aw", @progbits; .previous; .byte 1; .popsection; .byte 2', "0102"],
  [".equiv five, 5; .byte five", "05"],
  [comparisons(-1), "000101010000"],
  [comparisons(0), "010000010001"],
  [comparisons(1), "000100000101"],
  [[".ifc a0,a0", ".ifc a0 , A0", ".ifnc 1,01", ".ifc ,", ".ifc 4(sp), 4(sp)"].map(holds).join("\n"), "0100010101"],
  [['.ifeqs "a", "a"', '.ifnes "a", "a"', ".ifnotdef nothing"].map(holds).join("\n"), "010001"],
  [`.macro m a; ${holds(".ifb \\a")}; ${holds(".ifnb \\a")}; .endm; m; m x`, "01000001"],
  [".if 0; .ifc a,a; .else; .endif; .byte 1; .endif; .byte 2", "02"],
  [".rept 2\n.irpc c, 123\n.byte \\c\n.endr\n.endr", "010203010203"],
  [".macro m; .byte 1; .endm; m; .purgem m; .macro m; .byte 2; .endm; m", "0102"],
  [".byte 1, 2; .balignw 4, 0x1234; .p2alignl 3, 0x56789abc", "01023412bc9a7856"],
  [".byte 1\n.end\nthis is not read", "01"],
  [".byte 1\n.if 0\n.end\n.endif\n.byte 2", "0102"],
  ['.protected x; .internal y; .nolist; .list; .title "t"; .byte 1', "01"],
];

/** GNU as 2.40 refuses these for RISC-V, so they are checked on ARM. */
const OTHER_LEB128 = [
  [".uleb128 0x10000000000000000", "80808080808080808002"],
  ["1: .uleb128 2f - 1b; .space 126; 2:", `7f${"00".repeat(126)}`],
  ["1: .uleb128 2f - 1b; .space 127; 2:", `8101${"00".repeat(127)}`],
  ["1: .sleb128 1b - 2f; .uleb128 2f - 1b; .space 63; 2:", `be7f42${"00".repeat(63)}`],
  [".uleb128 late; .byte 9; .set late, 300", "ac0209"],
];

test.each([...CASES, ...OTHER_LEB128])("%j", (text, bytes) => expect(dataOf(text)).toBe(bytes));

for (const [gnuAs, cases] of [
  [peer("riscv64-unknown-elf-as", "binutils-riscv64-unknown-elf"), CASES],
  [peer("arm-none-eabi-as", "binutils-arm-none-eabi"), OTHER_LEB128],
] as const) {
  gnuAs.test(`GNU as gives the same bytes in ${cases.length} cases`, async () => {
    for (const [text, bytes] of cases) {
      const folder = temporaryFolder({ "data.s": `.data\n${text}\n` });
      const [source, object, raw] = ["data.s", "data.o", "data.bin"].map((name) => join(folder, name));
      await succeed(run(gnuAs.path, [source, "-o", object]));
      await succeed(run(gnuAs.path.replace(/as$/, "objcopy"), ["-O", "binary", "-j", ".data", object, raw]));
      expect(hex(readFileSync(raw)), text).toBe(bytes);
    }
  });
}

test("a LEB128 distance counts the long form of a branch", () => {
  expect(dataOf(".uleb128 2f - 1f; .text; 1: beqz a0, 2f; .space 5000; 2: ret")).toBe("9027"); // 5008
});

test.each([
  [".popsection", "'.popsection' has no '.pushsection'"],
  [".equiv a, 1; .equiv a, 1", "'a' is already defined"],
  [".equiv a, 1; .set a, 2", "'a' is already defined"],
  [".uleb128 elsewhere", "a LEB128 number must be known before linking, but 'elsewhere' is not defined"],
  [".bss; .uleb128 2f - 1f; 1: 2:", "'.bss' holds only zeros"],
  [".ifc a; .endif", "'.ifc' compares two texts"],
  [".end main", "unexpected 'main'"],
  [".err", "'.err' was reached"],
  [".subsection 1", "'.subsection' is not supported"],
  ['.section .a, "aG", @progbits', "the flag 'G' needs the name of a group"],
  ['.section .a, "aq"', "the section flag 'q' is not supported"],
  [".rept 200; .pushsection .a; .endr", "'.pushsection' is nested more than"],
])("%s is refused", (text, message) => expect(messageOf(text)).toContain(message));

test("LEB128 numbers may come in lists", () => expect(dataOf(".uleb128 1, 128; .sleb128 -1, 2")).toBe("0180017f02"));

test("a LEB128 number whose size would swing for ever is padded", () => {
  // With one byte the distance is 128, which needs two. With two it is 127.
  expect(dataOf(".uleb128 2f - 1f; 1: .space 1; .balign 4; .space 125; 2:").slice(0, 4)).toBe("ff00");
});

test("'.end' in an included file ends the whole source", () => {
  expect(hexOf("byte", '.byte 1\n.include "a"\n.byte 3', { a: ".if 1\n.byte 2\n.end\n.endif" })).toBe("0102");
});

test("'.popsection' goes on after an '.org' that came in between", () => {
  const text = ".byte 1\n.pushsection .text\n.org 16\n.byte 2\n.popsection\n.byte 3";
  expect(assembleWith("byte", text).object.sections.map(({ contents }) => hex(contents))).toEqual(["01", "0203"]);
});

test("a symbol that is set again keeps its type and size", () => {
  const { symbols } = objectOf(".set x, 1; .type x, @object; .size x, 4; .set x, 2; .globl x; x = 3");
  expect(symbols).toMatchObject([{ name: "x", type: "object", size: 4, value: 3n, binding: "global" }]);
});

test.each(["x, STT_FUNC", 'x, "function"', "x %function"])(".type %s", (operands) => {
  expect(objectOf(`x: .type ${operands}`).symbols).toMatchObject([{ type: "function" }]);
});

describe("the name of a less basic directive is free", () => {
  test.each([
    [".macro .int a; .byte \\a; .endm; .int 1; .times 2 .int 2", "010202"],
    [".macro .ifc a; .byte \\a; .endm; .ifc 1; .if 0; .ifc 2; .endif; .byte 3", "0103"],
    [".if 0; .macro .ifb; .endm; .ifb; .endif; .byte 3", "03"],
    [".macro .irpc a; .byte \\a; .endm; .rept 2; .irpc 1; .endr", "0101"],
    ["f: .byte .end - f; .end: .set g, .end - f; .byte g", "0101"],
    [".ifeq = 4; .byte .ifeq", "04"],
  ])("%s", (text, bytes) => expect(dataOf(text)).toBe(bytes));

  const description = (text: string) => {
    const files = { "free.isa": `isa free\nmemory mem: unit 8, address 16, little\nformat F = op:8\n${text}\n` };
    return join(temporaryFolder(files), "free.isa");
  };

  test("for a mnemonic", () => {
    const target = description('op ".end" F op = 1\nop ".int" F op = 2\nop ".ifc" F op = 3\npseudo p => ".int"');
    expect(hex(assembleText(target, ".end\n.int\n.ifc\np\n.times 2 .int").code)).toBe("010203020202");
  });

  test("for a label with no colon", () => {
    const target = description('option labels = "{name}"\nop nop F op = 1');
    const text = "f nop\n.end\n.previous nop\n .byte .end - f\ng .hword 7\n.hword g - f\n .end\n nop";
    expect(hex(assembleText(target, text).code)).toBe("01010107000300");
  });
});

test.each([
  ["f: ret\ncall f\n.weak f", true],
  ["f: ret\nj f\nj f\n.weak f", true],
  ["f = 1\n.word f\n.weak f", true],
  ["call f\nf: ret\n.size f, . - f\n.weak f", false],
  [".weak f\nf: ret\ncall f\n.weak f", false],
])("whether '.weak' comes too late in %j", async (text, isLate) => {
  const { status, stderr } = await inProcess(`as -t ${RV32IM} a.s -o a.o`, { cwd: temporaryFolder({ "a.s": text }) });
  expect([status, stderr.includes("warning: 'f' is used above")]).toEqual([0, isLate]);
});
