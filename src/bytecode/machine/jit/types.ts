// The types of WebAssembly that stand for those of Java.
import { type Access, Load, Store, Type } from "../../../wasm/opcodes.ts";

/** By the letter that starts a mnemonic. */
export const TYPES: Readonly<Record<string, Type>> = {
  i: Type.i32,
  l: Type.i64,
  f: Type.f32,
  d: Type.f64,
  a: Type.i32,
};

export const widthOf = (type: Type): number => (type === Type.i64 || type === Type.f64 ? 2 : 1);

export const loadOf = (type: Type): Access =>
  type === Type.i32 ? Load.i32 : type === Type.i64 ? Load.i64 : type === Type.f32 ? Load.f32 : Load.f64;
export const storeOf = (type: Type): Access =>
  type === Type.i32 ? Store.i32 : type === Type.i64 ? Store.i64 : type === Type.f32 ? Store.f32 : Store.f64;
