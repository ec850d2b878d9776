// Which file a breakpoint's path means, and the instructions by which a program stops itself.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { filesNamed } from "../../src/debug/source-files.ts";
import { SourceFinder } from "../../src/host/source-finder.ts";
import { loadProgram } from "../../src/library/jobs/load.ts";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { inProcess } from "../support/in-process.ts";
import { jobWith } from "../support/job.ts";
import { open } from "./support.ts";

const RV32IM = join(projectRoot, "samples/isa/rv32im.isa");
const TRAP = /^Breakpoint instruction\n/;

describe("files of one name", () => {
  test.each([
    ["a/m.s", ["a/m.s"]],
    ["m.s", ["./m.s"]],
    ["a/../m.s", ["./m.s"]],
    ["../m.s", ["../m.s"]],
    ["Util.java", ["p/Util.java", "q/p/Util.java", "q/Util.java"]],
    ["p/Util.java", ["p/Util.java"]],
    ["/work/src/q/p/Util.java", ["q/p/Util.java"]],
    ["C:\\src\\q\\Util.java", ["q/Util.java"]],
    ["r/Util.java", []],
  ])("%s means %j", (path, expected) => {
    const files = ["./m.s", "a/m.s", "../m.s", "p/Util.java", "q/p/Util.java", "q/Util.java"];
    expect(filesNamed(path, files)).toEqual(expected);
  });

  test("a breakpoint is only in the file that it names", { tags: "slow" }, async () => {
    const cwd = temporaryFolder({
      "m.s": ".globl _start\n_start: call f\nli a7, 93\necall\n",
      "a/m.s": ".globl f\nf: li a0, 1\nret\n",
      "b/m.s": "nop\nnop\n",
    });
    await inProcess(`build -t ${RV32IM} ./m.s a/m.s -o m.elf`, { cwd });
    const stopOf = async (place) => {
      const { stdout, stderr } = await inProcess(`debug m.elf -c 'break ${place}' -c continue`, { cwd });
      return stderr || stdout.trimEnd().split("\n").at(-1);
    };
    for (const place of ["a/m.s:2", `${cwd}/a/m.s:2`]) expect(await stopOf(place)).toMatch(/2 {2}f: li a0, 1$/);
    for (const place of ["m.s:3", `${cwd}/m.s:3`]) expect(await stopOf(place)).toMatch(/3 {2}li a7, 93$/);
    for (const place of ["b/m.s:2", "c/m.s:2"]) expect(await stopOf(place)).toContain("no code comes from");
  });

  test("one file is not shown for another", () => {
    const top = temporaryFolder({ "src/p/Util.java": "p", "src/q/Util.java": "q" });
    const finder = new SourceFinder([join(top, "src/p")], () => ["p/Util.java", "q/Util.java"]);
    expect(finder.find("q/Util.java")).toBeUndefined();
    finder.noteFound("p/Util.java", join(top, "src/p/Util.java"));
    expect(finder.find("q/Util.java").text).toBe("q");
  });
});

function debugText(name, text, options = {}) {
  const path = join(temporaryFolder({ [name]: text }), name);
  return open(loadProgram(path, jobWith({ isForDebugger: true, ...options })).program.debug());
}

// Each loop is long enough to be compiled, and meets its breakpoint once in 60,000 rounds.
const DOJA_LOOP = `.class public B
.method public static main([Ljava/lang/String;)V
nop
nop
invoke_fs_i 3
imm 180 -> 1:0
imm 1000 -> 0:1
mul -> 0:0
write 2
again:
read 2 -> 0:0
add_i -1 -> 0:0
write 2
imm 60 -> 1:0
imm 1000 -> 0:1
mul -> 1:1
read 2 -> 0:0
rem -> 0:0
brne on
breakpoint
on:
read 2 -> 0:0
brg again
return_fs_i 1 -> 0:0
return_tm
.endmethod
`;
const RV_LOOP = `.globl _start
_start: li s0, 180000
li s1, 60000
again: addi s0, s0, -1
rem t0, s0, s1
bnez t0, on
ebreak
on: bnez s0, again
li a7, 93
ecall
`;

describe.each(["jit", "interp"])("a breakpoint instruction, with the engine %s,", (engine) => {
  test.each([
    ["b.doja", DOJA_LOOP, undefined, "breakpoint"],
    ["b.s", RV_LOOP, RV32IM, "ebreak"],
  ])("stops %s each time, in both directions", { tags: "slow" }, async (name, text, target, mnemonic) => {
    const { say, session } = debugText(name, text, { engine, target });
    const times = [];
    for (let round = 0; round < 3; round++) {
      expect(await say("continue")).toMatch(TRAP);
      expect(session.debuggee.instructionAt(session.debuggee.pc).text).toBe(mnemonic);
      times.push(session.timeline.now);
    }
    expect(await say("continue")).toBe("The program exited with status 0");
    for (const time of [times[2], times[1]]) {
      expect([await say("reverse-continue"), session.timeline.now]).toEqual([expect.stringMatching(TRAP), time]);
    }
    expect(await say("stepi", "count")).toBe(String(times[1] + 1));
    expect(await say("reverse-stepi", "continue", "count")).toBe(String(times[2]));
  });
});

test("a breakpoint instruction stops once under a watch or breakpoint, and faults under run", {
  tags: "slow",
}, async () => {
  const text = ".globl _start\n_start: ebreak\nnop\nebreak\nebreak\nli a7, 93\necall\n";
  const { say, lineAfter } = debugText("b.s", text, { target: RV32IM });
  await say("watch s0", "break 5");
  for (const line of [2, 4, 5]) expect(await lineAfter("continue")).toBe(line);
  expect(await lineAfter("next")).toBe(6);
  const cwd = temporaryFolder({ "b.s": text, "b.doja": DOJA_LOOP });
  for (const line of [`run -t ${RV32IM} b.s`, "run b.doja"]) expect((await inProcess(line, { cwd })).status).toBe(125);
});

test.each([
  ["i8086", "int3"],
  ["wpm", "brk"],
  ["qupls3", "brk"],
  ["qupls4", "brk"],
])("%s's %s stops where it has no handler, and goes on", { tags: "slow" }, async (target, mnemonic) => {
  const { say, session, lineAfter } = debugText("b.s", ` nop\n ${mnemonic}\n nop\n nop\n`, { target });
  expect([await say("continue"), session.frame.line]).toEqual([expect.stringMatching(TRAP), 2]);
  expect(await lineAfter("stepi")).toBe(3);
});
