// A value that compiled code computes. Terms form a graph without cycles, and a term never changes its value.
//
// Most terms have no place in the code: each is computed where it is first needed, or never. A pinned term is computed
// at its `compute` action, because it reads memory that may change, or may trap, or is large.
import type { BinaryOp, UnaryOp } from "../../../isa/behaviour.ts";
import type { Local } from "../../../wasm/function.ts";
import { type Access, Load } from "../../../wasm/opcodes.ts";

/** An element of a guest's register, as one unit of code uses it. */
export interface Cell {
  /** Its place in the WebAssembly memory. */
  readonly address: number;
  readonly width: number;
  /** Its bit in the sets of cells that pass between traces. It is 0 for a cell that is used too little to have one. */
  bit: number;
  uses: number;
  /** Holds its value between traces, where the plan says so. */
  local: Local | undefined;
}

export type TermOp =
  | UnaryOp
  | BinaryOp
  | "const"
  /** What `cell` held when the trace began. */
  | "initial"
  /** Set by moves, where paths meet. */
  | "variable"
  /** `width` bits of `left`, from bit `offset` up. */
  | "slice"
  /** `left` if `condition` holds, and otherwise `right`. */
  | "select"
  /** Reads the WebAssembly memory at `left` plus `offset`. */
  | "load"
  /** How many instructions may still run, at the start of the trace. */
  | "fuel";

const POWERS_OF_TWO = Array.from({ length: 65 }, (_, exponent) => 2 ** exponent);
export const powerOfTwo = (exponent: number): number => POWERS_OF_TWO[exponent];

/** Bounds are doubles, so a width that a double cannot count has none. */
const LARGEST = POWERS_OF_TWO.map((power, width) => (width <= 52 ? power - 1 : Number.POSITIVE_INFINITY));
export const largestOf = (width: number): number => LARGEST[width];

/** All terms have the same fields, which keeps the compiler's own code quick. An operand that it lacks is itself. */
export class Term {
  left: Term = this;
  right: Term = this;
  condition: Term = this;
  value = 0n;
  offset = 0;
  access: Access = Load.i32;
  cell: Cell | undefined = undefined;

  /** How many terms computing it may take. */
  size = 1;
  /** Its value is at most `largest`, and has `zeroBits` zeros at the low end. */
  largest: number;
  zeroBits = 0;
  /** While a trace is translated: a bit for each property that has been checked. */
  checked = 0;
  isPinned = false;

  uses = 0;
  /** The index of the last action of the trace that needs it. */
  lastUse = -1;
  /** Where it lies, once it is computed. */
  local: Local | undefined = undefined;

  constructor(
    readonly op: TermOp,
    readonly width: number,
  ) {
    this.largest = largestOf(width);
  }
}

export function operation(op: TermOp, width: number, left: Term, right?: Term): Term {
  const term = new Term(op, width);
  term.left = left;
  term.size += left.size;
  if (!right) return term;
  term.right = right;
  term.size += right.size;
  return term;
}

export function initialOf(cell: Cell): Term {
  const term = new Term("initial", cell.width);
  term.cell = cell;
  return term;
}

/** Copies a term that has operands. */
export function copyOf(term: Term): Term {
  const copy = Object.assign(new Term(term.op, term.width), term);
  if (term.right === term) copy.right = copy;
  if (term.condition === term) copy.condition = copy;
  copy.checked = 0;
  return copy;
}

/** By width. Nothing in a constant ever changes, so all code shares them. */
const constants = LARGEST.map(() => new Map<bigint, Term>());
const MAX_CONSTANTS = 1 << 14;

export function constant(width: number, value: bigint): Term {
  const known = constants[width];
  let term = known.get(value);
  if (!term) {
    if (known.size === MAX_CONSTANTS) known.clear();
    term = newConstant(width, value);
    known.set(value, term);
  }
  return term;
}

function newConstant(width: number, value: bigint): Term {
  const term = new Term("const", width);
  term.value = BigInt.asUintN(width, value);
  const number = Number(term.value);
  if (number <= Number.MAX_SAFE_INTEGER) term.largest = number;
  const low = width <= 32 ? number | 0 : Number(BigInt.asIntN(32, term.value));
  term.zeroBits = low === 0 ? Math.min(width, 32) : 31 - Math.clz32(low & -low);
  return term;
}

const SMALL_WORDS = Array.from({ length: 65 }, (_, value) => newConstant(32, BigInt(value)));

export const word = (value: number): Term => SMALL_WORDS[value] ?? constant(32, BigInt(value));
export const truth = (holds: boolean): Term => constant(1, holds ? 1n : 0n);

/** A read of the WebAssembly memory. Unless it is pinned, compiled code must never write what it reads. */
export function hostLoad(access: Access, width: number, index: Term, offset: number): Term {
  const term = operation("load", width, index);
  term.access = access;
  term.offset = offset;
  return term;
}

export const isZero = (term: Term): boolean => term.largest === 0;

export const isSame = (a: Term, b: Term): boolean =>
  a === b || (a.op === "const" && b.op === "const" && a.value === b.value);

/** Splits off a small signed constant that is added to a term. */
export function splitOffset(term: Term, reach: number): { readonly base: Term; readonly offset: number } {
  if (term.op === "add" && term.right.op === "const") {
    const offset = Number(BigInt.asIntN(term.width, term.right.value));
    if (Math.abs(offset) <= reach) return { base: term.left, offset };
  }
  return { base: term, offset: 0 };
}
