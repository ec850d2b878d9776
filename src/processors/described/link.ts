// Links objects, which name their own target, or puts them into an archive.
import { writeExecutable } from "../../elf/executable.ts";
import defer * as archiveFiles from "../../host/described/archive-files.ts";
import type { NamedBytes } from "../../host/files.ts";
import { basename } from "../../host/paths.ts";
import { isArchive } from "../../link/archives/format.ts";
import defer * as archives from "../../link/archives/write-archive.ts";
import type { ImageFormat } from "../../link/formats/formats.ts";
import type { Layout } from "../../link/layout.ts";
import { type LinkOptions, type LinkResult, link, locate, type ObjectOrLibrary } from "../../link/link.ts";
import { explainingScripts } from "../../link/linker-script.ts";
import defer * as layouts from "../../link/read-layout.ts";
import type { Diagnostics } from "../../support/diagnostics.ts";
import { once } from "../../support/maps.ts";
import { type BuildJob, type Input, type Job, namedBytesOf, sourceOf } from "../common/job-options.ts";
import { chooseFormat } from "../common/output-formats.ts";
import type { Built } from "../common/processor.ts";
import { imageFiles } from "./bank-files.ts";
import { withDwarf } from "./dwarf-option.ts";
import { objectFor, openLibraries, readEach, readLinkInput } from "./link-inputs.ts";
import { checkLinkedSize } from "./linked-size.ts";

export function linkFiles(inputs: readonly Input[], job: BuildJob): Built {
  const format = chooseFormat(job, "elf");
  const objects = readEach(inputs, (input) => readLinkInput(namedBytesOf(input), job));
  return filesOf(new Linker(job).link(objects), format, job);
}

/** An archive among the inputs gives its members. */
export function makeArchive(inputs: readonly Input[], job: BuildJob): Built {
  const files = readEach(inputs, namedBytesOf).flatMap((file): readonly (NamedBytes & { name?: string })[] => {
    return isArchive(file.bytes) ? archiveFiles.openArchive(file).members : [file];
  });
  readEach(files, objectFor);
  const members = files.map(({ path, bytes, name = path }) => ({ name: basename(name), path, bytes }));
  return { output: { path: job.output, contents: archives.writeArchive(members) } };
}

/** Links by a job's options. */
export class Linker {
  /** The layout is read only once, as it may come from a pipe. */
  private readonly options = once((): LinkOptions => {
    const { entry, base, layout, keepSymbols, gcSections } = this.job;
    return { entry, base, keepSymbols, gcSections, layout: layout === undefined ? undefined : layoutOf(layout) };
  });
  private readonly libraries = once(() => openLibraries(this.job, this.target));

  /** `target` is the name of the one that the members of libraries must be for. */
  constructor(
    private readonly job: Job,
    private readonly target?: string,
  ) {}

  locate(inputs: readonly ObjectOrLibrary[], diagnostics: Diagnostics) {
    return locate([...inputs, ...this.libraries()], this.options(), diagnostics);
  }

  link(inputs: readonly ObjectOrLibrary[]): LinkResult {
    const linked = link([...inputs, ...this.libraries()], this.options());
    this.job.warn(linked.warnings);
    return linked;
  }
}

function layoutOf(input: Input): Layout {
  const source = sourceOf(input);
  return explainingScripts(source, false, () => layouts.readLayout(source));
}

/** Without a format, the output is an ELF executable. */
export function filesOf(linked: LinkResult, format: ImageFormat | undefined, job: BuildJob): Built {
  const { executable, map } = linked;
  checkLinkedSize(linked, format, job);
  const [output, ...otherMemories] = format
    ? imageFiles(linked, format, job)
    : [{ path: job.output, contents: writeExecutable(withDwarf(executable, job)), isExecutable: true }];
  return { output, otherMemories, map };
}
