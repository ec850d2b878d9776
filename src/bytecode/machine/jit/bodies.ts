// What the JIT has to know about the whole of a method, including the parts that it does not compile.
import { getOrCreate } from "../../../support/maps.ts";
import { Type } from "../../../wasm/opcodes.ts";
import type { BytecodeProgram, MethodEntry } from "../../model/bytecode-program.ts";
import type { HostMethods } from "../../model/host-methods.ts";
import { decodeInstruction, type Instruction } from "../../model/instructions.ts";
import { OPCODES } from "../../model/opcodes.ts";
import { BadInstruction } from "../../model/operands.ts";
import { BOOT_METHOD } from "../core/thread.ts";
import { TYPES, widthOf } from "./types.ts";

/** A method with more locals or a deeper stack stays interpreted. */
const MAX_WORDS = 1000;

export interface Result {
  /** Undefined for `void`. */
  readonly type: Type | undefined;
  readonly isHandle: boolean;
}

/** The code that one or more entries of the method table share. */
export interface Body {
  /** The first of those entries. */
  readonly index: number;
  readonly entry: MethodEntry;
  readonly instructions: ReadonlyMap<number, Instruction>;
  readonly jumpTargets: ReadonlySet<number>;
  /** The backward jumps. */
  readonly loops: readonly { readonly start: number; readonly end: number }[];
  /** The locals that some instruction changes, and those of them that `astore` does. */
  readonly stored: ReadonlySet<number>;
  readonly handleSlots: ReadonlySet<number>;
  /** Undefined if it never returns, or has no caller. */
  readonly result: Result | undefined;
}

export interface LocalAccess {
  readonly kind: "load" | "store" | "increment";
  readonly type: Type;
  readonly isHandle: boolean;
}

/** By opcode. */
export const LOCAL_ACCESSES = OPCODES.map((opcode): LocalAccess | undefined => {
  const family = opcode?.family ?? "";
  if (family === "iinc") return { kind: "increment", type: Type.i32, isHandle: false };
  const kind = family.slice(1);
  if (kind !== "load" && kind !== "store") return undefined;
  return { kind, type: TYPES[family[0]], isHandle: family[0] === "a" };
});

/** By opcode. */
export const RESULTS = OPCODES.map((opcode): Result | undefined => {
  if (!opcode?.family.endsWith("return")) return undefined;
  return { type: opcode.pops === 0 ? undefined : TYPES[opcode.family[0]], isHandle: opcode.family[0] === "a" };
});

const haveSameFrame = (one: MethodEntry, other: MethodEntry): boolean =>
  one.codeLength === other.codeLength &&
  one.argumentWords === other.argumentWords &&
  one.maxLocals === other.maxLocals &&
  one.maxStack === other.maxStack;

export class Bodies {
  /** By address: the entries of the method table whose code starts there. */
  private readonly sharers = new Map<number, number[]>();
  private readonly bodies = new Map<number, Body | undefined>();

  constructor(
    private readonly program: BytecodeProgram,
    private readonly hostMethods: HostMethods,
  ) {
    program.methods.forEach(({ codeOffset, codeLength }, index) => {
      if (codeLength > 0) getOrCreate(this.sharers, codeOffset, () => []).push(index);
    });
  }

  /** Undefined if the method cannot be compiled. */
  of(method: number): Body | undefined {
    const { methods } = this.program;
    const entry: MethodEntry | undefined = methods[method];
    const index = entry && this.sharers.get(entry.codeOffset)?.[0];
    if (index === undefined || !haveSameFrame(methods[index], methods[method])) return undefined;
    if (!this.bodies.has(index)) this.bodies.set(index, this.analyse(index));
    return this.bodies.get(index);
  }

  /** Undefined if only the interpreter can call the method. */
  callee(method: number): Body | undefined {
    const body = this.hostMethods.has(method) ? undefined : this.of(method);
    return body?.result && body;
  }

  /** The entries of the method table through which compiled code may call the body. */
  entriesOf(body: Body): number[] {
    return this.sharers.get(body.entry.codeOffset)?.filter((method) => this.callee(method)) ?? [];
  }

  private analyse(index: number): Body | undefined {
    const { code, methods } = this.program;
    const entry = methods[index];
    if (entry.argumentWords > entry.maxLocals || Math.max(entry.maxLocals, entry.maxStack) > MAX_WORDS)
      return undefined;
    const instructions = new Map<number, Instruction>();
    const [jumpTargets, stored, handleSlots] = [new Set<number>(), new Set<number>(), new Set<number>()];
    const loops: { start: number; end: number }[] = [];
    let result: Result | undefined;
    try {
      for (let address = entry.codeOffset; address < entry.codeOffset + entry.codeLength; ) {
        const instruction = decodeInstruction(code, address, entry);
        instructions.set(address, instruction);
        address += instruction.length;
      }
    } catch (error) {
      if (error instanceof BadInstruction) return undefined;
      throw error;
    }
    for (const [address, { opcode, operands, targets }] of instructions) {
      for (const target of targets) {
        if (!instructions.has(target)) return undefined;
        jumpTargets.add(target);
        if (target <= address) loops.push({ start: target, end: address });
      }
      result ??= RESULTS[opcode.code];
      const access = LOCAL_ACCESSES[opcode.code];
      if (!access) continue;
      const last = operands[0] + widthOf(access.type) - 1;
      if (last >= entry.maxLocals) return undefined;
      if (access.kind === "load") continue;
      stored.add(operands[0]).add(last);
      if (access.isHandle) handleSlots.add(last);
    }
    if (index === BOOT_METHOD) result = undefined;
    return { index, entry, instructions, jumpTargets, loops, stored, handleSlots, result };
  }
}
