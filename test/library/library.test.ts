// The library, as the last build made it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import * as library from "../../dist/library/index.js";
import { MemoryHost } from "../../src/library/memory-host.ts";
import { isaforge } from "../support/cli.ts";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { compileJava } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

const { assemble, disassemble, IsaforgeError, link, run, targets, transpile, verify } = library;

const sample = (name: string) => join(projectRoot, "samples", name);
const RV32IM = sample("isa/rv32im.isa");
const JAR = sample("java/running-example.jar");
const EXITED = { kind: "exit", status: 0 };

const source = (contents: string) => ({ path: "test.s", contents });
const rv32 = (text: string, options = {}) =>
  run(source(`.globl _start\n_start:\n${text}`), { target: RV32IM, ...options });
const hello = () => assemble(sample("srm/hello.s"), { target: "srm" }).output;

function failureOf(call: () => unknown) {
  try {
    call();
  } catch (error) {
    if (error instanceof IsaforgeError) return error;
    throw error;
  }
  throw new Error("the call did not fail");
}

describe("what is promised", () => {
  const declarations = (name: string) => readFileSync(join(projectRoot, `dist/library/${name}.d.ts`), "utf8");

  test("the values", () => {
    expect(Object.keys(library).sort().join(" ")).toBe(
      "IsaforgeError archive assemble build debug disassemble inspect link run targets transpile verify",
    );
  });

  test("the types, which import nothing", () => {
    const names = [...declarations("types").matchAll(/^export \w+ (\w+)/gm)].map(([, name]) => name);
    expect(names.sort().join(" ")).toBe(
      "ArchiveOptions AssembleOptions AssembleResult BuildOptions BuildProgramOptions BuildProgramResult " +
        "BuildResult ClassOptions Cost DebugSession Diagnostic " +
        "DisassembleOptions DisassembleResult Ending Format Input InputFile InspectResult Interrupt LinkOptions " +
        "LinkResult MachineOptions Note OutputFile OutputOptions Profile ProfileRow ProgramOptions RunOptions " +
        "RunResult Target TranspileOptions TranspileResult VerifyOptions",
    );
    const imported = (declarations("index") + declarations("types")).match(/(?<=from |import\()"[^"]*"/g);
    expect(new Set(imported)).toEqual(new Set(['"./types.js"']));
  });

  test("the targets and formats are the command line's", async () => {
    const { stdout } = await isaforge(["targets"]);
    const [names, formats] = stdout.split("\n\n").map((list) => list.match(/(?<=^ {2})\S+/gm) ?? []);
    expect(targets().map(({ name }) => name)).toEqual(names);
    expect(/type Format = (.*);/.exec(declarations("types"))?.[1]).toBe(formats.map((name) => `"${name}"`).join(" | "));
  });
});

describe("described processors", () => {
  test("a source, an object, an executable and memory files all run", () => {
    const linked = (["elf", "bin", "ihex"] as const).map((format) => link([hello()], { format }).output);
    for (const program of [sample("srm/hello.s"), hello(), ...linked]) {
      expect(run(program, { target: "srm" })).toMatchObject({ ending: EXITED, stdout: "Hello from SRM!\n" });
    }
  });

  test("the files are those of the command line", async () => {
    const path = join(temporaryFolder(), "rom.memh");
    const flags = ["--base", "0x100", "--word-bits", "32", "--map", `${path}.map`];
    await succeed(isaforge(["build", "-t", "srm", sample("srm/hello.s"), "-o", path, ...flags]));
    const { output, map } = link([{ ...hello(), path: sample("srm/hello.s") }], { path, base: 0x100, wordBits: 32 });
    expect(Buffer.from(output.contents)).toEqual(readFileSync(path));
    expect(map).toBe(readFileSync(`${path}.map`, "utf8"));
  });

  test("a description, constants and a layout can be given as data", () => {
    const target = { path: "cpu.isa", contents: readFileSync(RV32IM) };
    const options = { target, defines: { N: 42 }, listing: true };
    const { output, listing } = assemble(source(".globl go\ngo: addi a0, zero, N"), options);
    expect(listing).toContain("addi a0, zero, N");
    const contents =
      "version: 1\nregions: { rom: { origin: 0x400, size: 1K } }\nplace: [{ sections: .text, region: rom }]";
    const linking = { entry: "go", layout: { path: "board.yaml", contents } };
    expect([...link([output], { ...linking, format: "bin" }).output.contents]).toEqual([0x13, 0x05, 0xa0, 0x02]);
    expect(disassemble(link([output], linking).output).text).toMatch(/addi a0, zero, (42|0x2a)\s+# 0*400:/);
  });

  test("input and output are data", () => {
    const echo = "addi a1, sp, -16\nli a0, 0\nli a2, 8\nli a7, 63\necall\nmv a2, a0\nli a0, 1\nli a7, 64\necall";
    const stdin = Uint8Array.of(0, 255, 10);
    const result = rv32(`${echo}\nli a0, 259\nli a7, 93\necall`, { stdin });
    expect(result).toMatchObject({ ending: { kind: "exit", status: 3 }, stdoutBytes: stdin, instructions: 12 });
    expect(process.exitCode).toBeUndefined();
  });

  test("a run ends at its limit, or at a fault", () => {
    expect(rv32("j _start", { maxSteps: 500 })).toMatchObject({ ending: { kind: "limit" }, instructions: 500 });
    expect(rv32(".word 0").ending).toMatchObject({ kind: "fault", message: expect.stringContaining("test.s") });
  });

  test("output is limited", () => {
    const host = new MemoryHost("test.s", new Uint8Array(0));
    host.writeOutput(new Uint8Array(64 << 20));
    expect(() => host.writeError(Uint8Array.of(0))).toThrow("test.s: error: the program wrote more than the limit");
  });
});

describe("Java", () => {
  test.each(["doja", "axt", "jimg"] as const)("a class in memory becomes an image for %s", (target) => {
    const contents = unzipSync(readFileSync(JAR))["app/RunningExample.class"];
    const { output, warnings } = transpile([{ path: "RunningExample.class", contents }], { target });
    expect([...warnings, ...verify(output)]).toEqual([]);
    expect(run(output)).toMatchObject({ ending: EXITED, stdout: "2850000\n", stderr: "", warnings: [] });
    expect(disassemble(output).text).toContain("RunningExample");
    expect(verify({ ...output, contents: output.contents.subarray(0, 40) })).toMatchObject([{ severity: "error" }]);

    const stale = run({ ...output, debug: Uint8Array.of(1) });
    expect(stale).toMatchObject({ ending: EXITED, warnings: [{ severity: "warning", file: `${output.path}.dbg` }] });

    // Damage within the file is found only by the jobs that read all of it.
    const debug = Buffer.from(Buffer.from(output.debug).toString().replace('"methods":[', '"methods":[7,'));
    expect(run({ ...output, debug })).toMatchObject({ ending: EXITED, warnings: [] });
    expect(run({ ...output, debug }, { profile: true }).warnings).toMatchObject([
      { message: expect.stringContaining("damaged debug file") },
    ]);
  });

  test("a program has files only if granted, and calls leave none open", async () => {
    const classes = await compileJava({
      "First.java": `public class First {
        public static void main(String[] args) throws Exception {
          System.out.println(new java.io.FileInputStream(args[0]).read());
        }
      }`,
    });
    const { output } = transpile([classes], { target: "axt" });
    const args = ["a.txt"];
    expect(run(output, { args }).stderr).toContain("FileNotFoundException");

    const openFiles = () => readdirSync("/dev/fd").length;
    const before = openFiles();
    expect(run(output, { args, folder: temporaryFolder({ "a.txt": "A" }) }).stdout).toBe("65\n");
    const folder = temporaryFolder({ "a.txt": "A", "sub/a.txt": "B" });
    expect(run(output, { args, folder, workingFolder: "sub" }).stdout).toBe("66\n");
    transpile([JAR], { target: "axt" });
    expect(openFiles()).toBe(before);
  });
});

describe("errors", () => {
  test("diagnostics are plain data with a place", () => {
    const { diagnostics, message, name } = failureOf(() => assemble(source("nop\n  lid a0, 1"), { target: "srm" }));
    expect(diagnostics).toMatchObject([{ severity: "error", file: "test.s", line: 2, column: 3 }]);
    expect(JSON.parse(JSON.stringify(diagnostics))).toStrictEqual(diagnostics);
    expect([name, message]).toEqual(["IsaforgeError", expect.stringContaining("test.s:2:3: error:")]);
  });

  test("the linker's have the place in the source", () => {
    const { output } = assemble(source(".globl _start\n_start: j nowhere"), { target: RV32IM });
    expect(failureOf(() => link([output])).diagnostics).toMatchObject([{ file: "test.s", line: 2 }]);
  });

  test("verify returns those of a description", () => {
    expect(verify(sample("isa/wren.isa"))).toEqual([]);
    expect(verify({ path: "bad.isa", contents: "\nnonsense" })[0]).toMatchObject({ file: "bad.isa", line: 2 });
  });

  test.each([
    ["did you mean 'srm'", () => assemble(source(""), { target: "srn" })],
    ["'target' must name", () => assemble(source(""))],
    ["an input must be", () => run(new Uint8Array(4))],
    ["missing.elf", () => run("missing.elf")],
    ["give 'target'", () => run(source("nop"))],
    ["'maxSteps' must be", () => run(hello(), { maxSteps: Number.NaN })],
    ["only a Java program takes arguments", () => run(hello(), { args: ["x"] })],
    ["one or more", () => link([])],
    ["'base' must be", () => link([hello()], { base: -1n })],
    ["unknown format", () => link([hello()], { format: "exe" })],
    ["only for doja, axt, mjava, jimg, safa", () => transpile([JAR], { target: "srm" })],
    ["'seed' is only for the targets doja", () => run(hello(), { seed: 1 })],
    ["'base' is not for the target doja", () => run(JAR, { base: 0 })],
    ["doja has no object files", () => assemble(source(""), { target: "doja" })],
    ["'trace' must be a function", () => run(hello(), { trace: "trace.txt" })],
    ["'engine' must be one of jit, interp", () => run(hello(), { engine: "fast" })],
    ["'line' must be a whole number from 0 to 31", () => run(hello(), { interrupts: [{ step: 1, line: 32 }] })],
    ["'every' must be a whole number from 1", () => run(hello(), { interrupts: [{ step: 1, every: 0 }] })],
    ["'retireTrace' cannot be used with 'profile'", () => run(hello(), { retireTrace() {}, profile: true })],
    ["'timingSettings' needs 'timing'", () => run(JAR, { timingSettings: { refill: 0 } })],
    ["no such file", () => verify("missing.nax")],
  ])("a wrong call says: %s", (words, call) => {
    expect(failureOf(call).message).toContain(words);
  });
});
