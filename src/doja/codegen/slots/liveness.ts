// Numbers the steps and finds each value's live range, by walking back from its uses to its definition.
import { readPoint, type Segment, writePoint } from "../ir/segments.ts";
import { findPredecessors, type StepBlock, type StepGraph, type Value } from "../ir/steps.ts";

interface Definition {
  readonly block: StepBlock;
  readonly start: number;
  /** The end of the last use in the defining block. `farUses` are those in other blocks. */
  end: number;
  readonly farUses: { readonly block: StepBlock; readonly end: number }[];
}

export function findLiveRanges(graph: StepGraph): void {
  const definitions = new Map<Value, Definition>();
  for (const value of graph.parameters)
    definitions.set(value, { block: graph.blocks[0], start: 0, end: 1, farUses: [] });
  let next = 0;
  for (const block of graph.blocks) {
    // Each block takes one position more, so that a value can be live in an empty one.
    block.start = readPoint(next++);
    for (const step of block.steps) {
      step.position = next++;
      const { result } = step;
      const start = writePoint(step.position);
      if (result && !result.isPhiTemporary) definitions.set(result, { block, start, end: start + 1, farUses: [] });
    }
  }

  for (const block of graph.blocks) {
    addPhiSegments(block);
    for (const { operands, position } of block.steps) {
      for (const operand of operands) {
        const definition = operand && !operand.literal ? definitions.get(operand) : undefined;
        if (definition?.block === block) definition.end = writePoint(position);
        else definition?.farUses.push({ block, end: writePoint(position) });
      }
    }
  }
  const predecessors = findPredecessors(graph);
  definitions.forEach((definition, value) => {
    const { start, end, farUses } = definition;
    value.segments =
      farUses.length === 0 ? [{ start, end, content: value }] : segmentsOf(value, definition, predecessors);
  });
}

/** A phi's temporary lives from each copy into it to the edge, and from its block's start to the copy out of it. */
function addPhiSegments(block: StepBlock): void {
  for (const { action, operands, result, position } of block.steps) {
    const source = operands[0];
    if (action.kind !== "copy" || !source || !result) continue;
    if (source.isPhiTemporary) source.segments.push({ start: block.start, end: writePoint(position), content: result });
    if (result.isPhiTemporary) {
      const lastThrow = action.forHandler && block.lastThrow;
      const end = lastThrow ? writePoint(lastThrow.position) : block.end;
      result.segments.push({ start: writePoint(position), end, content: source });
    }
  }
}

function segmentsOf(content: Value, definition: Definition, predecessors: Map<StepBlock, StepBlock[]>): Segment[] {
  const { block: first, start, end, farUses } = definition;
  const parts = new Map([[first, { start, end, content }]]);
  const pending: StepBlock[] = [];
  const reach = (block: StepBlock, until: number) => {
    const part = parts.get(block);
    if (part) part.end = Math.max(part.end, until);
    else parts.set(block, { start: block.start, end: until, content });
    if (!part) pending.push(block);
  };
  for (const use of farUses) reach(use.block, use.end);
  for (let block = pending.pop(); block; block = pending.pop()) {
    for (const earlier of predecessors.get(block) ?? []) reach(earlier, earlier.end);
  }

  const sorted = [...parts.values()].sort((a, b) => a.start - b.start);
  const segments = [sorted[0]];
  for (let index = 1; index < sorted.length; index++) {
    const previous = segments[segments.length - 1];
    if (previous.end === sorted[index].start) previous.end = sorted[index].end;
    else segments.push(sorted[index]);
  }
  return segments;
}
