// Decodes instructions, and keeps their closures until they are overwritten.
//
// Each address that control can reach has a slot. A closure points at the slots that it leads to, so running looks
// nothing up. A slot outlives its code: when its units are written, it is only emptied. An address has a further
// slot for each decoder mode and kind of delay slot in which it is reached (see ../behaviour/flow.ts).
import { type Decoded, instructionsOf, placedAt } from "../../isa/codec.ts";
import { Decoder } from "../../isa/decoder.ts";
import { inMode, prefixKindOf } from "../../isa/decoding.ts";
import type { Instruction, Isa, Memory } from "../../isa/model.ts";
import { withConstants } from "../../isa/pool.ts";
import { MachineFault } from "../../machine/result.ts";
import { hexBits, hexDigits } from "../../support/bytes.ts";
import { isAnnulled } from "../behaviour/flow.ts";
import type { ProbedRoutine } from "../behaviour/probes.ts";
import { after, type Bits, toBigInt, toBits } from "../state/bits.ts";
import type { SparseMemory } from "../state/memory.ts";
import { MAX_PATCHED_UNITS, Rewrites } from "./patched-code.ts";

/** With more slots than this, the cache is cleared. That bounds the host's memory. */
const MAX_SLOTS = 200_000;
const MAX_TARGETS = 256;
/** A longer run of prefixes is no instruction. */
const MAX_PREFIXES = 255;

/** The effort of a simple instruction, together with the interpreter's loop. */
export const SIMPLE_EFFORT = 8;

/** What the interpreter and the JIT know about the instruction at one address. */
export class Slot {
  /** The closure that runs the instruction. Undefined until it first runs, and again once it is overwritten. */
  run: (() => unknown) | undefined = undefined;
  /** The instruction after it in memory. */
  following: Slot = this;
  fetched: Fetched | undefined = undefined;
  /** The specialised behaviour, which the JIT compiles. It is dropped when the instruction is overwritten. */
  routine: ProbedRoutine | undefined = undefined;
  isBreakpoint = false;
  /** Whether the instruction may change the mode, or what is due. */
  switches = false;
  /** If so, compiled code may have left it to the interpreter, and should take over again after it. */
  callsHost = false;
  /** About how long the interpreter takes to run it. */
  effort = SIMPLE_EFFORT;
  /** The next of the slots that have this address. */
  sibling: Slot | undefined = undefined;
  /** The bank or overlay that the instruction came from, if any. */
  bank: number | undefined = undefined;
  /** Whether it lies in a window that was switched a short while ago, so that compiling it would not pay. */
  isBrief = false;

  rewrites: Rewrites | undefined = undefined;
  /** The instruction before it in memory, if that has run. */
  preceding: Slot | undefined = undefined;
  /** Numbers the instructions in the order in which they first ran. */
  serial = 0;

  /** How often the interpreter has jumped here, and the count at which the JIT next takes a look. */
  hotness = 0;
  hotAt = 0;
  /** Where the instruction's computed jump, or its switch, has led so far, up to `MAX_TARGETS` places. */
  targets: Set<Slot> | undefined = undefined;
  /** The compiled function that can start here, and the label to give it. */
  entry: { readonly tableIndex: number; readonly label: number } | undefined = undefined;

  constructor(
    readonly address: Bits,
    readonly mode = 0,
    readonly due = 0,
    /** Counts the slots of its cache. */
    readonly number = 0,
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
  /** The units after the prefixes, with the first in the lowest bits. */
  readonly bits: bigint;
  /** How many units the decoder may have depended on. A write to any of them drops the decoded instruction. */
  readonly watched: number;
  /** Ranges outside the instruction that its behaviour has read as constants. `end` is exclusive. */
  readonly constants?: readonly { readonly start: bigint; readonly end: bigint }[];
}

export function showUnits(fetched: Fetched | undefined, { unitBits }: Memory): string {
  return fetched?.units.map((unit) => hexDigits(unit, unitBits)).join(" ") ?? "";
}

const lengthOf = (prefixes: readonly Decoded[]): number =>
  prefixes.reduce((units, { instruction }) => units + instruction.length, 0);

const NO_PREFIXES: readonly Decoded[] = [];

export class CodeCache {
  /** A change takes effect at the next `clear`. */
  breakpoints: ReadonlySet<Bits> = new Set();
  private readonly slots = new Map<Bits, Slot>();
  private size = 0;
  private fetches = 0;
  /** By mode. */
  private readonly decoders: Decoder[] = [];
  /** By mode: what each value of the longest instruction's units has been decoded to. */
  private readonly decodings: Map<Bits, Fetched>[] = [];
  private readonly overriding: readonly Instruction[];
  /** An instruction may turn into a longer one that overrides it when the units after it change. */
  private readonly longestOverride: number;
  /** How far before and after its own address any instruction has read units or constants. */
  private readonly reach = { before: 0, after: 0 };

