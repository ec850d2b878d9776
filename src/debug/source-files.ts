// Decides which of a program's source files a user means by a path.
import { endingLength, pathParts } from "../support/path-endings.ts";
import type { Source } from "../support/source.ts";

/** Both give the same object for the same file on disk. */
export interface SourceFiles {
  /** Looks for a file that the debug data names. */
  find(file: string): Source | undefined;
  /** Reads a file by a path from the current folder. */
  open(path: string): Source | undefined;
}

/**
 * The files that are the path itself, by name or on disk. Failing that, all that it abbreviates. Failing that, the
 * longest that abbreviate it, as an editor's absolute path ends in a Java file's package and name.
 */
export function filesNamed(path: string, all: readonly string[], disk?: SourceFiles): string[] {
  const parts = pathParts(path);
  const files = all.filter((file) => pathParts(file).at(-1) === parts.at(-1));
  const wanted = disk?.open(path);
  const same = files.filter(
    (file) => pathParts(file).join("/") === parts.join("/") || (wanted && disk?.find(file) === wanted),
  );
  if (same.length > 0) return same;

  const isAbsolute = /^([a-z]:)?[\\/]/i.test(path);
  const isAnchored = isAbsolute || /^\.\.?[\\/]/.test(path);
  const isOtherFile = (file: string) => {
    const found = disk?.find(file);
    if (!found) return false;
    return wanted ? found.text !== wanted.text : !isAbsolute && endingLength(found.path, path) === 0;
  };
  const abbreviated = files.filter((file) => endingLength(file, path) > 0 && !(isAnchored && isOtherFile(file)));
  if (abbreviated.length > 0) return abbreviated;

  const longest = Math.max(1, ...files.map((file) => endingLength(path, file)));
  return files.filter((file) => endingLength(path, file) === longest && !isOtherFile(file));
}
