// Reads the line tables of gcc's executables. addr2line and readelf give the expected lines.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { addressIndexOf, checkLines } from "../../../src/elf/address-index.ts";
import { LineFlag } from "../../../src/elf/dwarf/lines.ts";
import { readExecutable, writeExecutable } from "../../../src/elf/executable.ts";
import { startDescribed } from "../../../src/processors/described/debug/debuggee.ts";
import { IsaMachine } from "../../../src/sim/machine.ts";
import { open } from "../../debug/support.ts";
import { SILENT_HOST } from "../../fuzz/reader.ts";
import { projectRoot, temporaryFolder } from "../../support/files.ts";
import { inProcess } from "../../support/in-process.ts";
import { assembleText, targetNamed } from "../../support/isa.ts";
import { peer } from "../../support/peer.ts";
import { run, succeed } from "../../support/process.ts";
import { asForeign, sectionOf, withSection } from "./support.ts";

const SLOW = { tags: ["slow"] };
const SOURCE = "test/elf/dwarf/program.c";
const RISC_V = ["riscv64-unknown-elf", "-march=rv32im -mabi=ilp32 samples/rv32im/start.s"];
const ARM = ["arm-none-eabi", "-march=armv4 samples/armv4/start.s"];
const POWER_PC = ["powerpc-linux-gnu", "-fno-pic -Wa,-mregnames samples/ppc32/start.s"];
const COLLECTED = "-ffunction-sections -Wl,--gc-sections";

const gccOf = ([prefix]: string[]) => peer(`${prefix}-gcc`, `gcc-${prefix}`);
const tool = async (name: string, args: string[]) => (await succeed(run(name, args, { cwd: projectRoot }))).stdout;

async function compile([prefix, start]: string[], flags: string) {
  const path = join(temporaryFolder(), "program.elf");
  await tool(`${prefix}-gcc`, [...`${start} -static -nostdlib -g ${flags}`.split(" "), SOURCE, "-o", path]);
  const executable = readExecutable(readFileSync(path), path);
  const addresses = executable.sections
    .filter(({ kind }) => kind === "code")
    .flatMap(({ address, size }) => Array.from({ length: size >> 2 }, (_, at) => address + BigInt(4 * at)));
  const lines = addresses.map((address) => {
    const { entry } = addressIndexOf(executable).find(address);
    return entry ? `${entry.file}:${entry.line}` : "none";
  });
  return { path, executable, addresses, lines };
}

