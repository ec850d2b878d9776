// The interpreter's decode cache. When an instruction first runs, it becomes an action, two operands and a length.
import { STATICS_HANDLE } from "../../../java/machine/abi.ts";
import type { Computation } from "../../../java/machine/arithmetic.ts";
import { MachineFault } from "../../../java/machine/faults.ts";
import type { Heap } from "../../../java/machine/heap/heap.ts";
import { getOrCreate } from "../../../support/maps.ts";
import type { BytecodeProgram } from "../../model/bytecode-program.ts";
import { decodeInstruction, type Instruction } from "../../model/instructions.ts";
import { OPCODES } from "../../model/opcodes.ts";
import { BadInstruction } from "../../model/operands.ts";
import type { ClassTables } from "./class-tables.ts";
import { computationOf } from "./computations.ts";
import { BOOT_METHOD } from "./thread.ts";

// biome-ignore format: one line for each kind
export enum Action {
  undecoded, breakpoint, halt, other, nop,
  push, push2, ldc_string,
  load, load2, aload, store, store2, astore, iinc,
  arrayLoad, arrayLoad2, aaload, arrayStore, arrayStore2, bastore, castore, sastore, aastore, arraylength,
  pop, pop2, dup, dup2,
  iadd, isub, imul, iand, ior, ixor, ishl, ishr, iushr, compute,
  ifeq, ifne, iflt, ifge, ifgt, ifle, if_icmpeq, if_icmpne, if_icmplt, if_icmpge, if_icmpgt, if_icmple,
  ifnull, ifnonnull, if_acmpeq, if_acmpne, goto, switch,
  getstatic, getstatic2, getstatica, putstatic, putstatic2, getfield, getfield2, getfielda, putfield, putfield2,
  invokestatic, invokespecial, invokevirtual, invokeinterface, return, return1, return2, checkcast, instanceof,
}

const ALIASES: Readonly<Record<string, Action | undefined>> = Object.fromEntries(
  (
    [
      [Action.push, "aconst_null iconst bipush sipush"],
      [Action.load, "iload fload"],
      [Action.load2, "lload dload"],
      [Action.store, "istore fstore"],
      [Action.store2, "lstore dstore"],
      [Action.arrayLoad, "iaload faload baload caload saload"],
      [Action.arrayLoad2, "laload daload"],
      [Action.arrayStore, "iastore fastore"],
      [Action.arrayStore2, "lastore dastore"],
      [Action.goto, "goto_w"],
      [Action.switch, "tableswitch lookupswitch"],
      [Action.return1, "ireturn freturn areturn"],
      [Action.return2, "lreturn dreturn"],
      [Action.pop, "flushref invalidateref"],
    ] as const
  ).flatMap(([action, families]) => families.split(" ").map((family) => [family, action])),
);

/** The bits of the floats 0, 1 and 2, and the high words of the doubles 0 and 1. */
const FLOAT_BITS = [0, 0x3f800000, 0x40000000];
const DOUBLE_BITS = [0, 0x3ff00000];

/** By opcode. */
export const COMPUTE: readonly (Computation | undefined)[] = OPCODES.map(
  (opcode) => opcode && computationOf(opcode.mnemonic),
);

/** By opcode. */
const ACTIONS = OPCODES.map((opcode): Action => {
  const action = opcode && (ALIASES[opcode.family] ?? Action[opcode.family as keyof typeof Action]);
  return action ?? (opcode && COMPUTE[opcode.code] ? Action.compute : Action.other);
});

export class DecodedCode {
  // By address.
  readonly actions: Uint8Array;
  readonly firsts: Int32Array;
  readonly seconds: Int32Array;
  readonly lengths: Uint8Array;
  /** The actions `other` and `switch` need the whole instruction. Their first operand is an index of this list. */
  readonly instructions: Instruction[] = [];
  private readonly byAddress = new Map<number, Instruction>();
  /** By address: the actions that breakpoints have replaced. */
  private readonly replaced = new Map<number, Action>();

  constructor(
    private readonly program: BytecodeProgram,
    private readonly heap: Heap,
  ) {
    const { length } = program.code;
    this.actions = new Uint8Array(length);
    this.firsts = new Int32Array(length);
    this.seconds = new Int32Array(length);
    this.lengths = new Uint8Array(length);
  }

