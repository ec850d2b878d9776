// Decides how each block ends. Empty blocks are skipped, and a jump to the next block becomes a fall-through.
import { NEGATED } from "../../../java/classfile/conditions.ts";
import type { MachineBlock } from "../ir/machine-code.ts";
import { jumpTargets, type StepBlock } from "../ir/steps.ts";
import type { MachineMethod } from "../scheduling/schedule.ts";

/** Also drops the blocks that nothing reaches any more. */
export function chooseJumps(method: MachineMethod): void {
  const destination = skipEmptyBlocks(new Map(method.blocks.map((block) => [block.source, block])));
  const reached = new Set([method.blocks[0]]);
  for (const block of reached) {
    block.landings = block.source.handlers.map(({ landing }) => destination(landing));
    for (const next of block.landings) reached.add(next);
    for (const next of jumpTargets(block.source)) reached.add(destination(next));
  }
  method.blocks = method.blocks.filter((block) => reached.has(block));
  for (const [index, block] of method.blocks.entries()) endBlock(block, method.blocks[index + 1], destination);
}

/** Gives a function that follows jumps through empty blocks. It stops in an empty endless loop. */
function skipEmptyBlocks(blocks: ReadonlyMap<StepBlock, MachineBlock>): (source: StepBlock) => MachineBlock {
  const destinations = new Map<StepBlock, MachineBlock>();
  return (start) => {
    const first = blocks.get(start);
    if (first?.instructions.length) return first;
    const passed = new Set<StepBlock>();
    let source = start;
    while (
      !destinations.has(source) &&
      !passed.has(source) &&
      source.exit.kind === "jump" &&
      !blocks.get(source)?.instructions.length
    ) {
      passed.add(source);
      source = source.exit.target;
    }
    const block = destinations.get(source) ?? blocks.get(source);
    if (!block) throw new Error("a jump leaves the method");
    for (const empty of passed) destinations.set(empty, block);
    return block;
  };
}

function endBlock(
  block: MachineBlock,
  next: MachineBlock | undefined,
  destination: (source: StepBlock) => MachineBlock,
): void {
  const { exit } = block.source;
  const goTo = (target: MachineBlock) => {
    if (target !== next) block.jumps.push({ target, isFar: false });
    block.edges.push({ target, gotos: Number(target !== next) });
  };
  if (exit.kind === "jump") goTo(destination(exit.target));
  if (exit.kind === "table") {
    block.table = exit.targets.map(destination);
    for (const target of new Set(block.table)) block.edges.push({ target, gotos: 0 });
  }
  if (exit.kind !== "branch") return;
  const [taken, otherwise] = [destination(exit.taken), destination(exit.otherwise)];
  const isTurned = taken === next;
  const target = isTurned ? otherwise : taken;
  block.jumps.push({ condition: isTurned ? NEGATED[exit.condition] : exit.condition, target, isFar: false });
  block.edges.push({ target, gotos: 0 });
  goTo(isTurned ? taken : otherwise);
}
