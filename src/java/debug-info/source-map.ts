// Finds methods and source lines by code address.
import { once } from "../../support/maps.ts";
import { firstIndexWhere } from "../../support/search.ts";
import type { DebugData, DebugMethod, MethodName } from "./debug-data.ts";

export interface SourceFrame<Method extends MethodName = MethodName> {
  readonly method: Method;
  readonly file?: string;
  readonly line?: number;
}

/** Where the methods of the debug data lie. */
interface CodeExtents {
  /** The address of each method, in ascending order. */
  readonly starts: readonly number[];
  readonly end: number;
  /** The size of the unit in which the debug data counts positions. */
  readonly unitBytes: number;
}

/** The index of the last entry whose key is at most `key`, or -1. Keys ascend. */
export function lastAtOrBefore<Entry>(entries: readonly Entry[], key: number, keyOf: (entry: Entry) => number): number {
  return firstIndexWhere(entries.length, (index) => keyOf(entries[index]) > key) - 1;
}

export class SourceMap {
  /** Made on demand, since `debug` may not have been parsed yet. */
  private readonly files = once(() => new Map(this.debug.classes.map(({ name, sourceFile }) => [name, sourceFile])));

  constructor(
    readonly debug: DebugData,
    readonly code: CodeExtents,
  ) {}

  /** The method whose code holds the address, whatever is inlined there. Undefined outside the code. */
  frameAt(address: number): SourceFrame<DebugMethod> | undefined {
    const place = this.locate(address);
    return place && this.frame(place.method, valueAt(place.method.lines, place.position));
  }

  /** All source frames at an address, innermost first: those that are inlined, then that of `frameAt`. */
  framesAt(address: number): SourceFrame[] {
    const place = this.locate(address);
    if (!place) return [];
    const { method, position } = place;
    const { methods = [], frames = [] } = method.inlined ?? {};
    const inlined = (valueAt(frames, position) ?? []).map(([index, line]) => this.frame(methods[index], line));
    return [...inlined.reverse(), this.frame(method, valueAt(method.lines, position))];
  }

  locate(address: number): { method: DebugMethod; start: number; position: number } | undefined {
    const { starts, end, unitBytes } = this.code;
    const index = lastAtOrBefore(starts, address, (start) => start);
    const method = this.debug.methods[index];
    const start = starts[index];
    return method && address < end ? { method, start, position: Math.floor((address - start) / unitBytes) } : undefined;
  }

  private frame<Method extends MethodName>(method: Method, line: number | undefined): SourceFrame<Method> {
    return { method, file: this.files().get(method.className), line: line || undefined };
  }
}

function valueAt<Value>(ranges: readonly (readonly [number, Value])[], position: number): Value | undefined {
  return ranges[lastAtOrBefore(ranges, position, ([start]) => start)]?.[1];
}
