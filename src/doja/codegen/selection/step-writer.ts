// Appends steps to a block, choosing the form with an inline operand wherever the operand fits.
import type { Constant } from "../../../java/classfile/bytecode.ts";
import type { FieldDef, MethodDef } from "../../../java/classfile/model.ts";
import { NULL_HANDLE } from "../../../java/machine/abi.ts";
import { isInterface } from "../../../java/program/classes/hierarchy.ts";
import { formatFloatBits } from "../../asm/format-symbol.ts";
import { resultWidthOf } from "../../code/signatures.ts";
import { operationNamed } from "../../isa/config.ts";
import { type CodegenContext, fits } from "../ir/context.ts";
import { type Action, type Literal, Step, type StepBlock, Value } from "../ir/steps.ts";
import type { ClassSymbolKind } from "../ir/symbol-literals.ts";

type Operands = readonly (Value | undefined)[];

/** Operations with a form that holds the operand of port 1 in the instruction. */
const INLINE_FORMS = new Map(
  ["add", "getfield", "getfieldh", "putfield", "inv_static", "inv_virt"].map((mnemonic) => [mnemonic, `${mnemonic}_i`]),
);

export const literalValue = (bits: number | bigint, symbol?: string): Value => fromLiteral({ bits, symbol });

function fromLiteral(literal: Literal): Value {
  const value = new Value(typeof literal.bits === "bigint" ? 64 : 32);
  value.literal = literal;
  return value;
}

export function phiTemporary(width: 32 | 64): Value {
  const value = new Value(width);
  value.isPhiTemporary = true;
  return value;
}

export class StepWriter {
  line = 0;

  constructor(
    readonly context: CodegenContext,
    public block: StepBlock,
  ) {}

  add(action: Action, operands: Operands, result?: Value): void {
    this.addToPool(operands);
    if (action.kind === "call") this.addToPool(action.args);
    this.block.steps.push(new Step(action, operands, result, this.line));
  }

  copy(from: Value | undefined, to: Value | undefined, forHandler = false): void {
    this.add({ kind: "copy", forHandler }, [from], to);
  }

  /** Adds an operation that has no result. */
  perform(mnemonic: string, ...operands: Operands): void {
    const form = this.shortestForm(mnemonic, operands);
    this.add({ kind: "operation", operation: form.operation, immediate: form.immediate }, form.operands);
  }

  compute(mnemonic: string, ...operands: Operands): Value {
    const { operation, immediate, operands: sent } = this.shortestForm(mnemonic, operands);
    const result = new Value(operation.result === 64 ? 64 : 32);
    this.add({ kind: "operation", operation, immediate }, sent, result);
    return result;
  }

  call(method: MethodDef, args: readonly Value[], dispatched = false): Value | undefined {
    const kind = !dispatched ? "AMTI" : isInterface(method.owner) ? "INT" : "RMTI";
    const mnemonic = kind === "AMTI" ? "inv_static" : kind === "RMTI" ? "inv_virt" : "inv_interface";
    const classIndex = dispatched ? this.compute("getcti", args[0]) : undefined;
    const target = fromLiteral(this.context.symbols.ofMethod(kind, method));
    const { operation, immediate, operands } = this.shortestForm(mnemonic, [classIndex, target]);
    const width = resultWidthOf(method.descriptor);
    const callResult = method === this.context.raise ? "never" : width;
    this.add({ kind: "call", operation, immediate, args, callResult }, operands);
    return width === 0 ? undefined : this.receive(width);
  }

  receive(width: 32 | 64): Value {
    const result = new Value(width);
    this.add({ kind: "receive" }, [], result);
    return result;
  }

  ofClass(kind: ClassSymbolKind, className: string): Value {
    return fromLiteral(this.context.symbols.ofClass(kind, className));
  }

  offsetOf(field: FieldDef): Value {
    return fromLiteral(this.context.symbols.ofField(field));
  }

  constant(constant: Constant): Value {
    switch (constant.type) {
      case "null":
        return literalValue(NULL_HANDLE);
      case "int":
      case "long":
        return literalValue(constant.value);
      case "float":
      case "double":
        return literalValue(constant.bits, formatFloatBits(constant.bits));
      case "string":
        return fromLiteral(this.context.symbols.ofString(constant.value));
      case "array":
        return literalValue(this.context.linkage.objects.array(constant));
      case "class":
        return this.ofClass("CLASS", constant.name);
      default:
        throw new Error(`a ${constant.type} constant must be refused before code is generated`);
    }
  }

  private addToPool(values: Operands): void {
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (!value?.literal || fits(this.context, "imm", value.literal.bits)) continue;
      const { bits, symbol } = value.literal;
      value.literal = { bits, symbol, poolIndex: this.context.linkage.poolIndex(bits) };
    }
  }

  private shortestForm(mnemonic: string, operands: Operands) {
    const short = INLINE_FORMS.get(mnemonic);
    const immediate = operands[1]?.literal;
    if (short === undefined || typeof immediate?.bits !== "number" || !fits(this.context, short, immediate.bits)) {
      return { operation: operationNamed(this.context.config, mnemonic), operands, immediate: undefined };
    }
    return { operation: operationNamed(this.context.config, short), operands: operands.with(1, undefined), immediate };
  }
}
