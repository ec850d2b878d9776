// Banks and overlays: sections that run at the same addresses, though not at the same time.
//
// Each region that can be exchanged for another is a layer of its memory: a bank, or a region that a group is copied
// into. Sections of different layers may overlap. A bank's contents are stored in a memory of their own, which the
// layout adds to the target if the description lacks it. All else then treats it as any load memory.
import type { AddressSpace, TargetInfo } from "../elf/model.ts";
import { type Diagnostics, inputError } from "../support/diagnostics.ts";
import { greater, lesser } from "../support/extremes.ts";
import { getOrCreate } from "../support/maps.ts";
import { countUnits, describeMemory } from "./area.ts";
import { findByName } from "./choose-memories.ts";
import { describeInput, endOf, type InputSection, isEmpty, isRelocatable, placeOfInput } from "./inputs.ts";
import type { Layout, LayoutGroup, Region } from "./layout.ts";

/** The part of a store that holds one bank. */
export interface StoredBank {
  readonly number: number;
  readonly store: string;
  readonly start: bigint;
  readonly end: bigint;
}

export function describeRegion({ name, bank }: Region): string {
  return `${bank === undefined ? "" : `bank ${bank} of `}region '${name.text}'`;
}

/** Regions with the same number in the same store are parts of one bank. */
export function layerOf({ name, bank, store }: Region): string {
  return bank === undefined ? `region ${name.text}` : `bank ${bank} ${store?.name.text ?? name.text}`;
}

const memoryIndex = ({ memories }: TargetInfo, name: string | undefined): number =>
  name === undefined ? 0 : memories.findIndex((memory) => memory.name === name);

/** Where a region's contents lie in its store. */
export function storeOf({ store, size }: Region, target: TargetInfo) {
  return store && { memory: memoryIndex(target, store.name.text), start: store.offset, end: store.offset + size };
}

/** Adds the stores that only the layout knows. */
export function withStores(target: TargetInfo, layout: Layout | undefined): TargetInfo {
  const added = new Map<string, AddressSpace>();
  for (const region of layout?.regions ?? []) {
    const { store, size, name } = region;
    const own = target.memories[memoryIndex(target, region.memory?.text)];
    if (!store || !own) continue;
    const { text, span } = store.name;
    const end = store.offset + size;
    const described = target.memories[memoryIndex(target, text)];
    const memory = described ?? added.get(text) ?? { ...own, name: text, size: 0n, isFromLayout: true };
    if (memory.unitBits !== own.unitBits || (own.unitBits > 8 && memory.endian !== own.endian)) {
      throw inputError(span, `'${text}' cannot store region '${name.text}', whose units are of another kind`);
    }
    if (end <= memory.size) continue;
    if (described) {
      const excess = countUnits(end - memory.size, memory);
      throw inputError(name.span, `${describeRegion(region)} ends ${excess} beyond ${describeMemory(memory)}`);
    }
    if (end > 1n << 64n) throw inputError(span, `'${text}' would need addresses of more than 64 bits`);
    added.set(text, { ...memory, size: end, addressBits: (end - 1n).toString(2).length });
  }
  return added.size === 0 ? target : { ...target, memories: [...target.memories, ...added.values()] };
}

export function storedBanks(layout: Layout | undefined): StoredBank[] {
  const banks = new Map<string, StoredBank>();
  for (const region of layout?.regions ?? []) {
    const { bank: number, store, size } = region;
    if (number === undefined || !store) continue;
    const own = { number, store: store.name.text, start: store.offset, end: store.offset + size };
    const { start, end } = banks.get(layerOf(region)) ?? own;
    banks.set(layerOf(region), {
      ...own,
      start: lesser(start, own.start),
      end: greater(end, own.end),
    });
  }
  return [...banks.values()].sort((a, b) => a.number - b.number);
}

/** A section that `.org` has fixed goes into the bank of its group, or else into the only one at its addresses. */
export function bankFixedSections(
  inputs: readonly InputSection[],
  target: TargetInfo,
  { regions, groups }: Layout,
  diagnostics: Diagnostics,
): void {
  if (regions.every(({ bank }) => bank === undefined)) return;
  const named = new Map(groups.flatMap(({ sections, region }) => sections.map(({ text }) => [text, region])));
  const byMemory = new Map<number, Region[]>();
  for (const region of regions) getOrCreate(byMemory, memoryIndex(target, region.memory?.text), () => []).push(region);
  for (const input of inputs.filter((each) => !isRelocatable(each))) {
    const { name, memory } = input.section;
    const holders = (byMemory.get(memory) ?? []).filter(
      ({ origin, size }) => input.address >= origin && input.address < origin + size,
    );
    const wanted = findByName(named, name) ?? named.get("*");
    const own = wanted && holders.filter((each) => layerOf(each) === layerOf(wanted));
    const [region, other] = own?.length ? own.slice(0, 1) : holders;
    if (other && holders.some(({ bank }) => bank !== undefined) && !isEmpty(input)) {
      const choice = `could lie in ${describeRegion(region)} or in ${describeRegion(other)}`;
      diagnostics.error(placeOfInput(input), `${describeInput(input)} ${choice}; name it in a group of its bank`);
    } else if (region?.bank !== undefined && !other) {
      const excess = endOf(input) - region.origin - region.size;
      if (excess > 0n) {
        const overflow = `overflows ${describeRegion(region)} by ${countUnits(excess, target.memories[memory])}`;
        diagnostics.error(placeOfInput(input), `${describeInput(input)} ${overflow}`);
      }
      input.loadAddress = input.address;
      putInLayer([input], { region }, target, diagnostics);
    }
  }
}

/** Called once a group's sections have their addresses, and their load addresses within its `load` region. */
export function putInLayer(
  inputs: readonly InputSection[],
  { region, load }: Pick<LayoutGroup, "region" | "load">,
  target: TargetInfo,
  diagnostics: Diagnostics,
): void {
  const holder = load ?? region;
  const store = storeOf(holder, target);
  for (const input of inputs) {
    input.bank = region.bank;
    input.layer = region.bank !== undefined || load ? layerOf(region) : undefined;
    if (holder.bank === undefined || input.section.kind === "zeroed" || isEmpty(input)) continue;
    if (store) {
      input.loadAddress += store.start - holder.origin;
      input.loadMemory = store.memory === input.section.memory ? undefined : store.memory;
    } else {
      const problem = `nothing holds the contents of ${describeInput(input)}`;
      diagnostics.error(
        holder.name.span,
        `${problem}; give region '${holder.name.text}' a 'store', such as 'store: rom'`,
      );
    }
  }
}
