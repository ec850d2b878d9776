// Live ranges, as lists of segments.
import { firstIndexWhere } from "../../../support/search.ts";

/**
 * Step `n` reads its operands at point `2n` and writes its result at `2n + 1`; `end` is exclusive.
 * Two segments may share a slot even where they overlap, if their `content` is the same.
 */
export interface Segment {
  readonly start: number;
  readonly end: number;
  readonly content: object;
}

export const readPoint = (position: number): number => 2 * position;
export const writePoint = (position: number): number => 2 * position + 1;

export class SegmentSet {
  /** Disjoint, in order. */
  readonly segments: Segment[] = [];

  conflictsWith(others: readonly Segment[]): boolean {
    const { segments } = this;
    for (const other of others) {
      for (let at = this.firstEndingAfter(other.start); at < segments.length && segments[at].start < other.end; at++) {
        if (segments[at].content !== other.content) return true;
      }
    }
    return false;
  }

  covers(point: number): boolean {
    const segment = this.segments.at(this.firstEndingAfter(point));
    return segment !== undefined && segment.start <= point;
  }

  /** `others` must not conflict with the set. */
  add(others: readonly Segment[]): void {
    const { segments } = this;
    for (const other of others) {
      const first = this.firstEndingAfter(other.start);
      let last = first;
      while (last < segments.length && segments[last].start < other.end) last++;
      if (last === first) {
        if (first === segments.length) segments.push(other);
        else segments.splice(first, 0, other);
        continue;
      }
      const start = Math.min(other.start, segments[first].start);
      const end = Math.max(other.end, segments[last - 1].end);
      segments.splice(first, last - first, { start, end, content: other.content });
    }
  }

  private firstEndingAfter(point: number): number {
    const { segments } = this;
    if (segments.length === 0 || segments[segments.length - 1].end <= point) return segments.length;
    return firstIndexWhere(segments.length, (index) => segments[index].end > point);
  }
}
