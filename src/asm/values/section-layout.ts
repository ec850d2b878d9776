// The part of a section that addresses refer to.
//
// Whatever may still change its size is a gap, and the stretches between gaps are fragments. Distances within a
// fragment are known at once, and relaxation only has to place the fragments. Offsets and sizes count units of memory.
import type { SectionKind } from "../../elf/model.ts";
import type { Memory } from "../../isa/model.ts";
import { leastCommonMultiple } from "../../support/multiples.ts";

export interface SectionHeader {
  readonly name: string;
  /** A discarded section is not loaded, and is left out of the object. */
  readonly contents: SectionKind | "discarded";
  readonly memory: Memory;
  /** The name of its COMDAT group. Sections of one name and different groups have nothing to do with each other. */
  readonly group?: string;
  /** Set by `.org`. Otherwise the linker places the section. */
  readonly address?: bigint;
}

export interface Fragment {
  readonly kind: "fragment";
  readonly section: SectionLayout;
  /** Where it starts if the gaps before it are left out, as they are in the section's buffer. */
  readonly start: number;
  /** Where it starts in the section, as of the last round of relaxation. */
  offset: number;
  /** The index of its first entry in the section's line table. */
  readonly firstLine: number;
}

export interface Position {
  readonly fragment: Fragment;
  readonly within: number;
}

export const offsetOf = ({ fragment, within }: Position): number => fragment.offset + within;

export class SectionLayout {
  readonly kind = "section";
  readonly fragments: Fragment[] = [];
  /** Includes the gaps, as of the last round of relaxation. */
  size = 0;
  alignment = 1;

  constructor(readonly header: SectionHeader) {}

  /** The units from an offset to the next multiple of `alignment`. */
  paddingAt(offset: number, alignment: number): number {
    const { address } = this.header;
    const excess = (offset + (address === undefined ? 0 : Number(address % BigInt(alignment)))) % alignment;
    return excess === 0 ? 0 : alignment - excess;
  }

  requireAlignment(alignment: number): void {
    if (this.header.address !== undefined) return;
    if (this.alignment % alignment === 0) return;
    this.alignment = Number(leastCommonMultiple(BigInt(this.alignment), BigInt(alignment)));
  }
}
