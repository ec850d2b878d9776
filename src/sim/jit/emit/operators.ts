// The operators of the behaviour language, in WebAssembly.
//
// A value of up to 32 bits is an i32 and a wider one an i64, with zeros above its width.
import { bitMask } from "../../../support/bit-field.ts";
import type { FunctionWriter, Local } from "../../../wasm/function.ts";
import { canonicalise, divideSigned } from "../../../wasm/idioms.ts";
import { F32, F64, type FloatOps, I32, I64, type IntegerOps, Op, Type } from "../../../wasm/opcodes.ts";
import { isWide } from "../../state/bits.ts";
import type { Term, TermOp } from "../ir/term.ts";

export const opsFor = (width: number): IntegerOps => (isWide(width) ? I64 : I32);
const floatsFor = (width: number): FloatOps => (isWide(width) ? F64 : F32);

export interface Evaluator {
  readonly code: FunctionWriter;
  /** Pushes the term's value. */
  value(term: Term): void;
  /** Pops the value on the stack into a local. */
  hold(type: Type): Local;
}

type Table<Name> = Partial<Record<TermOp, Name>>;
type IntegerOp = Exclude<keyof IntegerOps, "type" | "bits">;
type FloatOp = Exclude<keyof FloatOps, "type">;

// biome-ignore format: one line for each kind
const PLAIN = new Map<TermOp, IntegerOp>([
  ["add", "add"], ["sub", "sub"], ["mul", "mul"], ["and", "and"], ["or", "or"], ["xor", "xor"],
  ["eq", "eq"], ["ne", "ne"], ["ult", "ltU"], ["ule", "leU"], ["ugt", "gtU"], ["uge", "geU"],
]);
const SIGNED: Table<IntegerOp> = { slt: "ltS", sle: "leS", sgt: "gtS", sge: "geS" };
const MIN_MAX_TESTS: Table<IntegerOp> = { umin: "ltU", umax: "gtU", smin: "ltS", smax: "gtS" };
const FLOAT_TESTS: Table<FloatOp> = { feq: "eq", fne: "ne", flt: "lt", fle: "le", fgt: "gt", fge: "ge" };
// biome-ignore format: one line for each kind
const FLOAT_RESULTS: Table<FloatOp> = {
  fadd: "add", fsub: "sub", fmul: "mul", fdiv: "div",
  fneg: "neg", fabs: "abs", fsqrt: "sqrt", ffloor: "floor", fceil: "ceil", ftrunc: "trunc", fnearest: "nearest",
};

export class Operators {
  private readonly code: FunctionWriter;

  constructor(private readonly evaluator: Evaluator) {
    this.code = evaluator.code;
  }

  slice({ left: operand, offset: low, width }: Term): void {
    const ops = opsFor(operand.width);
    this.evaluator.value(operand);
    if (low > 0) this.code.integer(ops.type, low).op(ops.shrU);
    this.resize(operand.width, width);
    if (low + width < operand.width) this.mask(width);
  }

  unary({ op: operator, left: operand, width }: Term): void {
    const { code } = this;
    const from = operand.width;
    const [ops, floats] = [opsFor(from), floatsFor(from)];
    this.evaluator.value(operand);
    switch (operator) {
      case "not":
        if (width === 1) code.op(I32.eqz);
        else code.integer(ops.type, bitMask(width)).op(ops.xor);
        return;
      case "clz":
      case "ctz":
      case "popcount":
        this.count(operator, from);
        this.resize(from, width);
        return;
      case "zeroExtend":
        this.resize(from, width);
        return;
      case "signExtend":
        this.extendSign(from);
        if (isWide(width) && !isWide(from)) code.op(I64.fromI32);
        this.mask(width);
        return;
      case "signedToFloat":
        this.extendSign(from);
        code.op(isWide(from) ? floatsFor(width).fromI64 : floatsFor(width).fromI32).op(floatsFor(width).toBits);
        return;
      case "unsignedToFloat":
        code.op(isWide(from) ? floatsFor(width).fromU64 : floatsFor(width).fromU32).op(floatsFor(width).toBits);
        return;
      case "floatToSigned":
      case "floatToUnsigned":
        code.op(floats.fromBits).op(operator === "floatToSigned" ? floats.toI64 : floats.toU64);
        this.saturate(width, operator === "floatToSigned");
        return;
      default: {
        const name = FLOAT_RESULTS[operator];
        code.op(floats.fromBits);
        if (name) code.op(floats[name]);
        else if (from !== width) code.op(floatsFor(width).fromOtherFloat);
        this.floatBits(width);
      }
    }
  }

