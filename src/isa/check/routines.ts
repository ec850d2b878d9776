// Checks behaviours and functions, and keeps account of their size.
import { InputError, inputError } from "../../support/diagnostics.ts";
import { getOrCreate } from "../../support/maps.ts";
import type { Span } from "../../support/source.ts";
import type { Place, Routine } from "../behaviour.ts";
import type { Memory } from "../model.ts";
import { MAX_NESTING } from "../parse/lexer.ts";
import { type Body, type Expr, type FunctionSyntax, isBlock } from "../parse/syntax.ts";
import { NO_RESULT } from "./built-ins.ts";
import { argumentCount, typeOf } from "./constants.ts";
import { checkExpression } from "./expressions.ts";
import { BOOLEAN, type Constant, type Scope, type Type, type Typed, typed, typeName } from "./scope.ts";
import { alwaysLeaves, checkBlock, checkInner } from "./statements.ts";
import { conditionValue, requireTyped, type Term, valueAs } from "./terms.ts";

const MAX_OPERATIONS = 100_000;
/** For the whole description, so that loading stays quick whatever it holds. */
const MAX_TOTAL_OPERATIONS = 3_000_000;
/** Expressions within expressions, through aliases and calls too. */
const MAX_DEPTH = 400;
const CALLS_TOO_DEEP = `calls are nested more than ${MAX_NESTING} deep`;

/** The routine being checked. */
export class Unit {
  readonly locals: number[] = [];
  /** Operations so far, with those of the functions that it calls. */
  cost = 0;
  /** How deep its operations nest, through the functions that it calls too, and how deep its calls do. */
  height = 0;
  callHeight = 0;
  private readonly baseDepth: number;

  constructor(
    readonly checker: Checker,
    readonly result: Type,
  ) {
    this.baseDepth = checker.depth;
  }

  addLocal(type: Type): Typed & { readonly value: Place } {
    return { kind: "typed", type, value: { op: "local", index: this.locals.push(type.width) - 1, width: type.width } };
  }

  /** A function is checked once, so each call must answer for its size. */
  addCall({ cost, height, callHeight }: Unit, place: Span): void {
    this.charge(cost, height, place);
    this.callHeight = Math.max(this.callHeight, callHeight + 1);
    if (this.callHeight > MAX_NESTING) throw inputError(place, CALLS_TOO_DEEP);
  }

  private charge(cost: number, height: number, place: Span): void {
    const depth = this.checker.depth + height;
    if (depth > MAX_DEPTH) throw inputError(place, `this is nested more than ${MAX_DEPTH} deep, or refers to itself`);
    this.height = Math.max(this.height, depth - this.baseDepth);
    this.cost += cost;
    if (this.cost > MAX_OPERATIONS) {
      throw inputError(
        place,
        `this behaviour has more than ${MAX_OPERATIONS} operations once loops and calls are written out`,
      );
    }
  }

  /** Runs a step of checking that counts as one operation. */
  step<Result>(place: Span, check: () => Result): Result {
    const { checker } = this;
    this.charge(1, 1, place);
    checker.totalCost++;
    if (checker.isExhausted) {
      throw inputError(place, `the description's behaviours have more than ${MAX_TOTAL_OPERATIONS} operations in all`);
    }
    checker.depth++;
    try {
      return check();
    } finally {
      checker.depth--;
    }
  }
}

/** A function, checked for one choice of types and constants. */
interface Instance {
  readonly routine: Routine;
  readonly result: Type;
  readonly unit: Unit;
  /** If that is all its body comes to. */
  readonly constant?: Constant;
}

export class Checker {
  totalCost = 0;
  depth = 0;
  private readonly instances = new Map<FunctionSyntax, Map<string, Instance>>();
  private readonly active = new Set<FunctionSyntax>();

  constructor(
    readonly globals: Scope,
    readonly codeMemory: Memory,
  ) {}

  get isExhausted(): boolean {
    return this.totalCost > MAX_TOTAL_OPERATIONS;
  }

  /** `bodies` are those of the groups, outermost first, and then the instruction's own. */
  behaviour(name: string, bodies: readonly Body[], scope: Scope): Routine {
    const unit = new Unit(this, NO_RESULT);
    return { name, body: checkInner(bodies, scope, unit), locals: unit.locals, parameters: 0, resultWidth: 0 };
  }

  condition(name: string, expr: Expr): Routine {
    const value = conditionValue(checkExpression(expr, this.globals, new Unit(this, BOOLEAN)));
    return { name, body: [{ op: "return", value }], locals: [], parameters: 0, resultWidth: 1 };
  }

