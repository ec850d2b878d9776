// Finds methods and source lines by code address.
import { INSTRUCTION_BYTES } from "../isa/encoding.ts";
import type { DebugData, DebugMethod } from "./debug-data.ts";
import { CODE_ADDRESS, type Image } from "./image.ts";

export interface SourceFrame {
  readonly method: DebugMethod;
  readonly file?: string;
  readonly line?: number;
}

/** The address after the last instruction of a method of the meta table. */
export function methodEnd(image: Image, index: number): number {
  return image.methodMetaTable[index + 1]?.address ?? CODE_ADDRESS + image.code.length;
}

/** The index of the last entry whose key is at most `key`, or -1. Keys ascend. */
function lastAtOrBefore<Entry>(entries: readonly Entry[], key: number, keyOf: (entry: Entry) => number): number {
  let low = -1;
  let high = entries.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keyOf(entries[middle]) <= key) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The index in the meta table of the last method that starts at or before an address, or -1. */
export function methodIndexAt(image: Image, address: number): number {
  return lastAtOrBefore(image.methodMetaTable, address, (meta) => meta.address);
}

export class SourceMap {
  private readonly files: ReadonlyMap<string, string | undefined>;

  constructor(
    private readonly image: Image,
    private readonly debug: DebugData,
  ) {
    this.files = new Map(debug.classes.map(({ name, sourceFile }) => [name, sourceFile]));
  }

  /** Undefined outside the code. */
  frameAt(address: number): SourceFrame | undefined {
    const { methodMetaTable } = this.image;
    const index = methodIndexAt(this.image, address);
    const method = this.debug.methods[index];
    if (!method || address >= methodEnd(this.image, index)) return undefined;
    const instruction = (address - methodMetaTable[index].address) / INSTRUCTION_BYTES;
    const line = method.lines[lastAtOrBefore(method.lines, instruction, ([start]) => start)]?.[1];
    return { method, file: this.files.get(method.className), line: line || undefined };
  }
}
