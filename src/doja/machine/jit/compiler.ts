// Decides which methods go into a module, and keeps track of where compiled code can be started.
import { MAX_EXITS, MAX_FUNCTIONS } from "../../../machine/engine.ts";
import { getOrCreate } from "../../../support/maps.ts";
import type { CodeTable } from "../../../wasm/engine.ts";
import { type Machine, tagOf } from "./convention.ts";
import type { Exit } from "./exits.ts";
import type { Start } from "./graph/blocks.ts";
import { AT_CALL, type Environment, GraphBuilder, MAX_INSTRUCTIONS } from "./graph/builder.ts";
import { MethodWriter } from "./method-writer.ts";
import type { Method } from "./methods.ts";

export interface Entry extends Start {
  readonly unit: Unit;
  readonly label: number;
}

/** What becomes one function: a method or, in a very long one, the code that can be reached from one hot place. */
export class Unit {
  /** The places that have become hot. A call's start comes first, and then the latest. */
  starts: Start[] = [];
  entries: Entry[] = [];
  isResumable = false;
  isCramped = false;
  /** How often it has been compiled. */
  generation = 0;
  /** The exits that it has taken since it was last looked at. */
  exitsTaken = 0;
  /** What its latest graph has left behind. */
  built: Pick<GraphBuilder, "cold" | "guesses" | "extent" | "instructions"> | undefined = undefined;

  constructor(
    readonly method: Method,
    readonly tableIndex: number,
  ) {}

  get hasCallStart(): boolean {
    return this.starts[0]?.depth === 0;
  }
}

/** A method with a hot loop is compiled from its start too, unless it has been called less often than this. */
const SEVERAL_CALLS = 3;
/** Only code whose stack grows from lap to lap has more. */
const MAX_STARTS = 16;
/** No more callees are added to a module of this size. */
const MAX_MODULE_INSTRUCTIONS = 2 * MAX_INSTRUCTIONS;
/** A unit that has been compiled this often no longer guesses at calls that have met many classes. */
const BOLD_GENERATIONS = 2;
/** Function 0 of a module is its only import, the host's services. */
const FIRST_FUNCTION = 1;

export interface Counters {
  readonly hotness: Int32Array;
  readonly hotAfter: number;
}

export class Compiler {
  readonly exits: { readonly exit: Exit; readonly unit: Unit; readonly isEdge: boolean }[] = [];
  /** Where compiled code can start, by position. */
  readonly entries = new Map<number, Entry[]>();
  /** The units that the next module will hold. */
  readonly waiting = new Set<Unit>();
  /** The units, by the position at which they begin. */
  private readonly units = new Map<number, Unit>();
  private readonly methodFunctions: Int32Array;
  private readonly environment: Environment;
  private moduleSize = 0;
  /** Those that have been replaced count too, since their modules stay. */
  private functions = 0;

  constructor(
    environment: Omit<Environment, "functionAt">,
    private readonly table: CodeTable,
    private readonly counters: Counters,
    /** Is told of each new entry, and of each position that loses one. */
    private readonly onEntry: (position: number, entry: Entry | undefined) => void,
  ) {
    const { words, methodFunctions, layout }: Machine = environment.machine;
    this.methodFunctions = new Int32Array(words.buffer, methodFunctions, layout.sections.methodTable.entries);
    this.environment = { ...environment, functionAt: (position) => this.functionAt(position) };
  }

  get isFull(): boolean {
    return this.functions >= MAX_FUNCTIONS || this.exits.length > MAX_EXITS;
  }

  dropAll(): void {
    for (const position of this.entries.keys()) this.onEntry(position, undefined);
    this.entries.clear();
    this.units.clear();
    this.waiting.clear();
    this.exits.length = 0;
    this.functions = 0;
    this.methodFunctions.fill(0);
    this.environment.methods.forgetAll();
    this.table.clear();
  }

  /** Has a hot place compiled with the next module. Gives its unit. */
  request(start: Start): Unit {
    const { methods, code } = this.environment;
    const unit = this.unitAt(start.position);
    const { method } = unit;
    const isWhole = this.units.get(method.first) === unit;
    if (this.waiting.has(unit) && (start.depth > 0 || unit.hasCallStart)) return unit;
    this.waiting.add(unit);
    if (start.depth === 0 || (isWhole && this.counters.hotness[method.first] >= SEVERAL_CALLS)) {
      this.addCallStart(unit);
      // The call's start usually leads to the hot place, and makes it an entry if it heads a loop.
      if (start.depth === 0 || unit.generation === 0) return unit;
    }
    const followsCall = code.compilableAt(start.position - 1)?.operation.role === "invoke";
    unit.isResumable ||= followsCall && unit.generation > 0 && methods.hasRun(start.position - 1);
    unit.starts.splice(Number(unit.hasCallStart), 0, start);
    unit.starts.length = Math.min(unit.starts.length, MAX_STARTS);
    return unit;
  }

