// Random behaviours, in random programs with loops and calls. Values pass from one instruction to the next, so this
// tries what the JIT folds, leaves unstored and checks only once, which a real description reaches only by luck.
import { expect, test } from "vitest";
import { describeIsa } from "../sim/support.ts";
import { bothIsa, diceOf, seedsOf } from "./support.ts";

const OPERATIONS = 24;
const FUNCTIONS = 4;
const FUNCTION_LENGTH = 24;
const CONSTANTS = [0, 1, 2, 3, 4, 31, 255, 0x7fff_ffff, 0x8000_0000, 0xffff_fffc, 0xffff_ffff];

class RandomBehaviours {
  constructor(readonly dice) {}

  choose(...makers) {
    return this.dice.pick(makers)();
  }

  register() {
    return `r[${this.dice.below(4)}]`;
  }

  /** Near one of two pointers, whose low bits may be cleared. */
  address() {
    const { below, pick } = this.dice;
    const address = `p[${below(2)}] ${pick(["+", "-"])} ${pick([0, 1, 4, 8, 60, 4096, `u32(u8(${this.register()}))`])}`;
    return pick([address, address, `(${address}) & 0xffff_fffc`]);
  }

  word(depth) {
    const { pick, below } = this.dice;
    if (depth <= 0) return below(4) === 0 ? `u32(${pick(CONSTANTS)})` : this.register();
    const part = () => this.word(depth - 1 - below(2));
    const low = below(24);
    return this.choose(
      () => `(${part()} ${pick(["+", "+", "-", "*", "&", "&", "|", "^"])} ${part()})`,
      () => `(${part()} + ~${part()} + 1)`,
      () => `(${part()} ${pick(["<<", ">>"])} ${pick([`u6(${below(40)})`, `${part()}[5:0]`])})`,
      () => `u32(${pick(["", "signed"])}(${part()}[${low + below(8)}:${low}]))`,
      () => `u32((${this.flag(depth - 1)} ++ ${part()}[7:0] ++ field)[${4 + below(9)}:${below(5)}])`,
      () => `(${this.flag(depth - 1)} ? ${part()} : ${part()})`,
      () => `(${this.register()} == 0 ? u32(1) : ${part()} / (${this.register()} | 1))`,
      () => `u32(${pick(["", "signed"])}(data[${this.address()}, ${pick([1, 2, 4])}]))`,
      () => `u32((u64(${part()}) * u64(${part()})) >> ${below(40)})`,
      () => `(rotl(${part()}, u5(${low})) & ${pick([2 ** low - 1, 2 ** 32 - 2 ** low, 0xff0, 0x0f00_0000])})`,
      () => `clamped(${part()})`,
    );
  }

  flag(depth) {
    const { pick, below } = this.dice;
    if (depth <= 0) return pick(["N", "Z", "C", "V", "(N == V)", `field[${below(4)}]`]);
    const [sign, part] = [pick(["", "signed"]), () => this.word(depth - 1)];
    return this.choose(
      () => `(${sign}(${part()}) ${pick(["==", "!=", "<", "<=", ">", ">="])} ${sign}(${part()}))`,
      () => `(${this.flag(depth - 1)} ${pick(["&&", "||", "^", "=="])} ${this.flag(depth - 1)})`,
      () => `(p[${below(2)}] & 3 == 0)`,
      () => `(!${this.flag(depth - 1)})`,
      () => `${part()}[${pick([0, 7, 31])}]`,
    );
  }

  statement(depth) {
    const { pick, below } = this.dice;
    const units = pick([1, 2, 4]);
    const nested = () => (depth > 0 ? this.statement(depth - 1) : `${this.register()} += 1`);
    return this.choose(
      () => `${this.register()} = ${this.word(2)}`,
      () => `${this.register()} += ${this.word(1)} + 0x9e37_79b9`,
      () => `${pick(["N", "Z", "C", "V"])} = ${this.flag(1)}`,
      () =>
        `r[0][${pick([0, 7, 31])}] = ${this.flag(1)}; r[0][8:7] = ${this.word(0)}[1:0]; C = r[0][${pick([0, 7, 31])}]`,
      () => `compare(${this.register()}, ${this.word(0)})`,
      () => `field = ${this.flag(1)} ++ ${this.flag(1)} ++ ${this.flag(0)} ++ V`,
      () => `data[${this.address()}, ${units}] = u${8 * units}(${this.word(1)})`,
      () => `p[${below(2)}] ${pick(["+= 4", "+= 4", "+= 1", "-= 8", "&= 0xffff_fffc"])}`,
      () => `if ${this.flag(1)} { ${nested()} } else { ${pick([nested(), "", "finish"])} }`,
      () =>
        `count = ${this.register()}[1:0]; while count != 0 { count -= 1; ${this.statement(0).replace(/^count.*/, "")} }`,
    );
  }
}

