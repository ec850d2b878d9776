// Decides whether a machine has a JIT, and starts that when the interpreter first finds a hot place.
import { NULL_HANDLE } from "../../java/machine/abi.ts";
import { type BytecodeProgram, OBJECT_CLASS } from "../model/bytecode-program.ts";
import type { BytecodeThread } from "./core/thread.ts";
import type { Jit, JitParts } from "./jit/jit.ts";
import defer * as compiling from "./jit/jit.ts";

export const HOT_AFTER = 250;
/** A threshold that no counter reaches, since they wrap round as int32. */
export const NEVER = 2 ** 31;

/** The JIT copies these tables into a space of fixed size. */
const MAX_TABLE_ENTRIES = 1 << 19;

export function suitsJit({ objects, classes, methods, interfaceTable }: BytecodeProgram): boolean {
  // Compiled code detects null by its size and its class.
  const { words, classIndex } = objects[NULL_HANDLE];
  const isNullPlain = words.length === 0 && (classIndex === OBJECT_CLASS || classIndex >= classes.length);
  return isNullPlain && methods.length + interfaceTable.length <= MAX_TABLE_ENTRIES;
}

export class Tiers {
  private jit: Jit | undefined;

  constructor(private readonly parts: JitParts) {}

  get compiledInstructions(): number {
    return this.jit?.executed ?? 0;
  }

  /** As `Jit.run`. */
  run(thread: BytecodeThread, isCall: boolean, steps: number, instructions: number): number {
    const { arena } = this.parts.platform.memory;
    if (!arena) return 0;
    this.jit ??= new compiling.Jit(this.parts, arena);
    return this.jit.run(thread, isCall, steps, instructions);
  }

  dropCode(): void {
    this.jit?.dropAll();
  }

  /** Compiled code trusts the handle table, so a write to that turns the JIT off. */
  notePhysicalWrite(address: number): void {
    const { platform, hotSpots } = this.parts;
    if (address >= 4 * platform.heap.jitLayout.table && address < platform.memory.heapAddress)
      hotSpots.hotAfter = NEVER;
  }
}
