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
type Kind = Topic | "field" | "store" | "storeAnywhere";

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

/** The value that was last read from or written to a field, if it must still be there. */
export function recallField(facts: Facts, handle: Node, offset: number, width: 32 | 64): Node | undefined {
  for (let fact = facts; fact && fact.kind !== "storeAnywhere"; fact = fact.earlier) {
    const { kind, value } = fact;
    if (!value || (kind !== "field" && kind !== "store")) continue;
    if (fact.offset === offset && value.width === width && areSame(fact.subject, handle)) return value;
    const overlaps = fact.offset < offset + width / 32 && offset < fact.offset + value.width / 32;
    if (kind === "store" && overlaps) return undefined;
  }
  return undefined;
}

export function commonFacts(first: Facts, second: Facts): Facts {
  let [one, other] = [first, second];
  let hasStores = false;
  while (one && other && one !== other) {
    const { kind } = one.depth >= other.depth ? one : other;
    hasStores ||= kind === "store" || kind === "storeAnywhere";
    if (one.depth >= other.depth) one = one.earlier;
    else other = other.earlier;
  }
  if (one !== other) return undefined;
  return hasStores ? withFact(one, "storeAnywhere") : one;
}
