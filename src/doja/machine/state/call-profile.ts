// What the interpreter has seen of each call: how often it was made, and on which classes.
import type { ArrayAllocator } from "../../../java/machine/heap/wasm-arena.ts";

export const MAX_RECEIVERS = 4;

export class CallProfile {
  /** By position. */
  readonly counts: Int32Array;
  /** The first classes at each position. Each is its index plus 1, so that 0 means none. */
  readonly receivers: Int32Array;

  constructor(positions: number, arrays: ArrayAllocator) {
    this.counts = arrays.words(positions);
    this.receivers = arrays.words(MAX_RECEIVERS * positions);
  }

  noteReceiver(position: number, classIndex: number): void {
    const { receivers } = this;
    this.counts[position]++;
    for (let at = MAX_RECEIVERS * position; at < MAX_RECEIVERS * (position + 1); at++) {
      if (receivers[at] === 0) receivers[at] = classIndex + 1;
      if (receivers[at] === classIndex + 1) return;
    }
  }

  /** True if the call may have met more classes than `receiversAt` gives. */
  isCrowded(position: number): boolean {
    return this.receivers[MAX_RECEIVERS * (position + 1) - 1] !== 0;
  }

  receiversAt(position: number): number[] {
    const classes = [];
    for (let at = MAX_RECEIVERS * position; at < MAX_RECEIVERS * (position + 1); at++) {
      if (this.receivers[at] !== 0) classes.push(this.receivers[at] - 1);
    }
    return classes;
  }
}
