// Reads a saved model, in the format of format.ts.
import { checksum } from "../../support/checksum.ts";
import type { Source } from "../../support/source.ts";
import { Computation, type SolutionCache } from "../computed/computation.ts";
import type { Isa } from "../model.ts";
import { CHECKSUM_WORDS, HEADING_START, type Heading, Kind, type Origin } from "./format.ts";

export interface SavedModel {
  readonly origin: Origin;
  /** The sources must have the texts of the origin. */
  read(sources: readonly Source[]): Isa;
}

/** Undefined if the file is damaged, or is not one that this build wrote. */
export function openModel(words: Int32Array, build: string): SavedModel | undefined {
  const textAt = (start: number, length: number) => new TextDecoder().decode(words.subarray(start, start + length));
  if (textAt(0, CHECKSUM_WORDS) !== checksum(words.subarray(CHECKSUM_WORDS))) return undefined;
  const [headingWords, count] = words.subarray(CHECKSUM_WORDS, HEADING_START);
  const table = HEADING_START + headingWords;
  let heading: Heading;
  try {
    heading = JSON.parse(textAt(HEADING_START, headingWords));
    if (heading.origin.build !== build) return undefined;
  } catch {
    return undefined; // Another build may have another format.
  }
  const [starts, records] = [words.subarray(table, table + count), words.subarray(table + count)];
  return {
    origin: heading.origin,
    read: (sources) => new PartReader(heading, sources, starts, records).part(heading.root) as Isa,
  };
}

class PartReader {
  /** By number, those that have been read. */
  private readonly parts: unknown[];
  private readonly firstRecord: number;
  private readonly keys: readonly string[][];
  private readonly solutions: SolutionCache = new Map();

  constructor(
    private readonly heading: Heading,
    sources: readonly Source[],
    private readonly starts: Int32Array,
    private readonly records: Int32Array,
  ) {
    this.firstRecord = heading.constants.length + sources.length;
    this.parts = ([] as unknown[]).concat(heading.constants, sources, new Array(starts.length));
    this.keys = heading.shapes.map(Object.keys);
  }

  part(number: number): unknown {
    const { parts, records } = this;
    if (parts[number] !== undefined) return parts[number];
    const start = this.starts[number - this.firstRecord];
    const kind = records[start];
    const count = records[start + 1];
    const first = start + 2;
    // Objects and arrays may lie on cycles, so each is entered before it is filled.
    if (kind >= Kind.object) {
      const keys = this.keys[kind - Kind.object];
      const object: Record<string, unknown> = { ...this.heading.shapes[kind - Kind.object] };
      parts[number] = object;
      for (let at = 0; at < count; at++)
        object[keys[at]] = parts[records[first + at]] ?? this.part(records[first + at]);
      return object;
    }
    if (kind === Kind.undefined) return undefined;
    if (kind === Kind.function) {
      parts[number] = this.later(records[first]);
      return parts[number];
    }
    const items: unknown[] = [];
    if (kind === Kind.array) parts[number] = items;
    for (let at = 0; at < count; at++) items.push(parts[records[first + at]] ?? this.part(records[first + at]));
    parts[number] ??= this.madeOf(kind, items);
    return parts[number];
  }

  private later(number: number): () => unknown {
    return () => this.part(number);
  }

  private madeOf(kind: number, items: unknown[]): unknown {
    switch (kind) {
      case Kind.set:
        return new Set(items);
      case Kind.map: {
        const map = new Map();
        for (let at = 0; at < items.length; at += 2) map.set(items[at], items[at + 1]);
        return map;
      }
      case Kind.bigint:
        return BigInt(items[0] as string);
      case Kind.number:
        return Number(items[0]);
      default: {
        const [rules, ranges, operands, fields] = items as ConstructorParameters<typeof Computation>;
        return new Computation(rules, ranges, operands, fields, this.solutions);
      }
    }
  }
}
