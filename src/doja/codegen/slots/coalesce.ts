// Puts both sides of a copy into one slot group if their live ranges allow it. The copy then needs no instruction.
import {
  groupOf,
  isCoalescedCopy,
  type SlotGroup,
  type Step,
  type StepGraph,
  type Value,
  weightOf,
} from "../ir/steps.ts";

/** Copies out of a phi's temporary get the first chance, and among equals those in inner loops. */
export function coalesce({ blocks }: StepGraph): void {
  const [outOfPhis, others]: Step[][] = [[], []];
  for (const { steps } of blocks.toSorted((a, b) => b.loopDepth - a.loopDepth)) {
    for (const step of steps) {
      if (step.action.kind === "copy") (step.operands[0]?.isPhiTemporary ? outOfPhis : others).push(step);
    }
  }
  for (const { operands, result } of outOfPhis.concat(others)) {
    if (operands[0] && !operands[0].literal && result) tryMerge(groupOf(operands[0]), groupOf(result));
  }
  for (const block of blocks) {
    const weight = weightOf(block);
    for (const step of block.steps) {
      if (isCoalescedCopy(step)) continue;
      for (let port = 0; port < step.operands.length; port++) addWeight(step.operands[port], weight);
      addWeight(step.result, weight);
    }
  }
}

function addWeight(value: Value | undefined, weight: number): void {
  if (value && !value.literal) groupOf(value).weight += weight;
}

function tryMerge(first: SlotGroup, second: SlotGroup): void {
  if (first === second || (first.argumentSlot !== undefined && second.argumentSlot !== undefined)) return;
  const size = (group: SlotGroup) => group.liveRange.segments.length;
  const [small, large] = size(first) < size(second) ? [first, second] : [second, first];
  if (large.liveRange.conflictsWith(small.liveRange.segments)) return;
  large.liveRange.add(small.liveRange.segments);
  large.argumentSlot ??= small.argumentSlot;
  large.variable ??= small.variable;
  small.mergedInto = large;
}
