// Finds the DWARF sections of an ELF file, and unpacks those that `gcc -gz` has compressed.
import { ByteReader, hasMagic } from "../support/bytes.ts";
import defer * as inflation from "../support/inflate.ts";
import { ElfReader, SectionFlag } from "./container.ts";
import { type DebugFile, damagedLines, unsupportedLines } from "./dwarf/debug-file.ts";
import type { LineSequence } from "./dwarf/lines.ts";
import { readLineSequences } from "./dwarf/read-lines.ts";
import type { Container } from "./read-container.ts";

const MAX_UNPACKED_BYTES = 1 << 28;
const Compression = { zlib: 1, zstd: 2 } as const;
/** "ZLIB", which starts a section named `.zdebug_*`. */
const OLD_MAGIC = 0x5a4c4942;
const ZLIB_HEADER_BYTES = 2;
const ZLIB_CHECKSUM_BYTES = 4;

export const readDwarfLines = (container: Container): LineSequence[] => readLineSequences(new DebugSections(container));

class DebugSections implements DebugFile {
  private readonly found = new Map<string, Uint8Array | undefined>();
  readonly path: string;
  readonly isLittle: boolean;

  constructor(private readonly container: Container) {
    this.path = container.path;
    this.isLittle = container.header.isLittle;
  }

  charge(cost: number): void {
    this.container.charge(cost);
  }

  contents(name: string): Uint8Array | undefined {
    if (!this.found.has(name)) this.found.set(name, this.read(name));
    return this.found.get(name);
  }

  private read(name: string): Uint8Array | undefined {
    const { container } = this;
    const oldName = name.replace(".", ".z");
    const section = container.sections.find((each) => each.name === name || each.name === oldName);
    if (!section) return undefined;
    const { contents, flags } = section;
    const truncated = () => damagedLines(this.path, `${name} is cut short`);
    if (section.name === oldName && hasMagic(contents, OLD_MAGIC)) {
      const input = new ByteReader(contents.subarray(4), truncated);
      return this.unpack(name, Number(input.u64()), input.bytes(input.remaining));
    }
    if (!(flags & SectionFlag.compressed)) return contents;

    const input = new ElfReader(contents, truncated, container.header);
    const method = input.u32();
    if (container.header.is64) input.u32(); // Reserved.
    const [size] = [input.count(), input.count()];
    if (method === Compression.zlib) return this.unpack(name, size, input.bytes(input.remaining));
    if (method !== Compression.zstd)
      throw damagedLines(this.path, `${name} is compressed by the unknown method ${method}`);
    const advice = "unpack it with 'objcopy --decompress-debug-sections'";
    throw unsupportedLines(this.path, `${name} is compressed with zstd; ${advice}`);
  }

  private unpack(name: string, size: number, stream: Uint8Array): Uint8Array {
    if (size > MAX_UNPACKED_BYTES) {
      const cause = `${name} unpacks to ${size} bytes, but the limit is ${MAX_UNPACKED_BYTES}`;
      throw unsupportedLines(this.path, cause);
    }
    const bytes = inflation.inflate(stream.subarray(ZLIB_HEADER_BYTES, -ZLIB_CHECKSUM_BYTES), size);
    if (bytes?.length === size && hasMagic(stream.subarray(-ZLIB_CHECKSUM_BYTES), adler32(bytes))) return bytes;
    throw damagedLines(this.path, `${name} cannot be unpacked`);
  }
}

function adler32(bytes: Uint8Array): number {
  const modulus = 65_521;
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; at++) {
    low = (low + bytes[at]) % modulus;
    high = (high + low) % modulus;
  }
  return high * 0x10000 + low;
}
