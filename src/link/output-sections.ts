// Merges neighbouring input sections of the same name into the output sections of the executable.
import type { LineEntry, LoadedSection, TargetInfo } from "../elf/model.ts";
import { packingOf } from "../elf/stored.ts";
import { bytesPerUnit } from "../support/bit-field.ts";
import { alignAddress } from "./area.ts";
import { endOf, type InputSection } from "./inputs.ts";

/** More padding than this is left as a gap between two sections. */
const MAX_PADDING = 4096n;

export interface OutputSections {
  /** Sorted by memory, then by bank, then by address. */
  readonly sections: readonly LoadedSection[];
  /** The input sections of each output section. */
  readonly members: readonly (readonly InputSection[])[];
  /** For each input section that is not empty: its output section's index, and its part of that section's contents. */
  readonly locations: ReadonlyMap<InputSection, { readonly index: number; readonly contents: Uint8Array }>;
}

export function mergeSections(inputs: readonly InputSection[], target: TargetInfo): OutputSections {
  const sorted = inputs.filter(({ section }) => section.size > 0);
  sorted.sort(
    (a, b) => a.section.memory - b.section.memory || (a.bank ?? -1) - (b.bank ?? -1) || Number(a.address - b.address),
  );
  const members: InputSection[][] = [];
  for (const [index, input] of sorted.entries()) {
    const run = members.at(-1);
    if (run && follows(input, sorted[index - 1], run[0], target)) run.push(input);
    else members.push([input]);
  }

  const locations = new Map<InputSection, { index: number; contents: Uint8Array }>();
  const sections = members.map((run, index): LoadedSection => {
    const [{ address, loadAddress, loadMemory, loadSlot, bank, section: first }] = run;
    const { name, kind, memory, alignment } = first;
    const unitBytes = bytesPerUnit(target.memories[memory]);
    const size = Number(endOf(run[run.length - 1]) - address);
    const contents = new Uint8Array(kind === "zeroed" ? 0 : size * unitBytes);
    const lines: LineEntry[] = [];
    for (const input of run) {
      const start = Number(input.address - address);
      const part = contents.subarray(start * unitBytes, (start + input.section.size) * unitBytes);
      part.set(input.section.contents);
      locations.set(input, { index, contents: part });
      for (const { offset, file, line, detail } of input.section.lines) {
        lines.push(detail ? { offset: start + offset, file, line, detail } : { offset: start + offset, file, line });
      }
    }
    const load = { loadAddress, ...(loadMemory !== undefined && { loadMemory, loadSlot }) };
    return {
      name,
      kind,
      memory,
      alignment,
      size,
      contents,
      address,
      ...load,
      ...(bank !== undefined && { bank }),
      lines,
    };
  });
  return { sections, members, locations };
}

/** The same for two sections if they are as far apart where they are loaded as where they run. */
function loadShift({ section, address, loadAddress, loadMemory, loadSlot = 0 }: InputSection, target: TargetInfo) {
  const { slots, span } = packingOf(target.memories[section.memory], target.memories[loadMemory ?? section.memory]);
  return loadAddress * BigInt(slots) + BigInt(loadSlot) - address * BigInt(span);
}

function follows(input: InputSection, previous: InputSection, first: InputSection, target: TargetInfo): boolean {
  const [a, b] = [previous.section, input.section];
  const padding = input.address - endOf(previous);
  const isPadding = padding <= MAX_PADDING && input.address === alignAddress(endOf(previous), b.alignment);
  return (
    a.name === b.name &&
    a.kind === b.kind &&
    a.memory === b.memory &&
    (input.layer === previous.layer || (padding >= 0n && (input.bank ?? previous.bank) === undefined)) &&
    input.loadMemory === previous.loadMemory &&
    loadShift(input, target) === loadShift(previous, target) &&
    (padding === 0n || (isPadding && b.address === undefined)) &&
    endOf(input) - first.address <= Number.MAX_SAFE_INTEGER
  );
}
