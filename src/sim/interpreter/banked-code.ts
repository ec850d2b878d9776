// Keeps the instructions that were decoded in a window, so that a bank need not be decoded anew each time it is shown.
//
// A switch empties the slots that have run since the last one. When such a slot is reached again, it takes back what it
// held for the bank that is then shown, provided that the units it was decoded from are still the same. So a switch
// costs in proportion to the code that runs, however large the bank.
import { getOrCreate } from "../../support/maps.ts";
import { type Bits, toBigInt, toBits } from "../state/bits.ts";
import type { SparseMemory } from "../state/memory.ts";
import type { View } from "../state/windows.ts";
import type { Slot } from "./code-cache.ts";

type Contents = Pick<Slot, "run" | "following" | "fetched" | "routine" | "switches" | "callsHost" | "bank">;

/** What a slot held while one bank was shown. */
interface Version extends Contents {
  /** The units that it depends on. */
  readonly addresses: readonly Bits[];
  readonly units: readonly Bits[];
  readonly windows: readonly CodeWindow[];
}

interface CodeWindow {
  readonly view: View;
  /** The slots that hold code from it. */
  live: Versions[];
  /** The instruction count at its last change. Undefined once that is long ago. */
  changedAt: number | undefined;
}

/** The versions of a slot, by the bank of the first window that it depends on. */
interface Versions {
  readonly slot: Slot;
  readonly view: View;
  readonly byBank: Map<number, Version>;
  /** The windows that list the slot as live. */
  liveIn: readonly CodeWindow[];
}

const NONE: readonly CodeWindow[] = [];

export class BankedCode {
  /** How many versions there are. */
  size = 0;
  private readonly windows: readonly CodeWindow[];
  private readonly versions = new Map<Slot, Versions>();

  /** Code is brief, and so not worth compiling, until its window has been left alone for `settleAfter` instructions. */
  constructor(
    private readonly memory: SparseMemory,
    views: readonly View[],
    private readonly settleAfter: number,
    private readonly onUnmap: (slot: Slot) => void,
  ) {
    const own = views.filter((view) => view.memory === memory.space);
    this.windows = own.map((view) => ({ view, live: [], changedAt: undefined }));
  }

  /** Called when the slots are dropped. */
  clear(): void {
    for (const window of this.windows) window.live = [];
    this.versions.clear();
    this.size = 0;
  }

  forgetClosures(): void {
    for (const { byBank } of this.versions.values()) byBank.clear();
    this.size = 0;
  }

  /** True if the slot has held code from a window. */
  covers(slot: Slot): boolean {
    return this.versions.has(slot);
  }

  /** Called when a slot has got its closure. */
  keep(slot: Slot): void {
    const { run, following, fetched, routine, switches, callsHost, bank } = slot;
    if (!fetched) return;
    const first = toBigInt(slot.address);
    const ranges = [{ start: first, end: first + BigInt(fetched.watched) }, ...(fetched.constants ?? [])];
    const windows = this.windows.filter(({ view }) => ranges.some((it) => it.start < view.end && view.start < it.end));
    if (windows.length === 0) return;
    const addresses: Bits[] = [];
    for (const { start, end } of ranges) {
      for (let at = start; at < end; at++) addresses.push(toBits(at, this.memory.space.addressBits));
    }
    const units = addresses.map((address) => this.memory.load(address, 1));
    const fresh = (): Versions => ({ slot, view: windows[0].view, byBank: new Map(), liveIn: NONE });
    const versions = getOrCreate(this.versions, slot, fresh);
    const { view, byBank } = versions;
    if (!byBank.has(view.bank)) this.size++;
    byBank.set(view.bank, { run, following, fetched, routine, switches, callsHost, bank, addresses, units, windows });
    this.enlist(versions, windows);
  }

  /** Fills an empty slot from what is kept for the present bank. False if it must be decoded. */
  revive(slot: Slot): boolean {
    const { memory } = this;
    const versions = this.versions.get(slot);
    const version = versions?.byBank.get(versions.view.bank);
    if (!versions || !version) return false;
    const { addresses, units } = version;
    for (let index = 0; index < addresses.length; index++) {
      if (memory.load(addresses[index], 1) !== units[index]) return false;
      memory.watch(addresses[index]);
    }
    slot.run = version.run;
    slot.following = version.following;
    slot.fetched = version.fetched;
    slot.routine = version.routine;
    slot.switches = version.switches;
    slot.callsHost = version.callsHost;
    slot.bank = version.bank;
    this.enlist(versions, version.windows);
    return true;
  }

  /** Empties the slots of a window whose contents have changed. `now` is the instruction count. */
  unmap(changed: View, now: number): void {
    const window = this.windows.find(({ view }) => view === changed);
    if (!window || (now === 0 && window.live.length === 0)) return;
    for (const versions of window.live) {
      const { slot, liveIn } = versions;
      slot.run = undefined;
      slot.routine = undefined;
      versions.liveIn = liveIn.length === 1 ? NONE : liveIn.filter((each) => each !== window);
      this.onUnmap(slot);
    }
    window.live = [];
    if (this.settleAfter > 0) window.changedAt = now;
  }

  settle(now: number): void {
    for (const window of this.windows) {
      if (window.changedAt === undefined || now - window.changedAt < this.settleAfter) continue;
      window.changedAt = undefined;
      for (const { slot } of window.live) slot.isBrief = false;
    }
  }

  private enlist(versions: Versions, windows: readonly CodeWindow[]): void {
    const { slot, liveIn } = versions;
    slot.isBrief = false;
    for (const window of windows) {
      if (!liveIn.includes(window)) window.live.push(versions);
      slot.isBrief ||= window.changedAt !== undefined;
    }
    versions.liveIn = liveIn.length === 0 ? windows : [...new Set([...liveIn, ...windows])];
  }
}
