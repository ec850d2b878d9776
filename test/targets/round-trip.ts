// What the tests of the disassembler share.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { disassemble } from "../../src/dis/disassemble.ts";
import type { Executable, LoadedSection } from "../../src/elf/model.ts";
import { bytesPerUnit } from "../../src/support/bit-field.ts";
import { BUILT_IN_DESCRIPTIONS } from "../../src/targets/built-in.ts";
import { dialectOf } from "../../src/targets/dialects.ts";
import { projectRoot } from "../support/files.ts";
import { assembleText, targetNamed } from "../support/isa.ts";

const samples = join(projectRoot, "samples/isa");

export const EVERYTHING = join(projectRoot, "test/isa/everything.isa");
/** These only set options of a description that `srm` and `srm64mh` cover between them. */
export const isMinorVariant = (target: string): boolean => /^srm(?!$|64mh$)/.test(target);

export const ALL_TARGETS = [
  ...BUILT_IN_DESCRIPTIONS.keys(),
  ...readdirSync(samples).flatMap((name) =>
    name.endsWith(".isa") && name !== "rv32im.isa" ? join(samples, name) : [],
  ),
  EVERYTHING,
];

export function sectionOf(target: string, contents: Uint8Array, address: bigint, kind = "code"): LoadedSection {
  const { codeMemory, dataMemory } = targetNamed(target).isa;
  const memory = kind === "code" ? codeMemory : dataMemory;
  const size = contents.length / bytesPerUnit(memory);
  const name = kind === "code" ? ".text" : ".data";
  return { name, kind, memory: memory.index, alignment: 1, size, contents, address, loadAddress: address, lines: [] };
}

export function executableOf(sections: LoadedSection[], symbols: Executable["symbols"] = []): Executable {
  return { elfMachine: 0, entry: sections[0].address, sections, symbols };
}

/** The entry, and every byte that is loaded, whatever the sections are called and wherever they are cut. */
export function imageOf(target: string, { entry, sections }: Executable) {
  const runs: { memory: number; start: bigint; end: bigint; hex: string }[] = [];
  const loaded = sections.filter(({ contents }) => contents.length > 0);
  loaded.sort((a, b) => a.memory - b.memory || Number(a.loadAddress - b.loadAddress));
  for (const { memory, loadAddress, contents } of loaded) {
    const start = loadAddress * BigInt(bytesPerUnit(targetNamed(target).isa.memories[memory]));
    if (runs.at(-1)?.memory !== memory || runs.at(-1)?.end !== start) runs.push({ memory, start, end: start, hex: "" });
    const run = runs[runs.length - 1];
    run.end += BigInt(contents.length);
    run.hex += Buffer.from(contents).toString("hex");
  }
  // Padding between two sections is part of a third if they have one name, and reads the same either way.
  return { entry, bytes: runs.flatMap(({ memory, start, hex }) => nonZeroRuns(memory, start, hex)) };
}

function nonZeroRuns(memory: number, start: bigint, hex: string): string[] {
  const runs = [...hex.replace(/../g, "$& ").matchAll(/(?:(?!00)\w\w )+/g)];
  return runs.map(({ 0: bytes, index }) => `${memory}:${start + BigInt(index / 3)} ${bytes}`);
}

/** Gives the disassembly. */
export function expectRoundTrip(target: string, executable: Executable, showsPseudos = false): string {
  const { isa } = targetNamed(target);
  const text = disassemble(isa, executable, dialectOf(isa), { showsPseudos });
  const rebuilt = assembleText(target, text).executable;
  expect(imageOf(target, rebuilt)).toEqual(imageOf(target, executable));
  const stored = ({ sections }: Executable) => sections.reduce((sum, { contents }) => sum + contents.length, 0);
  expect(stored(rebuilt)).toBe(stored(executable));
  return text;
}
