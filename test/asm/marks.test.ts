// The habits of sources written for vasm.
import { expect, test } from "vitest";
import { errorOf, hexOf } from "./support.ts";

const MARKS = "../marks";

test.each([
  ["put %r1, $5\nput r1, #5\nput %R1, 5", "110511051105"],
  ["put %r2, $-1\nget $2[%r3]", "12ff2302"],
  ["r2 = 4\nput %r1, $7 %r2\nput %r1, (7) %r2", "11031103"],
  ["a: put r0, .0001 - a\n.0001: put r0, 0\nb:\n.0001: put r0, $.0001 - a", "100210001004"],
  [".float .5, .5e1", "3f00000040a00000"],
])("%j", (source, hex) => expect(hexOf(MARKS, source)).toBe(hex));

test("marks mean the same once a shape of line has a shortcut", () => {
  expect(hexOf(MARKS, "put %r1, $5\nput r2, 6\n".repeat(40))).toBe("11051206".repeat(40));
});

test.each(["put $r1, 5", "put r1, %5", "put r1, $$5", "put r1, 1 + $5", "put r1, $"])("%s is refused", (source) => {
  expect(errorOf(() => hexOf(MARKS, source)).message).toContain("of 'put'");
});
