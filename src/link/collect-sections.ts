// `--gc-sections`: marks the sections that references lead to from the roots, and removes the rest.
import type { ElfSymbol, References } from "../elf/model.ts";
import { getOrCreate } from "../support/maps.ts";
import { type InputSection, isRelocatable, type LinkedModule } from "./inputs.ts";
import type { Layout } from "./layout.ts";
import { referencesOf } from "./references.ts";

/** Start-up code runs through these from end to end, so nothing names what is in them. */
const ALWAYS_KEPT = /^\.(init$|fini$|(preinit_array|init_array|fini_array|ctors|dtors)(\.|$))/;

export interface Roots {
  /** Each is an exported symbol or, failing that, a local one of any module. */
  readonly symbols: readonly string[];
  readonly sections: readonly InputSection[];
  readonly layout: Layout | undefined;
}

export function removeUnusedSections(modules: readonly LinkedModule[], roots: Roots): void {
  const owners = new Map<InputSection, { owner: LinkedModule; index: number }>();
  const groups = new Map<string | undefined, InputSection[]>();
  for (const owner of modules) {
    for (const [index, input] of owner.inputSections.entries()) {
      if (input.isDuplicate) continue;
      owners.set(input, { owner, index });
      if (input.section.group !== undefined) getOrCreate(groups, input.section.group, () => []).push(input);
    }
  }
  const known = new Map<LinkedModule, References>();
  const referencesIn = (owner: LinkedModule) => getOrCreate(known, owner, () => referencesOf(owner.module));
  const globals = sectionsOfGlobals(modules);

  const kept = new Set<InputSection | undefined>(roots.sections);
  const isNamed = matcherOf(roots.layout?.keep ?? []);
  for (const input of owners.keys()) {
    const { name, isRetained } = input.section;
    if (isRetained || !isRelocatable(input) || ALWAYS_KEPT.test(name) || isNamed(name)) kept.add(input);
  }
  for (const name of roots.symbols) {
    if (globals.has(name)) kept.add(globals.get(name));
    else for (const owner of modules) kept.add(sectionOf(owner, referencesIn(owner).local(name)));
  }
  // The loop also visits what it adds.
  for (const input of kept) {
    const place = input && owners.get(input);
    if (!place) continue;
    for (const member of groups.get(input.section.group) ?? []) kept.add(member);
    groups.delete(input.section.group);
    for (const used of referencesIn(place.owner).usedBy(place.index)) {
      kept.add(typeof used === "string" ? globals.get(used) : place.owner.inputSections[used]);
    }
  }
  for (const input of owners.keys()) input.isRemoved = !kept.has(input);
}

const sectionOf = (owner: LinkedModule, section: ElfSymbol["section"] | undefined): InputSection | undefined =>
  typeof section === "number" ? owner.inputSections[section] : undefined;

/** The section, if any, of the definition that counts: the first that is not weak, or else the first. */
function sectionsOfGlobals(modules: readonly LinkedModule[]): Map<string, InputSection | undefined> {
  const sections = new Map<string, InputSection | undefined>();
  for (const wanted of ["global", "weak"]) {
    for (const owner of modules) {
      for (const { name, binding, section } of owner.module.symbols) {
        if (binding !== wanted || section === "undefined" || sections.has(name)) continue;
        const input = sectionOf(owner, section);
        if (!input?.isDuplicate) sections.set(name, input);
      }
    }
  }
  return sections;
}

/** As in a layout's groups, `.text` also stands for `.text.anything`, and `*` for all. */
function matcherOf(names: readonly string[]): (section: string) => boolean {
  return (section) => names.some((name) => name === "*" || section === name || section.startsWith(`${name}.`));
}
