// Collects garbage by marking and sliding, in two generations. It knows no processor: roots come from a visitor.
//
// Objects refer to each other by handle, so moving one changes a single word of the handle table. Whatever survives a
// collection is old from then on, and a minor collection leaves the old objects alone.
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

  constructor(
    private readonly space: Space,
    maps: ReferenceMaps,
  ) {
    this.marker = new Marker(space, maps);
    this.oldTop = space.start;
  }

  get keptSoftly(): boolean {
    return this.marker.keptSoftly;
  }

  /** Objects that are locked, or whose monitor is held, are roots too. */
  collect(kind: Collection, visitRoots: (visit: RootVisitor) => void): void {
    const { space } = this;
    const { top, used } = space;
    space.peakUsed = Math.max(space.peakUsed, used);
    this.marker.markAll(kind, visitRoots);
    const first = kind === "minor" ? this.oldUsed : 0;
    this.oldUsed = this.sweep(first, used);
    this.oldTop = this.slide(first, this.oldUsed, kind === "minor" ? this.oldTop : space.start);
    space.memory.clear(this.oldTop, top - this.oldTop);
    space.variables[Variable.used] = this.oldUsed;
    space.variables[Variable.top] = this.oldTop;
  }

  /**
   * Sorts the free handles, right after a collection. Sweeping shuffles them, and objects that are allocated together
   * are faster to use if their entries lie together too.
   */
  sortFreeHandles(): void {
    const { order, immortals, used, handleEnd } = this.space;
    const { marks } = this.marker;
    for (let handle = immortals, index = used; handle < handleEnd; handle++) {
      if (marks[handle] === 1) continue;
      order[index] = handle - index - immortals;
      index++;
    }
  }

  /** Frees the unmarked handles in this part of `order`, moves the others to its front, and gives where those end. */
  private sweep(first: number, end: number): number {
    const { words, order, table, immortals } = this.space;
    const { marks } = this.marker;
    let kept = first;
    for (let index = first; index < end; index++) {
      const handle = order[index] + index + immortals;
      if (marks[handle] === 0) {
        const entry = table + ENTRY_WORDS * handle;
        words[entry + CLASS_AND_FLAGS] = FREE;
        words[entry + SIZE] = 0;
      } else {
        order[index] = order[kept] + kept - index;
        order[kept] = handle - kept - immortals;
        kept++;
      }
    }
    return kept;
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
