// Values of expressions, known or not.
//
// What is not a number yet is a sum: a number plus multiples of unknowns. Two labels that share an unknown cancel in
// their difference. While the source is read, the unknowns are symbols yet to be defined and the starts of fragments.
// Relaxation replaces a fragment by its section, and what then remains is for the linker.

import type { ElfSymbol } from "../../elf/model.ts";
import {
  ArithmeticError,
  BINARY,
  type BinaryOperator,
  type Expression,
  exact,
  isLabelOperator,
  type LabelOperator,
  NotALabelError,
  UNARY,
} from "../../support/expression.ts";
import { MAX_OPERATIONS } from "../errors/limits.ts";
import type { Site } from "../errors/site.ts";
import type { Fragment, SectionLayout } from "./section-layout.ts";

/** What the linker knows of a symbol or a section besides its address, such as its bank. */
export interface LabelProperty {
  readonly kind: "property";
  readonly operator: LabelOperator;
  readonly owner: AsmSymbol | SectionLayout;
}

/** An operation other than adding or scaling, on values that are not all known. */
interface Pending {
  readonly kind: "pending";
  readonly expression: Expression<Value>;
  readonly operations: number;
}

type Unknown = AsmSymbol | Fragment | SectionLayout | LabelProperty | Pending;

export interface Term {
  readonly unknown: Unknown;
  readonly factor: bigint;
  /** The label that brought the term in, for a relocation to name. */
  readonly label?: AsmSymbol;
}

export interface Sum {
  readonly terms: readonly Term[];
  readonly addend: bigint;
}

export type Value = bigint | Sum;

export class AsmSymbol {
  readonly kind = "symbol";
  private value: Value | undefined;
  /** Set for a label. */
  section: SectionLayout | undefined;
  /** Where a label lies, unless its address is a number from the start. */
  fragment: Fragment | undefined;
  within = 0;
  /** Whether `.set` may give it another value. */
  isVariable = false;
  /** Undefined until a directive such as `.globl` declares it. */
  binding: ElfSymbol["binding"] | "extern" | undefined;
  type: ElfSymbol["type"] = "none";
  size = 0;
  /** The symbol table's cache of its refined value, which holds while the table's epoch is `epoch`. */
  known: Value = 0n;
  epoch = -1;
  isResolving = false;
  /** Whether a line has taken its definition, which a later `.weak` cannot undo. */
  isBound = false;

  constructor(
    readonly name: string,
    /**
     * `.name` is "private". `.Lname` and `1:` are "unlisted", and get no entry in the object. Both kinds must be
     * defined in this file.
     */
    readonly visibility: "plain" | "private" | "unlisted",
    /** Where it is defined or, until then, first named. */
    public site: Site,
  ) {}

  /** A label's value is made only when it is asked for, which for most is never. */
  get definition(): Value | undefined {
    if (this.fragment) this.value ??= valueAt(this.fragment, BigInt(this.within), this);
    return this.value;
  }

  set definition(value: Value | undefined) {
    this.value = value;
  }

  get isDefined(): boolean {
    return this.fragment !== undefined || this.value !== undefined;
  }

  /** Whether it is a label whose fragment is known, and that the linker cannot replace. */
  get isPlaced(): boolean {
    return this.fragment !== undefined && this.binding !== "weak";
  }
}

export const valueAt = (unknown: Unknown, addend: bigint, label?: AsmSymbol): Sum => {
  return { terms: [{ unknown, factor: 1n, label }], addend };
};

export function addressIn(section: SectionLayout, offset: number, label?: AsmSymbol): Value {
  const { address } = section.header;
  return address === undefined ? valueAt(section, BigInt(offset), label) : address + BigInt(offset);
}

/** Stands in for an address that cannot be told yet. What is computed from it is never kept. */
export const UNKNOWN = valueAt({ kind: "pending", expression: { kind: "number", value: 0n }, operations: 0 }, 0n);

/** The one term of `unknown + addend`. */
export const soleTerm = (value: Value): Term | undefined =>
  typeof value !== "bigint" && value.terms.length === 1 && value.terms[0].factor === 1n ? value.terms[0] : undefined;

/** Whether the value is a place in a section of this file. */
export function isAddress(value: Value): boolean {
  const kind = soleTerm(value)?.unknown.kind;
  return kind === "fragment" || kind === "section";
}

export function propertyOf(operator: LabelOperator, address: Value): LabelProperty {
  const term = soleTerm(address);
  const unknown = term?.label ?? term?.unknown;
  const owner = unknown?.kind === "fragment" ? unknown.section : unknown;
  if (owner?.kind === "symbol" || owner?.kind === "section") return { kind: "property", operator, owner };
  throw new NotALabelError(operator, typeof address === "bigint" ? "a number" : "none");
}

function operationsIn(value: Value): number {
  if (typeof value === "bigint") return 0;
  const operations = ({ unknown }: Term) => 1 + (unknown.kind === "pending" ? unknown.operations : 0);
  return value.terms.reduce((count, term) => count + operations(term), 0);
}

function sumOf(terms: readonly Term[], addend: bigint): Value {
  exact(addend);
  if (terms.length === 0) return addend;
  const sum = { terms, addend };
  if (operationsIn(sum) > MAX_OPERATIONS) {
    throw new ArithmeticError(`an expression may have at most ${MAX_OPERATIONS} operations on unknown values`);
  }
  return sum;
}

