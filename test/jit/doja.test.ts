// Where DOJA's compiled code has to stop or hand over, against the interpreter.
import { describe, expect, test, vi } from "vitest";
import { defaultConfig } from "../../src/doja/isa/config.ts";
import { addressOf } from "../../src/doja/machine/state/code-cache.ts";
import { BlockingOperation, Device, SchedulerOperation } from "../../src/java/machine/abi.ts";
import { CodeTable } from "../../src/wasm/engine.ts";
import { apply, smallConfig, write } from "../doja/machine/harness.ts";
import { Class, Handle } from "../doja/nax/sample-image.ts";
import { EXITED } from "../sim/support.ts";
import { bothDoja } from "./support.ts";

const HANDLED = { kind: "exit", status: 99 };
const configWith = (limits) => ({ ...smallConfig, machine: { ...smallConfig.machine, ...limits } });

/** Slot 2 counts the laps down to 1. The body starts at position `BODY`. */
const loop = (laps, body, label = "again") =>
  `imm 0; invoke_fs_i 12; imm ${laps}; write 2; ${label}: nop; ${body}; read 2; add_i -1; writer 2; brg ${label}`;
const BODY = 5;
/** Mixes the result of the code into slot 3. */
const keeping = (code) => `${code} -> 3:1; read 3 -> 1:0; imm 31 -> 0:1; mul; add; write 3`;
const inLap = (lap, code) => `read 2; add_i ${-lap}; brne past; ${code}; past: nop`;

test("every operation that only computes, on the edges of its operands", () => {
  // biome-ignore format: one line for each kind
  const pool = [
    0, 0, 1, -1, -1, 1 << 31, 0, 0x7fffffff, -1, 33, 64,
    0x7f800000, 0x7fa00001, 0x4f000000, 0x5f000000, 0x3fc00000, 0xcf000001 | 0,
    0x7ff00000, 0, 0x7ff40000, 0x41e00000, 0x43e00000, 0, 0xc3e00000 | 0, 0x40000040, 1, 0x3ff80000, 0,
  ];
  const count = pool.length - 1;
  const operand = (width, slot, receiver) => `read ${slot} -> 0:1; const${width} -> ${receiver}`;
  const computing = [...defaultConfig.operations.values()].filter(
    ({ category }) => /^(i|f)/.test(category?.name) && category.name !== "forward",
  );
  const uses = computing.flatMap(({ mnemonic, ports: [left, right], result }) => {
    const code = right
      ? `${operand(left, 4, "2:0")}; ${operand(right, 5, "0:1")}; ${mnemonic}`
      : `${operand(left, 4, "0:0")}; ${mnemonic}`;
    const kept = result === 32 ? keeping(code) : `${code}; write64 6; ${keeping("read 6")}; ${keeping("read 7")}`;
    if (/^l?(div|rem)/.test(mnemonic)) {
      const skip = `no${mnemonic}`;
      const byRound = `read 5; add_i ${right === 32 ? -2 : -1}; brl ${skip}; read 5; add_i -6; breq ${skip};`;
      const byOperand = right === 32 ? `${operand(32, 5, "0:0")}; breq ${skip};` : "";
      return `${byRound} ${byOperand} ${kept}; ${skip}: nop`;
    }
    if (!mnemonic.endsWith("cmp")) return kept;
    const branches = ["eq", "ne", "l", "le", "g", "ge"].map(
      (test) => `${code}; br${test} ${mnemonic}${test}; ${keeping("imm 1")}; ${mnemonic}${test}: ${keeping("imm 2")}`,
    );
    return [kept, ...branches];
  });
  const indices = ["div", "rem"].map(
    (name, at) => `read 2; add_i -1 -> 1:0; imm ${count} -> 0:1; ${name}; write ${4 + at}`,
  );
  const code = loop(count * count, [...indices, ...uses].join(";"));
  const both = bothDoja(code, { pool });
  expect(both.run(10_000_000)).toEqual(EXITED);
  expect(both.share).toBeGreaterThan(0.95);

  const lukewarm = bothDoja(code, { pool, hotAfter: count * count + 1 });
  const steps = vi.spyOn(lukewarm.compiled.machine.processor, "interpret");
  expect(lukewarm.run(10_000_000)).toEqual(EXITED);
  expect(lukewarm.share).toBe(0);
  // The interpreter in WebAssembly has run all but the start and the exit.
  expect(steps.mock.calls.reduce((sum, [count]) => sum + count, 0)).toBeLessThan(10_000);
});

