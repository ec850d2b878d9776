import { join } from "node:path";
import { type BuildStatistics, type BuiltImage, MethodFailures } from "../doja/build.ts";
import { writeDebugFile } from "../doja/nax/debug-file.ts";
import { writeNax } from "../doja/nax/write-nax.ts";
import { isRegularOrAbsent, jsonOutputs, type OutputFile, writeOutputs } from "../host/files.ts";
import { type ConfigOption, debugPathOf, loadConfig } from "./doja-files.ts";
import { buildFromFiles, type ClassOptions } from "./doja-inputs.ts";
import { checkTarget } from "./targets.ts";

interface TranspileOptions extends ClassOptions, ConfigOption {
  readonly target: string;
  readonly output: string;
  readonly S?: string;
  readonly stats?: string;
}

export async function transpile(inputs: readonly string[], options: TranspileOptions): Promise<void> {
  checkTarget(options.target);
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
  const bytes = writeNax(image, options.output);

  const outputs: OutputFile[] = [{ path: options.output, contents: bytes }];
  if (debug && isRegularOrAbsent(options.output)) {
    outputs.push({ path: debugPathOf(options.output), contents: writeDebugFile(debug, bytes) });
  }
  if (options.S !== undefined) {
    const { disassemble } = await import("../doja/dis/disassemble.ts");
    for (const { path, text } of disassemble(image, debug, config))
      outputs.push({ path: join(options.S, path), contents: text });
  }
  writeOutputs([...outputs, ...statisticsFiles(statistics)], inputs);
}
