import { isNax } from "../doja/nax/layout.ts";
import { isElf } from "../elf/container.ts";
import { isFolder, readInput } from "../host/files.ts";
import { inputError } from "../support/diagnostics.ts";
import { checkTarget } from "./target-names.ts";

export interface OpenedFile {
  readonly path: string;
  /** Empty for a folder. */
  readonly bytes: Uint8Array;
  readonly kind: "doja" | "described";
}

/** Content tells the kind of processor where it can, then `-t`, then the name. */
export function openForTarget(path: string, target: string | undefined): OpenedFile {
  const given = target === undefined ? undefined : checkTarget(target);
  const bytes = isFolder(path) && given !== "described" ? new Uint8Array(0) : readInput(path);
  const byContent = isNax(bytes) ? "doja" : isElf(bytes) ? "described" : undefined;
  if (byContent && given && byContent !== given) {
    throw inputError(
      path,
      `this is ${byContent === "doja" ? "a NAX image" : "an ELF file"}, which is not for '${target}'`,
    );
  }
  const byName = isFolder(path) || /\.(doja|nax|class|jar|java)$/i.test(path) ? "doja" : "described";
  return { path, bytes, kind: byContent ?? given ?? byName };
}
