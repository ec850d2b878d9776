// The readers of described processors' files.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkAssemblySyntax } from "../../src/asm/assemble.ts";
import { readExecutable, writeExecutable } from "../../src/elf/executable.ts";
import type { TargetInfo } from "../../src/elf/model.ts";
import { readObject, writeObject } from "../../src/elf/object.ts";
import { openArchive } from "../../src/host/described/archive-files.ts";
import { openNamedTarget, openTarget } from "../../src/host/described/descriptions.ts";
import { exportsOf } from "../../src/link/archives/exports.ts";
import { inspectArchive } from "../../src/link/archives/inspect-archive.ts";
import type { Member } from "../../src/link/archives/read-archive.ts";
import { writeArchive } from "../../src/link/archives/write-archive.ts";
import { writeImage } from "../../src/link/formats/formats.ts";
import { memoryImages, rawExecutable } from "../../src/link/formats/image.ts";
import { readImageText } from "../../src/link/formats/read-image.ts";
import { Library } from "../../src/link/library.ts";
import { link } from "../../src/link/link.ts";
import { readLayout } from "../../src/link/read-layout.ts";
import { decodeSource } from "../../src/support/source.ts";
import { BUILT_IN_DESCRIPTIONS } from "../../src/targets/built-in.ts";
import { linked, noiseFor, objectOf, sourceOf, targetOf, useExecutable, useObject } from "./described-tools.ts";
import { type Mutator, mutateBytes, mutateDigits, repairRecords, textMutator, yamlMutator } from "./mutate.ts";
import {
  projectFiles,
  projectText,
  type Reader,
  type Sample,
  tryEach,
  withOneError,
  withoutComments,
} from "./reader.ts";

const WREN = "samples/isa/wren.isa";
const RV32IM = "samples/isa/rv32im.isa";

const DIRECTIVES = [
  ...[".space", ".align", ".balign", ".org", ".byte", ".quad", ".float"].map((name) => `${name} <number>`),
  ...[".space", ".org", ".word", ".globl", ".weak", ".section", ".include"].map((name) => `${name} <word>`),
  ...[".data", ".bss", ".text", ".else", ".endm", ".pool", "<word>:", "1:", '.ascii "<word>\\<number>"'],
  ".fill <number>, <number>, <number>",
  ".bits <number>: <word>, <number>: <number>, 0b1",
  ".bits 3: <word>, 13: <word> - <number>",
  '.pack <number>, <word>, <number>, "<word>"',
  ".octa <word> << <number>",
  '.utf16 "<word>\\u{<number>}"',
  '.asciz utf32be("<word>")',
  '.byte strlen(latin1("<word>")), chars("<word>") >> <number>',
  ".word %bits(<word>, <number>, <number>), %signed(<word>, <number>)",
  ".once",
  '.file <number> "<word>" "<word>"\n.loc <number> <number> <number> <word> <number>',
  '.file 1 "a.c"\n.loc 1 <number> is_stmt 0 discriminator <number> view <word>\n<line>',
  ".func f(n) = n < <number> ? <word> : f(n - <number>) + f(n / 2)\n.word f(<number>)",
  ".func <word>(n) = n + <word> where n > <number>",
  ".struct s\na: .short <word>\nb: .space <number>\nc: .bits <number>\n.endstruct\n.instance s, <number>, c = <word>",
  ".struct <word>\n<line>\n.endstruct",
  ".space <word> - <word>",
  ".comm <word>, <number>, <number>",
  ".equ <word>, <word> + <number>",
  "<word> = . * <number>",
  ".rept <number>\n<line>\n.endr",
  ".irp <word>, <number>, <word>\n<line>\n.endr",
  ".if <word>\n<line>\n.endif",
  ".macro <word> <word>\n<line>\n<line>\n.endm",
];

