import type { Command } from "commander";
import { UsageError } from "../../support/usage-error.ts";
import defer * as adapter from "./adapter.ts";
import defer * as gdb from "./gdb.ts";
import defer * as terminal from "./terminal.ts";

export async function debug(path: string | undefined, args: readonly string[], command: Command): Promise<void> {
  if (command.opts().dap) return adapter.serveAdapter(path, args, command);
  if (path === undefined) throw new UsageError("name the program to debug, or use --dap");
  if (command.opts().gdb) return gdb.serveGdb(path, args, command);
  return terminal.debugInTerminal(path, args, command);
}
