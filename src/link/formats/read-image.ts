// Reads Intel HEX, S-records or the text of `$readmemh` or `$readmemb` as a program for the code memory.
import type { Executable, TargetInfo } from "../../elf/model.ts";
import { bytesPerUnit, type UnitLayout, writeUnits } from "../../support/bit-field.ts";
import { ByteWriter, hex } from "../../support/bytes.ts";
import { type Diagnostic, inputError } from "../../support/diagnostics.ts";
import type { Source, Span } from "../../support/source.ts";
import { type Chunk, executableOf, unitsOf } from "./image.ts";
import { divideUp, wordLayout } from "./packing.ts";
import { byteSum, HexRecord, S_ADDRESS_BYTES } from "./record-files.ts";

export interface ImageTextOptions {
  /** Where address 0 of the file lies. By default 0, or the target's origin for a file that gives no address. */
  readonly base?: bigint;
  /** By default the unit's width, or for Verilog's text the multiple of it that all words are written with. */
  readonly wordBits?: number;
  /** Of the words in Verilog's text; by default 16. */
  readonly radix?: 2 | 16;
  readonly warn?: (warnings: readonly Diagnostic[]) => void;
}

/** Bytes at a byte address, and where the file gives them. */
interface PlacedChunk extends Chunk {
  readonly span: Span;
}

interface Contents {
  readonly placed: readonly PlacedChunk[];
  /** A byte address. */
  readonly entry?: bigint;
  readonly base?: bigint;
  readonly wordBits?: number;
  /** What suggests that the file has lost its end. */
  readonly signOfCut?: { readonly place: Span; readonly sign: string };
}

/** The format is told by the content, since `.hex` is in use for two of them. */
export function readImageText(source: Source, target: TargetInfo, options: ImageTextOptions = {}): Executable {
  const [memory] = target.memories;
  const contents = readContents(source, target, options);
  const { entry, wordBits = options.wordBits } = contents;
  if (contents.signOfCut) {
    const { place, sign } = contents.signOfCut;
    options.warn?.([{ severity: "warning", place, message: `${sign}: the file may be cut short` }]);
  }
  const base = options.base ?? contents.base ?? 0n;
  const word = wordLayout(memory, wordBits);
  const wordBytes = BigInt(bytesPerUnit(word));
  const runs = joinChunks(contents.placed);
  const chunks = runs.map(({ address, bytes, span }) => {
    if (address % wordBytes === 0n)
      return unitsOf({ address: address / wordBytes, bytes }, word, memory, base, source.path);
    throw inputError(span, `byte address ${hex(address)} is in the middle of a word of ${wordBytes} bytes`);
  });
  // S-records must name an entry, and tools that know none write 0.
  const isMeant = entry !== undefined && runs.some((run) => run.address <= entry && entry < endOf(run));
  const divide = word.unitBits === memory.unitBits ? (a: bigint, b: bigint) => a / b : divideUp;
  const start = isMeant ? base + divide(entry * BigInt(word.unitBits), wordBytes * BigInt(memory.unitBits)) : undefined;
  return executableOf(chunks, start, target, source.path);
}

function readContents(source: Source, target: TargetInfo, options: ImageTextOptions): Contents {
  const start = source.text.trimStart();
  if (start.startsWith(":")) return readIntelHex(source);
  return /^S\d/i.test(start) ? readSRecords(source) : readVerilog(source, target, options);
}

const endOf = ({ address, bytes }: Chunk) => address + BigInt(bytes.length);

function joinChunks(placed: readonly PlacedChunk[]): PlacedChunk[] {
  const sorted = placed.filter(({ bytes }) => bytes.length > 0).sort((a, b) => Number(a.address - b.address));
  const groups: PlacedChunk[][] = [];
  for (const [index, chunk] of sorted.entries()) {
    const previous = index > 0 ? sorted[index - 1] : undefined;
    if (previous && chunk.address < endOf(previous)) {
      const note = { place: previous.span, message: "it is also given here" };
      throw inputError(chunk.span, "this address is given twice", [note]);
    }
    if (previous && chunk.address === endOf(previous)) groups[groups.length - 1].push(chunk);
    else groups.push([chunk]);
  }
  return groups.map((group) => {
    const bytes = new Uint8Array(Number(endOf(group[group.length - 1]) - group[0].address));
    for (const chunk of group) bytes.set(chunk.bytes, Number(chunk.address - group[0].address));
    return { ...group[0], bytes };
  });
}

