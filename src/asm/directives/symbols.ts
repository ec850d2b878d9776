// Actions for the labels and the `symbols` rules of grammars/assembly.ne.
import { inputError } from "../../support/diagnostics.ts";
import type { Assembler } from "../core/assembler.ts";
import { MAX_ALIGNMENT, MAX_SECTION_UNITS } from "../errors/limits.ts";
import type { AsmExpression } from "../syntax/expressions.ts";
import type { AsmToken } from "../syntax/lexer.ts";
import { type AsmSymbol, unknownsIn } from "../values/values.ts";
import { checkAlignment } from "./placement.ts";
import { sectionFor } from "./sections.ts";

const TYPES = new Map<string, AsmSymbol["type"]>([
  ["function", "function"],
  ["object", "object"],
  ["tls_object", "object"],
  ["gnu_unique_object", "object"],
  ["common", "object"],
  ["notype", "none"],
  ["stt_func", "function"],
  ["stt_object", "object"],
  ["stt_tls", "object"],
  ["stt_common", "object"],
  ["stt_notype", "none"],
]);

export function symbolActions(asm: Assembler) {
  const { symbols } = asm;
  const named = (name: AsmToken) => symbols.named(name, asm.site.origin);

  function define(name: AsmToken, written: AsmExpression, isVariable: boolean): void {
    const value = asm.evaluate(written);
    const earlier = symbols.find(name.text);
    // A file of definitions may be included twice.
    if (!isVariable && typeof value === "bigint" && !earlier?.section && earlier?.definition === value) return;
    if (earlier && earlier.definition === undefined && unknownsIn(value).includes(earlier)) {
      throw inputError(name, `'${name.text}' is defined in terms of itself`);
    }
    symbols.define(name, asm.site.origin, value, isVariable);
  }

  const declare = (binding: AsmSymbol["binding"]) => (_: unknown, names: AsmToken[]) => {
    for (const symbol of names.map(named)) {
      if (binding === "weak" && symbol.binding !== "weak" && symbol.isBound) {
        const problem = `'${symbol.name}' is used above, and those uses keep this file's definition`;
        asm.reporter.warning(asm.site, `${problem}; move '.weak' before them`);
      }
      const isWeaker = binding === "extern" || (binding === "global" && symbol.binding === "weak");
      if (!symbol.binding || !isWeaker) symbol.binding = binding;
    }
  };

  const reserve =
    (isShared: boolean) =>
    (_: unknown, name: AsmToken, _comma: unknown, size: AsmExpression, align?: AsmExpression) => {
      const units = asm.boundedConstant(size, "the size", 0, MAX_SECTION_UNITS);
      const { memory } = sectionFor(asm, ".bss").header;
      const wordUnits = Math.ceil(asm.isa.options.wordBits / memory.unitBits);
      const natural = 2 ** Math.floor(Math.log2(Math.max(1, Math.min(units, 2 * wordUnits))));
      const alignment = align ? asm.boundedConstant(align, "the alignment", 1, MAX_ALIGNMENT) : natural;
      checkAlignment(asm, alignment);
      const symbol = symbols.define(name, asm.site.origin, undefined);
      const { section } = asm;
      asm.enter(sectionFor(asm, ".bss"));
      asm.align(alignment, undefined, alignment);
      asm.place(symbol);
      asm.fill(BigInt(units), asm.patternOf(0n, memory.unitBits));
      asm.enter(section);
      symbol.type = "object";
      symbol.size = units;
      if (isShared && symbol.binding !== "local") symbol.binding = "weak";
    };

  return {
    label: (name: AsmToken) => asm.label(name),
    assignment: (name: AsmToken, _: unknown, value: AsmExpression) => define(name, value, true),
    set: (_: unknown, name: AsmToken, _comma: unknown, value: AsmExpression) => define(name, value, true),
    define: (_: unknown, name: AsmToken, _comma: unknown, value: AsmExpression) => define(name, value, false),
    equiv(_: unknown, name: AsmToken, _comma: unknown, value: AsmExpression) {
      // Unlike `.define`, it cannot even be repeated with the same number.
      if (symbols.find(name.text)?.isDefined) symbols.define(name, asm.site.origin, undefined);
      else define(name, value, false);
    },
    list: (first: AsmToken, others: AsmToken[]) => [first, ...others],
    global: declare("global"),
    weak: declare("weak"),
    local: declare("local"),
    extern: declare("extern"),
    common: reserve(true),
    localCommon: reserve(false),
    type(_: unknown, name: AsmToken, _comma: unknown, word: AsmToken) {
      const type = TYPES.get(word.type === "string" ? word.text.slice(1, -1) : word.key);
      if (!type) throw inputError(word, "a symbol's type is 'function', 'object' or 'notype'");
      named(name).type = type;
    },
    size(_: unknown, name: AsmToken, _comma: unknown, written: AsmExpression) {
      const symbol = named(name);
      const { isBound } = symbol;
      const value = asm.evaluate(written);
      symbol.isBound = isBound; // Its size is that of this definition, even if it turns out to be weak.
      asm.later(() => {
        symbols.latest(symbol).size = symbols.resolveSize(value, "the size");
      });
    },
  };
}
