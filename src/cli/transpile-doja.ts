import { join } from "node:path";
import { type BuiltImage, MethodFailures } from "../doja/build.ts";
import { writeNax } from "../doja/nax/write-nax.ts";
import { jsonOutputs, writeOutputs } from "../host/files.ts";
import { chooseFormat } from "../host/outputs.ts";
import { loadConfig } from "./doja-files.ts";
import { buildFromFiles } from "./doja-inputs.ts";
import { writeJavaImage } from "./java-outputs.ts";
import type { TranspileOptions } from "./transpile.ts";

export async function transpileDoja(inputs: readonly string[], options: TranspileOptions): Promise<void> {
  const format = chooseFormat(options, "nax");
  const config = await loadConfig(options);
  let built: BuiltImage;
  try {
    built = buildFromFiles(inputs, options, config);
  } catch (error) {
    if (error instanceof MethodFailures) writeOutputs(jsonOutputs(options.stats, error.statistics), inputs);
    throw error;
  }
  const { image, debug } = built;
  const sources =
    options.S === undefined ? [] : (await import("../doja/dis/disassemble.ts")).disassemble(image, debug, config);
  const others = sources.map(({ path, text }) => ({ path: join(options.S ?? "", path), contents: text }));
  writeJavaImage({ ...built, bytes: writeNax(image, options.output), format, others }, inputs, options);
}
