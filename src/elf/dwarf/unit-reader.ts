// Reads the values that DWARF is made of. A section is a row of units, each of which starts with its length.
import { ByteReader, hex } from "../../support/bytes.ts";
import type { InputError } from "../../support/diagnostics.ts";
import { Form } from "./constants.ts";
import { type DebugFile, damagedLines } from "./debug-file.ts";

/** In place of a length, this says that the length and all offsets of the unit have 64 bits. */
const WIDE_UNIT = 0xffffffff;
const MAX_LEB_BYTES = 10;
const MAX_PATH_BYTES = 4096;
const decoder = new TextDecoder();

/** Forms that a compilation unit may use, but whose values say nothing of lines. */
const SKIPPED_SIZES = new Map<number, number>([
  [Form.flagPresent, 0],
  [Form.implicitConstant, 0],
  [Form.data16, 16],
  ...[1, 2, 3, 4].flatMap((size): [number, number][] => [
    [0x24 + size, size], // DW_FORM_strx1 to 4.
    [0x28 + size, size], // DW_FORM_addrx1 to 4.
  ]),
]);
/** DW_FORM_strx, addrx, loclistx and rnglistx. */
const INDEX_FORMS = [0x1a, 0x1b, 0x22, 0x23];

/** A text in a table of strings is decoded only if it is wanted. */
export type FormValue = number | (() => string) | undefined;

export class UnitReader extends ByteReader {
  /** Set by the unit's header. */
  addressSize = 0;

  /** `title` names the bytes in messages. */
  constructor(
    private readonly contents: Uint8Array,
    readonly file: DebugFile,
    private readonly title: string,
    private readonly offsetSize = 4,
  ) {
    super(contents, () => damagedLines(file.path, `${title} is cut short`), file.isLittle);
  }

  damaged(cause: string): InputError {
    return damagedLines(this.file.path, `${this.title} ${cause}`);
  }

  /** Takes the next bytes, to be read apart. */
  part(size: number): UnitReader {
    return new UnitReader(this.bytes(size), this.file, this.title, this.offsetSize);
  }

  sized(size: number): bigint {
    if (size === 8) return this.u64();
    if (size === 4) return BigInt(this.u32());
    if (size === 2 || size === 1) return BigInt(size === 2 ? this.u16() : this.u8());
    throw this.damaged(`has an address of ${size} bytes`);
  }

  offset(): number {
    return Number(this.sized(this.offsetSize));
  }

  unsigned(): number {
    return this.leb128(false);
  }

  signed(): number {
    return this.leb128(true);
  }

  path(): string {
    return this.decodePath(this.terminated());
  }

  value(form: number): FormValue {
    switch (form) {
      case Form.string: {
        const bytes = this.terminated();
        return () => this.decodePath(bytes);
      }
      case Form.stringOffset:
        return this.pathAt(".debug_str", this.offset());
      case Form.lineStringOffset:
        return this.pathAt(".debug_line_str", this.offset());
      case Form.data1:
      case Form.flag:
        return this.u8();
      case Form.data2:
        return this.u16();
      case Form.data4:
        return this.u32();
      case Form.data8:
        return Number(this.u64());
      case Form.unsigned:
        return this.unsigned();
      case Form.signed:
        return this.signed();
      case Form.sectionOffset:
        return this.offset();
      default:
        this.skip(form);
        return undefined;
    }
  }

  private skip(form: number): void {
    const size = SKIPPED_SIZES.get(form);
    if (size !== undefined) this.bytes(size);
    else if (form === Form.address) this.bytes(this.addressSize);
    else if (form === Form.block) this.bytes(this.unsigned());
    else if (form === Form.block1) this.bytes(this.u8());
    else if (INDEX_FORMS.includes(form)) this.unsigned();
    else throw this.damaged(`has a value of the unknown form ${hex(form)}`);
  }

  private leb128(isSigned: boolean): number {
    let value = 0;
    for (let count = 0, scale = 1; count < MAX_LEB_BYTES; count++, scale *= 0x80) {
      const byte = this.u8();
      if (byte < 0x80) return value + (isSigned && byte >= 0x40 ? byte - 0x80 : byte) * scale;
      value += (byte - 0x80) * scale;
    }
    throw this.damaged(`has a number of more than ${MAX_LEB_BYTES} bytes`);
  }

  private terminated(): Uint8Array {
    const start = this.contents.length - this.remaining;
    const end = this.contents.indexOf(0, start);
    if (end < 0) throw this.damaged("has a name without an end");
    return this.bytes(end + 1 - start).subarray(0, -1);
  }

  private pathAt(section: string, offset: number): () => string {
    return () => {
      const table = this.file.contents(section);
      if (!table || offset >= table.length) throw this.damaged(`has a name that lies outside ${section}`);
      return new UnitReader(table.subarray(offset), this.file, section).path();
    };
  }

  private decodePath(bytes: Uint8Array): string {
    if (bytes.length > MAX_PATH_BYTES) throw this.damaged(`has a name of more than ${MAX_PATH_BYTES} bytes`);
    return decoder.decode(bytes);
  }
}

/** The units of a section, each with its offset. A reader starts just after its unit's length. */
export function* unitsOf(file: DebugFile, name: string): Iterable<[number, UnitReader]> {
  const contents = file.contents(name) ?? new Uint8Array(0);
  const input = new UnitReader(contents, file, name);
  while (input.remaining > 0) {
    const offset = contents.length - input.remaining;
    const title = `the unit at ${hex(offset)} of ${name}`;
    const first = input.u32();
    const length = first === WIDE_UNIT ? Number(input.u64()) : first;
    if (length > input.remaining) {
      throw damagedLines(file.path, `${title} has ${length} bytes, but only ${input.remaining} are left`);
    }
    // A length of zero is a linker's padding.
    if (length > 0) yield [offset, new UnitReader(input.bytes(length), file, title, first === WIDE_UNIT ? 8 : 4)];
  }
}
