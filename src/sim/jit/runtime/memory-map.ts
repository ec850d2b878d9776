// What lies where in the WebAssembly memory of a described processor. The guest's memories come last, and each access
// to them is checked against its flat part, so a guest cannot reach what comes before.
import { alignUp } from "../../../support/bytes.ts";
import { reserveMemory } from "../../../wasm/engine.ts";
import type { SparseMemory } from "../../state/memory.ts";
import { ALL_WRITTEN, PAGE_UNITS } from "../../state/page.ts";
import type { RegisterFile } from "../../state/registers.ts";
import { FlatMemory, freeEntries, MARGIN } from "./flat-memory.ts";

/** One page's marks, and zeros for the longest access that crosses its end. The marks at address 0 stay zero. */
const MARKS_BYTES = PAGE_UNITS + 64;
const ALL_WRITTEN_MARKS = MARKS_BYTES;
const MAX_MARKED_PAGES = 4096;

const STATE = 2 * MARKS_BYTES;
/** The byte addresses of the variables that the host and compiled code share. */
export const State = {
  /** The number of the exit by which compiled code has returned. */
  exit: STATE,
  pending: STATE + 4,
  thread: STATE + 8,
  undoBytes: STATE + 12,
  /** 64 bits: the instruction count once all fuel is used. */
  finalCount: STATE + 16,
  /** 64 bits: the address of a computed jump. */
  target: STATE + 24,
  /** The index in the table of the function that the host starts. */
  started: STATE + 32,
} as const;

/** Each entry has an address, a size, and the bytes that were there before the current instruction. */
export const UndoLog = { start: STATE + 64, entryBytes: 16, bytes: 1 << 14, size: 4, old: 8 } as const;

/** Where compiled code for an instruction starts: the index of a function in the table, and the label to give it. */
export const EntryCell = { bytes: 8, tableIndex: 0, label: 4 } as const;

/** A hash table for computed jumps. Each item has an address, and then an entry cell. */
export const JumpCache = {
  start: UndoLog.start + UndoLog.bytes,
  entries: 1 << 16,
  entryBytes: 16,
  cell: 8,
  /** The mode takes bits of the hash, so the slots of one address have different items. */
  modeShift: 12,
} as const;

/** Room for the entry cells of links, and for the tables of switches. */
export const Tables = { start: JumpCache.start + JumpCache.entries * JumpCache.entryBytes, bytes: 1 << 24 } as const;

export const REGISTERS = Tables.start + Tables.bytes;

/** The bytes of all flat memories together, tried in turn: the host may refuse to reserve so much address space. */
const FLAT_BYTES = [0xf800_0000, 0x1000_0000];

/** Moves the registers and memories into a new WebAssembly memory. Undefined if that fails. */
export function moveToWasm(registers: RegisterFile, memories: readonly SparseMemory[]) {
  for (const bytes of FLAT_BYTES) {
    let end = REGISTERS + registers.cells.narrow.byteLength;
    const reserve = (size: number) => {
      const start = alignUp(end, PAGE_UNITS);
      end = start + size;
      return start;
    };
    const firstMarks = reserve(MAX_MARKED_PAGES * MARKS_BYTES);
    const addresses = flatSizes(bytes, memories).map((units, index) => ({
      units,
      marks: reserve(4 * Math.ceil(units / PAGE_UNITS)),
      free: reserve(freeEntries(memories[index])),
      base: reserve((units + 2 * MARGIN) * memories[index].unitBytes) + MARGIN * memories[index].unitBytes,
    }));
    const memory = reserveMemory(end);
    if (!memory) continue;

    const { buffer } = memory;
    new Uint8Array(buffer, ALL_WRITTEN_MARKS, PAGE_UNITS).set(ALL_WRITTEN);
    let taken = 0;
    const take = () => (taken < MAX_MARKED_PAGES ? firstMarks + MARKS_BYTES * taken++ : undefined);
    const marks = { allWritten: ALL_WRITTEN_MARKS, end: firstMarks + MAX_MARKED_PAGES * MARKS_BYTES, take };
    registers.moveTo(buffer, REGISTERS);
    const flats = addresses.map((place, index) => new FlatMemory(memories[index], place.units, place, buffer, marks));
    return { memory, flats };
  }
  return undefined;
}

/** The size of each flat memory in units. Small memories fit whole, and the others share what is left. */
function flatSizes(bytes: number, memories: readonly SparseMemory[]): number[] {
  const bytesOf = ({ space, unitBytes }: SparseMemory) => Number(space.size) * unitBytes;
  const shares: number[] = [];
  let left = memories.reduce((rest, memory) => Math.max(rest - freeEntries(memory), 0), bytes);
  memories
    .toSorted((a, b) => bytesOf(a) - bytesOf(b))
    .forEach(({ space, unitBytes }, rank) => {
      const pages = Math.floor(left / (memories.length - rank) / unitBytes / PAGE_UNITS);
      shares[space.index] = Math.min(Number(space.size), pages * PAGE_UNITS);
      left -= shares[space.index] * unitBytes;
    });
  return shares;
}
