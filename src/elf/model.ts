// Objects and executables as data. docs/formats/elf.md says how they are stored.
//
// Addresses, offsets, sizes and alignments count the units of a section's memory. Contents take whole bytes for each
// unit, as src/support/bit-field.ts reads and writes them.
import type { BitField, UnitLayout } from "../support/bit-field.ts";
import type { Expression } from "../support/expression.ts";
import type { DwarfVersion, LineEntry, LineSequence } from "./dwarf/lines.ts";

export type { LineEntry };

export interface AddressSpace extends UnitLayout {
  readonly name: string;
  readonly addressBits: number;
  readonly size: bigint;
  /** Set if the description lacks it, and a layout has added it to store banks. */
  readonly isFromLayout?: boolean;
}

/** All that linking needs to know of the processor, and the way back to its description. */
export interface TargetInfo {
  readonly name: string;
  /** The text of a user's description: the main file, then its includes in order. Absent for a built-in target. */
  readonly description?: readonly { readonly name: string; readonly text: string }[];
  /** The first memory holds the code. */
  readonly memories: readonly AddressSpace[];
  /** Index of the memory that holds data. If absent, that of the first section which is not code. */
  readonly dataMemory?: number;
  /** Where code is linked by default. */
  readonly origin: bigint;
  /** An object's imports are linked just before it, rather than after all objects. */
  readonly importsFirst?: boolean;
  /** By default, the section `.bss.zeropage` is linked into the first 256 units of its memory. */
  readonly hasZeroPage?: boolean;
  /** By default, sections are linked after the code that `.org` has fixed, as in a flat binary of nasm. */
  readonly isFlat?: boolean;
  readonly elfMachine: number;
  readonly elfFlags: number;
}

/** `file:line:column` of the source, for messages. */
export type SourcePlace = string;

export type SectionKind = "code" | "data" | "constant" | "zeroed";

export interface Section {
  /** Several sections of an object may share a name. */
  readonly name: string;
  readonly kind: SectionKind;
  /** Index in `TargetInfo.memories`. */
  readonly memory: number;
  readonly alignment: number;
  readonly size: number;
  /** Empty if the section is zeroed. */
  readonly contents: Uint8Array;
}

export interface Relocation {
  /** The offset of the instruction or datum, which is `units` long. The field's bits there are zero. */
  readonly offset: number;
  readonly units: number;
  readonly field: BitField;
  /** Its leaves are indices of the object's symbols, or "here" for the address of `offset`. */
  readonly value: Expression<number | "here">;
  readonly place?: SourcePlace;
}

/** The field of a relocation that only checks an instruction's `where` condition: its value is -1 if that fails. */
export const CONDITION_FIELD: BitField = { width: 1, sign: "unsigned", zeroBits: 0, wrapBits: 0, runs: [] };

/** Line entries in order of offset. An array is one, but the assembler keeps them more compactly. */
export interface LineList extends Iterable<LineEntry> {
  readonly length: number;
  at(index: number): LineEntry | undefined;
}

export interface ObjectSection extends Section {
  /** Set by `.org`. The linker places the others. */
  readonly address?: bigint;
  /** Set by the flag `R`. The linker keeps it even if nothing uses it. */
  readonly isRetained?: boolean;
  /** The name of its COMDAT group, of which the linker takes only the first module's sections. */
  readonly group?: string;
  readonly relocations: readonly Relocation[];
  readonly lines: LineList;
}

export interface ElfSymbol {
  readonly name: string;
  readonly binding: "local" | "global" | "weak";
  /** "section" stands for a section's start, so that labels which the object does not list can be relocated. */
  readonly type: "none" | "function" | "object" | "section";
  /** Index of its section. */
  readonly section: number | "absolute" | "undefined";
  /** In an object, an offset in the section; in an executable, an address. */
  readonly value: bigint;
  readonly size: number;
  /** Where it is defined or, if undefined, first used. */
  readonly place?: SourcePlace;
}

/** What a module refers to. */
export interface References {
  /** The names that another module must define. Weak ones are not among them. */
  readonly needs: readonly string[];
  /** What a section uses: sections of the module by their indices, and symbols that the linker finds by their names. */
  usedBy(section: number): readonly (number | string)[];
  /** Where the module defines a symbol that it does not export. */
  local(name: string): ElfSymbol["section"] | undefined;
}

/** What one source file assembles to. */
export interface Module {
  /** The source file's name, without its folder. */
  readonly name: string;
  /** A hash of that name and the source's text. An import is left out if a module of the same identity is linked. */
  readonly identity: string;
  /** Set if the executable is to have DWARF line tables, of at least this version. */
  readonly dwarf?: DwarfVersion;
  readonly sections: readonly ObjectSection[];
  readonly symbols: readonly ElfSymbol[];
  /** Set if relocations and symbols do not tell, because the assembler fills in final addresses. It is never stored. */
  readonly references?: () => References;
}

export interface ObjectFile extends Module {
  readonly target: TargetInfo;
  /** The modules that `.import` brings in, directly or not. The object holds them, so linking needs no source. */
  readonly imports: readonly Module[];
}

/** What linking makes of a module. */
export interface PlacedModule {
  /** The address of each of its sections; undefined for one that is removed. */
  readonly addresses: readonly (bigint | undefined)[];
  /** The contents of each, once they have been relocated. */
  readonly contents?: readonly (Uint8Array | undefined)[];
  /** The value of a symbol that some module exports, or that the linker or the layout defines. */
  global(name: string): bigint | undefined;
}

/** Where the image holds a section's contents. That is where it runs, unless the program copies it there itself. */
export interface LoadPlace {
  /** Absent if it is the section's own memory. stored.ts says how units are packed into those of another. */
  readonly loadMemory?: number;
  /** In the units of the load memory. */
  readonly loadAddress: bigint;
  /** If a unit of the load memory holds several of the section's: how many come before it in the first. */
  readonly loadSlot?: number;
}

export interface LoadedSection extends Section, LoadPlace {
  readonly address: bigint;
  /** The number that the layout gives its bank, if it is in one. */
  readonly bank?: number;
  readonly lines: readonly LineEntry[];
}

export interface Executable {
  /** Absent in a file from another linker. Its sections are then all in memory 0, of 8-bit units. */
  readonly target?: TargetInfo;
  readonly elfMachine: number;
  readonly entry: bigint;
  readonly sections: readonly LoadedSection[];
  readonly symbols: readonly ElfSymbol[];
  /** The symbols with which another linker marks kinds of code and data, such as `$t`. They are not labels. */
  readonly mappingSymbols?: readonly ElfSymbol[];
  /** Set if its lines are to be written as DWARF too. */
  readonly dwarf?: DwarfVersion;
  /** Reads the DWARF lines of another linker's file, whose sections have none. address-index.ts places them. */
  readonly readLines?: () => readonly LineSequence[];
}
