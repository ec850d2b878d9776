// Gathers the actions of an instruction while its behaviour is run on terms instead of numbers.
//
// Assignments only bind cells and locals to terms. Where paths meet, the values in which they differ
// become a `select` if the paths did nothing else, and otherwise a variable that each path sets.
import {
  type Action,
  type Break,
  type Check,
  type Guard,
  type Move,
  NONE,
  type Property,
  type Scope,
  type Write,
  writtenTo,
} from "../ir/actions.ts";
import { not, select } from "../ir/simplify.ts";
import { type Cell, copyOf, initialOf, isSame, isZero, Term, truth } from "../ir/term.ts";
import { type Bindings, type Key, keysSince, lookUp } from "./bindings.ts";

/** The key of what a `return` or a `select` gives. */
export const RESULT = -1;

/** A larger term is computed where it stands. So nothing is deep, and little is computed twice on different paths. */
const MAX_TERM_SIZE = 24;

interface Arm {
  readonly actions: Action[];
  readonly values: Bindings;
  /** How its paths end: some go on, or some go elsewhere, or all hand over to the interpreter. */
  readonly ending: "open" | "gone" | "bails";
}

export interface Join {
  readonly scope: Scope;
  readonly arrivals: { readonly action: Break; readonly values: Bindings }[];
}

export class Builder {
  actions: Action[] = [];
  /** True if no path reaches the place being built. */
  isDead = false;
  /** The cells whose values from before it has used. */
  reads: Cell[] = [];
  /** True once it has a guard that may stand for a fault, and not just for a property that was hoped for. */
  mayFault = false;
  /** The cells' values before the instruction. */
  readonly before = new Map<Cell, Term>();
  readonly initials = new Map<Cell, Term>();
  /** True once low bits of a term have been taken for zeros, and once a path may have been left out because of that. */
  hasAssumed = false;
  omitsPaths = false;
  /** What the guards of the trace check. */
  readonly checks: Check[] = [];
  private values: Bindings = undefined;
  /** How many paths have gone elsewhere, and not come back. */
  private departures = 0;
  /** Takes back each fact that has been learnt from a guard, as it holds only on the paths through that guard. */
  private readonly retractions: (() => void)[] = [];

  startInstruction(): void {
    this.actions = [];
    this.values = undefined;
    this.reads = [];
    this.mayFault = false;
  }

  get(key: Key): Term {
    const term = this.valueIn(this.values, key);
    if (!term) throw new Error("a local is read before it is assigned");
    return term;
  }

  set(key: Key, term: Term): void {
    this.values = { key, term, earlier: this.values };
  }

  hasAssigned(key: Key): boolean {
    return lookUp(this.values, key) !== undefined;
  }

  /** The cells that the instruction has changed so far. */
  writes(): readonly Write[] {
    const { values } = this;
    let writes: readonly Write[] = NONE;
    for (let rest = values; rest; rest = rest.earlier) {
      const { key: cell, term } = rest;
      if (typeof cell === "number" || term === this.before.get(cell)) continue;
      if (writes === NONE && rest === values) writes = [{ cell, term }];
      else if (lookUp(values, cell) === term && !writtenTo(writes, cell)) writes = [{ cell, term }, ...writes];
    }
    return writes;
  }

  add(action: Action): void {
    if (this.isDead) return;
    this.actions.push(action);
    if (action.kind !== "guard") return;
    if (action.checks) this.checks.push(action.checks);
    else this.mayFault = true;
  }

  /** Adds an action after which control goes elsewhere. */
  depart(action: Action): void {
    if (this.isDead) return;
    this.actions.push(action);
    this.departures++;
    this.isDead = true;
  }

  /** The term must be new. */
  pin(term: Term): Term {
    if (term.isPinned || term.size === 1) return term;
    term.isPinned = true;
    term.size = 1;
    this.add({ kind: "compute", term });
    return term;
  }

  /** It pins a copy, since code on other paths may use the term itself. */
  limitSize(term: Term): Term {
    return term.size > MAX_TERM_SIZE ? this.pin(copyOf(term)) : term;
  }

  guard(fails: Term, details?: Pick<Guard, "checks" | "isHopeful">): void {
    if (isZero(fails)) return;
    this.add({ kind: "guard", fails, checks: details?.checks, isHopeful: details?.isHopeful });
    if (fails.op === "const") this.isDead = true;
  }

  bail(): void {
    this.guard(truth(true));
  }

  check(property: Property, of: Term): void {
    const bit = 1 << property.index;
    if (of.checked & bit) return;
    this.guard(property.violatedBy(of), { checks: { property, of }, isHopeful: true });
    of.checked |= bit;
    this.retractLater(() => {
      of.checked &= ~bit;
    });
  }

  /** Called when a condition or a jump that the behaviour computes has come to a constant. */
  noteSettled(): void {
    this.omitsPaths ||= this.hasAssumed;
  }

  retractLater(retraction: () => void): void {
    this.retractions.push(retraction);
  }

  /** Takes back all facts but the first `kept`. */
  retract(kept = 0): void {
    while (this.retractions.length > kept) this.retractions.pop()?.();
  }

