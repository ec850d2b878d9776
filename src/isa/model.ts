// A processor, as its description gives it (docs/reference/isa-language.md).
//
// Groups, modes and mnemonic operands are multiplied out, so each instruction here is one form: it has one syntax, one
// length and one encoding. The exception is a family (families.ts), whose forms are made only when they are needed.
import type { BitField, BitRun, NumberRange } from "../support/bit-field.ts";
import type { Diagnostic } from "../support/diagnostics.ts";
import type { Expression } from "../support/expression.ts";
import type { Source, Span } from "../support/source.ts";
import type { Routine } from "./behaviour.ts";
import type { Computation } from "./computed/computation.ts";
import type { Decoding } from "./decoding.ts";
import type { GdbDescription } from "./gdb.ts";
import type { Options, Pool } from "./options.ts";
import type { Memory, Register, Window } from "./state.ts";
import type { TemplateItem, TemplateLine } from "./template.ts";

export type { Memory, Options, Pool, Register, TemplateItem, TemplateLine, Window };

export interface NameSet {
  readonly name: string;
  readonly width: number;
  /** The value of each word. The keys are in lower case. */
  readonly values: ReadonlyMap<string, bigint>;
  /** The word to print for each value. */
  readonly words: ReadonlyMap<bigint, string>;
  /** Whether the words are written as part of the mnemonic. */
  readonly areAffixes?: boolean;
  /** Whether an operand of this type is an expression, in which the words stand for their values. */
  readonly areSymbols?: boolean;
}

/** Words and ranges of words. Their value has bit n set if the word for n is among them. */
export interface NameList {
  readonly names: NameSet;
  readonly separator: string;
}

/** The words after an instruction that hold its wide constants. Bits count from the start of one word. */
export interface Zone {
  readonly units: number;
  readonly unitBits: number;
  readonly bits: bigint;
  readonly payload: readonly BitRun[];
  readonly payloadBits: number;
  /** A constant starts at a multiple of this many bits of all payloads together. */
  readonly slotBits: number;
  readonly maxWords: number;
}

/** One alternative of a `spelling`. Its bits are numbered within the spelling's value. */
export interface Alternative {
  readonly syntax: readonly SyntaxItem[];
  readonly operands: readonly Operand[];
  /** The bits of each operand. An operand with none lies in the zone, and the bits of `slot` say where. */
  readonly places: readonly (readonly BitRun[])[];
  readonly slot: readonly BitRun[];
  readonly mask: bigint;
  readonly bits: bigint;
}

export interface Spelling {
  readonly width: number;
  readonly alternatives: readonly Alternative[];
  readonly zone?: Zone;
}

export interface Operand {
  /** `a.r` for operand `r` of the alternative chosen for the mode operand `a`. */
  readonly name: string;
  /** For a relative operand, the range of the distance. */
  readonly range: NumberRange;
  /** Present if it is written as a word, not as an expression. */
  readonly names?: NameSet;
  /** Present if it is written as an expression that may use these words. It is printed as one of them if it can be. */
  readonly symbols?: NameSet;
  readonly list?: NameList;
  /** If it is in an optional part: its value when that is left out, or the name of the operand that it then copies. */
  readonly fallback?: bigint | string;
  /** Present if it is written in one of several ways. */
  readonly spelling?: Spelling;
  /** The source gives an address, and the value is its distance from this instruction or the next. */
  readonly relativeTo?: "pc" | "next";
  /** The distance counts from this many units after what it is relative to. */
  readonly offset?: number;
  /** Whether it takes either sign but is a signed field made wider, so that it is printed with a sign. */
  readonly isExtended?: boolean;
  /** Whether it is computed from the address of the instruction, and so is an address itself. */
  readonly followsPc?: boolean;
  /** Set if the operand is the number of a slot in a pool. Describes the constant in that slot. */
  readonly constant?: Pick<Operand, "range" | "relativeTo" | "offset">;
  /** Set if the source gives a constant of this range for a literal pool. The operand is then the constant's address. */
  readonly literal?: NumberRange;
  /** Set if the operand is a pooled constant itself (pool.ts). The field for the number of its slot. */
  readonly slotField?: BitField;
  readonly span: Span;
}

/** Literal text, with its spaces as written, or the index of an operand. */
export type SyntaxItem = string | number;

/** The items of a syntax from `start` to before `end`, which a source may leave out. */
export interface OptionalPart {
  readonly start: number;
  readonly end: number;
}

