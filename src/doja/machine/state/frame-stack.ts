// A thread's stack of method frames, with DOJA's frame and stack pointers.
import { MachineFault } from "../../../java/machine/faults.ts";
import type { RootVisitor } from "../../../java/machine/heap/marker.ts";
import { ThreadStack } from "../../../java/machine/threads/thread-stack.ts";
import { RESERVED_SLOTS } from "../../isa/abi.ts";

export class FrameStack extends ThreadStack {
  framePointer = 0;
  stackPointer = 0;

  /** The index of a slot of the current frame. Any word below the stack pointer can be reached. */
  slot(slot: number, width: 1 | 2): number {
    const at = this.framePointer + slot;
    if (at < 0 || at + width > this.stackPointer) throw this.outside(slot, width);
    return at;
  }

  set(at: number, value: number, handleFlag: number): void {
    this.words[at] = value;
    this.handleFlags[at] = handleFlag;
  }

  setPair(at: number, first: number, second: number): void {
    this.set(at, first, 0);
    this.set(at + 1, second, 0);
  }

  /** Gives the index of the first new word. If the stack overflows, the exception reports `returnAddress`. */
  grow(count: number, returnAddress?: number): number {
    const at = this.stackPointer;
    this.reserve(at + count, returnAddress);
    this.stackPointer = at + count;
    return at;
  }

  /** Gives the index of the first word dropped. */
  shrink(count: number): number {
    if (count > this.stackPointer) throw new MachineFault("the stack holds too few words to pop");
    this.stackPointer -= count;
    return this.stackPointer;
  }

  enter(returnAddress: number, size: number): void {
    if (size < RESERVED_SLOTS) throw new MachineFault(`a frame needs at least ${RESERVED_SLOTS} words, not ${size}`);
    const frame = this.grow(size, returnAddress);
    this.setPair(frame, this.framePointer, returnAddress);
    // What an earlier frame left here may have been collected since.
    for (let at = frame + RESERVED_SLOTS; at < frame + size; at++) this.handleFlags[at] = 0;
    this.framePointer = frame;
  }

  /** Drops the current frame and its arguments, and gives the return address. */
  leave(argumentWords: number): number {
    const frame = this.slot(0, 2);
    const top = frame - argumentWords;
    const callerFrame = this.words[frame];
    if (argumentWords < 0 || callerFrame < 0 || callerFrame > top) throw this.badReturn(argumentWords);
    this.stackPointer = top;
    this.framePointer = callerFrame;
    return this.words[frame + 1];
  }

  visitHandles(visit: RootVisitor): void {
    this.visitHandlesBelow(this.stackPointer, visit);
  }

  /** Gives each frame, innermost first, with the address at which its code goes on. The innermost's is `address`. */
  *frames(address: number): Iterable<[frame: number, address: number]> {
    let next = address;
    let end = this.stackPointer;
    for (let frame = this.framePointer; frame >= 0 && frame + RESERVED_SLOTS <= end; frame = this.words[frame]) {
      yield [frame, next];
      next = this.words[frame + 1];
      end = frame;
    }
  }

  private outside(slot: number, width: number): MachineFault {
    const range = `${-this.framePointer} to ${this.stackPointer - this.framePointer - 1}`;
    const extent = this.stackPointer === 0 ? "is empty" : `has slots ${range}`;
    return new MachineFault(`a ${32 * width}-bit value at slot ${slot} is outside the stack, which ${extent}`);
  }

  private badReturn(argumentWords: number): MachineFault {
    const frames = `from the frame at word ${this.framePointer} to the one at word ${this.words[this.framePointer]}`;
    return new MachineFault(`cannot drop ${argumentWords} argument words and return ${frames}`);
  }
}
