// The AXT format, pinned to what the AMIDAR project's loader reads, and linking against a library of that project's kind.
// @module-tag slow
import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { listCode } from "../../src/bytecode/model/listing.ts";
import { verifyProgram } from "../../src/bytecode/model/verify.ts";
import { printDouble, printFloat } from "../../src/java/machine/float-text.ts";
import { readAxt } from "../../src/processors/axt/read-axt.ts";
import { writeAxt } from "../../src/processors/axt/write-axt.ts";
import { InputError } from "../../src/support/diagnostics.ts";
import { isaforge } from "../support/cli.ts";
import { projectRoot, temporaryFolder } from "../support/files.ts";
import { compileJava, java, javac } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

const LIBRARY = {
  "java/lang/Object": "public class Object {}",
  "java/lang/Class": "public class Class {}",
  "java/lang/Cloneable": "public interface Cloneable {}",
  "java/io/Serializable": "public interface Serializable {}",
  "java/lang/String": "public final class String { char[] value; int hash, count, offset; }",
  "java/lang/System": `public class System {
    public static java.io.PrintStream out = new java.io.PrintStream();
    public static void arraycopy(Object a, int i, Object b, int j, int n) { arraycopyN(a, i, b, j, n); }
    static void arraycopyN(Object a, int i, Object b, int j, int n) {} }`,
  "java/io/PrintStream": `public class PrintStream {
    public void print(String s) {} public void print(int i) {} public void print(long l) {}
    public void print(double d) {} public void print(char c) {} public void println() {} }`,
  "java/io/FileInputStream": `public class FileInputStream {
    String name; public FileInputStream(String name) { this.name = name; }
    public native int read(); public int read(byte[] bytes, int offset, int count) { return -2; } }`,
  "java/io/File": `public class File {
    String name; public File(String name) { this.name = name; }
    native int lengthA(); native int lengthB();
    public long length() { return lengthA() & 0xffffffffL | (long) lengthB() << 32; } }`,
};

const SHAPES = `
  interface Shape { long area(); }
  class Square implements Shape {
    static int side = 3; static { side *= 100000; }
    public long area() { return (long) side * side; }
  }
  public class Shapes {
    static int pick(int key) { switch (key) { case 1: return 10; case 2: return 20; case 900: return 30; default: return -1; } }
    public static void main(String[] args) {
      Shape shape = new Square();
      long[] from = {1, shape.area()}, to = new long[3];
      System.arraycopy(from, 0, to, 1, 2);
      System.out.print("area "); System.out.print(to[2]); System.out.println();
      System.out.print(pick(2) + pick(900) + pick(7) + (new int[2][3])[1].length); System.out.print(' ');
      System.out.print(to[1] / 8.0);
    }
  }`;

const FILE_USERS = `
  import java.io.*;
  class Reads {
    static void show(int value) { System.out.print(value); System.out.print(' '); }
    public static void main(String[] args) throws IOException {
      FileInputStream first = new FileInputStream("data"), second = new FileInputStream("data");
      byte[] bytes = new byte[8];
      show(first.read()); show(first.read()); show(second.read());
      show(first.read(bytes, 1, 2)); show(first.read(bytes, 0, 0)); show(first.read(bytes, 4, 4));
      for (byte value : bytes) show(value);
      show(first.read()); show(first.read(bytes, 0, 1)); show(second.read());
    }
  }
  class Reopens {
    public static void main(String[] args) throws IOException {
      FileInputStream first = new FileInputStream("data");
      int sum = first.read();
      for (int i = 0; i < 5000; i++) sum += new FileInputStream("data").read();
      System.out.print(sum); System.out.print(' '); System.out.print(first.read());
    }
  }
  class Measures {
    public static void main(String[] args) { System.out.print(new File("data").length()); }
  }`;

let classes: string;
let fileUsers: string;
let library: string;
let image: string;
let bytes: Buffer;

const link = (output, ...flags) =>
  succeed(isaforge(["transpile", "-t", "axt", classes, "--boot-classpath", library, "-o", output, ...flags]));

beforeAll(async () => {
  const sources = Object.entries(LIBRARY).map(([name, text]) => [
    `${name}.java`,
    `package ${name.split("/").slice(0, 2).join(".")}; ${text}`,
  ]);
  const folder = temporaryFolder(Object.fromEntries(sources));
  const paths = sources.map(([name]) => join(folder, name));
  [library, classes, fileUsers] = await Promise.all([
    javac(paths, ["--release", "8", "-nowarn"]),
    compileJava({ "Shapes.java": SHAPES }),
    compileJava({ "Reads.java": FILE_USERS }),
  ]);
  image = join(temporaryFolder(), "shapes.axt");
  await link(image);
  bytes = readFileSync(image);
});

