// A stencil does the work of `Fitter` and `encodeFit` for one shape of line, on plain numbers and with no allocation.
//
// It covers only what is common. Wherever it is not sure that the fitter would choose the same forms and find nothing
// wrong, it says so and the fitter runs. So it never reports an error.
import { originOf } from "../../isa/codec.ts";
import type { Pseudo, TemplateLine } from "../../isa/model.ts";
import { boundsOf, bytesPerUnit, type UnitLayout } from "../../support/bit-field.ts";
import { InputError } from "../../support/diagnostics.ts";
import { getOrCreate } from "../../support/maps.ts";
import { encoderOf } from "../forms/encode.ts";
import type { Fit } from "../forms/fit.ts";
import type { AnyForm, Encoding, FormOperand } from "../forms/form.ts";
import type { InstructionSet } from "../forms/instruction-set.ts";
import type { Match } from "../forms/mnemonic.ts";
import { NEXT_HOLE, OPERAND_HOLES, PC_HOLE } from "../forms/template-text.ts";
import type { AsmExpression, Call } from "../syntax/expressions.ts";
import { type AsmToken, FIRST_HOLE } from "../syntax/lexer.ts";
import { constantFormula, type Formula, formulaOf, type Inputs, inputFormula, sumOf } from "./formulas.ts";

/** Writes from the byte `at` on. Returns the size in units, or else `REFUSED` or `UNSURE`. */
export type Stencil = (inputs: Inputs, bytes: Uint8Array, at: number) => number;

const FITS = 0;
export const REFUSED = -1;
export const UNSURE = -2;

/** Keeps a stencil far below the fitter's limits on depth and on forms tried. */
const MAX_FORMS = 32;
const MAX_NAMES = 256;
const MAX_FORM_BYTES = 32;

/** A buffer for stencils to write into when the size, or whether the line fits, is not known yet. */
export const scratch = new Uint8Array(MAX_FORMS * MAX_FORM_BYTES);

interface CompiledForm {
  readonly write: Stencil;
  /** The size in units of its first choice of forms. */
  readonly size: number;
}

/** One operand's value and limits. */
class Bounds {
  private readonly input: number;
  private readonly compute: Formula["valueIn"];
  private readonly min: number;
  private readonly max: number;
  private readonly lowBits: number;
  /** A value of at least this may stand for a negative one, which is left to the fitter. */
  private readonly wrapsFrom: number;

  constructor({ range, names }: FormOperand, value: Formula) {
    const { min, max } = boundsOf(range);
    this.input = value.input ?? -1;
    this.compute = value.valueIn;
    this.min = names ? Number.NEGATIVE_INFINITY : Number(min);
    this.max = names ? Number.POSITIVE_INFINITY : Number(max);
    this.lowBits = names ? 0 : 2 ** range.zeroBits - 1;
    this.wrapsFrom = range.wrapBits === 0 ? Number.POSITIVE_INFINITY : 2 ** (range.wrapBits - 1);
  }

  valueIn(inputs: Inputs): number {
    return this.input >= 0 ? inputs[this.input] : this.compute(inputs);
  }

  check(value: number): number {
    if (value >= this.min && value <= this.max) return (value & this.lowBits) === 0 ? FITS : REFUSED;
    return value < this.wrapsFrom ? REFUSED : UNSURE;
  }
}

function checkCondition(condition: Formula | undefined, inputs: Inputs): number {
  const value = condition ? condition.valueIn(inputs) : 1;
  return value === 0 ? REFUSED : Number.isNaN(value) ? UNSURE : FITS;
}

export class StencilBuilder {
  private readonly active: AnyForm[] = [];
  private forms = 0;

  /**
   * With an `address` operand, the input after the operands is the line's own address. The stencil is then for layout,
   * which only asks whether one choice of forms fits. So it tries no other, and none with a condition.
   */
  constructor(
    private readonly set: InstructionSet,
    private readonly layout: UnitLayout,
    private readonly address?: number,
  ) {}

