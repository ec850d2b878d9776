// The symbols of one source file.
import type { Habits } from "../../isa/habits.ts";
import { inputError } from "../../support/diagnostics.ts";
import { ArithmeticError } from "../../support/expression.ts";
import type { Token } from "../../support/grammar.ts";
import { didYouMean } from "../../support/suggest.ts";
import { MAX_DEFINITION_CHAIN, MAX_SECTION_UNITS } from "../errors/limits.ts";
import { type Origin, siteOf } from "../errors/site.ts";
import { AsmSymbol, addressIn, refine, type Term, unknownsIn, type Value, valueAt } from "../values/values.ts";
import type { Section } from "./section.ts";

export class SymbolTable {
  private readonly byName = new Map<string, AsmSymbol>();
  /** For each number, the last label such as `1:`, and the next one if something has named it. */
  private readonly lastNumeric = new Map<string, AsmSymbol>();
  private readonly nextNumeric = new Map<string, AsmSymbol>();
  /** The labels written `:`. Those from `unnamedCount` on have been named, as by `:+`, but not yet defined. */
  private readonly unnamed: AsmSymbol[] = [];
  private unnamedCount = 0;
  /** The names that `watch` was given, and that nothing has used since. */
  private readonly unused = new Set<string>();
  private readonly predefined = new Set<AsmSymbol>();
  /** The open `.scope`s, innermost last. Each has the names that it defines, and the text to put before them. */
  private readonly scopes: { readonly prefix: string; readonly names: ReadonlySet<string> }[] = [];
  /** The last ordinary label, to which names such as `.loop` belong. */
  private owner = "";
  /** Advances whenever the value of a symbol may have changed. */
  private epoch = 0;
  private depth = 0;
  private isLaidOut = false;
  private followsWeak = false;

  constructor(private readonly habits?: Habits) {}

  all(): Iterable<AsmSymbol> {
    return this.byName.values();
  }

  find(name: string): AsmSymbol | undefined {
    return this.byName.get(this.qualify(name));
  }

  /** What has the symbol's name by now: the symbol itself, unless it has been set again. */
  latest(symbol: AsmSymbol): AsmSymbol {
    return this.byName.get(symbol.name) ?? symbol;
  }

  /** The symbol that a token names, which need not be defined. */
  named(token: Token, origin: Origin | undefined): AsmSymbol {
    if (token.type === "numericLabel") return this.numericLabel(token, origin);
    const name = this.qualify(token.text);
    if (this.unused.size > 0) this.unused.delete(name);
    return this.byName.get(name) ?? this.add(name, token, origin, this.habits?.symbols.get(name));
  }

  /** `value` is given for a symbol that the description defines. */
  private add(name: string, token: Token, origin: Origin | undefined, value?: bigint): AsmSymbol {
    if (name === ".") throw inputError(token, "'.' is the current address, and cannot be set; use .org or .space");
    const isUnlisted = name.startsWith(".L") || value !== undefined;
    const visibility = isUnlisted ? "unlisted" : this.isLocal(token.text) ? "private" : "plain";
    const symbol = new AsmSymbol(name, visibility, siteOf(token, origin));
    this.byName.set(name, symbol);
    if (value !== undefined) {
      symbol.definition = value;
      this.predefined.add(symbol);
    }
    return symbol;
  }

  openScope(name: string, names: ReadonlySet<string>): void {
    this.scopes.push({ prefix: `${this.scopes.at(-1)?.prefix ?? ""}${name}.`, names });
  }

  closeScope(): void {
    this.scopes.pop();
  }

  /** Returns a test of whether nothing has used a symbol since now. */
  watch(written: string): () => boolean {
    const name = this.qualify(written);
    this.unused.add(name);
    return () => this.unused.has(name);
  }

  /** Gives each symbol that is neither defined nor declared the next address, in the order of their first uses. */
  allocateVariables(first: bigint): AsmSymbol[] {
    const variables = [...this.all()].filter((each) => !each.isDefined && !each.binding && each.visibility === "plain");
    for (const [index, symbol] of variables.entries()) this.assign(symbol, first + BigInt(index));
    return variables;
  }

