// Turns the arguments of each call into push steps.
//
// A value that exists only to be an argument is pushed as soon as it is computed. It then needs no slot, even if
// other calls come between. The pushes of two calls must nest like brackets, so nothing may be pushed into the
// middle of an earlier call's pushes. If an exception leaves pushes behind, the exception routine drops them.
import { firstIndexWhere } from "../../../support/search.ts";
import { operationNamed } from "../../isa/config.ts";
import type { BackEndContext } from "../ir/context.ts";
import { Step, type StepBlock, type StepGraph, type Value } from "../ir/steps.ts";

/** Gap `n` lies just before step `n`. A call's bracket runs from the gap of its first push to the gap after it. */
interface Bracket {
  readonly open: number;
  readonly close: number;
}

export function placePushes(graph: StepGraph, context: BackEndContext): void {
  for (const { steps } of graph.blocks) {
    for (const { action, operands } of steps) {
      for (const value of operands) if (value) value.useCount++;
      if (action.kind === "call") for (const value of action.args) value.useCount++;
    }
  }
  for (const block of graph.blocks) placeInBlock(block, context);
}

function placeInBlock(block: StepBlock, { config, level }: BackEndContext): void {
  const { steps } = block;
  if (!steps.some(({ action }) => action.kind === "call" && action.args.length > 0)) return;
  /** Each list is in reverse. */
  const pushesByGap = new Array<Step[] | undefined>(steps.length);
  const gapsAfter = new Map<Value, number>();
  /** The outermost brackets so far, in order. */
  const brackets: Bracket[] = [];
  // A push can overflow the stack, so all that the handlers need must be set by then.
  let floor = block.stepsBeforeTry;

  steps.forEach(({ action, result, line }, index) => {
    if (action.kind === "copy" && action.forHandler) floor = index + 1;
    else if (result) gapsAfter.set(result, index + 1);
    if (action.kind !== "call") return;

    // What a `finally` rethrows must wait: on a full stack, its push would fail before the cleanup has run.
    const isEarly = level >= 2 && action.callResult !== "never";
    const gaps = chooseGaps(action.args, index, isEarly ? floor : index, gapsAfter, brackets);
    // Backwards and in front: within one gap, the pushes of an outer call come first.
    for (let at = gaps.length - 1; at >= 0; at--) {
      const value = action.args[at];
      const operation = operationNamed(config, value.width === 64 ? "push64" : "push32");
      const pushes = pushesByGap[gaps[at]] ?? [];
      pushes.push(new Step({ kind: "operation", operation }, [value], undefined, line));
      pushesByGap[gaps[at]] = pushes;
    }
    const open = gaps[0] ?? index;
    while ((brackets.at(-1)?.open ?? -1) >= open) brackets.pop();
    brackets.push({ open, close: steps[index + 1]?.action.kind === "receive" ? index + 2 : index + 1 });
  });
  block.steps = [];
  for (let gap = 0; gap < steps.length; gap++) {
    for (let push = pushesByGap[gap]?.pop(); push; push = pushesByGap[gap]?.pop()) block.steps.push(push);
    block.steps.push(steps[gap]);
  }
}

function chooseGaps(
  args: readonly Value[],
  callGap: number,
  floor: number,
  gapsAfter: ReadonlyMap<Value, number>,
  brackets: readonly Bracket[],
): number[] {
  let earliest = floor;
  const gaps = args.map((value) => {
    earliest = Math.max(earliest, gapsAfter.get(value) ?? 0);
    const around = firstClosingFrom(brackets, earliest + 1);
    if (around && around.open < earliest) earliest = around.close;
    return earliest;
  });

  // The other arguments wait as long as they can without coming between a value and its push.
  let latest = callGap;
  for (let at = args.length - 1; at >= 0; at--) {
    const isPushedAtOnce = args[at].useCount === 1 && gapsAfter.get(args[at]) === gaps[at];
    if (isPushedAtOnce) {
      const producer = firstClosingFrom(brackets, gaps[at]);
      latest = producer?.close === gaps[at] ? producer.open : gaps[at];
    } else {
      gaps[at] = Math.max(gaps[at], latest);
      latest = gaps[at];
    }
  }
  return gaps;
}

function firstClosingFrom(brackets: readonly Bracket[], gap: number): Bracket | undefined {
  return brackets[firstIndexWhere(brackets.length, (index) => brackets[index].close >= gap)];
}
