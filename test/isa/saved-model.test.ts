// A saved model is the model that the loader gives.
import { expect, test } from "vitest";
import { openTarget } from "../../src/host/described/descriptions.ts";
import { Computation } from "../../src/isa/computed/computation.ts";
import type { Isa } from "../../src/isa/model.ts";
import { openModel } from "../../src/isa/saved/read-model.ts";
import { writeModel } from "../../src/isa/saved/write-model.ts";
import { getOrCreate } from "../../src/support/maps.ts";
import { Source } from "../../src/support/source.ts";
import { BUILT_IN_DESCRIPTIONS } from "../../src/targets/built-in.ts";

const wordsOf = (isa: Isa) =>
  new Int32Array(writeModel(isa, { build: "test", checks: 0, includes: [], texts: [] }).buffer);

function contentsOf(part: object): [string, unknown][] {
  if (typeof part === "function") return [["()", part()]];
  if (part instanceof Map || part instanceof Set)
    return [["class", part.constructor.name], ...Object.entries([...part])];
  const isSpan = "source" in part && "start" in part;
  const only = isSpan
    ? ["end", "source", "start"]
    : part instanceof Computation && ["fields", "operands", "ranges", "rules"];
  const entries: [string, unknown][] = only ? only.map((key) => [key, part[key]]) : Object.entries(part);
  return isSpan ? entries : [["class", part.constructor.name], ...entries];
}

/** The first place where two graphs differ. What is one object in the first must be one in the second. */
function difference(first: unknown, second: unknown, seen = new Map<object, unknown>()): string | undefined {
  if (Object(first) !== first || Object(second) !== second || first instanceof Source) {
    return first === second ? undefined : `: ${first} is not ${second}`;
  }
  if (seen.has(first)) return seen.get(first) === second ? undefined : " is no longer shared";
  getOrCreate(seen, first, () => second);
  const [own, other] = [contentsOf(first), contentsOf(second)];
  if (own.length !== other.length) return " has other members";
  for (const [index, [key, value]] of own.entries()) {
    const found = key === other[index][0] ? difference(value, other[index][1], seen) : " is missing";
    if (found) return `.${key}${found}`;
  }
  return undefined;
}

function expectSameWhenSaved(target: string): void {
  const { isa } = openTarget(target);
  expect(difference(isa, openModel(wordsOf(isa), "test")?.read(isa.sources))).toBeUndefined();
}

test("a model is the same when saved, with its behaviours and events", () => expectSameWhenSaved("m6502"));

test("so is that of every built-in target", { tags: "slow" }, () => {
  // The variants of SRM differ only in constants.
  for (const target of BUILT_IN_DESCRIPTIONS.keys()) if (!/^srm\d/.test(target)) expectSameWhenSaved(target);
});

test("a file with any bit flipped, or cut short, or of another build, is not opened", () => {
  const text = "isa tiny\nmemory mem: unit 8, address 8, little\nformat F = op:8\nop halt F op = 0 { exit(0) }\n";
  const words = wordsOf(openTarget(new Source("tiny.isa", text)).isa);
  const opened: string[] = [];
  for (let at = 0; at < words.length; at++) {
    if (openModel(words.subarray(0, at), "test")) opened.push(`${at} words`);
    for (const bit of [at % 31, 31]) {
      words[at] ^= 1 << bit;
      if (openModel(words, "test")) opened.push(`bit ${bit} of word ${at}`);
      words[at] ^= 1 << bit;
    }
  }
  expect(opened).toEqual([]);
  expect(openModel(words, "other")).toBeUndefined();
  expect(openModel(words, "test")).toBeDefined();
});
