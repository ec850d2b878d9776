// Reads `ar` archives, with the long names of GNU or of BSD.
//
// Members are found by their own symbol tables, so an archive needs no index, and a stale one does no harm. An index is
// only checked to point at members, since nothing else shows that a file was cut off between two of them.
import { decodeUtf8 } from "../../elf/read-container.ts";
import { alignUp, ByteReader } from "../../support/bytes.ts";
import { type InputError, inputError } from "../../support/diagnostics.ts";
import {
  HEADER_END,
  HEADER_SIZE,
  INDEX,
  LONG_NAMES,
  MAGIC,
  MAX_NAME_BYTES,
  NAME_WIDTH,
  SIZE_OFFSET,
  SIZE_WIDTH,
  startsWith,
  THIN_MAGIC,
} from "./format.ts";

export interface Member {
  readonly name: string;
  /** As messages name it: `archive(name)`. */
  readonly path: string;
  readonly bytes: Uint8Array;
}

export interface Archive {
  readonly members: readonly Member[];
}

interface IndexFormat {
  readonly isBsd: boolean;
  readonly wordBytes: number;
}

const INDEX_FORMATS = new Map<string, IndexFormat>([
  [INDEX, { isBsd: false, wordBytes: 4 }],
  ["/SYM64/", { isBsd: false, wordBytes: 8 }],
  ["__.SYMDEF", { isBsd: true, wordBytes: 4 }],
  ["__.SYMDEF SORTED", { isBsd: true, wordBytes: 4 }],
  ["__.SYMDEF_64", { isBsd: true, wordBytes: 8 }],
  ["__.SYMDEF_64 SORTED", { isBsd: true, wordBytes: 8 }],
]);

/** GNU ar's note of the libraries that an archive depends on. */
const DEPENDENCIES = "__.LIBDEP";
const LINE_FEED = 0x0a;
const MAX_MEMBERS = 1 << 18;

/** `readThin` gives the contents of a thin archive's member. */
export function readArchive(bytes: Uint8Array, path: string, readThin: (name: string) => Uint8Array): Archive {
  return { members: new ArchiveReader(bytes, path, readThin).readMembers() };
}

class ArchiveReader {
  private readonly isThin: boolean;
  private longNames: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly bytes: Uint8Array,
    private readonly path: string,
    private readonly readThin: (name: string) => Uint8Array,
  ) {
    this.isThin = startsWith(bytes, THIN_MAGIC);
    if (!this.isThin && !startsWith(bytes, MAGIC)) throw inputError(path, "this is not an archive");
  }

  readMembers(): Member[] {
    const members: Member[] = [];
    const starts = new Set<number>();
    let indexed: number[] = [];
    for (let start = MAGIC.length; start < this.bytes.length; ) {
      if (starts.add(start).size > MAX_MEMBERS) {
        throw inputError(this.path, `this archive has more members than the limit of ${MAX_MEMBERS}`);
      }
      const { field, size } = this.readHeader(start);
      const isStored = !this.isThin || field === LONG_NAMES || INDEX_FORMATS.has(field);
      const stored = this.slice(start + HEADER_SIZE, isStored ? size : 0, `the member at byte ${start}`);
      const { name, contents } = this.splitName(field, stored, start);
      const index = INDEX_FORMATS.get(name);
      if (index) {
        indexed = this.readIndex(contents, index);
      } else if (name === LONG_NAMES) {
        this.longNames = contents;
      } else if (name !== DEPENDENCIES) {
        members.push({ name, path: `${this.path}(${name})`, bytes: isStored ? contents : this.readThin(name) });
      }
      start = alignUp(start + HEADER_SIZE + stored.length, 2);
    }
    const stray = indexed.find((start) => !starts.has(start));
    if (stray === undefined) return members;
    const problem = stray < this.bytes.length ? "where none starts" : `but the file has ${this.bytes.length}`;
    throw this.damaged(`its index names a member at byte ${stray}, ${problem}`);
  }

  private readHeader(start: number): { field: string; size: number } {
    const header = String.fromCharCode(...this.slice(start, HEADER_SIZE, `the header at byte ${start}`));
    const size = header.slice(SIZE_OFFSET, SIZE_OFFSET + SIZE_WIDTH).trim();
    if (!header.endsWith(HEADER_END)) throw this.damaged(`there is no member's header at byte ${start}`);
    if (!/^\d+$/.test(size)) throw this.damaged(`the size of the member at byte ${start} is not a number`);
    return { field: decodeUtf8(this.bytes.subarray(start, start + NAME_WIDTH)).trimEnd(), size: Number(size) };
  }

  /** BSD's `#1/N` says that the name is the member's first N bytes. GNU's `/N` is an offset in the table of names. */
  private splitName(field: string, stored: Uint8Array, start: number): { name: string; contents: Uint8Array } {
    const invalid = () => this.damaged(`the member at byte ${start} has no valid name`);
    const bsd = /^#1\/(\d+)$/.exec(field);
    if (bsd) {
      const length = Number(bsd[1]);
      if (length > Math.min(stored.length, MAX_NAME_BYTES)) throw invalid();
      return { name: decodeUtf8(stored.subarray(0, length)).split("\0")[0], contents: stored.subarray(length) };
    }
    if (field === LONG_NAMES || INDEX_FORMATS.has(field)) return { name: field, contents: stored };
    if (!field.startsWith("/")) return { name: field.replace(/\/$/, ""), contents: stored };
    if (this.isThin && /^\/\d+:\d/.test(field)) {
      throw inputError(this.path, "a thin archive that holds another archive is not supported; name both instead");
    }
    // In a thin archive, GNU ar may leave the end of a short name after the offset.
    const offset = Number(/^\/(\d+)( |$)/.exec(field)?.[1] ?? this.longNames.length);
    const rest = this.longNames.subarray(offset, offset + MAX_NAME_BYTES + "/\n".length);
    const end = rest.findIndex((byte) => byte === LINE_FEED || byte === 0);
    if (end <= 0) throw invalid();
    return { name: decodeUtf8(rest.subarray(0, end)).replace(/\/$/, ""), contents: stored };
  }

  /** The offsets of the members that the index names. */
  private readIndex(contents: Uint8Array, { isBsd, wordBytes }: IndexFormat): number[] {
    const cutShort = () => this.damaged("its index is cut short");
    const wordsOf = (isLittle: boolean) => {
      const input = new ByteReader(contents, cutShort, isLittle);
      return () => (wordBytes === 8 ? Number(input.u64()) : input.u32());
    };
    // GNU's is a count and then offsets. BSD's, in its host's byte order, is a size and then pairs of name and offset.
    const next = wordsOf(isBsd && wordsOf(true)() <= contents.length);
    const count = isBsd ? next() / (2 * wordBytes) : next();
    const offsets: number[] = [];
    while (offsets.length < count) {
      if (isBsd) next();
      offsets.push(next());
    }
    return offsets;
  }

  private slice(start: number, size: number, what: string): Uint8Array {
    const { length } = this.bytes;
    if (start + size > length) throw this.damaged(`${what} ends at byte ${start + size}, but the file has ${length}`);
    return this.bytes.subarray(start, start + size);
  }

  private damaged(problem: string): InputError {
    return inputError(this.path, `this archive is damaged: ${problem}`);
  }
}
