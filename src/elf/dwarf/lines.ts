// Line tables as data.

/** "statement" marks where a debugger should stop. Optimised code has many entries without it. */
export const LineFlag = { statement: 1, basicBlock: 2, prologueEnd: 4, epilogueBegin: 8 } as const;

/** The further columns of a row of DWARF's line table. */
export interface LineDetail {
  readonly column: number;
  /** A sum of `LineFlag`s. */
  readonly flags: number;
  readonly discriminator: number;
  readonly isa: number;
}

/** From `offset` up to the next entry, the section comes from this line. Line 0 stands for none. */
export interface LineEntry {
  readonly offset: number;
  readonly file: string;
  readonly line: number;
  /** Present if the entry is from `.loc` or from DWARF. Several of those may have the same offset. */
  readonly detail?: LineDetail;
}

/** The lines of a stretch of code. Their offsets count from its address. */
export interface LineSequence {
  readonly address: bigint;
  readonly size: number;
  readonly entries: readonly LineEntry[];
}

export const DWARF_VERSIONS = [4, 5] as const;
export type DwarfVersion = (typeof DWARF_VERSIONS)[number];
