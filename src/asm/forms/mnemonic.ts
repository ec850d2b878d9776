// Matches a statement with the forms of its mnemonic.
//
// A line may have several parses. Those that take the fewest words for symbols win, so `(r1)` is a register in
// brackets wherever it can be. readings.ts drops those that misread a mark, and the order of the forms decides among
// the rest.
import { statementText } from "../../isa/mnemonics.ts";
import type { Isa, NameList, NameSet } from "../../isa/model.ts";
import { InputError, inputError, type Note } from "../../support/diagnostics.ts";
import type { GrammarRule, Plan } from "../../support/grammar.ts";
import { getOrCreate } from "../../support/maps.ts";
import { type Span, textOf } from "../../support/source.ts";
import { didYouMean, editDistance } from "../../support/suggest.ts";
import { checkTokens } from "../syntax/expressions.ts";
import { type AsmToken, spanOf, splitList } from "../syntax/lexer.ts";
import type { AnyForm } from "./form.ts";
import { type OperandGrammar, operandGrammar } from "./operand-grammar.ts";
import {
  bracketedPlacesOf,
  groupedOperand,
  layoutOf,
  operandPlansOf,
  type Reading,
  withoutSwallowedMarks,
} from "./readings.ts";
import { canOnlyBeSymbol } from "./register-names.ts";
import { withRegistersFirst } from "./sums.ts";
import { listRuleOf, rulesFor, splitAtDots } from "./syntax-rules.ts";

/** A form whose syntax the line has, and the index of the parse that holds its operands. */
interface Candidate {
  readonly form: AnyForm;
  readonly parse: number;
}

/** What all lines of one shape share. */
export interface Match {
  /** The forms whose syntax the line has, in order of preference. */
  readonly candidates: readonly Candidate[];
  /** For each parse, a plan for each operand, which makes an `AsmExpression` from a line's tokens. */
  readonly parses: readonly (readonly Plan[])[];
  /** Indices of the register words that had to be read as symbols. */
  readonly registersAsSymbols: readonly number[];
  /** Those of them where no register could be meant, so that the symbol needs no declaration. */
  readonly undeclaredSymbols?: readonly number[];
}

const MAX_SYNTAX_NOTES = 6;
const MAX_MARK_EDITS = 4;

export class Mnemonic {
  private readonly grammar: OperandGrammar;
  private readonly syntaxes = new Map<string, { symbols: GrammarRule["symbols"] }>();
  /** The sets whose words may stand in the expression of an operand. */
  private readonly symbolSets = new Set<NameSet>();
  private readonly matches = new Map<readonly Plan[], Match>();
  /** Whether a syntax goes on with a dot after a register, as in `v0.w`, which is otherwise one word. */
  private hasSuffixes = false;

  constructor(
    private readonly isa: Isa,
    private readonly forms: readonly AnyForm[],
  ) {
    const nameSets = new Set<NameSet>();
    const lists = new Map<string, NameList>();
    for (const form of forms) {
      for (const { names, symbols, list } of form.operands) {
        if (names) nameSets.add(names);
        if (symbols) this.symbolSets.add(symbols);
        if (list) nameSets.add(list.names);
        if (list) lists.set(listRuleOf(list), list);
      }
      for (const rule of rulesFor(form)) {
        this.hasSuffixes ||= rule.hasSuffixes;
        this.syntaxes.set(rule.key, rule);
      }
    }
    this.grammar = operandGrammar(isa, this.syntaxes, [...nameSets], [...lists.values()]);
  }

  /** False if a syntax or a register spells out a number. */
  get takesAllNumbersAlike(): boolean {
    return !this.grammar.spellsNumbers;
  }

  /** Whether a word parses as any name of a symbol does. */
  isPlainWord(word: string): boolean {
    return !this.hasSuffixes && !this.grammar.literals.has(word.toLowerCase());
  }

