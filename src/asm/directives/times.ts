// `.times COUNT STATEMENT`, which repeats one statement.
import { inputError } from "../../support/diagnostics.ts";
import type { Assembler } from "../core/assembler.ts";
import { fitLine } from "../core/fit-lines.ts";
import { MAX_EXPANDED_LINES } from "../errors/limits.ts";
import { encodePattern, type FillPattern } from "../forms/data.ts";
import { INTEGER_DIRECTIVES } from "../forms/form.ts";
import { splitArguments } from "../input/macros.ts";
import type { Reader } from "../input/reader.ts";
import { expressionParser } from "../syntax/expressions.ts";
import { type AsmToken, spanOf, splitList } from "../syntax/lexer.ts";
import { UNKNOWN } from "../values/values.ts";
import type { Functions } from "./functions.ts";

/** Returns the directive's action, which takes the whole statement. */
export function timesAction(
  asm: Assembler,
  reader: Reader,
  functions: Functions,
  isHidden: (tokens: readonly AsmToken[]) => boolean,
): (tokens: readonly AsmToken[]) => void {
  const parse = expressionParser(asm.isa);

  const isData = (statement: readonly AsmToken[]) => INTEGER_DIRECTIVES.has(statement[0].key) && !isHidden(statement);

  /** Undefined unless the statement is one datum or instruction, which gives the same units at any address. */
  function patternOf(statement: readonly AsmToken[]): FillPattern | undefined {
    const { set, section, fitter } = asm;
    const isDatum = isData(statement);
    if (statement[0].key === ".byte" && section.header.memory.packsBytes) return undefined;
    if (isDatum ? splitList(statement).length > 1 : !set.heads.isInstruction(statement, 0)) return undefined;
    if (!isDatum) asm.prepareForInstruction();
    const headed = isDatum ? statement : set.heads.headed(statement);
    const mnemonic = isDatum ? set.datum(headed[0].key, section.header.memory) : set.mnemonic(headed[0]);
    const tokens = mnemonic.prepare(functions.prepare(headed));
    const fit = fitter.fit(fitLine(asm, mnemonic.match(tokens), tokens), UNKNOWN, "first");
    return fit.fits && fit.isCertain && fit.size > 0 ? encodePattern(fit, section.header.memory) : undefined;
  }

  return ([head, ...tokens]) => {
    const [written = []] = splitArguments(tokens);
    const rest = tokens.slice(written.length);
    const statement = reader.standardForm(rest);
    if (written.length === 0 || statement.length === 0)
      throw inputError(undefined, "expected a count, and then the statement to repeat");
    const expression = parse(functions.prepare([head, ...written]).slice(1));
    const count = asm.evaluate(expression);
    const isPlainData = isData(statement) && statement.every(({ type }) => type !== "string");
    // A count such as `510 - ($ - $$)` may have to wait for relaxation, and a fill can.
    const pattern = isPlainData || typeof count !== "bigint" ? patternOf(statement) : undefined;
    if (pattern) {
      asm.fill(count, pattern);
      return;
    }
    const times = asm.boundedConstant(expression, "the count", 0, MAX_EXPANDED_LINES);
    const body = spanOf(rest);
    reader.spend(body, times);
    reader.repeat(times, () => body, { site: asm.site, message: "in this repetition" });
  };
}
