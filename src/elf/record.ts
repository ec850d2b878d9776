// The "record": the section `.isaforge`, which holds what ELF has no place for. docs/formats/elf.md gives its layout.
//
// Numbers take as many bytes as they need, a text is spelled out only the first time, and a line number is the
// distance from the last one. So a source line costs about two bytes.
import { ByteWriter } from "../support/bytes.ts";
import { type InputError, inputError } from "../support/diagnostics.ts";
import { fitsIn64Bits, isInRange, MAX_VALUE_BITS } from "../support/expression.ts";
import { type ElfReader, type RawSection, rawSection, SectionFlag, SectionType } from "./container.ts";
import type { LineDetail } from "./dwarf/lines.ts";
import type { LineEntry, LineList, SourcePlace } from "./model.ts";
import { type Container, decodeUtf8 } from "./read-container.ts";

const SECTION_NAME = ".isaforge";
/** A file has the lowest version that can hold it, so that older releases read all the files they can. */
export const RecordVersion = { first: 1, loadMemories: 2, compilerLines: 3, banks: 4, groups: 5 } as const;
const LATEST_VERSION = Math.max(...Object.values(RecordVersion));
const ALL_LINE_FLAGS = 0xf;
const MORE = 0x80;
const MAX_NUMBER_BYTES = 8;
const MAX_VALUE_BYTES = Math.ceil((MAX_VALUE_BITS + 1) / 7);

const PlaceForm = { absent: 0, text: 1, sameFile: 2, otherFile: 3 } as const;
const PLACE = /^(.*):([1-9]\d{0,8}):([1-9]\d{0,8})$/s;

const encoder = new TextEncoder();
const zigzag = (value: number) => (value < 0 ? -2 * value - 1 : 2 * value);
const unzigzag = (value: number) => (value % 2 === 1 ? -(value + 1) / 2 : value / 2);

export class RecordWriter {
  private readonly out = new ByteWriter();
  private readonly texts = new Map<string, number>();
  private file = "";
  private line = 0;

  constructor(readonly version: number = RecordVersion.first) {
    this.number(version);
  }

  number(value: number): void {
    let rest = value;
    for (; rest >= MORE; rest = Math.floor(rest / MORE)) this.out.u8((rest % MORE) | MORE);
    this.out.u8(rest);
  }

  /** Writes any value of an expression. */
  value(value: bigint): void {
    let rest = value < 0n ? -2n * value - 1n : 2n * value;
    for (; rest >= MORE; rest >>= 7n) this.out.u8(Number(rest & 0x7fn) | MORE);
    this.out.u8(Number(rest));
  }

  flag(value: boolean): void {
    this.number(value ? 1 : 0);
  }

  choice<Choice>(choices: readonly Choice[], choice: Choice): void {
    this.number(choices.indexOf(choice));
  }

  bytes(bytes: Uint8Array): void {
    this.number(bytes.length);
    this.out.bytes(bytes);
  }

  text(text: string): void {
    const known = this.texts.get(text);
    this.number(known ?? 0);
    if (known !== undefined) return;
    this.texts.set(text, this.texts.size + 1);
    this.bytes(encoder.encode(text));
  }

  list<Item>(items: readonly Item[], write: (item: Item) => void): void {
    this.number(items.length);
    for (const item of items) write(item);
  }

  place(place: SourcePlace | undefined): void {
    const parts = place === undefined ? null : PLACE.exec(place);
    if (!parts) {
      this.number(place === undefined ? PlaceForm.absent : PlaceForm.text);
      if (place !== undefined) this.text(place);
      return;
    }
    this.position(parts[1], Number(parts[2]));
    this.number(Number(parts[3]));
  }

  lines(lines: LineList): void {
    this.number(lines.length);
    let previous = 0;
    for (let index = 0; index < lines.length; index++) {
      const { offset, file, line, detail } = lines.at(index) as LineEntry;
      this.number(zigzag(offset - previous));
      this.position(file, line);
      if (this.version >= RecordVersion.compilerLines) this.detail(detail);
      previous = offset;
    }
  }

  finish(): RawSection {
    return rawSection(SECTION_NAME, SectionType.contents, this.out.finish());
  }

  private detail(detail: LineDetail | undefined): void {
    this.number(detail ? 1 + detail.flags : 0);
    if (!detail) return;
    this.number(detail.column);
    this.number(detail.discriminator);
    this.number(detail.isa);
  }

