// The benchmark's drivers still build, and agree with their peers. No figure is looked at.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { javac } from "../support/jdk.ts";
import { peer } from "../support/peer.ts";

function bench(args: string[], env = process.env) {
  const command = [join(projectRoot, "bench/run.js"), "--length", "tiny", "--runs", "1", ...args];
  return spawnSync(process.execPath, command, { encoding: "utf8", env });
}

/** A program gets a row with costs only if all simulators gave the same output and status. */
function expectRows(args: string[], programs: string[]): void {
  const { status, stdout, stderr } = bench([...args, "--only", programs.join(",")]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect([...stdout.matchAll(/^\| (\S+) \|.* s, \d+ MB/gm)].map(([, name]) => name)).toEqual(programs);
}

/** Writes a 6502's memory with `code` at $400, and gives the options that run it until $408. */
function imageOptions(code: number[]): string[] {
  const memory = new Uint8Array(0x10000);
  memory.set(code, 0x400);
  memory.set([0x08, 0x04], 0xfffe);
  const path = join(temporaryFolder({ "rom.bin": memory }), "rom.bin");
  return ["--image", path, "--entry", "0x400", "--success", "0x408"];
}

describe("the benchmark", { tags: "slow" }, () => {
  // Each file of drivers is built for one target, which keeps this cheap.
  peer("qemu-riscv32", "qemu-user").test("agrees with QEMU on rv32im", () => expectRows(["rv32im"], ["tables"]));
  peer("qemu-arm", "qemu-user").test("agrees with QEMU on armv4", () => expectRows(["armv4"], ["qsort"]));
  peer("qemu-ppc", "qemu-user").test("agrees with QEMU on ppc32", () => expectRows(["ppc32"], ["mixed"]));

  const sim65 = peer("sim65", "cc65");
  sim65.test("agrees with sim65, also on an image that reaches its end through a vector", () => {
    const brk = 0x00;
    expectRows(["m6502", ...imageOptions([brk])], ["rom.bin", "qsort", "printf", "checksums"]);
  });

  sim65.test("gives no mean if the simulators differ", () => {
    const undocumentedOpcode = 0x02;
    const { status, stdout, stderr } = bench(["m6502", "--no-drivers", ...imageOptions([undocumentedOpcode])]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^bench: m6502: rom\.bin: .* gave /);
    expect(stdout).not.toContain("Geometric mean");
  });

  peer("/usr/share/java/jzlib.jar", "libjzlib-java").test("agrees with java", () => expectRows(["doja"], ["Zlib"]));

  peer("/usr/share/java/bcprov.jar", "libbcprov-java").test("has Java drivers that all compile", async () => {
    const folder = join(projectRoot, "bench/drivers/java");
    const libraries = ["jzlib", "bcprov", "commons-codec", "commons-lang3", "commons-math3", "jsoup", "asm-all"];
    const classPath = libraries.map((name) => `/usr/share/java/${name}.jar`).join(delimiter);
    const sources = readdirSync(folder);
    const classes = await javac(
      sources.map((source) => join(folder, source)),
      ["-cp", classPath],
    );
    expect(readdirSync(classes)).toEqual(
      expect.arrayContaining(sources.map((name) => name.replace(".java", ".class"))),
    );
  });

  test("names a package that is missing", () => {
    const { status, stderr } = bench(["m6502"], { PATH: "" });
    expect({ status, stderr }).toEqual({ status: 1, stderr: "bench: m6502: cannot find time: install time\n" });
  });
});
