// Class files repeat the same names and descriptors. Sharing one string for each spares decoding and checking it again,
// and makes comparing two of them quick. A text that collides with another simply replaces it.

export interface Text {
  readonly value: string;
  /** For the constant pool: the bits of the rules that it has passed. */
  rulesPassed: number;
}

const TABLE_BITS = 16;
const MAX_SHARED_LENGTH = 256;
const DECODER = new TextDecoder();

const table = new Array<Text | undefined>(1 << TABLE_BITS).fill(undefined);

/** Undefined unless all the bytes are ASCII, and none is zero. */
export function asciiText(bytes: Uint8Array, start: number, end: number): Text | undefined {
  let hash = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === 0 || byte >= 0x80) return undefined;
    hash = (Math.imul(hash, 31) + byte) & 0x3fffffff;
  }
  const place = (hash ^ (hash >> TABLE_BITS)) & (table.length - 1);
  const known = table[place];
  if (known && spells(known.value, bytes, start, end)) return known;
  const text = { value: DECODER.decode(bytes.subarray(start, end)), rulesPassed: 0 };
  if (end - start <= MAX_SHARED_LENGTH) table[place] = text;
  return text;
}

function spells(text: string, bytes: Uint8Array, start: number, end: number): boolean {
  if (text.length !== end - start) return false;
  for (let at = start; at < end; at++) if (text.charCodeAt(at - start) !== bytes[at]) return false;
  return true;
}
