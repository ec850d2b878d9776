import { expect, test } from "vitest";
import { described } from "./described.ts";
import { errorsOf } from "./load.ts";

const BASE = `
isa pairs
memory mem: unit 8, address 16, little
format F = op:8, v:8
op put F "{v:i8}" op = 1
operator high(v, bias) = (v + bias - pc) >> 8
`;

test("an operator takes the arguments and the address of the line that its label names", () => {
  const { hex } = described(`${BASE}operator low(v, bias) from high = (v + bias - pc) & 0xff`);
  expect(hex("put %low(there)\nthere: put %high(0x1230, 6)\nput %low(there)")).toBe("013401120134");
});

test("the line of a pseudo-instruction is an operator's pc", () => {
  const { hex } = described(`${BASE}operator here(v) = pc + v\npseudo two => "put %here(0)", "put %here(16)"`);
  expect(hex("put 0\ntwo")).toBe("010001020114");
});

test.each([
  ["operator low(v) from hihg = v", "unknown operator 'hihg'; did you mean 'high'?"],
  ["operator low(v) from high = v", "needs as many parameters"],
  ["operator other(v) = high(v, 0)", "'high' depends on the line that uses it"],
  ["default const N = 1", "only an 'op', a 'pseudo' or an 'operator' can be a default"],
])("%s is refused", (line, message) => expect(String(errorsOf(() => described(BASE + line)))).toContain(message));
