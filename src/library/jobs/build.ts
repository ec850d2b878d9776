// The jobs that make files. They give the files back, and write none.

import type { BuildJob, Input } from "../../processors/common/job-options.ts";
import type { Built } from "../../processors/common/processor.ts";
import defer * as linking from "../../processors/described/link.ts";
import { namesOf, PROCESSORS, processorFor, refuseForeignOptions } from "../../processors/registry.ts";
import { UsageError } from "../../support/usage-error.ts";

export function assemble(source: Input, job: BuildJob): Built {
  const processor = processorFor(job.target, job);
  if (processor.assemble) return processor.assemble(source, job);
  throw new UsageError(`${processor.name} has no object files; use 'build -t ${processor.name}'`);
}

/** Objects describe their own target, so linking needs no processor. */
export const link = (objects: readonly Input[], job: BuildJob): Built => linking.linkFiles(objects, job);

export const archive = (objects: readonly Input[], job: BuildJob): Built => linking.makeArchive(objects, job);

export function build(inputs: readonly Input[], job: BuildJob): Built {
  const processor = processorFor(job.target, job);
  if (!processor.build) return transpile(inputs, job);
  refuseForeignOptions(processor, job);
  return processor.build(inputs, job);
}

export function transpile(inputs: readonly Input[], job: BuildJob): Built {
  const processor = processorFor(job.target, job);
  if (!processor.transpile) {
    const able = namesOf(PROCESSORS.filter((each) => each.transpile));
    throw new UsageError(`Java cannot be transpiled for '${job.target}', only for ${able}`);
  }
  refuseForeignOptions(processor, job, processor.transpileOptions);
  return processor.transpile(inputs, job);
}
