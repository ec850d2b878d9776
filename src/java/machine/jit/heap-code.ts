// Compiles the operations on objects, for the JIT of any machine that uses the heap.
//
// Each is the fast path of a method of `Heap`. Where that would throw or collect, the code bails, and it does so before
// it has changed anything. An entry of the handle table that is null, free or never used has size 0, so one test of an
// offset or index against the size covers those too. The table is trusted: a machine whose guest writes to it must
// stop compiling.
import type { FunctionWriter, Local } from "../../../wasm/function.ts";
import type { Temporaries } from "../../../wasm/idioms.ts";
import { I32, Load, Store, Type } from "../../../wasm/opcodes.ts";
import { WIDE_ARRAY_BIT } from "../abi.ts";
import { ADDRESS, CLASS_AND_FLAGS, ENTRY_WORDS, HandleFlag, MONITOR, SIZE } from "../heap/handle-table.ts";
import type { Heap } from "../heap/heap.ts";

export type HeapLayout = Heap["jitLayout"];

/** A 32-bit value. `push` may be called any number of times. */
export interface Operand {
  push(): void;
  readonly constant?: number;
}

/** The function that is being written. */
export interface HeapSite {
  readonly code: FunctionWriter;
  /** Those taken are dead once the operation is written. */
  readonly temporaries: Temporaries;
  /** Leaves the current instruction to the interpreter if the condition that `test` pushes holds. */
  bailIf(test: () => void): void;
}

/** `writeNumber` spares the write barrier. It is for a place that the collector never takes for a reference. */
export type Use = "read" | "write" | "writeNumber";

const ENTRY_SHIFT = Math.log2(4 * ENTRY_WORDS);
/** An object of at most this many words is zeroed word by word. */
const MAX_INLINE_WORDS = 12;
/** Keeps the count of words and bytes from overflowing. */
const MAX_SIZE = 1 << 27;

/** Pushes a word of an object's entry in the handle table. */
type EntryWord = (word: number) => FunctionWriter;

export class HeapCode {
  private readonly code: FunctionWriter;

  constructor(
    private readonly site: HeapSite,
    private readonly layout: HeapLayout,
  ) {
    this.code = site.code;
  }

  /** Pushes the address of a field of 1 or 2 words. It bails for the later half of an array of 64-bit elements. */
  field(handle: Operand, offset: Operand, words: number, use: Use): FunctionWriter {
    const entry = this.entryOf(handle, use);
    for (let word = 0; word < words; word++) {
      this.site.bailIf(() => {
        this.push(offset).i32(word).op(I32.add);
        entry(SIZE).op(I32.geU);
      });
    }
    entry(ADDRESS);
    return this.push(offset).i32(2).op(I32.shl).op(I32.add);
  }

  /** Pushes the address of an element of 1 or 2 words. */
  element(handle: Operand, index: Operand, words: number, use: Use): FunctionWriter {
    const entry = this.entryOf(handle, use);
    this.site.bailIf(() => {
      entry(CLASS_AND_FLAGS).i32(HandleFlag.wide).op(I32.and);
      if (words === 2) this.code.op(I32.eqz);
    });
    this.site.bailIf(() => {
      this.push(index);
      entry(SIZE).op(I32.geU);
    });
    entry(ADDRESS);
    const shift = Math.log2(4 * words);
    return this.push(index).i32(shift).op(I32.shl).op(I32.add);
  }

  sizeOf(handle: Operand): FunctionWriter {
    return this.checkedEntryOf(handle)(SIZE);
  }

  classOf(handle: Operand): FunctionWriter {
    return this.checkedEntryOf(handle)(CLASS_AND_FLAGS).i32(16).op(I32.shrU);
  }

