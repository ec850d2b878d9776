// What the sections of a source refer to. With `--shortest` the linker must know that before forms are chosen, and
// afterwards no relocations are left to tell it.
import type { References } from "../../elf/model.ts";
import { ignoringErrors } from "../errors/reporter.ts";
import type { Fit } from "../forms/fit.ts";
import type { SectionLayout } from "../values/section-layout.ts";
import { type AsmSymbol, soleTerm, unknownsIn, type Value } from "../values/values.ts";
import type { Assembler } from "./assembler.ts";
import { nextFit } from "./fit-lines.ts";
import type { Section } from "./section.ts";

export type Uses = ReadonlyMap<SectionLayout, readonly (AsmSymbol | SectionLayout)[]>;

const valuesIn = ({ values, parts }: Fit): Value[] => [...values, ...parts.flatMap(valuesIn)];

/** Called once the fragments have been placed, and before the linker has given any address. */
export function findUses(asm: Assembler): Uses {
  const usesOf = ({ fixups, gaps }: Section) => {
    const lines = [...fixups, ...gaps.filter((gap) => gap.kind === "deferred")];
    const values = lines.flatMap((line) => {
      // A pseudo-instruction may name a symbol that is not among its operands.
      const fit = asm.fitter.hasNamedSymbols ? nextFit(asm, line) : undefined;
      return [...line.parses.flat(), ...(fit ? valuesIn(fit) : [])];
    });
    const unknowns = values.flatMap((value) => ignoringErrors(() => unknownsIn(asm.symbols.refine(value))) ?? []);
    return [...new Set(unknowns)].filter((unknown) => unknown.kind === "symbol" || unknown.kind === "section");
  };
  const loaded = asm.sections.filter(({ header }) => header.contents !== "discarded");
  return new Map(loaded.map((section) => [section, usesOf(section)]));
}

/** `sections` are those of the module, in its order. */
export function referencesFor({ symbols }: Assembler, uses: Uses, sections: readonly SectionLayout[]): References {
  const numbers = new Map(sections.map((section, number) => [section, number]));
  const used = new Set([...uses.values()].flat());
  const isNeeded = (symbol: AsmSymbol) =>
    !symbol.isDefined && symbol.binding !== "weak" && (symbol.binding === "global" || used.has(symbol));
  const targetOf = (use: AsmSymbol | SectionLayout) => (use.kind === "symbol" ? use.name : (numbers.get(use) ?? []));
  return {
    needs: [...symbols.all()].filter(isNeeded).map(({ name }) => name),
    usedBy: (section) => (uses.get(sections[section]) ?? []).flatMap<string | number>(targetOf),
    local(name) {
      const symbol = [...symbols.all()].find((each) => each.name === name);
      if (!symbol?.isDefined || symbol.binding === "global" || symbol.binding === "weak") return undefined;
      const section = symbol.section ?? soleTerm(ignoringErrors(() => symbols.valueOf(symbol)) ?? 0n)?.unknown;
      return section?.kind === "section" ? numbers.get(section) : "absolute";
    },
  };
}
