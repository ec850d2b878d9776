// Compiles a nearley grammar to plain data (see src/support/grammar.ts).
//
// A grammar holds no JavaScript: `{% name %}` names an action that typed code supplies.
import { readFileSync } from "node:fs";
import nearley from "nearley";
import compile from "nearley/lib/compile.js";
import nearleyLanguage from "nearley/lib/nearley-language-bootstrapped.js";

function toSymbol(symbol) {
  if (typeof symbol === "string") return symbol;
  if (symbol.literal !== undefined) return { literal: symbol.literal };
  // With a lexer declared, nearley spells `%name` as a JavaScript expression.
  return { type: /"(\w+)"/.exec(symbol.token)[1] };
}

function toAction(postprocess) {
  if (!postprocess) return undefined;
  return typeof postprocess === "string" ? postprocess.trim() : postprocess.builtin;
}

export function compileGrammar(path) {
  const parser = new nearley.Parser(nearley.Grammar.fromCompiled(nearleyLanguage));
  parser.feed(readFileSync(path, "utf8"));
  const { start, rules } = compile([{ config: "lexer", value: "lexer" }, ...parser.results[0]], { args: [path] });
  return {
    start,
    rules: rules.map((rule) => ({
      name: rule.name,
      symbols: rule.symbols.map(toSymbol),
      action: toAction(rule.postprocess),
    })),
  };
}
