// Decodes one instruction. Its targets come out as byte offsets, not yet checked.
import { type ByteCursor, FormatError } from "./byte-cursor.ts";
import type { Bytecode, Constant, InvokeKind, MemberRef } from "./bytecode.ts";
import { ANY_METHOD, CLASS_METHOD, type ConstantPool, FIELD, INTERFACE_METHOD } from "./constant-pool.ts";
import { descriptorOfClass, displayClass, displayMember, isWide, wordsOf } from "./descriptor.ts";
import { CONDITIONS, KINDS, OPERANDLESS } from "./operandless.ts";
import { Opcode } from "./raw-class.ts";

const FIELD_OPERATIONS = ["getstatic", "putstatic", "getfield", "putfield"] as const;
/** By the operand of `newarray`, which starts at 4. */
const PRIMITIVE_ARRAYS = ["[Z", "[C", "[F", "[D", "[B", "[S", "[I", "[J"];
const MAX_DIMENSIONS = 255;

export function readInstruction(code: ByteCursor, pool: ConstantPool): Bytecode {
  const start = code.offset;
  const opcode = code.u8();
  const operandless = OPERANDLESS[opcode];
  if (operandless) return operandless;
  if (opcode >= Opcode.GETSTATIC && opcode <= Opcode.INSTANCEOF) return readOther(opcode, code, pool);
  return readLocalAccess(opcode, code, false) ?? readBranch(opcode, code, start) ?? readOther(opcode, code, pool);
}

function readLocalAccess(opcode: number, code: ByteCursor, hasWidePrefix: boolean): Bytecode | undefined {
  const readLocal = () => (hasWidePrefix ? code.u16() : code.u8());
  if (opcode >= Opcode.ILOAD && opcode <= Opcode.ALOAD) {
    return { op: "load", kind: KINDS[opcode - Opcode.ILOAD], local: readLocal() };
  }
  if (opcode >= Opcode.ISTORE && opcode <= Opcode.ASTORE) {
    return { op: "store", kind: KINDS[opcode - Opcode.ISTORE], local: readLocal() };
  }
  if (opcode === Opcode.IINC) return { op: "iinc", local: readLocal(), amount: hasWidePrefix ? code.s16() : code.s8() };
  return opcode === Opcode.RET ? { op: "ret", local: readLocal() } : undefined;
}

function readBranch(opcode: number, code: ByteCursor, start: number): Bytecode | undefined {
  const branch = (kind: "int" | "ref", operands: 1 | 2, first: number): Bytecode => {
    return { op: "if", kind, operands, condition: CONDITIONS[opcode - first], target: start + code.s16() };
  };
  if (opcode >= Opcode.IFEQ && opcode <= Opcode.IFLE) return branch("int", 1, Opcode.IFEQ);
  if (opcode >= Opcode.IF_ICMPEQ && opcode <= Opcode.IF_ICMPLE) return branch("int", 2, Opcode.IF_ICMPEQ);
  switch (opcode) {
    case Opcode.IF_ACMPEQ:
    case Opcode.IF_ACMPNE:
      return branch("ref", 2, Opcode.IF_ACMPEQ);
    case Opcode.IFNULL:
    case Opcode.IFNONNULL:
      return branch("ref", 1, Opcode.IFNULL);
    case Opcode.GOTO:
    case Opcode.JSR:
      return { op: opcode === Opcode.GOTO ? "goto" : "jsr", target: start + code.s16() };
    case Opcode.GOTO_W:
    case Opcode.JSR_W:
      return { op: opcode === Opcode.GOTO_W ? "goto" : "jsr", target: start + code.s32() };
    case Opcode.TABLESWITCH:
    case Opcode.LOOKUPSWITCH:
      return readSwitch(opcode === Opcode.TABLESWITCH, code, start);
    default:
      return undefined;
  }
}

function readSwitch(isTable: boolean, code: ByteCursor, start: number): Bytecode {
  code.advance(-code.offset & 3);
  const otherwise = start + code.s32();
  const low = isTable ? code.s32() : 0;
  const count = isTable ? code.s32() - low + 1 : code.s32();
  if (count < (isTable ? 1 : 0)) throw new FormatError(`a switch has ${count} cases`);
  const keys: number[] = [];
  const targets: number[] = [];
  for (let index = 0; index < count; index++) {
    keys.push(isTable ? low + index : code.s32());
    targets.push(start + code.s32());
    if (index > 0 && keys[index] <= keys[index - 1]) throw new FormatError("the keys of a switch do not ascend");
  }
  return { op: "switch", keys, targets, otherwise };
}

