import { describe, expect, test } from "vitest";
import { readExecutable, writeExecutable } from "../../src/elf/executable.ts";
import { memoryImages } from "../../src/link/formats/image.ts";
import { link } from "../../src/link/link.ts";
import { readLayout } from "../../src/link/read-layout.ts";
import { decodeSource, Source } from "../../src/support/source.ts";
import {
  binary,
  datum,
  errorOf,
  external,
  HARVARD,
  input,
  leaf,
  local,
  memory,
  module,
  number,
  section,
  symbol,
  target,
  unitBytes,
} from "./objects.ts";

const places = ({ executable }) => executable.sections.map(({ name, address, size }) => [name, Number(address), size]);
const values = ({ executable }) =>
  Object.fromEntries(executable.symbols.map(({ name, value }) => [name, Number(value)]));
const code = ({ executable }) => [...executable.sections[0].contents];
const at = (file, line) => ({ lines: [{ offset: 0, file, line }] });
const fixed = (address, size, options = {}) => section(".text", size, { address: BigInt(address), ...options });

/** One byte that holds the value of an expression over `symbols`. */
const user = (name, value, symbols, field = {}) =>
  input(
    name,
    [section(".text", 1, { relocations: [datum(0, 1, value, { place: `${name}.s:4:9`, ...field })] })],
    symbols,
  );

describe("placement without a layout", () => {
  const USUAL = ["__text_start", "_etext", "__data_start", "_edata", "__bss_start", "__bss_end", "_end"];
  const a = input("a", [
    section(".bss", 5),
    section(".data", [1]),
    section(".text", [2, 3, 4]),
    section(".rodata", [5]),
  ]);
  const b = input(
    "b",
    [section(".text", [6], { alignment: 4 }), section(".bss", 8, { alignment: 8 })],
    USUAL.map((name) => external(name)),
  );

  test("code, constants, data and zeroed data follow each other from the origin", () => {
    const result = link([a, b]);
    expect(places(result)).toEqual([
      [".text", 0x100, 5],
      [".rodata", 0x105, 1],
      [".data", 0x106, 1],
      [".bss", 0x108, 16],
    ]);
    expect(code(result)).toEqual([2, 3, 4, 0, 6]);
    expect(USUAL.map((name) => values(result)[name])).toEqual([0x100, 0x105, 0x106, 0x107, 0x108, 0x118, 0x118]);
    expect(places(link([a], { base: 0x4000n }))[0]).toEqual([".text", 0x4000, 3]);
  });

  test("the usual symbols give way, and exist only when used", () => {
    expect(values(link([a]))).toEqual({});
    expect(values(link([b, input("c", [], [symbol("_end", "absolute", 7)])]))._end).toBe(7);
  });

  test("sections flow around fixed ones, and zeroed data stays in one piece", () => {
    const sections = [section(".text", 2), section(".rodata", 4), fixed(0x104, 2), fixed(0x110, 1), section(".bss", 4)];
    expect(places(link([input("a", sections), input("b", [section(".bss", 4)])]))).toEqual([
      [".text", 0x100, 2],
      [".text", 0x104, 2],
      [".rodata", 0x106, 4],
      [".text", 0x110, 1],
      [".bss", 0x111, 8],
    ]);
  });

  test("_end is free even if all code is fixed", () => {
    expect(values(link([input("a", [section(".text", 0), fixed(0x100, 9)], [external("_end")])]))._end).toBe(0x109);
  });

  test("a separate data memory starts at 0, and addresses count units", () => {
    const [layout, wide] = HARVARD.memories;
    const text = section(".text", [0x1000, 0], { layout, relocations: [datum(1, 1, leaf(0), { layout })] });
    const data = section(".data", [1, 2, 3], { layout: wide, memory: 1 });
    const main = input("a", [text, data], [local("third", 1, 2), external("_end")], { target: HARVARD });
    const result = link([main], { base: 8n });
    expect(places(result)).toEqual([
      [".text", 8, 2],
      [".data", 0, 3],
    ]);
    expect(code(result)).toEqual([...unitBytes([0x1000, 2], layout)]);
    expect(values(result)._end).toBe(3);
  });

  test("overlap names both sections", () => {
    const inputs = [input("a", [fixed(0x10, 8, at("a.s", 2))]), input("b", [fixed(0x17, 2, at("b.s", 5))])];
    expect(errorOf(() => link(inputs))).toBe(
      "b.s:5: error: section '.text' of b.o (0x17 to 0x18) overlaps section '.text' of a.o (0x10 to 0x17)\n" +
        "a.s:2: note: the other one starts here",
    );
  });

  test("a memory may be filled exactly, and overflow says by how much", () => {
    const options = { target: target({ memories: [memory({ addressBits: 9 })] }) };
    const linkOne = (sections, base) => link([input("a", sections, [], options)], { base });
    expect(places(linkOne([section(".text", 0xf0), section(".bss", 0x10)]))).toHaveLength(2);
    expect(errorOf(() => linkOne([section(".text", 0xf0), section(".data", 0x11), section(".bss", 2)]))).toBe(
      "a.o: error: memory 'mem' (0x100 to 0x1ff) overflows by 3 bytes: no room for section '.data' of a.o",
    );
    expect(errorOf(() => linkOne([fixed(0x1ff, 2)]))).toContain(
      "at 0x1ff overflows memory 'mem' (0x0 to 0x1ff) by 1 byte",
    );
    expect(errorOf(() => linkOne([], 0x200n))).toContain("code cannot start at 0x200");
  });
});

