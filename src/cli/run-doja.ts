import type { DojaConfig } from "../doja/isa/operation.ts";
import { DojaMachine } from "../doja/machine/machine.ts";
import { isNax } from "../doja/nax/read-nax.ts";
import { writeNax } from "../doja/nax/write-nax.ts";
import { isFolder } from "../host/files.ts";
import { guestHost } from "../host/terminal.ts";
import { type ConfigOption, isAssemblyPath, type LoadedImage, loadConfig, loadImage } from "./doja-files.ts";
import type { ClassOptions } from "./doja-inputs.ts";
import type { OpenedFile } from "./file-kinds.ts";

export async function startMachine(
  file: OpenedFile,
  args: readonly string[],
  options: ClassOptions & ConfigOption,
): Promise<DojaMachine> {
  const config = await loadConfig(options);
  const { bytes, debug } = await loadOrBuild(file, options, config);
  return new DojaMachine(bytes, { path: file.path, config, debug, args, host: guestHost });
}

async function loadOrBuild(
  { path, bytes }: OpenedFile,
  options: ClassOptions,
  config: DojaConfig,
): Promise<LoadedImage> {
  const isSource = isFolder(path) || isAssemblyPath(path) || /\.(class|jar|java)$/i.test(path);
  if (isNax(bytes) || !isSource) return loadImage(path, bytes);
  const { buildFromFiles } = await import("./doja-inputs.ts");
  const { image, debug } = buildFromFiles([path], options, config);
  return { bytes: writeNax(image, path), image, debug };
}
