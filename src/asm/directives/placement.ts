// Actions for the `placement` and `data` rules of grammars/assembly.ne.

import { hex } from "../../support/bytes.ts";
import { inputError } from "../../support/diagnostics.ts";
import { MAX_VALUE_BITS } from "../../support/expression.ts";
import type { Assembler } from "../core/assembler.ts";
import { addLeb128 } from "../core/leb128.ts";
import { MAX_ALIGNMENT } from "../errors/limits.ts";
import type { AsmExpression } from "../syntax/expressions.ts";
import type { AsmToken } from "../syntax/lexer.ts";
import { bytesOf, floatBitsOf } from "../syntax/literals.ts";
import { codesOf, withEncoding } from "../syntax/strings.ts";

export function checkAlignment({ isa }: Assembler, alignment: number): void {
  const { align } = isa.options;
  const isPowerOfTwo = (value: number) => Number.isInteger(Math.log2(value)) && value >= 1;
  if (isPowerOfTwo(alignment) || isPowerOfTwo(alignment / align)) return;
  const multiples = isPowerOfTwo(align) ? "" : `, nor ${align} times one`;
  throw inputError(undefined, `the alignment ${alignment} is not a power of two${multiples}`);
}

interface PaddingOptions {
  readonly fill?: AsmExpression;
  readonly limit?: AsmExpression;
}

/** The bits of the fill, where that is not one unit. */
const FILL_WIDTHS: Readonly<Partial<Record<string, number>>> = {
  ".balignw": 16,
  ".balignl": 32,
  ".p2alignw": 16,
  ".p2alignl": 32,
};

export function placementActions(asm: Assembler) {
  const unitPattern = (value: bigint) => asm.patternOf(value, asm.section.header.memory.unitBits);

  const align =
    (isPower: boolean) =>
    ([{ key }]: AsmToken[], amount: AsmExpression, { fill, limit }: PaddingOptions = {}) => {
      const alignment = isPower
        ? 2 ** asm.boundedConstant(amount, "the power of two", 0, Math.log2(MAX_ALIGNMENT))
        : Math.max(1, asm.boundedConstant(amount, "the alignment", 0, MAX_ALIGNMENT));
      checkAlignment(asm, alignment);
      const most = limit && asm.boundedConstant(limit, "the most to skip", 0, MAX_ALIGNMENT);
      const bits = FILL_WIDTHS[key] ?? asm.section.header.memory.unitBits;
      asm.align(alignment, fill && asm.patternOf(asm.constant(fill, "the fill"), bits), most || alignment);
    };

  const text = (isTerminated: boolean) => (_: unknown, strings: AsmToken[]) => {
    for (const string of strings) {
      const { bits, codes } = codesOf(string, isTerminated && string === strings.at(-1));
      if (bits === 8) asm.addBytes(Uint8Array.from(codes));
      else for (const code of codes) asm.fill(1n, asm.patternOf(BigInt(code), bits));
    }
  };

  const float = (width: 32 | 64) => (_: unknown, sign: string | undefined, number: AsmToken) =>
    asm.fill(1n, asm.patternOf(floatBitsOf(number, sign === "-", width), width));

  return {
    text: (token: AsmToken) => token.text,
    org(_: unknown, written: AsmExpression) {
      const address = asm.constant(written, "the address");
      const { header, isRetained } = asm.section;
      const { name, size } = header.memory;
      if (address < 0n || address >= size) {
        const shown = address < 0n ? address : hex(address);
        throw inputError(undefined, `the address ${shown} is outside '${name}' (0 to ${hex(size - 1n)})`);
      }
      asm.enter(asm.startSection({ ...header, address }));
      asm.section.isRetained = isRetained;
    },
    align: align(asm.isa.options.alignIsPower),
    unitAlign: align(false),
    powerAlign: align(true),
    padding: (_: unknown, fill: AsmExpression, limit?: AsmExpression): PaddingOptions => ({ fill, limit }),
    paddingLimit: (_: unknown, limit: AsmExpression): PaddingOptions => ({ limit }),

    ascii: text(false),
    asciz: text(true),
    unicode: (name: AsmToken, strings: AsmToken[]) =>
      text(false)(
        name,
        strings.map((string) => withEncoding(string, name.key.slice(1))),
      ),
    wideString([{ key }]: AsmToken[], strings: AsmToken[]) {
      const bits = Number(key.slice(".string".length));
      for (const byte of [...strings.flatMap((string) => [...bytesOf(string)]), 0]) {
        asm.fill(1n, asm.patternOf(BigInt(byte), bits));
      }
    },
    unsignedLeb128: (_: unknown, value: AsmExpression) => addLeb128(asm, asm.evaluate(value), false),
    signedLeb128: (_: unknown, value: AsmExpression) => addLeb128(asm, asm.evaluate(value), true),
    float: float(32),
    double: float(64),
    space: (_: unknown, count: AsmExpression, fill?: AsmExpression) =>
      asm.fill(asm.evaluate(count), unitPattern(fill ? asm.constant(fill, "the fill") : 0n)),
    fill(_: unknown, count: AsmExpression, [size, value]: (AsmExpression | undefined)[] = []) {
      const { unitBits } = asm.section.header.memory;
      const units = size ? asm.boundedConstant(size, "the size", 1, Math.floor(MAX_VALUE_BITS / unitBits)) : 1;
      const pattern = asm.patternOf(value ? asm.constant(value, "the fill") : 0n, units * unitBits);
      asm.fill(asm.evaluate(count), pattern);
    },
  };
}
