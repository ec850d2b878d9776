// The packets of `debug --gdb`, in this process. Expected replies follow the appendix on the protocol in GDB's manual.
import { describe, expect, test } from "vitest";
import { GdbConnection } from "../../src/debug/gdb/connection.ts";
import { loadIsa } from "../../src/isa/load/load.ts";
import { debug } from "../../src/library/index.ts";
import { Source } from "../../src/support/source.ts";
import { openText } from "../debug/support.ts";
import { isaforge } from "../support/cli.ts";

const bytesOf = (text: string) => Buffer.from(text, "latin1");
const hexOf = (text: string) => Buffer.from(text).toString("hex");

function packet(data: string): string {
  const sum = bytesOf(data).reduce((total, byte) => total + byte, 0) % 256;
  return `$${data}#${sum.toString(16).padStart(2, "0")}`;
}

function connect(target: string, text: string, options = {}) {
  const { session } = openText(target, text, options);
  const warnings: string[] = [];
  let sent = "";
  const connection = new GdbConnection(
    { session, findSource: () => undefined },
    {
      send(bytes) {
        sent += Buffer.from(bytes).toString("latin1");
      },
      warn: (message) => warnings.push(message),
    },
  );
  async function raw(stream: string): Promise<string> {
    sent = "";
    await connection.receive(bytesOf(stream));
    return sent;
  }
  /** Sends the packets, and gives the last reply. */
  async function ask(...packets: string[]): Promise<string> {
    const replies = await raw(packets.map(packet).join(""));
    const last = replies.slice(replies.lastIndexOf("$"));
    expect(last).toBe(packet(last.slice(1, -3)));
    return last.slice(1, -3);
  }
  return { connection, raw, ask, warnings, session };
}

// Each instruction is 4 bytes, from 0x10000.
const COUNTER = `_start: lui s0, 0x20
        li   t1, 3
1:      lw   t0, 0(s0)
        addi t0, t0, 1
        sw   t0, 0(s0)
        bne  t0, t1, 1b
        li   a0, 42
        li   a7, 93
        ecall`;
const [PC, T0] = ["p20", "p5"];

describe("framing", () => {
  test("a packet may come in pieces, and a reply is sent again on request", async () => {
    const { raw } = connect("rv32im", COUNTER);
    expect(await raw("+$p2")).toBe("");
    expect(await raw("0#d2")).toBe("+$00000100#81");
    expect(await raw("-")).toBe("$00000100#81");
  });

  test("what GDB repeats while it waits for a slow start is answered once", async () => {
    const { raw } = connect("rv32im", COUNTER);
    const greeting = packet("qSupported:swbreak+");
    expect(await raw(`+${greeting}${greeting}--`)).toMatch(/^\+\$PacketSize=[^$]*$/);
    expect(await raw(greeting)).toBe("");
    expect(await raw(`+${greeting}`)).toContain("PacketSize");
  });

  test("a damaged packet is asked for again, or refused once there are no acknowledgements", async () => {
    const { raw, ask, warnings } = connect("rv32im", COUNTER);
    expect(await raw("$g#00")).toBe("-");
    expect(await raw(`$m10${packet(PC)}`)).toBe("+$00000100#81");
    expect(await raw(packet("m".repeat(70_000)))).toBe("-");
    expect(await ask("QStartNoAckMode")).toBe("OK");
    expect(await raw("$g#zz")).toBe(packet("E16"));
    expect(warnings.slice(0, 3)).toEqual([
      "a packet is damaged: its checksum is '00', but its bytes add up to '67'",
      "a packet is damaged: it is cut short",
      "a packet is damaged: it is longer than 65536 bytes",
    ]);
  });

  test("wrong fields are refused, and an unknown packet gets the empty reply", async () => {
    const { ask } = connect("rv32im", COUNTER);
    const before = await ask("g");
    const wrong = ["m", "m10,zz", "p21", "P5=1", "P5=0102", "G00", "M0,2:00", "X0,1:}", "Z0,", "vCont;q", "qRcmd,1"];
    for (const data of wrong) expect(await ask(data), data).toBe("E16");
    for (const data of ["m100000000,1", "Mffffffff,2:0000", "Z2,0,0", "Z0,100000000,4"])
      expect(await ask(data), data).toBe("E0e");
    for (const data of ["Hg9", "T9", "vCont;s:9"]) expect(await ask(data), data).toBe("E03");
    for (const data of ["", "vMustReplyEmpty", "qCRC:0,4", "Z5,0,0"]) expect(await ask(data), data).toBe("");
    expect(await ask("g")).toBe(before);
  });
});

