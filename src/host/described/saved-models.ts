// Takes the model of a description from a store if it is there, and else loads it and puts it there.
//
// The build fills one store with the built-in models, and the user's cache is another. A model is used only if the
// sources that it was made from have the very same text as those at hand. Only a description without errors is saved,
// so every error comes from the loader.
import type { IncludeReader } from "../../isa/load/declarations.ts";
import type { Isa } from "../../isa/model.ts";
import type { Include, Origin } from "../../isa/saved/format.ts";
import { openModel } from "../../isa/saved/read-model.ts";
import defer * as writer from "../../isa/saved/write-model.ts";
import { checksum, wordsOfText } from "../../support/checksum.ts";
import { InputError } from "../../support/diagnostics.ts";
import { type Source, wholeOf } from "../../support/source.ts";

export interface ModelStore {
  /** Names the build of isaforge whose models are wanted. */
  readonly build: string;
  read(key: string): Int32Array | undefined;
  /** `contents` is called only if there is somewhere to put them. */
  write(key: string, contents: () => Uint8Array): void;
}

export interface ModelRequest {
  readonly main: Source;
  readonly readInclude: IncludeReader;
  /** How many stages of checking `load` does. A model that has passed more will do too. */
  readonly checks: number;
  load(readInclude: IncludeReader): Isa;
}

/**
 * What a description includes is known only from a model of it, so the first key comes from the main file alone. If the
 * model there was made with another text of some include, the next key takes in the files up to that one. So projects
 * that differ only in an include do not displace each other.
 */
export function modelFrom(store: ModelStore | undefined, request: ModelRequest): Isa {
  if (!store) return request.load(request.readInclude);
  const { build } = store;
  const sources = [request.main];
  for (;;) {
    const keyed = sources.length;
    const key = checksum(wordsOfText([build, ...sources.map(({ text }) => text)].join("\0")));
    const words = store.read(key);
    const saved = words && openModel(words, build);
    if (saved && saved.origin.checks >= request.checks) {
      if (readAlike(saved.origin, sources, request.readInclude)) return saved.read(sources);
      if (sources.length > keyed) continue;
    }
    const { isa, includes } = loadNoting(request, sources);
    const texts = isa.sources.map(({ text }) => text);
    store.write(key, () => writer.writeModel(isa, { build, checks: request.checks, includes, texts }));
    return isa;
  }
}

/**
 * Adds the includes of an origin to `sources`, for as long as all texts are the same. Up to there the loader would ask
 * for the same files, so none is read that it would not read.
 */
function readAlike({ includes, texts }: Origin, sources: Source[], readInclude: IncludeReader): boolean {
  if (sources.some(({ text }, index) => text !== texts[index])) return false;
  while (sources.length < texts.length) {
    const { name, from, isBuiltIn } = includes[sources.length - 1];
    try {
      sources.push(readInclude(name, sources[from], wholeOf(sources[from]), isBuiltIn));
    } catch (error) {
      if (error instanceof InputError) return false; // The loader meets it again, and knows its place.
      throw error;
    }
    if (sources.at(-1)?.text !== texts[sources.length - 1]) return false;
  }
  return !sources.some((_, index) => includesItself(index, sources, includes));
}

/** The one check of the loader that looks at paths. */
function includesItself(index: number, sources: readonly Source[], includes: readonly Include[]): boolean {
  for (let outer = index; outer > 0; ) {
    outer = includes[outer - 1].from;
    if (sources[outer].path === sources[index].path) return true;
  }
  return false;
}

/** Loads, and notes the includes. Those in `sources` are not read again, since a pipe can be read only once. */
function loadNoting({ load, readInclude }: ModelRequest, sources: Source[]): { isa: Isa; includes: Include[] } {
  const includes: Include[] = [];
  const isa = load((name, from, place, isBuiltIn) => {
    const index = includes.length + 1;
    sources[index] ??= readInclude(name, from, place, isBuiltIn);
    includes.push({ name, from: sources.indexOf(from), isBuiltIn });
    return sources[index];
  });
  return { isa, includes };
}
