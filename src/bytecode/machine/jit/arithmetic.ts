// Compiles the bytecodes that only compute: integer and floating-point arithmetic, comparisons and conversions.
import { F32, F64, type FloatOps, I32, I64, type IntegerOps, Type } from "../../../wasm/opcodes.ts";
import type { Emitter } from "./context.ts";
import { Service, State } from "./conventions.ts";
import { loadOf } from "./types.ts";
import type { Condition, Value } from "./values.ts";

export const SIGNED_TESTS = { eq: "eq", ne: "ne", lt: "ltS", le: "leS", gt: "gtS", ge: "geS" } as const;

const unary =
  (from: Type, to: Type, opcode: number, canBeNan = false): Emitter =>
  ({ frame }) => {
    frame.pop(from).pushNumber(from).op(opcode);
    frame.define(to).hasRawNan = canBeNan;
  };

const binary =
  (type: Type, opcode: number, canBeNan = false): Emitter =>
  ({ frame }) => {
    const [b, a] = [frame.pop(type), frame.pop(type)];
    a.pushNumber(type);
    b.pushNumber(type).op(opcode);
    frame.define(type).hasRawNan = canBeNan;
  };

const withConstant =
  ({ type }: IntegerOps, constant: number, opcode: number): Emitter =>
  ({ frame }) => {
    frame.pop(type).push().integer(type, constant).op(opcode);
    frame.define(type);
  };

const shifting =
  ({ type }: IntegerOps, opcode: number): Emitter =>
  ({ code, frame }) => {
    const count = frame.pop();
    frame.pop(type).push();
    count.push();
    if (type === Type.i64) code.op(I64.fromU32);
    code.op(opcode);
    frame.define(type);
  };

const dividing =
  (ops: IntegerOps, opcode: number): Emitter =>
  (context) => {
    const { code, frame } = context;
    const [divisor, dividend] = [frame.pop(ops.type), frame.pop(ops.type)];
    const isPositive = (divisor.constant ?? divisor.wideConstant ?? 0) > 0;
    if (!isPositive) context.bailIf(() => divisor.push().op(ops.eqz));
    // WebAssembly traps where Java wraps: for the least number by -1.
    const canWrap = !isPositive && opcode === ops.divS;
    if (canWrap) {
      divisor.push().integer(ops.type, -1).op(ops.eq).if(ops.type);
      dividend.push().integer(ops.type, -1).op(ops.mul).else();
    }
    dividend.push();
    divisor.push().op(opcode);
    if (canWrap) code.end();
    frame.define(ops.type);
  };

/** `test` pushes whether the result compares with 0 in this way. */
const comparing =
  (type: Type, test: (a: Value, b: Value, condition: Condition) => void): Emitter =>
  ({ code, frame }) => {
    const [b, a] = [frame.pop(type), frame.pop(type)];
    test(a, b, "gt");
    test(a, b, "lt");
    code.op(I32.sub);
    frame.define(Type.i32).test = (condition) => test(a, b, condition);
  };

const OPPOSITES = { lt: "ge", le: "gt", gt: "le", ge: "lt" } as const;

/** A test that unordered operands pass is made as "not the opposite". */
const comparingFloats = (ops: FloatOps, unordered: "l" | "g"): Emitter =>
  comparing(ops.type, (a, b, condition) => {
    a.pushNumber(ops.type);
    const code = b.pushNumber(ops.type);
    if (condition === "eq" || condition === "ne" || condition[0] !== unordered) code.op(ops[condition]);
    else code.op(ops[OPPOSITES[condition]]).op(I32.eqz);
  });

const negating =
  ({ type, neg }: FloatOps): Emitter =>
  ({ frame }) => {
    frame.pop(type).pushExactly(type).op(neg);
    frame.define(type);
  };

const remainder =
  ({ type }: FloatOps, service: Service): Emitter =>
  (context) => {
    const { code, frame, machine } = context;
    const [b, a] = [frame.pop(type), frame.pop(type)];
    context.serve(service, a, b);
    code.i32(0).access(loadOf(type), machine.state + State.result);
    frame.define(type);
  };

const integers = (prefix: string, ops: IntegerOps): Record<string, Emitter> => ({
  [`${prefix}add`]: binary(ops.type, ops.add),
  [`${prefix}sub`]: binary(ops.type, ops.sub),
  [`${prefix}mul`]: binary(ops.type, ops.mul),
  [`${prefix}div`]: dividing(ops, ops.divS),
  [`${prefix}rem`]: dividing(ops, ops.remS),
  [`${prefix}neg`]: withConstant(ops, -1, ops.mul),
  [`${prefix}and`]: binary(ops.type, ops.and),
  [`${prefix}or`]: binary(ops.type, ops.or),
  [`${prefix}xor`]: binary(ops.type, ops.xor),
  [`${prefix}shl`]: shifting(ops, ops.shl),
  [`${prefix}shr`]: shifting(ops, ops.shrS),
  [`${prefix}ushr`]: shifting(ops, ops.shrU),
});

const floats = (prefix: string, ops: FloatOps, rem: Service): Record<string, Emitter> => ({
  [`${prefix}add`]: binary(ops.type, ops.add, true),
  [`${prefix}sub`]: binary(ops.type, ops.sub, true),
  [`${prefix}mul`]: binary(ops.type, ops.mul, true),
  [`${prefix}div`]: binary(ops.type, ops.div, true),
  [`${prefix}rem`]: remainder(ops, rem),
  [`${prefix}neg`]: negating(ops),
  [`${prefix}cmpl`]: comparingFloats(ops, "l"),
  [`${prefix}cmpg`]: comparingFloats(ops, "g"),
  [`${prefix}2i`]: unary(ops.type, Type.i32, ops.toI32),
  [`${prefix}2l`]: unary(ops.type, Type.i64, ops.toI64),
  [`i2${prefix}`]: unary(Type.i32, ops.type, ops.fromI32),
  [`l2${prefix}`]: unary(Type.i64, ops.type, ops.fromI64),
});

/** By mnemonic. */
export const ARITHMETIC: Readonly<Record<string, Emitter>> = {
  ...integers("i", I32),
  ...integers("l", I64),
  ...floats("f", F32, Service.frem),
  ...floats("d", F64, Service.drem),
  lcmp: comparing(Type.i64, (a, b, condition) => {
    a.push();
    b.push().op(I64[SIGNED_TESTS[condition]]);
  }),
  f2d: unary(Type.f32, Type.f64, F64.fromOtherFloat, true),
  d2f: unary(Type.f64, Type.f32, F32.fromOtherFloat, true),
  i2l: unary(Type.i32, Type.i64, I64.fromI32),
  l2i: unary(Type.i64, Type.i32, I32.wrap),
  i2b: unary(Type.i32, Type.i32, I32.extend8),
  i2s: unary(Type.i32, Type.i32, I32.extend16),
  i2c: withConstant(I32, 0xffff, I32.and),
};
