// What ELF itself defines: its numbers, and its headers as data. Nothing here knows what we store in it.
import { ByteReader, ByteWriter } from "../support/bytes.ts";

export const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
export const IDENT_SIZE = 16;

export const FileType = { relocatable: 1, executable: 2, shared: 3 } as const;
export const SectionType = { contents: 1, symbols: 2, strings: 3, relocations: 4, zeroed: 8 } as const;
export const SectionFlag = {
  write: 1,
  allocate: 2,
  execute: 4,
  infoIsSection: 0x40,
  threadLocal: 0x400,
  retain: 0x20_0000,
  compressed: 0x800,
} as const;
export const SegmentType = { load: 1, dynamic: 2, interpreter: 3 } as const;
export const SegmentFlag = { execute: 1, write: 2, read: 4 } as const;
export const SpecialSection = { undefined: 0, absolute: 0xfff1 } as const;

/** What `e_ident` says of a file: its class and its byte order. */
export interface Ident {
  readonly is64: boolean;
  readonly isLittle: boolean;
}

const SIZES_32 = { word: 4, header: 52, segment: 32, section: 40, symbol: 16, relocation: 12 };
const SIZES_64 = { word: 8, header: 64, segment: 56, section: 64, symbol: 24, relocation: 24 };

export const sizesOf = ({ is64 }: Ident) => (is64 ? SIZES_64 : SIZES_32);

export interface FileHeader extends Ident {
  readonly type: number;
  readonly machine: number;
  readonly flags: number;
  readonly entry: bigint;
}

export interface RawSection {
  readonly name: string;
  readonly type: number;
  readonly contents: Uint8Array;
  readonly flags: number;
  readonly address: bigint;
  /** The size in bytes. It differs from the length of the contents only in a zeroed section. */
  readonly size: bigint;
  readonly link: number;
  readonly info: number;
  readonly alignment: number;
  readonly entrySize: number;
}

export function rawSection(name: string, type: number, contents: Uint8Array, rest?: Partial<RawSection>): RawSection {
  const size = BigInt(contents.length);
  return { name, type, contents, flags: 0, address: 0n, size, link: 0, info: 0, alignment: 1, entrySize: 0, ...rest };
}

export interface SegmentHeader {
  readonly flags: number;
  readonly address: bigint;
  readonly loadAddress: bigint;
  readonly memorySize: bigint;
}

/** A word is as wide as the file's addresses. */
export class ElfWriter extends ByteWriter {
  constructor(readonly ident: Ident) {
    super(ident.isLittle);
  }

  word(value: bigint | number): void {
    if (this.ident.is64) this.u64(BigInt(value));
    else this.u32(typeof value === "number" ? value : Number(BigInt.asUintN(32, value)));
  }
}

export class ElfReader extends ByteReader {
  constructor(
    bytes: Uint8Array,
    truncated: () => Error,
    private readonly ident: Ident,
  ) {
    super(bytes, truncated, ident.isLittle);
  }

  word(): bigint {
    return this.ident.is64 ? this.u64() : BigInt(this.u32());
  }

  /** A size or offset. One that is too large to be exact is also too large for any file. */
  count(): number {
    return this.ident.is64 ? Number(this.u64()) : this.u32();
  }
}

export const isElf = (bytes: Uint8Array): boolean => MAGIC.every((byte, index) => bytes[index] === byte);

/** Judges by the header alone. "other" is a shared library, a core dump or a damaged file. */
export function elfKind(bytes: Uint8Array): "object" | "executable" | "other" | undefined {
  if (!isElf(bytes)) return undefined;
  const [first, second] = bytes.subarray(IDENT_SIZE, IDENT_SIZE + 2);
  const type = bytes[5] === 1 ? first + 256 * second : 256 * first + second;
  if (type === FileType.relocatable) return "object";
  return type === FileType.executable ? "executable" : "other";
}
