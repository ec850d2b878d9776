import { inputError } from "../../support/diagnostics.ts";
import type { Source } from "../../support/source.ts";
import type { IncludeReader } from "./declarations.ts";

/** For loading a description again from a copy of `Isa.sources`. Takes all of those but the main file. */
export function readingInTurn(included: readonly Source[]): IncludeReader {
  let next = 0;
  return (name, _, place) => {
    if (next === included.length) throw inputError(place, `the copy of the description lacks '${name}'`);
    return included[next++];
  };
}
