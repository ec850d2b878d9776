// Compiles the operations on objects, for the JIT of any machine that uses the heap.
//
// Each is the fast path of a method of `Heap`. Where that would throw or collect, the code bails, and it does so before
// it has changed anything. An entry of the handle table that is null, flagged as free or never used has size 0, so one
// test of an offset or index against the size covers those too. The table is trusted: a machine whose guest writes to
// it must stop compiling.
import type { FunctionWriter, Local } from "../../../wasm/function.ts";
import type { Temporaries } from "../../../wasm/idioms.ts";
import { I32, I64, Load, Op, Store, Type } from "../../../wasm/opcodes.ts";
import { NULL_HANDLE, STATICS_HANDLE, WIDE_ARRAY_BIT } from "../abi.ts";
import { ADDRESS, CLASS_AND_FLAGS, ENTRY_SHIFT, ENTRY_WORDS, HandleFlag, MONITOR, SIZE } from "../heap/handle-table.ts";
import type { Heap } from "../heap/heap.ts";
import { CARD_SHIFT, Dirt, GROUP_SHIFT, Variable } from "../heap/space.ts";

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

/** What an object is taken to hold. */
export type Contents = "fields" | "elements" | "wideElements";

/** Up to this many words, a loop copies faster than `memory.copy`, which calls into the engine. */
const MAX_LOOPED_WORDS = 16;
/** Keeps the count of words and bytes from overflowing. */
const MAX_SIZE = 1 << 27;

/** Pushes a word of an object's entry in the handle table. */
export type EntryWord = (word: number) => FunctionWriter;

export class HeapCode {
  private readonly code: FunctionWriter;

  constructor(
    private readonly site: HeapSite,
    private readonly layout: HeapLayout,
  ) {
    this.code = site.code;
  }

  /** Pushes the address of a field of 1 or 2 words. It bails for the later half of an array of 64-bit elements. */
  field(handle: Operand, offset: Operand, words: number, use: "read" | "write"): FunctionWriter {
    const entry = this.entryOf(handle);
    const { constant = -1 } = offset;
    const isKnown = constant >= 0 && constant < MAX_SIZE;
    for (let word = isKnown ? words - 1 : 0; word < words; word++) {
      this.site.bailIf(() => {
        if (isKnown) this.code.i32(constant + word);
        else this.push(offset).i32(word).op(I32.add);
        entry(SIZE).op(I32.geU);
      });
    }
    entry(ADDRESS);
    if (isKnown) this.code.i32(4 * constant).op(I32.add);
    else this.push(offset).i32(2).op(I32.shl).op(I32.add);
    return use === "write" ? this.noteWrite(handle, entry) : this.code;
  }

