// Compares the names of source files, which debug data may give with any number of their folders.

/** The names in a path, with `.` and inner `..` resolved. An absolute path starts with an empty name. */
export function pathParts(path: string): string[] {
  const parts = /^[\\/]/.test(path) ? [""] : [];
  for (const part of path.split(/[\\/]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts;
}

/** How many names `ending` has, if the path ends in them, or else 0. */
export function endingLength(path: string, ending: string): number {
  const [all, last] = [pathParts(path), pathParts(ending).filter((part) => part !== "" && part !== "..")];
  return last.every((part, index) => part === all.at(index - last.length)) ? last.length : 0;
}