  define(token: Token, origin: Origin | undefined, value: Value | undefined, isVariable = false): AsmSymbol {
    const qualified = this.qualify(token.text);
    let symbol = this.byName.get(qualified) ?? this.add(qualified, token, origin);
    if (symbol.isDefined) {
      if (!isVariable || !symbol.isVariable) {
        const message = this.predefined.has(symbol)
          ? "the description defines it, and that value is used here"
          : "it is first defined here";
        const note = { place: symbol.site, message };
        throw inputError(token, `'${token.text}' is already defined`, [note]);
      }
      // What has used the old value keeps it.
      const { name, visibility, site, binding, type } = symbol;
      symbol = Object.assign(new AsmSymbol(name, visibility, site), { binding, type });
      this.byName.set(name, symbol);
    }
    const { site } = symbol;
    const isNamedHere = site.start === token.start && site.source === token.source && site.origin === origin;
    if (!isNamedHere) symbol.site = siteOf(token, origin);
    symbol.isVariable = isVariable;
    if (value !== undefined) this.assign(symbol, value);
    return symbol;
  }

  /** The label has no address until `place` is called. */
  defineLabel(token: Token, origin: Origin | undefined): AsmSymbol {
    if (token.type === "word") {
      if (!this.isLocal(token.text)) this.owner = this.qualify(token.text);
      return this.define(token, origin, undefined);
    }
    if (token.text === ":") return this.unnamedLabel(this.unnamedCount++, token, origin);
    if (!/^\d+$/.test(token.text)) throw inputError(token, "a label is a name or a decimal number");
    const number = token.text.replace(/^0+(?=\d)/, "");
    const symbol = this.nextNumeric.get(number) ?? new AsmSymbol(`${number}b`, "unlisted", siteOf(token, origin));
    this.nextNumeric.delete(number);
    this.lastNumeric.set(number, symbol);
    return symbol;
  }

  /** Puts a label at the current address of a section. */
  place(symbol: AsmSymbol, section: Section): void {
    const { address } = section;
    symbol.section = section;
    symbol.fragment = address === undefined ? section.current : undefined;
    symbol.within = section.length - section.current.start;
    this.assign(symbol, address);
  }

  private assign(symbol: AsmSymbol, value: Value | undefined): void {
    symbol.definition = value;
    this.epoch++;
  }

  /** From now on, labels are offsets in their sections. Called again whenever a fragment has moved. */
  layoutChanged(): void {
    this.isLaidOut = true;
    this.epoch++;
  }

  /** A symbol's value, with all that is known by now. A weak symbol stays unknown, as the linker may replace it. */
  valueOf(symbol: AsmSymbol): Value {
    const { definition } = symbol;
    if (definition === undefined || (symbol.binding === "weak" && !this.followsWeak)) return valueAt(symbol, 0n);
    if (typeof definition === "bigint" || (symbol.section && !this.isLaidOut)) return definition;
    if (symbol.epoch === this.epoch) return symbol.known;
    if (symbol.isResolving) throw new ArithmeticError(`'${symbol.name}' is defined in terms of itself`);
    if (this.depth === MAX_DEFINITION_CHAIN) {
      throw new ArithmeticError(`more than ${MAX_DEFINITION_CHAIN} symbols are each defined by a later one`);
    }
    symbol.isResolving = true;
    this.depth++;
    try {
      symbol.known = this.refine(definition);
      symbol.epoch = this.epoch;
      return symbol.known;
    } finally {
      symbol.isResolving = false;
      this.depth--;
    }
  }

  /** Substitutes all that is known by now. */
  readonly refine = (value: Value): Value => refine(value, this.resolve);

  /** Relocations are made by now, so weak symbols may be taken at their own definitions. */
  followWeak(): void {
    this.followsWeak = true;
    this.epoch++;
  }

  /** The same for the time of one step. */
  followingWeak<Result>(step: () => Result): Result {
    this.followWeak();
    const result = step();
    this.followsWeak = false;
    this.epoch++;
    return result;
  }