  private position(file: string, line: number): void {
    this.number(4 * zigzag(line - this.line) + (file === this.file ? PlaceForm.sameFile : PlaceForm.otherFile));
    if (file !== this.file) this.text(file);
    this.file = file;
    this.line = line;
  }
}

export class RecordReader {
  private readonly texts: string[] = [];
  private file = "";
  private line = 0;
  readonly version: number;

  private constructor(
    readonly container: Container,
    private readonly input: ElfReader,
  ) {
    this.version = this.number();
  }

  /** Undefined for a file from another tool, which has no record. */
  static open(container: Container): RecordReader | undefined {
    const section = container.sections.find(
      ({ name, flags }) => name === SECTION_NAME && !(flags & SectionFlag.allocate),
    );
    if (!section) return undefined;
    const record = new RecordReader(container, container.reader(section.contents, `section ${SECTION_NAME}`));
    const { version } = record;
    if (version >= RecordVersion.first && version <= LATEST_VERSION) return record;
    const known = `${RecordVersion.first} to ${LATEST_VERSION}`;
    throw inputError(container.path, `this file is of version ${version}, but this isaforge reads only ${known}`);
  }

  invalid(what: string): InputError {
    return this.container.damaged(`section ${SECTION_NAME} holds an invalid ${what}`);
  }

  number(what = "number", min = 0, max = Number.MAX_SAFE_INTEGER): number {
    let value = 0;
    for (let index = 0, scale = 1; index < MAX_NUMBER_BYTES; index++, scale *= MORE) {
      const byte = this.input.u8();
      value += (byte & ~MORE) * scale;
      if (byte >= MORE) continue;
      if (value >= min && value <= max) return value;
      break;
    }
    throw this.invalid(what);
  }

  value(): bigint {
    let bits = 0n;
    for (let index = 0; index < MAX_VALUE_BYTES; index++) {
      const byte = this.input.u8();
      bits |= BigInt(byte & ~MORE) << BigInt(7 * index);
      if (byte >= MORE) continue;
      const value = bits & 1n ? ~(bits >> 1n) : bits >> 1n;
      if (isInRange(value)) return value;
      break;
    }
    throw this.invalid("value");
  }

  value64(): bigint {
    const value = this.value();
    if (!fitsIn64Bits(value)) throw this.invalid("value");
    return value;
  }

  address(): bigint {
    const address = this.value64();
    if (address < 0n) throw this.invalid("address");
    return address;
  }

  flag(): boolean {
    return this.number("flag", 0, 1) === 1;
  }

  choice<Choice>(what: string, choices: readonly Choice[]): Choice {
    return choices[this.number(what, 0, choices.length - 1)];
  }

  bytes(): Uint8Array {
    return this.input.bytes(this.number());
  }

  text(): string {
    const known = this.number("text", 0, this.texts.length);
    return this.texts[(known || this.texts.push(decodeUtf8(this.bytes()))) - 1];
  }

  list<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.number("count", 0, this.input.remaining); left > 0; left--) items.push(read());
    return items;
  }

  place(): SourcePlace | undefined {
    const code = this.number();
    if (code === PlaceForm.absent) return undefined;
    if (code === PlaceForm.text) return this.text();
    this.position(code);
    return `${this.file}:${this.line}:${this.number()}`;
  }

  lines(): LineEntry[] {
    let offset = 0;
    return this.list(() => {
      offset += unzigzag(this.number());
      if (offset < 0 || !Number.isSafeInteger(offset)) throw this.invalid("line table");
      this.position(this.number());
      const { file, line } = this;
      const detail = this.version >= RecordVersion.compilerLines ? this.detail() : undefined;
      return detail ? { offset, file, line, detail } : { offset, file, line };
    });
  }

  private detail(): LineDetail | undefined {
    const flags = this.number("line table", 0, 1 + ALL_LINE_FLAGS) - 1;
    return flags < 0 ? undefined : { flags, column: this.number(), discriminator: this.number(), isa: this.number() };
  }

  private position(code: number): void {
    if (code % 4 === PlaceForm.otherFile) this.file = this.text();
    this.line += unzigzag(Math.floor(code / 4));
    if (code % 4 < PlaceForm.sameFile || this.line < 0) throw this.invalid("source place");
  }
}
