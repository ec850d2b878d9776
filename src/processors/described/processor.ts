// The processors that a `.isa` file describes. One value serves them all: the job's target or the file names the one.
import { isElf } from "../../elf/container.ts";
import defer * as descriptions from "../../host/described/descriptions.ts";
import { BUILT_IN_DESCRIPTIONS } from "../../targets/built-in.ts";
import type { Processor } from "../common/processor.ts";
import defer * as building from "./build.ts";
import defer * as reading from "./read-program.ts";
import defer * as running from "./run.ts";
import defer * as showing from "./show.ts";

export const described: Processor = {
  name: "described",
  kind: "described",
  summary() {
    return descriptions.openTarget(this.name).isa.summary;
  },
  format: "elf",
  fileTitle: "an ELF file",
  recognises: isElf,
  options: [
    "includeFolders",
    "defines",
    "listing",
    "shortest",
    "dwarf",
    "dwarfVersion",
    "entry",
    "base",
    "layout",
    "libraries",
    "libraryFolders",
    "gcSections",
    "keepSymbols",
    "map",
    "interrupts",
    "laneBits",
    "splitBanks",
    "inputWordBits",
    "pseudo",
  ],
  assemble: (source, job) => building.assembleObject(source, job),
  build: (inputs, job) => building.buildProgram(inputs, job),
  load: (file, job) => running.loadProgram(file, job),
  verify: (file, job) => reading.verifyFile(file, job),
  disassemble: (file, job) => showing.disassembleFile(file, job),
  inspect: (file) => showing.inspectFile(file),
};

/** One for each built-in description. `extended` has those that can do more than their description gives. */
export const builtInDescribed = (extended: readonly Processor[]): Processor[] =>
  [...BUILT_IN_DESCRIPTIONS.keys()].map(
    (name) => extended.find((processor) => processor.name === name) ?? { ...described, name },
  );
