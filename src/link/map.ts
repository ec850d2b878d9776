// The map file: how full each memory or region is, where every section and symbol went, and what was
// taken from archives or removed.
import type { Executable, TargetInfo } from "../elf/model.ts";
import { extentsOf, isCopied } from "../elf/stored.ts";
import { hex } from "../support/bytes.ts";
import { printableParagraphs } from "../support/diagnostics.ts";
import { getOrCreate } from "../support/maps.ts";
import { type Area, countUnits } from "./area.ts";
import type { InputSection } from "./inputs.ts";
import type { OutputSections } from "./output-sections.ts";
import type { Selection } from "./selection.ts";
import type { Definition } from "./symbols.ts";

const SIZE_WIDTH = 10;

export function renderMap(
  { entry, target }: Executable & { readonly target: TargetInfo },
  areas: readonly Area[],
  output: OutputSections,
  definitions: readonly Definition[],
  { modules, taken }: Pick<Selection, "modules" | "taken">,
): string {
  const digits = Math.ceil(Math.max(...target.memories.map(({ addressBits }) => addressBits)) / 4);
  const row = (address: bigint, size: number | bigint | "", text: string) => {
    return `  ${hex(address, digits)}${String(size).padStart(SIZE_WIDTH)}  ${text}`;
  };
  const symbolsByInput = new Map<InputSection | undefined, Definition[]>();
  for (const definition of definitions.toSorted((a, b) => Number(a.value - b.value))) {
    const { symbol, owner } = definition;
    const input = typeof symbol.section === "number" ? owner?.inputSections[symbol.section] : undefined;
    getOrCreate(symbolsByInput, input && output.locations.has(input) ? input : undefined, () => []).push(definition);
  }
  const symbolRows = (input: InputSection | undefined, indent: string) =>
    (symbolsByInput.get(input) ?? []).map(({ symbol: { name, binding }, value }) => {
      return row(value, "", `${indent}${name}${binding === "global" ? "" : ` (${binding})`}`);
    });

  const sectionRows = output.sections.flatMap((section, index) => {
    const { name, kind, memory, address, loadMemory, loadAddress, size } = section;
    const facts: string[] = [kind];
    if (target.memories.length > 1) facts.push(`in ${target.memories[memory].name}`);
    const loadedIn = loadMemory === undefined ? "" : ` in ${target.memories[loadMemory].name}`;
    if (isCopied(section)) facts.push(`loaded at ${hex(loadAddress, digits)}${loadedIn}`);
    const inputRows = output.members[index].flatMap((input) => [
      row(input.address, input.section.size, `  ${input.path}`),
      ...symbolRows(input, "    "),
    ]);
    return [row(address, size, `${name} (${facts.join(", ")})`), ...inputRows];
  });
  const takenRows = taken.map(({ path, name, reason }) => `  ${path}: ${name}, ${reason}`);
  const removedRows = modules
    .flatMap(({ inputSections }) => inputSections)
    .filter(({ isRemoved, section }) => isRemoved && section.size > 0)
    .map(({ section, path }) => `  ${String(section.size).padStart(SIZE_WIDTH)}  ${section.name} of ${path}`);
  const parts = [
    [`Target ${target.name}, entry ${hex(entry, digits)}`],
    ["Memory (address, used, name)", ...areas.map((area) => row(area.extent.start, ...usage(area, output, target)))],
    ["Sections, with their files and symbols (address, size, name)", ...sectionRows],
    ["Other symbols (value, name)", ...symbolRows(undefined, "")],
    ["Members taken from archives (member, symbol, why)", ...takenRows],
    ["Sections removed (size, name)", ...removedRows],
  ].filter((lines, index) => index === 0 || lines.length > 1);
  return printableParagraphs(parts);
}

function usage({ title, memory, extent }: Area, { sections }: OutputSections, target: TargetInfo): [bigint, string] {
  const clamped = (address: bigint) => {
    if (address < extent.start) return extent.start;
    return address > extent.end ? extent.end : address;
  };
  let used = 0n;
  for (const section of sections) {
    for (const { memory: index, start, end } of extentsOf(section, target.memories)) {
      if (target.memories[index] === memory) used += clamped(end) - clamped(start);
    }
  }
  const size = extent.end - extent.start;
  return [used, `${title}, ${(100n * used) / size}% of ${countUnits(size, memory)}`];
}
