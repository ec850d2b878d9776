// Sends values straight from one block to another, and around loops, in place of a write and a read.
//
// A sender has one offset and one port, so on every path its receiver must be equally far: the DOJA thesis's
// multi-target problem. We pad the nearer receivers and put a discard where the value is not needed. Each rewrite
// starts from legal code, and is undone unless it saves instructions and is legal too. So this pass cannot fail.
import { getOrCreate } from "../../../support/maps.ts";
import { operationNamed } from "../../isa/config.ts";
import { INSTRUCTION_BYTES, immediateRange } from "../../isa/encoding.ts";
import type { DojaConfig } from "../../isa/operation.ts";
import type { BackEndContext } from "../ir/context.ts";
import type { MachineBlock, MachineInstruction } from "../ir/machine-code.ts";
import type { MachineMethod } from "../scheduling/schedule.ts";
import { arrivalsOf, canRun, type Sender } from "./paths.ts";
import { type Forwarding, WebRewrite } from "./web-rewrite.ts";
import { type Access, findAccesses, type Web, webOf } from "./webs.ts";

const FORWARDINGS: readonly Forwarding[] = ["none", "computed", "all"];
/** The most blocks that transfers may connect. All of them are checked again when one changes. */
const MAX_CONNECTED_BLOCKS = 32;

export function sendAcrossBlocks({ blocks }: MachineMethod, { config }: BackEndContext): void {
  // A far branch gets a `goto`, which would change distances. Padding never doubles a method's length.
  const length = blocks.reduce((sum, { instructions }) => sum + instructions.length + 1, 0);
  const branchReach = immediateRange(operationNamed(config, "breq")).max;
  if (blocks.length === 1 || 2 * length * INSTRUCTION_BYTES > branchReach) return;

  const transfers = new Transfers(config);
  const candidates = [...findAccesses(blocks)].filter(([, accesses]) =>
    accesses.some(({ block }) => block !== accesses[0].block),
  );
  for (const [group, accesses] of candidates.sort(([a], [b]) => b.weight - a.weight)) {
    const web = webOf(group, accesses, config.resolutionCapacity);
    if (!web || !transfers.isIndependent(web)) continue;
    group.bypassesSlot = FORWARDINGS.some((forwarding) => transfers.attempt(web, forwarding));
  }
}

class Transfers {
  /** The senders whose values start in, pass through or end in each block. */
  private readonly sendersIn = new Map<MachineBlock, Sender[]>();
  private readonly receivers = new Set<MachineInstruction>();

  constructor(private readonly config: DojaConfig) {}

  /** A copy between two groups is a read and a write, and a transfer can replace only one of the two. */
  isIndependent({ reads, writes }: Web): boolean {
    const isCopy = (read: Access) => writes.some((write) => write.instruction === read.instruction.receiver);
    return (
      !reads.some((read) => read.instruction.crossBlock || isCopy(read)) &&
      !writes.some(({ instruction }) => this.receivers.has(instruction))
    );
  }

  attempt(web: Web, forwarding: Forwarding): boolean {
    const rewrite = new WebRewrite(this.config);
    const offsets = rewrite.apply(web, forwarding) && rewrite.gain > 0 ? this.check(rewrite) : undefined;
    if (!offsets) {
      rewrite.undo();
      return false;
    }
    for (const [sender, { offset, passed }] of offsets) {
      sender.transfer.offset = offset;
      if (!rewrite.senders.includes(sender)) continue;
      for (const receiver of sender.transfer.receivers) this.receivers.add(receiver);
      for (const block of passed) getOrCreate(this.sendersIn, block, () => []).push(sender);
    }
    return true;
  }

  /** For each sender that the rewrite may have disturbed: its offset and the blocks it passes. Undefined if illegal. */
  private check({ senders, changed }: WebRewrite) {
    const results = new Map<Sender, { offset: number; passed: Set<MachineBlock> }>();
    const connected = new Set(changed.keys());
    const follow = (sender: Sender): boolean => {
      if (results.has(sender)) return true;
      const passed = new Set([sender.block]);
      const arrivals = arrivalsOf(sender, this.config, passed);
      if (!arrivals?.every(({ offset }) => offset === arrivals[0].offset)) return false;
      results.set(sender, { offset: arrivals[0].offset, passed });
      for (const block of passed) connected.add(block);
      return connected.size <= MAX_CONNECTED_BLOCKS;
    };
    if (!senders.every(follow)) return undefined;
    for (const block of connected) if (!(this.sendersIn.get(block) ?? []).every(follow)) return undefined;
    return canRun(connected, this.config) ? results : undefined;
  }
}
