// Finds methods and source lines by code address.
import type { DebugData, DebugMethod } from "./debug-data.ts";

export interface SourceFrame {
  readonly method: DebugMethod;
  readonly file?: string;
  readonly line?: number;
}

/** Where the methods of the debug data lie. */
export interface CodeExtents {
  /** They ascend. */
  readonly starts: readonly number[];
  readonly end: number;
  /** The size of the unit in which the debug data counts positions. */
  readonly unitBytes: number;
}

/** The index of the last entry whose key is at most `key`, or -1. Keys ascend. */
export function lastAtOrBefore<Entry>(entries: readonly Entry[], key: number, keyOf: (entry: Entry) => number): number {
  let low = -1;
  let high = entries.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keyOf(entries[middle]) <= key) low = middle;
    else high = middle - 1;
  }
  return low;
}

export class SourceMap {
  private readonly files: ReadonlyMap<string, string | undefined>;

  constructor(
    readonly debug: DebugData,
    private readonly code: CodeExtents,
  ) {
    this.files = new Map(debug.classes.map(({ name, sourceFile }) => [name, sourceFile]));
  }

  /** Undefined outside the code. */
  frameAt(address: number): SourceFrame | undefined {
    const { starts, end, unitBytes } = this.code;
    const index = lastAtOrBefore(starts, address, (start) => start);
    const method = this.debug.methods[index];
    if (!method || address >= end) return undefined;
    const position = (address - starts[index]) / unitBytes;
    const line = method.lines[lastAtOrBefore(method.lines, position, ([start]) => start)]?.[1];
    return { method, file: this.files.get(method.className), line: line || undefined };
  }
}
