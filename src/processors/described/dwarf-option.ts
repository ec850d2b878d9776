import type { DwarfVersion } from "../../elf/dwarf/lines.ts";
import type { Options } from "../common/job-options.ts";

/** Marks an object or an executable for DWARF line tables, if the options ask for them. */
export function withDwarf<File extends { readonly dwarf?: DwarfVersion }>(file: File, options: Options): File {
  const dwarf = options.dwarfVersion ?? (options.dwarf ? 5 : undefined);
  return dwarf ? { ...file, dwarf } : file;
}
