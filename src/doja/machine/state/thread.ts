// A thread of the DOJA machine, with its values in flight.

import type { RootVisitor } from "../../../java/machine/heap/marker.ts";
import { ThreadContext } from "../../../java/machine/threads/thread-context.ts";
import { INSTRUCTION_BYTES } from "../../isa/encoding.ts";
import { addressOf } from "./code-cache.ts";
import type { FrameStack } from "./frame-stack.ts";
import { Transfers } from "./transfers.ts";

export class DojaThread extends ThreadContext {
  /** The next instruction's row in `transfers`. */
  turn = 0;
  readonly transfers = new Transfers();

  /** `position` is the index of the next instruction, or of the one that faulted. */
  constructor(
    number: number,
    public position: number,
    override readonly stack: FrameStack,
  ) {
    super(number, stack);
  }

  override callAddresses(): number[] {
    const calls = Array.from(this.stack.frames(addressOf(this.position)), ([, next]) => next - INSTRUCTION_BYTES);
    return calls.length > 0 ? calls : [addressOf(this.position - 1)];
  }

  override visitRoots(visit: RootVisitor): void {
    super.visitRoots(visit);
    this.stack.visitHandles(visit);
    this.transfers.visitHandles(visit);
  }
}