  /** Makes the tokens for `match`: drops optional marks such as `#`, sorts sums, and splits suffixes from registers. */
  prepare(written: readonly AsmToken[]): readonly AsmToken[] {
    const { registerMarks, immediateMarks } = this.isa.options;
    const hasMarks = registerMarks.length + immediateMarks.length > 0;
    const unmarked = hasMarks ? written.filter((_, index) => !this.isOptionalMark(written, index)) : written;
    const tokens = this.isa.options.habits?.sortsSums ? this.withSortedSums(unmarked) : unmarked;
    if (!this.hasSuffixes) return tokens;
    return tokens.flatMap((token, index) => {
      const isSuffixed = index > 0 && !this.isName(token.key) && this.isName(token.key.split(".")[0]);
      return isSuffixed ? splitAtDots(token) : token;
    });
  }

  /** `tokens` start with the mnemonic. */
  match(tokens: readonly AsmToken[]): Match {
    checkTokens(tokens);
    let plans: readonly Plan[];
    try {
      plans = this.grammar.parser.plansFor(tokens);
    } catch (error) {
      throw error instanceof InputError ? this.explain(error, tokens) : error;
    }
    let match = this.matches.get(plans);
    if (!match) {
      match = this.choose(plans, tokens);
      this.matches.set(plans, match);
    }
    return match;
  }

  /** Whether a line has the same shape with either of two registers. */
  parsesAlike(word: string, other: string): boolean {
    const { aliases, locationKeys } = this.grammar;
    const alias = aliases.get(word);
    if (locationKeys.includes(word) || locationKeys.includes(other)) return false;
    return word === other || (alias !== undefined && alias === aliases.get(other));
  }

  private withSortedSums(tokens: readonly AsmToken[]): readonly AsmToken[] {
    return withRegistersFirst(tokens, {
      isRegister: (word) => this.isName(word),
      isKeyword: (word) => !this.isName(word) && this.grammar.literals.has(word),
    });
  }

  private isOptionalMark(tokens: readonly AsmToken[], index: number): boolean {
    const { type, key } = tokens[index];
    if (type !== "mark" || index === 0 || index === tokens.length - 1) return false;
    const { registerMarks, immediateMarks } = this.isa.options;
    const before = tokens[index - 1];
    const [word] = tokens[index + 1].key.split(".");
    if (!this.isName(word) && ![...this.symbolSets].some(({ values }) => values.has(word))) {
      return immediateMarks.includes(key) && (index === 1 || before.key === ",");
    }
    // After a value, `%` is the remainder.
    return registerMarks.includes(key) && (index === 1 || (before.type === "mark" && before.key !== ")"));
  }

  private isName(word: string): boolean {
    return this.grammar.nameSets.some(({ values }) => word !== "" && values.has(word));
  }

  private choose(plans: readonly Plan[], tokens: readonly AsmToken[]): Match {
    const readings = this.bestReadings(plans, tokens);
    const best = [...new Set(readings.map(({ plan }) => plan))];
    if (new Set(best.map(({ action }) => action)).size < best.length) {
      throw inputError(tokens[0], "the operands can be told apart in more than one way; put each in parentheses");
    }
    const parses: Plan[][] = [];
    const parseNumbers = new Map<string, number>();
    const candidates = readings
      .filter(({ form }, index) => form !== readings[index - 1]?.form)
      .map((reading) => {
        const key = `${best.indexOf(reading.plan)} ${layoutOf(reading)}`;
        const parse = getOrCreate(parseNumbers, key, () => parses.push(operandPlansOf(reading)) - 1);
        return { form: reading.form, parse };
      });
    const symbols = parses[0].flatMap((plan) => symbolsIn(plan, false));
    const registersAsSymbols = symbols.filter((index) => this.isName(tokens[index].key));
    const undeclaredSymbols = registersAsSymbols.filter((index) => {
      const syntaxes = [...this.syntaxes.values()].map((syntax) => syntax.symbols);
      return canOnlyBeSymbol(this.isa, tokens, index, readings, syntaxes);
    });
    return { candidates, parses, registersAsSymbols, undeclaredSymbols };
  }

