// Reads what most jobs need: the configuration, and an image with its debug file.
import { defaultConfig } from "../../doja/isa/config.ts";
import type { DojaConfig } from "../../doja/isa/operation.ts";
import defer * as configFiles from "../../doja/isa/read-config.ts";
import { readNax } from "../../doja/nax/read-nax.ts";
import { STANDARD_INPUT } from "../../host/files.ts";
import { isJavaInput } from "../common/java/declarations.ts";
import { loadDebugData } from "../common/java/load.ts";
import { type Input, type Job, pathOf, sourceOf } from "../common/job-options.ts";
import type { ProgramFile } from "../common/processor.ts";

export const loadConfig = ({ config }: Job): DojaConfig =>
  config === undefined ? defaultConfig : configFiles.readConfig(sourceOf(config));

export const isAssembly = (input: Input): boolean =>
  (input === STANDARD_INPUT || /\.(doja|s|asm)$/i.test(pathOf(input))) && !isJavaInput(input);

export function loadImage(file: ProgramFile, job: Job, isForRun = false) {
  const { bytes, path } = file;
  const image = readNax(bytes, path);
  const counts = { classes: image.classTable.length, methods: image.methodMetaTable.length };
  return { bytes, image, debug: loadDebugData(file, counts, job, isForRun) };
}
