// How the WebAssembly interpreter starts compiled functions without the host. It checks what `Jit.runFrom` does.
import type { FunctionWriter, Local } from "../../../../wasm/function.ts";
import { I32, Load, Op, Store, Type } from "../../../../wasm/opcodes.ts";
import { INSTRUCTION_BYTES } from "../../../isa/encoding.ts";
import { HOST_STACK_BYTES, leastFuel, MAX_ARGUMENTS, State, TABLE_INDEX_BITS, toPosition } from "../convention.ts";
import { stackAddress } from "./frame.ts";
import { Register, Resume, ROW_BYTES } from "./layout.ts";
import type { Loop } from "./loop.ts";

/** `entry` is the callee's word of `Machine.methodFunctions`. Without a function, the callee is interpreted. */
export function callCompiled(loop: Loop, entry: Local): void {
  const { code, fuel, stackPointer, framePointer, ends } = loop;
  code.get(entry).op(I32.eqz).brIf(ends.sendAndJump);
  code.get(loop.pending).get(loop.arrived).op(I32.ne);
  lacksFuel(loop).op(I32.or);
  loop.register(Register.duplicateWidth).op(I32.or).brIf(ends.sendAndJump);
  const top = topAfterReturn(loop, entry, stackPointer);
  code.get(top).get(framePointer).op(I32.ltS).brIf(ends.sendAndJump);

  code.get(fuel).i32(1).op(I32.sub).set(fuel);
  code.get(loop.position).i32(1).op(I32.add).set(loop.target);
  run(loop, entry, stackPointer, top, () => code.get(framePointer).get(loop.result).op(I32.wrap));
  code.br(ends.jump);
}

/**
 * At a hot place: runs the function that has an entry there, until it returns. Then it ends as a jump does, and
 * otherwise with `next` to go on interpreting, or with `bail` to ask the host.
 */
export function resumeCompiled(loop: Loop): void {
  const { code, out, framePointer, stackPointer, ends } = loop;
  const hold = (_: FunctionWriter) => out.temporaries.hold(Type.i32);
  const place = hold(code.get(loop.position).i32(Resume.bytes).op(I32.mul));
  const field = (offset: number) => code.get(place).access(Load.i32, loop.addresses.resumes + offset);
  lacksFuel(loop).brIf(ends.next);
  const entry = hold(field(Resume.function));
  loop.bailIf(code.get(entry).op(I32.eqz));
  loop.bailIf(field(Resume.depth).get(framePointer).op(I32.add).get(stackPointer).op(I32.ne));
  loop.bailIf(field(Resume.tally).get(loop.pending).op(I32.ne));
  loop.bailIf(loop.tally().tee(loop.arrived).get(loop.pending).op(I32.ne));
  loop.bailIf(loop.register(Register.duplicateWidth));
  field(Resume.extent).get(framePointer).op(I32.add);
  stackAddress(loop);
  loop.bailIf(out.state(State.stackEnd).op(I32.gtU));

  code.get(framePointer);
  const link = hold(stackAddress(loop));
  const callerFrame = hold(code.get(link).access(Load.i32));
  const top = topAfterReturn(loop, entry, framePointer);
  loop.bailIf(code.get(callerFrame).i32(0).op(I32.ltS).get(callerFrame).get(top).op(I32.gtS).op(I32.or));
  const positions = loop.machine.layout.sections.code.size / INSTRUCTION_BYTES;
  loop.bailIf(toPosition(code.get(link).access(Load.i32, 4)).tee(loop.target).i32(positions).op(I32.geU));

  code.i32(0);
  loop.port(0, 64).access(Store.i64, loop.machine.state + State.cells);
  run(loop, entry, framePointer, top, () => {
    code.get(callerFrame);
    field(Resume.label);
  });
  code.get(callerFrame).set(framePointer).br(ends.jump);
}

const lacksFuel = ({ code, fuel, hotAfter }: Loop): FunctionWriter =>
  code.get(fuel).i32(leastFuel(hotAfter)).op(I32.ltS);

/** This undoes `tagOf`: the low two bits give the result's words, and the others those of the arguments. */
const shapeOf = ({ code }: Loop, entry: Local): FunctionWriter =>
  code.get(entry).i32(TABLE_INDEX_BITS).op(I32.shrU).i32(1).op(I32.sub);

function topAfterReturn(loop: Loop, entry: Local, frame: Local): Local {
  loop.code.get(frame);
  shapeOf(loop, entry).i32(2).op(I32.shrU).op(I32.sub);
  return loop.out.temporaries.hold(Type.i32);
}

/** Leaves things as a return's handler does. If the function takes an exit, the interpreter gives that. */
function run(loop: Loop, entry: Local, frame: Local, top: Local, pushLink: () => unknown): void {
  const { code, fuel } = loop;
  const count = (opcode: number) =>
    loop.setRegister(Register.compiled, () => loop.register(Register.compiled).get(fuel).op(opcode));
  loop.consume();
  code.i32(0).set(loop.arrived);
  count(I32.add);
  code.get(fuel).get(frame).i32(MAX_ARGUMENTS).op(I32.sub);
  stackAddress(loop);
  pushLink();
  const indexMask = (1 << TABLE_INDEX_BITS) - 1;
  code.i32(HOST_STACK_BYTES).get(entry).i32(indexMask).op(I32.and).callIndirect();
  code.tee(fuel).get(fuel).i32(0).op(I32.ltS).brIf(code.body).op(Op.drop);
  count(I32.sub);

  // The function has paid for its return, for which the loop is about to charge.
  code.get(fuel).i32(1).op(I32.add).set(fuel).get(top).set(loop.stackPointer);
  const words = loop.out.temporaries.take(Type.i32);
  shapeOf(loop, entry).i32(3).op(I32.and).tee(words).if();
  const cell = loop.machine.state + State.cells;
  code.i32(0).access(Load.i64, cell).set(loop.result);
  // The tally of a value at port 0 is its words plus 1.
  loop.deliver(
    () => code.i32(ROW_BYTES),
    () => code.get(words).i32(1).op(I32.add),
  );
  code.end();
}
