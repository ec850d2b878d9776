// A thread of the bytecode machine. A frame holds the locals, three words about the caller, and the operand stack.
//
// A word's handle flag is cleared when the word is popped. So no flag is set above the top, and arithmetic can
// ignore flags altogether.

import { MachineFault } from "../../../java/machine/faults.ts";
import type { RootVisitor } from "../../../java/machine/heap/marker.ts";
import { ThreadContext } from "../../../java/machine/threads/thread-context.ts";
import type { ThreadStack } from "../../../java/machine/threads/thread-stack.ts";
import type { MethodEntry } from "../../model/bytecode-program.ts";
import type { FrameContents } from "../../model/steps.ts";

const CALLER_METHOD = 0;
const RETURN_ADDRESS = 1;
const CALLER_FRAME = 2;
export const LINK_WORDS = 3;

export const BOOT_METHOD = 0;

export class BytecodeThread extends ThreadContext {
  method = BOOT_METHOD;
  /** The address of the next instruction, or of the one that has faulted. */
  address = 0;
  frame = 0;
  /** The index of the first free word. */
  top = 0;

  constructor(
    number: number,
    stack: ThreadStack,
    private readonly methods: readonly MethodEntry[],
  ) {
    super(number, stack);
    this.enter(BOOT_METHOD, 0, 0);
  }

  get stackDepth(): number {
    return this.top - this.link - LINK_WORDS;
  }

  get hasCaller(): boolean {
    return this.stack.words[this.link + CALLER_FRAME] < this.frame;
  }

  /** False if the link has been overwritten with nonsense, or there is no caller. */
  get canReturn(): boolean {
    const { words } = this.stack;
    const callerFrame = words[this.link + CALLER_FRAME];
    return callerFrame >= 0 && callerFrame < this.frame && this.methods[words[this.link + CALLER_METHOD]] !== undefined;
  }

  private get link(): number {
    return this.frame + this.methods[this.method].maxLocals;
  }

  stackWord(depth: number): number {
    return this.stack.words[this.top - 1 - depth];
  }

  local(index: number): number {
    return this.stack.words[this.frame + index];
  }

  frameContents(): FrameContents {
    const { words } = this.stack;
    return {
      stack: [...words.subarray(this.link + LINK_WORDS, this.top)],
      locals: [...words.subarray(this.frame, this.link)],
    };
  }

  push(value: number, handleFlag = 0): void {
    this.stack.handleFlags[this.top] = handleFlag;
    this.stack.words[this.top++] = value;
  }

  drop(count: number): void {
    const { handleFlags } = this.stack;
    for (let left = count; left > 0; left--) handleFlags[--this.top] = 0;
  }

  /** Puts a copy of the top `count` words below the top `depth` words. */
  tuck(count: number, depth: number): void {
    for (const row of [this.stack.words, this.stack.handleFlags]) {
      row.copyWithin(this.top - depth + count, this.top - depth, this.top);
      row.copyWithin(this.top - depth, this.top, this.top + count);
    }
    this.top += count;
  }

  /** Calls a method, whose arguments are on the stack. */
  call(method: number, returnAddress: number): void {
    const entry = this.methods[method];
    if (!entry) throw new MachineFault(`method ${method} is outside the table of ${this.methods.length} entries`);
    if (entry.codeLength === 0) throw new MachineFault(`method ${method} has no code`);
    this.enter(method, this.top - entry.argumentWords, returnAddress);
  }

  /** Pops the frame, and continues in the caller. */
  leave(): void {
    if (!this.canReturn) throw new MachineFault("the method has no caller to return to");
    const { words } = this.stack;
    const { link, frame } = this;
    this.drop(this.top - frame);
    this.method = words[link + CALLER_METHOD];
    this.frame = words[link + CALLER_FRAME];
    this.address = words[link + RETURN_ADDRESS];
  }

  /** Each caller's frame and return address, innermost first. */
  *callers(): Iterable<[frame: number, address: number]> {
    const { words } = this.stack;
    for (let { frame, link } = this; ; ) {
      const caller = this.methods[words[link + CALLER_METHOD]];
      const callerFrame = words[link + CALLER_FRAME];
      if (!(caller && callerFrame >= 0 && callerFrame < frame)) return;
      yield [callerFrame, words[link + RETURN_ADDRESS]];
      frame = callerFrame;
      link = frame + caller.maxLocals;
    }
  }

  returnAddresses(limit: number): number[] {
    const addresses: number[] = [];
    for (const [, address] of this.callers()) {
      if (addresses.length >= limit) break;
      addresses.push(address);
    }
    return addresses;
  }

  override callAddresses(): number[] {
    return [this.address, ...this.returnAddresses(Number.POSITIVE_INFINITY)].map((next) => next - 1);
  }

  override visitRoots(visit: RootVisitor): void {
    super.visitRoots(visit);
    this.stack.visitHandlesBelow(this.top, visit);
  }

  /** Makes a method the current one. Its locals are in place, and the stack has room for its frame. */
  linkFrame(method: number, frame: number, returnAddress: number): void {
    const { maxLocals, codeOffset } = this.methods[method];
    const link = frame + maxLocals;
    const { words } = this.stack;
    words[link + CALLER_METHOD] = this.method;
    words[link + RETURN_ADDRESS] = returnAddress;
    words[link + CALLER_FRAME] = this.frame;
    this.method = method;
    this.frame = frame;
    this.top = link + LINK_WORDS;
    this.address = codeOffset;
  }

  private enter(method: number, frame: number, returnAddress: number): void {
    const { argumentWords, maxLocals, maxStack } = this.methods[method];
    const link = frame + maxLocals;
    // One word more, which `swap` uses while it works.
    this.stack.reserve(link + LINK_WORDS + maxStack + 1);
    const { words } = this.stack;
    // What earlier frames have left there depends on the engine.
    for (let at = frame + argumentWords; at < link; at++) words[at] = 0;
    this.linkFrame(method, frame, returnAddress);
  }
}
