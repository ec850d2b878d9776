// Encodes the bytecodes that name nothing, and so are the same in every kind of image.
import type { Bytecode, Constant, ElementKind } from "../../java/classfile/bytecode.ts";
import { type CodeWriter, u16 } from "./code-writer.ts";

const prefix = (kind: ElementKind): string => (kind === "ref" ? "a" : kind[0]);

/** False, with nothing written, for a bytecode that needs linking. */
export function encodePlain(out: CodeWriter, bytecode: Bytecode): boolean {
  switch (bytecode.op) {
    case "const":
      return encodeSmallConstant(out, bytecode.constant);
    case "load":
    case "store":
      out.emitLocal(prefix(bytecode.kind) + bytecode.op, bytecode.local);
      return true;
    case "iinc":
      out.emitLocal("iinc", bytecode.local, bytecode.amount);
      return true;
    case "goto":
      out.jump("goto", bytecode.target);
      return true;
    case "if": {
      const { kind, operands, condition, target } = bytecode;
      const withOne = kind === "int" ? `if${condition}` : condition === "eq" ? "ifnull" : "ifnonnull";
      out.jump(operands === 2 ? `if_${prefix(kind)}cmp${condition}` : withOne, target);
      return true;
    }
    case "switch":
      out.switch(bytecode.keys, bytecode.targets, bytecode.otherwise);
      return true;
  }
  const mnemonic = operandless(bytecode);
  if (mnemonic !== undefined) out.emit(mnemonic);
  return mnemonic !== undefined;
}

function operandless(bytecode: Bytecode): string | undefined {
  switch (bytecode.op) {
    case "nop":
    case "arraylength":
    case "athrow":
    case "monitorenter":
    case "monitorexit":
      return bytecode.op;
    case "arrayload":
      return `${prefix(bytecode.element)}aload`;
    case "arraystore":
      return `${prefix(bytecode.element)}astore`;
    case "stack":
      return bytecode.operation;
    case "binary":
      return prefix(bytecode.kind) + bytecode.operator;
    case "neg":
      return `${prefix(bytecode.kind)}neg`;
    case "convert":
      return `${prefix(bytecode.from)}2${prefix(bytecode.to)}`;
    case "compare":
      return bytecode.kind === "long" ? "lcmp" : `${prefix(bytecode.kind)}cmp${bytecode.unordered < 0 ? "l" : "g"}`;
    case "return":
      return bytecode.kind === "void" ? "return" : `${prefix(bytecode.kind)}return`;
    default:
      return undefined;
  }
}

const NAMED_CONSTANTS = new Map([
  ["null", "aconst_null"],
  ["long 0", "lconst_0"],
  ["long 1", "lconst_1"],
  ["float 0", "fconst_0"],
  [`float ${0x3f800000}`, "fconst_1"],
  [`float ${0x40000000}`, "fconst_2"],
  ["double 0", "dconst_0"],
  [`double ${0x3ffn << 52n}`, "dconst_1"],
]);

function encodeSmallConstant(out: CodeWriter, constant: Constant): boolean {
  if (constant.type === "int") {
    const { value } = constant;
    if (value >= -1 && value <= 5) out.emit(value < 0 ? "iconst_m1" : `iconst_${value}`);
    else if (value >= -0x80 && value < 0x80) out.emit("bipush", [value & 0xff]);
    else if (value >= -0x8000 && value < 0x8000) out.emit("sipush", u16(value));
    else return false;
    return true;
  }
  const value = "bits" in constant ? ` ${constant.bits}` : constant.type === "long" ? ` ${constant.value}` : "";
  const mnemonic = NAMED_CONSTANTS.get(constant.type + value);
  if (mnemonic !== undefined) out.emit(mnemonic);
  return mnemonic !== undefined;
}
