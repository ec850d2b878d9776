// Finds the rules of a grammar that a line can use at all.
//
// An Earley parser follows every rule that might still apply, such as one for each operator after every operand.
// A rule cannot be completed if the line lacks one of its tokens, and for most lines that goes for most rules.
import { getOrCreate } from "./maps.ts";

export type GrammarSymbol = string | { readonly literal?: string; readonly type?: string };

interface Rule {
  readonly name: string;
  readonly symbols: readonly GrammarSymbol[];
}

export class UsableRules<Item extends Rule> {
  // The indices of the rules with each symbol, once for every time that they have it.
  private readonly byName = new Map<string, number[]>();
  private readonly byType = new Map<string, number[]>();
  private readonly byLiteral = new Map<string, number[]>();
  private readonly lengths: number[];
  private readonly empty: number[] = [];

  constructor(private readonly rules: readonly Item[]) {
    this.lengths = rules.map(({ symbols }, index) => {
      for (const symbol of symbols) this.usersOf(symbol).push(index);
      if (symbols.length === 0) this.empty.push(index);
      return symbols.length;
    });
  }

  /** In the grammar's order. `value` is the literal that a token counts as. */
  among(tokens: readonly { readonly type: string; readonly value: string }[]): Item[] {
    const missing = this.lengths.slice();
    const usable = this.empty.slice();
    const supplied = new Set<number[]>();
    const supply = (users: number[] | undefined) => {
      if (!users || supplied.has(users)) return;
      supplied.add(users);
      for (let index = 0; index < users.length; index++) if (--missing[users[index]] === 0) usable.push(users[index]);
    };
    for (const { type, value } of tokens) {
      supply(this.byType.get(type));
      supply(this.byLiteral.get(value));
    }
    for (let index = 0; index < usable.length; index++) supply(this.byName.get(this.rules[usable[index]].name));
    return this.rules.filter((_, index) => missing[index] === 0);
  }

  private usersOf(symbol: GrammarSymbol): number[] {
    if (typeof symbol === "string") return getOrCreate(this.byName, symbol, newList);
    return getOrCreate(symbol.type ? this.byType : this.byLiteral, symbol.type ?? symbol.literal ?? "", newList);
  }
}

const newList = (): number[] => [];
