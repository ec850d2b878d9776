// Reflection beyond one folder of classes: resources, services, and what the linker must keep or refuse.
// @module-tag slow
import { renameSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { isaforge } from "../support/cli.ts";
import { temporaryFolder } from "../support/files.ts";
import { compileJava, java, LIBRARY_PADDING } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

const program = (name, body) => `import java.lang.reflect.*; import java.util.*;
  public class ${name} {
    static void show(java.util.concurrent.Callable<?> step) {
      try { System.out.println(step.call()); } catch (Throwable thrown) { System.out.println(thrown); }
    }
    public static void main(String[] args) throws Exception { ${body} } }`;
const provider = (name, body) => `package lib; public class ${name} implements Runnable {
  public void run() { System.out.println("${name} runs"); } ${body} }`;
let classes: string;
let library: string;

beforeAll(async () => {
  classes = await compileJava({
    "Finder.java": program(
      "Finder",
      `Iterator<Runnable> providers = ServiceLoader.load(Runnable.class).iterator();
      for (int i = 0; i < 5; i++) show(() -> { providers.next().run(); return "done"; });
      show(() -> Arrays.toString(Finder.class.getResourceAsStream("/lib/data").readAllBytes()));
      show(() -> Class.forName("lib.First").getResource("data").openStream().read());
      for (var url : Collections.list(ClassLoader.getSystemResources("lib/data"))) show(() -> url.openStream().read());
      show(() -> new java.net.URL("https://example.org/a/../b?c").getDefaultPort());`,
    ),
    "Lister.java": program(
      "Lister",
      `show(() -> lib.Maker.make().getClass().getDeclaredFields().length);
      show(() -> lib.Maker.make().getClass().getDeclaredMethods().length);
      show(() -> Array.newInstance(new BitSet().getClass(), 1, 1).getClass());`,
    ),
    "Caller.java": program("Caller", "show(() -> Partly.class.getDeclaredMethod(args[0]).invoke(null));"),
    "Partly.java": "class Partly { static int fine() { return 1; } static void needy() { new Gone(); } } class Gone {}",
    "lib/First.java": provider("First", ""),
    "lib/Second.java": provider("Second", "int a, b; void unused() {}"),
    "lib/Failing.java": provider("Failing", "public Failing() { throw new Error(); }"),
    "lib/Maker.java": `package lib; public class Maker { public static Object make() { return new Second(); } }
      ${LIBRARY_PADDING}`,
  });
  rmSync(join(classes, "Gone.class"));
  library = temporaryFolder({
    "META-INF/services/java.lang.Runnable":
      "# providers\r\nlib.Second # first\r\n\r\n lib.First\nlib.Second\nlib.Failing",
  });
  renameSync(join(classes, "lib"), join(library, "lib"));
});

async function transpile(main, ...flags) {
  const image = join(temporaryFolder(), "x.nax");
  const { stderr } = await succeed(isaforge(["transpile", classes, "-m", main, "-o", image, ...flags]));
  return { stderr, run: async (...words) => (await succeed(isaforge(["run", image, "--", ...words]))).stdout };
}

test("services and resources are found as by java", async () => {
  const first = temporaryFolder({ "lib/data": new Uint8Array([200, 0, 1, 2, 255]) });
  const second = temporaryFolder({ "lib/data": "x", "META-INF/services/java.lang.Runnable": "lib.Absent" });
  const expected = await succeed(java(["-cp", [classes, first, library, second].join(delimiter), "Finder"]));
  const { stderr, run } = await transpile("Finder", "--classpath", [first, library, second].join(delimiter));
  expect(stderr).toBe("");
  expect(expected.stdout).toMatch(/^Second runs\ndone\nFirst runs/);
  expect(await run()).toBe(expected.stdout);
});

test("what the image lacks is refused rather than left out, and --keep brings it", async () => {
  const plain = await transpile("Lister", "--classpath", library);
  expect((await plain.run()).trimEnd().split("\n")).toEqual([
    "2",
    expect.stringMatching(/UnsupportedOperationException: .* all methods of lib.Second; .* --keep lib.Second$/),
    expect.stringMatching(/UnsupportedOperationException: the image has no array of java.util.BitSet.*--keep/),
  ]);
  const kept = await transpile("Lister", "--classpath", library, "--keep", "lib.*", "--keep", "java.util.BitSet");
  expect(await kept.run()).toMatch(/^2\n2\nclass \[\[Ljava.util.BitSet;\n/);
});

test("a method that only reflection could call may name a missing class", async () => {
  const { stderr, run } = await transpile("Caller", "--list-missing");
  expect(stderr).toMatch(/warning: cannot find class Gone, which Partly.needy\(\) needs/);
  expect(await run("fine")).toBe("1\n");
  expect(await run("needy")).toBe("java.lang.reflect.InvocationTargetException\n");
});
