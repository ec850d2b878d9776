// The directives and macros that we share with GNU as give its bytes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { assembleText } from "../support/isa.ts";
import { peer } from "../support/peer.ts";
import { run, succeed } from "../support/process.ts";

const PROGRAM = String.raw`
  .data
start:
  .byte 1, -1, 'a', 017, 0b11
  .balign 4, 0xaa
  .half 0x1234; .2byte -2; .word end - start; .4byte 5; .8byte -6; .quad 0x123456789abcdef0
  .ascii "a\tb\101\x42", "\"\\"
  .string "one", "two"
  .asciz "joined " "up"
  .p2align 3
  .byte 1
  .p2align 4, 0x11, 3
  .p2align 2,, 3
  .float 1.5, 0.1, -1e-40
  .double 3.141592653589793, 1e308
  .fill 3, 2, 0x1234
  .fill 2
  .skip 3, 7
  .zero 2
  .set n, 0
  .rept 3
  .set n, n + 2
  .byte n
  .endr
  .irp v, 4, 5 6
  .byte \v * 2
  .endr
  .macro pair a, b=9, rest:vararg
  .byte \a, \b
  .if \a > 1
  pair \rest
  .elseif \a
  .exitm
  .endif
  .byte 0xee
  .endm
  pair 0
  pair b=3, a=1
  pair 2 3, 4, , 1, 8
  .macro outer name, text
  .macro \name
  .ascii "\text"
  .endm
  .endm
  outer greet, "hi, you"
  greet
1: .byte 1f - 1b
1: .byte 1b - start
  .space 4 - (end - 2f), 0x77
2: .byte 0
end:
`;

const gnuAs = peer("riscv64-unknown-elf-as", "binutils-riscv64-unknown-elf");

gnuAs.test("data, conditions and macros", async () => {
  const folder = temporaryFolder({ "data.s": PROGRAM });
  const [source, object, raw] = ["data.s", "data.o", "data.bin"].map((name) => join(folder, name));
  await succeed(run(gnuAs.path, ["-march=rv32im", "-mabi=ilp32", "-mno-relax", source, "-o", object]));
  await succeed(run(gnuAs.path.replace(/as$/, "objcopy"), ["-O", "binary", "-j", ".data", object, raw]));
  const { sections } = assembleText(join(projectRoot, "samples/isa/rv32im.isa"), PROGRAM).object;
  expect(Buffer.from(sections[0].contents).toString("hex")).toBe(readFileSync(raw).toString("hex"));
});
