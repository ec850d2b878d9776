// Decides what each name means, once all sections have their addresses.
import type { ElfSymbol } from "../elf/model.ts";
import type { Diagnostics, Note, Place } from "../support/diagnostics.ts";
import { didYouMean } from "../support/suggest.ts";
import { duplicateHolding, type LinkedModule } from "./inputs.ts";
import type { Placement } from "./placement.ts";

export interface Definition {
  readonly symbol: ElfSymbol;
  /** Absent if the linker or the layout defines it. */
  readonly owner?: LinkedModule;
  readonly value: bigint;
  readonly bank?: number;
  readonly place?: Place;
}

function definitionIn(owner: LinkedModule, symbol: ElfSymbol): Definition {
  const input = typeof symbol.section === "number" ? owner.inputSections[symbol.section] : undefined;
  return {
    symbol,
    owner,
    value: (input?.address ?? 0n) + symbol.value,
    bank: input?.bank,
    place: symbol.place ?? owner.path,
  };
}

function ownDefinition(name: string, value: bigint, place?: Place): Definition {
  return { symbol: { name, binding: "global", type: "none", section: "absolute", value, size: 0 }, value, place };
}

const isRemoved = ({ symbol: { section }, owner }: Definition): boolean =>
  typeof section === "number" && owner?.inputSections[section].isRemoved === true;

const isDefinedLocal = ({ binding, type, section }: ElfSymbol) =>
  binding === "local" && type !== "section" && section !== "undefined";

export class SymbolTable {
  private readonly globals = new Map<string, Definition>();
  private readonly reported = new Set<string>();

  constructor(
    private readonly modules: readonly LinkedModule[],
    { symbols, provided }: Placement,
    private readonly diagnostics: Diagnostics,
  ) {
    for (const { name, value, bank } of symbols) this.define({ ...ownDefinition(name.text, value, name.span), bank });
    const wanted = new Set<string>();
    for (const owner of modules) {
      for (const symbol of owner.module.symbols) {
        if (symbol.section === "undefined") wanted.add(symbol.name);
        else if (symbol.binding !== "local" && !duplicateHolding(owner, symbol))
          this.define(definitionIn(owner, symbol));
      }
    }
    for (const [name, value] of provided) {
      if (wanted.has(name) && !this.globals.has(name)) this.define(ownDefinition(name, value));
    }
    // Only now, so that a name which is defined twice is an error even where it is not used.
    for (const [name, definition] of this.globals) if (isRemoved(definition)) this.globals.delete(name);
  }

  /** The value of each of a module's symbols; undefined where nothing defines it. */
  valuesFor(owner: LinkedModule): (bigint | undefined)[] {
    return owner.module.symbols.map((symbol) => {
      if (symbol.binding === "local" && symbol.section !== "undefined")
        return duplicateHolding(owner, symbol) ? undefined : definitionIn(owner, symbol).value;
      return this.globals.get(symbol.name)?.value ?? (symbol.binding === "weak" ? 0n : undefined);
    });
  }

  /** The bank of one of a module's symbols. A weak symbol that nothing defines is at 0 in bank 0. */
  bankOf(owner: LinkedModule, index: number): number | undefined {
    const symbol = owner.module.symbols[index];
    if (symbol.binding === "local" && symbol.section !== "undefined") return definitionIn(owner, symbol).bank;
    const definition = this.globals.get(symbol.name);
    return definition ? definition.bank : 0;
  }

  global(name: string): Definition | undefined {
    return this.globals.get(name);
  }

  /** The local symbols of this name, or all of them, in the order of the modules. */
  locals(name?: string): Definition[] {
    return this.modules.flatMap((owner) =>
      owner.module.symbols
        .filter((symbol) => (name === undefined || symbol.name === name) && isDefinedLocal(symbol))
        .map((symbol) => definitionIn(owner, symbol))
        .filter((definition) => !isRemoved(definition)),
    );
  }

  /** All symbols that the executable lists. */
  definitions(): Definition[] {
    return [...this.locals(), ...this.globals.values()];
  }

  /** Each name is reported once. */
  reportUndefined(name: string, user: LinkedModule, place: Place): void {
    if (this.reported.has(name)) return;
    this.reported.add(name);
    const hidden = this.locals(name).at(0);
    const notes: Note[] = [];
    if (hidden)
      notes.push({ place: hidden.place, message: `it is defined here, but not exported; add '.globl ${name}'` });
    const visible = [...this.globals.keys(), ...user.module.symbols.filter(isDefinedLocal).map((local) => local.name)];
    this.diagnostics.error(place, `undefined symbol '${name}'${hidden ? "" : didYouMean(name, visible)}`, notes);
  }

  private define(definition: Definition): void {
    const { name, binding } = definition.symbol;
    const existing = this.globals.get(name);
    if (!existing || (existing.symbol.binding === "weak" && binding !== "weak")) {
      this.globals.set(name, definition);
    } else if (binding !== "weak") {
      const source = ({ owner }: Definition) => owner?.path ?? "the layout";
      const message = `'${name}' is defined in both ${source(existing)} and ${source(definition)}`;
      const note = { place: existing.place, message: "the first definition is here" };
      this.diagnostics.error(definition.place, message, [note]);
    }
  }
}
