// Writes an instruction, or data that is relocated, in a way that the assembler turns back into the same units.

import { integerForm } from "../asm/forms/form.ts";
import { type Decoded, originOf } from "../isa/codec.ts";
import { leavesOf } from "../isa/computed/solver.ts";
import { formatInstruction } from "../isa/format-instruction.ts";
import type { Instruction, Isa, Operand } from "../isa/model.ts";
import { bitMask, gather, readUnits } from "../support/bit-field.ts";
import { hex } from "../support/bytes.ts";
import { firstIndexWhere } from "../support/search.ts";
import type { Binary, Patch, Section } from "./binary.ts";
import { digitsOf, hexDump, listOfUnits, type Statement, unitDirective, unitsIn } from "./data.ts";
import { addendText, addressAt, FormulaWriter, numberText, sumOf } from "./formulas.ts";
import { usesOf } from "./operand-uses.ts";
import { PseudoFinder } from "./pseudos.ts";
import { LineChecker } from "./reassembly.ts";
import { distanceOf, fieldKey, type Item, type Sweeper } from "./sweep.ts";

/**
 * How an address is written: as a label, as a number, or by its distance from `.`. "literal" is like "number", but
 * leaves out no optional part, as one may be needed to get this form.
 */
const STYLES = ["label", "number", "literal", "distance"] as const;
type Style = (typeof STYLES)[number];

/** Below this, a number that equals a symbol's address is more likely just a number. */
export const MIN_LIKELY_ADDRESS = 256n;
const DATA_DIRECTIVES = [".short", ".long", ".quad", ".word", ".byte"];

export class Formatter {
  private readonly checker: LineChecker;
  private readonly pseudos: PseudoFinder | undefined;
  private readonly formulas: FormulaWriter;

  constructor(
    private readonly isa: Isa,
    private readonly binary: Binary,
    private readonly sweeper: Sweeper,
    showsPseudos: boolean,
  ) {
    this.checker = new LineChecker(isa, binary);
    this.pseudos = showsPseudos ? new PseudoFinder(isa, this.checker) : undefined;
    this.formulas = new FormulaWriter(binary, isa.operators);
  }

  statements(section: Section, item: Item, usesLabels: boolean): Statement[] {
    const { offset, units, decoded, patches } = item;
    if (!decoded) return patches.length > 0 ? this.patchedData(section, item) : [this.constant(section, item)];
    const labelled = this.instructionText(section, item, decoded, "label");
    for (const candidate of [decoded, ...(item.others ?? [])]) {
      const preferred = candidate === decoded ? labelled : this.instructionText(section, item, candidate, "label");
      for (const style of usesLabels ? STYLES : STYLES.slice(1)) {
        const text = style === "label" ? preferred : this.instructionText(section, item, candidate, style);
        if (!this.checker.gives(text, section, { ...item, decoded: candidate })) continue;
        const meaning = this.textWithConstants(section, item) ?? this.literalText(section, item) ?? preferred;
        const dump = hexDump(section, offset, offset + units);
        const shown = this.pseudoText(section, { ...item, decoded: candidate }, style, text) ?? text;
        return [{ offset, text: shown, remark: shown === meaning ? dump : `${dump}  ${meaning}` }];
      }
    }
    const plain = { offset, text: listOfUnits(section, offset, offset + units) };
    const [first, ...rest] = patches.length > 0 ? this.patchedData(section, item) : [plain];
    return [{ ...first, remark: labelled }, ...rest];
  }

  private pseudoText(section: Section, item: Item & { decoded: Decoded }, style: Style, text: string) {
    return this.pseudos?.textFor(section, item, text, this.operandWriter(section, item, item.decoded, style).spell);
  }

  /** Shows pooled constants in place of slots. Only for a comment, as the assembler might choose other slots. */
  private textWithConstants(section: Section, item: Item): string | undefined {
    const filled = this.sweeper.withConstants(section, item);
    return filled && this.instructionText(section, item, filled.decoded, "label", filled.patches);
  }

  /** The constant that an instruction loads from a literal pool. */
  private literalText(section: Section, { offset, decoded }: Item): string | undefined {
    const literal = decoded && this.sweeper.literals.find(section, offset, decoded);
    if (!literal) return undefined;
    const { at, units, field } = literal;
    const { contents, memory, patches } = section;
    const patch = patches[firstIndexWhere(patches.length, (index) => patches[index].offset >= at)];
    if (patch?.offset === at) return `=${this.formulas.write(sumOf(patch.value))}`;
    return `=${hex(gather(field.runs, readUnits(contents, at, units, memory)))}`;
  }

  private constant(section: Section, { offset, units }: Item): Statement {
    const { contents, memory } = section;
    for (const name of DATA_DIRECTIVES) {
      const { length, fields } = integerForm(name, this.isa.options.wordBits, memory);
      if (length !== units || fields[0].width !== units * memory.unitBits) continue;
      const value = gather(fields[0].runs, readUnits(contents, offset, units, memory));
      return { offset, text: `${name} ${hex(value, Math.ceil(fields[0].width / 4))}` };
    }
    return { offset, text: listOfUnits(section, offset, offset + units) };
  }

  /** `pooled` has the relocations of the instruction's pooled constants, by operand. */
  private instructionText(section: Section, item: Item, decoded: Decoded, style: Style, pooled?: Map<number, Patch>) {
    const { spell, open } = this.operandWriter(section, item, decoded, style, pooled);
    return formatInstruction(decoded, spell, { isLiteral: style === "literal" || style === "distance", open });
  }

