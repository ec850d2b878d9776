import { expect, test } from "vitest";
import { errorOf, hexOf } from "./support.ts";

const STEP = "'step' takes only operands for which one of these holds: v == 1; v % 4 == 0; v > 200";

test.each([
  ["step 7", STEP],
  ["step later\nlater = 7", STEP],
  ["twice 7", STEP],
  ["step 300", "operand 1 of 'step': 300 is out of range (0 to 255)"],
  [
    "pick 4",
    "'pick' takes only operands for which one of these holds: v == 1; v == 2; v == 3; v == 5; v == 8; and 2 more",
  ],
])("the error for %j covers every form", (source, message) => {
  expect(errorOf(() => hexOf("../conditions", source)).diagnostics[0].message).toBe(message);
});
