// Decides when the next collection comes, and whether it is a full one.
//
// All amounts are in words, and an object counts with its entry in the handle table. They follow from the guest's
// state alone, so collections fall on the same instructions in every run, and with either engine.
import type { Space } from "./space.ts";

/** The heap may grow by as much as survived the last full collection, and at least by this, before the next. */
const LEAST_GROWTH = 1 << 20;
/** The least young generation fits a processor's second-level cache. */
const YOUNG_WORDS = { min: 1 << 17, max: 1 << 22 };
/** The young generation is this many times what a minor collection works on, so that its share of the time is small. */
const YOUNG_PER_WORK = 16;
/** Old garbage waits at most until this many times the live data has been allocated, as references must be cleared. */
const MAX_TURNOVER = 64;

export class Pacer {
  /** A collection is due once `Space.filled` would pass this. */
  due: number;
  wantsFull = true;

  private youngWords = YOUNG_WORDS.min;
  /** `Space.filled` after the last collection. */
  private old: number;
  private maxOld = 0;
  /** What may still be allocated before a full collection. */
  private turnover = 0;

  constructor(private readonly space: Space) {
    this.old = space.filled;
    this.due = space.filled + LEAST_GROWTH;
  }

  /** `before` is what `Space.filled` was, and `stackWords` how much of the threads' stacks the collector has read. */
  afterMinor(before: number, stackWords: number): void {
    const { filled } = this.space;
    const wanted = YOUNG_PER_WORK * (filled - this.old + stackWords);
    // It changes by steps, since one collection says little about the next.
    const stepped = Math.max(Math.min(wanted, 2 * this.youngWords), this.youngWords - (this.youngWords >> 2));
    this.youngWords = Math.min(Math.max(stepped, YOUNG_WORDS.min), YOUNG_WORDS.max);
    this.turnover -= before - this.old;
    this.wantsFull = filled > this.maxOld || this.turnover < 0;
    this.allowYoung();
  }

  /** A program that brings about full collections itself gains nothing from minor ones in between. */
  afterFull(wasPlanned: boolean): void {
    const { filled, start, handleEnd } = this.space;
    const growth = Math.max(filled - start, LEAST_GROWTH);
    this.maxOld = filled + growth;
    this.turnover = MAX_TURNOVER * Math.max(filled - start + handleEnd, YOUNG_WORDS.min);
    this.wantsFull = false;
    this.allowYoung();
    if (!wasPlanned) this.due = filled + growth;
  }

  private allowYoung(): void {
    this.old = this.space.filled;
    this.due = this.old + this.youngWords;
  }
}
