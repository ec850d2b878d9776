// Chooses the files that go into an image for `getResourceAsStream`.
import { inputError } from "../../../support/diagnostics.ts";
import type { ClassSource } from "../../classpath/class-source.ts";
import { CLASS_SUFFIX } from "../../classpath/placement.ts";
import type { ClassSources } from "../classes/class-loader.ts";
import type { Program } from "../closed-program.ts";

const MAX_RESOURCE_BYTES = 32 << 20;
/** Signatures, build records, sources and class files, which few programs read. */
const CLUTTER = /^META-INF\/(maven\/|[^/]*\.(SF|RSA|DSA|EC)$)|\.(java|class)$/;

interface Offer {
  readonly name: string;
  readonly source: ClassSource;
}

/** The files of the inputs and the class path, with their class files. */
export function resourcesMatching(matches: (name: string) => boolean, { inputs, classPath }: ClassSources): Offer[] {
  return [...inputs, ...classPath].flatMap((source) => {
    const classFiles = source.resource ? source.names().map((name) => name + CLASS_SUFFIX) : [];
    return [...(source.resourceNames?.() ?? []), ...classFiles].filter(matches).map((name) => ({ name, source }));
  });
}

/** The files of the inputs, of class path entries that gave a class or have none, and those that a rule keeps. */
function chosenResources({ loader, reflected }: Program): Offer[] {
  const { inputs, classPath } = loader.sources;
  const wanted = classPath.filter((source) => loader.usedSources.has(source) || source.names().length === 0);
  const sources = new Set([...inputs, ...wanted]);
  return resourcesMatching(() => true, loader.sources).filter(
    ({ name, source }) => reflected.keptResources.has(name) || (sources.has(source) && !CLUTTER.test(name)),
  );
}

/** Without class files, which are known by their classes. */
export function droppedResources(program: Program): string[] {
  const chosen = new Set(chosenResources(program).map(({ name }) => name));
  const isDropped = (name: string) => !chosen.has(name) && !name.endsWith(CLASS_SUFFIX);
  return [...new Set(resourcesMatching(isDropped, program.loader.sources).map(({ name }) => name))];
}

/** The chosen files of the inputs and the class path, and those of the JDK that its code or a rule names. */
export function findResources(program: Program): { name: string; bytes: Uint8Array }[] {
  const { loader, reflected } = program;
  const offers = chosenResources(program);
  const platform = reflected.resourceNames.size > 0 ? loader.sources.jdk() : undefined;
  if (platform) offers.push(...[...reflected.resourceNames].map((name) => ({ name, source: platform })));

  let total = 0;
  return offers.flatMap(({ name, source }) => {
    const bytes = source.resource?.(name);
    total += bytes?.length ?? 0;
    if (total > MAX_RESOURCE_BYTES) {
      const limit = `${MAX_RESOURCE_BYTES >> 20} MiB`;
      throw inputError(source.path, `with ${name}, the resources for the image pass the limit of ${limit}`);
    }
    return bytes ? { name, bytes } : [];
  });
}
