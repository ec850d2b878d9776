// Decides when the JIT takes over from the interpreter, and when it no longer can.
import { NULL_HANDLE } from "../../java/machine/abi.ts";
import { HOT_AFTER, Jit, type JitParts } from "./jit/jit.ts";
import { CallProfile } from "./state/call-profile.ts";
import type { DojaThread } from "./state/thread.ts";

const NEVER = Number.POSITIVE_INFINITY;

/** Setting up takes about as long as interpreting this many times `hotAfter` instructions, while V8 is cold. */
const START_AFTER = 8;

type Parts = Omit<JitParts, "arena" | "hotness" | "hotAfter" | "calls">;

export class Tiers {
  /** By position: how often a call, a return or a backward jump has led there. */
  readonly hotness: Int32Array;
  readonly calls: CallProfile;
  private hotAfter: number;
  private jit: Jit | undefined;
  /** The instruction count from which the JIT is used. */
  private startAt: number;

  constructor(
    private readonly parts: Parts,
    hotAfter = HOT_AFTER,
  ) {
    const { arrays } = parts.platform.memory;
    this.hotness = arrays.words(parts.code.decoded.length);
    this.calls = new CallProfile(this.hotness.length, arrays);
    // Compiled code detects null by its size and class of 0, so the image must give it those.
    const { words, classIndex } = parts.image.objects[NULL_HANDLE];
    const canCompile = parts.platform.memory.arena && words.length === 0 && classIndex === 0;
    this.hotAfter = canCompile ? hotAfter : NEVER;
    this.startAt = START_AFTER * (hotAfter - 1);
  }

  get compiledInstructions(): number {
    return this.jit?.executed ?? 0;
  }

  /** How many steps to interpret before the JIT takes over. `instructions` is the count so far. */
  stepsBeforeJit({ stack }: DojaThread, instructions: number): number {
    const isReachable = stack.words.buffer === this.parts.platform.memory.arena?.memory.buffer;
    return isReachable && this.hotAfter !== NEVER ? Math.max(this.startAt - instructions, 0) : NEVER;
  }

  /** Runs the thread until the JIT cannot go on, and gives how many instructions ran. */
  run(thread: DojaThread, steps: number, instructions: number): number {
    const { parts, hotness, hotAfter, calls } = this;
    const { arena } = parts.platform.memory;
    if (!arena) return 0;
    this.jit ??= new Jit({ ...parts, arena, hotness, hotAfter, calls });
    return this.jit.run(thread, steps, instructions);
  }

  /** `instructions` is the count so far. Code that keeps being dropped is not worth setting up for. */
  dropCode(instructions: number): void {
    if (this.hotAfter !== NEVER) this.startAt = instructions + START_AFTER * (this.hotAfter - 1);
    this.jit?.dropAll();
  }

  /** Compiled code has constants from the image's tables and the handle table, so a write to one turns the JIT off. */
  notePhysicalWrite(address: number, instructions: number): void {
    const { layout, platform } = this.parts;
    const isIn = (section: { address: number; size: number }) =>
      address >= section.address && address < section.address + section.size;
    if (isIn(layout.sections.code)) this.dropCode(instructions);
    else if (!isIn(layout.sections.immortalHeap) && address < platform.memory.heapAddress) this.hotAfter = NEVER;
  }
}
