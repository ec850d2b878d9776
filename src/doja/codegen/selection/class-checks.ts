// Casts, `instanceof` and array store checks without a call. If a test fails, a cold block calls the runtime.
import type { Condition } from "../../../java/classfile/bytecode.ts";
import type { Node, StoreShortcut } from "../../../java/ssa/ir/graph.ts";
import { type StepBlock, Value } from "../ir/steps.ts";
import { isInstance, selectOperation } from "./operations.ts";
import { literalValue, phiTemporary, type StepWriter } from "./step-writer.ts";

/** Adds control flow in the middle of an SSA block. */
export interface BlockBuilder {
  readonly writer: StepWriter;
  /** Blocks are laid out in the order in which they are added. */
  addBlock(): StepBlock;
  addColdBlock(): StepBlock;
  branch(condition: Condition, tested: Value, taken: StepBlock, otherwise: StepBlock): void;
  jump(target: StepBlock): void;
  throwing<Result>(write: () => Result): Result;
}

/** A check in line is about twice as long as the call, so -O2 spends that only in loops. */
export function isCheckedInLine({ operation, objectIsNotNull }: Node, { context, block }: StepWriter): boolean {
  if (operation.op === "instanceof" && objectIsNotNull) return true;
  if (context.level < (block.loopDepth > 0 ? 2 : 3)) return false;
  if (operation.op === "arraystore") return operation.shortcut !== undefined;
  return operation.op === "checkcast" || operation.op === "instanceof";
}

export function selectCheck(builder: BlockBuilder, node: Node, args: readonly Value[]): Value | undefined {
  const { operation, objectIsNotNull } = node;
  const { writer } = builder;
  if (operation.op === "instanceof") {
    if (objectIsNotNull) return isInstance(writer, args[0], operation.className);
    return selectNullableTest(builder, args[0], operation.className);
  }
  const cold = builder.addColdBlock();
  if (operation.op === "checkcast") requireInstance(builder, args[0], operation.className, objectIsNotNull, cold);
  if (operation.op === "arraystore" && operation.shortcut) selectStore(builder, operation.shortcut, args, cold);
  const rest = writer.block;
  writer.block = cold;
  const result = builder.throwing(() => selectOperation(writer, node, args));
  // The routine will refuse the cast. A throw after it says so, and keeps this path from joining the usual one.
  if (result) builder.throwing(() => writer.call(writer.context.raise, [result]));
  else builder.jump(rest);
  writer.block = rest;
  return result && args[0];
}

function requireInstance(
  builder: BlockBuilder,
  object: Value,
  className: string,
  isNotNull: boolean,
  failed: StepBlock,
): void {
  const { writer } = builder;
  const test = isNotNull ? undefined : builder.addBlock();
  const passed = builder.addBlock();
  if (test) {
    builder.branch("eq", object, passed, test);
    writer.block = test;
  }
  builder.branch("eq", isInstance(writer, object, className), failed, passed);
  writer.block = passed;
}

function selectStore(builder: BlockBuilder, shortcut: StoreShortcut, args: readonly Value[], cold: StepBlock): void {
  const { writer } = builder;
  if (shortcut.arrayClass !== undefined) {
    const expected = writer.ofClass("CTI", shortcut.arrayClass);
    const actual = builder.throwing(() => writer.compute("getcti", args[0]));
    const next = builder.addBlock();
    builder.branch("ne", writer.compute("cmp", actual, expected), cold, next);
    writer.block = next;
  }
  if (shortcut.elementClass !== undefined) requireInstance(builder, args[2], shortcut.elementClass, false, cold);
  builder.throwing(() => writer.perform("putarray", ...args));
  const rest = builder.addBlock();
  builder.jump(rest);
  writer.block = rest;
}

function selectNullableTest(builder: BlockBuilder, object: Value, className: string): Value {
  const { writer } = builder;
  const [temporary, result] = [phiTemporary(32), new Value(32)];
  const [isNull, test, rest] = [builder.addBlock(), builder.addBlock(), builder.addBlock()];
  builder.branch("ne", object, test, isNull);
  for (const block of [isNull, test]) {
    writer.block = block;
    writer.copy(block === test ? isInstance(writer, object, className) : literalValue(0), temporary);
    builder.jump(rest);
  }
  writer.block = rest;
  writer.copy(temporary, result);
  return result;
}