  /** With an `address` operand, `chosen` says which forms to use. They are otherwise the first ones. */
  build(match: Match, chosen?: Fit): Stencil | undefined {
    const operands = match.parses[0].map((_, index) => inputFormula(index, index === this.address));
    const here = this.address === undefined ? undefined : inputFormula(operands.length, true);
    return this.choice(match, operands, here, chosen)?.write;
  }

  private choice(match: Match, operands: readonly Formula[], here?: Formula, chosen?: Fit): CompiledForm | undefined {
    if (match.parses.length > 1) return undefined;
    if (here) {
      const { form } = match.candidates[chosen?.index ?? 0];
      return this.active.includes(form) ? undefined : this.form(form, operands, here, chosen);
    }
    const parts: CompiledForm[] = [];
    let isComplete = true;
    for (const { form } of match.candidates) {
      if (this.active.includes(form)) continue;
      const part = this.form(form, operands);
      isComplete = part !== undefined;
      if (!part) break;
      parts.push(part);
    }
    if (parts.length === 0 || (parts.length === 1 && isComplete)) return parts.at(0);
    const write: Stencil = (inputs, bytes, at) => {
      for (const part of parts) {
        const size = part.write(inputs, bytes, at);
        if (size !== REFUSED) return size;
      }
      return isComplete ? REFUSED : UNSURE;
    };
    return { write, size: parts[0].size };
  }

  private form(form: AnyForm, operands: readonly Formula[], here?: Formula, chosen?: Fit): CompiledForm | undefined {
    if (++this.forms > MAX_FORMS || form.operands.some(({ range }) => range.zeroBits > 30)) return undefined;
    if (form.conditionAtPc || (form.kind === "instruction" && form.computation)) return undefined;
    let condition: Formula | undefined;
    if (form.condition) {
      // An instruction's condition sees such an operand as it is decoded, not as it is written.
      const isReinterpreted = form.kind === "instruction" && form.operands.some(({ range }) => range.sign === "either");
      condition = here || isReinterpreted ? undefined : formulaOf(form.condition, (index) => operands[index]);
      if (!condition) return undefined;
    }
    return form.kind === "pseudo"
      ? this.pseudo(form, operands, here, condition, chosen)
      : this.instruction(form, operands, here, condition);
  }

  private instruction(form: Encoding, operands: readonly Formula[], here?: Formula, condition?: Formula) {
    const { fixed, slices } = encoderOf(form, this.layout);
    if (fixed.length > MAX_FORM_BYTES || slices.flat().some(({ from }) => from >= 32)) return undefined;
    const bounds: Bounds[] = [];
    for (const [index, slot] of form.operands.entries()) {
      const origin = originOf(slot, form.length);
      const base = here && (origin === 0 ? here : advanced(here, origin));
      const value = slot.relativeTo ? base && sumOf(operands[index], base, -1) : operands[index];
      if (!value || value.isAddress) return undefined;
      bounds.push(new Bounds(slot, value));
    }
    const size = form.length;
    const write: Stencil = (inputs, bytes, at) => {
      for (let index = 0; index < fixed.length; index++) bytes[at + index] = fixed[index];
      for (let index = 0; index < bounds.length; index++) {
        const value = bounds[index].valueIn(inputs);
        const verdict = bounds[index].check(value);
        if (verdict !== FITS) return verdict;
        const word = value | 0;
        const ofOperand = slices[index];
        for (let slice = 0; slice < ofOperand.length; slice++) {
          const { from, mask, byte, shift } = ofOperand[slice];
          bytes[at + byte] |= ((word >> from) & mask) << shift;
        }
      }
      return checkCondition(condition, inputs) || size;
    };
    return { write, size };
  }

