// Finds the mnemonic of a line, and tells whether a line that looks like a label or an assignment is an instruction.
//
// A mnemonic may be several tokens (`bdnz+`), a token that is no word (`2dup`, `@`), or nothing at all. It is made
// into one word here, so the rest of the assembler sees a word and then the operands.
import { mnemonicsOf } from "../../isa/families.ts";
import { isPlainMnemonic } from "../../isa/mnemonics.ts";
import type { Form, Isa } from "../../isa/model.ts";
import { InputError } from "../../support/diagnostics.ts";
import { getOrCreate, once } from "../../support/maps.ts";
import { MAX_STATEMENT_TOKENS } from "../errors/limits.ts";
import { ignoringErrors } from "../errors/reporter.ts";
import type { AsmToken } from "../syntax/lexer.ts";
import type { Mnemonic } from "./mnemonic.ts";

interface Mnemonics {
  has(name: string): boolean;
  definedMnemonic(name: AsmToken): Mnemonic;
}

/** The mnemonics of a form that are not plain words. */
function oddMnemonicsOf(form: Form): string[] {
  if (!("stems" in form) || !form.stems) return isPlainMnemonic(form.mnemonic) ? [] : [form.mnemonic];
  const affixes = form.operands.flatMap(({ names }) => (names?.areAffixes ? [...names.values.keys()] : []));
  const isPlain = form.stems.every(isPlainMnemonic) && affixes.every((affix) => /^[\w.*]*$/.test(affix));
  return isPlain ? [] : [...mnemonicsOf(form).keys()].filter((mnemonic) => !isPlainMnemonic(mnemonic));
}

/** Puts the empty mnemonic before a line. */
function withNoMnemonic(tokens: readonly AsmToken[]): AsmToken[] {
  const { source, start } = tokens[0];
  return [{ type: "word", text: "", key: "", source, start, end: start }, ...tokens];
}

export class Heads {
  /** Whether some statement has only operands. */
  readonly hasEmpty: boolean;
  private readonly odd: ReadonlySet<string>;
  private readonly longestOdd: number;
  private readonly possibleStarts = new Map<string, boolean>();

  constructor(
    private readonly isa: Isa,
    private readonly mnemonics: Mnemonics,
  ) {
    const odd = new Set(isa.forms.flatMap(oddMnemonicsOf));
    this.hasEmpty = odd.delete("");
    this.odd = odd;
    this.longestOdd = [...odd].reduce((most, { length }) => Math.max(most, length), 0);
  }

  /** The line with its mnemonic as the first token. It is left as it is if no instruction can start as it does. */
  headed(tokens: readonly AsmToken[]): readonly AsmToken[] {
    if (this.odd.size === 0 && !this.hasEmpty) return tokens;
    const named = this.joined(tokens);
    if (!this.hasEmpty || !this.canStart(withNoMnemonic(tokens.slice(0, 1)))) return named;
    const unnamed = withNoMnemonic(tokens);
    if (!this.isMnemonic(named[0])) return unnamed;
    return this.matches(named) || !this.matches(unnamed) ? named : unnamed;
  }

  /** How many tokens from `at` on, with no space between them, spell the longest mnemonic that is no plain word. */
  oddLength(tokens: readonly AsmToken[], at: number): number {
    let [text, length] = ["", 0];
    for (let index = at; index < tokens.length && text.length < this.longestOdd; index++) {
      if (index > at && tokens[index].start !== tokens[index - 1].end) break;
      text += tokens[index].text.toLowerCase();
      if (this.odd.has(text)) length = index + 1 - at;
    }
    return length;
  }

  /** Whether the line from `at` on starts as an instruction may. */
  startsInstruction(tokens: readonly AsmToken[], at: number): boolean {
    if (this.isMnemonic(tokens[at]) || this.oddLength(tokens, at) > 0) return true;
    return this.hasEmpty && this.canStart(withNoMnemonic([tokens[at]]));
  }

  /** Whether the line from `at` on has the syntax of an instruction. */
  isInstruction(tokens: readonly AsmToken[], at: number, end = at + MAX_STATEMENT_TOKENS): boolean {
    if (!this.startsInstruction(tokens, at)) return false;
    const start = tokens.slice(at, Math.min(at + 2, end));
    const isPossible = this.oddLength(tokens, at) > 0 || this.readingsOf(start).some((each) => this.canStart(each));
    return isPossible && this.matches(this.headed(tokens.slice(at, end)));
  }