const codeBlocks = (page: string) =>
  [...projectText(`docs/${page}.md`).matchAll(/^```(\w*).*\n([^`]*)^```/gm)].map(([, kind, text]) => ({ kind, text }));

const SOURCES: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(
    ["isa34", "piculet", "qupls3", "qupls4", "safa", "srm", "wpm", "zen"].map((name) => [
      name,
      projectFiles(`samples/${name}`, /\.(s|asm)$/),
    ]),
  ),
  srm64mh: ["samples/srm/hanoi.s"],
  "qupls-copro": ["samples/qupls/raster.s"],
  "qupls-scp": ["samples/qupls/tlb-miss.s"],
  [RV32IM]: projectFiles("samples/rv32im", /\.s$/),
  "test/fuzz/microcode.isa": ["test/fuzz/microcode.s"],
  "test/asm/cases/byte.isa": projectFiles("test/asm/cases/byte", /^(?!bad).*\.s$/),
};

function assemblySamples(name: string, paths: readonly string[]): Sample[] {
  const target = targetOf(name);
  const hasPage = ["isa34", "piculet", "qupls3", "qupls4", "safa"].includes(name);
  const examples = hasPage ? codeBlocks(`processors/${name}`).filter(({ kind }) => kind === "asm") : [];
  const texts = [
    ...paths.map((path) => ({ path, text: projectText(path) })),
    ...examples.map(({ text }, index) => ({ path: `example-${index}.s`, text })),
    { path: "noise.s", text: sourceOf(target, noiseFor(target, 240)) },
  ];
  return texts.map(({ path, text }) => ({
    name: `${path} for ${name}`,
    bytes: withoutComments(text),
    mutate: textMutator(DIRECTIVES),
    use: (bytes) => useObject(target, objectOf(target, path, bytes)),
  }));
}

const assembly: Reader = {
  name: "assembly",
  mutants: 61,
  samples: () => Object.entries(SOURCES).flatMap(([name, paths]) => assemblySamples(name, paths)),
};

const DECLARATIONS = [
  ...["align", "origin", "pool_line", "pool_start", "pool_slot"].map((name) => `option ${name} = <number>`),
  ...["filler", "pool_skip", "comment", "register_mark"].map((name) => `option ${name} = "<word>"`),
  ...["safa", "isa34", "piculet"].map((name) => `option dialect = "${name}"`),
  'pseudo <word> => "<word>"',
  "register extra[<number>]: u<number>",
  "memory other: unit <number>, address <number>, big",
  "group {\n<line>\n}",
];

function descriptionTexts(): Record<string, string> {
  const machine = projectText("test/isa/errors/parts/machine.isa");
  const paths = [
    ...[WREN, "test/isa/everything.isa", "test/asm/pools.isa", "test/fuzz/zones.isa", "test/fuzz/microcode.isa"],
    ...projectFiles("test/asm/cases", /\.isa$/),
    ...projectFiles("test/isa/errors", /^(fields|operands|overlaps|widths|functions)\.isa$/),
  ];
  return Object.fromEntries(paths.map((path) => [path, projectText(path).replace(/^include .*/m, () => machine)]));
}

function useDescription(path: string, bytes: Uint8Array): void {
  writeFileSync(path, bytes);
  const target = openTarget(path);
  checkAssemblySyntax(target.isa);
  tryEach(
    () => useExecutable(target, noiseFor(target, 120)),
    () => useObject(target, objectOf(target, "noise.s", Buffer.from(sourceOf(target, noiseFor(target, 60))))),
  );
}

const descriptions: Reader = {
  name: "descriptions",
  mutants: 72,
  samples: ({ scratch }) =>
    Object.entries(descriptionTexts()).map(([name, text]) => ({
      name,
      bytes: withoutComments(text),
      mutate: textMutator(DECLARATIONS),
      use: (bytes) => useDescription(join(scratch, "mutant.isa"), bytes),
    })),
};

const PROGRAMS = [
  [WREN, "samples/isa/wren-hello.s", "samples/isa/wren-print.s"],
  ["qupls3", "samples/qupls3/wide.s", "samples/qupls3/wide-constants.s"],
  ["qupls4", "samples/qupls4/constant.s", "samples/qupls4/secret.s"],
  ["isa34", "samples/isa34/hello.s"],
  ["piculet", "samples/piculet/hello.s"],
  ["srm", "samples/srm/hello.s"],
  ["zen", "samples/zen/hello.asm"],
  ["test/fuzz/microcode.isa", "test/fuzz/microcode.s"],
];

const programs = () =>
  PROGRAMS.map(([name, ...paths]) => {
    const objects = paths.map((path) => objectOf(targetOf(name), path));
    return { name, target: targetOf(name), objects, executable: linked(objects).executable };
  });

const namedTarget = (info: TargetInfo) =>
  !info.description && BUILT_IN_DESCRIPTIONS.has(info.name) ? targetOf(info.name) : openNamedTarget(info, "mutant");

const objects: Reader = {
  name: "ELF objects",
  mutants: 28,
  samples: () =>
    programs().map(({ name, objects: [first, ...companions] }) => ({
      name,
      bytes: writeObject(first),
      mutate: mutateBytes,
      use(bytes) {
        const object = withOneError("mutant", () => readObject(bytes, "mutant"));
        useObject(namedTarget(object.target), object, companions);
      },
    })),
};

const executables: Reader = {
  name: "ELF executables",
  mutants: 28,
  samples: () =>
    programs().map(({ name, executable, target }) => ({
      name,
      bytes: writeExecutable(executable),
      mutate: mutateBytes,
      use(bytes) {
        const read = withOneError("mutant", () => readExecutable(bytes, "mutant"));
        useExecutable(read.target ? namedTarget(read.target) : target, read);
      },
    })),
};

/** The same members with BSD's names, and no index. */
const bsdArchiveOf = (members: readonly Member[]): Uint8Array =>
  Buffer.concat([
    Buffer.from("!<arch>\n"),
    ...members.flatMap(({ name, bytes }) => {
      const size = name.length + bytes.length;
      const header = `${`#1/${name.length}`.padEnd(48)}${String(size).padEnd(10)}\`\n${name}`;
      return [Buffer.from(header), bytes, Buffer.alloc(size % 2)];
    }),
  ]);

