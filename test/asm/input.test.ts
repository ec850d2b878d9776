import { describe, expect, test } from "vitest";
import { writeObject } from "../../src/elf/object.ts";
import { assembleWith, errorOf, hexOf } from "./support.ts";

describe("a file gives the same bytes when saved with", () => {
  const clean = 'start: ld a, #1 ; caf\u00e9\n  /* two\n lines */ mov b, x\n  .asciz "\u00e9"\n  jmp start\n';
  const utf16 = Buffer.from(clean, "utf16le");
  test.each([
    ["nothing odd", clean],
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["CR", clean.replaceAll("\n", "\r")],
    ["a byte-order mark", `\ufeff${clean}`],
    ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
    ["UTF-16, big-endian", Buffer.from(`\ufeff${clean}`, "utf16le").swap16()],
    ["UTF-16 without a mark", utf16],
    ["Latin-1", Buffer.from(clean, "latin1")],
    ["tabs", clean.replaceAll(" ", "\t")],
    ["no-break spaces", clean.replaceAll(" ", "\u00a0")],
    ["no final newline", clean.trimEnd()],
    ["a DOS end-of-file mark", `${clean}\x1a`],
    ["upper case", clean.replace(/ld a|mov b, x|\.asciz|jmp/g, (text) => text.toUpperCase())],
    ["no space after commas and labels", clean.replace(/([,:]) /g, "$1")],
  ])("%s", (_, text) => {
    expect(hexOf("byte", text)).toBe("500116c3a90064f8");
    expect(hexOf("byte", '.include "saved.s"', { "saved.s": text })).toBe("500116c3a90064f8");
  });
});

test("a binary file gets one error", () => {
  const error = errorOf(() => hexOf("byte", new Uint8Array([0x7f, 0x45, 0x4c, 0x46, 1, 0, 0, 10, 9])));
  expect(error.message).toBe("main.s: error: 'main.s' is not a text file");
});

test("names that JavaScript objects have are ordinary names", () => {
  expect(hexOf("byte", "constructor = 1\n__proto__ = 2\n.byte constructor, __proto__")).toBe("0102");
  expect(errorOf(() => hexOf("byte", "toString a")).message).toContain("unknown instruction 'toString'");
});

test("definitions from outside are set before the first line", () => {
  const defines = new Map([
    ["A", "1 << 2"],
    ["B", "A + 1"],
  ]);
  expect(hexOf("byte", ".ifdef B\n.byte A, B\n.endif", {}, { defines })).toBe("0405");
  const bad = { defines: new Map([["1x", "1"]]) };
  expect(errorOf(() => hexOf("byte", "nop", {}, bad)).message).toContain("-D:1:1: error:");
});

test("files that include each other behind guards are read once", () => {
  const guarded = (name, other, value) => `.ifndef ${name}\n${name} = 1\n.include <${other}>\n.byte ${value}\n.endif`;
  const files = { "a.s": guarded("A", "b.s", 1), "b.s": guarded("B", "a.s", 2) };
  expect(hexOf("byte", '.include "a.s"\n.include "b.s"', files)).toBe("0201");
});

test(".incbin takes a part of a file, one byte to a unit", () => {
  const files = { blob: new Uint8Array([1, 2, 0, 0xff]) };
  expect(hexOf("byte", '.incbin "blob"\n.incbin "blob", 3\n.incbin "blob", 1, 1', files)).toBe("010200ffff02");
  expect(hexOf("wide", '.incbin "blob", 2', files)).toBe("0000ff00");
  expect(errorOf(() => hexOf("byte", '.incbin "blob", 1, 4', files)).message).toContain("4 is out of range (0 to 3)");
});

test("code remembers its lines, and a macro counts as its call", () => {
  const text = '.macro two\nnop\nnop\n.endm\njz far\ntwo\n.include "more.s"\n.space 200\nfar:';
  expect([...assembleWith("byte", text, { "more.s": "\nnop" }).object.sections[0].lines]).toEqual([
    { offset: 0, file: "main.s", line: 5 },
    { offset: 5, file: "main.s", line: 6 },
    { offset: 7, file: "more.s", line: 2 },
    { offset: 8, file: "main.s", line: 8 },
  ]);
});

describe(".import", () => {
  const namesOf = (text, files) => assembleWith("byte", text, files).object.imports.map(({ name }) => name);

  test("takes each source once, however it is reached", () => {
    const main = '.import <a.s>\n.import "b.s"\n.import <a.s>';
    const files = {
      "main.s": main,
      "a.s": ".import <b.s>\n.import <main.s>",
      "b.s": ".import <a.s>\n.import <c.s>",
      "c.s": "",
    };
    expect(namesOf(main, files)).toEqual(["a.s", "b.s", "c.s"]);
  });

  test("takes an object with its own imports, whatever its name", () => {
    const files = { "a.s": "nop" };
    const object = writeObject(assembleWith("byte", ".import <a.s>\njmp *", files).object);
    expect(namesOf(".import <library.s>\n.import <a.s>", { ...files, "library.s": object })).toEqual(["main.s", "a.s"]);
  });

  test("refuses an object for another target", () => {
    const object = writeObject(assembleWith("word", "nop").object);
    expect(errorOf(() => namesOf(".import <x.o>", { "x.o": object })).message).toContain("assembled for 'word'");
  });

  test("shows the chain that led to an error", () => {
    const { diagnostics } = errorOf(() => namesOf(".import <a.s>", { "a.s": ".import <b.s>", "b.s": "bad" }));
    expect(diagnostics[0].notes.map(({ place }) => place.source.path)).toEqual(["a.s", "main.s"]);
  });
});

test("a macro that another defines has private labels of its own", () => {
  const text = ".macro outer\n.macro inner\n.here: jmp .here\n.endm\n.endm\nouter\ninner\ninner";
  expect(hexOf("byte", text)).toBe("64fe64fe");
});
