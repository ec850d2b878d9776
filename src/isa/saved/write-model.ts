// Saves a model, in the format of format.ts.
import { checksum, wordsOfText } from "../../support/checksum.ts";
import { getOrCreate } from "../../support/maps.ts";
import { Source } from "../../support/source.ts";
import { Computation } from "../computed/computation.ts";
import type { Isa } from "../model.ts";
import { CHECKSUM_WORDS, HEADING_START, type Heading, Kind, type Origin } from "./format.ts";

/** Calls every function of the model, and so checks whatever the loader has put off. */
export function writeModel(isa: Isa, origin: Origin): Uint8Array {
  const graph = new Graph(isa.sources);
  const root = graph.add(isa);
  const { constants, shapes, records } = graph;
  const numberOf = (part: number) => (part < 0 ? ~part : constants.length + part);
  const heading = wordsOfText(JSON.stringify({ origin, constants, shapes, root: numberOf(root) } satisfies Heading));

  const table = HEADING_START + heading.length;
  const first = table + records.length;
  const words = new Int32Array(records.reduce((length, { parts }) => length + 2 + parts.length, first));
  words.set([heading.length, records.length], CHECKSUM_WORDS);
  words.set(heading, HEADING_START);
  let at = first;
  records.forEach(({ kind, parts }, index) => {
    words[table + index] = at - first;
    words[at++] = kind;
    words[at++] = parts.length;
    for (const part of parts) words[at++] = numberOf(part);
  });
  words.set(wordsOfText(checksum(words.subarray(CHECKSUM_WORDS))));
  return new Uint8Array(words.buffer);
}

interface PartRecord {
  readonly kind: number;
  readonly parts: readonly number[];
}

/** Stands for the number of an object whose own parts are still being added. */
const OPEN = 0.5;

/**
 * Gives equal parts one number, since forms repeat their operands, fields, syntax and much of their behaviours.
 * How many constants there are is known only at the end, so until then constant n has the number ~n.
 */
class Graph {
  readonly constants: Heading["constants"][number][] = [];
  readonly shapes: object[] = [];
  readonly records: PartRecord[] = [];
  private readonly numbers = new Map<unknown, number>();
  private readonly byContents = new Map<string, number>();
  private readonly kinds = new Map<string, number>();

  constructor(private readonly sources: readonly Source[]) {
    for (const [index, source] of sources.entries()) this.numbers.set(source, index);
  }

  add(part: unknown): number {
    const known = this.numbers.get(part);
    if (known !== undefined && known !== OPEN) return known;
    const number = known === OPEN ? this.reserve() : this.addNew(part);
    this.numbers.set(part, number);
    return number;
  }

  private addNew(part: unknown): number {
    if (typeof part === "string" || typeof part === "boolean" || part === null) return ~(this.constants.push(part) - 1);
    if (typeof part === "number" && Number.isFinite(part)) return ~(this.constants.push(part) - 1);
    this.numbers.set(part, OPEN);
    const record = this.recordOf(part);
    // A part that lies on a cycle has been given its number on the way, and so is not shared.
    const reserved = this.numbers.get(part) ?? OPEN;
    const number =
      reserved === OPEN
        ? getOrCreate(this.byContents, `${record.kind} ${record.parts}`, () => this.reserve())
        : reserved;
    this.records[number - this.sources.length] = record;
    return number;
  }

  private reserve(): number {
    return this.sources.length + this.records.length++;
  }

  private recordOf(part: unknown): PartRecord {
    const record = (kind: number, parts: readonly unknown[]) => ({ kind, parts: parts.map((each) => this.add(each)) });
    if (part === undefined) return record(Kind.undefined, []);
    if (typeof part === "bigint") return record(Kind.bigint, [String(part)]);
    if (typeof part === "number") return record(Kind.number, [String(part)]);
    if (typeof part === "function" && part.length === 0) return record(Kind.function, [part()]);
    if (Array.isArray(part)) return record(Kind.array, [...part]);
    if (part instanceof Set) return record(Kind.set, [...part]);
    if (part instanceof Map) return record(Kind.map, [...part].flat());
    // Its solutions are functions, and are found again on first use.
    if (part instanceof Computation)
      return record(Kind.computation, [part.rules, part.ranges, part.operands, part.fields]);
    const object = plainObject(part);
    return record(this.kindOf(Object.keys(object)), Object.values(object));
  }

  private kindOf(keys: readonly string[]): number {
    return getOrCreate(this.kinds, keys.join(), () => {
      return Kind.object + this.shapes.push(Object.fromEntries(keys.map((key) => [key, null]))) - 1;
    });
  }
}

/** Of a token, the model promises only its span. */
function plainObject(part: unknown): object {
  const { source, start, end } = part as Record<string, unknown>;
  if (source instanceof Source && typeof start === "number") return { source, start, end };
  if (Object.getPrototypeOf(part) !== Object.prototype) throw new Error(`a model cannot be saved with ${part} in it`);
  return part as object;
}
