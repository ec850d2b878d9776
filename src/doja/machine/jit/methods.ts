// What the compiler learns about a method by looking over its code, without following it.
import { getOrCreate } from "../../../support/maps.ts";
import { INSTRUCTION_BYTES, type Instruction } from "../../isa/encoding.ts";
import type { Image } from "../../nax/image.ts";
import { jumpTargetsAt, methodEnd, methodIndexAt } from "../../nax/methods.ts";
import { addressOf, type CodeCache, positionAt } from "../state/code-cache.ts";
import { MAX_OFFSET } from "../state/transfers.ts";
import { type CallShape, MAX_ARGUMENTS } from "./convention.ts";

/** The shape is a guess that the compiler then keeps to: a return or an access that does not fit it bails. */
export interface Method extends CallShape {
  readonly first: number;
  readonly end: number;
}

/** About the part of a method that has run. */
export interface Survey {
  readonly size: number;
  /** The targets of backward jumps, each with the position of its last jump. */
  readonly loops: ReadonlyMap<number, number>;
}

export const targetOf = (position: number, { immediate }: Instruction): number =>
  position + immediate / INSTRUCTION_BYTES;

export class Methods {
  private readonly methods = new Map<number, Method>();
  private readonly surveys = new Map<Method, Survey>();
  /** By position: the entries of the method table that lead there. */
  private readonly tableEntries = new Map<number, number[]>();

  /** `countsAllAsRun` is for compiling code before the interpreter has seen it. */
  constructor(
    private readonly image: Image,
    private readonly code: CodeCache<unknown>,
    private readonly countsAllAsRun: boolean,
  ) {
    image.methodTable.forEach((address, index) => {
      if (address !== 0) getOrCreate(this.tableEntries, positionAt(address), () => []).push(index);
    });
  }

  hasRun(position: number): boolean {
    return this.countsAllAsRun || this.code.hasRun[position] === 1;
  }

  tableEntriesOf(position: number): readonly number[] {
    return this.tableEntries.get(position) ?? [];
  }

  around(position: number): Method {
    const index = methodIndexAt(this.image, addressOf(position));
    return getOrCreate(this.methods, index, () => {
      const first = positionAt(this.image.methodMetaTable[index].address);
      const end = positionAt(methodEnd(this.image, index));
      const { argumentWords, result } = this.shapeOf(first, end);
      return { first, end, argumentWords, result };
    });
  }

  /** The targets of a table jump, in ascending order and each once. */
  tableTargets(position: number): number[] {
    return [...new Set(jumpTargetsAt(this.image, addressOf(position)))].map(positionAt).sort((a, b) => a - b);
  }

  survey(method: Method): Survey {
    return getOrCreate(this.surveys, method, () => {
      const loops = new Map<number, number>();
      let size = 0;
      for (let position = method.first; position < method.end; position++) {
        const instruction = this.hasRun(position) && this.code.compilableAt(position);
        if (!instruction) continue;
        size++;
        const { role } = instruction.operation;
        if (role !== "return" && role !== "jump" && role !== "branch") continue;
        for (const target of role === "return" ? this.tableTargets(position) : [targetOf(position, instruction)]) {
          if (target <= position) loops.set(target, position);
        }
      }
      return { size, loops };
    });
  }

  /** Surveys go out of date whenever the interpreter runs. */
  forgetSurveys(): void {
    this.surveys.clear();
  }

  forgetAll(): void {
    this.methods.clear();
    this.surveys.clear();
  }

  private shapeOf(first: number, end: number): CallShape {
    let reach = 0;
    // Instructions that have run are decoded already, so they are searched first.
    for (const wanted of [1, 0]) {
      for (let position = first; position < end; position++) {
        const instruction = this.code.hasRun[position] === wanted && this.instructionAt(position);
        if (!instruction) continue;
        const { operation, immediate } = instruction;
        if (operation.category?.name === "stack") reach = Math.max(reach, -immediate);
        if (!operation.mnemonic.startsWith("return_fs")) continue;
        const count = operation.ports[1] === 0 ? immediate : (this.senderTo(position, 1, first)?.immediate ?? -1);
        const last = position + 1 + instruction.offset;
        if (count < 0 || count > MAX_ARGUMENTS || this.instructionAt(last)?.operation.role !== "return") continue;
        return { argumentWords: count, result: this.senderTo(last + 1, 0, first)?.operation.result ?? 0 };
      }
    }
    return { argumentWords: reach, result: undefined };
  }

  /** The instruction shortly before a position that sends to one of its ports. */
  private senderTo(receiver: number, port: number, first: number): Instruction | undefined {
    for (let offset = 0; offset <= MAX_OFFSET && receiver - offset > first; offset++) {
      const instruction = this.instructionAt(receiver - 1 - offset);
      if (!instruction || instruction.operation.role === "invoke") return undefined;
      if (instruction.operation.result !== 0 && instruction.offset === offset && instruction.port === port) {
        return instruction;
      }
      if (offset > 0 && (instruction.operation.role === "jump" || instruction.operation.role === "return")) break;
    }
    return undefined;
  }

  private instructionAt(position: number): Instruction | undefined {
    return this.code.decoded[position] ?? this.code.instructionAt(position);
  }
}