describe("symbols", () => {
  const constant = (name, value, options = {}) => input(name, [], [symbol("value", "absolute", value, options)]);
  const reader = user("main", leaf(0), [external("value")]);

  test("a strong symbol beats a weak one, the first weak one beats the rest, and a missing weak one is 0", () => {
    const weak = { binding: "weak" };
    const self = user("main", leaf(0), [symbol("value", "absolute", 1, weak)]);
    expect(code(link([self, constant("b", 2), constant("c", 3, weak)]))).toEqual([2]);
    expect(code(link([reader, constant("b", 2, weak), constant("c", 3, weak)]))).toEqual([2]);
    expect(code(link([user("main", binary(leaf(0), "+", number(9)), [external("value", weak)])]))).toEqual([9]);
  });

  test("a local symbol hides a global one", () => {
    expect(code(link([user("main", leaf(0), [local("value", "absolute", 1)]), constant("b", 2)]))).toEqual([1]);
  });

  test("a duplicate gives both places", () => {
    expect(errorOf(() => link([constant("a", 1, { place: "a.s:1:1" }), constant("b", 1, { place: "b.s:2:1" })]))).toBe(
      "b.s:2:1: error: 'value' is defined in both a.o and b.o\na.s:1:1: note: the first definition is here",
    );
  });

  test("an undefined symbol is reported once, with the nearest name", () => {
    const typo = (name) => user(name, leaf(0), [external("valeu")]);
    expect(errorOf(() => link([typo("a"), typo("b"), constant("c", 1)]))).toBe(
      "a.s:4:9: error: undefined symbol 'valeu'; did you mean 'value'?",
    );
  });

  test("an undefined symbol that some file keeps to itself gets a hint", () => {
    expect(errorOf(() => link([reader, constant("b", 1, { binding: "local", place: "b.s:7:1" })]))).toContain(
      "b.s:7:1: note: it is defined here, but not exported; add '.globl value'",
    );
  });

  test("a value that does not fit names its limit, symbol and place", () => {
    const distance = user("main", binary(leaf(0), "-", leaf("here")), [external("value")], {
      sign: "signed",
      zeroBits: 1,
    });
    const linkTo = (address) => link([distance, constant("b", address)]);
    expect([0x80, 0x17e].map((address) => code(linkTo(address)))).toEqual([[0x80], [0x7e]]);
    expect(errorOf(() => linkTo(0x180))).toBe(
      "main.s:4:9: error: 128 is out of range (-128 to 126): 'value' is 0x180, this is at 0x100",
    );
    expect(errorOf(() => linkTo(0x103))).toContain("3 is not a multiple of 2: 'value' is 0x103");
    const quotient = user("main", binary(number(1), "/", leaf(0)), [external("value")]);
    expect(errorOf(() => link([quotient, constant("b", 0)]))).toContain("main.s:4:9: error: division by zero");
  });

  test("an import is linked once, and not at all if it is among the inputs", () => {
    const library = [[section(".text", [7])], [symbol("shared", 0)]];
    const importer = (name, byte) =>
      input(name, [section(".text", [byte])], [], { imports: [module("lib", ...library)] });
    expect(code(link([importer("a", 1), importer("b", 2)]))).toEqual([1, 2, 7]);
    expect(code(link([importer("a", 1), input("lib", ...library), importer("b", 2)]))).toEqual([1, 7, 2]);
  });
});

