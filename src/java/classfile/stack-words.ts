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

/** The words that an instruction takes and gives. */
export function effectOf(bytecode: Bytecode): readonly [number, number] {
  // biome-ignore format: one line for each kind
  switch (bytecode.op) {
    case "stack": return [SHUFFLES[bytecode.operation].takes, SHUFFLES[bytecode.operation].gives.length];
    case "arrayload": return [2, wordsOfKind(bytecode.element)];
    case "arraystore": return [2 + wordsOfKind(bytecode.element), 0];
    case "binary": return plainEffect(bytecode) ?? [2 * wordsOfKind(bytecode.kind), wordsOfKind(bytecode.kind)];
    case "if": return [bytecode.operands, 0];
    case "return": return [wordsOfKind(bytecode.kind), 0];
    case "getstatic": return [0, wordsOf(bytecode.field.descriptor)];
    case "putstatic": return [wordsOf(bytecode.field.descriptor), 0];
    case "getfield": return [1, wordsOf(bytecode.field.descriptor)];
    case "putfield": return [1 + wordsOf(bytecode.field.descriptor), 0];
    case "invoke": return effectOfCall(bytecode.method.descriptor, bytecode.kind === "static");
    case "invokedynamic": return effectOfCall(bytecode.site.descriptor, true);
    case "new": return [0, 1];
    case "newarray": return [bytecode.dimensions, 1];
    case "arraylength": case "checkcast": case "instanceof": return [1, 1];
    case "switch": case "athrow": case "monitorenter": case "monitorexit": return [1, 0];
    default: return plainEffect(bytecode) ?? [0, 0];
  }
}

const effectOfCall = (descriptor: string, isStatic: boolean) =>
  [argumentWords(descriptor, isStatic), wordsOf(parseSignature(descriptor).result)] as const;

/** The instructions that an expression without branches may have, besides those that only compute. */
const IN_EXPRESSION = ["invoke", "getstatic", "getfield", "arrayload", "arraystore", "newarray", "checkcast", "stack"];

const effectInExpression = (instruction: Bytecode) =>
  IN_EXPRESSION.includes(instruction.op) ? effectOf(instruction) : plainEffect(instruction);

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
