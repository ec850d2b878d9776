// Reads what stands before a line's statement: its labels, in any of their shapes. Also applies the description's rules
// for directives, since some of those start as labels do.
//
// Where a line reads two ways, an instruction wins over a label or an assignment, which emit nothing. Where a label is
// the only reading but may well be a slip, it gets a warning unless something uses it.
import { didYouMean } from "../support/suggest.ts";
import type { Assembler } from "./core/assembler.ts";
import { siteOf } from "./errors/site.ts";
import type { Heads } from "./forms/heads.ts";
import { prefixNamed } from "./prefixes.ts";
import { type DirectiveRules, directiveRulesOf, type Rewritten } from "./syntax/directive-rules.ts";
import { tokensOfText } from "./syntax/expressions.ts";
import type { AsmToken } from "./syntax/lexer.ts";

interface Label {
  readonly name: AsmToken;
  /** How many tokens it takes. */
  readonly length: number;
  /** Says why it may be a slip, if it may. Called only if the label is never used. */
  readonly doubt?: () => string | undefined;
}

/** The directives and macros. */
export interface OtherStatements {
  has(key: string): boolean;
  /** The same, without the directives whose names a label may take. */
  claims(key: string): boolean;
  names(): Iterable<string>;
}

export class LineStarts {
  private readonly rules: DirectiveRules | undefined;
  /** The keys of the marks around each shape of label. */
  private readonly shapes: readonly { readonly before: string[]; readonly after: string[] }[];
  private readonly hasBareLabels: boolean;

  constructor(
    private readonly asm: Assembler,
    private readonly others: OtherStatements,
  ) {
    const { habits } = asm.isa.options;
    const keysOf = (text: string) => tokensOfText(text).map(({ key }) => key);
    const labels = habits?.labels ?? [];
    this.rules = directiveRulesOf(habits);
    this.shapes = labels.flatMap(({ before, after }) =>
      before + after === "" ? [] : { before: keysOf(before), after: keysOf(after) },
    );
    this.hasBareLabels = this.shapes.length < labels.length;
  }

  /** They change with the decoder mode. */
  private get heads(): Heads {
    return this.asm.set.heads;
  }

  /** Returns the statement in its standard form, which may be empty. Defines the labels, unless given `onLabel`. */
  statementOf(line: readonly AsmToken[], onLabel?: (name: AsmToken) => void): readonly AsmToken[] {
    let [tokens, at, mayRewrite] = [line, 0, true];
    while (at < tokens.length) {
      const rewritten: Rewritten | undefined = mayRewrite ? this.rewrite(tokens, at) : undefined;
      if (rewritten) {
        [tokens, at, mayRewrite] = [rewritten.tokens, 0, rewritten.isUnwrapped];
        continue;
      }
      const label = this.labelAt(tokens, at, mayRewrite);
      if (!label) break;
      if (onLabel) onLabel(label.name);
      else this.define(label);
      at += label.length;
    }
    return at === 0 ? tokens : tokens.slice(at);
  }

  /** Whether the statement is `name = expression`. */
  isAssignment(tokens: readonly AsmToken[]): boolean {
    return tokens.length > 1 && tokens[1].key === "=" && !this.heads.claims(tokens, 0);
  }

  /** Runs an assignment. Beside statements with no mnemonic, it may be one of those with a misspelt register. */
  assign(name: AsmToken, step: () => void): void {
    const doubt = () => `this sets the symbol '${name.text}', which is never used; it is not an instruction`;
    this.defineDoubting(name, step, this.heads.hasEmpty ? doubt : undefined);
  }

  /** Whether `name:` is a label whatever follows it. */
  readonly isPlainLabel = (name: string): boolean => {
    const { heads, rules } = this;
    const key = name.toLowerCase();
    if (prefixNamed(this.asm.set, key)) return false;
    return !heads.hasEmpty && !heads.isDoubtfulLabel(key) && !rules?.takesColon && !rules?.startsWith(key);
  };

  private rewrite(tokens: readonly AsmToken[], at: number): Rewritten | undefined {
    const rewritten = this.rules?.rewrite(tokens, at);
    return rewritten?.startsWithName && this.heads.isInstruction(tokens, at) ? undefined : rewritten;
  }

