// Chooses the form of an instruction, and in turn those of a pseudo-instruction's lines.
//
// The result is a `Fit`, a tree of forms. Given the tree of an earlier round, each choice starts where it ended then,
// and so only ever moves forward.
import { NEXT, type Part, PC } from "../../isa/computed/computation.ts";
import type { Pseudo, TemplateItem, TemplateLine } from "../../isa/model.ts";
import { boundsOf, type NumberRange, rangeProblem } from "../../support/bit-field.ts";
import { inputError } from "../../support/diagnostics.ts";
import { ArithmeticError } from "../../support/expression.ts";
import { getOrCreate } from "../../support/maps.ts";
import { MAX_DEPTH, MAX_FORMS_TRIED } from "../errors/limits.ts";
import { evaluateExpression } from "../syntax/expressions.ts";
import { type AsmToken, FIRST_HOLE } from "../syntax/lexer.ts";
import { combine, compute, isAddress, UNKNOWN, type Value } from "../values/values.ts";
import { both, type ComputedFields, computeFields } from "./computed-fields.ts";
import type { AnyForm, FormOperand } from "./form.ts";
import type { InstructionSet } from "./instruction-set.ts";
import type { Match } from "./mnemonic.ts";
import { NEXT_HOLE, OPERAND_HOLES, PC_HOLE } from "./template-text.ts";

export interface Line {
  readonly match: Match;
  /** The values of the operands, for each of the match's parses. */
  readonly parses: readonly (readonly Value[])[];
}

export interface Fit {
  readonly fits: true;
  /** The index of `form` among the candidates of the match. */
  readonly index: number;
  readonly form: AnyForm;
  /** The value of each operand. For a relative one this is the distance. Computed fields follow. */
  readonly values: readonly Value[];
  /** The `where` condition, which may be unknown but is not 0. */
  readonly condition: Value;
  /** For a pseudo-instruction, the fit of each of its lines. */
  readonly parts: readonly Fit[];
  readonly size: number;
  /** Whether it is known to fit. Otherwise, nothing known speaks against it. */
  readonly isCertain: boolean;
  /** Whether no other choice is left, so that the size will stay. */
  readonly isFinal: boolean;
  /** Set if its fields can only be found once its operands are known, which the linker is too late for. */
  readonly needsValues?: boolean;
}

export interface FittedLine extends Line {
  readonly fit: Fit;
}

/** Why one form does not fit. */
export type Rejection = { readonly fits: false; readonly index: number; readonly form: AnyForm } & (
  | { readonly reason: "range"; readonly operand: number; readonly value: bigint }
  | { readonly reason: "condition" }
  | { readonly reason: "encoding"; readonly part: Part; readonly values: readonly Value[] }
  | { readonly reason: "cycle" }
  | { readonly reason: "line"; readonly line: TemplateLine; readonly misfit: Misfit }
);

export interface Misfit {
  readonly fits: false;
  readonly rejections: readonly Rejection[];
}

/** Which form to take among those that an unknown operand might fit. */
type Guess = "first" | "last";

const NO_PARTS: readonly Fit[] = [];

/** Two fits of a line have the same signature if they have chosen the same forms. */
export const signatureOf = ({ index, parts }: Fit): string => `${index}(${parts.map(signatureOf)})`;

export class Fitter {
  /** The pseudo-instructions being expanded. None is a candidate for its own lines. */
  private readonly active: AnyForm[] = [];
  private tried = 0;
  /** Whether a line of a pseudo-instruction has named a symbol, so that a fit may depend on more than its operands. */
  hasNamedSymbols = false;

  constructor(
    public set: InstructionSet,
    private readonly symbolValue: (token: AsmToken) => Value,
  ) {}

  fit(line: Line, here: Value, guess: Guess, earlier?: Fit): Fit | Misfit {
    if (this.active.length > 0) this.active.length = 0;
    this.tried = 0;
    const result = this.choose(line, here, guess, earlier);
    if (result.fits || !line.parses.some((values) => values.some(this.mayBeNegative))) return result;
    const parses = line.parses.map((values) => values.map(this.asNegative));
    const second = this.choose({ match: line.match, parses }, here, guess, earlier);
    return second.fits ? second : result;
  }

  /**
   * GNU as computes in 64 bits, so people write 0xffffffffffffffff for -1. That reading comes second, for a number that
   * fits nowhere as it stands.
   */
  readonly asNegative = (value: Value): Value => (this.mayBeNegative(value) ? combine(value, -(1n << 64n)) : value);

  private readonly mayBeNegative = (value: Value): boolean => {
    const { options, memories } = this.set.isa;
    if (typeof value !== "bigint" || value >> 63n !== 1n) return false;
    return options.wordBits <= 64 && memories.every(({ unitBits }) => unitBits <= 64);
  };

