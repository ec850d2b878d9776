// A layout file as data. read-layout.ts reads one, and is kept apart so that other links do not load the YAML library.
import type { Span } from "../support/source.ts";

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export interface LayoutSymbol<Value> {
  readonly name: Name;
  readonly value: Value;
}

export interface Region {
  readonly name: Name;
  /** Absent for the code memory. */
  readonly memory?: Name;
  readonly origin: bigint;
  readonly size: bigint;
  readonly symbols: readonly LayoutSymbol<"start" | "end" | "size">[];
}

/** Sections that lie together. */
export interface LayoutGroup {
  /** A name also stands for its extensions after a dot, and `*` for all that no name stands for. */
  readonly sections: readonly Name[];
  readonly region: Region;
  /** Where the image holds the contents, if the program copies them to `region`. */
  readonly load?: Region;
  /** Of its start and its end. */
  readonly alignment: number;
  readonly symbols: readonly LayoutSymbol<"start" | "end" | "size" | "load">[];
}

export interface Layout {
  readonly path: string;
  readonly regions: readonly Region[];
  readonly groups: readonly LayoutGroup[];
  readonly symbols: readonly LayoutSymbol<bigint>[];
}
