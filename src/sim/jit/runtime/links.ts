// How compiled code finds other compiled code, and says where it has stopped.
//
// No unit holds the place of another. A jump or a call to a known address reads a cell for that address, and a computed
// one reads the jump cache. So dropping a unit means only resetting the cells of its entries. A cell without code names
// function 0, which returns to the host and takes its label for the number of the exit.
import type { Isa } from "../../../isa/model.ts";
import { MAX_EXITS } from "../../../machine/engine.ts";
import { alignUp } from "../../../support/bytes.ts";
import type { Slot } from "../../interpreter/code-cache.ts";
import type { Site, Unit } from "../plan/sites.ts";
import { EntryCell, JumpCache, Tables } from "./memory-map.ts";

export interface Exit {
  /** The instruction at which the guest continues. Undefined for the address in `State.target`. */
  readonly slot: Slot | undefined;
  /** How many instructions ran but were not subtracted from the fuel. */
  readonly uncharged: number;
  readonly cause: "fuel" | "bail" | "uncompiled";
  readonly unit: Unit | undefined;
  /** The instructions whose guards may lead here, and whether any of those guards is hopeful. */
  guarded: readonly Site[];
  isHopeful: boolean;
  /** How often it has bailed with no change in what is free, and the count of those changes at its last bail. */
  failures: number;
  changes: number;
}

/** The number of the exit for an address that the jump cache lacks. */
export const NOT_FOUND = 0;

const NONE: readonly Site[] = [];

interface Link {
  readonly cell: number;
  readonly exit: number;
}

export class Links {
  readonly exits: Exit[] = [];
  /** The low bits of an address that are the same for all instructions, and so of no use to the jump cache. */
  readonly alignmentBits: number;
  private readonly links = new Map<Slot, Link>();
  private used = 0;

  constructor(
    { options }: Isa,
    private readonly shared: DataView,
  ) {
    this.alignmentBits = 31 - Math.clz32(options.align & -options.align);
    this.addExit(undefined, 0, "uncompiled");
  }

  /** What is left is room enough for any one unit. */
  get isFull(): boolean {
    return this.exits.length > MAX_EXITS || this.used > Tables.bytes / 2;
  }

  clear(): void {
    new Uint8Array(this.shared.buffer).fill(0, JumpCache.start, Tables.start + this.used);
    this.exits.length = 1;
    this.links.clear();
    this.used = 0;
  }

  addExit(slot: Slot | undefined, uncharged: number, cause: Exit["cause"], unit?: Unit): number {
    return (
      this.exits.push({ slot, uncharged, cause, unit, guarded: NONE, isHopeful: false, failures: 0, changes: 0 }) - 1
    );
  }

  /** The address of the slot's entry cell. */
  cellFor(slot: Slot): number {
    let link = this.links.get(slot);
    if (!link) {
      link = { cell: this.allocate(EntryCell.bytes), exit: this.addExit(slot, 0, "uncompiled") };
      this.links.set(slot, link);
      this.fill(link.cell, slot, link.exit);
    }
    return link.cell;
  }

  /** A table of zeros. */
  newTable(length: number): { readonly address: number; readonly entries: Uint16Array } {
    const address = this.allocate(2 * length);
    return { address, entries: new Uint16Array(this.shared.buffer, address, length) };
  }

  /** Called when the slot's entry has changed. */
  update(slot: Slot): void {
    const link = this.links.get(slot);
    if (link) this.fill(link.cell, slot, link.exit);
    this.cache(slot);
  }

  /** Replaces any item that has the same hash. An instruction in a delay slot is never looked up. */
  cache(slot: Slot): void {
    if (slot.due !== 0) return;
    const { address } = slot;
    const low = typeof address === "number" ? address : Number(BigInt.asUintN(32, address));
    const hash = (low >>> this.alignmentBits) ^ (slot.mode << JumpCache.modeShift);
    const item = JumpCache.start + (hash & (JumpCache.entries - 1)) * JumpCache.entryBytes;
    if (typeof address === "number") this.shared.setInt32(item, address, true);
    else this.shared.setBigUint64(item, address, true);
    this.fill(item + JumpCache.cell, slot, NOT_FOUND);
  }

  private fill(cell: number, { entry }: Slot, exit: number): void {
    this.shared.setInt32(cell + EntryCell.tableIndex, entry?.tableIndex ?? 0, true);
    this.shared.setInt32(cell + EntryCell.label, entry?.label ?? exit, true);
  }

  private allocate(bytes: number): number {
    const address = Tables.start + this.used;
    this.used += alignUp(bytes, EntryCell.bytes);
    return address;
  }
}
