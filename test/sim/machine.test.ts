// Runs, faults, events and traces.
import { describe, expect, test } from "vitest";
import { byteMachine, EXITED, executableOf, perform, sectionOf, start, valuesOf } from "./support.ts";

test("a run stops at its limit, goes on from there, and keeps its ending", () => {
  const machine = start(byteMachine(), "nop; jump 4; nop; nop; halt");
  expect([machine.run(0), machine.instructions]).toEqual([{ kind: "limit" }, 0]);
  expect([machine.run(2), machine.instructions, machine.pc]).toEqual([{ kind: "limit" }, 2, 4n]);
  expect([machine.run(Number.POSITIVE_INFINITY), machine.instructions]).toEqual([EXITED, 4]);
  expect([machine.run(5), machine.instructions]).toEqual([EXITED, 4]);
});

test("pc reads as before after a jump, and the last jump counts", () => {
  const machine = perform("pc = 100; r[0] = u32(pc); r[1] = u32(next); pc = next", { address: 7n });
  expect([machine.result, valuesOf(machine, "r", 2)]).toEqual([EXITED, [7, 8]]);
});

describe("faults", () => {
  test("name the instruction, the nearest symbol and the line", () => {
    const isa = byteMachine('op div Long "{n:u8}" op = 3 { r[1] = 5; r[0] = u32(n) / r[0] }');
    const lines = [0, 2, 4].map((offset) => ({ offset, file: "main.s", line: 10 + offset }));
    const symbol = (name, value, section = 0) => ({ name, value, section, type: "none" });
    const symbols = [symbol("start", 16n), symbol("work", 17n), symbol("SIZE", 18n, "absolute"), symbol("end", 20n)];
    const sections = [{ ...sectionOf(isa, "nop; nop; div 9; halt", 16n), lines }];
    const machine = start(isa, { ...executableOf(isa, sections), symbols });
    const message = "'div 9' at 0x0012 in work+0x1 (main.s:12): division by zero";
    expect(machine.run(10)).toEqual({ kind: "fault", message, address: 18 });
    expect([machine.instructions, machine.pc, machine.register("r", 1)]).toEqual([2, 18n, 5n]);
  });

  test.each([
    ["r[0] = u32(w[1] % w[0])", "division by zero"],
    ["r[0] = u32(1) / u32(0)", "division by zero"],
    ["r[r[0] - 1] = 1", "there is no register r[4294967295]: the last is r[7]"],
    ["r[0] = r[w[0] + 8]", "there is no register r[8]: the last is r[7]"],
    ['fault("{} and {}!", r[0] - 1, 10)', "0xffffffff and 0xa!"],
    ["while r[0] == 0 { }", "it went past the limit of 16777216 loop rounds and bytes moved in one instruction"],
  ])("%s", (statement, cause) => {
    expect(perform(statement).result.message).toBe(`'it' at 0x0000: ${cause}`);
  });

  test("each instruction may loop up to the limit", () => {
    const isa = byteMachine("op spin Short op = 3 { r[0] = 0; while r[0] < 9_000_000 { r[0] += 1 } }");
    expect(start(isa, "spin; spin; halt").run(5)).toEqual(EXITED);
  });

  test("a program that forgets to halt does not run through zeros", () => {
    const machine = start(byteMachine(), "nop; nop");
    expect(machine.run(100).message).toBe("at 0x0002: execution ran into memory that was never loaded or written");
    expect(perform("mem[50] = 2; pc = 50").result.message).toContain("at 0x0032: execution ran into memory");
    expect(perform("mem[50, 2] = 0x0100; pc = 50").result).toEqual(EXITED);
  });

  test("units that are no instruction", () => {
    expect(perform("mem[50] = 0xee; pc = 50").result.message).toBe("at 0x0032: ee does not start an instruction");
  });
});

