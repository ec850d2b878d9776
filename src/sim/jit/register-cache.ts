// The registers that a region keeps in locals.
//
// Each is also stored when the instruction that wrote it is over. So memory always holds the state between two
// instructions: leaving the region costs nothing, and an instruction can be given up at any point before its end.
import type { Register } from "../../isa/model.ts";
import type { FunctionWriter, Local } from "../../wasm/function.ts";
import { Load, Store } from "../../wasm/opcodes.ts";
import { isWide } from "../bits.ts";
import type { RegisterFile } from "../registers.ts";
import type { Effects } from "./effects.ts";
import { REGISTERS } from "./layout.ts";
import { opsFor } from "./operators.ts";

export const bytesOf = ({ width }: Register): number => (isWide(width) ? 8 : 4);
export const loadOf = ({ width }: Register) => (isWide(width) ? Load.i64 : Load.i32);
export const storeOf = ({ width }: Register) => (isWide(width) ? Store.i64 : Store.i32);

export class RegisterCache {
  /** The arrays that some instruction indexes by a computed number. They stay in memory. */
  private readonly indexed = new Set<Register>();
  /** By address. */
  private readonly locals = new Map<number, Local>();

  /** Writes the code that loads them. */
  constructor(
    private readonly code: FunctionWriter,
    private readonly file: RegisterFile,
    effects: readonly Effects[],
  ) {
    const elements = effects.flatMap(({ reads, writes }) => [...reads, ...writes]);
    for (const { register, index } of elements) if (index === undefined) this.indexed.add(register);
    for (const { register, index } of elements) {
      const address = this.addressOf(register, index);
      if (this.liesInMemory(register) || this.locals.has(address)) continue;
      const local = code.local(opsFor(register.width).type);
      this.locals.set(address, local);
      code.i32(0).access(loadOf(register), address).set(local);
    }
  }

  liesInMemory(register: Register): boolean {
    return this.indexed.has(register);
  }

  addressOf(register: Register, index = 0): number {
    return REGISTERS + bytesOf(register) * (this.file.positionOf(register) + index);
  }

  localOf(register: Register, index: number | undefined): Local | undefined {
    return this.locals.get(this.addressOf(register, index));
  }

  /** Stores all that an instruction may have written. */
  commit({ writes }: Effects): void {
    const stored = new Set<Local>();
    for (const { register, index } of writes) {
      const local = this.localOf(register, index);
      if (!local || stored.has(local)) continue;
      stored.add(local);
      this.code.i32(0).get(local).access(storeOf(register), this.addressOf(register, index));
    }
  }
}
