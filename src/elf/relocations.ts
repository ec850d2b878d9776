// Relocations as RELA entries.
//
// An ABI fixes its relocation types as a field and a formula over "symbol + addend" and "here". We have no ABI, so
// each object lists its own types in just that form. The first symbol of an expression, with its addend, goes to the
// RELA entry, and what is left is the formula. All uses of `%hi(x + 4)` in one kind of instruction thus share a type.
import type { BitField } from "../support/bit-field.ts";
import { inputError } from "../support/diagnostics.ts";
import {
  type BinaryOperator,
  type Expression,
  isLabelOperator,
  substitute,
  type UnaryOperator,
} from "../support/expression.ts";
import { getOrCreate } from "../support/maps.ts";
import { ElfWriter, type Ident, type RawSection, rawSection, SectionFlag, SectionType, sizesOf } from "./container.ts";
import type { Relocation, Section, TargetInfo } from "./model.ts";
import type { RecordReader, RecordWriter } from "./record.ts";

/** "entry" stands for the symbol and addend of the RELA entry. */
type Formula = Expression<number | "here" | "entry">;

// These orders are part of the file format.
const SIGNS = ["unsigned", "signed", "either"] as const;
const UNARY: readonly UnaryOperator[] = ["-", "~", "!"];
// biome-ignore format: one line for each kind
const BINARY: readonly BinaryOperator[] = [
  "+", "-", "*", "/", "%",
  "&", "|", "^", "<<", ">>",
  "==", "!=", "<", "<=", ">", ">=", "&&", "||",
];
// biome-ignore format: one line for each kind
const Code = {
  number: 0, symbol: 1, here: 2, entry: 3, choice: 4, firstUnary: 5, firstBinary: 8,
  bank: 26, tls_base: 27,
} as const;

/** ELF32 has 8 bits for the type. This value means that the real number is in `.isaforge`. */
const EXTENDED_TYPE = 255;
const MAX_SYMBOLS = (1 << 24) - 1;
const MAX_BITS = 8192;
const MAX_DEPTH = 2000;
/** A larger type is written anew for each use, which keeps a sound file within the reader's budget. */
const MAX_SHARED_COST = 256;

/** An expression split into the symbol and addend of a RELA entry, and a formula, which `codes` has in prefix order. */
class SplitExpression {
  readonly codes: (number | bigint)[] = [];
  /** The symbol's ELF number, or 0 if there is none. */
  symbol = 0;
  addend = 0n;

  constructor(
    private readonly relocation: Relocation,
    private readonly symbolNumbers: readonly number[],
  ) {
    this.add(relocation.value, 0);
  }

  private add(part: Relocation["value"], depth: number): void {
    if (depth > MAX_DEPTH) {
      throw inputError(this.relocation.place, `an expression for the linker nests at most ${MAX_DEPTH} deep`);
    }
    if (this.takeAsEntry(part)) {
      this.codes.push(Code.entry);
    } else if (part.kind === "number") {
      this.codes.push(Code.number, part.value);
    } else if (part.kind === "leaf") {
      if (part.leaf === "here") this.codes.push(Code.here);
      else this.codes.push(Code.symbol, this.symbolNumbers[part.leaf]);
    } else if (part.kind === "unary") {
      const { operator } = part;
      this.codes.push(isLabelOperator(operator) ? Code[operator] : Code.firstUnary + UNARY.indexOf(operator));
      this.add(part.operand, depth + 1);
    } else if (part.kind === "binary") {
      this.codes.push(Code.firstBinary + BINARY.indexOf(part.operator));
      this.add(part.left, depth + 1);
      this.add(part.right, depth + 1);
    } else {
      this.codes.push(Code.choice);
      for (const inner of [part.condition, part.ifTrue, part.ifFalse]) this.add(inner, depth + 1);
    }
  }

  private takeAsEntry(part: Relocation["value"]): boolean {
    let [base, addend] = [part, 0n];
    if (part.kind === "binary" && part.operator === "+" && part.right.kind === "number") {
      [base, addend] = [part.left, part.right.value];
    }
    if (base.kind !== "leaf" || base.leaf === "here" || BigInt.asIntN(32, addend) !== addend) return false;
    const symbol = this.symbolNumbers[base.leaf];
    if (this.symbol === 0) [this.symbol, this.addend] = [symbol, addend];
    return symbol === this.symbol && addend === this.addend;
  }
}

export class RelocationWriter {
  private readonly types = new Map<string, number>();
  private readonly fieldKeys = new Map<BitField, string>();
  private typeCount = 0;

  /** `symbolNumbers` gives the ELF number of each of the module's symbols. */
  constructor(
    private readonly record: RecordWriter,
    private readonly ident: Ident,
    private readonly symbolNumbers: readonly number[],
  ) {}

  /** Gives the RELA section for the section of that name and number. */
  write(relocations: readonly Relocation[], name: string, number: number, symbolTable: number): RawSection {
    const out = new ElfWriter(this.ident);
    for (const relocation of relocations) {
      const split = new SplitExpression(relocation, this.symbolNumbers);
      if (split.symbol > MAX_SYMBOLS)
        throw inputError(relocation.place, `an object has at most ${MAX_SYMBOLS} symbols`);
      const type = this.writeType(relocation, split.codes);
      this.record.place(relocation.place);
      out.word(relocation.offset);
      if (this.ident.is64) out.u64((BigInt(split.symbol) << 32n) | BigInt(type));
      else out.u32((split.symbol << 8) | type);
      out.word(split.addend);
    }
    const sizes = sizesOf(this.ident);
    return rawSection(`.rela${name}`, SectionType.relocations, out.finish(), {
      flags: SectionFlag.infoIsSection,
      link: symbolTable,
      info: number,
      alignment: sizes.word,
      entrySize: sizes.relocation,
    });
  }

