// The jobs that make and read jimg images.
import { debugCounts } from "../../bytecode/model/bytecode-program.ts";
import { openJavaInputs } from "../../host/java/java-inputs.ts";
import { onBytecodeMachine } from "../common/bytecode/run.ts";
import { isJavaInput } from "../common/java/declarations.ts";
import { codeParts, imageFiles, listingFile } from "../common/java/image-files.ts";
import { loadDebugData } from "../common/java/load.ts";
import { type BuildJob, type Input, type Job, pathOf } from "../common/job-options.ts";
import type { Built, Inspection, Program, ProgramFile } from "../common/processor.ts";
import { buildJimg } from "./build-jimg.ts";
import { loadJimg } from "./load-jimg.ts";
import { readJimg } from "./read-jimg.ts";
import { inspectJimg, listJimg } from "./show-jimg.ts";
import { DoubleIssueTiming } from "./timing.ts";

const read = ({ bytes, path }: ProgramFile) => readJimg(bytes, path);

function build(given: readonly Input[], job: Job) {
  const { classes: inputs, ...sources } = openJavaInputs(given, job);
  return job.compiling((progress) => buildJimg({ ...sources, inputs, progress }, given.map(pathOf).join(", ")));
}

export const transpileJimg = (inputs: readonly Input[], job: BuildJob): Built =>
  imageFiles("jimg", job, () => {
    const { file, reports, ...built } = build(inputs, job);
    const assembly = () => listingFile(listJimg(file), job);
    return { ...built, bytes: file.bytes, parts: () => codeParts(reports), assembly };
  });

export function loadProgram(file: ProgramFile, job: Job): Program {
  const built = isJavaInput(file.input) ? build([file.input], job) : undefined;
  const image = built?.file ?? read(file);
  const { program, hostMethods } = loadJimg(image, job.args);
  return onBytecodeMachine(
    {
      target: "jimg",
      path: file.path,
      program,
      code: image.bytes,
      debug: built?.debug ?? loadDebugData(file, debugCounts(program), job, true),
      hostMethods: () => hostMethods,
      ownTimingModel: (settings) => new DoubleIssueTiming(settings),
    },
    job,
  );
}

/** The loader checks every table and method. */
export function verifyFile(file: ProgramFile): void {
  loadJimg(read(file));
}

export const listFile = (file: ProgramFile): string => listJimg(read(file));

export const inspectFile = (file: ProgramFile): Inspection => inspectJimg(read(file));
