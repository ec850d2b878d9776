// One address space, whose pages are allocated when they are first written.
//
// A unit takes 1, 2, 4 or 8 bytes, so most accesses are one access to a page's bytes. The rest go unit by unit. The
// pages of a big-endian memory hold their units backwards, which makes every access little-endian, as in WebAssembly.
import type { Memory } from "../../isa/model.ts";
import { MachineFault } from "../../machine/result.ts";
import { bitMask, bytesPerUnit, readUnits } from "../../support/bit-field.ts";
import { hexBits } from "../../support/bytes.ts";
import { after, type Bits, toBigInt, toBits } from "./bits.ts";
import { ALL_WRITTEN, GROUP_UNITS, PAGE_BITS, PAGE_UNITS, Page, WATCHED, WRITTEN } from "./page.ts";

const WIDE_PAGE_BITS = BigInt(PAGE_BITS);
const WIDE_OFFSET_MASK = bitMask(PAGE_BITS);
const MAX_SMALL_UNITS = 1 << 24;
const RECENT_PAGES = 1024;
const MAX_TOUCHED_BYTES = 256 << 20;

/** Counts the bytes that all memories and threads of a machine have taken. */
export class StorageBudget {
  private taken = 0;

  take(bytes: number): void {
    if (this.taken + bytes > MAX_TOUCHED_BYTES) {
      throw new MachineFault(`the program has touched more than the limit of ${MAX_TOUCHED_BYTES >> 20} MiB of memory`);
    }
    this.taken += bytes;
  }
}

const NO_PAGE = new Page(-1, 0, 1, new Uint8Array(0));

/** A page number has at most 52 bits, so a double holds it exactly. */
const pageNumberOf = (address: Bits): number =>
  typeof address === "number" ? address >>> PAGE_BITS : Number(address >> WIDE_PAGE_BITS);
const offsetOf = (address: Bits): number =>
  typeof address === "number" ? address & (PAGE_UNITS - 1) : Number(address & WIDE_OFFSET_MASK);

export interface MarkObserver {
  /** Called when a page is allocated, or stops sharing `ALL_WRITTEN` as its marks. */
  pageChanged(page: Page): void;
  marksChanged(page: Page, offset: number, units: number): void;
}

export class SparseMemory {
  /** Called on the first write to a unit after `watch` was called for it. */
  onWatchedWrite: ((address: bigint) => void) | undefined;
  observer: MarkObserver | undefined;

  readonly unitBytes: number;
  /** True if it keeps track of each unit that is stored to, and not just of its group. */
  readonly isSmall: boolean;
  readonly pages = new Map<number, Page>();
  private readonly recent: Page[] = Array.from({ length: RECENT_PAGES }, () => NO_PAGE);
  private readonly isLittle: boolean;
  /** True if each unit fills its bytes, with no spare bits. */
  private readonly isPacked: boolean;

  constructor(
    readonly space: Memory,
    private readonly budget: StorageBudget,
  ) {
    this.unitBytes = 1 << Math.ceil(Math.log2(bytesPerUnit(space)));
    this.isSmall = space.size <= MAX_SMALL_UNITS;
    this.isLittle = space.endian === "little";
    this.isPacked = space.unitBits === 8 * this.unitBytes;
  }

  /** The result is a number or a bigint, by its width (see bits.ts). */
  load(address: Bits, units: number): Bits {
    const page = this.pageAt(pageNumberOf(address));
    const offset = offsetOf(address);
    if (offset + units <= page.units && (this.isPacked || units === 1)) {
      const at = this.placeOf(page, offset, units);
      // biome-ignore format: one line for each size
      switch (units * this.unitBytes) {
        case 1: return page.view.getUint8(at);
        case 2: return page.view.getUint16(at, true);
        case 4: return page.view.getInt32(at, true);
        case 8: return page.view.getBigUint64(at, true);
      }
    }
    return toBits(this.read(toBigInt(address), units), units * this.space.unitBits);
  }

