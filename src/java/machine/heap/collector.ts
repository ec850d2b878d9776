// Collects garbage by marking and sliding, in two generations. It knows no processor: roots come from a visitor.
//
// Objects refer to each other by handle, so moving one changes a single word of the handle table. Whatever survives a
// collection is old from then on, and a minor collection leaves the old objects alone. It does not touch the dead ones
// either: their entries stay as they are until the handles are given out again, or a full collection flags them.
import { ADDRESS, CLASS_AND_FLAGS, ENTRY_WORDS, HandleFlag, SIZE, wordCount } from "./handle-table.ts";
import { type Collection, Marker, type RootVisitor } from "./marker.ts";
import type { ReferenceMaps } from "./reference-maps.ts";
import { type Space, Variable } from "./space.ts";

const { free: FREE, locked: LOCKED } = HandleFlag;

export class Collector {
  private readonly marker: Marker;
  /** The values of `top` and `used` where the young objects begin. */
  private oldTop: number;
  private oldUsed = 0;
  /** From `used` up to this index of `order`, the free handles may not be flagged as free. */
  private unflaggedEnd = 0;
  /** The inverse of `order` for all but the old handles, and like that one stored so that it starts as zeros. */
  private readonly places: Int32Array;
  /** A bit for each index of `order`, which sorts the survivors of a minor collection. */
  private readonly survivors: Int32Array;

  constructor(
    private readonly space: Space,
    maps: ReferenceMaps,
  ) {
    this.marker = new Marker(space, maps);
    this.oldTop = space.start;
    this.places = new Int32Array(space.immortals + space.capacity);
    this.survivors = new Int32Array((space.capacity >> 5) + 1);
  }

  get keptSoftly(): boolean {
    return this.marker.keptSoftly;
  }

  /** Objects that are locked, or whose monitor is held, are roots too. */
  collect(kind: Collection, visitRoots: (visit: RootVisitor) => void): void {
    const { space } = this;
    const { top, used } = space;
    space.peakUsed = Math.max(space.peakUsed, used);
    if (kind === "minor") {
      const first = this.oldUsed;
      this.marker.markAll(kind, visitRoots);
      this.oldUsed = this.gatherSurvivors(first, used);
      this.oldTop = this.slide(first, this.oldUsed, this.oldTop);
      this.unflaggedEnd = Math.max(this.unflaggedEnd, used);
    } else {
      this.flagAsFree(used, this.unflaggedEnd);
      this.marker.markAll(kind, visitRoots);
      this.oldUsed = this.gatherMarked(used);
      this.oldTop = this.slide(0, this.oldUsed, space.start);
      this.flagAsFree(this.oldUsed, used);
      this.unflaggedEnd = 0;
    }
    space.memory.clear(this.oldTop, top - this.oldTop);
    space.variables[Variable.used] = this.oldUsed;
    space.variables[Variable.top] = this.oldTop;
  }

  /**
   * Sorts the free handles, right after a full collection. Collecting shuffles them, and objects that are allocated
   * together are faster to use if their entries lie together too.
   */
  sortFreeHandles(): void {
    const { immortals, used, handleEnd } = this.space;
    const { marks } = this.marker;
    for (let handle = immortals, index = used; handle < handleEnd; handle++) {
      if (marks[handle] === 0) this.place(handle, index++);
    }
  }

  private handleAt(index: number): number {
    return this.space.order[index] + index + this.space.immortals;
  }

  private place(handle: number, index: number): void {
    this.space.order[index] = handle - index - this.space.immortals;
    this.places[handle] = index + this.space.immortals - handle;
  }

  /** Swaps a survivor with a dead handle before it, if there is one. */
  private bringForward(from: number, to: number): void {
    if (from === to) return;
    const survivor = this.handleAt(from);
    this.place(this.handleAt(to), from);
    this.space.order[to] = survivor - to - this.space.immortals;
  }

  /** Moves the marked handles to the front of `order`, and gives where they end. */
  private gatherMarked(end: number): number {
    const { marks } = this.marker;
    let kept = 0;
    for (let index = 0; index < end; index++) if (marks[this.handleAt(index)] === 1) this.bringForward(index, kept++);
    return kept;
  }

  /** Like `gatherMarked` for the young part of `order`, but it looks only at the handles that survive. */
  private gatherSurvivors(first: number, end: number): number {
    const { places, survivors } = this;
    const { marks, scanned, scannedCount } = this.marker;
    const { immortals } = this.space;
    for (let at = 0; at < scannedCount; at++) {
      const handle = scanned[at];
      const index = places[handle] + handle - immortals;
      if (index < first || this.handleAt(index) !== handle) continue; // An old object.
      if (index < end) survivors[index >> 5] |= 1 << index;
      else marks[handle] = 0; // The guest has kept the handle of an object that was freed.
    }
    let kept = first;
    for (let word = first >> 5; word << 5 < end; word++) {
      for (let bits = survivors[word]; bits !== 0; bits &= bits - 1) {
        this.bringForward((word << 5) + 31 - Math.clz32(bits & -bits), kept++);
      }
      survivors[word] = 0;
    }
    return kept;
  }

  private flagAsFree(first: number, end: number): void {
    const { words, table } = this.space;
    for (let index = first; index < end; index++) {
      const handle = this.handleAt(index);
      const entry = table + ENTRY_WORDS * handle;
      this.place(handle, index); // While it was old, its place was not kept.
      words[entry + CLASS_AND_FLAGS] = FREE;
      words[entry + SIZE] = 0;
    }
  }

  /** Moves the objects in this part of `order` down to `bottom`, neighbours as one run, and gives where they end. */
  private slide(first: number, end: number, bottom: number): number {
    const { memory, words, order, table, immortals, top } = this.space;
    let [runStart, runEnd, target] = [bottom, bottom, bottom];
    for (let index = first; index < end; index++) {
      const entry = table + ENTRY_WORDS * (order[index] + index + immortals);
      const start = words[entry + ADDRESS] >>> 2;
      const size = wordCount(words, entry);
      if (start < runEnd || size < 0 || start + size > top) continue; // The guest has pointed the entry elsewhere.
      const isLocked = (words[entry + CLASS_AND_FLAGS] & LOCKED) !== 0;
      if (start !== runEnd || isLocked) {
        memory.move(target, runStart, runEnd - runStart);
        target = isLocked ? start : target + runEnd - runStart;
        runStart = start;
      }
      runEnd = start + size;
      if (target !== runStart) words[entry + ADDRESS] = (target + start - runStart) << 2;
    }
    memory.move(target, runStart, runEnd - runStart);
    return target + runEnd - runStart;
  }
}
