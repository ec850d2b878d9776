// `.uleb128` and `.sleb128`: integers that take a byte for each seven bits, lowest first.
//
// The size depends on the value, which may be the distance between labels that lie around it. Such a number is a gap.
import { inputError } from "../../support/diagnostics.ts";
import { ignoringErrors } from "../errors/reporter.ts";
import { datumFit, fillForm } from "../forms/data.ts";
import { encodeFit } from "../forms/encode.ts";
import type { Value } from "../values/values.ts";
import type { Assembler } from "./assembler.ts";
import type { Leb128Gap } from "./gaps.ts";

const MORE = 0x80;

/** Takes at least `least` bytes. As in GNU as, a negative number that is to be unsigned counts as one of 64 bits. */
function leb128Of(value: bigint, isSigned: boolean, least = 1): Uint8Array {
  if (!isSigned && value < -(1n << 63n)) throw inputError(undefined, `the value ${value} is negative; use '.sleb128'`);
  const bytes: number[] = [];
  let rest = isSigned || value >= 0n ? value : BigInt.asUintN(64, value);
  for (;;) {
    const low = Number(rest & 0x7fn);
    rest >>= 7n;
    const signBits = isSigned && low >= 0x40 ? -1n : 0n;
    if (rest === signBits && bytes.length + 1 >= least) return Uint8Array.from([...bytes, low]);
    bytes.push(low | MORE);
  }
}

export function addLeb128(asm: Assembler, value: Value, isSigned: boolean): void {
  if (typeof value === "bigint") {
    asm.addBytes(leb128Of(value, isSigned));
    return;
  }
  const { section, site } = asm;
  section.requireContents();
  const { memory } = section.header;
  if (memory.packsBytes) throw inputError(undefined, "in a packed memory, a LEB128 number must be known here");
  asm.addGap({ kind: "leb128", site, value, isSigned, memory, size: fillForm(8, memory).length }, 1);
}

/** The units that the gap needs as the fragments lie now. Errors wait for `writeLeb128`. */
export function sizeOfLeb128({ symbols }: Assembler, gap: Leb128Gap): number {
  const length = ignoringErrors(() => {
    const value = symbols.refine(gap.value);
    return typeof value === "bigint" ? leb128Of(value, gap.isSigned).length : undefined;
  });
  return (length ?? 1) * fillForm(8, gap.memory).length;
}

/** Fills the gap, which starts at the unit `offset`. */
export function writeLeb128({ symbols }: Assembler, gap: Leb128Gap, contents: Uint8Array, offset: number): void {
  const value = symbols.refine(gap.value);
  if (typeof value !== "bigint") {
    throw inputError(undefined, `a LEB128 number must be known before linking, but ${symbols.whyUnknown(value)}`);
  }
  const form = fillForm(8, gap.memory);
  for (const [index, byte] of leb128Of(value, gap.isSigned, gap.size / form.length).entries()) {
    encodeFit(datumFit(form, BigInt(byte)), contents, offset + index * form.length, gap.memory);
  }
}
