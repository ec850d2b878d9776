// Objects and arrays, reached through the handle table. Both live in physical memory, where the guest may also
// change them, so nothing read from there is trusted. The pacer decides when to collect, and the collector knows how.

import { Device, Fault, NULL_HANDLE, WIDE_ARRAY_BIT } from "../abi.ts";
import { type Guard, HardwareException, MachineFault } from "../faults.ts";
import type { MachineLimits } from "../limits.ts";
import { Collector } from "./collector.ts";
import {
  ADDRESS,
  CLASS_AND_FLAGS,
  ENTRY_WORDS,
  HandleFlag,
  HIDDEN_FLAGS,
  MONITOR,
  SIZE,
  wordCount,
} from "./handle-table.ts";
import { type Collection, REFERENCE_WORDS, type RootVisitor } from "./marker.ts";
import { type Memory, RESERVE } from "./memory.ts";
import { Pacer } from "./pacer.ts";
import { type ReferenceMap, ReferenceMaps } from "./reference-maps.ts";
import { Space, Variable } from "./space.ts";

const WIDE = HandleFlag.wide;
const FREE = HandleFlag.free;

/** The objects of an image. Their contents lie before their handle table, which ends the image. */
export interface HeapImage {
  readonly contentsAddress: number;
  readonly tableAddress: number;
  readonly count: number;
  readonly staticReferences: readonly number[];
  /** By class index. */
  readonly classReferences: readonly ReferenceMap[];
}

export interface HeapStatistics {
  readonly collections: number;
  /** The most that objects took at one time, live or not. */
  readonly peakHeapBytes: number;
  readonly peakHandles: number;
}

interface HeapOptions {
  readonly image: HeapImage;
  readonly limits: MachineLimits;
  readonly guard: Guard;
  readonly collectAlways: boolean;
}

/** `field`, `element` and `range` check an access, and give the index of its first word in `Memory.words`. */
export class Heap {
  readonly space: Space;
  private readonly words: Int32Array;
  private readonly variables: Int32Array;
  private readonly table: number;
  private readonly wordLimit: number;
  private readonly pacer: Pacer;
  /** Made for the first collection, which many runs never have. */
  private collector: Collector | undefined;
  private collections = 0;
  private peakTop = 0;
  /** At most `Space.handleEnd`, and faster to read. */
  private knownHandleEnd = 0;
  /** What the guest has written by address, past the write barrier. Only "objects" is forgotten at a collection. */
  private bypassed: "nothing" | "objects" | "table" = "nothing";
  /** True if such a write since the last collection may have changed any immortal object. */
  private isImageSuspect = false;
  /** The words from `top` up to this index may not be zero, since the guest has written there by address. */
  private strayEnd = 0;

  /** `visitRoots` gives the number of stack words that it has read. */
  constructor(
    private readonly memory: Memory,
    private readonly options: HeapOptions,
    private readonly visitRoots: (visit: RootVisitor) => number,
  ) {
    const { image, limits } = options;
    this.words = memory.words;
    this.table = image.tableAddress >>> 2;
    this.space = new Space(memory, this.table, image.count, limits.handles + RESERVE.handles);
    this.variables = this.space.variables;
    this.wordLimit = this.space.start + (limits.heapBytes >>> 2);
    this.pacer = new Pacer(this.space);
    this.setLimit();
  }

  get statistics(): HeapStatistics {
    const { start, top, handleEnd, immortals } = this.space;
    const peakHeapBytes = 4 * (Math.max(this.peakTop, top) - start);
    return { collections: this.collections, peakHeapBytes, peakHandles: handleEnd - immortals };
  }

  /** What compiled code needs to know of the heap. `table` is an index of `words`, and the arrays are addresses. */
  get jitLayout() {
    const { words, table, immortals, capacity, variables, order, dirty, groups, cards, owners } = this.space;
    return {
      words,
      table,
      immortals,
      handles: immortals + capacity,
      classes: this.options.image.classReferences.length,
      variables: variables.byteOffset,
      order: order.byteOffset,
      dirty: dirty.byteOffset,
      groups: groups.byteOffset,
      cards: cards.byteOffset,
      owners: owners.byteOffset,
    };
  }