  binary(node: Term): void {
    const { op: operator, left, right } = node;
    const { width } = left;
    const ops = opsFor(width);
    const plain = PLAIN.get(operator);
    if (plain) {
      this.evaluator.value(left);
      this.evaluator.value(right);
      this.code.op(ops[plain]);
      if (operator === "add" || operator === "sub" || operator === "mul") this.mask(width);
      return;
    }
    const floats = floatsFor(width);
    const apply = (opcode: number, prepare?: () => void) => {
      for (const side of [left, right]) {
        this.evaluator.value(side);
        prepare?.();
      }
      this.code.op(opcode);
    };
    const signed = SIGNED[operator];
    const float = FLOAT_TESTS[operator] ?? FLOAT_RESULTS[operator];
    if (signed) apply(ops[signed], () => this.extendSign(width));
    else if (float) apply(floats[float], () => this.code.op(floats.fromBits));
    else this.compound(node);
    if (FLOAT_RESULTS[operator]) this.floatBits(width);
  }

  /** Converts the value on the stack between i32 and i64, if the widths call for it. It does not mask. */
  resize(from: number, to: number): void {
    if (isWide(from) !== isWide(to)) this.code.op(isWide(to) ? I64.fromU32 : I32.wrap);
  }

  mask(width: number): void {
    const ops = opsFor(width);
    if (width < ops.bits) this.code.integer(ops.type, bitMask(width)).op(ops.and);
  }

  private compound(node: Term): void {
    const { op: operator, left, right, width } = node;
    const ops = opsFor(width);
    switch (operator) {
      case "concat":
        this.evaluator.value(left);
        this.resize(left.width, width);
        this.code.integer(ops.type, right.width).op(ops.shl);
        this.evaluator.value(right);
        this.resize(right.width, width);
        this.code.op(ops.add); // Unlike `or`, it can be one instruction together with the shift.
        break;
      case "udiv":
      case "urem":
      case "sdiv":
      case "srem":
        this.divide(node);
        break;
      case "mulhiu":
      case "mulhis":
      case "mulhisu":
        this.highProduct(node);
        break;
      case "shl":
      case "lshr":
      case "ashr":
        this.shift(node);
        break;
      case "rotl":
      case "rotr":
        this.rotate(operator, node);
        break;
      default: {
        const test = MIN_MAX_TESTS[operator];
        if (!test) throw new Error(`no operator ${operator}`);
        const [a, b] = [left, right].map((side) => this.inLocal(side, operator[0] === "s"));
        this.code.get(a).get(b).get(a).get(b).op(ops[test]).op(Op.select);
        this.mask(width);
      }
    }
  }

  private divide({ op: operator, left, right, width }: Term): void {
    const ops = opsFor(width);
    const [a, b] = [left, right].map((side) => this.inLocal(side, operator[0] === "s"));
    const opcode = operator === "udiv" ? ops.divU : operator === "urem" ? ops.remU : ops.remS;
    if (operator === "sdiv") divideSigned(this.code, ops, a, b);
    else this.code.get(a).get(b).op(opcode);
    this.mask(width);
  }

  private highProduct({ op: operator, left, right, width }: Term): void {
    const { code } = this;
    const signs = [operator !== "mulhiu", operator === "mulhis"];
    const [a, b] = [left, right].map((side, index) => this.inLocal(side, signs[index]));
    if (!isWide(width)) {
      const [widenA, widenB] = signs.map((isSigned) => (isSigned ? I64.fromI32 : I64.fromU32));
      code.get(a).op(widenA).get(b).op(widenB).op(I64.mul).i64(width).op(I64.shrU).op(I32.wrap);
    } else {
      this.unsignedHigh64(a, b);
      // A negative factor was taken as 2^64 more than it is.
      if (signs[0]) code.get(a).i64(63).op(I64.shrS).get(b).op(I64.and).op(I64.sub);
      if (signs[1]) code.get(b).i64(63).op(I64.shrS).get(a).op(I64.and).op(I64.sub);
      if (width < 64) {
        code.i64(64 - width).op(I64.shl);
        code.get(a).get(b).op(I64.mul).i64(width).op(I64.shrU).op(I64.or);
      }
    }
    this.mask(width);
  }

