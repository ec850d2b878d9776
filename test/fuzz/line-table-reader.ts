// The reader of DWARF line tables.
import { deflateSync } from "node:zlib";
import { addressIndexOf, checkLines } from "../../src/elf/address-index.ts";
import { DWARF_VERSIONS } from "../../src/elf/dwarf/lines.ts";
import { writeExecutable } from "../../src/elf/executable.ts";
import type { Executable } from "../../src/elf/model.ts";
import { lineStartsIn } from "../../src/processors/described/debug/line-starts.ts";
import { sectionOf, withSection } from "../elf/dwarf/support.ts";
import { linked, objectOf, targetOf } from "./described-tools.ts";
import { mutateBytes } from "./mutate.ts";
import { type Reader, type Sample, withOneError } from "./reader.ts";

const COMPILED = `
.file 1 "src" "a.c"; .file 2 "/include/b.h"
.type f, @function
f: .loc 1 300 5 prologue_end; nop; .loc 2 7 1 is_stmt 0 discriminator 200; nop
.loc 1 301 9 is_stmt 1 isa 1 view 0; .loc 1 302 basic_block; nop; .space 400; .loc 1 2 epilogue_begin; ret
.size f, . - f`;

function useLines(executable: Executable): void {
  withOneError("mutant", () => checkLines(executable));
  for (const index of executable.sections.keys()) {
    for (const { address } of lineStartsIn(executable, index)) addressIndexOf(executable).find(address);
  }
}

/** As a little-endian ELF32 file holds it. */
function compressed(contents: Uint8Array): Uint8Array {
  const header = Buffer.alloc(12);
  for (const [index, word] of [1, contents.length, 1].entries()) header.writeUInt32LE(word, 4 * index);
  return Buffer.concat([header, deflateSync(contents)]);
}

export const lineTables: Reader = {
  name: "line tables",
  mutants: 200,
  samples() {
    const target = targetOf("samples/isa/rv32im.isa");
    const objects = [objectOf(target, "samples/rv32im/hello.s"), objectOf(target, "a.s", Buffer.from(COMPILED))];
    return DWARF_VERSIONS.flatMap((dwarf) => {
      const file = writeExecutable({ ...linked(objects).executable, dwarf });
      const sample = (section: string, isCompressed = false): Sample => ({
        name: `${section} of version ${dwarf}${isCompressed ? ", compressed" : ""}`,
        bytes: isCompressed ? compressed(sectionOf(file, section)) : sectionOf(file, section),
        mutate: mutateBytes,
        use: (bytes) => useLines(withSection(file, section, bytes, isCompressed)),
      });
      const others = dwarf === 4 ? [sample(".debug_info"), sample(".debug_abbrev")] : [sample(".debug_line", true)];
      return [sample(".debug_line"), ...others];
    });
  },
};
