// Tells the debugger over which instructions a slot holds a source variable.
import type { DebugLocal } from "../../../java/debug-info/debug-data.ts";
import type { Variable } from "../../../java/ssa/ir/graph.ts";
import { firstIndexWhere } from "../../../support/search.ts";
import { readPoint } from "../ir/segments.ts";
import { groupOf, type Value } from "../ir/steps.ts";
import type { MachineMethod } from "../scheduling/schedule.ts";
import type { EmittedCode } from "./emit.ts";
import { findVariableLocations } from "./variable-locations.ts";

export function findDebugLocals({ graph, routes, slots }: MachineMethod, { steps }: EmittedCode): DebugLocal[] {
  // Constants hoisted into the prologue are out of order, so take the least position from each instruction on.
  const points = new Array<number>(steps.length);
  for (let index = steps.length - 1, least = Number.POSITIVE_INFINITY; index >= 0; index--) {
    const step = steps[index];
    if (step) least = Math.min(least, readPoint(step.position));
    points[index] = least;
  }
  const instructionAt = (point: number) => firstIndexWhere(points.length, (index) => points[index] >= point);

  const slotOf = new Map<Value, number>();
  const ranges: { -readonly [Key in keyof DebugLocal]: DebugLocal[Key] }[] = [];
  const addRange = ({ name, descriptor }: Variable, slot: number, start: number, end: number) =>
    ranges.push({ name, descriptor, slot, start: instructionAt(start), end: instructionAt(end) });
  const inSlots = graph.parameters.concat(routes.slotValues()).filter((value) => !groupOf(value).bypassesSlot);
  for (const value of inSlots) slotOf.set(value, slots.of(value));
  if (slots.keepsVariables && inSlots.some(({ variable, segments }) => variable && segments.length > 0)) {
    for (const { variable, slot, start, end } of findVariableLocations(graph, slotOf))
      addRange(variable, slot, start, end);
  }
  slotOf.forEach((slot, { variable, segments }) => {
    if (variable) for (const { start, end } of segments) addRange(variable, slot, start, end);
  });
  const locals: typeof ranges = [];
  for (const range of ranges.sort((a, b) => a.slot - b.slot || a.start - b.start)) {
    const previous = locals.at(-1);
    const continues =
      previous?.slot === range.slot &&
      previous.name === range.name &&
      previous.descriptor === range.descriptor &&
      previous.end >= range.start;
    if (previous && continues) previous.end = Math.max(previous.end, range.end);
    else if (range.start < range.end) locals.push(range);
  }
  return locals;
}
