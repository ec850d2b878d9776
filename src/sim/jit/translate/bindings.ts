// What an instruction has assigned so far, as a list that starts with the latest assignment.
//
// Most instructions assign once or twice, so a list is quicker than a map. Paths share what came before they parted.
import type { Cell, Term } from "../ir/term.ts";

/** A cell, or the number of a local. */
export type Key = Cell | number;

export type Bindings = { readonly key: Key; readonly term: Term; readonly earlier: Bindings } | undefined;

export function lookUp(bindings: Bindings, key: Key): Term | undefined {
  let rest = bindings;
  while (rest && rest.key !== key) rest = rest.earlier;
  return rest?.term;
}

/** The keys that any of the paths has assigned since they parted at `fork`. */
export function keysSince(paths: readonly Bindings[], fork: Bindings): Set<Key> {
  const keys: Key[] = [];
  for (const path of paths.toReversed()) {
    for (let rest = path; rest && rest !== fork; rest = rest.earlier) keys.push(rest.key);
  }
  return new Set(keys.reverse());
}
