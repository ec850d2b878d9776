// The operations on objects. No collection happens while compiled code runs, so an entry of the handle table is read
// and checked once, and a field is read again only if it may have been written.
import { WIDE_ARRAY_BIT } from "../../../../java/machine/abi.ts";
import {
  ADDRESS,
  CLASS_AND_FLAGS,
  ENTRY_SHIFT,
  ENTRY_WORDS,
  HandleFlag,
  SIZE,
} from "../../../../java/machine/heap/handle-table.ts";
import type { EntryWord } from "../../../../java/machine/jit/heap-code.ts";
import { swapHalves } from "../../../../wasm/idioms.ts";
import { I32, Load, Op, Store, Type } from "../../../../wasm/opcodes.ts";
import type { Block } from "../graph/blocks.ts";
import { recallField, type Topic, withFact } from "../graph/facts.ts";
import { constant, Node, ONE, type Output, plain, ZERO } from "../graph/nodes.ts";
import type { Path } from "../graph/path.ts";
import type { PathTranslation, PathTranslations } from "./site.ts";

/** Keeps a field's offset in bytes from overflowing. */
const MAX_KNOWN_OFFSET = 1 << 20;

const isFixed = (path: Path, { constant = -1 }: Node): boolean =>
  constant >= 0 && constant < path.machine.heap.immortals;

/** The offset of the handle's entry in the table. An entry that is not in use has size 0 and class 0. */
function entryOf(path: Path, handle: Node): Node {
  if (isFixed(path, handle)) return constant((handle.constant ?? 0) << ENTRY_SHIFT);
  const known = path.recall("entry", handle);
  if (known) return known;
  const { handles } = path.machine.heap;
  if (!path.recall("young", handle)) path.bailIf([handle], (out) => out.bits(handle).i32(handles).op(I32.geU));
  const entry = path.compute(Type.i32, [handle], (out) => out.bits(handle).i32(ENTRY_SHIFT).op(I32.shl));
  return path.learn("entry", handle, entry);
}

function wordsOf(out: Output, entry: Node): EntryWord {
  const { words, table } = out.machine.heap;
  if (entry.constant === undefined) return (word) => out.bits(entry).access(Load.i32, 4 * (table + word));
  return (word) => out.code.i32(words[table + (entry.constant ?? 0) / 4 + word]);
}

function entryWord(path: Path, handle: Node, topic: Topic, word: number): Node {
  const known = path.recall(topic, handle);
  if (known) return known;
  const entry = entryOf(path, handle);
  const { words, table } = path.machine.heap;
  if (entry.constant !== undefined) return constant(words[table + entry.constant / 4 + word]);
  const value = path.compute(Type.i32, [entry], (out) => wordsOf(out, entry)(word));
  return path.learn(topic, handle, value);
}

const sizeOf = (path: Path, handle: Node) => entryWord(path, handle, "size", SIZE);
const addressOf = (path: Path, handle: Node) => entryWord(path, handle, "address", ADDRESS);
const classWordOf = (path: Path, handle: Node) => entryWord(path, handle, "classWord", CLASS_AND_FLAGS);

/** Checks that an object has enough words. Later accesses in the same block raise the number, and need no check. */
class SizeCheck extends Node {
  constructor(
    size: Node,
    readonly block: Block,
    public words: number,
  ) {
    super("effect", undefined, [size], (out) => out.bailIf(() => out.bits(size).i32(this.words).op(I32.ltU)));
  }
}

function checkSize(path: Path, handle: Node, words: number): void {
  const size = sizeOf(path, handle);
  if ((size.constant ?? 0) >= words) return;
  const earlier = path.recall("bound", handle);
  if (earlier instanceof SizeCheck && (earlier.words >= words || earlier.block === path.block)) {
    earlier.words = Math.max(earlier.words, words);
  } else {
    path.learn("bound", handle, path.addCheck(new SizeCheck(size, path.block, words)));
  }
}

/** Checks that the handle is in use, given a value that is 0 if it is not. */
function checkInUse(path: Path, handle: Node, value: Node): Node {
  if (value.constant || path.recall("bound", handle) || path.recall("young", handle)) return ONE;
  const entry = entryOf(path, handle);
  return path.check([handle, entry, value], (out) => {
    out.bits(value).op(I32.eqz).if();
    out.heap.bailUnlessInUse(out.operand(handle), wordsOf(out, entry));
    out.code.end();
  });
}

