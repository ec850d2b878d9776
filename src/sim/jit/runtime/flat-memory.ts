// The part of a memory that compiled code reaches directly: a run of addresses, which may wrap round, laid out flat.
//
// A load is a range check and an access, since what was never written reads as zero. A store may go only to _free_
// units: those that are written already and hold no code. In a large memory, one byte for each group of units says how
// many are free from there on. In a small one, and in careful code, a store reads the marks of the units themselves.
import type { Memory } from "../../../isa/model.ts";
import { bitMask } from "../../../support/bit-field.ts";
import type { SparseMemory } from "../../state/memory.ts";
import { ALL_WRITTEN, GROUP_BITS, GROUP_UNITS, PAGE_BITS, PAGE_UNITS, type Page, WRITTEN } from "../../state/page.ts";
import type { Property } from "../ir/actions.ts";
import { ALIGNMENTS, below, MAX_PROPERTIES } from "../ir/properties.ts";

/** A load may lie this many units before or after a base that is in range, so that many more are laid out. */
export const MARGIN = 1 << 16;

const MAX_FREE = 0xff;
/** One look at the table of free units can cover this many. */
export const MAX_STORE_REACH = MAX_FREE - GROUP_UNITS + 1;

/** Where the parts of a flat memory lie in the WebAssembly memory. */
interface Addresses {
  /** The guest's units, between two margins. */
  readonly base: number;
  /** A word for each page: the address of its marks, or 0. */
  readonly marks: number;
  readonly free: number;
}

/** The table of free units covers every position of up to 32 bits, so a look-up needs no range check. */
export const freeEntries = ({ space, isSmall }: SparseMemory): number =>
  isSmall ? 0 : 2 ** (Math.min(space.addressBits, 32) - GROUP_BITS);

/** Where the marks that compiled code reads are kept. Zeros follow each page's, so no store can cross into the next. */
interface MarkStore {
  readonly allWritten: number;
  readonly end: number;
  /** Allocates room for one page's marks. Undefined when there is none left. */
  take(): number | undefined;
}

export class FlatMemory {
  readonly space: Memory;
  readonly unitBytes: number;
  readonly isSmall: boolean;
  readonly isBackwards: boolean;
  /** The guest address of the unit at position 0. */
  readonly start: bigint;
  /** What the base of a load must have. Undefined if loads are checked one by one, or need no check. */
  readonly inRange: Property | undefined;
  /** Counts the changes of what is free. */
  changes = 0;
  /** Called when units may have stopped being free. */
  onTaken: ((position: number, units: number) => void) | undefined;
  private readonly bytes: Uint8Array;
  private readonly marksOfPages: Uint32Array;
  private readonly free: Uint8Array;

  constructor(
    memory: SparseMemory,
    readonly units: number,
    readonly addresses: Addresses,
    private readonly buffer: ArrayBuffer,
    private readonly marks: MarkStore,
  ) {
    ({ space: this.space, unitBytes: this.unitBytes, isSmall: this.isSmall } = memory);
    this.isBackwards = this.space.endian === "big";
    this.start = chooseStart(memory, units);
    const index = ALIGNMENTS.length + this.space.index;
    if (isPartOfRing(this.space, units) && units > 16 * MARGIN && index < MAX_PROPERTIES) {
      this.inRange = below(units - 3 * MARGIN, Math.floor(units / 16), index);
    }
    this.bytes = new Uint8Array(buffer, 0, marks.end);
    this.marksOfPages = new Uint32Array(buffer, addresses.marks, Math.ceil(units / PAGE_UNITS));
    this.free = new Uint8Array(buffer, addresses.free, freeEntries(memory));
    for (const page of memory.pages.values()) this.adopt(page);
    memory.observer = {
      pageChanged: (page) => this.adopt(page),
      marksChanged: (page, offset, count) => this.marksChanged(page, offset, count),
    };
  }

  /** Where a run of units starts in the WebAssembly memory. A big-endian memory lies there backwards, as its pages do. */
  addressOf(position: number, units: number): number {
    return this.addresses.base + (this.isBackwards ? this.units - position - units : position) * this.unitBytes;
  }

