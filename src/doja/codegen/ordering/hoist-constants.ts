// Loads the constants that a loop would fetch from the pool once, at the method's start, and keeps them in slots.
import { getOrCreate } from "../../../support/maps.ts";
import { type BackEndContext, fits } from "../ir/context.ts";
import { Step, type StepGraph, Value, weightOf } from "../ir/steps.ts";

/** Few slots fit in the immediate of `read`, and reading any other takes as many instructions as the pool does. */
const MAX_HOISTED = 6;

export function hoistConstants({ blocks }: StepGraph, context: BackEndContext): void {
  const isCostly = ({ literal, width }: Value) => literal && (width === 64 || !fits(context, "imm", literal.bits));
  const loops = blocks.filter(({ loopDepth }) => loopDepth > 0);
  const found = new Map<unknown, { readonly constant: Value; weight: number }>();
  for (const block of loops) {
    for (const { action, operands } of block.steps) {
      // The verifier and the JIT want to see the target of a call.
      if (action.kind !== "operation") continue;
      for (const constant of operands) {
        if (constant && isCostly(constant))
          getOrCreate(found, constant.literal?.bits, () => ({ constant, weight: 0 })).weight += weightOf(block);
      }
    }
  }
  if (found.size === 0) return;

  const chosen = [...found].sort(([, a], [, b]) => b.weight - a.weight).slice(0, MAX_HOISTED);
  const hoisted = new Map(chosen.map(([bits, { constant }]) => [bits, new Value(constant.width)]));
  const replaced = (value: Value | undefined) => hoisted.get(value?.literal?.bits) ?? value;
  for (const step of loops.flatMap(({ steps }) => steps)) {
    if (step.action.kind === "operation") step.operands = step.operands.map(replaced);
  }
  const [entry] = blocks;
  const line = entry.steps[0]?.line ?? 0;
  const copy = { kind: "copy", forHandler: false } as const;
  entry.steps.unshift(...chosen.map(([bits, { constant }]) => new Step(copy, [constant], hoisted.get(bits), line)));
}
