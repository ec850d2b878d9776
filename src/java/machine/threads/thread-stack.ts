// A thread's stack. It is a memory of its own, indexed by word, which grows as it is used.

import { Fault } from "../abi.ts";
import { type Guard, HardwareException, MachineFault } from "../faults.ts";
import type { RootVisitor } from "../heap/marker.ts";
import { RESERVE } from "../heap/memory.ts";
import type { ArrayAllocator } from "../heap/wasm-arena.ts";
import { MAX_STACK_WORDS } from "../limits.ts";

/** The limit for the stacks of all threads together. */
const MAX_TOTAL_WORDS = 2 * MAX_STACK_WORDS;
const INITIAL_WORDS = 256;

export interface StackLimits {
  readonly limit: number;
  readonly guard: Guard;
  /** The present size of all the machine's stacks together. */
  readonly use: { words: number };
  readonly arrays: ArrayAllocator;
}

export class ThreadStack {
  words: Int32Array;
  /** 1 for each word that holds a handle. */
  handleFlags: Int32Array;
  /** The words that can be used without growing the arrays or passing the limit. */
  room: number;
  /** How many words the collector read the last time. */
  wordsVisited = 0;

  constructor(private readonly limits: StackLimits) {
    ({ words: this.words, handleFlags: this.handleFlags } = limits.arrays.stack(INITIAL_WORDS));
    this.room = Math.min(limits.limit, INITIAL_WORDS);
    limits.use.words += INITIAL_WORDS;
  }

  /** May replace both arrays. `returnAddress` is what an overflow reports. */
  reserve(needed: number, returnAddress?: number): void {
    if (needed > this.room) this.makeRoom(needed, returnAddress);
  }

  visitHandlesBelow(top: number, visit: RootVisitor): void {
    this.wordsVisited = top;
    for (let at = 0; at < top; at++) if (this.handleFlags[at] === 1) visit(this.words[at]);
  }

  release(): void {
    this.limits.use.words -= this.words.length;
    this.limits.arrays.release(this);
  }

  private makeRoom(needed: number, returnAddress: number | undefined): void {
    const { limit, guard, use, arrays } = this.limits;
    const largest = limit + RESERVE.stackWords;
    if (needed > limit && guard.on) throw new HardwareException(Fault.stackOverflow, 0, 0, returnAddress);
    if (needed > largest) throw new MachineFault("the stack and its reserve are used up");
    if (needed <= this.words.length) return;

    const isScarce = use.words + needed > MAX_TOTAL_WORDS;
    if (isScarce && guard.on) throw new HardwareException(Fault.outOfMemory, 0, 0, returnAddress);
    const size = Math.min(isScarce ? needed + RESERVE.stackWords : 2 * needed, largest);
    const { words, handleFlags } = this;
    use.words += size - words.length;
    ({ words: this.words, handleFlags: this.handleFlags } = arrays.stack(size));
    this.words.set(words);
    this.handleFlags.set(handleFlags);
    arrays.release({ words, handleFlags });
    this.room = Math.min(limit, size);
  }
}