/** The pointers start at an edge of what the JIT lays out flat, or in the midst of it. */
function describeMachine(dice) {
  const random = new RandomBehaviours(dice);
  const statements = () => Array.from({ length: 1 + dice.below(2) }, () => random.statement(1)).join("; ");
  const operations = Array.from(
    { length: OPERATIONS },
    (_, at) => `op o${at} F "{n:u8}" op = ${16 + at} { ${statements()} }`,
  );
  const branches = [0, 1, 2, 3].map(
    (at) => `op b${at} F "{n:u8}" op = ${8 + at} { if ${random.flag(at % 2)} { pc = 2 * u16(n) } }`,
  );
  const pointer = () => dice.pick([0x2000, 0x2000, 0x7fff_fff0, 0x10, 0xffff_ff00]);
  return describeIsa(`
    memory mem: unit 8, address 16, little
    memory data: unit 8, address 32, ${dice.pick(["little", "big"])}
    register r[4]: u32; register p[2]: u32; register link: u16; register count: u2
    register N: u1; register Z: u1; register C: u1; register V: u1; register field: u4
    on reset { p[0] = ${pointer()}; p[1] = ${pointer()}; r[1] = 77; r[2] = 0x1234_5678 }
    func clamped(x: u32): u32 { if x[9] { return 9 }; if x[3] { C = 1; return x }; return ~x }
    func compare(a: u32, b: u32) {
      let d = a + ~b + 1
      N = d[31]; Z = d == 0; C = d <= a; V = ((a ^ d) & (~b ^ d))[31]
    }
    format F = op:8, n:8
    op jump F "{n:u8}" op = 1 { pc = 2 * u16(n) }
    op call F "{n:u8}" op = 2 { link = next; pc = 2 * u16(n) }
    op back F "{n:u8}" op = 3 { pc = link; link = 0 }
    op table F "{n:u8}" op = 4 { pc = 2 * (u16(n) + u16(r[0][2:0])) }
    op again F "{n:u8}" op = 5 { r[3] += 1; if r[3][2:0] != 0 { pc = 2 * u16(n) } }
    ${[...branches, ...operations].join("\n")}`);
}

function drawProgram({ below }) {
  return Array.from({ length: FUNCTIONS * FUNCTION_LENGTH }, (_, at) => {
    const place = at % FUNCTION_LENGTH;
    const ahead = at + 1 + below(Math.min(6, FUNCTION_LENGTH - place - 1) || 1);
    if (place === FUNCTION_LENGTH - 1) return at < FUNCTION_LENGTH ? "jump 0" : "back 0";
    const kind = below(20);
    if (kind < 3) return `b${below(4)} ${ahead}`;
    if (kind < 5) return `again ${at - below(Math.min(place, 8) + 1)}`;
    if (kind === 5 && place < FUNCTION_LENGTH - 9) return `table ${at + 1}`;
    if (kind < 10 && at < FUNCTION_LENGTH) return `call ${FUNCTION_LENGTH * (1 + below(FUNCTIONS - 1))}`;
    return `o${below(OPERATIONS)} 0`;
  }).join(";");
}

const shares = [];

test.each(seedsOf(12))("seed %i", (seed) => {
  const dice = diceOf(seed);
  const both = bothIsa(describeMachine(dice), drawProgram(dice), { hotAfter: dice.pick([1, 3, 10]) });
  expect(both.runInPieces(12_000, [700, 1, 333, 2000, 47])).toEqual({ kind: "limit" });
  shares.push(both.share);
});

test("most of that ran as compiled code", () => {
  expect(shares.reduce((sum, share) => sum + share) / shares.length).toBeGreaterThan(0.5);
});