describe("a physical write changes what compiled code does:", () => {
  const reads = [
    "imm 5",
    "imm 0 -> 0:1; const32",
    "inv_static_i 3 -> 2:0; fwd",
    apply("instanceof", Class.Dog, Class.Animal),
    apply("getarray", Handle.ints, 1),
    `imm ${Handle.ints}; getsize`,
  ];
  const code = loop(60, `${reads.map(keeping).join(";")}; ${inLap(20, "read 8 -> 1:0; read 9 -> 0:2; phywrite")}`);
  const entry = ({ handleTable }, word) => handleTable.address + 16 * Handle.ints + 4 * word;

  test.each([
    // The immediate of the first `imm 5`, whose middle byte this is.
    ["code", () => (addressOf(BODY) + 1) & ~3, (old) => old ^ (1 << (24 - 8 * ((addressOf(BODY) + 1) % 4)))],
    ["the constant pool", ({ constantPool }) => constantPool.address, () => 1234],
    ["the method table", ({ methodTable }) => methodTable.address + 12, (old) => old - 27],
    [
      "the class table",
      ({ classTable }) => classTable.address + (classTable.size / classTable.entries) * Class.Animal,
      (old) => old - 1,
    ],
    ["an object's size", (sections) => entry(sections, 2), () => 1],
    ["an object's address", (sections) => entry(sections, 3), (old) => old + 4],
    ["an object's contents", ({ immortalHeap }) => immortalHeap.address + 4 * 38, () => 77],
  ])("%s", (_, addressIn, change) => {
    const both = bothDoja(code);
    both.run(BODY);
    both.each(({ processor: { layout, platform, context } }) => {
      const address = addressIn(layout.sections);
      context.stack.words.set([address, change(platform.words[address / 4])], 8);
    });
    expect(both.runInPieces(10_000, [333]).kind).not.toBe("limit");
    expect(both.share).toBeGreaterThan(0.4);
  });
});

test.each([
  ["a division by zero", "imm 9 -> 2:0; read 2; add_i -3 -> 0:1; div"],
  [
    "an index out of bounds",
    `imm ${Handle.ints} -> 4:0; read 2; add_i -3 -> 1:0; imm 31 -> 0:1; shra -> 0:1; getarray`,
  ],
  ["a null handle", `read 2; add_i -3 -> 1:0; imm 0 -> 0:1; cmp; getsize`],
  ["a negative size", `imm ${Class.Ints} -> 2:0; read 2; add_i -3 -> 0:1; alloc_obj`],
  [
    "a full heap",
    `imm ${Class.Dog} -> 1:0; imm 3 -> 0:1; alloc_obj -> 1:0+; read 4 -> 0:2; putfield_i 0; send_again; writer 4`,
  ],
  ["a full stack", "push32_i 1; readpush32 3; readpush32 2; imm 1"],
])("%s raises its exception on the same instruction", (_, code) => {
  const both = bothDoja(loop(50, keeping(code)), { config: configWith({ handles: 40, heapBytes: 2000 }) });
  expect(both.runInPieces(10_000, [211])).toEqual(HANDLED);
  expect(both.share).toBeGreaterThan(0.6);
});

describe("recursion", () => {
  const call = "push32; imm 0 -> 0:1; inv_static -> 2:0";
  const callee = `nop; nop; invoke_fs_i 3; read -1; breq last; read -1; add_i -1; ${call}; add_i 3; write 2
    read 2 -> 2:0; return_fs_i 1; return_tm
    last: imm 0 -> 2:0; return_fs_i 1; return_tm`;
  const descend = (stackWords, hotAfter = 1) =>
    bothDoja(loop(2, `${apply("mul", 200, 200)}; ${call}; write 3`), {
      callee,
      hotAfter,
      config: configWith({ stackWords }),
    });

  test.each([1, 300])("goes far deeper than the host's stack, if hot after %i", (hotAfter) => {
    const both = descend(200_000, hotAfter);
    expect(both.runInPieces(10_000_000, [250_001, 17])).toEqual(EXITED);
    expect(both.compiled.machine.processor.context.stack.words[3]).toBe(120_000);
    expect(both.share).toBeGreaterThan(0.95);
  });

  test("is not compiled again and again while it uses the stack's reserve", () => {
    const code = `${write(Device.guard, 0)}; ${loop(3, `imm 500; ${call}; write 3`)}`;
    const both = bothDoja(code, { callee });
    const modules = vi.spyOn(CodeTable.prototype, "install");
    expect(both.run(100_000)).toEqual(EXITED);
    expect(modules.mock.calls.length).toBeLessThan(20);
    modules.mockRestore();
  });

  test("overflows the guest's at the same word", () => {
    const both = descend(30_001);
    expect(both.run(10_000_000)).toEqual(HANDLED);
    expect(both.share).toBeGreaterThan(0.95);
  });
});

