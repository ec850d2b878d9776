import type { Command } from "commander";
import { jsonOutputs, refuseToOverwrite, writeOutputs } from "../host/files.ts";
import { LineLog } from "../host/line-log.ts";
import type { RunResult } from "../sim/result.ts";
import { ExitStatus } from "./exit-status.ts";
import { openForTarget } from "./file-kinds.ts";
import { printDiagnostics } from "./messages.ts";
import { refuseForeignOptions } from "./options.ts";

type RunOptions = Partial<{ target: string; maxSteps: number; trace: string; stats: string }>;

export async function run(path: string, args: readonly string[], command: Command): Promise<void> {
  const options = command.opts<RunOptions>();
  refuseToOverwrite([path], [options.trace ?? [], options.stats ?? []].flat());
  const file = openForTarget(path, options.target);
  refuseForeignOptions(command, file.kind);
  const { startMachine } = await (file.kind === "doja" ? import("./run-doja.ts") : import("./run-described.ts"));
  const machine = await startMachine(file, args, command.opts());

  const trace = options.trace === undefined ? undefined : new LineLog(options.trace);
  const result = machine.run(options.maxSteps ?? Number.POSITIVE_INFINITY, trace && ((line) => trace.add(line)));
  trace?.close();
  writeOutputs(
    jsonOutputs(options.stats, {
      instructions: machine.instructions,
      ...("statistics" in machine && machine.statistics),
    }),
  );
  process.exitCode = conclude(result, machine.instructions, path);
}

function conclude(result: RunResult, instructions: number, place: string): number {
  if (result.kind === "exit") return result.status & 0xff;
  const message = result.kind === "fault" ? result.message : `stopped at the limit of ${instructions} instructions`;
  const notes = result.kind === "fault" ? result.notes?.map((note) => ({ place, message: note })) : undefined;
  printDiagnostics([{ severity: "error", place, message, notes }]);
  return result.kind === "fault" ? ExitStatus.machineFault : ExitStatus.stepLimit;
}
