// The closures that work on cells directly, which most instructions come down to.
//
// Each has a function of its own, so that it keeps only what it needs. A large program has tens of thousands of them.
import type { Bits } from "../state/bits.ts";
import type { Cells } from "../state/registers.ts";

export type Code<Result = Bits> = () => Result;
/** How a statement ends. Undefined means that the next one runs. */
export type Completion = "return" | "finish" | undefined;
export type Action = Code<Completion>;
/** Where a local, a register or a constant lies: at index `at` of `narrow` or of `wide`, by its width. */
export type Cell = Cells & { readonly at: number };

/** An operator on two narrow values that lie in cells. */
export interface Operation {
  readonly apply: (a: number, b: number) => number;
  readonly left: Cell;
  readonly right: Cell;
}

export const cellAt = ({ narrow, wide }: Cells, at: number): Cell => ({ narrow, wide, at });

export function readingNarrow({ narrow, at }: Cell): Code {
  return () => narrow[at];
}

export function readingWide({ wide, at }: Cell): Code {
  return () => wide[at];
}

export function assigningNarrow({ narrow, at }: Cell, value: Code): Action {
  return () => {
    narrow[at] = value() as number;
  };
}

export function assigningWide({ wide, at }: Cell, value: Code): Action {
  return () => {
    wide[at] = value() as bigint;
  };
}

export function computing({ apply, left, right }: Operation): Code {
  const { narrow: a, at: i } = left;
  const { narrow: b, at: j } = right;
  return () => apply(a[i], b[j]);
}

export function assigningResult({ narrow, at }: Cell, { apply, left, right }: Operation): Action {
  const { narrow: a, at: i } = left;
  const { narrow: b, at: j } = right;
  return () => {
    narrow[at] = apply(a[i], b[j]);
  };
}

export function testing({ apply, left, right }: Operation, ifTrue: Action): Action {
  const { narrow: a, at: i } = left;
  const { narrow: b, at: j } = right;
  return () => (apply(a[i], b[j]) ? ifTrue() : undefined);
}
