import { expect, test } from "vitest";
import { inspectElf } from "../../src/elf/inspect.ts";
import { renderElfInspection } from "../../src/elf/render-inspection.ts";
import { link } from "../../src/link/link.ts";
import { binary, datum, external, input, leaf, local, module, number, section, symbol } from "../link/objects.ts";

const value = binary(binary(leaf(1), "+", number(4)), "-", leaf("here"));
const main = input(
  "main",
  [section(".text", 4, { relocations: [datum(2, 2, value, { sign: "signed", place: "main.s:2:5" })] })],
  [local("all\x1b", "absolute", 2n ** 64n - 1n), external("far")],
  { imports: [module("lib", [section(".text", [1], { address: 0x200n })], [symbol("far", 0)])] },
);

test("an object, as JSON and as text", () => {
  const data = JSON.parse(JSON.stringify(inspectElf(main.object)));
  expect(data).toMatchObject({ kind: "object", symbols: [{ value: "0xffffffffffffffff" }, { section: "undefined" }] });
  expect(renderElfInspection(data)).toBe(`ELF object of main.s, for toy

Memories (name, unit bits, address bits, byte order, size)
  mem  8  32  little  0x100000000

Sections (name, kind, memory, address, size, alignment)
  .text  code  mem  -  4  1

Symbols (value, binding, section, name, place)
  0xffffffffffffffff  local   absolute   all\ufffd
  -                   global  undefined  far

Relocations of .text (offset, field, value, place)
  0x2  s16  (far + 4) - .  main.s:2:5

Imported module lib.s

Sections (name, kind, memory, address, size, alignment)
  .text  code  mem  0x200  1  1

Symbols (value, binding, section, name, place)
  0x0  global  .text  far
`);
});

test("an executable, ours or not", () => {
  const { executable } = link([main]);
  const data = JSON.parse(JSON.stringify(inspectElf(executable)));
  expect(data).toMatchObject({ kind: "executable", entry: "0x100", sections: [{ size: 4 }, { address: "0x200" }] });
  expect(renderElfInspection(inspectElf({ ...executable, target: undefined, elfMachine: 243 }))).toContain(
    "ELF executable, from another linker, for ELF machine 243, entry 0x100\n\nSections",
  );
});
