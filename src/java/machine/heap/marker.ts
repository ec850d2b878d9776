// Finds the objects that can be reached, and clears the references to those that cannot.
//
// Marks stay set, so a marked object is an old one. A minor collection therefore stops at every old object, and starts
// also from those that the write barrier has noted. A full collection first clears the marks.
// The guest can write to the table and the objects, so a word that is no handle in use is ignored.
import { STATICS_HANDLE } from "../abi.ts";
import { ADDRESS, CLASS_AND_FLAGS, ENTRY_WORDS, HandleFlag, MONITOR, wordCount } from "./handle-table.ts";
import { ALL_ELEMENTS, type ReferenceMaps } from "./reference-maps.ts";
import { CARD_SHIFT, Dirt, GROUP_SHIFT, type Space } from "./space.ts";

export type RootVisitor = (handle: number) => void;

/** `minor` frees only young objects. `lastResort` is a full collection that also clears soft references. */
export type Collection = "minor" | "full" | "lastResort";

// The first words of a reference object. Its inbox is null, or an array with a chain of cleared references.
const REFERENT = 0;
const INBOX = 1;
const NEXT = 2;
export const REFERENCE_WORDS = 3;
const FIRST_IN_INBOX = 1;

const { weak: WEAK, soft: SOFT, free: FREE, unwatched: UNWATCHED } = HandleFlag;
const CARD_WORDS = 1 << CARD_SHIFT;
const PREFETCHED_OBJECTS = 32;

export class Marker {
  /** 1 for each handle that is immortal, or was reached. */
  readonly marks: Uint8Array;
  /** Whether the last collection kept an object for a soft reference. */
  keptSoftly = false;
  /** The handles that the last minor collection scanned, up to `scannedCount`: its survivors, and some old objects. */
  readonly scanned: Int32Array;
  scannedCount = 0;

  /** The objects that are marked and have yet to be scanned. */
  private readonly stack: Int32Array;
  private depth = 0;
  private handleEnd = 0;
  private readonly dirtyWords: Int32Array;
  /** Holds what `prefetch` has read, so that its reads are not optimised away. */
  private readonly prefetched = new Int32Array(1);
  private readonly references: number[] = [];

  constructor(
    private readonly space: Space,
    private readonly maps: ReferenceMaps,
  ) {
    const { immortals, capacity, dirty } = space;
    this.marks = new Uint8Array(immortals + capacity).fill(1, 0, immortals);
    this.stack = new Int32Array(immortals + capacity);
    this.scanned = new Int32Array(immortals + capacity);
    this.dirtyWords = new Int32Array(dirty.buffer, dirty.byteOffset, dirty.length >>> 2);
  }

  markAll(kind: Collection, visitRoots: (visit: RootVisitor) => void): void {
    this.handleEnd = this.space.handleEnd;
    this.keptSoftly = false;
    if (kind !== "minor") this.marks.fill(0, this.space.immortals, this.handleEnd);
    this.stack[this.depth++] = STATICS_HANDLE; // Always, so that stores to static fields need no barrier.
    this.takeDirty(kind === "minor");
    visitRoots((handle) => this.mark(handle));
    this.drain(kind === "lastResort" ? WEAK | SOFT : WEAK, kind === "minor");
    this.clearReferences();
  }

  private mark(handle: number): void {
    if (handle <= 0 || handle >= this.handleEnd || this.marks[handle] === 1) return;
    this.marks[handle] = 1;
    this.stack[this.depth++] = handle;
  }

  /** Empties the remembered set onto the stack. It marks nothing until then, so a mark still means an old object. */
  private takeDirty(isMinor: boolean): void {
    const { words, dirty, immortals } = this.space;
    const held: number[] = [];
    const large: number[] = [];
    this.forEachDirty(isMinor, (handle) => {
      dirty[handle] = handle < immortals ? Dirt.earlier : Dirt.none;
      const entry = this.space.entryOf(handle);
      if (words[entry + MONITOR] !== 0 || words[entry + CLASS_AND_FLAGS] & HandleFlag.locked) held.push(handle);
      if (this.marks[handle] === 0 || handle === STATICS_HANDLE) return;
      if (isMinor && this.isLargeArray(entry)) large.push(entry);
      else this.stack[this.depth++] = handle;
    });
    for (const entry of large) this.scanCards(entry);
    for (const handle of held) {
      this.space.remember(handle);
      this.mark(handle);
    }
  }

  private forEachDirty(onlyFresh: boolean, visit: (handle: number) => void): void {
    const { dirtyWords } = this;
    const { dirty, groups, immortals } = this.space;
    for (let group = 0, last = (this.handleEnd - 1) >> GROUP_SHIFT; group <= last; group++) {
      const first = group << GROUP_SHIFT;
      if (groups[group] === 0 && (onlyFresh || first >= immortals)) continue;
      groups[group] = 0;
      for (let four = first; four < first + (1 << GROUP_SHIFT); four += 4) {
        if (dirtyWords[four >> 2] === 0) continue;
        for (let handle = four; handle < four + 4; handle++) {
          if (onlyFresh ? dirty[handle] === Dirt.fresh : dirty[handle] !== Dirt.none) visit(handle);
        }
      }
    }
  }

