// Objects and arrays, reached through the handle table. Both live in physical memory, where the guest may also
// change them, so nothing read from there is trusted. Nothing is freed yet.
import { Fault, NULL_HANDLE, WIDE_ARRAY_BIT } from "../isa/abi.ts";
import type { MachineLimits } from "../isa/operation.ts";
import { HandleFlag, type Layout } from "../nax/layout.ts";
import { type Guard, HardwareException, MachineFault } from "./faults.ts";
import { type Memory, RESERVE } from "./memory.ts";

// The words of a handle table entry.
const MONITOR = 0;
const CLASS_AND_FLAGS = 1;
const SIZE = 2;
const ADDRESS = 3;
const ENTRY_WORDS = 4;

const WIDE = HandleFlag.wide;

/** `field` and `element` give indices of `Memory.words`. */
export class Heap {
  private readonly words: Int32Array;
  private readonly table: number;
  private readonly classCount: number;
  private readonly handleLimit: number;
  private readonly wordLimit: number;
  private handleCount: number;
  private nextWord: number;
  private copySource = NULL_HANDLE;
  private copyOffset = 0;

  constructor(
    memory: Memory,
    { sections }: Layout,
    limits: MachineLimits,
    private readonly guard: Guard,
  ) {
    this.words = memory.words;
    this.table = sections.handleTable.address >>> 2;
    this.classCount = sections.classTable.entries;
    this.handleCount = sections.handleTable.entries | 0;
    this.handleLimit = this.handleCount + limits.handles;
    this.nextWord = memory.heapAddress >>> 2;
    this.wordLimit = this.nextWord + (limits.heapBytes >>> 2);
  }

  allocate(taggedClass: number, size: number): number {
    const classIndex = taggedClass & ~WIDE_ARRAY_BIT;
    const wide = classIndex !== taggedClass;
    if (classIndex >= this.classCount) {
      throw new MachineFault(`class index ${classIndex} is outside the class table of ${this.classCount} entries`);
    }
    if (size < 0) throw new HardwareException(Fault.negativeSize, size);
    const { words, nextWord: start } = this;
    const end = start + (wide ? 2 * size : size);
    if (end > this.wordLimit || this.handleCount >= this.handleLimit) this.enterReserve(end);

    const entry = this.table + ENTRY_WORDS * this.handleCount;
    words[entry + MONITOR] = 0;
    words[entry + CLASS_AND_FLAGS] = (classIndex << 16) | (wide ? WIDE : 0);
    words[entry + SIZE] = size;
    words[entry + ADDRESS] = start << 2;
    for (let at = start; at < end; at++) words[at] = 0;
    this.nextWord = end | 0;
    return this.handleCount++;
  }

  field(handle: number, offset: number, width: 1 | 2): number {
    const entry = this.entry(handle);
    const size = this.wordCount(entry);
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

  checkHandle(handle: number): void {
    this.entry(handle);
  }

  /** Gives the object's address. */
  toggleLock(handle: number): number {
    const entry = this.entry(handle);
    this.words[entry + CLASS_AND_FLAGS] ^= HandleFlag.locked;
    return this.words[entry + ADDRESS];
  }

  enterMonitor(handle: number): void {
    this.words[this.entry(handle) + MONITOR]++;
  }

  exitMonitor(handle: number): void {
    const monitor = this.entry(handle) + MONITOR;
    if (this.words[monitor] === 0) throw new HardwareException(Fault.monitorNotOwned);
    this.words[monitor]--;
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
    const targetEntry = this.entry(target);
    const from = this.range(this.entry(this.copySource), this.copyOffset, count);
    this.words.copyWithin(this.range(targetEntry, offset, count), from, from + count);
    this.cancelCopy();
  }

  private range(entry: number, offset: number, count: number): number {
    const size = this.wordCount(entry);
    if (offset < 0 || count < 0 || count > size - offset) {
      const culprit = offset < 0 ? offset : count < 0 ? count : Math.max(offset, size);
      throw new HardwareException(Fault.indexOutOfBounds, culprit, size);
    }
    return this.locate(entry, offset, count);
  }

  private entry(handle: number): number {
    if (handle <= 0 || handle >= this.handleCount) throw badHandle(handle, this.handleCount);
    return this.table + ENTRY_WORDS * handle;
  }

  private wordCount(entry: number): number {
    return this.words[entry + SIZE] << (this.words[entry + CLASS_AND_FLAGS] & WIDE);
  }

  private locate(entry: number, offset: number, count: number): number {
    const start = (this.words[entry + ADDRESS] >>> 2) + offset;
    if (start + count > this.words.length) throw new MachineFault("the handle table places the object beyond memory");
    return start;
  }

  private enterReserve(end: number): void {
    if (this.guard.on) throw new HardwareException(Fault.outOfMemory);
    if (end > this.words.length) throw new MachineFault("the heap and its reserve are used up");
    if (this.handleCount >= this.handleLimit + RESERVE.handles) {
      throw new MachineFault("the handle table and its reserve are used up");
    }
  }
}

// Messages are built out of line, so that the checks above stay small enough to be inlined.

function badHandle(handle: number, count: number): HardwareException | MachineFault {
  if (handle === NULL_HANDLE) return new HardwareException(Fault.nullHandle);
  return new MachineFault(`${handle} is not a handle: the highest is ${count - 1}`);
}

function badField(offset: number, width: number, handle: number, size: number): MachineFault {
  return new MachineFault(
    `a ${32 * width}-bit field at offset ${offset} is outside the ${size} words of handle ${handle}`,
  );
}

function wrongElements(handle: number, width: number): MachineFault {
  return new MachineFault(`handle ${handle} does not have ${32 * width}-bit elements`);
}