describe("registers and memory", () => {
  test("changes are in the target's byte order, and are repeated with the run", async () => {
    const { ask } = connect("rv32im", COUNTER);
    await ask("s", "P9=78563412", "X20004,3:}\x03}\x04a", "s", "s", "bs");
    expect(await ask("p9")).toBe("78563412");
    expect(await ask("m20004,3")).toBe("232461");
    expect(await ask("bs", "bs", "p9")).toBe("00000000");
    expect(await ask("bs")).toBe("T05thread:1;replaylog:begin;");
    expect(await ask("mfffffffe,8")).toBe("0000");
    expect(await ask("G".concat("01000000".repeat(33)), "g")).toBe(`00000000${"01000000".repeat(32)}`);
  });

  test("code that is written over runs as written", async () => {
    const { ask } = connect("rv32im", COUNTER);
    // The word is `addi t0, t0, 2`.
    expect(await ask("Z0,10014,4", "c", "M1000c,4:93822200", "s", "c", T0)).toBe("03000000");
  });

  test("ARM's cpsr is made of flags, and writing it switches banks", async () => {
    const { ask, session } = connect("armv4", "_start: cmp r0, r0");
    expect(await ask("s", "p10")).toBe("10000060");
    expect(await ask("P10=d3000080", "pd")).toBe("00000000");
    expect(session.scope().lookUp("N")?.scalar).toBe(1n);
    expect(await ask("P10=05000000")).toBe("E16");
    expect(await ask("P10=10000000", "pd")).toBe("e0ffff7f");
  });

  test("PowerPC's are big-endian, and a constant cannot be written", async () => {
    const { ask } = connect("ppc32", "_start: mfcr r3");
    expect(await ask("P22=12345678", "s", "p3")).toBe("12345678");
    expect(await ask("P21=00000000")).toBe("E16");
  });

  test("without a gdb block, registers have the names of assembly", async () => {
    const { ask, warnings } = connect("srm", "nop");
    const xml = await ask("qXfer:features:read:target.xml:0,ffff");
    expect(xml).toMatch(/^l.*<reg name="a0" bitsize="32" type="int"\/>.*<reg name="pc"/s);
    expect(xml).not.toContain("<architecture>");
    expect(warnings.join()).toContain("has no 'gdb' block");
    expect(await ask("qXfer:features:read:target.xml:2,3")).toBe("mxml");
  });
});

describe("running", () => {
  test("breakpoints stop it in both directions, and it exits with its status", async () => {
    const { ask } = connect("rv32im", COUNTER);
    const stepOver = ["z0,10010,4", "s", "Z0,10010,4"];
    expect(await ask("Z0,10010,4", "c")).toBe("T05thread:1;swbreak:;");
    expect(await ask(...stepOver, "c", T0)).toBe("02000000");
    expect(await ask("bc", T0)).toBe("01000000");
    expect(await ask("z0,10010,4", "vCont;r10008,10018:1", PC)).toBe("18000100");
    expect(await ask("c")).toBe("W2a");
  });

  test.each([
    ["2", "watch", "14000100"],
    ["3", "rwatch", "0c000100"],
    ["4", "awatch", "0c000100"],
  ])("Z%s stops after the access, and GDB's step over it moves no further", async (type, kind, pc) => {
    const { ask } = connect("rv32im", COUNTER);
    expect(await ask(`Z${type},1fffc,4`, `Z${type},20004,4`, `Z${type},20002,1`, "c")).toBe(
      `T05thread:1;${kind}:20002;`,
    );
    expect(await ask(`z${type},1fffc,4`, `z${type},20004,4`, `z${type},20002,1`, "s", PC)).toBe(pc);
    expect(await ask("s", PC)).not.toBe(pc);
  });

  test("a watch sees what a system call reads in", async () => {
    const { ask } = connect("rv32im", "_start: lui a1, 0x20; li a2, 9; li a7, 63; ecall; nop", { input: "abc" });
    expect(await ask("Z2,20001,1", "c")).toBe("T05thread:1;watch:20001;");
    expect(await ask("bc", PC)).toBe("0c000100");
    expect(await ask("m20000,3")).toBe("000000");
  });

  test.each([
    ["rv32im", ".word 0", "04"],
    ["rv32im", "jr zero", "0b"],
    ["rv32im", "jr 2(zero)", "0a"],
    ["i8086", "div bl", "08"],
  ])("on %s, '%s' is signal %s, which ends the program if it is passed on", async (target, line, signal) => {
    const { ask } = connect(target, `_start: ${line}`);
    expect(await ask("c")).toBe(`T${signal}thread:1;`);
    expect(await ask(`C${signal}`)).toBe(`X${signal}`);
  });

  test("a breakpoint instruction stops in both directions, and is then passed over", async () => {
    const { ask } = connect("rv32im", "_start: li a0, 5; ebreak; li a7, 93; ebreak; ecall");
    expect([await ask("c"), await ask(PC)]).toEqual(["T05thread:1;", "04000100"]);
    expect(await ask("c", PC)).toBe("0c000100");
    expect(await ask("bc", PC)).toBe("04000100");
    expect(await ask("s", PC)).toBe("08000100");
    expect(await ask("c", "c")).toBe("W05");
  });

  test("a program goes on after a fault if pc is moved", async () => {
    const { ask } = connect("rv32im", "_start: li a0, 5; .word 0; li a7, 93; ecall");
    expect(await ask("c", "P20=08000100", "c")).toBe("W05");
  });

  test("an interrupt stops an endless run, and one between runs stops the next", async () => {
    const takeTurn = async () => void gdb.connection.receive(bytesOf("\x03"));
    const gdb = connect("rv32im", "_start: j _start", { takeTurn });
    expect(await gdb.ask("c")).toBe("T02thread:1;");
    const { now } = gdb.session.timeline;
    expect(await gdb.raw(`\x03${packet("c")}`)).toContain("T02");
    expect(gdb.session.timeline.now).toBe(now);
  });

  test("monitor does the debugger's own commands", async () => {
    const { raw, ask } = connect("rv32im", COUNTER);
    await ask("s", "s");
    expect(await raw(packet(`qRcmd,${hexOf("count")}`))).toBe(`+${packet(`O${hexOf("2\n")}`)}$OK#9a`);
    expect(await ask(`qRcmd,${hexOf("assert t1 == 4")}`)).toBe("E16");
    expect(await ask(`qRcmd,${hexOf("restart")}`, PC)).toBe("00000100");
  });
});

