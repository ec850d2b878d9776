// Reads and checks whatever holds a described processor's program: an ELF file, a memory file or a source.
import defer * as addresses from "../../elf/address-index.ts";
import { elfKind, isElf } from "../../elf/container.ts";
import { readExecutable } from "../../elf/executable.ts";
import type { Executable, ObjectFile, TargetInfo } from "../../elf/model.ts";
import { readObject } from "../../elf/object.ts";
import defer * as archiveFiles from "../../host/described/archive-files.ts";
import { openNamedTarget, type Target } from "../../host/described/descriptions.ts";
import { type NamedBytes, STANDARD_INPUT } from "../../host/files.ts";
import { isArchive } from "../../link/archives/format.ts";
import { formatForPath } from "../../link/formats/formats.ts";
import { rawExecutable } from "../../link/formats/image.ts";
import { type ImageTextOptions, readImageText } from "../../link/formats/read-image.ts";
import { isSim65, readSim65 } from "../../link/formats/sim65.ts";
import defer * as loader from "../../sim/load-executable.ts";
import { inputError } from "../../support/diagnostics.ts";
import { decodeSource } from "../../support/source.ts";
import { UsageError } from "../../support/usage-error.ts";
import type { Job } from "../common/job-options.ts";
import { readImage } from "./banked-image.ts";
import { checkFit } from "./elf-fit.ts";
import { openCheckedTarget } from "./open-target.ts";

export const readElf = ({ path, bytes }: NamedBytes): Executable | ObjectFile =>
  elfKind(bytes) === "object" ? readObject(bytes, path) : readExecutable(bytes, path);

/** `program` is undefined if neither the file's name nor its contents say what it is. */
export function readProgram(file: NamedBytes, job: Job): { target: Target; program?: Executable | ObjectFile } {
  const { path, bytes } = file;
  const { inputWordBits: wordBits } = job;
  if (isArchive(bytes)) throw inputError(path, "this is an archive, not a program; link it with one, or inspect it");
  if (isElf(bytes)) {
    refuseWordBits(job, "an ELF file");
    const program = readElf(file);
    const target = targetFor(path, job, program.target);
    checkFit(target.isa, program, file, job);
    return { target, program };
  }
  const target = targetFor(path, job, undefined);
  if (isSim65(bytes)) {
    refuseWordBits(job, "a program for sim65");
    return { target, program: readSim65(bytes, target.info, path) };
  }
  const format = formatForPath(path);
  if (format === undefined || format === "elf") return { target };
  if (format === "bin") return { target, program: readRaw(file, target, job) };
  const radix = format === "memb" || format === "hack" ? 2 : 16;
  const options: ImageTextOptions = { base: job.base, wordBits, radix, warn: (warnings) => job.warn(warnings) };
  const read = (info: TargetInfo) => readImageText(decodeSource(path, bytes), info, options);
  return { target, program: readImage(target, job.base, read) };
}

export const readRaw = ({ path, bytes }: NamedBytes, target: Target, { base, inputWordBits }: Job): Executable =>
  readImage(target, base, (info) => rawExecutable(bytes, info, base, path, inputWordBits));

export function refuseWordBits(job: Job, input: string): void {
  if (job.inputWordBits === undefined) return;
  throw new UsageError(`${job.nameOf("inputWordBits")} is for memory files, not for ${input}`);
}

const namesNoTarget = (job: Job): string => `does not say which processor it is for; give ${job.nameOf("target")}`;

/** The job's target wins over the one that the file names, so that a description can be changed without rebuilding. */
function targetFor(path: string, job: Job, named: TargetInfo | undefined): Target {
  if (job.target !== undefined) return openCheckedTarget(job.target);
  if (named) return openNamedTarget(named, path);
  throw new UsageError(`${path} ${namesNoTarget(job)}`);
}

/** Checks a description, or that ELF files are whole and fit their processor. Piped text is taken for a description. */
export function verifyFile(file: NamedBytes, job: Job): void {
  const { path, bytes } = file;
  if (isArchive(bytes)) {
    for (const member of archiveFiles.openArchive(file).members) {
      targetFor(member.path, job, readObject(member.bytes, member.path).target);
    }
    return;
  }
  if (/\.isa$/i.test(path) || (path === STANDARD_INPUT && !isElf(bytes))) {
    job.warn(openCheckedTarget(file).isa.warnings ?? []);
    return;
  }
  const program = isElf(bytes) ? readElf(file) : undefined;
  if (!program) throw inputError(path, "this is neither a Java image, an ELF file nor a .isa file");
  if (!program.target && job.target === undefined) throw inputError(path, `it ${namesNoTarget(job)}`);
  const { isa } = targetFor(path, job, program.target);
  checkFit(isa, program, file, job);
  if (!("entry" in program)) return;
  loader.checkTarget(isa, program, path);
  job.warn(addresses.checkLines(program));
}
