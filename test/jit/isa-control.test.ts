// Where compiled code has to stop, take back or hand over, against the interpreter.
import { describe, expect, test } from "vitest";
import { byteMachine, EXITED } from "../sim/support.ts";
import { processorOf } from "../support/engines.ts";
import { bothIsa, diceOf } from "./support.ts";

const COMMON = `
  op count Short op = 3 { r[0] += 1; w[0] = w[0] * 6364136223846793005 + u64(r[0]) + u64(pc) }
  op maybe Long "{n:u8}" op = 4 { if w[0][40] { pc = u16(n) } }`;

/** Runs `it` in a loop. In lap n, r[0] is 2n - 1 there. */
function looping(statements, { declarations = "", ...options } = {}) {
  const isa = byteMachine(`${COMMON}\n${declarations}\nop it Short op = 5 {\n${statements}\n}`);
  return bothIsa(isa, "count; it; count; jump 0", options);
}

describe("an instruction that is given up has had no effect:", () => {
  const WRITES =
    "r[1] += 3; mem[0x2000, 4] += r[0]; mem[0x2002] += 1; z[r[0] % 3] += 5; z[1] += w[0]; small[u8(r[0]), 3] += 1";
  const declarations = `
    register z[3]: u64 = 0, zero 2
    memory small: unit 13, address 8, big
    memory short: unit 8, address 16, little, size 401`;
  const rarely = (statement) => `if r[0] % 64 == 1 { ${statement} }`;

  test.each([
    ["a fault", `if r[0] == 401 { fault("at {}", r[1]) }`, "fault"],
    ["a division by zero", "r[2] = 1000 / (r[0] - 401)", "fault"],
    ["a register beyond its array", "z[r[0] / 130] += 1", "fault"],
    ["a store beyond the memory", "short[u16(r[0])] = 1", "fault"],
    ["an exit", "if r[0] == 401 { exit(r[1]) }", "exit"],
    ["devices", rarely(`print(u8(r[1]) & 63); r[3] += u32(input()); report("{}", steps())`), "limit"],
    ["a store to a new page", "mem[0x3000 + 16 * u16(r[0]), 2] = 7", "limit"],
    ["a long loop", `r[4] = 0; ${rarely("while r[4] < 5000 { r[4] += 1 }")}`, "limit"],
    [
      "more writes than the log holds",
      `r[4] = 0; ${rarely("while r[4] < 1100 { r[4] += 1; mem[0x2000 + u16(r[4])] += 1 }")}`,
      "limit",
    ],
  ])("%s", (_, statements, kind) => {
    const both = looping(`${WRITES}\n${statements}\n${WRITES}`, { declarations, input: "abc" });
    expect(both.runInPieces(1200).kind).toBe(kind);
    expect(both.share).toBeGreaterThan(0.7);
  });
});

test.each([
  ["loops", "r[1] = r[0] % 7; while r[1] != 0 { r[1] -= 1; r[2] = 0; while r[2] < r[1] { r[2] += 1; w[1] += w[0] } }"],
  [
    "a loop that jumps and finishes",
    "r[1] = 0; while r[1] < 5 { r[1] += 1; if w[0][r[1] + 40] { pc = 0; finish } }; r[2] += 1",
  ],
  ["computed registers", "r[r[0] % 7 + 1] += r[u3(w[0] >> 50)]; w[u3(r[1]) | 1] ^= w[0]; r[3] += r[2]"],
  ["the count and the thread", "w[1] = w[1] * 3 + steps() + u64(thread()) + u64(pending())"],
  ["computed jumps", "pc = u16(w[0][45:44]) & 2"],
  [
    "a jump that a later one overrides",
    "pc = u16(w[0][39]) * 2; if w[0][41] { pc = 3 }; if w[0][42] { finish }; r[1] += 1",
  ],
  ["many branches", [0, 2, 3, 0, 2].map((to, bit) => `if w[0][${40 + bit}] { pc = ${to}; r[1] += ${bit} }`).join("\n")],
  ["calls in the midst of an expression", "r[1] = r[1] + bump() * r[1] + bump()"],
])("%s", (_, statements) => {
  const declarations =
    "func bump(): u32 { r[1] += 7; if w[0][43:41] == 0 { finish }; if w[0][44] { return r[0] }; return r[1] }";
  const both = looping(statements, { declarations });
  expect(both.runInPieces(1500).kind).toBe("limit");
  expect(both.share).toBeGreaterThan(0.8);
});

