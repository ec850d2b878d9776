// The mnemonics of a processor and the lines of its pseudo-instructions, each prepared when it is first used.

import { formsNamed } from "../../isa/families.ts";
import type { Form, Isa, Memory, TemplateLine } from "../../isa/model.ts";
import { constantForm } from "../../isa/pool.ts";
import { InputError, inputError } from "../../support/diagnostics.ts";
import type { Plan } from "../../support/grammar.ts";
import { getOrCreate } from "../../support/maps.ts";
import { Source, type Span, textOf, wholeOf } from "../../support/source.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { AsmExpression } from "../syntax/expressions.ts";
import { type AsmToken, Lexer } from "../syntax/lexer.ts";
import type { Value } from "../values/values.ts";
import { type FormOperand, INTEGER_DIRECTIVES, integerForm, takesLiteral } from "./form.ts";
import { Heads } from "./heads.ts";
import { type Match, Mnemonic, nameOperand, symbolsIn } from "./mnemonic.ts";
import { registersIn, type TemplateText, textsOf } from "./template-text.ts";

interface ParsedLine {
  readonly match: Match;
  /** The expressions of the operands, for each of the match's parses. */
  readonly parses: readonly (readonly AsmExpression[])[];
}

/** A line is parsed for each choice of registers in it. Past this many, the parses are dropped. */
const MAX_KEPT_PARSES = 4096;

const sets = new WeakMap<Isa, InstructionSet>();

export const instructionSetOf = (isa: Isa): InstructionSet => getOrCreate(sets, isa, () => new InstructionSet(isa));

/** A source gives either the constants of an instruction, or their slots. */
const pooledFormsOf = (form: Form): Form[] =>
  form.kind === "pseudo" ? [form] : [...new Set([constantForm(form), form])];

/** An unknown `cmp/xx` is more than its first word, if some mnemonic starts with `cmp/`. */
function wholeMnemonic(name: AsmToken, known: ReadonlySet<string>): Span {
  const { source, start, end } = name;
  const [tail, mark] = /^([^\w\s])\w*/.exec(source.text.slice(end)) ?? [];
  const goesOn = tail && [...known].some((mnemonic) => mnemonic.startsWith(name.key + mark));
  return goesOn ? { source, start, end: end + tail.length } : name;
}

export class InstructionSet {
  /** Whether every instruction ends at an aligned address if it starts at one. */
  readonly keepsAlignment: boolean;
  /** The width of an address in the widest memory. */
  readonly addressBits: number;
  readonly heads: Heads;
  private readonly forms = new Map<string, Form[]>();
  private readonly mnemonics = new Map<string, Mnemonic>();
  private readonly data = new Map<Memory, Map<string, Mnemonic>>();
  private readonly templates = new Map<TemplateLine, Map<string, ParsedLine>>();

  constructor(readonly isa: Isa) {
    this.addressBits = isa.memories.reduce((most, { addressBits }) => Math.max(most, addressBits), 0);
    const isData = ({ items: [first] }: TemplateLine) => typeof first === "string" && /^\s*\./.test(first);
    this.keepsAlignment = isa.forms.every((form) =>
      form.kind === "pseudo" ? !form.lines.some(isData) : form.length % isa.options.align === 0,
    );
    this.heads = new Heads(isa, this);
  }

  has(name: string): boolean {
    return this.formsNamed(name).length > 0;
  }

  formsNamed(name: string): Form[] {
    return getOrCreate(this.forms, name, () => formsNamed(this.isa, name));
  }

  /** The mnemonic of a statement. `others` are further names to suggest. */
  mnemonic(name: AsmToken, others?: () => Iterable<string>): Mnemonic {
    this.checkAllowed(name);
    return this.definedMnemonic(name, others);
  }

  private checkAllowed(name: AsmToken): void {
    const reason = this.isa.refusals.get(name.key);
    if (reason !== undefined) throw inputError(name, `'${name.text}' cannot be assembled: ${reason}`);
  }

