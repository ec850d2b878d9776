// Finds a pseudo-instruction that stands for one instruction and has fewer operands, such as `ret` or `mv a0, a1`.
//
// A description only says how a pseudo-instruction expands. Rather than invert that, we give it each choice of the
// instruction's own operands, and let the assembler say whether the same units come out.
import { ignoringErrors } from "../asm/errors/reporter.ts";
import { type InstructionSet, instructionSetOf } from "../asm/forms/instruction-set.ts";
import { Lexer } from "../asm/syntax/lexer.ts";
import { combine, type Value } from "../asm/values/values.ts";
import type { Decoded } from "../isa/codec.ts";
import { inMode } from "../isa/decoding.ts";
import { mnemonicsOf, printedMnemonic, spelledAs } from "../isa/families.ts";
import { formatInstruction } from "../isa/format-instruction.ts";
import type { Form, Instruction, Isa, Operand, Pseudo } from "../isa/model.ts";
import { getOrCreate } from "../support/maps.ts";
import { Source, wholeOf } from "../support/source.ts";
import { modeAt, type Section } from "./binary.ts";
import { numberText } from "./formulas.ts";
import type { LineChecker } from "./reassembly.ts";
import { distanceOf, type Item } from "./sweep.ts";

/** For one pseudo-instruction at one place. */
const MAX_CHOICES = 256;

/** Something that an operand of a pseudo-instruction might be. */
interface Argument {
  readonly value: Value;
  /** Absent for a word, such as a register's name. */
  readonly text?: () => string;
}

type DecodedItem = Item & { readonly decoded: Decoded };
type Spell = (value: bigint, operand: Operand) => string;

export class PseudoFinder {
  private readonly indices = new Map<Isa, PseudoIndex>();

  constructor(
    private readonly isa: Isa,
    private readonly checker: LineChecker,
  ) {}

  /** `plain` is the text of the instruction itself, in which `spell` has written the operands. */
  textFor(section: Section, item: DecodedItem, plain: string, spell: Spell): string | undefined {
    const { instruction, values } = item.decoded;
    const isa = inMode(this.isa, modeAt(section, item.offset));
    const pseudos = getOrCreate(this.indices, isa, () => new PseudoIndex(isa)).pseudosFor(instruction);
    if (pseudos.length === 0) return undefined;
    const written = instruction.operands.filter(({ fallback }, index) => values[index] !== fallback).length;
    const available = this.argumentsOf(section, item, spell);
    for (const pseudo of pseudos) {
      if (pseudo.operands.length >= written) break;
      for (const choice of choicesFor(pseudo, available)) {
        const given = choice.map(({ value }) => value);
        if (!this.checker.expandsTo(pseudo, given, section, item)) continue;
        const text = textOf(pseudo, choice);
        // `lw a0, (a1)` for `lw a0, 0(a1)` is only another spelling.
        if (pseudo.mnemonic === instruction.mnemonic && commasIn(text) >= commasIn(plain)) continue;
        if (this.checker.gives(text, section, item)) return text;
      }
    }
    return undefined;
  }

  private argumentsOf(section: Section, { offset, decoded }: DecodedItem, spell: Spell): Argument[] {
    return decoded.instruction.operands.flatMap((operand, index): Argument[] => {
      const { names, symbols, list, relativeTo, followsPc, isExtended, range } = operand;
      const value = isExtended ? BigInt.asIntN(range.width, decoded.values[index]) : decoded.values[index];
      if (names || symbols || list) return [{ value }];
      const text = () => spell(value, operand);
      if (relativeTo || followsPc) {
        return [{ value: combine(this.checker.addressOf(section, offset), distanceOf(decoded, index)), text }];
      }
      const negated = { value: -value, text: () => numberText(-value, this.isa.options.hexFrom) };
      return value < 0n ? [{ value, text }, negated] : [{ value, text }];
    });
  }
}

const commasIn = (text: string): number => text.split(",").length;

function choicesFor({ operands }: Pseudo, available: readonly Argument[]): Argument[][] {
  let choices: Argument[][] = [[]];
  for (const { names, symbols, list } of operands) {
    const suitable = available.filter(({ value, text }) =>
      names ? !text && names.words.has(value as bigint) : Boolean(symbols || list) === !text,
    );
    choices = choices.flatMap((chosen) => suitable.map((next) => [...chosen, next])).slice(0, MAX_CHOICES);
  }
  return choices;
}

function textOf(pseudo: Pseudo, choice: readonly Argument[]): string {
  const values = choice.map(({ value }) => (typeof value === "bigint" ? value : 0n));
  const spell: Spell = (value, operand) => choice[pseudo.operands.indexOf(operand)].text?.() ?? `${value}`;
  return formatInstruction({ instruction: pseudo, values }, spell);
}

function printedFormsOf(pseudo: Pseudo): Pseudo[] {
  if (!pseudo.stems) return [pseudo];
  const names = new Set([...mnemonicsOf(pseudo).values()].map((affixes) => printedMnemonic(pseudo, affixes)));
  return [...names].flatMap((name) => spelledAs(pseudo, name));
}

/** Knows which pseudo-instructions of one line can become which instructions, going by the mnemonics of the lines. */
class PseudoIndex {
  private readonly set: InstructionSet;
  /** Those with the fewest operands come first, and then the description's order holds. */
  private readonly pseudos: readonly Pseudo[];
  private readonly outcomes = new Map<Pseudo, readonly Instruction[]>();
  private readonly byInstruction = new Map<Instruction, readonly Pseudo[]>();

  constructor(private readonly isa: Isa) {
    this.set = instructionSetOf(isa);
    this.pseudos = isa.forms
      .filter((form): form is Pseudo => form.kind === "pseudo" && form.lines.length === 1)
      .flatMap(printedFormsOf)
      .filter(({ operands }) => !operands.some(({ literal }) => literal))
      .sort((a, b) => a.operands.length - b.operands.length);
  }

  pseudosFor(instruction: Instruction): readonly Pseudo[] {
    const mayBeIt = ({ length, bits, mask }: Instruction) =>
      length === instruction.length && ((bits ^ instruction.bits) & mask & instruction.mask) === 0n;
    return getOrCreate(this.byInstruction, instruction, () =>
      this.pseudos.filter(
        (pseudo) => pseudo.operands.length < instruction.operands.length && this.outcomesOf(pseudo).some(mayBeIt),
      ),
    );
  }

  private outcomesOf(pseudo: Pseudo): readonly Instruction[] {
    return getOrCreate(this.outcomes, pseudo, () => {
      const reached = new Set<Form>([pseudo]);
      for (const form of reached) {
        if (form.kind === "pseudo" && form.lines.length === 1) {
          for (const next of this.formsOfLine(form)) reached.add(next);
        }
      }
      return [...reached].filter((form) => form.kind === "instruction");
    });
  }

  private formsOfLine({ lines: [{ items }] }: Pseudo): readonly Form[] {
    const text = items.map((item) => (typeof item === "string" ? item : "0")).join("");
    const head = ignoringErrors(() => {
      const tokens = new Lexer(wholeOf(new Source("", text)), this.isa.options).next();
      return tokens?.length ? this.set.heads.headed(tokens)[0] : undefined;
    });
    return head ? this.set.formsNamed(head.key) : [];
  }
}
