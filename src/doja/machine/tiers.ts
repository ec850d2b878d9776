// Decides when the JIT takes over from the interpreter, and when it no longer can.
import { NULL_HANDLE } from "../../java/machine/abi.ts";
import { HOT_AFTER, Jit, type JitParts } from "./jit/jit.ts";
import { CallProfile } from "./state/call-profile.ts";
import type { DojaThread } from "./state/thread.ts";

/** A threshold that no counter reaches, since they wrap round as int32. */
const NEVER = 2 ** 31;

type Parts = Omit<JitParts, "arena" | "hotness" | "hotAfter" | "calls">;

export class Tiers {
  /** By position: how often a call, a return or a backward jump has led there. */
  readonly hotness: Int32Array;
  readonly calls: CallProfile;
  hotAfter: number;
  private jit: Jit | undefined;

  constructor(
    private readonly parts: Parts,
    hotAfter = HOT_AFTER,
  ) {
    this.hotness = new Int32Array(parts.code.decoded.length);
    this.calls = new CallProfile(this.hotness.length);
    // Compiled code detects null by its size and class of 0, so the image must give it those.
    const { words, classIndex } = parts.image.objects[NULL_HANDLE];
    const canCompile = parts.platform.memory.arena && words.length === 0 && classIndex === 0;
    this.hotAfter = canCompile ? hotAfter : NEVER;
  }

  get compiledInstructions(): number {
    return this.jit?.executed ?? 0;
  }

  /** Runs compiled code if the thread is at a hot place, and gives how many instructions ran. */
  runIfHot(thread: DojaThread, steps: number, instructions: number): number {
    const { parts, hotness, hotAfter, calls } = this;
    const { arena } = parts.platform.memory;
    if (!arena || hotAfter === NEVER || (!this.jit && hotness[thread.position] < hotAfter)) return 0;
    this.jit ??= new Jit({ ...parts, arena, hotness, hotAfter, calls });
    return this.jit.run(thread, steps, instructions);
  }

  dropCode(): void {
    this.jit?.dropAll();
  }

  /** Compiled code has constants from the image's tables and the handle table, so a write to one turns the JIT off. */
  notePhysicalWrite(address: number): void {
    const { layout, platform } = this.parts;
    const isIn = (section: { address: number; size: number }) =>
      address >= section.address && address < section.address + section.size;
    if (isIn(layout.sections.code)) this.dropCode();
    else if (!isIn(layout.sections.immortalHeap) && address < platform.memory.heapAddress) this.hotAfter = NEVER;
  }
}
