// Lookups of what an image lacks: how a run names the --keep for each, and the rules and files that bring them.
// @module-tag slow
import { readFileSync, renameSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { run } from "../../src/library/index.ts";
import { isaforge } from "../support/cli.ts";
import { temporaryFolder } from "../support/files.ts";
import { compileJava, java, LIBRARY_PADDING } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

// Every name comes from the command line, and every exception is swallowed.
const PROBER = `import java.lang.reflect.*;
  public class Prober {
    static Object look(String kind, String name, String member) throws Exception {
      if (kind.equals("exit")) System.exit(1);
      if (kind.equals("resource")) return Prober.class.getResourceAsStream(name).read();
      Class<?> type = name.equals("made") ? lib.Maker.make().getClass() : Class.forName(name);
      return switch (kind) {
        case "field" -> type.getField(member).getName();
        case "method" -> type.getMethod(member, int.class, String[].class).getName();
        case "list" -> type.getDeclaredConstructors().length;
        case "array" -> Array.newInstance(type, 1).getClass();
        default -> type;
      };
    }
    public static void main(String[] args) {
      new java.util.BitSet().set(1);
      for (String arg : args) {
        String[] words = (arg + ",-").split(",");
        try { System.out.println(look(words[0], words[1], words[2])); }
        catch (Exception hidden) { System.out.println("no"); }
      }
    }
  }`;

const EXISTING = {
  "class,other.Plugin$Inner": "'other.Plugin$Inner'",
  "class,java.util.Stack": "java.util.Stack",
  "method,made,inherited": "lib.Base",
  "field,java.lang.Integer,MAX_VALUE": "java.lang.Integer#MAX_VALUE",
  "list,java.util.BitSet": "java.util.BitSet:constructors",
  "array,java.util.BitSet": "'java.util.BitSet[]'",
  "resource,/unused/words.txt": "resource:unused/words.txt",
  "resource,/Prober.class": "resource:Prober.class",
};
const ABSENT = [
  ...["class,other.Nothing", "class,java.util.Nothing", "class,other/Plugin", "resource,/nothing"],
  ...["method,made,nothing", "method,made,hidden", "method,made,overloaded", "field,java.lang.Integer,value"],
];
const LOOKUPS = [...Object.keys(EXISTING), ...ABSENT];

let classes: string;
let classPath: string;
let image: string;
let expected: string;

beforeAll(async () => {
  classes = await compileJava({
    "Prober.java": PROBER,
    "other/Plugin.java": "package other; public class Plugin { static class Inner {} }",
    "unused/Unused.java": "package unused; class Unused {}",
    "lib/Maker.java": "package lib; public class Maker { public static Object make() { return new Base() {}; } }",
    "lib/Base.java": `package lib; public class Base { public void inherited(int a, String[] b) {}
      void hidden(int a, String[] b) {} public void overloaded(int a) {} } ${LIBRARY_PADDING}`,
  });
  const [library, unused] = [temporaryFolder(), temporaryFolder({ "unused/words.txt": "A" })];
  for (const name of ["lib", "other"]) renameSync(join(classes, name), join(library, name));
  renameSync(join(classes, "unused/Unused.class"), join(unused, "unused/Unused.class"));
  classPath = [library, unused].join(delimiter);
  expected = (await succeed(java(["-cp", [classes, classPath].join(delimiter), "Prober", ...LOOKUPS]))).stdout;
  image = join(temporaryFolder(), "prober.axt");
  await succeed(isaforge(["transpile", classes, "-t", "axt", "--classpath", classPath, "-o", image]));
});

const flagsIn = (stderr: string) => [...stderr.matchAll(/--keep (\S+)/g)].map(([, rule]) => rule);
const runClasses = (flags: string[], lookups = LOOKUPS) =>
  isaforge(["run", classes, "-t", "axt", "--classpath", classPath, ...flags, "--", ...lookups]);

test("an image names the --keep for all that exists, and for nothing else", async () => {
  const { stdout, stderr } = await succeed(isaforge(["run", image, "--", ...LOOKUPS]));
  expect(stdout).toBe("no\n".repeat(LOOKUPS.length));
  expect(flagsIn(stderr)).toEqual(Object.values(EXISTING));
  expect(
    expected
      .trimEnd()
      .split("\n")
      .slice(-ABSENT.length - 1),
  ).toEqual(["202", ...ABSENT.map(() => "no")]);
});

test("the rules that it names give java's output, from a file too", async () => {
  const rules = Object.values(EXISTING).map((rule) => rule.replaceAll("'", ""));
  const folder = temporaryFolder({ keep: `\ufeff# Plug-ins\r\n\r\n  ${rules.slice(1).join(" # why\r\n")}` });
  const outcome = await runClasses(["--keep", rules[0], "--keep-file", join(folder, "keep")]);
  expect(outcome).toEqual({ status: 0, stdout: expected, stderr: "" });
});

test("without the debug file, only a run that fails names what may exist", async () => {
  const bare = join(temporaryFolder({ "bare.axt": readFileSync(image) }), "bare.axt");
  expect((await isaforge(["run", bare, "--", "class,other.Plugin"])).stderr).toBe("");
  const { stderr } = await isaforge(["run", bare, "--", "class,other.Plugin", "exit,-"]);
  expect(stderr).toContain("if it exists, link it with --keep other.Plugin");
});

test("a run that passes its check says nothing of what it missed", async () => {
  const wanted = join(temporaryFolder({ wanted: "no\n" }), "wanted");
  const outcome = await isaforge(["run", image, "--expect", wanted, "--", "class,other.Plugin"]);
  expect(outcome).toEqual({ status: 0, stdout: "", stderr: "" });
});

test.for([
  ["lib.Base#inherted", "lib.Base declares no member 'inherted' to keep; did you mean 'inherited'?"],
  ["lib.Base:field", "a class has no part 'field'; did you mean 'fields'?"],
  ["lib.Base[", "expected CLASS, CLASS#MEMBER"],
  ["lib.Gone:name", "cannot find the class lib.Gone to keep"],
  ["proxy:lib.Base", "cannot keep a proxy for lib.Base: it is no interface"],
  ["resource:gone/*", "no resource to keep matches gone/*"],
  ["void[]", "there is no array class void[] to keep"],
])("the rule %s is refused at its line", async ([rule, message]) => {
  const file = join(temporaryFolder({ keep: `lib.Base\n ${rule}\n` }), "keep");
  const { status, stderr } = await runClasses(["--keep-file", file]);
  expect(status).toBe(1);
  expect(stderr).toContain(`${file}:2:2: error: `);
  expect(stderr).toContain(message);
});

test("--learn adds to the keep file until nothing is missing, and shows only the last run", async () => {
  const reader = await compileJava({
    "Reader.java": `public class Reader { public static void main(String[] args) throws Exception {
      System.out.println("starting");
      var lines = new java.io.BufferedReader(new java.io.InputStreamReader(System.in));
      for (String name; (name = lines.readLine()) != null; ) System.out.println(Class.forName(name)); } }
      class First {} class Second {}`,
  });
  const file = join(temporaryFolder({ keep: "# Ours\r\nReader:name" }), "keep");
  const input = "First\nSecond\n";
  const outcome = await isaforge(["run", reader, "-t", "axt", "--keep-file", file, "--learn"], { input });
  const stdout = "starting\nclass First\nclass Second\n";
  expect(outcome).toEqual({ status: 0, stdout, stderr: `added 2 rules to ${file}\n` });
  expect(readFileSync(file, "utf8")).toBe("# Ours\r\nReader:name\r\nFirst\r\nSecond\r\n");

  const keepFile = { path: "new.keep", contents: "" };
  const result = run(reader, { target: "axt", keepFile, learn: true, stdin: input });
  expect([result.stdout, new TextDecoder().decode(result.keepFile?.contents)]).toEqual([stdout, "First\nSecond\n"]);
});

test("--learn needs a keep file, and classes to link", async () => {
  expect((await runClasses(["--learn"])).stderr).toContain("--learn needs --keep-file");
  const outcome = await isaforge(["run", image, "--learn", "--keep-file", join(temporaryFolder(), "keep")]);
  expect(outcome.stderr).toContain("it needs classes, not an image");
});

const INHERITED = { name: "inherited", parameterTypes: ["int", "java.lang.String[]"] };
const METADATA = {
  "the older files": {
    "reflect-config.json": [
      { name: "other.Plugin$Inner", condition: { typeReachable: "lib.Maker" } },
      { name: "other.Plugin", condition: { typeReachable: "unused.Unused" } },
      ...[{ name: "java.util.Stack" }, { name: "gone.Missing" }, { name: "[Ljava.util.BitSet;" }],
      { name: "lib.Base", methods: [INHERITED] },
      { name: "java.lang.Integer", fields: [{ name: "MAX_VALUE" }] },
      { name: "java.util.BitSet", queryAllDeclaredConstructors: true },
    ],
    "resource-config.json": { resources: { includes: [{ pattern: "\\Qunused/\\E.*" }, { pattern: "Prober.class" }] } },
  },
  "reachability-metadata.json": {
    "reachability-metadata.json": {
      reflection: [
        { type: "other.Plugin$Inner", condition: { typeReached: "lib.Maker" } },
        { type: "other.Plugin", condition: { typeReached: "unused.Unused" } },
        ...["java.util.Stack", "java.util.BitSet", "java.util.BitSet[]", "java.lang.Integer"].map((type) => ({ type })),
        { type: "lib.Base", methods: [INHERITED] },
      ],
      resources: [{ glob: "**/*.txt" }, { glob: "Prober.*" }],
    },
  },
};

function runWithMetadata(files: Record<string, unknown>, lookups: string[]) {
  const entries = Object.entries(files).map(([name, data]) => [
    `META-INF/native-image/group/artifact/${name}`,
    typeof data === "string" ? data : JSON.stringify(data),
  ]);
  const path = [classPath, temporaryFolder(Object.fromEntries(entries))].join(delimiter);
  return runClasses(["--classpath", path], lookups);
}

test.for(Object.entries(METADATA))("GraalVM's metadata is read from %s", async ([, files]) => {
  const { stdout, stderr } = await runWithMetadata(files, [...LOOKUPS, "class,other.Plugin"]);
  expect(stdout).toBe(`${expected}no\n`);
  expect(flagsIn(stderr)).toEqual(["other.Plugin"]);
});

test("damaged metadata gets a warning with its place", async () => {
  const files = {
    "proxy-config.json": '[\n["a" "b"]]',
    "reflect-config.json": [{ name: "lib.Base", methods: [{ name: 1 }] }],
    "resource-config.json": { resources: [{ pattern: "(" }] },
  };
  const { status, stderr } = await runWithMetadata(files, []);
  expect(status).toBe(0);
  expect(stderr).toContain("proxy-config.json:2:6: warning: this is not valid JSON; going on without this file");
  expect(stderr).toContain("reflect-config.json: warning: [0].methods[0].name must be a string");
  expect(stderr).toContain("resource-config.json: warning: cannot read the pattern '('");
});
