// Tells apart the sections of a program that run at the same addresses, and says which of them is there now.
//
// A section that a window shows is in the bank that its load address gives. Any other that shares its addresses is an
// overlay, which the program copies into place. Nothing announces that copy, so the overlay that is there is the one
// whose contents agree with the memory, for the longest way around the address in question.
import { type AddressSource, addressIndexOf } from "../elf/address-index.ts";
import type { Executable, LoadedSection } from "../elf/model.ts";
import { isCopied } from "../elf/stored.ts";
import type { Isa, Window } from "../isa/model.ts";
import { bankOf, inBank, withoutBank } from "../machine/banked-address.ts";
import { readUnits } from "../support/bit-field.ts";
import { getOrCreate } from "../support/maps.ts";
import type { SparseMemory } from "./state/memory.ts";
import type { Windows } from "./state/windows.ts";

/** Overlays that agree with the memory this far on both sides of an address are not told apart. */
const MAX_DISTANCE = 1024;

const known = new WeakMap<Executable, ProgramBanks>();

export const banksOf = (isa: Isa, executable: Executable): ProgramBanks =>
  getOrCreate(known, executable, () => new ProgramBanks(isa, executable));

export class ProgramBanks {
  /** False if no address of code can be in a bank. */
  readonly isBanked: boolean;
  private readonly windows: readonly Window[];
  /** The number of each overlay, by the index of its section. */
  private readonly overlays = new Map<number, number>();

  constructor(
    private readonly isa: Isa,
    private readonly executable: Executable,
  ) {
    this.windows = isa.windows.filter(({ memory }) => memory.index === 0);
    if (executable.sections.some((each) => isCopied(each) || each.bank !== undefined)) this.numberOverlays();
    this.isBanked = this.windows.length > 0 || this.overlays.size > 0;
  }

  /** The bank that holds a section's unit at an address. */
  ofSection(index: number, address = this.executable.sections[index].address): number | undefined {
    return this.shownBank(this.executable.sections[index], address) ?? this.overlays.get(index);
  }

  /** The bank that is at an address of the code memory now. */
  mappedAt(address: bigint, windows: Windows): number | undefined {
    const here = addressIndexOf(this.executable).sectionsAt(address);
    const overlays = here.filter((index) => this.overlays.has(index));
    const resident = this.residentAmong(overlays, address, windows.memories[0]);
    if (resident !== undefined) return this.overlays.get(resident);
    const view = windows.viewAt(this.isa.codeMemory, address);
    return view && here.every((index) => this.ofSection(index, address) !== undefined) ? view.bank : undefined;
  }

  /** The label and the line of a banked address. */
  find(banked: bigint): AddressSource {
    const index = addressIndexOf(this.executable);
    if (!this.isBanked) return index.find(banked);
    const [address, bank] = [withoutBank(banked), bankOf(banked)];
    const within = index.sectionsAt(address).find((each) => this.ofSection(each, address) === bank);
    if (within !== undefined) return { symbol: index.labelIn(within, address), ...index.lineIn(within, address) };
    const before = index.sectionsAt(address, 1n).find((each) => this.ofSection(each, address - 1n) === bank);
    return before === undefined ? {} : { symbol: index.labelIn(before, address) };
  }

  /** Whether a bank can be at an address at all. */
  canHold(bank: number, address: bigint): boolean {
    const isInWindow = this.windows.some(({ start, end, banks }) => address >= start && address < end && bank < banks);
    return (
      isInWindow ||
      addressIndexOf(this.executable)
        .sectionsAt(address)
        .some((index) => this.overlays.get(index) === bank)
    );
  }

  /** An address in a section, with its bank. */
  banked(section: number, address: bigint): bigint {
    return this.isBanked ? inBank(address, this.ofSection(section, address)) : address;
  }

  /** A section that is stored for a window, but where no bank puts it at its address. */
  findMisplaced(): { section: LoadedSection; window: Window } | undefined {
    for (const section of this.executable.sections) {
      const window = section.bank === undefined ? undefined : this.windowAt(section, section.address);
      const isForWindow = window && window.store.index === section.loadMemory;
      if (isForWindow && this.shownBank(section, section.address) === undefined) return { section, window };
    }
    return undefined;
  }

  private windowAt({ memory }: LoadedSection, address: bigint): Window | undefined {
    return memory === 0 ? this.windows.find(({ start, end }) => address >= start && address < end) : undefined;
  }

  private shownBank(section: LoadedSection, address: bigint): number | undefined {
    const window = this.windowAt(section, address);
    if (!window) return undefined;
    if (!isCopied(section)) return section.bank ?? Number(window.register.initial);
    if (section.loadMemory !== window.store.index) return undefined;
    const [base, size] = [section.loadAddress - section.address + window.start, BigInt(window.size)];
    return base % size === 0n && base >= 0n ? Number(base / size) : undefined;
  }

  /** An overlay has the number that the layout gave it, or else the lowest that those around it leave free. */
  private numberOverlays(): void {
    const { executable, overlays } = this;
    const isCandidate = (section: LoadedSection) =>
      section.memory === 0 && this.shownBank(section, section.address) === undefined;
    const candidates = [...executable.sections.entries()].filter(([, section]) => isCandidate(section));
    for (const [index, { bank }] of candidates) if (bank !== undefined) overlays.set(index, bank);
    candidates.sort(([, a], [, b]) => Number(a.address - b.address || a.loadAddress - b.loadAddress));
    for (const [, { address }] of candidates) {
      const sharing = addressIndexOf(executable).sectionsAt(address);
      if (sharing.length < 2) continue;
      const taken = new Set(sharing.map((index) => this.ofSection(index, address)));
      let free = 0;
      for (const index of sharing.filter((each) => this.ofSection(each, address) === undefined)) {
        while (taken.has(free)) free++;
        overlays.set(index, free++);
      }
    }
  }

  private residentAmong(overlays: readonly number[], address: bigint, memory: SparseMemory): number | undefined {
    const { sections } = this.executable;
    const agreesAt = (at: bigint) => (index: number) => {
      const { address: start, size, contents } = sections[index];
      const offset = Number(at - start);
      return offset < 0 || offset >= size || readUnits(contents, offset, 1, memory.space) === memory.unitAt(at);
    };
    let left = overlays.filter((index) => sections[index].contents.length > 0).filter(agreesAt(address));
    for (let step = 1; left.length > 1 && step <= 2 * MAX_DISTANCE; step++) {
      const agreeing = left.filter(agreesAt(address + BigInt(step % 2 === 1 ? (step + 1) / 2 : -step / 2)));
      if (agreeing.length > 0) left = agreeing;
    }
    return left.at(0);
  }
}
