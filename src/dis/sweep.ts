// Finds the instructions in code, which may hold data too.
//
// Decoding runs from one boundary to the next, so that data can mislead it only up to there. The symbols are the first
// boundaries. If a branch then leads into the middle of an instruction, all branch targets are added and the section
// is decoded once more.
import { type Decoded, decodeAs, instructionsOf, originOf, placedAt } from "../isa/codec.ts";
import { Decoder } from "../isa/decoder.ts";
import { inMode } from "../isa/decoding.ts";
import { writtenFormsOf } from "../isa/families.ts";
import type { Instruction, Isa } from "../isa/model.ts";
import { constantsOf, withConstants } from "../isa/pool.ts";
import { type BitField, readUnits } from "../support/bit-field.ts";
import { inputError } from "../support/diagnostics.ts";
import { getOrCreate } from "../support/maps.ts";
import { firstIndexWhere } from "../support/search.ts";
import { type Binary, type Location, locationIn, modeAt, type Patch, type Section } from "./binary.ts";
import { isText, MIN_TEXT, type Statement, unitAt } from "./data.ts";
import { LiteralFinder } from "./literals.ts";
import { usesOf } from "./operand-uses.ts";

const MAX_LINES = 2_000_000;
/** Zeros that would fill this many aligned instructions are data, even if they decode. */
const MIN_ZERO_RUN = 16;

/** An instruction, a constant of a pool, or data that relocations fill in. What lies between items is plain data. */
export interface Item {
  readonly offset: number;
  readonly units: number;
  readonly decoded?: Decoded;
  /** Further ways to write it, for when the assembler would make something else of `decoded`. */
  readonly others?: readonly Decoded[];
  readonly patches: readonly Patch[];
}

export interface FormattedItem extends Item {
  readonly statements: readonly Statement[];
}

export const fieldKey = ({ runs }: BitField): string =>
  runs.map(({ from, to, length }) => [from, to, length]).join(" ");

export function checkLength(lines: number): void {
  if (lines > MAX_LINES) throw inputError(undefined, `the disassembly would have more than ${MAX_LINES} lines`);
}

/** Where an operand that is relative, or computed from `pc`, points, counted from the start of the instruction. */
export function distanceOf({ instruction, values, addresses }: Decoded, operand: number): bigint {
  const { relativeTo, range } = instruction.operands[operand];
  if (!relativeTo) return BigInt.asIntN(range.width, values[operand] - (addresses?.pc ?? 0n));
  return values[operand] + BigInt(originOf(instruction.operands[operand], instruction.length));
}

export class Sweeper {
  readonly literals: LiteralFinder;
  private readonly decoders = new Map<Isa, Decoder>();
  /** In units: the longest instruction, followed by the longest zone of constants. */
  private readonly maxLength: number;
  private readonly byField = new Map<string, Instruction[]>();

  constructor(
    private readonly isa: Isa,
    private readonly binary: Binary,
  ) {
    this.literals = new LiteralFinder(isa);
    let [longest, zoneUnits] = [1, 0];
    for (const instruction of instructionsOf(isa)) {
      longest = Math.max(longest, instruction.length);
      for (const { spelling } of instruction.operands) {
        if (spelling?.zone) zoneUnits = spelling.zone.units * spelling.zone.maxWords;
      }
      if (instruction.stems) continue;
      for (const field of instruction.fields) getOrCreate(this.byField, fieldKey(field), () => []).push(instruction);
    }
    this.maxLength = longest + zoneUnits;
  }

  sweepAll(): Map<Section, Item[]> {
    const items = new Map<Section, Item[]>();
    const targets = new Map<Section, Set<number>>();
    let count = 0;
    for (const section of this.binary.sections) {
      const found = this.sweep(section, new Set());
      items.set(section, found);
      count += found.length;
      checkLength(count);
      for (const target of found.flatMap((item) => this.targetsOf(section, item))) {
        getOrCreate(targets, target.section, () => new Set()).add(target.offset);
      }
    }
    for (const [section, offsets] of targets) {
      const boundaries = new Set([...offsets].filter((offset) => this.isAligned(section, offset)));
      const starts = new Set<number>();
      for (const { offset, units } of items.get(section) ?? []) {
        starts.add(offset);
        // What is known to be an instruction stays whole, even if a branch leads into it.
        if (!startsCode(section, offset, boundaries)) continue;
        for (let inner = 1; inner < units; inner++) boundaries.delete(offset + inner);
      }
      if ([...boundaries].some((offset) => !starts.has(offset))) items.set(section, this.sweep(section, boundaries));
    }
    return items;
  }

