// Removing unused sections, and comparing that and the choice of members with GNU ld.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { archive, assemble, build, inspect, link, run } from "../../src/library/index.ts";
import { Dice } from "../differential/random/dice.ts";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { peer } from "../support/peer.ts";

const PAGED = `isa paged "Loads of the 6502"
memory mem: unit 8, address 16, little
register a: u8
format Short = code:8, n:8
format Long = code:8, n:16
op lda Short "{n:u8}" code = 0xa5 { a = mem[u16(n)] }
op lda Long "{n:u16}" code = 0xad { a = mem[n] }
pseudo status => "lda flags"
`;
const target = { path: "paged.isa", contents: PAGED };

const source = (name: string, text: string) => ({ path: `${name}.s`, contents: text.replaceAll("; ", "\n") });
const removedIn = ({ map }: { map: string }) => map.split("Sections removed")[1]?.match(/\S+(?= of )/g) ?? [];
const layoutOf = (rest: string) => ({
  path: "board.yaml",
  contents: `version: 1\nregions: { rom: { origin: 0, size: 16 } }\n${rest}`,
});

describe.each([false, true])("with shortest = %s", (shortest) => {
  const collect = (texts: readonly string[], options = {}) => {
    const sources = texts.map((text, index) => source(`m${index}`, text));
    return build(sources, { target, shortest, gcSections: true, format: "bin", listing: true, ...options });
  };

  test("what the entry leads to stays, and forms are chosen for what remains", () => {
    const built = collect([
      ".section .text.dead; dead: lda missing; lda table; .space 300; .section .text.main; _start: lda table; status",
      ".globl table, flags; .section .data.t; table: .short .Lx; .section .data.f; flags: .byte 6" +
        "; .section .data.x; .Lx: .byte 7; .section .data.a; a1: .short b1; .section .data.b; b1: .short a1",
    ]);
    expect(removedIn(built)).toEqual([".text.dead", ".data.a", ".data.b"]);
    const expected = shortest ? [0xa5, 4, 0xa5, 6, 7, 0, 6, 7] : [0xad, 6, 0, 0xad, 8, 0, 9, 0, 6, 7];
    expect([...built.output.contents]).toEqual(expected);
    expect(built.map).not.toContain("a1");
  });

  test("the roots", () => {
    const sections = [".init", ".fini", ".init_array.00101", ".ctors", ".vectors.low", ".vectors2", ".initial"];
    const text =
      sections.map((name) => `.section ${name}; .byte 1; `).join("") +
      '.section .flagged, "aR"; .byte 1; .section .named; named: .byte 1; .section .handler; handler: .byte 1' +
      "; .text; go: .byte 1; .section .fixed; .org 0x100; .short handler";
    const layout = layoutOf('place: [{ sections: "*", region: rom }]\nkeep: [.vectors]');
    const built = collect([text], { layout, entry: "go", keepSymbols: ["named", "namd"] });
    expect(removedIn(built)).toEqual([".vectors2", ".initial"]);
    expect(built.warnings).toMatchObject([{ message: expect.stringContaining("'namd' cannot be kept") }]);
  });

  test("only the definition that counts is kept, but a second strong one is still an error", () => {
    const weak = "_start: lda f; .weak f; .section .weak; f: .byte 1";
    const strong = ".globl f; .section .strong; f: .byte 2";
    expect(removedIn(collect([weak, strong]))).toEqual([".weak"]);
    expect(() => collect(["_start: .byte 0", strong, strong])).toThrow("'f' is defined in both");
  });

  test("without an entry symbol, the code that comes first is the root", () => {
    const layout = layoutOf("place: [{ sections: [.boot, .text], region: rom }]");
    const built = collect([".space 99; .section .unplaced; .byte 1", ".section .boot; .byte 5"], { layout });
    expect([removedIn(built), [...built.output.contents]]).toEqual([[".text", ".unplaced"], [5]]);
  });

  test("the code that comes first stays first", () => {
    const built = collect(["empty:; .section .text.f; .globl f; f: .byte 7", ".byte f"]);
    expect([...built.output.contents]).toEqual([1, 7]);
  });

  test("an entry that is an address must not move", () => {
    const text = ".byte 1, 2; .section .next; .byte 3";
    expect(removedIn(collect([text], { entry: 1 }))).toEqual([".next"]);
    expect(() => collect([text], { entry: 2 })).toThrow("moves section '.next' of m0.s, which holds the entry");
  });
});

test("an object holds the flag R", () => {
  const { output } = assemble(source("m", '_start: .byte 0; .section .a, "aR"; .byte 1; .section .b; .byte 2'), {
    target,
  });
  expect(removedIn(link([output], { gcSections: true }))).toEqual([".b"]);
});