  /** Whether the interpreter has since seen something that the unit was compiled without. */
  isOutOfDate({ built }: Unit): boolean {
    const { methods, calls } = this.environment;
    if (!built || built.cold.some((position) => methods.hasRun(position))) return true;
    return [...built.guesses].some(([position, classes]) => {
      return calls.receiversAt(position).length > classes || calls.isCrowded(position);
    });
  }

  compileWaiting(): void {
    const { environment, waiting } = this;
    environment.methods.forgetSurveys();
    this.moduleSize = 0;
    const functions = [];
    // Building a unit may add its callees.
    for (const unit of waiting) functions.push(this.compile(unit, FIRST_FUNCTION + functions.length));
    waiting.clear();
    this.table.install(functions);
  }

  private compile(unit: Unit, self: number) {
    const { environment, exits } = this;
    const { method, starts, isResumable, isCramped, tableIndex } = unit;
    const isBold = unit.generation++ < BOLD_GENERATIONS;
    const graph = new GraphBuilder(environment, { method, starts, isResumable, isCramped, isBold });
    const { regions, cold, guesses, extent, instructions } = graph;
    unit.built = { cold, guesses, extent, instructions };
    unit.exitsTaken = 0;
    this.moduleSize += instructions;
    this.functions++;
    const addExit = (exit: Exit, isEdge: boolean) => exits.push({ exit, unit, isEdge }) - 1;
    const { code, flow } = new MethodWriter(regions, { machine: environment.machine, self, addExit });

    const entries: Entry[] = [];
    for (const region of regions) {
      if (!region.start) continue;
      const { position, shape, depth } = region.start;
      entries.push({ position, shape, depth, unit, label: flow.labelOf(region) });
    }
    this.replaceEntries(unit, entries);
    for (const index of unit.hasCallStart ? environment.methods.tableEntriesOf(method.first) : []) {
      this.methodFunctions[index] = tagOf(method) + tableIndex;
    }
    return { tableIndex, code };
  }

  private replaceEntries(unit: Unit, entries: Entry[]): void {
    const { hotness, hotAfter } = this.counters;
    const { first, end } = unit.method;
    for (const old of unit.entries) {
      this.entries.set(old.position, this.entries.get(old.position)?.filter((entry) => entry !== old) ?? []);
      this.onEntry(old.position, undefined);
    }
    // What made other places hot was mostly interpreting that now ends.
    if (unit.hasCallStart && end - first <= MAX_INSTRUCTIONS) {
      for (let position = first; position < end; position++) hotness[position] = Math.min(hotness[position], 0);
    }
    for (const entry of entries) {
      getOrCreate(this.entries, entry.position, () => []).unshift(entry);
      this.onEntry(entry.position, entry);
      hotness[entry.position] = hotAfter; // So the interpreter hands over there.
    }
    unit.entries = entries;
  }

  private functionAt(position: number): number | undefined {
    const known = this.units.get(position);
    if (known?.hasCallStart) return known.tableIndex;
    const isWanted = this.isWarm(position) && this.moduleSize < MAX_MODULE_INSTRUCTIONS && !this.isFull;
    // A unit that has begun without a call's start may have been written into this module already.
    if (!isWanted || known) return undefined;
    const unit = this.unitAt(position);
    this.addCallStart(unit);
    this.waiting.add(unit);
    return unit.tableIndex;
  }

  private addCallStart(unit: Unit): void {
    if (!unit.hasCallStart) unit.starts.unshift({ position: unit.method.first, shape: AT_CALL, depth: 0 });
  }

  private isWarm(position: number): boolean {
    return this.counters.hotness[position] >= this.environment.warmAfter;
  }

  private unitAt(position: number): Unit {
    const method = this.environment.methods.around(position);
    const first = method.end - method.first > MAX_INSTRUCTIONS ? position : method.first;
    return getOrCreate(this.units, first, () => new Unit(method, this.units.size + 1));
  }
}
