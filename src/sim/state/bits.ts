// How the interpreter holds a bit vector.
//
// Up to 32 bits it is "narrow": a number that holds the bits as an int32, so only a 32-bit value is ever negative, and
// the JavaScript engine never allocates one. Beyond that it is "wide": an unsigned bigint.

export type Bits = number | bigint;

export const isWide = (width: number): boolean => width > 32;

export const toBigInt = (bits: Bits): bigint => (typeof bits === "number" ? BigInt(bits >>> 0) : bits);

/** `value` is unsigned, and must fit the width. */
export const toBits = (value: bigint, width: number): Bits => (isWide(width) ? value : Number(value) | 0);

export const narrowMask = (width: number): number => (-1 >>> (32 - width)) | 0;

export const after = (address: Bits, units: number): Bits =>
  typeof address === "number" ? (address + units) | 0 : address + BigInt(units);