const sectionAt = (index) => bytes.readUInt32BE(8 + 4 * index);
const [CLASSES, METHODS, CODE, HANDLES] = [0, 1, 7, 9];

describe("with another class library", () => {
  test("a program prints what it prints on java", async () => {
    expect(await isaforge(["run", image])).toEqual(await java(["-cp", classes, "Shapes"]));
  });

  test("the code has no switch and none of our services, which the original processor lacks", async () => {
    const { stdout } = await succeed(isaforge(["dis", image]));
    expect(stdout).toMatch(/invokenonvirtual \d+ +; Shapes.pick\(I\)I/);
    expect(stdout).not.toMatch(/switch|service/);
  });

  test("the image is refused without its own Methods.json", async () => {
    const folder = temporaryFolder({ "a.axt": bytes, "Methods.json": '{"0": "a"}' });
    expect((await isaforge(["run", join(folder, "a.axt")])).stderr).toContain("belongs to another image");
    rmSync(join(folder, "Methods.json"));
    expect((await isaforge(["run", join(folder, "a.axt")])).stderr).toContain("needs its Methods.json");
  });

  test("a folder without Object is no library", async () => {
    const { status, stderr } = await isaforge(["run", "-t", "axt", classes, "--boot-classpath", classes]);
    expect([status, stderr]).toEqual([1, expect.stringContaining("it has no java.lang.Object")]);
  });
});

describe.each(["Reads", "Measures"])("the host's file methods, in %s,", (main) => {
  const withData = () => temporaryFolder({ data: Uint8Array.of(7, 200, 255, 0, 128) });
  const runIn = (cwd: string, ...flags: string[]) =>
    isaforge(["run", "-t", "axt", fileUsers, "-m", main, "--boot-classpath", library, ...flags], { cwd });
  const refusal = (cause: string) => ({
    status: 125,
    stdout: "",
    stderr: expect.stringContaining(`cannot read 'data'${cause}`),
  });

  test("give what java gives, from the granted folder", async () => {
    const cwd = withData();
    expect(await runIn(temporaryFolder(), "--dir", cwd)).toEqual(await java(["-cp", fileUsers, main], { cwd }));
  });

  test("reach no file without --dir", async () => {
    expect(await runIn(withData())).toEqual(refusal(": grant a folder with --dir"));
  });

  test("reach no file outside the granted folder", async () => {
    const [outside, granted] = [withData(), temporaryFolder()];
    symlinkSync(join(outside, "data"), join(granted, "data"));
    expect(await runIn(outside, "--dir", granted)).toEqual(refusal(" in the granted folder"));
  });
});

test.each([[[]], [["--collect-always"]]])("streams that are never closed use up no files, with %j", async (flags) => {
  const folder = temporaryFolder({ data: Uint8Array.of(7, 200) });
  const line = ["run", "-t", "axt", fileUsers, "-m", "Reopens", "--boot-classpath", library, "--dir", folder];
  expect(await isaforge([...line, ...flags])).toEqual({ status: 0, stdout: `${5001 * 7} 200`, stderr: "" });
});

