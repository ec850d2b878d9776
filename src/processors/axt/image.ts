// The jobs that read an AXT image.
import { amidarHostMethods } from "../../bytecode/amidar/host-methods.ts";
import { debugCounts } from "../../bytecode/model/bytecode-program.ts";
import { listCode, namesOf } from "../../bytecode/model/listing.ts";
import { verifyProgram } from "../../bytecode/model/verify.ts";
import { inputError } from "../../support/diagnostics.ts";
import { decodeSource } from "../../support/source.ts";
import { UsageError } from "../../support/usage-error.ts";
import { onBytecodeMachine } from "../common/bytecode/run.ts";
import { isJavaInput } from "../common/java/declarations.ts";
import { loadDebugData } from "../common/java/load.ts";
import { companionOf, type Job } from "../common/job-options.ts";
import type { Inspection, Program, ProgramFile } from "../common/processor.ts";
import { inspectAxt } from "./inspect.ts";
import { METHOD_NAMES_FILE, methodNamesPathOf, readMethodNames } from "./method-names.ts";
import { axtPackageSizes } from "./package-sizes.ts";
import { readAxt } from "./read-axt.ts";
import defer * as transpiling from "./transpile.ts";

export function loadProgram(file: ProgramFile, job: Job): Program {
  const { input, path } = file;
  const { program, debug, methodNames } = isJavaInput(input)
    ? transpiling.buildAxt([input], job)
    : open(file, job, true);
  const image = { target: "axt", path, program, debug };
  if (program.runtimeVersion !== undefined) return onBytecodeMachine(image, job);

  // The image was linked with the AMIDAR project's class library.
  if (job.args?.length) throw new UsageError("this image takes no arguments: its boot code holds them");
  if (!methodNames) {
    throw inputError(path, `the image needs its ${METHOD_NAMES_FILE} beside it, to find the methods that print`);
  }
  return onBytecodeMachine({ ...image, hostMethods: ({ files }) => amidarHostMethods(methodNames, files) }, job);
}

export function listFile(file: ProgramFile, job: Job): string {
  const { program, names } = openWithNames(file, job);
  return listCode(program, names);
}

export function inspectFile(file: ProgramFile, job: Job): Inspection {
  const image = openWithNames(file, job);
  const { program, debug, names } = image;
  return inspectAxt(image, names, debug && axtPackageSizes(program, debug, file.bytes.length));
}

export function verifyFile(file: ProgramFile, job: Job): void {
  const { program, names } = openWithNames(file, job);
  verifyProgram(program, names.methods, file.path);
}

/** Images that share a folder share its Methods.json too, so it is read only for those that need it. */
function open(file: ProgramFile, job: Job, isForRun = false) {
  const { program, sections } = readAxt(file.bytes, file.path);
  const debug = loadDebugData(file, debugCounts(program), job, isForRun);
  const path = methodNamesPathOf(file.path);
  const bytes = program.runtimeVersion === undefined ? companionOf(file.input, "methodNames", path) : undefined;
  const methodNames = bytes && readMethodNames(decodeSource(path, bytes), program.methods.length);
  return { program, sections, debug, methodNames };
}

function openWithNames(file: ProgramFile, job: Job) {
  const image = open(file, job);
  const names = namesOf(image.program, image.debug);
  return { ...image, names: { ...names, methods: image.methodNames ?? names.methods } };
}