  /** Pushes the handle of a new object. It bails when a collection is due. */
  allocate(taggedClass: Operand, size: Operand): FunctionWriter {
    const { code, site } = this;
    const { table, immortals, counters, order, wordLimit, handleLimit, classes } = this.layout;
    const read = (counter: number) => {
      code.i32(0).access(Load.i32, counter);
      return this.hold();
    };
    const wideBit = () => this.push(taggedClass).i32(31).op(I32.shrU);
    site.bailIf(() => this.push(taggedClass).i32(~WIDE_ARRAY_BIT).op(I32.and).i32(classes).op(I32.geU));
    site.bailIf(() => this.push(size).i32(MAX_SIZE).op(I32.geU));
    this.push(size);
    wideBit().op(I32.shl);
    const count = this.hold();
    const [top, used, allowance] = [counters.top, counters.used, counters.allowance].map(read);
    site.bailIf(() => {
      code.get(allowance).get(count).op(I32.sub).i32(ENTRY_WORDS).op(I32.sub).tee(allowance).i32(0).op(I32.ltS);
    });
    site.bailIf(() => code.get(top).get(count).op(I32.add).i32(wordLimit).op(I32.gtU));
    site.bailIf(() => code.get(used).i32(handleLimit).op(I32.geU));

    code.i32(0).get(allowance).access(Store.i32, counters.allowance);
    code.i32(0).get(top).get(count).op(I32.add).access(Store.i32, counters.top);
    code.i32(0).get(used).i32(1).op(I32.add).access(Store.i32, counters.used);
    const place = () => code.get(used).i32(2).op(I32.shl);
    place().access(Load.i32, order);
    const handle = this.hold();
    code.get(handle).op(I32.eqz).if();
    place().get(used).i32(immortals).op(I32.add).tee(handle).access(Store.i32, order);
    code.i32(0).get(handle).i32(1).op(I32.add).access(Store.i32, counters.handleEnd).end();

    code.get(top).i32(2).op(I32.shl).set(top);
    const setEntry = (word: number, push: () => void) => {
      code.get(handle).i32(ENTRY_SHIFT).op(I32.shl);
      push();
      code.access(Store.i32, 4 * (table + word));
    };
    setEntry(MONITOR, () => code.i32(0));
    setEntry(CLASS_AND_FLAGS, () => {
      this.push(taggedClass).i32(16).op(I32.shl);
      wideBit().op(I32.or);
    });
    setEntry(SIZE, () => this.push(size));
    setEntry(ADDRESS, () => code.get(top));
    const isNarrow = (taggedClass.constant ?? -1) >= 0;
    this.zero(top, count, isNarrow ? size.constant : undefined);
    return code.get(handle);
  }

  private zero(address: Local, count: Local, known: number | undefined): void {
    const { code } = this;
    if (known === undefined || known > MAX_INLINE_WORDS) {
      code.get(address).i32(0).get(count).i32(2).op(I32.shl).fillMemory();
    } else {
      for (let at = 0; at < 4 * known; at += 4) code.get(address).i32(0).access(Store.i32, at);
    }
  }

  private entryOf(handle: Operand, use: Use): EntryWord {
    const { code, site } = this;
    const { words, table, immortals, handles, isWritten } = this.layout;
    const { constant = -1 } = handle;
    const isFixed = constant >= 0 && constant < immortals;
    if (use === "write" && !(isFixed && isWritten[constant])) {
      // The interpreter tells the collector of the first write to an object of the image.
      this.push(handle).i32(immortals).op(I32.ltU).if();
      site.bailIf(() => this.push(handle).access(Load.u8, isWritten.byteOffset).op(I32.eqz));
      code.end();
    }
    if (isFixed) return (word) => code.i32(words[table + ENTRY_WORDS * constant + word]);
    site.bailIf(() => this.push(handle).i32(handles).op(I32.geU));
    this.push(handle).i32(ENTRY_SHIFT).op(I32.shl);
    const offset = this.hold();
    return (word) => code.get(offset).access(Load.i32, 4 * (table + word));
  }

  /** Bails unless the handle is in use. */
  private checkedEntryOf(handle: Operand): EntryWord {
    const { code, site } = this;
    const entry = this.entryOf(handle, "read");
    entry(SIZE).op(I32.eqz).if();
    site.bailIf(() => this.push(handle).op(I32.eqz));
    site.bailIf(() => this.push(handle).i32(0).access(Load.i32, this.layout.counters.handleEnd).op(I32.geU));
    site.bailIf(() => entry(CLASS_AND_FLAGS).i32(HandleFlag.free).op(I32.and));
    code.end();
    return entry;
  }

  private push(operand: Operand): FunctionWriter {
    operand.push();
    return this.code;
  }

  private hold(): Local {
    return this.site.temporaries.hold(Type.i32);
  }
}
