// Opens the inputs of a DOJA image and builds it.
import { type BuiltImage, buildDoja } from "../doja/build.ts";
import type { DojaConfig } from "../doja/isa/operation.ts";
import { classRootOf, followManifests, openClassInput, openClassPath } from "../host/class-inputs.ts";
import { readInput } from "../host/files.ts";
import { jdkFinder, OLDEST_RELEASE } from "../host/jdk.ts";
import { withProgress } from "../host/progress.ts";
import { openRuntimeLibrary } from "../host/runtime-library.ts";
import { CLASS_SUFFIX } from "../java/classpath/placement.ts";
import type { OptimizationLevel } from "../java/ssa/optimize.ts";
import { Diagnostics } from "../support/diagnostics.ts";
import { decodeSource } from "../support/source.ts";
import { isAssemblyPath } from "./doja-files.ts";
import { printDiagnostics } from "./messages.ts";

export interface ClassOptions {
  readonly main?: string;
  readonly classpath?: string;
  readonly O?: string;
  readonly all?: boolean;
  readonly jdk?: string;
  readonly keep?: readonly string[];
  readonly strict?: boolean;
}

const DEFAULT_LEVEL = 2;

export function buildFromFiles(paths: readonly string[], options: ClassOptions, config: DojaConfig): BuiltImage {
  const jdk = jdkFinder(options.jdk);
  const release = () => jdk()?.release ?? OLDEST_RELEASE;
  const diagnostics = new Diagnostics();
  const openAll = <Input>(some: readonly string[], open: (path: string) => Input): Input[] =>
    some.flatMap((path) => diagnostics.attempt(() => [open(path)]) ?? []);
  const sources = openAll(paths.filter(isAssemblyPath), (path) => decodeSource(path, readInput(path)));
  const classes = openAll(
    paths.filter((path) => !isAssemblyPath(path)),
    (path) => openClassInput(path, release),
  );
  diagnostics.throwIfErrors();

  // A single class file brings along what lies beside it, such as its nested classes.
  const companions = classes.flatMap(
    (input) => (input.path.endsWith(CLASS_SUFFIX) && classRootOf(input.path, input.names()[0])) || [],
  );
  const searched = followManifests([...classes, ...openClassPath(options.classpath ?? "", release)], release);
  const request = {
    runtime: openRuntimeLibrary(),
    classes,
    sources,
    classPath: [...searched.filter((source) => !classes.includes(source)), ...companions],
    jdk: () => jdk()?.classes,
    mainClass: options.main,
    keepAll: options.all ?? false,
    keep: options.keep ?? [],
    strict: options.strict ?? false,
    level: Number(options.O ?? DEFAULT_LEVEL) as OptimizationLevel,
    config,
  };
  const built = withProgress((progress) => buildDoja({ ...request, progress }));
  printDiagnostics(built.warnings ?? []);
  return built;
}