describe("the entry", () => {
  const starter = (name, make = local) => input(name, [section(".text", 4)], [make("_start", 0, 2), local(name, 0, 1)]);
  const plain = input("plain", [fixed(0, 4), section(".text", 4)]);
  const entry = (inputs, wanted) => Number(link(inputs, { entry: wanted }).executable.entry);

  test("is what was asked for, else _start, else the start of code", () => {
    expect(["b", "0x20", "32"].map((wanted) => entry([starter("a"), starter("b")], wanted))).toEqual([0x105, 32, 32]);
    expect(entry([starter("a"), starter("b", symbol)])).toBe(0x106);
    expect(entry([starter("a"), starter("b")])).toBe(0x102);
    expect(entry([plain, starter("b")])).toBe(0x106);
    expect(entry([plain])).toBe(0x100);
  });

  test("must be clear, defined and in memory", () => {
    expect(errorOf(() => entry([plain, starter("a"), starter("b")]))).toContain("export one with '.globl _start'");
    expect(errorOf(() => entry([starter("a")], "start"))).toContain("'start' is not defined; did you mean '_start'?");
    expect(errorOf(() => entry([plain], "0x100000000"))).toContain("outside memory 'mem'");
  });
});

test("targets cannot be mixed", () => {
  const withTarget = (options) => [input("a", []), input("b", [], [], { target: target(options) })];
  expect(errorOf(() => link(withTarget({ name: "other" })))).toBe(
    "b.o: error: it is for the target 'other', but a.o is for 'toy'",
  );
  expect(errorOf(() => link(withTarget({ memories: [memory({ endian: "big" })] })))).toContain("has other memories");
  expect(link(withTarget({})).warnings).toEqual([]);
  expect(link(withTarget({ description: [{ name: "toy.isa", text: "" }] })).warnings).toMatchObject([{ place: "b.o" }]);
});

