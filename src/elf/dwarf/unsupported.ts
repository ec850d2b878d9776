import { InputError } from "../../support/diagnostics.ts";

/** A line table that may well be sound, but that isaforge cannot read. The program can do without it. */
export class UnsupportedLines extends InputError {
  constructor(path: string, cause: string) {
    super([{ severity: "warning", place: path, message: `its source lines are not read, since ${cause}` }]);
  }
}
