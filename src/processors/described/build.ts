// Assembles sources, and links them if asked.
import { readAssembly } from "../../asm/assemble.ts";
import { type Assembled, Assembly } from "../../asm/assembly.ts";
import { elfKind, isElf } from "../../elf/container.ts";
import { writeObject } from "../../elf/object.ts";
import { fileFinder } from "../../host/described/assembly-files.ts";
import type { Target } from "../../host/described/descriptions.ts";
import type { NamedBytes } from "../../host/files.ts";
import { isArchive } from "../../link/archives/format.ts";
import type { LinkInput, ObjectOrLibrary } from "../../link/link.ts";
import { explainingScripts } from "../../link/linker-script.ts";
import { Diagnostics, inputError } from "../../support/diagnostics.ts";
import { decodeSource, type Source } from "../../support/source.ts";
import { dialectOf } from "../../targets/dialects.ts";
import { type BuildJob, type Input, type Job, namedBytesOf } from "../common/job-options.ts";
import defer * as formats from "../common/output-formats.ts";
import type { Built } from "../common/processor.ts";
import { withDwarf } from "./dwarf-option.ts";
import defer * as linking from "./link.ts";
import defer * as linkInputs from "./link-inputs.ts";
import { openCheckedTarget } from "./open-target.ts";

/** A source that has been read, while its forms may still be open. */
interface SourcePart {
  readonly source: Source;
  readonly assembly: Assembly;
}

type Part = SourcePart | ObjectOrLibrary;

type FinishedSource = LinkInput & Pick<Assembled, "list">;

const isSource = (part: Part): part is SourcePart => "assembly" in part;

const targetOf = ({ target = "" }: Job): Target => openCheckedTarget(target);

export function assembleObject(source: Input, job: BuildJob): Built {
  const target = targetOf(job);
  const file = namedBytesOf(source);
  if (isElf(file.bytes)) throw inputError(file.path, "this is an ELF file, not assembly");
  if (isArchive(file.bytes)) throw inputError(file.path, "this is an archive, not assembly");
  const { object, list } = finish(readSource(file, target, job), job);
  return { output: { path: job.output, contents: writeObject(withDwarf(object, job)) }, listing: list() };
}

export function buildProgram(inputs: readonly Input[], job: BuildJob): Built {
  const format = formats.chooseFormat(job, "elf");
  const { objects, linked } = assembleAndLink(inputs, targetOf(job), job);
  const placed = job.listing ? linked.placed() : undefined;
  const sources = objects.filter((each) => "list" in each);
  const listing = sources.flatMap(({ object, list }) => list(placed?.get(object)) ?? []).join("\n");
  return { ...linking.filesOf(linked, format, job), listing };
}

export function assembleAndLink(inputs: readonly Input[], target: Target, job: Job) {
  const linker = new linking.Linker(job, target.info.name);
  const diagnostics = new Diagnostics();
  const eachOf = <Item, Result>(items: readonly Item[], step: (item: Item) => Result) =>
    items.flatMap((item) => diagnostics.attempt(() => [step(item)]) ?? []);
  const partOf = (input: Input) => readPart(namedBytesOf(input), target, job);
  const finished = (part: Part) => (isSource(part) ? finish(part, job) : part);
  let objects: (FinishedSource | ObjectOrLibrary)[];
  if (job.shortest ?? target.isa.options.shortest) {
    const parts = eachOf(inputs, partOf);
    const isSound = !parts.some((part) => isSource(part) && part.assembly.hasErrors);
    if (isSound && !diagnostics.hasErrors) relaxAsProgram(parts, linker);
    objects = eachOf(parts, finished);
  } else {
    objects = eachOf(inputs, (input) => finished(partOf(input)));
  }
  diagnostics.throwIfErrors();
  return { objects, linked: linker.link(objects) };
}

/** Lets the linker place the program in each round of relaxation, so that every label is a number. */
function relaxAsProgram(parts: readonly Part[], linker: linking.Linker): void {
  const assemblies = parts.filter(isSource).map(({ assembly }) => assembly);
  let diagnostics = new Diagnostics();
  Assembly.relaxTogether(assemblies, (outlines) => {
    let next = 0;
    const inputs = parts.map((part) => (isSource(part) ? { path: part.source.path, object: outlines[next++] } : part));
    diagnostics = new Diagnostics(); // Only the last round's addresses need be right.
    return linker.locate(inputs, diagnostics);
  });
  // A region that overflows is the cause of the operands that it pushes out of range, so it is reported first.
  diagnostics.throwIfErrors();
}

/** A file that is already an object or an archive is taken as it is. */
function readPart(file: NamedBytes, target: Target, job: Job): Part {
  const isBuilt = elfKind(file.bytes) === "object" || isArchive(file.bytes);
  return isBuilt ? linkInputs.readLinkInput(file, job, target.info.name) : readSource(file, target, job);
}

function readSource({ path, bytes }: NamedBytes, { isa, info }: Target, job: Job): SourcePart {
  const source = decodeSource(path, bytes);
  const options = {
    isa,
    target: info,
    defines: job.defines ?? new Map(),
    findFile: fileFinder(isa, job.includeFolders ?? []),
    listing: Boolean(job.listing),
    dialect: dialectOf(isa),
  };
  return { source, assembly: explainingScripts(source, true, () => readAssembly(source, options)) };
}

function finish({ source, assembly }: SourcePart, job: Job): FinishedSource {
  const { object, list, warnings } = explainingScripts(source, true, () => assembly.finish());
  job.warn(warnings);
  return { path: source.path, object, list };
}
