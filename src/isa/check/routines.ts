// Checks behaviours and functions. A function whose parameters lack types is checked anew for each set of arguments.
import { type Diagnostic, InputError, inputError } from "../../support/diagnostics.ts";
import { getOrCreate } from "../../support/maps.ts";
import type { Span } from "../../support/source.ts";
import type { Routine, Statement } from "../behaviour.ts";
import type { Memory } from "../model.ts";
import { MAX_NESTING } from "../parse/lexer.ts";
import { type Body, type Expr, type FunctionSyntax, isBlock } from "../parse/syntax.ts";
import { checkTarget } from "./assignments.ts";
import { NO_RESULT } from "./built-ins.ts";
import { argumentCount, typeOf } from "./constants.ts";
import { checkExpression } from "./expressions.ts";
import { CALLS_TOO_DEEP, OperationCounter, RoutineContext } from "./routine-context.ts";
import { BOOLEAN, type Constant, type Scope, type Type, type Typed, typed, typeName } from "./scope.ts";
import { alwaysLeaves, checkBlock, checkInner } from "./statements.ts";
import { conditionValue, requireTyped, type Term, valueAs } from "./terms.ts";

/** A function, checked for one choice of types and constants. */
interface Instance {
  readonly routine: Routine;
  readonly result: Type;
  readonly context: RoutineContext;
  /** Set if the body is just this constant. */
  readonly constant?: Constant;
}

export class Checker {
  readonly counter = new OperationCounter();
  /** By place, since one line is checked again for each form that it belongs to. */
  readonly warnings = new Map<Span, Diagnostic>();
  private readonly instances = new Map<FunctionSyntax, Map<string, Instance>>();
  private active = new Set<FunctionSyntax>();
  private storesDirectly = false;

  constructor(
    readonly globals: Scope,
    readonly codeMemory: Memory,
  ) {}

  /** `bodies` are those of the groups, outermost first, and then the instruction's own. */
  behaviour(name: string, bodies: readonly Body[], scope: Scope): Routine {
    const context = this.startRoutine(NO_RESULT);
    return { name, body: checkInner(bodies, scope, context), locals: context.locals, parameters: 0, resultWidth: 0 };
  }

  /** Checks a routine whose stores, and those of the functions that it calls, pass by the setters of memories. */
  withDirectStores<Result>(check: () => Result): Result {
    if (this.storesDirectly) return check();
    const { active } = this;
    this.storesDirectly = true;
    this.active = new Set(); // A setter may call the function whose store has led to it.
    try {
      return check();
    } finally {
      this.storesDirectly = false;
      this.active = active;
    }
  }

  condition(name: string, expr: Expr): Routine {
    const value = conditionValue(checkExpression(expr, this.globals, this.startRoutine(BOOLEAN)));
    return { name, body: [{ op: "return", value }], locals: [], parameters: 0, resultWidth: 1 };
  }

  /** A routine that returns the expression and, if that can be assigned, one that assigns operand 0 to it. */
  access(expr: Expr): { read: Routine; write?: Routine } {
    const routine = ({ locals }: RoutineContext, body: Routine["body"], resultWidth = 0) => {
      return { name: "gdb", body, locals, parameters: 0, resultWidth };
    };
    const [reading, writing] = [this.startRoutine(NO_RESULT), this.startRoutine(NO_RESULT)];
    const { type, value } = requireTyped(checkExpression(expr, this.globals, reading));
    const read = routine(reading, [{ op: "return", value }], type.width);
    const given = { ...typed(type, { op: "operand", index: 0, width: type.width }), span: expr.span };
    const prelude: Statement[] = [];
    let target: ReturnType<typeof checkTarget>;
    try {
      target = checkTarget(expr, this.globals, writing, prelude, false);
    } catch (error) {
      if (error instanceof InputError) return { read };
      throw error;
    }
    const assignment = target.write(given);
    return { read, write: routine(writing, [...prelude, assignment]) };
  }

  checkAlias(meaning: Expr): void {
    checkExpression(meaning, this.globals, this.startRoutine(NO_RESULT));
  }

  /** A function whose parameters all have types can be checked even if nothing calls it. */
  checkUnused(syntax: FunctionSyntax): void {
    const written = syntax.parameters.flatMap(({ value }) => value ?? []);
    if (written.length < syntax.parameters.length) return;
    const types = written.map((type) => typeOf(type, this.globals));
    this.instance(syntax, types, syntax.name);
  }

  private startRoutine(result: Type): RoutineContext {
    const { codeMemory, counter, storesDirectly } = this;
    const warn = (place: Span, message: string) => this.warnings.set(place, { severity: "warning", place, message });
    return new RoutineContext(result, codeMemory, counter, (...args) => this.call(...args), storesDirectly, warn);
  }

  private call(syntax: FunctionSyntax, terms: readonly Term[], caller: RoutineContext, place: Span): Typed | Constant {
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
    const { routine, result, context, constant } = this.instance(syntax, kinds, place);
    if (constant && args.length === 0) return constant;
    if (constant) throw inputError(place, `the width of the result of '${name.text}' is not known; give it a type`);
    caller.addCall(context, place);
    return typed(result, { op: "call", routine, args, width: result.width });
  }

  private instance(syntax: FunctionSyntax, kinds: readonly (Type | Constant)[], place: Span): Instance {
    const key = kinds.map((kind) => (kind.kind === "constant" ? kind.value : typeName(kind))).join(", ");
    const instances = getOrCreate(this.instances, syntax, () => new Map());
    return getOrCreate(instances, this.storesDirectly ? `${key} directly` : key, () => {
      if (this.active.has(syntax)) throw inputError(place, `'${syntax.name.text}' calls itself`);
      if (this.active.size === MAX_NESTING) throw inputError(place, CALLS_TOO_DEEP);
      this.active.add(syntax);
      try {
        const check = () => this.checkFunction(syntax, kinds);
        return this.globals.find(syntax.name.text)?.kind === "memory" ? this.withDirectStores(check) : check();
      } catch (error) {
        const isGeneric = syntax.parameters.some(({ value }) => !value);
        throw isGeneric ? withNote(error, place, `in this call of ${syntax.name.text}(${key})`) : error;
      } finally {
        this.active.delete(syntax);
      }
    });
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
    const context = this.startRoutine(declared ?? NO_RESULT);
    for (const type of types) context.addLocal(type);
    const heading = { name: name.text, locals: context.locals, parameters: types.length };
    const finish = (result: Type, statements: Routine["body"], constant?: Constant): Instance => {
      return { routine: { ...heading, body: statements, resultWidth: result.width }, result, context, constant };
    };

    if (isBlock(body)) {
      const statements = checkBlock(body, scope, context);
      if (declared && !alwaysLeaves(statements))
        throw inputError(name, `'${name.text}' can end without returning a value`);
      return finish(context.result, statements);
    }
    const term = checkExpression(body, scope, context);
    if (!declared && term.kind === "constant") return finish(NO_RESULT, [], term);
    if (!declared && term.kind === "typed" && term.type.width === 0)
      return finish(NO_RESULT, [{ op: "evaluate", value: term.value }]);
    const result = declared ?? requireTyped(term).type;
    return finish(result, [{ op: "return", value: valueAs(term, result) }]);
  }
}

/** Adds a note to each diagnostic of an `InputError`. Any other error is returned as it is. */
export function withNote(error: unknown, place: Span, message: string): unknown {
  if (!(error instanceof InputError)) return error;
  const note = { place, message };
  return new InputError(error.diagnostics.map((each) => ({ ...each, notes: [...(each.notes ?? []), note] })));
}
