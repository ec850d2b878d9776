// Writes out the forms of a family: an instruction with affixes, synonyms or operands that have a `spelling`.
//
// Multiplied out when loading, these would give millions of forms that differ only in how the same fields are written.
// So the simulator and the checks work on families, and forms are made here for the one mnemonic that the assembler or
// the disassembler meets. Families with the same syntax and format share the work.
import { type BitField, type BitRun, scatter } from "../support/bit-field.ts";
import { substitute } from "../support/expression.ts";
import { getOrCreate } from "../support/maps.ts";
import { aliasesOf } from "./aliases.ts";
import type { Routine } from "./behaviour.ts";
import { type Decoded, decodeAs, placedAt } from "./codec.ts";
import { type Formula, leaf, number } from "./computed/algebra.ts";
import type { Alternative, Form, Instruction, Isa, Operand, Pseudo, SyntaxItem, TemplateItem, Zone } from "./model.ts";

/** A family's syntax and bits, for one choice of alternatives. */
interface Shape extends Pick<Instruction, "syntax" | "optional" | "operands" | "fields" | "length" | "mask" | "bits"> {
  /** An operand of the family may become several here. This has the index of the first of those. */
  readonly firstOperands: readonly number[];
}

/** The simulator runs the family, never one of its forms, and never an alias. */
export const NO_BEHAVIOUR: Routine = { name: "", body: [], locals: [], parameters: 0, resultWidth: 0 };
const behaviour = () => NO_BEHAVIOUR;

export const withAffix = (name: string, affix: string): string =>
  affix.includes("*") ? affix.replace("*", name) : name + affix;

/** All forms of a mnemonic, in the assembler's order of preference. */
export function formsNamed({ forms }: Pick<Isa, "forms">, name: string): Form[] {
  const found: Form[] = [];
  for (const form of forms) {
    if (form.stems) {
      const isPart = (item: SyntaxItem) => typeof item === "number" || name.includes(item);
      if (form.stems.some(isPart) || form.patterns?.some((pattern) => pattern.every(isPart)))
        found.push(...spelledAs(form, name));
    } else if (form.mnemonic === name) {
      found.push(form);
    }
  }
  return found;
}

/** The ways to write a decoded instruction, best first. `bits` holds `available` units from its start on. */
export function writtenFormsOf(decoded: Decoded, bits: bigint, available: number): Decoded[] {
  const aliases = aliasesOf(decoded.instruction).flatMap((alias) => decodeAs(alias, bits) ?? []);
  const ofKind = (kind: Instruction["alias"]) => aliases.filter(({ instruction }) => instruction.alias === kind);
  const { addresses } = decoded;
  return [...ofKind("preferred"), decoded, ...ofKind("accepted")]
    .flatMap((each) => longestFormsOf(each, bits, available))
    .map((each) => (addresses && each !== decoded ? placedAt(each, addresses) : each));
}

/** Of the mnemonics that give a family's affixes these values, the one that the disassembler prints. */
export function printedMnemonic({ operands, stems = [] }: Form, values: readonly bigint[]): string {
  const name = operands.reduce(
    (stem, { names }, index) => (names?.areAffixes ? withAffix(stem, names.words.get(values[index]) ?? "") : stem),
    stems[0],
  );
  return name.toLowerCase();
}

function longestFormsOf(decoded: Decoded, bits: bigint, available: number): Decoded[] {
  const { instruction, values } = decoded;
  if (!instruction.stems) return [decoded];
  const forms = spelledAs(instruction, printedMnemonic(instruction, values));
  const readings = forms.flatMap((form) => (form.length <= available && decodeAs(form, bits)) || []);
  const longest = Math.max(...readings.map((reading) => reading.instruction.length));
  return readings.filter((reading) => reading.instruction.length === longest);
}

const knownMnemonics = new WeakMap<Form, Map<string, readonly bigint[]>>();

/** Each mnemonic of a family, with the values that it gives the operands that are affixes. */
export function mnemonicsOf(family: Form): ReadonlyMap<string, readonly bigint[]> {
  return getOrCreate(knownMnemonics, family, () => {
    const { stems = [], patterns = [], operands } = family;
    const affixes = [...operands.keys()].filter((index) => operands[index].names?.areAffixes);
    // Where two give the same mnemonic, the later wins.
    const named = [...patterns, ...stems.map((stem) => [stem])].flatMap((pattern) => {
      let named: [string, bigint[]][] = [["", []]];
      for (const item of [...pattern, ...affixes.filter((index) => !pattern.includes(index))]) {
        named = named.flatMap(([start, values]): typeof named => {
          if (typeof item === "string") return [[start + item, values]];
          const words = [...(operands[item].names?.values ?? [])];
          return words.map(([word, value]) => [withAffix(start, word), Object.assign([], values, { [item]: value })]);
        });
      }
      return named;
    });
    return new Map(named);
  });
}

