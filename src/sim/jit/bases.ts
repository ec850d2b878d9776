// Registers that are known to point at a line's worth of plain memory, so that accesses near them need no checks.
import type { Value } from "../../isa/behaviour.ts";
import { getOrCreate } from "../../support/maps.ts";
import type { FunctionWriter, Local } from "../../wasm/function.ts";
import { Type } from "../../wasm/opcodes.ts";
import { LINE_UNITS, type Window } from "./window.ts";

export interface Base {
  /** The register's distance from the start of the window. */
  readonly position: Local;
  readonly window: Window;
  readonly isWritable: boolean;
}

/** An address as a part that varies and a small offset. */
export function splitAddress(address: Value, units: number): { base: Value; offset: number } {
  if (address.op === "binary" && address.operator === "add" && address.right.op === "const") {
    if (address.right.value <= LINE_UNITS - units) return { base: address.left, offset: Number(address.right.value) };
  }
  return { base: address, offset: 0 };
}

export class Bases {
  /** By the register's local. They hold from where they were checked to the end of the block. */
  readonly checked = new Map<Local, Base>();
  private readonly positions = new Map<Local, Local>();

  constructor(private readonly code: FunctionWriter) {}

  positionFor(register: Local): Local {
    return getOrCreate(this.positions, register, () => this.code.local(Type.i32));
  }
}
