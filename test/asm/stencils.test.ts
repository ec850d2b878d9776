// A listing turns the fast path off, so the same source with and without one must give the same result.
// @module-tag slow
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { longBranches, realisticAssembly } from "../../bench/inputs/assembly.js";
import { assemble } from "../../src/asm/assemble.ts";
import { writeObject } from "../../src/elf/object.ts";
import { openTarget, type Target } from "../../src/host/described/descriptions.ts";
import { boundsOf } from "../../src/support/bit-field.ts";
import { InputError } from "../../src/support/diagnostics.ts";
import { Source } from "../../src/support/source.ts";
import { projectRoot } from "../support/files.ts";

const RV32IM = join(projectRoot, "samples/isa/rv32im.isa");
const rv32im = openTarget(RV32IM);

function outcome({ isa, info }: Target, text: string, listing: boolean): string {
  try {
    const { object, warnings } = assemble(new Source("main.s", text), {
      isa,
      target: info,
      findFile: () => undefined,
      listing,
    });
    return `${warnings.map(({ message }) => message)} ${Buffer.from(writeObject(object)).toString("hex")}`;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function expectSame(target: Target, text: string): string {
  const general = outcome(target, text, true);
  expect(outcome(target, text, false)).toBe(general);
  return general;
}

test("the rest of the code knows the fast path through one module", () => {
  const root = join(projectRoot, "src");
  const imported = readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => readFileSync(join(root, file), "utf8").match(/(?<=\/stencils\/)[\w-]+\.ts(?=")/g) ?? []);
  expect([...new Set(imported)]).toEqual(["fast-path.ts"]);
});

test("compiler-like code and long branches", () => {
  expect(expectSame(rv32im, realisticAssembly(6000))).not.toContain("error");
  expect(expectSame(rv32im, longBranches(200))).not.toContain("error");
});

test("lines that only resemble a common one", () => {
  const common = "addi a0, a1, 5\naddi a0, a1, -5\nli a0, 1\nlw a0, 4(sp)\nret\nbeq a0, a1, end\n".repeat(50);
  const accepted = [
    ...["010", "0x10", "0", "-0", "0xfffff800", "5 + 1", "5 # five", "5; ret", "2047"].map((n) => `addi a0, a1, ${n}`),
    ...["2048", "4096", "-2049", "999999999", "4294967295"].map((number) => `li a0, ${number}`),
    "ADDI A0, x31, 1\nret:\nret",
    ".if 0\nret\n.endif\n.rept 3\nret\n.endr\n.macro ret\nnop\n.endm\nret",
    ".byte 1\nret\nret",
    ".weak end",
    ".org 0x100000\nbeq a0, a1, end",
  ];
  expect(expectSame(rv32im, `${common}${accepted.slice(0, -3).join("\n")}\nend:`)).not.toContain("error");
  for (const lines of accepted.slice(-3)) expectSame(rv32im, `${common}${lines}\nend:`);
  const refused =
    "addi a0, a1, 2048\naddi a0, a1, -2049\naddi a0, a1, 09\naddi a0, a8, 1\naddi a0, a1, 1f\nlw a0, 4(sp\n";
  expect(expectSame(rv32im, `${common}${refused}.bss\nret\nend:`).match(/error/g)).toHaveLength(7);
});

test("symbols of every kind, in lines that are common", () => {
  const uses = (name: string) =>
    `beq a0, a1, ${name}\nbnez a2, ${name} # on\ncall ${name}\nla a3, ${name}\nj ${name}\n`;
  const common = `top:\n${["top", "end", "outside", "datum"].map(uses).join("").repeat(7)}`;
  const ending = "\n.text\nend: ret\n.data\ndatum: .word 1\n.Lhidden: .word 2\nother:\n";
  const accepted = [
    ...["other", ".Lhidden", "elsewhere", "top", "end", "a0"].map(uses),
    `near: ${uses("near")}.inner:\n${uses(".inner")}1:\n${uses("1b")}`,
    `${uses("far")}.space 5000\n${uses("top")}far:\n${uses("top")}`,
    `early:\nret\n${uses("early")}.weak early, late\n${uses("early")}${uses("late")}late:`,
    `${uses("alias")}alias = top + 4\n${uses("alias")}${uses(".")}`,
    `.section .text.more\n${uses("top")}${uses("end")}${uses("datum")}`,
    `caf\u00e9: ${uses("caf\u00e9")}a$b:\n${uses("a$b")}x: y:ret; ret\nli a0, 0xABCDEF01\nli a0, 0x7ffff800`,
  ];
  for (const lines of accepted) expect(expectSame(rv32im, common + lines + ending)).not.toContain("error");
  const refused = ["top:", "twice: twice: ret", ".:", uses(".Lnone"), "li a0, a0", "li a0, 0x", "li a0, 0x100000000"];
  for (const lines of refused) expect(expectSame(rv32im, common + lines + ending)).toContain("error");
});

test.each([RV32IM, "srm", "srm64m", "wpm", "zen"])("random operands for the forms of %s", (name) => {
  const target = openTarget(name);
  const forms = fc.sample(fc.constantFrom(...target.isa.forms), { seed: 1, numRuns: 25 });
  const outcomes = forms.map(({ mnemonic, syntax, operands }, seed) => {
    const texts = operands.map(({ names, range, relativeTo }) => {
      if (names) return fc.constantFrom(...names.values.keys());
      if (relativeTo) return fc.constantFrom("first", "last");
      return fc
        .bigInt(boundsOf(range))
        .map((value) => `${(value >> BigInt(range.zeroBits)) << BigInt(range.zeroBits)}`);
    });
    const lines = fc
      .sample(fc.tuple(...texts), { seed, numRuns: 120 })
      .map(
        (written) => `${mnemonic} ${syntax.map((item) => (typeof item === "number" ? written[item] : item)).join("")}`,
      );
    return expectSame(target, `first:\n${lines.join("\n")}\nlast:\n`);
  });
  expect(outcomes.filter((text) => !text.includes("error")).length).toBeGreaterThan(12);
});
