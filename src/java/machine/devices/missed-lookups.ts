// The device through which a program reports the lookups of reflection that failed.
import { MachineFault } from "../faults.ts";

/** In the order of the numbers that end a report, from -1 down. The last three say where a member was looked for. */
const KINDS = ["rule", "class", "resource", "declared", "public", "inherited"] as const;

/** A program may probe for ever, and for names of any length. */
const MAX_MISSED_LOOKUPS = 10_000;
const MAX_TEXT_UNITS = 0xffff;

export interface MissedLookup {
  readonly kind: (typeof KINDS)[number];
  readonly text: string;
}

export class MissedLookups {
  private readonly byKey = new Map<string, MissedLookup>();

  /** Each comes once, in the order of first failure. */
  get all(): MissedLookup[] {
    return [...this.byKey.values()];
  }

  /** Takes a UTF-16 unit of a report, or the number that ends it. Gives the text that is then unfinished. */
  write(unfinished: string, value: number): string {
    if (value >= 0) return unfinished.length < MAX_TEXT_UNITS ? unfinished + String.fromCharCode(value) : unfinished;
    const kind = KINDS.at(-value - 1);
    if (!kind) throw new MachineFault(`there is no kind of missed lookup with the number ${value}`);
    if (this.byKey.size < MAX_MISSED_LOOKUPS) this.byKey.set(`${kind} ${unfinished}`, { kind, text: unfinished });
    return "";
  }
}
