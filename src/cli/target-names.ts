import { fileExists } from "../host/files.ts";
import { didYouMean } from "../support/suggest.ts";
import { BUILT_IN_DESCRIPTIONS } from "../targets/built-in.ts";
import { BYTECODE_TARGETS, type BytecodeTarget } from "./bytecode/targets.ts";
import { UsageError } from "./exit-status.ts";

export type ProcessorKind = "doja" | "described" | BytecodeTarget;

export const JAVA_TARGETS = ["doja", ...BYTECODE_TARGETS.map(({ name }) => name)];

/** Tells which kind of processor `-t` names. */
export function checkTarget(name: string): ProcessorKind {
  if (name === "doja") return "doja";
  const bytecode = BYTECODE_TARGETS.find((target) => target.name === name);
  if (bytecode) return bytecode;
  if (BUILT_IN_DESCRIPTIONS.has(name) || /\.isa$|[/\\]/i.test(name) || fileExists(name)) return "described";
  const hint = didYouMean(name, [...JAVA_TARGETS, ...BUILT_IN_DESCRIPTIONS.keys()]) || "; see 'isaforge targets'";
  throw new UsageError(`unknown target '${name}'${hint}`);
}