  /** Pushes the address of an element of 1 or 2 words. */
  element(handle: Operand, index: Operand, words: number): FunctionWriter {
    const entry = this.entryOf(handle);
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

  /** Pushes the address of an object's contents, and their number. That is 0 where any access to them would bail. */
  extent(handle: Operand, contents: Contents): void {
    const { code } = this;
    const { table, handles } = this.layout;
    this.push(handle).i32(ENTRY_SHIFT).op(I32.shl).i32(NULL_HANDLE);
    const offset = this.hold(this.push(handle).i32(handles).op(I32.ltU).op(Op.select));
    const entry = (word: number) => code.get(offset).access(Load.i32, 4 * (table + word));
    entry(ADDRESS);
    if (contents === "elements") code.i32(0);
    entry(SIZE);
    if (contents === "wideElements") code.i32(0);
    if (contents !== "fields") entry(CLASS_AND_FLAGS).i32(HandleFlag.wide).op(I32.and).op(Op.select);
  }

  /** Like `noteWrite`, for a handle that has been checked. */
  noteCheckedWrite(handle: Operand): FunctionWriter {
    return this.noteWrite(handle, (word) => this.liveEntryWord(handle, word));
  }

  sizeOf(handle: Operand): FunctionWriter {
    const entry = this.entryOf(handle);
    entry(SIZE);
    return this.checkIfZero(handle, entry);
  }

  classOf(handle: Operand): FunctionWriter {
    const { words, table } = this.layout;
    const entry = this.entryOf(handle);
    const nullHasClass = words[table + ENTRY_WORDS * NULL_HANDLE + CLASS_AND_FLAGS] >>> 16 !== 0;
    if (nullHasClass) this.site.bailIf(() => this.push(handle).op(I32.eqz));
    entry(CLASS_AND_FLAGS).i32(16).op(I32.shrU);
    return this.checkIfZero(handle, entry);
  }

  /** Cheaper than `classOf`: it gives 0 for a handle that is not in use, and null's own class for null. */
  uncheckedClassOf(handle: Operand): FunctionWriter {
    return this.entryOf(handle)(CLASS_AND_FLAGS).i32(16).op(I32.shrU);
  }

  /** Pushes the handle of a new object. It bails when a collection is due. The object's words are zero already. */
  allocate(taggedClass: Operand, size: Operand): FunctionWriter {
    const { code, site } = this;
    const { table, immortals, order, classes } = this.layout;
    const isBelow = ({ constant = -1 }: Operand, bound: number) => constant >= 0 && constant < bound;
    const isNarrow = isBelow(taggedClass, classes);
    const wideBit = () => this.push(taggedClass).i32(31).op(I32.shrU);
    if (!isNarrow) site.bailIf(() => this.push(taggedClass).i32(~WIDE_ARRAY_BIT).op(I32.and).i32(classes).op(I32.geU));
    if (!isBelow(size, MAX_SIZE)) site.bailIf(() => this.push(size).i32(MAX_SIZE).op(I32.geU));

    const [top, used] = [Variable.top, Variable.used].map((variable) => this.hold(this.read(variable)));
    this.push(size);
    if (!isNarrow) wideBit().op(I32.shl);
    const end = this.hold(code.get(top).op(I32.add));
    site.bailIf(() => {
      code.get(used).i32(1).op(I32.add).i32(ENTRY_WORDS).op(I32.mul).get(end).op(I32.add);
      this.read(Variable.limit).op(I32.gtS);
    });
    this.write(Variable.top, () => code.get(end));
    this.write(Variable.used, () => code.get(used).i32(1).op(I32.add));

    code.get(used).i32(2).op(I32.shl).access(Load.i32, order);
    const handle = this.hold(code.get(used).op(I32.add).i32(immortals).op(I32.add));
    const entry = this.hold(code.get(handle).i32(ENTRY_SHIFT).op(I32.shl));
    // One store sets both the count of the monitor, to 0, and the class and flags that follow it.
    code.get(entry);
    this.push(taggedClass).i32(16).op(I32.shl).i32(HandleFlag.unwatched).op(I32.or);
    if (!isNarrow) wideBit().op(I32.or);
    code
      .op(I64.fromU32)
      .i64(32)
      .op(I64.shl)
      .access(Store.i64, 4 * (table + MONITOR));
    code.get(entry);
    this.push(size).access(Store.i32, 4 * (table + SIZE));
    code
      .get(entry)
      .get(top)
      .i32(2)
      .op(I32.shl)
      .access(Store.i32, 4 * (table + ADDRESS));
    return code.get(handle);
  }

  /** Names the source for `finishCopy`. */
  prepareCopy(source: Operand, offset: Operand): void {
    this.checkedEntryOf(source);
    this.write(Variable.copySource, () => source.push());
    this.write(Variable.copyOffset, () => offset.push());
  }

  finishCopy(target: Operand, offset: Operand, count: Operand): void {
    const [source, from] = [Variable.copySource, Variable.copyOffset].map((variable) => {
      const local = this.hold(this.read(variable));
      return { push: () => this.code.get(local) };
    });
    this.copy(source, from, target, offset, count);
    this.write(Variable.copySource, () => this.code.i32(NULL_HANDLE));
  }

  /** Copies `count` words between objects, which may overlap. The offsets count words too. */
  copy(source: Operand, sourceOffset: Operand, target: Operand, targetOffset: Operand, count: Operand): void {
    const { code } = this;
    const from = this.range(this.checkedEntryOf(source), sourceOffset, count);
    const targetEntry = this.checkedEntryOf(target);
    const to = this.range(targetEntry, targetOffset, count);
    const bytes = this.hold(this.push(count).i32(2).op(I32.shl));

    const done = code.block();
    code.get(bytes).op(I32.eqz).brIf(done);
    this.ifWatched(target, targetEntry, () => {
      const card = this.hold(
        code
          .get(to)
          .i32(CARD_SHIFT + 2)
          .op(I32.shrU),
      );
      const next = code.loop();
      code.get(card).i32(1).access(Store.u8, this.layout.cards);
      code
        .get(card)
        .i32(1)
        .op(I32.add)
        .tee(card)
        .i32(CARD_SHIFT + 2)
        .op(I32.shl);
      code.get(to).get(bytes).op(I32.add).op(I32.ltU).brIf(next).end();
    });
    // The loop goes downwards, so it must not start within what it has yet to read.
    code
      .get(bytes)
      .i32(4 * MAX_LOOPED_WORDS)
      .op(I32.gtU);
    code.get(from).get(to).op(I32.sub).get(bytes).op(I32.ltU).op(I32.or).if();
    code.get(to).get(from).get(bytes).copyMemory().br(done).end();
    const next = code.loop();
    code.get(bytes).i32(4).op(I32.sub).tee(bytes).get(to).op(I32.add);
    code.get(bytes).get(from).op(I32.add).access(Load.i32).access(Store.i32);
    code.get(bytes).brIf(next).end();
    code.end();
  }

  /** Bails if another thread owns the monitor. */
  enterMonitor(handle: Operand): void {
    const { code } = this;
    this.checkedEntryOf(handle);
    const count = this.monitorCount(handle);
    code.get(count).if();
    this.bailUnlessOwner(handle);
    code.end();
    this.push(handle).i32(2).op(I32.shl);
    this.read(Variable.thread).access(Store.i32, this.layout.owners);
    this.remember(handle);
    this.setMonitorCount(handle, count, 1);
  }

  /** Bails unless the current thread owns the monitor, and also if it must hand it to another. */
  exitMonitor(handle: Operand): void {
    this.checkedEntryOf(handle);
    const count = this.monitorCount(handle);
    this.site.bailIf(() => {
      this.code.get(count);
      this.liveEntryWord(handle, CLASS_AND_FLAGS).i32(HandleFlag.contended).op(I32.and).i32(0).op(I32.ne).op(I32.leU);
    });
    this.bailUnlessOwner(handle);
    this.setMonitorCount(handle, count, -1);
  }

  private monitorCount(handle: Operand): Local {
    return this.hold(this.liveEntryWord(handle, MONITOR));
  }

  private setMonitorCount(handle: Operand, count: Local, change: number): void {
    this.push(handle).i32(ENTRY_SHIFT).op(I32.shl);
    this.code
      .get(count)
      .i32(change)
      .op(I32.add)
      .access(Store.i32, 4 * (this.layout.table + MONITOR));
  }

  private bailUnlessOwner(handle: Operand): void {
    this.site.bailIf(() => {
      this.push(handle).i32(2).op(I32.shl).access(Load.i32, this.layout.owners);
      this.read(Variable.thread).op(I32.ne);
    });
  }

  /** Checks that the object has `count` words from `offset`, and gives the address of the first. */
  private range(entry: EntryWord, offset: Operand, count: Operand): Local {
    entry(SIZE);
    const size = this.hold(entry(CLASS_AND_FLAGS).i32(HandleFlag.wide).op(I32.and).op(I32.shl));
    this.site.bailIf(() => this.push(offset).get(size).op(I32.gtU));
    this.site.bailIf(() => {
      this.push(count).get(size);
      this.push(offset).op(I32.sub).op(I32.gtU);
    });
    entry(ADDRESS);
    return this.hold(this.push(offset).i32(2).op(I32.shl).op(I32.add));
  }

  /** The write barrier, for the address on the stack, which stays there. */
  noteWrite(handle: Operand, entry: EntryWord): FunctionWriter {
    const { code } = this;
    if (handle.constant === STATICS_HANDLE) return code;
    const address = this.hold(code);
    this.ifWatched(handle, entry, () => {
      code
        .get(address)
        .i32(CARD_SHIFT + 2)
        .op(I32.shrU)
        .i32(1)
        .access(Store.u8, this.layout.cards);
    });
    return code.get(address);
  }

  private ifWatched(handle: Operand, entry: EntryWord, markCards: () => void): void {
    entry(CLASS_AND_FLAGS).i32(HandleFlag.unwatched).op(I32.and).op(I32.eqz).if();
    this.remember(handle);
    markCards();
    this.code.end();
  }

  private remember(handle: Operand): void {
    this.push(handle).i32(Dirt.fresh).access(Store.u8, this.layout.dirty);
    this.push(handle).i32(GROUP_SHIFT).op(I32.shrU).i32(1).access(Store.u8, this.layout.groups);
  }

  /** For an immortal object that is known, the words are constants. Its monitor and its lock may have changed since. */
  private entryOf(handle: Operand): EntryWord {
    const { code } = this;
    const { words, table, immortals, handles } = this.layout;
    const { constant = -1 } = handle;
    if (constant >= 0 && constant < immortals) return (word) => code.i32(words[table + ENTRY_WORDS * constant + word]);
    this.site.bailIf(() => this.push(handle).i32(handles).op(I32.geU));
    const offset = this.hold(this.push(handle).i32(ENTRY_SHIFT).op(I32.shl));
    return (word) => code.get(offset).access(Load.i32, 4 * (table + word));
  }

  private liveEntryWord(handle: Operand, word: number): FunctionWriter {
    return this.push(handle)
      .i32(ENTRY_SHIFT)
      .op(I32.shl)
      .access(Load.i32, 4 * (this.layout.table + word));
  }

  /** Bails unless the handle is in use. */
  private checkedEntryOf(handle: Operand): EntryWord {
    const entry = this.entryOf(handle);
    entry(SIZE).op(I32.eqz).if();
    this.bailUnlessInUse(handle, entry);
    this.code.end();
    return entry;
  }

  /** The value on the stack, which stays there, is one that is 0 for every handle that is not in use. */
  private checkIfZero(handle: Operand, entry: EntryWord): FunctionWriter {
    const value = this.hold(this.code);
    this.code.get(value).op(I32.eqz).if();
    this.bailUnlessInUse(handle, entry);
    return this.code.end().get(value);
  }

  /** An entry that was never used has the address 0. */
  bailUnlessInUse(handle: Operand, entry: EntryWord): void {
    this.site.bailIf(() => {
      this.push(handle).op(I32.eqz);
      entry(ADDRESS).op(I32.eqz).op(I32.or);
      entry(CLASS_AND_FLAGS).i32(HandleFlag.free).op(I32.and).op(I32.or);
    });
  }

  private read(variable: number): FunctionWriter {
    return this.code.i32(0).access(Load.i32, this.layout.variables + 4 * variable);
  }

  private write(variable: number, push: () => void): void {
    this.code.i32(0);
    push();
    this.code.access(Store.i32, this.layout.variables + 4 * variable);
  }

  private push(operand: Operand): FunctionWriter {
    operand.push();
    return this.code;
  }

  /** Pops the value that the argument has pushed. */
  private hold(_: FunctionWriter): Local {
    return this.site.temporaries.hold(Type.i32);
  }
}
