// Jars and bytecode that javac and jar do not write, but that the JVM runs.
// @module-tag slow
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { isJavaInput } from "../../src/processors/common/java/declarations.ts";
import { writeClass } from "../support/class-writer.ts";
import { temporaryFolder } from "../support/files.ts";
import { inProcess } from "../support/in-process.ts";
import { java } from "../support/jdk.ts";

const EXIT = "invokestatic java/lang/System.exit (I)V, return";
const program = (name, body, more = "") =>
  writeClass(`.class ${name} 49\n.method static main ([Ljava/lang/String;)V\n${body}\n${more}`);
const MAIN = program("Main", `bipush 42, ${EXIT}`);
const STRAY = program("Stray", "return");
const statusOf = async (line, cwd) => {
  const { status, stderr } = await inProcess(line, { cwd });
  return stderr || status;
};

test("stray entries of a jar are passed over", async () => {
  const strays = {
    "BOOT-INF/classes/Stray.class": STRAY,
    "BOOT-INF/Junk.class": Uint8Array.of(1),
    "A/Old.class": STRAY,
  };
  const cwd = temporaryFolder({ "x.jar": zipSync({ ...strays, "Main.class": MAIN }) });
  expect(await statusOf("run x.jar", cwd)).toBe(42);
  expect(await statusOf("transpile --all x.jar -o x.nax", cwd)).toBe(0);
});

test("a jar whose program is all below BOOT-INF is refused with advice", async () => {
  const nested = { "BOOT-INF/classes/Stray.class": STRAY };
  const manifest = Buffer.from("Main-Class: Main\nStart-Class: Stray\n");
  const cwd = temporaryFolder({
    "bare.jar": zipSync(nested),
    "boot.jar": zipSync({ ...nested, "Main.class": MAIN, "META-INF/MANIFEST.MF": manifest }),
  });
  for (const name of ["bare.jar", "boot.jar"]) {
    expect(await statusOf(`run ${name}`, cwd)).toContain("unpack the jar and give its folder BOOT-INF/classes");
  }
});

test("a jar behind a launch script is a jar, whatever its name", async () => {
  const jar = zipSync({ "Main.class": MAIN });
  const behind = (script) => Buffer.concat([Buffer.from(script), jar]);
  const script = behind('#!/bin/sh\nexec java -jar "$0" "$@"\n');
  const cwd = temporaryFolder({ app: script, "app.jar": script, "app.cmd": behind("@echo off\r\n"), "app.zip": jar });
  for (const line of ["app", "app.jar", "app.cmd", "app.zip", "-t axt app"]) {
    expect(await statusOf(`run ${line}`, cwd)).toBe(42);
  }
  expect((await inProcess("run -", { cwd, input: script })).status).toBe(42);
  expect(await statusOf("verify --against-java app", cwd)).toBe(0);
  expect(isJavaInput({ path: "app", bytes: readFileSync(join(cwd, "app")) })).toBe(true);
  expect(isJavaInput({ path: "image", bytes: Buffer.concat([behind("data"), Buffer.from("more")]) })).toBe(false);
});

async function expectStatusOfJava(main, status) {
  const cwd = temporaryFolder({ "Main.class": main });
  expect([(await java(["-cp", ".", "Main"], { cwd })).status, await statusOf("run Main.class", cwd)]).toEqual([
    status,
    status,
  ]);
}

test("a chain of 20,000 array loads from null", async () => {
  const loads = "iconst_0, aaload\n".repeat(20_000);
  const body = `start: aconst_null\n${loads}invokevirtual java/lang/Object.hashCode ()I, ${EXIT}
    end: pop, iconst_3, ${EXIT}
    .catch any start end end`;
  await expectStatusOfJava(program("Main", body), 3);
});

test("a counter in a handler that protects itself is not bounded by the test that follows the throw", async () => {
  // The handler counts, and divides by 0 until the count is 9. Only then does it reach its test against 2.
  const body = `iconst_0, istore_1
    start: aload_0, arraylength, aload_0, arraylength, idiv, pop, return
    handler: pop, iload_1, iconst_4, irem, istore_2, iinc 1 1
    iconst_1, iload_1, bipush 9, idiv, idiv, pop
    iload_1, iconst_2, if_icmpge end
    return
    end: iload_2, bipush 10, iadd, ${EXIT}
    .catch any start end handler`;
  await expectStatusOfJava(program("Main", body), 10);
});
