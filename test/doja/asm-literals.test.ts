import { expect, test } from "vitest";
import { parseLine } from "../../src/doja/asm/parse-line.ts";
import { Source } from "../../src/support/source.ts";
import { compileJava, java } from "../support/jdk.ts";

function operandOf(text) {
  const source = new Source("t.doja", `imm ${text}`);
  return parseLine(source, 0, source.text.length).statement.operand;
}

const LITERALS = String.raw`
  0 -0 7 1_000 2147483647 -2147483648 0x7fff_ffff 0xFFFFFFFF -0x80000000 0b1010 0B1_1 017 0_7 037777777777 0x1e
  0L 9223372036854775807L -9223372036854775808l 0xFFFFFFFFFFFFFFFFL 0777L 0b1L 0xfL
  1f 1.5F .5f 5.f 1e3f 1E-3f -0f 09f 3.4028235e38f 1.4e-45f 0.71e-45f 1.17549435e-38f 16777217f 16777219f
  1.00000017881393421514957253748434595763683319091796875001f 1.0000001788139343261718749f 7.038531e-26f
  1d 1. .1 0.1 -0.0 1e0 1_0.0_1e+1_0D 1.7976931348623157e308 4.9e-324 2.2250738585072012e-308 9007199254740993.0
  0e99999 0x1p0 0x1.8p1f 0X.8P-1 0x1.p2d 0x1.fffffeP+127f 0x0.000002P-126f 0x1.000001p0f 0x1.0000011p0f 0x1p-1074
  'a' ';' '"' '\'' '\\' '\n' '\s' '\0' '\377' '\u20ac' '\uuu0041' 'é'
  "" "a;b" "\b\t\n\f\r\s\"\'\\" "\18\477\0000" "\ud800" "π😀"
`
  .trim()
  .split(/\s+/);

test("literals have the bits that javac gives them", async () => {
  const classes = await compileJava({
    "Literals.java": `public class Literals {
      static void show(int x) { System.out.println("int " + x); }
      static void show(char x) { System.out.println("char " + (int) x); }
      static void show(long x) { System.out.println("long " + x); }
      static void show(float x) { System.out.println("float " + Float.floatToRawIntBits(x)); }
      static void show(double x) { System.out.println("double " + Double.doubleToRawLongBits(x)); }
      static void show(String x) { System.out.println(java.util.Arrays.toString(x.chars().toArray())); }
      public static void main(String[] arguments) { ${LITERALS.map((text) => `show(${text});`).join("\n")} }
    }`,
  });
  const expected = String((await java(["-cp", classes, "Literals"])).stdout).split(/\r?\n/);
  const actual = LITERALS.map(operandOf).map(({ literal, symbol }) => {
    if (literal) return `${literal.type} ${literal.bits}`;
    const units = symbol.value.split("").map((unit) => unit.charCodeAt(0));
    return `[${units.join(", ")}]`;
  });
  const labelled = (results) => LITERALS.map((text, index) => `${text}: ${results[index]}`);
  expect(labelled(actual)).toEqual(labelled(expected));
});

test.each([
  ["2147483648", "does not fit in an int (-2147483648 to 2147483647); a long ends in L"],
  ["0x100000000", "does not fit in an int"],
  ["9223372036854775808L", "does not fit in a long"],
  ["3.5e38f", "does not fit in a float"],
  ["0.7e-45f", "does not fit in a float"],
  ["1e999999999999", "does not fit in a double"],
  ["1e-999999999999", "does not fit in a double"],
  ["1".repeat(3000), "at most 2000 characters"],
  ...["08", "1_", "0x", "0x_1", "0b2", "1e", "1._5", "0x1.8", "0xp1", "1.2.3", "12ab"].map((bad) => [
    bad,
    "not a number",
  ]),
  ["''", "holds 1 UTF-16 unit, not 0"],
  ["'😀'", "holds 1 UTF-16 unit, not 2"],
  [String.raw`"\q"`, String.raw`unknown escape '\q'`],
  [String.raw`"\u12"`, "needs four hexadecimal digits"],
  ['"open ; still', 'missing closing "'],
])("bad literal %# is refused", (text, message) => {
  expect(() => operandOf(text)).toThrow(message);
});
