import { disassemble } from "../doja/dis/disassemble.ts";
import { writeOutput } from "../host/terminal.ts";
import { type ConfigOption, loadConfig, loadImage } from "./doja-files.ts";

export async function dis(path: string, options: ConfigOption): Promise<void> {
  const { image, debug } = loadImage(path);
  const files = disassemble(image, debug, await loadConfig(options));
  writeOutput(files.map(({ text }) => text).join("\n"));
}
