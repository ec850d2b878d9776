// The WebAssembly interpreter's handlers for the frame stack. They follow ../../state/frame-stack.ts.
import { FLAG_DISTANCE } from "../../../../java/machine/heap/wasm-arena.ts";
import type { FunctionWriter, Local } from "../../../../wasm/function.ts";
import { swapHalves } from "../../../../wasm/idioms.ts";
import { I32, I64, Load, Store, Type } from "../../../../wasm/opcodes.ts";
import { RESERVED_SLOTS } from "../../../isa/abi.ts";
import { State } from "../convention.ts";
import { joinHalves, type Loop } from "./loop.ts";

/** `operand` pushes port 1, or the immediate that stands in for it. A handler leaves any result in `loop.result`. */
type FrameHandler = (loop: Loop, operand: () => FunctionWriter) => void;

const hold = ({ out }: Loop, _: FunctionWriter): Local => out.temporaries.hold(Type.i32);

/** Replaces the index of a word on the stack by its address. */
export function stackAddress({ code, out }: Loop): FunctionWriter {
  code.i32(2).op(I32.shl);
  return out.state(State.stackStart).op(I32.add);
}

/** Gives the address of a slot. */
function slot(loop: Loop, operand: () => FunctionWriter, words: number): Local {
  const { code } = loop;
  const index = hold(loop, operand().get(loop.framePointer).op(I32.add));
  for (let word = 0; word < words; word++) {
    loop.bailIf(code.get(index).i32(word).op(I32.add).get(loop.stackPointer).op(I32.geU));
  }
  code.get(index);
  return hold(loop, stackAddress(loop));
}

/** Gives the address of the first new word. The count is not negative. */
function grow(loop: Loop, count: () => FunctionWriter): Local {
  const { code, out, stackPointer } = loop;
  code.get(stackPointer);
  const address = hold(loop, stackAddress(loop));
  // What is left is negative once the stack has grown into its reserve.
  count();
  loop.bailIf(out.state(State.stackEnd).get(address).op(I32.sub).i32(2).op(I32.shrS).op(I32.gtS));
  count().get(stackPointer).op(I32.add).set(stackPointer);
  return address;
}

function load(loop: Loop, address: Local, words: number): void {
  const { code } = loop;
  if (words === 2) {
    swapHalves(code.get(address).access(Load.i64));
  } else {
    code.get(address).access(Load.i32).get(address).access(Load.i32, FLAG_DISTANCE);
    joinHalves(loop);
  }
  code.set(loop.result);
}

function store({ code, result }: Loop, address: Local, words: number): void {
  if (words === 2) {
    swapHalves(code.get(address).get(result)).access(Store.i64);
    code.get(address).i64(0).access(Store.i64, FLAG_DISTANCE);
  } else {
    code.get(address).get(result).op(I32.wrap).access(Store.i32);
    code.get(address).get(result).i64(32).op(I64.shrU).op(I32.wrap).access(Store.i32, FLAG_DISTANCE);
  }
}

const push = (loop: Loop, words: number): void =>
  store(
    loop,
    grow(loop, () => loop.code.i32(words)),
    words,
  );

const reading =
  (words: number): FrameHandler =>
  (loop, operand) =>
    load(loop, slot(loop, operand, words), words);

const writing =
  (words: number): FrameHandler =>
  (loop, operand) => {
    loop.port(0, 64).set(loop.result);
    store(loop, slot(loop, operand, words), words);
  };

const pushing =
  (words: number): FrameHandler =>
  (loop) => {
    loop.port(0, 64).set(loop.result);
    push(loop, words);
  };

const popping =
  (words: number): FrameHandler =>
  (loop) => {
    const { code, stackPointer } = loop;
    loop.bailIf(code.get(stackPointer).i32(words).op(I32.ltU));
    code.get(stackPointer).i32(words).op(I32.sub).tee(stackPointer);
    load(loop, hold(loop, stackAddress(loop)), words);
  };

const enter: FrameHandler = (loop, size) => {
  const { code, framePointer } = loop;
  loop.bailIf(size().i32(RESERVED_SLOTS).op(I32.ltS));
  const frame = hold(loop, code.get(loop.stackPointer));
  const address = grow(loop, size);
  code.get(address).get(framePointer).access(Store.i32).get(address);
  loop.port(0).access(Store.i32, 4).get(frame).set(framePointer);
  const next = code.loop();
  code.get(address).i32(0).access(Store.i32, FLAG_DISTANCE).get(address).i32(4).op(I32.add).set(address);
  code.get(frame).i32(1).op(I32.add).tee(frame).get(loop.stackPointer).op(I32.ltU).brIf(next).end();
};

const leave: FrameHandler = (loop, count) => {
  const { code, framePointer } = loop;
  const address = slot(loop, () => code.i32(0), RESERVED_SLOTS);
  const caller = hold(loop, code.get(address).access(Load.i32));
  loop.bailIf(count().get(caller).op(I32.or).i32(0).op(I32.ltS));
  code.get(framePointer);
  const top = hold(loop, count().op(I32.sub));
  loop.bailIf(code.get(caller).get(top).op(I32.gtS));
  code.get(top).set(loop.stackPointer).get(caller).set(framePointer);
  code.get(address).access(Load.i32, 4).op(I64.fromU32).set(loop.result);
};

export const FRAME_HANDLERS: Readonly<Record<string, FrameHandler | undefined>> = {
  ...{ read: reading(1), load32: reading(1), read64: reading(2), load64: reading(2) },
  ...{ write: writing(1), writer: writing(1), store32: writing(1) },
  ...{ write64: writing(2), writer64: writing(2), store64: writing(2) },
  ...{ push32: pushing(1), push64: pushing(2), pop32: popping(1), pop64: popping(2) },
  push32_i: (loop, operand) => {
    operand().op(I64.fromU32).set(loop.result);
    push(loop, 1);
  },
  readpush32: (loop, operand) => {
    reading(1)(loop, operand);
    push(loop, 1);
  },
  invoke_fs: enter,
  return_fs: leave,
};
