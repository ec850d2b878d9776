import type { Command } from "commander";
import { UsageError } from "../exit-status.ts";

export async function debug(path: string | undefined, args: readonly string[], command: Command): Promise<void> {
  if (command.opts().dap) return (await import("../debugger/adapter.ts")).serveAdapter(path, args, command);
  if (path === undefined) throw new UsageError("name the program to debug, or use --dap");
  return (await import("../debugger/terminal.ts")).debugInTerminal(path, args, command);
}
