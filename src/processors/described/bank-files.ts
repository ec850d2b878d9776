// The memory files of a program with banks: one for each store, or one for each bank.
import { type OutputFile, STANDARD_OUTPUT } from "../../host/files.ts";
import { extname } from "../../host/paths.ts";
import type { StoredBank } from "../../link/banks.ts";
import { fillsGaps, type ImageFormat } from "../../link/formats/formats.ts";
import { type Chunk, type MemoryImage, memoryImages } from "../../link/formats/image.ts";
import type { LinkResult } from "../../link/link.ts";
import { bytesPerUnit, writeUnits } from "../../support/bit-field.ts";
import { greater } from "../../support/extremes.ts";
import { UsageError } from "../../support/usage-error.ts";
import type { BuildJob } from "../common/job-options.ts";
import { memoryFiles } from "../common/output-formats.ts";

export function imageFiles({ executable, banks }: LinkResult, format: ImageFormat, job: BuildJob): OutputFile[] {
  const images = memoryImages(executable);
  const banksIn = ({ name }: MemoryImage) => banks.filter(({ store }) => store === name);
  const stores = images.filter((image) => banksIn(image).length > 0);
  if (stores.length === 0) {
    if (job.splitBanks) throw new UsageError(`${job.nameOf("splitBanks")} needs a layout whose banks have a 'store'`);
    return memoryFiles(images, format, job);
  }

  const plain = images.filter((image) => !stores.includes(image));
  const extension = extname(job.output);
  const stem = job.output.slice(0, job.output.length - extension.length);
  const write = (image: MemoryImage, suffix: string, end: bigint, imageStart = 0n) => {
    const whole = fillsGaps(format) && end > 0n ? paddedTo(image, end, job.fill) : image;
    const output = stem + suffix + extension;
    return memoryFiles([whole], format, { ...job, output, imageStart });
  };
  const files = stores.flatMap((image, index) => {
    const own = banksIn(image);
    const isMain = index === 0 && plain.length === 0;
    const suffix = isMain ? "" : `.${image.name}`;
    const end = greater(0n, ...own.map((bank) => bank.end));
    if (!job.splitBanks) return write(image, suffix, end, isMain ? job.imageStart : 0n);

    const isOutside = ({ address }: Chunk) => own.every(({ start, end }) => address < start || address >= end);
    const rest = { ...image, chunks: image.chunks.filter(isOutside) };
    const prefix = stores.length > 1 ? `.${image.name}` : "";
    return [
      ...(rest.chunks.length > 0 ? write(rest, suffix, 0n) : []),
      ...own.flatMap((bank) => write(bankImage(image, bank), `${prefix}.bank${bank.number}`, bank.end - bank.start)),
    ];
  });
  const all = [...(plain.length > 0 ? memoryFiles(plain, format, job) : []), ...files];
  if (job.output === STANDARD_OUTPUT && (all.length > 1 || job.splitBanks)) {
    throw new UsageError("the program's banks need files of their own; give -o a name");
  }
  return all;
}

/** A bank as a memory of its own. */
function bankImage(image: MemoryImage, { start, end }: StoredBank): MemoryImage {
  const chunks = image.chunks
    .filter(({ address }) => address >= start && address < end)
    .map(({ address, bytes }) => ({ address: address - start, bytes }));
  return { ...image, size: end - start, chunks };
}

/** A ROM has whole banks, so the last unit is written even if nothing lies there. */
function paddedTo(image: MemoryImage, end: bigint, fill = 0n): MemoryImage {
  const unitBytes = bytesPerUnit(image);
  if (image.chunks.some(({ address, bytes }) => address + BigInt(bytes.length / unitBytes) >= end)) return image;
  const bytes = new Uint8Array(unitBytes);
  writeUnits(bytes, 0, 1, image, fill);
  return { ...image, chunks: [...image.chunks, { address: end - 1n, bytes }] };
}
