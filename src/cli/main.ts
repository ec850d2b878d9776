// Runs a command line, and turns whatever goes wrong into a message and an exit status.

import { CommanderError } from "commander";
import { allowUsualCacheFolder } from "../host/cache-folder.ts";
import { ClosedPipe } from "../host/streams.ts";
import { type Diagnostic, InputError } from "../support/diagnostics.ts";
import { UsageError } from "../support/usage-error.ts";
import { bindTimingModel } from "./arguments/flag-values.ts";
import { refuseSharedStreams } from "./arguments/standard-streams.ts";
import { createProgram } from "./command-line.ts";
import { ExitStatus } from "./output/exit-status.ts";
import type { MessageKind } from "./output/message-formats.ts";
import { configureMessages, formatNamedIn, printMessages } from "./output/messages.ts";

/** `mapStack` turns the bundle's places in a stack trace into those of the sources. */
export async function main(args: readonly string[], mapStack = (stack: string) => stack): Promise<void> {
  allowUsualCacheFolder();
  configureMessages({ diagnostics: formatNamedIn(args) });
  const program = createProgram(args[0]).hook("preAction", (_, command) => {
    configureMessages(command.opts());
    refuseSharedStreams(command);
  });
  try {
    await program.parseAsync(bindTimingModel(args), { from: "user" });
  } catch (error) {
    process.exitCode = report(error, mapStack);
  }
}

function report(error: unknown, mapStack: (stack: string) => string): number {
  if (error instanceof ClosedPipe) return ExitStatus.closedPipe;
  if (error instanceof InputError) return fail(error.diagnostics, "input", ExitStatus.badInput);
  if (error instanceof CommanderError && error.exitCode === 0) return ExitStatus.success;
  if (error instanceof CommanderError && error.code === "commander.help") return ExitStatus.badUsage;
  if (error instanceof CommanderError || error instanceof UsageError) {
    return fail([messageOf(error.message.replace(/^error: /, ""))], "usage", ExitStatus.badUsage);
  }
  const detail = mapStack(String(error instanceof Error ? error.stack : error));
  const message = messageOf(`internal error. Please report it, with the input that caused it.\n${detail}`);
  return fail([message], "internal", ExitStatus.internalError);
}

function messageOf(text: string): Diagnostic {
  const [message, ...details] = text.split("\n");
  return { severity: "error", message, details };
}

/** The status stands even if standard error is closed or full. */
function fail(messages: readonly Diagnostic[], kind: MessageKind, status: number): number {
  try {
    printMessages(messages, kind);
  } catch (error) {
    if (!(error instanceof ClosedPipe || error instanceof InputError)) throw error;
  }
  return status;
}