  branch(condition: Term, buildTrue: () => void, buildFalse: () => void): void {
    if (this.isDead) return;
    if (condition.op === "const") {
      this.noteSettled();
      (isZero(condition) ? buildFalse : buildTrue)();
      return;
    }
    const ifTrue = this.arm(buildTrue);
    const ifFalse = this.arm(buildFalse);
    if (ifTrue.ending !== "open" && ifFalse.ending !== "bails") {
      this.divert(condition, ifTrue, ifFalse);
    } else if (ifFalse.ending !== "open") {
      this.divert(not(condition), ifFalse, ifTrue);
    } else if (ifTrue.actions.length === 0 && ifFalse.actions.length === 0) {
      this.merge([ifTrue.values, ifFalse.values], this.values, ([a, b]) => this.limitSize(select(condition, a, b)));
    } else {
      const [trueMoves, falseMoves] = this.mergeByMoves([ifTrue.values, ifFalse.values], this.values);
      ifTrue.actions.push({ kind: "move", moves: trueMoves });
      ifFalse.actions.push({ kind: "move", moves: falseMoves });
      this.add({ kind: "if", condition, ifTrue: ifTrue.actions, ifFalse: ifFalse.actions });
    }
  }

  /** Builds code that may be left early, with `breakTo`. */
  join(build: (join: Join) => void): void {
    if (this.isDead) return;
    const start = this.actions.length;
    const facts = this.retractions.length;
    const fork = this.values;
    const join: Join = { scope: { kind: "block", body: [] }, arrivals: [] };
    const { scope, arrivals } = join;
    build(join);
    this.breakTo(join);
    if (arrivals.length === 0) return;
    this.departures -= arrivals.length;
    this.isDead = false;
    if (arrivals.length === 1 && this.actions.at(-1) === arrivals[0].action) {
      this.actions.pop();
      return;
    }
    this.retract(facts);
    scope.body = this.actions.splice(start);
    this.add(scope);
    const moves = this.mergeByMoves(
      arrivals.map(({ values }) => values),
      fork,
    );
    for (const [index, { action }] of arrivals.entries()) action.moves = moves[index];
  }

  breakTo({ scope, arrivals }: Join): void {
    if (this.isDead) return;
    const action: Break = { kind: "break", scope, moves: [] };
    arrivals.push({ action, values: this.values });
    this.depart(action);
  }

  /** Repeats what `build` gives until it breaks out. `assigned` has all that it may assign. */
  loop(assigned: Iterable<Key>, build: () => void): void {
    if (this.isDead) return;
    const carried = new Map<Key, Term>();
    const movesNow = () => [...carried].map(([key, variable]) => ({ variable, value: this.get(key) }));
    for (const key of assigned) {
      const first = this.valueIn(this.values, key);
      if (first) carried.set(key, new Term("variable", first.width));
    }
    this.add({ kind: "move", moves: movesNow() });
    for (const [key, variable] of carried) this.set(key, variable);

    const start = this.actions.length;
    const facts = this.retractions.length;
    const scope: Scope = { kind: "loop", body: [] };
    build();
    this.add({ kind: "break", scope, moves: movesNow() });
    this.retract(facts);
    scope.body = this.actions.splice(start);
    this.actions.push(scope);
    this.isDead = true;
  }

  private valueIn(values: Bindings, key: Key): Term | undefined {
    const assigned = lookUp(values, key);
    if (assigned || typeof key === "number") return assigned;
    this.reads.push(key);
    let term = this.before.get(key);
    if (!term) {
      term = initialOf(key);
      this.initials.set(key, term);
      this.before.set(key, term);
    }
    return term;
  }

  private arm(build: () => void): Arm {
    const { actions, values, departures } = this;
    const facts = this.retractions.length;
    this.actions = [];
    build();
    const ending = !this.isDead ? "open" : this.departures > departures ? "gone" : "bails";
    const arm: Arm = { actions: this.actions, values: this.values, ending };
    this.retract(facts);
    this.actions = actions;
    this.values = values;
    this.isDead = false;
    return arm;
  }

  /** `away` does not come back, so the other arm needs no nesting. */
  private divert(condition: Term, away: Arm, onward: Arm): void {
    if (away.ending === "bails") this.guard(condition);
    else this.add({ kind: "if", condition, ifTrue: away.actions, ifFalse: [] });
    for (let index = 0; index < onward.actions.length; index++) this.actions.push(onward.actions[index]);
    this.values = onward.values;
    this.isDead = onward.ending !== "open";
  }

  /** A local that some path has not assigned is out of scope, and is dropped. */
  private merge(paths: readonly Bindings[], fork: Bindings, combine: (terms: readonly Term[]) => Term): void {
    this.values = fork;
    for (const key of keysSince(paths, fork)) {
      const terms = paths.map((each) => this.valueIn(each, key));
      if (!terms.every((term) => term !== undefined)) continue;
      const [first] = terms;
      if (terms.some(({ width }) => width !== first.width)) continue;
      this.set(key, terms.every((term) => isSame(term, first)) ? first : combine(terms));
    }
  }

  /** Gives the moves that each path must end with. */
  private mergeByMoves(paths: readonly Bindings[], fork: Bindings): Move[][] {
    const moves = paths.map((): Move[] => []);
    this.merge(paths, fork, (terms) => {
      const variable = new Term("variable", terms[0].width);
      variable.largest = Math.max(...terms.map(({ largest }) => largest));
      for (const [index, value] of terms.entries()) moves[index].push({ variable, value });
      return variable;
    });
    return moves;
  }
}
