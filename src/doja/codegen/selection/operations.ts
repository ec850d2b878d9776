// Instruction selection for the SSA nodes that involve no control flow.
import type { BinaryOperator, Kind, MemberRef } from "../../../java/classfile/bytecode.ts";
import { kindOf } from "../../../java/classfile/descriptor.ts";
import type { FieldDef } from "../../../java/classfile/model.ts";
import { STATICS_HANDLE, WIDE_ARRAY_BIT } from "../../../java/machine/abi.ts";
import { resolveMethod } from "../../../java/program/classes/resolution.ts";
import { MACHINE, RuntimeCall } from "../../../java/program/classes/runtime.ts";
import { hasWideElements } from "../../../java/program/image/class-layout.ts";
import type { Node } from "../../../java/ssa/ir/graph.ts";
import { Value } from "../ir/steps.ts";
import { selectIntrinsic } from "./intrinsics.ts";
import { literalValue, type StepWriter } from "./step-writer.ts";

const ARITHMETIC_PREFIXES: Readonly<Record<string, string>> = { int: "", long: "l", float: "f", double: "d" };
const RENAMED_OPERATORS: Partial<Record<BinaryOperator, string>> = { shr: "shra", ushr: "shrl" };

const loadSuffix = (kind: Kind | "void"): string => (kind === "ref" ? "h" : storeSuffix(kind));
const storeSuffix = (kind: Kind | "void"): string => (kind === "long" || kind === "double" ? "64" : "");

/** `args` are the values of the node's arguments. */
export function selectOperation(writer: StepWriter, node: Node, args: readonly Value[]): Value | undefined {
  const { operation, kind } = node;
  const callRoutine = (routine: MemberRef, ...values: Value[]) =>
    writer.call(resolveMethod(writer.context.program.hierarchy, routine), values);

  switch (operation.op) {
    case "caught":
      return writer.receive(32);
    case "copy": {
      const result = new Value(args[0].width);
      writer.add({ kind: "assign" }, args, result);
      return result;
    }
    case "binary":
      return selectBinary(writer, kind, operation.operator, args[0], args[1]);
    case "neg":
      return writer.compute(`${ARITHMETIC_PREFIXES[kind]}neg`, args[0]);
    case "convert":
      return writer.compute(`${node.args[0].kind[0]}2${operation.to[0]}`, args[0]);
    case "compare": {
      const { order, isReversed } = selectComparison(writer, node, args);
      return isReversed ? writer.compute("neg", order) : order;
    }
    case "getstatic":
      return loadStatic(writer, operation.field);
    case "getfield":
      return writer.compute(`getfield${loadSuffix(kind)}`, args[0], writer.offsetOf(operation.field));
    case "arrayload":
      return writer.compute(`getarray${loadSuffix(kind)}`, ...args);
    case "arraylength":
      return writer.compute("getsize", args[0]);
    case "new": {
      const { className } = operation;
      const classIndex = writer.ofClass("CTI", className);
      return writer.compute("alloc_obj", classIndex, writer.ofClass("SIZE", className));
    }
    case "newarray":
      return writer.compute("alloc_obj", arrayClassIndex(writer, operation.className), args[0]);
    case "checkcast":
    case "instanceof": {
      const routine = operation.op === "checkcast" ? RuntimeCall.cast : RuntimeCall.isInstance;
      return callRoutine(routine, args[0], writer.ofClass("CTI", operation.className));
    }
    case "implements":
      return isInstance(writer, args[0], operation.className);
    case "call":
      if (operation.method.owner.name === MACHINE) return selectIntrinsic(writer, operation.method, args);
      return writer.call(operation.method, args, operation.dispatched);
    case "nullcheck":
      writer.compute("getcti", args[0]);
      return undefined;
    case "putstatic":
    case "putfield": {
      const object = operation.op === "putstatic" ? literalValue(STATICS_HANDLE) : args[0];
      const mnemonic = `putfield${storeSuffix(kindOf(operation.field.descriptor))}`;
      writer.perform(mnemonic, object, writer.offsetOf(operation.field), args.at(-1));
      return undefined;
    }
    case "arraystore":
      if (operation.checksClass) return callRoutine(RuntimeCall.storeElement, ...args);
      writer.perform(`putarray${storeSuffix(node.args[2].kind)}`, ...args);
      return undefined;
    case "monitorenter":
    case "monitorexit":
      writer.perform(operation.op, args[0]);
      return undefined;
    default:
      throw new Error(`${operation.op} has no operation of its own`);
  }
}

function selectBinary(
  writer: StepWriter,
  kind: Kind | "void",
  operator: BinaryOperator,
  left: Value,
  right: Value,
): Value {
  if (kind === "int" && operator === "add" && left.literal) return writer.compute("add", right, left);
  if (kind === "int" && operator === "sub" && right.literal) {
    return writer.compute("add", left, literalValue(-Number(right.literal.bits) | 0));
  }
  return writer.compute(ARITHMETIC_PREFIXES[kind] + (RENAMED_OPERATORS[operator] ?? operator), left, right);
}

/** The hardware gives -1 for NaN. Where Java wants 1, we compare the other way round. */
export function selectComparison(
  writer: StepWriter,
  { operation, args: [{ kind }] }: Node,
  [left, right]: readonly Value[],
): { order: Value; isReversed: boolean } {
  const isReversed = operation.op === "compare" && operation.unordered === 1;
  const mnemonic = `${ARITHMETIC_PREFIXES[kind]}cmp`;
  const order = isReversed ? writer.compute(mnemonic, right, left) : writer.compute(mnemonic, left, right);
  return { order, isReversed };
}

export function isInstance(writer: StepWriter, object: Value, className: string): Value {
  return writer.compute("instanceof", writer.compute("getcti", object), writer.ofClass("CTI", className));
}

export function loadStatic(writer: StepWriter, field: FieldDef): Value {
  const mnemonic = `getfield${loadSuffix(kindOf(field.descriptor))}`;
  return writer.compute(mnemonic, literalValue(STATICS_HANDLE), writer.offsetOf(field));
}

function arrayClassIndex(writer: StepWriter, className: string): Value {
  const plain = writer.ofClass("CTI", className);
  if (!plain.literal || !hasWideElements(className)) return plain;
  return literalValue(Number(plain.literal.bits) | WIDE_ARRAY_BIT, plain.literal.symbol);
}
