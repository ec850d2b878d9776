// What the checks of expressions and statements know of the routine that they are in, and the limits on its size.

import { inputError } from "../../support/diagnostics.ts";
import type { Span } from "../../support/source.ts";
import type { Place } from "../behaviour.ts";
import { MAX_NESTING } from "../parse/lexer.ts";
import type { FunctionSyntax } from "../parse/syntax.ts";
import type { Memory } from "../state.ts";
import type { Constant, Type, Typed } from "./scope.ts";
import type { Term } from "./terms.ts";

const MAX_OPERATIONS = 100_000;
/** Keeps loading quick, whatever the description holds. */
const MAX_TOTAL_OPERATIONS = 3_000_000;
/** Expressions within expressions, through aliases and calls too. */
const MAX_DEPTH = 400;
export const CALLS_TOO_DEEP = `calls are nested more than ${MAX_NESTING} deep`;

/** Counts the checking of a whole description. */
export class OperationCounter {
  total = 0;
  /** How many checks are under way, one within another. */
  depth = 0;

  get isExhausted(): boolean {
    return this.total > MAX_TOTAL_OPERATIONS;
  }
}

/** Checking a call means checking the callee's statements, which check calls. So this step is passed in. */
type CheckCall = (callee: FunctionSyntax, args: Term[], caller: RoutineContext, place: Span) => Typed | Constant;

export class RoutineContext {
  readonly locals: number[] = [];
  /** Operations so far, with those of the functions that it calls. */
  private cost = 0;
  /** How deep its operations nest, through the functions that it calls too. */
  private height = 0;
  private callHeight = 0;
  private readonly baseDepth: number;

  constructor(
    readonly result: Type,
    readonly codeMemory: Memory,
    private readonly counter: OperationCounter,
    readonly checkCall: CheckCall,
    /** Whether its stores pass by the setters of memories. */
    readonly storesDirectly: boolean,
    readonly warn: (place: Span, message: string) => void,
  ) {
    this.baseDepth = counter.depth;
  }

  addLocal(type: Type): Typed & { readonly value: Place } {
    return { kind: "typed", type, value: { op: "local", index: this.locals.push(type.width) - 1, width: type.width } };
  }

  /** A function is checked only once, so each call is charged with its size. */
  addCall({ cost, height, callHeight }: RoutineContext, place: Span): void {
    this.charge(cost, height, place);
    this.callHeight = Math.max(this.callHeight, callHeight + 1);
    if (this.callHeight > MAX_NESTING) throw inputError(place, CALLS_TOO_DEEP);
  }

  /** Runs a step of checking that counts as one operation. */
  step<Result>(place: Span, check: () => Result): Result {
    const { counter } = this;
    this.charge(1, 1, place);
    counter.total++;
    if (counter.isExhausted) {
      throw inputError(place, `the description's behaviours have more than ${MAX_TOTAL_OPERATIONS} operations in all`);
    }
    counter.depth++;
    try {
      return check();
    } finally {
      counter.depth--;
    }
  }

  private charge(cost: number, height: number, place: Span): void {
    const depth = this.counter.depth + height;
    if (depth > MAX_DEPTH) throw inputError(place, `this is nested more than ${MAX_DEPTH} deep, or refers to itself`);
    this.height = Math.max(this.height, depth - this.baseDepth);
    this.cost += cost;
    if (this.cost <= MAX_OPERATIONS) return;
    const excess = `more than ${MAX_OPERATIONS} operations`;
    throw inputError(place, `this behaviour has ${excess} once loops and calls are written out`);
  }
}
