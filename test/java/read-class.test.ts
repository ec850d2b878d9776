import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { readClass } from "../../src/java/classfile/read-class.ts";
import { writeClass } from "../support/class-writer.ts";
import { temporaryFolder } from "../support/files.ts";
import { compileJava } from "../support/jdk.ts";
import { mnemonics, namesLocal } from "../support/opcodes.ts";
import { listBothWays } from "./javap.ts";

const SOURCE = String.raw`package p;
public class Sample implements Runnable {
  static final String TEXT = "a\0\u00e9\u20ac\ud83d\ude00\ud800";
  static final long LOWEST = Long.MIN_VALUE, MIXED = 0x1ffffffffL;
  static final float NEGATIVE_ZERO = -0f;
  static final double TINY = -Double.MIN_VALUE;
  static final int NEGATIVE = -100000;
  int count;
  static class Member {}
  public synchronized void run() {
    class Local {}
    Runnable anonymous = new Runnable() { public void run() {} };
    Runnable lambda = () -> count++;
    for (int i = -3; i < 70000; i += 1000) {
      switch (i) { case -1: case 0: case 1: lambda.run(); break; default: anonymous.run(); }
      switch (i) { case Integer.MIN_VALUE: case 7: case Integer.MAX_VALUE: count = (int) (i * 1e300 + 2.5f + 9L); }
      try { System.out.println("i=" + i + new long[i][2][] + new String[i][] + new char[1] + int[].class); }
      catch (RuntimeException error) { if (error.getCause() instanceof Error) throw (Error) error.getCause(); }
      finally { count--; }
    }
  }
}`;

let folder: string;
let sample: Uint8Array;
const read = (name) => readClass(readFileSync(join(folder, `p/${name}.class`)), name);
const loadAll = (bytes) => readClass(bytes, "X.class").methods.map((method) => method.loadCode?.());
const withBody = (body) => writeClass(`.class X 49\n.method static m ()V\n${body}`);

function patched(bytes, find, replacement) {
  const at = Buffer.from(bytes).lastIndexOf(Buffer.from(find));
  expect(at).toBeGreaterThanOrEqual(0);
  return Uint8Array.from(bytes).map((byte, index) => replacement[index - at] ?? byte);
}

beforeAll(async () => {
  folder = await compileJava({ "p/Sample.java": SOURCE });
  sample = readFileSync(join(folder, "p/Sample.class"));
});

test("code, lines, handlers and variables agree with javap", async () => {
  const needsOperands = /^(if|goto|jsr|ldc|get|put|invoke|wide|checkcast|instanceof)|new|switch|ipush/;
  const rare = withBody(
    [
      ...mnemonics.filter((name) => !needsOperands.test(name) && !namesLocal(name)),
      ...mnemonics.filter(namesLocal).flatMap((name) => (name === "iinc" ? [] : [`${name} 9`, `wide ${name} 300`])),
      "here: iinc 1 -128, wide iinc 300 -32768, bipush -128, sipush -32768, ldc_w 1.5f",
      ...mnemonics.filter((name) => /^(if|goto|jsr)/.test(name)).map((name) => `${name} here`),
      ...["boolean", "char", "float", "double", "byte", "short", "int", "long"].map((type) => `newarray ${type}`),
      ...["", "nop,", "nop, nop,", "nop, nop, nop,"].map((padding) => `${padding} tableswitch -1:here default:here`),
      "lookupswitch default:here",
    ].join("\n"),
  );
  const paths = [join(folder, "p/Sample.class"), join(temporaryFolder({ "X.class": rare }), "X.class")];
  for (const { ours, javap } of await listBothWays(paths)) {
    expect(ours.flat().length).toBeGreaterThan(100);
    expect(ours).toEqual(javap);
  }
});

test("constants keep every bit", () => {
  expect(read("Sample").fields.map(({ constant }) => constant)).toEqual([
    { type: "string", value: "a\0é€😀\ud800" },
    { type: "long", value: -(2n ** 63n) },
    { type: "long", value: 0x1ffffffffn },
    { type: "float", bits: -(2 ** 31) },
    { type: "double", bits: -(2n ** 63n) + 1n },
    { type: "int", value: -100000 },
    undefined,
  ]);
  const signallingNaN = patched(withBody("ldc 1.5f, return"), [0x3f, 0xc0, 0, 0], [0x7f, 0x80, 0, 1]);
  expect(loadAll(signallingNaN)[0].instructions[0].constant).toEqual({ type: "float", bits: 0x7f800001 });
  const longest = "ab".repeat(32767);
  expect(loadAll(withBody(`ldc "${longest}", return`))[0].instructions[0].constant.value).toBe(longest);
});

