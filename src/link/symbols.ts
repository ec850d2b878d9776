// Decides what each name means, once all sections have their addresses.

import type { ElfSymbol } from "../elf/model.ts";
import type { Diagnostics, Note, Place } from "../support/diagnostics.ts";
import { ArithmeticError, type LabelOperator } from "../support/expression.ts";
import { didYouMean } from "../support/suggest.ts";
import { duplicateHolding, type InputSection, type LinkedModule } from "./inputs.ts";
import type { Placement } from "./placement.ts";
import { isThreadLocal, threadLocalBase } from "./thread-local.ts";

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

const sectionOf = ({ symbol: { section }, owner }: Definition): InputSection | undefined =>
  typeof section === "number" ? owner?.inputSections[section] : undefined;

const isRemoved = (definition: Definition): boolean => sectionOf(definition)?.isRemoved === true;

const isDefinedLocal = ({ binding, type, section }: ElfSymbol) =>
  binding === "local" && type !== "section" && section !== "undefined";

export class SymbolTable {
  private readonly globals = new Map<string, Definition>();
  private readonly reported = new Set<string>();
  private tlsBase: bigint | undefined;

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

  /** Applies an operator to one of a module's symbols. It gives 0 for a weak symbol that nothing defines. */
  propertyOf(operator: LabelOperator, owner: LinkedModule, index: number): bigint {
    const symbol = owner.module.symbols[index];
    const isOwn = symbol.binding === "local" && symbol.section !== "undefined";
    const definition = isOwn ? definitionIn(owner, symbol) : this.globals.get(symbol.name);
    return definition ? this.propertyAt(operator, definition.bank, sectionOf(definition)) : 0n;
  }

  propertyAt(operator: LabelOperator, bank: number | undefined, input: InputSection | undefined): bigint {
    if (operator === "bank") {
      if (bank !== undefined) return BigInt(bank);
      throw new ArithmeticError("the label is in no bank, as its region has no 'bank' in a layout");
    }
    if (!input || !isThreadLocal(input)) {
      throw new ArithmeticError("the label is not thread-local, as it is in neither '.tdata' nor '.tbss'");
    }
    this.tlsBase ??= threadLocalBase(
      this.modules.flatMap(({ inputSections }) => inputSections).filter(({ isRemoved }) => !isRemoved),
    );
    return this.tlsBase;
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