function* matchesIn(source: Source, pattern: RegExp): Iterable<{ text: string; span: Span }> {
  for (const { 0: text, index: start } of source.text.matchAll(pattern)) {
    yield { text, span: { source, start, end: start + text.length } };
  }
}

const numberOf = (bytes: Uint8Array) => bytes.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);

/** What lies between a record's length and checksum. The length leaves out `uncounted` bytes; all add up to `sum`. */
function recordBody(digits: string, span: Span, uncounted: number, sum: number): Uint8Array {
  if (digits.length % 2 === 1 || !/^[\da-f]+$/i.test(digits)) {
    throw inputError(span, "a record must hold pairs of hex digits");
  }
  const pairAt = (index: number) => Number.parseInt(digits.slice(2 * index, 2 * index + 2), 16);
  const length = pairAt(0) + uncounted;
  if (digits.length !== 2 * length) {
    throw inputError(span, `this record has ${digits.length / 2} bytes, but its length calls for ${length}`);
  }
  const bytes = Uint8Array.from({ length }, (_, index) => pairAt(index));
  const expected = (sum - byteSum(bytes.subarray(0, -1))) & 0xff;
  if (bytes[length - 1] !== expected) {
    throw inputError(span, `the checksum is ${hex(bytes[length - 1], 2)}, but should be ${hex(expected, 2)}`);
  }
  return bytes.subarray(1, -1);
}

/** The length of the data, for each type of Intel HEX record that holds a number. */
const HEX_NUMBER_BYTES = new Map<number, number>([
  [HexRecord.segment, 2],
  [HexRecord.segmentEntry, 4],
  [HexRecord.upperAddress, 2],
  [HexRecord.entry, 4],
]);

function readIntelHex(source: Source): Contents {
  const placed: PlacedChunk[] = [];
  let upper = 0n;
  let entry: bigint | undefined;
  let hasEnded = false;
  for (const { text, span } of matchesIn(source, /\S+/g)) {
    if (hasEnded && !text.startsWith(":")) continue; // Old tools pad the file.
    if (hasEnded) throw inputError(span, "this record comes after the end record");
    if (!text.startsWith(":")) throw inputError(span, "an Intel HEX record starts with ':'");
    const body = recordBody(text.slice(1), span, 5, 0);
    const [type, bytes] = [body[2], body.subarray(3)];
    if (type === HexRecord.data) placed.push({ address: upper + numberOf(body.subarray(0, 2)), bytes, span });
    else if (type === HexRecord.end) hasEnded = true;
    else if (HEX_NUMBER_BYTES.get(type) !== bytes.length) {
      throw inputError(span, `Intel HEX has no record of type ${type} with ${bytes.length} bytes`);
    } else if (type === HexRecord.segment) upper = numberOf(bytes) << 4n;
    else if (type === HexRecord.upperAddress) upper = numberOf(bytes) << 16n;
    else if (type === HexRecord.entry) entry = numberOf(bytes);
    else entry = (numberOf(bytes.subarray(0, 2)) << 4n) + numberOf(bytes.subarray(2));
  }
  if (!hasEnded) throw inputError(source.path, "the end record, ':00000001FF', is missing: the file may be cut short");
  return { placed, entry };
}

function readSRecords(source: Source): Contents {
  const placed: PlacedChunk[] = [];
  let entry: bigint | undefined;
  let unclosed: Span | undefined;
  for (const { text, span } of matchesIn(source, /\S+/g)) {
    if (!/^S[0-35-9]/i.test(text)) throw inputError(span, "an S-record starts with S0 to S3 or S5 to S9");
    const type = Number(text[1]);
    const body = recordBody(text.slice(2), span, 1, 0xff);
    const addressBytes = S_ADDRESS_BYTES[type];
    if (body.length < addressBytes)
      throw inputError(span, `an S${type} record needs an address of ${addressBytes} bytes`);
    const address = numberOf(body.subarray(0, addressBytes));
    // Tools that know no entry may end with the count of records, which shows just as well that none is lost.
    unclosed = type >= 5 ? undefined : span;
    if (type >= 7) {
      entry = address;
    } else if (type >= 5 && address !== BigInt(placed.length)) {
      throw inputError(span, `this counts ${address} data records, but there are ${placed.length}`);
    } else if (type >= 1 && type <= 3) {
      placed.push({ address, bytes: body.subarray(addressBytes), span });
    }
  }
  const sign = "no end record (S7, S8 or S9) follows this one";
  return { placed, entry, signOfCut: unclosed && { place: unclosed, sign } };
}

