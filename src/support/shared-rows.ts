import { getOrCreate } from "./maps.ts";

/** Rows of words, of which equal ones are stored once. */
export class SharedRows {
  private readonly starts = new Map<string, number>();

  constructor(readonly words: number[] = []) {}

  add(row: readonly number[]): number {
    return getOrCreate(this.starts, row.join(), () => {
      const start = this.words.length;
      for (const word of row) this.words.push(word);
      return start;
    });
  }
}
