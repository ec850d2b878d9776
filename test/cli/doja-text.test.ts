// What text handling needs of the JDK, and what it refuses. The programs of test/programs/jdk cover what it does.
// @module-tag slow
import { cpSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { isaforge } from "../support/cli.ts";
import { temporaryFolder } from "../support/files.ts";
import { compileJava, java } from "../support/jdk.ts";
import { succeed } from "../support/process.ts";

const NO_JDK = { JAVA_HOME: undefined, PATH: "" };
const PROGRAMS = {
  Constants: String.raw`
    String text = new String("a, b.c-1|22  _".getBytes("UTF-16"), "utf-16");
    var out = new java.io.PrintStream(System.out, true, "UTF-8");
    for (String[] parts : new String[][] {text.split(", "), text.split("\\s+", -1), text.split("[a-z\\d.-]+"),
        text.split("\\|"), text.split(""), text.split("\\_")}) out.println(String.join("/", parts));
    out.println(text.replaceAll("\\d", "<$0>") + text.replaceFirst("2+", text) + text.matches("\\w+") + 0.1 * 3);`,
  // The constant before the call is not the only pattern that reaches it.
  Either: 'System.out.println("a1b,c".split(args.length == 0 ? "\\\\d|," : ",").length);',
  Printf: 'System.out.printf("%5.2f %s %tF%n", 1.005, args.length, 0L);',
  Input: `
    var in = new java.util.Scanner(System.in);
    System.out.println(in.nextInt() + in.nextDouble() + in.nextLine() + in.nextLine() + in.hasNext());`,
  Refused: String.raw`
    var swiss = new java.util.Locale("de", "CH");
    for (Runnable use : new Runnable[] {
      () -> String.format(swiss, "%s %,d", "fine", 1000),
      () -> String.format(java.util.Locale.GERMANY, "%tB", 0L),
      () -> java.time.Month.MAY.getDisplayName(java.time.format.TextStyle.FULL, java.util.Locale.FRANCE),
      () -> java.nio.charset.Charset.forName("Shift".concat("_JIS")),
      () -> java.util.regex.Pattern.compile("\\N{COMMA}"),
    }) {
      try { use.run(); } catch (RuntimeException e) { System.out.println(e.toString().lines().findFirst().get()); }
    }`,
  Bundles: `
    for (String tag : new String[] {"de-AT", "fr", "und"}) {
      var bundle = java.util.ResourceBundle.getBundle("app.Words", java.util.Locale.forLanguageTag(tag));
      System.out.println(bundle.getLocale() + " " + bundle.getString("yes") + " " + bundle.getString("ok"));
    }
    try { java.util.ResourceBundle.getBundle("None"); } catch (RuntimeException e) { System.out.println(e); }`,
};
let classes: string;

beforeAll(async () => {
  const sources = Object.entries(PROGRAMS).map(([name, body]) => [
    `${name}.java`,
    `public class ${name} { public static void main(String[] args) throws Exception { ${body} } }`,
  ]);
  classes = await compileJava(Object.fromEntries(sources));
});

/** These link much of the JDK, which is far quicker without a compiler. Their library is the same on both. */
const ON_AXT = ["Either", "Input", "Refused"];

async function imageOf(main, env = {}) {
  const target = ON_AXT.includes(main) ? "axt" : "doja";
  const image = join(temporaryFolder(), "x.image");
  const { stderr } = await succeed(isaforge(["transpile", classes, "-t", target, "-m", main, "-o", image], { env }));
  expect(stderr).toBe("");
  return image;
}

test("constant patterns, standard character sets and floats need no JDK", async () => {
  const image = await imageOf("Constants", NO_JDK);
  expect(await isaforge(["run", image])).toEqual(await java(["-cp", classes, "Constants"]));
});

test("a pattern that depends on a condition is no constant", async () => {
  expect((await isaforge(["run", await imageOf("Either")])).stdout).toBe("3\n");
});

test("printf brings no locales, calendars or patterns", async () => {
  const image = await imageOf("Printf");
  expect(await isaforge(["run", image])).toEqual(await java(["-cp", classes, "Printf"]));
  expect(statSync(image).size).toBeLessThan(300_000);
});

test("a Scanner reads standard input", async () => {
  const input = "1,000 2.5 rest\r\nné\n";
  const expected = await java(["-cp", classes, "Input"], { input });
  expect(await isaforge(["run", await imageOf("Input")], { input })).toEqual(expected);
});

test("what has no data is refused", async () => {
  const { stdout } = await succeed(isaforge(["run", await imageOf("Refused")]));
  expect(stdout.trimEnd().split("\n")).toEqual([
    expect.stringMatching(/UnsupportedOperationException: .* no number formats for the locale de_CH$/),
    expect.stringMatching(/UnsupportedOperationException: .* no date names for the locale de_DE$/),
    expect.stringMatching(/UnsupportedOperationException: .* no date names for the locale fr_FR$/),
    expect.stringMatching(/UnsupportedCharsetException: Shift_JIS$/),
    expect.stringMatching(/PatternSyntaxException: .* does not support \\N/),
  ]);
});

test("resource bundles come from the image", async () => {
  const words = temporaryFolder({
    "app/Words.properties": "yes=yes\nok=fine",
    "app/Words_en.properties": "yes=aye",
    "app/Words_de.properties": "yes=ja, natürlich",
  });
  cpSync(words, classes, { recursive: true });
  const expected = await java(["-cp", classes, "Bundles"]);
  expect(await isaforge(["run", await imageOf("Bundles")])).toEqual(expected);
});
