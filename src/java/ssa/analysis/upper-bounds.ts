// A simple range analysis: which ints are never negative, and how large they can be. The result is `Node.upperBound`.
import type { BinaryOperator } from "../../classfile/bytecode.ts";
import { NEGATED } from "../../classfile/conditions.ts";
import { intValue } from "../ir/constants.ts";
import { type Block, current, NO_BOUND, type Node, operatorOf } from "../ir/graph.ts";

export const INT_MAX = 0x7fffffff;
const CHAR_MAX = 0xffff;

/** Sets every bit below the highest one that is set. */
export const bitsUpTo = (bound: number): number => (bound === 0 ? 0 : -1 >>> Math.clz32(bound));

const boundOfType = (descriptor: string): number => (descriptor === "Z" ? 1 : descriptor === "C" ? CHAR_MAX : NO_BOUND);
const unlessOverflowed = (bound: number): number => (bound <= INT_MAX ? bound : NO_BOUND);

export function upperBoundOf({ operation, args }: Node): number {
  switch (operation.op) {
    case "arraylength":
      return INT_MAX;
    case "instanceof":
      return 1;
    case "convert":
      return operation.to === "char" ? CHAR_MAX : NO_BOUND;
    case "arrayload":
      return operation.element === "char" ? CHAR_MAX : NO_BOUND;
    case "getfield":
    case "getstatic":
      return boundOfType(operation.field.descriptor);
    case "call": {
      const { descriptor } = operation.method;
      return boundOfType(descriptor.slice(descriptor.lastIndexOf(")") + 1));
    }
    case "binary":
      return boundOfBinary(operation.operator, args[0].upperBound, args[1].upperBound, intValue(args[1]));
    default:
      return NO_BOUND;
  }
}

function boundOfBinary(operator: BinaryOperator, left: number, right: number, constant: number | undefined): number {
  if (operator === "and") return left < 0 || right < 0 ? Math.max(left, right) : Math.min(left, right);
  if (operator === "ushr") return unlessOverflowed(left >>> (constant ?? 0));
  if (left < 0) return NO_BOUND;
  if (operator === "shr") return left >> (constant ?? 0);
  if (operator === "rem") return right > 0 ? Math.min(left, right - 1) : left;
  if (right < 0) return NO_BOUND;
  switch (operator) {
    case "or":
    case "xor":
      return bitsUpTo(left | right);
    case "add":
      return unlessOverflowed(left + right);
    case "mul":
      return unlessOverflowed(left * right);
    case "div":
      return Math.floor(left / (constant || 1));
    case "shl":
      return constant === undefined ? NO_BOUND : unlessOverflowed(left * 2 ** (constant & 31));
    default:
      return NO_BOUND;
  }
}

export function upperBoundOfPhi(phi: Node, block: Block): number {
  let bound = 0;
  let step = 0;
  for (let index = 0; index < phi.args.length; index++) {
    const input = current(phi.args[index]);
    const increment =
      operatorOf(input) === "add" && current(input.args[0]) === phi ? intValue(input.args[1]) : undefined;
    const counts = increment !== undefined && increment > 0;
    const inputBound = counts ? testedBound(input, block.predecessors[index], block) : input.upperBound;
    if (inputBound < 0) return NO_BOUND;
    bound = Math.max(bound, inputBound);
    if (counts) step = Math.max(step, increment);
  }
  // A counter stays positive only if no step can overflow.
  return bound + step <= INT_MAX ? bound : NO_BOUND;
}

/** The most that a counter can be when a block's test sends it round the loop again. */
function testedBound(counter: Node, { exit }: Block, header: Block): number {
  if (exit.op !== "branch" || exit.taken === exit.otherwise) return NO_BOUND;
  // A handler that protects itself is entered again by an exception, before the test.
  if (exit.taken !== header && exit.otherwise !== header) return NO_BOUND;
  if (exit.args.length < 2 || current(exit.args[0]) !== counter) return NO_BOUND;
  const condition = exit.taken === header ? exit.condition : NEGATED[exit.condition];
  const { upperBound } = current(exit.args[1]);
  const bound = upperBound < 0 ? INT_MAX : upperBound;
  return condition === "lt" ? bound - 1 : condition === "le" ? bound : NO_BOUND;
}