/** Gives each word or address with its bare digits. */
function* verilogItems(source: Source): Iterable<{ isAddress: boolean; digits: string; span: Span }> {
  for (const { text, span } of matchesIn(source, /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|[^\s/]+|\//g)) {
    if (text.startsWith("/*") && !text.slice(2).endsWith("*/")) throw inputError(span, "this comment does not end");
    if (/^\/[/*]/.test(text)) continue;
    if (!/^@?[\da-f][\da-f_]*$/i.test(text)) {
      throw inputError(span, "expected hex digits or an @address; an image is Intel HEX, S-records or $readmemh text");
    }
    yield { isAddress: text.startsWith("@"), digits: text.replace(/[@_]/g, ""), span };
  }
}

/**
 * Finds the number of digits that all words are written with, if there is one. The text has no end mark, so a cut shows
 * only if it falls after an address or within a word.
 */
function surveyWords(source: Source): Pick<Contents, "signOfCut"> & { length?: number } {
  const lengths = new Set<number>();
  let count = 0;
  let signOfCut: Contents["signOfCut"];
  for (const { isAddress, digits, span } of verilogItems(source)) {
    signOfCut = isAddress ? { place: span, sign: "no word follows this address" } : undefined;
    if (isAddress) continue;
    const [usual] = lengths;
    if (span.end === source.text.length && count > 1 && lengths.size === 1 && digits.length < usual) {
      signOfCut = { place: span, sign: `all words but this last one have ${usual} digits` };
    }
    lengths.add(digits.length);
    count++;
  }
  return { length: lengths.size === 1 ? [...lengths][0] : undefined, signOfCut };
}

function writtenWidth(length: number | undefined, { unitBits }: UnitLayout, digitBits: number): number {
  if (length === undefined || length <= Math.ceil(unitBits / digitBits)) return unitBits;
  return Math.floor((digitBits * length) / unitBits) * unitBits;
}

function readVerilog(source: Source, target: TargetInfo, { wordBits, radix = 16 }: ImageTextOptions): Contents {
  const [memory] = target.memories;
  const { length, signOfCut } = surveyWords(source);
  const word = wordLayout(memory, wordBits ?? writtenWidth(length, memory, Math.log2(radix)));
  const addressBits = memory.addressBits + Math.max(0, Math.ceil(Math.log2(memory.unitBits / word.unitBits)));
  const stored = new Uint8Array(bytesPerUnit(word));
  const out = new ByteWriter();
  const starts = [{ address: 0n, offset: 0, span: { source, start: 0, end: 0 } }];
  for (const { isAddress, digits, span } of verilogItems(source)) {
    const isBinary = radix === 2 && !isAddress;
    if (isBinary && /[^01]/.test(digits)) throw inputError(span, "expected binary digits, as $readmemb takes");
    const value = BigInt(`${isBinary ? "0b" : "0x"}${digits}`);
    const bits = isAddress ? addressBits : word.unitBits;
    if (value >> BigInt(bits) !== 0n) {
      throw inputError(span, `this ${isAddress ? "address" : "word"} has more than ${bits} bits`);
    }
    if (isAddress) {
      starts.push({ address: value * BigInt(stored.length), offset: out.length, span });
    } else {
      writeUnits(stored, 0, 1, word, value);
      out.bytes(stored);
    }
  }
  const words = out.finish();
  const placed = starts.map(({ address, offset, span }, index) => {
    return { address, span, bytes: words.subarray(offset, starts.at(index + 1)?.offset) };
  });
  return { placed, wordBits: word.unitBits, base: starts.length === 1 ? target.origin : 0n, signOfCut };
}
