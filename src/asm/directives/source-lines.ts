// `.file` and `.loc`, with which a compiler says which of its own lines the code comes from.
//
// They change no contents, so one that is wrong gets a warning and is left out.

import { LineFlag } from "../../elf/dwarf/lines.ts";
import { pathIn } from "../../elf/dwarf/paths.ts";
import { InputError, inputError } from "../../support/diagnostics.ts";
import type { Assembler } from "../core/assembler.ts";
import type { AsmToken } from "../syntax/lexer.ts";
import { integerOf, stringOf } from "../syntax/literals.ts";

const MAX_NUMBER = 0xffffffff;
const FLAGS = new Map<string, number>([
  ["basic_block", LineFlag.basicBlock],
  ["prologue_end", LineFlag.prologueEnd],
  ["epilogue_begin", LineFlag.epilogueBegin],
]);

export class SourceLines {
  private readonly files = new Map<number, string>();
  /** Where the compiler ran, if `.file 0` has said so. */
  private folder: string | undefined;
  /** These hold until a `.loc` changes them. */
  private kept = { column: 0, isStatement: true, isa: 0 };

  constructor(private readonly asm: Assembler) {}

  /** `.file NUMBER ["FOLDER"] "NAME" [md5 HASH] [source "TEXT"]`. Without a number it has no effect. */
  file(tokens: readonly AsmToken[]): void {
    if (tokens[1]?.type !== "number") return;
    this.attempt(tokens, (words) => {
      const number = words.number("the file's number");
      const first = words.path();
      const [folder, name] = words.next?.type === "string" ? [first, words.path()] : [undefined, first];
      if (words.skip("md5")) words.take("number", "the hash");
      if (words.skip("source")) words.take("string", "the text");
      if (words.next) throw inputError(words.next, `unexpected '${words.next.text}'`);
      if (name === "") throw inputError(undefined, "the file has no name");
      const path = pathIn(folder, name);
      const earlier = this.files.get(number);
      if (earlier !== undefined && earlier !== path) throw inputError(undefined, `file ${number} is '${earlier}'`);
      this.files.set(number, path);
      if (number !== 0) return;
      this.folder = folder;
      this.asm.rows.version = 5;
    });
  }

  /** `.loc FILE LINE [COLUMN] OPTIONS`. */
  loc(tokens: readonly AsmToken[]): void {
    this.attempt(tokens, (words) => {
      const number = words.number("the file's number");
      const path = this.files.get(number);
      if (path === undefined) throw inputError(tokens[1], `no '.file ${number}' comes before it`);
      const line = words.number("the line");
      const kept = { ...this.kept };
      if (words.next?.type === "number") kept.column = words.number("the column");
      let [flags, discriminator] = [0, 0];
      let view: AsmToken | undefined;
      while (words.next) {
        const option = words.take("word", "an option");
        if (option.key === "is_stmt") kept.isStatement = words.number("the value of is_stmt", 1) === 1;
        else if (option.key === "isa") kept.isa = words.number("the value of isa");
        else if (option.key === "discriminator") discriminator = words.number("the discriminator");
        else if (option.key === "view") view = words.view();
        else if (FLAGS.has(option.key)) flags |= FLAGS.get(option.key) ?? 0;
        else throw inputError(option, `'${option.text}' is none of its options`);
      }
      this.kept = kept;
      if (kept.isStatement) flags |= LineFlag.statement;

      const { rows, section, symbols, site } = this.asm;
      const file = number === 0 ? path : pathIn(this.folder, path);
      rows.announce({ file, line, detail: { column: kept.column, flags, discriminator, isa: kept.isa } }, section);
      if (!view) return;
      const count = rows.place(section, view.key === "-");
      if (view.type === "word") symbols.define(view, site.origin, BigInt(count));
    });
  }

  private attempt(tokens: readonly AsmToken[], step: (words: Words) => void): void {
    try {
      step(new Words(tokens));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.asm.reporter.warning(this.asm.site, `this '${tokens[0].key}' is ignored: ${error.diagnostics[0].message}`);
    }
  }
}

/** The operands of these directives have no commas between them, and are never expressions. */
class Words {
  private at = 1;

  constructor(private readonly tokens: readonly AsmToken[]) {}

  get next(): AsmToken | undefined {
    return this.tokens.at(this.at);
  }

  skip(key: string): boolean {
    const isNext = this.next?.key === key;
    if (isNext) this.at++;
    return isNext;
  }

  take(type: AsmToken["type"], what: string): AsmToken {
    const { next } = this;
    if (next?.type !== type) throw inputError(next, `expected ${what}${next ? `, not '${next.text}'` : ""}`);
    this.at++;
    return next;
  }

  number(what: string, max = MAX_NUMBER): number {
    const value = integerOf(this.take("number", what));
    if (value > max) throw inputError(undefined, `${what} is ${value}, but the most is ${max}`);
    return Number(value);
  }

  path(): string {
    const path = stringOf(this.take("string", "a name in quotes"));
    if (path.includes("\0")) throw inputError(undefined, "a name cannot hold a zero byte");
    return path;
  }

  /** The first token of a symbol, `0` or `-0`. */
  view(): AsmToken {
    const first = this.next;
    if (first?.type === "word") return this.take("word", "a symbol");
    this.skip("-");
    this.number("the view", 0);
    return first as AsmToken;
  }
}
