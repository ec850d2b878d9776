// Writes the loop of the WebAssembly interpreter, which follows `DojaProcessor.execute` step for step.
//
// A handler bails before it has changed anything, and the host then runs that one instruction.
import type { FunctionWriter, Label, Local } from "../../../../wasm/function.ts";
import { I32, I64, Load, Op, Store, Type } from "../../../../wasm/opcodes.ts";
import { TURNS } from "../../state/transfers.ts";
import { type Machine, SERVICES, State } from "../convention.ts";
import { NodeWriter } from "../node-writer.ts";
import { type Addresses, Handler, Record, Register, ROW_BYTES, Stop } from "./layout.ts";

/** The locals that the host sets and reads back. */
const REGISTERS = ["position", "framePointer", "stackPointer", "turn"] as const;

export class Loop {
  readonly out: NodeWriter;
  readonly code: FunctionWriter;
  readonly fuel: Local;
  readonly position: Local;
  /** These two count words. */
  readonly framePointer: Local;
  readonly stackPointer: Local;
  /** The offset of the instruction's row in the ring's values. */
  readonly turn: Local;
  /** The offset of the instruction's record. */
  readonly record: Local;
  /** The tally of the instruction's operands, and the sum of all tallies in the ring. */
  readonly arrived: Local;
  readonly pending: Local;
  /** The result, laid out as in the ring. */
  readonly result: Local;
  readonly target: Local;
  /** Where a handler ends: with a result or none, and going on to the next instruction or to `target`. */
  ends: Readonly<{ send: Label; next: Label; sendAndJump: Label; jump: Label; bail: Label }>;

  constructor(
    readonly machine: Machine,
    readonly addresses: Addresses,
    readonly hotAfter: number,
  ) {
    this.out = new NodeWriter(machine, 0, 0);
    this.code = this.out.code;
    const { code } = this;
    [this.fuel, this.position, this.framePointer, this.stackPointer, this.turn] = code.parameters;
    [this.record, this.arrived, this.pending, this.target] = [0, 1, 2, 3].map(() => code.local(Type.i32));
    this.result = code.local(Type.i64);
    this.ends = { send: code.body, next: code.body, sendAndJump: code.body, jump: code.body, bail: code.body };
  }

  /** `handlers` are those of the operations. `resume` is for a place that has been jumped to `hotAfter` times. */
  write(handlers: readonly (() => void)[], resume: () => void): void {
    const { code, fuel, position, target, hotAfter } = this;
    this.sumTallies();
    const stop = code.block(Type.i32);
    const bail = code.block();
    const pause = code.block();
    const again = code.loop();
    code.get(fuel).op(I32.eqz).brIf(pause);
    const [jump, sendAndJump, next, send] = [0, 1, 2, 3].map(() => code.block());
    this.ends = { send, next, sendAndJump, jump, bail };
    const decode = () => {
      code.i32(SERVICES.indexOf("decode")).get(position).i32(0).i32(0).i32(0).call(0).op(Op.drop).br(again);
    };
    this.dispatch([decode, () => code.br(bail), () => code.br(next), ...handlers]);

    code.end();
    this.send();
    code.end();
    this.retire();
    code.get(position).i32(1).op(I32.add).set(position).br(again);
    code.end();
    this.send();
    code.end();
    const jumpAgain = code.loop();
    this.retire();
    code.get(target).set(position);
    this.increment(this.addresses.hotness).i32(hotAfter).op(I32.ltS).brIf(again);
    // So that the count cannot overflow.
    code.get(position).i32(2).op(I32.shl).i32(hotAfter).access(Store.i32, this.addresses.hotness);
    this.ends = { ...this.ends, next: again, jump: jumpAgain, bail: pause };
    resume();
    code.end().end().end().i32(Stop.pause).br(stop);
    code.end().i32(Stop.needsHost).end();
    for (const name of REGISTERS) this.setRegister(Register[name], () => code.get(this[name]));
    code
      .i32(0)
      .get(fuel)
      .access(Store.i32, this.machine.state + State.fuel);
  }

  bailIf(_: FunctionWriter): void {
    this.code.brIf(this.ends.bail);
  }

  /** Pushes a byte or a word of the instruction's record. */
  field(offset: number): FunctionWriter {
    const access = offset < Record.needs ? Load.u8 : Load.i32;
    return this.code.get(this.record).access(access, this.addresses.records + offset);
  }

  /** Pushes an operand's low half, or with 64 bits all of it. */
  port(port: number, width: 32 | 64 = 32): FunctionWriter {
    const address = this.addresses.registers + Register.values + 8 * port;
    return this.code.get(this.turn).access(width === 64 ? Load.i64 : Load.i32, address);
  }

  tally(): FunctionWriter {
    return this.tallyOffset(this.turn).access(Load.i32, this.addresses.registers + Register.arrivals);
  }

  register(offset: number): FunctionWriter {
    return this.code.i32(0).access(Load.i32, this.addresses.registers + offset);
  }

