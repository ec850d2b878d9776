// What instructions do to the operand stack, counted in words.
import type { Bytecode, StackOperation } from "./bytecode.ts";
import { argumentWords, isWide, parseSignature, wordsOf } from "./descriptor.ts";

/** For each stack instruction: the words that it takes, and which of those it puts back, the deepest being 0. */
export const SHUFFLES: Readonly<Record<StackOperation, { readonly takes: number; readonly gives: readonly number[] }>> =
  {
    pop: { takes: 1, gives: [] },
    pop2: { takes: 2, gives: [] },
    swap: { takes: 2, gives: [1, 0] },
    dup: { takes: 1, gives: [0, 0] },
    dup_x1: { takes: 2, gives: [1, 0, 1] },
    dup_x2: { takes: 3, gives: [2, 0, 1, 2] },
    dup2: { takes: 2, gives: [0, 1, 0, 1] },
    dup2_x1: { takes: 3, gives: [1, 2, 0, 1, 2] },
    dup2_x2: { takes: 4, gives: [2, 3, 0, 1, 2, 3] },
  };

export const wordsOfKind = (kind: string): number => (kind === "void" ? 0 : isWide(kind) ? 2 : 1);

/** The words taken and given by an instruction that only computes: one that cannot jump, call or throw. */
export function plainEffect(instruction: Bytecode): readonly [number, number] | undefined {
  switch (instruction.op) {
    case "nop":
    case "iinc":
      return [0, 0];
    case "const":
      return [0, wordsOfKind(instruction.constant.type)];
    case "load":
      return [0, wordsOfKind(instruction.kind)];
    case "store":
      return [wordsOfKind(instruction.kind), 0];
    case "neg":
      return [wordsOfKind(instruction.kind), wordsOfKind(instruction.kind)];
    case "convert":
      return [wordsOfKind(instruction.from), wordsOfKind(instruction.to)];
    case "compare":
      return [2 * wordsOfKind(instruction.kind), 1];
    case "binary": {
      const { operator, kind } = instruction;
      if (operator === "div" || operator === "rem") return undefined;
      const isShift = operator === "shl" || operator === "shr" || operator === "ushr";
      return [wordsOfKind(kind) + (isShift ? 1 : wordsOfKind(kind)), wordsOfKind(kind)];
    }
    default:
      return undefined;
  }
}

/** Also for the other instructions that an expression without branches may have. */
function effectInExpression(instruction: Bytecode): readonly [number, number] | undefined {
  switch (instruction.op) {
    case "invoke": {
      const { descriptor } = instruction.method;
      return [argumentWords(descriptor, instruction.kind === "static"), wordsOf(parseSignature(descriptor).result)];
    }
    case "getstatic":
    case "getfield":
      return [Number(instruction.op === "getfield"), wordsOf(instruction.field.descriptor)];
    case "arrayload":
      return [2, wordsOfKind(instruction.element)];
    case "arraystore":
      return [2 + wordsOfKind(instruction.element), 0];
    case "newarray":
      return [instruction.dimensions, 1];
    case "checkcast":
      return [1, 1];
    case "stack":
      return [SHUFFLES[instruction.operation].takes, SHUFFLES[instruction.operation].gives.length];
    default:
      return plainEffect(instruction);
  }
}

/**
 * The index of the instruction that pushes an argument of a call, given the descriptors of the arguments after it.
 * Undefined if a branch lies between them.
 */
export function placeOfArgument(instructions: readonly Bytecode[], call: number, later: readonly string[]) {
  let depth = later.reduce((words, descriptor) => words + wordsOf(descriptor), 0);
  for (let at = call - 1; at >= 0; at--) {
    const effect = effectInExpression(instructions[at]);
    if (!effect) return undefined;
    const [takes, gives] = effect;
    if (depth < gives) return at;
    depth += takes - gives;
  }
  return undefined;
}