  private isLargeArray(entry: number): boolean {
    const { words } = this.space;
    const classAndFlags = words[entry + CLASS_AND_FLAGS];
    if (wordCount(words, entry) < 2 * CARD_WORDS || classAndFlags & (WEAK | SOFT)) return false;
    return this.maps.count[classAndFlags >>> 16] === ALL_ELEMENTS;
  }

  /** The first and the last card stay set, since they may be a neighbour's too. */
  private scanCards(entry: number): void {
    const { words, cards } = this.space;
    const start = words[entry + ADDRESS] >>> 2;
    const end = start + wordCount(words, entry);
    const [first, last] = [start >>> CARD_SHIFT, (end - 1) >>> CARD_SHIFT];
    for (let card = first; card <= last; card++) {
      if (cards[card] === 0) continue;
      if (card > first && card < last) cards[card] = 0;
      // One word more, since compiled code sets only the first card for a 64-bit store.
      const stop = Math.min((card + 1) * CARD_WORDS + 1, end);
      for (let at = Math.max(card * CARD_WORDS, start); at < stop; at++) this.mark(words[at]);
    }
  }

  /** The collector's inner loop, which is why it keeps all in local variables and has `mark` written out. */
  private drain(weakFlags: number, isMinor: boolean): void {
    const { marks, stack, scanned, handleEnd } = this;
    const { words, table } = this.space;
    const { first, count, offsets, statics } = this.maps;
    const memoryEnd = words.length;
    let { depth } = this;
    let scannedCount = 0;
    let prefetchedFrom = depth;
    while (depth > 0) {
      if (depth <= prefetchedFrom || depth > prefetchedFrom + 4 * PREFETCHED_OBJECTS) {
        prefetchedFrom = this.prefetch(depth);
      }
      const handle = stack[--depth];
      const entry = table + ENTRY_WORDS * handle;
      const classAndFlags = words[entry + CLASS_AND_FLAGS];
      if (classAndFlags & FREE) {
        if (handle >= this.space.immortals) marks[handle] = 0;
        continue;
      }
      if (isMinor) scanned[scannedCount++] = handle;
      const classIndex = classAndFlags >>> 16;
      const map = handle === STATICS_HANDLE ? statics : classIndex;
      const places = classIndex < statics || handle === STATICS_HANDLE ? count[map] : 0;
      if (places === 0 && !(classAndFlags & (WEAK | SOFT))) continue;
      words[entry + CLASS_AND_FLAGS] = classAndFlags & ~UNWATCHED;

      const start = words[entry + ADDRESS] >>> 2;
      const size = Math.min(wordCount(words, entry), memoryEnd - start);
      const skipped = classAndFlags & (WEAK | SOFT) ? this.noteReference(handle, classAndFlags & weakFlags) : 0;
      const isArray = places === ALL_ELEMENTS;
      const base = places > 0 ? first[map] : 0;
      for (let index = 0, end = isArray ? size : places; index < end; index++) {
        const offset = isArray ? index : offsets[base + index];
        if (offset < skipped || offset >= size) continue;
        const child = words[start + offset];
        if (child <= 0 || child >= handleEnd || marks[child] === 1) continue;
        marks[child] = 1;
        stack[depth++] = child;
      }
    }
    this.depth = 0;
    this.scannedCount = scannedCount;
  }

  /**
   * Touches the objects on top of the stack, and gives the depth of the lowest. The host's CPU waits for these reads
   * together, where scanning would wait for each in turn.
   */
  private prefetch(depth: number): number {
    const { stack } = this;
    const { words, table } = this.space;
    const lowest = Math.max(depth - PREFETCHED_OBJECTS, 0);
    let sum = 0;
    for (let at = lowest; at < depth; at++) sum |= words[words[table + ENTRY_WORDS * stack[at] + ADDRESS] >>> 2];
    this.prefetched[0] = sum;
    return lowest;
  }

  /** Gives the number of words at the reference's start that must not be followed. */
  private noteReference(handle: number, isWeak: number): number {
    if (isWeak) this.references.push(handle);
    else this.keptSoftly ||= this.isMortal(this.space.words[this.contentsOf(handle) + REFERENT]);
    return isWeak ? REFERENT + 1 : 0;
  }

  private clearReferences(): void {
    const { space } = this;
    const { words } = space;
    for (const reference of this.references) {
      const start = this.contentsOf(reference);
      const referent = words[start + REFERENT];
      if (!this.isMortal(referent) || this.marks[referent] === 1) continue;
      words[start + REFERENT] = 0;
      const inbox = words[start + INBOX];
      if (!this.isMortal(inbox) || wordCount(words, space.entryOf(inbox)) <= FIRST_IN_INBOX) continue;
      const chain = this.contentsOf(inbox) + FIRST_IN_INBOX;
      words[start + NEXT] = words[chain];
      words[chain] = reference;
    }
    this.references.length = 0;
  }

  private contentsOf(handle: number): number {
    return this.space.words[this.space.entryOf(handle) + ADDRESS] >>> 2;
  }

  private isMortal(handle: number): boolean {
    if (!(handle >= this.space.immortals && handle < this.handleEnd)) return false;
    return (this.space.words[this.space.entryOf(handle) + CLASS_AND_FLAGS] & FREE) === 0;
  }
}