test("an inlined callee that returns to another place than its call", () => {
  // In every fourth lap it skips the two instructions after the call.
  const callee = `nop; nop; write 5; read 2 -> 1:0; imm 3 -> 0:1; and; brne usual
    read 5; add_i 6; return_tm; usual: read 5; return_tm`;
  const both = bothDoja(
    loop(200, `imm 0 -> 0:1; inv_static -> 2:0; imm 1; write 6; ${keeping("read 6")}; imm 0; write 6`),
    {
      callee,
    },
  );
  expect(both.runInPieces(100_000)).toEqual(EXITED);
  expect(both.share).toBeGreaterThan(0.5);
});

const calling = `${keeping("inv_static_i 3 -> 2:0; fwd")}; inv_static_i 3 -> 2:0; nop`;

test("every step limit lands on its instruction, within calls and with values in flight", () => {
  const both = bothDoja(
    loop(1000, `${calling}; read 3 -> 4:1+; read 2; brl next; next: send_again -> 1:0; nop; add; write 4`),
  );
  for (let steps = 1; steps < 90; steps++) expect(both.run(steps).kind).toBe("limit");
  expect(both.share).toBeGreaterThan(0.6);
});

test.each([1, 3])("breakpoints in code that is compiled already, after %i visits", (hotAfter) => {
  const both = bothDoja(loop(1000, calling), { hotAfter });
  const inCallee = both.compiled.machine.processor.tables.staticMethod(3) + 12;
  for (const address of [inCallee, ...[4, 5, 6, 9, 13, 17].map(addressOf)]) {
    both.each((machine) => machine.setBreakpoints([]));
    expect(both.run(500).kind).toBe("limit");
    both.each((machine) => machine.setBreakpoints([address]));
    for (let stop = 0; stop < 3; stop++) expect(both.run(500).kind).toBe("breakpoint");
  }
  expect(both.share).toBeGreaterThan(0.6);
});

describe("what the compiler keeps out of memory or takes as known:", () => {
  const odd = (label) => `read 2 -> 1:0; imm 1 -> 0:1; and; breq ${label}`;
  const call = "imm 0 -> 0:1; inv_static -> 2:0";
  const returning = (code) => `${code} -> 2:0; return_fs_i 1; return_tm`;
  const storing = (handle, value, operation) => `${handle} -> 1:0; ${value} -> 0:2; ${operation}`;
  const newDog = apply("alloc_obj", Class.Dog, 3);

  test.each([
    [
      "the words that an inlined frame leaves for the next",
      keeping(`readpush32 2; ${call}; fwd`),
      `nop; nop; invoke_fs_i 4; read 3; write 2; read -1; write 3; ${returning("read 2")}`,
    ],
    [
      "the words that two ways through a callee leave behind",
      keeping(`readpush32 2; ${call}; fwd`),
      `nop; nop; invoke_fs_i 4; read -1 -> 1:0; imm 1 -> 0:1; and; breq even; read -1; write 2; ${returning("read 3")}
      even: read -1; write 3; ${returning("read 2")}`,
    ],
    [
      "handles in inlined frames when a collection is due",
      `${newDog}; push32; ${call}; write 4`,
      `nop; nop; invoke_fs_i 3; ${newDog}; write 2; ${storing("read 2", "read -1", "putfield_i 0")}
      ${returning("read 2")}`,
    ],
    [
      "a loop in an inlined callee",
      keeping(`push32_i 3; ${call}; fwd`),
      `nop; nop; invoke_fs_i 3; more: read 2; add_i 1; write 2; read -1; add_i -1; writer -1; brg more
      ${returning("read 2")}`,
    ],
    [
      "a callee that writes to its caller's slots",
      `readpush32 2; ${call}; nop; ${keeping("read 11")}`,
      `nop; nop; invoke_fs_i 2; read -1; write -2; ${returning("imm 0")}`,
    ],
    [
      "a frame too large to follow",
      `${newDog}; push32; ${call}; write 4`,
      `imm 80 -> 1:1; nop; invoke_fs; read -1; write 9; ${returning("read 9")}`,
    ],
    [
      "a slot that two ways write at different widths",
      `${odd("even")}; read 3; i2d -> 1:0+; send_again64 -> 0:1; ddiv; write64 5; goto both
      even: ${newDog}; write 6; both: ${keeping("read 5")}; ${keeping("read 6")}; read64 6; write64 8`,
    ],
    [
      "the clock",
      `${keeping("read 2")}; imm ${Device.nanoTimeHigh}; phyread; nop
      ${keeping(`imm ${Device.nanoTimeLow}; phyread`)}`,
    ],
    [
      "handles that trade slots",
      `read 4 -> 2:0; read 5; write 4; write 5; ${odd("even")}; ${newDog}; write 4; even: nop`,
    ],
    [
      "a new object that becomes a weak reference, and is then written",
      `${newDog}; write 4; imm ${Device.weakReference} -> 1:0; read 4 -> 0:2; phywrite
      ${newDog}; write 5; ${storing("read 4", "read 5", "putfield_i 0")}`,
    ],
    [
      "a field that is written through another slot, and as an element",
      `imm ${Handle.dog}; write 4; imm ${Handle.statics}; getfieldh_i 0; write 5; ${keeping("read 4; getfield_i 1")}
      ${odd("even")}; ${storing("read 5", "read 2", "putfield_i 1")}; even: ${keeping("read 4; getfield_i 1")}
      imm 1 -> 2:1; ${storing("read 5", "read 3", "putarray")}; ${keeping("read 4; getfield_i 1")}
      read 2; i2l -> 2:2; read 5 -> 1:0; imm 0 -> 0:1; putfield64; ${keeping("read 4; getfield_i 1")}`,
    ],
  ])("%s", (_, body, callee = undefined) => {
    for (const hotAfter of [1, 5, 40]) {
      const both = bothDoja(loop(300, body), { callee, hotAfter });
      expect(both.runInPieces(100_000, [501, 1, 2, 3, 5, 8, 777])).toEqual(EXITED);
      expect(both.share).toBeGreaterThan(0.2);
    }
  });
});

