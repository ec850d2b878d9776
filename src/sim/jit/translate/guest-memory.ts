// Translates a guest's loads and stores, with the checks that ../runtime/flat-memory.ts describes.
//
// Checks are hopeful unless an instruction is marked as careful: one check covers all accesses near one base, and an
// address whose low bits the behaviour clears is taken to be aligned.
import { Load, Store } from "../../../wasm/opcodes.ts";
import type { Node } from "../../behaviour/trees.ts";
import { GROUP_BITS, GROUP_UNITS, PAGE_BITS, PAGE_UNITS, WRITTEN } from "../../state/page.ts";
import type { Guard, HostStore } from "../ir/actions.ts";
import { ALIGNMENTS } from "../ir/properties.ts";
import { against, binary, plus, resize, slice, unary } from "../ir/simplify.ts";
import { constant, hostLoad, splitOffset, type Term, word } from "../ir/term.ts";
import { type FlatMemory, MARGIN, MAX_STORE_REACH } from "../runtime/flat-memory.ts";
import type { Builder } from "./builder.ts";

type Size = keyof typeof LOADS;

const LOADS = { 1: Load.u8, 2: Load.u16, 4: Load.i32, 8: Load.i64 } as const;
const SIGNED_LOADS = { 1: Load.s8, 2: Load.s16 } as const;
const STORES = { 1: Store.u8, 2: Store.u16, 4: Store.i32, 8: Store.i64 } as const;

/** One WebAssembly load or store. It moves `width` bits of the value, from bit `low` up. */
interface Piece {
  readonly offset: number;
  readonly bytes: Size;
  readonly low: number;
  readonly width: number;
}

/** A place in the WebAssembly memory. */
interface Location {
  readonly index: Term;
  readonly offset: number;
}

/** The stores near one base. Their guard covers the units from `low` up to `high`, which are known only at the end. */
interface StoreGroup {
  readonly flat: FlatMemory;
  readonly base: Term;
  readonly guard: Guard;
  readonly stores: { readonly distance: number; readonly units: number; readonly pieces: readonly HostStore[] }[];
  low: number;
  high: number;
  /** False once paths that did not pass the guard have joined. */
  isOpen: boolean;
}

/** Units that are written with no check, as they were free when the code was compiled. */
export interface Reliance {
  readonly flat: FlatMemory;
  readonly position: number;
  readonly units: number;
}

export class GuestMemory {
  isCareful = false;
  private readonly groups: StoreGroup[] = [];

  constructor(
    private readonly builder: Builder,
    private readonly flats: readonly FlatMemory[],
    private readonly reliances: Reliance[],
  ) {}

  load(node: Node<"load">, address: Term): Term {
    const flat = this.flats[node.memory.index];
    const { index, offset } = this.locate(flat, address, node.units);
    const pieces = piecesOf(node, flat);
    if (pieces.length === 1) return this.loadPiece(pieces[0], index, offset);
    let whole = constant(node.width, 0n);
    for (const piece of pieces) {
      const bits = resize(this.loadPiece(piece, index, offset), node.width);
      whole = this.builder.limitSize(binary("or", whole, binary("shl", bits, word(piece.low))));
    }
    return whole;
  }

  /** Loads a value, and extends its sign to `width`. */
  loadSigned(node: Node<"load">, address: Term, width: number): Term {
    const flat = this.flats[node.memory.index];
    const [{ bytes }] = piecesOf(node, flat);
    const isDirect = node.width === 8 * bytes && (bytes === 1 || bytes === 2);
    if (!isDirect || width !== 32) return unary("signExtend", width, this.load(node, address));
    const { index, offset } = this.locate(flat, address, node.units);
    return this.builder.pin(hostLoad(SIGNED_LOADS[bytes], width, index, offset));
  }

  store(node: Node<"load">, address: Term, value: Term): void {
    const flat = this.flats[node.memory.index];
    const write = ({ index, offset }: Location): HostStore[] =>
      piecesOf(node, flat).map((piece) => {
        const bits = resize(slice(value, piece.low, piece.width), 8 * piece.bytes);
        const access = STORES[piece.bytes];
        const store: HostStore = { kind: "store", access, index, offset: offset + piece.offset, value: bits };
        this.builder.add(store);
        return store;
      });
    if (address.op === "const" || !this.isHopeful(flat)) {
      write(this.checkExactly(flat, address, node.units));
      return;
    }
    const { base, offset } = splitOffset(positionOf(this.aligned(address), flat), MARGIN);
    const group = this.groupFor(flat, base, offset, offset + node.units);
    group.stores.push({ distance: offset, units: node.units, pieces: write({ index: base, offset: 0 }) });
  }

  /** Completes the groups' guards and addresses, at the end of the trace. */
  finish(): void {
    for (const { flat, base, guard, stores, low, high } of this.groups) {
      const first = plus(base, low);
      const position = resize(first, 32);
      const free = hostLoad(Load.u8, 32, against("lshr", position, GROUP_BITS), flat.addresses.free);
      const needed = high - low === 1 ? word(GROUP_UNITS) : plus(against("and", position, GROUP_UNITS - 1), high - low);
      guard.fails = binary("ult", free, needed);
      // The table of free units has an entry for each position of 32 bits, but a wider one needs a check of its own.
      if (first.width > 32) guard.fails = binary("or", guard.fails, against("uge", first, flat.units));
      const { index } = locationOf(flat, position, 0, 0);
      for (const { distance, units, pieces } of stores) {
        const { offset } = locationOf(flat, position, distance - low, units);
        for (const piece of pieces) {
          piece.index = index;
          piece.offset += offset;
        }
      }
    }
  }

