// GNU as is the reference for the bytes of a source, and for what the disassembler prints.
import { expect, test } from "vitest";
import { assemble } from "../../../src/asm/assemble.ts";
import { disassemble } from "../../../src/dis/disassemble.ts";
import { link } from "../../../src/link/link.ts";
import { Source } from "../../../src/support/source.ts";
import { errorsOf } from "../../isa/load.ts";
import { assembleText, targetNamed } from "../../support/isa.ts";
import { GENERATED_STEMS, randomProgram } from "./generator.ts";
import { buildWithGnu, gnuAs } from "./peers.ts";

const SEED = Number(process.env.RANDOM_SEED ?? 1);
const { isa } = targetNamed("armv4");

const wordsOf = (code: Uint8Array) =>
  Array.from({ length: code.length / 4 }, (_, at) =>
    Buffer.from(code)
      .readUInt32LE(4 * at)
      .toString(16),
  );
const statementsOf = (listing: string) => [...listing.matchAll(/^ +(\S.*?) +@ [\da-f]+\b/gm)].map(([, text]) => text);

// The words are those of GNU as 2.40.
test.each([
  ["ldr r0, =0x12345678", "e51f0004 12345678", "ldr r0, [pc, #-4]"],
  ["ldr r0, =0x12345678; nop", "e51f0000 e1a00000 12345678", "ldr r0, [pc, #-0]"],
  ["ldrne r1, =-2", "13e01001", "mvnne r1, #1"],
  ["addeqs r0, r1, #-4", "2510004", "subseq r0, r1, #4"],
  ["mov r0, #4, 2", "e3a00104", "mov r0, #4, 2"],
  ["mov r2, r3, lsr #32", "e1a02023", "lsr r2, r3, #32"],
  ["stmfd sp!, {r4-r6, lr}", "e92d4070", "push {r4-r6, lr}"],
  ["nop; .byte 1; .align; nop", "e1a00000 1 e1a00000", "nop"],
  ["pop {pc}", "e49df004", "pop {pc}"],
  ["ldmneea r0, {r1, pc}^", "19508002", "ldmdbne r0, {r1, pc}^"],
  ["ldreqsh r0, [r1], -r2", "1100f2", "ldrsheq r0, [r1], -r2"],
  ["msr cpsr, r0", "e129f000", "msr cpsr_fc, r0"],
  ["mcr p15, 0, r0, c1, c0, 0", "ee010f10", "mcr p15, 0, r0, c1, c0"],
])("%s", (text, words, printed) => {
  const { code, executable } = assembleText("armv4", text);
  expect(wordsOf(code).join(" ")).toBe(words);
  expect(statementsOf(disassemble(isa, executable))[0]).toBe(printed);
});

test.each([
  ["mov r0, #0x101", "cannot encode 257"],
  ["ldrh r0, [r1, #256]", "256"],
  ["lsl r0, r1, #32", "32"],
  ["strsb r0, [r1]", "strsb"],
  ["ldr r0, =0x12345678; .space 4104", "pool"],
  ["bx lr", "ARMv4T"],
])("%s is refused", (text, message) => {
  expect(errorsOf(() => assembleText("armv4", text))).toContain(message);
});

test("the linker fills in constants, counts and offsets", () => {
  const text = "mov r0, #k; orr r0, r1, #k; lsl r0, r1, #k; add r0, r1, r2, asr #k; ldrh r0, [r1], #-k";
  const objects = [text, ".globl k; k = 4"].map((each, at) => {
    const { object } = assemble(new Source(`${at}.s`, each), { isa, target: targetNamed("armv4").info });
    return { path: `${at}.s`, object };
  });
  const [{ contents }] = link(objects).executable.sections;
  expect(wordsOf(contents).join(" ")).toBe("e3a00004 e3810004 e1a00201 e0810242 e05100b4");
});

test("the random programs have every mnemonic", () => {
  const stems = isa.forms.map(({ mnemonic, stems }) => stems?.[0] ?? mnemonic);
  const hasSuffix = /^(adrl|ldrt|strt|asl)$/;
  expect(new Set(stems.filter((stem) => !hasSuffix.test(stem)).concat("swi"))).toEqual(GENERATED_STEMS);
});

for (const syntax of ["unified", "divided"] as const) {
  gnuAs.test(
    `random programs in the ${syntax} syntax give the bytes of GNU as, and so does their disassembly`,
    async () => {
      const text = randomProgram(SEED + syntax.charCodeAt(0), syntax);
      const expected = wordsOf((await buildWithGnu(text)).code);
      const { code, executable } = assembleText("armv4", text);
      expect(wordsOf(code)).toEqual(expected);

      const listing = disassemble(isa, executable);
      expect(wordsOf(assembleText("armv4", listing).code)).toEqual(expected);
    },
    { tags: "slow" },
  );
}

gnuAs.test(
  "GNU as assembles what the disassembler prints",
  async () => {
    // Data may come back as instructions that GNU as refuses, and code that is loaded comes back as data.
    const text = randomProgram(SEED, "unified").replace(/^(\.word|ldr.*(=|\[pc|block|\. \+)).*$/gm, "");
    const { code, object } = assembleText("armv4", text);
    const listing = disassemble(isa, object);
    expect(listing).not.toMatch(/\.(long|byte)/);
    expect(wordsOf((await buildWithGnu(`.syntax unified\n${listing}`)).code)).toEqual(wordsOf(code));
  },
  { tags: "slow" },
);