describe("layout files", () => {
  const LAYOUT = `version: 1
regions:
  rom: { origin: 0x0000, size: 1K }
  ram:
    origin: 0x8000_0000
    size: 256
    symbols: { stack_top: end }
place:
  - { sections: [.text.boot, .text, .rodata], region: rom }
  - sections: .data
    region: ram
    load: rom
    align: 4
    symbols: { data_start: start, data_end: end, data_load: load, data_size: size }
  - { sections: "*", region: ram, symbols: { bss_start: start, bss_end: end } }
symbols:
  uart: 0xff00
`;
  const layoutOf = (text) => readLayout(new Source("board.yaml", text));
  const program = (bss = 16) => [
    input("a", [section(".text.main", [1, 2]), section(".data", [3]), section(".bss", bss)], [symbol("main", 0)]),
    input("b", [section(".text.boot", [4]), section(".data", [5, 6, 7], { alignment: 2 })], [local("table", 1, 1)]),
  ];
  const result = link(program(), { layout: layoutOf(LAYOUT) });

  test("place sections in regions, and copy data from ROM", () => {
    const ram = 0x80000000;
    expect(places(result)).toEqual([
      [".text.boot", 0, 1],
      [".text.main", 1, 2],
      [".data", ram, 5],
      [".bss", ram + 8, 16],
    ]);
    expect(values(result)).toEqual({
      main: 1,
      table: ram + 3,
      uart: 0xff00,
      stack_top: ram + 256,
      data_start: ram,
      data_end: ram + 8,
      data_load: 4,
      data_size: 8,
      bss_start: ram + 8,
      bss_end: ram + 24,
    });
    const [{ chunks }] = memoryImages(readExecutable(writeExecutable(result.executable), "f"));
    expect(chunks.at(-1)).toEqual({ address: 4n, bytes: Uint8Array.of(3, 0, 5, 6, 7) });
  });

  test("the map shows regions, sections, files and symbols", () => {
    const map = result.map().replace(/ +/g, " ");
    expect(map).toContain(
      " 0x00000000 8 region 'rom', 0% of 1024 bytes\n 0x80000000 21 region 'ram', 8% of 256 bytes\n",
    );
    expect(map).toContain(
      " 0x80000000 5 .data (data, loaded at 0x00000004)\n" +
        " 0x80000000 1 a.o\n 0x80000002 3 b.o\n 0x80000003 table (local)\n",
    );
    expect(map).toContain(" 0x0000ff00 uart\n");
  });

  test("UTF-16 with CRLF gives the same program", () => {
    const layout = readLayout(
      decodeSource("board.yaml", Buffer.from(`\ufeff${LAYOUT.replaceAll("\n", "\r\n")}`, "utf16le")),
    );
    expect(link(program(), { layout }).executable).toEqual(result.executable);
  });

  test("overflow, and --base", () => {
    const layout = layoutOf(LAYOUT);
    expect(errorOf(() => link(program(250), { layout }))).toContain(
      "'ram' (0x80000000 to 0x800000ff) overflows by 2 bytes",
    );
    expect(errorOf(() => link(program(), { layout, base: 0n }))).toContain("--base cannot be used");
  });

  test("regions of a second memory", () => {
    const data = section(".data", [1], { layout: HARVARD.memories[1], memory: 1 });
    const regions = "regions: { rom: { origin: 0, size: 9 }, ram: { memory: data, origin: 7, size: 9 } }";
    const linkWith = (keys) =>
      link([input("a", [data], [], { target: HARVARD })], {
        layout: layoutOf(`version: 1\n${regions}\nplace: [{ sections: .data, ${keys} }]`),
      });
    expect(places(linkWith("region: ram"))).toEqual([[".data", 7, 1]]);
    expect(errorOf(() => linkWith("region: rom"))).toContain("belongs in memory 'data', but region 'rom' is not in it");
    expect(linkWith("region: ram, load: rom").executable.sections).toMatchObject([{ address: 7n, loadMemory: 0 }]);
  });

  test.each([
    ["version: 1", "version: 2", "1:10: error: this isaforge reads layouts of version 1 only"],
    ["version: 1", "", "1:1: error: the layout lacks 'version'"],
    ["size: 1K", "size: big", "3:32: error: 'size' must be a number such as"],
    ["size: 1K", "size: 0", "3:32: error: 'size' is out of range (1 to"],
    ["size: 1K", "size: 6", "region 'rom' (0x0 to 0x5) overflows by 6 bytes: no room for section '.data'"],
    ["size: 1K", "size: 8G", "3:3: error: region 'rom' ends 4294967296 bytes beyond memory 'mem'"],
    ["size: 1K", "size: 1K, memory: io", "3:44: error: 'toy' has no memory 'io' (known: mem)"],
    ["0x8000_0000", "0", "(0x2 to 0x4) overlaps section '.text.main' of a.o (0x1 to 0x2)"],
    ["align: 4", "aling: 4", "13:5: error: unknown key 'aling' in an item of 'place'; did you mean 'align'?"],
    ["load: rom", "load: rum", "12:11: error: there is no region 'rum'; did you mean 'rom'?"],
    ["stack_top: end", "stack_top: top", "7:27: error: 'stack_top' must be one of start, end, size"],
    ["  ram:", "  rom:", "4:3: error: 'rom' is given twice"],
    [".rodata", ".data", "10:15: error: '.data' is placed twice"],
    [".rodata", ".ro*", "'*' must stand alone"],
    ['"*"', "*", "put '*' in quotes"],
    ['"*"', ".bs", "a.o: error: board.yaml does not place section '.bss' of a.o; did you mean '.bs'?"],
    ["uart", "main", "'main' is defined in both the layout and a.o\nboard.yaml:17:3: note"],
    ["  uart", "\tuart", "17:1: error: not valid YAML"],
    ["size: 256", "size: *rom", "6:11: error: YAML aliases are not supported here"],
    ["size: 256", "size:", "6:5: error: 'size' must be a number"],
  ])("%s as '%s'", (from, to, message) => {
    expect(errorOf(() => link(program(), { layout: layoutOf(LAYOUT.replace(from, to)) }))).toContain(message);
  });

  test("empty, huge and deeply nested files are refused", () => {
    expect(errorOf(() => layoutOf(""))).toContain("the layout must be a mapping of keys to values");
    expect(errorOf(() => layoutOf("#".repeat(200_000)))).toContain("the limit is 131072");
    expect(errorOf(() => layoutOf(`a: ${"[".repeat(20_000)}`))).toContain("not valid YAML");
  });
});
