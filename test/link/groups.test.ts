// COMDAT groups, which do what they do in GNU ld.
import { expect, test } from "vitest";
import { assemble } from "../../src/asm/assemble.ts";
import { disassemble } from "../../src/dis/disassemble.ts";
import { readObject, writeObject } from "../../src/elf/object.ts";
import { link } from "../../src/link/link.ts";
import { Source } from "../../src/support/source.ts";
import { errorOf } from "../asm/support.ts";
import { assembleText, targetNamed } from "../support/isa.ts";

/** The contents of each section in hex, once the objects have been through their files. */
function linked(texts: readonly string[], options = {}) {
  const { isa, info } = targetNamed("rv32im");
  const inputs = texts.map((text, index) => {
    const { object } = assemble(new Source(`${index}.s`, text), { isa, target: info, findFile: () => undefined });
    return { path: `${index}.o`, object: readObject(writeObject(object), `${index}.o`) };
  });
  const { sections } = link(inputs, { base: 0n, ...options }).executable;
  return Object.fromEntries(sections.map(({ name, contents }) => [name, Buffer.from(contents).toString("hex")]));
}

const copy = (value: number, linkage = ", comdat") => `
  .section .text.f, "axG", @progbits, f${linkage}; .globl f; f: .byte ${value}; inner:
  .section .rodata.f, "aMG", @progbits, 1, f${linkage}; .byte ${value + 1}
  .text`;

test("the first copy of a group is linked, and all modules use its symbols", () => {
  const sections = linked([`${copy(1)}; .byte f`, `${copy(5)}; .byte f`]);
  expect(sections).toEqual({ ".text": "0202", ".text.f": "01", ".rodata.f": "02" });
});

test("groups of other names stay, though their sections have one name", () => {
  const texts = ["a", "b", "a"].map(
    (group, value) => `.section .text, "axG", @progbits, ${group}, comdat; .byte ${value}`,
  );
  expect(linked([`.byte 9; ${texts[0]}`, texts[1], texts[2]])).toEqual({ ".text": "090001" });
});

test("a group that is not COMDAT is linked every time", () => {
  expect(errorOf(() => linked([copy(1, ""), copy(5, "")])).message).toContain("'f' is defined in both");
});

test("a local label in a copy that is left out is an error", () => {
  const { message } = errorOf(() => linked([copy(1), `${copy(5)}; .byte inner`]));
  expect(message).toContain("this refers to a place in '.text.f', but another file's copy of the group 'f' is linked");
});

test("--gc-sections keeps or removes a group as a whole", () => {
  const options = { gcSections: true, base: 0x10n };
  const start = (text: string) => [copy(1), `${copy(5)}; .globl _start; _start: ${text}`];
  expect(linked(start(".byte f"), options)).toEqual({ ".text": "10", ".text.f": "01", ".rodata.f": "02" });
  expect(linked(start(".byte 7"), options)).toEqual({ ".text": "07" });
});

test("the disassembly of an object keeps its groups and the flag R", () => {
  const heading = '.section .text.f, "axGR", @progbits, f, comdat';
  const { object } = assembleText("rv32im", `${heading}; f: ret`);
  expect(disassemble(targetNamed("rv32im").isa, object)).toContain(heading);
});
