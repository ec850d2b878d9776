// The handle table as it lies in memory, for every machine that reaches its objects through one.

// The words of an entry.
export const MONITOR = 0;
export const CLASS_AND_FLAGS = 1;
export const SIZE = 2;
export const ADDRESS = 3;
export const ENTRY_WORDS = 4;
/** Turns a handle into the offset of its entry, in bytes. */
export const ENTRY_SHIFT = Math.log2(4 * ENTRY_WORDS);

/**
 * `wide` marks an array of 64-bit elements; no other flag occurs in a file. `weak` and `soft` mark references. A store
 * to an `unwatched` object needs no write barrier, because it is young or holds no handles. A thread waits to enter
 * the monitor of a `contended` one.
 */
export const HandleFlag = { wide: 1, locked: 2, weak: 4, soft: 8, free: 16, unwatched: 32, contended: 64 } as const;

/** The flags that only make the simulator faster. A guest that reads the table does not see them. */
export const HIDDEN_FLAGS = HandleFlag.unwatched | HandleFlag.contended;

/** The size of an object's contents. `entry` is an index of `words`. */
export const wordCount = (words: Int32Array, entry: number): number =>
  words[entry + SIZE] << (words[entry + CLASS_AND_FLAGS] & HandleFlag.wide);
