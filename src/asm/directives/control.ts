// Actions for the `input` and `control` rules of grammars/assembly.ne.
import { inputError } from "../../support/diagnostics.ts";
import { getOrCreate } from "../../support/maps.ts";
import { type Source, type Span, wholeOf } from "../../support/source.ts";
import type { Assembler } from "../core/assembler.ts";
import { MAX_EXPANDED_LINES } from "../errors/limits.ts";
import type { Site } from "../errors/site.ts";
import { type FindFile, type FoundFile, sourceOf } from "../input/files.ts";
import { argumentText, Macro, splitArguments, splitCharacters, Template } from "../input/macros.ts";
import type { Reader } from "../input/reader.ts";
import type { AsmExpression } from "../syntax/expressions.ts";
import type { AsmToken } from "../syntax/lexer.ts";
import { stringOf } from "../syntax/literals.ts";
import { assertLater } from "./functions.ts";

/** The state of the directives that choose what text is read. */
export interface Inputs {
  readonly reader: Reader;
  readonly findFile: FindFile;
  /** The keys are in lower case. */
  readonly macros: Map<string, Macro>;
  readonly imports: { readonly file: FoundFile; readonly site: Site }[];
  /** How many macros have been expanded, for `\@`. */
  serial: number;
}

/** What the action of a block gives. `rest` is the text on its first line that the grammar did not see. */
export type BlockAction = (body: Span, rest: readonly AsmToken[]) => void;

export function controlActions(asm: Assembler, inputs: Inputs) {
  const { reader, macros } = inputs;
  const found = new Map<string, FoundFile>();
  const sources = new Map<FoundFile, Source>();
  /** The real paths of the files that say `.once`. */
  const readOnce = new Set<string>();

  function open(token: AsmToken): FoundFile {
    const name = token.text.slice(1, -1);
    const { path } = reader.frame;
    return getOrCreate(found, `${path}\n${name}`, () => {
      const file = name === "" || name.includes("\0") ? undefined : inputs.findFile(name, path);
      if (!file) throw inputError(token, `cannot find '${name}' beside this file, in a folder of -I or in the library`);
      return file;
    });
  }

  /** The action of a block that is repeated for each value that `valuesIn` finds on its first line. */
  const repeatFor =
    (valuesIn: (tokens: readonly AsmToken[]) => string[]) =>
    (_: unknown, name: AsmToken): BlockAction =>
    (body, rest) => {
      const values = valuesIn(rest[0]?.key === "," ? rest.slice(1) : rest);
      const template = new Template(body, [name.text]);
      const texts = (values.length > 0 ? values : [""]).map((value) => {
        const text = wholeOf(template.fill([value], inputs.serial++));
        reader.spend(text, 1);
        return text;
      });
      reader.repeat(texts.length, (turn) => texts[turn], { site: asm.site, message: "in this repetition" });
    };

  const messageOf = ([{ key }]: AsmToken[], message?: AsmToken) =>
    message ? stringOf(message) : `'${key}' was reached`;

  return {
    include(_: unknown, name: AsmToken) {
      const file = open(name);
      if (readOnce.has(file.realPath ?? file.path)) return;
      const source = getOrCreate(sources, file, () => sourceOf(file, name));
      reader.include(source, file.path, asm.site);
    },
    once() {
      const { kind, path } = reader.frame;
      if (kind === "macro") throw inputError(undefined, "'.once' belongs in a file, not in a macro");
      readOnce.add(inputs.findFile(path.replace(/^.*[/\\]/s, ""), path)?.realPath ?? path);
    },
    end: () => reader.stop(),
    import: (_: unknown, name: AsmToken) => inputs.imports.push({ file: open(name), site: asm.site }),
    incbin(_: unknown, name: AsmToken, [skip, count]: (AsmExpression | undefined)[] = []) {
      const { bytes } = open(name);
      const start = skip ? asm.boundedConstant(skip, "the offset", 0, bytes.length) : 0;
      const rest = bytes.length - start;
      const length = count ? asm.boundedConstant(count, "the count", 0, rest) : rest;
      asm.addBytes(bytes.subarray(start, start + length));
    },

    rept:
      (_: unknown, written: AsmExpression): BlockAction =>
      (body) => {
        const count = asm.boundedConstant(written, "the count", 0, MAX_EXPANDED_LINES);
        reader.spend(body, count);
        reader.repeat(count, () => body, { site: asm.site, message: "in this repetition" });
      },
    irp: repeatFor((tokens) => splitArguments(tokens).map(argumentText)),
    irpc: repeatFor(splitCharacters),
    macro:
      (_: unknown, name: AsmToken): BlockAction =>
      (body, rest) => {
        const earlier = macros.get(name.key);
        if (earlier) {
          const note = { place: earlier.name, message: "it is first defined here" };
          throw inputError(name, `the macro '${name.text}' is already defined`, [note]);
        }
        macros.set(name.key, new Macro(name, rest, body, asm.isa.options));
      },
    purgeMacro(_: unknown, name: AsmToken) {
      if (!macros.delete(name.key)) asm.reporter.warning(asm.site, `there is no macro '${name.text}' to remove`);
    },
    exitMacro: () => reader.exitMacro(),

    assert(_: unknown, written: AsmExpression, message?: AsmToken) {
      const condition = asm.evaluate(written);
      const text = message ? `assertion failed: ${stringOf(message)}` : "assertion failed";
      assertLater(asm, condition, text);
    },
    error: (head: AsmToken[], message?: AsmToken) => asm.reporter.error(asm.site, messageOf(head, message)),
    warning: (head: AsmToken[], message?: AsmToken) => asm.reporter.warning(asm.site, messageOf(head, message)),
  };
}
