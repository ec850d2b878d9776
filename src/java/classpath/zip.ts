// Reads a zip file's directory, and unpacks single entries on demand.
//
// fflate's own zip reader neither checks CRCs nor gives random access, so we use only its inflater. Sizes and
// checksums come from the central directory, so data descriptors need not be read.
import { crc32 } from "../../support/bytes.ts";
import { type InputError, inputError } from "../../support/diagnostics.ts";
import { inflate } from "../../support/inflate.ts";
import { findZipEnd } from "./zip-end.ts";

const MAX_ENTRY_BYTES = 16 << 20;
const MAX_UNPACKED_BYTES = 1 << 30;

const Signature = { local: 0x04034b50, central: 0x02014b50, end64: 0x06064b50, locator: 0x07064b50 };
const Size = { local: 30, central: 46, end64: 56, locator: 20 };
/** In a 32-bit field: the value is in the zip64 extra field. */
const IN_ZIP64 = 0xffffffff;
const ZIP64_EXTRA = 1;
const ENCRYPTED_FLAG = 1;
const Method = { stored: 0, deflated: 8 };

export interface ZipEntry {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly headerOffset: number;
}

export class ZipFile {
  readonly entries: ZipEntry[] = [];
  private readonly view: DataView;
  private readonly unpacked = new Set<ZipEntry>();
  private unpackedBytes = 0;

  constructor(
    private readonly path: string,
    private readonly bytes: Uint8Array,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const { start, end, prefix } = this.findDirectory();
    const decoder = new TextDecoder();
    for (let at = start; at < end; ) {
      if (this.u32(at) !== Signature.central) throw this.damaged("its directory is corrupt");
      const nameEnd = at + Size.central + this.u16(at + 28);
      const extraEnd = nameEnd + this.u16(at + 30);
      const fields = [this.u32(at + 24), this.u32(at + 20), this.u32(at + 42)];
      const [size, packedSize, headerOffset] = this.widen(fields, nameEnd, extraEnd);
      this.entries.push({
        name: decoder.decode(this.slice(at + Size.central, nameEnd)),
        flags: this.u16(at + 8),
        method: this.u16(at + 10),
        crc: this.u32(at + 16),
        size,
        packedSize,
        headerOffset: prefix + headerOffset,
      });
      at = extraEnd + this.u16(at + 32);
    }
  }

  unpack(entry: ZipEntry): Uint8Array {
    const { name, method, headerOffset } = entry;
    if (entry.flags & ENCRYPTED_FLAG) throw inputError(this.path, `${name} is encrypted, which is not supported`);
    if (method !== Method.stored && method !== Method.deflated) {
      throw inputError(this.path, `${name} uses compression method ${method}; only stored and deflate are supported`);
    }
    this.checkLimits(entry);
    if (this.u32(headerOffset) !== Signature.local) throw this.damaged(`${name} is not where the directory says`);
    const start = headerOffset + Size.local + this.u16(headerOffset + 26) + this.u16(headerOffset + 28);
    const packed = this.slice(start, start + entry.packedSize);
    const contents = method === Method.stored ? packed : inflate(packed, entry.size);
    if (contents?.length !== entry.size) throw this.damaged(`${name} does not unpack to its ${entry.size} bytes`);
    if (crc32(contents) !== entry.crc) throw this.damaged(`${name} fails its CRC check`);
    return contents;
  }

  private checkLimits(entry: ZipEntry): void {
    const size = Math.max(entry.size, entry.packedSize);
    if (size > MAX_ENTRY_BYTES) {
      throw inputError(this.path, `${entry.name} has ${size} bytes; the limit is ${MAX_ENTRY_BYTES >> 20} MiB`);
    }
    if (!this.unpacked.has(entry)) this.unpackedBytes += size;
    this.unpacked.add(entry);
    if (this.unpackedBytes > MAX_UNPACKED_BYTES) {
      throw inputError(this.path, `it unpacks to more than the limit of ${MAX_UNPACKED_BYTES >> 20} MiB`);
    }
  }

  /** `prefix` is the length of what precedes the archive, such as a launcher script; offsets do not count it. */
  private findDirectory(): { start: number; end: number; prefix: number } {
    let end = findZipEnd(this.bytes);
    if (end < 0) throw this.damaged(`it is truncated after ${this.bytes.length} bytes, and has no directory`);
    let size = this.u32(end + 12);
    let offset = this.u32(end + 16);
    if (end >= Size.locator && this.u32(end - Size.locator) === Signature.locator) {
      end -= Size.locator + Size.end64;
      if (this.u32(end) !== Signature.end64) throw this.damaged("its zip64 directory is missing");
      size = this.u64(end + 40);
      offset = this.u64(end + 48);
    }
    if (offset + size > end) throw this.damaged("part of it is missing");
    return { start: end - size, end, prefix: end - size - offset };
  }

  /** Replaces the fields that did not fit in 32 bits with their values from the extra data. */
  private widen(fields: number[], extraStart: number, extraEnd: number): number[] {
    if (!fields.includes(IN_ZIP64)) return fields;
    for (let at = extraStart; at < extraEnd; at += 4 + this.u16(at + 2)) {
      if (this.u16(at) !== ZIP64_EXTRA) continue;
      let used = 0;
      return fields.map((field) => (field === IN_ZIP64 ? this.u64(at + 4 + 8 * used++) : field));
    }
    throw this.damaged("an entry lacks its zip64 sizes");
  }

  private slice(start: number, end: number): Uint8Array {
    return this.bytes.subarray(this.within(start, end - start), end);
  }

  private u16(at: number): number {
    return this.view.getUint16(this.within(at, 2), true);
  }

  private u32(at: number): number {
    return this.view.getUint32(this.within(at, 4), true);
  }

  private u64(at: number): number {
    return this.u32(at) + this.u32(at + 4) * 2 ** 32;
  }

  private within(at: number, length: number): number {
    if (at < 0 || at + length > this.bytes.length) throw this.damaged("its directory points outside the file");
    return at;
  }

  private damaged(cause: string): InputError {
    return inputError(this.path, `damaged jar: ${cause}`);
  }
}