  store(address: Bits, units: number, value: Bits): void {
    const page = this.pageAt(pageNumberOf(address));
    const offset = offsetOf(address);
    const isOneAccess = units === 1 || (this.isPacked && (units & (units - 1)) === 0);
    if (offset + units > page.units || !isOneAccess) {
      this.write(toBigInt(address), units, toBigInt(value));
      return;
    }
    for (let unit = offset; unit < offset + units; unit++) {
      if (page.marks[unit] !== WRITTEN) this.markWritten(page, unit);
    }
    const at = this.placeOf(page, offset, units);
    const bytes = units * this.unitBytes;
    if (typeof value === "bigint") page.view.setBigUint64(at, value, true);
    else if (bytes === 4) page.view.setInt32(at, value, true);
    else if (bytes === 2) page.view.setUint16(at, value, true);
    else page.view.setUint8(at, value);
  }

  /** Reads any number of units, joined in the memory's byte order. */
  read(address: bigint, units: number): bigint {
    const unitBits = BigInt(this.space.unitBits);
    return this.addressesOf(address, units, "read").reduceRight((bits, at) => (bits << unitBits) | this.unitAt(at), 0n);
  }

  /** Copies in units as files hold them, before the run. They must lie within the memory. */
  fill(address: bigint, contents: Uint8Array): void {
    const { unitBits } = this.space;
    const count = contents.length / bytesPerUnit(this.space);
    for (let done = 0; done < count; ) {
      const start = address + BigInt(done);
      const page = this.commit(start, "byUnit");
      const offset = offsetOf(start);
      const units = Math.min(count - done, page.units - offset);
      if (this.isPacked) {
        const bytes = contents.subarray(done * this.unitBytes, (done + units) * this.unitBytes);
        const part = this.bytesOf(page, offset, units);
        part.set(bytes);
        if (!this.isLittle) part.reverse();
      }
      page.marks.fill(WRITTEN, offset, offset + units);
      for (let unit = 0; unit < units && !this.isPacked; unit++) {
        this.store(start + BigInt(unit), 1, toBits(readUnits(contents, done + unit, 1, this.space), unitBits));
      }
      if (units === PAGE_UNITS) page.marks = ALL_WRITTEN;
      done += units;
    }
  }

  /** The address must lie within the memory. */
  unitAt(address: Bits): bigint {
    return this.pageAt(pageNumberOf(address)) === NO_PAGE ? 0n : toBigInt(this.load(address, 1));
  }

  wasWritten(address: Bits): boolean {
    return (this.pageAt(pageNumberOf(address)).marks[offsetOf(address)] & WRITTEN) !== 0;
  }

  watch(address: Bits, units = 1): void {
    const page = this.markablePage(address);
    const offset = offsetOf(address);
    const count = Math.min(units, PAGE_UNITS - offset);
    let isNew = false;
    for (let unit = offset; unit < offset + count; unit++) {
      isNew ||= (page.marks[unit] & WATCHED) === 0;
      page.marks[unit] |= WATCHED;
    }
    if (isNew) this.observer?.marksChanged(page, offset, count);
    if (count < units) this.watch(after(address, count), units - count);
  }

  /** Watches a range that counts as written. */
  watchAll(address: bigint, units: number): void {
    for (let done = 0; done < units; ) {
      const at = address + BigInt(done);
      const offset = offsetOf(at);
      const count = Math.min(units - done, PAGE_UNITS - offset);
      const page = this.markablePage(at);
      page.marks.fill(WRITTEN | WATCHED, offset, offset + count);
      this.observer?.marksChanged(page, offset, count);
      done += count;
    }
  }

  /** Copies units from a memory that has the same kind. No mark changes, and no watch is told. */
  copyFrom(source: SparseMemory, from: bigint, to: bigint, units: number): void {
    for (let done = 0; done < units; ) {
      const [here, there] = [to + BigInt(done), from + BigInt(done)];
      const [page, sourcePage] = [this.commit(here, "whole"), source.pageAt(pageNumberOf(there))];
      const [offset, sourceOffset] = [offsetOf(here), offsetOf(there)];
      const count = Math.min(units - done, PAGE_UNITS - Math.max(offset, sourceOffset));
      const part = this.bytesOf(page, offset, count);
      if (sourcePage === NO_PAGE) part.fill(0);
      else part.set(source.bytesOf(sourcePage, sourceOffset, count));
      if (source.isLittle !== this.isLittle) part.reverse(); // Only units of one byte may differ in order.
      done += count;
    }
  }

