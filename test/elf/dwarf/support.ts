// Line tables of our own making, in files that look like another linker's.
import { type RawSection, SectionFlag } from "../../../src/elf/container.ts";
import { readDwarfLines } from "../../../src/elf/debug-sections.ts";
import { readExecutable } from "../../../src/elf/executable.ts";
import type { Executable } from "../../../src/elf/model.ts";
import { Container } from "../../../src/elf/read-container.ts";
import { writeContainer } from "../../../src/elf/write-container.ts";

/** Hides the section `.isaforge`, so that only DWARF gives the lines. */
export const asForeign = (bytes: Uint8Array): Buffer =>
  Buffer.from(Buffer.from(bytes).toString("latin1").replace(".isaforge\0", ".whatever\0"), "latin1");

export function sectionOf(bytes: Uint8Array, name: string): Uint8Array {
  const section = new Container(bytes, "sample").sections.find((each) => each.name === name);
  if (!section) throw new Error(`there is no section ${name}`);
  return section.contents;
}

/** The executable, with other contents in one of its DWARF sections. */
export function withSection(bytes: Uint8Array, name: string, contents: Uint8Array, isCompressed = false): Executable {
  const { header, sections } = new Container(bytes, "mutant");
  const flags = isCompressed ? SectionFlag.compressed : 0;
  const replace = (each: RawSection) =>
    each.name === name ? { ...each, contents, flags, size: BigInt(contents.length) } : each;
  const changed = writeContainer(header, sections.filter((each) => each.name.startsWith(".debug_")).map(replace));
  const readLines = () => readDwarfLines(new Container(changed, "mutant"));
  return { ...readExecutable(asForeign(bytes), "mutant"), readLines };
}
