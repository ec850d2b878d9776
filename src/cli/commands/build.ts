import type { Command } from "commander";
import { refuseForeignOptions } from "../options.ts";
import { checkTarget } from "../target-names.ts";

export async function build(paths: readonly string[], command: Command): Promise<void> {
  const kind = checkTarget(command.getOptionValue("target"));
  refuseForeignOptions(command, kind);
  if (kind !== "described") await (await import("./transpile.ts")).transpile(paths, command.opts());
  else await (await import("../described/build.ts")).buildDescribed(paths, command.opts());
}
