// A layout file as data. read-layout.ts reads one; it is kept apart so that other links do not load the YAML library.
import type { Span } from "../support/source.ts";

export const GROUP_VALUES = ["start", "end", "size", "load", "load_end", "load_size"] as const;

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export interface LayoutSymbol<Value> {
  readonly name: Name;
  readonly value: Value;
  /** Set for an address in a bank. */
  readonly bank?: number;
}

export interface Region {
  readonly name: Name;
  /** Absent for the code memory. */
  readonly memory?: Name;
  readonly origin: bigint;
  readonly size: bigint;
  /** A region of several banks is read as a region for each. */
  readonly bank?: number;
  /** The memory that holds a bank's contents, and where they start in it. */
  readonly store?: { readonly name: Name; readonly offset: bigint };
  readonly symbols: readonly LayoutSymbol<"start" | "end" | "size">[];
}

/** Sections that are placed together in one region. */
export interface LayoutGroup {
  /** `.text` also matches `.text.anything`, and `*` matches all sections that no other name does. */
  readonly sections: readonly Name[];
  readonly region: Region;
  /** Where the image holds the contents, if the program copies them to `region`. It may be in any memory. */
  readonly load?: Region;
  /** The alignment of the group's start and of its end. */
  readonly alignment: number;
  readonly symbols: readonly LayoutSymbol<(typeof GROUP_VALUES)[number]>[];
}

export interface Layout {
  readonly path: string;
  readonly regions: readonly Region[];
  readonly groups: readonly LayoutGroup[];
  readonly symbols: readonly LayoutSymbol<bigint>[];
  /** Sections that `--gc-sections` keeps, named as in a group. */
  readonly keep: readonly string[];
}
