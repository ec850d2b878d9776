// What the linker says and does when something is missing, and the options that steer it.
// @module-tag slow
import { readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { beforeAll, expect, test } from "vitest";
import { isaforge } from "../support/cli.ts";
import { temporaryFolder } from "../support/files.ts";
import { compileJava } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

const program = (name, body) => `public class ${name} {
  public static void main(String[] args) throws Exception { ${body} } }`;
const NO_JDK = { JAVA_HOME: undefined, PATH: "" };
let classes: string;
let library: string;

beforeAll(async () => {
  classes = await compileJava({
    "Hello.java": program("Hello", 'Runnable greet = () -> System.out.println("hello " + args.length); greet.run();'),
    "Bits.java": program("Bits", "new java.util.BitSet();"),
    "User.java": program("User", "lib.Library.work(args.length);"),
    "Doomed.java": program("Doomed", "lib.Library.need();"),
    "Prober.java": program("Prober", "try { lib.Library.need(); } catch (LinkageError absent) {}"),
    "Settings.java": program("Settings", "java.util.prefs.Preferences.userRoot();"),
    "Loader.java": program("Loader", "System.out.println(Class.forName(args[0]).getConstructor().newInstance());"),
    "Handle.java": program("Handle", "java.lang.invoke.MethodHandles.loop(); new java.lang.invoke.SwitchPoint();"),
    "Maker.java": `${program("Maker", "System.out.println(Factory.make(StringBuilder.class).append(7));")}
      class Factory {
        static <T> T make(Class<T> type) throws Exception { return type.getConstructor().newInstance(); }
      }`,
    "plug/In.java": 'package plug; public class In { public String toString() { return "plugged in"; } }',
    "lib/Library.java": `package lib;
      public class Library {
        static native void poke();
        public static void work(int mode) {
          try {
            if (mode == 1) new Gone();
            if (mode == 2) poke();
            System.out.println("worked");
          } catch (Lost e) {}
        }
        public static void need() { new Gone(); }
      }
      class Gone {}
      class Lost extends RuntimeException {}`,
  });
  library = temporaryFolder();
  renameSync(join(classes, "lib"), join(library, "lib"));
  for (const name of ["Gone", "Lost"]) rmSync(join(library, `lib/${name}.class`));
});

async function transpile(args, env = {}) {
  const image = join(temporaryFolder(), "x.nax");
  const outcome = await isaforge(["transpile", ...args, "-o", image], { env });
  return { ...outcome, run: (...words) => isaforge(["run", image, "--", ...words]) };
}

test("what only a library lacks is counted or listed, and throws when reached", async () => {
  const args = [classes, "-m", "User", "--classpath", library];
  expect((await succeed(transpile(args))).stderr).toMatch(/^.*warning: .* 2 missing things .*--list-missing.*\n$/);
  const { stderr, run } = await succeed(transpile([...args, "--list-missing"]));
  expect(stderr.trimEnd().split("\n")).toEqual([
    expect.stringMatching(
      /Library\.class: warning: cannot find class lib\.Gone, which lib\.Library\.work\(int\) needs/,
    ),
    expect.stringMatching(/warning: native method lib\.Library\.poke\(\) has no body/),
  ]);
  expect(await run()).toEqual({ status: 0, stdout: "worked\n", stderr: "" });
  expect((await run("a")).stderr).toMatch(/NoClassDefFoundError: lib\/Gone\n\tat lib.Library.work\(Library.java:6\)/);
  expect((await run("a", "b")).stderr).toMatch(/UnsatisfiedLinkError: .*lib\.Library\.poke\(\)/);
});

test("what lies on every path is shown with its calls, unless the program probes for it", async () => {
  const warningsOf = async (main) => (await succeed(transpile([classes, "-m", main, "--classpath", library]))).stderr;
  expect(await warningsOf("Doomed")).toMatch(/probably fail: cannot find class lib\.Gone.*\n.*need.*\n.*Doomed\.main/);
  expect(await warningsOf("Prober")).toMatch(/^.*warning: .* 1 missing thing .*\n$/);
});

test("a part of the JDK that cannot work is named when linking, and when it is reached", async () => {
  const { stderr, run } = await succeed(transpile([classes, "-m", "Settings"]));
  expect(stderr).toContain("the program will probably fail: java.util.prefs is not supported");
  expect((await run()).stderr).toContain("LinkageError: java.util.prefs is not supported");
});

// Nothing throws a Lost, so a library loses the handler that names it.
test.each([
  ["under --strict", () => ["--classpath", library, "--strict"], 2],
  ["in an input", () => [library], 3],
])("the same is an error with its calls %s", async (_, args, errors) => {
  const { status, stderr } = await transpile([classes, ...args(), "-m", "User"]);
  expect(status).toBe(1);
  expect(stderr.match(/error: /g)).toHaveLength(errors);
  expect(stderr).toMatch(/lib\.Gone.*\n.*in lib\.Library\.work\(int\) \(Library\.java:6\)\n.*called from User\.main/);
});

test("--why shows the calls that bring a class in", async () => {
  const why = async (name) =>
    (await succeed(transpile([classes, "-m", "User", "--classpath", library, "--why", name]))).stdout;
  expect(await why("lib.Library")).toMatch(/^lib\.Library is needed\n {2}in User\.main\(.*\(User\.java:2\)\n$/);
  expect(await why("lib.Librar")).toBe("lib.Librar is not in the image; did you mean 'lib.Library'?\n");
});

test("--keep lets a class be found by a name that comes at run time", async () => {
  const load = async (...flags) => (await succeed(transpile([classes, "-m", "Loader", ...flags]))).run("plug.In");
  expect((await load()).stderr).toContain("ClassNotFoundException: plug.In");
  for (const pattern of ["plug.In", "plug.*"]) expect((await load("--keep", pattern)).stdout).toBe("plugged in\n");
  for (const pattern of ["plug.Out", "socket.*"]) {
    const outcome = await transpile([classes, "-m", "Loader", "--keep", pattern]);
    expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining(pattern) });
  }
});