describe("events", () => {
  test("reset runs once, may move the entry, and is not counted", () => {
    const machine = start(byteMachine("on reset { r[0] += u32(pc); pc = pc + 1 }"), "halt; nop; halt", { address: 5n });
    machine.run(1);
    expect([machine.run(9), machine.instructions, machine.register("r", 0)]).toEqual([EXITED, 2, 5n]);
  });

  test("a fault in an event names it", () => {
    const machine = start(byteMachine('on reset { fault("no") }'), "halt");
    expect(machine.run(1).message).toBe("'on reset' at 0x0000: no");
  });

  test("undefined takes the place of an instruction, and must set pc", () => {
    const running = (action) => perform("mem[50] = 0xee; pc = 50", { declarations: `on undefined { ${action} }` });
    const machine = running("r[0] = u32(pc); r[1] = u32(next); pc = 1");
    expect([machine.result, machine.instructions, valuesOf(machine, "r", 2)]).toEqual([EXITED, 3, [50, 51]]);
    expect(running("pc = pc").result).toEqual({ kind: "limit" });
    expect(running("exit(4)").result).toEqual({ kind: "exit", status: 4 });
    expect(running("r[0] = 1").result.message).toContain("'on undefined' did not set pc");
  });

  const LOGGING = `
    on interrupt when pending()[31] { report("high {}", steps()); acknowledge(31) }
    on interrupt when pending()[2] { report("low {}", steps()); acknowledge(2) }`;

  test.each([1, 3, 50_000])("lines rise at their counts, with %i steps to a run", (steps) => {
    const interrupts = [
      { step: 0, line: 2 },
      { step: 4, line: 2 },
      { step: 4, line: 31, every: 0x3000 },
    ];
    const machine = start(byteMachine(LOGGING), "jump 0", { interrupts });
    while (machine.instructions < 0x6010) machine.run(Math.min(steps, 0x6010 - machine.instructions));
    expect(machine.written.join("").replaceAll("err:", "")).toBe(
      "low 0x0\nhigh 0x4\nlow 0x5\nhigh 0x3004\nhigh 0x6004\n",
    );
  });

  test("values wait their turn on a line, and a periodic one only once", () => {
    const isa = byteMachine(
      `on interrupt when pending()[2] && steps() >= 9 { report("{}", payload(2)); acknowledge(2) }`,
    );
    const interrupts = [
      { step: 3, line: 2, value: 0xffff_0000_0000_0001n },
      { step: 1, line: 2, every: 7, value: 5n },
      { step: 0, line: 1, value: 6n },
      { step: 12, line: 2 },
    ];
    const machine = start(isa, "jump 0", { interrupts });
    machine.run(17);
    expect(machine.written.join("").replaceAll("err:", "")).toBe("0x5\n0xffff000000000001\n0x0\n0x5\n");
  });

  test("an action sees the address that was about to run, and may go elsewhere or exit", () => {
    const running = (action) => {
      const machine = start(byteMachine(`on interrupt when pc == 2 { ${action} }`), "nop; nop; jump 2; halt");
      return [machine.run(10), machine.instructions, machine.register("r", 0)];
    };
    expect(running("r[0] = u32(pc); pc = 4")).toEqual([EXITED, 3, 2n]);
    expect(running("exit(9)")).toEqual([{ kind: "exit", status: 9 }, 2, 0n]);
  });

  test("a condition that stays true acts once before each instruction", () => {
    const machine = start(byteMachine("on interrupt when r[1] == 0 { r[0] += 1; pc = 0 }"), "nop; halt");
    expect([machine.run(25), machine.register("r", 0)]).toEqual([{ kind: "limit" }, 25n]);
  });

  test.each([
    [{ step: -1, line: 0 }, "step must be"],
    [{ step: 0, line: 32 }, "line must be a whole number from 0 to 31, not 32"],
    [{ step: 0, line: 0, every: 0 }, "period must be"],
  ])("%j is refused", (request, message) => {
    expect(() => start(byteMachine(), "halt", { interrupts: [request] })).toThrow(message);
  });
});

describe("traces", () => {
  const isa = byteMachine(`
    register flag: u1
    on reset { w[1] = 7 }
    on spawn { flag = 1 }
    on interrupt when pending() != 0 { acknowledge(0); r[7] = u32(pc) }
    op put Long "{n:u8}" op = 3 { r[2] = u32(n); mem[0x100] = n; mem[0x200, 2] = 0x1234 }
    op skip Long "{n:s8 relative next}" op = 4 { pc = next + u16(n) }
    op fork Long "{n:u8}" op = 5 { spawn(u64(n)); stop() }
    op fill Short op = 6 { while r[0] < 70 { r[0] += 1 } }`);

  test("show instructions, events, writes and threads", () => {
    const lines = [];
    const machine = start(isa, "put 9; skip 1; nop; fork 7; halt", { interrupts: [{ step: 1, line: 0 }] });
    machine.run(10, (line) => lines.push(line));
    expect(lines).toEqual([
      "0x0000               on reset                      w[1]=0x0000000000000007",
      "0x0000  03 09        put 9                         r[2]=0x00000009 mem[0x0100]=0x09 mem[0x0200,2]=0x1234",
      "0x0002               on interrupt                  r[7]=0x00000002",
      "0x0002  04 01        skip 0x0005                   pc=0x0005",
      "[0] 0x0005  05 07        fork 7",
      "[1] 0x0007               on spawn                      flag=0x1",
      "[1] 0x0007  01           halt",
    ]);
  });

  test("can start in code that has already run, and cut a long list of writes", () => {
    const lines = [];
    const machine = start(isa, "put 9; jump 0");
    machine.run(2);
    machine.run(1, (line) => lines.push(line));
    start(isa, "fill").run(1, (line) => lines.push(line));
    expect(lines[0]).toContain("r[2]=0x00000009");
    expect(lines[2]).toMatch(/r\[0\]=0x00000040 and 6 more$/);
  });
});
