import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import grammar from "../../src/generated/isa-grammar.json";
import { instructionsOf } from "../../src/isa/codec.ts";
import { loadIsa } from "../../src/isa/load/load.ts";
import { actions } from "../../src/isa/parse/actions.ts";
import { LineParser } from "../../src/support/grammar.ts";
import { decodeSource, Source } from "../../src/support/source.ts";
import { projectRoot } from "../support/files.ts";
import { blocksOf } from "../support/pages.ts";
import { loadText, MACHINE, reloadIsa } from "./load.ts";

const read = (path) => readFileSync(join(projectRoot, path), "utf8");

/** What a description means, without its places. */
function meaningOf(isa) {
  const forms = isa.forms.map((form) => ({ ...form, behaviour: form.behaviour?.() }));
  return JSON.stringify({ ...isa, forms, sources: [] }, (key, value) => {
    if (key === "span") return undefined;
    return typeof value === "bigint" ? `${value}` : value instanceof Map ? [...value] : value;
  });
}

describe("the examples of the description language load", () => {
  const examples = ["docs/reference/isa-language.md", "docs/reference/isa-behaviour.md"]
    .flatMap(blocksOf)
    .map(({ text }) => text);
  const starting = (start) => examples.find((text) => text.startsWith(start));
  const machine = `isa test "For the examples"
    memory mem: unit 8, address 32, big
    register gpr[256]: u32
    const CONSOLE = 0\n`;

  test.each([
    ["isa tiny", "", 5],
    ["memory code", 'isa test "For the examples"\n', 0],
    ["register gpr", 'isa test "For the examples"\nmemory mem: unit 8, address 32, big\n', 0],
    ["names reg", machine, 0],
    ["format B", machine, 0],
    ["operator hi", `${machine}names reg: u5 { r0..r31 }\n`, 4],
    ["mode source", `${machine}names reg: u4 { r0..r15 }\n`, 3],
    ["refuse jmpx", `${machine}names reg: u2 { r0..r3 }\nformat Long = op:6 d:2, value:8\n`, 1],
    ["func carry", machine, 0],
    ["on reset", machine, 0],
  ])("%s", (start, before, forms) => {
    expect(loadText(before + starting(start).replace("…", "")).forms).toHaveLength(forms);
  });
});

describe("two ways to write the same behaviour", () => {
  const bodyOf = (text, before = "") => {
    const isa = loadText(`${MACHINE}register f: f32\n${before}\nop x F "{d:reg}, {s:reg}" op = 0 { ${text} }`);
    return instructionsOf(isa)[0].behaviour().body;
  };

  test.each([
    ["r[0] = r[1] + r[2] * r[3] << 1 & 7 ^ 1 | 2", "r[0] = ((((r[1] + (r[2] * r[3])) << 1) & 7) ^ 1) | 2"],
    ["if r[0] & 1 == 0 || d == 1 && s == 1 { }", "if ((r[0] & 1) == 0) || ((d == 1) && (s == 1)) { }"],
    ["r[0] = u4(1) ++ u4(2) | 1", "r[0] = u4(1) ++ (u4(2) | 1)"],
    ["r[0] = d == 0 ? r[1] : s == 0 ? 1 : 2", "r[0] = d == 0 ? r[1] : (s == 0 ? 1 : 2)"],
    ["r[0] = 'A'; r[1] = -1; r[2] = ~0x80", "r[0] = 0b100_0001; r[1] = 255; r[2] = 0x7f"],
    ["f = 1e3; f = 2.5e-1", "f = 1000; f = 0.25"],
    ["for i in 1..3 { r[i] = i * 2 }", "r[1] = 2; r[2] = 4"],
    ["const N = 2; if N == 1 { nonsense } else if N == 2 { r[0] = N }", "r[0] = 2"],
    ["r[0] = width(r[1]) + width(half)", "r[0] = 12", "type half = u4"],
    ["low = 1; r[0] = u8(low)", "r[3][3:0] = 1; r[0] = u8(r[3][3:0])", "alias low = r[3][3:0]"],
    ["r[0] = double(3)", "r[0] = 6", "func double(n) = 2 * n"],
    ["if d == 0\n{\n r[0] = 1 +\n 2\n}\nelse\n{ r[0] = (4\n - 1) }", "if d == 0 { r[0] = 3 } else { r[0] = 3 }"],
    ...["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"].map((sign) => [`r[d] ${sign}= 3`, `r[d] = r[d] ${sign} 3`]),
  ])("%s", (one, other, before) => {
    expect(bodyOf(one, before)).toEqual(bodyOf(other));
  });

  test("a parameter's type may depend on an earlier parameter", () => {
    const setter = "setter cell(UNITS, value: u(8 * UNITS)) { mem[0, UNITS] = value }";
    const widths = bodyOf("cell(1) = 1; cell(4) = 1", setter).map(({ value }) => value.routine.locals);
    expect(widths).toEqual([[8], [32]]);
  });

  test("a function need not return after a call that never comes back", () => {
    const functions = "func trap() { pc = 0; finish }\nfunc get(a: u8): u8 { if a != 0 { return a }; trap() }";
    expect(bodyOf("r[0] = get(r[1])", functions)[0].value).toMatchObject({ op: "call", width: 8 });
  });

  test("the index of a place that is read and written is computed once", () => {
    expect(bodyOf("r[input()] += 1")).toEqual(bodyOf("let at = input(); r[at] = r[at] + 1"));
  });
});

