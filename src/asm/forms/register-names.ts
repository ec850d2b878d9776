// Tells where a register's name can only be a symbol, as `t0` is in `call t0`, though no file declares it.
//
// Compilers do not declare what they import. But a register in the wrong place is a common slip too, which deserves
// better than an undefined symbol at link time. So the operand must be an address, where no register could be meant.
import type { Isa } from "../../isa/model.ts";
import type { GrammarRule } from "../../support/grammar.ts";
import { type AsmToken, depthChange, splitList } from "../syntax/lexer.ts";
import type { FormOperand } from "./form.ts";
import type { Reading } from "./readings.ts";
import { EXPRESSION, literalAt } from "./syntax-rules.ts";

type Symbols = GrammarRule["symbols"];

function holdsAddress({ relativeTo, followsPc, literal, range }: FormOperand, { codeMemory, dataMemory }: Isa) {
  return (
    Boolean(relativeTo || followsPc || literal) ||
    range.width >= Math.min(codeMemory.addressBits, dataMemory.addressBits)
  );
}

/** For each part of a syntax between commas, whether it is just a register. */
function bareRegistersIn(symbols: Symbols): boolean[] {
  const parts: Symbols[number][][] = [[]];
  let depth = 0;
  for (const [at, symbol] of symbols.entries()) {
    const key = literalAt(symbols, at) ?? "";
    depth += depthChange({ key });
    if (key === "," && depth === 0) parts.push([]);
    else parts[parts.length - 1].push(symbol);
  }
  return parts.map(([first, extra]) => typeof first === "string" && first !== EXPRESSION && extra === undefined);
}

/** `index` is that of the name among the line's tokens. `syntaxes` are all those of the mnemonic. */
export function canOnlyBeSymbol(
  isa: Isa,
  tokens: readonly AsmToken[],
  index: number,
  readings: readonly Reading[],
  syntaxes: readonly Symbols[],
): boolean {
  const isAddress = ({ form, rule, plan }: Reading) => {
    const at = plan.parts.slice(1).findIndex(({ start, end }) => index >= start && index < end);
    const operand = form.operands[rule.positions.indexOf(at)];
    const depth = tokens.slice(0, plan.parts[at + 1].start).reduce((sum, token) => sum + depthChange(token), 0);
    return depth === 0 && operand !== undefined && holdsAddress(operand, isa);
  };
  const [count, position] = [splitList(tokens).length, splitList(tokens.slice(0, index + 1)).length - 1];
  const mayBeRegister = syntaxes.map(bareRegistersIn).some((parts) => parts.length === count && parts[position]);
  return !mayBeRegister && readings.every(isAddress);
}
