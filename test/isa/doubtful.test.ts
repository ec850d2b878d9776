// What a description may say, though it is likely a mistake or has an effect that is easy to miss.
import { expect, test } from "vitest";
import { temporaryFolder } from "../support/files.ts";
import { inProcess } from "../support/in-process.ts";
import { described } from "./described.ts";
import { errorsOf, loadText, MACHINE } from "./load.ts";

const storing = (value: string) => `${MACHINE}op set F "{d:reg}, {s:reg}" op = 1 { exit(u32(r[d] + ${value})) }\n`;

test("-200 as a u8 is still 56, but verify warns of it", async () => {
  const cwd = temporaryFolder({ "a.isa": storing("-200"), "a.s": "set r0, r0" });
  expect(await inProcess("run -t a.isa a.s", { cwd })).toMatchObject({ status: 56, stderr: "" });
  const { status, stderr } = await inProcess("verify a.isa", { cwd });
  expect(status).toBe(0);
  expect(stderr).toMatch(/^a.isa:6:\d+: warning: -200 does not fit in u8, and becomes 56\n/);
});

test.each(["-128", "255", "~0x80", "~0xff", "u8(-200)"])("%s is a u8 beyond doubt", (value) => {
  expect(loadText(storing(value)).warnings).toEqual([]);
});

test("a synonym or an affix can be refused, but the description's own lines may use it", () => {
  const { hex, errors } = described(`${MACHINE}affixes size: u1 { "" w }
format G = op:3 z:1 d:2 s:2
op "add{z:size}" | "plus{z}" G "{d:reg}, {s:reg}" op = 1
pseudo twice "{d:reg}" => "plus {d}, {d}"
refuse plus, addw => "it is withdrawn"
`);
  expect(errors("plus r0, r1")).toContain("'plus' cannot be assembled: it is withdrawn");
  expect(errors("addw r0, r1")).toContain("'addw' cannot be assembled: it is withdrawn");
  expect(hex("add r0, r1\nplusw r0, r1\ntwice r1\nplus = 3")).toBe("213125");
});

test.each(["flags & 1", "flags | 1 => x", "attribute 5 > y => x", "symbol => x"])("elf_lacks refuses %j", (text) => {
  expect(errorsOf(() => loadText(`${MACHINE}option elf_lacks = "${text}"\n`))).toContain("'elf_lacks' takes");
});
