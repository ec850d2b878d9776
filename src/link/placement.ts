// Gives every section its address, by a layout file or in the default order.
import type { SectionKind, TargetInfo } from "../elf/model.ts";
import { packedSize, packingOf } from "../elf/stored.ts";
import { hex } from "../support/bytes.ts";
import { type Diagnostics, inputError } from "../support/diagnostics.ts";
import { getOrCreate } from "../support/maps.ts";
import { didYouMean } from "../support/suggest.ts";
import { Area, alignAddress, countUnits, describeMemory, type Extent } from "./area.ts";
import { bankFixedSections, describeRegion, layerOf, putInLayer } from "./banks.ts";
import { canMove, chooseMemories, findByName } from "./choose-memories.ts";
import { describeInput, endOf, type InputSection, isEmpty, isRelocatable, placeOfInput } from "./inputs.ts";
import type { Layout, LayoutGroup, LayoutSymbol, Region } from "./layout.ts";
import { threadLocalBase } from "./thread-local.ts";

export interface Placement {
  /** The memories, or the layout's regions. */
  readonly areas: readonly Area[];
  /** The symbols that the layout file defines. */
  readonly symbols: readonly LayoutSymbol<bigint>[];
  /** Symbols that are defined only if some module uses them and none defines them, like `PROVIDE` in GNU ld. */
  readonly provided: ReadonlyMap<string, bigint>;
}

const ZERO_PAGE_SECTION = ".bss.zeropage";
const ZERO_PAGE_SIZE = 256n;
const FLAT_DATA_ALIGNMENT = 4;

function fixedByMemory(inputs: readonly InputSection[], target: TargetInfo): InputSection[][] {
  const fixed = target.memories.map((): InputSection[] => []);
  for (const input of inputs) if (!isRelocatable(input) && !isEmpty(input)) fixed[input.section.memory].push(input);
  return fixed.map((list) => list.sort((a, b) => Number(a.address - b.address)));
}

/** Groups sections by name, with the names in the order of their first use. */
function byName(inputs: readonly InputSection[]): InputSection[] {
  const groups = new Map<string, InputSection[]>();
  for (const input of inputs) getOrCreate(groups, input.section.name, () => []).push(input);
  return [...groups.values()].flat();
}

export function placeByDefault(inputs: readonly InputSection[], target: TargetInfo, origin: bigint): Placement {
  const [code] = target.memories;
  if (origin < 0n || origin >= code.size) {
    throw inputError(undefined, `code cannot start at ${hex(origin)}, outside ${describeMemory(code)}`);
  }
  const fixed = fixedByMemory(inputs, target);
  const relocatable = target.memories.map((): InputSection[] => []);
  const zeroPage: InputSection[] = [];
  for (const input of inputs.filter(isRelocatable)) {
    const isInZeroPage = target.hasZeroPage && input.section.name === ZERO_PAGE_SECTION;
    (isInZeroPage ? zeroPage : relocatable[input.section.memory]).push(input);
  }

  const areas = target.memories.map((memory, index) => {
    const extent = { start: index === 0 ? origin : 0n, end: memory.size };
    return new Area(`memory '${memory.name}'`, memory, extent, fixed[index]);
  });
  const pages = zeroPage.slice(0, 1).map(({ section: { memory } }) => {
    const page = new Area("the zero page", target.memories[memory], { start: 0n, end: ZERO_PAGE_SIZE }, fixed[memory]);
    const { end } = page.placeEach(zeroPage);
    const rest = areas[memory];
    if (end > rest.extent.start) rest.allocate(end - rest.extent.start, 1, undefined);
    return page;
  });
  const extents = areas.map((area, index) => {
    const lastCode = fixed[index].findLast(({ section }) => section.kind === "code");
    const startKind = (kind: SectionKind) => {
      const members = byName(relocatable[index].filter(({ section }) => section.kind === kind));
      const alignment = kind === "code" || members.every(isEmpty) ? 1 : FLAT_DATA_ALIGNMENT;
      if (target.isFlat) area.skipTo(lastCode ? endOf(lastCode) : 0n, alignment);
      return members;
    };
    return {
      code: area.placeEach(startKind("code")),
      constant: area.placeEach(startKind("constant")),
      data: area.placeEach(startKind("data")),
      zeroed: area.placeAsBlock(startKind("zeroed"), 1),
    };
  });
  const text = extents[0].code;
  const dataMemory = target.dataMemory ?? inputs.find(({ section }) => section.kind !== "code")?.section.memory ?? 0;
  const { data, zeroed } = extents[dataMemory];
  const provided = new Map([
    ["__text_start", text.start],
    ["_etext", text.end],
    ["__data_start", data.start],
    ["_edata", data.end],
    ["__bss_start", zeroed.start],
    ["__bss_end", zeroed.end],
    ["_end", zeroed.end],
    ["__tls_base", threadLocalBase(inputs)],
  ]);
  return { areas: [...pages, ...areas], symbols: [], provided };
}

