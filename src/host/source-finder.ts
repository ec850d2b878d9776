// Finds the source files that debug data names.
import { realpathSync, statSync } from "node:fs";
import { basename, normalize, resolve } from "node:path";
import { InputError } from "../support/diagnostics.ts";
import { getOrCreate } from "../support/maps.ts";
import { endingLength } from "../support/path-endings.ts";
import type { Source } from "../support/source.ts";
import { readSource } from "./files.ts";

export class SourceFinder {
  private readonly found = new Map<string, Source>();
  private readonly folders: Set<string>;

  /** `programFiles` names all the program's sources, so that none is taken for another of the same last name. */
  constructor(
    folders: readonly string[],
    private readonly programFiles: () => readonly string[] = () => [],
  ) {
    this.folders = new Set(folders);
  }

  /** Notes that the debug data's `file` is at this path, so that its neighbours are looked for there too. */
  noteFound(file: string, path: string): void {
    this.folders.add(resolve(path, "../".repeat(endingLength(path, file) || 1)));
  }

  /** By the whole path, or failing that by the last name. The source's path is absolute. */
  readonly find = (file: string): Source | undefined => {
    const pathsOf = (name: string) => [...this.folders].map((folder) => resolve(folder, name)).filter(isFile);
    const others = () => this.programFiles().filter((other) => normalize(other) !== normalize(file));
    const isAnother = (path: string) => others().some((other) => endingLength(path, other) > 0);
    const path = pathsOf(file).at(0) ?? pathsOf(basename(file)).find((each) => !isAnother(each));
    return path === undefined ? undefined : this.open(path);
  };

  /** Gives the same object for all paths of a file. */
  open(path: string): Source | undefined {
    if (!isFile(path)) return undefined;
    try {
      return getOrCreate(this.found, realpathSync(path), () => readSource(resolve(path)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return undefined;
    }
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
