// Finds the source files that debug data names.
import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { InputError } from "../support/diagnostics.ts";
import type { Source } from "../support/source.ts";
import { readSource } from "./files.ts";

export class SourceFinder {
  private readonly found = new Map<string, Source>();
  private readonly folders: Set<string>;

  constructor(folders: readonly string[]) {
    this.folders = new Set(folders);
  }

  /** Looks in this file's folder too, from now on. */
  addFolderOf(path: string): void {
    this.folders.add(dirname(path));
  }

  /** By the whole path, or failing that by the last name. The source's path is absolute. */
  readonly find = (file: string): Source | undefined => {
    const paths = [file, basename(file)].flatMap((name) => [...this.folders].map((folder) => resolve(folder, name)));
    const path = paths.find((each) => this.found.has(each) || isFile(each));
    try {
      if (path !== undefined && !this.found.has(path)) this.found.set(path, readSource(path));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    return path === undefined ? undefined : this.found.get(path);
  };
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
