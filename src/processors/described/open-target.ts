// Opens the description that a job names.
import defer * as assembler from "../../asm/assemble.ts";
import { openTarget, type Target } from "../../host/described/descriptions.ts";
import { type Input, sourceOf } from "../common/job-options.ts";

/** A user's description is also checked for forms that the assembler could not tell apart. */
export const openCheckedTarget = (given: Input): Target =>
  openTarget(typeof given === "string" ? given : sourceOf(given), (isa) => assembler.checkAssemblySyntax(isa));
