import { fileExists } from "../host/files.ts";
import { didYouMean } from "../support/suggest.ts";
import { BUILT_IN_DESCRIPTIONS } from "../targets/built-in.ts";
import { UsageError } from "./exit-status.ts";

/** Tells which kind of processor `-t` names. */
export function checkTarget(name: string): "doja" | "described" {
  if (name === "doja") return "doja";
  if (BUILT_IN_DESCRIPTIONS.has(name) || /\.isa$|[/\\]/i.test(name) || fileExists(name)) return "described";
  const hint = didYouMean(name, ["doja", ...BUILT_IN_DESCRIPTIONS.keys()]) || "; see 'isaforge targets'";
  throw new UsageError(`unknown target '${name}'${hint}`);
}
