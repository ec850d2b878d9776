// Reports what overflows its area or memory, and what overlaps, be it where it runs or where it is loaded.
// Banks and overlays may overlap one another where they run, and nothing else.
import type { TargetInfo } from "../elf/model.ts";
import { extentsOf, isCopied } from "../elf/stored.ts";
import { hex } from "../support/bytes.ts";
import type { Diagnostics } from "../support/diagnostics.ts";
import { countUnits, describeMemory, describeRange, type Extent } from "./area.ts";
import { describeInput, endOf, type InputSection, isEmpty, isRelocatable, placeOfInput } from "./inputs.ts";
import type { Placement } from "./placement.ts";

interface Use extends Extent {
  readonly input: InputSection;
  readonly layer: string | undefined;
}

export function checkPlacement(
  inputs: readonly InputSection[],
  { areas }: Placement,
  target: TargetInfo,
  diagnostics: Diagnostics,
): void {
  for (const area of areas) area.checkOverflow(diagnostics);
  // A section that overflows also runs into its neighbours, which needs no second error.
  const hasOverflow = diagnostics.hasErrors;
  const uses = target.memories.map((): Use[] => []);
  for (const input of inputs) {
    const memory = target.memories[input.section.memory];
    if (!isRelocatable(input) && endOf(input) > memory.size) {
      const excess = countUnits(endOf(input) - memory.size, memory);
      const overflow = `at ${hex(input.address)} overflows ${describeMemory(memory)} by ${excess}`;
      diagnostics.error(placeOfInput(input), `${describeInput(input)} ${overflow}`);
    }
    if (isEmpty(input) || (hasOverflow && isRelocatable(input))) continue;
    const placed = { ...input, memory: input.section.memory, size: input.section.size };
    for (const [index, { memory, start, end }] of extentsOf(placed, target.memories).entries()) {
      const isWhereItRuns = index === 0 && (isCopied(input) || input.section.kind === "zeroed");
      uses[memory].push({ input, start, end, layer: isWhereItRuns ? input.layer : undefined });
    }
  }
  for (const list of uses) checkOverlaps(list, diagnostics);
}

function checkOverlaps(uses: Use[], diagnostics: Diagnostics): void {
  const describe = ({ input, start, end }: Use) => `${describeInput(input)} (${describeRange(start, end)})`;
  /** The use that reaches furthest so far: in each layer, in none, and of all. */
  const furthest = new Map<string | undefined, Use>();
  let furthestOfAll: Use | undefined;
  for (const use of uses.sort((a, b) => Number(a.start - b.start))) {
    const { layer, start, end } = use;
    const rivals = layer === undefined ? [furthestOfAll] : [furthest.get(layer), furthest.get(undefined)];
    const other = rivals.find((rival) => rival && start < rival.end);
    if (other) {
      const note = { place: placeOfInput(other.input), message: "the other one starts here" };
      diagnostics.error(placeOfInput(use.input), `${describe(use)} overlaps ${describe(other)}`, [note]);
    }
    if (end > (furthest.get(layer)?.end ?? 0n)) furthest.set(layer, use);
    if (end > (furthestOfAll?.end ?? 0n)) furthestOfAll = use;
  }
}
