// Reports what overflows its area or memory, and what overlaps, be it where it runs or where it is loaded.
import type { TargetInfo } from "../elf/model.ts";
import { extentsOf } from "../elf/stored.ts";
import { hex } from "../support/bytes.ts";
import type { Diagnostics } from "../support/diagnostics.ts";
import { countUnits, describeMemory, describeRange, type Extent } from "./area.ts";
import { describeInput, endOf, type InputSection, isEmpty, isRelocatable, placeOfInput } from "./inputs.ts";
import type { Placement } from "./placement.ts";

export function checkPlacement(
  inputs: readonly InputSection[],
  { areas }: Placement,
  target: TargetInfo,
  diagnostics: Diagnostics,
): void {
  for (const area of areas) area.checkOverflow(diagnostics);
  // A section that overflows also runs into its neighbours, which needs no second error.
  const hasOverflow = diagnostics.hasErrors;
  const uses = target.memories.map((): (Extent & { input: InputSection })[] => []);
  for (const input of inputs) {
    const memory = target.memories[input.section.memory];
    if (!isRelocatable(input) && endOf(input) > memory.size) {
      const excess = countUnits(endOf(input) - memory.size, memory);
      const overflow = `at ${hex(input.address)} overflows ${describeMemory(memory)} by ${excess}`;
      diagnostics.error(placeOfInput(input), `${describeInput(input)} ${overflow}`);
    }
    if (isEmpty(input) || (hasOverflow && isRelocatable(input))) continue;
    const placed = { ...input, memory: input.section.memory, size: input.section.size };
    for (const { memory, start, end } of extentsOf(placed, target.memories)) {
      uses[memory].push({ input, start, end });
    }
  }
  for (const list of uses) {
    const [first, ...rest] = list.sort((a, b) => Number(a.start - b.start));
    const describe = ({ input, start, end }: typeof first) => `${describeInput(input)} (${describeRange(start, end)})`;
    let furthest = first;
    for (const use of rest) {
      if (use.start < furthest.end) {
        const note = { place: placeOfInput(furthest.input), message: "the other one starts here" };
        diagnostics.error(placeOfInput(use.input), `${describe(use)} overlaps ${describe(furthest)}`, [note]);
      }
      if (use.end > furthest.end) furthest = use;
    }
  }
}
