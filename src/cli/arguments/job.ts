// Turns a parsed command into a job for the library.
import type { Command } from "commander";
import defer * as tuning from "../../host/engine-tuning.ts";
import defer * as progress from "../../host/progress.ts";
import type { Failure } from "../../library/checks/ending.ts";
import type { Job } from "../../processors/common/job-options.ts";
import { ExitStatus } from "../output/exit-status.ts";
import { printMessages, reportWarnings } from "../output/messages.ts";

/** Each flag stores its value under the name that jobs know it by. `Own` types those that only the command uses. */
export function jobOf<Own = unknown>(command: Command, args: readonly string[] = []): Job & Own {
  const job: Job = {
    ...command.opts(),
    args,
    nameOf(name) {
      const option = command.options.find((each) => each.attributeName() === name);
      return (name === "target" ? option?.short : option?.long) ?? option?.short ?? name;
    },
    warn: reportWarnings,
    compiling: compileTuned,
  };
  return job as Job & Own;
}

/** A program with this many methods takes seconds to compile. */
const MANY_METHODS = 2000;

const compileTuned: Job["compiling"] = (work) =>
  tuning.tunedForCompiling((isLong) =>
    progress.withProgress((show) =>
      work((activity, done, total) => {
        if (done >= MANY_METHODS) isLong();
        show(activity, done, total);
      }),
    ),
  );

/** The first failure decides the exit status. */
export function reportFailures(failures: readonly Failure[]): void {
  for (const { kind, diagnostic } of failures) printMessages([diagnostic], kind);
  if (failures.length > 0) process.exitCode = ExitStatus[failures[0].kind];
}