interface FormBase {
  /** Always in lower case. */
  readonly mnemonic: string;
  /** What follows the mnemonic. */
  readonly syntax: readonly SyntaxItem[];
  readonly optional?: readonly OptionalPart[];
  readonly operands: readonly Operand[];
  /** The `where` condition. Its leaves are operand indices, and stand for the signed or unsigned values. */
  readonly condition?: Expression<number>;
  /** The terms of the `where` that depend on `pc` or `next`. Only the assembler and the linker test them. */
  readonly conditionAtPc?: Expression<number>;
  readonly writtenCondition: string;
  /** Set only in a family: its mnemonic without affixes, followed by the synonyms of that. */
  readonly stems?: readonly string[];
  /** Further mnemonics of a family. Each has text, and the indices of affixes that stand within it. */
  readonly patterns?: readonly (readonly SyntaxItem[])[];
  /** The syntax as the description wrote it, before modes were multiplied out, and its `##` comment. */
  readonly writtenSyntax: string;
  readonly summary?: string;
  /** The mnemonic in the description. All forms of one `op` line share the object. */
  readonly span: Span;
}

export interface Instruction extends FormBase {
  readonly kind: "instruction";
  /** In units of the code memory. */
  readonly length: number;
  /** Which bits are fixed, and their values. Bit 0 is in the unit at the lowest address. `any` bits are in neither. */
  readonly mask: bigint;
  readonly bits: bigint;
  /** The field of each operand, with that operand's `range`. Those that `computation` ties to operands follow. */
  readonly fields: readonly BitField[];
  readonly computation?: Computation;
  readonly overrides: boolean;
  /** No pool may come just before it, or within this many instructions after it. The leaves are operand indices. */
  readonly keeps?: Expression<number> | "previous";
  /** Set for an alias (aliases.ts). One that is "preferred" is printed in place of the instruction. */
  readonly alias?: "preferred" | "accepted";
  /** All aliases of the description. */
  readonly aliases?: readonly Instruction[];
  /** The family that this form was made from, if any. */
  readonly family?: Instruction;
  /** Why it is not simulated, if it is not. Its behaviour is then a fault that gives this reason. */
  readonly unsimulated?: string;
  /** Checked at the first call, which may throw an `InputError`. */
  behaviour(): Routine;
}

export interface Pseudo extends FormBase {
  readonly kind: "pseudo";
  /** What it expands to. A relative operand stands there for the address that the source gave, not the distance. */
  readonly lines: readonly TemplateLine[];
}

export type Form = Instruction | Pseudo;

/** A function for assembly expressions. Its leaves are parameter indices, and the next index stands for `pc`. */
export interface Operator {
  /** How many arguments a source gives it. */
  readonly parameters: number;
  /** How it is written, if not as `%name(x)`: as `<x`, `x@ha` or `low(x)`. */
  readonly notation?: "prefix" | "postfix" | "function";
  readonly body: Expression<number>;
  readonly usesPc?: boolean;
  /** If set, its argument is the label of a line that uses this other operator, whose arguments and `pc` it takes. */
  readonly partner?: string;
}

export interface Events {
  readonly reset?: Routine;
  readonly spawn?: Routine;
  readonly undefined?: Routine;
  /** `condition` gives a u1. */
  readonly interrupts: readonly { readonly condition: Routine; readonly action: Routine }[];
}

export interface Isa extends Decoding {
  readonly name: string;
  readonly summary: string;
  readonly options: Options;
  readonly memories: readonly Memory[];
  readonly codeMemory: Memory;
  readonly dataMemory: Memory;
  readonly registers: readonly Register[];
  readonly windows: readonly Window[];
  /** In the order of the description, which is the assembler's order of preference. */
  readonly forms: readonly Form[];
  /** The reason that `refuse` gives for each mnemonic. The keys are in lower case. */
  readonly refusals: ReadonlyMap<string, string>;
  /** The keys are in lower case, and lack the `%`. */
  readonly operators: ReadonlyMap<string, Operator>;
  events(): Events;
  /** Undefined if the description has no `gdb` block. */
  gdb(): GdbDescription | undefined;
  /** What is allowed in the behaviours but is likely a mistake. */
  readonly warnings?: readonly Diagnostic[];
  /** The main file, then each file that was included, in order: all that loading it again needs. */
  readonly sources: readonly Source[];
}
