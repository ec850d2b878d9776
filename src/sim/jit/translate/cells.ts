// The elements of registers that one unit of code uses.
import type { Register } from "../../../isa/model.ts";
import { isWide } from "../../state/bits.ts";
import type { RegisterFile } from "../../state/registers.ts";
import type { Cell } from "../ir/term.ts";
import { REGISTERS, State } from "../runtime/memory-map.ts";

const cellAt = (address: number, width: number): Cell => ({ address, width, bit: 0, uses: 0, local: undefined });

export class Cells {
  /** Holds the address of a computed jump. */
  readonly target: Cell;
  /** The cells that the conditions of interrupts read, which the interpreter does before every instruction. */
  readonly watched: Cell[] = [];
  private readonly byAddress = new Map<number, Cell>();

  /** The `indexed` arrays are those into which some instruction of the unit computes an index. They stay in memory. */
  constructor(
    private readonly file: RegisterFile,
    private readonly indexed: ReadonlySet<Register>,
    addressBits: number,
  ) {
    this.target = cellAt(State.target, addressBits);
    this.byAddress.set(State.target, this.target);
  }

  get all(): Cell[] {
    return [...this.byAddress.values()];
  }

  addressOf(register: Register, index = 0): number {
    return REGISTERS + (isWide(register.width) ? 8 : 4) * (this.file.positionOf(register) + index);
  }

  /** Undefined if the element stays in memory. */
  at(register: Register, index: number | undefined): Cell | undefined {
    return index === undefined || this.indexed.has(register) ? undefined : this.fixed(register, index);
  }

  fixed(register: Register, index = 0): Cell {
    const address = this.addressOf(register, index);
    let cell = this.byAddress.get(address);
    if (!cell) {
      cell = cellAt(address, register.width);
      this.byAddress.set(address, cell);
    }
    return cell;
  }
}
