// Where a program that is already built starts.
import type { Executable, TargetInfo } from "../../elf/model.ts";
import { storedRuns } from "../../elf/stored.ts";
import type { Isa } from "../../isa/model.ts";
import { DEFAULT_ENTRY, findEntryIn } from "../../link/entry.ts";
import { bytesPerUnit, readUnits } from "../../support/bit-field.ts";
import { InputError } from "../../support/diagnostics.ts";
import type { Job } from "../common/job-options.ts";

/** The program as it starts under the job's entry. An entry that cannot be found leaves the program its own. */
export function withEntry(executable: Executable, target: TargetInfo, job: Job, path: string): Executable {
  if (job.entry === undefined) return executable;
  try {
    return { ...executable, entry: findEntryIn(executable, job.entry, target) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = `${job.nameOf("entry")} has no effect, since ${error.diagnostics[0].message}`;
    // The default symbol is one that a program may lack.
    if (job.entry !== DEFAULT_ENTRY) job.warn([{ severity: "warning", place: path, message }]);
    return executable;
  }
}

/** The program as it starts after a reset. A vector of 0 is taken for the fill of an image, and so for none. */
export function fromResetVector(executable: Executable, { options, codeMemory, memories }: Isa): Executable {
  const { resetVector } = options;
  if (resetVector === undefined) return executable;
  const units = Math.ceil(codeMemory.addressBits / codeMemory.unitBits);
  for (const { memory, address, contents } of storedRuns(executable.sections, memories)) {
    const offset = Number(resetVector - address);
    if (memory !== codeMemory.index || offset < 0 || offset + units > contents.length / bytesPerUnit(codeMemory))
      continue;
    const entry = BigInt.asUintN(codeMemory.addressBits, readUnits(contents, offset, units, codeMemory));
    if (entry !== 0n) return { ...executable, entry };
  }
  return executable;
}
