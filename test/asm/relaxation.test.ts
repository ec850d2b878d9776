import fc from "fast-check";
import { expect, test } from "vitest";
import { assembleWith, errorOf, hexOf } from "./support.ts";

const SHORT_JUMP = 0x64;
const LONG_JUMP = 0x65;

/** Line i has the label `l<i>`, a jump to line `target`, and `space` bytes. Checks each jump and gives its size. */
function assembleJumps(jumps: { target: number; space: number }[]) {
  const text = jumps.map(({ target, space }, index) => `l${index}: jmp l${target}\n.space ${space}`).join("\n");
  const { sections, symbols } = assembleWith("byte", `.org 0\n${text}`).object;
  const bytes = Buffer.from(sections[0].contents);
  const addresses = new Map(symbols.map(({ name, value }) => [name, Number(value)]));
  return jumps.map(({ target }, index) => {
    const at = addresses.get(`l${index}`);
    const isShort = bytes[at] === SHORT_JUMP;
    expect(isShort || bytes[at] === LONG_JUMP).toBe(true);
    expect(isShort ? at + 2 + bytes.readInt8(at + 1) : bytes.readUInt16LE(at + 1)).toBe(addresses.get(`l${target}`));
    return isShort ? 2 : 3;
  });
}

/** The slow way: lengthen one jump at a time. */
function leastSizes(jumps: { target: number; space: number }[]) {
  const sizes = jumps.map(() => 2);
  const addressOf = (line: number) => sizes.slice(0, line).reduce((sum, size, i) => sum + size + jumps[i].space, 0);
  for (;;) {
    const index = jumps.findIndex(({ target }, i) => {
      const distance = addressOf(target) - addressOf(i) - 2;
      return sizes[i] === 2 && (distance < -128 || distance > 127);
    });
    if (index < 0) return sizes;
    sizes[index] = 3;
  }
}

test("every jump reaches its label, and none is longer than it has to be", () => {
  const jump = fc.record({ target: fc.nat(19), space: fc.nat(30) });
  const programs = fc.array(jump, { minLength: 20, maxLength: 20 });
  fc.assert(
    fc.property(programs, (jumps) => {
      expect(assembleJumps(jumps)).toEqual(leastSizes(jumps));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("a chain in which each jump pushes the one before out of reach ends, and spares near jumps", () => {
  // Each jump spans 127 bytes: 125 of space, and the next jump.
  const chain = Array.from({ length: 300 }, (_, i) => `jmp l${i}\n${i > 0 ? `l${i - 1}:` : ""}\n.space 125`);
  const hex = hexOf("byte", `.org 0\nnear: jmp after\nafter:\n${chain.join("\n")}\n.space 9\nl299:`);
  expect(hex.slice(0, 4)).toBe("6400");
  expect(hex.length / 2).toBe(2 + 300 * 128 + 9);
});

test("padding between a jump and its label is counted", () => {
  expect(hexOf("byte", "jmp end\n.balign 128\nend: nop").slice(0, 4)).toBe("647e");
  expect(hexOf("byte", ".org 0\njmp end\n.balign 256\nend: nop").slice(0, 8)).toBe("650001ea");
});

test("a jump near the top of memory reaches the bottom", () => {
  expect(hexOf("byte", ".org 0xfff0\njmp 2")).toBe("6410");
});

test("a form is not taken back, and its own size counts in its operands", () => {
  const text = "start: ld a, 260 - 2 * (end - start)\nend:";
  expect(hexOf("byte", text)).toBe("58fe00");
  expect(errorOf(() => hexOf("byte", "start: ld a, (end - start) * 30000\nend:")).message).toContain("90000 is out");
});
