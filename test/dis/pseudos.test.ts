import { join } from "node:path";
import { expect, test } from "vitest";
import { disassemble } from "../../src/dis/disassemble.ts";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { inProcess } from "../support/in-process.ts";
import { assembleText, targetNamed } from "../support/isa.ts";
import { peer } from "../support/peer.ts";
import { run, succeed } from "../support/process.ts";
import { expectRoundTrip } from "../targets/round-trip.ts";
import { gcc, MACHINE_FLAGS, RV32IM } from "../targets/rv32im/peers.ts";

const statementsOf = (text: string) => [...text.matchAll(/^ +([a-z].*?) +[#@;] [\da-f]+:/gm)].map(([, line]) => line);

// As GNU objdump prints them.
const RISC_V = `nop; li a0, -5; li a0, 0; mv a0, a1; not a0, a1; neg a0, a1; seqz a0, a1; snez a0, a1; sltz a0, a1
sgtz a0, a1; zext.b a0, a1; beqz a0, top; bnez a0, top; blez a0, top; bgez a0, top; bltz a0, top; bgtz a0, top; j top
jal top; jr a0; jr 4(a0); jalr a0; ret; fence; lw a0, 0(a1); addi a0, a1, 1; lui a0, 1; blt a0, a1, top`.split(/; |\n/);

test.each([
  ["rv32im", RV32IM, RISC_V],
  ["armv4", "armv4", ["neg r0, r1", "negsne r2, r3", "mov r0, #1"]],
  ["dlx", "dlx", ["mov r1, r2", "mov r1, -7", "addi r1, r2, 3"]],
])("pseudo-instructions of %s come back, from an executable and from an object", (_, target, lines) => {
  const { executable, object } = assembleText(target, `top:\n${lines.join("\n")}\n.globl _start\nnop\n_start:`);
  const ofObject = disassemble(targetNamed(target).isa, object, undefined, { showsPseudos: true });
  for (const text of [expectRoundTrip(target, executable, true), ofObject]) {
    expect(statementsOf(text).slice(0, lines.length)).toEqual(lines);
  }
});

test("an operand that the linker fills in is kept, and is not taken for zero", () => {
  const { isa } = targetNamed(RV32IM);
  const { object } = assembleText(RV32IM, ".weak far\nj far\naddi a0, a1, %lo(far)");
  expect(statementsOf(disassemble(isa, object, undefined, { showsPseudos: true }))).toEqual([
    "j far",
    "addi a0, a1, %lo(far)",
  ]);
});

const powerpc = peer("powerpc-linux-gnu-gcc", "gcc-powerpc-linux-gnu");

for (const [compiler, target, flags] of [
  [gcc, RV32IM, MACHINE_FLAGS],
  [powerpc, "ppc32", ["-mcpu=603", "-static", "-fno-pie"]],
] as const) {
  compiler.test(
    `compiled C has the mnemonics that objdump shows, with ${flags[0]}`,
    async () => {
      const cwd = temporaryFolder();
      const sources = ["interpreter.c", "sort.c"].map((name) => join(projectRoot, "samples/rv32im", name));
      const options = [
        "-O2",
        "-ffreestanding",
        "-nostdlib",
        "-Wl,-e,main,--unresolved-symbols=ignore-all,-z,muldefs",
        "-o",
        "a.elf",
      ];
      await succeed(run(compiler.path, [...flags, ...sources, ...options], { cwd }));
      const dump = await succeed(run(compiler.path.replace(/gcc$/, "objdump"), ["-d", "a.elf"], { cwd }));
      // objdump leaves the i out of RISC-V's addi and the like, and reads PowerPC's branch hints as later models do.
      const plain = (name: string) => name.replace(/^(add|and|x?or|sll|sr[la]|slt)i(u?)$/, "$1$2").replace(/[+-]$/, "");
      const theirs = [...dump.stdout.matchAll(/^ *[\da-f]+:\t[\da-f ]+\t(\S+)/gm)].map(([, name]) => plain(name));
      const { stdout } = await succeed(inProcess(`dis --pseudo -t ${target} a.elf`, { cwd }));
      expect(theirs.length).toBeGreaterThan(200);
      expect(statementsOf(stdout).map((line) => plain(line.split(" ")[0]))).toEqual(theirs);
    },
    { tags: "slow" },
  );
}
