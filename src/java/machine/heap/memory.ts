// Physical memory: the image, the rest of the handle table, then the heap.

import { hex } from "../../../support/bytes.ts";
import { inputError } from "../../../support/diagnostics.ts";
import { reserveMemory } from "../../../wasm/engine.ts";
import { MachineFault } from "../faults.ts";
import type { MachineLimits } from "../limits.ts";
import { ENTRY_WORDS } from "./handle-table.ts";
import { type ArrayAllocator, FLAG_DISTANCE, PLAIN_ARRAYS, WasmArena } from "./wasm-arena.ts";

/** Room beyond each limit, in which the guest can still create and throw a StackOverflowError or OutOfMemoryError. */
export const RESERVE = { stackWords: 8192, heapBytes: 1 << 20, handles: 16384 };

/** Addresses with the top bit set belong to devices. */
const MAX_BYTES = 2 ** 31 - 4;
/** Room in the arena for its small arrays, for the collector's cards and for alignment. */
const SPARE_BYTES = 3 << 22;
/** What the heap takes from the arena for each handle. */
const ARENA_BYTES_PER_HANDLE = 9;
/** Up to this many words, a loop is faster than a call. */
const MAX_LOOPED_WORDS = 24;
/** Below this many words, it is not worth compiling anything for a copy or a fill. */
const MIN_BULK_WORDS = 256;

/** The system commits the pages of a large zeroed array only once they are touched, so size costs no time. */
function allocateZeroed(bytes: number, path: string): ArrayBuffer {
  const needs = `the configured memory needs ${bytes} bytes`;
  if (bytes > MAX_BYTES) throw inputError(path, `${needs}, but the machine allows at most ${MAX_BYTES}`);
  try {
    return new ArrayBuffer(bytes);
  } catch {
    throw inputError(path, `${needs}, which this computer cannot provide`);
  }
}

export class Memory {
  /** Every access is a whole word, so each element holds the value of four big-endian bytes. */
  readonly words: Int32Array;
  readonly imageBytes: number;
  readonly heapAddress: number;
  /** Present if compiled code can reach this memory. */
  readonly arena: WasmArena | undefined;

  constructor(image: Uint8Array, limits: MachineLimits, path: string, isForJit = false) {
    this.imageBytes = image.length;
    this.heapAddress = image.length + (limits.handles + RESERVE.handles) * 4 * ENTRY_WORDS;
    const size = this.heapAddress + limits.heapBytes + RESERVE.heapBytes;
    // The arena holds the stacks, the heap's arrays, and tables in proportion to the image.
    const heapArrays = ARENA_BYTES_PER_HANDLE * (limits.handles + RESERVE.handles) + image.length;
    const arenaBytes = 2 * FLAG_DISTANCE + heapArrays + 24 * image.length + SPARE_BYTES;
    const shared = isForJit && size <= MAX_BYTES ? reserveMemory(size + arenaBytes) : undefined;
    this.arena = shared && new WasmArena(shared, size);
    this.words = new Int32Array(shared?.buffer ?? allocateZeroed(size, path), 0, size >>> 2);
    const view = new DataView(image.buffer, image.byteOffset, image.byteLength);
    for (let at = 0; at < image.length; at += 4) this.words[at >>> 2] = view.getInt32(at);
  }

  get arrays(): ArrayAllocator {
    return this.arena ?? PLAIN_ARRAYS;
  }

  read(address: number): number {
    return this.words[this.indexOf(address)];
  }

  write(address: number, value: number): void {
    this.words[this.indexOf(address)] = value;
  }

  /** Copies `count` words between two indices of `words`. The ranges may overlap. */
  move(to: number, from: number, count: number): void {
    const { words, arena } = this;
    if (to === from) return;
    if (count <= MAX_LOOPED_WORDS && (to < from || to >= from + count)) {
      for (let word = 0; word < count; word++) words[to + word] = words[from + word];
    } else if (arena && count >= MIN_BULK_WORDS) {
      arena.move(4 * to, 4 * from, 4 * count);
    } else {
      words.copyWithin(to, from, from + count);
    }
  }

  /** Zeroes `count` words from an index of `words`. */
  clear(first: number, count: number): void {
    if (this.arena && count >= MIN_BULK_WORDS) this.arena.clear(4 * first, 4 * count);
    else this.words.fill(0, first, first + count);
  }

  byte(address: number): number {
    return (this.words[address >>> 2] >>> (24 - 8 * (address & 3))) & 0xff;
  }

  private indexOf(address: number): number {
    if (address & 3) throw new MachineFault(`address ${hex(address)} is not a multiple of 4`);
    if (address >>> 2 >= this.words.length) {
      throw new MachineFault(`address ${hex(address)} is beyond memory, which ends at ${hex(this.words.byteLength)}`);
    }
    return address >>> 2;
  }
}