test.each([1, 2, 3, 4, 5, 6])("tangled loops with many ways in, seed %i", (seed) => {
  const dice = diceOf(seed);
  const blocks = Array.from({ length: 40 }, () => `count; maybe ${3 * dice.below(40)}`);
  const both = bothIsa(byteMachine(COMMON), `${blocks.join(";")}; jump 0`, { hotAfter: 2 * seed });
  both.runInPieces(20_000, [1500, 3, 777, 29]);
  expect(both.share).toBeGreaterThan(0.5);
});

test.each([
  ["an operand", "if r[0] % 300 == 299 { mem[4] ^= 2 }", "limit"],
  ["the next instruction", "if r[0] % 300 == 299 { mem[2] ^= 3 }", "limit"],
  ["itself", "if r[0] == 601 { mem[1] = 1 }", "exit"],
])("compiled code that overwrites %s", (_, statements, kind) => {
  const both = looping(statements);
  expect(both.runInPieces(1500).kind).toBe(kind);
  expect(both.share).toBeGreaterThan(0.3);
});

test.each([
  ["a line", "pending()[3]", "acknowledge(3)"],
  ["a line and a register", "pending()[3] && r[0] % 16 == 6", "acknowledge(3)"],
  ["a computed register", "r[u3(w[0] >> 61) | 4] > 40", "r[4] = 0; r[5] = 0; r[6] = 0; r[7] = 0"],
  ["memory", "mem[0x2000] == 50", "mem[0x2000] = 0; pc = 0"],
  ["the count", "steps() % 101 == 100", ""],
  ["the address", "pc == 2 && r[0] % 32 == 1", ""],
])("an interrupt that depends on %s lands on its instruction", (_, condition, action) => {
  const declarations = `on interrupt when ${condition} { report("{} {}", steps(), pc); ${action} }`;
  const interrupts = [{ step: 50, line: 3, every: 131 }];
  const both = looping("mem[0x2000] += 1; r[u3(r[0]) | 4] += 1", { declarations, interrupts });
  both.runInPieces(2000);
  expect(both.compiled.events.join("").split("\n").length).toBeGreaterThan(5);
  expect(both.share).toBeGreaterThan(0.7);
});

test("every step limit lands on its instruction", () => {
  const both = bothIsa(byteMachine(COMMON), "count; maybe 7; count; count; maybe 1; count; count; maybe 3; jump 0");
  for (let steps = 1; steps < 80; steps++) both.run(steps);
  both.run(450_000);
  expect(both.share).toBeGreaterThan(0.99);
});

test("breakpoints in code that is compiled already", () => {
  const both = bothIsa(byteMachine(COMMON), "count; maybe 0; count; maybe 0; count; maybe 0; count; jump 0");
  for (const address of [9n, 0n, 4n, 10n]) {
    both.each((machine) => machine.setBreakpoints([]));
    expect(both.run(500).kind).toBe("limit");
    both.each((machine) => machine.setBreakpoints([address]));
    for (let stop = 0; stop < 10; stop++)
      expect([both.run(5000).kind, both.compiled.machine.pc]).toEqual(["breakpoint", address]);
  }
  expect(both.share).toBeGreaterThan(0.7);
});

test("threads take the same turns", () => {
  const declarations = "shared register total: u34\non spawn { r[0] = 1000 * thread() }";
  const both = looping(
    `total = total * 3 + u34(thread()); mem[0x2000, 4] += r[0]
    if r[0] == 41 || r[0] == 91 || r[0] == 1100 + 1 { spawn(0) }
    if r[0] % 1000 == 601 { stop() }`,
    { declarations },
  );
  expect(both.runInPieces(10_000)).toEqual(EXITED);
  expect(both.compiled.machine.register("r", 0, 3)).toBe(3601n);
  expect(both.share).toBeGreaterThan(0.8);
});

test("a large part of a behaviour is compiled once it has begun to run", () => {
  const declarations = `
    func stir(x: u32): u32 { let y = x * 33 + r[2]; r[2] ^= y >> 3; return y ^ (y << 7) }
    func mixed(x: u32): u32 { if r[0] < 2000 { return x + 1 }; return ${"stir(".repeat(12)}x${")".repeat(12)} }`;
  const both = looping("r[1] = mixed(r[1])", { declarations });
  const { jit } = processorOf(both.compiled.machine);
  both.run(3000);
  expect(jit.bails).toBe(0);
  both.run(20_000);
  expect(jit.bails).toBeGreaterThan(0);
  expect(jit.bails).toBeLessThan(100);
});
