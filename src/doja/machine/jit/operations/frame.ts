// The operations on the frame stack. Their slots are known, so they change the stack's image and need no code.
import { FLAG_DISTANCE } from "../../../../java/machine/heap/wasm-arena.ts";
import { swapHalves } from "../../../../wasm/idioms.ts";
import { I32, Load, Type } from "../../../../wasm/opcodes.ts";
import { RESERVED_SLOTS } from "../../../isa/abi.ts";
import { MAX_DEPTH, State } from "../convention.ts";
import { type Datum, type Node, plain, ZERO } from "../graph/nodes.ts";
import type { Path } from "../graph/path.ts";
import { NO_FRAME } from "../graph/stack-image.ts";
import { frameIndexOf } from "./calls.ts";
import type { Site, Translation, Translations } from "./site.ts";

/** The flags of a larger frame are cleared in memory, all at once. */
const MAX_TRACKED_FRAME = 64;

/** Undefined unless the slot is known, and within what the function may reach. */
function offsetOf({ stack }: Path, { constant: slot }: Node, width: number): number | undefined {
  if (slot === undefined || stack.framePointer === NO_FRAME) return undefined;
  const offset = stack.framePointer + slot;
  return offset >= -stack.reach && offset + width / 32 <= stack.stackPointer ? offset : undefined;
}

function readAt(path: Path, offset: number, width: 32 | 64): Datum {
  return { value: path.read(offset, width), flag: width === 64 ? ZERO : path.stack.readFlag(offset) };
}

function writeAt({ stack }: Path, offset: number, { value, flag }: Datum): void {
  stack.set(offset, value, true);
  stack.setFlag(offset, flag);
  if (value.width === 64) stack.setFlag(offset + 1, ZERO);
}

/** Reads any word of the stack from memory, as the search for an exception's handler does. */
function readAnywhere(path: Path, slot: Node, width: 32 | 64): Datum | false {
  const { framePointer, stackPointer } = path.stack;
  if (framePointer === NO_FRAME) return false;
  const [frame, last] = [frameIndexOf(framePointer), frameIndexOf(stackPointer - width / 32)];
  const index = path.compute(Type.i32, [frame, slot], (out) => out.pair(frame, slot).op(I32.add));
  path.bailIf([index, last], (out) => out.pair(index, last).op(I32.gtU));
  path.flush();
  const address = path.compute(Type.i32, [index], (out) => {
    out.state(State.stackStart);
    out.bits(index).i32(2).op(I32.shl).op(I32.add);
  });
  if (width === 64)
    return plain(path.compute(Type.i64, [address], (out) => swapHalves(out.bits(address).access(Load.i64))));
  const load = (offset: number) =>
    path.compute(Type.i32, [address], (out) => out.bits(address).access(Load.i32, offset));
  return { value: load(0), flag: load(FLAG_DISTANCE) };
}

const reading =
  (width: 32 | 64): Translation =>
  ({ path }, inputs) => {
    const offset = offsetOf(path, inputs[1].value, width);
    return offset === undefined ? readAnywhere(path, inputs[1].value, width) : readAt(path, offset, width);
  };

const write: Translation = ({ path, scope }, [datum, slot]) => {
  const { width } = datum.value;
  const offset = offsetOf(path, slot.value, width);
  if (offset === undefined || scope.touchesLink(offset, width / 32)) return false;
  writeAt(path, offset, datum);
  return datum;
};

/** Gives the offset of the first new word. */
function grow({ path, reserve }: Site, words: number): number | undefined {
  const offset = path.stack.stackPointer;
  if (offset + words > MAX_DEPTH) return undefined;
  reserve(offset + words);
  path.stack.stackPointer += words;
  return offset;
}

function push(site: Site, datum: Datum): boolean {
  const offset = site.path.stack.framePointer === site.scope.base ? grow(site, datum.value.width / 32) : undefined;
  if (offset !== undefined) writeAt(site.path, offset, datum);
  return offset !== undefined;
}

const popping =
  (width: 32 | 64): Translation =>
  ({ path, scope }) => {
    const { stack } = path;
    const offset = stack.stackPointer - width / 32;
    if (stack.framePointer !== scope.base || offset < scope.base + RESERVED_SLOTS) return false;
    const datum = readAt(path, offset, width);
    stack.stackPointer = offset;
    return datum;
  };

const enter: Translation = (site, [{ value: returnAddress }, { value: count }]) => {
  const { path } = site;
  const { link, base } = site.scope;
  const { stack } = path;
  const { constant: size = 0 } = count;
  const isOwn = returnAddress === link.returnAddress && stack.framePointer === link.framePointer;
  if (!isOwn || stack.stackPointer !== base || size < RESERVED_SLOTS || grow(site, size) === undefined) return false;
  stack.framePointer = base;
  writeAt(path, base, plain(link.callerFrame));
  writeAt(path, base + 1, plain(returnAddress));
  if (!site.scope.caller) {
    // Every way out would store the link. A bail to before here does no harm, as the interpreter then stores the same.
    path.storeWords(base, base + RESERVED_SLOTS);
    for (let slot = 0; slot < RESERVED_SLOTS; slot++) stack.setWord(base + slot, undefined);
  }
  const tracked = size > MAX_TRACKED_FRAME ? RESERVED_SLOTS : size;
  for (let slot = RESERVED_SLOTS; slot < size; slot++) stack.setFlag(base + slot, slot < tracked ? ZERO : undefined);
  if (tracked === size) return true;
  site.afterwards = () => {
    path.flush();
    path.perform([], (out) => {
      out.stackAddress(base).i32(FLAG_DISTANCE).op(I32.add);
      out.code.i32(0).i32(4 * size);
      out.code.fillMemory();
    });
  };
  return true;
};

/** Drops the frame of an inlined method. */
const leave: Translation = ({ path: { stack }, scope: { base, link } }, inputs) => {
  const { constant: count = -1 } = inputs[1].value;
  if (stack.framePointer !== base || count < 0 || base - count < link.framePointer + RESERVED_SLOTS) return false;
  stack.framePointer = link.framePointer;
  stack.stackPointer = base - count;
  return plain(link.returnAddress);
};

export const FRAME: Translations = {
  ...Object.fromEntries(["write", "write64", "writer", "writer64", "store32", "store64"].map((name) => [name, write])),
  read: reading(32),
  read64: reading(64),
  load32: reading(32),
  load64: reading(64),
  push32: (site, [datum]) => push(site, datum),
  push64: (site, [datum]) => push(site, datum),
  push32_i: (site, inputs) => push(site, inputs[1]),
  readpush32: (site, inputs) => {
    const offset = offsetOf(site.path, inputs[1].value, 32);
    return offset !== undefined && push(site, readAt(site.path, offset, 32));
  },
  pop32: popping(32),
  pop64: popping(64),
  invoke_fs: enter,
  return_fs: leave,
};
