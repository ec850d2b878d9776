// Runs a program on any processor, with the traces, counts and checks that the job asks for.
import { openLog } from "../../host/line-log.ts";
import type { Miss } from "../../java/machine/simulator/misses.ts";
import type { MachineHost } from "../../machine/host.ts";
import defer * as profileReports from "../../machine/profile/report.ts";
import defer * as profiles from "../../machine/profile/summary.ts";
import type { RunResult } from "../../machine/result.ts";
import { type Input, isGiven, type Job, pathOf } from "../../processors/common/job-options.ts";
import type { Machine } from "../../processors/common/processor.ts";
import type { Diagnostic } from "../../support/diagnostics.ts";
import { UsageError } from "../../support/usage-error.ts";
import { TooMuchOutput } from "../checks/captured-output.ts";
import { endingOf, type Failure, judgeEnding } from "../checks/ending.ts";
import defer * as expectations from "../checks/expected-output.ts";
import defer * as missing from "../checks/misses.ts";
import defer * as retirement from "../checks/retirement.ts";
import { loadProgram, sourceFinderFor } from "./load.ts";

export interface Outcome {
  readonly result: RunResult;
  /** Empty if the program exited and passed its checks, or ended as expected. A difference comes first. */
  readonly failures: readonly Failure[];
  readonly statistics: { readonly instructions: number; readonly profile?: profiles.Profile };
  /** What reflection looked for, and the image lacks. */
  readonly misses: readonly Miss[];
  /** What the timing model and the profiler have to say. */
  readonly report: readonly string[];
}

export function run(input: Input, job: Job, host: MachineHost): Outcome {
  const path = pathOf(input);
  refuseCombinedObservers(job);
  const expected = job.expect === undefined ? undefined : new expectations.ExpectedOutput(job.expect);
  const { program, files } = loadProgram(input, job);
  try {
    const machine = program.start({ host: expected ? { ...host, writeOutput: expected.captured.write } : host, files });
    const { result, difference } = execute(machine, path, job);
    const counts = gatherCounts(machine);
    const ending = endingOf(result);
    const isCutShort = typeof ending !== "number" && ending !== job.expectStatus;
    const found = difference ?? expected?.difference(isCutShort);
    const failures: Failure[] = found ? [{ kind: "difference", diagnostic: found }] : [];
    // After a difference, only a fault is still worth telling.
    if (!found || ending === "fault") {
      const wanted = job.expectStatus ?? (expected ? 0 : undefined);
      failures.push(...judgeEnding(result, counts.statistics.instructions, path, wanted));
    }
    // A run that has passed its checks did not need what it missed.
    const isChecked = (expected ?? job.compareTrace) !== undefined;
    const misses = isChecked && failures.length === 0 ? [] : (machine.misses?.() ?? []);
    if (misses.length > 0) job.warn(missing.missWarnings(misses, path, ending !== 0));
    return { result, failures, misses, ...counts };
  } finally {
    files?.closeAll();
  }
}

/** A retirement trace steps the machine by itself, so nothing else can watch the run. */
function refuseCombinedObservers(job: Job): void {
  const trace = (["retireTrace", "compareTrace"] as const).find((option) => isGiven(job, option));
  const other = (["trace", "timing", "profile"] as const).find((option) => isGiven(job, option));
  if (trace && other) throw new UsageError(`${job.nameOf(trace)} cannot be used with ${job.nameOf(other)}`);
}

function execute(machine: Machine, path: string, job: Job): { result: RunResult; difference?: Diagnostic } {
  const trace = job.trace === undefined ? undefined : openLog(job.trace);
  try {
    if ((job.compareTrace ?? job.retireTrace) !== undefined) {
      return retirement.runRetiring(machine.retiring(), job, sourceFinderFor(path, job));
    }
    const maxSteps = job.maxSteps ?? Number.POSITIVE_INFINITY;
    return { result: machine.simulator.run(maxSteps, trace && ((line) => trace.add(line))) };
  } catch (error) {
    if (error instanceof TooMuchOutput) return { result: { kind: "limit" } };
    throw error;
  } finally {
    trace?.close();
  }
}

function gatherCounts({ simulator, finish, profiler }: Machine): Pick<Outcome, "statistics" | "report"> {
  const { statistics, lines = [] } = finish?.() ?? {};
  const profile = profiler && profiles.summarize(profiler.finish(), profiler.clock !== undefined);
  return {
    statistics: { instructions: simulator.instructions, ...statistics, ...(profile && { profile }) },
    report: [...lines, ...(profile ? profileReports.reportProfile(profile) : [])],
  };
}
