// The format of an output, and the files that it takes.

import { type OutputFile, outputName, STANDARD_OUTPUT } from "../../host/files.ts";
import { extname } from "../../host/paths.ts";
import { FORMATS, formatForPath, type ImageFormat, writeImage } from "../../link/formats/formats.ts";
import type { MemoryImage } from "../../link/formats/image.ts";
import { type Lane, lanesOf } from "../../link/formats/lanes.ts";
import { LOGISIM_MAX_BITS } from "../../link/formats/memory-files.ts";
import { didYouMean } from "../../support/suggest.ts";
import { UsageError } from "../../support/usage-error.ts";
import type { BuildJob, Caller, Options } from "./job-options.ts";

/** Gives the format of a memory file, or undefined for `native`, the processor's own format and the default. */
export function chooseFormat(job: BuildJob, native: string): ImageFormat | undefined {
  const { output, format, wordBits, fill, imageStart } = job;
  const memoryFormats = FORMATS.flatMap(({ name }) => (name === "elf" ? [] : name));
  const known = [native, ...memoryFormats];
  if (format !== undefined && !known.includes(format)) {
    const hint = didYouMean(format, known) || `; here it can be ${known.join(", ")}`;
    throw new UsageError(`unknown format '${format}'${hint}`);
  }
  const chosen = memoryFormats.find((name) => name === (format ?? formatForPath(output)));
  if (!chosen && (wordBits ?? fill ?? imageStart) !== undefined) {
    const [first, second, third] = (["wordBits", "fill", "imageStart"] as const).map(job.nameOf);
    throw new UsageError(`${first}, ${second} and ${third} are for memory files, not for ${native}`);
  }
  for (const option of ["laneBits", "splitBanks"] as const) {
    if (!chosen && job[option]) throw new UsageError(`${job.nameOf(option)} is for memory files, not for ${native}`);
  }
  return chosen;
}

/** The widest memory that every version of Logisim has. */
const LOGISIM_LANE_BITS = 32;

/**
 * The first memory with contents goes to the output itself, shaped by the options. Another, such as `data`, goes
 * beside it: `rom.data.hex`. So does each lane but the lowest: `rom.1.hex`.
 */
export function memoryFiles(images: readonly MemoryImage[], format: ImageFormat, job: BuildJob): OutputFile[] {
  const { output } = job;
  if (output === STANDARD_OUTPUT && images.length > 1) {
    throw new UsageError(`the program fills ${images.length} memories, which need a file each; give -o a name`);
  }
  const extension = extname(output);
  const stem = output.slice(0, output.length - extension.length);
  return images.flatMap((memory, index) => {
    const memoryStem = index === 0 ? stem : `${stem}.${memory.name}`;
    const lanes = lanesFor(memory, format, index === 0 ? job : {}, job);
    if (output === STANDARD_OUTPUT && lanes.length > 1) {
      throw new UsageError(`the words have ${lanes.length} lanes, which need a file each; give -o a name`);
    }
    return lanes.map(({ image, options }, lane) => {
      const pathStem = lane === 0 ? memoryStem : `${memoryStem}.${lane}`;
      const contents = writeImage(image, format, { ...options, name: outputName(pathStem) });
      return { path: pathStem + extension, contents };
    });
  });
}

function lanesFor(image: MemoryImage, format: ImageFormat, shape: Options, caller: Caller): Lane[] {
  const { wordBits, laneBits, fill, imageStart: start } = shape;
  const options = { wordBits, fill, start };
  if (laneBits !== undefined) return lanesOf(image, laneBits, options);
  if (format !== "logisim" || wordBits !== undefined || image.unitBits <= LOGISIM_MAX_BITS) return [{ image, options }];
  const lanes = lanesOf(image, LOGISIM_LANE_BITS, options);
  const message =
    `Logisim has no memory of ${image.unitBits} bits, so '${image.name}' is written as ${lanes.length} files of up to ` +
    `${LOGISIM_LANE_BITS} bits, from the lowest on; ${caller.nameOf("laneBits")} chooses their width`;
  caller.warn([{ severity: "warning", place: undefined, message }]);
  return lanes;
}
