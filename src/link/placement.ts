// Gives every section its address, by a layout file or in the default order.
import type { SectionKind, TargetInfo } from "../elf/model.ts";
import { hex } from "../support/bytes.ts";
import { type Diagnostics, inputError } from "../support/diagnostics.ts";
import { getOrCreate } from "../support/maps.ts";
import { didYouMean } from "../support/suggest.ts";
import { Area, alignAddress, countUnits, describeMemory, type Extent } from "./area.ts";
import { describePiece, endOf, isEmpty, isFloating, type Piece, placeOfPiece } from "./inputs.ts";
import type { Layout, LayoutGroup, LayoutSymbol, Region } from "./layout.ts";

export interface Placement {
  /** The memories, or the layout's regions. */
  readonly areas: readonly Area[];
  /** What the layout file defines. */
  readonly symbols: readonly LayoutSymbol<bigint>[];
  /** What is defined only if some module uses it and none defines it. */
  readonly provided: ReadonlyMap<string, bigint>;
}

function fixedByMemory(pieces: readonly Piece[], target: TargetInfo): Piece[][] {
  const fixed = target.memories.map((): Piece[] => []);
  for (const piece of pieces) if (!isFloating(piece) && !isEmpty(piece)) fixed[piece.section.memory].push(piece);
  return fixed.map((list) => list.sort((a, b) => Number(a.address - b.address)));
}

/** Pieces of one name come together, and the names in the order of their first use. */
function byName(pieces: readonly Piece[]): Piece[] {
  const groups = new Map<string, Piece[]>();
  for (const piece of pieces) getOrCreate(groups, piece.section.name, () => []).push(piece);
  return [...groups.values()].flat();
}

export function placeByDefault(pieces: readonly Piece[], target: TargetInfo, origin: bigint): Placement {
  const [code] = target.memories;
  if (origin < 0n || origin >= code.size) {
    throw inputError(undefined, `code cannot start at ${hex(origin)}, outside ${describeMemory(code)}`);
  }
  const fixed = fixedByMemory(pieces, target);
  const floating = target.memories.map((): Piece[] => []);
  for (const piece of pieces) if (isFloating(piece)) floating[piece.section.memory].push(piece);

  const areas = target.memories.map((memory, index) => {
    return new Area(
      `memory '${memory.name}'`,
      memory,
      { start: index === 0 ? origin : 0n, end: memory.size },
      fixed[index],
    );
  });
  const extents = areas.map((area, index) => {
    const ofKind = (kind: SectionKind) => byName(floating[index].filter(({ section }) => section.kind === kind));
    return {
      code: area.flow(ofKind("code")),
      constant: area.flow(ofKind("constant")),
      data: area.flow(ofKind("data")),
      zeroed: area.block(ofKind("zeroed"), 1),
    };
  });
  const text = extents[0].code;
  const dataMemory = target.dataMemory ?? pieces.find(({ section }) => section.kind !== "code")?.section.memory ?? 0;
  const { data, zeroed } = extents[dataMemory];
  const provided = new Map([
    ["__text_start", text.start],
    ["_etext", text.end],
    ["__data_start", data.start],
    ["_edata", data.end],
    ["__bss_start", zeroed.start],
    ["__bss_end", zeroed.end],
    ["_end", zeroed.end],
  ]);
  return { areas, symbols: [], provided };
}

export function placeByLayout(
  pieces: readonly Piece[],
  target: TargetInfo,
  layout: Layout,
  diagnostics: Diagnostics,
): Placement {
  const fixed = fixedByMemory(pieces, target);
  const areas = new Map<Region, Area>();
  const areaOf = (region: Region) => getOrCreate(areas, region, () => openRegion(region, target, fixed));
  const symbols = [...layout.symbols];
  const define = <Key extends string>(list: readonly LayoutSymbol<Key>[], values: Record<Key, bigint>) => {
    for (const { name, value } of list) symbols.push({ name, value: values[value] });
  };
  for (const region of layout.regions) define(region.symbols, { ...areaOf(region).extent, size: region.size });

  const { members, strays } = sortIntoGroups(pieces.filter(isFloating), target, layout, areaOf, diagnostics);
  for (const [index, group] of layout.groups.entries()) {
    const area = areaOf(group.region);
    const isBlock =
      group.load || group.alignment > 1 || members[index].every(({ section }) => section.kind === "zeroed");
    const extent = isBlock ? area.block(members[index], group.alignment) : area.flow(members[index]);
    let load = extent.start;
    if (group.load) {
      if (areaOf(group.load).memory !== area.memory) {
        const names = `'${group.load.name.text}' and '${group.region.name.text}'`;
        throw inputError(group.sections[0].span, `regions ${names} must be in one memory to copy between them`);
      }
      load = placeCopy(members[index], extent, areaOf(group.load), group);
    }
    define(group.symbols, { ...extent, size: extent.end - extent.start, load });
  }
  for (const piece of strays) [...areas.values()].find((area) => isIn(piece, area, target))?.flow([piece]);
  return { areas: [...areas.values()], symbols, provided: new Map() };
}

