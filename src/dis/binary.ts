// An executable or an object, as the disassembler sees both: sections with labels, under names fit for one source.
import type {
  Section as ElfSection,
  ElfSymbol,
  Executable,
  LoadedSection,
  LoadPlace,
  Module,
  ObjectFile,
  Relocation,
} from "../elf/model.ts";
import { isCopied, storedRuns } from "../elf/stored.ts";
import { markedMode } from "../isa/decoding.ts";
import type { Isa, Memory } from "../isa/model.ts";
import { banksOf } from "../sim/program-banks.ts";
import { bytesPerUnit } from "../support/bit-field.ts";
import { hex } from "../support/bytes.ts";
import { inputError } from "../support/diagnostics.ts";
import { type Expression, substitute } from "../support/expression.ts";
import { getOrCreate } from "../support/maps.ts";
import { firstIndexWhere } from "../support/search.ts";
import { legalNamer, UniqueNames } from "./names.ts";

export interface Location {
  readonly section: Section;
  readonly offset: number;
}

export interface Label extends Pick<ElfSymbol, "binding" | "type" | "size"> {
  /** Empty for the symbol that stands for a whole section. */
  readonly name: string;
  /** Undefined if another file defines it. */
  readonly value: Location | bigint | undefined;
  /** Whether the disassembler made it up. */
  readonly isInvented?: boolean;
}

export type Formula = Expression<Label | "here">;

/** A relocation that fills in a field, as opposed to one that only checks a value. */
export interface Patch extends Pick<Relocation, "offset" | "units" | "field"> {
  readonly value: Formula;
}

/** What the flags of a section in an object tell the linker. */
type Linkage = Pick<Module["sections"][number], "group" | "isRetained">;

export interface Section extends Omit<ElfSection, "memory">, Linkage {
  readonly memory: Memory;
  /** Undefined if the linker places it. */
  readonly address: bigint | undefined;
  /** Set if sections of other banks may have the same addresses. */
  bank?: number;
  /** A remark for its heading. */
  note?: string;
  readonly labels: Map<number, Label[]>;
  /** Sorted by offset. */
  readonly patches: Patch[];
  /** By offset, the values that the linker only checks. A computed operand is among those of its instruction. */
  readonly checks: Map<number, Patch[]>;
  /** Where the code of each decoder mode starts, sorted by offset. */
  readonly modeStarts: { readonly offset: number; readonly mode: number }[];
}

/** The decoder mode at an offset. Code that no symbol marks is taken to be in the first mode. */
export function modeAt({ modeStarts }: Section, offset: number): number {
  return modeStarts[firstIndexWhere(modeStarts.length, (index) => modeStarts[index].offset > offset) - 1]?.mode ?? 0;
}

type FixedSection = Section & { readonly address: bigint };

function fixedSections(sections: readonly Section[], memory: Memory): FixedSection[] {
  const fixed = sections.filter((each): each is FixedSection => each.memory === memory && each.address !== undefined);
  return fixed.filter(({ bank }) => bank === undefined).sort((a, b) => Number(a.address - b.address));
}

export const locationIn = (section: Section, offset: bigint): Location | undefined =>
  offset >= 0n && offset <= section.size ? { section, offset: Number(offset) } : undefined;

export const ENTRY = "_start";
export const STANDARD_SECTIONS = { code: ".text", data: ".data", constant: ".rodata", zeroed: ".bss" };
const PLAIN = { binding: "local", type: "none", size: 0 } as const;

export class Binary {
  readonly sections: Section[] = [];
  /** The symbols of the file, without the labels that the disassembler invents. */
  readonly symbols: Label[] = [];
  private readonly names = new UniqueNames("_");
  private readonly byName = new Map<string, Label>();
  private readonly legal: (name: string) => string;
  private readonly sectionNames = new UniqueNames(".");
  private readonly fixedNames = new Map<string, string>();
  /** For each memory, the sections that have an address, sorted by it. */
  private fixed: FixedSection[][] | undefined;
  private readonly banked: FixedSection[] = [];

  constructor(
    private readonly isa: Isa,
    file: Executable | ObjectFile,
  ) {
    this.legal = legalNamer(isa);
    if ("entry" in file) this.addExecutable(file);
    else this.addObject(file);
    for (const { modeStarts } of this.sections) modeStarts.sort((a, b) => a.offset - b.offset);
  }

  named(name: string): Label | undefined {
    return this.byName.get(name);
  }

  /**
   * Finds an address in the sections. The address just after a section belongs to it, unless another starts there.
   * An address that several banks have is found only from a section of one of them.
   */
  locationOf(memory: Memory, address: bigint, from?: Section): Location | undefined {
    const holders = this.banked.filter(
      (each) => each.memory === memory && address >= each.address && address - each.address < each.size,
    );
    const banked = holders.length === 1 ? holders[0] : holders.find(({ bank }) => bank === from?.bank);
    if (banked) return locationIn(banked, address - banked.address);
    this.fixed ??= this.isa.memories.map((each) => fixedSections(this.sections, each));
    const sections = this.fixed[memory.index];
    const section = sections[firstIndexWhere(sections.length, (index) => sections[index].address > address) - 1];
    return section && locationIn(section, address - section.address);
  }