  private pseudo(form: Pseudo, operands: readonly Formula[], here?: Formula, condition?: Formula, chosen?: Fit) {
    const bounds: Bounds[] = [];
    for (const [index, slot] of form.operands.entries()) {
      const { isAddress } = operands[index];
      if (slot.relativeTo || (isAddress && slot.range.width < this.set.addressBits)) return undefined;
      if (!isAddress && !slot.names) bounds.push(new Bounds(slot, operands[index]));
    }
    const lines: Stencil[] = [];
    let size = 0;
    // A lone line that uses `{next}` is judged by its old size as it grows, which is left to the fitter.
    const next = here && chosen && form.lines.length > 1 ? advanced(here, chosen.size) : undefined;
    this.active.push(form);
    for (const line of form.lines) {
      const inner = this.lineOf(line, form, operands, here, next);
      const part =
        inner && this.choice(inner.match, inner.operands, here && advanced(here, size), chosen?.parts[lines.length]);
      if (!part) break;
      lines.push(part.write);
      size += part.size;
    }
    this.active.pop();
    if (lines.length < form.lines.length) return undefined;

    const unitBytes = bytesPerUnit(this.layout);
    const write: Stencil = (inputs, bytes, at) => {
      for (const operand of bounds) {
        const verdict = operand.check(operand.valueIn(inputs));
        if (verdict !== FITS) return verdict;
      }
      let units = checkCondition(condition, inputs);
      for (let index = 0; index < lines.length && units >= 0; index++) {
        const written = lines[index](inputs, bytes, at + units * unitBytes);
        units = written < 0 ? written : units + written;
      }
      return units;
    };
    return { write, size };
  }

  /** A line of a pseudo-instruction, with its operands in terms of the outer ones. */
  private lineOf(line: TemplateLine, form: Pseudo, outer: readonly Formula[], here?: Formula, next?: Formula) {
    const mapped = getOrCreate(knownRegisterMappings, line, () => mapRegisters(this.set, line, form));
    if (!mapped) return undefined;
    const ofLeaf = (leaf: AsmToken | Call): Formula | undefined => {
      if (leaf.type === "call") {
        if (leaf.operator.usesPc || leaf.operator.partner !== undefined) return undefined;
        const args = leaf.args.map((argument) => formulaOf(argument, ofLeaf));
        return args.includes(undefined) ? undefined : formulaOf(leaf.operator.body, (index) => args[index]);
      }
      if (leaf.type !== "hole") return undefined;
      const hole = leaf.text.charCodeAt(0) - FIRST_HOLE;
      return hole === PC_HOLE ? here : hole === NEXT_HOLE ? next : outer[hole - OPERAND_HOLES];
    };
    const operands = mapped.written.map((written, index) => {
      const source = mapped.sources.get(index);
      return source === undefined ? formulaOf(written, ofLeaf) : outer[source];
    });
    return operands.every((operand) => operand !== undefined) ? { match: mapped.match, operands } : undefined;
  }
}

const advanced = (address: Formula, units: number) => sumOf(address, constantFormula(BigInt(units)), 1);

const knownRegisterMappings = new WeakMap<TemplateLine, ReturnType<typeof mapRegisters>>();

const numberIn = (written: AsmExpression) => (written.kind === "number" ? written.value : undefined);

/**
 * Registers enter a line as words, which could mean something else there. This tries each word, and succeeds if all
 * leave the shape alone and keep their values. `sources` gives the outer operand for each inner one that it fills.
 */
function mapRegisters(set: InstructionSet, line: TemplateLine, { operands }: Pseudo) {
  if (line.items.some((item) => typeof item === "object" && "register" in item)) return undefined;
  const firsts = operands.map(({ names }) => names?.words.keys().next().value ?? 0n);
  try {
    const { match, parses } = set.template(line, operands, firsts);
    const [written] = parses;
    const sources = new Map<number, number>();
    for (const [outer, { names }] of operands.entries()) {
      if (!names || !line.items.includes(outer)) continue;
      if (names.words.size > MAX_NAMES) return undefined;
      const trials = [...names.words.keys()].map((value) => {
        return { value, ...set.template(line, operands, firsts.with(outer, value)) };
      });
      if (trials.some((trial) => trial.match !== match)) return undefined;
      const filled = [...written.keys()].filter((inner) =>
        trials.some((trial) => numberIn(trial.parses[0][inner]) !== numberIn(written[inner])),
      );
      if (filled.length !== line.items.filter((item) => item === outer).length) return undefined;
      for (const inner of filled) {
        if (sources.has(inner) || trials.some((trial) => numberIn(trial.parses[0][inner]) !== trial.value)) {
          return undefined;
        }
        sources.set(inner, outer);
      }
    }
    return { match, written, sources };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
