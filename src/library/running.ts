// The public forms of the jobs that run a program.
import defer * as commandLine from "../debug/command-line.ts";
import defer * as gdb from "../debug/gdb/connection.ts";
import type { RunResult } from "../machine/result.ts";
import { pathOf } from "../processors/common/job-options.ts";
import { once } from "../support/maps.ts";
import { Source, wholeOf } from "../support/source.ts";
import { inputOf, jobOf, stdinOf } from "./arguments.ts";
import { plainDiagnostic } from "./diagnostics.ts";
import defer * as debugging from "./jobs/debug.ts";
import defer * as learning from "./jobs/learn.ts";
import { run } from "./jobs/run.ts";
import { MemoryHost } from "./memory-host.ts";
import type * as api from "./types.ts";

/** A call cannot be interrupted, so by default even an endless program ends. */
const DEFAULT_MAX_STEPS = 1e9;

function prepare(program: api.Input, options: api.MachineOptions) {
  const input = inputOf(program);
  const { maxSteps = DEFAULT_MAX_STEPS } = options;
  return { input, job: jobOf({ ...options, maxSteps }), host: new MemoryHost(pathOf(input), stdinOf(options)) };
}

export function runProgram(program: api.Input, options: api.RunOptions): api.RunResult {
  const { input, job, host } = prepare(program, options);
  let keepFile: api.OutputFile | undefined;
  const save = (contents: Uint8Array) => {
    keepFile = { path: pathOf(job.keepFile ?? ""), contents };
  };
  const { result, failures, statistics, report } = job.learn
    ? learning.learn(input, job, host, save)
    : run(input, job, host);
  const { profile, ...counts } = statistics;
  const difference = failures.find(({ kind }) => kind === "difference")?.diagnostic;
  return {
    ending: endingOf(result),
    ...host.written(),
    instructions: counts.instructions,
    statistics: counts,
    ...(profile && { profile }),
    ...(report.length > 0 && { report: report.map((line) => `${line}\n`).join("") }),
    ...(difference && { difference: plainDiagnostic(difference) }),
    ...(keepFile && { keepFile }),
    warnings: job.warnings,
  };
}

function endingOf(result: RunResult): api.Ending {
  if (result.kind === "exit") return { kind: "exit", status: result.status & 0xff };
  if (result.kind === "fault") return { kind: "fault", message: result.message, notes: result.notes ?? [] };
  return { kind: "limit" };
}

export function debugProgram(program: api.Input, options: api.MachineOptions): api.DebugSession {
  const { input, job, host } = prepare(program, options);
  const { session, sources, close } = debugging.debug(input, job, host, async () => false);
  const perform = (text: string) => {
    const line = commandLine.parseCommand(wholeOf(new Source("<command>", text)));
    return line ? commandLine.perform(line, { session, findSource: sources.find }) : "";
  };
  let sent: Uint8Array[] = [];
  const connect = once(() => {
    const warn = (message: string) => job.warn([{ severity: "warning", message }]);
    return new gdb.GdbConnection({ session, findSource: sources.find }, { send: (bytes) => sent.push(bytes), warn });
  });
  const answerGdb = async (bytes: Uint8Array) => {
    sent = [];
    await connect().receive(bytes);
    return Uint8Array.from(sent.flatMap((part) => [...part]));
  };
  let last: Promise<unknown> = Promise.resolve();
  // A command waits for the one before it, however that ends.
  const inTurn = <Result>(act: () => Result | Promise<Result>) => {
    const result = last.then(act, act);
    last = result;
    return result;
  };
  return {
    command: (text) => inTurn(() => perform(text)),
    gdb: (bytes) => inTurn(() => answerGdb(bytes)),
    output: () => host.written(),
    close,
    warnings: job.warnings,
  };
}