const archives: Reader = {
  name: "archives",
  mutants: 28,
  samples: () =>
    programs().flatMap(({ name, objects }) => {
      const members = objects.map((object) => {
        return { name: `a-long-name-for-${object.name}.o`, path: object.name, bytes: writeObject(object) };
      });
      const keepSymbols = members.flatMap(exportsOf);
      return [writeArchive, bsdArchiveOf].map((write) => ({
        name: `${write.name} for ${name}`,
        bytes: write(members),
        // The headers, the index and the names come first.
        mutate: (bytes, dice) => mutateBytes(bytes, dice, dice.percent(60) ? [0, 300] : undefined),
        use(bytes) {
          const archive = withOneError("mutant", () => openArchive({ path: "mutant", bytes }));
          inspectArchive(archive);
          const library = new Library(archive, (member) => readObject(member.bytes, member.path));
          tryEach(
            () => writeArchive(archive.members),
            () => link([library], { keepSymbols, gcSections: true }).map(),
          );
        },
      }));
    }),
};

const mutateRecords: Mutator = (original, dice) => {
  const mutant = (dice.percent(70) ? mutateDigits : textMutator(["@<number>"]))(original, dice);
  return dice.percent(90) ? repairRecords(mutant) : mutant;
};

const IMAGES = [["ihex"], ["srec"], ["memh"], ["bin"], ["srec", 7]] as const;

const memoryFiles: Reader = {
  name: "memory files",
  mutants: 28,
  samples: () =>
    programs().flatMap(({ name, target, executable }) =>
      IMAGES.map(([format, wordBits]) => ({
        name: `${format}${wordBits ? " packed" : ""} for ${name}`,
        bytes: Buffer.from(writeImage(memoryImages(executable)[0], format, { name: "sample", wordBits })),
        mutate: format === "bin" ? mutateBytes : mutateRecords,
        use(bytes) {
          const read =
            format === "bin"
              ? rawExecutable(bytes, target.info, undefined, "mutant", wordBits)
              : readImageText(decodeSource("mutant", bytes), target.info, { wordBits });
          useExecutable(target, read);
        },
      })),
    ),
};

const layouts: Reader = {
  name: "layouts",
  mutants: 28,
  samples() {
    const [{ text }] = codeBlocks("formats/layout-files").filter(({ kind }) => kind === "yaml");
    return programs().map(({ name, target, objects }) => ({
      name,
      bytes: withoutComments(text),
      mutate: yamlMutator(["    align: <number>", "    memory: <word>", "    load: <word>"]),
      use(bytes) {
        const layout = readLayout(decodeSource("mutant.yaml", bytes));
        tryEach(() => useExecutable(target, linked(objects, layout).executable));
      },
    }));
  },
};

export const DESCRIBED_READERS = [assembly, descriptions, objects, executables, archives, memoryFiles, layouts];
