// The machine's own arrays that compiled code uses too. They lie in the WebAssembly memory, after all that the guest
// can address.
import { alignUp } from "../../support/bytes.ts";
import { getOrCreate } from "../../support/maps.ts";
import type { LinearMemory } from "../../wasm/engine.ts";

/** Makes zeroed arrays. */
export interface ArrayStore {
  words(count: number): Int32Array;
  bytes(count: number): Uint8Array;
  stack(words: number): StackArrays;
  /** Takes back what `stack` gave. */
  release(arrays: StackArrays): void;
}

export interface StackArrays {
  readonly words: Int32Array;
  readonly handleFlags: Uint8Array;
}

export const PLAIN_ARRAYS: ArrayStore = {
  words: (count) => new Int32Array(count),
  bytes: (count) => new Uint8Array(count),
  stack: (words) => ({ words: new Int32Array(words), handleFlags: new Uint8Array(words) }),
  release: () => undefined,
};

/** For stacks. One that finds no room here lies elsewhere, and its thread is interpreted. */
export const STACK_BYTES = 1 << 30;
/** Compiled code may read a word and clear a few flags beyond a stack's end. */
const SLACK = 8;

/** Stacks come in sizes of powers of two, so that one that is given back fits another. */
const blockWords = (words: number): number => 2 ** Math.ceil(Math.log2(words + SLACK));

export class Workspace implements ArrayStore {
  private stackBytes = 0;
  /** Addresses, by size in words. */
  private readonly freeStacks = new Map<number, number[]>();

  constructor(
    readonly memory: LinearMemory,
    private next: number,
  ) {}

  words(count: number): Int32Array {
    return new Int32Array(this.memory.buffer, this.take(4 * count), count);
  }

  bytes(count: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, this.take(count), count);
  }

  stack(words: number): StackArrays {
    const { buffer } = this.memory;
    const size = blockWords(words);
    let address = this.freeStacks.get(size)?.pop();
    if (address !== undefined) {
      new Uint8Array(buffer, address, 5 * size).fill(0);
    } else {
      if (this.stackBytes + 5 * size > STACK_BYTES) return PLAIN_ARRAYS.stack(words);
      this.stackBytes += 5 * size;
      address = this.take(5 * size);
    }
    return {
      words: new Int32Array(buffer, address, words),
      handleFlags: new Uint8Array(buffer, address + 4 * size, words),
    };
  }

  release({ words }: StackArrays): void {
    if (words.buffer !== this.memory.buffer) return;
    getOrCreate(this.freeStacks, blockWords(words.length), () => []).push(words.byteOffset);
  }

  private take(bytes: number): number {
    const address = alignUp(this.next, 64);
    this.next = address + bytes;
    return address;
  }
}
