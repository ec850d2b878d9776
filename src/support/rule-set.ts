// A grammar's rules for nearley, cut down for each line.
//
// An Earley parser follows every rule that might still apply, such as one for each operator after every operand.
// A rule cannot be completed if the line lacks one of its tokens, and for most lines that goes for most rules. Most
// levels of precedence are then left with a rule that only leads to the next level, and are skipped.
import nearley from "nearley";
import { getOrCreate } from "./maps.ts";

export type GrammarSymbol = string | { readonly literal?: string; readonly type?: string };

export interface PreparedRule {
  readonly name: string;
  readonly symbols: readonly GrammarSymbol[];
  readonly postprocess: nearley.Postprocessor;
  /** Whether its value is that of its first symbol. */
  readonly passesOn: boolean;
}

const newList = (): number[] => [];

export class RuleSet {
  /** nearley keys plain objects by the names of rules, which is much quicker if they are numerals. */
  private readonly numerals = new Map<string, string>();
  private readonly names: string[] = [];
  private readonly rules: nearley.Rule[];
  // The indices of the rules with each symbol, once for every time that they have it.
  private readonly byNumeral = new Map<string, number[]>();
  private readonly byType = new Map<string, number[]>();
  private readonly byLiteral = new Map<string, number[]>();
  private readonly lengths: number[];
  private readonly empty: number[] = [];
  /** For each rule that only leads to another name, that name's numeral. */
  private readonly leads = new Map<nearley.Rule, string>();

  constructor(prepared: readonly PreparedRule[]) {
    this.rules = prepared.map(({ name, symbols, postprocess }, index) => {
      const numbered = symbols.map((symbol) => (typeof symbol === "string" ? this.numeralOf(symbol) : symbol));
      for (let at = 0; at < numbered.length; at++) this.usersOf(numbered[at]).push(index);
      if (symbols.length === 0) this.empty.push(index);
      return new nearley.Rule(this.numeralOf(name), numbered, postprocess);
    });
    this.lengths = prepared.map(({ symbols }) => symbols.length);
    // nearley finds by name what has matched nothing, so such rules must be reached under their own.
    const mayBeEmpty = new Set(this.usableFor([]).map(({ name }) => name));
    this.rules.forEach((rule, index) => {
      const next: GrammarSymbol = rule.symbols[0];
      const isLink = prepared[index].passesOn && rule.symbols.length === 1 && typeof next === "string";
      if (isLink && !mayBeEmpty.has(next)) this.leads.set(rule, next);
    });
  }

  nameOf(rule: nearley.Rule): string {
    return this.names[Number(rule.name)];
  }

  whole(start: string): nearley.Grammar {
    return this.grammarOf(this.rules, start);
  }

  /** Gives the same parses of these tokens as the whole grammar. Undefined if no rule is left. */
  cutFor(tokens: readonly Terminal[], start: string): nearley.Grammar | undefined {
    const rules = this.usableFor(tokens);
    if (rules.length === 0) return undefined;
    const grammar = this.grammarOf(rules, start);
    const { byName } = grammar;
    // A grammar mostly goes from the top down, so going backwards skips whole chains.
    for (let index = rules.length - 1; index >= 0; index--) {
      const { name } = rules[index];
      const next = this.leads.get(rules[index]);
      const isOnlyLink = next !== undefined && byName[name].length === 1;
      if (isOnlyLink && name !== grammar.start && next !== grammar.start) byName[name] = byName[next];
    }
    return grammar;
  }

  private grammarOf(rules: nearley.Rule[], start: string): nearley.Grammar {
    const grammar = new nearley.Grammar(rules);
    grammar.start = this.numeralOf(start);
    return grammar;
  }

  private usableFor(tokens: readonly Terminal[]): nearley.Rule[] {
    const missing = this.lengths.slice();
    const usable = this.empty.slice();
    const supplied = new Set<number[]>();
    const supply = (users: number[] | undefined) => {
      if (!users || supplied.has(users)) return;
      supplied.add(users);
      for (let index = 0; index < users.length; index++) if (--missing[users[index]] === 0) usable.push(users[index]);
    };
    for (let index = 0; index < tokens.length; index++) {
      supply(this.byType.get(tokens[index].type));
      supply(this.byLiteral.get(tokens[index].value));
    }
    for (let index = 0; index < usable.length; index++) supply(this.byNumeral.get(this.rules[usable[index]].name));
    return this.rules.filter((_, index) => missing[index] === 0);
  }

  private numeralOf(name: string): string {
    return getOrCreate(this.numerals, name, () => String(this.names.push(name) - 1));
  }

  private usersOf(symbol: GrammarSymbol): number[] {
    if (typeof symbol === "string") return getOrCreate(this.byNumeral, symbol, newList);
    return getOrCreate(symbol.type ? this.byType : this.byLiteral, symbol.type ?? symbol.literal ?? "", newList);
  }
}

export interface Terminal {
  readonly type: string;
  /** The literal that it counts as, if any. */
  readonly value: string;
}