const knownForms = new WeakMap<Form, Map<string, readonly Form[]>>();

export function spelledAs<Kind extends Form>(family: Kind, mnemonic: string): readonly Kind[] {
  const affixes = mnemonicsOf(family).get(mnemonic);
  if (!affixes) return [];
  const known = getOrCreate(knownForms, family, () => new Map<string, readonly Form[]>());
  const create = () =>
    family.kind === "pseudo" ? [pseudoOf(family, mnemonic, affixes)] : instructionsOf(family, mnemonic, affixes);
  return getOrCreate(known, mnemonic, create) as readonly Kind[];
}

/** What each leaf of a family becomes in one of its forms: the value of an affix, or a leaf with another index. */
const renumbering =
  (affixes: readonly bigint[], indices: readonly number[]) =>
  (index: number): Formula =>
    index in affixes ? number(affixes[index]) : leaf(indices[index] ?? index);

function conditionsOf({ condition, conditionAtPc }: Form, replace: (index: number) => Formula) {
  return {
    condition: condition && substitute(condition, replace),
    conditionAtPc: conditionAtPc && substitute(conditionAtPc, replace),
  };
}

function instructionsOf(family: Instruction, mnemonic: string, affixes: readonly bigint[]): Instruction[] {
  const { writtenCondition, writtenSyntax, span, overrides, unsimulated, alias } = family;
  let { mask, bits } = family;
  affixes.forEach((value, index) => {
    mask |= scatter(family.fields[index].runs, -1n);
    bits |= scatter(family.fields[index].runs, value);
  });
  return shapesOf(family).map((shape) => {
    const replace = renumbering(affixes, shape.firstOperands);
    return {
      kind: "instruction",
      mnemonic,
      syntax: shape.syntax,
      optional: shape.optional,
      operands: shape.operands,
      fields: shape.fields,
      computation: family.computation?.renumbered(replace, shape.fields),
      length: shape.length,
      mask: mask | shape.mask,
      bits: bits | shape.bits,
      ...conditionsOf(family, replace),
      writtenCondition,
      writtenSyntax,
      span,
      overrides,
      unsimulated,
      alias,
      behaviour,
      family,
    };
  });
}

/** Writes the affixes into the lines. */
function pseudoOf(family: Pseudo, mnemonic: string, affixes: readonly bigint[]): Pseudo {
  const operands = family.operands.filter((_, index) => !(index in affixes));
  const indices = family.operands.map((operand) => operands.indexOf(operand));
  const replace = renumbering(affixes, indices);
  const lines = family.lines.map(({ items, span }) => {
    const written: TemplateItem[] = [];
    for (const item of items) {
      if (typeof item === "number" && item in affixes) {
        const before = typeof written.at(-1) === "string" ? (written.pop() as string) : "";
        const affix = family.operands[item].names?.words.get(affixes[item]) ?? "";
        written.push(before.replace(/\S*$/, (word) => withAffix(word, affix)));
      } else if (typeof item === "object" && "register" in item) {
        written.push({ ...item, register: substitute(item.register, replace) });
      } else if (typeof item === "string" && typeof written.at(-1) === "string") {
        written.push(`${written.pop()}${item}`);
      } else {
        written.push(typeof item === "number" ? indices[item] : item);
      }
    }
    return { items: written, span };
  });
  const syntax = family.syntax.map((item) => (typeof item === "number" ? indices[item] : item));
  const plain = { stems: undefined, patterns: undefined };
  return { ...family, ...plain, ...conditionsOf(family, replace), mnemonic, syntax, operands, lines };
}

const knownShapes = new WeakMap<object, Map<string, readonly Shape[]>>();