  private labelAt(tokens: readonly AsmToken[], at: number, mayBeBare: boolean): Label | undefined {
    const name = tokens[at];
    if (prefixNamed(this.asm.set, name.key)) return undefined;
    if (name.key === ":" && this.asm.isa.options.habits?.hasUnnamedLabels) return { name, length: 1 };
    if (tokens[at + 1]?.key === ":" && (name.type === "word" || name.type === "number"))
      return this.heads.claims(tokens, at) ? undefined : { name, length: 2, doubt: this.prefixDoubt(tokens, at) };
    const shaped = this.shapes.length > 0 ? this.shapedLabel(tokens, at) : undefined;
    return shaped ?? (this.hasBareLabels && mayBeBare ? this.bareLabel(tokens, at) : undefined);
  }

  /** In `es: mov ax, [bx]`, the writer may have meant a prefix that the description lacks. */
  private prefixDoubt(tokens: readonly AsmToken[], at: number): Label["doubt"] {
    const [name, next] = [tokens[at], tokens[at + 2]];
    if (!next || next.key === name.key || !this.heads.isDoubtfulLabel(name.key)) return undefined;
    if (!this.heads.startsInstruction(tokens, at + 2)) return undefined;
    return () => `'${name.text}:' is read as a label, which is never used; it adds nothing to the instruction`;
  }

  private shapedLabel(tokens: readonly AsmToken[], at: number): Label | undefined {
    const spells = (keys: readonly string[], from: number) => keys.every((key, i) => tokens[from + i]?.key === key);
    for (const { before, after } of this.shapes) {
      const name = tokens[at + before.length];
      if (name?.type !== "word" || !spells(before, at) || !spells(after, at + before.length + 1)) continue;
      if (!this.heads.isInstruction(tokens, at)) return { name, length: before.length + 1 + after.length };
    }
    return undefined;
  }

  /** A name that is no statement is a label if a statement follows it, or if it stands in the first column. */
  private bareLabel(tokens: readonly AsmToken[], at: number): Label | undefined {
    const [name, next] = [tokens[at], tokens[at + 1]];
    if (name.type !== "word" || next?.key === "=" || this.startsStatement(tokens, at, "claims")) return undefined;
    // Where local labels have a mark of their own, a dot starts a directive, and an unknown one must be an error.
    if (name.text.startsWith(".") && this.asm.isa.options.habits?.localMarks.length) return undefined;
    const isInFirstColumn = name.start === 0 || name.source.text[name.start - 1] === "\n";
    const isBeforeStatement = next !== undefined && this.startsStatement(tokens, at + 1);
    const hasOperands = next !== undefined && (next.type !== "word" || this.others.has(name.key));
    if (!isBeforeStatement && (!isInFirstColumn || hasOperands)) return undefined;
    const doubt = () => {
      const mnemonics = this.asm.isa.forms.map(({ mnemonic }) => mnemonic);
      const hint = didYouMean(name.key, new Set([...mnemonics, ...this.others.names()]));
      return hint === "" ? undefined : `'${name.text}' is read as a label, which is never used${hint}`;
    };
    return { name, length: 1, doubt: next && isInFirstColumn ? undefined : doubt };
  }

  private startsStatement(tokens: readonly AsmToken[], at: number, test: "has" | "claims" = "has"): boolean {
    const { key } = tokens[at];
    const isKnown = this.others[test](key) || this.asm.isa.refusals.has(key) || this.rules?.startsWith(key);
    return isKnown || this.heads.startsInstruction(tokens, at);
  }

  private define({ name, doubt }: Label): void {
    const { asm } = this;
    asm.site = siteOf(name, asm.site.origin);
    asm.reporter.attempt(asm.site, () => this.defineDoubting(name, () => asm.label(name), doubt));
  }

  private defineDoubting(name: AsmToken, define: () => void, doubt: Label["doubt"]): void {
    const { asm } = this;
    const isDoubted = doubt && name.type === "word" && !asm.symbols.find(name.text);
    define();
    if (!isDoubted) return;
    const isUnused = asm.symbols.watch(name.text);
    const site = siteOf(name, asm.site.origin);
    asm.later(() => {
      const message = isUnused() ? doubt() : undefined;
      if (message) asm.reporter.warning(site, message);
    });
  }
}
