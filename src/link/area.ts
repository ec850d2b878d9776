// Hands out the addresses of a memory or region in rising order, stepping over the sections that `.org` has fixed.

import type { AddressSpace } from "../elf/model.ts";
import { hex } from "../support/bytes.ts";
import type { Diagnostics } from "../support/diagnostics.ts";
import { leastCommonMultiple } from "../support/multiples.ts";
import { firstIndexWhere } from "../support/search.ts";
import { describePiece, endOf, type Piece, placeOfPiece } from "./inputs.ts";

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
  private firstMisfit: Piece | undefined;

  /** `title` is as in "region 'rom'". `fixed` holds no empty piece, and is in the order of addresses. */
  constructor(
    readonly title: string,
    readonly memory: AddressSpace,
    readonly extent: Extent,
    private readonly fixed: readonly Piece[],
  ) {
    this.cursor = extent.start;
    this.nextFixed = firstIndexWhere(fixed.length, (index) => endOf(fixed[index]) > extent.start);
  }

  /** Gives the address of a free stretch. Past the area's end it goes on, to learn by how much it overflows. */
  take(size: bigint, alignment: number | bigint, owner: Piece | undefined): bigint {
    let start = alignAddress(this.cursor, alignment);
    for (; this.nextFixed < this.fixed.length; this.nextFixed++) {
      const obstacle = this.fixed[this.nextFixed];
      if (obstacle.address >= start + size || obstacle.address >= this.extent.end) break;
      if (endOf(obstacle) > start) start = alignAddress(endOf(obstacle), alignment);
    }
    if (size === 0n) return start < this.extent.end ? start : this.cursor;
    this.cursor = start + size;
    if (this.cursor > this.extent.end) this.firstMisfit ??= owner;
    return start;
  }

  /** Gives each piece the next address at which it fits. */
  flow(pieces: readonly Piece[]): Extent {
    for (const piece of pieces) {
      piece.address = this.take(BigInt(piece.section.size), piece.section.alignment, piece);
      piece.loadAddress = piece.address;
    }
    const first = pieces.find(({ section }) => section.size > 0);
    return first ? { start: first.address, end: this.cursor } : { start: this.nextFree(), end: this.nextFree() };
  }

  /** Places pieces with nothing between them, so that a program can copy or clear them in one loop. */
  block(pieces: readonly Piece[], alignment: number): Extent {
    let size = 0n;
    let common = BigInt(alignment);
    for (const piece of pieces) {
      piece.address = alignAddress(size, piece.section.alignment);
      size = endOf(piece);
      common = leastCommonMultiple(common, BigInt(piece.section.alignment));
    }
    size = alignAddress(size, alignment);
    if (size === 0n) this.cursor = this.nextFree();
    const owner = pieces.findLast(({ section }) => section.size > 0);
    const start = this.take(size, common, owner);
    for (const piece of pieces) {
      piece.address += start;
      piece.loadAddress = piece.address;
    }
    return { start, end: start + size };
  }

  checkOverflow(diagnostics: Diagnostics): void {
    if (!this.firstMisfit) return;
    const { start, end } = this.extent;
    const excess = countUnits(this.cursor - end, this.memory);
    const overflow = `${this.title} (${describeRange(start, end)}) overflows by ${excess}`;
    diagnostics.error(placeOfPiece(this.firstMisfit), `${overflow}: no room for ${describePiece(this.firstMisfit)}`);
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