/** Called before a test that bails for class 0, which makes the check of the class's handle needless. */
export function excludeClassZero(path: Path, classIndex: Node): void {
  const check = path.recall("inUse", classIndex);
  const { nodes, checkpoints } = path.block;
  if (check && checkpoints[nodes.lastIndexOf(check)] === path.checkpoint()) check.kind = "pure";
}

const readClass: PathTranslation = ({ path }, [{ value: handle }]) => {
  const known = path.recall("class", handle);
  if (known) return plain(path.recall("equals", known) ?? known);
  const word = classWordOf(path, handle);
  const classIndex =
    word.constant === undefined
      ? path.compute(Type.i32, [word], (out) => out.bits(word).i32(16).op(I32.shrU))
      : constant(word.constant >>> 16);
  path.learn("inUse", classIndex, checkInUse(path, handle, classIndex));
  return plain(path.learn("class", handle, classIndex));
};

const readSize: PathTranslation = ({ path }, [{ value: handle }]) => {
  const size = sizeOf(path, handle);
  checkInUse(path, handle, size);
  return plain(size);
};

/** Words of an object, at a distance in bytes from an address. */
interface Place {
  readonly address: Node;
  readonly distance: number;
}

const knownOffset = ({ constant = -1 }: Node): number | undefined =>
  constant >= 0 && constant < MAX_KNOWN_OFFSET ? constant : undefined;

function indexed(path: Path, handle: Node, index: Node, shift: number): Place {
  const start = addressOf(path, handle);
  const write = (out: Output) => out.pair(start, index).i32(shift).op(I32.shl).op(I32.add);
  return { address: path.compute(Type.i32, [start, index], write), distance: 0 };
}

/** An array of 64-bit elements has more words than its size says. A field access to those bails. */
function field(path: Path, handle: Node, offset: Node, width: 32 | 64): Place {
  const known = knownOffset(offset);
  if (known !== undefined) {
    checkSize(path, handle, known + width / 32);
    return { address: addressOf(path, handle), distance: 4 * known };
  }
  const size = sizeOf(path, handle);
  for (let word = 0; word < width / 32; word++) {
    path.bailIf([offset, size], (out) => {
      out.bits(offset).i32(word).op(I32.add);
      out.bits(size).op(I32.geU);
    });
  }
  return indexed(path, handle, offset, 2);
}

function element(path: Path, handle: Node, index: Node, width: 32 | 64): Place {
  const topic = width === 64 ? "wide" : "narrow";
  if (!path.recall(topic, handle)) {
    const word = classWordOf(path, handle);
    path.bailIf([word], (out) => {
      out.bits(word).i32(HandleFlag.wide).op(I32.and);
      if (width === 64) out.code.op(I32.eqz);
    });
    path.learn(topic, handle, ONE);
  }
  const size = sizeOf(path, handle);
  path.bailIf([index, size], (out) => out.pair(index, size).op(I32.geU));
  if (!path.recall("bound", handle)) path.learn("bound", handle, ONE);
  return indexed(path, handle, index, Math.log2(width / 8));
}

function load(path: Path, { address, distance }: Place, width: 32 | 64): Node {
  if (width === 32) return path.compute(Type.i32, [address], (out) => out.bits(address).access(Load.i32, distance));
  return path.compute(Type.i64, [address], (out) => swapHalves(out.bits(address).access(Load.i64, distance)));
}

function store(path: Path, { address, distance }: Place, value: Node): void {
  path.perform([address, value], (out) => {
    out.bits(address);
    if (value.width === 64) swapHalves(out.bits(value)).access(Store.i64, distance);
    else out.bits(value).access(Store.i32, distance);
  });
  path.passCheckpoint();
}

/** The write barrier. An object that has just been made needs none, and nor does a value that cannot be collected. */
function noteWrite(path: Path, handle: Node, { address, distance }: Place, value: Node): void {
  if (path.recall("young", handle) || isFixed(path, value)) return;
  const classWord = classWordOf(path, handle);
  path.perform([handle, classWord, address], (out) => {
    out.bits(address).i32(distance).op(I32.add);
    out.heap.noteWrite(out.operand(handle), () => out.bits(classWord)).op(Op.drop);
  });
}

