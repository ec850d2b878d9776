// Puts the disassembler's lines, which are made in the standard way, into the habits of the target.
import { directiveRulesOf, matchPattern, type Pattern, type Rule } from "../asm/syntax/directive-rules.ts";
import { type AsmToken, spanOf, tokensIn } from "../asm/syntax/lexer.ts";
import { stringOf } from "../asm/syntax/literals.ts";
import type { Habits } from "../isa/habits.ts";
import type { Options } from "../isa/model.ts";
import { Source, textOf, wholeOf } from "../support/source.ts";

/** The other ways in which a rule may spell what the disassembler prints. `$&` is the directive itself. */
const SYNONYMS: readonly (readonly [RegExp, string])[] = [
  [/^\.equ\b/, ".set"],
  [/^\.equ\b/, ".define"],
  [/^\.equ (\S+),/, "$1 ="],
  [/^\.globl\b/, ".global"],
  [/^\.(text|data|rodata|bss)$/, ".section $&"],
  [/^\.space (\d+), (.*)/, ".times $1 .byte $2"],
  [/^\.space (\d+)$/, ".times $1 .byte 0"],
  [/^\.balign\b/, ".align"],
];

const tokensOf = (text: string, options?: Options) => tokensIn(wholeOf(new Source("", text)), options);

export class Style {
  private readonly habits: Habits | undefined;

  constructor(private readonly options: Options) {
    this.habits = options.habits;
  }

  label(name: string): string {
    const { before, after } = this.habits?.labels.find((shape) => shape.before + shape.after !== "") ?? {};
    return `${before ?? ""}${name}${after ?? ":"}`;
  }

  line(standard: string): string {
    if (!this.habits) return standard;
    return this.withNotations(this.directive(this.withPlainText(this.withPlainSection(standard))));
  }

  /** Where `@nobits` would read as a name, it is left out after `.bss.`, which implies it, or else spelt with `%`. */
  private withPlainSection(line: string): string {
    if (!line.startsWith(".section ")) return line;
    const { localMarks = [], letters = [] } = this.habits ?? {};
    if (![...localMarks, ...letters].includes("@")) return line;
    return line.replace(/^(\.section \.bss\.\S+), "aw", @nobits$/, "$1").replace(/, @(?=(no|prog)bits)/, ", %");
  }

  /** Strings that have no escapes go between the bytes that they cannot hold. */
  private withPlainText(line: string): string {
    const { strings, directives } = this.habits ?? {};
    const [, name, quoted] = /^\.asci([iz]) (".*")$/.exec(line) ?? [];
    const isRaw = strings?.some(({ before, kind }) => before === '"' && kind === "raw");
    if (!name || (!isRaw && !directives?.some(({ replacement }) => replacement?.[0] === ".byte"))) return line;
    const pieces = stringOf(tokensOf(quoted)[0]).match(/[^"\\\t\n\r]+|./gs) ?? [];
    const items = pieces.map((piece) => (/["\\\t\n\r]/.test(piece) ? piece.charCodeAt(0) : `"${piece}"`));
    return `.byte ${[...items, ...(name === "z" ? [0] : [])].join(", ")}`;
  }

  private directive(line: string): string {
    const rules = directiveRulesOf(this.habits);
    if (!rules || !line.startsWith(".")) return line;
    const synonyms = SYNONYMS.flatMap(([from, to]) => (from.test(line) ? line.replace(from, to) : []));
    const words = this.options.wordBits === 16 && /^\.(short|word) /.test(line) ? [".word", ".short"] : [];
    const isExact = (text: string) => !text.startsWith(".align") || !this.options.alignIsPower;
    for (const text of [line, ...words.map((word) => line.replace(/^\S+/, word)), ...synonyms.filter(isExact)]) {
      const tokens = tokensOf(text);
      for (const rule of rules.rules) {
        const restyled = reversed(rule, tokens);
        // An earlier rule may take the same text for something else.
        const again = restyled && rules.rewrite(tokensOf(restyled))?.tokens;
        if (!restyled || !again || keysOf(again) !== keysOf(tokens)) continue;
        return text.startsWith(".times") ? restyled.replace(/\.byte .*/, (data) => this.directive(data)) : restyled;
      }
    }
    return line;
  }

  /** Respells the hex numbers and `.`, which the lexer tells from what only looks like them. */
  private withNotations(line: string): string {
    if (!/0x|\.(?!\w)/.test(line)) return line;
    const numbers = this.habits?.numbers ?? [];
    const hex = numbers.find(({ kind }) => kind === "hex");
    const respell = ({ type, text }: AsmToken): string => {
      if (text === ".") return this.options.location ?? text;
      if (numbers.length === 0 || type !== "number" || !text.startsWith("0x")) return text;
      if (!hex) return `${BigInt(text)}`;
      const digits = hex.before === "" ? text.slice(2).replace(/^(?=[a-f])/, "0") : text.slice(2);
      return hex.before + digits + hex.after;
    };
    let [styled, done] = ["", 0];
    for (const token of tokensOf(line, this.options)) {
      styled += line.slice(done, token.start) + respell(token);
      done = token.end;
    }
    return styled;
  }
}

const keysOf = (tokens: readonly AsmToken[]): string => tokens.map(({ key }) => key).join(" ");

/** The statement that the rule turns into these tokens, if there is one. */
function reversed({ pattern, replacement }: Rule, tokens: readonly AsmToken[]): string | undefined {
  const match = replacement?.some((item) => typeof item === "object") && matchPattern(replacement, tokens);
  if (!match || pattern.some((item) => typeof item === "number" && !match.holes[item])) return undefined;
  const pieces = pattern.map((item, index) => {
    if (typeof item === "number") return ` ${textOf(spanOf(match.holes[item]))}`;
    return isJoined(pattern[index - 1], item) ? item.text : ` ${item.text}`;
  });
  return `${pieces.join("")} ${match.rest.length > 0 ? textOf(spanOf(match.rest)) : ""}`.trim();
}

const isJoined = (before: Pattern[number] | undefined, token: AsmToken): boolean =>
  typeof before === "object" ? before.end === token.start : /^[,\])]$/.test(token.key);
