// Objects and arrays, reached through the handle table. Both live in physical memory, where the guest may also
// change them, so nothing read from there is trusted. This file decides when to collect; the collector knows how.

import { Device, Fault, NULL_HANDLE, STATICS_HANDLE, WIDE_ARRAY_BIT } from "../abi.ts";
import { type Guard, HardwareException, MachineFault } from "../faults.ts";
import type { MachineLimits } from "../limits.ts";
import { Collector, Counter, REFERENCE_WORDS, type ReferenceMap, type RootVisitor } from "./collector.ts";
import { ADDRESS, CLASS_AND_FLAGS, ENTRY_WORDS, HandleFlag, MONITOR, SIZE, wordCount } from "./handle-table.ts";
import { type Memory, RESERVE } from "./memory.ts";

const WIDE = HandleFlag.wide;
const FREE = HandleFlag.free;

/**
 * The next collection comes once as much has been allocated as survived the last, but at least this many words.
 * So the work of collecting is proportional to allocation, and the memory touched to what is live.
 */
const LEAST_GROWTH = 1 << 20;

/** Up to this many words, a loop copies faster than `copyWithin`. */
const MAX_LOOPED_COPY = 64;

/** The objects of an image. Their contents lie before their handle table, which ends the image. */
export interface HeapImage {
  readonly contentsAddress: number;
  readonly tableAddress: number;
  readonly count: number;
  readonly staticReferences: readonly number[];
  /** By class index. */
  readonly classReferences: readonly ReferenceMap[];
}

interface HeapOptions {
  readonly image: HeapImage;
  readonly limits: MachineLimits;
  readonly guard: Guard;
  readonly collectAlways: boolean;
}

/** `field`, `element` and `range` check an access, and give the index of its first word in `Memory.words`. */
export class Heap {
  private readonly words: Int32Array;
  private readonly table: number;
  private readonly start: number;
  private readonly wordLimit: number;
  private readonly collector: Collector;
  /** One number: how many words may be allocated before the next collection. Handle table entries count too. */
  private readonly allowance: Int32Array;
  private copySource = NULL_HANDLE;
  private copyOffset = 0;

  constructor(
    private readonly memory: Memory,
    private readonly options: HeapOptions,
    private readonly visitRoots: (visit: RootVisitor) => void,
  ) {
    const { image, limits, collectAlways } = options;
    this.words = memory.words;
    this.table = image.tableAddress >>> 2;
    this.start = memory.heapAddress >>> 2;
    this.wordLimit = this.start + (limits.heapBytes >>> 2);
    this.allowance = memory.arrays.words(1);
    this.allowance[0] = collectAlways ? 0 : LEAST_GROWTH;
    this.collector = new Collector({
      words: this.words,
      table: this.table,
      immortals: image.count,
      capacity: limits.handles + RESERVE.handles,
      start: this.start,
      arrays: memory.arrays,
      mapOf: (handle, classIndex) =>
        handle === STATICS_HANDLE ? image.staticReferences : (image.classReferences[classIndex] ?? []),
    });
  }

  get statistics() {
    return this.collector.statistics;
  }

  /** Where compiled code finds the heap's state. `table` and `wordLimit` are in words, others in bytes. */
  get jitLayout() {
    const { table, wordLimit } = this;
    const { image, limits } = this.options;
    const { counters, order, isWritten } = this.collector;
    const addressOf = (counter: number) => counters.byteOffset + 4 * counter;
    return {
      words: this.words,
      classes: image.classReferences.length,
      table,
      wordLimit,
      isWritten,
      order: order.byteOffset,
      immortals: image.count,
      handles: image.count + order.length,
      handleLimit: limits.handles,
      counters: {
        top: addressOf(Counter.top),
        used: addressOf(Counter.used),
        handleEnd: addressOf(Counter.handleEnd),
        allowance: this.allowance.byteOffset,
      },
    };
  }

