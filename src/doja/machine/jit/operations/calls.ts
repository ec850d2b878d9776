// Calls and returns that are WebAssembly's own.
//
// Before a call, memory is brought up to date. So the WebAssembly frames can be dropped at any time: a function that
// takes an exit gives a negative number, and each of its callers gives that in turn.
import { I32, Load, Op, Store, Type } from "../../../../wasm/opcodes.ts";
import { addressOf } from "../../state/code-cache.ts";
import { type CallShape, State, TABLE_INDEX_BITS, tagOf } from "../convention.ts";
import { InFlight, oneValue } from "../graph/in-flight.ts";
import { type Datum, known, type Node, ZERO } from "../graph/nodes.ts";
import type { Path } from "../graph/path.ts";

export interface Callee {
  readonly shape: CallShape;
  /** Undefined for the function itself. */
  readonly tableIndex: Node | undefined;
}

/** The index in the stack of the word at an offset. */
export const frameIndexOf = (offset: number): Node =>
  known({ kind: "frame", at: offset }, (out) => out.code.get(out.frameIndex).i32(offset).op(I32.add));

/** Bails unless the entry of the method table has a function of this shape. */
export function lookedUp(path: Path, methodIndex: Node, shape: CallShape): Callee {
  const { methodFunctions, state } = path.machine;
  const write: Node["write"] = (out) => {
    const { code } = out;
    out.bits(methodIndex).i32(2).op(I32.shl).access(Load.i32, methodFunctions).i32(tagOf(shape)).op(I32.xor);
    const tableIndex = out.temporaries.hold(Type.i32);
    code.get(tableIndex).i32(1 << TABLE_INDEX_BITS);
    code.op(I32.geU).if();
    code.i32(0);
    out.bits(methodIndex).access(Store.i32, state + State.missing);
    out.bailIf(() => code.i32(1));
    code.end().get(tableIndex);
  };
  return { shape, tableIndex: path.check([methodIndex], write, Type.i32) };
}

/** The path has just passed the call's instruction. False if the callee never returns. */
export function call(path: Path, { shape, tableIndex }: Callee): boolean {
  const { uncharged, position } = path;
  const { framePointer, stackPointer } = path.flush();
  path.settleFuel();
  const frame = frameIndexOf(framePointer);
  path.perform(tableIndex ? [frame, tableIndex] : [frame], (out) => {
    const { code } = out;
    code.get(out.fuel).i32(uncharged).op(I32.sub);
    code.get(out.base).i32(4 * stackPointer);
    code.op(I32.add);
    out.bits(frame).i32(addressOf(position));
    code.get(out.hostStack).i32(out.hostBytes).op(I32.sub);
    if (tableIndex) out.bits(tableIndex).callIndirect();
    else code.call(out.self);
    if (shape.result === undefined) code.op(Op.return);
    else code.set(out.fuel);
  });
  if (shape.result === undefined) return false;

  const cell = path.machine.state + State.cells;
  const load = (type: Type, address: number) =>
    path.compute(type, [], ({ code }) => code.i32(0).access(type === Type.i64 ? Load.i64 : Load.i32, address));
  const value = load(shape.result === 64 ? Type.i64 : Type.i32, cell);
  const flag = shape.result === 32 ? load(Type.i32, cell + 4) : ZERO;
  path.inFlight = InFlight.of(oneValue(0, shape.result), [{ value, flag }]);
  path.stack.stackPointer -= shape.argumentWords;
  // Loading again costs no more than keeping, since V8 saves every register across a call.
  path.facts = undefined;
  path.testFuel((test) => (out) => {
    const { code, fuel } = out;
    code.get(fuel).i32(test.needs).op(I32.ltS).if();
    code.get(fuel).get(fuel).i32(0).op(I32.ltS).brIf(code.body).op(Op.drop);
    out.bailIf(() => code.i32(1));
    code.end();
  });
  return true;
}

/** The caller drops the frame, or the host does. */
export function returnFromFunction(path: Path, result: Datum | undefined): void {
  const { stack, uncharged } = path;
  const cell = path.machine.state + State.cells;
  path.storeWords(-stack.reach, stack.end);
  path.settleFuel();
  path.perform(result ? [result.value, result.flag] : [], (out) => {
    if (result) out.storeCell(cell, result.value);
    if (result?.value.width === 32) out.storeCell(cell + 4, result.flag);
    out.code.get(out.fuel).i32(uncharged).op(I32.sub).op(Op.return);
  });
}