  /** A label that means this place whatever the linker does. */
  findLabel({ section, offset }: Location): Label | undefined {
    return section.labels.get(offset)?.find(({ binding }) => binding !== "weak");
  }

  labelAt(place: Location): Label {
    const { section, offset } = place;
    // An assembler with labels of its own kinds does not know that `.L` starts a name for the whole file.
    const { labels = [], localMarks = [] } = this.isa.options.habits ?? {};
    const start = labels.length + localMarks.length > 0 ? "L" : ".L";
    const invent = () => this.names.take(start + ((section.address ?? 0n) + BigInt(offset)).toString(16));
    return this.findLabel(place) ?? this.attach({ ...PLAIN, name: invent(), value: place, isInvented: true });
  }

  private addExecutable(executable: Executable): void {
    const { entry, sections: loaded, symbols: labels, mappingSymbols = [], target } = executable;
    const banks = banksOf(this.isa, executable);
    const stores = target?.memories.filter(({ isFromLayout }) => isFromLayout) ?? [];
    const isInStore = ({ loadMemory = 0 }: LoadPlace) => target?.memories[loadMemory].isFromLayout;
    const symbols = [...labels, ...mappingSymbols.filter(({ name }) => markedMode(this.isa, name) !== undefined)];
    const { memories, codeMemory, dataMemory } = this.isa;
    for (const section of loaded) {
      if (section.loadMemory !== undefined)
        this.checkMemories(isInStore(section) ? { ...section, loadMemory: 0 } : section);
    }
    const runs = storedRuns(loaded, stores.length > 0 && target ? target.memories : memories);
    const placed = loaded.map((source, index) => {
      const { address, kind, memory, loadMemory } = source;
      const bank = source.bank ?? banks.ofSection(index);
      const isSwitchedIn = bank !== undefined && (loadMemory !== undefined || !isCopied(source));
      if (isSwitchedIn || isInStore(source)) return this.addBanked(source, bank);
      if (!isCopied(source) || kind === "zeroed") return this.addSection(source, address);
      // Source cannot give a load address. So the image goes where it is loaded, and room is kept where it runs.
      const run = runs[index];
      const imageKind = loadMemory === undefined ? kind : "constant";
      const image = { ...source, ...run, kind: imageKind, name: `${run.name}.image` };
      const added = run.size > 0 ? this.addSection(image, run.address) : undefined;
      if (added && bank !== undefined) added.note = `overlay ${bank}, which runs at ${hex(address)}`;
      if (bank !== undefined) return undefined; // Overlays share their room.
      const room = { ...source, kind: "zeroed" as const, contents: new Uint8Array(0) };
      return memory === dataMemory.index || memory !== codeMemory.index ? this.addSection(room, address) : undefined;
    });
    const start = this.locationOf(this.isa.codeMemory, entry) ?? entry;
    this.addSymbol({ ...PLAIN, binding: "global", type: "function", name: ENTRY }, start);
    const isGlobal = ({ binding }: ElfSymbol) => binding !== "local";
    for (const symbol of [...symbols.filter(isGlobal), ...symbols.filter((each) => !isGlobal(each))]) {
      const { name, type, section: index, value } = symbol;
      if (type === "section" || index === "undefined" || (name === ENTRY && value === entry)) continue;
      const section = typeof index === "number" ? placed[index] : undefined;
      const location = section && locationIn(section, value - (section.address ?? 0n));
      this.addSymbol({ ...symbol, binding: isGlobal(symbol) ? "global" : "local" }, location ?? value);
    }
  }

  /** A bank stays where it runs. The layout that it was linked with stores it again, by the section's name. */
  private addBanked(source: LoadedSection, bank: number | undefined): Section {
    const { address, loadMemory: _, ...rest } = source;
    const section = this.addSection(rest, address);
    if (bank !== undefined) this.banked.push(Object.assign(section, { address, bank, note: `bank ${bank}` }));
    return section;
  }

