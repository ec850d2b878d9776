// Packs sparse rows into one table, by row displacement. Rows overlap wherever they agree or one of them has a gap.
//
// The fullest rows go first, so that the others can fill their gaps. A row is tried where an equal row or one of its
// values already stands, and otherwise goes to the first place that fits.
import { getOrCreate } from "./maps.ts";

/** An undefined entry is never read. */
export type SparseRow = readonly (number | undefined)[];

/** How many places of a value are tried, from the latest back. */
const MAX_TRIES = 64;

export class PackedRows {
  /** By value: the indices at which it stands. */
  private readonly places = new Map<number, number[]>();
  /** By a row's contents: where such a row was last put. */
  private readonly starts = new Map<string, number>();

  constructor(readonly entries: (number | undefined)[] = []) {
    entries.forEach((value, index) => {
      if (value !== undefined) getOrCreate(this.places, value, () => []).push(index);
    });
  }

  /** Gives the index at which each row starts. No row starts before its number in `earliest`. */
  addAll(rows: readonly SparseRow[], earliest: readonly number[] = []): number[] {
    const columns = rows.map((row) => [...row.keys()].filter((column) => row[column] !== undefined));
    const order = [...rows.keys()].sort(
      (a, b) => columns[b].length - columns[a].length || (earliest[b] ?? 0) - (earliest[a] ?? 0),
    );
    const starts = rows.map(() => 0);
    // Where one row did not fit, another with as many entries is not tried. That keeps the search short.
    const searched = new Map<number, number>();
    for (const index of order) {
      const [row, used, least] = [rows[index], columns[index], earliest[index] ?? 0];
      const key = row.join();
      const equal = this.starts.get(key);
      let start = equal !== undefined && equal >= least ? equal : this.sharedStart(row, used, least);
      if (start === undefined) {
        start = Math.max(least, searched.get(used.length) ?? 0);
        while (!this.fits(row, used, start)) start++;
        searched.set(used.length, start);
      }
      for (const column of used) this.set(start + column, row[column] ?? 0);
      starts[index] = start;
      this.starts.set(key, start);
    }
    return starts;
  }

  private sharedStart(row: SparseRow, columns: readonly number[], least: number): number | undefined {
    let [anchor, rarest]: [number, readonly number[]] = [0, []];
    for (const column of columns) {
      const places = this.places.get(row[column] ?? 0);
      if (places && (rarest.length === 0 || places.length < rarest.length)) [anchor, rarest] = [column, places];
    }
    const starts = rarest.slice(-MAX_TRIES).map((place) => place - anchor);
    return starts.findLast((start) => start >= least && this.fits(row, columns, start));
  }

  private fits(row: SparseRow, columns: readonly number[], start: number): boolean {
    const { entries } = this;
    for (const column of columns) {
      if (start + column >= entries.length) break;
      const present = entries[start + column];
      if (present !== undefined && present !== row[column]) return false;
    }
    return true;
  }

  private set(index: number, value: number): void {
    const { entries } = this;
    while (entries.length <= index) entries.push(undefined);
    if (entries[index] === undefined) getOrCreate(this.places, value, () => []).push(index);
    entries[index] = value;
  }
}
