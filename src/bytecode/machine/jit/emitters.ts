// Finds the emitter of each bytecode that does not jump, call or return. Those for constants and locals are here.
import { longToBigInt } from "../../../java/machine/arithmetic.ts";
import { I32, Type } from "../../../wasm/opcodes.ts";
import type { Instruction } from "../../model/instructions.ts";
import { OPCODES, type Opcode } from "../../model/opcodes.ts";
import { SERVICES } from "../../model/services.ts";
import { ARITHMETIC } from "./arithmetic.ts";
import { LOCAL_ACCESSES, type LocalAccess } from "./bodies.ts";
import type { Emitter } from "./context.ts";
import { OBJECT_SERVICES, OBJECTS } from "./objects.ts";

const constant =
  (isHandle: boolean): Emitter =>
  ({ frame, machine }, _, address) =>
    frame.push(frame.constant(machine.code.firsts[address], isHandle));

const wideConstant: Emitter = ({ frame, machine: { code } }, _, address) =>
  frame.push(frame.wideConstant(longToBigInt(code.firsts[address], code.seconds[address])));

const drop: Emitter = ({ frame }, { opcode }) => {
  frame.require(opcode.pops);
  frame.position.words.length -= opcode.pops;
};

/** Puts a copy of the top words below all that the instruction pops. */
const duplicate: Emitter = ({ frame }, { opcode: { pops, pushes } }) => {
  const { words } = frame.position;
  frame.require(pushes - pops);
  frame.require(pops);
  words.splice(words.length - pops, 0, ...words.slice(pops - pushes));
};

const swap: Emitter = ({ frame }) => {
  for (const value of [frame.popAny(), frame.popAny()]) frame.push(value);
};

const flagging =
  (isHandle: boolean): Emitter =>
  ({ frame }) =>
    frame.push(frame.popAny().withFlag(isHandle));

function accessing({ kind, type, isHandle }: LocalAccess): Emitter {
  if (kind === "load") return ({ frame }, { operands }) => frame.push(frame.load(operands[0], type, isHandle));
  if (kind === "store") {
    return ({ frame }, { operands }) => frame.store(operands[0], type, isHandle ? frame.popAny() : frame.pop(type));
  }
  return ({ frame }, { operands: [slot, amount] }) => {
    frame.load(slot, Type.i32, false).push().i32(amount).op(I32.add);
    frame.assign(slot, Type.i32, frame.hold(Type.i32));
  };
}

const each = (families: string, emitter: Emitter) =>
  Object.fromEntries(families.split(" ").map((family) => [family, emitter]));

const BY_FAMILY: Readonly<Record<string, Emitter | undefined>> = {
  ...ARITHMETIC,
  ...OBJECTS,
  ...each("iconst fconst bipush sipush ldc_w", constant(false)),
  // Whether null is marked as a handle makes no difference to a program.
  ...each("aconst_null ldc_string", constant(true)),
  ...each("lconst dconst ldc2_w", wideConstant),
  ...each("nop pop pop2 flushref invalidateref", drop),
  ...each("dup dup_x1 dup_x2 dup2 dup2_x1 dup2_x2", duplicate),
  swap,
  ref_to_int: flagging(false),
  int_to_ref: flagging(true),
};

function emitterOf({ code, family }: Opcode): Emitter | undefined {
  const access = LOCAL_ACCESSES[code];
  return access ? accessing(access) : BY_FAMILY[family];
}

const BY_OPCODE = OPCODES.map((opcode) => opcode && emitterOf(opcode));

export function emitterFor({ opcode, operands }: Instruction): Emitter | undefined {
  return opcode.family === "service" ? OBJECT_SERVICES[SERVICES.at(operands[0])?.[0] ?? ""] : BY_OPCODE[opcode.code];
}