  /** Also gives a synonym, or a mnemonic with affixes, that `refuse` keeps from sources. */
  definedMnemonic(name: AsmToken, others?: () => Iterable<string>): Mnemonic {
    let mnemonic = this.mnemonics.get(name.key);
    if (!mnemonic) {
      const forms = this.formsNamed(name.key);
      if (forms.length === 0) {
        this.checkAllowed(name);
        const known = new Set(this.isa.forms.map((form) => form.mnemonic));
        const place = wholeMnemonic(name, known);
        const text = place === name ? name.text : textOf(place);
        const hint = didYouMean(place === name ? name.key : text, [...known, ...(others?.() ?? [])]);
        throw inputError(place, `unknown instruction '${text}'${hint}`);
      }
      mnemonic = new Mnemonic(this.isa, this.isa.options.pool ? forms.flatMap(pooledFormsOf) : forms);
      this.mnemonics.set(name.key, mnemonic);
    }
    return mnemonic;
  }

  /** One of `INTEGER_DIRECTIVES`, as a mnemonic with a single form. */
  datum(directive: string, memory: Memory): Mnemonic {
    const create = () => new Mnemonic(this.isa, [integerForm(directive, this.isa.options.wordBits, memory)]);
    const directives = getOrCreate(this.data, memory, () => new Map());
    return getOrCreate(directives, directive, create);
  }

  /** Parses a line of a pseudo-instruction. Registers are written into it as words, and other operands stay holes. */
  template(line: TemplateLine, operands: readonly FormOperand[], values: readonly Value[]): ParsedLine {
    const registers = registersIn(line, operands, values);
    let key = "";
    for (const register of registers) if (register) key += `${register.value} `;
    const cache = getOrCreate(this.templates, line, () => new Map());
    let parsed = cache.get(key);
    if (!parsed) {
      parsed = this.firstParse(line, textsOf(line, registers, operands.length));
      if (cache.size === MAX_KEPT_PARSES) cache.clear();
      cache.set(key, parsed);
    }
    return parsed;
  }

  /** If no text will do, the error is that of the first. */
  private firstParse(line: TemplateLine, texts: Iterable<TemplateText>): ParsedLine {
    let failure: unknown;
    for (const text of texts) {
      try {
        return this.parseTemplate(line, text);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failure ??= error;
      }
    }
    throw failure;
  }

  /** Whether the operand is just one symbol and can only be an address, so that a word in it must be a label. */
  private namesLabel({ relativeTo, range }: FormOperand, { action }: Plan): boolean {
    const isAddress = relativeTo !== undefined || (range.sign === "unsigned" && range.width >= this.addressBits);
    return action === "symbol" && isAddress;
  }

  private parseTemplate(line: TemplateLine, { text, holes, words }: TemplateText): ParsedLine {
    try {
      const lexer = new Lexer(wholeOf(new Source("", text)), { ...this.isa.options, holes });
      const lexed = lexer.next() ?? [];
      if (lexed.length === 0 || lexer.next() || lexed.some(({ type }) => type === "numericLabel")) {
        throw inputError(undefined, "each string holds one instruction, and names only numeric labels of its own");
      }
      const isDatum = INTEGER_DIRECTIVES.has(lexed[0].key) && this.heads.oddLength(lexed, 0) === 0;
      const written = isDatum ? lexed : this.heads.headed(lexed);
      const [head] = written;
      const mnemonic = isDatum ? this.datum(head.key, this.isa.codeMemory) : this.definedMnemonic(head);
      const tokens = mnemonic.prepare(written);
      const match = mnemonic.match(tokens);
      if (match.candidates.some(({ form }) => takesLiteral(form)))
        throw inputError(undefined, "a line cannot ask for a literal; give the pseudo-instruction a literal operand");
      const { operands } = match.candidates[match.candidates.length - 1].form;
      const plans = match.parses[match.candidates[match.candidates.length - 1].parse];
      const misread = plans
        .flatMap((plan, index) => (this.namesLabel(operands[index], plan) ? [] : symbolsIn(plan, true)))
        .filter((index) => words.get(tokens[index].start) === tokens[index].end);
      const [register] = [...match.registersAsSymbols, ...misread];
      if (register !== undefined) throw inputError(undefined, registerMessage(tokens, register));
      // What goes wrong with a symbol later is shown in the description too.
      const { source, start, end } = line.span;
      const placed = tokens.map((token) => ({ ...token, source, start, end }));
      return { match, parses: match.parses.map((plans) => plans.map(({ run }) => run(placed) as AsmExpression)) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [{ message, notes }] = error.diagnostics;
      throw inputError(line.span, message.replace(/'\p{Co}'/gu, "number"), notes);
    }
  }
}

export const registerMessage = (tokens: readonly AsmToken[], index: number): string =>
  `${nameOperand(tokens, tokens[index])} is a register where a number is needed`;