  /** The place that an operand names, if the behaviour uses it as an address. */
  locationOf(section: Section, offset: number, decoded: Decoded, operand: number): Location | undefined {
    const memory = usesOf(decoded.instruction, this.isa).get(operand)?.memory;
    if (!memory) return undefined;
    const wrapped = (address: bigint) =>
      this.binary.locationOf(memory, BigInt.asUintN(memory.addressBits, address), section);
    const { relativeTo, followsPc } = decoded.instruction.operands[operand];
    if (!relativeTo && !(followsPc && section.address === undefined)) return wrapped(decoded.values[operand]);
    const target = BigInt(offset) + distanceOf(decoded, operand);
    if (section.address !== undefined) return wrapped(section.address + target);
    return locationIn(section, target);
  }

  /** An instruction with its constants in place of their slots, and the relocations of those by operand index. */
  withConstants(section: Section, { offset, decoded }: Item) {
    const places = decoded ? this.constantPlaces(section, offset, decoded) : [];
    if (!decoded || places.length === 0 || places.some(({ at, units }) => at < 0 || at + units > section.size))
      return undefined;
    const { address = 0n, contents, memory, patches: all } = section;
    const patches = new Map<number, Patch>();
    for (const { operand, at } of places) {
      const patch = all[firstIndexWhere(all.length, (index) => all[index].offset >= at)];
      if (patch?.offset === at) patches.set(operand, patch);
    }
    const read = (at: bigint, units: number) => readUnits(contents, Number(at - address), units, memory);
    return { decoded: withConstants(decoded, address + BigInt(offset), this.isa, read), patches };
  }

  private constantPlaces({ address = 0n }: Section, offset: number, decoded: Decoded) {
    return constantsOf(decoded, address + BigInt(offset), this.isa).map((constant) => {
      return { ...constant, at: Number(constant.address - address) };
    });
  }

  private targetsOf(section: Section, item: Item): Location[] {
    const filled = this.withConstants(section, item);
    const { offset, patches } = item;
    const { decoded } = filled ?? item;
    if (!decoded || patches.length > 0 || filled?.patches.size) return [];
    return [...usesOf(decoded.instruction, this.isa)].flatMap(
      ([operand, { isTarget }]) => (isTarget && this.locationOf(section, offset, decoded, operand)) || [],
    );
  }

  private isaAt(section: Section, offset: number): Isa {
    return inMode(this.isa, modeAt(section, offset));
  }

  /** An instruction would raise the alignment of a section that lacks it, and so move the section. */
  private isAligned(section: Section, offset: number): boolean {
    const { kind, address, alignment } = section;
    const { align } = this.isaAt(section, offset).options;
    if (kind !== "code" || (address === undefined && alignment % align !== 0)) return false;
    return (Number((address ?? 0n) % BigInt(align)) + offset) % align === 0;
  }

  private sweep(section: Section, targets: ReadonlySet<number>): Item[] {
    const patched = clustersOf(section.patches);
    if (section.kind !== "code") return [...patched.values()];
    const modeStarts = section.modeStarts.map(({ offset }) => offset);
    const nextStop = stopFinder(section, [...targets, ...patched.keys(), ...modeStarts]);
    const items: Item[] = [];
    const constants = new Map<number, number>();
    let objectEnd = 0;
    for (let offset = 0; offset < section.size; ) {
      const cluster = patched.get(offset);
      const labels = section.labels.get(offset) ?? [];
      for (const { type, size } of labels) if (type === "object") objectEnd = Math.max(objectEnd, offset + size);
      if (cluster) {
        const isData = offset < objectEnd || constants.has(offset);
        const [decoded, ...others] = isData ? [] : this.decodePatched(section, cluster);
        if (decoded) this.noteConstants(section, offset, decoded, constants);
        items.push({ ...cluster, decoded, others });
        offset += cluster.units;
        continue;
      }
      const end = nextStop(offset);
      const isCode = startsCode(section, offset, targets);
      if (isCode) constants.delete(offset);
      if (isCode || labels.length === 0 || !holdsText(section, offset, end)) {
        this.decodeStretch(section, Math.max(offset, objectEnd), end, items, constants);
      }
      offset = end;
    }
    return items;
  }

  private noteConstants(section: Section, offset: number, decoded: Decoded, constants: Map<number, number>): void {
    const literal = this.literals.find(section, offset, decoded);
    if (literal) constants.set(literal.at, literal.units);
    if (!this.isa.options.pool) return;
    for (const { at, units } of this.constantPlaces(section, offset, decoded)) constants.set(at, units);
  }

