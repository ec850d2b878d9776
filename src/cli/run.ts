import type { Command } from "commander";
import { jsonOutputs, refuseToOverwrite, writeOutputs } from "../host/files.ts";
import { LineLog } from "../host/line-log.ts";
import { writeError } from "../host/terminal.ts";
import type { Profiler } from "../sim/profile/profiler.ts";
import type { RunResult } from "../sim/result.ts";
import { ExitStatus } from "./exit-status.ts";
import { type OpenedFile, openForTarget } from "./file-kinds.ts";
import { printDiagnostics } from "./messages.ts";
import { refuseForeignOptions } from "./options.ts";

type RunOptions = Partial<{ target: string; maxSteps: number; trace: string; stats: string }>;

export interface ProfileOption {
  readonly profile?: boolean;
}

export interface StartedMachine {
  readonly machine: {
    readonly instructions: number;
    run(maxSteps: number, trace?: (line: string) => void): RunResult;
  };
  /** With `--profile`. */
  readonly profiler?: Profiler;
  /** Called after the run. Gives further statistics, and a report for standard error. */
  readonly finish?: () => { readonly statistics: object; readonly lines?: readonly string[] };
}

export async function run(path: string, args: readonly string[], command: Command): Promise<void> {
  const options = command.opts<RunOptions>();
  refuseToOverwrite([path], [options.trace ?? [], options.stats ?? []].flat());
  const file = openForTarget(path, options.target);
  refuseForeignOptions(command, file.kind);
  const { machine, finish, profiler } = await start(file, args, command);

  const trace = options.trace === undefined ? undefined : new LineLog(options.trace);
  const result = machine.run(options.maxSteps ?? Number.POSITIVE_INFINITY, trace && ((line) => trace.add(line)));
  trace?.close();
  const { statistics, lines = [] } = finish?.() ?? {};
  const profiled = profiler && (await finishProfile(profiler));
  for (const line of [...lines, ...(profiled?.lines ?? [])]) writeError(`${line}\n`);
  writeOutputs(
    jsonOutputs(options.stats, { instructions: machine.instructions, ...statistics, profile: profiled?.profile }),
  );
  process.exitCode = conclude(result, machine.instructions, path);
}

async function start(file: OpenedFile, args: readonly string[], command: Command): Promise<StartedMachine> {
  const { kind } = file;
  if (kind === "doja") return (await import("./run-doja.ts")).startMachine(file, args, command.opts());
  if (kind !== "described") return (await import("./run-bytecode.ts")).startMachine(file, kind, args, command.opts());
  return (await import("./run-described.ts")).startMachine(file, args, command.opts());
}

async function finishProfile(profiler: Profiler) {
  const { summarize } = await import("../sim/profile/summary.ts");
  const { reportProfile } = await import("../sim/profile/report.ts");
  const profile = summarize(profiler.finish(), profiler.clock !== undefined);
  return { profile, lines: reportProfile(profile) };
}

function conclude(result: RunResult, instructions: number, place: string): number {
  if (result.kind === "exit") return result.status & 0xff;
  const message = result.kind === "fault" ? result.message : `stopped at the limit of ${instructions} instructions`;
  const notes = result.kind === "fault" ? result.notes?.map((note) => ({ place, message: note })) : undefined;
  printDiagnostics([{ severity: "error", place, message, notes }]);
  return result.kind === "fault" ? ExitStatus.machineFault : ExitStatus.stepLimit;
}