  /** The readings that are left once the syntax is settled, in the order of their forms. */
  private bestReadings(plans: readonly Plan[], tokens: readonly AsmToken[]): readonly Reading[] {
    const all = this.forms.flatMap((form) =>
      rulesFor(form).flatMap((rule) =>
        plans.filter(({ action }) => action === rule.key).map((plan) => ({ form, rule, plan })),
      ),
    );
    const bracketed = new Set([...this.syntaxes.values()].flatMap(({ symbols }) => bracketedPlacesOf(symbols)));
    const ungrouped = all.filter((reading) => !groupedOperand(reading, bracketed));
    const grouped = ungrouped.length === 0 && groupedOperand(all[0], bracketed);
    if (grouped) {
      const place = spanOf(tokens.slice(grouped.start, grouped.end));
      const problem = "brackets here are an addressing mode, and no form has this one; to group, write +(…)";
      throw inputError(place, `${nameOperand(tokens, place)}: ${problem}`, this.syntaxNotes(tokens));
    }
    const plain = withFewest(ungrouped, ({ plan }) => symbolsIn(plan, true).length);
    // A form that spells out a minus comes before one that has a plus there.
    return withFewest(withoutSwallowedMarks(plain, tokens), ({ rule }) => rule.negated.length);
  }

  private explain(error: InputError, tokens: readonly AsmToken[]): InputError {
    const [{ place, message }] = error.diagnostics;
    if (!this.forms[0].span || typeof place !== "object") return error;
    const words = message.includes("one of '") ? this.grammar.nameSets.flatMap(({ values }) => [...values.keys()]) : [];
    const text = textOf(place).toLowerCase();
    const hint = /^[a-z_]/.test(text) && !this.isName(text) ? didYouMean(text, words) : "";
    return inputError(place, `${nameOperand(tokens, place)}: ${message}${hint}`, this.syntaxNotes(tokens));
  }

  /** A note for each syntax of the mnemonic, as the description wrote it. Of many, those most like the line. */
  private syntaxNotes(tokens: readonly AsmToken[]): Note[] {
    const notes = new Map<string, Note>();
    for (const form of this.forms) {
      const written = statementText(form.mnemonic, "writtenSyntax" in form ? form.writtenSyntax : "");
      if (!notes.has(written)) notes.set(written, { place: form.span, message: `one way to write it is: ${written}` });
    }
    const all = [...notes.values()];
    if (all.length === 1) return [{ ...all[0], message: `it is written: ${[...notes.keys()][0]}` }];
    if (all.length <= MAX_SYNTAX_NOTES) return all;
    const marks = tokens.flatMap(({ type, key }) => (type === "mark" ? key : [])).join("");
    const nearest = [...notes]
      .map(([written, note]) => ({ note, distance: editDistance(marks, marksIn(written), MAX_MARK_EDITS) }))
      .sort((a, b) => a.distance - b.distance);
    return nearest.slice(0, MAX_SYNTAX_NOTES).map(({ note }) => note);
  }
}

/** The punctuation that a written statement has around its operands. */
const marksIn = (written: string) => written.replace(/^\S*|(?<!\\)\{[^?][^}]*\}|[\w\s\\]/g, "");

function withFewest<Item>(items: readonly Item[], countOf: (item: Item) => number): Item[] {
  const counts = items.map(countOf);
  const fewest = counts.reduce((least, count) => Math.min(least, count));
  return items.filter((_, index) => counts[index] === fewest);
}

/** "operand 2 of 'add'", counting by the commas before the place. */
export function nameOperand(tokens: readonly AsmToken[], place: Span): string {
  if (tokens[0].key === "") return "an operand of this statement";
  const number = splitList(tokens.filter(({ start }) => start < place.start)).length;
  return `operand ${number} of '${tokens[0].key}'`;
}

/** The indices of the tokens read as symbols. Without `inCalls`, operators and their arguments are left out. */
export function symbolsIn({ action, parts, start }: Plan, inCalls: boolean): number[] {
  if (action === "symbol") return [start];
  if ((action === "call" || action === "postfix") && !inCalls) return [];
  const inner = parts.flatMap((part) => symbolsIn(part, inCalls));
  return action === "call" ? [start + 1, ...inner] : inner;
}
