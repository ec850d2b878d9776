import { expect, test } from "vitest";
import { assembleWith, errorOf, hexOf } from "./support.ts";

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

const files = {
  "self.s": '.include "other.s"',
  "other.s": '.include "self.s"',
  "always.s": '.if 1\n.include "always.s"\n.endif',
  ...Object.fromEntries(
    Array.from({ length: 40 }, (_, i) => [`${i}.s`, `${`.include "${i + 1}.s"\n`.repeat(2)}${"\n".repeat(200)}`]),
  ),
  "40.s": "",
};

test.each([
  ["an include cycle", '.include "self.s"', "'self.s' includes itself"],
  ["an include cycle behind a condition", '.include "always.s"', "nested more than 64 deep"],
  ["includes that double", '.include "0.s"', "at most 1000000 lines"],
  ["a macro that calls itself", ".macro m\nm\nm\n.endm\nm", "nested more than 64 deep"],
  ["an argument that doubles", ".macro m a\nm \\a\\a\n.endm\nm x", "33554432 characters"],
  ["a huge repetition", ".rept 1 << 40\n.endr", "out of range (0 to 1000000)"],
  ["repetitions that multiply", ".rept 1000\n.rept 999999\n.endr\n.endr", "at most 1000000 lines"],
  ["huge space", ".space 1 << 30", "the limit is 67108864"],
  ["huge space that is known late", ".space late\nlate = 1 << 30", "the limit is 67108864"],
  ["huge zeroed space", ".bss\n.space 1 << 62", "but the limit is 4294967295"],
  ["a huge fill", ".fill 1 << 24, 8", "the limit is 67108864"],
  ["huge alignment", ".align 1 << 30", "out of range (0 to 16777216)"],
  ["an address beyond the memory", ".org 1 << 40", "is outside 'mem'"],
  ["code beyond the memory", ".org 0xfffffffc\nnop\nnop", "has room for 4 from 0xfffffffc on"],
  ["too many sections", ".rept 40000\n.org 0\n.endr", "at most 30000 sections"],
  ["deep brackets", `.byte ${"(".repeat(5000)}1${")".repeat(5000)}`, "nested more than 64 deep"],
  ["deep conditions", ".if 1\n".repeat(100), "nested more than 64 deep"],
  ["a long expression", `.byte ${"-".repeat(5000)}1`, "at most 1000 tokens"],
  ["an unknown value that doubles", `v = outside\n${"v = v & v\n".repeat(12)}`, "at most 250 operations"],
  ["a long chain of later symbols", `.long s0\n${lines(5000, (i) => `s${i} = s${i + 1}`)}`, "more than 200 symbols"],
  ["a size that depends on itself", "a: .space b - a + 1\nb:", "still changes after 48 rounds"],
  ["an open comment", "nop /* nop", "this comment has no '*/'"],
])("%s is refused", (_, text, message) => {
  expect(errorOf(() => assembleWith("word", text, files)).diagnostics[0].message).toContain(message);
});

test("a long chain of calls is shown by its ends", () => {
  const [{ notes }] = errorOf(() => assembleWith("word", ".macro m\nm\n.endm\nm")).diagnostics;
  expect(notes.map(({ message }) => message)[3]).toBe("... 58 more levels ...");
  expect(notes).toHaveLength(7);
});

test("what lies just within the limits is assembled", () => {
  expect(hexOf("word", `.byte ${"(".repeat(64)}1${")".repeat(64)}, ${"-".repeat(998)}2`)).toBe("0102");
  expect(hexOf("word", `.byte ${Array(20_000).fill("-1, 2").join()}`)).toBe("ff02".repeat(20_000));
  expect(assembleWith("word", ".bss\n.space 0xffffffff").object.sections[0].size).toBe(0xffffffff);
});

test("a limit met in an import is reported once", () => {
  const { diagnostics } = errorOf(() => assembleWith("word", "bad\n.import <big.s>", { "big.s": ".space 1 << 30" }));
  expect(diagnostics.map(({ place }) => place.source.path)).toEqual(["main.s", "big.s"]);
});

test("many sections may each have the largest alignment, which a smaller one leaves as it is", () => {
  const text = lines(2000, (i) => `.section s${i}\n.balign 1 << 24\n.balign 4\n.byte 1`);
  const alignments = assembleWith("word", text).object.sections.map(({ alignment }) => alignment);
  expect(alignments).toEqual(Array(2000).fill(2 ** 24));
});

test("a misspelt section type is refused, not taken for progbits", () => {
  expect(errorOf(() => assembleWith("word", '.section .x, "aw", @nobit')).message).toContain("unknown section type");
});
