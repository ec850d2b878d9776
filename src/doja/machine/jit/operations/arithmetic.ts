// The operations that only compute: integer and floating-point arithmetic, comparisons and conversions.
import { divideSigned } from "../../../../wasm/idioms.ts";
import { F32, F64, type FloatOps, I32, I64, type IntegerOps, isFloat, Type } from "../../../../wasm/opcodes.ts";
import { type Condition, constant, lazy, type Node, type Output, plain } from "../graph/nodes.ts";
import type { PathTranslation, PathTranslations } from "./site.ts";

export const SIGNED_TESTS = { eq: "eq", ne: "ne", l: "ltS", le: "leS", g: "gtS", ge: "geS" } as const;
/** The signs of the values that each condition holds for. */
const SIGNS = { eq: [0], ne: [-1, 1], l: [-1], le: [-1, 0], g: [1], ge: [0, 1] };

/** Gives 1 if the branch is taken, and otherwise 0. */
export function branchTest(value: Node, mnemonic: string): Node {
  const condition = mnemonic.slice("br".length) as Condition;
  const { test } = value;
  if (value.constant !== undefined) return constant(Number(SIGNS[condition].includes(Math.sign(value.constant))));
  if (test) return lazy(Type.i32, [value], (out) => test(out, condition));
  return lazy(Type.i32, [value], (out) => out.bits(value).i32(0).op(I32[SIGNED_TESTS[condition]]));
}

const unary =
  (type: Type, opcode: number): PathTranslation =>
  ({ path }, [{ value }]) =>
    plain(path.compute(type, [value], (out) => out.bits(value).op(opcode)));

const binary =
  (type: Type, ...opcodes: number[]): PathTranslation =>
  ({ path }, inputs) => {
    const [a, b] = [inputs[0].value, inputs[1].value];
    const write = (out: Output) => {
      out.bits(a);
      out.bits(b);
      for (const opcode of opcodes) out.code.op(opcode);
    };
    return plain(path.compute(type, [a, b], write));
  };

const withConstant =
  (ops: IntegerOps, operand: bigint, opcode: number): PathTranslation =>
  ({ path }, [{ value }]) =>
    plain(path.compute(ops.type, [value], (out) => out.bits(value).integer(ops.type, operand).op(opcode)));

const dividing =
  (ops: IntegerOps, wanted: "quotient" | "remainder"): PathTranslation =>
  (site, inputs) => {
    const [a, b] = [inputs[0].value, inputs[1].value];
    const isSafe = b.constant !== undefined && b.constant > 0;
    if (!isSafe) site.path.bailIf([b], (out) => out.bits(b).op(ops.eqz));
    if (isSafe || wanted === "remainder")
      return binary(ops.type, wanted === "quotient" ? ops.divS : ops.remS)(site, inputs);
    const write = (out: Output) => {
      const [dividend, divisor] = [a, b].map((value) => {
        out.bits(value);
        return out.temporaries.hold(ops.type);
      });
      divideSigned(out.code, ops, dividend, divisor);
    };
    return plain(site.path.compute(ops.type, [a, b], write));
  };

const onFloats =
  (count: 1 | 2, opcode: number, type: Type): PathTranslation =>
  ({ path }, inputs) => {
    const operands = inputs.slice(0, count).map(({ value }) => value);
    const result = path.compute(type, operands, (out) => {
      for (const operand of operands) out.float(operand);
      out.code.op(opcode);
    });
    result.hasRawNan = isFloat(type);
    return plain(result);
  };

/** A branch tests the operands directly, so the result of -1, 0 or 1 is computed only for any other receiver. */
function comparison(operands: Node[], test: (out: Output, condition: Condition) => unknown) {
  const result = lazy(Type.i32, operands, (out) => {
    test(out, "g");
    test(out, "l");
    out.code.op(I32.sub);
  });
  result.test = test;
  return plain(result);
}

const comparing =
  (ops: IntegerOps): PathTranslation =>
  ({ path }, inputs) => {
    const [a, b] = [inputs[0].value, inputs[1].value].map((value) => path.settled(value));
    if (a.constant !== undefined && b.constant !== undefined)
      return plain(constant(Math.sign(a.constant - b.constant)));
    return comparison([a, b], (out, condition) => out.pair(a, b).op(ops[SIGNED_TESTS[condition]]));
  };

/** Unordered operands count as less, so "less" is tested as "not greater or equal". */
function comparingFloats(ops: FloatOps): PathTranslation {
  const opcodes = { eq: ops.eq, ne: ops.ne, g: ops.gt, ge: ops.ge, l: ops.ge, le: ops.gt };
  return ({ path }, inputs) => {
    const [a, b] = [inputs[0].value, inputs[1].value].map((value) => path.settled(value));
    return comparison([a, b], (out, condition) => {
      out.float(a);
      out.float(b).op(opcodes[condition]);
      if (condition === "l" || condition === "le") out.code.op(I32.eqz);
    });
  };
}

const integers = (prefix: string, ops: IntegerOps, widenCount: number[]): PathTranslations => ({
  [`${prefix}add`]: binary(ops.type, ops.add),
  [`${prefix}sub`]: binary(ops.type, ops.sub),
  [`${prefix}mul`]: binary(ops.type, ops.mul),
  [`${prefix}div`]: dividing(ops, "quotient"),
  [`${prefix}rem`]: dividing(ops, "remainder"),
  [`${prefix}neg`]: withConstant(ops, -1n, ops.mul),
  [`${prefix}and`]: binary(ops.type, ops.and),
  [`${prefix}or`]: binary(ops.type, ops.or),
  [`${prefix}xor`]: binary(ops.type, ops.xor),
  [`${prefix}shl`]: binary(ops.type, ...widenCount, ops.shl),
  [`${prefix}shra`]: binary(ops.type, ...widenCount, ops.shrS),
  [`${prefix}shrl`]: binary(ops.type, ...widenCount, ops.shrU),
  [`${prefix}cmp`]: comparing(ops),
});

const floats = (prefix: string, ops: FloatOps, bits: IntegerOps): PathTranslations => ({
  [`${prefix}add`]: onFloats(2, ops.add, ops.type),
  [`${prefix}sub`]: onFloats(2, ops.sub, ops.type),
  [`${prefix}mul`]: onFloats(2, ops.mul, ops.type),
  [`${prefix}div`]: onFloats(2, ops.div, ops.type),
  [`${prefix}neg`]: withConstant(bits, 1n << BigInt(bits.bits - 1), bits.xor),
  [`${prefix}cmp`]: comparingFloats(ops),
  [`${prefix}2i`]: onFloats(1, ops.toI32, Type.i32),
  [`${prefix}2l`]: onFloats(1, ops.toI64, Type.i64),
  [`i2${prefix}`]: unary(ops.type, ops.fromI32),
  [`l2${prefix}`]: unary(ops.type, ops.fromI64),
});

export const ARITHMETIC: PathTranslations = {
  ...integers("", I32, []),
  ...integers("l", I64, [I64.fromU32]),
  ...floats("f", F32, I32),
  ...floats("d", F64, I64),
  f2d: onFloats(1, F64.fromOtherFloat, Type.f64),
  d2f: onFloats(1, F32.fromOtherFloat, Type.f32),
  i2l: unary(Type.i64, I64.fromI32),
  l2i: unary(Type.i32, I32.wrap),
  i2b: unary(Type.i32, I32.extend8),
  i2s: unary(Type.i32, I32.extend16),
  i2c: withConstant(I32, 0xffffn, I32.and),
};
