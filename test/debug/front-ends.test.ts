// The debugger as a script, a terminal and an editor reach it.
// @module-tag slow
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { describe, expect, onTestFinished, test } from "vitest";
import { COMMANDS } from "../../src/debug/commands.ts";
import { isaforge } from "../support/cli.ts";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { expectGenerated } from "../support/generated-text.ts";
import { compileJava, javac } from "../support/jdk.ts";
import { lineIn } from "./support.ts";

const HANOI = join(projectRoot, "samples/srm/hanoi.s");
const LEDGER = join(projectRoot, "samples/debugger/Ledger.java");
const EXTENSION = join(projectRoot, "samples/debugger/vscode");
const at = (path, text) => lineIn(readFileSync(path, "utf8"), text);

test("docs/reference/debugger-commands.md lists the commands", () => {
  const rows = COMMANDS.map(({ names: [name, ...short], usage, summary }) => {
    return `| \`${`${name} ${usage}`.trim()}\` | ${short.map((each) => `\`${each}\``).join(", ")} | ${summary} |`;
  });
  expectGenerated(
    "reference/debugger-commands",
    "commands",
    ["| Command | Short | Does |", "|---|---|---|", ...rows].join("\n"),
  );
});

describe("a script", () => {
  test("shows each command with its answer, and stops at an error with its place", async () => {
    const cwd = temporaryFolder({ steps: "\ufeff# Two discs\r\nbreak hanoi\r\nc 2\r\n  assert a0 == 3\r\nc\r\n" });
    const { status, stdout, stderr } = await isaforge(["debug", "-t", "srm", HANOI, "--script", "steps"], { cwd });
    expect(stdout).toMatch(
      /\(debug\) c 2\nBreakpoint 1\n.* in hanoi .*\n=> +12 {2}hanoi: {2}jz a0, .done\n\(debug\) assert.*\n$/,
    );
    expect([status, stderr.split("\n")[0]]).toEqual([1, "steps:4:10: error: the assertion does not hold"]);
  });

  test("may come on standard input, and keeps to the step limit", async () => {
    const { status, stdout } = await isaforge(["debug", "-t", "srm", HANOI, "--max-steps", "9"], {
      input: "c\ncount\n",
    });
    expect([status, stdout.split("\n")[1]]).toEqual([124, "Stopped at the limit of 9 instructions"]);
  });

  test("shows DOJA's values in flight", async () => {
    const example = join(projectRoot, "samples/doja/RunningExample.doja");
    const commands = ["break hundreds", "continue", "stepi 5", "flight"].flatMap((line) => ["-c", line]);
    const { stdout } = await isaforge(["debug", example, ...commands]);
    expect(stdout).toMatch(/ mul .*\n\(debug\) flight\n0:0 = 9\n0:1 = 100\n$/);
  });
});

async function connect() {
  const bin = temporaryFolder();
  symlinkSync(join(projectRoot, "bin/isaforge.js"), join(bin, "isaforge"));
  const env = { ...process.env, PATH: [bin, process.env.PATH].join(delimiter) };
  const client = new DebugClient(process.execPath, join(EXTENSION, "adapter.cjs"), "isaforge", { env });
  await client.start();
  onTestFinished(() => client.stop());
  client.defaultTimeout = 120_000;
  const variablesIn = async (variablesReference) => {
    const { body } = await client.variablesRequest({ variablesReference });
    return Object.fromEntries(body.variables.map((variable) => [variable.name, variable]));
  };
  const top = async (threadId) => (await client.stackTraceRequest({ threadId })).body.stackFrames[0];
  const firstScope = async (threadId) =>
    (await client.scopesRequest({ frameId: (await top(threadId)).id })).body.scopes[0];
  const stopAfter = async (request) => (await Promise.all([client.waitForEvent("stopped"), request()]))[0].body;
  return { client, variablesIn, top, firstScope, stopAfter };
}

describe("a client of the Debug Adapter Protocol", () => {
  test("stops on a line of Java, reads and changes variables, and steps both ways", async () => {
    const { client, variablesIn, top, firstScope, stopAfter } = await connect();
    const line = at(LEDGER, "ledger.book");
    await client.hitBreakpoint({ program: await javac([LEDGER]) }, { path: LEDGER, line });
    const [{ id: threadId }] = (await client.threadsRequest()).body.threads;
    const locals = await variablesIn((await firstScope(threadId)).variablesReference);
    expect([locals.rate.value, locals.index.value]).toEqual(["0.25", "0"]);
    expect((await variablesIn(locals.ledger.variablesReference)).owner.value).toBe('"petty cash"');
    await client.setVariableRequest({
      variablesReference: locals.amounts.variablesReference,
      name: "[0]",
      value: "415",
    });

    await stopAfter(() => client.stepInRequest({ threadId }));
    expect(await top(threadId)).toMatchObject({ name: "Ledger.book(int)", line: at(LEDGER, "balance += ") });
    await stopAfter(() => client.stepBackRequest({ threadId }));
    expect((await top(threadId)).line).toBe(line);

    await client.setBreakpointsRequest({ source: { path: LEDGER }, breakpoints: [] });
    const { dataId } = (await client.dataBreakpointInfoRequest({ name: "entries" })).body;
    await client.setDataBreakpointsRequest({ breakpoints: [{ dataId, condition: "entries == 2" }] });
    expect((await stopAfter(() => client.continueRequest({ threadId }))).reason).toBe("data breakpoint");
    expect((await client.evaluateRequest({ expression: "balance" })).body.result).toBe("370");
    await client.setDataBreakpointsRequest({ breakpoints: [] });
    const [, exit] = await Promise.all([
      client.assertOutput("stdout", "petty cash: 100.0\n"),
      client.waitForEvent("exited"),
      client.continueRequest({ threadId }),
    ]);
    expect(exit.body.exitCode).toBe(0);
  });

  test("stops on a line of SRM assembly, and reads a register, memory and code", async () => {
    const { client, variablesIn, top, firstScope } = await connect();
    await client.hitBreakpoint({ program: HANOI, options: ["-t", "srm"] }, { path: HANOI, line: at(HANOI, "push rp") });
    expect((await variablesIn((await firstScope(1)).variablesReference)).a0.value).toBe("0x00000003 (3)");
    const { memoryReference } = (await client.evaluateRequest({ expression: "from" })).body;
    const { data } = (await client.customRequest("readMemory", { memoryReference, count: 4 })).body;
    expect(Buffer.from(data, "base64").toString()).toBe("? to");
    const around = {
      memoryReference: (await top(1)).instructionPointerReference,
      instructionOffset: -1,
      instructionCount: 2,
    };
    const { instructions } = (await client.disassembleRequest(around)).body;
    expect(instructions.map(({ instruction }) => instruction)).toEqual([
      expect.stringMatching(/^jeq a0, zr, /),
      "addi sp, sp, -4",
    ]);
    await expect(client.evaluateRequest({ expression: "a0 +" })).rejects.toThrow("unexpected end of line");
  });

  test("sets a breakpoint while the program runs, and pauses it", async () => {
    const { client, top, stopAfter } = await connect();
    const program = join(temporaryFolder({ "spin.s": "nop\nspin: inc a0, a0\njmp spin\n" }), "spin.s");
    await Promise.all([client.configurationSequence(), client.launch({ program, options: ["-t", "srm"] })]);
    const place = { source: { path: program }, breakpoints: [{ line: 3 }, { line: 9 }] };
    expect((await stopAfter(() => client.setBreakpointsRequest(place))).reason).toBe("breakpoint");
    expect((await top(1)).line).toBe(3);
    await client.setBreakpointsRequest({ ...place, breakpoints: [] });
    await client.continueRequest({ threadId: 1 });
    expect((await stopAfter(() => client.pauseRequest({ threadId: 1 }))).reason).toBe("pause");
  });

  test("launches the editor's sample for SRM", async () => {
    const { client, top, stopAfter } = await connect();
    const { configurations } = JSON.parse(readFileSync(join(EXTENSION, "launch.json"), "utf8"));
    const launch = () => client.launch({ ...configurations[1], cwd: projectRoot });
    expect((await stopAfter(() => Promise.all([client.configurationSequence(), launch()]))).reason).toBe("entry");
    expect(await top(1)).toMatchObject({ source: { path: HANOI }, line: at(HANOI, "ldi a0, 3") });
  });

  const RV32IM = ["-t", join(projectRoot, "samples/isa/rv32im.isa")];
  const STOPS_ITSELF = ".globl _start\n_start: li a0, 7\nebreak\nli a7, 93\necall\n";
  const sourceWith = (text) => join(temporaryFolder({ "a b.s": text }), "a b.s");

  test("counts from 0, names files by URIs, and is told all the breakpoints at the entry", async () => {
    const { client, top, stopAfter } = await connect();
    const program = sourceWith(STOPS_ITSELF);
    const source = { path: pathToFileURL(program).href };
    await client.initializeRequest({ adapterID: "a", linesStartAt1: false, columnsStartAt1: false, pathFormat: "uri" });
    await client.launchRequest({ program: source.path, options: RV32IM });
    const [byLine] = (await client.setBreakpointsRequest({ source, lines: [0] })).body.breakpoints;
    const named = await client.setFunctionBreakpointsRequest({ breakpoints: [{ name: "_start" }] });
    expect(byLine).toMatchObject({ verified: true, line: 1 });
    expect(await stopAfter(() => client.configurationDoneRequest())).toMatchObject({
      reason: "breakpoint",
      hitBreakpointIds: [byLine.id, named.body.breakpoints[0].id],
    });
    expect(await top(1)).toMatchObject({ source, line: 1, column: 0 });
    const trap = await stopAfter(() => client.continueRequest({ threadId: 1 }));
    expect([trap.reason, trap.hitBreakpointIds, (await top(1)).line]).toEqual(["breakpoint", undefined, 2]);
    const [exit] = await Promise.all([client.waitForEvent("exited"), client.continueRequest({ threadId: 1 })]);
    expect(exit.body.exitCode).toBe(7);
  });

  test.each([
    [STOPS_ITSELF.replace("ebreak", "nop"), 7],
    [STOPS_ITSELF, 125],
  ])("runs %j to its end with noDebug", async (text, exitCode) => {
    const { client } = await connect();
    const program = sourceWith(text);
    await client.launch({ program, options: RV32IM, noDebug: true, stopOnEntry: true });
    const { body } = await client.setBreakpointsRequest({ source: { path: program }, breakpoints: [{ line: 4 }] });
    const [exit] = await Promise.all([client.waitForEvent("exited"), client.configurationDoneRequest()]);
    expect([body.breakpoints[0].verified, exit.body.exitCode]).toEqual([false, exitCode]);
  });

  test("reads code backwards without lines, and memory up to its ends", async () => {
    const { client, firstScope } = await connect();
    // lda #1; sta $1234; inx; lda #2
    const program = join(temporaryFolder({ "a.bin": Buffer.from("a9018d3412e8a902", "hex") }), "a.bin");
    await client.launch({ program, options: ["-t", "m6502", "--base", "0"] });
    const around = { memoryReference: "0x6", instructionOffset: -5, instructionCount: 6 };
    const { instructions } = (await client.disassembleRequest(around)).body;
    expect(instructions.map(({ address }) => Number(address))).toEqual([-1, -1, 0, 2, 5, 6]);
    expect(instructions.slice(1, 3).map(({ presentationHint }) => presentationHint)).toEqual(["invalid", "normal"]);

    const read = async (memoryReference, offset) => {
      const { body } = await client.customRequest("readMemory", { memoryReference, offset, count: 8 });
      return [Buffer.from(body.data, "base64").length, body.unreadableBytes];
    };
    expect(await read("0x0", 0)).toEqual([8, undefined]);
    expect(await read("0xfffd", 0)).toEqual([3, 5]);
    expect(await read("0x10000", 0)).toEqual([0, 8]);
    expect(await read("0x0", -2)).toEqual([0, 2]);

    const { variablesReference } = await firstScope(1);
    const listed = async (more) => (await client.variablesRequest({ variablesReference, ...more })).body.variables;
    expect(await listed({ start: 1, count: 2 })).toEqual((await listed({})).slice(1, 3));
    expect(await listed({ filter: "indexed" })).toEqual([]);
    expect((await client.dataBreakpointInfoRequest({ name: "nothing" })).body.dataId).toBeNull();
  });

  test("tells Java files of one name apart", async () => {
    const { client, top, stopAfter } = await connect();
    const util = (name) => `package ${name}; public class Util {\npublic static int f() {\nreturn 1; } }`;
    const main = "public class Main { public static void main(String[] a) { p.Util.f(); q.Util.f(); p.Util.f(); } }";
    const files = { "p/Util.java": util("p"), "q/Util.java": util("q"), "Main.java": main };
    const folder = temporaryFolder(files);
    await client.hitBreakpoint({ program: await compileJava(files) }, { path: join(folder, "q/Util.java"), line: 3 });
    const [{ id: threadId }] = (await client.threadsRequest()).body.threads;
    expect((await top(threadId)).name).toBe("q.Util.f()");
    await client.setFunctionBreakpointsRequest({ breakpoints: [{ name: "p.Util.f" }] });
    await stopAfter(() => client.continueRequest({ threadId }));
    expect((await top(threadId)).source.path).toBe(join(folder, "p/Util.java"));
  });

  test("is told why a launch failed", async () => {
    const { client } = await connect();
    await expect(client.launch({ program: "missing.nax" })).rejects.toThrow(/missing.nax: error: cannot read/);
  });
});
