// Finds instructions that share an encoding.
import { scatter } from "../../support/bit-field.ts";
import type { Diagnostics } from "../../support/diagnostics.ts";
import { leavesIn } from "../../support/expression.ts";
import { buildDecodeTree, type DecodeTree, decodeAs, formatInstruction } from "../codec.ts";
import type { Instruction } from "../model.ts";

/** Where `where` or `names` restrict operands, all values of this many bits are tried, or as many samples of more. */
const SEARCHED_BITS = 12;
/** Encodings tried for a whole description. */
const MAX_TRIALS = 2_000_000;

export function checkOverlaps(instructions: readonly Instruction[], diagnostics: Diagnostics): void {
  const reported = new Set<Instruction["span"]>();
  let trials = 0;
  for (const candidates of leavesOf(buildDecodeTree(instructions.filter(({ overrides }) => !overrides)))) {
    candidates.forEach((later, index) => {
      for (let at = 0; at < index && !reported.has(later.span) && trials <= MAX_TRIALS; at++) {
        const earlier = candidates[at];
        if (++trials > MAX_TRIALS)
          diagnostics.error(later.span, `checking for overlaps takes more than ${MAX_TRIALS} trials`);
        if (((earlier.bits ^ later.bits) & earlier.mask & later.mask) !== 0n) continue;
        for (const bits of commonEncodings(earlier, later)) {
          trials++;
          const [first, second] = [decodeAs(earlier, bits), decodeAs(later, bits)];
          if (!first || !second) continue;
          const [one, other] = [second, first].map((decoded) => formatInstruction(decoded, String));
          const notes = [{ place: earlier.span, message: `'${earlier.mnemonic}' is declared here` }];
          diagnostics.error(later.span, `'${one}' has the same encoding as '${other}'`, notes);
          reported.add(later.span);
          break;
        }
      }
    });
  }
}

function leavesOf(tree: DecodeTree): (readonly Instruction[])[] {
  return "candidates" in tree ? [tree.candidates] : [...tree.branches.values()].flatMap(leavesOf);
}

/** Bits that both instructions' fixed bits allow. */
function* commonEncodings(first: Instruction, second: Instruction): Generator<bigint> {
  const free = (restrictedBits(first) | restrictedBits(second)) & ~(first.mask | second.mask);
  const positions = [...free.toString(2)]
    .reverse()
    .flatMap((digit, position) => (digit === "1" ? BigInt(position) : []));
  let random = 1;
  for (let trial = 0; trial < 2 ** Math.min(positions.length, SEARCHED_BITS); trial++) {
    let bits = first.bits | second.bits;
    positions.forEach((position, index) => {
      random = (random * 48271) % 0x7fffffff;
      const isSet = positions.length <= SEARCHED_BITS ? (trial >> index) & 1 : trial > 0 && (random >> 8) & 1;
      if (isSet) bits |= 1n << position;
    });
    yield bits;
  }
}

function restrictedBits({ operands, fields, condition }: Instruction): bigint {
  return operands.reduce((bits, { names, range }, index) => {
    const isRestricted =
      (names && names.words.size < 2 ** range.width) || (condition && leavesIn(condition).includes(index));
    return isRestricted ? bits | scatter(fields[index].runs, -1n) : bits;
  }, 0n);
}
