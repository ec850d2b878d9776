// The memories of a machine, and the windows through which some of them show a bank of another.
//
// A window holds a copy of its bank. So an access to it is an ordinary access, in both engines, and only a switch has
// work to do: it copies the old bank back and the new one in. While a bank is shown, the window's copy is the true one.
// The rare ways around a window keep the copies alike: an access to the store itself, and a store to units that two
// windows show at once. The latter are watched, so that compiled code leaves them to the interpreter.
import type { Isa, Memory, Window } from "../../isa/model.ts";
import { MachineFault } from "../../machine/result.ts";
import { bytesPerUnit } from "../../support/bit-field.ts";
import { type Bits, toBigInt } from "./bits.ts";
import { SparseMemory, type StorageBudget } from "./memory.ts";

/** A window, and what it shows now. */
export interface View extends Window {
  bank: number;
  /** Where the bank starts in the store. */
  base: bigint;
  /** Whether another window shows some of the same units. */
  isMirrored: boolean;
}

export class Windows {
  readonly memories: readonly SparseMemory[];
  readonly views: readonly View[];
  /** Called when a window's contents have changed other than by a store to its addresses. */
  onChange: ((view: View) => void) | undefined;
  hasMirrors = false;

  constructor({ memories, windows }: Isa, budget: StorageBudget) {
    this.memories = memories.map((space) => {
      if (windows.some(({ store }) => store === space)) return new BankStore(space, budget, this);
      if (windows.some(({ memory }) => memory === space)) return new WindowedMemory(space, budget, this);
      return new SparseMemory(space, budget);
    });
    this.views = windows.map((window) => {
      const { initial } = window.register;
      return { ...window, bank: Number(initial), base: initial * BigInt(window.size), isMirrored: false };
    });
  }

  /** Called once the program is loaded, and before it runs. */
  open(): void {
    for (const view of this.views) {
      this.memories[view.memory.index].claim(view.start, view.size);
      this.copyIn(view, view.base, view.size);
    }
    for (const view of this.views) this.findMirrors(view);
  }

  viewAt(memory: Memory, address: bigint): View | undefined {
    return this.views.find((view) => view.memory === memory && address >= view.start && address < view.end);
  }

  switchTo(index: number, bank: number): void {
    const view = this.views[index];
    if (bank === view.bank) return;
    if (bank >= view.banks) {
      throw new MachineFault(`the window '${view.register.name}' has no bank ${bank}: the last is ${view.banks - 1}`);
    }
    const base = BigInt(bank) * BigInt(view.size);
    this.copyOut(view, view.base, view.size);
    this.flush(view.store, base, view.size);
    view.bank = bank;
    view.base = base;
    this.copyIn(view, base, view.size);
    this.findMirrors(view);
  }

  /** Brings units of a store up to date with the windows that show them. */
  flush(store: Memory, start: bigint, units: number): void {
    for (const view of this.views) if (view.store === store) this.copyOut(view, start, units);
  }

  /** Brings the windows up to date with units of their store. */
  refresh(store: Memory, start: bigint, units: number, except?: View): void {
    for (const view of this.views) if (view.store === store && view !== except) this.copyIn(view, start, units);
  }

  /** Passes a write to a window on to its store, and to the other windows that show the same units. */
  spread(memory: Memory, address: bigint, units: number, isLoading: boolean): void {
    for (const view of this.views) {
      if (view.memory !== memory || !(view.isMirrored || isLoading)) continue;
      const part = shownPart(view, address - view.start + view.base, units);
      if (!part) continue;
      this.copyOut(view, part.start, part.units);
      this.refresh(view.store, part.start, part.units, view);
      if (view.isMirrored) this.memories[memory.index].watchAll(part.address, part.units);
    }
  }

  private copyIn(view: View, start: bigint, units: number): void {
    const part = shownPart(view, start, units);
    if (!part) return;
    this.memories[view.memory.index].copyFrom(this.memories[view.store.index], part.start, part.address, part.units);
    this.onChange?.(view);
  }

  private copyOut(view: View, start: bigint, units: number): void {
    const part = shownPart(view, start, units);
    if (!part) return;
    this.memories[view.store.index].copyFrom(this.memories[view.memory.index], part.address, part.start, part.units);
  }

  /** Called when `moved` shows a new bank. */
  private findMirrors(moved: View): void {
    for (const view of this.views) {
      const mirrors = this.views.filter((other) => other !== view && overlap(view, other));
      view.isMirrored = mirrors.length > 0;
      for (const other of mirrors) {
        const part = view === moved || other === moved ? shownPart(view, other.base, other.size) : undefined;
        if (part) this.memories[view.memory.index].watchAll(part.address, part.units);
      }
    }
    this.hasMirrors = this.views.some(({ isMirrored }) => isMirrored);
  }
}

function overlap(a: View, b: View): boolean {
  return a.store === b.store && a.bank * a.size < (b.bank + 1) * b.size && b.bank * b.size < (a.bank + 1) * a.size;
}

/** The part of a range of the store that a window shows, with its `address` in the window. */
function shownPart(view: View, from: bigint, units: number) {
  const offset = Number(from - view.base);
  const [first, end] = [Math.max(offset, 0), Math.min(offset + units, view.size)];
  if (first >= end) return undefined;
  return { start: view.base + BigInt(first), address: view.start + BigInt(first), units: end - first };
}

/** A memory that has windows. */
class WindowedMemory extends SparseMemory {
  constructor(
    space: Memory,
    budget: StorageBudget,
    private readonly windows: Windows,
  ) {
    super(space, budget);
  }

  override store(address: Bits, units: number, value: Bits): void {
    super.store(address, units, value);
    if (this.windows.hasMirrors) this.windows.spread(this.space, toBigInt(address), units, false);
  }

  /** What is loaded at a window's addresses goes into the bank that it shows first. */
  override fill(address: bigint, contents: Uint8Array): void {
    super.fill(address, contents);
    this.windows.spread(this.space, address, contents.length / bytesPerUnit(this.space), true);
  }
}

/** A memory that windows show. */
class BankStore extends SparseMemory {
  constructor(
    space: Memory,
    budget: StorageBudget,
    private readonly windows: Windows,
  ) {
    super(space, budget);
  }

  override load(address: Bits, units: number): Bits {
    this.windows.flush(this.space, toBigInt(address), units);
    return super.load(address, units);
  }

  override unitAt(address: Bits): bigint {
    this.windows.flush(this.space, toBigInt(address), 1);
    return super.unitAt(address);
  }

  override store(address: Bits, units: number, value: Bits): void {
    super.store(address, units, value);
    this.windows.refresh(this.space, toBigInt(address), units);
  }
}
