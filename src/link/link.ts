// Links objects into an executable. Objects describe their own relocations, so nothing here knows a processor.
import { DWARF_VERSIONS } from "../elf/dwarf/lines.ts";
import type { ElfSymbol, Executable, Module, PlacedModule } from "../elf/model.ts";
import { type Diagnostic, Diagnostics, inputError } from "../support/diagnostics.ts";
import { fitsIn64Bits } from "../support/expression.ts";
import { didYouMean } from "../support/suggest.ts";
import { type StoredBank, storedBanks, withStores } from "./banks.ts";
import { checkPlacement } from "./check-placement.ts";
import { findEntry } from "./entry.ts";
import { describeInput, type LinkedModule, type LinkInput } from "./inputs.ts";
import { renderMap } from "./map.ts";
import { mergeSections, type OutputSections } from "./output-sections.ts";
import { placeByDefault, placeByLayout } from "./placement.ts";
import { relocate } from "./relocate.ts";
import { type Selection, type SelectionOptions, select } from "./selection.ts";
import { type Definition, SymbolTable } from "./symbols.ts";
import type { ObjectOrLibrary } from "./take-members.ts";

export type { LinkInput, ObjectOrLibrary };

export interface LinkOptions extends SelectionOptions {
  /** Where code starts, in place of the target's origin. */
  readonly base?: bigint;
}

export interface LinkResult {
  readonly executable: Executable;
  readonly banks: readonly StoredBank[];
  /** Renders the map file. */
  map(): string;
  /** What has become of each module that took part. */
  placed(): ReadonlyMap<Module, PlacedModule>;
  readonly warnings: readonly Diagnostic[];
}

/** Chooses the sections, and gives each its address. */
function place(inputs: readonly ObjectOrLibrary[], options: LinkOptions, diagnostics: Diagnostics) {
  const { base, layout } = options;
  if (layout && base !== undefined)
    throw inputError(layout.path, "a layout gives all addresses, so --base cannot be used with it");
  const selection = select(inputs, options, (whole) => placeSelection(whole, options, new Muted()).origin, diagnostics);
  const { pinned } = selection;
  const { target, inputSections, origin, placement } = placeSelection(selection, options, diagnostics);
  checkPlacement(inputSections, placement, target, diagnostics);
  if (pinned && pinned.input.address !== pinned.address) {
    const problem = `removing unused sections moves ${describeInput(pinned.input)}, which holds the entry`;
    diagnostics.error(undefined, `${problem}; give the entry as a symbol, not as an address`);
  }
  return { ...selection, target, inputSections, origin, placement };
}

/** For a placement of sections that may yet be removed, and then need no place. */
class Muted extends Diagnostics {
  override add(): void {}
}

function placeSelection(selection: Selection, { base, layout }: LinkOptions, diagnostics: Diagnostics) {
  const { modules } = selection;
  const target = withStores(selection.target, layout);
  const inputSections = modules.flatMap((module) => module.inputSections).filter(({ isRemoved }) => !isRemoved);
  const origin = layout ? 0n : (base ?? target.origin);
  const placement = layout
    ? placeByLayout(inputSections, target, layout, diagnostics)
    : placeByDefault(inputSections, target, origin);
  return { target, inputSections, origin, placement };
}

/** The addresses that `link` would give. They do not depend on contents or relocations, so the objects need none. */
export function locate(inputs: readonly ObjectOrLibrary[], options: LinkOptions, diagnostics: Diagnostics) {
  const { modules, placement } = place(inputs, options, diagnostics);
  return placedModules(modules, new SymbolTable(modules, placement, diagnostics));
}

export function link(inputs: readonly ObjectOrLibrary[], options: LinkOptions = {}): LinkResult {
  const { entry, keepSymbols = [] } = options;
  const diagnostics = new Diagnostics();
  const { target, modules, firstModule, taken, inputSections, origin, placement } = place(inputs, options, diagnostics);
  diagnostics.throwIfErrors(); // From here on, every address is final.

  const table = new SymbolTable(modules, placement, diagnostics);
  const output = mergeSections(inputSections, target);
  for (const module of modules) relocate(module, table, output, target, diagnostics);
  const { sections } = output;
  const start = diagnostics.attempt(() => findEntry(entry, { table, firstModule, modules, target, origin }));
  warnOfUndefined(keepSymbols, table, diagnostics);
  diagnostics.throwIfErrors();

  // The label after the last unit of a 64-bit memory has no value that a file can hold.
  const definitions = table.definitions().filter(({ value }) => fitsIn64Bits(value));
  const symbols = definitions.map((definition) => outputSymbol(definition, output));
  const dwarf = DWARF_VERSIONS.findLast((version) => modules.some(({ module }) => module.dwarf === version));
  const executable = { target, elfMachine: target.elfMachine, entry: start ?? origin, sections, symbols, dwarf };
  const map = () => renderMap(executable, placement.areas, output, definitions, { modules, taken });
  const placed = () => placedModules(modules, table, output);
  return { executable, banks: storedBanks(options.layout), map, placed, warnings: diagnostics.warnings };
}

function warnOfUndefined(names: readonly string[], table: SymbolTable, diagnostics: Diagnostics): void {
  if (names.length === 0) return;
  const defined = new Set(table.definitions().map(({ symbol }) => symbol.name));
  for (const name of names.filter((each) => !defined.has(each))) {
    diagnostics.warning(undefined, `'${name}' cannot be kept, as nothing defines it${didYouMean(name, defined)}`);
  }
}

function placedModules(modules: readonly LinkedModule[], table: SymbolTable, output?: OutputSections) {
  const placed = new Map<Module, PlacedModule>();
  for (const { module, inputSections } of modules) {
    placed.set(module, {
      addresses: inputSections.map(({ address, isRemoved }) => (isRemoved ? undefined : address)),
      contents: output && inputSections.map((input) => output.locations.get(input)?.contents),
      global: (name) => table.global(name)?.value,
    });
  }
  return placed;
}

/** An empty section is left out, so its labels become absolute. */
function outputSymbol({ symbol, owner, value }: Definition, { locations }: OutputSections): ElfSymbol {
  const { name, binding, type, section, size, place } = symbol;
  const location = owner && typeof section === "number" ? locations.get(owner.inputSections[section]) : undefined;
  return { name, binding, type, section: location?.index ?? "absolute", value, size, place };
}