  /** The symbols that only this file could define, and did not. */
  missing(): AsmSymbol[] {
    const missing: AsmSymbol[] = [];
    for (const symbol of this.all()) {
      if (!symbol.isDefined && (symbol.visibility !== "plain" || symbol.binding === "local")) missing.push(symbol);
    }
    return [...missing, ...this.nextNumeric.values(), ...this.unnamed.slice(this.unnamedCount).filter(Boolean)];
  }

  describeMissing({ name }: AsmSymbol, when = ""): string {
    if (name === ":") return `too few labels ':' follow${when}`;
    if (/^\d/.test(name)) return `no label '${name.slice(0, -1)}:' follows${when}`;
    const defined = [...this.all()].filter(({ isDefined }) => isDefined).map((symbol) => symbol.name);
    return `'${name}' is not defined${when}${didYouMean(name, defined)}`;
  }

  /** The end of a message that starts "… must be known, but". */
  whyUnknown(value: Value, when = ""): string {
    const unknowns = unknownsIn(value);
    for (const unknown of unknowns) {
      if (unknown.kind !== "symbol") continue;
      if (unknown.definition !== undefined) return `'${unknown.name}' is weak`;
      return this.describeMissing(unknown, when);
    }
    return new Set(unknowns.filter(({ kind }) => kind === "fragment")).size > 1
      ? "it spans instructions or padding whose size is not chosen yet, or two sections"
      : "it depends on where the linker places a section";
  }

  /** The value of a size or count that has waited for relaxation. */
  resolveSize(value: Value, what: string): number {
    const size = this.knownSize(value, what);
    if (size !== undefined) return size;
    throw inputError(undefined, `${what} must be known, but ${this.whyUnknown(this.refine(value))}`);
  }

  /** Undefined if it is not known. Saying why would search all symbols for a similar name. */
  knownSize(value: Value, what: string): number | undefined {
    const size = this.refine(value);
    if (typeof size !== "bigint") return undefined;
    if (size >= 0n && size <= MAX_SECTION_UNITS) return Number(size);
    throw inputError(undefined, `${what} ${size} is out of range (0 to ${MAX_SECTION_UNITS})`);
  }

  private readonly resolve = ({ unknown, label }: Term): Value | undefined => {
    if (unknown.kind === "symbol") return this.valueOf(unknown);
    return unknown.kind === "fragment" && this.isLaidOut
      ? addressIn(unknown.section, unknown.offset, label)
      : undefined;
  };

  private qualify(name: string): string {
    if (this.isLocal(name)) return name.length > 1 && !name.startsWith(".L") ? this.owner + name : name;
    if (this.scopes.length === 0) return name;
    return (this.scopes.findLast(({ names }) => names.has(name))?.prefix ?? "") + name;
  }

  private isLocal(name: string): boolean {
    return name[0] === "." || (this.habits?.localMarks.includes(name[0]) ?? false);
  }

  private unnamedLabel(index: number, token: Token, origin: Origin | undefined): AsmSymbol {
    if (index < 0) throw inputError(token, "too few labels ':' come before");
    this.unnamed[index] ??= new AsmSymbol(":", "unlisted", siteOf(token, origin));
    return this.unnamed[index];
  }

  private numericLabel(token: Token, origin: Origin | undefined): AsmSymbol {
    if (token.text[0] === ":") {
      const steps = token.text.length - 1;
      return this.unnamedLabel(this.unnamedCount + (token.text[1] === "+" ? steps - 1 : -steps), token, origin);
    }
    const number = token.text.slice(0, -1).replace(/^0+(?=\d)/, "");
    const isAhead = token.text.endsWith("f");
    let symbol = (isAhead ? this.nextNumeric : this.lastNumeric).get(number);
    if (!symbol) {
      if (!isAhead) throw inputError(token, `no label '${number}:' comes before`);
      symbol = new AsmSymbol(`${number}f`, "unlisted", siteOf(token, origin));
      this.nextNumeric.set(number, symbol);
    }
    return symbol;
  }
}
