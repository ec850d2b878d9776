// Appends instructions to a block, with the sequences that make constants and reach slots.
import { operationNamed } from "../../isa/config.ts";
import type { Operation } from "../../isa/operation.ts";
import { type BackEndContext, fits } from "../ir/context.ts";
import { MachineInstruction, sized } from "../ir/machine-code.ts";
import type { Literal, Step } from "../ir/steps.ts";

/** A number too large for `imm` is built as high * RADIX + low, where the low part fits `add_i`. */
const RADIX = 64;

const NO_SENDERS: readonly MachineInstruction[] = [];

export class InstructionWriter {
  instructions: MachineInstruction[] = [];
  /** The step that the next instructions belong to. */
  step: Step | undefined;

  constructor(private readonly context: BackEndContext) {}

  /** `senders` are by port. */
  add(
    operation: Operation | string,
    senders: readonly (MachineInstruction | undefined)[] = NO_SENDERS,
    immediate = 0,
    symbol?: string,
  ): MachineInstruction {
    const resolved = typeof operation === "string" ? operationNamed(this.context.config, operation) : operation;
    const instruction = new MachineInstruction(resolved, immediate, symbol, this.step);
    for (let port = 0; port < senders.length; port++) senders[port]?.sendTo(instruction, port);
    this.instructions.push(instruction);
    return instruction;
  }

  isNearSlot(slot: number): boolean {
    return fits(this.context, "read", slot);
  }

  literal({ bits, symbol, poolIndex }: Literal): MachineInstruction {
    if (poolIndex === undefined) {
      const small = this.add("imm", [], Number(bits), symbol);
      return typeof bits === "bigint" ? this.add("i2l", [small]) : small;
    }
    const index = this.number(poolIndex, symbol);
    return this.add(typeof bits === "bigint" ? "const64" : "const32", [undefined, index]);
  }

  /** Makes a pool index, slot or size without the pool. */
  number(value: number, symbol?: string): MachineInstruction {
    if (fits(this.context, "imm", value)) return this.add("imm", [], value, symbol);
    const high = Math.floor(value / RADIX + 0.5);
    const product = this.add("mul", [this.number(high), this.add("imm", [], RADIX)]);
    return this.add("add_i", [product], value - high * RADIX);
  }

  read(slot: number, width: 32 | 64): MachineInstruction {
    if (this.isNearSlot(slot)) return this.add(sized("read", width), [], slot);
    return this.add(`load${width}`, [undefined, this.number(slot)]);
  }

  write(slot: number, width: 32 | 64, sender: MachineInstruction): MachineInstruction {
    if (this.isNearSlot(slot)) return this.add(sized("write", width), [sender], slot);
    return this.add(`store${width}`, [sender, this.number(slot)]);
  }
}