function readOther(opcode: number, code: ByteCursor, pool: ConstantPool): Bytecode {
  switch (opcode) {
    case Opcode.BIPUSH:
      return { op: "const", constant: { type: "int", value: code.s8() } };
    case Opcode.SIPUSH:
      return { op: "const", constant: { type: "int", value: code.s16() } };
    case Opcode.LDC:
      return loadConstant(pool.constant(code.u8()), 1);
    case Opcode.LDC_W:
      return loadConstant(pool.constant(code.u16()), 1);
    case Opcode.LDC2_W:
      return loadConstant(pool.constant(code.u16()), 2);
    case Opcode.GETSTATIC:
    case Opcode.PUTSTATIC:
    case Opcode.GETFIELD:
    case Opcode.PUTFIELD:
      return { op: FIELD_OPERATIONS[opcode - Opcode.GETSTATIC], field: pool.member(code.u16(), FIELD) };
    case Opcode.INVOKEVIRTUAL:
      return invoke("virtual", pool.member(code.u16(), CLASS_METHOD));
    case Opcode.INVOKESPECIAL:
      return invoke("special", pool.member(code.u16(), ANY_METHOD));
    case Opcode.INVOKESTATIC:
      return invoke("static", pool.member(code.u16(), ANY_METHOD));
    // The index is the upper half; the lower says nothing that the descriptor does not.
    case Opcode.INVOKEINTERFACE:
      return invoke("interface", pool.member(code.u32() >>> 16, INTERFACE_METHOD));
    case Opcode.INVOKEDYNAMIC:
      return { op: "invokedynamic", site: pool.callSite(code.u32() >>> 16) };
    case Opcode.NEW:
      return { op: "new", className: pool.plainClassName(code.u16()) };
    case Opcode.CHECKCAST:
      return { op: "checkcast", className: pool.className(code.u16()) };
    case Opcode.INSTANCEOF:
      return { op: "instanceof", className: pool.className(code.u16()) };
    case Opcode.NEWARRAY: {
      const type = code.u8();
      if (!PRIMITIVE_ARRAYS[type - 4]) throw new FormatError(`newarray has unknown element type ${type}`);
      return newArray(PRIMITIVE_ARRAYS[type - 4], 1);
    }
    case Opcode.ANEWARRAY:
      return newArray(`[${descriptorOfClass(pool.className(code.u16()))}`, 1);
    case Opcode.MULTIANEWARRAY:
      return newArray(pool.className(code.u16()), code.u8());
    case Opcode.WIDE: {
      const widened = code.u8();
      const instruction = readLocalAccess(widened, code, true);
      if (!instruction) throw new FormatError(`opcode ${widened} has no wide form`);
      return instruction;
    }
    default:
      throw new FormatError(`unknown opcode ${opcode}`);
  }
}

function loadConstant(constant: Constant, words: 1 | 2): Bytecode {
  const actual = constant.type === "dynamic" ? wordsOf(constant.site.descriptor) : isWide(constant.type) ? 2 : 1;
  if (actual !== words)
    throw new FormatError(`${words === 1 ? "ldc" : "ldc2_w"} cannot load this ${constant.type} constant`);
  return { op: "const", constant };
}

function invoke(kind: InvokeKind, method: MemberRef): Bytecode {
  const isConstructorCall = kind === "special" && method.name === "<init>" && method.descriptor.endsWith(")V");
  if (method.name.startsWith("<") && !isConstructorCall) {
    throw new FormatError(`invoke${kind} cannot call ${displayMember(method)}`);
  }
  return { op: "invoke", kind, method };
}

function newArray(className: string, dimensions: number): Bytecode {
  const depth = className.lastIndexOf("[", MAX_DIMENSIONS) + 1;
  if (depth > MAX_DIMENSIONS) throw new FormatError(`an array has more than ${MAX_DIMENSIONS} dimensions`);
  if (dimensions < 1 || dimensions > depth) {
    throw new FormatError(`${displayClass(className)} cannot be allocated with ${dimensions} sizes`);
  }
  return { op: "newarray", className, dimensions };
}