  private loadPiece({ bytes, offset: within, width }: Piece, index: Term, offset: number): Term {
    return resize(this.builder.pin(hostLoad(LOADS[bytes], 8 * bytes, index, offset + within)), width);
  }

  private isHopeful(flat: FlatMemory): boolean {
    return !this.isCareful && !flat.isSmall;
  }

  private groupFor(flat: FlatMemory, base: Term, low: number, high: number): StoreGroup {
    for (const group of this.groups) {
      if (group.base !== base || group.flat !== flat || !group.isOpen) continue;
      if (Math.max(group.high, high) - Math.min(group.low, low) > MAX_STORE_REACH) continue;
      group.low = Math.min(group.low, low);
      group.high = Math.max(group.high, high);
      return group;
    }
    const guard: Guard = { kind: "guard", fails: base, checks: undefined, isHopeful: true };
    const group: StoreGroup = { flat, base, guard, stores: [], low, high, isOpen: true };
    this.builder.add(guard);
    this.builder.retractLater(() => {
      group.isOpen = false;
    });
    this.groups.push(group);
    return group;
  }

  /** Checks that a load lies within the flat part of its memory. */
  private locate(flat: FlatMemory, address: Term, units: number): Location {
    const { inRange } = flat;
    if (inRange && !this.isCareful && address.op !== "const") {
      const position = positionOf(this.aligned(address), flat);
      if (position.largest + units > flat.units) {
        const { base, offset } = splitOffset(position, MARGIN - units);
        this.builder.check(inRange, withoutIndex(base));
        return locationOf(flat, resize(base, 32), offset, units);
      }
    }
    return locationOf(flat, this.checkRange(flat, address, units), 0, units);
  }

  /** Gives the address's distance from the start of the flat part. Bails unless `units` from there lie within it. */
  private checkRange(flat: FlatMemory, address: Term, units: number): Term {
    const position = positionOf(address, flat);
    if (units > flat.units) this.builder.bail();
    else this.builder.guard(against("ugt", position, flat.units - units));
    return resize(position, 32);
  }

  /** Checks the marks of the very units that a store writes. */
  private checkExactly(flat: FlatMemory, address: Term, units: number): Location {
    const { builder } = this;
    const position = this.checkRange(flat, address, units);
    if (position.op === "const" && !builder.isDead && flat.isFree(position.largest, units)) {
      this.reliances.push({ flat, position: position.largest, units });
      return locationOf(flat, position, 0, units);
    }
    const entry = against("shl", against("lshr", position, PAGE_BITS), 2);
    const pageMarks = hostLoad(Load.i32, 32, entry, flat.addresses.marks);
    const marks = binary("add", pageMarks, against("and", position, PAGE_UNITS - 1));
    for (let done = 0; done < units; ) {
      const count = ([8, 4, 2] as const).find((size) => done + size <= units) ?? 1;
      const allWritten = 0x0101_0101_0101_0101n * BigInt(WRITTEN);
      builder.guard(against("ne", hostLoad(LOADS[count], 8 * count, marks, done), allWritten));
      done += count;
    }
    return locationOf(flat, position, 0, units);
  }

  /** For an address whose low bits are cleared: checks that they were zero anyway, and gives what it was before. */
  private aligned(address: Term): Term {
    const { op, width, left, right } = address;
    if (op !== "and" || right.op !== "const") return address;
    const bits = right.zeroBits;
    const property = ALIGNMENTS.at(bits - 1);
    if (bits === 0 || !property || right.value !== BigInt.asUintN(width, -1n << BigInt(bits))) return address;
    const { base, offset } = splitOffset(left, MARGIN);
    const checked = offset % (1 << bits) === 0 ? base : left;
    this.builder.check(property, checked);
    this.builder.hasAssumed = true;
    for (const term of [checked, left]) {
      const { zeroBits } = term;
      term.zeroBits = Math.max(zeroBits, bits);
      this.builder.retractLater(() => {
        term.zeroBits = zeroBits;
      });
    }
    return left;
  }
}

const positionOf = (address: Term, { start }: FlatMemory): Term => (start === 0n ? address : plus(address, -start));

/** A table is likely to be used again, and its small index cannot lead far from it. */
function withoutIndex(address: Term): Term {
  if (address.op !== "add") return address;
  if (address.right.largest <= MARGIN) return address.left;
  return address.left.largest <= MARGIN ? address.right : address;
}

/** Where `units` lie that start `distance` units after a position, which is in range. */
function locationOf(flat: FlatMemory, position: Term, distance: number, units: number): Location {
  if (position.op === "const") return { index: word(0), offset: flat.addressOf(position.largest + distance, units) };
  const scaled = (index: Term) => (flat.unitBytes === 1 ? index : against("shl", index, Math.log2(flat.unitBytes)));
  if (!flat.isBackwards) return { index: scaled(position), offset: flat.addressOf(distance, units) };
  return {
    index: scaled(binary("sub", word(flat.units), position)),
    offset: flat.addressOf(flat.units + distance, units),
  };
}

function piecesOf({ units, width }: Node<"load">, { space, unitBytes }: FlatMemory): Piece[] {
  const { unitBits } = space;
  const total = units * unitBytes;
  if (width === 8 * total && total in LOADS) return [{ offset: 0, bytes: total as Size, low: 0, width }];
  return Array.from({ length: units }, (_, unit) => ({
    offset: unit * unitBytes,
    bytes: unitBytes as Size,
    low: unitBits * unit,
    width: unitBits,
  }));
}
