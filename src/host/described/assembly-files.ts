// Finds what `.include`, `.import` and `.incbin` name.
import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join, sep } from "node:path";
import type { Isa } from "../../isa/model.ts";
import { packagePath, readInput } from "../files.ts";
import { statusOf } from "../java/class-folder.ts";

/** Looks beside the file that asks, then in each of `folders`, then in the target's library. */
export function fileFinder({ options: { library } }: Isa, folders: readonly string[]) {
  const libraryFolder = library === undefined ? undefined : packagePath(`runtime-lib/${library}`);
  return (name: string, fromPath: string) => {
    const searched = [dirname(fromPath), ...folders, ...(libraryFolder === undefined ? [] : [libraryFolder])];
    const path = (isAbsolute(name) ? [name] : searched.map((folder) => join(folder, name))).find((each) =>
      statusOf(each)?.isFile(),
    );
    if (path === undefined) return undefined;
    // Neither where the library is installed nor the host's separator of folders may show in any output.
    const isInLibrary = libraryFolder !== undefined && path.startsWith(libraryFolder);
    const displayName = isInLibrary ? name : path.replaceAll(sep, "/");
    return { path, displayName, bytes: readInput(path), realPath: realpathSync(path) };
  };
}
