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
import { arrival, TURNS, valueIndex } from "../../state/transfers.ts";
import type { Entry } from "../compiler.ts";
import { type Machine, tagOf } from "../convention.ts";
import { targetOf } from "../methods.ts";
import { resumeCompiled } from "./enter.ts";
import { handlerOf } from "./handlers.ts";
import { Handler, Record, Register, Resume, ROW_BYTES } from "./layout.ts";
import { Loop } from "./loop.ts";

interface Parts {
  readonly arena: WasmArena;
  readonly code: CodeCache<unknown>;
  readonly hotness: Int32Array;
  readonly hotAfter: number;
  readonly calls: CallProfile;
}

type Run = (fuel: number, position: number, framePointer: number, stackPointer: number, turn: number) => number;

interface Ring {
  readonly arrivals: Int32Array;
  readonly values: Int32Array;
}

/** Copies only the rows that hold something, which are few. */
function copyRing({ arrivals, values }: Ring, { arrivals: toArrivals, values: toValues }: Ring): void {
  for (let row = 0; row < TURNS; row++) {
    toArrivals[row] = arrivals[row];
    if (arrivals[row] === 0) continue;
    for (let at = valueIndex(row, 0); at < valueIndex(row + 1, 0); at++) toValues[at] = values[at];
  }
}

export class WasmInterpreter {
  readonly code: FunctionWriter;
  private readonly registers: Int32Array;
  private readonly ring: Ring;
  private readonly records: Int32Array;
  private readonly resumes: Int32Array;
  private readonly decoded: number[] = [];
  private readonly handlers = new Map<Operation, number>();

  constructor(
    machine: Machine,
    private readonly parts: Parts,
  ) {
    const { arena, code, hotness, hotAfter, calls } = parts;
    this.registers = arena.words(Register.bytes / 4);
    this.ring = {
      arrivals: this.registers.subarray(Register.arrivals / 4, Register.values / 4),
      values: this.registers.subarray(Register.values / 4),
    };
    this.records = arena.words((hotness.length * Record.bytes) / 4);
    this.resumes = arena.words((hotness.length * Resume.bytes) / 4);
    const addresses = {
      registers: this.registers.byteOffset,
      records: this.records.byteOffset,
      hotness: hotness.byteOffset,
      resumes: this.resumes.byteOffset,
      callCounts: calls.counts.byteOffset,
      receivers: calls.receivers.byteOffset,
    };
    const loop = new Loop(machine, addresses, hotAfter);
    const handlers = [];
    for (const operation of code.config.operations.values()) {
      const handler = handlerOf(loop, operation);
      if (operation.role === "discard") this.handlers.set(operation, Handler.discard);
      else if (handler) this.handlers.set(operation, Handler.firstOperation + handlers.push(handler) - 1);
    }
    loop.write(handlers, () => resumeCompiled(loop));
    this.code = loop.code;
  }

  /** The fuel that the last run gave to compiled functions, and did not get back by a return. */
  get compiled(): number {
    return this.registers[Register.compiled / 4];
  }

  /** Gives a `Stop`, or an exit. After an exit, nothing is in flight, and the thread's position is yet to be set. */
  run(run: Run, thread: DojaThread, fuel: number): number {
    const { registers } = this;
    const { transfers: ring, stack } = thread;
    copyRing(ring, this.ring);
    registers[Register.duplicate / 4] = ring.duplicate[0];
    registers[Register.duplicate / 4 + 1] = ring.duplicate[1];
    registers[Register.duplicateWidth / 4] = ring.duplicateWidth;
    registers[Register.compiled / 4] = 0;
    const stop = run(fuel, thread.position, stack.framePointer, stack.stackPointer, thread.turn * ROW_BYTES);
    if (stop < 0) {
      ring.dropAll();
      return stop;
    }
    copyRing(this.ring, ring);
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

  /** Says which entry it may start at a position: one within a frame, with at most the next instruction's operand. */
  setEntry(position: number, entry: Entry | undefined): void {
    const { resumes } = this;
    const at = (position * Resume.bytes) >> 2;
    resumes[at + Resume.function / 4] = 0;
    if (!entry || entry.depth === 0 || entry.shape.length > 1) return;
    const { unit, label, depth, shape } = entry;
    const { distance = 0, port = 0, width = 0 } = shape.at(0) ?? {};
    if (distance !== 0 || port !== 0) return;
    resumes[at + Resume.function / 4] = tagOf(unit.method) + unit.tableIndex;
    resumes[at + Resume.label / 4] = -label;
    resumes[at + Resume.depth / 4] = depth;
    resumes[at + Resume.tally / 4] = arrival(0, width);
    resumes[at + Resume.extent / 4] = unit.built?.extent ?? 0;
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
