import { expect, test } from "vitest";
import { AddressIndex } from "../../src/elf/address-index.ts";
import type { ElfSymbol, LoadedSection } from "../../src/elf/model.ts";

function section(address: number, size: number, memory = 0): LoadedSection {
  const place = { address: BigInt(address), loadAddress: BigInt(address), memory, alignment: 1, size };
  const lines = [0, 2].map((offset) => ({ offset, file: "a.s", line: address + offset }));
  return { name: ".text", kind: "code", contents: new Uint8Array(size), lines, ...place };
}

const label = (name: string, section: number, value: number): ElfSymbol => {
  return { name, binding: "local", type: "none", section, value: BigInt(value), size: 0 };
};

const indexOf = (sections: LoadedSection[], symbols: ElfSymbol[]) =>
  new AddressIndex({ elfMachine: 0, entry: 0n, sections, symbols });

test("an address has the last label and line before it, of its own section", () => {
  const symbols = [label("late", 0, 42), label("first", 1, 10), label("alias", 1, 10), label("$d", 1, 12)];
  const index = indexOf([section(40, 4), section(10, 4), section(20, 4, 1)], symbols);
  const found = [9, 10, 13, 14, 15, 20, 41, 42].map((address) => index.find(BigInt(address)));
  expect(found.map(({ symbol, entry }) => `${symbol?.name ?? "-"} ${entry?.line ?? "-"}`).join()).toBe(
    "- -,first 10,first 12,first -,- -,- -,- 40,late 42",
  );
});

test("sections that overlap are all found", () => {
  const index = indexOf([section(20, 4), section(0, 100), section(8, 4)], []);
  expect([9n, 12n, 23n, 100n].map((address) => index.sectionsAt(address))).toEqual([[1, 2], [1], [0, 1], []]);
});

test("a lookup does not walk the symbols or the sections", () => {
  const count = 2000;
  let reads = 0;
  const counted = <Item extends object>(item: Item) =>
    new Proxy(item, {
      get(target, key) {
        reads++;
        return Reflect.get(target, key);
      },
    });
  const sections = Array.from({ length: count }, (_, at) => counted(section(8 * at, 4)));
  const symbols = sections.map((_, at) => counted(label(`f${at}`, at, 8 * at)));
  const index = indexOf(sections, symbols);
  for (let at = 0; at < count; at++) expect(index.find(BigInt(8 * at + 1)).symbol?.name).toBe(`f${at}`);
  expect(reads).toBeLessThan(50 * count);
});

test("overlays get the sequences of a line table that fit them, and code without a sequence has no line", () => {
  const sections = [section(16, 4), section(16, 8), section(40, 8)].map((each) => ({ ...each, lines: [] }));
  const sequence = (address: number, size: number, line: number) => {
    return { address: BigInt(address), size, entries: [{ offset: 0, file: "a.c", line }] };
  };
  const readLines = () => [sequence(16, 8, 2), sequence(16, 4, 1), sequence(40, 4, 3), sequence(0xffffffff, 4, 4)];
  const index = new AddressIndex({ elfMachine: 0, entry: 0n, sections, symbols: [], readLines });
  expect(sections.map((_, at) => index.linesOf(at)[0].line)).toEqual([1, 2, 3]);
  expect([43n, 44n].map((address) => index.find(address).entry?.line)).toEqual([3, undefined]);
});
