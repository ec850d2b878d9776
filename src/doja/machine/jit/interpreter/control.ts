// The WebAssembly interpreter's handlers for branches, calls and returns.
import type { FunctionWriter } from "../../../../wasm/function.ts";
import { I32, I64, Load, Op, Store, Type } from "../../../../wasm/opcodes.ts";
import { INSTRUCTION_BYTES } from "../../../isa/encoding.ts";
import type { Operation } from "../../../isa/operation.ts";
import { ENTRY_BYTES } from "../../../nax/format.ts";
import { MAX_RECEIVERS } from "../../state/call-profile.ts";
import { addressOf } from "../../state/code-cache.ts";
import { ClassWord } from "../../state/tables.ts";
import { callKindOf } from "../callees.ts";
import { SERVICES, State, toPosition } from "../convention.ts";
import type { Condition } from "../graph/nodes.ts";
import { SIGNED_TESTS } from "../operations/arithmetic.ts";
import { callCompiled } from "./enter.ts";
import { Record } from "./layout.ts";
import type { Loop } from "./loop.ts";

export function writeBranch(loop: Loop, { role, mnemonic }: Operation): void {
  const { code, target, position, ends } = loop;
  if (role === "branch") {
    const condition = mnemonic.slice("br".length) as Condition;
    loop.port(0).i32(0).op(I32[SIGNED_TESTS[condition]]).op(I32.eqz).brIf(ends.next);
  }
  loop.field(Record.immediate).tee(target).get(position).op(I32.leU).brIf(ends.jump);
  // A forward jump does not count towards hotness.
  code.get(target).i32(1).op(I32.sub).set(position).br(ends.next);
}

/** Pops an address, and makes it the target if an instruction starts there. */
function setTarget(loop: Loop): void {
  const positions = loop.machine.layout.sections.code.size / INSTRUCTION_BYTES;
  loop.bailIf(toPosition(loop.code).tee(loop.target).i32(positions).op(I32.geU));
}

export function writeReturn(loop: Loop): void {
  loop.port(0);
  setTarget(loop);
  loop.code.br(loop.ends.jump);
}

/** The call is an ordinary one: its return address exists, and goes where a method expects it. */
export function writeCall(loop: Loop, { mnemonic }: Operation, operand: () => FunctionWriter): void {
  const { code, out, machine } = loop;
  const { classTable, methodTable } = machine.layout.sections;
  const kind = callKindOf(mnemonic);
  if (kind === "static") {
    operand();
  } else if (kind === "virtual") {
    loop.bailIf(loop.port(0).i32(classTable.entries).op(I32.geU));
    loop.port(0).i32(ENTRY_BYTES.classTable).op(I32.mul);
    code.access(Load.i32, classTable.address + 4 * ClassWord.methodTableBase);
    operand().op(I32.add);
  } else {
    code.i32(SERVICES.indexOf("inv_interface"));
    loop.port(0);
    loop.bailIf(operand().i32(0).i32(0).call(0).op(I32.eqz));
    out.state(State.result);
  }
  const index = out.temporaries.hold(Type.i32);
  loop.bailIf(code.get(index).i32(methodTable.entries).op(I32.geU));
  code.get(index).i32(2).op(I32.shl).tee(index).access(Load.i32, methodTable.address);
  setTarget(loop);
  loop.increment(loop.addresses.callCounts).op(Op.drop);
  if (kind !== "static") noteReceiver(loop);
  code.get(loop.position).i32(INSTRUCTION_BYTES).op(I32.mul).i32(addressOf(1)).op(I32.add);
  code.op(I64.fromU32).set(loop.result);
  code.get(index).access(Load.i32, machine.methodFunctions);
  callCompiled(loop, out.temporaries.hold(Type.i32));
}

/** As `CallProfile.noteReceiver`. */
function noteReceiver(loop: Loop): void {
  const { code, out } = loop;
  const done = code.block();
  code.get(loop.position).i32(4 * MAX_RECEIVERS);
  code.op(I32.mul);
  const place = out.temporaries.hold(Type.i32);
  const pushSeen = () => loop.port(0).i32(1).op(I32.add);
  for (let index = 0; index < MAX_RECEIVERS; index++) {
    const address = loop.addresses.receivers + 4 * index;
    code.get(place).access(Load.i32, address).op(I32.eqz).if();
    code.get(place);
    pushSeen().access(Store.i32, address).end();
    pushSeen().get(place).access(Load.i32, address).op(I32.eq).brIf(done);
  }
  code.end();
}
