// Puts a line of the source to the fitter: when it is read, and again whenever more is known of its symbols.

import { hex } from "../../support/bytes.ts";
import { inputError } from "../../support/diagnostics.ts";
import { NotALabelError } from "../../support/expression.ts";
import { ignoringErrors } from "../errors/reporter.ts";
import type { Fit, FittedLine, Line, Misfit } from "../forms/fit.ts";
import { type AnyForm, takesLiteral } from "../forms/form.ts";
import { registerMessage } from "../forms/instruction-set.ts";
import { mainProblem, misfitError } from "../forms/misfit.ts";
import type { Match } from "../forms/mnemonic.ts";
import type { AsmExpression } from "../syntax/expressions.ts";
import { type AsmToken, tokensIn } from "../syntax/lexer.ts";
import { NOT_LINKED } from "../values/linked.ts";
import { offsetOf } from "../values/section-layout.ts";
import { addressIn, UNKNOWN, type Value } from "../values/values.ts";
import type { Assembler } from "./assembler.ts";
import type { Deferred } from "./gaps.ts";

/** The values of a line's operands, for each of its parses. */
export function operandsOf(asm: Assembler, match: Match, tokens: readonly AsmToken[]): Value[][] {
  const parses = match.parses.map((plans) => plans.map(({ run }) => asm.evaluate(run(tokens) as AsmExpression)));
  for (const index of match.registersAsSymbols) {
    if (!match.undeclaredSymbols?.includes(index)) checkRegisterAsSymbol(asm, tokens, index);
  }
  return parses;
}

/** Fits a line at the current address, to the first form that its operands do not rule out. */
export function fitLine(
  asm: Assembler,
  match: Match,
  tokens: readonly AsmToken[],
  parses = operandsOf(asm, match, tokens),
): FittedLine {
  const { section } = asm;
  wrapNegatedWord(asm, match.candidates[0].form, parses[0]);
  const fit = asm.fitter.fit({ match, parses }, section.here(), "first");
  if (!fit.fits) throw misfitError(fit, match, tokens);
  if (section.isZeroed && fit.values[0] !== 0n) section.requireContents();
  return { match, parses, fit };
}

/** Where it may be a slip, a register's name can only be a symbol that this file defines or declares. */
function checkRegisterAsSymbol(asm: Assembler, tokens: readonly AsmToken[], index: number): void {
  const symbol = asm.symbols.named(tokens[index], asm.site.origin);
  if (symbol.isDefined) return;
  asm.later(() => {
    if (!symbol.isDefined && !symbol.binding) throw inputError(tokens[index], registerMessage(tokens, index));
  });
}

/** In C, and so in people's data, -0xb4b4b4b4 is a 32-bit number. */
function wrapNegatedWord({ reporter, site }: Assembler, form: AnyForm, values: Value[]): void {
  const [value] = values;
  const isWordDatum = form.span === undefined && form.operands[0].range.width === 32;
  if (!isWordDatum || typeof value !== "bigint" || value >= -(1n << 31n) || value <= -(1n << 32n)) return;
  values[0] = BigInt.asUintN(32, value);
  reporter.warning(site, `${value} is below -2147483648, so it is stored modulo 2^32, as ${hex(values[0])}`);
}

/** Tries the forms from those of `earlier` on. An operand that is still unknown gets the form with the most room. */
function refit(asm: Assembler, item: Deferred, earlier?: Fit, given?: (value: Value) => Value): Fit | Misfit {
  const { linked } = asm;
  try {
    return fitResolved(asm, item, earlier, given);
  } catch (error) {
    if (!(error instanceof NotALabelError)) throw error;
    // A pseudo-instruction applies an operator such as `%bank` to its operand, which must then stay a label.
    asm.linked = NOT_LINKED;
    return fitResolved(asm, item, earlier);
  } finally {
    asm.linked = linked;
  }
}

function fitResolved(asm: Assembler, item: Deferred, earlier?: Fit, given?: (value: Value) => Value): Fit | Misfit {
  const resolve = given ?? ((value: Value) => asm.linked(asm.symbols.refine(value)));
  const line: Line = { match: item.match, parses: item.parses.map((values) => values.map(resolve)) };
  asm.site = item.site;
  if (item.set) asm.useSet(item.set);
  return asm.fitter.fit(line, asm.linked(addressIn(item.fragment.section, offsetOf(item))), "last", earlier);
}

/** The first forms, from its present ones on, that fit the present addresses. Errors wait for `finalFit`. */
export function nextFit(asm: Assembler, item: Deferred, resolve?: (value: Value) => Value): Fit | undefined {
  const fit = ignoringErrors(() => refit(asm, item, item.fit, resolve));
  return fit?.fits ? fit : undefined;
}

/** The forms that it would have if no address were known. */
export const longestFit = (asm: Assembler, item: Deferred): Fit | undefined =>
  nextFit(asm, item, (value) => (typeof value === "bigint" ? value : UNKNOWN));

/** Fits a line to the final addresses, or throws the reason why it does not fit. */
export function finalFit(asm: Assembler, item: Deferred): Fit {
  let fit = refit(asm, item, item.fit);
  // It may have moved past the right form while the addresses were still wrong.
  if (!fit.fits) fit = refit(asm, item);
  if (fit.fits && fit.size === item.size) return fit;
  if (fit.fits) throw inputError(undefined, "whichever form this takes, its size changes the operands to need another");
  const { form } = item.match.candidates[0];
  if (takesLiteral(form)) {
    const notes = [{ message: "put '.ltorg' nearer, where execution does not reach it, such as after a jump" }];
    throw inputError(undefined, `this cannot reach its constant in the next pool: ${mainProblem(fit)}`, notes);
  }
  const tokens = asm.set.heads.headed(tokensIn(item.site, asm.isa.options));
  throw misfitError(fit, item.match, form.span ? asm.set.mnemonic(tokens[0]).prepare(tokens) : []);
}
