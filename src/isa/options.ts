// What the `option` lines of a description set. load/options.ts reads them.
import type { Habits } from "./habits.ts";
import type { TemplateLine } from "./template.ts";

/** Constants that lie in the same aligned line of memory as the instructions that use them. Sizes are in units. */
export interface Pool {
  readonly line: number;
  /** Where in a line slot 0 lies. */
  readonly start: number;
  readonly slot: number;
  /** The jump over the constants, to `{next}`. */
  readonly skip: TemplateLine;
}

/** How an ELF file shows that it was built for something that the processor lacks. */
export type ElfSign =
  | { readonly kind: "flags" | "entry"; readonly mask: bigint }
  | { readonly kind: "symbol"; readonly name: string }
  | { readonly kind: "above"; readonly tag: number; readonly limit: number }
  | { readonly kind: "has"; readonly tag: number; readonly text: string };

export interface LackedFeature {
  readonly name: string;
  readonly sign: ElfSign;
}

export interface Options {
  readonly comments: readonly string[];
  readonly separator?: string;
  readonly location?: string;
  /** A way to write the address at which the current section starts. */
  readonly sectionStart?: string;
  readonly habits?: Habits;
  /** Marks that a source may write before a register, and before an operand that is an expression. */
  readonly registerMarks: readonly string[];
  readonly immediateMarks: readonly string[];
  readonly wordBits: number;
  readonly align: number;
  readonly autoAlign: boolean;
  readonly alignIsPower: boolean;
  readonly filler?: TemplateLine;
  readonly pool?: Pool;
  readonly origin: bigint;
  /** Whether `build` and `run` choose forms for the addresses of the linked program, unless told otherwise. */
  readonly shortest: boolean;
  /** The least size of an operand that the disassembler prints in hex. */
  readonly hexFrom?: bigint;
  readonly importsFirst: boolean;
  readonly hasZeroPage: boolean;
  readonly isFlat: boolean;
  /** Where a program may store the address at which it starts. */
  readonly resetVector?: bigint;
  readonly elfMachine: number;
  readonly elfFlags: number;
  readonly elfLacks: readonly LackedFeature[];
  /** The options that make a compiler build for this processor. */
  readonly compilerFlags?: string;
  readonly library?: string;
  readonly dialect?: string;
}
