// Windows onto banks, and the setters of memories.
import { expect, test } from "vitest";
import { BothEngines, isaState } from "../support/engines.ts";
import {
  byteMachine,
  dataSection,
  EXITED,
  executableOf,
  perform,
  sectionOf,
  seeded,
  start,
  valuesOf,
} from "./support.ts";

const WINDOWS = `
  memory store: unit 8, size 96
  window low: at 0x40, size 16, shows store
  window high: at 0x50, size 32, shows store, bank 2
  op low Long "{n:u8}" op = 3 { low = u3(n) }
  op high Long "{n:u8}" op = 4 { high = u2(n) }`;

const inStore = (section, loadAddress) => ({ ...section, loadMemory: 1, loadAddress });

function onBoth(isa, program, hotAfter) {
  const begin = (options) => {
    const machine = start(isa, program, options);
    return { machine, events: machine.written };
  };
  return new BothEngines(begin, isaState, hotAfter);
}

test.for([1, 2])("windows and their store act as one array, in both engines: seed %i", { tags: "slow" }, (seed) => {
  const isa = byteMachine(`${WINDOWS}
    op put Long "{n:u8}" op = 5 { r[1] += 0x0307; mem[u16(n), 2] = u16(r[1]) }
    op get Long "{n:u8}" op = 6 { r[0] = r[0] * 31 + u32(mem[u16(n)]) }
    op poke Long "{n:u8}" op = 7 { store[u7(n)] += 1 }
    op peek Long "{n:u8}" op = 8 { r[0] = r[0] * 31 + u32(store[u7(n)]) }
    op again Short op = 9 { pc = 0x1000 }`);
  const random = seeded(seed);
  const store = new Uint8Array(96);
  let [low, high, sum, count] = [0, 2, 0, 0];
  const indexOf = (address) => (address < 0x50 ? low * 16 + address - 0x40 : high * 32 + address - 0x50);
  const add = (unit) => (sum = (Math.imul(sum, 31) + unit) >>> 0);
  const put = (address) => {
    count += 0x0307;
    store[indexOf(address)] = count;
    store[indexOf(address + 1)] = count >> 8;
  };
  const kinds = [
    ["low", 0, 6, (bank) => (low = bank)],
    ["high", 0, 3, (bank) => (high = bank)],
    ["put", 0x40, 47, put],
    ["put", 0x4e, 3, put],
    ["get", 0x40, 48, (address) => add(store[indexOf(address)])],
    ["get", 0x48, 16, (address) => add(store[indexOf(address)])],
    ["poke", 0, 96, (address) => store[address]++],
    ["peek", 0, 96, (address) => add(store[address])],
  ] as const;
  const steps = Array.from({ length: 100 }, () => {
    const [mnemonic, first, range, act] = kinds[Number(random(kinds.length))];
    return { mnemonic, act, operand: first + Number(random(range)) };
  });
  for (let round = 0; round < 4; round++) for (const { act, operand } of steps) act(operand);

  const text = `${steps.map(({ mnemonic, operand }) => `${mnemonic} ${operand}`).join(";")}; again`;
  const both = onBoth(isa, executableOf(isa, [sectionOf(isa, text, 0x1000n)]), 0);
  both.runInPieces(4 * 101);
  const { machine } = both.compiled;
  expect(valuesOf(machine, "r", 1)).toEqual([sum]);
  expect([...store.keys()].map((at) => Number(machine.readMemory("store", at, 1)))).toEqual([...store]);
  expect(both.share).toBeGreaterThan(0.1);
});

const CODE = `${WINDOWS}
  op add Long "{n:u8}" op = 5 { r[0] += u32(n) }
  op back Short op = 6 { pc = u16(r[1]) }
  op call Long "{n:u8}" op = 7 { r[1] = u32(next); pc = u16(n) }
  op bump Long "{n:u8}" op = 8 { store[u7(n)] += 1 }`;

function withBanks(main, ...banks) {
  const isa = byteMachine(CODE);
  const banked = banks.map((text, bank) => inStore(sectionOf(isa, text, 0x40n), BigInt(16 * bank)));
  return [isa, executableOf(isa, [sectionOf(isa, main), ...banked])] as const;
}