test("declarations and nesting", () => {
  expect(read("Sample")).toMatchObject({
    name: "p/Sample",
    superName: "java/lang/Object",
    interfaces: ["java/lang/Runnable"],
    sourceFile: "Sample.java",
    nesting: undefined,
  });
  const enclosingClass = "p/Sample";
  expect(read("Sample$Member").nesting).toEqual({ simpleName: "Member", access: 8, enclosingClass, isMember: true });
  expect(read("Sample$1Local").nesting).toMatchObject({ simpleName: "Local", enclosingClass, isMember: false });
  expect(read("Sample$1").nesting).toMatchObject({ simpleName: "", enclosingClass, isMember: false });
});

test("versions 45 to 69 are read, previews too", () => {
  const version = (major, minor = 0) =>
    Uint8Array.from([...sample.slice(0, 4), minor, minor, 0, major, ...sample.slice(8)]);
  for (const bytes of [version(45), version(69), version(69, 255)]) expect(readClass(bytes, "X").name).toBe("p/Sample");
  expect(() => loadAll(version(70))).toThrow(/^X.class: error: class file version 70 \(Java 26\) is too new/);
  expect(() => loadAll(version(44))).toThrow("unknown class file version 44");
});

test("dead code at the end is closed off", () => {
  expect(loadAll(withBody("return, nop"))[0].instructions.map(({ op }) => op)).toEqual(["return", "nop", "athrow"]);
});

describe("bad files", () => {
  test("every truncation is named as such", () => {
    for (let length = 1; length < sample.length; length++) {
      expect(() => readClass(sample.subarray(0, length), "X.class")).toThrow(/^X.class: error: .*truncated/);
    }
  });

  test.each([
    ["", "not a class file: it is empty"],
    ["\x7fELF", "not a class file: it starts with the bytes 7f 45 4c 46"],
    [SOURCE, "compile it with javac"],
  ])("foreign file %#", (text, message) => {
    expect(() => loadAll(Buffer.from(text))).toThrow(message);
    if (text === SOURCE) expect(() => loadAll(Buffer.from(`\ufeff${text}`, "utf16le"))).toThrow(message);
  });

  test.each([
    ["nop", "in X.m(): execution runs off the end"],
    ["goto end, end:", "offset 3, where no instruction starts"],
    ["ldc2_w 1, return", "ldc2_w cannot load this int constant"],
    ["ldc 1L, return", "ldc cannot load this long constant"],
    ["getstatic X.f ()V, return", "of kind Methodref, but Fieldref is needed"],
    ["getstatic X.f Q, return", "'Q' is not a field descriptor"],
    ["invokestatic X.<clinit> ()V, return", "invokestatic cannot call"],
    [`invokestatic X.m (${"J".repeat(128)})V, return`, "is not a method descriptor"],
    ["new [I, return", "is an array type"],
    ["new ../../X, return", "'../../X' is not a class name"],
    [`anewarray ${"[".repeat(255)}I, return`, "more than 255 dimensions"],
    ["a: lookupswitch 2:a 1:a default:a", "do not ascend"],
    ["a: tableswitch 0:a 2147483647:a default:a", "cut short"],
    ["a: return\n.catch any a a a", "covers no code"],
    ["wide nop", "no wide form"],
    ["return\n.method static m ()V\nreturn", "X.m() is declared twice"],
  ])("bad code %#", (body, message) => {
    expect(() => loadAll(withBody(body))).toThrow(message);
  });

  test("the second half of a long must be a local too", () => {
    expect(() => loadAll(patched(withBody("lload 30, return"), [22, 30], [22, 31]))).toThrow("local 32 is used");
  });

  test("a dynamic constant that is its own argument", () => {
    const u16 = (...values) => values.flatMap((value) => [value >> 8, value & 255]);
    const text = (value) => [1, ...u16(value.length), ...Buffer.from(value)];
    const pool = [
      ...["X", "java/lang/Object", "ConstantValue", "BootstrapMethods", "I", "()V"].map(text),
      [7, ...u16(1)],
      [7, ...u16(2)],
      [12, ...u16(1, 5)],
      [12, ...u16(1, 6)],
      [10, ...u16(7, 10)],
      [15, 6, ...u16(11)],
      [17, ...u16(0, 9)],
    ];
    const header = u16(0xcafe, 0xbabe, 0, 55, pool.length + 1);
    const field = [8, 1, 5, 1, 3, 0, 2, 13];
    const bootstrapMethods = [4, 0, 8, 1, 12, 1, 13];
    const bytes = [...header, ...pool.flat(), ...u16(1, 7, 8, 0, 1, ...field, 0, 1, ...bootstrapMethods)];
    expect(() => loadAll(Uint8Array.from(bytes))).toThrow("a dynamic constant depends on itself");
  });
});
