// The public forms of the jobs that make files.
import { type OutputFile, recordingReads } from "../host/files.ts";
import { FORMATS } from "../link/formats/formats.ts";
import { type Input, pathOf } from "../processors/common/job-options.ts";
import type { Built } from "../processors/common/processor.ts";
import { processorFor } from "../processors/registry.ts";
import { UsageError } from "../support/usage-error.ts";
import { encode, inputOf, inputsOf, jobOf } from "./arguments.ts";
import * as jobs from "./jobs/build.ts";
import type * as api from "./types.ts";

/** The path of an output that is named after an input. */
const withExtension = (input: Input, extension: string): string =>
  pathOf(input).replace(/(?<=[^./\\])\.[^./\\]+$|[/\\]*$/, extension);

const extensionOf = (format: string): string =>
  FORMATS.find(({ name }) => name === format)?.extensions[0] ?? `.${format}`;

const plainFile = ({ path, contents }: OutputFile): api.OutputFile => ({ path, contents: encode(contents) });

/** Runs a job, and gives with its result what the results of all builds have. */
function building(options: api.BuildOptions, work: () => Built): [Built, Omit<api.BuildResult, "warnings">] {
  const [built, dependencies] = options.dependencies ? recordingReads(work) : [work()];
  const companions = Object.entries(built.companions ?? {}).flatMap(([name, file]) =>
    file ? [[name, encode(file.contents)]] : [],
  );
  const output = { ...plainFile(built.output), ...Object.fromEntries(companions) };
  return [built, { output, ...(dependencies && { dependencies }) }];
}

export function assembleSource(source: api.Input, options: api.AssembleOptions): api.AssembleResult {
  const input = inputOf(source);
  const job = { ...jobOf(options), output: withExtension(input, ".o") };
  const [{ listing }, result] = building(options ?? {}, () => jobs.assemble(input, job));
  return { ...result, ...(listing !== undefined && { listing }), warnings: job.warnings };
}

export function archiveObjects(given: readonly api.Input[], options: api.ArchiveOptions): api.BuildResult {
  const inputs = inputsOf(given);
  const job = { ...jobOf(), output: options.path ?? withExtension(inputs[0], ".a") };
  return { ...building(options, () => jobs.archive(inputs, job))[1], warnings: job.warnings };
}

/** Runs a job that ends in linking. */
function linking(given: readonly api.Input[], options: api.LinkOptions, work: typeof jobs.link) {
  const inputs = inputsOf(given);
  const job = {
    ...jobOf(options),
    output: options.path ?? withExtension(inputs[0], extensionOf(options.format ?? "elf")),
  };
  const [{ otherMemories = [], map, listing }, common] = building(options, () => work(inputs, job));
  const result = { ...common, otherMemories: otherMemories.map(plainFile), map: map?.() ?? "", warnings: job.warnings };
  return { result, listing };
}

export const linkObjects = (objects: readonly api.Input[], options: api.LinkOptions): api.LinkResult =>
  linking(objects, options, jobs.link).result;

export function buildProgram(inputs: readonly api.Input[], options: api.BuildProgramOptions): api.BuildProgramResult {
  const job = jobOf(options);
  const { name, build } = processorFor(job.target, job);
  if (!build) throw new UsageError(`${name} has no object files; use 'transpile'`);
  const { result, listing } = linking(inputs, options, jobs.build);
  return { ...result, ...(options.listing && { listing }) };
}

export function transpileClasses(given: readonly api.Input[], options: api.TranspileOptions): api.TranspileResult {
  const inputs = inputsOf(given);
  const checked = jobOf({ ...options, target: options.target ?? "doja" });
  // Unlike the command line, this takes no format from the path: an image is made unless another format is named.
  const { format = processorFor(checked.target, checked).format } = options;
  let why: readonly string[] | undefined;
  const explain = (lines: readonly string[]) => {
    why = lines;
  };
  const job = { ...checked, format, output: options.path ?? withExtension(inputs[0], extensionOf(format)), explain };
  const [{ assembly, statistics }, result] = building(options, () => jobs.transpile(inputs, job));
  return {
    ...result,
    ...(assembly && { assembly: assembly.map(plainFile) }),
    ...(statistics && { statistics: { ...statistics } }),
    ...(why && { why }),
    warnings: job.warnings,
  };
}
