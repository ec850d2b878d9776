// The bytecodes that only compute, other than those that the interpreter does in line.
import { asDouble, asFloat, COMPUTATIONS, type Computation, double, float } from "../../../java/machine/arithmetic.ts";

/** `COMPUTATIONS` goes by DOJA's mnemonics. These are the ones that differ from the JVM's. */
const SHARED_NAMES: Readonly<Record<string, string | undefined>> = {
  idiv: "div",
  irem: "rem",
  ineg: "neg",
  lshr: "lshra",
  lushr: "lshrl",
  fcmpl: "fcmp",
  dcmpl: "dcmp",
};

export function computationOf(mnemonic: string): Computation | undefined {
  if (mnemonic === "frem") return (a, _, b) => float(asFloat(a) % asFloat(b));
  if (mnemonic === "drem") return (a, aHigh, b, bHigh) => double(asDouble(a, aHigh) % asDouble(b, bHigh));
  if (mnemonic === "fcmpg" || mnemonic === "dcmpg") {
    // With the operands swapped, "less or unordered" becomes "greater or unordered".
    const compare = computationOf(`${mnemonic[0]}cmpl`);
    return compare && ((a, aHigh, b, bHigh) => -compare(b, bHigh, a, aHigh) | 0);
  }
  return COMPUTATIONS[SHARED_NAMES[mnemonic] ?? mnemonic];
}