describe.each([
  [RISC_V, "-O2 -gdwarf-5"],
  [RISC_V, `-O0 -gdwarf-4 -gz ${COLLECTED}`],
  [["riscv64-unknown-elf", "samples/rv32im/start.s -march=rv64im -mabi=lp64"], "-O1 -gdwarf-5 -gz"],
  [ARM, `-O2 -gdwarf-5 ${COLLECTED}`],
  [ARM, "-O1 -gdwarf-2 -gno-as-loc-support -gz=zlib-gnu"],
  [POWER_PC, "-O2 -gdwarf-4"],
  [POWER_PC, "-O2 -gdwarf-5 -gz"],
])("%s %s", (machine, flags) => {
  const check = async () => {
    const { path, addresses, lines } = await compile(machine, flags);
    const found = await tool(`${machine[0]}-addr2line`, ["-e", path, ...addresses.map((each) => each.toString(16))]);
    const expected = found.trimEnd().split("\n");
    expect(lines).toEqual(expected.map((line) => line.replace(/ \(discr.*/, "").replace(/.*:[0?]$/, "none")));
    expect(lines).toContain(`${join(projectRoot, SOURCE)}:11`);
  };
  gccOf(machine).test("every instruction has the line that addr2line gives", check, SLOW);
});

describe.each(["-gdwarf-5", "-gdwarf-5 -gdwarf64 -gno-as-loc-support", "-gdwarf-4 -gdwarf64 -gno-as-loc-support"])(
  "%s",
  (flags) => {
    const machine = ["riscv64-unknown-elf", "samples/rv32im/start.s"];
    const check = async () => {
      const { path, executable } = await compile(machine, `-O2 ${flags}`);
      const decoded = await tool("readelf", ["-W", "--debug-dump=decodedline", path]);
      const expected = [...decoded.matchAll(/^\S+ +(\d+) +0x(\w+).*?(x?)$/gm)].map((row) => row.slice(1).join());
      const rows = executable.readLines?.().flatMap(({ address, entries }) =>
        entries.map(({ offset, line, detail }) => {
          const mark = (detail?.flags ?? 0) & LineFlag.statement ? "x" : "";
          return [line, (address + BigInt(offset)).toString(16), mark].join();
        }),
      );
      expect(rows).toEqual(expected);
      expect(expected.length).toBeGreaterThan(20);
    };
    gccOf(machine).test("the rows are those that readelf decodes", check, SLOW);
  },
);

describe.each([
  ["assembly", ARM, ""],
  ["C", ["arm-none-eabi", "-march=armv4"], " -e main"],
])("with %s at address 0", (_, machine, entry) => {
  const check = async () => {
    const [low, high] = await Promise.all(
      ["0", "0x8000"].map((base) => compile(machine, `${COLLECTED} -Wl,-Ttext=${base}${entry}`)),
    );
    expect(low.addresses[0]).toBe(0n);
    expect(low.lines[0]).not.toBe("none");
    expect(low.lines).toEqual(high.lines);
  };
  gccOf(machine).test("the lines of a discarded function are not taken for it", check, SLOW);
});

describe.each([
  ["samples/isa/rv32im.isa", RISC_V],
  ["armv4", ARM],
  ["ppc32", POWER_PC],
])("on %s", (target, machine) => {
  const check = async () => {
    const { path, executable } = await compile(machine, "-O0");
    const { say, callsAfter, lineAfter } = open(startDescribed(targetNamed(target).isa, executable, { path }));
    expect(await callsAfter("break program.c:5", "continue")).toEqual([5, 11, expect.any(Number)]);
    expect([await lineAfter("delete", "step"), await lineAfter("step")]).toEqual([3, 4]);
    expect(await lineAfter("break program.c:12", "continue")).toBe(12);
    expect(await say("step")).toContain("twice.h:1");
    expect([await lineAfter("finish"), await lineAfter("next")]).toEqual([12, 13]);
    const { status, stderr } = await inProcess(`run -t ${target} ${path} --profile`, { cwd: projectRoot });
    expect([status, stderr]).toEqual([68, expect.stringContaining("program.c:5 in fib")]);
  };
  gccOf(machine).test("the debugger and the profile go by lines of C", check, SLOW);
});

describe("a table that cannot be read", () => {
  const build = (code: string) => {
    const { executable } = assembleText("armv4", `.file 1 "a.c"\n.loc 1 7\nmov r0, #3\n.loc 1 8\nmov r7, #1\n${code}`);
    return writeExecutable({ ...executable, dwarf: 4 });
  };
  const sound = build("swi 0");

  test.each([
    [0, 0xf0, "the unit at 0x0 of .debug_line has 240 bytes, but only"],
    [4, 9, "is of version 9, not 2 to 5"],
    [6, 0xf0, "is cut short"],
    [14, 0, "has a line range of 0"],
    [33, 3, "uses folder 3, which it does not list"],
    [29, 0, "uses file 1, which it does not list"],
    [-1, 0x80, "ends within a sequence of lines"],
  ])("byte %i as %i: %s", (at, value, cause) => {
    const table = Uint8Array.from(sectionOf(sound, ".debug_line"));
    table[at < 0 ? table.length + at : at] = value;
    expect(() => checkLines(withSection(sound, ".debug_line", table))).toThrow(cause);
  });

  test.each([
    [[2, 10, 1], "compressed with zstd"],
    [[1, 1 << 30, 1], "but the limit is 268435456"],
  ])("is left out with a warning if it may be sound: %j", (header, cause) => {
    const executable = withSection(sound, ".debug_line", new Uint8Array(Uint32Array.from(header).buffer), true);
    expect(checkLines(executable)).toMatchObject([{ severity: "warning", message: expect.stringContaining(cause) }]);
  });

  test("stops only the jobs that need it, and a fault says why it has no line", SLOW, async () => {
    const cwd = temporaryFolder();
    const faulting = build(".loc 1 9\nldr pc, [pc, #-4]\n.word 1f\n.loc 1 10 view 0\n1: .word 0xe7f000f0");
    writeFileSync(join(cwd, "fault.elf"), asForeign(faulting));
    for (const [name, bytes] of Object.entries({ "bad.elf": sound, "bad-fault.elf": faulting })) {
      const copy = asForeign(bytes);
      sectionOf(copy, ".debug_line")[4] = 9;
      writeFileSync(join(cwd, name), copy);
    }
    const isaforge = (args: string) => inProcess(`${args} -t armv4`, { cwd });
    expect(await isaforge("run bad.elf")).toEqual({ status: 3, stdout: "", stderr: "" });
    for (const job of ["run --profile", "verify"]) {
      expect((await isaforge(`${job} bad.elf`)).stderr).toMatch(/^bad.elf: error: its line table is damaged: the unit/);
    }
    expect((await isaforge("run fault.elf")).stderr).toContain("(a.c:10)");
    expect((await isaforge("run bad-fault.elf")).stderr).toMatch(/fault.*\n.*its line table is damaged/);
  });
});

test("a plain run does not read the table", () => {
  const { executable } = assembleText("armv4", "mov r0, #3\nmov r7, #1\nswi 0");
  const readLines = vi.fn(() => []);
  const foreign = { ...readExecutable(asForeign(writeExecutable(executable)), "a"), readLines };
  const machine = new IsaMachine(targetNamed("armv4").isa, foreign, { path: "a", host: SILENT_HOST });
  expect(machine.run(10)).toEqual({ kind: "exit", status: 3 });
  expect(readLines).not.toHaveBeenCalled();
  checkLines(foreign);
  expect(readLines).toHaveBeenCalledOnce();
});