  instructionAt(address: number, method: number): Instruction {
    return getOrCreate(this.byAddress, address, () => this.read(address, method));
  }

  decode(address: number, method: number): void {
    const instruction = this.read(address, method);
    const { opcode, targets, length } = instruction;
    const isHalt = method === BOOT_METHOD && opcode.pops === 0 && targets[0] === address;
    this.actions[address] = isHalt ? Action.halt : this.translate(instruction, address);
    this.lengths[address] = length;
  }

  setBreakpoints(addresses: readonly number[]): void {
    for (const address of this.replaced.keys()) this.removeBreakpoint(address);
    for (const address of new Set(addresses)) this.insertBreakpoint(address);
  }

  insertBreakpoint(address: number): void {
    this.replaced.set(address, this.actions[address]);
    this.actions[address] = Action.breakpoint;
  }

  removeBreakpoint(address: number): void {
    this.actions[address] = this.replaced.get(address) ?? Action.undecoded;
    this.replaced.delete(address);
  }

  /** The method that the virtual or interface call at this address runs for a class. */
  methodFor(address: number, classIndex: number, tables: ClassTables): number {
    const slot = this.seconds[address];
    if (this.actions[address] === Action.invokevirtual) return tables.virtualMethod(classIndex, slot);
    return tables.interfaceMethod(classIndex, slot >>> 16, slot & 0xffff);
  }

  switchTarget(index: number, key: number): number {
    const { operands: keys, targets } = this.instructions[index];
    let low = 0;
    let high = keys.length - 1;
    while (low <= high) {
      const middle = (low + high) >> 1;
      if (keys[middle] === key) return targets[middle + 1];
      if (keys[middle] < key) low = middle + 1;
      else high = middle - 1;
    }
    return targets[0];
  }

  private read(address: number, method: number): Instruction {
    try {
      return decodeInstruction(this.program.code, address, this.program.methods[method]);
    } catch (error) {
      throw error instanceof BadInstruction ? new MachineFault(error.message) : error;
    }
  }

  /** Stores the operands, and gives the action. */
  private translate(instruction: Instruction, address: number): Action {
    const { opcode, operands, targets } = instruction;
    const { family, code, pops, pushes } = opcode;
    const first = operands.length > 0 ? operands[0] : 0;
    const second = operands.length > 1 ? operands[1] : 0;
    const action = ACTIONS[code];
    switch (family) {
      case "fconst":
        return this.withOperands(address, Action.push, FLOAT_BITS[first]);
      case "lconst":
        return this.withOperands(address, Action.push2, first);
      case "dconst":
        return this.withOperands(address, Action.push2, 0, DOUBLE_BITS[first]);
      case "ldc_w":
        return this.withOperands(address, Action.push, this.constant(first));
      case "ldc2_w":
        return this.withOperands(address, Action.push2, this.constant(first + 1), this.constant(first));
      case "invokenonvirtual":
      case "invokestatic": {
        const words = first < this.program.firstStaticMethod ? this.program.methods[first].argumentWords : 0;
        return this.withOperands(address, words > 0 ? Action.invokespecial : Action.invokestatic, first, words);
      }
      case "invokeinterface":
        return this.withOperands(address, Action.invokeinterface, first, (second << 16) | operands[2]);
    }

    if (action === Action.compute) return this.withOperands(address, action, code, (pops << 2) | pushes);
    if (action === Action.other || action === Action.switch) {
      return this.withOperands(address, action, this.instructions.push(instruction) - 1);
    }
    if (action >= Action.getstatic && action <= Action.putstatic2) {
      // Static fields never move.
      return this.withOperands(
        address,
        action,
        this.heap.fieldToWrite(STATICS_HANDLE, first, pops + pushes === 2 ? 2 : 1),
      );
    }
    return this.withOperands(address, action, targets.length > 0 ? targets[0] : first, second);
  }

  private withOperands(address: number, action: Action, first: number, second = 0): Action {
    this.firsts[address] = first;
    this.seconds[address] = second;
    return action;
  }

  private constant(index: number): number {
    const { constantPool } = this.program;
    if (index < constantPool.length) return constantPool[index];
    throw new MachineFault(`index ${index} is outside the constant pool of ${constantPool.length} entries`);
  }
}
