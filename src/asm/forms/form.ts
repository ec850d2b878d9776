// What the assembler needs of a form. Integer data is assembled as instructions that are all one field.
import type { Instruction, Operand, Pseudo } from "../../isa/model.ts";
import { type BitField, placeRun, type UnitLayout } from "../../support/bit-field.ts";
import type { Span } from "../../support/source.ts";

export type FormOperand = Omit<Operand, "name" | "span"> & { readonly name?: string };

/** An instruction or a datum, without what only the decoder and the simulator need. */
export interface Encoding
  extends Omit<Instruction, "operands" | "span" | "writtenSyntax" | "mask" | "overrides" | "behaviour"> {
  readonly operands: readonly FormOperand[];
  /** Absent for data. */
  readonly span?: Span;
  /** Set for a bit field of data, which leaves the other bits of its units alone. */
  readonly sharesUnits?: boolean;
}

export type AnyForm = Encoding | Pseudo;

export const takesLiteral = ({ operands }: AnyForm): boolean => operands.some(({ literal }) => literal);

// biome-ignore format: a table
const DATA_WIDTHS: Readonly<Record<string, number>> = {
  ".byte": 8, ".dc.b": 8,
  ".short": 16, ".half": 16, ".hword": 16, ".2byte": 16, ".value": 16, ".dc.w": 16,
  ".long": 32, ".int": 32, ".4byte": 32, ".dc.l": 32, ".dtprelword": 32,
  ".quad": 64, ".xword": 64, ".8byte": 64,
};

const WORD_COUNTS: Readonly<Record<string, number>> = { ".word": 1, ".dword": 2 };

export const INTEGER_DIRECTIVES: ReadonlySet<string> = new Set([
  ...Object.keys({ ...DATA_WIDTHS, ...WORD_COUNTS }),
  ".unit",
]);

/** The datum takes whole units, and may use all their bits. A `.quad` in narrow units still has only 64. */
export function dataForm(mnemonic: string, bits: number, layout: UnitLayout): Encoding {
  const length = Math.ceil(bits / layout.unitBits);
  const isWide = layout.unitBits > 64 || length > Math.ceil(64 / layout.unitBits);
  const width = isWide ? length * layout.unitBits : Math.min(length * layout.unitBits, 64);
  return fieldForm(mnemonic, { width, shift: 0, length }, layout);
}

/** A field that starts `offset` bits into a unit: from its top in a big-endian memory, and else from its bottom. */
export function packedForm(width: number, offset: number, layout: UnitLayout): Encoding {
  const length = Math.ceil((offset + width) / layout.unitBits);
  const shift = layout.endian === "big" ? length * layout.unitBits - offset - width : offset;
  return { ...fieldForm(".bits", { width, shift, length }, layout), sharesUnits: true };
}

/** `width` bits from bit `shift` on, in an integer of `length` units. */
type FieldPlace = Readonly<Record<"width" | "shift" | "length", number>>;

function fieldForm(mnemonic: string, { width, shift, length }: FieldPlace, layout: UnitLayout): Encoding {
  const runs = placeRun({ from: 0, to: shift, length: width }, 0, length, layout);
  const field: BitField = { width, sign: "either", zeroBits: 0, wrapBits: 0, runs };
  const written = { mnemonic, syntax: [0], writtenCondition: "", operands: [{ range: field }] };
  return { kind: "instruction", ...written, length, bits: 0n, fields: [field] };
}

export function integerForm(directive: string, wordBits: number, layout: UnitLayout): Encoding {
  const words = WORD_COUNTS[directive];
  return dataForm(directive, DATA_WIDTHS[directive] ?? (words ? words * wordBits : layout.unitBits), layout);
}
