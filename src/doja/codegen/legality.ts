// Finds the transfers of a block that the processor cannot carry out: those that reach too far, and those that
// would deadlock it.
//
// Deadlocks are found by playing the block through the units' queues. Whatever has been decoded, together with
// its receivers, drains sooner or later. So the processor can only be stuck on a result whose receiver is still to
// be decoded, and that is the transfer to give up.
import { getOrCreate } from "../../support/maps.ts";
import type { Category, DojaConfig } from "../isa/operation.ts";
import type { Draft } from "./draft.ts";

/** The drafts must be numbered. */
export function findIllegalTransfers(drafts: readonly Draft[], config: DojaConfig): Draft[] {
  const tooFar = drafts.filter(({ receiver, index }) => receiver && receiver.index - index > config.resolutionCapacity);
  return tooFar.length > 0 ? tooFar : new Playthrough(drafts).findBlockers();
}

interface Unit {
  readonly category: Category;
  /** Decoded operations, and the transfers of executed ones: a duplicated result has several. */
  readonly waiting: Draft[];
  readonly results: Draft[];
  /** Results in the queue, each counted once. */
  held: number;
}

class Playthrough {
  private readonly units = new Map<Category, Unit>();
  /** By instruction: the transfers that it still waits for. */
  private readonly awaited: Draft[][];
  /** By transfer: the instruction that computes its value. */
  private readonly producers: Draft[] = [];

  constructor(private readonly drafts: readonly Draft[]) {
    this.awaited = drafts.map(() => []);
    for (const draft of drafts) {
      this.producers.push(draft.operation.role === "resend" ? this.producers[draft.index - 1] : draft);
      if (draft.receiver) this.awaited[draft.receiver.index].push(draft);
    }
  }

  findBlockers(): Draft[] {
    const blockers: Draft[] = [];
    for (const draft of this.drafts) {
      if (this.obstacleTo(draft)) {
        this.drain(draft.index);
        const obstacle = this.obstacleTo(draft);
        if (obstacle) {
          blockers.push(this.blockerOf(obstacle));
          // Carry on as if all were well, to find the other blockers in the same pass.
          this.drain(Number.POSITIVE_INFINITY);
        }
      }
      this.unitOf(draft)?.waiting.push(draft);
    }
    return blockers;
  }

  private unitOf({ operation: { category } }: Draft): Unit | undefined {
    return category && getOrCreate(this.units, category, () => ({ category, waiting: [], results: [], held: 0 }));
  }

  /** The unit that must execute something before this instruction can be decoded. */
  private obstacleTo(draft: Draft): Unit | undefined {
    const previous = this.drafts[draft.index - 1];
    if (previous && haltsDecoding(previous)) {
      const unit = this.unitOf(previous);
      if (unit?.waiting.length) return unit;
    }
    const unit = this.unitOf(draft);
    return unit && unit.waiting.length >= unit.category.operationMemory ? unit : undefined;
  }

  /** Executes and sends all that can be, with `decoded` instructions decoded. */
  private drain(decoded: number): void {
    for (let progressed = true; progressed; ) {
      progressed = false;
      for (const unit of this.units.values()) {
        while (this.send(unit, decoded) || this.execute(unit)) progressed = true;
      }
    }
  }

  private send(unit: Unit, decoded: number): boolean {
    const transfer = unit.results[0];
    if (!transfer || (transfer.receiver && transfer.receiver.index >= decoded)) return false;
    unit.results.shift();
    if (!transfer.keep) unit.held--;
    const awaited = transfer.receiver && this.awaited[transfer.receiver.index];
    awaited?.splice(awaited.indexOf(transfer), 1);
    return true;
  }

  private execute(unit: Unit): boolean {
    const draft = unit.waiting[0];
    if (!draft || this.awaited[draft.index].length > 0) return false;
    if (draft.operation.result !== 0) {
      if (unit.held === unit.category.resultCapacity) return false;
      unit.held++;
      for (let at = draft.index; this.producers[at] === draft; at++) unit.results.push(this.drafts[at]);
    }
    unit.waiting.shift();
    return true;
  }

  /** Follows what the unit's oldest operation waits for, back to a result that cannot be sent. */
  private blockerOf(stuck: Unit): Draft {
    for (let unit: Unit | undefined = stuck; unit; ) {
      const transfer: Draft | undefined = this.awaited[unit.waiting[0].index][0];
      if (!transfer) return unit.results[0];
      unit = this.unitOf(this.producers[transfer.index]);
      if (unit?.results.includes(transfer)) return unit.results[0];
    }
    throw new Error("a value is sent by an instruction of no unit");
  }
}

function haltsDecoding({ operation: { role } }: Draft): boolean {
  return role === "branch" || role === "invoke" || role === "return" || role === "block";
}
