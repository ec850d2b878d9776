import { renameSync, writeFileSync } from "node:fs";

/** Writes through a temporary name, so that a command running meanwhile never sees half a file. */
export function replaceFile(path, contents) {
  const temporary = `${path}.${process.pid}.tmp`;
  writeFileSync(temporary, contents);
  renameSync(temporary, path);
}
