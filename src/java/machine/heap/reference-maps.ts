// Where the objects of each class hold handles, in the flat arrays that the collector's inner loop reads.

/** The offsets at which an object holds handles, or "elements" for all. */
export type ReferenceMap = readonly number[] | "elements";

/** The value of `count` for an array of references. */
export const ALL_ELEMENTS = -1;

export class ReferenceMaps {
  /** By class index: where its offsets begin in `offsets`, and how many it has. */
  readonly first: Int32Array;
  readonly count: Int32Array;
  readonly offsets: Int32Array;
  /** The index that stands for the class of the static fields. */
  readonly statics: number;

  constructor(classes: readonly ReferenceMap[], statics: readonly number[]) {
    const maps = [...classes, statics];
    this.statics = classes.length;
    this.count = Int32Array.from(maps, (map) => (map === "elements" ? ALL_ELEMENTS : map.length));
    this.first = new Int32Array(maps.length);
    this.offsets = new Int32Array(this.count.reduce((sum, count) => sum + Math.max(count, 0), 0));
    let next = 0;
    for (const [index, map] of maps.entries()) {
      if (map === "elements") continue;
      this.first[index] = next;
      this.offsets.set(map, next);
      next += map.length;
    }
  }
}