  private choose(line: Line, here: Value, guess: Guess, earlier: Fit | undefined): Fit | Misfit {
    let possible: Fit | undefined;
    let rejections: Rejection[] | undefined;
    for (let index = earlier?.index ?? 0; index < line.match.candidates.length; index++) {
      const result = this.tryForm(line, index, here, guess, index === earlier?.index ? earlier : undefined);
      if (!result.fits) {
        rejections ??= [];
        rejections.push(result);
      } else if (result.isCertain || guess === "first") {
        return result;
      } else if (!possible || !gainsNothing(result, possible)) {
        possible = result;
      }
    }
    return possible ?? { fits: false, rejections: rejections ?? [] };
  }

  private tryForm(line: Line, index: number, here: Value, guess: Guess, earlier: Fit | undefined): Fit | Rejection {
    const { candidates } = line.match;
    const { form, parse } = candidates[index];
    const written = line.parses[parse];
    if (++this.tried > MAX_FORMS_TRIED) {
      throw inputError(undefined, `more than ${MAX_FORMS_TRIED} forms were tried for this instruction`);
    }
    const isLast = index === candidates.length - 1;
    if (form.kind === "instruction") return this.check(form, index, written, here, form.length, NO_PARTS, isLast);
    if (this.active.includes(form)) return { fits: false, index, form, reason: "cycle" };

    const outline = this.check(form, index, written, here, undefined, NO_PARTS, isLast);
    if (!outline.fits) return outline;
    const args = written.map((value, operand) => (form.operands[operand].relativeTo ? value : outline.values[operand]));
    const parts = this.expand(form, args, here, guess, earlier);
    if ("misfit" in parts) return { fits: false, index, form, reason: "line", ...parts };
    return this.check(form, index, written, here, sizeOf(parts), parts, isLast);
  }

  /** `{next}` and labels depend on the sizes of the lines, and they on it. Starting from the least size, this settles. */
  private expand(form: Pseudo, args: readonly Value[], here: Value, guess: Guess, earlier: Fit | undefined) {
    if (this.active.push(form) > MAX_DEPTH) {
      throw inputError(undefined, `pseudo-instructions are nested more than ${MAX_DEPTH} deep`);
    }
    const holes = [here, UNKNOWN, ...args];
    const firstLine = holes.length;
    if (usesNext(form)) holes.push(...form.lines.map(() => UNKNOWN), UNKNOWN);
    let parts = earlier?.parts;
    const needsEnd = usesNext(form);
    let result: readonly Fit[] | { line: TemplateLine; misfit: Misfit };
    result = parts && needsEnd ? parts : this.fitLines(form, holes, needsEnd ? "first" : guess, parts);
    for (let size = -1; needsEnd && !("misfit" in result) && size !== sizeOf(result); ) {
      size = sizeOf(result);
      holes[NEXT_HOLE] = combine(here, BigInt(size));
      for (let line = 0; line <= result.length; line++)
        holes[firstLine + line] = combine(here, BigInt(sizeOf(result.slice(0, line))));
      result = this.fitLines(form, holes, guess, parts);
      if (!("misfit" in result)) parts = result;
    }
    this.active.pop();
    return result;
  }

  private fitLines({ lines, operands }: Pseudo, holes: readonly Value[], guess: Guess, earlier?: readonly Fit[]) {
    const parts: Fit[] = [];
    const args = holes.slice(OPERAND_HOLES);
    let here = holes[PC_HOLE];
    const lookUp = (token: AsmToken) => {
      if (token.type === "hole") return holes[token.text.charCodeAt(0) - FIRST_HOLE];
      if (token.text === ".") return here;
      this.hasNamedSymbols = true;
      return this.symbolValue(token);
    };
    for (const line of lines) {
      if (parts.length > 0) here = combine(here, BigInt(parts[parts.length - 1].size));
      const { match, parses } = this.set.template(line, operands, args);
      const values = parses.map((parse) => parse.map((written) => evaluateExpression(written, lookUp)));
      const result = this.choose({ match, parses: values }, here, guess, earlier?.[parts.length]);
      if (!result.fits) return { line, misfit: result };
      parts.push(result);
    }
    return parts;
  }

