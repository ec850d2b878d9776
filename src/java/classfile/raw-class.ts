// The one module that uses java-class-tools, which splits a class file into its pool, members and attributes.
//
// Left alone, the library copies every byte into an array of numbers and decodes every attribute, trusting the
// counts in it and ignoring its length. We replace its hooks for the pool, text and attributes with ones that only note
// where the bytes are, so that a class costs little more than its file until its parts are needed.
import { JavaClassFileReader, Opcode as LibraryOpcode } from "java-class-tools";
import { FormatError } from "./byte-cursor.ts";

/** A copy, since the library gives its exports through getters. */
export const Opcode = { ...LibraryOpcode };

export const Tag = {
  Utf8: 1,
  Integer: 3,
  Float: 4,
  Long: 5,
  Double: 6,
  Class: 7,
  String: 8,
  Fieldref: 9,
  Methodref: 10,
  InterfaceMethodref: 11,
  NameAndType: 12,
  MethodHandle: 15,
  MethodType: 16,
  Dynamic: 17,
  InvokeDynamic: 18,
} as const;

/** A range of byte offsets in the class file. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

/** The library's own typings are not a union, and lack dynamic constants. Numbers are unsigned. */
export type RawConstant =
  | ({ readonly tag: typeof Tag.Utf8 } & Extent)
  | { readonly tag: typeof Tag.Integer | typeof Tag.Float; readonly bytes: number }
  | { readonly tag: typeof Tag.Long | typeof Tag.Double; readonly high_bytes: number; readonly low_bytes: number }
  | { readonly tag: typeof Tag.Class; readonly name_index: number }
  | { readonly tag: typeof Tag.String; readonly string_index: number }
  | {
      readonly tag: typeof Tag.Fieldref | typeof Tag.Methodref | typeof Tag.InterfaceMethodref;
      readonly class_index: number;
      readonly name_and_type_index: number;
    }
  | { readonly tag: typeof Tag.NameAndType; readonly name_index: number; readonly descriptor_index: number }
  | { readonly tag: typeof Tag.MethodHandle; readonly reference_kind: number; readonly reference_index: number }
  | { readonly tag: typeof Tag.MethodType; readonly descriptor_index: number }
  | {
      readonly tag: typeof Tag.Dynamic | typeof Tag.InvokeDynamic;
      readonly bootstrap_method_attr_index: number;
      readonly name_and_type_index: number;
    };

export interface RawAttribute extends Extent {
  readonly nameIndex: number;
}

export interface RawMember {
  readonly access_flags: number;
  readonly name_index: number;
  readonly descriptor_index: number;
  readonly attributes: readonly RawAttribute[];
}

export interface RawPool {
  readonly length: number;
  /** Decodes the entry anew each time. Undefined if there is none with this index. */
  at(index: number): RawConstant | undefined;
}

export interface RawClass {
  readonly constant_pool: RawPool;
  readonly access_flags: number;
  readonly this_class: number;
  readonly super_class: number;
  readonly interfaces: readonly number[];
  readonly fields: readonly RawMember[];
  readonly methods: readonly RawMember[];
  readonly attributes: readonly RawAttribute[];
}

const POOL_COUNT_OFFSET = 8;
const POOL_OFFSET = 10;

/** By tag: the bytes that follow it. 0 for a text, whose length varies, and for an unknown tag. */
const ENTRY_BYTES = [0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2];

interface Cursor {
  offset: number;
  readonly limit: number;
  readUint16(): number;
  readUint32(): number;
}

class ExtentReader extends JavaClassFileReader {
  declare buf: Cursor;
  declare _readConstantPoolEntry: () => RawConstant;
  /** The end of the last extent. */
  private end = 0;

  constructor(private readonly bytes: Uint8Array) {
    super();
  }

  /** Most entries belong to methods that are never read, so this only notes where each starts. */
  _readConstantPool(count: number): RawPool {
    const { buf, bytes } = this;
    const starts = new Array<number>(count + 1).fill(0);
    let at = POOL_OFFSET;
    for (let index = 1; index <= count; index++) {
      if (at >= bytes.length) throw new RangeError();
      const tag = bytes[at];
      if (tag !== Tag.Utf8 && !ENTRY_BYTES[tag]) {
        throw new FormatError(`the constant pool has an entry of unknown kind ${tag}`);
      }
      starts[index] = at;
      at += tag === Tag.Utf8 ? 3 + ((bytes[at + 1] << 8) | bytes[at + 2]) : 1 + ENTRY_BYTES[tag];
      if (tag === Tag.Long || tag === Tag.Double) index++;
    }
    this.skip(at - POOL_OFFSET);

    // The library takes this reader apart when it is done.
    const reader = new ExtentReader(bytes);
    reader.buf = buf;
    return { length: starts.length, at: (index) => (starts[index] ? reader.entryAt(starts[index]) : undefined) };
  }

  private entryAt(offset: number): RawConstant {
    this.buf.offset = offset;
    return this._readConstantPoolEntry();
  }

  _readUtf8PoolEntry(): RawConstant {
    return { tag: Tag.Utf8, start: this.skip(this.buf.readUint16()), end: this.end };
  }

  _readAttributeInfo(): RawAttribute {
    return { nameIndex: this.buf.readUint16(), start: this.skip(this.buf.readUint32()), end: this.end };
  }

  private skip(length: number): number {
    this.end = this.buf.offset + length;
    if (this.end > this.buf.limit) throw new RangeError();
    this.buf.offset = this.end;
    return this.end - length;
  }
}

export function splitClass(bytes: Uint8Array): RawClass {
  if (bytes[POOL_COUNT_OFFSET] === 0 && bytes[POOL_COUNT_OFFSET + 1] === 0) {
    throw new FormatError("the constant pool is empty");
  }
  try {
    return new ExtentReader(bytes).read(bytes) as unknown as RawClass;
  } catch (error) {
    throw error instanceof RangeError ? new FormatError(`it is truncated after ${bytes.length} bytes`) : error;
  }
}
