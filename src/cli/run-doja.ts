import type { DojaConfig } from "../doja/isa/operation.ts";
import { DojaMachine } from "../doja/machine/machine.ts";
import { isNax } from "../doja/nax/read-nax.ts";
import { writeNax } from "../doja/nax/write-nax.ts";
import { isFolder } from "../host/files.ts";
import { openGrantedFolder } from "../host/granted-folder.ts";
import { guestHost } from "../host/terminal.ts";
import { type ConfigOption, isAssemblyPath, type LoadedImage, loadConfig, loadImage } from "./doja-files.ts";
import type { ClassOptions } from "./doja-inputs.ts";
import type { OpenedFile } from "./file-kinds.ts";

/** Java programs often leave the closing of files to the end of the run. */
const MAX_OPEN_FILES = 4096;

type MachineOptions = Partial<{ dir: string; heap: number; seed: number; collectAlways: boolean }>;

export async function startMachine(
  file: OpenedFile,
  args: readonly string[],
  options: ClassOptions & ConfigOption & MachineOptions,
): Promise<DojaMachine> {
  const files = options.dir === undefined ? undefined : openGrantedFolder(options.dir, MAX_OPEN_FILES);
  const config = withHeap(await loadConfig(options), options.heap);
  const { bytes, debug } = await loadOrBuild(file, options, config);
  return new DojaMachine(bytes, {
    path: file.path,
    config,
    debug,
    args,
    host: guestHost,
    files,
    collectAlways: options.collectAlways,
    seed: options.seed,
  });
}

/** A larger heap gets more handles in proportion. */
function withHeap(config: DojaConfig, heapBytes = config.machine.heapBytes): DojaConfig {
  const { machine } = config;
  const inProportion = Math.floor(machine.handles * (heapBytes / machine.heapBytes));
  const handles = Math.max(machine.handles, Math.min(inProportion, heapBytes >>> 6));
  return { ...config, machine: { ...machine, heapBytes, handles } };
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
