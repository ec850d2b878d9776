// Allocates the arrays that the machine shares with compiled code. They lie in the WebAssembly memory, above all that
// the guest can address.
import { alignUp } from "../../../support/bytes.ts";
import { getOrCreate } from "../../../support/maps.ts";
import { CodeTable, type LinearMemory } from "../../../wasm/engine.ts";
import { FunctionWriter } from "../../../wasm/function.ts";
import { Type } from "../../../wasm/opcodes.ts";

/** Its arrays start out zeroed. */
export interface ArrayAllocator {
  words(count: number): Int32Array;
  bytes(count: number): Uint8Array;
  stack(words: number): StackArrays;
  /** Frees the arrays of a stack for reuse. */
  release(arrays: StackArrays): void;
}

interface StackArrays {
  readonly words: Int32Array;
  readonly handleFlags: Int32Array;
}

export const PLAIN_ARRAYS: ArrayAllocator = {
  words: (count) => new Int32Array(count),
  bytes: (count) => new Uint8Array(count),
  stack: (words) => ({ words: new Int32Array(words), handleFlags: new Int32Array(words) }),
  release: () => undefined,
};

/**
 * The bytes from a stack word to its handle flag, and so the room for all stacks. A stack that does not fit gets plain
 * arrays, and its thread is interpreted. With a multiple of the page size, the host's CPU would see false aliasing.
 */
export const FLAG_DISTANCE = (1 << 28) + 2048;
/** Compiled code may read a word and clear a flag beyond either end of a stack. */
const SLACK = 2;

/** Stacks come in sizes of powers of two, so that one that is given back fits another. */
const blockBytes = (words: number): number => 4 * (2 ** Math.ceil(Math.log2(words)) + SLACK);

const Bulk = { fill: 0, copy: 1 } as const;

/** On a shared memory, the `fill` and `copyWithin` of typed arrays are many times slower than these instructions. */
function compileBulkOperations(memory: LinearMemory): CodeTable {
  const signature = { parameters: [Type.i32, Type.i32, Type.i32], results: [] };
  const withOperands = () => {
    const code = new FunctionWriter(signature);
    for (const parameter of code.parameters) code.get(parameter);
    return code;
  };
  const table = new CodeTable(memory);
  table.install([
    { tableIndex: Bulk.fill, code: withOperands().fillMemory() },
    { tableIndex: Bulk.copy, code: withOperands().copyMemory() },
  ]);
  return table;
}

export class WasmArena implements ArrayAllocator {
  private nextStack: number;
  private readonly stacksEnd: number;
  /** The addresses of freed stacks, by their size in bytes. */
  private readonly freeStacks = new Map<number, number[]>();
  private bulk: CodeTable | undefined;

  constructor(
    readonly memory: LinearMemory,
    private next: number,
  ) {
    const stacks = this.take(2 * FLAG_DISTANCE);
    this.nextStack = stacks + 4 * SLACK;
    this.stacksEnd = stacks + FLAG_DISTANCE;
  }

  words(count: number): Int32Array {
    return new Int32Array(this.memory.buffer, this.take(4 * count), count);
  }

  bytes(count: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, this.take(count), count);
  }

  stack(count: number): StackArrays {
    const bytes = blockBytes(count);
    const used = this.freeStacks.get(bytes)?.pop();
    if (used === undefined && this.nextStack + bytes > this.stacksEnd) return PLAIN_ARRAYS.stack(count);
    const address = used ?? this.nextStack;
    const [words, handleFlags] = [0, FLAG_DISTANCE].map(
      (offset) => new Int32Array(this.memory.buffer, address + offset, count),
    );
    if (used === undefined) this.nextStack += bytes;
    else for (const array of [words, handleFlags]) array.fill(0);
    return { words, handleFlags };
  }

  release({ words }: StackArrays): void {
    if (words.buffer !== this.memory.buffer) return;
    getOrCreate(this.freeStacks, blockBytes(words.length), () => []).push(words.byteOffset);
  }

  clear(address: number, bytes: number): void {
    this.bulk ??= compileBulkOperations(this.memory);
    this.bulk.functions[Bulk.fill](address, 0, bytes);
  }

  move(to: number, from: number, bytes: number): void {
    this.bulk ??= compileBulkOperations(this.memory);
    this.bulk.functions[Bulk.copy](to, from, bytes);
  }

  private take(bytes: number): number {
    const address = alignUp(this.next, 64);
    this.next = address + bytes;
    return address;
  }
}
