// Chooses routes for all values such that the processor can run the result. This cannot fail.
//
// With every value in a slot, each step becomes a few reads, one operation and a write, which is always legal. We
// start instead with every value as direct as it could be, and demote each illegal transfer one level towards that
// form until none is left.
import { inputError } from "../../../support/diagnostics.ts";
import type { BackEndContext } from "../ir/context.ts";
import { MachineBlock } from "../ir/machine-code.ts";
import type { StepBlock, StepGraph } from "../ir/steps.ts";
import { FrameSlots } from "../slots/frame-slots.ts";
import { Expander, SCRATCH_WORDS } from "./expand.ts";
import { findIllegalTransfers } from "./legality.ts";
import { Routes } from "./routes.ts";

export interface MachineMethod {
  readonly graph: StepGraph;
  readonly routes: Routes;
  readonly slots: FrameSlots;
  /** In the order of the code. */
  blocks: MachineBlock[];
}

export function schedule(graph: StepGraph, context: BackEndContext): MachineMethod {
  const attempt = (scratchWords: number): MachineMethod => {
    const routes = new Routes(graph, context);
    const slots = new FrameSlots(scratchWords, context.level === 0);
    slots.assignByWeight(routes.slotValues());
    const expander = new Expander(routes, slots, graph.argumentWords, context);
    const blocks = graph.blocks.map((block) => scheduleBlock(block, expander, routes, context));
    return { graph, routes, slots, blocks };
  };
  // Scratch slots are the scarce low ones, so they are set aside only in the rare method that turns out to need them.
  const withoutScratch = attempt(0);
  return withoutScratch.routes.staged.size === 0 ? withoutScratch : attempt(SCRATCH_WORDS);
}

function scheduleBlock(block: StepBlock, expander: Expander, routes: Routes, { config }: BackEndContext): MachineBlock {
  for (;;) {
    const instructions = expander.expand(block);
    const { cause, transfers: illegal } = findIllegalTransfers(instructions, config);
    if (illegal.length === 0) return new MachineBlock(block, instructions);
    const culprits = new Set(illegal.flatMap(({ demotes }) => demotes ?? []));
    if ([...culprits].filter((culprit) => routes.demote(culprit, cause)).length === 0) {
      const fault = `the configuration puts '${illegal[0].operation.mnemonic}' in a category`;
      throw inputError(undefined, `${fault} where it deadlocks a basic sequence`);
    }
  }
}