  allocate(taggedClass: number, size: number): number {
    const classIndex = taggedClass & ~WIDE_ARRAY_BIT;
    const wide = classIndex !== taggedClass;
    const classCount = this.options.image.classReferences.length;
    if (classIndex >= classCount) throw badClass(classIndex, classCount);
    if (size < 0) throw new HardwareException(Fault.negativeSize, size);
    const count = wide ? 2 * size : size;
    if (count + ENTRY_WORDS > this.allowance[0] || !this.fits(count)) this.makeRoom(count);
    this.allowance[0] = Math.max(this.allowance[0] - count - ENTRY_WORDS, 0);
    return this.collector.allocate((classIndex << 16) | (wide ? WIDE : 0), size);
  }

  /** Undefined for a register that is not the heap's. */
  readRegister(address: number): number | undefined {
    if (address === Device.heapSize) return 4 * (this.wordLimit - this.start);
    return address === Device.heapFree ? 4 * Math.max(this.wordLimit - this.collector.top, 0) : undefined;
  }

  /** False for a register that is not the heap's. */
  writeRegister(address: number, value: number): boolean {
    if (address === Device.collect) this.collect("keepSoft");
    else if (address === Device.weakReference) this.makeReference(value, HandleFlag.weak);
    else if (address === Device.softReference) this.makeReference(value, HandleFlag.soft);
    else return false;
    return true;
  }

  notePhysicalWrite(address: number): void {
    if (address >= this.options.image.contentsAddress && address < this.memory.imageBytes)
      this.collector.noteWriteAnywhere();
    if (address >= this.memory.imageBytes && address < this.memory.heapAddress)
      this.collector.noteHeld(Math.floor((address / 4 - this.table) / ENTRY_WORDS));
  }

  fieldToWrite(handle: number, offset: number, width: 1 | 2): number {
    const at = this.field(handle, offset, width);
    this.collector.noteWrite(handle);
    return at;
  }

  elementToWrite(handle: number, index: number, width: 1 | 2): number {
    const at = this.element(handle, index, width);
    this.collector.noteWrite(handle);
    return at;
  }

  field(handle: number, offset: number, width: 1 | 2): number {
    const entry = this.entry(handle);
    const size = wordCount(this.words, entry);
    if (offset < 0 || offset > size - width) throw badField(offset, width, handle, size);
    return this.locate(entry, offset, width);
  }

  element(handle: number, index: number, width: 1 | 2): number {
    const entry = this.entry(handle);
    const length = this.words[entry + SIZE];
    if ((this.words[entry + CLASS_AND_FLAGS] & WIDE) + 1 !== width) throw wrongElements(handle, width);
    if (index < 0 || index >= length) throw new HardwareException(Fault.indexOutOfBounds, index, length);
    return this.locate(entry, index * width, width);
  }

  sizeOf(handle: number): number {
    return this.words[this.entry(handle) + SIZE];
  }

  classOf(handle: number): number {
    return this.words[this.entry(handle) + CLASS_AND_FLAGS] >>> 16;
  }

  isImmortal(handle: number): boolean {
    return handle >= 0 && handle < this.options.image.count;
  }

  checkHandle(handle: number): void {
    this.entry(handle);
  }

  /** A locked object is pinned: the collector neither moves nor frees it. Gives the object's address. */
  toggleLock(handle: number): number {
    const entry = this.entry(handle);
    this.words[entry + CLASS_AND_FLAGS] ^= HandleFlag.locked;
    this.collector.noteHeld(handle);
    return this.words[entry + ADDRESS];
  }

  /** The index of the word that counts how often the object's monitor has been entered. */
  monitorWord(handle: number): number {
    const entry = this.entry(handle);
    this.collector.noteHeld(handle);
    return entry + MONITOR;
  }

  get isCopying(): boolean {
    return this.copySource !== NULL_HANDLE;
  }

  prepareCopy(source: number, offset: number): void {
    this.checkHandle(source);
    this.copySource = source;
    this.copyOffset = offset;
  }

  cancelCopy(): void {
    this.copySource = NULL_HANDLE;
  }