test("a ## comment belongs to the line that it ends", () => {
  const isa = loadText(`${MACHINE}group F d = 0, s = 0 { ## Not an instruction
    op a op = 0 { } ## First
    ## Alone
    op b op = 1 { ## Second
      r[0] = 0 ## Of a statement
    }
    op c op = 2 { } # Plain
  }`);
  expect(isa.forms.map(({ summary }) => summary)).toEqual(["First", "Second", undefined]);
});

test("a description loads again from its own sources", () => {
  const parts = { a: `include "b"\npseudo a => "a"`, b: `if 1 { pseudo b => "b" } else { include "absent" }` };
  const isa = loadText(`${MACHINE}include "a"\ninclude "b"`, (name) => parts[name]);
  expect(isa.forms.map(({ mnemonic }) => mnemonic)).toEqual(["b", "a", "b"]);
  expect(meaningOf(reloadIsa(isa.sources))).toBe(meaningOf(isa));
});

describe("a file as people save it means the same", () => {
  const text = `# Café\n${read("samples/isa/rv32im.isa")}`;
  const load = (bytes) => meaningOf(loadIsa(decodeSource("saved.isa", bytes), { readInclude: () => undefined }));
  const clean = load(Buffer.from(text));

  test.each([
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
    ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["Latin-1", Buffer.from(text, "latin1")],
    ["tabs, and spaces at the ends of lines", Buffer.from(text.replace(/^ +/gm, "\t").replaceAll("\n", " \n"))],
    ["no-break spaces", Buffer.from(text.replace(/^ +/gm, "\u00a0"))],
    ["a line separator in a comment", Buffer.from(`# a\u2028b\n${text}`)],
    ["no final newline", Buffer.from(text.trimEnd())],
  ])("%s", (_, bytes) => {
    expect(load(bytes)).toBe(clean);
  });
});

describe("no sentence of the grammar has two parses", () => {
  const rulesOf = (name) => grammar.rules.filter((rule) => rule.name === name);
  const SAMPLES = { word: ["a", "op", "zero", "next", "when", "in"], keyword: ["where", "if"], number: ["1"] };
  const typeOf = (text) => (/^(const|let|if|else|for|while|return|finish|where)$/.test(text) ? "keyword" : "word");
  const source = new Source("sentence", "");

  // The fewest tokens that each symbol can come to, so that a sentence can be brought to its end.
  const least = new Map();
  const sizeOf = ({ symbols }) =>
    symbols.reduce((sum, each) => sum + (typeof each === "string" ? (least.get(each) ?? Infinity) : 1), 0);
  for (const _ of grammar.rules) {
    for (const rule of grammar.rules) least.set(rule.name, Math.min(least.get(rule.name) ?? Infinity, sizeOf(rule)));
  }

  function sentence(start, choices) {
    const choose = (options) => options[(choices.pop() ?? 0) % options.length];
    const expand = (symbol) => {
      if (symbol.literal)
        return { type: /^\w/.test(symbol.literal) ? typeOf(symbol.literal) : "", text: symbol.literal };
      if (symbol.type) return { type: symbol.type, text: choose(SAMPLES[symbol.type] ?? [symbol.type]) };
      const rules = rulesOf(symbol);
      const isFree = symbol.includes("$") || symbol === start ? choices.length > 0 : choose([0, 0, 0, 0, 0, 0, 1]);
      return choose(isFree ? rules : rules.filter((rule) => sizeOf(rule) === least.get(symbol))).symbols.flatMap(
        expand,
      );
    };
    return expand(start).map((token) => ({ ...token, source, start: 0, end: 0 }));
  }

  test.each(["Declaration", "Statement", "Alternative", "NamesRow", "Hole", "Expression"])("%s", (start) => {
    const idle = Object.fromEntries(Object.keys(actions).map((name) => [name, () => "parsed"]));
    const parser = new LineParser({ grammar: { ...grammar, start }, actions: idle, tokenNames: {} });
    const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 150, maxLength: 150 });
    const parses = (numbers) => parser.parse(sentence(start, [...numbers])) !== undefined;
    fc.assert(fc.property(choices, parses), { seed: 1, numRuns: start === "Declaration" ? 1000 : 200 });
  });
});
