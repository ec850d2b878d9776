// The WebAssembly instructions that take no immediate, and those that reach memory.
//
// The two integer types have the same operations under the same names, and so have the two floats. Code that serves
// both widths picks a table once. An opcode above 0xff has a prefix byte.

export const Type = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c } as const;
export type Type = (typeof Type)[keyof typeof Type];

function consecutive<const Name extends string>(first: number, names: readonly Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name, index) => [name, first + index])) as Record<Name, number>;
}

// biome-ignore format: in the order of their opcodes
const integer = (type: Type, comparisons: number, arithmetic: number) => ({
  type,
  bits: type === Type.i32 ? 32 : 64,
  ...consecutive(comparisons, ["eqz", "eq", "ne", "ltS", "ltU", "gtS", "gtU", "leS", "leU", "geS", "geU"]),
  ...consecutive(arithmetic, [
    "clz", "ctz", "popcnt", "add", "sub", "mul", "divS", "divU", "remS", "remU",
    "and", "or", "xor", "shl", "shrS", "shrU", "rotl", "rotr",
  ]),
});

const float = (type: Type, comparisons: number, arithmetic: number, conversions: number) => ({
  type,
  ...consecutive(comparisons, ["eq", "ne", "lt", "gt", "le", "ge"]),
  ...consecutive(arithmetic, ["abs", "neg", "ceil", "floor", "trunc", "nearest", "sqrt", "add", "sub", "mul", "div"]),
  ...consecutive(conversions, ["fromI32", "fromU32", "fromI64", "fromU64", "fromOtherFloat"]),
});

export type IntegerOps = ReturnType<typeof integer>;

export const I32 = { ...integer(Type.i32, 0x45, 0x67), wrap: 0xa7, extend8: 0xc0, extend16: 0xc1 };
export const I64 = { ...integer(Type.i64, 0x50, 0x79), fromI32: 0xac, fromU32: 0xad };

/** The conversions to integers saturate, and give 0 for NaN. */
export const F32 = {
  ...float(Type.f32, 0x5b, 0x8b, 0xb2),
  ...{ toBits: 0xbc, fromBits: 0xbe, toI32: 0xfc00, toI64: 0xfc04, toU64: 0xfc05 },
};
export const F64 = {
  ...float(Type.f64, 0x61, 0x99, 0xb7),
  ...{ toBits: 0xbd, fromBits: 0xbf, toI32: 0xfc02, toI64: 0xfc06, toU64: 0xfc07 },
};
export type FloatOps = typeof F32;

export const Op = { unreachable: 0x00, return: 0x0f, drop: 0x1a, select: 0x1b } as const;

export const isFloat = (type: Type | undefined): boolean => type === Type.f32 || type === Type.f64;

export const Load = { i32: 0x28, i64: 0x29, f32: 0x2a, f64: 0x2b, s8: 0x2c, u8: 0x2d, s16: 0x2e, u16: 0x2f } as const;
export const Store = { i32: 0x36, i64: 0x37, f32: 0x38, f64: 0x39, u8: 0x3a, u16: 0x3b } as const;
export type Access = (typeof Load)[keyof typeof Load] | (typeof Store)[keyof typeof Store];