  private addObject(object: ObjectFile): void {
    const { importsFirst, origin } = this.isa.options;
    const modules = [object, ...object.imports];
    // In the linker's order, so that it places them as before under their new names.
    const byName = new Map<string, Module["sections"][number][]>();
    for (const section of (importsFirst ? [...object.imports, object] : modules).flatMap(({ sections }) => sections)) {
      const { address, kind, memory, name } = section;
      getOrCreate(byName, `${address === undefined} ${kind} ${memory} ${name}`, () => []).push(section);
    }
    const added = new Map([...byName.values()].flat().map((each) => [each, this.addSection(each, each.address)]));
    const meaningOf = ({ sections }: Module, { section: index, value }: ElfSymbol): Label["value"] => {
      if (typeof index !== "number") return index === "absolute" ? value : undefined;
      const section = added.get(sections[index]);
      return section && { section, offset: Number(value) };
    };

    const shared = new Map<string, Label>();
    for (const [name, [module, symbol]] of sharedSymbols(modules)) {
      // Other objects know it by this name, so it stays even if it is a register's.
      const isWord = /^[A-Za-z_][\w.$]*$/.test(name);
      shared.set(name, this.addSymbol(symbol, meaningOf(module, symbol), isWord ? name : undefined));
    }
    for (const module of modules) {
      const labels = module.symbols.map((symbol): Label => {
        const value = meaningOf(module, symbol);
        if (symbol.type === "section") return { ...symbol, name: "", value };
        return (symbol.binding === "local" ? undefined : shared.get(symbol.name)) ?? this.addSymbol(symbol, value);
      });
      for (const section of module.sections) {
        for (const { value, ...rest } of section.relocations.toSorted((a, b) => a.offset - b.offset)) {
          const formula = substitute(value, (leaf): Formula => {
            return { kind: "leaf", leaf: leaf === "here" ? leaf : labels[leaf] };
          });
          const owner = added.get(section);
          const list =
            owner && rest.field.runs.length === 0 ? getOrCreate(owner.checks, rest.offset, () => []) : owner?.patches;
          list?.push({ ...rest, value: formula });
        }
      }
    }

    // The program starts at the object's own code, which one source cannot tell from that of its imports.
    const own = object.sections.find(({ kind, address = origin }) => kind === "code" && address >= origin);
    const section = own && added.get(own);
    if (importsFirst && section && object.imports.length > 0 && !this.named(ENTRY)) {
      this.addSymbol({ ...PLAIN, name: ENTRY }, { section, offset: 0 });
    }
  }

  private addSymbol(symbol: Omit<Label, "value">, value: Label["value"], name = this.legal(symbol.name)): Label {
    const { binding, type, size } = symbol;
    const mode = markedMode(this.isa, symbol.name);
    if (mode !== undefined && typeof value === "object") {
      value.section.modeStarts.push({ offset: value.offset, mode });
      return { name: "", binding, type, size, value };
    }
    // Each file that includes some definitions has its own copy of them.
    const twin = this.named(name);
    if (typeof value === "bigint" && binding === "local" && twin?.value === value) return twin;
    const label = this.attach({ name: this.names.take(name), binding, type, size, value });
    this.symbols.push(label);
    return label;
  }

  private attach(label: Label): Label {
    const { name, value } = label;
    this.byName.set(name, label);
    if (typeof value === "object") getOrCreate(value.section.labels, value.offset, () => []).push(label);
    return label;
  }

  /** The description need not be the one that the file was built with. */
  private checkMemories(section: ElfSection & { readonly loadMemory?: number }): void {
    const { name, kind, size, contents, loadMemory = 0 } = section;
    const { memories, codeMemory, dataMemory } = this.isa;
    const memory = kind === "code" ? codeMemory : (memories.at(section.memory) ?? dataMemory);
    const bytes = kind === "zeroed" ? 0 : size * bytesPerUnit(memory);
    if (section.memory !== memory.index || contents.length !== bytes || loadMemory >= memories.length) {
      throw inputError(undefined, `the ${kind} section '${name}' was not made for the memory '${memory.name}'`);
    }
  }

  private addSection(source: ElfSection & Linkage, address: bigint | undefined): Section {
    this.checkMemories(source);
    const { kind, alignment, size, contents, group, isRetained } = source;
    const memory = this.isa.memories[source.memory];
    const word = source.name.replace(/[^\w.]/g, "_");
    // The assembler takes these names to mean a kind, whatever the flags say.
    const meant = word === ".text" ? "code" : /^\.[st]?bss(\.|$)/.test(word) ? "zeroed" : kind;
    const wanted = meant === kind && /^\.?[a-z_]/i.test(word) ? word : STANDARD_SECTIONS[kind] + word;
    const fresh = () => this.sectionNames.take(wanted);
    const key = `${kind} ${memory.index} ${wanted}`;
    const name = address === undefined ? fresh() : getOrCreate(this.fixedNames, key, fresh);
    const section = {
      name,
      kind,
      group,
      isRetained,
      memory,
      alignment,
      size,
      contents,
      address,
      labels: new Map(),
      patches: [],
      modeStarts: [],
      checks: new Map(),
    };
    this.sections.push(section);
    return section;
  }
}

/** For each name that is not local, the symbol that linking the modules would choose. */
function sharedSymbols(modules: readonly Module[]): Map<string, [Module, ElfSymbol]> {
  const rank = ({ section, binding }: ElfSymbol) => (section === "undefined" ? 0 : 2) + (binding === "weak" ? 0 : 1);
  const best = new Map<string, [Module, ElfSymbol]>();
  for (const module of modules) {
    for (const symbol of module.symbols) {
      const rival = best.get(symbol.name)?.[1];
      if (symbol.binding !== "local" && (!rival || rank(symbol) > rank(rival))) best.set(symbol.name, [module, symbol]);
    }
  }
  return best;
}
