// The operations on the frame stack.
//
// Slots are read from locals, and written to both locals and memory. So memory is always up to date, and a call, a
// collection or the interpreter needs nothing saved. Wherever the frame may have changed, one test covers the bounds of
// all slots that are used until it next does, and the locals are loaded again.
import { getOrCreate } from "../../support/maps.ts";
import type { FunctionWriter, Local } from "../../wasm/function.ts";
import { swapHalves } from "../../wasm/idioms.ts";
import { type Access, I32, Load, Store, Type } from "../../wasm/opcodes.ts";
import { RESERVED_SLOTS } from "../isa/abi.ts";
import { type Context, State } from "./context.ts";
import type { FlowBlock } from "./flow.ts";
import { accessOf, cellOf, type FrameUse, findFrameUse, type SlotAccess } from "./frame-use.ts";
import type { Flight, Step } from "./in-flight.ts";

/** An access cannot have a negative offset, so the base addresses lie so many slots below the frame. */
const BIAS = 32;
const MAX_FRAME_WORDS = 1 << 20;
const MAX_INLINE_FLAGS = 64;

export class Frame {
  private readonly code: FunctionWriter;
  private readonly uses: ReadonlyMap<FlowBlock, FrameUse>;
  private readonly cells = new Map<number, Local>();
  private readonly words: Local;
  private readonly flags: Local;

  constructor(
    private readonly context: Context,
    blocks: readonly FlowBlock[],
  ) {
    this.code = context.code;
    this.uses = findFrameUse(blocks);
    this.words = this.code.local(Type.i32);
    this.flags = this.code.local(Type.i32);
  }

  /** At the start of a block before which the frame may have changed. */
  find(block: FlowBlock): void {
    const { code, context } = this;
    const { framePointer, stackPointer } = context;
    const use = this.uses.get(block);
    if (!use || use.first > use.end) return;
    context.guarded(() => {
      code.get(framePointer).i32(use.end).op(I32.add).get(stackPointer).op(I32.gtS);
      context.bailIf();
      if (use.first >= 0) return;
      code.get(framePointer).i32(-use.first).op(I32.ltS);
      context.bailIf();
    });
    this.wordAddress(framePointer)
      .i32(4 * BIAS)
      .op(I32.sub)
      .set(this.words);
    this.flagAddress(framePointer).i32(BIAS).op(I32.sub).set(this.flags);
    for (const cell of use.live) this.load(cell);
  }

  /** False if the step is none of these operations, or one that is left to the interpreter. */
  write(step: Step, block: FlowBlock): boolean {
    const { mnemonic } = step.instruction.operation;
    const [value, operand] = step.inputs;
    const access = accessOf(step);
    const { constant = -1 } = operand;
    if (mnemonic.startsWith("return_fs") && constant >= 0) this.leave(step, constant);
    else if (mnemonic.startsWith("return_fs")) return false;
    else if (access?.isWrite) this.store(step, access, block);
    else if (access) this.read(step, access);
    else if (mnemonic.startsWith("push")) this.push(mnemonic === "push32_i" ? operand : value);
    else if (mnemonic.startsWith("pop")) this.pop(step);
    else if (mnemonic.startsWith("invoke_fs") && constant >= RESERVED_SLOTS && constant <= MAX_FRAME_WORDS) {
      this.enter(value, constant);
    } else return false;
    return true;
  }

  private read({ output, instruction }: Step, { slot, words }: SlotAccess): void {
    const isPushed = instruction.operation.result === 0;
    const value: Flight = isPushed ? { width: 32 } : output;
    const flag = { slot, locals: [], push: () => this.access(Load.u8, this.flags, slot, 1) };
    this.code.get(this.localFor(cellOf(slot, words)));
    this.context.values.define(value, words === 1 ? flag : undefined);
    if (isPushed) this.push(value);
  }

  private store({ inputs: [value], before }: Step, { slot, words }: SlotAccess, block: FlowBlock): void {
    const { code } = this;
    const { values } = this.context;
    const local = this.localFor(cellOf(slot, words));
    values.fetchFlags(before, slot, slot + words);
    values.bits(value).set(local);
    if (words === 1) {
      this.access(Store.i32, this.words, slot, 4, () => code.get(local));
      this.access(Store.u8, this.flags, slot, 1, () => values.flag(value));
    } else {
      this.access(Store.i64, this.words, slot, 4, () => swapHalves(code.get(local)));
      this.access(Store.u16, this.flags, slot, 1, () => code.i32(0));
    }
    // Compiled Java never reads what it wrote with another width, but assembly may.
    for (let cell = cellOf(slot - 1, 2); cell <= cellOf(slot + words - 1, 2); cell++) {
      if (cell !== cellOf(slot, words) && this.mayRead(block, cell)) this.load(cell);
    }
  }

