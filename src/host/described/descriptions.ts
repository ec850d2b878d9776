// Finds and loads processor descriptions.
import { dirname, join, posix, relative, sep } from "node:path";
import type { TargetInfo } from "../../elf/model.ts";
import type { IncludeReader } from "../../isa/load/declarations.ts";
import { loadIsa, reloadIsa } from "../../isa/load/load.ts";
import type { Isa } from "../../isa/model.ts";
import { inputError } from "../../support/diagnostics.ts";
import { Source } from "../../support/source.ts";
import { didYouMean } from "../../support/suggest.ts";
import { BUILT_IN_DESCRIPTIONS } from "../../targets/built-in.ts";
import { fileExists, packagePath, readSource } from "../files.ts";
import { readSavedModel, savedModel } from "./saved-models.ts";

export interface Target {
  readonly isa: Isa;
  readonly info: TargetInfo;
}

/** Starts the name of a built-in file that a description includes. Executables store it, so it is no real path. */
const BUILT_IN = "built-in:";

const builtInFile = (path: string): Source =>
  new Source(BUILT_IN + path, readSource(packagePath(`src/targets/${path}`)).text);

const readInclude: IncludeReader = (name, from, place, isBuiltIn) => {
  if (isBuiltIn) {
    const path = BUILT_IN_DESCRIPTIONS.get(name);
    if (path !== undefined) return builtInFile(path);
    const hint = didYouMean(name, BUILT_IN_DESCRIPTIONS.keys()) || "; the name of a file goes in quotes";
    throw inputError(place, `there is no built-in description '${name}'${hint}`);
  }
  if (from.path.startsWith(BUILT_IN)) {
    return builtInFile(posix.join(posix.dirname(from.path.slice(BUILT_IN.length)), name));
  }
  const path = join(dirname(from.path), name);
  if (!fileExists(path)) throw inputError(place, `cannot find ${path}`);
  return readSource(path);
};

/** Takes the name of a built-in target, or else a description or its path. */
export function openTarget(given: string | Source): Target {
  const builtIn = typeof given === "string" ? BUILT_IN_DESCRIPTIONS.get(given) : undefined;
  if (builtIn !== undefined) {
    const isa = loadIsa(readSource(packagePath(`src/targets/${builtIn}`)), { readInclude, trusted: true });
    return { isa, info: describeTarget(isa) };
  }
  const source = typeof given === "string" ? readSource(given) : given;
  const isa = loadIsa(source, { readInclude });
  const nameOf = (path: string) =>
    path.startsWith(BUILT_IN) ? path : relative(dirname(source.path), path).replaceAll(sep, "/");
  const description = isa.sources.map(({ path, text }) => ({ name: nameOf(path), text }));
  return { isa, info: { ...describeTarget(isa), description } };
}

/** The same for a command that runs nothing, and so needs no behaviours. */
export function openAssemblyTarget(given: string | Source): Target {
  const isa = typeof given === "string" && BUILT_IN_DESCRIPTIONS.has(given) ? readSavedModel(given) : undefined;
  return isa ? { isa, info: describeTarget(isa) } : openTarget(given);
}

/** The files that the build writes for `openAssemblyTarget`. */
export const savedModels = () =>
  [...BUILT_IN_DESCRIPTIONS.keys()].map((name) => savedModel(name, openTarget(name).isa));

/** The target that an object or executable names. `path` is that file's. */
export function openNamedTarget(info: TargetInfo, path: string): Target {
  if (info.description) {
    return { isa: reloadIsa(info.description.map(({ name, text }) => new Source(`${path}!/${name}`, text))), info };
  }
  if (!BUILT_IN_DESCRIPTIONS.has(info.name))
    throw inputError(path, `it is for the target '${info.name}', which is not built in`);
  return openTarget(info.name);
}

function describeTarget({ name, memories, dataMemory, options }: Isa): TargetInfo {
  return {
    name,
    memories: memories.map(({ index, packsBytes, ...space }) => space),
    dataMemory: dataMemory.index,
    origin: options.origin,
    ...(options.importsFirst && { importsFirst: true }),
    ...(options.hasZeroPage && { hasZeroPage: true }),
    ...(options.isFlat && { isFlat: true }),
    elfMachine: options.elfMachine,
    elfFlags: options.elfFlags,
  };
}