test("a JDK class that an input names can be constructed far from there", async () => {
  const { run } = await succeed(transpile([classes, "-m", "Maker"]));
  expect((await run()).stdout).toBe("7\n");
});

test("without a JDK, the runtime library is enough, and what goes beyond it asks for one", async () => {
  const hello = await succeed(transpile([classes, "-m", "Hello"], NO_JDK));
  expect(hello.stderr).toBe("");
  expect((await hello.run()).stdout).toBe("hello 0\n");
  expect(await transpile([classes, "-m", "Bits"], NO_JDK)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/cannot find class java\.util\.BitSet.*give --jdk, or set JAVA_HOME/),
  });
});

test("a bad --jdk is refused even if it would not be needed", async () => {
  expect(await transpile([classes, "-m", "Hello", "--jdk", library])).toMatchObject({
    status: 1,
    stderr: `${library}: error: this is not a JDK: it has neither lib/modules nor jmods\n`,
  });
});

test("a jar's manifest gives the main class and the class path", async () => {
  const folder = temporaryFolder({
    "app.jar": zipSync({
      "META-INF/MANIFEST.MF": Buffer.from("Main-Class: User\nClass-Path: lib/library.jar\n"),
      "User.class": readFileSync(join(classes, "User.class")),
    }),
    "lib/library.jar": zipSync({ "lib/Library.class": readFileSync(join(library, "lib/Library.class")) }),
  });
  const { run } = await succeed(transpile([join(folder, "app.jar")]));
  expect((await run()).stdout).toBe("worked\n");
});

test("the unsupported parts of java.lang.invoke are refused where they are asked for", async () => {
  const { status, stderr } = await transpile([classes, "-m", "Handle"]);
  expect(status).toBe(1);
  expect(stderr.match(/error: .*/g)).toEqual([
    "error: java.lang.invoke.MethodHandles.loop is not among the supported parts of java.lang.invoke",
    "error: java.lang.invoke.SwitchPoint.<init> is not among the supported parts of java.lang.invoke",
  ]);
  expect(stderr).toMatch(/in Handle\.main/);
});