  /** True if objects of so many words, with their entries in the handle table, need no collection. */
  fitsAtOnce(words: number): boolean {
    return this.space.filled + words <= this.variables[Variable.limit];
  }

  allocate(taggedClass: number, size: number): number {
    const classIndex = taggedClass & ~WIDE_ARRAY_BIT;
    const wide = classIndex !== taggedClass;
    const classCount = this.options.image.classReferences.length;
    if (classIndex >= classCount) throw badClass(classIndex, classCount);
    if (size < 0) throw new HardwareException(Fault.negativeSize, size);
    const count = wide ? 2 * size : size;
    const isQuick = this.fitsAtOnce(count + ENTRY_WORDS);
    if (!isQuick) this.makeRoom(count);
    const handle = this.space.allocate((classIndex << 16) | (wide ? WIDE : 0), size);
    if (!isQuick) this.setLimit();
    return handle;
  }

  /** Undefined for a register that is not the heap's. */
  readRegister(address: number): number | undefined {
    if (address === Device.heapSize) return 4 * (this.wordLimit - this.space.start);
    return address === Device.heapFree ? 4 * Math.max(this.wordLimit - this.space.top, 0) : undefined;
  }

  /** False for a register that is not the heap's. */
  writeRegister(address: number, value: number): boolean {
    if (address === Device.collect) this.collect("full");
    else if (address === Device.weakReference) this.makeReference(value, HandleFlag.weak);
    else if (address === Device.softReference) this.makeReference(value, HandleFlag.soft);
    else return false;
    return true;
  }

  readPhysical(address: number): number {
    const { memory } = this;
    const isTable = address >= this.options.image.tableAddress && address < memory.heapAddress;
    const isFlags = isTable && ((address >>> 2) - this.table) % ENTRY_WORDS === CLASS_AND_FLAGS;
    return memory.read(address) & (isFlags ? ~HIDDEN_FLAGS : -1);
  }

  notePhysicalWrite(address: number): void {
    const { image } = this.options;
    const { space, memory } = this;
    const at = address >>> 2;
    if (address < image.contentsAddress) return;
    const isTable = address >= image.tableAddress && address < memory.heapAddress;
    if (this.bypassed !== "table") this.bypassed = isTable ? "table" : "objects";
    if (isTable) space.remember(Math.floor((at - this.table) / ENTRY_WORDS));
    this.isImageSuspect ||= address < memory.imageBytes;
    // A changed entry can lead a store to any address.
    if (isTable || at >= space.top) this.strayEnd = Math.max(this.strayEnd, isTable ? this.words.length : at + 1);
    this.setLimit();
  }

  /** The write barrier, for a word of the object that is stored to at the index `at` of `Memory.words`. */
  noteWrite(handle: number, at: number): void {
    this.space.noteWrite(handle, at, 1);
  }

  fieldToWrite(handle: number, offset: number, width: 1 | 2): number {
    const at = this.field(handle, offset, width);
    this.space.noteWrite(handle, at, width);
    return at;
  }

  elementToWrite(handle: number, index: number, width: 1 | 2): number {
    const at = this.element(handle, index, width);
    if (width === 1) this.space.noteWrite(handle, at, 1);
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
    this.space.remember(handle);
    return this.words[entry + ADDRESS];
  }

  /** The index of the word that counts how often the object's monitor has been entered. */
  monitorWord(handle: number): number {
    const entry = this.entry(handle);
    this.space.remember(handle);
    return entry + MONITOR;
  }

  setContended(handle: number, isContended: boolean): void {
    const at = this.entry(handle) + CLASS_AND_FLAGS;
    this.words[at] = isContended ? this.words[at] | HandleFlag.contended : this.words[at] & ~HandleFlag.contended;
  }

  get isCopying(): boolean {
    return this.variables[Variable.copySource] !== NULL_HANDLE;
  }

  prepareCopy(source: number, offset: number): void {
    this.checkHandle(source);
    this.variables[Variable.copySource] = source;
    this.variables[Variable.copyOffset] = offset;
  }

  cancelCopy(): void {
    this.variables[Variable.copySource] = NULL_HANDLE;
  }

