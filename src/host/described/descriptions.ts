// Finds and loads processor descriptions.
import { dirname, join, posix, relative, sep } from "node:path";
import type { TargetInfo } from "../../elf/model.ts";
import { readingInTurn } from "../../isa/load/copied-includes.ts";
import type { IncludeReader } from "../../isa/load/declarations.ts";
import defer * as loader from "../../isa/load/load.ts";
import type { Isa } from "../../isa/model.ts";
import { inputError } from "../../support/diagnostics.ts";
import { Source } from "../../support/source.ts";
import { didYouMean } from "../../support/suggest.ts";
import { BUILT_IN_DESCRIPTIONS } from "../../targets/built-in.ts";
import { fileExists, packagePath, readSource } from "../files.ts";
import { cachedModels, packagedModel } from "./model-stores.ts";
import { type ModelStore, modelFrom } from "./saved-models.ts";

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

/** How far a description has been checked: as a built-in one is, in full, or also by the caller of `openTarget`. */
const Checks = { trusted: 0, thorough: 1, further: 2 } as const;

function builtInModel(path: string, store: ModelStore | undefined): Isa {
  const main = readSource(packagePath(`src/targets/${path}`));
  const load = (readInclude: IncludeReader) => loader.loadIsa(main, { readInclude, trusted: true });
  return modelFrom(store, { main, readInclude, checks: Checks.trusted, load });
}

function usersModel(main: Source, readInclude: IncludeReader, checkFurther?: (isa: Isa) => void): Isa {
  const load = (readInclude: IncludeReader) => {
    const isa = loader.loadIsa(main, { readInclude });
    checkFurther?.(isa);
    return isa;
  };
  return modelFrom(cachedModels(), {
    main,
    readInclude,
    checks: checkFurther ? Checks.further : Checks.thorough,
    load,
  });
}

/** For the build. */
export function saveBuiltInModels(save: (path: string, contents: Uint8Array) => void): void {
  for (const [name, path] of BUILT_IN_DESCRIPTIONS) builtInModel(path, packagedModel(name, save));
}

/**
 * Takes the name of a built-in target, or else a description or its path. `checkFurther` is for a user's description.
 * The cache remembers that it has passed, so all callers must give the same check.
 */
export function openTarget(given: string | Source, checkFurther?: (isa: Isa) => void): Target {
  const builtIn = typeof given === "string" ? BUILT_IN_DESCRIPTIONS.get(given) : undefined;
  if (typeof given === "string" && builtIn !== undefined) {
    const isa = builtInModel(builtIn, packagedModel(given));
    return { isa, info: describeTarget(isa) };
  }
  const source = typeof given === "string" ? readSource(given) : given;
  const isa = usersModel(source, readInclude, checkFurther);
  const nameOf = (path: string) =>
    path.startsWith(BUILT_IN) ? path : relative(dirname(source.path), path).replaceAll(sep, "/");
  const description = isa.sources.map(({ path, text }) => ({ name: nameOf(path), text }));
  return { isa, info: { ...describeTarget(isa), description } };
}

/** The target that an object or executable names. `path` is that file's. */
export function openNamedTarget(info: TargetInfo, path: string): Target {
  if (info.description) {
    const [main, ...included] = info.description.map(({ name, text }) => new Source(`${path}!/${name}`, text));
    return { isa: usersModel(main, readingInTurn(included)), info };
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
