// The map file: how full each memory or region is, where every section and symbol went, and what was
// taken from archives or removed.
import type { Executable, TargetInfo } from "../elf/model.ts";
import { extentsOf, isCopied, type StoredExtent } from "../elf/stored.ts";
import { hex } from "../support/bytes.ts";
import { printableParagraphs } from "../support/diagnostics.ts";
import { greater, lesser } from "../support/extremes.ts";
import { getOrCreate } from "../support/maps.ts";
import { type Area, countUnits } from "./area.ts";
import { layerOf, storeOf } from "./banks.ts";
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
    if (section.bank !== undefined) facts.push(`bank ${section.bank}`);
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

function usage(area: Area, { sections, members }: OutputSections, target: TargetInfo): [bigint, string] {
  const { title, memory, extent, region } = area;
  const own = { memory: target.memories.indexOf(memory), ...extent };
  const store = region && storeOf(region, target);
  let used = 0n;
  for (const [index, section] of sections.entries()) {
    const [{ layer }] = members[index];
    const [running, loaded] = extentsOf(section, target.memories);
    const isHere = layer === undefined || !region || layer === layerOf(region);
    // A bank's contents are counted in its store, which also has what is copied out of it.
    const stored = loaded && shared(loaded, store ?? own);
    used += (stored ?? 0n) + (isHere && !(store && stored) ? shared(running, own) : 0n);
  }
  const size = extent.end - extent.start;
  return [used, `${title}, ${(100n * used) / size}% of ${countUnits(size, memory)}`];
}

/** How many units two extents have in common. */
function shared(a: StoredExtent, b: StoredExtent): bigint {
  const [start, end] = [greater(a.start, b.start), lesser(a.end, b.end)];
  return a.memory === b.memory && start < end ? end - start : 0n;
}
