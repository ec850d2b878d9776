// Sections that are stored in one memory and run in another.
import { expect, test } from "vitest";
import { readExecutable, writeExecutable } from "../../src/elf/executable.ts";
import { memoryImages } from "../../src/link/formats/image.ts";
import { link } from "../../src/link/link.ts";
import { readLayout } from "../../src/link/read-layout.ts";
import { Source } from "../../src/support/source.ts";
import { errorOf, input, memory, section, target, unitBytes } from "./objects.ts";

const layoutOf = (romSize: number) => `version: 1
regions:
  rom: { origin: 0, size: ${romSize} }
  ram: { origin: 0x40, size: 64, memory: ram }
place:
  - { sections: .text, region: rom }
  - { sections: [.data, .bss], region: ram, load: rom, symbols: { from: load, to: load_end, units: load_size } }
`;

/** Links one unit of code, and a section of data for each list of units. */
function linkData(romLayout: object, ramLayout: object, lists: number[][], romSize = 64) {
  const [rom, ram] = [memory({ name: "rom", ...romLayout }), memory({ name: "ram", ...ramLayout })];
  const data = lists.map((units, index) => section(`.data.${index}`, units, { layout: ram, memory: 1, kind: "data" }));
  const sections = [section(".text", [1], { layout: rom }), ...data, section(".bss", 5, { layout: ram, memory: 1 })];
  const object = input("a", sections, [], { target: target({ memories: [rom, ram], dataMemory: 1, origin: 0n }) });
  return { rom, ...link([object], { layout: readLayout(new Source("board.yaml", layoutOf(romSize))) }) };
}

test.for([
  [16, "little", 8, "little", [[1, 2, 3]], [0x0201, 0x0003]],
  [16, "big", 8, "little", [[1, 2, 3]], [0x0102, 0x0300]],
  [16, "little", 8, "big", [[1], [2], [3, 4, 5], [6]], [0x0201, 0x0403, 0x0605]],
  [32, "big", 8, "big", [[1], [2], [3], [4, 5]], [0x01020304, 0x05000000]],
  [32, "little", 16, "big", [[0x1122, 0x3344]], [0x33441122]],
  [24, "little", 8, "little", [[1, 2, 3, 4]], [0x030201, 0x000004]],
  [14, "little", 8, "little", [[0xff, 2]], [0x00ff, 0x0002]],
  [18, "big", 8, "big", [[0xff], [2, 3]], [0x0ff02, 0x00300]],
  [8, "little", 4, "little", [[1, 2, 3]], [0x21, 0x03]],
  [8, "little", 16, "big", [[0x1122], [0x3344]], [0x22, 0x11, 0x44, 0x33]],
  [8, "big", 16, "little", [[0x1122]], [0x11, 0x22]],
  [8, "big", 12, "big", [[0xabc, 0x123]], [0x0a, 0xbc, 0x01, 0x23]],
  [13, "little", 34, "big", [[0x3_0000_2001]], [1, 1, 0xc0]],
  [16, "big", 16, "little", [[0x1122]], [0x1122]],
] as const)(
  "%i-bit %s-endian ROM holds %i-bit %s-endian data %j",
  ([bits, endian, ramBits, ramEndian, lists, words]) => {
    const ram = { unitBits: ramBits, endian: ramEndian };
    const { rom, executable } = linkData(
      { unitBits: bits, endian },
      ram,
      lists.map((units) => [...units]),
    );
    const reread = readExecutable(writeExecutable(executable), "a.elf");
    expect(reread.sections).toEqual(executable.sections);
    const [image, ...others] = memoryImages(reread);
    expect(others).toEqual([]);
    expect(image.chunks.flatMap(({ bytes }) => [...bytes])).toEqual([...unitBytes([1, ...words], rom)]);
    const symbols = Object.fromEntries(reread.symbols.map(({ name, value }) => [name, Number(value)]));
    expect(symbols).toEqual({ from: 1, to: 1 + words.length, units: words.length });
  },
);

test("the map counts a word that two sections share once", () => {
  const map = linkData({ unitBits: 16 }, {}, [[1], [2, 3]]).map();
  expect(map).toMatch(/ 3 {2}region 'rom'/);
  expect(map).toContain(".data.1 (data, in ram, loaded at 0x00000001 in rom)");
});

test("packed data must fit in its load region", () => {
  expect(linkData({ unitBits: 16 }, {}, [[1, 2, 3, 4]], 3).warnings).toEqual([]);
  expect(errorOf(() => linkData({ unitBits: 16 }, {}, [[1, 2, 3, 4, 5]], 3))).toContain("overflows by 1 word");
});