  private mayRead({ steps, successors }: FlowBlock, cell: number): boolean {
    const reads = (access?: SlotAccess) => access?.isWrite === false && cellOf(access.slot, access.words) === cell;
    return (
      successors.some((next) => this.uses.get(next)?.live.has(cell)) || steps.some((step) => reads(accessOf(step)))
    );
  }

  private push(value: Flight): void {
    const { code } = this;
    const { values, stackPointer } = this.context;
    this.reserve(value.width / 32);
    this.wordAddress(stackPointer);
    if (value.width === 64) swapHalves(values.bits(value)).access(Store.i64);
    else values.bits(value).access(Store.i32);
    this.flagAddress(stackPointer);
    values.flag(value).access(value.width === 64 ? Store.u16 : Store.u8);
    code
      .get(stackPointer)
      .i32(value.width / 32)
      .op(I32.add)
      .set(stackPointer);
  }

  private pop({ output }: Step): void {
    const { code, context } = this;
    const { values, stackPointer } = context;
    const words = output.width / 32;
    context.guarded(() => {
      code.get(stackPointer).i32(words).op(I32.ltS);
      context.bailIf();
    });
    code.get(stackPointer).i32(words).op(I32.sub).set(stackPointer);
    if (words === 1) this.flagAddress(stackPointer).access(Load.u8);
    const flag = words === 1 ? values.recipeFor(values.temporaries.hold(Type.i32)) : undefined;
    this.wordAddress(stackPointer).access(words === 1 ? Load.i32 : Load.i64);
    if (words === 2) swapHalves(code);
    values.define(output, flag);
  }

  private enter(returnAddress: Flight, size: number): void {
    const { code } = this;
    const { values, framePointer, stackPointer } = this.context;
    this.reserve(size);
    this.wordAddress(stackPointer).get(framePointer).access(Store.i32);
    this.wordAddress(stackPointer);
    values.bits(returnAddress).access(Store.i32, 4);
    this.flagAddress(stackPointer);
    const flags = values.temporaries.hold(Type.i32);
    if (size > MAX_INLINE_FLAGS) code.get(flags).i32(0).i32(size).fillMemory();
    // Flags above the stack pointer mean nothing, and the stack has room for clearing a few too many.
    else for (let at = 0; at < size; at += 8) code.get(flags).i64(0).access(Store.i64, at);
    code.get(stackPointer).tee(framePointer).i32(size).op(I32.add).set(stackPointer);
  }

  private leave({ output }: Step, argumentWords: number): void {
    const { code, context } = this;
    const { values, framePointer, stackPointer } = context;
    this.access(Load.i32, this.words, 0, 4);
    const caller = values.temporaries.hold(Type.i32);
    code.get(framePointer).i32(argumentWords).op(I32.sub);
    const top = values.temporaries.hold(Type.i32);
    context.guarded(() => {
      code.get(caller).i32(0).op(I32.ltS);
      context.bailIf();
      code.get(caller).get(top).op(I32.gtS);
      context.bailIf();
    });
    code.get(caller).set(framePointer).get(top).set(stackPointer);
    this.access(Load.i32, this.words, 1, 4);
    values.define(output);
  }

  private reserve(words: number): void {
    const { code, context } = this;
    context.guarded(() => {
      code.get(context.stackPointer).i32(words).op(I32.add);
      this.state(State.room).op(I32.gtS);
      context.bailIf();
    });
  }

  private load(cell: number): void {
    const isWide = (cell & 1) === 1;
    this.access(isWide ? Load.i64 : Load.i32, this.words, cell >> 1, 4);
    if (isWide) swapHalves(this.code);
    this.code.set(this.localFor(cell));
  }

  private access(opcode: Access, base: Local, slot: number, bytes: number, pushValue?: () => void): void {
    const offset = bytes * (slot + BIAS);
    this.code.get(base);
    if (offset < 0) this.code.i32(offset).op(I32.add);
    pushValue?.();
    this.code.access(opcode, Math.max(offset, 0));
  }

  private wordAddress(index: Local): FunctionWriter {
    return this.state(State.words).get(index).i32(2).op(I32.shl).op(I32.add);
  }

  private flagAddress(index: Local): FunctionWriter {
    return this.state(State.flags).get(index).op(I32.add);
  }

  private state(offset: number): FunctionWriter {
    return this.code.i32(0).access(Load.i32, this.context.machine.state + offset);
  }

  private localFor(cell: number): Local {
    return getOrCreate(this.cells, cell, () => this.code.local(cell & 1 ? Type.i64 : Type.i32));
  }
}