function shapesOf(family: Instruction): readonly Shape[] {
  const { operands, fields, length, writtenSyntax, span } = family;
  const places = fields.map(({ runs, sign }, index) => [operands[index]?.name, operands[index]?.followsPc, sign, runs]);
  const owner = operands.find(({ spelling }) => spelling)?.spelling ?? span;
  const known = getOrCreate(knownShapes, owner, () => new Map<string, readonly Shape[]>());
  return getOrCreate(known, JSON.stringify([writtenSyntax, family.syntax, length, places]), () => {
    let choices: (Alternative | undefined)[][] = [[]];
    for (const { spelling } of operands) {
      choices = choices.flatMap((chosen) => (spelling?.alternatives ?? [undefined]).map((next) => [...chosen, next]));
    }
    return choices.flatMap((chosen) => shapeOf(family, chosen) ?? []);
  });
}

/** Undefined if the constants overflow the zone, or nothing is left of an operand. */
function shapeOf(family: Instruction, chosen: readonly (Alternative | undefined)[]): Shape | undefined {
  const operands: Operand[] = [];
  const fields: BitField[] = [];
  const firstOperands: number[] = [];
  const zone = family.operands.find(({ spelling }) => spelling?.zone)?.spelling?.zone;
  const payload = zone ? payloadRuns(zone, family.length) : [];
  let [mask, bits, slots, zoneBits] = [0n, 0n, 0, 0];
  for (const [index, operand] of family.operands.entries()) {
    const alternative = chosen[index];
    const { runs } = family.fields[index];
    firstOperands.push(operands.length);
    if (operand.names?.areAffixes) continue;
    if (!alternative) {
      operands.push(operand);
      fields.push(family.fields[index]);
      continue;
    }
    mask |= scatter(runs, alternative.mask | scatter(alternative.slot, -1n));
    bits |= scatter(runs, alternative.bits | scatter(alternative.slot, BigInt(slots)));
    for (const [at, inner] of alternative.operands.entries()) {
      const { range } = inner;
      let placed = composeRuns(alternative.places[at], runs);
      if (zone && alternative.places[at].length === 0) {
        placed = composeRuns([{ from: 0, to: slots * zone.slotBits, length: range.width }], payload);
        zoneBits = slots * zone.slotBits + range.width;
        slots = Math.ceil(zoneBits / zone.slotBits);
      }
      operands.push(inner);
      fields.push({ ...range, runs: placed });
    }
  }

  for (const field of family.fields.slice(family.operands.length)) firstOperands.push(fields.push(field) - 1);

  const pieces = family.syntax.map((item): readonly SyntaxItem[] => {
    if (typeof item === "string") return [item];
    return (chosen[item]?.syntax ?? [0]).map((part) => (typeof part === "string" ? part : firstOperands[item] + part));
  });
  const syntax = pieces.flat();
  const moved = (at: number) => pieces.slice(0, at).flat().length;
  const optional = family.optional?.map(({ start, end }) => ({ start: moved(start), end: moved(end) }));
  const words = zone ? Math.ceil(zoneBits / zone.payloadBits) : 0;
  if (/,\s*(,|$)/.test(syntax.join("")) || words > (zone?.maxWords ?? 0)) return undefined;
  if (zone) {
    const taken = fields.reduce((all, { runs }) => all | scatter(runs, -1n), 0n);
    for (let word = 0; word < words; word++) {
      const start = BigInt(startOf(zone, family.length, word));
      mask |= (((1n << BigInt(zone.units * zone.unitBits)) - 1n) << start) & ~taken;
      bits |= zone.bits << start;
    }
  }
  const length = family.length + words * (zone?.units ?? 0);
  return { syntax, optional, operands, fields, length, mask, bits, firstOperands };
}

const startOf = ({ units, unitBits }: Zone, length: number, word: number) => (length + word * units) * unitBits;

/** Where the bits of a full zone lie, after an instruction of `length` units. */
function payloadRuns(zone: Zone, length: number): BitRun[] {
  return Array.from({ length: zone.maxWords }, (_, word) =>
    zone.payload.map((run) => ({
      from: run.from + word * zone.payloadBits,
      to: run.to + startOf(zone, length, word),
      length: run.length,
    })),
  ).flat();
}

/** Where a value's bits end up if `inner` puts them into a field, and `outer` puts that into an instruction. */
function composeRuns(inner: readonly BitRun[], outer: readonly BitRun[]): BitRun[] {
  return inner.flatMap((run) =>
    outer.flatMap(({ from, to, length }) => {
      const [low, end] = [Math.max(run.to, from), Math.min(run.to + run.length, from + length)];
      return low < end ? { from: run.from + low - run.to, to: to + low - from, length: end - low } : [];
    }),
  );
}
