// Compiles the conditions of branches, and switches.
import type { FunctionWriter, Label } from "../../../wasm/function.ts";
import { I32 } from "../../../wasm/opcodes.ts";
import type { Instruction } from "../../model/instructions.ts";
import type { Opcode } from "../../model/opcodes.ts";
import { SIGNED_TESTS } from "./arithmetic.ts";
import type { Frame } from "./frame.ts";
import type { Condition, Value } from "./values.ts";

const NULL_TESTS: Readonly<Record<string, Condition | undefined>> = { ifnull: "eq", ifnonnull: "ne" };

/** Pops a branch's operands, and pushes whether it is taken. */
export function writeCondition(frame: Frame, { mnemonic, pops }: Opcode, followsComparison: boolean): void {
  const condition = NULL_TESTS[mnemonic] ?? (mnemonic.slice(-2) as Condition);
  const takesHandles = mnemonic in NULL_TESTS || mnemonic.startsWith("if_a");
  const pop = () => (takesHandles ? frame.popAny() : frame.pop());
  const b = pops === 2 ? pop() : frame.constant(0);
  const a = pop();
  if (followsComparison && pops === 1 && a.test) {
    a.test(condition);
  } else {
    a.push();
    b.push().op(I32[SIGNED_TESTS[condition]]);
  }
}

/** Branches to the label of the target that the key chooses. */
export function writeSwitch(
  code: FunctionWriter,
  key: Value,
  { operands: keys, targets }: Instruction,
  labelOf: (target: number) => Label,
): void {
  const [otherwise, ...cases] = targets.map(labelOf);
  if (keys.length > 0 && keys.every((each, index) => each === ((keys[0] + index) | 0) && each >= keys[0])) {
    key.push().i32(keys[0]).op(I32.sub);
    code.brTable([...cases, otherwise]);
    return;
  }
  // The same search as the interpreter's, so that they agree on keys that are not sorted.
  const search = (low: number, high: number): void => {
    if (low > high) {
      code.br(otherwise);
      return;
    }
    const middle = (low + high) >> 1;
    key.push().i32(keys[middle]).op(I32.eq).brIf(cases[middle]);
    if (low < middle) {
      key.push().i32(keys[middle]).op(I32.ltS).if();
      search(low, middle - 1);
      code.end();
    } else if (middle < high && keys[high] < keys[middle]) {
      key.push().i32(keys[middle]).op(I32.ltS).brIf(otherwise);
    }
    search(middle + 1, high);
  };
  search(0, keys.length - 1);
}
