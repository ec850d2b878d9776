import { join } from "node:path";
import { type BuildStatistics, type BuiltImage, MethodFailures } from "../doja/build.ts";
import { writeDebugFile } from "../doja/nax/debug-file.ts";
import { writeNax } from "../doja/nax/write-nax.ts";
import { isRegularOrAbsent, jsonOutputs, type OutputFile, writeOutputs } from "../host/files.ts";
import { writeOutput } from "../host/terminal.ts";
import type { MemoryImage } from "../link/formats/image.ts";
import { printable } from "../support/diagnostics.ts";
import { type ConfigOption, debugPathOf, loadConfig } from "./doja-files.ts";
import { buildFromFiles, type ClassOptions } from "./doja-inputs.ts";
import { UsageError } from "./exit-status.ts";
import { chooseFormat, memoryFiles, type OutputOptions } from "./outputs.ts";
import { checkTarget } from "./target-names.ts";

export interface TranspileOptions extends ClassOptions, ConfigOption, OutputOptions {
  readonly target: string;
  readonly S?: string;
  readonly why?: string;
  readonly stats?: string;
}

export async function transpile(inputs: readonly string[], options: TranspileOptions): Promise<void> {
  if (checkTarget(options.target) !== "doja")
    throw new UsageError(`Java cannot be transpiled for '${options.target}', only for doja`);
  const format = chooseFormat(options, "nax");
  const config = await loadConfig(options);
  const statisticsFiles = (statistics: BuildStatistics) => jsonOutputs(options.stats, statistics);
  let built: BuiltImage;
  try {
    built = buildFromFiles(inputs, options, config);
  } catch (error) {
    if (error instanceof MethodFailures) writeOutputs(statisticsFiles(error.statistics), inputs);
    throw error;
  }
  const { image, debug, statistics } = built;
  if (options.why !== undefined)
    for (const line of built.explain?.(options.why) ?? []) writeOutput(`${printable(line)}\n`);
  const bytes = writeNax(image, options.output);

  const outputs: OutputFile[] =
    format === "nax" ? [{ path: options.output, contents: bytes }] : memoryFiles([naxMemory(bytes)], format, options);
  if (debug && (format === "nax" || format === "bin") && isRegularOrAbsent(options.output)) {
    outputs.push({ path: debugPathOf(options.output), contents: writeDebugFile(debug, bytes) });
  }
  if (options.S !== undefined) {
    const { disassemble } = await import("../doja/dis/disassemble.ts");
    for (const { path, text } of disassemble(image, debug, config))
      outputs.push({ path: join(options.S, path), contents: text });
  }
  writeOutputs([...outputs, ...statisticsFiles(statistics)], inputs);
}

function naxMemory(bytes: Uint8Array): MemoryImage {
  return { name: "memory", unitBits: 8, endian: "big", size: 1n << 32n, chunks: [{ address: 0n, bytes }] };
}
