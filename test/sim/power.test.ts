import { expect, test } from "vitest";
import { power } from "../../src/sim/behaviour/power.ts";

// The results are those of Python's decimal module with 60 digits, and of the C standard for the special cases.
test.each([
  [10, 23, 1e23],
  [3, 34, 1.6677181699666568e16],
  [10, 308, 1e308],
  [10, -310, 1e-310],
  [2, -1074, 5e-324],
  [-2, 3, -8.0],
  [-3, -4, 0.012345679012345678],
  [5e-324, 0.5, 2.2227587494850775e-162],
  [1.0000000000000002, 1e18, 2.7086111089766717e96],
  [0.37, 6.93, 0.0010177425870496555],
  [7.21, -3.3, 0.0014750733829437],
  [19.5, 0.1, 1.3458710800145257],
  [1.7976931348623157e308, 1, 1.7976931348623157e308],
  [2, -1075, 0],
  [2, 1024, Number.POSITIVE_INFINITY],
  [-0, -1, Number.NEGATIVE_INFINITY],
  [-1, 1e308, 1],
  [-8, 0.5, Number.NaN],
  [Number.NaN, 0, 1],
])("pow(%d, %d) is rounded correctly", (x, y, result) => {
  expect(power(x, y)).toBe(result);
});
