import { verifyImage } from "../doja/verify/verify-image.ts";
import { InputError } from "../support/diagnostics.ts";
import { type ConfigOption, loadConfig, loadImage } from "./doja-files.ts";

export async function verify(path: string, options: ConfigOption): Promise<void> {
  if (/\.isa$/i.test(path)) {
    (await import("./described.ts")).openCheckedTarget(path);
    return;
  }
  const { image, debug } = loadImage(path);
  const errors = verifyImage(image, debug, await loadConfig(options), path);
  if (errors.length > 0) throw new InputError(errors);
}