  /** A type is defined at its first use. Gives the number for the RELA entry. */
  private writeType({ units, field }: Relocation, codes: SplitExpression["codes"]): number {
    const fieldKey = getOrCreate(this.fieldKeys, field, () => fieldNumbers(field).join());
    const key = `${units};${fieldKey};${codes.join()}`;
    const known = this.types.get(key);
    const type = known ?? ++this.typeCount;
    if (type >= EXTENDED_TYPE) this.record.number(type);
    if (known === undefined) {
      if (codes.length + field.runs.length + units <= MAX_SHARED_COST) this.types.set(key, type);
      for (const code of [units, ...fieldNumbers(field), ...codes]) {
        if (typeof code === "bigint") this.record.value(code);
        else this.record.number(code);
      }
    }
    return Math.min(type, EXTENDED_TYPE);
  }
}

function fieldNumbers({ width, sign, zeroBits, wrapBits, runs }: BitField): number[] {
  const runNumbers = runs.flatMap(({ from, to, length }) => [from, to, length]);
  return [width, SIGNS.indexOf(sign), zeroBits, wrapBits, runs.length, ...runNumbers];
}

interface RelocationType {
  readonly units: number;
  readonly field: BitField;
  /** One more than the highest bit of the field. */
  readonly reach: number;
  readonly formula: Formula;
  readonly cost: number;
}

const HERE = { kind: "leaf", leaf: "here" } as const;

export class RelocationReader {
  private readonly types: RelocationType[] = [];
  private nodes = 0;

  constructor(
    private readonly record: RecordReader,
    private readonly target: TargetInfo,
    private readonly symbolCount: number,
  ) {}

  read(table: RawSection | undefined, section: Section): Relocation[] {
    const { container } = this.record;
    const { is64 } = container.header;
    const what = `a relocation of '${section.name}'`;
    const input = container.reader(table?.contents ?? new Uint8Array(0), what);
    const { unitBits } = this.target.memories[section.memory];
    const relocations: Relocation[] = [];
    while (input.remaining > 0) {
      const [offset, info, addend] = [input.count(), input.word(), BigInt.asIntN(is64 ? 64 : 32, input.word())];
      const typeBits = is64 ? 32 : 8;
      const symbol = Number(info >> BigInt(typeBits));
      const { units, field, reach, formula, cost } = this.type(Number(BigInt.asUintN(typeBits, info)));
      container.charge(cost);
      if (offset + units > (section.kind === "zeroed" ? 0 : section.size) || reach > units * unitBits) {
        throw container.damaged(`${what} lies outside the section`);
      }
      const value = substitute(formula, (leaf): Relocation["value"] => {
        if (leaf !== "entry") return leaf === "here" ? HERE : { kind: "leaf", leaf };
        if (symbol < 1 || symbol > this.symbolCount) throw container.damaged(`${what} names no symbol`);
        const left = { kind: "leaf", leaf: symbol - 1 } as const;
        return addend === 0n ? left : { kind: "binary", operator: "+", left, right: { kind: "number", value: addend } };
      });
      relocations.push({ offset, units, field, value, place: this.record.place() });
    }
    return relocations;
  }

  private type(written: number): RelocationType {
    const number = written === EXTENDED_TYPE ? this.record.number() : written;
    if (number < 1 || number > this.types.length + 1) {
      throw this.record.container.damaged(`relocation type ${number} is not defined`);
    }
    if (number > this.types.length) this.types.push(this.readType());
    return this.types[number - 1];
  }

  private readType(): RelocationType {
    const { record } = this;
    const bits = () => record.number("bit field", 0, MAX_BITS);
    const units = bits();
    const range = { width: bits(), sign: record.choice("bit field", SIGNS), zeroBits: bits(), wrapBits: bits() };
    const runs = record.list(() => ({ from: bits(), to: bits(), length: bits() }));
    const reach = runs.reduce((highest, { to, length }) => Math.max(highest, to + length), 0);
    this.nodes = 0;
    const formula = this.readFormula(0);
    return { units, field: { ...range, runs }, reach, formula, cost: this.nodes + runs.length + units };
  }

  private readFormula(depth: number): Formula {
    const { record } = this;
    if (depth > MAX_DEPTH) throw record.invalid("expression");
    this.nodes++;
    const inner = () => this.readFormula(depth + 1);
    const code = record.number("expression", 0, Code.tls_base);
    switch (code) {
      case Code.number:
        return { kind: "number", value: record.value() };
      case Code.symbol:
        return { kind: "leaf", leaf: record.number("symbol", 1, this.symbolCount) - 1 };
      case Code.here:
        return HERE;
      case Code.entry:
        return { kind: "leaf", leaf: "entry" };
      case Code.bank:
        return { kind: "unary", operator: "bank", operand: inner() };
      case Code.tls_base:
        return { kind: "unary", operator: "tls_base", operand: inner() };
      case Code.choice:
        return { kind: "choice", condition: inner(), ifTrue: inner(), ifFalse: inner() };
      default:
        if (code < Code.firstBinary)
          return { kind: "unary", operator: UNARY[code - Code.firstUnary], operand: inner() };
        return { kind: "binary", operator: BINARY[code - Code.firstBinary], left: inner(), right: inner() };
    }
  }
}
