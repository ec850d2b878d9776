// Follows the calls of a described processor, whose description does not say what a call is.
//
// A call is a jump that stores the address of the next instruction, or an interrupt. A return is a computed jump to
// an address that a call has stored. A delayed jump is judged by the instruction that asked for it, and counts once it
// is taken.
import { MAX_DELAY_SLOTS } from "../../isa/behaviour.ts";
import type { Slot } from "../interpreter/code-cache.ts";
import { judgeJump } from "../interpreter/jumps.ts";
import type { Observer } from "../processor.ts";
import type { Bits } from "../state/bits.ts";

/** Deeper calls count as jumps, so that calls which never return cannot fill the host's memory. */
const MAX_DEPTH = 1 << 20;

const RING = MAX_DELAY_SLOTS + 1;

interface Call {
  readonly site: Bits;
  /** The bank that the call was made from. */
  readonly bank: number | undefined;
  readonly returnAddress: Bits;
}

/** The calls under way in a thread, outermost first, and how many of them return to each address. */
interface Stack {
  readonly calls: Call[];
  readonly counts: Map<Bits, number>;
  /** The last few instructions, in a ring, and how many there have been. */
  readonly recent: Slot[];
  steps: number;
}

interface Listener {
  /** Both methods are given the caller's depth in the stack. */
  call(depth: number): void;
  returnTo(depth: number): void;
}

export class CallTracker {
  private readonly stacks: Stack[] = [];

  constructor(private readonly listener?: Listener) {}

  callsOf(thread: number): readonly Call[] {
    return this.stacks[thread]?.calls ?? [];
  }

  readonly observe: Observer = (thread, slot, next, cause) => {
    // A new thread may have the number of one that stopped within a call.
    if (cause === "start" || !this.stacks[thread])
      this.stacks[thread] = { calls: [], counts: new Map(), recent: [], steps: 0 };
    const stack = this.stacks[thread];
    const { following } = slot;
    const hasJumped = next.address !== following.address;
    if (cause === "interrupt") this.call(stack, slot, slot);
    if (cause !== "step") return;
    const now = stack.steps++;
    stack.recent[now % RING] = slot;
    if (!hasJumped && !stack.counts.get(next.address)) return;
    const jump = judgeJump(slot, (back) => (back <= now ? stack.recent[(now - back) % RING] : undefined));
    if (jump.links && hasJumped) this.call(stack, jump.site, following);
    else if (jump.isComputed) this.returnTo(stack, next);
  };

  private call({ calls, counts }: Stack, site: Slot, { address }: Slot): void {
    if (calls.length === MAX_DEPTH) return;
    this.listener?.call(calls.length);
    calls.push({ site: site.address, bank: site.bank, returnAddress: address });
    counts.set(address, (counts.get(address) ?? 0) + 1);
  }

  private returnTo({ calls, counts }: Stack, { address }: Slot): void {
    if (!counts.get(address)) return;
    const ended = calls.splice(calls.findLastIndex(({ returnAddress }) => returnAddress === address));
    for (const { returnAddress } of ended) counts.set(returnAddress, (counts.get(returnAddress) ?? 1) - 1);
    this.listener?.returnTo(calls.length);
  }
}
