// Hands out the addresses of a memory or region in rising order, stepping over the sections that `.org` has fixed.

import type { AddressSpace } from "../elf/model.ts";
import { hex } from "../support/bytes.ts";
import type { Diagnostics } from "../support/diagnostics.ts";
import { leastCommonMultiple } from "../support/multiples.ts";
import { firstIndexWhere } from "../support/search.ts";
import { describeInput, endOf, type InputSection, placeOfInput } from "./inputs.ts";
import type { Region } from "./layout.ts";

export function alignAddress(address: bigint, alignment: number | bigint): bigint {
  const unit = BigInt(alignment);
  return ((address + unit - 1n) / unit) * unit;
}

export function countUnits(count: bigint | number, { unitBits }: AddressSpace): string {
  return `${count} ${unitBits === 8 ? "byte" : "word"}${BigInt(count) === 1n ? "" : "s"}`;
}

export const describeRange = (start: bigint, end: bigint): string => `${hex(start)} to ${hex(end - 1n)}`;

export const describeMemory = ({ name, size }: AddressSpace): string => `memory '${name}' (${describeRange(0n, size)})`;

export interface Extent {
  readonly start: bigint;
  readonly end: bigint;
}

export class Area {
  private cursor: bigint;
  private nextFixed: number;
  private firstOverflow: InputSection | undefined;

  /** `title` is as in "region 'rom'". `fixed` has the sections with an `.org` that are not empty, sorted by address. */
  constructor(
    readonly title: string,
    readonly memory: AddressSpace,
    readonly extent: Extent,
    private readonly fixed: readonly InputSection[],
    /** Absent for a whole memory. */
    readonly region?: Region,
  ) {
    this.cursor = extent.start;
    this.nextFixed = firstIndexWhere(fixed.length, (index) => endOf(fixed[index]) > extent.start);
  }

  /** Allocates a free range. It goes on past the area's end, to learn by how much the area overflows. */
  allocate(size: bigint, alignment: number | bigint, owner: InputSection | undefined): bigint {
    let start = alignAddress(this.cursor, alignment);
    for (; this.nextFixed < this.fixed.length; this.nextFixed++) {
      const obstacle = this.fixed[this.nextFixed];
      if (obstacle.address >= start + size || obstacle.address >= this.extent.end) break;
      if (endOf(obstacle) > start) start = alignAddress(endOf(obstacle), alignment);
    }
    if (size === 0n) return start < this.extent.end ? start : this.cursor;
    this.cursor = start + size;
    if (this.cursor > this.extent.end) this.firstOverflow ??= owner;
    return start;
  }

  /** Leaves free what lies before the address, and before the next multiple of the alignment. */
  skipTo(address: bigint, alignment: number): void {
    this.cursor = alignAddress(address > this.cursor ? address : this.cursor, alignment);
  }

  /** Gives each section the next address at which it fits. */
  placeEach(inputs: readonly InputSection[]): Extent {
    for (const input of inputs) {
      input.address = this.allocate(BigInt(input.section.size), input.section.alignment, input);
      input.loadAddress = input.address;
    }
    const first = inputs.find(({ section }) => section.size > 0);
    return first ? { start: first.address, end: this.cursor } : { start: this.nextFree(), end: this.nextFree() };
  }

  /** Places sections with no fixed one between them, so that a program can copy or clear them in one loop. */
  placeAsBlock(inputs: readonly InputSection[], alignment: number): Extent {
    let size = 0n;
    let common = BigInt(alignment);
    for (const input of inputs) {
      input.address = alignAddress(size, input.section.alignment);
      size = endOf(input);
      common = leastCommonMultiple(common, BigInt(input.section.alignment));
    }
    size = alignAddress(size, alignment);
    if (size === 0n) this.cursor = this.nextFree();
    const owner = inputs.findLast(({ section }) => section.size > 0);
    const start = this.allocate(size, common, owner);
    for (const input of inputs) {
      input.address += start;
      input.loadAddress = input.address;
    }
    return { start, end: start + size };
  }

  checkOverflow(diagnostics: Diagnostics): void {
    if (!this.firstOverflow) return;
    const { start, end } = this.extent;
    const excess = countUnits(this.cursor - end, this.memory);
    const overflow = `${this.title} (${describeRange(start, end)}) overflows by ${excess}`;
    diagnostics.error(
      placeOfInput(this.firstOverflow),
      `${overflow}: no room for ${describeInput(this.firstOverflow)}`,
    );
  }

  /** The next address that no fixed section covers. */
  private nextFree(): bigint {
    let address = this.cursor;
    for (let index = this.nextFixed; index < this.fixed.length && this.fixed[index].address <= address; index++) {
      if (endOf(this.fixed[index]) > address) address = endOf(this.fixed[index]);
    }
    return address;
  }
}
