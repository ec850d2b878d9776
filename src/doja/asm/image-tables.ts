// Gathers the directives of a whole image into tables. Methods are still names here; they get addresses later.
import type { MemberRef } from "../../java/classfile/bytecode.ts";
import { type Diagnostics, inputError } from "../../support/diagnostics.ts";
import type { Span } from "../../support/source.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { ClassEntry, ImmortalObject } from "../nax/image.ts";
import { declare } from "./assemble-source.ts";
import { formatSymbol } from "./format-symbol.ts";
import { CLASS_ENTRY_FIELDS, IMAGE_SOURCE_VERSION, WORD_TABLES, type WordTable } from "./image-symbols.ts";
import type { Address, ImageDirective, Located, Run } from "./syntax.ts";

const MAX_DATA_WORDS = 1 << 26;

/** The words after one directive and its `.data` lines. */
interface WordList {
  readonly runs: Run[];
  length: number;
}

interface ObjectSource {
  readonly className: Located<string>;
  readonly wide: boolean;
  readonly list: WordList;
}

export class ImageTables {
  readonly entryPoints: { boot?: Address; fault?: Address } = {};
  readonly boundaries: { firstinterface?: number; firstarray?: number } = {};
  readonly codeOrder: Located<MemberRef>[] = [];
  readonly methodEntries: Address[] = [];
  readonly classNames: string[] = [];
  readonly classTable: ClassEntry[] = [];
  /** By the symbol's spelling. */
  readonly defined = new Map<string, number>();

  private readonly declarations = new Map<string, Span>();
  private readonly wordTables = new Map<WordTable, WordList>();
  private readonly handleMaps: WordList[] = [];
  private readonly objectSources: ObjectSource[] = [];
  private openList: WordList | undefined;
  private totalWords = 0;

  add({ value: directive, span }: Located<ImageDirective>): void {
    if (directive.kind !== "data") this.openList = undefined;
    switch (directive.kind) {
      case "image":
        checkVersion(directive.number);
        break;
      case "boot":
      case "fault":
        declare(this.declarations, `'.${directive.kind}'`, span);
        this.entryPoints[directive.kind] = directive.address;
        break;
      case "firstinterface":
      case "firstarray":
        declare(this.declarations, `'.${directive.kind}'`, span);
        this.boundaries[directive.kind] = directive.number.value;
        break;
      case "code":
        this.codeOrder.push(directive.method);
        break;
      case "methodentry":
        this.methodEntries.push(directive.address);
        break;
      case "define": {
        const spelling = formatSymbol(directive.symbol);
        declare(this.declarations, spelling, span);
        this.defined.set(spelling, directive.value);
        break;
      }
      case "classentry":
        this.addClass(directive.className, directive.runs, span);
        break;
      case "object":
      case "wideobject": {
        const list = this.open(directive.runs, span);
        this.objectSources.push({ className: directive.className, wide: directive.kind === "wideobject", list });
        break;
      }
      case "handles":
        this.handleMaps.push(this.open(directive.runs, span));
        break;
      case "table":
        this.openTable(directive.name.text, directive.name);
        break;
      case "data":
        if (!this.openList) throw inputError(span, "'.data' must follow '.table', '.handles' or an object");
        this.extend(this.openList, directive.runs, span);
    }
  }

  words(table: WordTable): number[] {
    const list = this.wordTables.get(table);
    return list ? Array.from(expand(list)) : [];
  }

  classHandles(): number[][] {
    return this.handleMaps.map((list) => Array.from(expand(list)));
  }

  objects(diagnostics: Diagnostics): ImmortalObject[] {
    const indices = new Map(this.classNames.map((name, index) => [name, index]));
    return this.objectSources.map(({ className: { value: name, span }, wide, list }) => {
      if (!indices.has(name))
        diagnostics.error(span, `${name} has no '.classentry'${didYouMean(name, indices.keys())}`);
      if (wide && list.length % 2 !== 0) {
        diagnostics.error(span, `a wide object takes two words for each element, but this has ${list.length}`);
      }
      return { classIndex: indices.get(name) ?? 0, wide, words: expand(list) };
    });
  }

  private addClass(name: Located<string>, runs: readonly Run[], span: Span): void {
    declare(this.declarations, `the entry of ${name.value}`, name.span);
    const list = this.extend({ runs: [], length: 0 }, runs, span);
    const [flags, lastChild, size, component, methodTableBase, interfaceBits, interfaceRow] = expand(list);
    this.classNames.push(name.value);
    this.classTable.push({ flags, lastChild, size, component, methodTableBase, interfaceBits, interfaceRow });
    if (list.length !== CLASS_ENTRY_FIELDS.length) {
      throw inputError(span, `'.classentry' takes ${CLASS_ENTRY_FIELDS.length} numbers, not ${list.length}`);
    }
  }

  private openTable(name: string, span: Span): void {
    const list = this.open([], span);
    const table = WORD_TABLES.find((known) => known === name);
    if (!table) throw inputError(span, `unknown table '${name}'; there are ${WORD_TABLES.join(", ")}`);
    declare(this.declarations, `table ${table}`, span);
    this.wordTables.set(table, list);
  }

  private open(runs: readonly Run[], span: Span): WordList {
    this.openList = { runs: [], length: 0 };
    return this.extend(this.openList, runs, span);
  }

  private extend(list: WordList, runs: readonly Run[], span: Span): WordList {
    const count = runs.reduce<number>((sum, run) => sum + lengthOf(run), 0);
    if (this.totalWords + count > MAX_DATA_WORDS) {
      throw inputError(span, `this makes ${this.totalWords + count} data words, but the limit is ${MAX_DATA_WORDS}`);
    }
    this.totalWords += count;
    list.length += count;
    list.runs.push(...runs);
    return list;
  }
}

function checkVersion({ value, span }: Located<number>): void {
  if (value === IMAGE_SOURCE_VERSION) return;
  throw inputError(span, `image source version ${value} is unknown: this isaforge reads ${IMAGE_SOURCE_VERSION}`);
}

function lengthOf(run: Run): number {
  if (typeof run === "number") return 1;
  return typeof run === "string" ? run.length : run.count;
}

function expand({ runs, length }: WordList): Int32Array {
  const words = new Int32Array(length);
  let at = 0;
  for (const run of runs) {
    if (typeof run === "number") words[at] = run;
    else if (typeof run === "object") words.fill(run.word, at, at + run.count);
    else for (let unit = 0; unit < run.length; unit++) words[at + unit] = run.charCodeAt(unit);
    at += lengthOf(run);
  }
  return words;
}