describe("the file", () => {
  test("has the header, and names main in Methods.json", () => {
    const names = JSON.parse(readFileSync(join(image, "../Methods.json"), "utf8"));
    expect([0, 4, 48, 68].map((at) => bytes.readUInt32BE(at))).toEqual([0xac5df5cc, 0, bytes.length, 72]);
    expect(72 + bytes.readUInt32BE(72)).toBe(sectionAt(CLASSES));
    expect(names[bytes.readUInt32BE(52)]).toBe("Shapes.main([Ljava/lang/String;)V");
    expect(16 * Object.keys(names).length).toBe(sectionAt(3) - sectionAt(METHODS));
  });

  test("starts its arrays with the primitive ones, by type code", () => {
    for (let code = 0; code < 8; code++) {
      const entry = sectionAt(CLASSES) + 12 * (bytes.readUInt16BE(58) + code);
      expect([0, 2, 8].map((at) => bytes.readUInt16BE(entry + at))).toEqual([3, code, 1]);
    }
  });

  test("reverses each word of code, and ends the boot code with a jump to itself", () => {
    const code = Buffer.from(bytes.subarray(sectionAt(CODE), sectionAt(CODE) + 12)).swap32();
    expect(code.toString("hex")).toMatch(/^000000d7....a70000/);
  });

  test("has the handles of null and of the static fields", () => {
    const classAndFlags = (handle) => bytes.readUInt32BE(sectionAt(HANDLES) + 16 * handle + 4);
    expect([0, 1].map(classAndFlags)).toEqual([0xffff0001, 0x00008001]);
  });

  test("is written again as it was read", () => {
    expect(Buffer.from(writeAxt(readAxt(bytes, "a").program, "a"))).toEqual(bytes);
  });

  test("may give an array's interfaces by their offset in bytes, as the original converter does", () => {
    const copy = Buffer.from(bytes);
    const field = sectionAt(CLASSES) + 12 * bytes.readUInt16BE(58) + 6;
    copy.writeUInt16BE(4 * bytes.readUInt16BE(field), field);
    expect(copy).not.toEqual(bytes);
    expect(readAxt(copy, "a").program.classes).toEqual(readAxt(bytes, "a").program.classes);
  });

  test("goes into memory files", async () => {
    const path = join(temporaryFolder(), "shapes.coe");
    await link(path, "--word-bits", "32");
    expect(readFileSync(path, "utf8")).toMatch(/ac5df5cc,\s+00000000,/i);
  });

  test("is refused in words or listed, whichever byte is changed", () => {
    const change = fc.tuple(fc.nat(bytes.length - 1), fc.nat(255));
    const property = fc.property(change, ([at, value]) => {
      try {
        const { program } = readAxt(Uint8Array.from(bytes).with(at, value), "a");
        expect(listCode(program, { methods: [], classes: [] })).toContain("method ");
        verifyProgram(program, [], "a");
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { numRuns: 1500, seed: 1 });
  });
});

test("a bad opcode fails verify, and is a machine fault", async () => {
  const folder = temporaryFolder({ "Methods.json": readFileSync(join(image, "../Methods.json")) });
  const path = join(folder, "bad.axt");
  writeFileSync(path, Uint8Array.from(bytes).with(sectionAt(CODE) + 3, 0xb2));
  expect(await isaforge(["verify", image])).toEqual({ status: 0, stdout: "", stderr: "" });
  const stderr = expect.stringContaining("0xb2 is not an opcode");
  expect(await isaforge(["verify", path])).toMatchObject({ status: 1, stderr });
  expect(await isaforge(["run", path])).toMatchObject({ status: 125, stderr });
});

test("a call with more argument words than its field holds is an error", async () => {
  const method = `long sum(${Array.from({ length: 32 }, (_, index) => `long a${index}`)}) { return a0; }`;
  const call = `(args.length > 0 ? new Wide() : new Wide() { ${method} }).sum(${Array(32).fill(1)});`;
  const wide = await compileJava({
    "Wide.java": `class Wide { ${method} public static void main(String[] args) { ${call} } }`,
  });
  const { status, stderr } = await isaforge(["run", "-t", "axt", wide]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/in Wide.main.* is 65, but .* 6 bits .* at most 63/)]);
});

test("with our runtime, the running example is traced, counted and inspected", async () => {
  const folder = temporaryFolder();
  const [path, trace, stats] = ["example.axt", "trace", "stats"].map((name) => join(folder, name));
  await succeed(
    isaforge(["transpile", "-t", "axt", join(projectRoot, "samples/java/running-example.jar"), "-o", path]),
  );
  expect((await isaforge(["run", path, "--trace", trace, "--stats", stats])).stdout).toBe("2850000\n");
  const lines = readFileSync(trace, "utf8").trimEnd().split("\n");
  expect(lines.length).toBe(JSON.parse(readFileSync(stats, "utf8")).instructions);
  expect(JSON.parse((await isaforge(["inspect", path, "--json"])).stdout).header.runtimeVersion).toBe(1);
});

test("the host prints floats as Double.toString specifies", () => {
  const values = [0.001, 1e-4, 9999999, 1e7, -0, 0.1 + 0.2, Number.NEGATIVE_INFINITY, Number.MIN_VALUE];
  const texts = "0.001 1.0E-4 9999999.0 1.0E7 -0.0 0.30000000000000004 -Infinity 4.9E-324";
  expect(values.map(printDouble).join(" ")).toBe(texts);
  expect(printFloat(Math.fround(0.1))).toBe("0.1");
});