export function placeByLayout(
  inputs: readonly InputSection[],
  target: TargetInfo,
  layout: Layout,
  diagnostics: Diagnostics,
): Placement {
  chooseMemories(inputs, target, layout);
  bankFixedSections(inputs, target, layout, diagnostics);
  const fixed = fixedByMemory(inputs, target);
  const areas = new Map<Region, Area>();
  const areaOf = (region: Region) => getOrCreate(areas, region, () => openRegion(region, target, fixed));
  const symbols = [...layout.symbols];
  const define = <Key extends string>(
    list: readonly LayoutSymbol<Key>[],
    values: Record<Key, bigint>,
    region: Region,
    load = region,
  ) => {
    for (const { name, value } of list) {
      const { bank } = value.startsWith("load") ? load : region;
      symbols.push({ name, value: values[value], bank: value.endsWith("size") ? undefined : bank });
    }
  };
  for (const region of layout.regions) define(region.symbols, { ...areaOf(region).extent, size: region.size }, region);

  const { members, unplaced } = sortIntoGroups(inputs.filter(isRelocatable), target, layout, areaOf, diagnostics);
  for (const [index, group] of layout.groups.entries()) {
    const area = areaOf(group.region);
    const isBlock =
      group.load || group.alignment > 1 || members[index].every(({ section }) => section.kind === "zeroed");
    const extent = isBlock ? area.placeAsBlock(members[index], group.alignment) : area.placeEach(members[index]);
    const copy = group.load ? placeCopy(members[index], extent, area, areaOf(group.load), group, target) : extent;
    const load = { load: copy.start, load_end: copy.end, load_size: copy.end - copy.start };
    define(group.symbols, { ...extent, size: extent.end - extent.start, ...load }, group.region, group.load);
    putInLayer(members[index], group, target, diagnostics);
  }
  for (const input of unplaced) [...areas.values()].find((area) => isIn(input, area, target))?.placeEach([input]);
  return { areas: [...areas.values()], symbols, provided: new Map() };
}

const isIn = ({ section }: InputSection, area: Area, target: TargetInfo) =>
  area.memory === target.memories[section.memory];

function openRegion(region: Region, target: TargetInfo, fixed: InputSection[][]): Area {
  const { name, memory: memoryName, origin, size } = region;
  const names = target.memories.map((memory) => memory.name);
  const index = memoryName ? names.indexOf(memoryName.text) : 0;
  if (index < 0) {
    const known = `(known: ${names.join(", ")})`;
    throw inputError(memoryName?.span, `'${target.name}' has no memory '${memoryName?.text}' ${known}`);
  }
  const memory = target.memories[index];
  if (origin + size > memory.size) {
    const excess = countUnits(origin + size - memory.size, memory);
    throw inputError(name.span, `region '${name.text}' ends ${excess} beyond ${describeMemory(memory)}`);
  }
  const obstacles = fixed[index].filter(({ layer }) => layer === undefined || layer === layerOf(region));
  return new Area(describeRegion(region), memory, { start: origin, end: origin + size }, obstacles, region);
}

/** A section goes to the longest name that matches it. `unplaced` has the empty sections that no name matches. */
function sortIntoGroups(
  inputs: readonly InputSection[],
  target: TargetInfo,
  layout: Layout,
  areaOf: (region: Region) => Area,
  diagnostics: Diagnostics,
): { members: InputSection[][]; unplaced: InputSection[] } {
  type Slot = { group: LayoutGroup; inputs: InputSection[] };
  const slotsByGroup = layout.groups.map((group) => group.sections.map((): Slot => ({ group, inputs: [] })));
  const slots = new Map<string, Slot>();
  for (const [index, group] of layout.groups.entries()) {
    for (const [position, { text }] of group.sections.entries()) slots.set(text, slotsByGroup[index][position]);
  }
  const unplaced: InputSection[] = [];
  for (const input of byName(inputs)) {
    const { name, memory } = input.section;
    const slot = findByName(slots, name) ?? slots.get("*");
    if (slot && isIn(input, areaOf(slot.group.region), target)) {
      slot.inputs.push(input);
    } else if (isEmpty(input)) {
      unplaced.push(input);
    } else if (slot) {
      const { text, span } = slot.group.region.name;
      const location = `memory '${target.memories[memory].name}'`;
      const wanted = areaOf(slot.group.region).memory;
      const remedy = canMove(input.section, wanted, target)
        ? `to move it, name it in the group and give the region 'memory: ${wanted.name}'`
        : `to assemble it for '${wanted.name}', start it with '.memory ${wanted.name}'`;
      const notes = input.section.name === ".text" ? [] : [{ place: placeOfInput(input), message: remedy }];
      const message = `${describeInput(input)} belongs in ${location}, but region '${text}' is not in it`;
      diagnostics.error(span, message, notes);
    } else {
      const hint = didYouMean(name, slots.keys());
      diagnostics.error(placeOfInput(input), `${layout.path} does not place ${describeInput(input)}${hint}`);
    }
  }
  return { members: slotsByGroup.map((list) => list.flatMap((slot) => slot.inputs)), unplaced };
}

/** Finds room for the contents of a block in its load region, and gives their extent there. */
function placeCopy(
  inputs: readonly InputSection[],
  extent: Extent,
  from: Area,
  to: Area,
  { alignment }: LayoutGroup,
  { memories }: TargetInfo,
): Extent {
  const packing = packingOf(from.memory, to.memory);
  const [slots, span] = [BigInt(packing.slots), BigInt(packing.span)];
  const stored = inputs.filter((input) => input.section.kind !== "zeroed" && !isEmpty(input));
  const last = stored.at(-1);
  const size = last ? packedSize(alignAddress(endOf(last) - extent.start, alignment), packing) : 0n;
  const strictest = stored.reduce((most, { section }) => Math.max(most, section.alignment), alignment);
  // The sections' own alignments count their own units, and mean nothing among those of another width.
  const start = to.allocate(size, slots === span ? strictest : alignment, last);
  for (const input of stored) {
    const offset = input.address - extent.start;
    input.loadAddress = start + (offset / slots) * span;
    if (to.memory === from.memory) continue;
    input.loadMemory = memories.indexOf(to.memory);
    input.loadSlot = Number(offset % slots);
  }
  return { start, end: start + size };
}