const RV32IM = join(projectRoot, "samples/isa/rv32im.isa");
const gcc = peer("riscv64-unknown-elf-gcc", "gcc-riscv64-unknown-elf");
const gnuLd = peer("riscv64-unknown-elf-ld", "binutils-riscv64-unknown-elf");

const PROGRAM = `
extern int absent(void);
static const char *const names[] = { "zero", "seven" };
int counter = 30, spare[100] = { 1 }, zeroed;
int unused(void) { return absent() + spare[3]; }
__attribute__((noipa)) int pick(int n) {
  switch (n) { case 0: return 3; case 1: return counter; case 2: return zeroed; case 3: return 9; case 4: return n; }
  return names[n & 1][0];
}
int main(void) { return pick(1) + pick(2) + pick(5); }`;

gcc.test(
  "gcc's sections for each function and variable",
  () => {
    const flags = "-march=rv32im -mabi=ilp32 -O2 -ffunction-sections -fdata-sections -S -o - -x c -".split(" ");
    const contents = execFileSync(gcc.path, flags, { input: PROGRAM });
    const start = source("start", ".globl _start; _start: call main; li a7, 93; ecall");
    for (const shortest of [false, true]) {
      const built = build([start, { path: "p.s", contents }], { target: RV32IM, gcSections: true, shortest });
      expect(removedIn(built).sort()).toEqual([".data.spare", ".text.unused"]);
      expect(run(built.output).ending).toEqual({ kind: "exit", status: 30 + "s".charCodeAt(0) });
    }
  },
  { tags: "slow" },
);

/** Each section has a label `in_FILE_N`, by which an executable shows that it was kept. */
function randomSources(dice: Dice, count: number): string[] {
  const names = Array.from({ length: 2 * count }, (_, index) => `s${index}`);
  const owners = names.map(() => dice.between(0, count - 1));
  return Array.from({ length: count }, (_, file) => {
    const strong = names.filter((_, index) => owners[index] === file);
    const weak = names.filter((name) => !strong.includes(name) && dice.percent(5));
    const defined = [...(file === 0 ? ["_start"] : []), ...strong, ...weak];
    const weakUses = names.filter((name) => !defined.includes(name) && dice.percent(15));
    const sections = defined.map((name, index) => {
      const uses = dice.several(name === "_start" ? 2 : 0, 2, () =>
        dice.percent(20) ? `in_${file}_${dice.between(0, defined.length - 1)}` : dice.pick(names),
      );
      const header = `.section .data.${name}, "aw${dice.percent(5) ? "R" : ""}"`;
      return `${header}; .globl ${name}; ${name}:; in_${file}_${index}: .word ${[0, ...uses].join(", ")}`;
    });
    return [...[...weak, ...weakUses].map((name) => `.weak ${name}`), ...sections, ""].join("; ");
  });
}

gnuLd.test(
  "random programs take the members and keep the sections that GNU ld does",
  () => {
    const tool = (name: string) => gnuLd.path.replace(/ld$/, name);
    for (let seed = 1; seed <= Number(process.env.RANDOM_COUNT ?? 12); seed++) {
      const sources = randomSources(new Dice(seed), 11).map((text, index) => source(`m${index}`, text));
      const cwd = temporaryFolder(Object.fromEntries(sources.map(({ path, contents }) => [path, contents])));
      const gnu = (name: string, args: string) => execFileSync(tool(name), args.split(" "), { cwd, encoding: "utf8" });
      for (const { path } of sources) gnu("as", `${path} -o ${path.replace(".s", ".o")}`);
      gnu("ar", "rcs a.a m1.o m2.o m3.o m4.o m5.o");
      gnu("ar", "rcs b.a m7.o m8.o m9.o m10.o");
      gnu("ld", "--gc-sections -u s0 -Map map --start-group m0.o a.a m6.o b.a --end-group");
      const taken = readFileSync(join(cwd, "map"), "utf8").match(/^[ab]\.a\(\w+\.o\)/gm);
      const kept = gnu("nm", "a.out")
        .match(/in_\w+/g)
        ?.sort();

      const objects = sources.map((each) => assemble(each, { target }).output);
      const [a, b] = [archive(objects.slice(1, 6), { path: "a.a" }), archive(objects.slice(7), { path: "b.a" })];
      const options = { target, gcSections: true, keepSymbols: ["s0"] };
      for (const shortest of [false, true]) {
        const { map, output } = build([sources[0], a.output, sources[6], b.output], { ...options, shortest });
        expect(map.match(/(?<=^ {2})[ab]\.a\(\w+\.o\)/gm), `seed ${seed}`).toEqual(taken);
        expect(
          inspect(output)
            .text.match(/in_\w+/g)
            ?.sort(),
          `seed ${seed}`,
        ).toEqual(kept);
      }
    }
  },
  { tags: "slow" },
);