  private unsignedHigh64(a: Local, b: Local): void {
    const { code } = this;
    const low = (local: Local) => code.get(local).op(I32.wrap).op(I64.fromU32);
    const high = (local: Local) => code.get(local).i64(32).op(I64.shrU);
    const product = (ofA: typeof low, ofB: typeof low) => {
      ofA(a);
      return ofB(b).op(I64.mul);
    };
    product(low, low).i64(32).op(I64.shrU);
    product(high, low).op(I64.add);
    const middle = this.evaluator.hold(Type.i64);
    product(low, high);
    low(middle).op(I64.add).i64(32).op(I64.shrU);
    high(middle).op(I64.add);
    product(high, high).op(I64.add);
  }

  private shift({ op: operator, left, right, width }: Term): void {
    const { code } = this;
    const [ops, countOps] = [opsFor(width), opsFor(right.width)];
    const opcode = operator === "shl" ? ops.shl : operator === "lshr" ? ops.shrU : ops.shrS;
    this.evaluator.value(left);
    if (operator === "ashr") this.extendSign(width);
    if (right.largest < width) {
      this.evaluator.value(right);
      this.resize(right.width, width);
      code.op(opcode);
    } else {
      const count = this.inLocal(right);
      const chooseIfInRange = (type: Type, otherwise: number) =>
        code.integer(type, otherwise).get(count).integer(countOps.type, width).op(countOps.ltU).op(Op.select);
      code.get(count);
      if (operator === "ashr") chooseIfInRange(countOps.type, width - 1);
      this.resize(right.width, width);
      code.op(opcode);
      if (operator !== "ashr") chooseIfInRange(ops.type, 0);
    }
    if (operator !== "lshr") this.mask(width);
  }

  private rotate(operator: "rotl" | "rotr", { left, right, width }: Term): void {
    const { code } = this;
    const [ops, countOps] = [opsFor(width), opsFor(right.width)];
    const bits = this.inLocal(left);
    this.evaluator.value(right);
    if (width !== ops.bits && right.largest >= width) code.integer(countOps.type, width).op(countOps.remU);
    this.resize(right.width, width);
    const count = this.evaluator.hold(ops.type);
    if (width === ops.bits) {
      code.get(bits).get(count).op(ops[operator]);
      return;
    }
    const [forth, back] = operator === "rotl" ? [ops.shl, ops.shrU] : [ops.shrU, ops.shl];
    code.get(bits).get(count).op(forth);
    code.get(bits).integer(ops.type, width).get(count).op(ops.sub).op(back).op(ops.or);
    this.mask(width);
  }

  private count(operator: "clz" | "ctz" | "popcount", width: number): void {
    const { code } = this;
    const ops = opsFor(width);
    const spare = ops.bits - width;
    if (operator === "popcount") code.op(ops.popcnt);
    else if (operator === "ctz") code.integer(ops.type, ~bitMask(width)).op(ops.or).op(ops.ctz);
    else code.op(ops.clz).integer(ops.type, spare).op(ops.sub);
  }

  /** Clamps the i64 on the stack to the range of the width. */
  private saturate(width: number, isSigned: boolean): void {
    const { code } = this;
    const limit = (bound: bigint, isWithin: number) => {
      const value = this.evaluator.hold(Type.i64);
      code.get(value).i64(bound).get(value).i64(bound).op(isWithin).op(Op.select);
    };
    const max = bitMask(isSigned ? width - 1 : width);
    limit(max, isSigned ? I64.ltS : I64.ltU);
    if (isSigned) limit(~max, I64.gtS);
    this.resize(64, width);
    this.mask(width);
  }

  private inLocal(value: Term, isSigned = false): Local {
    this.evaluator.value(value);
    if (isSigned) this.extendSign(value.width);
    return this.evaluator.hold(opsFor(value.width).type);
  }

  /** Sign-extends the value on the stack from `width` bits to the whole of its i32 or i64. */
  private extendSign(width: number): void {
    const ops = opsFor(width);
    const spare = ops.bits - width;
    if (spare > 0) this.code.integer(ops.type, spare).op(ops.shl).integer(ops.type, spare).op(ops.shrS);
  }

  private floatBits(width: number): void {
    const floats = floatsFor(width);
    const result = this.evaluator.hold(floats.type);
    canonicalise(this.code, floats, result);
    this.code.get(result).op(floats.toBits);
  }
}
