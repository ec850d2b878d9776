// A folder as a source of classes. Nothing is listed or read until it is asked for.
import { readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { ClassDef } from "../../java/classfile/model.ts";
import { readClass } from "../../java/classfile/read-class.ts";
import type { ClassSource } from "../../java/classpath/class-source.ts";
import {
  CLASS_SUFFIX,
  classNameOfPath,
  isHidden,
  isResourcePath,
  MisplacedClass,
} from "../../java/classpath/placement.ts";
import { readInput } from "../files.ts";
import { accessing, errorCode } from "../system-errors.ts";

const MEANS_ABSENT = ["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG"];

export function openFolder(root: string): ClassSource {
  let names: readonly string[] | undefined;
  return {
    path: root,
    names() {
      names ??= listFiles(root)
        .flatMap((path) => classNameOfPath(path) ?? [])
        .sort();
      return names;
    },
    resourceNames: () => listFiles(root).filter(isResourcePath).sort(),
    resource: (name) => readInput(join(root, name)),
    load(name) {
      // Names come from class files, and must not lead out of the folder.
      if (classNameOfPath(name + CLASS_SUFFIX) === undefined) return undefined;
      const path = join(root, name + CLASS_SUFFIX);
      if (!statusOf(path)?.isFile()) return undefined;
      const classDef = readClassFile(path);
      if (classDef.name === name) return classDef;
      const keepsItsName = basename(path) === fileNameOf(classDef.name);
      const packageRoot = keepsItsName ? impliedRoot(path, classDef.name) : undefined;
      throw new MisplacedClass(
        classDef,
        packageRoot === undefined
          ? `move it to ${join(root, classDef.name + CLASS_SUFFIX)}`
          : `give the folder ${packageRoot} instead of ${root}`,
      );
    },
  };
}

export const readClassFile = (path: string): ClassDef => readClass(readInput(path), path);

export const fileNameOf = (className: string): string => className.slice(className.lastIndexOf("/") + 1) + CLASS_SUFFIX;

/** The top of the package tree that a class file sits in; undefined if its folders do not spell its package. */
export function impliedRoot(path: string, className: string): string | undefined {
  const packages = className.split("/").slice(0, -1);
  const folder = resolve(dirname(path));
  if (packages.length > 0 && !folder.endsWith(sep + packages.join(sep))) return undefined;
  const root = resolve(folder, ...packages.map(() => ".."));
  return isAbsolute(path) ? root : relative("", root) || ".";
}

/** Follows links. Undefined if nothing is there. */
export function statusOf(path: string): Stats | undefined {
  return accessing(path, "read", () => {
    try {
      return statSync(path, { throwIfNoEntry: false });
    } catch (error) {
      if (MEANS_ABSENT.includes(errorCode(error) ?? "")) return undefined;
      throw error;
    }
  });
}

/** The files directly in a folder whose names end in the suffix, as sorted paths. */
export function filesIn(folder: string, suffix: string): string[] {
  return accessing(folder, "read", () => readdirSync(folder))
    .filter((name) => !isHidden(name) && name.toLowerCase().endsWith(suffix))
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => statusOf(path)?.isFile());
}

/** All files below a folder, as relative paths with slashes. Each real folder is entered once. */
export function listFiles(root: string): string[] {
  const realPath = (path: string) => accessing(path, "read", () => join(realpathSync.native(path), sep));
  const realRoot = realPath(root);
  const entered = new Set<string>();
  const files: string[] = [];
  // Links wait until the real folders are done, so that an alias never takes the place of what it points to.
  const starts = [""];

  function enter(prefix: string): void {
    const folder = join(root, prefix);
    const real = realPath(folder);
    if (entered.has(real) || (prefix !== "" && realRoot.startsWith(real))) return;
    entered.add(real);
    const entries = accessing(folder, "read", () => readdirSync(folder, { withFileTypes: true }));
    for (const entry of entries.sort((left, right) => (left.name < right.name ? -1 : 1))) {
      if (isHidden(entry.name)) continue;
      const target = entry.isSymbolicLink() ? statusOf(join(folder, entry.name)) : entry;
      if (target?.isFile()) files.push(prefix + entry.name);
      else if (entry.isDirectory()) enter(`${prefix}${entry.name}/`);
      else if (target?.isDirectory()) starts.push(`${prefix}${entry.name}/`);
    }
  }

  for (const start of starts) enter(start);
  return files;
}