describe("a method is compiled again when", () => {
  const HOT_AFTER = 10;
  /** The body is given a number in slot 4: 0 for 300 laps, and then the lap's number modulo `count`. */
  function expectCompiledAgain(count, body) {
    const choose = `read 2; add_i -1 -> 1:0; imm 1000 -> 0:1; sub; brge early
      read 2 -> 1:0; imm ${count} -> 0:1; rem; write 4`;
    const both = bothDoja(loop(1300, `${choose}; early: nop; ${body}`), { hotAfter: HOT_AFTER });
    expect(both.runInPieces(1_000_000, [4999])).toEqual(EXITED);
    expect(both.share).toBeGreaterThan(0.9);
  }

  test("a branch goes to code that had not run", () => {
    expectCompiledAgain(2, `read 4; breq usual; ${keeping("imm 7")}; ${keeping("read 2")}; usual: ${keeping("imm 1")}`);
  });

  test.each([2, 3, 4, 30])("a call meets %i classes", (count) => {
    expectCompiledAgain(count, keeping("read 4; inv_virt_i 1 -> 2:0; fwd"));
  });

  test("the stack has no room for a way that is seldom taken", () => {
    const deep = `${"push32_i 1; ".repeat(4)}${"pop32; nop; ".repeat(4)}`;
    const body = `read 2; brg shallow; ${deep} shallow: ${keeping("read 2")}`;
    const both = bothDoja(loop(300, body), { config: configWith({ stackWords: 14 }) });
    expect(both.runInPieces(100_000, [999])).toEqual(EXITED);
    expect(both.share).toBeGreaterThan(0.9);
  });
});

describe("threads", () => {
  const scheduling = (mnemonic, code, handle, nanos = 0) =>
    `imm ${nanos}; i2l -> 2:2; ${apply(mnemonic, code, handle)}`;
  const ask = (name, handle = 0) => scheduling("inv_scheduler", SchedulerOperation[name], handle);
  const block = (name, handle, nanos) => scheduling("binv_scheduler", BlockingOperation[name], handle, nanos);
  const race = `imm ${Handle.dog} -> 5:0; imm ${Handle.dog}; getfield_i 1 -> 1:0; read 2 -> 0:1; add
    fwd -> 0:2; putfield_i 1`;
  const locked = (code) => `imm ${Handle.dog}; monitorenter; ${code}; imm ${Handle.dog}; monitorexit`;

  const bodies = [
    ["race", race],
    ["hold a monitor", locked(race)],
    ["forbid pre-emption", `${ask("disablePreemption")}; nop; ${race}; ${ask("enablePreemption")}; nop`],
    ["yield", `${race}; ${block("yield", 0)}`],
    ["sleep", `${race}; ${block("sleep", 0, 300)}`],
    ["wait", locked(`${ask("notify", Handle.dog)}; nop; ${block("wait", Handle.dog, 2000)}`)],
  ];
  test.each(bodies.flatMap((row) => [1, 2].map((seed) => [row[0], seed, row[1]])))(
    "that %s, under seed %i",
    (_, seed, body) => {
      const work = (label, letter) => loop(100, `${body}; ${calling}; ${write(Device.consoleOut, letter)}`, label);
      const both = bothDoja(
        `${ask("currentNumber")}; add_i -1; breq first; ${work("other", 98)}; ${block("end", 0)}
      first: ${ask("attach", Handle.statics)}; nop; ${ask("start", Handle.ints)}; nop; ${work("own", 97)}`,
        { seed, hotAfter: seed },
      );
      expect(both.runInPieces(100_000, [1009, 3])).toEqual(EXITED);
      expect(both.share).toBeGreaterThan(0.4);
    },
  );
});