  constructor(
    private readonly isa: Isa,
    private readonly memory: SparseMemory,
    private readonly onOverwrite: (slot: Slot) => void,
  ) {
    this.overriding = instructionsOf(isa).filter(({ overrides }) => overrides);
    this.longestOverride = this.overriding.reduce((longest, { length }) => Math.max(longest, length), 0);
    memory.onWatchedWrite = (address) => this.forget(address);
  }

  /** `kept` counts the instructions that are held for banks. */
  isFull(kept: number): boolean {
    return this.size + kept > MAX_SLOTS;
  }

  /** Drops all slots. The caller must not use the old ones again. */
  clear(): void {
    this.slots.clear();
    this.decodings.length = 0;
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
      slot = new Slot(address, mode, due, this.size++);
      slot.isBreakpoint = this.breakpoints.has(address) && !isAnnulled(due);
      slot.sibling = first;
      this.slots.set(address, slot);
    }
    return slot;
  }

  /** `mayBePatched` lets an instruction that is often overwritten leave those units unwatched. */
  fetch(slot: Slot, mayBePatched: boolean): Fetched {
    const { memory } = this;
    const { name, size, addressBits } = memory.space;
    const start = toBigInt(slot.address);
    slot.fetched = undefined;
    if (start >= size)
      throw new MachineFault(`execution left '${name}', which ends at ${hexBits(size - 1n, addressBits)}`, "address");

    const fetched = this.decodeAt(start, slot.mode);
    const { decoded, prefixes, watched } = fetched;
    const skipped = prefixes.length > 0 ? lengthOf(prefixes) : 0;
    const needed = decoded ? fetched.units.length : Math.min(skipped + 1, watched);
    for (let unit = 0; unit < needed; unit++) {
      if (memory.wasWritten(after(slot.address, unit))) continue;
      throw new MachineFault("execution ran into memory that was never loaded or written", "address");
    }
    const { rewrites } = slot;
    if (rewrites) rewrites.patching = undefined;
    if (decoded && mayBePatched && skipped === 0 && !this.isa.options.pool) {
      rewrites?.review(decoded, fetched.bits, start, memory.space, this.overriding);
    }
    if (!rewrites) memory.watch(slot.address, watched);
    for (let unit = 0; rewrites && unit < watched; unit++) {
      if (!rewrites.isUnwatched(unit)) memory.watch(after(slot.address, unit));
    }
    this.reach.after = Math.max(this.reach.after, watched);
    const length = skipped + (decoded?.instruction.length ?? inMode(this.isa, slot.mode).options.align);
    slot.following = this.slotAt(toBits(BigInt.asUintN(addressBits, start + BigInt(length)), addressBits), slot.mode);
    slot.following.preceding = slot;
    slot.serial ||= ++this.fetches;
    slot.fetched = fetched;
    const decodedHere = this.withPool(fetched, start, slot);
    if (decodedHere !== decoded) slot.fetched = { ...slot.fetched, decoded: decodedHere };
    return slot.fetched;
  }

  /** Decodes, and changes nothing. The address must lie within the memory. */
  peek(start: bigint, mode: number): Fetched {
    const fetched = this.decodeAt(start, mode);
    return { ...fetched, decoded: this.withPool(fetched, start) };
  }

  /** The slot, with the operands that a patched instruction has now. */
  asItIs(slot: Slot): Pick<Slot, "address" | "fetched"> {
    const { address, mode, rewrites } = slot;
    return rewrites?.patching ? { address, fetched: this.peek(toBigInt(address), mode) } : slot;
  }

