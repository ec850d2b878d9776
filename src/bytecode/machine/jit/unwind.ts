// Completes a thread's frames after compiled code has exited, so that they are as the interpreter would have left them.
import type { Heap } from "../../../java/machine/heap/heap.ts";
import { Action } from "../core/decoded-code.ts";
import type { BytecodeThread } from "../core/thread.ts";
import type { Scope } from "./blocks.ts";
import type { Result } from "./bodies.ts";
import { type Machine, State } from "./conventions.ts";
import type { Checkpoint, Exit } from "./exits.ts";
import { widthOf } from "./types.ts";
import { Value } from "./values.ts";

const LOG = State.log / 4;

export class Unwinder {
  /** The method of the call that the last exit refused, or -1. */
  refusedMethod = -1;

  constructor(
    private readonly machine: Machine,
    private readonly heap: Heap,
    private readonly state: Int32Array,
    private readonly exits: readonly Exit[],
  ) {}

  /** The exit of the innermost function. */
  get cause(): Exit {
    return this.exits[this.state[LOG]];
  }

  /** The thread is still in the frame in which compiled code was started. Gives the fuel that is left. */
  unwind(thread: BytecodeThread): number {
    const { state, exits } = this;
    this.refusedMethod = -1;
    this.settleArguments(thread);
    for (let at = LOG + state[State.logBytes / 4] / 4 - 2; ; at -= 2) {
      const { checkpoint, call } = exits[state[at]];
      if (!checkpoint) return state[at + 1];
      const base = thread.frame;
      const hasReturned = call !== undefined && at === LOG;
      const count = checkpoint.words.length - (hasReturned ? call.argumentWords : 0);
      this.restoreOperands(thread, checkpoint, count);
      this.enterInlined(thread, checkpoint.scope, base);
      thread.top = base + count;
      thread.address = checkpoint.address;
      if (!call) return state[at + 1] - checkpoint.uncharged;
      if (hasReturned) {
        thread.address += this.machine.code.lengths[checkpoint.address];
        this.pushResult(thread, call.result);
        return state[at + 1];
      }
      const frame = thread.top - call.argumentWords;
      if (exits[state[at - 2]].cause === "refusal") {
        this.refusedMethod = this.calleeOf(thread, checkpoint.address, frame);
        return state[at - 1] + 1;
      }
      this.enter(thread, checkpoint.address, frame);
    }
  }

  pushResult(thread: BytecodeThread, { type, isHandle }: Result): void {
    const words = type === undefined ? 0 : widthOf(type);
    for (let word = 0; word < words; word++) thread.push(this.state[State.result / 4 + word], Number(isHandle));
  }

  /** Only the lowest bit of a flag that compiled code has written counts. */
  private settleArguments({ stack, frame, method }: BytecodeThread): void {
    const end = frame + this.machine.program.methods[method].argumentWords;
    for (let at = frame; at < end; at++) stack.handleFlags[at] &= 1;
  }

  private restoreOperands({ stack, frame }: BytecodeThread, checkpoint: Checkpoint, count: number): void {
    const { words, handleFlags } = stack;
    for (let index = 0; index < count; index++) {
      const value = checkpoint.words[index];
      if (!(value instanceof Value)) continue;
      const { slot, constant, wideConstant, width } = value;
      const at = frame + index;
      for (let word = 0; word < width; word++) {
        if (slot !== undefined) words[at + word] = words[frame + slot + word];
        else if (constant !== undefined) words[at] = constant;
        else if (wideConstant !== undefined)
          words[at + word] = Number(BigInt.asIntN(32, wideConstant >> BigInt(32 * word)));
        // Only an argument that the callee has replaced has a flag already.
        const flag = handleFlags[at + word];
        handleFlags[at + word] = flag === 0 ? Number(value.isHandle) : flag & 1;
      }
    }
  }

  private enterInlined(thread: BytecodeThread, { caller, base }: Scope, frame: number): void {
    if (!caller) return;
    this.enterInlined(thread, caller.scope, frame);
    this.enter(thread, caller.address, frame + base);
  }

  private enter(thread: BytecodeThread, address: number, frame: number): void {
    thread.linkFrame(this.calleeOf(thread, address, frame), frame, address + this.machine.code.lengths[address]);
  }

  /** Compiled code makes no dispatched call of a method that replaces its receiver, so that is still there. */
  private calleeOf(thread: BytecodeThread, address: number, frame: number): number {
    const { code, tables } = this.machine;
    if (code.actions[address] < Action.invokevirtual) return code.firsts[address];
    return code.methodFor(address, this.heap.classOf(thread.stack.words[frame]), tables);
  }
}
