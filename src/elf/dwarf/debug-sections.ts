// Finds the DWARF sections of an ELF file, and unpacks those that `gcc -gz` has compressed.
import { ByteReader, hasMagic } from "../../support/bytes.ts";
import { type InputError, inputError } from "../../support/diagnostics.ts";
import defer * as inflation from "../../support/inflate.ts";
import { ElfReader, SectionFlag } from "../container.ts";
import type { Container } from "../read-container.ts";
import { UnsupportedLines } from "./unsupported.ts";

const MAX_UNPACKED_BYTES = 1 << 28;
const Compression = { zlib: 1, zstd: 2 } as const;
/** "ZLIB", which starts a section named `.zdebug_*`. */
const OLD_MAGIC = 0x5a4c4942;
const ZLIB_HEADER_BYTES = 2;
const ZLIB_CHECKSUM_BYTES = 4;

export class DebugSections {
  private readonly found = new Map<string, Uint8Array | undefined>();

  constructor(readonly container: Container) {}

  damaged(cause: string): InputError {
    const advice = "build it again, or remove the table with 'strip -g'";
    return inputError(this.container.path, `its line table is damaged: ${cause}; ${advice}`);
  }

  /** `name` is such as ".debug_line". */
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
    const truncated = () => this.damaged(`${name} is cut short`);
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
    if (method !== Compression.zstd) throw this.damaged(`${name} is compressed by the unknown method ${method}`);
    const advice = "unpack it with 'objcopy --decompress-debug-sections'";
    throw new UnsupportedLines(container.path, `${name} is compressed with zstd; ${advice}`);
  }

  private unpack(name: string, size: number, stream: Uint8Array): Uint8Array {
    if (size > MAX_UNPACKED_BYTES) {
      const cause = `${name} unpacks to ${size} bytes, but the limit is ${MAX_UNPACKED_BYTES}`;
      throw new UnsupportedLines(this.container.path, cause);
    }
    const bytes = inflation.inflate(stream.subarray(ZLIB_HEADER_BYTES, -ZLIB_CHECKSUM_BYTES), size);
    if (bytes?.length === size && hasMagic(stream.subarray(-ZLIB_CHECKSUM_BYTES), adler32(bytes))) return bytes;
    throw this.damaged(`${name} cannot be unpacked`);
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
