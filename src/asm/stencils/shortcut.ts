// The stencils of a shape of line that a source uses often, and how to feed them.
import type { UnitLayout } from "../../support/bit-field.ts";
import type { Fit } from "../forms/fit.ts";
import type { InstructionSet } from "../forms/instruction-set.ts";
import type { Deferred, Fragment } from "../section.ts";
import type { Written } from "../syntax/expressions.ts";
import type { AsmToken } from "../syntax/lexer.ts";
import { shortDecimalOf } from "../syntax/literals.ts";
import type { Match } from "../syntax/operands.ts";
import { soleTerm, type Value } from "../values.ts";
import { plainNumber } from "./formulas.ts";
import { MAX_STENCIL_BYTES, type Stencil, StencilBuilder } from "./stencil.ts";

/** What a stencil wrote last, unless it was given a place of its own. */
export const scratch = new Uint8Array(MAX_STENCIL_BYTES);

export class Shortcut {
  private readonly inputs: Float64Array;
  /** For each operand: its value if it is a register or a short number, and otherwise NaN. */
  private readonly readers: readonly ((tokens: readonly AsmToken[]) => number)[];
  readonly onNumbers: Stencil | undefined;
  /** For a line such as a branch, whose operands are one symbol and otherwise registers. */
  private readonly onAddress: Stencil | undefined;
  private readonly address: number;
  /** The first choice while the distance is unknown, for a symbol that is not defined yet and for one that is. */
  private readonly firstFits: (Fit | undefined)[] = [undefined, undefined];

  constructor(
    set: InstructionSet,
    private readonly match: Match,
    layout: UnitLayout,
  ) {
    const [plans] = match.readings;
    const { operands } = match.candidates[0].form;
    this.inputs = new Float64Array(plans.length + 1);
    this.readers = plans.map(({ action, start, end, parts }, index) => {
      const { names } = operands[index];
      if (names && end === start + 1) {
        const numbers = new Map([...names.values].map(([word, value]) => [word, plainNumber(value)]));
        return (tokens) => numbers.get(tokens[start].key) ?? Number.NaN;
      }
      if (action === "number") return (tokens) => shortDecimalOf(tokens[start].key);
      if (action !== "unary" || parts[1].action !== "number") return () => Number.NaN;
      return (tokens) => (tokens[start].key === "-" ? 0 - shortDecimalOf(tokens[start + 1].key) : Number.NaN);
    });
    if (match.readings.length > 1 || match.registersAsSymbols.length > 0) {
      this.address = -1;
      return;
    }
    this.onNumbers = new StencilBuilder(set, layout).build(match);
    this.address = plans.findIndex(({ action }) => action === "symbol");
    if (this.address >= 0 && operands.every(({ names }, index) => names || index === this.address)) {
      this.onAddress = new StencilBuilder(set, layout, this.address).build(match);
    }
  }

  /** Encodes into `scratch`, if all operands are known. Gives the size in units, or a negative number. */
  encode(tokens: readonly AsmToken[], evaluate: (written: Written) => Value): number {
    const { inputs, readers, onNumbers } = this;
    if (!onNumbers) return -1;
    for (let index = 0; index < readers.length; index++) {
      let number = readers[index](tokens);
      if (Number.isNaN(number)) {
        const value = evaluate(this.match.readings[0][index].run(tokens) as Written);
        if (typeof value !== "bigint") return -1;
        number = plainNumber(value);
      }
      inputs[index] = number;
    }
    return onNumbers(inputs, scratch, 0);
  }

  /** The fitter's answer is the same for all lines whose distance must wait for layout, so it is asked only once. */
  firstFit(values: readonly Value[], here: Fragment, fit: () => Fit): Fit | undefined {
    if (!this.onAddress || here.section.traits.address !== undefined) return undefined;
    const unknown = soleTerm(values[this.address])?.unknown;
    if (unknown === here || (unknown?.kind !== "symbol" && unknown?.kind !== "fragment")) return undefined;
    const kind = Number(unknown.kind === "fragment");
    this.firstFits[kind] ??= fit();
    return this.firstFits[kind]?.isCertain ? undefined : this.firstFits[kind];
  }

  /** Gives whether the line's first choice fits the present layout, and then encodes it at the byte `at`. */
  place({ readings: [values], fragment, within }: Deferred, bytes: Uint8Array, at: number): boolean {
    const { inputs, address, onAddress } = this;
    const target = offsetIn(fragment, values[address]);
    if (!onAddress || Number.isNaN(target)) return false;
    for (let index = 0; index < values.length; index++) {
      inputs[index] = index === address ? target : plainNumber(values[index] as bigint);
    }
    inputs[values.length] = fragment.offset + within;
    return onAddress(inputs, bytes, at) >= 0;
  }
}

/** The offset of a label in the section of `here`. NaN for any other value. */
export function offsetIn(here: Fragment, value: Value): number {
  const named = soleTerm(value)?.unknown;
  const isLabel = named?.kind === "symbol" && named.section && named.binding !== "weak" && addendOf(value) === 0n;
  const label = isLabel ? (named.definition ?? value) : value;
  const home = soleTerm(label)?.unknown;
  return home?.kind === "fragment" && home.section === here.section
    ? home.offset + plainNumber(addendOf(label))
    : Number.NaN;
}

const addendOf = (value: Value): bigint => (typeof value === "bigint" ? value : value.addend);
