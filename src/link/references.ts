// What a module refers to, which decides the members that are taken and the sections that are kept.
import type { Module, References } from "../elf/model.ts";
import { leavesIn } from "../support/expression.ts";

export function referencesOf(module: Module): References {
  if (module.references) return module.references();
  const { symbols, sections } = module;
  const targetOf = (leaf: number | "here") => {
    if (leaf === "here") return [];
    const { name, binding, section } = symbols[leaf];
    if (binding !== "local" || section === "undefined") return name;
    return section === "absolute" ? [] : section;
  };
  const defined = symbols.filter(({ section, type }) => section !== "undefined" && type !== "section");
  return {
    needs: symbols.flatMap(({ name, binding, section }) => (section === "undefined" && binding !== "weak" ? name : [])),
    usedBy: (section) => sections[section].relocations.flatMap(({ value }) => leavesIn(value).flatMap(targetOf)),
    local: (name) => defined.find((symbol) => symbol.name === name && symbol.binding === "local")?.section,
  };
}
