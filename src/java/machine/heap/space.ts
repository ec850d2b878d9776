// The heap's state that the allocator, the collector and compiled code all work on.
//
// Objects are allocated upwards, and the collector slides them down in order. So the list of handles in use stays
// sorted by address, and the young objects, which have yet to survive a collection, are the end of that list.
import { ADDRESS, CLASS_AND_FLAGS, ENTRY_WORDS, HandleFlag, MONITOR, SIZE, wordCount } from "./handle-table.ts";
import type { Memory } from "./memory.ts";

/** The variables that compiled code reads and writes too, as indices of `Space.variables`. */
export const Variable = {
  /** The index of the word where the next object goes. All words from there on are zero. */
  top: 0,
  /** The number of handles in use, without the immortal ones. */
  used: 1,
  /** An allocation needs no other check if it leaves `Space.filled` at or below this. */
  limit: 2,
  /** The source of a copy that awaits its target, or null. */
  copySource: 3,
  copyOffset: 4,
  /** The number of the current thread. */
  thread: 5,
} as const;

/** The values of `Space.dirty`. */
export const Dirt = {
  none: 0,
  /** Since the last collection, it was written to, or its lock or monitor may have been held. */
  fresh: 1,
  /** For an immortal object: it was written to before the last collection, so it may refer to old objects. */
  earlier: 2,
} as const;

/** A card is 2 to this power words of memory. */
export const CARD_SHIFT = 7;
/** A group is 2 to this power handles. */
export const GROUP_SHIFT = 7;

export class Space {
  readonly words: Int32Array;
  /** The index in `words` of the heap's first word. */
  readonly start: number;
  readonly variables: Int32Array;
  /**
   * The handles in use in the order of their objects' addresses, and then the free ones. Each is stored less its own
   * index and `immortals`, so that the zeros of a new array list all handles in ascending order.
   */
  readonly order: Int32Array;
  /** The remembered set: a `Dirt` for each handle. */
  readonly dirty: Uint8Array;
  /** 1 for each group that has a fresh entry in `dirty`, so that a minor collection need not read all of that. */
  readonly groups: Uint8Array;
  /** 1 for each card that may have been written to, so that only those parts of a large array need scanning. */
  readonly cards: Uint8Array;
  /** The number of each monitor's owner, by handle. It is stale where the count of entries is 0. */
  readonly owners: Int32Array;
  /** The highest that `used` has been at a collection. */
  peakUsed = 0;

  /**
   * `table` is the index in `words` of the handle table. Handles below `immortals` are the image's, whose objects never
   * move or die, and there can be `capacity` others.
   */
  constructor(
    readonly memory: Memory,
    readonly table: number,
    readonly immortals: number,
    readonly capacity: number,
  ) {
    const { arrays } = memory;
    this.words = memory.words;
    this.start = memory.heapAddress >>> 2;
    this.variables = arrays.words(Object.keys(Variable).length);
    this.variables[Variable.top] = this.start;
    this.order = arrays.words(capacity);
    this.groups = arrays.bytes(((immortals + capacity) >>> GROUP_SHIFT) + 1);
    this.dirty = arrays.bytes(this.groups.length << GROUP_SHIFT);
    this.cards = arrays.bytes((this.words.length >>> CARD_SHIFT) + 2);
    this.owners = arrays.words(immortals + capacity);
  }

  get top(): number {
    return this.variables[Variable.top];
  }

  get used(): number {
    return this.variables[Variable.used];
  }

  /** Grows by the words of each new object and those of its entry in the handle table. */
  get filled(): number {
    return this.top + ENTRY_WORDS * this.used;
  }

  /** No handle from here on has ever been given out. */
  get handleEnd(): number {
    return this.immortals + Math.max(this.peakUsed, this.used);
  }

  entryOf(handle: number): number {
    return this.table + ENTRY_WORDS * handle;
  }

  /** Gives the handle of a new object. The caller has made sure that there is room. */
  allocate(classAndFlags: number, size: number): number {
    const { words, variables } = this;
    const index = variables[Variable.used]++;
    const handle = this.order[index] + index + this.immortals;
    const entry = this.entryOf(handle);
    words[entry + MONITOR] = 0;
    words[entry + CLASS_AND_FLAGS] = classAndFlags | HandleFlag.unwatched;
    words[entry + SIZE] = size;
    words[entry + ADDRESS] = variables[Variable.top] << 2;
    variables[Variable.top] += wordCount(words, entry);
    return handle;
  }

  /** Has the next collection look at the object's contents, lock and monitor. */
  remember(handle: number): void {
    this.dirty[handle] = Dirt.fresh;
    this.groups[handle >>> GROUP_SHIFT] = 1;
  }

  /** The write barrier, for a store to the object's `count` words from the index `at`. */
  noteWrite(handle: number, at: number, count: number): void {
    if (this.words[this.entryOf(handle) + CLASS_AND_FLAGS] & HandleFlag.unwatched) return;
    this.remember(handle);
    for (let card = at >>> CARD_SHIFT; card << CARD_SHIFT < at + count; card++) this.cards[card] = 1;
  }
}
