// What earlier code on every way here has checked or loaded, so that it need not be done again.
//
// The facts form a list, latest first, whose tail is shared with the paths that branched off. So a branch copies
// nothing, and where paths meet, what holds on all of them is their common tail.
import { areSame, type Node } from "./nodes.ts";

/** What has been read from a handle's entry, and what has been checked. A `young` object has just been made. */
type AboutHandle = "entry" | "size" | "address" | "classWord" | "class" | "bound" | "narrow" | "wide" | "young";
/** `inUse` gives the check of the handle that a class was read from, and `equals` the constant that it proved to be. */
type AboutClass = "inUse" | "equals";
export type Topic = AboutHandle | AboutClass;

/** A fact about a `field` is ended by a `store` that may overlap it, or by a `storeAnywhere`. */
type Kind = Topic | "field" | "store" | "storeToArray" | "storeAnywhere";

export interface Fact {
  readonly kind: Kind;
  readonly subject: Node | undefined;
  readonly value: Node | undefined;
  readonly offset: number;
  readonly earlier: Facts;
  readonly depth: number;
}

export type Facts = Fact | undefined;

export function withFact(earlier: Facts, kind: Kind, subject?: Node, value?: Node, offset = 0): Fact {
  return { kind, subject, value, offset, earlier, depth: (earlier?.depth ?? 0) + 1 };
}

export function recall(facts: Facts, topic: Topic, subject: Node): Node | undefined {
  for (let fact = facts; fact; fact = fact.earlier) {
    if (fact.kind === topic && areSame(fact.subject, subject)) return fact.value;
  }
  return undefined;
}

/** Past this many stores to arrays, loading a field again is cheaper than testing that they missed it. */
const MAX_ARRAYS = 2;

/** The value last read from or written to a field. It is still there unless the object is one of `arrays`. */
export function recallField(facts: Facts, handle: Node, offset: number, width: 32 | 64) {
  const arrays: Node[] = [];
  for (let fact = facts; fact && fact.kind !== "storeAnywhere"; fact = fact.earlier) {
    const { kind, subject, value } = fact;
    if (kind === "storeToArray" && subject && !arrays.includes(subject)) {
      if (areSame(subject, handle) || arrays.push(subject) > MAX_ARRAYS) return undefined;
    }
    if (!value || (kind !== "field" && kind !== "store")) continue;
    if (fact.offset === offset && value.width === width && areSame(subject, handle)) return { value, arrays };
    const overlaps = fact.offset < offset + width / 32 && offset < fact.offset + value.width / 32;
    if (kind === "store" && overlaps) return undefined;
  }
  return undefined;
}

/** The stores on either way still end the facts before them, but are about no object that is known on both. */
export function commonFacts(first: Facts, second: Facts): Facts {
  let [one, other] = [first, second];
  const stores: Fact[] = [];
  while (one && other && one !== other) {
    const fact = one.depth >= other.depth ? one : other;
    if (fact.kind.startsWith("store")) stores.push(fact);
    if (fact === one) one = one.earlier;
    else other = other.earlier;
  }
  if (one !== other) return undefined;
  if (stores.some(({ kind }) => kind !== "store")) return withFact(one, "storeAnywhere");
  return stores.reduce((facts: Facts, { value, offset }) => withFact(facts, "store", undefined, value, offset), one);
}
