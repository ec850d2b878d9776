// The part of a memory that compiled code reaches directly: a run of addresses, which may wrap round, laid out flat.
//
// A load is a range check and an access, since what was never written reads as zero. A store also looks up its page's
// marks, and goes on only if all its units are written already and hold no code. All else is the interpreter's job.
import type { Memory } from "../../isa/model.ts";
import { bitMask } from "../../support/bit-field.ts";
import type { SparseMemory } from "../memory.ts";
import { ALL_WRITTEN, PAGE_BITS, PAGE_UNITS, type Page } from "../page.ts";

/** Where the marks that compiled code reads are kept. Zeros follow each page's, so no store can cross into the next. */
export interface MarkStore {
  readonly allWritten: number;
  /** The address of a free place. Undefined when there is none left. */
  take(): number | undefined;
}

export class Window {
  readonly space: Memory;
  readonly unitBytes: number;
  /** The first address. */
  readonly start: bigint;
  private readonly table: Uint32Array;

  /** `base` is where its units lie. At `tableAddress` it has a word for each page: the address of its marks, or 0. */
  constructor(
    memory: SparseMemory,
    readonly units: number,
    readonly base: number,
    readonly tableAddress: number,
    private readonly buffer: ArrayBuffer,
    private readonly marks: MarkStore,
  ) {
    this.space = memory.space;
    this.unitBytes = memory.unitBytes;
    this.start = chooseStart(memory, units);
    this.table = new Uint32Array(buffer, tableAddress, Math.ceil(units / PAGE_UNITS));
    for (const page of memory.pages.values()) this.adopt(page);
    memory.onPageChange = (page) => this.adopt(page);
  }

  /** Moves the page's contents and marks in, if it lies in the window. */
  private adopt(page: Page): void {
    const { buffer, marks } = this;
    const offset = Number(((BigInt(page.number) << BigInt(PAGE_BITS)) - this.start) & bitMask(this.space.addressBits));
    if (offset >= this.units) return;
    if (page.view.buffer !== buffer) {
      const contents = page.bytes;
      page.view = new DataView(buffer, this.base + offset * this.unitBytes, contents.length);
      page.bytes.set(contents);
    }
    const address = page.marks === ALL_WRITTEN ? marks.allWritten : marks.take();
    this.table[offset / PAGE_UNITS] = address ?? 0;
    if (address === undefined || page.marks === ALL_WRITTEN) return;
    const moved = new Uint8Array(buffer, address, page.units);
    moved.set(page.marks);
    page.marks = moved;
  }
}

/** So that the window holds as many of the pages in use as it can, with equal room on both sides. */
function chooseStart({ space, pages }: SparseMemory, units: number): bigint {
  const wrapsRound = space.size === 1n << BigInt(space.addressBits);
  if (units >= space.size || !wrapsRound) return 0n;
  const [total, length] = [Number(space.size >> BigInt(PAGE_BITS)), units / PAGE_UNITS];
  const numbers = [...pages.keys()].sort((a, b) => a - b);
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