/** `left + factor * right`. */
export function combine(left: Value, right: Value, factor = 1n): Value {
  if (typeof right === "bigint") {
    if (typeof left === "bigint") return left + factor * right;
    return right === 0n ? left : sumOf(left.terms, left.addend + factor * right);
  }
  // A label plus a number, and the distance between two labels, are common enough to be spared the general way.
  if (typeof left === "bigint" && factor === 1n) return combine(right, left);
  const sole = factor === -1n ? soleTerm(left) : undefined;
  if (sole && typeof left !== "bigint" && sole.unknown === soleTerm(right)?.unknown) {
    return sumOf([], left.addend - right.addend);
  }
  const terms = typeof left === "bigint" ? [] : [...left.terms];
  for (const term of factor === 0n ? [] : right.terms) {
    const index = terms.findIndex(({ unknown }) => unknown === term.unknown);
    const total = exact(factor * term.factor + (index < 0 ? 0n : terms[index].factor));
    if (index >= 0) terms.splice(index, 1);
    if (total !== 0n) terms.push(total === term.factor ? term : { ...term, factor: total });
  }
  return sumOf(terms, (typeof left === "bigint" ? left : left.addend) + factor * right.addend);
}

const leaf = (value: Value): Expression<Value> => ({ kind: "leaf", leaf: value });

function pending(expression: Expression<Value>, ...operands: Value[]): Value {
  const operations = operands.reduce((count: number, operand) => count + operationsIn(operand), 0);
  return sumOf([{ unknown: { kind: "pending", expression, operations }, factor: 1n }], 0n);
}

/** An expression that is left to the linker just as it is. */
export const postponed = (expression: Expression<Value>): Value => pending(expression);

function apply(operator: BinaryOperator, left: Value, right: Value): Value {
  if (typeof left === "bigint" && typeof right === "bigint") return BINARY[operator](left, right);
  if (operator === "+" || operator === "-") return combine(left, right, operator === "+" ? 1n : -1n);
  if (operator === "*" && typeof left === "bigint") return combine(0n, right, left);
  if (operator === "*" && typeof right === "bigint") return combine(0n, left, right);
  if (operator === "&&" && right === 0n) return 0n;
  // Addresses in one section can be compared before the section is placed.
  if (COMPARISONS.has(operator)) {
    const difference = typeof left === "bigint" || typeof right === "bigint" ? undefined : combine(left, right, -1n);
    if (typeof difference === "bigint") return BINARY[operator](difference, 0n);
  }
  return pending({ kind: "binary", operator, left: leaf(left), right: leaf(right) }, left, right);
}

const COMPARISONS = new Set<BinaryOperator>(["==", "!=", "<", "<=", ">", ">="]);

/** Evaluates as far as the leaves are known. */
export function compute<Leaf>(expression: Expression<Leaf>, lookUp: (leaf: Leaf) => Value): Value {
  switch (expression.kind) {
    case "number":
      return expression.value;
    case "leaf":
      return lookUp(expression.leaf);
    case "unary": {
      const { operator } = expression;
      const operand = compute(expression.operand, lookUp);
      if (typeof operand === "bigint") return UNARY[operator](operand);
      if (operator === "-") return combine(0n, operand, -1n);
      if (isLabelOperator(operator)) return valueAt(propertyOf(operator, operand), 0n);
      return pending({ kind: "unary", operator, operand: leaf(operand) }, operand);
    }
    case "binary": {
      const { operator } = expression;
      const left = compute(expression.left, lookUp);
      if (typeof left === "bigint" && operator === (left === 0n ? "&&" : "||")) return left === 0n ? 0n : 1n;
      const mayBeSkipped = typeof left !== "bigint" && (operator === "&&" || operator === "||");
      return apply(operator, left, (mayBeSkipped ? computeBranch : compute)(expression.right, lookUp));
    }
    case "choice": {
      const test = compute(expression.condition, lookUp);
      if (typeof test === "bigint") return compute(test === 0n ? expression.ifFalse : expression.ifTrue, lookUp);
      const [yes, no] = [expression.ifTrue, expression.ifFalse].map((branch) => computeBranch(branch, lookUp));
      return pending({ kind: "choice", condition: leaf(test), ifTrue: leaf(yes), ifFalse: leaf(no) }, test, yes, no);
    }
  }
}

/** A branch that may not be taken must not fail yet, as in `n ? 8 / n : 0`. It is left as a division by zero. */
function computeBranch<Leaf>(expression: Expression<Leaf>, lookUp: (leaf: Leaf) => Value): Value {
  try {
    return compute(expression, lookUp);
  } catch (error) {
    if (!(error instanceof ArithmeticError) || error.message !== "division by zero") throw error;
    return pending({ kind: "binary", operator: "/", left: leaf(1n), right: leaf(0n) });
  }
}

/** Replaces each unknown by what `resolve` knows of it, if anything. */
export function refine(value: Value, resolve: (term: Term) => Value | undefined): Value {
  if (typeof value === "bigint") return value;
  const inner = (operand: Value) => refine(operand, resolve);
  let result: Value = value.addend;
  for (const term of value.terms) {
    const { unknown, factor, label } = term;
    const known = unknown.kind === "pending" ? compute(unknown.expression, inner) : resolve(term);
    const replacement = known ?? valueAt(unknown, 0n, label);
    result = result === 0n && factor === 1n ? replacement : combine(result, replacement, factor);
  }
  return typeof result === "bigint" ? sumOf([], result) : result;
}

/** The symbols, fragments and sections that a value depends on, through its pending operations too. */
export function unknownsIn(value: Value): Unknown[] {
  const found: Unknown[] = [];
  const placeOf = ({ owner }: LabelProperty) =>
    (owner.kind === "symbol" && owner.binding !== "weak" && owner.section) || owner;
  refine(value, ({ unknown }) => void found.push(unknown.kind === "property" ? placeOf(unknown) : unknown));
  return found;
}
