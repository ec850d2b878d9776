// Starts the debugger for one of its front ends.
import { setImmediate } from "node:timers/promises";
import type { Command } from "commander";
import { readInput, STANDARD_INPUT } from "../../host/files.ts";
import { guestHost, inputFrom } from "../../host/terminal.ts";
import { type Debugging, debug } from "../../library/jobs/debug.ts";
import type { MachineHost } from "../../machine/host.ts";
import { UsageError } from "../../support/usage-error.ts";
import { jobOf } from "../arguments/job.ts";
import { usesOf } from "../arguments/standard-streams.ts";

export interface Launched extends Debugging {
  /** Ends the motion that is under way. */
  pause(): void;
}

/** `streams` replace those of the process. */
export function launch(
  path: string,
  args: readonly string[],
  command: Command,
  streams: Partial<MachineHost>,
  isForDebugger = true,
): Launched {
  const job = jobOf<{ input?: string }>(command, args);
  if (streams.readInput && usesOf(STANDARD_INPUT, command) > 0) {
    throw new UsageError("the debugger reads its commands from standard input, so no file can be '-'");
  }
  const input = job.input === undefined ? undefined : inputFrom(readInput(job.input));
  let wantsPause = false;
  const takeTurn = async () => {
    wantsPause = false;
    await setImmediate();
    await setImmediate(); // Input and signals are polled between the two.
    return wantsPause;
  };
  const pause = () => {
    wantsPause = true;
  };
  return { ...debug(path, { ...job, isForDebugger }, { ...guestHost, ...streams, ...input }, takeTurn), pause };
}
