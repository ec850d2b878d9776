// Decodes instructions, and keeps their closures until they are overwritten.
//
// Each address that control can reach has a slot. A closure points at the slots that it leads to, so running looks
// nothing up. A slot outlives its code: when its units are written, it is only emptied. An address has a further
// slot for each decoder mode and kind of delay slot in which it is reached (see ../behaviour/flow.ts).
import type { Routine } from "../../isa/behaviour.ts";
import { type Decoded, instructionsOf, placedAt } from "../../isa/codec.ts";
import { Decoder } from "../../isa/decoder.ts";
import { inMode, prefixKindOf } from "../../isa/decoding.ts";
import type { Isa } from "../../isa/model.ts";
import { withConstants } from "../../isa/pool.ts";
import { MachineFault } from "../../machine/result.ts";
import { hexBits } from "../../support/bytes.ts";
import { isAnnulled } from "../behaviour/flow.ts";
import { type Bits, toBigInt, toBits } from "../state/bits.ts";
import type { SparseMemory } from "../state/memory.ts";

/** With more slots than this, the cache is cleared. That bounds the host's memory. */
const MAX_SLOTS = 200_000;
const MAX_TARGETS = 256;
/** A longer run of prefixes is no instruction. */
const MAX_PREFIXES = 255;

/** What the interpreter and the JIT know about the instruction at one address. */
export class Slot {
  /** The closure that runs the instruction. Undefined until it first runs, and again once it is overwritten. */
  run: (() => unknown) | undefined = undefined;
  /** The instruction after it in memory. */
  following: Slot = this;
  fetched: Fetched | undefined = undefined;
  /** The specialised behaviour, which the JIT compiles. It is dropped when the instruction is overwritten. */
  routine: Routine | undefined = undefined;
  isBreakpoint = false;
  /** Whether the instruction may change the mode, or what is due. */
  switches = false;
  /** The next of the slots that have this address. */
  sibling: Slot | undefined = undefined;
  /** The bank or overlay that the instruction came from, if any. */
  bank: number | undefined = undefined;
  /** Whether it lies in a window that was switched a short while ago, so that compiling it would not pay. */
  isBrief = false;

  /** How often a jump has led here. */
  hotness = 0;
  /** Where the instruction's computed jump, or its switch, has led so far, up to `MAX_TARGETS` places. */
  targets: Set<Slot> | undefined = undefined;
  /** The compiled function that can start here, and the label to give it. */
  entry: { readonly tableIndex: number; readonly label: number } | undefined = undefined;
  /** How many regions have had an entry here, and how often the instruction was overwritten while compiled. */
  copies = 0;
  rewrites = 0;
  /** How often compiled code has bailed here, and the count of compiled instructions at the first of those bails. */
  bails = 0;
  firstBailAt = 0;
  /** Set when bails are too frequent. The block's accesses are then checked unit by unit, not page by page. */
  needsExactChecks = false;

  constructor(
    readonly address: Bits,
    readonly mode = 0,
    readonly due = 0,
  ) {}

  noteTarget(target: Slot): void {
    this.targets ??= new Set();
    if (this.targets.size < MAX_TARGETS) this.targets.add(target);
  }
}

export interface Fetched {
  /** Undefined if the units are no instruction. */
  readonly decoded: Decoded | undefined;
  readonly prefixes: readonly Decoded[];
  /** Those of the prefixes too. */
  readonly units: readonly bigint[];
  /** How many units the decoder may have depended on. A write to any of them drops the decoded instruction. */
  readonly watched: number;
  /** Ranges outside the instruction that its behaviour has read as constants. `end` is exclusive. */
  constants?: { readonly start: bigint; readonly end: bigint }[];
}

const lengthOf = (prefixes: readonly Decoded[]): number =>
  prefixes.reduce((units, { instruction }) => units + instruction.length, 0);

const addressesFrom = (start: bigint, length: number): bigint[] =>
  Array.from({ length }, (_, unit) => start + BigInt(unit));

export class CodeCache {
  /** A change takes effect at the next `clear`. */
  breakpoints: ReadonlySet<Bits> = new Set();
  private readonly slots = new Map<Bits, Slot>();
  private size = 0;
  /** By mode. */
  private readonly decoders: Decoder[] = [];
  /** An instruction may turn into a longer one that overrides it when the units after it change. */
  private readonly longestOverride: number;
  /** How far before and after its own address any instruction has read units or constants. */
  private readonly reach = { before: 0, after: 0 };

  constructor(
    private readonly isa: Isa,
    private readonly memory: SparseMemory,
    private readonly onOverwrite: (slot: Slot) => void,
  ) {
    const overriding = instructionsOf(isa).filter(({ overrides }) => overrides);
    this.longestOverride = overriding.reduce((longest, { length }) => Math.max(longest, length), 0);
    memory.onWatchedWrite = (address) => this.forget(address);
  }

  /** `kept` counts the instructions that are held for banks. */
  isFull(kept: number): boolean {
    return this.size + kept > MAX_SLOTS;
  }

  /** Drops all slots. The caller must not use the old ones again. */
  clear(): void {
    this.slots.clear();
    this.size = 0;
  }

  forgetClosures(): void {
    for (const first of this.slots.values()) {
      for (let slot: Slot | undefined = first; slot; slot = slot.sibling) slot.run = undefined;
    }
  }

  slotAt(address: Bits, mode: number, due = 0): Slot {
    const first = this.slots.get(address);
    let slot = first;
    while (slot && (slot.mode !== mode || slot.due !== due)) slot = slot.sibling;
    if (!slot) {
      slot = new Slot(address, mode, due);
      slot.isBreakpoint = this.breakpoints.has(address) && !isAnnulled(due);
      slot.sibling = first;
      this.size++;
      this.slots.set(address, slot);
    }
    return slot;
  }

