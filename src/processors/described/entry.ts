// Where a program that is already built starts.
import type { Executable, TargetInfo } from "../../elf/model.ts";
import { storedRuns } from "../../elf/stored.ts";
import type { Isa } from "../../isa/model.ts";
import { DEFAULT_ENTRY, findEntryIn } from "../../link/entry.ts";
import { bytesPerUnit, readUnits } from "../../support/bit-field.ts";
import { InputError } from "../../support/diagnostics.ts";
import type { Job } from "../common/job-options.ts";
import { startWindow } from "./banked-image.ts";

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
export function fromResetVector(executable: Executable, isa: Isa): Executable {
  const { options, codeMemory, memories } = isa;
  const { resetVector } = options;
  if (resetVector === undefined) return executable;
  const units = Math.ceil(codeMemory.addressBits / codeMemory.unitBits);
  const window = startWindow(isa);
  for (const { memory, address, contents } of storedRuns(
    executable.sections,
    executable.target?.memories ?? memories,
  )) {
    const isInStore = memory === window?.store.index;
    const vector = isInStore ? window.register.initial * BigInt(window.size) + resetVector - window.start : resetVector;
    const offset = Number(vector - address);
    if (
      (memory !== codeMemory.index && !isInStore) ||
      offset < 0 ||
      offset + units > contents.length / bytesPerUnit(codeMemory)
    )
      continue;
    const entry = BigInt.asUintN(codeMemory.addressBits, readUnits(contents, offset, units, codeMemory));
    if (entry !== 0n) return { ...executable, entry };
  }
  return executable;
}
