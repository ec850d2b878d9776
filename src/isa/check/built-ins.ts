// The functions that every description can call.
import { inputError } from "../../support/diagnostics.ts";
import type { Span } from "../../support/source.ts";
import { type HostCall, MATH_CALLS, type MathCall, type UnaryOp, type WindowCall } from "../behaviour.ts";
import { binaryValue, unaryValue } from "./nodes.ts";
import { atCommonType, combine, type OperationsByType, type Result } from "./operators.ts";
import { constant, type Type, typed, typeName, unsignedType } from "./scope.ts";
import { countValue, requireInteger, requireTyped, type Term, valueAs } from "./terms.ts";

interface BuiltIn {
  readonly parameters: number;
  apply(args: readonly Term[], span: Span): Result;
}

const ofOne = (apply: (term: Term) => Result): BuiltIn => ({ parameters: 1, apply: ([term]) => apply(term) });

function requireFloat(term: Term) {
  const float = requireTyped(term);
  if (float.type.kind !== "f") throw inputError(term.span, `expected a float, but this is ${typeName(float.type)}`);
  return float;
}

const reinterpreting = (kind: Type["kind"], require: typeof requireTyped): BuiltIn =>
  ofOne((term) => {
    const { type, value } = require(term);
    if (kind === "f" && type.width !== 32 && type.width !== 64)
      throw inputError(term.span, "a float has 32 or 64 bits");
    return typed({ kind, width: type.width }, value);
  });

const unary = (operator: UnaryOp, require: typeof requireTyped): BuiltIn =>
  ofOne((term) => {
    const { type, value } = require(term);
    return typed(type, unaryValue(operator, type.width, value));
  });

const extremum = (name: string, operations: OperationsByType): BuiltIn => ({
  parameters: 2,
  apply: ([left, right], span) =>
    atCommonType([left, right], (type) => combine(name, operations, type, left, right, span)),
});

const rotation = (operator: "rotl" | "rotr"): BuiltIn => ({
  parameters: 2,
  apply([term, count]) {
    const { type, value } = requireInteger(term);
    return typed(type, binaryValue(operator, value, countValue(count)));
  },
});

const highProduct: BuiltIn = {
  parameters: 2,
  apply([first, second]) {
    const [left, right] = [requireInteger(first), requireInteger(second)];
    const values = [left.value, valueAs(second, left.type)];
    if (left.type.kind === right.type.kind) {
      return typed(left.type, binaryValue(left.type.kind === "s" ? "mulhis" : "mulhiu", values[0], values[1]));
    }
    if (left.type.kind === "u") throw inputError(second.span, "with one side signed, mulhi takes that side first");
    return typed(left.type, binaryValue("mulhisu", values[0], values[1]));
  },
};

const [u8, u32, u64] = [8, 32, 64].map(unsignedType);
const [s32, s64] = [32, 64].map((width): Type => ({ kind: "s", width }));
const f64: Type = { kind: "f", width: 64 };
export const NO_RESULT = unsignedType(0);

type NamedCall = Exclude<HostCall, WindowCall>;

/** The type of each call's result, followed by those of its parameters. */
const HOST_CALLS: Readonly<Record<NamedCall, readonly Type[]>> = {
  print: [NO_RESULT, u8],
  eprint: [NO_RESULT, u8],
  input: [s32],
  peek: [s32],
  exit: [NO_RESULT, u32],
  steps: [u64],
  open: [s32, u64, u32],
  read: [s64, s32, u64, u64],
  write: [s64, s32, u64, u64],
  seek: [s64, s32, s64, u32],
  close: [s32, s32],
  file_kind: [s32, u64],
  file_size: [s64, u64],
  file_resize: [s32, s32, u64],
  file_remove: [s32, u64],
  file_rename: [s32, u64, u64],
  file_error: [u32],
  folder_make: [s32, u64],
  folder_entry: [s32, u64, u32, u64],
  clock_millis: [u64],
  ...(Object.fromEntries(MATH_CALLS.map((name) => [name, [f64, f64]])) as Record<MathCall, Type[]>),
  pow: [f64, f64, f64],
  fmod: [f64, f64, f64],
  debug_break: [{ kind: "u", width: 1 }],
  spawn: [s32, u64],
  thread: [u32],
  stop: [NO_RESULT],
  pending: [u32],
  acknowledge: [NO_RESULT, u32],
  payload: [u64, u32],
};

function hostCall(name: NamedCall): BuiltIn {
  const [result, ...types] = HOST_CALLS[name];
  return {
    parameters: types.length,
    apply: (terms) =>
      typed(result, { op: "host", name, width: result.width, args: terms.map((term, at) => valueAs(term, types[at])) }),
  };
}

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map([
  ["signed", reinterpreting("s", requireInteger)],
  ["unsigned", reinterpreting("u", requireInteger)],
  ["bits", reinterpreting("u", requireFloat)],
  ["float", reinterpreting("f", requireInteger)],
  ["width", ofOne((term) => constant(BigInt(requireTyped(term).type.width)))],
  ["mulhi", highProduct],
  ["min", extremum("min", ["umin", "smin"])],
  ["max", extremum("max", ["umax", "smax"])],
  ["rotl", rotation("rotl")],
  ["rotr", rotation("rotr")],
  ...(["clz", "ctz", "popcount"] as const).map((name) => [name, unary(name, requireInteger)] as const),
  ...(["sqrt", "abs", "floor", "ceil", "trunc", "nearest"] as const).map(
    (name) => [name, unary(`f${name}`, requireFloat)] as const,
  ),
  ...(Object.keys(HOST_CALLS) as NamedCall[]).map((name) => [name, hostCall(name)] as const),
]);
