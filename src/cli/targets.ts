import { writeOutput } from "../host/terminal.ts";
import { didYouMean } from "../support/suggest.ts";
import { UsageError } from "./exit-status.ts";

const TARGETS = new Map([["doja", "Data Flow Oriented Java Architecture; runs Java from NAX images"]]);

export function listTargets(): void {
  for (const [name, description] of TARGETS) writeOutput(`${name.padEnd(12)}${description}\n`);
}

export function checkTarget(name: string): void {
  if (TARGETS.has(name)) return;
  throw new UsageError(`unknown target '${name}'${didYouMean(name, TARGETS.keys()) || "; see 'isaforge targets'"}`);
}