  copy(target: number, offset: number, count: number): void {
    if (!this.isCopying) throw new MachineFault("no arraycopy1 has named a source");
    this.checkHandle(target);
    const from = this.range(this.variables[Variable.copySource], this.variables[Variable.copyOffset], count);
    const to = this.range(target, offset, count);
    this.memory.move(to, from, count);
    this.space.noteWrite(target, to, count);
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
    const entry = this.table + ENTRY_WORDS * handle;
    if (handle >= this.knownHandleEnd) this.knownHandleEnd = this.space.handleEnd;
    if (handle <= 0 || handle >= this.knownHandleEnd || this.words[entry + CLASS_AND_FLAGS] & FREE) {
      throw badHandle(handle, this.space.handleEnd);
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
    const at = this.entry(handle) + CLASS_AND_FLAGS;
    this.words[at] = (this.words[at] | flag) & ~HandleFlag.unwatched;
    this.space.remember(handle);
  }

  private fits(count: number): boolean {
    return this.space.top + count <= this.wordLimit && this.space.used < this.options.limits.handles;
  }

  /** Names what is used up, if an object of `count` words does not fit even with the reserves. */
  private exhausted(count: number): string | undefined {
    if (this.space.top + count > this.words.length) return "heap";
    return this.space.used >= this.options.limits.handles + RESERVE.handles ? "handle table" : undefined;
  }

  /** The limit errs on the low side, so that one comparison covers the pacer, the heap's size and the handles. */
  private setLimit(): void {
    const { top, used, filled } = this.space;
    const { limits, collectAlways } = this.options;
    const room = Math.min(this.pacer.due - filled, this.wordLimit - top, ENTRY_WORDS * (limits.handles - used));
    this.variables[Variable.limit] = collectAlways || this.strayEnd > top ? 0 : filled + room;
  }

  private makeRoom(count: number): void {
    const { space, pacer } = this;
    const { guard, collectAlways } = this.options;
    const hasRoom = () => (guard.on ? this.fits(count) : !this.exhausted(count));
    if (collectAlways || !hasRoom()) this.collect("full", count);
    else if (space.filled + count + ENTRY_WORDS > pacer.due) this.collect("planned", count);
    if (!hasRoom() && this.collector?.keptSoftly) this.collect("lastResort", count);
    if (!hasRoom()) {
      if (guard.on) throw new HardwareException(Fault.outOfMemory);
      throw new MachineFault(`the ${this.exhausted(count)} and its reserve are used up`);
    }
    if (this.strayEnd > space.top) this.memory.clear(space.top, count);
  }

  /** `wanted` is the number of words that are about to be allocated. */
  private collect(request: Exclude<Collection, "minor"> | "planned", wanted = 0): void {
    const { space, pacer } = this;
    const { image, collectAlways } = this.options;
    this.collector ??= new Collector(space, new ReferenceMaps(image.classReferences, image.staticReferences));
    this.collections++;
    this.peakTop = Math.max(this.peakTop, space.top);
    if (this.isImageSuspect) for (let handle = 1; handle < space.immortals; handle++) space.remember(handle);
    const trustsBarrier = this.bypassed === "nothing";
    const before = space.filled;
    let stackWords = 0;
    const visitRoots = (visit: RootVisitor) => {
      visit(this.variables[Variable.copySource]);
      stackWords = this.visitRoots(visit);
    };

    const isPlanned = request === "planned" && trustsBarrier;
    if (isPlanned && !pacer.wantsFull) {
      this.collector.collect("minor", visitRoots);
      pacer.afterMinor(before, stackWords);
    } else {
      // A minor collection first would free what a missing write barrier hides, so that this shows too.
      if (collectAlways && trustsBarrier) this.collector.collect("minor", visitRoots);
      this.collector.collect(request === "lastResort" ? request : "full", visitRoots);
      if (isPlanned) this.collector.sortFreeHandles();
      pacer.afterFull(isPlanned);
    }
    pacer.due += Math.min(wanted, this.wordLimit - space.top);
    this.isImageSuspect = false;
    if (this.bypassed === "objects") this.bypassed = "nothing";
    this.setLimit();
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
