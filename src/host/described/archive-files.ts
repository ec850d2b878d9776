// Finds libraries, and the files that thin archives stand for.
import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { type Archive, readArchive } from "../../link/archives/read-archive.ts";
import { inputError } from "../../support/diagnostics.ts";
import { getOrCreate } from "../../support/maps.ts";
import { fileExists, isRegularOrAbsent, type NamedBytes, readInput } from "../files.ts";

const isFile = (path: string): boolean => fileExists(path) && isRegularOrAbsent(path);

export function openArchive({ path, bytes }: NamedBytes): Archive {
  const contents = new Map<string, Uint8Array>();
  return readArchive(bytes, path, (name) => {
    // Not `join`, which would cancel ".." against a folder that is a link.
    const file = isAbsolute(name) || dirname(path) === "." ? name : `${dirname(path)}/${name}`;
    if (!isFile(file)) throw inputError(path, `this thin archive stands for ${file}, but there is no such file`);
    return getOrCreate(contents, realpathSync(file), () => readInput(file));
  });
}

/** As in GNU ld, `m` stands for `libm.a`, and `:m.a` for `m.a`. What looks like a path is taken as one. */
export function findLibrary(name: string, folders: readonly string[], foldersOption: string): string {
  const isExact = name.startsWith(":");
  if (!isExact && /\.a$|[/\\]/.test(name)) return name;
  const file = isExact ? name.slice(1) : `lib${name}.a`;
  const found = folders.map((folder) => join(folder, file)).find(isFile);
  if (found !== undefined) return found;
  const where = folders.length > 0 ? ` in ${folders.join(", ")}` : `; give its folder with ${foldersOption}`;
  throw inputError(undefined, `cannot find the library ${file}${where}`);
}
