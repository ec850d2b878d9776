// Writes line tables. addr2line, readelf and gdb read them, and GNU as gives the rows that `.loc` should make.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readExecutable } from "../../../src/elf/executable.ts";
import { assemble, build, link } from "../../../src/library/index.ts";
import { projectRoot, temporaryFolder } from "../../support/files.ts";
import { inProcess } from "../../support/in-process.ts";
import { peer } from "../../support/peer.ts";
import { run, succeed } from "../../support/process.ts";
import { asForeign, sectionOf } from "./support.ts";

const SLOW = { tags: ["slow"] };
const binutils = peer("addr2line", "binutils");
const gdb = peer("gdb-multiarch", "gdb-multiarch");
const armAs = peer("arm-none-eabi-as", "binutils-arm-none-eabi");

async function output(cwd: string, command: string, ...more: string[]): Promise<string> {
  const [name, ...args] = command.split(" ");
  const { stdout, stderr } = await succeed(run(name, [...args, ...more], { cwd }));
  expect(stderr).toBe("");
  return stdout;
}

const PLAIN = {
  "main.s": `.globl _start\n_start: nop\n.include "part.s"\n.space 4000\n${"\n".repeat(300)}nop\n`,
  "part.s": "\nnop\n",
};

describe.each([
  ["armv4", "-g"],
  ["armv4", "--dwarf-version 4"],
  ["ppc32", "--dwarf-version 5"],
  ["ppc32", "--dwarf-version 4"],
])("plain assembly for %s with %s", (target, flag) => {
  async function built() {
    const cwd = temporaryFolder(PLAIN);
    await succeed(inProcess(`build -t ${target} ${flag} main.s --base 0x1000 -o a.elf`, { cwd }));
    return cwd;
  }

  binutils.test("addr2line finds each line", async () => {
    const lines = await output(await built(), "addr2line -s -e a.elf 1000 1004 1008 1fa4 1fa8 1fac");
    expect(lines).toBe("main.s:2\npart.s:2\nmain.s:4\nmain.s:4\nmain.s:305\n??:0\n");
  });

  const check = async () => {
    const commands = ["break main.s:305", "break part.s:2", "list main.s:2,2"].flatMap((each) => ["-ex", each]);
    expect(await output(await built(), "gdb-multiarch -nx -batch a.elf", ...commands)).toMatch(
      /0x1fa8: file \S*main.s, line 305.\n.*0x1004: file \S*part.s, line 2.\n2\t_start: nop/,
    );
  };
  gdb.test("gdb breaks at a line and lists it", check, SLOW);
});

test("DWARF is written only on request, by any step, and does not depend on the folder", async () => {
  const source = { path: "a.s", contents: "nop" };
  const target = "armv4";
  const plain = build([source], { target }).output.contents;
  expect(() => sectionOf(plain, ".debug_line")).toThrow("no section");
  const expected = build([source], { target, dwarf: true }).output.contents;
  expect(sectionOf(expected, ".debug_line")[4]).toBe(5);
  expect(link([assemble(source, { target, dwarf: true }).output]).output.contents).toEqual(expected);
  expect(link([assemble(source, { target }).output], { dwarfVersion: 5 }).output.contents).toEqual(expected);
  const cwd = temporaryFolder({ "a.s": "nop" });
  await succeed(inProcess("build -g -t armv4 a.s -o a.elf", { cwd }));
  expect(readFileSync(join(cwd, "a.elf")).equals(expected)).toBe(true);
});

const OPTIONS = `
        .file 0 "/work" "a.c" md5 0x00112233445566778899aabbccddeeff
        .file 1 "a.c" md5 0x00112233445566778899aabbccddeeff
        .file 2 "/include" "b.h" md5 0xff112233445566778899aabbccddeeff
        .globl _start
_start: .loc 1 10 4 view -0
        .loc 1 11 5 view .LVU1
        .loc 1 12 6 is_stmt 0 view .LVU2
        nop
        .loc 2 500 1 prologue_end discriminator 300
        .balign 16
        nop
        nop
        .loc 1 3 is_stmt 1 basic_block isa 2
        .loc 1 4 0 epilogue_begin
        nop
        .loc 1 5 2 view 0
        .word .LVU1, .LVU2
`;

