// What the readers of DWARF need of the file that holds it, and the two ways in which they fail.
import { InputError, inputError } from "../../support/diagnostics.ts";

export interface DebugFile {
  readonly path: string;
  readonly isLittle: boolean;
  /** The unpacked bytes of a section such as ".debug_line". */
  contents(name: string): Uint8Array | undefined;
  /** Counts work that a small file could ask for again and again. Throws when there has been too much. */
  charge(cost: number): void;
}

export function damagedLines(path: string, cause: string): InputError {
  return inputError(path, `its line table is damaged: ${cause}; build it again, or remove the table with 'strip -g'`);
}

/** For a line table that may well be sound. It is only a warning, since the program can do without its lines. */
export function unsupportedLines(path: string, cause: string): InputError {
  return new InputError([
    { severity: "warning", place: path, message: `its source lines are not read, since ${cause}` },
  ]);
}
