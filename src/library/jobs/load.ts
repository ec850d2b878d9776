// What running and debugging begin with.
import defer * as grantedFolders from "../../host/granted-folder.ts";
import { dirname } from "../../host/paths.ts";
import defer * as sources from "../../host/source-finder.ts";
import type { Input, Job } from "../../processors/common/job-options.ts";
import { openProgram, refuseForeignOptions } from "../../processors/registry.ts";
import { UsageError } from "../../support/usage-error.ts";

/** The caller closes `files`, the folder that the job grants, when the program is done with it. */
export function loadProgram(input: Input, job: Job) {
  const { processor, file } = openProgram(input, job);
  refuseForeignOptions(processor, job);
  const { folder, workingFolder } = job;
  if (folder === undefined && workingFolder !== undefined) {
    throw new UsageError(`${job.nameOf("workingFolder")} needs a folder granted with ${job.nameOf("folder")}`);
  }
  const grant = { workingFolder, maxOpenFiles: processor.maxOpenFiles, isRoot: processor.hasAbsoluteNames };
  const files = folder === undefined ? undefined : grantedFolders.openGrantedFolder(folder, grant);
  return { program: processor.load(file, job), files };
}

/** `path` is the program's, which may be a folder of classes. */
export function sourceFinderFor(path: string, job: Job, programFiles?: () => readonly string[]): sources.SourceFinder {
  const { sourcePath = [], includeFolders = [] } = job;
  return new sources.SourceFinder([...sourcePath, ".", path, dirname(path), ...includeFolders], programFiles);
}
