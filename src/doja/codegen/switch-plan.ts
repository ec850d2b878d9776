// Turns a switch into a binary search over ranges of keys that share a target.
import type { Condition } from "../../java/classfile/bytecode.ts";

export type SwitchPlan<Target> =
  | { readonly kind: "go"; readonly target: Target }
  /** Compares the key with `pivot`. */
  | {
      readonly kind: "test";
      readonly condition: Condition;
      readonly pivot: number;
      readonly taken: SwitchPlan<Target>;
      readonly otherwise: SwitchPlan<Target>;
    };

interface KeyRange<Target> {
  readonly first: number;
  last: number;
  readonly target: Target;
}

/** Up to this many single keys are tested one after another. */
const LINEAR_LIMIT = 4;
const MIN_INT = -(2 ** 31);
const MAX_INT = 2 ** 31 - 1;

export function planSwitch<Target>(
  keys: readonly number[],
  targets: readonly Target[],
  otherwise: Target,
): SwitchPlan<Target> {
  const ranges: KeyRange<Target>[] = [];
  keys.forEach((key, index) => {
    const target = targets[index];
    const previous = ranges.at(-1);
    if (previous?.target === target && previous.last === key - 1) previous.last = key;
    else if (target !== otherwise) ranges.push({ first: key, last: key, target });
  });
  return search(ranges, MIN_INT, MAX_INT, otherwise);
}

/** The key is known to lie from `low` to `high`. */
function search<Target>(
  ranges: readonly KeyRange<Target>[],
  low: number,
  high: number,
  fallback: Target,
): SwitchPlan<Target> {
  if (ranges.length === 0) return { kind: "go", target: fallback };
  const { first, last, target } = ranges[0];
  const found = { kind: "go", target } as const;
  if (first === low && last === high) return found;

  const rest = (restLow: number) => search(ranges.slice(1), restLow, high, fallback);
  if (ranges.length <= LINEAR_LIMIT && first === last) {
    return {
      kind: "test",
      condition: "eq",
      pivot: first,
      taken: found,
      otherwise: rest(first === low ? low + 1 : low),
    };
  }
  if (ranges.length <= LINEAR_LIMIT && first === low) {
    return { kind: "test", condition: "le", pivot: last, taken: found, otherwise: rest(last + 1) };
  }
  const middle = ranges.length >> 1;
  const pivot = ranges[middle].first;
  const taken = search(ranges.slice(0, middle), low, pivot - 1, fallback);
  return {
    kind: "test",
    condition: "lt",
    pivot,
    taken,
    otherwise: search(ranges.slice(middle), pivot, high, fallback),
  };
}
