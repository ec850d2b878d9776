// The figures of docs/reference/limits.md are those of the source.
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { projectText } from "./reader.ts";

/** By file, each constant and the start of the row that states it. */
const ROWS = {
  "host/files": { MAX_INPUT_BYTES: "An input file" },
  "library/jobs/learn": { MAX_ROUNDS: "Rounds of `run --learn`" },
  "java/machine/devices/missed-lookups": { MAX_MISSED_LOOKUPS: "Failed lookups that" },
  "support/yaml-file": { MAX_CHARACTERS: "Characters in a layout" },
  "support/grammar": { MAX_LINE_LENGTH: "Tokens in a line of", MAX_LINE_TOKENS: "Tokens in a line of" },
  "support/diagnostics": { MAX_ERRORS: "Errors of one command" },
  "elf/dwarf/read-lines": { MAX_ROWS: "Rows in a line table" },
  "elf/debug-sections": { MAX_UNPACKED_BYTES: "A compressed DWARF section" },
  "elf/dwarf/unit-reader": { MAX_PATH_BYTES: "Bytes in a name of a line table" },
  "isa/load/load": { MAX_FORMS: "Instructions, after", MAX_ALL_COMBINATIONS: "Combinations of spellings" },
  "isa/load/declarations": { MAX_INCLUDES: "Includes" },
  "isa/load/options": { MAX_POOL_LINE: "Units in a pool" },
  "isa/load/state": { MAX_REGISTER_ELEMENTS: "Elements of all registers" },
  "isa/parse/lexer": { MAX_NESTING: "Nesting of includes and", MAX_LINE_TOKENS: "Tokens in a declaration" },
  "isa/check/routine-context": {
    MAX_OPERATIONS: "Operations in one",
    MAX_TOTAL_OPERATIONS: "Operations in all",
    MAX_DEPTH: "Nesting of statements",
  },
  "isa/forms/build-forms": { MAX_COMBINATIONS: "Combinations of one" },
  "isa/check/constants": { MAX_INSTRUCTION_BITS: "An instruction's length" },
  "isa/forms/overlaps": { MAX_PAIRS: "Pairs of", MAX_TRIALS: "Pairs of" },
  "isa/forms/spellings": { MAX_ZONE_WORDS: "Words in a zone", MAX_ALTERNATIVES: "Alternatives" },
  "asm/errors/limits": {
    MAX_DEPTH: "Nesting of includes,",
    MAX_EXPANDED_LINES: "Text added",
    MAX_EXPANDED_CHARACTERS: "Text added",
    MAX_LINE_TOKENS: "Tokens in a statement",
    MAX_STATEMENT_TOKENS: "Tokens in a statement",
    MAX_OPERATIONS: "Operations on values",
    MAX_DEFINITION_CHAIN: "Symbols that",
    MAX_CALL_NESTING: "Nesting of operations through",
    MAX_CALL_WORK: "Tokens of a function",
    MAX_NESTED_FIELDS: "Fields that nesting",
    MAX_INSTANCE_FIELDS: "Fields of all",
    MAX_FORMS_TRIED: "Forms tried",
    MAX_CONTENT_BYTES: "Contents of a file",
    MAX_SECTIONS: "Sections, counting",
    MAX_ALIGNMENT: "Alignment |",
  },
  "dis/sweep": { MAX_LINES: "Lines of" },
  "elf/relocations": { MAX_SYMBOLS: "Symbols in an object", MAX_DEPTH: "Nesting of a relocation" },
  "elf/write-container": { MAX_SECTIONS: "Sections in a file" },
  "link/archives/format": { MAX_NAME_BYTES: "Bytes in a member" },
  "link/archives/read-archive": { MAX_MEMBERS: "Members of" },
  "link/read-layout": {
    MAX_ALIGNMENT: "Alignment of a group",
    MAX_BANKS: "Banks of",
    MAX_REGIONS: "Banks of",
    MAX_BANK: "Banks of",
  },
  "isa/load/windows": { MAX_WINDOWS: "Windows;", MAX_WINDOW_UNITS: "Windows;", MAX_BANKS: "Windows;" },
  "sim/state/memory": { MAX_TOUCHED_BYTES: "Written memory" },
  "sim/processor": { MAX_WORK: "Rounds of `while`" },
  "sim/devices/guest-io": { MAX_TRANSFER_BYTES: "Bytes in one", MAX_NAME_BYTES: "Bytes in a file's name" },
  "sim/state/threads": { MAX_THREADS: "Threads at one time |" },
  "java/classpath/zip": { MAX_ENTRY_BYTES: "A file in a jar", MAX_UNPACKED_BYTES: "All that is unpacked" },
  "java/program/reflection/resources": { MAX_RESOURCE_BYTES: "The resources" },
  "java/program/classes/hierarchy": { MAX_INHERITANCE_DEPTH: "Depth of inheritance" },
  "java/rewrite/subroutines": { MAX_COPIED_INSTRUCTIONS: "A method with sub", MAX_STEPS: "A method with sub" },
  "java/machine/limits": { MAX_STACK_WORDS: "One thread's stack" },
  "doja/asm/image-tables": { MAX_DATA_WORDS: "Words of data" },
  "debug/commands": { MAX_SHOWN: "Cells in" },
};

const SCALES = { "": 1, Mi: 2 ** 20, Gi: 2 ** 30 };

function figuresIn(cell: string): number[] {
  return [...cell.matchAll(/(2\^)?(\d[\d,]*)(?: ([MG]i))?/g)].map(([, power, digits, scale = ""]) => {
    const value = Number(digits.replaceAll(",", ""));
    return power ? 2 ** value : value * SCALES[scale];
  });
}

test("docs/reference/limits.md has the values of the constants", () => {
  const rows = projectText("docs/reference/limits.md").split("\n");
  for (const [file, constants] of Object.entries(ROWS)) {
    for (const [name, start] of Object.entries(constants)) {
      const [, formula] = new RegExp(`const ${name} = (.*);`).exec(projectText(`src/${file}.ts`)) ?? [];
      const cell = rows.find((row) => row.startsWith(`| ${start}`))?.split("|")[2] ?? "";
      expect(figuresIn(cell), `${name} of src/${file}.ts`).toContain(Number(runInNewContext(formula)));
    }
  }
});
