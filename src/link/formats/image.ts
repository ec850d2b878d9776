// The contents of one memory, as a programmer or an FPGA tool wants them, and the way back to an executable.
import type { Executable, LoadedSection, TargetInfo } from "../../elf/model.ts";
import { storedRuns } from "../../elf/stored.ts";
import { bytesPerUnit, readUnits, type UnitLayout } from "../../support/bit-field.ts";
import { hex } from "../../support/bytes.ts";
import { inputError } from "../../support/diagnostics.ts";
import { countUnits, describeMemory } from "../area.ts";
import { divideUp, repack, wordLayout } from "./packing.ts";

export interface Chunk {
  /** The address in the memory's units. */
  readonly address: bigint;
  /** Whole bytes for each unit, in the memory's byte order. */
  readonly bytes: Uint8Array;
}

export interface MemoryImage extends UnitLayout {
  readonly name: string;
  /** The size of the whole memory, in units. */
  readonly size: bigint;
  /** The chunks do not overlap. */
  readonly chunks: readonly Chunk[];
  /** Present if the program starts in this memory. */
  readonly entry?: bigint;
}

/** Bytes are all that is known of the memory of another linker's executable. */
const FOREIGN_MEMORY = { name: "memory", unitBits: 8, endian: "little", size: 1n << 64n } as const;

/** An image for each memory with contents, the code memory first. If none has any, the code memory's empty image. */
export function memoryImages({ target, sections, entry }: Executable): MemoryImage[] {
  const memories = target?.memories ?? [FOREIGN_MEMORY];
  const runs = storedRuns(sections, memories);
  const images = memories.map(({ name, unitBits, endian, size }, index) => {
    const chunks = runs
      .filter(({ memory, contents }) => memory === index && contents.length > 0)
      .map(({ address, contents }) => ({ address, bytes: contents }));
    return { name, unitBits, endian, size, chunks, ...(index === 0 && { entry }) };
  });
  const filled = images.filter(({ chunks }) => chunks.length > 0);
  return filled.length > 0 ? filled : images.slice(0, 1);
}

/** Makes an executable of raw bytes, as code at `base`, or else at the origin, or at 0 if they fill the memory. */
export function rawExecutable(
  bytes: Uint8Array,
  target: TargetInfo,
  base: bigint | undefined,
  path: string,
  wordBits?: number,
): Executable {
  const [memory] = target.memories;
  const word = wordLayout(memory, wordBits);
  const isWholeMemory = (bytes.length / bytesPerUnit(word)) * word.unitBits === Number(memory.size) * memory.unitBits;
  const units = unitsOf({ address: 0n, bytes }, word, memory, base ?? (isWholeMemory ? 0n : target.origin), path);
  return executableOf([units], undefined, target, path);
}

/** The whole units in a run of words, whose address counts words from `base`. A part of a unit at either end is fill. */
export function unitsOf(words: Chunk, word: UnitLayout, memory: UnitLayout, base: bigint, path: string): Chunk {
  const { bytes } = words;
  const count = bytes.length / bytesPerUnit(word);
  if (!Number.isInteger(count)) {
    throw inputError(path, `${bytes.length} bytes are not a whole number of words of ${bytesPerUnit(word)} bytes`);
  }
  checkSpareBits({ address: base + words.address, bytes }, word, path);
  const [firstBit, unitBits] = [words.address * BigInt(word.unitBits), BigInt(memory.unitBits)];
  const first = divideUp(firstBit, unitBits);
  const skip = Number(first * unitBits - firstBit);
  const bits = count * word.unitBits - skip;
  if (skip >= word.unitBits || bits % memory.unitBits >= word.unitBits) {
    throw inputError(path, `the words from ${hex(words.address)} on do not make whole units of ${unitBits} bits`);
  }
  return { address: base + first, bytes: repack(bytes, word, memory, skip, Math.floor(bits / memory.unitBits)) };
}

/** `chunks` are in the order of their addresses. The program starts at the first unless `entry` says otherwise. */
export function executableOf(
  chunks: readonly Chunk[],
  entry: bigint | undefined,
  target: TargetInfo,
  path: string,
): Executable {
  const [memory] = target.memories;
  const unitBytes = bytesPerUnit(memory);
  const sections = chunks.map(({ address, bytes }): LoadedSection => {
    const size = bytes.length / unitBytes;
    if (address < 0n || address + BigInt(size) > memory.size) {
      const limit = describeMemory(memory);
      throw inputError(path, `there is no room for ${countUnits(size, memory)} at ${hex(address)} in ${limit}`);
    }
    const place = { memory: 0, address, loadAddress: address, alignment: 1 };
    return { name: ".text", kind: "code", ...place, size, contents: bytes, lines: [] };
  });
  if (!sections.some(({ size }) => size > 0)) throw inputError(path, "this image is empty");
  return { target, elfMachine: target.elfMachine, entry: entry ?? sections[0].address, sections, symbols: [] };
}

/** Bits above a unit's width most likely mean the wrong byte order or target, so they are not dropped in silence. */
function checkSpareBits({ address, bytes }: Chunk, { unitBits, endian }: UnitLayout, path: string): void {
  if (unitBits % 8 === 0) return;
  const stored = { unitBits: 8 * bytesPerUnit({ unitBits, endian }), endian };
  for (let unit = 0; unit < bytes.length / bytesPerUnit(stored); unit++) {
    const value = readUnits(bytes, unit, 1, stored);
    if (value >> BigInt(unitBits) === 0n) continue;
    throw inputError(path, `the word at ${hex(address + BigInt(unit))} is ${hex(value)}, wider than ${unitBits} bits`);
  }
}