  /** Checks the operands and the `where` condition. A pseudo-instruction has no size until its lines are chosen. */
  private check(
    form: AnyForm,
    index: number,
    written: readonly Value[],
    here: Value,
    size: number | undefined,
    parts: readonly Fit[],
    isLast: boolean,
  ): Fit | Rejection {
    // Most operands stay as they are written, and then share the array.
    let changed: Value[] | undefined;
    let isCertain = true;
    for (let operand = 0; operand < written.length; operand++) {
      const slot = form.operands[operand];
      let value = written[operand];
      if (slot.relativeTo) {
        const end = size === undefined ? UNKNOWN : combine(here, BigInt(size));
        value = combine(value, slot.relativeTo === "pc" ? here : end, -1n);
        if (slot.offset) value = combine(value, BigInt(-slot.offset));
      }
      if (typeof value !== "bigint") {
        // If an operand is as wide as an address, only the lines or the computed fields can refuse one.
        const isPassedOn = form.kind === "pseudo" || slot.followsPc === true;
        isCertain &&= isPassedOn && isAddress(value) && slot.range.width >= this.set.addressBits;
      } else if (!slot.names) {
        const meant = meaningOf(slot, value, written[operand]);
        if (meant === undefined) return { fits: false, index, form, reason: "range", operand, value };
        value = meant;
      }
      if (value === written[operand]) continue;
      changed ??= written.slice();
      changed[operand] = value;
    }
    let values: readonly Value[] = changed ?? written;
    const addressOf = (leaf: number) =>
      leaf === PC ? here : size === undefined ? UNKNOWN : combine(here, BigInt(size));
    let computed: ComputedFields | undefined;
    if (form.kind === "instruction" && form.computation) {
      const result = computeFields(form.computation, values, addressOf);
      if ("part" in result) {
        const reason = conditionOf(form, values, addressOf) === 0n ? "condition" : "encoding";
        return { fits: false, index, form, reason, part: result.part, values } as Rejection;
      }
      computed = result;
      values = result.values;
    }
    let condition = conditionOf(form, values, addressOf);
    if (computed && condition !== 0n) condition = both(condition, computed.check);
    if (condition === 0n) return { fits: false, index, form, reason: "condition" };
    isCertain &&= typeof condition === "bigint";
    const needsValues = computed?.needsValues;
    let isFinal = isLast;
    for (const part of parts) {
      isCertain &&= part.isCertain;
      isFinal &&= part.isFinal;
    }
    return { fits: true, index, form, values, condition, parts, size: size ?? 0, isCertain, isFinal, needsValues };
  }
}

/** Whether a later form of the same family has no more room for the operands that are unknown. */
function gainsNothing({ form, values }: Fit, { form: earlier }: Fit): boolean {
  if (form.kind === "pseudo" || earlier.kind === "pseudo") return false;
  if (!form.family || form.family !== earlier.family) return false;
  const isWider = (index: number) => form.fields[index].width > earlier.fields[index]?.width;
  return values.every((value, index) => typeof value === "bigint" || !isWider(index));
}

const sizeOf = (parts: readonly Fit[]) => parts.reduce((size, part) => size + part.size, 0);

const isNext = (item: TemplateItem) => typeof item === "object" && "address" in item && item.address !== "pc";
const usesNext = ({ lines }: Pseudo) => lines.some(({ items }) => items.some(isNext));

const knownBounds = new WeakMap<NumberRange, { min: bigint; max: bigint }>();

/** The value within the operand's bounds, if it fits. A word with its top bit set may stand for a negative number. */
function meaningOf({ range, relativeTo }: FormOperand, value: bigint, written: Value): bigint | undefined {
  const { min, max } = getOrCreate(knownBounds, range, () => boundsOf(range));
  if (value >= min && value <= max) {
    return range.zeroBits === 0 || BigInt.asUintN(range.zeroBits, value) === 0n ? value : undefined;
  }
  if (range.wrapBits === 0) return undefined;
  if (rangeProblem(range, value) === undefined) return BigInt.asIntN(range.wrapBits, value);
  // A branch near the top of memory reaches the bottom.
  if (!relativeTo || value >= 0n || typeof written !== "bigint" || written < 0n) return undefined;
  const around = value + (1n << BigInt(range.wrapBits));
  return around <= max && rangeProblem(range, around) === undefined ? around : undefined;
}

function conditionOf(form: AnyForm, values: readonly Value[], addressOf: (leaf: number) => Value): Value {
  if (!form.condition && !form.conditionAtPc) return 1n;
  const lookUp = (index: number) => {
    if (index === PC || index === NEXT) return addressOf(index);
    const value = values[index] ?? UNKNOWN;
    const range = form.kind === "instruction" ? form.fields[index] : undefined;
    // An instruction's condition must hold for the operand as it is decoded.
    return range?.sign === "either" && typeof value === "bigint" ? BigInt.asUintN(range.width, value) : value;
  };
  try {
    const first = form.condition ? compute(form.condition, lookUp) : 1n;
    return first !== 0n && form.conditionAtPc ? both(first, compute(form.conditionAtPc, lookUp)) : first;
  } catch (error) {
    if (error instanceof ArithmeticError) return 0n;
    throw error;
  }
}