  copy(target: number, offset: number, count: number): void {
    if (this.copySource === NULL_HANDLE) throw new MachineFault("no arraycopy1 has named a source");
    this.checkHandle(target);
    const from = this.range(this.copySource, this.copyOffset, count);
    const to = this.range(target, offset, count);
    const { words } = this;
    if (count > MAX_LOOPED_COPY || (to > from && to < from + count)) words.copyWithin(to, from, from + count);
    else for (let word = 0; word < count; word++) words[to + word] = words[from + word];
    this.collector.noteWrite(target);
    this.cancelCopy();
  }

  range(handle: number, offset: number, count: number): number {
    const entry = this.entry(handle);
    const size = wordCount(this.words, entry);
    if (offset < 0 || count < 0 || count > size - offset) {
      const culprit = offset < 0 ? offset : count < 0 ? count : Math.max(offset, size);
      throw new HardwareException(Fault.indexOutOfBounds, culprit, size);
    }
    return this.locate(entry, offset, count);
  }

  private entry(handle: number): number {
    const { handleEnd } = this.collector;
    const entry = this.table + ENTRY_WORDS * handle;
    if (handle <= 0 || handle >= handleEnd || this.words[entry + CLASS_AND_FLAGS] & FREE) {
      throw badHandle(handle, handleEnd);
    }
    return entry;
  }

  private locate(entry: number, offset: number, count: number): number {
    const start = (this.words[entry + ADDRESS] >>> 2) + offset;
    if (start + count > this.words.length) throw new MachineFault("the handle table places the object beyond memory");
    return start;
  }

  private makeReference(handle: number, flag: number): void {
    this.field(handle, REFERENCE_WORDS - 1, 1);
    this.words[this.entry(handle) + CLASS_AND_FLAGS] |= flag;
  }

  private fits(count: number): boolean {
    return this.collector.top + count <= this.wordLimit && this.collector.used < this.options.limits.handles;
  }

  /** Names what is used up, if an object of `count` words does not fit even with the reserves. */
  private exhausted(count: number): string | undefined {
    if (this.collector.top + count > this.words.length) return "heap";
    return this.collector.used >= this.options.limits.handles + RESERVE.handles ? "handle table" : undefined;
  }

  private makeRoom(count: number): void {
    const { guard } = this.options;
    const hasRoom = () => (guard.on ? this.fits(count) : !this.exhausted(count));
    if (count + ENTRY_WORDS > this.allowance[0] || !hasRoom()) this.collect("keepSoft", count);
    if (!hasRoom() && this.collector.keptSoftly) this.collect("clearSoft", count);
    if (hasRoom()) return;
    if (guard.on) throw new HardwareException(Fault.outOfMemory);
    throw new MachineFault(`the ${this.exhausted(count)} and its reserve are used up`);
  }

  /** `wanted` is the number of words that are about to be allocated. */
  private collect(soft: "keepSoft" | "clearSoft", wanted = 0): void {
    const { collector } = this;
    collector.collect((visit) => {
      visit(this.copySource);
      this.visitRoots(visit);
    }, soft);
    const growth = Math.max(collector.top - this.start + ENTRY_WORDS * collector.used, LEAST_GROWTH);
    this.allowance[0] = this.options.collectAlways ? 0 : growth + Math.min(wanted, this.wordLimit - collector.top);
  }
}

// Messages are built out of line, so that the checks above stay small enough to be inlined.

function badHandle(handle: number, count: number): HardwareException | MachineFault {
  if (handle === NULL_HANDLE) return new HardwareException(Fault.nullHandle);
  if (handle > 0 && handle < count) return new MachineFault(`handle ${handle} is free: its object was collected`);
  return new MachineFault(`${handle} is not a handle: the highest is ${count - 1}`);
}

export function badClass(classIndex: number, count: number): MachineFault {
  return new MachineFault(`class index ${classIndex} is outside the class table of ${count} entries`);
}

function badField(offset: number, width: number, handle: number, size: number): MachineFault {
  const field = `a ${32 * width}-bit field at offset ${offset}`;
  return new MachineFault(`${field} is outside the ${size} words of handle ${handle}`);
}

function wrongElements(handle: number, width: number): MachineFault {
  return new MachineFault(`handle ${handle} does not have ${32 * width}-bit elements`);
}
