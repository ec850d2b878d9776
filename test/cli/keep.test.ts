// Lookups of what an image lacks: how a run names the --keep for each, and the rules and files that bring them.
// @module-tag slow
import { renameSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { isaforge } from "../support/cli.ts";
import { temporaryFolder } from "../support/files.ts";
import { compileJava, java } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

// Every name comes from the command line, and every exception is swallowed.
const PROBER = `import java.lang.reflect.*;
  public class Prober {
    static Object look(String kind, String name, String member) throws Exception {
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
      void hidden(int a, String[] b) {} public void overloaded(int a) {} }`,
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
