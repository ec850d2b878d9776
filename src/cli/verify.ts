import { verifyImage } from "../doja/verify/verify-image.ts";
import { InputError } from "../support/diagnostics.ts";
import { type ConfigOption, loadConfig, loadImage } from "./doja-files.ts";
import { openForTarget } from "./file-kinds.ts";

export async function verify(path: string, options: ConfigOption & { readonly target?: string }): Promise<void> {
  if (/\.isa$/i.test(path)) {
    (await import("../host/described.ts")).openCheckedTarget(path);
    return;
  }
  const file = openForTarget(path, options.target, { refusesFolder: true });
  if (typeof file.kind !== "string") return (await file.kind.commands()).verify(file);
  const { image, debug } = loadImage(path, file.bytes);
  const errors = verifyImage(image, debug, await loadConfig(options), path);
  if (errors.length > 0) throw new InputError(errors);
}
