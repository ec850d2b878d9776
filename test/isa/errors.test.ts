// Each description in errors/ must be refused with the messages in its .golden file. UPDATE_GOLDEN=1 rewrites those.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { projectRoot } from "../support/files.ts";
import { errorsOf, loadFile, loadText, MACHINE } from "./load.ts";

const folder = join(projectRoot, "test/isa/errors");

test.each(readdirSync(folder).filter((name) => name.endsWith(".isa")))("%s", (name) => {
  const errors = errorsOf(() => loadFile(folder, name));
  expect(errors).not.toBe("");
  const golden = join(folder, `${name}.golden`);
  if (process.env.UPDATE_GOLDEN) writeFileSync(golden, `${errors}\n`);
  expect(`${errors}\n`).toBe(readFileSync(golden, "utf8"));
});

describe("limits", () => {
  const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
  const doing = (body) => `op x F op = 0, d = 0, s = 0 { ${body} }`;
  const nested = (depth, open, middle, close) => open.repeat(depth) + middle + close.repeat(depth);
  const calls = (depth) => `func g0(a: u8) = a\n${lines(depth - 1, (n) => `func g${n + 1}(a: u8) = g${n}(a)`)}`;
  const elseChain = (inner) => `${"if r[0][0] { }\nelse ".repeat(90)}{\n${inner}\n}`;

  test.each([
    ["brackets", `const A = ${nested(65, "(", "1", ")")}`, "brackets are nested more than 64 deep"],
    ["brackets in an operand", `pseudo x "{a:u${nested(400, "(", "1", ")")}}" => "x"`, "nested more than 64 deep"],
    ["groups", nested(65, "group {", "", "}"), "nested more than 64 deep"],
    ["tokens", `const A = ${"1 +\n".repeat(600)} 1`, "at most 1000 tokens"],
    ["a long sum", doing(`r[0] = r[0]${" + 1".repeat(450)}`), "nested more than 400 deep"],
    ["else within else", doing([1, 2, 3, 4, 5].reduce(elseChain, "")), "nested more than 400 deep"],
    ["calls", `${calls(65)}\n${doing("r[0] = g64(r[0])")}`, "calls are nested more than 64"],
    [
      "depth through calls",
      `func f0(a: u8) = a\n${lines(9, (n) => `func f${n + 1}(a: u8) = ${"~".repeat(100)}f${n}(a)`)}`,
      "nested more than 400 deep",
    ],
    [
      "doubling calls",
      `func g0(a: u8) = a\n${lines(40, (n) => `func g${n + 1}(a: u8) = g${n}(a) + g${n}(a)`)}`,
      "more than 100000 operations",
    ],
    [
      "doubling aliases",
      `alias a0 = r[0]\n${lines(40, (n) => `alias a${n + 1} = a${n} + a${n}`)}`,
      "more than 100000 operations",
    ],
    [
      "doubling operators",
      `operator o0(v) = v\n${lines(40, (n) => `operator o${n + 1}(v) = o${n}(v) + o${n}(v)`)}`,
      "more than 1000 parts",
    ],
    [
      "doubling modes",
      `mode m0 { "x" }\n${lines(40, (n) => `mode m${n + 1} { "{a:m${n}}{b:m${n}}" }`)}\npseudo x "{a:m40}" => "x"`,
      "at most 256 parts",
    ],
    [
      "forms, even those that are left out",
      `names n: u16 { n0..n65535 }\npseudo "x{a:n}{b:n}" where 0 => "x"`,
      "more than 100000 instruction forms",
    ],
    [
      "all behaviours together",
      `names n: u8 { n0..n255 }\nformat G = a:8\nop "x{a:n}" G { for i in 0..90000 { } }`,
      "more than 3000000 operations in all",
    ],
    [
      "the search for overlaps",
      `format G = v:12 0x0\n${lines(40, (n) => `op x${n} G "{v:u12}" where v == ${n} { }`)}`,
      "needs more than 2000000 encodings",
    ],
  ])("%s", { timeout: 60_000 }, (_, text, message) => {
    expect(errorsOf(() => loadText(MACHINE + text))).toContain(message);
  });

  test("includes that never end", () => {
    const deeper = (name) => `group { include "${name}x" }`;
    expect(errorsOf(() => loadText(`${MACHINE}include "x"`, deeper))).toContain("nested more than 64 deep");
    expect(errorsOf(() => loadText(MACHINE + 'include "x"\n'.repeat(1001)))).toContain("at most 1000 includes");
  });

  test("what is just within them loads", () => {
    const deepest = `func deep(a: u8): u8 { return ${nested(62, "(", "a", ")")} }`;
    const text = `${deepest}\n${calls(64)}
      ${doing(`r[0] = ${"~".repeat(380)}deep(r[1]); r[1] = g63(r[1])`)}
      const A = ${nested(64, "(", "1", ")")}
      const B = ${"-".repeat(990)}1`;
    expect(loadText(MACHINE + text).forms).toHaveLength(1);
  });
});

test("a character with an unknown escape is refused, not read as its letter", () => {
  expect(errorsOf(() => loadText(`${MACHINE}const A = '\\b'`))).toContain("unknown escape '\\b'");
  const known = loadText(`${MACHINE}option origin = '\\n' + '\\\\' + '\\''`);
  expect(known.options.origin).toBe(10n + 92n + 39n);
});