  setRegister(offset: number, push: () => void): void {
    this.code.i32(0);
    push();
    this.code.access(Store.i32, this.addresses.registers + offset);
  }

  /** Adds 1 to the word for the current position in an array, and pushes the sum. */
  increment(array: number): FunctionWriter {
    const { code, position } = this;
    const sum = this.out.temporaries.take(Type.i32);
    code.get(position).i32(2).op(I32.shl);
    code.get(position).i32(2).op(I32.shl).access(Load.i32, array).i32(1).op(I32.add).tee(sum);
    return code.access(Store.i32, array).get(sum);
  }

  /** Sends `result` to a port, given as an offset from the instruction's row. */
  deliver(pushOffset: () => void, pushTally: () => void): void {
    const { code, pending } = this;
    const { registers } = this.addresses;
    const [place, tally] = [0, 1].map(() => this.out.temporaries.take(Type.i32));
    pushOffset();
    code
      .get(this.turn)
      .op(I32.add)
      .i32(TURNS * ROW_BYTES - 1);
    code
      .op(I32.and)
      .tee(place)
      .get(this.result)
      .access(Store.i64, registers + Register.values);
    this.tallyOffset(place)
      .tee(place)
      .get(place)
      .access(Load.i32, registers + Register.arrivals);
    pushTally();
    code
      .tee(tally)
      .op(I32.add)
      .access(Store.i32, registers + Register.arrivals);
    code.get(pending).get(tally).op(I32.add).set(pending);
  }

  /** Empties the instruction's row. */
  consume(): void {
    const { code, pending, arrived } = this;
    this.tallyOffset(this.turn)
      .i32(0)
      .access(Store.i32, this.addresses.registers + Register.arrivals);
    code.get(pending).get(arrived).op(I32.sub).set(pending);
  }

  /** From an offset in the ring's values, pushes that of its row's tally. */
  private tallyOffset(place: Local): FunctionWriter {
    return this.code.get(place).i32(Math.log2(ROW_BYTES)).op(I32.shrU).i32(2).op(I32.shl);
  }

  private sumTallies(): void {
    const { code, pending, target: offset } = this;
    const next = code.loop();
    code.get(offset).access(Load.i32, this.addresses.registers + Register.arrivals);
    code.get(pending).op(I32.add).set(pending);
    code
      .get(offset)
      .i32(4)
      .op(I32.add)
      .tee(offset)
      .i32(4 * TURNS);
    code.op(I32.ltU).brIf(next).end();
  }

  private dispatch(handlers: readonly (() => void)[]): void {
    const { code, arrived } = this;
    code.get(this.position).i32(Math.log2(Record.bytes)).op(I32.shl).set(this.record);
    this.tally().tee(arrived);
    this.field(Record.needs).op(I32.ne).if();
    this.reconcile();
    code.end();
    this.field(Record.keep).if();
    this.bailIf(this.register(Register.duplicateWidth));
    code.end();
    const labels = handlers.map(() => code.block()).reverse();
    this.field(Record.handler).brTable(labels);
    for (const handler of handlers) {
      code.end();
      this.out.temporaries.keepOnly([]);
      this.out.startRegion();
      handler();
    }
  }

  /** An operation that has only port 0 takes its value from any port. */
  private reconcile(): void {
    const { code } = this;
    const done = code.block();
    this.field(Record.handler).i32(Handler.firstOperation).op(I32.ltU).brIf(done);
    this.bailIf(this.field(Record.needs).i32(0xff).op(I32.gtU));
    for (let port = 1; port < ROW_BYTES / 8; port++) {
      this.field(Record.needs).i32(8 * port);
      code.op(I32.shl).get(this.arrived).op(I32.eq).if();
      code.get(this.turn);
      this.port(port, 64).access(Store.i64, this.addresses.registers + Register.values);
      code.br(done).end();
    }
    code.br(this.ends.bail).end();
  }

  private send(): void {
    const { code } = this;
    this.field(Record.keep).if();
    this.setRegister(Register.duplicateWidth, () => this.field(Record.keep));
    code
      .i32(0)
      .get(this.result)
      .access(Store.i64, this.addresses.registers + Register.duplicate);
    code.end();
    const pushOffset = () => {
      this.field(Record.delay).i32(ROW_BYTES).op(I32.mul);
      this.field(Record.portBytes).op(I32.add);
    };
    this.deliver(pushOffset, () => this.field(Record.sends));
  }

  private retire(): void {
    const { code, turn, fuel } = this;
    this.consume();
    code
      .get(turn)
      .i32(ROW_BYTES)
      .op(I32.add)
      .i32(TURNS * ROW_BYTES - 1);
    code.op(I32.and).set(turn);
    code.get(fuel).i32(1).op(I32.sub).set(fuel);
  }
}

/** Makes one value of 64 bits from the low and the high half on the stack. */
export function joinHalves({ code, out }: Loop): FunctionWriter {
  const high = out.temporaries.hold(Type.i32);
  return code.op(I64.fromU32).get(high).op(I64.fromU32).i64(32).op(I64.shl).op(I64.or);
}
