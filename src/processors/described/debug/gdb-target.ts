// A described processor under GDB.
import type { AccessWatch, GdbTarget, WatchHit } from "../../../debug/gdb-target.ts";
import { FAULT_SIGNALS } from "../../../isa/gdb.ts";
import type { Memory } from "../../../isa/model.ts";
import { type FaultKind, MachineFault } from "../../../machine/result.ts";
import type { AccessListener } from "../../../sim/interpreter/closures.ts";
import type { IsaMachine } from "../../../sim/machine.ts";
import { toBigInt, toBits } from "../../../sim/state/bits.ts";
import type { GdbView } from "./gdb-view.ts";

const SIGNALS: Readonly<Record<FaultKind, number>> = {
  address: FAULT_SIGNALS.SIGSEGV,
  instruction: FAULT_SIGNALS.SIGILL,
  arithmetic: FAULT_SIGNALS.SIGFPE,
  other: FAULT_SIGNALS.SIGABRT,
};

/** A watch, in the addresses of its own memory. `end` is exclusive. */
interface WatchedRange {
  readonly watch: AccessWatch;
  readonly memory: Memory;
  readonly start: number;
  readonly end: number;
}

export class DescribedGdbTarget implements GdbTarget {
  private ranges: readonly WatchedRange[] = [];
  private hit: WatchHit | undefined;

  constructor(
    private readonly machine: IsaMachine,
    private readonly codeMemory: Memory,
    readonly layout: GdbView,
  ) {}

  get faultSignal(): number {
    const { fault } = this.machine;
    const stated = this.layout.signals.findLast(({ start }) => fault?.message.startsWith(start));
    return stated ? FAULT_SIGNALS[stated.signal] : SIGNALS[fault?.kind ?? "other"];
  }

  readRegister(thread: number, number: number): bigint | undefined {
    const { read } = this.layout.registers[number];
    return read && unlessFaulting(() => this.machine.processor.evaluate(read, thread, []));
  }

  writeRegister(thread: number, number: number, bits: bigint): boolean {
    const { read, write } = this.layout.registers[number];
    if (!read || !write) return false;
    return unlessFaulting(() => this.machine.processor.evaluate(write, thread, [bits])) !== undefined;
  }

  extent(address: bigint): bigint {
    const place = this.placeOf(address);
    return place ? place.memory.size - place.offset : 0n;
  }

  readMemory(address: bigint, length: number): Uint8Array {
    const { storage, offset } = this.within(address);
    return Uint8Array.from({ length }, (_, index) => Number(storage.unitAt(offset + BigInt(index))));
  }

  writeMemory(address: bigint, bytes: Uint8Array): boolean {
    const { storage, memory, offset } = this.within(address);
    const write = () => {
      for (const [index, byte] of bytes.entries()) {
        storage.store(toBits(offset + BigInt(index), memory.addressBits), 1, byte);
      }
      return true;
    };
    return unlessFaulting(write) ?? false;
  }

  codeAddress(address: bigint): bigint | undefined {
    const place = this.placeOf(address);
    return place?.memory === this.codeMemory ? place.offset : undefined;
  }

  watch(watches: readonly AccessWatch[]): void {
    this.hit = undefined;
    this.ranges = watches.map((watch) => {
      const { memory, offset } = this.within(watch.address);
      return { watch, memory, start: Number(offset), end: Number(offset + watch.length) };
    });
    this.machine.processor.setAccessListener(watches.length > 0 ? this.onAccess : undefined);
  }

  takeHit(): WatchHit | undefined {
    const { hit } = this;
    this.hit = undefined;
    return hit;
  }

  private readonly onAccess: AccessListener = (memory, address, units, verb) => {
    // Doubles are quick, but round above 2 ** 53. So they rule out most accesses, and exact numbers decide.
    const first = typeof address === "number" ? address >>> 0 : Number(address);
    for (const range of this.ranges) {
      if (first > range.end || first + units < range.start || memory !== range.memory) continue;
      const { kind, length } = range.watch;
      const into = toBigInt(address) - this.within(range.watch.address).offset;
      if (into >= length || into + BigInt(units) <= 0n || kind === (verb === "read" ? "watch" : "rwatch")) continue;
      const { processor } = this.machine;
      this.hit ??= { kind, address: range.watch.address + (into > 0n ? into : 0n), thread: processor.threadNumber };
      processor.isPausing = true;
    }
  };

  private placeOf(address: bigint) {
    const found = this.layout.memories.find(({ memory, base }) => address >= base && address < base + memory.size);
    if (!found) return undefined;
    const { memory, base } = found;
    return { memory, storage: this.machine.processor.memories[memory.index], offset: address - base };
  }

  private within(address: bigint) {
    const place = this.placeOf(address);
    if (!place) throw new RangeError(`no memory has GDB's address ${address}`);
    return place;
  }
}

function unlessFaulting<Result>(act: () => Result): Result | undefined {
  try {
    return act();
  } catch (error) {
    if (error instanceof MachineFault) return undefined;
    throw error;
  }
}