armAs.test("every option of .loc gives the row that GNU as gives", async () => {
  const cwd = temporaryFolder({ "a.s": OPTIONS });
  await output(cwd, "arm-none-eabi-as -march=armv4 a.s -o gnu.o");
  await output(cwd, "arm-none-eabi-ld -Ttext=0x1000 gnu.o -o gnu.elf");
  await succeed(inProcess("as -t armv4 a.s -o a.o -Werror", { cwd }));
  await succeed(inProcess("ld a.o --base 0x1000 -o a.elf", { cwd }));
  const [theirs, ours] = ["gnu.elf", "a.elf"].map((name) => readFileSync(join(cwd, name)));
  const rowsOf = (bytes: Uint8Array) => readExecutable(asForeign(bytes), "a").readLines?.()[0].entries;
  expect(rowsOf(theirs)).toHaveLength(7);
  expect(rowsOf(ours)).toEqual(rowsOf(theirs));
  expect(readExecutable(ours, "a").sections[0].lines).toEqual(rowsOf(theirs));
  expect(sectionOf(ours, ".text").subarray(28, 36)).toEqual(sectionOf(theirs, ".text").subarray(28, 36));
  expect(await output(cwd, "addr2line -e a.elf 1010")).toBe("/include/b.h:500 (discriminator 300)\n");
});

test.each([
  [".loc 2 1", "no '.file 2' comes before it"],
  [".loc 1", "expected the line"],
  [".loc 1 2 3 is_stmt 2", "the value of is_stmt is 2, but the most is 1"],
  [".loc 1 2 3 colour", "'colour' is none of its options"],
  [".loc 1 2 view 3", "the view is 3, but the most is 0"],
  ['.file 1 "b.c"', "file 1 is 'a.c'"],
  [".file 2 b.c", "expected a name in quotes, not 'b.c'"],
])("%s is ignored with a warning", (line, cause) => {
  const { warnings } = assemble({ path: "a.s", contents: `.file 1 "a.c"\n${line}\nnop` }, { target: "armv4" });
  expect(warnings.map(({ message }) => message)).toEqual([`this '${line.split(" ")[0]}' is ignored: ${cause}`]);
});

describe.each([
  ["samples/isa/rv32im.isa", "rv32im", "riscv64-unknown-elf", "-march=rv32im -mabi=ilp32 -mno-relax -gdwarf-5"],
  ["armv4", "armv4", "arm-none-eabi", "-march=armv4 -gdwarf-4"],
  ["ppc32", "ppc32", "powerpc-linux-gnu", "-fno-pic -gdwarf-5"],
])("gcc -g -S for %s", (target, samples, prefix, flags) => {
  const check = async () => {
    const folder = temporaryFolder();
    const [text, ours, theirs] = ["a.s", "a.elf", "gnu.o"].map((name) => join(folder, name));
    const gcc = `${prefix}-gcc ${flags} -O2 -fno-reorder-functions`;
    await output(projectRoot, `${gcc} -S test/elf/dwarf/program.c -o ${text}`);
    await output(projectRoot, `${gcc} -c ${text} -o ${theirs}`);
    const inputs = `${text} samples/${samples}/start.s`;
    await succeed(inProcess(`build -t ${target} ${inputs} --base 0 -Werror -o ${ours}`, { cwd: projectRoot }));
    const rowsOf = async (path: string) => {
      const decoded = await output(folder, `${prefix}-readelf -W --debug-dump=decodedline ${path}`);
      // The view is left out, since readelf miscounts it in the tables of GNU as for RISC-V.
      return [...decoded.matchAll(/(program\.c|twice\.h) +(\d+) +(\w+).*?(x?)$/gm)].map((row) => row.slice(1).join());
    };
    const expected = await rowsOf(theirs);
    expect(expected.length).toBeGreaterThan(20);
    expect(await rowsOf(ours)).toEqual(expected);
    expect((await inProcess(`run ${ours}`)).status).toBe(68);
  };
  peer(`${prefix}-gcc`, `gcc-${prefix}`).test("builds, runs, and has the rows that GNU as gives", check, SLOW);
});
