// Reads the objects and archives of a link.
import { isElf } from "../../elf/container.ts";
import type { ObjectFile } from "../../elf/model.ts";
import { readObject } from "../../elf/object.ts";
import defer * as archiveFiles from "../../host/described/archive-files.ts";
import type { NamedBytes } from "../../host/files.ts";
import { isArchive } from "../../link/archives/format.ts";
import defer * as libraries from "../../link/library.ts";
import { isLinkerScript, unsupportedScript } from "../../link/linker-script.ts";
import type { ObjectOrLibrary } from "../../link/take-members.ts";
import { Diagnostics, inputError } from "../../support/diagnostics.ts";
import { decodeSource } from "../../support/source.ts";
import { type Job, namedBytesOf } from "../common/job-options.ts";

/** `target` is the name of the one that objects must be for, if the job has one. */
export function readLinkInput(file: NamedBytes, job: Job, target?: string): ObjectOrLibrary {
  if (!isArchive(file.bytes)) return { path: file.path, object: objectFor(file, target) };
  const library = new libraries.Library(archiveFiles.openArchive(file), (member) => objectFor(member, target));
  job.warn(library.warnings);
  return library;
}

export function objectFor({ path, bytes }: NamedBytes, target?: string): ObjectFile {
  if (!isElf(bytes) && isLinkerScript(decodeSource(path, bytes), false)) throw unsupportedScript(path);
  const object = readObject(bytes, path);
  const { name } = object.target;
  if (target !== undefined && name !== target) throw inputError(path, `this object is for ${name}, not ${target}`);
  return object;
}

/** The libraries that the job names. */
export function openLibraries(job: Job, target?: string): ObjectOrLibrary[] {
  const { libraries: names = [], libraryFolders = [] } = job;
  if (job.listing && libraryFolders.length > 0 && names.length === 0) {
    // `build -L . -lm`, written from habit, would otherwise fail with nothing but undefined symbols.
    const message = `no library is named, but a listing is asked for; name libraries with ${job.nameOf("libraries")}`;
    job.warn([{ severity: "warning", message }]);
  }
  const find = (name: string) => archiveFiles.findLibrary(name, libraryFolders, job.nameOf("libraryFolders"));
  return readEach(names, (name) =>
    readLinkInput(namedBytesOf(typeof name === "string" ? find(name) : name), job, target),
  );
}

/** Reports the errors of all inputs at once. */
export function readEach<Item, Result>(items: readonly Item[], read: (item: Item) => Result): Result[] {
  const diagnostics = new Diagnostics();
  const results = items.flatMap((item) => diagnostics.attempt(() => [read(item)]) ?? []);
  diagnostics.throwIfErrors();
  return results;
}
