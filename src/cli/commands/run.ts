import type { Command } from "commander";
import {
  inheritedDescriptor,
  isRegularOrAbsent,
  jsonOutputs,
  refuseToOverwrite,
  writeOutputs,
} from "../../host/files.ts";
import { guestHost, NO_INPUT, writeError } from "../../host/terminal.ts";
import { endingOf } from "../../library/checks/ending.ts";
import defer * as learning from "../../library/jobs/learn.ts";
import * as jobs from "../../library/jobs/run.ts";
import { UsageError } from "../../support/usage-error.ts";
import { jobOf, reportFailures } from "../arguments/job.ts";
import { ExitStatus } from "../output/exit-status.ts";

type Paths = Partial<Record<"trace" | "retireTrace" | "compareTrace" | "expect" | "stats" | "keepFile", string>>;

const given = (...paths: (string | undefined)[]): string[] => paths.flatMap((path) => path ?? []);

export function run(path: string, args: readonly string[], command: Command): void {
  const job = jobOf<Paths>(command, args);
  const { trace, retireTrace, compareTrace, expect, stats, keepFile }: Paths = job;
  const outputs = given(trace, retireTrace, stats, job.learn ? keepFile : undefined);
  refuseToOverwrite(given(path, expect, compareTrace), outputs);
  const shared = outputs.find((output, index) => outputs.indexOf(output) < index && isRegularOrAbsent(output));
  if (shared !== undefined) throw new UsageError(`'${shared}' is named for two outputs`);

  const logIsStandardInput = compareTrace !== undefined && inheritedDescriptor(compareTrace) === 0;
  const host = logIsStandardInput ? { ...guestHost, ...NO_INPUT } : guestHost;
  const save = (contents: Uint8Array) => writeOutputs(given(keepFile).map((file) => ({ path: file, contents })));
  const { result, failures, statistics, report } = job.learn
    ? learning.learn(path, job, host, save)
    : jobs.run(path, job, host);
  for (const line of report) writeError(`${line}\n`);
  writeOutputs(jsonOutputs(stats, statistics));

  // A check that passes gives 0, so that no status of the guest's can be taken for a difference.
  const isChecked = (expect ?? compareTrace ?? job.expectStatus) !== undefined;
  if (failures.length > 0) reportFailures(failures);
  else process.exitCode = isChecked ? ExitStatus.success : endingOf(result);
}
