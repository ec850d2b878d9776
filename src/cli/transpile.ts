import { join } from "node:path";
import { writeDebugFile } from "../doja/nax/debug-file.ts";
import { writeNax } from "../doja/nax/write-nax.ts";
import { isRegularOrAbsent, type OutputFile, refuseToOverwrite, writeOutputs } from "../host/files.ts";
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
  const { image, debug, statistics } = buildFromFiles(inputs, options, config);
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
  if (options.stats !== undefined) {
    // A method that cannot be compiled fails the whole run, so none has failed where there are statistics.
    const { methods, ...sizes } = statistics;
    outputs.push({ path: options.stats, contents: `${JSON.stringify({ methods, failed: 0, ...sizes }, null, 2)}\n` });
  }
  refuseToOverwrite(
    inputs,
    outputs.map(({ path }) => path),
  );
  writeOutputs(outputs);
}
