// Reading and writing of binary files, big-endian unless told otherwise.

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const alignUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

/** `0x` and at least `digits` digits. A negative number is shown as its 32 bits, a negative bigint with a sign. */
export function hex(value: number | bigint, digits = 1): string {
  if (typeof value === "bigint" && value < 0n) return `-${hex(-value, digits)}`;
  return `0x${(typeof value === "bigint" ? value : value >>> 0).toString(16).padStart(digits, "0")}`;
}

/** An unsigned value in as many hex digits as `width` bits need, with `0x` and without. */
export const hexBits = (value: number | bigint, width = 1): string => hex(value, Math.ceil(width / 4));
export const hexDigits = (value: number | bigint, width: number): string => hexBits(value, width).replace("0x", "");

export class ByteReader {
  private readonly view: DataView;
  private position = 0;

  /** `truncated` makes the error for a read beyond the end. */
  constructor(
    bytes: Uint8Array,
    private readonly truncated: () => Error,
    private readonly isLittle = false,
  ) {
    this.view = viewOf(bytes);
  }

  get remaining(): number {
    return this.view.byteLength - this.position;
  }

  u8(): number {
    return this.view.getUint8(this.advance(1));
  }

  u16(): number {
    return this.view.getUint16(this.advance(2), this.isLittle);
  }

  u32(): number {
    return this.view.getUint32(this.advance(4), this.isLittle);
  }

  i32(): number {
    return this.view.getInt32(this.advance(4), this.isLittle);
  }

  u64(): bigint {
    return this.view.getBigUint64(this.advance(8), this.isLittle);
  }

  /** Gives a view of the input, not a copy. */
  bytes(count: number): Uint8Array {
    return new Uint8Array(this.view.buffer, this.view.byteOffset + this.advance(count), count);
  }

  words(count: number): Int32Array {
    const start = this.advance(4 * count);
    const words = new Int32Array(count);
    for (let index = 0; index < count; index++) words[index] = this.view.getInt32(start + 4 * index, this.isLittle);
    return words;
  }

  private advance(size: number): number {
    if (size > this.remaining) throw this.truncated();
    this.position += size;
    return this.position - size;
  }
}

/** A buffer that grows as needed. It stores the low bits of a number: the caller checks ranges. */
export class ByteWriter {
  private buffer = new Uint8Array(1024);
  private view = viewOf(this.buffer);
  private size = 0;

  constructor(private readonly isLittle = false) {}

  get length(): number {
    return this.size;
  }

  u8(value: number): void {
    const at = this.extend(1);
    this.buffer[at] = value;
  }

  u16(value: number): void {
    const at = this.extend(2);
    this.view.setUint16(at, value, this.isLittle);
  }

  u32(value: number): void {
    const at = this.extend(4);
    this.view.setUint32(at, value, this.isLittle);
  }

  words(values: ArrayLike<number>): void {
    const start = this.extend(4 * values.length);
    for (let at = 0; at < values.length; at++) this.view.setInt32(start + 4 * at, values[at], this.isLittle);
  }

  u64(value: bigint): void {
    const at = this.extend(8);
    this.view.setBigUint64(at, value, this.isLittle);
  }

  bytes(bytes: Uint8Array): void {
    const at = this.extend(bytes.length);
    this.buffer.set(bytes, at);
  }

  zeros(count: number): void {
    this.extend(count);
  }

  /** Overwrites a word that was written earlier. */
  patchU32(at: number, value: number): void {
    this.view.setUint32(at, value, this.isLittle);
  }

  finish(): Uint8Array {
    return this.buffer.slice(0, this.size);
  }

  private extend(count: number): number {
    const at = this.size;
    this.size += count;
    if (this.size > this.buffer.length) {
      const grown = new Uint8Array(Math.max(this.size, 2 * this.buffer.length));
      grown.set(this.buffer);
      this.buffer = grown;
      this.view = viewOf(grown);
    }
    return at;
  }
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

/** The CRC-32 of zip and PNG, unsigned. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** True if the bytes start with this big-endian word. */
export const hasMagic = (bytes: Uint8Array, magic: number): boolean =>
  bytes.length >= 4 && new DataView(bytes.buffer, bytes.byteOffset).getUint32(0) === magic;
