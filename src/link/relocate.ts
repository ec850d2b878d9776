// Fills in the fields that the assembler left open.
import { CONDITION_FIELD, type Relocation, type TargetInfo } from "../elf/model.ts";
import { rangeProblem, readUnits, scatter, writeUnits } from "../support/bit-field.ts";
import { hex } from "../support/bytes.ts";
import type { Diagnostics } from "../support/diagnostics.ts";
import { ArithmeticError, evaluate, leavesIn } from "../support/expression.ts";
import type { LinkedModule, Piece } from "./inputs.ts";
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
      table.reportUndefined(symbols[index].name, owner, relocation.place ?? symbols[index].place ?? owner.path);
    }
    return missing.length > 0;
  }

  function report(relocation: Relocation, piece: Piece, problem: string): void {
    const facts = symbolsIn(relocation).map((index) => {
      const { name, type, section } = symbols[index];
      const title =
        type === "section" && typeof section === "number" ? `section '${sections[section].name}'` : `'${name}'`;
      return `${title} is ${hex(values[index] ?? 0n)}`;
    });
    facts.push(`this is at ${hex(piece.address + BigInt(relocation.offset))}`);
    diagnostics.error(relocation.place ?? owner.path, `${problem}: ${facts.join(", ")}`);
  }

  function apply(relocation: Relocation, piece: Piece): void {
    const { offset, units, field } = relocation;
    const value = evaluate(relocation.value, (leaf) => {
      return leaf === "here" ? piece.address + BigInt(offset) : (values[leaf] ?? 0n);
    });
    const problem = rangeProblem(field, value);
    const contents = output.homes.get(piece)?.contents;
    const memory = target.memories[piece.section.memory];
    if (problem) {
      const isCondition = field.runs.length === 0 && field.width === CONDITION_FIELD.width;
      report(
        relocation,
        piece,
        isCondition ? "the operands do not meet this instruction's 'where' condition" : `${value} ${problem}`,
      );
    } else if (contents) {
      const bits = readUnits(contents, offset, units, memory) | scatter(field.runs, value);
      writeUnits(contents, offset, units, memory, bits);
    }
  }

  for (const piece of owner.pieces) {
    for (const relocation of piece.section.relocations) {
      if (lacksSymbols && reportUndefined(relocation)) continue;
      try {
        apply(relocation, piece);
      } catch (error) {
        if (!(error instanceof ArithmeticError)) throw error;
        report(relocation, piece, error.message);
      }
    }
  }
}