  /** `spell` writes an operand that is no word, and `open` has those that the linker fills in. */
  private operandWriter(section: Section, item: Item, decoded: Decoded, style: Style, pooled?: Map<number, Patch>) {
    const { operands, fields, length } = decoded.instruction;
    const patches = operands.map(
      (_, index) => pooled?.get(index) ?? item.patches.find(({ field }) => fieldKey(field) === fieldKey(fields[index])),
    );
    if (item.patches.length > 0) addComputed(patches, decoded.instruction, item, section.checks.get(item.offset) ?? []);
    const spell = (value: bigint, operand: Operand) => {
      const index = operands.indexOf(operand);
      const { relativeTo } = operand;
      const patch = patches[index];
      if (patch) {
        const sum = sumOf(patch.value);
        // A relocation's "here" is its own place, which for a pooled constant is not the instruction's.
        const namesHere = addressAt(sum, 0n).terms.length < sum.terms.length;
        const base = originOf(operand, length) - (namesHere ? patch.offset - item.offset : 0);
        const text = this.formulas.write(relativeTo ? addressAt(sum, BigInt(base)) : sum);
        // Brackets keep an expression apart from the syntax around it.
        return style === "distance" ? `(${text})` : text;
      }
      const label = style === "label" ? this.labelFor(section, item.offset, decoded, index) : undefined;
      if (label) return label;
      if (!relativeTo && !(operand.followsPc && section.address === undefined))
        return usesOf(decoded.instruction, this.isa).has(index)
          ? hex(value)
          : numberText(value, this.isa.options.hexFrom);
      const distance = distanceOf(decoded, index);
      if (style === "distance" || section.address === undefined) return `.${addendText(distance)}`;
      return hex(BigInt.asUintN(section.memory.addressBits, section.address + BigInt(item.offset) + distance));
    };
    return { spell, open: new Set([...patches.keys()].filter((index) => patches[index])) };
  }

  private labelFor(section: Section, offset: number, decoded: Decoded, operand: number): string | undefined {
    const { binary, isa } = this;
    const use = usesOf(decoded.instruction, isa).get(operand);
    const value = decoded.values[operand];
    if (use) {
      const place = this.sweeper.locationOf(section, offset, decoded, operand);
      return place && (use.isTarget ? binary.labelAt(place) : binary.findLabel(place))?.name;
    }
    const { width } = decoded.instruction.operands[operand].range;
    if (value < MIN_LIKELY_ADDRESS || width < isa.dataMemory.addressBits) return undefined;
    const place = binary.locationOf(isa.dataMemory, value, section);
    const label = place && binary.findLabel(place);
    return label?.isInvented ? undefined : label?.name;
  }

  private patchedData(section: Section, { offset, units, patches }: Item): Statement[] {
    const { memory } = section;
    const [{ field, value }] = patches;
    const directive = [unitDirective(memory), ...DATA_DIRECTIVES].find((name) => {
      const { length, fields } = integerForm(name, this.isa.options.wordBits, memory);
      return length === units && fieldKey(fields[0]) === fieldKey(field);
    });
    if (directive && patches.length === 1 && readUnits(section.contents, offset, units, memory) === 0n) {
      return [{ offset, text: `${directive} ${this.formulas.write(sumOf(value))}` }];
    }

    // Each unit gets its bits of each value by arithmetic.
    const terms = unitsIn(section, offset, offset + units).map((unit) => [hex(unit, digitsOf(memory))]);
    for (const patch of patches) {
      for (const run of patch.field.runs) {
        for (let done = 0; done < run.length; ) {
          const [unit, bit] = [Math.floor((run.to + done) / memory.unitBits), (run.to + done) % memory.unitBits];
          const length = Math.min(run.length - done, memory.unitBits - bit);
          const whole = this.formulas.enclosed(patch.value, unit === 0 ? "." : `(. - ${unit})`);
          const bits = `(${whole} >> ${run.from + done} & ${hex(bitMask(length))})`;
          terms[patch.offset - offset + unit].push(bit === 0 ? bits : `(${bits} << ${bit})`);
          done += length;
        }
      }
    }
    return terms.map((list, at) => ({ offset: offset + at, text: `${unitDirective(memory)} ${list.join(" + ")}` }));
  }
}

/** Where the linker fills in computed fields, it also checks the range of their operand, and that shows its value. */
function addComputed(patches: (Patch | undefined)[], instruction: Instruction, item: Item, checks: readonly Patch[]) {
  const { computation, fields } = instruction;
  const isPatched = (index: number) =>
    index >= 0 && item.patches.some(({ field }) => fieldKey(field) === fieldKey(fields[index]));
  const open = computation?.encoding
    .map(({ rules }) => rules.flatMap(leavesOf))
    .filter((leaves) => leaves.some(isPatched));
  const unused = [...checks];
  // Those of an enclosing pseudo-instruction come first.
  for (const index of computation?.operands.toReversed() ?? []) {
    const { width, sign } = fields[index];
    const at = unused.findLastIndex(({ field }) => field.width === width && field.sign === sign);
    if (at >= 0 && open?.some((leaves) => leaves.includes(index))) [patches[index]] = unused.splice(at, 1);
  }
}
