// Bytecode that adapts a value to another type, as a method handle would: casts, widening, boxing and unboxing.
import type { Bytecode, InvokeKind, NumberKind } from "../classfile/bytecode.ts";
import { classOfDescriptor, kindOf, PRIMITIVE_NAMES, wordsOf } from "../classfile/descriptor.ts";

export const OBJECT_TYPE = "Ljava/lang/Object;";
export const STRING_TYPE = "Ljava/lang/String;";

export const BOXES: Readonly<Record<string, string>> = {
  Z: "java/lang/Boolean",
  B: "java/lang/Byte",
  C: "java/lang/Character",
  S: "java/lang/Short",
  I: "java/lang/Integer",
  J: "java/lang/Long",
  F: "java/lang/Float",
  D: "java/lang/Double",
};

export function invoke(kind: InvokeKind, owner: string, name: string, descriptor: string): Bytecode {
  return { op: "invoke", kind, method: { owner, name, descriptor } };
}

export const loadInt = (value: number): Bytecode => ({ op: "const", constant: { type: "int", value } });
export const loadString = (value: string): Bytecode => ({ op: "const", constant: { type: "string", value } });
export const NOP: Bytecode = { op: "nop" };
export const LOAD_NULL: Bytecode = { op: "const", constant: { type: "null" } };
export const DUPLICATE: Bytecode = { op: "stack", operation: "dup" };
export const returning = (type: string): Bytecode => ({ op: "return", kind: type === "V" ? "void" : kindOf(type) });

/** One load for each parameter, and the first local after them. */
export function parameterLoads(types: readonly string[], firstLocal = 0): { loads: Bytecode[]; end: number } {
  let end = firstLocal;
  const loads = types.map((type): Bytecode => {
    const local = end;
    end += wordsOf(type);
    return { op: "load", kind: kindOf(type), local };
  });
  return { loads, end };
}

/** A missing value becomes null, and an unwanted one is dropped. */
export function convert(from: string, to: string): Bytecode[] {
  if (from === to) return [];
  if (to === "V") return [{ op: "stack", operation: wordsOf(from) === 2 ? "pop2" : "pop" }];
  if (from === "V") return [LOAD_NULL, ...convert(OBJECT_TYPE, to)];
  const target = classOfDescriptor(to);
  if (from in BOXES) return target === undefined ? widen(from, to) : box(from, target);
  if (target === undefined) return unbox(from, to);
  return to === OBJECT_TYPE ? [] : [{ op: "checkcast", className: target }];
}

const primitiveOf = (className: string | undefined) => Object.keys(BOXES).find((type) => BOXES[type] === className);

function widen(from: string, to: string): Bytecode[] {
  const [source, target] = [kindOf(from), kindOf(to)] as NumberKind[];
  return source === target ? [] : [{ op: "convert", from: source, to: target }];
}

function box(from: string, target: string): Bytecode[] {
  const type = primitiveOf(target) ?? from;
  return [...widen(from, type), invoke("static", BOXES[type], "valueOf", `(${type})L${BOXES[type]};`)];
}

function unbox(from: string, to: string): Bytecode[] {
  const known = primitiveOf(classOfDescriptor(from));
  const type = known ?? to;
  const holder = known !== undefined || to === "Z" || to === "C" ? BOXES[type] : "java/lang/Number";
  const take = invoke("virtual", holder, `${PRIMITIVE_NAMES[type]}Value`, `()${type}`);
  return [...convert(from, `L${holder};`), take, ...widen(type, to)];
}
