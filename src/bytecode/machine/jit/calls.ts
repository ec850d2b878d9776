// Compiles calls. A callee's frame starts at its arguments, as in the interpreter, so storing them is all it takes.
import type { Label } from "../../../wasm/function.ts";
import { I32, Load, Op, Type } from "../../../wasm/opcodes.ts";
import { OBJECT_CLASS } from "../../model/bytecode-program.ts";
import { Action } from "../core/decoded-code.ts";
import type { Block, Call, Target } from "./blocks.ts";
import type { Body } from "./bodies.ts";
import type { Context } from "./context.ts";
import { State } from "./conventions.ts";
import { SHAPE_SHIFT, shapeOf } from "./dispatch-tables.ts";
import type { Exit } from "./exits.ts";
import { roomFor } from "./frame.ts";
import { readSize } from "./locate.ts";
import { classOf } from "./type-tests.ts";
import { loadOf } from "./types.ts";
import { Unsupported, Value } from "./values.ts";

/** The function in the table's first place refuses every call. */
export const REFUSING_FUNCTION = 0;

export interface Caller extends Context {
  /** The place of a method in the function table, if it has one or is about to get one. */
  tableIndexOf(body: Body): number | undefined;
  addExit(exit: Exit): Label;
  exitTo(cause: "bail" | "cold"): Label;
  chargeFuel(): void;
  /** Goes on at an address of the current method. */
  goTo(address: number): void;
  /** Writes one of several ways on, if the condition on WebAssembly's stack holds. */
  when(write: () => void): void;
}

export class CallWriter {
  private readonly returnAddress: number;
  /** Where the arguments start in the function's frame. */
  private readonly base: number;

  constructor(
    private readonly caller: Caller,
    private readonly call: Call,
    private readonly address: number,
  ) {
    const { frame, machine } = caller;
    frame.require(call.argumentWords);
    this.returnAddress = address + machine.code.lengths[address];
    this.base = frame.position.words.length - call.argumentWords;
    for (const { inlined } of call.targets) if (inlined) this.checkArguments(inlined);
  }

  write(): void {
    const { caller, call } = this;
    const { code, machine } = caller;
    if (call.kind === "direct") {
      if (machine.code.actions[this.address] === Action.invokespecial) this.checkReceiver();
      this.callTarget(call.targets[0]);
    } else if (call.kind === "classes") {
      const classIndex = classOf(caller, this.receiver, this.hasMetObject);
      for (const target of call.targets) {
        const isLast = target === call.targets.at(-1);
        classIndex.push().i32(target.classIndex ?? -1);
        code.op(isLast ? I32.ne : I32.eq);
        if (isLast) code.brIf(caller.exitTo("cold"));
        if (isLast) this.callTarget(target);
        else caller.when(() => this.callTarget(target));
      }
    } else {
      this.callThroughTables();
    }
  }

  private get receiver(): Value {
    const value = this.caller.frame.position.words[this.base];
    if (!(value instanceof Value) || value.width !== 1) throw new Unsupported();
    return value;
  }

  /** Only a plain Object has to be told from a handle that is not in use, since both have class 0. */
  private get hasMetObject(): boolean {
    return this.caller.machine.hotSpots.receivers.get(this.address)?.includes(OBJECT_CLASS) ?? false;
  }

  private checkReceiver(): void {
    const { caller, receiver } = this;
    if (receiver.classIndex !== undefined) return;
    readSize(caller, receiver);
    caller.code.op(Op.drop);
  }

  /** A long or double argument must be borrowed as a whole, or not at all. */
  private checkArguments({ scope }: Block): void {
    this.caller.frame.position.words.slice(this.base).forEach((value, slot) => {
      if (value instanceof Value && scope.isBorrowed(slot) !== scope.isBorrowed(slot + value.width - 1)) {
        throw new Unsupported();
      }
    });
  }

  private callTarget({ method, body, inlined }: Target): void {
    const { code } = this.caller;
    const tableIndex = this.caller.tableIndexOf(body);
    if (inlined) this.inline(inlined);
    else if (tableIndex !== undefined) this.callFunction(() => code.i32(tableIndex));
    else this.callMethod(this.caller.frame.constant(method), body.stored.has(0));
  }

