// Gives each field of an instruction its value, and so finds the instruction's fixed bits and its operands' places.
import { type BitRun, bitMask, placeRun, scatter } from "../../support/bit-field.ts";
import { inputError } from "../../support/diagnostics.ts";
import type { Token } from "../../support/grammar.ts";
import { getOrCreate } from "../../support/maps.ts";
import { didYouMean } from "../../support/suggest.ts";
import { constantOf } from "../check/constants.ts";
import { constant } from "../check/scope.ts";
import type { Memory } from "../model.ts";
import type { Named } from "../parse/syntax.ts";
import type { Field, Format } from "./formats.ts";
import type { Scoped, Variant } from "./variants.ts";

export interface Encoding {
  readonly length: number;
  readonly mask: bigint;
  readonly bits: bigint;
  /** By operand. */
  readonly places: readonly { readonly runs: readonly BitRun[]; readonly zeroBits: number; readonly width: number }[];
}

/** A constant, an operand's index, or bits that do not matter. */
type Filling = bigint | number | "any";

export interface EncodingRequest {
  readonly mnemonic: Token;
  readonly format: Format;
  /** The instruction's own, and those of its groups, outermost first. These need not be in the format. */
  readonly own: readonly Named[];
  readonly inherited: readonly Named[];
}

export function encodeVariant(request: EncodingRequest, variant: Variant, memory: Memory): Encoding {
  const { mnemonic, format } = request;
  const given = gatherValues(request, variant);
  const operandOf = (name: string) => variant.operands.findIndex((operand) => operand.name === name);
  const isSet = (name: string) => given.has(name) || operandOf(name) >= 0;
  const words = format.words.filter(({ pieces }) =>
    pieces.some(
      ({ source }) =>
        typeof source !== "string" || !source.includes(".") || isSet(source) || source !== pieces[0].source,
    ),
  );
  const length = words.reduce((sum, { units }) => sum + units, 0);
  if (length === 0) throw inputError(mnemonic, "this instruction has no bits");

  const fillingOf = (field: Field): Filling => {
    const name = field.name.text;
    const value = given.get(name);
    if (value) return readFilling(value, field, length);
    if (operandOf(name) >= 0) return operandOf(name);
    if (variant.spellings.has(name)) return readFilling(sameName(name, mnemonic, variant), field, length);
    throw inputError(mnemonic, `the field '${name}' of '${variant.mnemonic}' has no value`, [
      { place: field.name, message: "it is declared here" },
    ]);
  };

  const fillings = new Map<string, Filling>();
  const places = variant.operands.map(() => ({
    runs: [] as BitRun[],
    zeroBits: 0,
    width: 0,
    field: undefined as Field | undefined,
  }));
  let [mask, bits, firstUnit] = [0n, 0n, 0];
  for (const { units, pieces } of words) {
    for (const { source, ...run } of pieces) {
      const runs = placeRun(run, firstUnit, units, memory);
      const field = typeof source === "string" ? format.fields.get(source) : undefined;
      const filling = field ? getOrCreate(fillings, field.name.text, () => fillingOf(field)) : source;
      if (typeof filling === "bigint") {
        mask |= scatter(runs, -1n);
        bits |= scatter(runs, filling);
      } else if (typeof filling === "number" && field) {
        const place = places[filling];
        checkOperandField(variant.operands[filling], field, place.field);
        place.runs.push(...runs);
        Object.assign(place, { zeroBits: field.zeroBits, width: field.width, field });
      }
    }
    firstUnit += units;
  }
  const unplaced = variant.operands.find((_, index) => !places[index].field);
  if (unplaced) {
    const notes = [{ place: mnemonic, message: `in '${variant.mnemonic}'` }];
    throw inputError(unplaced.span, `the operand '${unplaced.name}' goes in no field of '${format.name.text}'`, notes);
  }
  return { length, mask, bits, places };
}

function gatherValues({ format, own, inherited }: EncodingRequest, variant: Variant): Map<string, Scoped> {
  const scoped = ({ name, value }: Named) => [name.text, { name, expr: value, scope: variant.scope }] as const;
  const stated = [...variant.fields, ...own.map(scoped)];
  const seen = new Set<string>();
  for (const [name, { name: place }] of stated) {
    if (!format.fields.has(name))
      throw inputError(place, `'${format.name.text}' has no field '${name}'${didYouMean(name, format.fields.keys())}`);
    if (seen.has(name)) throw inputError(place, `the field '${name}' is given two values`);
    seen.add(name);
  }
  const given = new Map([...inherited.map(scoped), ...stated]);
  // An operand that has no other place takes its own field from a group's default.
  const placed = new Set([...given.values()].map(({ expr }) => (expr.kind === "name" ? expr.name : "")));
  for (const { name } of variant.operands) {
    if (!seen.has(name) && !placed.has(name)) given.delete(name);
  }
  return given;
}

const sameName = (name: string, span: Token, { scope }: Variant): Scoped => ({
  expr: { kind: "name", name, span },
  scope,
});

function readFilling({ expr, scope }: Scoped, field: Field, length: number): Filling {
  const binding = expr.kind === "name" ? scope.find(expr.name) : undefined;
  if (binding?.kind === "typed" && binding.value.op === "operand") return binding.value.index;
  if (!binding && expr.kind === "name" && expr.name === "any") return "any";
  const value = constantOf(
    expr,
    scope.find("length") ? scope : scope.nested().provide("length", constant(BigInt(length))),
  );
  const notes = [{ place: field.name, message: "it is declared here" }];
  if (value > bitMask(field.width) || value < ~bitMask(field.width - 1)) {
    throw inputError(expr.span, `${value} does not fit in the ${field.width} bits of '${field.name.text}'`, notes);
  }
  if ((value & bitMask(field.zeroBits)) !== 0n)
    throw inputError(expr.span, `the format leaves out low bits of '${field.name.text}' that ${value} needs`, notes);
  return value;
}

export function checkOperandField(
  operand: Variant["operands"][number],
  field: Field,
  earlier: Field | undefined,
): void {
  const notes = [{ place: field.name, message: "the field is declared here" }];
  if (earlier && earlier !== field) {
    throw inputError(
      operand.span,
      `'${operand.name}' goes in both '${earlier.name.text}' and '${field.name.text}'`,
      notes,
    );
  }
  if (operand.width !== field.width && !operand.isPooled) {
    throw inputError(
      operand.span,
      `'${operand.name}' has ${operand.width} bits, but the field '${field.name.text}' has ${field.width}`,
      notes,
    );
  }
}
