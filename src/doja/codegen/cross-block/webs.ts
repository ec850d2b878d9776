// Finds the webs (the writes of a slot group and the reads that they reach) that could do without their slot:
// every write is read at most once on each path, soon, and with no call in between.
import { getOrCreate } from "../../../support/maps.ts";
import type { MachineBlock, MachineInstruction } from "../ir/machine-code.ts";
import type { SlotGroup } from "../ir/steps.ts";

export interface Access {
  readonly instruction: MachineInstruction;
  readonly block: MachineBlock;
}

export interface Write extends Access {
  readonly reads: Set<Access>;
  /** The blocks that the value can run into although nothing reads it there. */
  readonly deadEnds: Set<MachineBlock>;
}

export interface Web {
  readonly group: SlotGroup;
  readonly writes: readonly Write[];
  readonly reads: readonly Access[];
}

/** Each rewrite simulates the queues over whole blocks, so long ones are left alone. */
const MAX_BLOCK_LENGTH = 128;
const MAX_ACCESSES = 16;
/** Empty blocks could otherwise make a walk long without making it far. */
const MAX_HOPS = 6;

const WRITES = ["write", "write64"];
const READS = ["read", "read64", "readpush32"];

const isWrite = ({ instruction }: Access): boolean => WRITES.includes(instruction.operation.mnemonic);
const isRead = ({ instruction }: Access): boolean => READS.includes(instruction.operation.mnemonic);

export const leavesMethod = ({ operation: { role } }: MachineInstruction): boolean =>
  role === "invoke" || role === "return";

/** An argument arrives in its slot, so its accesses are left out. */
export function findAccesses(blocks: readonly MachineBlock[]): Map<SlotGroup, Access[]> {
  const accesses = new Map<SlotGroup, Access[]>();
  for (const block of blocks) {
    for (const instruction of block.instructions) {
      const { group } = instruction;
      if (group && group.argumentSlot === undefined)
        getOrCreate(accesses, group, () => []).push({ instruction, block });
    }
  }
  return accesses;
}

export function webOf(group: SlotGroup, accesses: readonly Access[], reach: number): Web | undefined {
  const isPlain = (access: Access) =>
    (isWrite(access) || isRead(access)) && access.block.instructions.length <= MAX_BLOCK_LENGTH;
  if (accesses.length > MAX_ACCESSES || !accesses.every(isPlain)) return undefined;
  const isLive = ({ source }: MachineBlock) => group.liveRange.covers(source.start);
  const following = (block: MachineBlock, index: number) =>
    accesses.find((access) => access.block === block && access.instruction.index >= index);

  const reads = accesses.filter(isRead);
  const isLast = ({ instruction, block }: Access) => {
    const next = following(block, instruction.index + 1);
    if (!next) return !block.edges.some(({ target }) => isLive(target));
    return isWrite(next) && next.instruction.index > (instruction.receiver?.index ?? 0);
  };
  if (!reads.every(isLast)) return undefined;

  const follow = (write: Write, block: MachineBlock, from: number, left: number, hops: number): boolean => {
    const access = following(block, from);
    const end = access?.instruction.index ?? block.instructions.length;
    if (end - from > left || hops > MAX_HOPS || block.landings.some(isLive)) return false;
    if (block.instructions.slice(from, end).some(leavesMethod)) return false;
    if (access) write.reads.add(access);
    if (access) return isRead(access);
    return (
      block.edges.length > 0 &&
      block.edges.every(({ target }) =>
        isLive(target) ? follow(write, target, 0, left - (end - from), hops + 1) : write.deadEnds.add(target),
      )
    );
  };
  const writes = accesses
    .filter(isWrite)
    .map((access) => ({ ...access, reads: new Set<Access>(), deadEnds: new Set<MachineBlock>() }));
  const isShort = writes.every((write) => follow(write, write.block, write.instruction.index + 1, reach, 0));
  const crosses = writes.some(({ block, instruction }) => !following(block, instruction.index + 1));
  return isShort && crosses ? { group, writes, reads } : undefined;
}
