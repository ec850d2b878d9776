// Fills in the fields that the assembler left open.
import { CONDITION_FIELD, type Relocation, type TargetInfo } from "../elf/model.ts";
import { rangeProblem, readUnits, scatter, writeUnits } from "../support/bit-field.ts";
import { hex } from "../support/bytes.ts";
import type { Diagnostics } from "../support/diagnostics.ts";
import { ArithmeticError, evaluate, leavesIn } from "../support/expression.ts";
import { duplicateHolding, type InputSection, type LinkedModule } from "./inputs.ts";
import type { OutputSections } from "./output-sections.ts";
import type { SymbolTable } from "./symbols.ts";

export function relocate(
  owner: LinkedModule,
  table: SymbolTable,
  output: OutputSections,
  target: TargetInfo,
  diagnostics: Diagnostics,
): void {
  const { symbols, sections } = owner.module;
  const values = table.valuesFor(owner);
  const lacksSymbols = values.includes(undefined);
  const symbolsIn = ({ value }: Relocation) => [...new Set(leavesIn(value))].filter((leaf) => leaf !== "here");

  function reportUndefined(relocation: Relocation): boolean {
    const missing = symbolsIn(relocation).filter((index) => values[index] === undefined);
    for (const index of missing) {
      const place = relocation.place ?? symbols[index].place ?? owner.path;
      const lost = duplicateHolding(owner, symbols[index])?.section;
      const reason = `another file's copy of the group '${lost?.group}' is linked`;
      if (lost) diagnostics.error(place, `this refers to a place in '${lost.name}', but ${reason}`);
      else table.reportUndefined(symbols[index].name, owner, place);
    }
    return missing.length > 0;
  }

  function report(relocation: Relocation, input: InputSection, problem: string): void {
    const facts = symbolsIn(relocation).map((index) => {
      const { name, type, section } = symbols[index];
      const title =
        type === "section" && typeof section === "number" ? `section '${sections[section].name}'` : `'${name}'`;
      return `${title} is ${hex(values[index] ?? 0n)}`;
    });
    facts.push(`this is at ${hex(input.address + BigInt(relocation.offset))}`);
    diagnostics.error(relocation.place ?? owner.path, `${problem}: ${facts.join(", ")}`);
  }

  function apply(relocation: Relocation, input: InputSection): void {
    const { offset, units, field } = relocation;
    const valueOfLeaf = (leaf: number | "here") =>
      leaf === "here" ? input.address + BigInt(offset) : (values[leaf] ?? 0n);
    const value = evaluate(relocation.value, valueOfLeaf, (operator, leaf) =>
      leaf === "here" ? table.propertyAt(operator, input.bank, input) : table.propertyOf(operator, owner, leaf),
    );
    const problem = rangeProblem(field, value);
    const contents = output.locations.get(input)?.contents;
    const memory = target.memories[input.section.memory];
    if (problem) {
      const isCondition = field.runs.length === 0 && field.width === CONDITION_FIELD.width;
      const unmet =
        "the operands cannot be encoded, as when an address is out of reach or misaligned, " +
        "or do not meet this instruction's 'where' condition";
      report(relocation, input, isCondition ? unmet : `${value} ${problem}`);
    } else if (contents) {
      const bits = readUnits(contents, offset, units, memory) | scatter(field.runs, value);
      writeUnits(contents, offset, units, memory, bits);
    }
  }

  for (const input of owner.inputSections) {
    if (input.isRemoved) continue;
    for (const relocation of input.section.relocations) {
      if (lacksSymbols && reportUndefined(relocation)) continue;
      try {
        apply(relocation, input);
      } catch (error) {
        if (!(error instanceof ArithmeticError)) throw error;
        report(relocation, input, error.message);
      }
    }
  }
}
