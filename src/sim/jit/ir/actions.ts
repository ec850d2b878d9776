// What a trace does, in order. Actions speak of the WebAssembly memory, and know nothing of the guest's.
import type { Access } from "../../../wasm/opcodes.ts";
import type { Slot } from "../../interpreter/code-cache.ts";
import type { Trace } from "../plan/traces.ts";
import type { Cell, Term } from "./term.ts";

/** Something that is checked of a value, and need not be checked again of it, in this trace or those that follow. */
export interface Property {
  /** Its place in lists that have an item for each property. */
  readonly index: number;
  violatedBy(term: Term): Term;
  survivesAdding(addend: Term): boolean;
}

export interface Check {
  readonly property: Property;
  readonly of: Term;
}

/** Hands the guest to the interpreter if `fails` holds, with the state of the last checkpoint. */
export interface Guard {
  readonly kind: "guard";
  /** Undefined once the guard is found needless. */
  fails: Term | undefined;
  readonly checks?: Check;
  /** True if it asks for more than the instruction needs, so that careful code may pass where this fails. */
  readonly isHopeful?: boolean;
}

export interface HostStore {
  readonly kind: "store";
  readonly access: Access;
  index: Term;
  offset: number;
  readonly value: Term;
}

/** The moves of one action happen at once. */
export interface Move {
  readonly variable: Term;
  readonly value: Term;
}

/** A value that goes to a cell's place in memory, to its local, or both. The transfers of one action happen at once. */
export interface Transfer {
  readonly cell: Cell;
  readonly value: Term;
  readonly toMemory: boolean;
  readonly toLocal: boolean;
}

export interface Write {
  readonly cell: Cell;
  readonly term: Term;
}

export function writtenTo(writes: readonly Write[], cell: Cell): Term | undefined {
  for (let index = 0; index < writes.length; index++) if (writes[index].cell === cell) return writes[index].term;
  return undefined;
}

export type Destination =
  | { readonly kind: "trace"; readonly trace: Trace }
  /** An instruction that is not the start of a trace of this unit. */
  | { readonly kind: "link"; readonly slot: Slot }
  /** The address is in the cell of the target. The mode and what is due are undefined if they are computed too. */
  | { readonly kind: "computed"; readonly mode: number | undefined; readonly due: number | undefined };

export interface Leave {
  readonly kind: "leave";
  readonly destination: Destination;
  /** Set for a call: where the callee is expected to return. */
  readonly returnsTo?: { readonly slot: Slot; readonly destination: Destination };
  /** How many instructions of the trace have run. */
  readonly ran: number;
  /** What the last of them has written. */
  readonly writes: readonly Write[];
  /** Set by the scheduler: what the destination needs to be given, and to be checked after that. */
  transfers: readonly Transfer[];
  /** On the way back round a loop: what must be stored instead if the fuel has run out. Undefined if that is the same. */
  lastTransfers?: readonly Transfer[];
  checks: readonly { readonly property: Property; readonly cell: Cell }[];
}

/** A `break` leads to the end of a block, or to the start of a loop. */
export interface Scope {
  readonly kind: "block" | "loop";
  body: Action[];
}

export interface Break {
  readonly kind: "break";
  readonly scope: Scope;
  moves: readonly Move[];
}

export type Action =
  | { readonly kind: "compute"; readonly term: Term }
  | Guard
  | HostStore
  | { readonly kind: "if"; readonly condition: Term; readonly ifTrue: Action[]; readonly ifFalse: Action[] }
  | Scope
  | Break
  | { readonly kind: "move"; readonly moves: readonly Move[] }
  | Leave
  /** Takes the case with that index. */
  | { readonly kind: "switch"; readonly index: Term; readonly cases: readonly Leave[] }
  /**
   * Brings the cells up to date with the first `ran` instructions, or just some of them if no guard follows.
   * `overwritten` are the old values that it loses.
   */
  | {
      readonly kind: "checkpoint";
      readonly ran: number;
      readonly transfers: readonly Transfer[];
      readonly overwritten: readonly Term[];
    };

/** One instruction of a trace. */
export interface Step {
  readonly actions: Action[];
  readonly reads: readonly Cell[];
  /** What it has written, if the trace goes on after it. */
  readonly writes: readonly Write[];
  readonly leaves: readonly Leave[];
  readonly stores: boolean;
  /** False if it runs to its end even where a guard fails, as it does if an address is only not as hoped. */
  readonly mayFault: boolean;
  /** If so, a guard may fail often, and the interpreter should not have to repeat the instructions before it. */
  readonly callsHost: boolean;
}

export interface Translation {
  readonly trace: Trace;
  readonly steps: readonly Step[];
  /** The leaves of all its steps, and what all its guards check. */
  readonly leaves: readonly Leave[];
  readonly checks: readonly Check[];
  /** The terms for what the cells that it reads held at its start. */
  readonly initials: Map<Cell, Term>;
  /** True if, after a failed check, the interpreter may take a path that the steps lack. */
  readonly omitsPaths: boolean;
}

/** The lists of actions that lie directly inside an action. */
export function listsOf(action: Action): readonly Action[][] {
  if (action.kind === "if") return [action.ifTrue, action.ifFalse];
  return action.kind === "block" || action.kind === "loop" ? [action.body] : NONE;
}

export const NONE: readonly never[] = [];
