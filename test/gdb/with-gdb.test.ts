// GDB itself drives `debug --gdb`. The values are what the C and the assembly mean.
import { readFileSync, writeFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { expect } from "vitest";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { peer } from "../support/peer.ts";
import { run, succeed } from "../support/process.ts";

const gdb = peer("gdb-multiarch", "gdb-multiarch");
const SLOW = { tags: "slow" };
const sample = (path: string) => join(projectRoot, "samples", path);

/** Gives all that GDB prints, with a line `> COMMAND` before each answer. */
async function debugWithGdb(cwd: string, symbols: string[], options: string, commands: string[]): Promise<string> {
  const server = `"${process.execPath}" "${join(projectRoot, "bin/isaforge.js")}" debug --gdb ${options}`;
  const steps = [
    "set remotetimeout 600",
    `target remote | ${server}`,
    ...commands.flatMap((command) => [`echo > ${command}\\n`, command]),
  ];
  const args = ["-nx", "-batch", "-iex", "set debuginfod enabled off", ...steps.flatMap((step) => ["-ex", step])];
  return (await run("sh", ["-c", 'exec "$@" 2>&1', "sh", gdb.path, ...args, ...symbols], { cwd })).stdout;
}

/** Each pair is a command, and what its answer must hold. */
async function expectAnswers(cwd: string, symbols: string[], options: string, pairs: [string, string?][]) {
  const commands = pairs.map(([command]) => command);
  const transcript = await debugWithGdb(cwd, symbols, options, commands);
  const [opening, ...answers] = transcript.split(/^> .*\n/m);
  expect(opening).not.toMatch(/rejected|error|unexpected/);
  expect(answers).toHaveLength(pairs.length);
  pairs.forEach(([command, expected = ""], index) => {
    expect(answers[index].replace(/\s+/g, " "), `${command}, in\n${transcript}`).toContain(expected);
  });
}

const COMPILERS = [
  ["rv32im", "riscv64-unknown-elf", ["-march=rv32im", "-mabi=ilp32"], "$zero", "= 0x0"],
  // `i <= 4` has compared 3 with 4, which sets N alone, in user mode.
  ["armv4", "arm-none-eabi", ["-march=armv4"], "$cpsr", "= 0x80000010"],
  // The same comparison has left "less" in the first field.
  ["ppc32", "powerpc-linux-gnu", ["-mcpu=603", "-static", "-fno-pie", "-Wa,-mregnames"], "$cr", "= 0x80000000"],
] as const;

for (const [target, triple, flags, register, value] of COMPILERS) {
  const gcc = peer(`${triple}-gcc`, `gcc-${triple}`);
  const body = async () => {
    const cwd = temporaryFolder();
    const sources = [sample(`${target}/start.s`), sample("debugger/squares.c")];
    await succeed(run(gcc.path, [...flags, "-g", "-nostdlib", ...sources, "-o", "squares.elf"], { cwd }));
    await expectAnswers(cwd, ["squares.elf"], `-t ${target} squares.elf`, [
      ["break squares.c:6 if n == 3"],
      ["continue", "6 return result;"],
      ["print result", "= 9"],
      [`print/x ${register}`, value],
      ["backtrace", "in main () at"],
      ["reverse-step", "5 int result = n * n;"],
      ["reverse-finish", "11 total += square(i);"],
      ["print i", "= 3"],
      ["delete"],
      ["watch total"],
      ["continue", "Old value = 5 New value = 14"],
      // A store has just run, and going back stops just before it.
      ["x/i $pc - 4", target === "rv32im" ? ": sw " : ": st"],
      ["reverse-continue", "Old value = 14 New value = 5"],
      ["x/i $pc", target === "rv32im" ? ": sw " : ": st"],
      ["delete"],
      ["print square(12)", "= 144"],
      ["reverse-continue", "No more reverse-execution history"],
      ["load", "Start address"],
      ["rwatch total"],
      ["continue", "Value = 0"],
      ["delete"],
      ["next", "10 for"],
      ["set var total = 100"],
      ["continue", `exited with code 0${(100 + 4 + 9 + 16).toString(8)}`],
    ]);
  };
  (isAbsolute(gdb.path) ? gcc : gdb).test(`GDB stops on a line of C, prints and steps back on ${target}`, body, SLOW);
}

gdb.test(
  "GDB debugs an 8086",
  () =>
    expectAnswers(projectRoot, [], "-t i8086 samples/i8086/hello.asm", [
      ["x/i $pc", "0x100: mov $0x10c,%dx"],
      ["stepi 2"],
      ["print/x $ah", "= 0x9"],
      ["set $eflags |= 1"],
      ["monitor print CF", "0x1 (1)"],
      ["continue", "Hello from the 8086 [Inferior 1 (Remote target) exited normally]"],
    ]),
  SLOW,
);

gdb.test(
  "GDB follows threads, and sees a fault as a signal",
  async () => {
    const cwd = temporaryFolder();
    const fork = 'op fork I "{rs1:reg}" opcode = 0x0b, rd = 0, funct3 = 0, imm = 0 { x[10] = u32(spawn(u64(x[rs1]))) }';
    writeFileSync(join(cwd, "forking.isa"), `${readFileSync(sample("isa/rv32im.isa"), "utf8")}${fork}\n`);
    const parent = "_start: la t0, child; fork t0; 1: j 1b";
    const child = "child: li s1, 7; 2: addi s1, s1, 1; li t1, 200; bne s1, t1, 2b; unimp";
    writeFileSync(join(cwd, "two.s"), `${parent}\n${child}\n`);
    await expectAnswers(cwd, [], "-t forking.isa two.s", [
      ["break *0x10014 if $s1 == 100"],
      ["continue", "Thread 2 hit Breakpoint 1"],
      ["thread 1", "0x0001000c"],
      ["print $s1", "= 0"],
      ["thread 2"],
      ["reverse-stepi", "0x0001001c"],
      ["delete"],
      ["continue", "Thread 2 received signal SIGILL"],
      ["print $s1", "= 200"],
      ["continue", "terminated with signal SIGILL"],
    ]);
  },
  SLOW,
);