  /** Fills in operands that depend on the address or lie in a pool. With a `slot`, a write to them will empty it. */
  private withPool({ decoded, units }: Fetched, start: bigint, slot?: Slot): Decoded | undefined {
    const { pool } = this.isa.options;
    if (!decoded || (!decoded.instruction.computation && !pool)) return decoded;
    const placed = placedAt(decoded, { pc: start, next: start + BigInt(units.length) });
    return pool ? withConstants(placed, start, this.isa, this.readConstant.bind(this, slot)) : placed;
  }

  /** An instruction together with its prefixes. */
  private decodeAt(start: bigint, mode: number): Fetched {
    let fetched = this.decodePart(start, mode);
    while (this.isa.prefixKinds.length > 0 && fetched.decoded && prefixKindOf(this.isa, fetched.decoded.instruction)) {
      const { decoded, prefixes, units, watched } = fetched;
      if (prefixes.length === MAX_PREFIXES) return { ...fetched, decoded: undefined };
      const part = this.decodePart(start + BigInt(units.length), mode);
      fetched = {
        ...part,
        prefixes: [...prefixes, decoded],
        units: [...units, ...part.units],
        watched: Math.max(watched, units.length + part.watched),
      };
    }
    return fetched;
  }

  private decodePart(start: bigint, mode: number): Fetched {
    const { memory } = this;
    this.decoders[mode] ??= new Decoder(inMode(this.isa, mode));
    const decoder = this.decoders[mode];
    const { size, unitBits, addressBits } = memory.space;
    const available = Math.min(decoder.maxLength, Number(size - start));
    const first = toBits(start, addressBits);
    if (available < decoder.maxLength || available * unitBits > 64) return this.decodeUnits(first, available, decoder);
    this.decodings[mode] ??= new Map();
    const decodings = this.decodings[mode];
    const key = memory.load(first, available);
    const fetched = decodings.get(key) ?? this.decodeUnits(first, available, decoder);
    if (decodings.size < MAX_SLOTS) decodings.set(key, fetched);
    return fetched;
  }

  private decodeUnits(first: Bits, available: number, decoder: Decoder): Fetched {
    const { memory } = this;
    const { unitBits } = memory.space;
    const shift = BigInt(unitBits);
    const units = new Array<bigint>(available);
    let bits = 0n;
    for (let unit = available - 1; unit >= 0; unit--) {
      units[unit] = memory.unitAt(after(first, unit));
      bits = (bits << shift) | units[unit];
    }
    const decoded = decoder.decode(bits, available);
    const length = decoded?.instruction.length ?? decoder.isa.options.align;
    const watched = Math.min(decoded ? Math.max(length, this.longestOverride) : available, available);
    if (length < available) [units.length, bits] = [length, BigInt.asUintN(length * unitBits, bits)];
    return { decoded, prefixes: NO_PREFIXES, units, bits, watched, constants: undefined };
  }

  /** Reads the units after a fetched instruction as a constant. Undefined if they are not in the code memory. */
  readAhead(slot: Slot, space: Memory, units: number): bigint | undefined {
    const start = toBigInt(slot.address) + BigInt(slot.fetched?.units.length ?? 0);
    const end = start + BigInt(units);
    if (space !== this.memory.space || end > space.size) return undefined;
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

  private watchConstant(slot: Slot, start: bigint, end: bigint): void {
    const { address, fetched } = slot;
    const { memory, reach } = this;
    if (!fetched || fetched.constants?.some((known) => known.start === start && known.end === end)) return;
    slot.fetched = { ...fetched, constants: [...(fetched.constants ?? []), { start, end }] };
    for (let at = start; at < end; at++) memory.watch(at);
    reach.before = Math.max(reach.before, Number(toBigInt(address) - start));
    reach.after = Math.max(reach.after, Number(end - toBigInt(address)));
  }

  /** Drops the slot's instruction, which has changed. */
  empty(slot: Slot): void {
    slot.run = undefined;
    slot.routine = undefined;
    this.onOverwrite(slot);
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
        if (back >= 0 && back < Math.min(watched, MAX_PATCHED_UNITS)) {
          slot.rewrites ??= new Rewrites();
          if (slot.rewrites.isUnwatched(back)) continue;
          slot.rewrites.noteWrite(back, slot.routine !== undefined);
        }
        this.empty(slot);
      }
    }
  }
}
