// Loads a program for the debugger, on any processor.
import { filesOf } from "../../debug/locations.ts";
import type { Control } from "../../debug/motions.ts";
import { Session } from "../../debug/session.ts";
import type { SourceFinder } from "../../host/source-finder.ts";
import type { MachineHost } from "../../machine/host.ts";
import { type Input, type Job, pathOf } from "../../processors/common/job-options.ts";
import { once } from "../../support/maps.ts";
import { loadProgram, sourceFinderFor } from "./load.ts";

export interface Debugging {
  readonly session: Session;
  readonly sources: SourceFinder;
  /** Closes the files that the program has left open. */
  close(): void;
}

export function debug(input: Input, job: Job, host: MachineHost, takeTurn: Control["takeTurn"]): Debugging {
  const { program, files } = loadProgram(input, { isForDebugger: true, ...job });
  const programFiles = once((): string[] => filesOf(session.debuggee));
  const sources = sourceFinderFor(pathOf(input), job, programFiles);
  const session = new Session(program.debug(), { host, files }, { takeTurn, maxSteps: job.maxSteps }, sources);
  return { session, sources, close: () => files?.closeAll() };
}
