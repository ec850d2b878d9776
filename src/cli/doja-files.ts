// Reads what several commands need: the configuration, and an image with its debug file.
import { defaultConfig } from "../doja/isa/config.ts";
import type { DojaConfig } from "../doja/isa/operation.ts";
import type { DebugData } from "../doja/nax/debug-data.ts";
import { readDebugFile } from "../doja/nax/debug-file.ts";
import type { Image } from "../doja/nax/image.ts";
import { readNax } from "../doja/nax/read-nax.ts";
import { fileExists, readInput } from "../host/files.ts";
import { type Diagnostic, InputError } from "../support/diagnostics.ts";
import { decodeSource } from "../support/source.ts";
import { printDiagnostics } from "./messages.ts";

export interface ConfigOption {
  readonly config?: string;
}

export async function loadConfig({ config }: ConfigOption): Promise<DojaConfig> {
  if (config === undefined) return defaultConfig;
  const { readConfig } = await import("../doja/isa/read-config.ts");
  return readConfig(decodeSource(config, readInput(config)));
}

export interface LoadedImage {
  readonly bytes: Uint8Array;
  readonly image: Image;
  readonly debug: DebugData | undefined;
}

export const isAssemblyPath = (path: string): boolean => /\.(doja|s|asm)$/i.test(path);

export const debugPathOf = (imagePath: string): string => `${imagePath}.dbg`;

export function loadImage(path: string, bytes = readInput(path)): LoadedImage {
  return { bytes, image: readNax(bytes, path), debug: loadDebugData(debugPathOf(path), bytes) };
}

/** An image works without its debug file, so a stale or damaged one is only a warning. */
function loadDebugData(path: string, imageBytes: Uint8Array): DebugData | undefined {
  if (!fileExists(path)) return undefined;
  try {
    return readDebugFile(readInput(path), path, imageBytes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const asWarning = ({ place, message }: Diagnostic): Diagnostic => ({
      severity: "warning",
      place,
      message: `${message}; going on without it`,
    });
    printDiagnostics(error.diagnostics.map(asWarning));
    return undefined;
  }
}
