// The public forms of the jobs that read a program.
import { fileExists, isFolder, readInput } from "../host/files.ts";
import { InputError } from "../support/diagnostics.ts";
import { inputOf, jobOf, stdinOf } from "./arguments.ts";
import { plainDiagnostic } from "./diagnostics.ts";
import defer * as jvm from "./jobs/against-java.ts";
import * as jobs from "./jobs/read.ts";
import type * as api from "./types.ts";

export function disassembleProgram(program: api.Input, options: api.DisassembleOptions): api.DisassembleResult {
  const { target, base, inputWordBits, config, view, method, pseudo } = options;
  const job = jobOf({ target, base, inputWordBits, config, view, method, pseudo });
  return { text: jobs.disassemble(inputOf(program), job), warnings: job.warnings };
}

export function inspectProgram(program: api.Input, { target }: Pick<api.ProgramOptions, "target">): api.InspectResult {
  const job = jobOf({ target });
  return { ...jobs.inspect(inputOf(program), job), warnings: job.warnings };
}

export function verifyFile(file: api.Input, options: api.VerifyOptions): api.Diagnostic[] {
  const [input, job] = [inputOf(file), jobOf(options)];
  // Having no file to check is the caller's mistake, and not a finding. Reading it throws the error.
  if (typeof input === "string" && (!fileExists(input) || (isFolder(input) && !job.againstJava))) readInput(input);
  try {
    if (!job.againstJava) jobs.verify(input, job);
    const failures = job.againstJava ? jvm.compareWithJava(input, job, () => stdinOf(options)) : [];
    return [...job.warnings, ...failures.map(({ diagnostic }) => plainDiagnostic(diagnostic))];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [...job.warnings, ...error.diagnostics.map(plainDiagnostic)];
  }
}
