// Finds the transfers of a block that the processor cannot carry out: those that reach too far, and those that
// would deadlock it.
//
// Deadlocks are found by simulating the units' queues over the block. Whatever has been decoded, together with
// its receivers, drains sooner or later. So the processor can only be stuck on a result whose receiver is still to
// be decoded, and that is the transfer to demote.
import type { Category, DojaConfig, Operation } from "../../isa/operation.ts";
import type { MachineInstruction } from "../ir/machine-code.ts";

export interface Illegality {
  readonly cause: "distance" | "deadlock";
  readonly transfers: readonly MachineInstruction[];
}

/** As much of an instruction as the queues depend on. */
interface Simulated {
  readonly operation: Operation;
  readonly keep: boolean;
  readonly index: number;
  readonly receiver: { readonly index: number } | undefined;
}

const isTooFar = ({ receiver, index }: Simulated, { resolutionCapacity }: DojaConfig): boolean =>
  receiver !== undefined && receiver.index - index > resolutionCapacity;

/** The instructions must be numbered. */
export function findIllegalTransfers(instructions: readonly MachineInstruction[], config: DojaConfig): Illegality {
  const tooFar = instructions.filter((instruction) => isTooFar(instruction, config));
  if (tooFar.length > 0) return { cause: "distance", transfers: tooFar };
  return {
    cause: "deadlock",
    transfers: new QueueSimulation(instructions).findBlockers().map(({ index }) => instructions[index]),
  };
}

/**
 * Simulates a block that starts with the results of `arriving` in their queues. Gives the senders whose results leave
 * the block, oldest first. Gives undefined if a transfer is illegal, or if anything else stays in a queue.
 */
export function heldAtEnd(
  instructions: readonly MachineInstruction[],
  arriving: readonly MachineInstruction[],
  config: DojaConfig,
): MachineInstruction[] | undefined {
  if (instructions.some((instruction) => isTooFar(instruction, config))) return undefined;
  const all = [...arriving, ...instructions];
  const leaving: MachineInstruction[] = [];
  const simulated = all.map((instruction, index): Simulated => {
    const { crossBlock } = instruction;
    const isArriving = index < arriving.length;
    const first = isArriving ? 0 : instruction.index + 1;
    const receiver = crossBlock
      ? instructions.find((each) => each.index >= first && crossBlock.receivers.has(each))
      : instruction.receiver;
    if (crossBlock && !receiver) leaving.push(instruction);
    const place = receiver ? arriving.length + receiver.index : crossBlock && all.length;
    const operation = isArriving && crossBlock ? crossBlock.producer : instruction.operation;
    const keep = instruction.keep && !isArriving;
    return { operation, keep, index, receiver: place === undefined ? undefined : { index: place } };
  });
  const simulation = new QueueSimulation(simulated);
  return simulation.findBlockers().length === 0 && simulation.resultsLeft() === leaving.length ? leaving : undefined;
}

/** A unit executes and sends in order, so each of its queues is a list with a count of what has left it. */
class Unit {
  /** The operations that have been decoded. */
  readonly decoded: Simulated[] = [];
  executed = 0;
  /** The transfers whose values have been computed. A duplicated result has several. */
  readonly results: Simulated[] = [];
  sent = 0;
  /** Results in the queue, each counted once. */
  held = 0;

  constructor(readonly category: Category) {}

  get waiting(): number {
    return this.decoded.length - this.executed;
  }
}

class QueueSimulation {
  private readonly units: Unit[] = [];
  /** By instruction: how many transfers it still waits for. One more is for the results that leave the block. */
  private readonly awaited: number[];

  constructor(private readonly instructions: readonly Simulated[]) {
    this.awaited = new Array<number>(instructions.length + 1).fill(0);
    for (const { receiver } of instructions) if (receiver) this.awaited[receiver.index]++;
  }

