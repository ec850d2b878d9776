// An interpreter in WebAssembly, which runs the code that is not hot yet.
//
// V8 takes long to optimise the interpreter in JavaScript, and starts again whenever that meets a new operation. This
// one is fast at once, and calls compiled functions without the host. It counts and profiles as the other does, and
// leaves to it whatever is rare or faults.
import { MachineFault } from "../../../../java/machine/faults.ts";
import type { WasmArena } from "../../../../java/machine/heap/wasm-arena.ts";
import type { FunctionWriter } from "../../../../wasm/function.ts";
import { RETURN_ADDRESS_OFFSET } from "../../../isa/abi.ts";
import type { Instruction } from "../../../isa/encoding.ts";
import type { Operation, Width } from "../../../isa/operation.ts";
import type { CallProfile } from "../../state/call-profile.ts";
import { BREAKPOINT, type CodeCache } from "../../state/code-cache.ts";
import type { DojaThread } from "../../state/thread.ts";
import type { Machine } from "../convention.ts";
import { targetOf } from "../methods.ts";
import { handlerOf } from "./handlers.ts";
import { Handler, Record, Register, ROW_BYTES } from "./layout.ts";
import { Loop } from "./loop.ts";

interface Parts {
  readonly arena: WasmArena;
  readonly code: CodeCache<unknown>;
  readonly hotness: Int32Array;
  readonly hotAfter: number;
  readonly calls: CallProfile;
}

type Run = (fuel: number, position: number, framePointer: number, stackPointer: number, turn: number) => number;

export class WasmInterpreter {
  readonly code: FunctionWriter;
  private readonly registers: Int32Array;
  private readonly arrivals: Int32Array;
  private readonly values: Int32Array;
  private readonly records: Int32Array;
  private readonly decoded: number[] = [];
  private readonly handlers = new Map<Operation, number>();

  constructor(
    machine: Machine,
    private readonly parts: Parts,
  ) {
    const { arena, code, hotness, hotAfter, calls } = parts;
    this.registers = arena.words(Register.bytes / 4);
    this.arrivals = this.registers.subarray(Register.arrivals / 4, Register.values / 4);
    this.values = this.registers.subarray(Register.values / 4);
    this.records = arena.words((hotness.length * Record.bytes) / 4);
    const loop = new Loop(machine, {
      registers: this.registers.byteOffset,
      records: this.records.byteOffset,
      hotness: hotness.byteOffset,
      callCounts: calls.counts.byteOffset,
      receivers: calls.receivers.byteOffset,
    });
    const handlers = [];
    for (const operation of code.config.operations.values()) {
      const handler = handlerOf(loop, operation);
      if (operation.role === "discard") this.handlers.set(operation, Handler.discard);
      else if (handler) this.handlers.set(operation, Handler.firstOperation + handlers.push(handler) - 1);
    }
    loop.write(handlers, hotAfter);
    this.code = loop.code;
  }

  /** The fuel that the last run gave to compiled functions, and did not get back by a return. */
  get compiled(): number {
    return this.registers[Register.compiled / 4];
  }

  /** Gives a `Stop`, or an exit. After an exit, nothing is in flight, and the thread's position is yet to be set. */
  run(run: Run, thread: DojaThread, fuel: number): number {
    const { registers, arrivals, values } = this;
    const { transfers: ring, stack } = thread;
    arrivals.set(ring.arrivals);
    values.set(ring.values);
    registers[Register.duplicate / 4] = ring.duplicate[0];
    registers[Register.duplicate / 4 + 1] = ring.duplicate[1];
    registers[Register.duplicateWidth / 4] = ring.duplicateWidth;
    registers[Register.compiled / 4] = 0;
    const stop = run(fuel, thread.position, stack.framePointer, stack.stackPointer, thread.turn * ROW_BYTES);
    if (stop < 0) {
      ring.dropAll();
      return stop;
    }
    ring.arrivals.set(arrivals);
    ring.values.set(values);
    ring.duplicate[0] = registers[Register.duplicate / 4];
    ring.duplicate[1] = registers[Register.duplicate / 4 + 1];
    ring.duplicateWidth = registers[Register.duplicateWidth / 4] as Width;
    thread.position = registers[Register.position / 4];
    thread.turn = (registers[Register.turn / 4] / ROW_BYTES) | 0;
    stack.framePointer = registers[Register.framePointer / 4];
    stack.stackPointer = registers[Register.stackPointer / 4];
    return stop;
  }

  /** Fills in the record of an instruction that is about to run. */
  decode(position: number): void {
    const { records } = this;
    const { code } = this.parts;
    const at = (position * Record.bytes) >> 2;
    this.decoded.push(position);
    records[at] = Handler.host;
    try {
      const instruction = code.decoded[position] ?? code.decode(position);
      const { operation, offset, port, keep, needs, sends, immediate } = instruction;
      const handler = this.handlers.get(operation);
      if (handler === undefined || needs === BREAKPOINT || !this.isOrdinary(position, instruction)) return;
      const jumps = operation.role === "jump" || operation.role === "branch";
      const resends = operation.role === "resend";
      const [delay, portBytes, kept] = [offset + 1, 8 * port, keep ? operation.result : 0];
      records[at] = handler | (delay << (8 * Record.delay)) | (portBytes << (8 * Record.portBytes));
      if (!resends) records[at] |= kept << (8 * Record.keep);
      records[at + Record.needs / 4] = needs;
      records[at + Record.sends / 4] = sends;
      records[at + Record.immediate / 4] = jumps ? targetOf(position, instruction) : resends ? kept : immediate;
    } catch (error) {
      if (!(error instanceof MachineFault)) throw error;
    }
  }

  forgetCode(): void {
    const words = Record.bytes / 4;
    for (const position of this.decoded.splice(0)) this.records.fill(0, words * position, words * (position + 1));
  }

  private isOrdinary(position: number, instruction: Instruction): boolean {
    const { code } = this.parts;
    const { operation, offset, port, keep } = instruction;
    if (operation.role === "jump" || operation.role === "branch")
      return code.isPosition(targetOf(position, instruction));
    if (operation.role !== "invoke") return true;
    return offset === RETURN_ADDRESS_OFFSET && port === 0 && !keep && code.isPosition(position + 1);
  }
}