  fetch(slot: Slot): Fetched {
    const { memory } = this;
    const { name, size, addressBits } = memory.space;
    const start = toBigInt(slot.address);
    slot.fetched = undefined;
    if (start >= size)
      throw new MachineFault(`execution left '${name}', which ends at ${hexBits(size - 1n, addressBits)}`, "address");

    const fetched = this.decodeAt(start, slot.mode);
    const { decoded, prefixes, watched } = fetched;
    const skipped = lengthOf(prefixes);
    if (
      !addressesFrom(start, decoded ? fetched.units.length : Math.min(skipped + 1, watched)).every((address) =>
        memory.wasWritten(address),
      )
    ) {
      throw new MachineFault("execution ran into memory that was never loaded or written", "address");
    }
    for (const address of addressesFrom(start, watched)) memory.watch(address);
    this.reach.after = Math.max(this.reach.after, watched);
    const length = skipped + (decoded?.instruction.length ?? inMode(this.isa, slot.mode).options.align);
    slot.following = this.slotAt(toBits(BigInt.asUintN(addressBits, start + BigInt(length)), addressBits), slot.mode);
    slot.fetched = fetched;
    slot.fetched = this.withPool(fetched, start, slot);
    return slot.fetched;
  }

  /** Decodes, and changes nothing. The address must lie within the memory. */
  peek(start: bigint, mode: number): Fetched {
    return this.withPool(this.decodeAt(start, mode), start);
  }

  /** Fills in operands that depend on the address or lie in a pool. With a `slot`, a write to them will empty it. */
  private withPool(fetched: Fetched, start: bigint, slot?: Slot): Fetched {
    if (!fetched.decoded) return fetched;
    const placed = placedAt(fetched.decoded, { pc: start, next: start + BigInt(fetched.units.length) });
    if (!this.isa.options.pool) return { ...fetched, decoded: placed };
    const decoded = withConstants(placed, start, this.isa, (at, count) => this.readConstant(slot, at, count));
    return { ...fetched, decoded };
  }

  /** An instruction together with its prefixes. */
  private decodeAt(start: bigint, mode: number): Fetched {
    const prefixes: Decoded[] = [];
    const units: bigint[] = [];
    for (let watched = 0; ; ) {
      const part = this.decodePart(start + BigInt(units.length), mode);
      watched = Math.max(watched, units.length + part.watched);
      units.push(...part.units);
      const { decoded } = part;
      if (!decoded || !prefixKindOf(this.isa, decoded.instruction)) return { decoded, prefixes, units, watched };
      if (prefixes.length === MAX_PREFIXES) return { decoded: undefined, prefixes, units, watched };
      prefixes.push(decoded);
    }
  }

  private decodePart(start: bigint, mode: number): Omit<Fetched, "prefixes"> {
    const { memory } = this;
    const isa = inMode(this.isa, mode);
    this.decoders[mode] ??= new Decoder(isa);
    const decoder = this.decoders[mode];
    const { size, unitBits } = memory.space;
    const available = Math.min(decoder.maxLength, Number(size - start));
    const units = addressesFrom(start, available).map((address) => memory.unitAt(address));
    const bits = units.reduceRight((higher, unit) => (higher << BigInt(unitBits)) | unit, 0n);
    const decoded = decoder.decode(bits, available);
    const length = decoded?.instruction.length ?? isa.options.align;
    const watched = Math.min(decoded ? Math.max(length, this.longestOverride) : available, available);
    return { decoded, units: units.slice(0, length), watched };
  }

  /** Reads the units after a fetched instruction as a constant. Undefined if the memory ends before them. */
  readAhead(slot: Slot, units: number): bigint | undefined {
    const start = toBigInt(slot.address) + BigInt(slot.fetched?.units.length ?? 0);
    const end = start + BigInt(units);
    if (end > this.memory.space.size) return undefined;
    this.watchConstant(slot, start, end);
    return this.memory.read(start, units);
  }

  /** The unit at the lowest address goes into the lowest bits. */
  private readConstant(slot: Slot | undefined, start: bigint, units: number): bigint {
    const { name, size, unitBits } = this.memory.space;
    const end = start + BigInt(units);
    if (end > size)
      throw new MachineFault(`a constant of this instruction lies beyond the end of '${name}'`, "address");
    if (slot) this.watchConstant(slot, start, end);
    let bits = 0n;
    for (let at = end - 1n; at >= start; at--) bits = (bits << BigInt(unitBits)) | this.memory.unitAt(at);
    return bits;
  }

  private watchConstant({ address, fetched }: Slot, start: bigint, end: bigint): void {
    const { memory, reach } = this;
    if (!fetched || fetched.constants?.some((known) => known.start === start && known.end === end)) return;
    fetched.constants = [...(fetched.constants ?? []), { start, end }];
    for (let at = start; at < end; at++) memory.watch(at);
    reach.before = Math.max(reach.before, Number(toBigInt(address) - start));
    reach.after = Math.max(reach.after, Number(end - toBigInt(address)));
  }

  private forget(address: bigint): void {
    const { before, after } = this.reach;
    for (let back = -before; back < after && back <= address; back++) {
      const first = this.slots.get(toBits(address - BigInt(back), this.memory.space.addressBits));
      for (let slot = first; slot; slot = slot.sibling) {
        if (!slot.fetched) continue;
        const { watched, constants } = slot.fetched;
        const isRead =
          (back >= 0 && back < watched) || constants?.some(({ start, end }) => address >= start && address < end);
        if (!isRead) continue;
        slot.run = undefined;
        slot.routine = undefined;
        this.onOverwrite(slot);
      }
    }
  }
}
