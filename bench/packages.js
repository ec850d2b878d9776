// Finds out what a suite lacks before it spends any time.
import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { BenchError } from "./measure.js";

function isInstalled(commandOrPath) {
  if (isAbsolute(commandOrPath)) return existsSync(commandOrPath);
  return (process.env.PATH ?? "").split(delimiter).some((folder) => existsSync(join(folder, commandOrPath)));
}

/** Each argument maps Debian packages to a command or file that they install. */
export function requirePackages(...needs) {
  const missing = Object.entries(Object.assign({}, ...needs)).filter(([, evidence]) => !isInstalled(evidence));
  if (missing.length === 0) return;
  const lacking = missing.map(([, evidence]) => evidence).join(", ");
  throw new BenchError(`cannot find ${lacking}: install ${missing.map(([name]) => name).join(" ")}`);
}