  /** Makes a range count as written, before the run. */
  claim(address: bigint, units: number): void {
    for (let done = 0; done < units; ) {
      const at = address + BigInt(done);
      const offset = offsetOf(at);
      const count = Math.min(units - done, PAGE_UNITS - offset);
      this.commit(at, count === PAGE_UNITS ? "whole" : "byUnit").marks.fill(WRITTEN, offset, offset + count);
      done += count;
    }
  }

  write(address: bigint, units: number, value: bigint): void {
    const { unitBits } = this.space;
    const addresses = this.addressesOf(address, units, "write");
    for (const at of addresses) this.commit(at, "whole"); // First, so that a write that faults changes nothing.
    addresses.forEach((at, index) => {
      this.store(at, 1, toBits(BigInt.asUintN(unitBits, value >> BigInt(index * unitBits)), unitBits));
    });
  }

  /** Where a run of units starts in a page's bytes. */
  private placeOf(page: Page, offset: number, units: number): number {
    return (this.isLittle ? offset : page.units - offset - units) * this.unitBytes;
  }

  private bytesOf(page: Page, offset: number, units: number): Uint8Array {
    const { buffer, byteOffset } = page.view;
    return new Uint8Array(buffer, byteOffset + this.placeOf(page, offset, units), units * this.unitBytes);
  }

  /** The addresses of a value's units, from the least significant up. Faults if one is outside the memory. */
  private addressesOf(first: bigint, units: number, verb: "read" | "write"): bigint[] {
    const { name, addressBits, size } = this.space;
    const addresses: bigint[] = [];
    for (let unit = 0; unit < units; unit++) {
      const address = BigInt.asUintN(addressBits, first + BigInt(unit));
      if (address >= size) {
        const [at, last] = [address, size - 1n].map((value) => hexBits(value, addressBits));
        throw new MachineFault(`cannot ${verb} address ${at}: '${name}' ends at ${last}`, "address");
      }
      addresses.push(address);
    }
    return this.isLittle ? addresses : addresses.reverse();
  }

  private pageAt(number: number): Page {
    const recent = this.recent[number & (RECENT_PAGES - 1)];
    if (recent.number === number) return recent;
    const page = this.pages.get(number) ?? NO_PAGE;
    this.recent[number & (RECENT_PAGES - 1)] = page;
    return page;
  }

  /** Finds or allocates a page. `written` says whether a new one counts as written at once, or unit by unit. */
  private commit(address: bigint, written: "whole" | "byUnit"): Page {
    const number = pageNumberOf(address);
    const existing = this.pageAt(number);
    if (existing !== NO_PAGE) return existing;
    const units = Math.min(PAGE_UNITS, Number(this.space.size - (address & ~WIDE_OFFSET_MASK)));
    this.budget.take(units * this.unitBytes);
    const page = new Page(number, units, this.unitBytes, written === "whole" ? ALL_WRITTEN : new Uint8Array(units));
    this.pages.set(number, page);
    this.observer?.pageChanged(page);
    return page;
  }

  /** The page of an address, with marks of its own. */
  private markablePage(address: Bits): Page {
    const known = this.pageAt(pageNumberOf(address));
    const page = known === NO_PAGE ? this.commit(toBigInt(address), "byUnit") : known;
    if (page.marks === ALL_WRITTEN) {
      page.marks = ALL_WRITTEN.slice();
      this.observer?.pageChanged(page);
    }
    return page;
  }

  private markWritten(page: Page, offset: number): void {
    if (page.marks[offset] & WATCHED) this.onWatchedWrite?.((BigInt(page.number) << WIDE_PAGE_BITS) + BigInt(offset));
    const { marks } = page;
    const [first, count] = this.isSmall ? [offset, 1] : [offset & -GROUP_UNITS, GROUP_UNITS];
    marks[offset] = WRITTEN;
    for (let unit = first; unit < Math.min(first + count, page.units); unit++) marks[unit] |= WRITTEN;
    this.observer?.marksChanged(page, offset, 1);
  }
}