  private callThroughTables(): void {
    const { caller, call } = this;
    const { code, frame, machine } = caller;
    const { dispatch } = machine;
    const lookUp = (table: Int32Array, index: Value) =>
      index.push().i32(2).op(I32.shl).access(Load.i32, table.byteOffset);
    const checkIndex = (table: Int32Array) => {
      const index = frame.hold(Type.i32);
      caller.bailIf(() => index.push().i32(table.length).op(I32.geU));
      return index;
    };
    const classIndex = classOf(caller, this.receiver, this.hasMetObject);
    if (!this.hasMetObject) classIndex.push().op(I32.eqz).brIf(caller.exitTo("cold"));
    let slot = machine.code.seconds[this.address];
    if (machine.code.actions[this.address] === Action.invokeinterface) {
      lookUp(dispatch.interfaceRows, classIndex).i32(slot >>> 16);
      code.op(I32.add);
      lookUp(dispatch.interfaceTable, checkIndex(dispatch.interfaceTable));
      lookUp(dispatch.firstMethods, classIndex).op(I32.add);
      slot &= 0xffff;
    } else {
      lookUp(dispatch.firstMethods, classIndex);
    }
    code.i32(slot).op(I32.add);
    const method = checkIndex(dispatch.functions);
    const shared = call.targets.at(0);
    if (!shared?.inlined) {
      this.callMethod(method);
      return;
    }
    dispatch.identify(shared.body);
    lookUp(dispatch.bodyIndices, method).i32(shared.body.index).op(I32.ne);
    caller.when(() => this.callMethod(method));
    this.inline(shared.inlined);
  }

  /** Calls the function of an entry of the method table. If it has none that fits, the call is refused. */
  private callMethod(method: Value, replacesFirst = false): void {
    const { code, frame, machine } = this.caller;
    const { argumentWords, result } = this.call;
    method.push().i32(2).op(I32.shl).access(Load.i32, machine.dispatch.functions.byteOffset);
    code.i32(shapeOf(argumentWords, result, replacesFirst) << SHAPE_SHIFT).op(I32.xor);
    const index = frame.temporaries.hold(Type.i32);
    this.callFunction(() => {
      code.get(index).i32(REFUSING_FUNCTION);
      code.get(index).i32(1 << SHAPE_SHIFT);
      code.op(I32.ltU).op(Op.select);
    });
  }

  private callFunction(pushTableIndex: () => void): void {
    const { caller, call, base, address } = this;
    const { code, frame, machine } = caller;
    const [, , fuel, hostStack] = code.parameters;
    const { position } = frame;
    const { scope, words } = position;
    for (let at = base; at < words.length; at++) {
      const value = words[at];
      if (!(value instanceof Value)) continue;
      code.get(frame.address);
      value.store(4 * at);
      // The callee may change it, so the exit must not store it again.
      words[at] = Object.assign(new Value(code, value.type, value.isHandle, undefined), { slot: at });
    }
    position.uncharged++;
    caller.chargeFuel();
    const checkpoint = { scope, address, words: words.slice(), uncharged: 0 };
    code.i32(0).get(frame.address);
    code.i32(4 * base).op(I32.add);
    code.get(fuel).get(hostStack);
    pushTableIndex();
    code.callIndirect().tee(fuel);
    code.i32(scope.blocks.get(this.returnAddress)?.longestPath ?? 0).op(I32.ltS);
    code.brIf(caller.addExit({ cause: "call", checkpoint, call }));

    words.length = base;
    frame.forgetValues();
    const { type, isHandle } = call.result;
    if (type !== undefined) {
      code.i32(0).access(loadOf(type), machine.state + State.result);
      frame.define(type, isHandle);
    }
    caller.goTo(this.returnAddress);
  }

  private inline({ scope, rank }: Block): void {
    const { caller } = this;
    const { code, frame, machine } = caller;
    const { position } = frame;
    scope.base = this.base;
    const room = roomFor(scope);
    if (room > position.room) {
      caller.bailIf(() => {
        code.get(frame.address).i32(4 * room);
        code.op(I32.add).i32(0);
        code.access(Load.i32, machine.state + State.stackEnd).op(I32.gtU);
      });
      position.room = room;
    }
    position.uncharged++;
    frame.enter(scope);
    caller.goTo(rank);
  }
}
