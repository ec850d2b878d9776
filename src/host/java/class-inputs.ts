// Opens the class files, jars and folders named on a command line.
import { realpathSync } from "node:fs";
import { basename, delimiter, dirname, resolve } from "node:path";
import querystring from "node:querystring";
import type { ClassDef } from "../../java/classfile/model.ts";
import { describeForeignFile, readClass, startsLikeClass } from "../../java/classfile/read-class.ts";
import type { ClassSource } from "../../java/classpath/class-source.ts";
import { classesSource } from "../../java/classpath/classes-source.ts";
import { looksLikeJar, openJar } from "../../java/classpath/jar.ts";
import { CLASS_SUFFIX, type MisplacedClass, placedClasses } from "../../java/classpath/placement.ts";
import { InputError, inputError } from "../../support/diagnostics.ts";
import { type NamedBytes, readInput } from "../files.ts";
import { fileNameOf, filesIn, impliedRoot, listFiles, openFolder, readClassFile, statusOf } from "./class-folder.ts";

/** Gives the Java release whose classes to take from a multi-release jar. */
type Release = () => number;

/** Opens an input, which must hold at least one class. */
export function openClassInput(input: string | NamedBytes, release?: Release): ClassSource {
  const path = typeof input === "string" ? input : input.path;
  const source = typeof input === "string" ? open(path, release) : openBytes(input, release);
  if (source.names().length === 0) {
    const hasSources = statusOf(path)?.isDirectory() && listFiles(path).some((file) => file.endsWith(".java"));
    const advice = hasSources ? ", only Java source: compile it with javac first" : "";
    throw inputError(path, `it holds no class files${advice}`);
  }
  // The wrong folder gets one error here, rather than one for each class later.
  const strays: MisplacedClass[] = [];
  if (placedClasses(source, strays).next().done && strays.length > 0) throw strays[0];
  return source;
}

/** Entries are separated as for `java`, and a last part of `*` stands for the jars in a folder. */
export function openClassPath(entries: string | readonly string[], release?: Release): ClassSource[] {
  return (typeof entries === "string" ? entries.split(delimiter) : entries)
    .filter((entry) => entry !== "")
    .flatMap((entry) => (basename(entry) === "*" ? filesIn(dirname(entry), ".jar") : entry))
    .map((entry) => open(entry, release));
}

/**
 * Puts after each jar what its manifest names, directly or not. As on the JVM, names are relative to where the jar
 * really is, and one that is missing is passed over.
 */
export function followManifests(sources: readonly ClassSource[], release?: Release): ClassSource[] {
  const realPath = (path: string) => (statusOf(path)?.isFile() ? realpathSync(path) : resolve(path));
  const seen = new Set(sources.map(({ path }) => realPath(path)));
  const all: ClassSource[] = [];
  const pending = [...sources].reverse();
  for (let source = pending.pop(); source; source = pending.pop()) {
    all.push(source);
    const named: ClassSource[] = [];
    for (const entry of source.classPath ?? []) {
      const path = resolve(dirname(realPath(source.path)), querystring.unescape(entry.replace(/^file:/, "")));
      const status = path.includes("\0") ? undefined : statusOf(path);
      if (!(status?.isFile() || status?.isDirectory()) || seen.has(realPath(path))) continue;
      seen.add(realPath(path));
      named.push(open(path, release));
    }
    pending.push(...named.reverse());
  }
  return all;
}

/** Where to look for the companions of a single class file. Undefined if it came from a pipe or device. */
export function classRootOf(path: string, className: string): ClassSource | undefined {
  if (!statusOf(path)?.isFile()) return undefined;
  const root = impliedRoot(path, className);
  return root === undefined ? openFlatFolder(dirname(path)) : openFolder(root);
}

function open(path: string, release: Release | undefined): ClassSource {
  return statusOf(path)?.isDirectory() ? openFolder(path) : openBytes({ path, bytes: readInput(path) }, release);
}

function openBytes({ path, bytes }: NamedBytes, release: Release | undefined): ClassSource {
  if (startsLikeClass(bytes)) return classesSource(path, [readClass(bytes, path)]);
  if (looksLikeJar(bytes)) return openJar(path, bytes, release);
  throw inputError(path, describeForeignFile(bytes, path, "a class file or jar"));
}

/** The class files directly in a folder, known by the names that they declare. */
function openFlatFolder(folder: string): ClassSource {
  const damaged = new Map<string, InputError>();
  let classes: ClassSource | undefined;

  function readOrSetAside(path: string): ClassDef[] {
    try {
      return [readClassFile(path)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      damaged.set(basename(path), error);
      return [];
    }
  }
  function intact(): ClassSource {
    classes ??= classesSource(folder, filesIn(folder, CLASS_SUFFIX).flatMap(readOrSetAside));
    return classes;
  }

  return {
    path: folder,
    names: () => intact().names(),
    load(name) {
      const classDef = intact().load(name);
      // A damaged neighbour matters only once a class of its name is wanted.
      const error = damaged.get(fileNameOf(name));
      if (!classDef && error) throw error;
      return classDef;
    },
  };
}