describe("the front ends", () => {
  test("the command line sends output as packets, and ends with its input even in an endless run", {
    tags: "slow",
  }, async () => {
    const hello = await isaforge(["debug", "--gdb", "-t", "rv32im", "samples/rv32im/hello.s"], { input: packet("c") });
    const stdout = `+${packet(`O${hexOf("Hello from RV32IM\n")}`)}${packet("W00")}`;
    expect(hello).toEqual({ status: 0, stdout, stderr: "" });
    // The word is `j .`.
    const input = `${packet("M10000,4:6f000000")}${packet("c")}${packet(`qRcmd,${hexOf("continue")}`)}$g`;
    const endless = await isaforge(["debug", "--gdb", "-t", "rv32im", "samples/rv32im/hello.s"], { input });
    expect(endless.stdout).toContain("$T02");
    expect(endless.stderr).toContain("it is cut short");
  });

  test("the library answers too, and stops at its limit with SIGXCPU", async () => {
    const session = debug({ path: "loop.s", contents: "_start: j _start" }, { target: "rv32im", maxSteps: 50 });
    expect(Buffer.from(await session.gdb(bytesOf(packet("c")))).toString()).toContain(packet("T18thread:1;"));
  });

  test("a processor that cannot be served says why", async () => {
    const session = debug({ path: "a.asm", contents: "@1" }, { target: "hack" });
    await expect(session.gdb(bytesOf("+"))).rejects.toThrow(/GDB addresses bytes, and '\w+' has units of 16 bits/);
    const java = debug("test/release/0.1.0/made/total.axt");
    await expect(java.gdb(bytesOf("+"))).rejects.toThrow("not Java programs");
  });
});

describe("the gdb block", () => {
  const MACHINE = `isa t
memory rom: unit 8, address 16, little
memory ram: unit 8, address 8
memory wide: unit 12, address 8
register r[4]: u8
format F = op:8
op load F op = 0 { r[1] = ram[5] }
`;
  const load = (lines: string) =>
    loadIsa(new Source("t.isa", `${MACHINE}gdb {\n${lines}\n}`), { readInclude: () => expect.fail() });

  test.each([
    ["r0..r4 = r", "from 0 to 3"],
    ["a = r[0]; a = r[1]", "'a' twice"],
    ["a = 5", "width of this number is not known"],
    ["a: int8 = pc", "16 bits, but this type has only 8"],
    ["a: uint23 = pc", "no type 'uint23'"],
    ["a: int(12) = r[0]", "whole bytes"],
    ["a", "needs a size"],
    ["a0..a2000: int8", "at most 1024"],
    ['feature "a<b"', "letters, digits"],
    ['feature "a"; x: int8; feature "b"; y: int8; feature "a"', "listed together"],
    ["memory wide at 0", "units of 12 bits"],
    ["memory rom at 0; memory ram at 0xffff", "would overlap 'rom'"],
    ['signal SIGHUP for "x"', "one of SIGILL"],
  ])("refuses %s", (lines, message) => {
    expect(() => load(lines)).toThrow(message);
  });

  test("places a second memory, and widens registers", async () => {
    const block = "gdb { pair: int32 = r[1] ++ r[0]; absent: int16; memory rom at 0; memory ram at 0x80_0000 }";
    const target = { path: "t.isa", contents: MACHINE + block };
    const session = debug({ path: "a.s", contents: "load\nload" }, { target });
    const requests = ["M800005,1:7f", "Z3,800005,1", "c", "g"].map(packet).join("");
    const replies = ["OK", "OK", "T05thread:1;rwatch:800005;", "007f0000xxxx"].map((data) => `+${packet(data)}`);
    expect(Buffer.from(await session.gdb(bytesOf(requests))).toString()).toBe(replies.join(""));
  });
});