  findBlockers(): Simulated[] {
    const blockers: Simulated[] = [];
    let halting: Unit | undefined;
    for (const instruction of this.instructions) {
      const unit = this.unitOf(instruction);
      if (obstacle(halting, unit)) {
        this.drain(instruction.index);
        const stuck = obstacle(halting, unit);
        if (stuck) {
          blockers.push(this.blockerOf(stuck));
          // Carry on as if all were well, to find the other blockers in the same pass.
          this.drain(this.instructions.length + 1);
        }
      }
      unit?.decoded.push(instruction);
      halting = haltsDecoding(instruction.operation) ? unit : undefined;
    }
    return blockers;
  }

  /** Once all is decoded: how many results cannot be sent. Infinite if an operation cannot even execute. */
  resultsLeft(): number {
    this.drain(this.instructions.length);
    if (this.units.some(({ waiting }) => waiting > 0)) return Number.POSITIVE_INFINITY;
    return this.units.reduce((sum, { results, sent }) => sum + results.length - sent, 0);
  }

  private unitOf({ operation: { category } }: Simulated): Unit | undefined {
    if (!category) return undefined;
    const { units } = this;
    for (let at = 0; at < units.length; at++) if (units[at].category === category) return units[at];
    return units[units.push(new Unit(category)) - 1];
  }

  /** Executes and sends all that can be, with `decoded` instructions decoded. */
  private drain(decoded: number): void {
    const { units } = this;
    for (let progressed = true; progressed; ) {
      progressed = false;
      for (let at = 0; at < units.length; at++) {
        while (this.send(units[at], decoded) || this.execute(units[at])) progressed = true;
      }
    }
  }

  private send(unit: Unit, decoded: number): boolean {
    if (unit.sent === unit.results.length) return false;
    const { receiver, keep } = unit.results[unit.sent];
    if (receiver && receiver.index >= decoded) return false;
    unit.sent++;
    if (!keep) unit.held--;
    if (receiver) this.awaited[receiver.index]--;
    return true;
  }

  private execute(unit: Unit): boolean {
    if (unit.waiting === 0) return false;
    const { instructions } = this;
    const { index, operation } = unit.decoded[unit.executed];
    if (this.awaited[index] > 0) return false;
    if (operation.result !== 0) {
      if (unit.held === unit.category.resultCapacity) return false;
      unit.held++;
      let at = index;
      do unit.results.push(instructions[at++]);
      while (at < instructions.length && instructions[at].operation.role === "resend");
    }
    unit.executed++;
    return true;
  }

  /** Follows what the unit's oldest operation waits for, back to a result that cannot be sent. */
  private blockerOf(stuck: Unit): Simulated {
    for (let unit: Unit | undefined = stuck; unit; ) {
      const transfer = this.firstAwaitedBy(unit.decoded[unit.executed]);
      if (!transfer) return unit.results[unit.sent];
      unit = this.senderOf(transfer);
      if (unit?.results.includes(transfer, unit.sent)) return unit.results[unit.sent];
    }
    throw new Error("a value is sent by an instruction of no unit");
  }

  private firstAwaitedBy({ index }: Simulated): Simulated | undefined {
    let first: Simulated | undefined;
    for (let at = index - 1, left = this.awaited[index]; left > 0 && at >= 0; at--) {
      const transfer = this.instructions[at];
      if (transfer.receiver?.index !== index || this.isSent(transfer)) continue;
      first = transfer;
      left--;
    }
    return first;
  }

  private isSent(transfer: Simulated): boolean {
    const unit = this.senderOf(transfer);
    return unit !== undefined && unit.sent > 0 && unit.results[unit.sent - 1].index >= transfer.index;
  }

  /** The unit that computes the transfer's value. */
  private senderOf({ index }: Simulated): Unit | undefined {
    let at = index;
    while (this.instructions[at].operation.role === "resend") at--;
    return this.unitOf(this.instructions[at]);
  }
}

/** The unit that must execute something before an instruction of `unit` is decoded, right after one of `halting`. */
function obstacle(halting: Unit | undefined, unit: Unit | undefined): Unit | undefined {
  if (halting && halting.waiting > 0) return halting;
  return unit && unit.waiting >= unit.category.operationMemory ? unit : undefined;
}

export function haltsDecoding({ role }: Operation): boolean {
  return role === "branch" || role === "invoke" || role === "return" || role === "block";
}
