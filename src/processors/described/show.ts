// `dis` and `inspect` for described processors.
import defer * as disassembler from "../../dis/disassemble.ts";
import { isElf } from "../../elf/container.ts";
import { inspectElf } from "../../elf/inspect.ts";
import { renderElfInspection } from "../../elf/render-inspection.ts";
import defer * as archiveFiles from "../../host/described/archive-files.ts";
import type { NamedBytes } from "../../host/files.ts";
import { isArchive } from "../../link/archives/format.ts";
import defer * as archives from "../../link/archives/inspect-archive.ts";
import { inputError } from "../../support/diagnostics.ts";
import { dialectOf } from "../../targets/dialects.ts";
import type { Job } from "../common/job-options.ts";
import type { Inspection } from "../common/processor.ts";
import { readElf, readProgram, readRaw } from "./read-program.ts";

export function disassembleFile(file: NamedBytes, job: Job): string {
  const { target, program = readRaw(file, target, job) } = readProgram(file, job);
  const { name, codeMemory } = target.isa;
  const built = program.target;
  // Loading compares all the memories. To be read, a file only needs its units in the same order.
  if (built && built.memories[0].endian !== codeMemory.endian) {
    const difference = `is ${built.memories[0].endian}-endian, but '${name}' is ${codeMemory.endian}-endian`;
    throw inputError(file.path, `it was built for '${built.name}', which ${difference}`);
  }
  return disassembler.disassemble(target.isa, program, dialectOf(target.isa), { showsPseudos: job.pseudo });
}

export function inspectFile(file: NamedBytes): Inspection {
  if (isArchive(file.bytes)) return archives.inspectArchive(archiveFiles.openArchive(file));
  if (!isElf(file.bytes)) throw inputError(file.path, "this is neither a Java image nor an ELF file");
  const data = inspectElf(readElf(file));
  return { data, text: renderElfInspection(data) };
}
