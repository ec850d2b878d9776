// What compiled code checks of the bases of its addresses.
import { MAX_FUEL } from "../../../machine/engine.ts";
import type { Property } from "./actions.ts";
import { against } from "./simplify.ts";

/** That a value is a multiple of 2, of 4 and of 8. */
export const ALIGNMENTS: readonly Property[] = [1, 2, 3].map((bits, index) => ({
  index,
  violatedBy: (term) => against("ne", against("and", term, (1 << bits) - 1), 0),
  survivesAdding: ({ zeroBits }) => zeroBits >= bits,
}));

export const MAX_PROPERTIES = 32;

/**
 * That a value lies below `end`, with `spare` units to spare. Each trace may add a step to it without a new check:
 * compiled code returns after so few traces that all their steps together cannot use up the room.
 */
export function below(end: number, spare: number, index: number): Property {
  const step = Math.floor(spare / MAX_FUEL);
  return {
    index,
    violatedBy: (term) => against("uge", term, end - spare),
    survivesAdding: ({ largest }) => largest <= step,
  };
}
