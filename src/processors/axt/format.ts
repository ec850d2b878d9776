// The fixed parts of an AXT file. docs/formats/axt.md describes the format.
import type { ClassEntry, HandlerEntry, MethodEntry } from "../../bytecode/model/bytecode-program.ts";

export const AXT_MAGIC = 0xac5df5cc;
export const HEADER_BYTES = 72;

/** In the order of the file, and of their offsets in the header. */
export const SECTIONS = [
  "class table",
  "method table",
  "static method table",
  "exception table",
  "implemented interfaces",
  "interface table",
  "constant pool",
  "code",
  "heap",
  "handle table",
] as const;
export type SectionName = (typeof SECTIONS)[number];

/** The fields of a table's entry, in order, with their sizes in bytes. */
export type EntryLayout<Entry> = Readonly<Record<keyof Entry, 1 | 2 | 4>>;

export const CLASS_LAYOUT: EntryLayout<ClassEntry> = {
  flags: 2,
  size: 2,
  superclass: 2,
  implemented: 2,
  interfaceRow: 2,
  firstMethod: 2,
};

export const METHOD_LAYOUT: EntryLayout<MethodEntry> = {
  flags: 1,
  argumentWords: 1,
  maxStack: 2,
  maxLocals: 2,
  handlerCount: 2,
  firstHandler: 2,
  codeLength: 2,
  codeOffset: 4,
};

export const HANDLER_LAYOUT: EntryLayout<HandlerEntry> = { start: 2, end: 2, target: 2, catchType: 2 };

export const HANDLE_LAYOUT = { monitor: 4, classIndex: 2, flags: 2, size: 4, address: 4 } as const;
export const HandleFlag = { inImage: 1, statics: 0x8000 } as const;

/** The collector's information starts with its own size, a word of flags, and twelve class indices. */
export const COLLECTOR_HEADER_BYTES = 32;
export const MapEntry = { noFinalizer: 0x8000, noReferences: 0x4000, offsetMask: 0x3fff } as const;

/** "isaf". Followed by a version, it ends the information section of an image that uses our runtime library. */
export const RUNTIME_MARK = 0x69736166;

export const interfaceSetBytes = (interfaces: number): number => 4 * Math.ceil(interfaces / 32);

/** The processor fetches code a word at a time, lowest byte first. */
export function reverseWords(bytes: Uint8Array): Uint8Array {
  const reversed = new Uint8Array((bytes.length + 3) & ~3);
  reversed.set(bytes);
  const view = new DataView(reversed.buffer);
  for (let at = 0; at < reversed.length; at += 4) view.setInt32(at, view.getInt32(at), true);
  return reversed;
}

/** Sets the bits at these positions. Position 0 is the highest bit of the first byte. */
export function packBits(positions: readonly number[], byteCount: number): Uint8Array {
  const bytes = new Uint8Array(byteCount);
  for (const position of positions) bytes[position >> 3] |= 0x80 >> (position & 7);
  return bytes;
}

export function unpackBits(bytes: Uint8Array, count: number): number[] {
  const positions: number[] = [];
  for (let first = 0; first < count; first += 8) {
    const byte = bytes[first >> 3];
    if (!byte) continue;
    for (let at = first; at < Math.min(first + 8, count); at++) if (byte & (0x80 >> (at & 7))) positions.push(at);
  }
  return positions;
}
