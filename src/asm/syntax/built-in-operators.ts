// The operators that every processor has. They are made of the basic ones, so the linker can compute them too.
import type { Operator } from "../../isa/model.ts";
import type { BinaryOperator, Expression, LabelOperator } from "../../support/expression.ts";

export const number = (value: number): Expression<never> => ({ kind: "number", value: BigInt(value) });

export function binary<Leaf>(left: Expression<Leaf>, operator: BinaryOperator, right: Expression<Leaf>) {
  return { kind: "binary", operator, left, right } as const;
}

type Body = Operator["body"];

function operator(bodyOf: (...parameters: Body[]) => Body): Operator {
  const parameters = Array.from({ length: bodyOf.length }, (_, leaf): Body => ({ kind: "leaf", leaf }));
  return { parameters: parameters.length, body: bodyOf(...parameters) };
}

const ONE = number(1);
const lowBits = (x: Body, width: Body): Body => binary(x, "&", binary(binary(ONE, "<<", width), "-", ONE));

function signed(x: Body, width: Body): Body {
  const half = binary(ONE, "<<", binary(width, "-", ONE));
  return binary(lowBits(binary(x, "+", half), width), "-", half);
}

function swapped(x: Body, bits: number): Body {
  const moved = Array.from({ length: bits / 8 }, (_, byte): Body => {
    return binary(binary(binary(x, ">>", number(8 * byte)), "&", number(0xff)), "<<", number(bits - 8 - 8 * byte));
  });
  return moved.reduce((all, byte) => binary(all, "|", byte));
}

export const EXACT_XOR = operator((x, y) => binary(binary(x, "|", y), "-", binary(x, "&", y)));

/** These are not among the others, so that a source's own function of such a name keeps its meaning. */
export const labelOperator = (name: LabelOperator) =>
  operator((operand) => ({ kind: "unary", operator: name, operand }));

export const BUILT_IN_OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ["bits", operator((x, high, low) => lowBits(binary(x, ">>", low), binary(binary(high, "-", low), "+", ONE)))],
  ["join", operator((x, y, width) => binary(binary(x, "<<", width), "|", lowBits(y, width)))],
  ["signed", operator(signed)],
  ...[16, 24, 32, 64].map((bits) => [`swap${bits}`, operator((x) => swapped(x, bits))] as const),
]);
