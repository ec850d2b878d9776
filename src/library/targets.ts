import { fileExists } from "../host/files.ts";
import type { Source } from "../support/source.ts";
import { didYouMean } from "../support/suggest.ts";
import { UsageError } from "../support/usage-error.ts";
import { BUILT_IN_DESCRIPTIONS } from "../targets/built-in.ts";
import { openSource } from "./arguments.ts";
import { JAVA_PROCESSORS } from "./java-processors.ts";
import type { Input, Target } from "./types.ts";

export const listTargets = (): Target[] => [
  ...JAVA_PROCESSORS.map(({ name }): Target => ({ name, kind: "java" })),
  ...[...BUILT_IN_DESCRIPTIONS.keys()].map((name): Target => ({ name, kind: "described" })),
];

/** A built-in name, the path of a description or its text, as `openTarget` takes them. */
export function describedTarget(target: Input | undefined): string | Source {
  if (target === undefined) throw new UsageError("'target' must name a processor");
  if (typeof target !== "string") return openSource(target);
  if (JAVA_PROCESSORS.some(({ name }) => name === target))
    throw new UsageError(`${target} runs only images, which 'transpile' makes`);
  if (BUILT_IN_DESCRIPTIONS.has(target) || /\.isa$/i.test(target) || fileExists(target)) return target;
  throw new UsageError(`unknown target '${target}'${didYouMean(target, [...BUILT_IN_DESCRIPTIONS.keys()])}`);
}