const readingField =
  (width: 32 | 64, flag = ZERO): PathTranslation =>
  ({ path }, [{ value: handle }, { value: offset }]) => {
    const known = knownOffset(offset);
    const recalled = known === undefined ? undefined : recallField(path.facts, handle, known, width);
    // Java never reaches one object both by field and by element, but assembly may.
    for (const array of recalled?.arrays ?? []) {
      path.bailIf([handle, array], (out) => out.pair(handle, array).op(I32.eq));
    }
    const value = recalled?.value ?? load(path, field(path, handle, offset, width), width);
    if (known !== undefined && recalled?.arrays.length !== 0) {
      path.facts = withFact(path.facts, "field", handle, value, known);
    }
    return { value, flag };
  };

const writeField: PathTranslation = ({ path }, [{ value: handle }, { value: offset }, { value }]) => {
  const known = knownOffset(offset);
  const place = field(path, handle, offset, value.width);
  noteWrite(path, handle, place, value);
  store(path, place, value);
  path.facts = withFact(path.facts, known === undefined ? "storeAnywhere" : "store", handle, value, known);
  return true;
};

const readingElement =
  (width: 32 | 64, flag = ZERO): PathTranslation =>
  ({ path }, [handle, index]) => ({ value: load(path, element(path, handle.value, index.value, width), width), flag });

const writeElement: PathTranslation = ({ path }, [{ value: handle }, index, { value }]) => {
  const place = element(path, handle, index.value, value.width);
  if (value.width === 32) noteWrite(path, handle, place, value);
  store(path, place, value);
  path.facts = withFact(path.facts, "storeToArray", handle);
  return true;
};

const allocate: PathTranslation = ({ path }, [{ value: taggedClass }, { value: size }]) => {
  const write = (out: Output) => out.heap.allocate(out.operand(taggedClass), out.operand(size));
  const handle = path.check([taggedClass, size], write, Type.i32);
  path.passCheckpoint();
  path.learn("young", handle, ONE);
  path.learn("size", handle, size);
  if (taggedClass.constant !== undefined) {
    path.learn("class", handle, constant(taggedClass.constant & ~WIDE_ARRAY_BIT));
    path.learn(taggedClass.constant < 0 ? "wide" : "narrow", handle, ONE);
  }
  return { value: handle, flag: ONE };
};

const byHeapCode =
  (operation: "prepareCopy" | "finishCopy" | "enterMonitor" | "exitMonitor"): PathTranslation =>
  ({ path }, inputs) => {
    const values = inputs.map(({ value }) => value);
    path.check(values, (out) => {
      const [a, b, c] = values.map((value) => out.operand(value));
      out.heap[operation](a, b, c);
    });
    path.passCheckpoint();
    if (operation === "finishCopy") path.facts = withFact(path.facts, "storeAnywhere");
    return true;
  };

const readPhysical: PathTranslation = ({ path }, [{ value: address }]) => {
  // The rotation makes an address that is not a multiple of 4 too large.
  path.bailIf([address], (out) => out.bits(address).i32(2).op(I32.rotr).i32(out.machine.words.length).op(I32.geU));
  // The host hides some flags of the handle table.
  path.bailIf([address], (out) => {
    const { table, handles } = out.machine.heap;
    return out
      .bits(address)
      .i32(4 * table)
      .op(I32.sub)
      .i32(4 * ENTRY_WORDS * handles)
      .op(I32.ltU);
  });
  return plain(load(path, { address, distance: 0 }, 32));
};

export const HEAP: PathTranslations = {
  getfield: readingField(32),
  getfieldh: readingField(32, ONE),
  getfield64: readingField(64),
  getarray: readingElement(32),
  getarrayh: readingElement(32, ONE),
  getarray64: readingElement(64),
  putfield: writeField,
  putfield64: writeField,
  putarray: writeElement,
  putarray64: writeElement,
  getsize: readSize,
  getcti: readClass,
  alloc_obj: allocate,
  arraycopy1: byHeapCode("prepareCopy"),
  arraycopy2: byHeapCode("finishCopy"),
  monitorenter: byHeapCode("enterMonitor"),
  monitorexit: byHeapCode("exitMonitor"),
  phyread: readPhysical,
};
