// Decides what takes part in a link: which members of archives, and which sections.
import type { TargetInfo } from "../elf/model.ts";
import { type Diagnostics, inputError } from "../support/diagnostics.ts";
import { removeUnusedSections } from "./collect-sections.ts";
import { DEFAULT_ENTRY, entrySection, isAddress } from "./entry.ts";
import { removeDuplicateGroups } from "./groups.ts";
import {
  collectModules,
  commonTarget,
  type InputSection,
  isEmpty,
  isRelocatable,
  type LinkedModule,
  type LinkInput,
} from "./inputs.ts";
import type { Layout } from "./layout.ts";
import { referencesOf } from "./references.ts";
import { isObject, type ObjectOrLibrary, type TakenMember, takeMembers } from "./take-members.ts";

export interface SelectionOptions {
  /** A symbol or an address. */
  readonly entry?: string;
  readonly layout?: Layout;
  /** Symbols that count as used, though no section may use them. */
  readonly keepSymbols?: readonly string[];
  readonly gcSections?: boolean;
}

export interface Selection {
  readonly target: TargetInfo;
  readonly modules: readonly LinkedModule[];
  /** The module of the first object, which imports may come before. */
  readonly firstModule: LinkedModule;
  readonly taken: readonly TakenMember[];
  /** If the entry is given as an address and sections are removed: the section there, and where it must stay. */
  readonly pinned?: { readonly input: InputSection; readonly address: bigint };
}

/** Gives addresses to all sections of a selection, and returns where code starts. It reports nothing. */
type TrialPlacement = (selection: Selection) => bigint;

const UNPLACED = -1n;

export function select(
  inputs: readonly ObjectOrLibrary[],
  options: SelectionOptions,
  placeAll: TrialPlacement,
  diagnostics: Diagnostics,
): Selection {
  const { entry = DEFAULT_ENTRY, keepSymbols = [], layout } = options;
  const { objects, taken } = inputs.every(isObject) ? { objects: inputs, taken: [] } : withMembers(inputs, options);
  if (objects.length === 0) {
    const reason = inputs.length > 0 ? `: no member of the archives defines the entry '${entry}'` : "";
    throw inputError(undefined, `there is nothing to link${reason}`);
  }
  const target = commonTarget(objects, diagnostics);
  const selectionOf = (modules: readonly LinkedModule[]): Selection => {
    removeDuplicateGroups(modules);
    const firstModule = modules.find(({ module }) => module === objects[0].object) ?? modules[0];
    return { target, modules, firstModule, taken };
  };
  const selection = selectionOf(collectModules(objects));
  if (!options.gcSections) return selection;

  const { modules } = selection;
  const definesEntry = ({ module }: LinkedModule) =>
    module.symbols.some(({ name, section }) => name === entry && section !== "undefined") ||
    referencesOf(module).local(entry) !== undefined;
  if (modules.some(definesEntry)) {
    removeUnusedSections(modules, { symbols: [entry, ...keepSymbols], sections: [], layout });
    return selection;
  }

  const given = layout?.symbols.find(({ name }) => name.text === entry)?.value;
  const address = isAddress(entry) ? BigInt(entry) : given;
  const start = findStart(selectionOf(collectModules(objects)), placeAll, address);
  const all = sectionsOf(selection);
  const input = start && all[start.index];
  // Names are placed in the order of their first use, so an empty section may be why the entry's comes first.
  const sections = all.filter((each) => each === input || (isEmpty(each) && each.section.name === input?.section.name));
  removeUnusedSections(modules, { symbols: keepSymbols, sections, layout });
  return input && address !== undefined ? { ...selection, pinned: { input, address: start.address } } : selection;
}

const sectionsOf = ({ modules }: Selection) => modules.flatMap(({ inputSections }) => inputSections);

/** Where no symbol says which section the program starts in, a placement of all its sections shows that. */
function findStart(trial: Selection, placeAll: TrialPlacement, address: bigint | undefined) {
  const all = sectionsOf(trial);
  for (const input of all.filter(isRelocatable)) input.address = UNPLACED;
  const origin = placeAll(trial);
  for (const input of all) input.isRemoved = input.address === UNPLACED;
  const start = entrySection(trial, origin, address);
  return start && { index: all.indexOf(start), address: start.address };
}

function withMembers(inputs: readonly ObjectOrLibrary[], options: SelectionOptions) {
  const { entry = DEFAULT_ENTRY, keepSymbols = [], layout } = options;
  const hasLocalEntry = ({ object }: LinkInput) => referencesOf(object).local(entry) !== undefined;
  const roots = keepSymbols.map((name) => ({ name, reason: "asked for by name" }));
  if (!isAddress(entry) && !inputs.filter(isObject).some(hasLocalEntry))
    roots.push({ name: entry, reason: "the entry" });
  const given = layout ? [layout, ...layout.regions, ...layout.groups] : [];
  return takeMembers(
    inputs,
    roots,
    given.flatMap(({ symbols }) => symbols.map(({ name }) => name.text)),
  );
}
