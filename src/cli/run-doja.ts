import type { DojaConfig } from "../doja/isa/operation.ts";
import { DojaMachine } from "../doja/machine/machine.ts";
import { isNax } from "../doja/nax/read-nax.ts";
import { writeNax } from "../doja/nax/write-nax.ts";
import { withHeap } from "../java/machine/limits.ts";
import type { EngineOptions } from "../sim/regions/engine.ts";
import { type ConfigOption, isAssemblyPath, type LoadedImage, loadConfig, loadImage } from "./doja-files.ts";
import { isJavaInput, type OpenedFile } from "./file-kinds.ts";
import type { ClassOptions } from "./java-inputs.ts";
import { type MachineOptions, platformOptions } from "./java-platform.ts";
import type { StartedMachine } from "./run.ts";

export async function startMachine(
  file: OpenedFile,
  args: readonly string[],
  options: ClassOptions & ConfigOption & MachineOptions & Pick<EngineOptions, "engine">,
): Promise<StartedMachine> {
  const platform = platformOptions(file.path, args, options);
  const loaded = await loadConfig(options);
  const config = { ...loaded, machine: withHeap(loaded.machine, options.heap) };
  const { bytes, debug } = await loadOrBuild(file, options, config);
  const machine = new DojaMachine(bytes, { ...platform, config, debug, engine: options.engine });
  return { machine, finish: () => ({ statistics: machine.statistics }) };
}

async function loadOrBuild(
  { path, bytes }: OpenedFile,
  options: ClassOptions,
  config: DojaConfig,
): Promise<LoadedImage> {
  const isSource = isJavaInput(path) || isAssemblyPath(path);
  if (isNax(bytes) || !isSource) return loadImage(path, bytes);
  const { buildFromFiles } = await import("./doja-inputs.ts");
  const { image, debug } = buildFromFiles([path], options, config);
  return { bytes: writeNax(image, path), image, debug };
}
