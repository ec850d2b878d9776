// Builds the functions that a description adds to the expressions of assembly.
import { inputError } from "../../support/diagnostics.ts";
import { leavesIn } from "../../support/expression.ts";
import { didYouMean } from "../../support/suggest.ts";
import { toIntegerExpression } from "../check/constants.ts";
import { type Scope, typed, unsignedType } from "../check/scope.ts";
import type { Operator } from "../model.ts";
import { textOf } from "../parse/literals.ts";
import type { DeclarationOf } from "../parse/syntax.ts";
import { operatorNotation } from "./habits.ts";

type Operators = ReadonlyMap<string, Operator>;

const leafNumbered = (index: number) => typed(unsignedType(64), { op: "operand", index, width: 64 });

export function buildOperator(declaration: DeclarationOf<"operator">, globals: Scope, earlier: Operators): Operator {
  const { name, parameters } = declaration;
  const notation = operatorNotation(name, parameters.length);
  const outer = globals.nested();
  if (!globals.find("pc")) outer.provide("pc", leafNumbered(parameters.length));
  const scope = outer.nested();
  for (const [index, parameter] of parameters.entries()) {
    if (parameter.value)
      throw inputError(parameter.value.span, "an operator's parameters are whole numbers, and have no type");
    scope.declare(parameter.name, leafNumbered(index));
  }
  const body = toIntegerExpression(declaration.body, scope, earlier);
  const usesPc = leavesIn(body).includes(parameters.length);
  const partner = partnerOf(declaration, earlier);
  return { parameters: partner === undefined ? parameters.length : 1, notation, body, usesPc, partner };
}

function partnerOf({ partner: token, parameters }: DeclarationOf<"operator">, earlier: Operators): string | undefined {
  if (!token) return undefined;
  const name = textOf(token).toLowerCase();
  const partner = earlier.get(name);
  if (!partner) throw inputError(token, `unknown operator '${name}'${didYouMean(name, earlier.keys())}`);
  if (partner.partner !== undefined) throw inputError(token, `'${name}' takes its arguments from another itself`);
  if (partner.parameters !== parameters.length) {
    throw inputError(token, `this operator takes the arguments of '${name}', so it needs as many parameters`);
  }
  return name;
}