  /** `constants` maps the offset of each pooled constant that the instructions so far use to its size. */
  private decodeStretch(section: Section, start: number, end: number, items: Item[], constants: Map<number, number>) {
    const { align } = this.isaAt(section, start).options;
    let zerosEnd = start;
    for (let offset = start; offset < end; ) {
      zerosEnd = Math.max(zerosEnd, offset);
      while (zerosEnd < end && unitAt(section, zerosEnd) === 0n) zerosEnd++;
      const zeros = zerosEnd - offset;
      const units = constants.get(offset);
      if (units && offset + units <= end) {
        checkLength(items.push({ offset, units, patches: [] }));
        offset += units;
      } else if (!this.isAligned(section, offset)) {
        offset++;
      } else if (zeros >= MIN_ZERO_RUN * align) {
        offset += zeros - (zeros % align);
      } else {
        const candidates = this.decodeAt(section, offset, Math.min(this.maxLength, end - offset));
        const [decoded, ...others] = candidates;
        const units = candidates.at(0)?.instruction.length ?? align;
        if (decoded) checkLength(items.push({ offset, units, decoded, others, patches: [] }));
        if (decoded) this.noteConstants(section, offset, decoded, constants);
        offset += units;
      }
    }
  }

  private decodeAt(section: Section, offset: number, available: number): Decoded[] {
    const bits = readUnits(section.contents, offset, available, section.memory);
    const isa = this.isaAt(section, offset);
    const decoded = getOrCreate(this.decoders, isa, () => new Decoder(isa)).decode(bits, available);
    if (!decoded) return [];
    const pc = (section.address ?? 0n) + BigInt(offset);
    return writtenFormsOf(placedAt(decoded, { pc, next: pc + BigInt(decoded.instruction.length) }), bits, available);
  }

  /** Looks an instruction up by its relocated fields. They are still zero, which could make it decode as another. */
  private decodePatched(section: Section, { offset, units, patches }: Item): Decoded[] {
    const keys = new Set(patches.map(({ field }) => fieldKey(field)));
    const isOne = keys.size === patches.length && patches.every((patch) => patch.offset === offset);
    if (!isOne || !this.isAligned(section, offset)) return [];
    const bits = readUnits(section.contents, offset, units, section.memory);
    const isa = this.isaAt(section, offset);
    const hasPatchedFields = ({ fields, operands }: Instruction) =>
      fields.filter((field, index) => !operands[index]?.names && keys.has(fieldKey(field))).length === keys.size;
    for (const instruction of this.byField.get(fieldKey(patches[0].field)) ?? []) {
      const { length, mask } = instruction;
      if (length !== units || (bits & mask) !== instruction.bits) continue;
      if (isa !== this.isa && !isa.forms.includes(instruction)) continue;
      const values = hasPatchedFields(instruction) && decodeAs({ ...instruction, condition: undefined }, bits)?.values;
      if (values)
        return writtenFormsOf({ instruction, values }, bits, units).filter((each) =>
          hasPatchedFields(each.instruction),
        );
    }
    return this.decodeAt(section, offset, units).filter(
      ({ instruction }) => instruction.length === units && hasPatchedFields(instruction),
    );
  }
}

/** Returns a search for the first label, or other stop, after an offset. The section's end is the last stop. */
export function stopFinder({ labels, size }: Section, others: readonly number[]): (offset: number) => number {
  const stops = [...labels.keys(), ...others, size].sort((a, b) => a - b);
  return (offset) => stops[firstIndexWhere(stops.length, (index) => stops[index] > offset)];
}

function startsCode({ labels }: Section, offset: number, targets: ReadonlySet<number>): boolean {
  return targets.has(offset) || (labels.get(offset) ?? []).some(({ type }) => type === "function");
}

/** Joins the relocations that share units. */
function clustersOf(patches: readonly Patch[]): Map<number, Item> {
  const clusters: { offset: number; units: number; patches: Patch[] }[] = [];
  for (const patch of patches) {
    const last = clusters.at(-1);
    if (last && patch.offset < last.offset + last.units) {
      last.units = Math.max(last.units, patch.offset + patch.units - last.offset);
      last.patches.push(patch);
    } else {
      clusters.push({ offset: patch.offset, units: patch.units, patches: [patch] });
    }
  }
  return new Map(clusters.map((cluster) => [cluster.offset, cluster]));
}

/** Whether a stretch starts with some text, and has nothing else but zeros. */
function holdsText(section: Section, start: number, end: number): boolean {
  if (end - start < MIN_TEXT) return false;
  for (let offset = start; offset < end; offset++) {
    const unit = unitAt(section, offset);
    if (!isText(unit) && (unit !== 0n || offset < start + MIN_TEXT)) return false;
  }
  return true;
}
