// Places methods one after another, and derives the tables that depend on their addresses.
import { inputError, type Place } from "../../support/diagnostics.ts";
import { encodeInstruction, INSTRUCTION_BYTES } from "../isa/encoding.ts";
import type { JumpTable, MethodCode } from "../isa/method-code.ts";
import { CODE_ADDRESS, type ExceptionEntry, type JumpTableEntry, type MethodMeta } from "../nax/image.ts";

const MAX_16_BITS = 0xffff;

/** A method's instructions as words, with all else that the image needs of it. */
export interface EncodedMethod extends Pick<MethodCode, "handlers" | "unwind" | "frameSize"> {
  readonly words: readonly number[];
  /** `jump` is the index of the instruction that has the table. */
  readonly tables: readonly (JumpTable & { readonly jump: number })[];
}

export function encodeMethod({ instructions, handlers, unwind, frameSize }: MethodCode): EncodedMethod {
  const words: number[] = [];
  const tables: EncodedMethod["tables"][number][] = [];
  for (const instruction of instructions) {
    if (instruction.table) tables.push({ ...instruction.table, jump: words.length });
    words.push(encodeInstruction(instruction));
  }
  return { words, tables, handlers, unwind, frameSize };
}

export class CodeSection {
  readonly methodMetaTable: MethodMeta[] = [];
  private readonly exceptionTable: ExceptionEntry[] = [];
  private readonly jumpTables: JumpTableEntry[] = [];
  /** The address in each word of a jump table, by pool index. */
  private readonly targetAddresses = new Map<number, number>();
  private readonly words: number[] = [];

  /** Gives the method's address. `name` and `place` are for messages. */
  add(method: MethodCode, name: string, place: Place | undefined): number {
    return this.addEncoded(encodeMethod(method), name, place);
  }

  addEncoded(method: EncodedMethod, name: string, place: Place | undefined): number {
    const address = CODE_ADDRESS + this.words.length * INSTRUCTION_BYTES;
    for (let index = 0; index < method.words.length; index++) this.words.push(method.words[index]);
    for (const table of method.tables) this.addJumpTable(table, address, address + table.jump * INSTRUCTION_BYTES);
    this.methodMetaTable.push(this.addHandlers(method, address, name, place));
    return address;
  }

  /** The parts of the image that depend on code addresses. The pool gets them in the words reserved for jump tables. */
  finish(pool: readonly number[]) {
    const { words, methodMetaTable, exceptionTable, jumpTables } = this;
    const code = new Uint8Array(words.length * INSTRUCTION_BYTES);
    for (let index = 0, at = 0; index < words.length; index++) {
      code[at++] = words[index] >> 16;
      code[at++] = words[index] >> 8;
      code[at++] = words[index];
    }
    const constantPool = pool.map((word, index) => this.targetAddresses.get(index) ?? word);
    return { code, methodMetaTable, exceptionTable, constantPool, jumpTables };
  }

  private addJumpTable({ poolIndex, targets }: JumpTable, methodAddress: number, jump: number): void {
    this.jumpTables.push({ jump, poolIndex, length: targets.length });
    targets.forEach((target, at) => {
      this.targetAddresses.set(poolIndex + at, methodAddress + target * INSTRUCTION_BYTES);
    });
  }

  private addHandlers(method: EncodedMethod, address: number, name: string, place: Place | undefined): MethodMeta {
    const { unwind } = method;
    const unwindDistance = (unwind ?? 0) * INSTRUCTION_BYTES;
    if (method.handlers.length === 0 && unwindDistance <= MAX_16_BITS) {
      return { address, handlerCount: 0, handlerReference: unwindDistance };
    }
    const handlerCount = method.handlers.length + Number(unwind !== undefined);
    const meta = { address, handlerCount, handlerReference: this.exceptionTable.length };
    const fields = [
      ["the first exception table entry", meta.handlerReference],
      ["the number of exception handlers", meta.handlerCount],
      ["the frame size", method.handlers.length > 0 ? method.frameSize : 0],
    ] as const;
    for (const [what, value] of fields) {
      if (value > MAX_16_BITS) {
        throw inputError(place, `${what} of ${name} is ${value}, but a NAX image holds at most ${MAX_16_BITS}`);
      }
    }

    const addressOf = (index: number) => address + index * INSTRUCTION_BYTES;
    for (const { start, end, target, classIndex } of method.handlers) {
      const range = { start: addressOf(start), end: addressOf(end) };
      this.exceptionTable.push({ ...range, handler: addressOf(target), classIndex, frameSize: method.frameSize });
    }
    if (unwind === undefined) return meta;
    const end = addressOf(method.words.length);
    this.exceptionTable.push({ start: address, end, handler: addressOf(unwind), classIndex: 0, frameSize: 0 });
    return meta;
  }
}
