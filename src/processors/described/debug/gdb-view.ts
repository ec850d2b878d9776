// How GDB sees a processor: what its description says, with defaults for what that leaves out.
import type { GdbLayout } from "../../../debug/gdb-target.ts";
import type { Routine, Statement, Value } from "../../../isa/behaviour.ts";
import { assignment } from "../../../isa/check/assignments.ts";
import { constantValue } from "../../../isa/check/nodes.ts";
import { type GdbDescription, type GdbRegister, gdbBitsFor, MAX_GDB_REGISTERS } from "../../../isa/gdb.ts";
import type { Isa } from "../../../isa/model.ts";
import { UsageError } from "../../../support/usage-error.ts";
import type { RegisterNames } from "./register-names.ts";

/** A longer array is left out of the default list. */
const MAX_ELEMENTS = 256;

export type GdbView = GdbDescription & Omit<GdbLayout, keyof GdbDescription>;

export function gdbViewOf(isa: Isa, names: () => RegisterNames): GdbView {
  const { name, codeMemory } = isa;
  if (codeMemory.unitBits !== 8) {
    const cause = `GDB addresses bytes, and '${codeMemory.name}' has units of ${codeMemory.unitBits} bits`;
    throw new UsageError(`--gdb cannot serve '${name}': ${cause}`);
  }
  const stated = isa.gdb();
  const { registers = [], memories = [] } = stated ?? {};
  const warning = `the description of '${name}' has no 'gdb' block, so GDB is told its registers but no architecture`;
  return {
    signals: [],
    stopsBeforeAccess: false,
    ...(stated ?? { warning }),
    registers: registers.length > 0 ? registers : defaultRegisters(isa, names()),
    memories: memories.length > 0 ? memories : defaultMemories(isa),
    isLittleEndian: codeMemory.endian === "little",
  };
}

/** The code memory from 0, and after the last address that it could have, a separate data memory of bytes. */
function defaultMemories({ codeMemory, dataMemory }: Isa): GdbDescription["memories"] {
  const code = { memory: codeMemory, base: 0n };
  if (dataMemory === codeMemory || dataMemory.unitBits !== 8) return [code];
  return [code, { memory: dataMemory, base: 1n << BigInt(codeMemory.addressBits) }];
}

/** The registers as declared, under the names that assembly has for them, and then `pc`. */
function defaultRegisters({ registers, codeMemory }: Isa, { words }: RegisterNames): GdbRegister[] {
  const listed = new Map<string, GdbRegister>();
  for (const register of registers.filter(({ count = 1 }) => count <= MAX_ELEMENTS)) {
    const { name, count, width } = register;
    for (let at = 0; at < (count ?? 1) && listed.size < MAX_GDB_REGISTERS - 1; at++) {
      const index = count === undefined ? undefined : constantValue(32, BigInt(at));
      const place = { op: "register", register, index, width } as const;
      const word = words.get(register)?.get(BigInt(at))?.replace(/^[$%]/, "");
      const isUsable = (each?: string) => each !== undefined && /^[a-z_]\w*$/i.test(each) && !listed.has(each);
      const chosen = [word === "pc" ? undefined : word, index ? `${name}${at}` : name].find(isUsable);
      const own = chosen ?? `register_${listed.size}`;
      listed.set(
        own,
        plainRegister(own, "int", place, (value) => assignment(place, value)),
      );
    }
  }
  const pc = { op: "pc", width: codeMemory.addressBits } as const;
  return [...listed.values(), plainRegister("pc", "code_ptr", pc, (target) => ({ op: "jump", target }))];
}

function plainRegister(name: string, type: string, value: Value, assign: (value: Value) => Statement): GdbRegister {
  const { width } = value;
  const routine = (statement: Statement, resultWidth: number): Routine => {
    return { name, body: [statement], locals: [], parameters: 0, resultWidth };
  };
  const read = routine({ op: "return", value }, width);
  const write = routine(assign({ op: "operand", index: 0, width }), 0);
  return { name, feature: "isaforge.registers", type, bits: gdbBitsFor(width), read, write };
}