  checkAlias(meaning: Expr): void {
    checkExpression(meaning, this.globals, new Unit(this, NO_RESULT));
  }

  /** A function whose parameters all have types can be checked even if nothing calls it. */
  checkUnused(syntax: FunctionSyntax): void {
    const written = syntax.parameters.flatMap(({ value }) => value ?? []);
    if (written.length < syntax.parameters.length) return;
    const types = written.map((type) => typeOf(type, this.globals));
    this.instance(syntax, types, syntax.name);
  }

  call(syntax: FunctionSyntax, terms: readonly Term[], caller: Unit, place: Span): Typed | Constant {
    const { name, parameters } = syntax;
    if (terms.length !== parameters.length) {
      const notes = [{ place: name, message: "it is declared here" }];
      throw inputError(place, `'${name.text}' takes ${argumentCount(parameters.length)}, not ${terms.length}`, notes);
    }
    // A parameter's type may depend on earlier parameters that have none.
    const generic = this.globals.nested();
    const kinds = terms.map((term, index): Type | Constant => {
      const { name: parameter, value: declared } = parameters[index];
      if (declared) return typeOf(declared, generic);
      const given = term.kind === "constant" ? term : requireTyped(term);
      generic.provide(parameter.text, given);
      return given.kind === "constant" ? given : given.type;
    });
    const args = kinds.flatMap((kind, index) => (kind.kind === "constant" ? [] : valueAs(terms[index], kind)));
    const { routine, result, unit, constant } = this.instance(syntax, kinds, place);
    if (constant && args.length === 0) return constant;
    if (constant) throw inputError(place, `the width of the result of '${name.text}' is not known; give it a type`);
    caller.addCall(unit, place);
    return typed(result, { op: "call", routine, args, width: result.width });
  }

  private instance(syntax: FunctionSyntax, kinds: readonly (Type | Constant)[], place: Span): Instance {
    const key = kinds.map((kind) => (kind.kind === "constant" ? kind.value : typeName(kind))).join(", ");
    return getOrCreate(
      getOrCreate(this.instances, syntax, () => new Map()),
      key,
      () => {
        if (this.active.has(syntax)) throw inputError(place, `'${syntax.name.text}' calls itself`);
        if (this.active.size === MAX_NESTING) throw inputError(place, CALLS_TOO_DEEP);
        this.active.add(syntax);
        try {
          return this.checkFunction(syntax, kinds);
        } catch (error) {
          const isGeneric = syntax.parameters.some(({ value }) => !value);
          throw isGeneric ? withNote(error, place, `in this call of ${syntax.name.text}(${key})`) : error;
        } finally {
          this.active.delete(syntax);
        }
      },
    );
  }

  private checkFunction(syntax: FunctionSyntax, kinds: readonly (Type | Constant)[]): Instance {
    const { name, body } = syntax;
    const scope = this.globals.nested();
    const types = kinds.filter((kind) => kind.kind !== "constant");
    let index = 0;
    kinds.forEach((kind, at) => {
      const binding = kind.kind === "constant" ? kind : typed(kind, { op: "local", index: index++, width: kind.width });
      scope.declare(syntax.parameters[at].name, binding);
    });
    const declared = syntax.result && typeOf(syntax.result, scope);
    const unit = new Unit(this, declared ?? NO_RESULT);
    for (const type of types) unit.addLocal(type);
    const finish = (result: Type, statements: Routine["body"], constant?: Constant): Instance => {
      const routine = {
        name: name.text,
        body: statements,
        locals: unit.locals,
        parameters: types.length,
        resultWidth: result.width,
      };
      return { routine, result, unit, constant };
    };

    if (isBlock(body)) {
      const statements = checkBlock(body, scope, unit);
      if (declared && !alwaysLeaves(statements))
        throw inputError(name, `'${name.text}' can end without returning a value`);
      return finish(unit.result, statements);
    }
    const term = checkExpression(body, scope, unit);
    if (!declared && term.kind === "constant") return finish(NO_RESULT, [], term);
    if (!declared && term.kind === "typed" && term.type.width === 0)
      return finish(NO_RESULT, [{ op: "evaluate", value: term.value }]);
    const result = declared ?? requireTyped(term).type;
    return finish(result, [{ op: "return", value: valueAs(term, result) }]);
  }
}

/** Adds to bad input the place that led to it. */
export function withNote(error: unknown, place: Span, message: string): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(
    error.diagnostics.map((each) => ({ ...each, notes: [...(each.notes ?? []), { place, message }] })),
  );
}
