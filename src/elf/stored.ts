// What an executable stores in each memory. A section may be stored in another memory than the one it runs in, such
// as flash for data that start-up code copies to RAM, and the two may have units of different widths.
//
// A wider unit holds as many of the section's units as fit whole, and a narrower one holds a part of one. The byte
// order of the storing memory says which comes first. Bits that are left over are the highest, and are zero.
import { bytesPerUnit, readUnits, type UnitLayout, writeUnits } from "../support/bit-field.ts";
import type { LoadedSection, LoadPlace } from "./model.ts";

/** `slots` units of a section are stored in `span` units of its load memory. One of the two is 1. */
export interface Packing {
  readonly slots: number;
  readonly span: number;
}

export function packingOf(from: UnitLayout, to: UnitLayout): Packing {
  return { slots: Math.floor(to.unitBits / from.unitBits) || 1, span: Math.ceil(from.unitBits / to.unitBits) };
}

/** How many units of the load memory it takes to store `count` units. */
export function packedSize(count: bigint, { slots, span }: Packing): bigint {
  return ((count + BigInt(slots - 1)) / BigInt(slots)) * BigInt(span);
}

type Placed = LoadPlace & Pick<LoadedSection, "memory" | "size">;

export interface StoredExtent {
  readonly memory: number;
  readonly start: bigint;
  readonly end: bigint;
}

/** The units that hold a section. If it has a `loadSlot`, the first of them may also hold the section before it. */
export function storedExtent(section: Placed, memories: readonly UnitLayout[]): StoredExtent {
  const { memory, loadMemory = memory, loadAddress, loadSlot = 0, size } = section;
  const packing = packingOf(memories[memory], memories[loadMemory]);
  return { memory: loadMemory, start: loadAddress, end: loadAddress + packedSize(BigInt(loadSlot + size), packing) };
}

export const isCopied = ({ address, loadAddress, loadMemory }: LoadPlace & { readonly address: bigint }): boolean =>
  loadMemory !== undefined || loadAddress !== address;

/** Where a section runs and, if that differs, where it is loaded, without a unit that the section before it began. */
export function extentsOf(section: Placed & { readonly address: bigint }, memories: readonly UnitLayout[]) {
  const { memory, address, size, loadSlot } = section;
  const extents: StoredExtent[] = [{ memory, start: address, end: address + BigInt(size) }];
  if (!isCopied(section)) return extents;
  const stored = storedExtent(section, memories);
  const start = stored.start + (loadSlot ? 1n : 0n);
  return start < stored.end ? [...extents, { ...stored, start }] : extents;
}

export interface StoredRun {
  /** The name of the first section in it. */
  readonly name: string;
  readonly memory: number;
  readonly address: bigint;
  readonly size: number;
  /** In the units and the byte order of `memory`. Empty for a zeroed section. */
  readonly contents: Uint8Array;
}

/** A run for each section, where it is loaded. A unit that two sections share is in the run of the first. */
export function storedRuns(sections: readonly LoadedSection[], memories: readonly UnitLayout[]): StoredRun[] {
  const runs: StoredRun[] = [];
  /** The last unit of each packed run, by its memory and its address. */
  const lastUnits = new Map<string, Uint8Array>();
  for (const section of sections) {
    const { name, memory, loadMemory, loadAddress: address, loadSlot = 0, size, contents } = section;
    if (loadMemory === undefined) {
      runs.push({ name, memory, address, size, contents });
      continue;
    }
    const unitBytes = bytesPerUnit(memories[loadMemory]);
    const packed = pack(contents, memories[memory], memories[loadMemory], loadSlot);
    const begun = loadSlot > 0 ? lastUnits.get(`${loadMemory} ${address}`) : undefined;
    if (begun) for (const index of begun.keys()) begun[index] |= packed[index];
    const own = packed.subarray(begun?.length ?? 0);
    const [start, units] = [begun ? address + 1n : address, own.length / unitBytes];
    if (units > 0) lastUnits.set(`${loadMemory} ${start + BigInt(units - 1)}`, own.subarray(-unitBytes));
    runs.push({ name, memory: loadMemory, address: start, size: units, contents: own });
  }
  return runs;
}

/** Stores units in those of another memory, leaving `firstSlot` slots empty before them. */
function pack(contents: Uint8Array, from: UnitLayout, to: UnitLayout, firstSlot: number): Uint8Array {
  const packing = packingOf(from, to);
  const { slots, span } = packing;
  const count = contents.length / bytesPerUnit(from);
  const packed = new Uint8Array(Number(packedSize(BigInt(firstSlot + count), packing)) * bytesPerUnit(to));
  const keepsBytes = from.unitBits === 8 || (from.unitBits % 8 === 0 && from.endian === to.endian);
  if (keepsBytes && from.unitBits * slots === to.unitBits * span && to.unitBits % 8 === 0) {
    packed.set(contents, firstSlot * bytesPerUnit(from));
    return packed;
  }
  const rank = (index: number, of: number) => (to.endian === "big" ? of - 1 - index : index);
  for (let index = 0; index < count; index++) {
    const value = readUnits(contents, index, 1, from);
    const slot = firstSlot + index;
    const shifted = value << BigInt(rank(slot % slots, slots) * from.unitBits);
    for (let part = 0; part < span; part++) {
      const unit = Math.floor(slot / slots) * span + part;
      const bits = shifted >> BigInt(rank(part, span) * to.unitBits);
      writeUnits(packed, unit, 1, to, readUnits(packed, unit, 1, to) | bits);
    }
  }
  return packed;
}
