// `as`, `ar`, `ld`, `build` and `transpile`: runs the job, then writes all of its files or none.
import { join } from "node:path";
import type { Command } from "commander";
import { isRegularOrAbsent, jsonOutputs, type OutputFile, recordingReads, writeOutputs } from "../../host/files.ts";
import defer * as irDumps from "../../host/ir-dump.ts";
import { writeOutput } from "../../host/terminal.ts";
import * as jobs from "../../library/jobs/build.ts";
import type { BuildJob } from "../../processors/common/job-options.ts";
import type { Built } from "../../processors/common/processor.ts";
import { printable } from "../../support/diagnostics.ts";
import { UsageError } from "../../support/usage-error.ts";
import { jobOf } from "../arguments/job.ts";
import { makeRules } from "../output/depfile.ts";

type Paths = Partial<Record<"target" | "listing" | "map" | "assembly" | "statistics" | "depfile", string>>;

type Build = (inputs: readonly string[], job: BuildJob) => Built;

const BUILDS = {
  as: ([source], job) => jobs.assemble(source, job),
  ar: jobs.archive,
  ld: jobs.link,
  build: jobs.build,
  transpile: jobs.transpile,
} satisfies Record<string, Build>;

export function build(name: keyof typeof BUILDS, inputs: readonly string[], command: Command): void {
  const given = jobOf<Paths & { output: string }>(command);
  const { output, target, statistics, depfile } = given;
  const dumpFolder: string | undefined = command.getOptionValue("dumpIr");
  const job: BuildJob = {
    ...given,
    dumpIr: dumpFolder === undefined ? undefined : irDumps.dumpIrTo(dumpFolder),
    explain: (lines) => writeOutput(lines.map((line) => `${printable(line)}\n`).join("")),
    reportFailedBuild: (data) => writeOutputs(jsonOutputs(statistics, data), inputs),
  };
  const work = () => filesOf(BUILDS[name](inputs, job), given);
  const sources = [...inputs, ...(target === undefined || name === "transpile" ? [] : [target])];
  if (depfile === undefined) {
    writeOutputs(work(), sources);
    return;
  }

  const [files, read] = recordingReads(work);
  if (!isRegularOrAbsent(output)) throw new UsageError("--depfile needs -o to name a file, for make to look at");
  // The dependency file goes first, so that no new output is ever in place with the old list.
  writeOutputs([{ path: depfile, contents: makeRules(output, read) }, ...files], [...sources, ...read]);
}

function filesOf(built: Built, { listing, map, assembly = "", statistics }: Paths): OutputFile[] {
  const { output, otherMemories = [], companions = {} } = built;
  const ifWanted = (path: string | undefined, contents?: () => string) =>
    path === undefined || !contents ? [] : [{ path, contents: contents() }];
  return [
    output,
    ...otherMemories,
    ...(isRegularOrAbsent(output.path) ? Object.values(companions).flatMap((file) => file ?? []) : []),
    ...(built.assembly ?? []).map((file) => ({ ...file, path: join(assembly, file.path) })),
    ...ifWanted(map, built.map),
    ...ifWanted(listing, () => built.listing ?? ""),
    ...jsonOutputs(statistics, built.statistics ?? {}),
  ];
}