  isFree(position: number, units: number): boolean {
    for (let at = position; at < position + units; at++) if (this.freeWithinGroup(at) === 0) return false;
    return true;
  }

  /** Negative in the margin. Undefined if the page is not laid out. */
  private positionOf({ number }: Page): number | undefined {
    const { start, space, units } = this;
    if (start === 0n && number * PAGE_UNITS < units) return number * PAGE_UNITS;
    const margin = this.inRange ? MARGIN : 0;
    const address = BigInt(number) << BigInt(PAGE_BITS);
    const position = Number((address - start + BigInt(margin)) & bitMask(space.addressBits)) - margin;
    return position < units ? position : undefined;
  }

  /** Moves the page's contents and marks in. */
  private adopt(page: Page): void {
    const { buffer, marks } = this;
    const position = this.positionOf(page);
    if (position === undefined) return;
    if (page.view.buffer !== buffer) page.moveTo(buffer, this.addressOf(position, page.units));
    if (position < 0) return;
    const address = page.marks === ALL_WRITTEN ? marks.allWritten : marks.take();
    this.marksOfPages[position / PAGE_UNITS] = address ?? 0;
    if (address !== undefined && page.marks !== ALL_WRITTEN) {
      const moved = new Uint8Array(buffer, address, page.units);
      moved.set(page.marks);
      page.marks = moved;
    }
    this.countFree(position, page.units);
  }

  private marksChanged(page: Page, offset: number, count: number): void {
    const position = this.positionOf(page) ?? -1;
    if (position < 0) return;
    this.countFree(position + offset, count);
    if (page.marks[offset] !== WRITTEN) this.onTaken?.(position + offset, count);
  }

  /** Each entry includes that of the group after it, so a change runs backwards until it makes no difference. */
  private countFree(position: number, units: number): void {
    const { free } = this;
    this.changes++;
    if (this.isSmall) return;
    const first = Math.floor(position / GROUP_UNITS);
    for (let group = Math.floor((position + units - 1) / GROUP_UNITS); group >= 0; group--) {
      const own = this.freeWithinGroup(group * GROUP_UNITS);
      const count = own < GROUP_UNITS ? own : Math.min(own + (free[group + 1] ?? 0), MAX_FREE);
      if (group <= first && free[group] === count) break;
      free[group] = count;
    }
  }

  /** How many units are free from a position on, up to the end of its group. */
  private freeWithinGroup(position: number): number {
    const marks = this.marksOfPages[Math.floor(position / PAGE_UNITS)];
    const most = Math.min(GROUP_UNITS - (position % GROUP_UNITS), this.units - position);
    if (marks === this.marks.allWritten) return most;
    const first = marks + (position % PAGE_UNITS);
    let count = 0;
    while (count < most && this.bytes[first + count] === WRITTEN) count++;
    return count;
  }
}

/** True if the addresses wrap round, and are more than can be laid out. */
const isPartOfRing = ({ size, addressBits }: Memory, units: number): boolean =>
  size === 1n << BigInt(addressBits) && units + MARGIN <= size;

/** Places the flat part over as many of the pages in use as it can hold, with equal room on both sides. */
function chooseStart({ space, pages }: SparseMemory, units: number): bigint {
  if (!isPartOfRing(space, units)) return 0n;
  const [total, length] = [Number(space.size >> BigInt(PAGE_BITS)), units / PAGE_UNITS];
  const numbers = [...pages.keys()].sort((a, b) => a - b);
  if (numbers.every((number) => number < length)) return 0n; // It saves an addition in each access.
  const twice = [...numbers, ...numbers.map((number) => number + total)];
  let best = { count: 0, first: 0 };
  let end = 0;
  numbers.forEach((first, index) => {
    while (twice[end] < first + length) end++;
    const slack = length - (twice[end - 1] - first + 1);
    if (end - index > best.count) best = { count: end - index, first: first - Math.floor(slack / 2) };
  });
  return BigInt.asUintN(space.addressBits, BigInt(best.first) << BigInt(PAGE_BITS));
}