const isIn = ({ section }: Piece, area: Area, target: TargetInfo) => area.memory === target.memories[section.memory];

function openRegion({ name, memory: memoryName, origin, size }: Region, target: TargetInfo, fixed: Piece[][]): Area {
  const names = target.memories.map((memory) => memory.name);
  const index = memoryName ? names.indexOf(memoryName.text) : 0;
  if (index < 0) {
    throw inputError(
      memoryName?.span,
      `'${target.name}' has no memory '${memoryName?.text}' (known: ${names.join(", ")})`,
    );
  }
  const memory = target.memories[index];
  if (origin + size > memory.size) {
    const excess = countUnits(origin + size - memory.size, memory);
    throw inputError(name.span, `region '${name.text}' ends ${excess} beyond ${describeMemory(memory)}`);
  }
  return new Area(`region '${name.text}'`, memory, { start: origin, end: origin + size }, fixed[index]);
}

/** A section goes to the longest name that stands for it. Strays are the empty sections that no name stands for. */
function sortIntoGroups(
  pieces: readonly Piece[],
  target: TargetInfo,
  layout: Layout,
  areaOf: (region: Region) => Area,
  diagnostics: Diagnostics,
): { members: Piece[][]; strays: Piece[] } {
  type Slot = { group: LayoutGroup; pieces: Piece[] };
  const slotsByGroup = layout.groups.map((group) => group.sections.map((): Slot => ({ group, pieces: [] })));
  const slots = new Map<string, Slot>();
  for (const [index, group] of layout.groups.entries()) {
    for (const [position, { text }] of group.sections.entries()) slots.set(text, slotsByGroup[index][position]);
  }
  const strays: Piece[] = [];
  for (const piece of byName(pieces)) {
    const { name, memory } = piece.section;
    let prefix = name;
    while (prefix !== "" && !slots.has(prefix)) prefix = prefix.slice(0, Math.max(0, prefix.lastIndexOf(".")));
    const slot = slots.get(prefix || "*");
    if (slot && isIn(piece, areaOf(slot.group.region), target)) {
      slot.pieces.push(piece);
    } else if (isEmpty(piece)) {
      strays.push(piece);
    } else if (slot) {
      const { text, span } = slot.group.region.name;
      const home = `memory '${target.memories[memory].name}'`;
      diagnostics.error(span, `${describePiece(piece)} belongs in ${home}, but region '${text}' is not in it`);
    } else {
      const hint = didYouMean(name, slots.keys());
      diagnostics.error(placeOfPiece(piece), `${layout.path} does not place ${describePiece(piece)}${hint}`);
    }
  }
  return { members: slotsByGroup.map((list) => list.flatMap((slot) => slot.pieces)), strays };
}

/** Finds room for the contents of a block in its load region, and gives their address there. */
function placeCopy(pieces: readonly Piece[], extent: Extent, area: Area, { alignment }: LayoutGroup): bigint {
  const stored = pieces.filter((piece) => piece.section.kind !== "zeroed" && !isEmpty(piece));
  const last = stored.at(-1);
  const size = last ? alignAddress(endOf(last) - extent.start, alignment) : 0n;
  const strictest = stored.reduce((most, { section }) => Math.max(most, section.alignment), alignment);
  const start = area.take(size, strictest, last);
  for (const piece of stored) piece.loadAddress = start + piece.address - extent.start;
  return start;
}