test.for([0, 1, 100])("code runs from the bank that is shown, with the JIT hot after %i", (hotAfter) => {
  const main = "low 0; call 64; low 1; call 64; jump 0";
  const both = onBoth(...withBanks(main, "add 1; back", "nop; add 100; back"), hotAfter);
  both.runInPieces(10 * 40);
  expect(both.compiled.machine.register("r")).toBe(101n * 40n);
});

test("code that changed while its bank was away is decoded again", () => {
  const main = "low 0; call 64; low 1; bump 1; jump 0";
  const both = onBoth(...withBanks(main, "add 1; back"), 0);
  both.run(7 * 4);
  expect(both.compiled.machine.register("r")).toBe(1n + 2n + 3n + 4n);
});

test("an instruction may switch its own bank away", () => {
  const both = onBoth(...withBanks("jump 64", "add 1; low 1; jump 64", "add 7; low 0; add 20; low 0"), 0);
  both.run(1 + 4 + 1);
  expect(both.compiled.machine.register("r")).toBe(21n);
});

test("a long stay in a bank is compiled", () => {
  const machine = start(...withBanks("nop; low 1; jump 64", "halt", "add 1; jump 64"));
  machine.run(1_000_000);
  expect(machine.compiledInstructions).toBeGreaterThan(500_000);
});

test("what is loaded at a window's addresses is in its first bank", () => {
  const data = [dataSection(Uint8Array.of(7), 0x51n)];
  const machine = start(byteMachine(WINDOWS), "high 0; high 2", { data });
  const seen = () => [machine.run(1).kind, machine.readMemory("mem", 0x51, 1), machine.readMemory("store", 65, 1)];
  expect([seen(), seen()]).toEqual([
    ["limit", 0n, 7n],
    ["limit", 7n, 7n],
  ]);
});

test("a bank that the store lacks is a fault", () => {
  expect(start(byteMachine(WINDOWS), "low 6").run(9).message).toContain(
    "the window 'low' has no bank 6: the last is 5",
  );
});

test.for([
  ["at 0, size 16", "'v' needs 'shows MEMORY'"],
  ["at 0, size 16, shows mem", "a window cannot show the code memory"],
  ["at 0, size 16, shows r", "expected the name of a memory"],
  ["at 0xfff8, size 16, shows store", "the window does not fit in 'mem'"],
  ["at 0x48, size 4, shows store", "'v' overlaps the window 'low'"],
  ["at 0x100, size 97, shows store", "'store' must hold from 1 to"],
  ["at 0, size 16, shows store, bank 6", "the bank must be from 0 to 5, not 6"],
  ["at 0, size 16, shows words", "'words' must have the units of 'mem'"],
  ["in store, at 0, size 16, shows words", "cannot both have windows and be shown"],
])("window v: %s is refused", ([properties, message]) => {
  expect(() => byteMachine(`${WINDOWS}\nmemory words: unit 16, size 64\nwindow v: ${properties}`)).toThrow(message);
});

test.for([
  ["value: u8", "0x0010 0x34\n0x0011 0x12\n0x0020 0x01\n"],
  ["value", "0x0010 0x1234\n0x0020 0x01\n"],
])("a memory's setter with (%s) sees every store but its own and those of a reset", ([parameter, expected]) => {
  const declarations = `
    func mark() { mem[0x30] += 1 }
    setter mem(at: u16, ${parameter}) { report("{} {}", at, value); mark() }
    on reset { mark() }`;
  const machine = perform("mem[0x10, 2] = 0x1234; mem[0x20][0] = 1", { declarations });
  const numbers = (text) => text.match(/0x\w+/g).map(Number);
  expect([machine.result, numbers(machine.written.join(""))]).toEqual([EXITED, numbers(expected)]);
  expect(machine.readMemory("mem", 0x10, 2)).toBe(0n);
  expect(machine.readMemory("mem", 0x30, 1)).toBe(BigInt(numbers(expected).length / 2 + 1));
});