  /**
   * Whether a line that starts `name =` or `name :` is meant as an instruction: it is one, or an instruction spells out
   * those two tokens. An error in the rest of the line is then reported, and does not bring back the other reading.
   */
  claims(tokens: readonly AsmToken[], at: number): boolean {
    if (this.odd.size > 0 && this.oddLength(tokens, at) > 1) return true;
    const [name, mark] = [tokens[at], tokens[at + 1]];
    if (this.isMnemonic(name) && this.namedClaims(name, mark, tokens[at + 2])) return true;
    if (!this.hasEmpty) return false;
    const start = withNoMnemonic([name, mark]);
    if (!this.canStart(start)) return false;
    const isSpelledOut = !this.mnemonics.definedMnemonic(start[0]).isPlainWord(name.key);
    return isSpelledOut || this.matches(withNoMnemonic(tokens.slice(at, at + MAX_STATEMENT_TOKENS)));
  }

  /** Whether a label of this name might be meant as something else: it is a register, or an instruction by itself. */
  isDoubtfulLabel(name: string): boolean {
    return this.doubtfulLabels().has(name);
  }

  /** Whether a line that starts with this mnemonic never starts with a longer one. */
  isUnmistakable(name: string): boolean {
    return ![...this.odd].some((mnemonic) => mnemonic.startsWith(name));
  }

  private readonly doubtfulLabels = once(() => {
    const { forms } = this.isa;
    const nameSets = new Set(forms.flatMap(({ operands }) => operands.flatMap(({ names }) => names ?? [])));
    const standsAlone = ({ syntax: [first = ":"] }: Form) => typeof first === "string" && /^\s*:/.test(first);
    return new Set([
      ...[...nameSets].flatMap(({ values, areAffixes }) => (areAffixes ? [] : [...values.keys()])),
      ...forms.filter(standsAlone).map(({ mnemonic }) => mnemonic),
      ...[...this.odd].map((mnemonic) => mnemonic.replace(/:.*/, "")),
    ]);
  });

  private namedClaims(name: AsmToken, mark: AsmToken, next: AsmToken | undefined): boolean {
    if (mark.key !== ":") return this.canStart([name, mark]);
    // In `jump :there`, the colon belongs to the operand.
    if (name.end < mark.start && mark.end === next?.start) return true;
    return this.canStart([name, mark]) && this.matches([name, mark]);
  }

  private isMnemonic({ type, key }: AsmToken): boolean {
    return type === "word" && this.mnemonics.has(key);
  }

  private readingsOf(tokens: readonly AsmToken[]): (readonly AsmToken[])[] {
    return [...(this.isMnemonic(tokens[0]) ? [tokens] : []), ...(this.hasEmpty ? [withNoMnemonic(tokens)] : [])];
  }

  private joined(tokens: readonly AsmToken[]): readonly AsmToken[] {
    const length = this.oddLength(tokens, 0);
    if (length === 0) return tokens;
    const [{ source, start }, { end }] = [tokens[0], tokens[length - 1]];
    const text = source.text.slice(start, end);
    return [{ type: "word", text, key: text.toLowerCase(), source, start, end }, ...tokens.slice(length)];
  }

  private matches(headed: readonly AsmToken[]): boolean {
    if (!this.isMnemonic(headed[0])) return false;
    const mnemonic = this.mnemonics.definedMnemonic(headed[0]);
    return ignoringErrors(() => mnemonic.match(mnemonic.prepare(headed))) !== undefined;
  }

  /** Whether some line of the mnemonic starts with these tokens. */
  private canStart(headed: readonly AsmToken[]): boolean {
    const mnemonic = this.mnemonics.definedMnemonic(headed[0]);
    const shape = headed.map(({ type, key }, index) => (index > 0 && mnemonic.isPlainWord(key) ? `"${type}` : key));
    return getOrCreate(this.possibleStarts, shape.join(" "), () => {
      try {
        mnemonic.match(mnemonic.prepare(headed));
        return true;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const [{ place }] = error.diagnostics;
        return typeof place === "object" && place.start === headed[headed.length - 1].end;
      }
    });
  }
}
