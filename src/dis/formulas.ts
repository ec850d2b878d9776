// Writes the values of relocations as assembly expressions.
import type { Operator } from "../isa/model.ts";
import { hex } from "../support/bytes.ts";
import { type Expression, isLabelOperator } from "../support/expression.ts";
import type { Binary, Formula } from "./binary.ts";

export const numberText = (value: bigint, hexFrom = 4096n): string =>
  value > -hexFrom && value < hexFrom ? `${value}` : hex(value);

/** Text to append, which adds the number. */
export const addendText = (value: bigint): string =>
  value === 0n ? "" : value < 0n ? ` - ${numberText(-value)}` : ` + ${numberText(value)}`;

export interface Sum {
  readonly terms: readonly { readonly formula: Formula; readonly isAdded: boolean }[];
  readonly addend: bigint;
}

export function sumOf(formula: Formula, isAdded = true): Sum {
  if (formula.kind === "number") return { terms: [], addend: isAdded ? formula.value : -formula.value };
  if (formula.kind !== "binary" || (formula.operator !== "+" && formula.operator !== "-")) {
    return { terms: [{ formula, isAdded }], addend: 0n };
  }
  const [left, right] = [sumOf(formula.left, isAdded), sumOf(formula.right, isAdded === (formula.operator === "+"))];
  return { terms: [...left.terms, ...right.terms], addend: left.addend + right.addend };
}

/** The address that lies a distance from "here" plus `base`. */
export function addressAt({ terms, addend }: Sum, base: bigint): Sum {
  const here = terms.find(({ formula, isAdded }) => !isAdded && formula.kind === "leaf" && formula.leaf === "here");
  const added = { formula: { kind: "leaf", leaf: "here" }, isAdded: true } as const;
  return { terms: here ? terms.filter((term) => term !== here) : [added, ...terms], addend: addend + base };
}

/** The argument for which an operator's body comes to the sum. The assembler has merged the numbers that both add. */
function argumentFor(body: Expression<number>, { terms, addend }: Sum): Sum | undefined {
  if (body.kind === "leaf") return { terms, addend };
  if (body.kind !== "binary" || body.right.kind !== "number") return undefined;
  const { operator, left, right } = body;
  if (operator === "+" || operator === "-") {
    return argumentFor(left, { terms, addend: operator === "+" ? addend - right.value : addend + right.value });
  }
  const formula = terms.length === 1 && terms[0].isAdded && addend === 0n ? terms[0].formula : undefined;
  if (formula?.kind !== "binary" || formula.operator !== operator) return undefined;
  const isSame = formula.right.kind === "number" && formula.right.value === right.value;
  return isSame ? argumentFor(left, sumOf(formula.left)) : undefined;
}

export class FormulaWriter {
  constructor(
    private readonly binary: Binary,
    private readonly operators: ReadonlyMap<string, Operator>,
  ) {}

  /** `here` is the text for the address of the relocation. */
  write(sum: Sum, here = "."): string {
    // Only a sum with an operation in it can be an operator's work.
    for (const [name, { parameters, notation, body, usesPc, partner }] of sum.terms.some(isOperation)
      ? this.operators
      : []) {
      const argument = parameters === 1 && !usesPc && partner === undefined ? argumentFor(body, sum) : undefined;
      if (!argument || argument.terms === sum.terms) continue;
      const operand = this.write(argument, here);
      if (notation === "postfix") return operand + name;
      if (notation === "prefix" && /^[\w.]+$/.test(operand)) return name + operand;
      return `${notation ? "" : "%"}${name}(${operand})`;
    }
    let { addend } = sum;
    const terms = sum.terms.map(({ formula, isAdded }) => {
      const label = formula.kind === "leaf" && formula.leaf !== "here" ? formula.leaf : undefined;
      if (label?.name === "" && typeof label.value === "object") {
        const { section } = label.value;
        const offset = isAdded && addend >= 0n && addend <= section.size ? addend : 0n;
        addend -= offset;
        return { isAdded, text: this.binary.labelAt({ section, offset: Number(offset) }).name };
      }
      const text = this.term(formula, here);
      return { isAdded, text: formula.kind === "leaf" || isLone(sum) ? text : `(${text})` };
    });
    if (terms.length === 0) return numberText(addend);
    const text = terms.map(({ isAdded, text }) => `${isAdded ? "+" : "-"} ${text}`).join(" ");
    return text.replace(/^\+ /, "") + addendText(addend);
  }

  /** Adds brackets where they are needed for the text to be an operand of any operator. */
  enclosed(formula: Formula, here: string): string {
    const text = this.write(sumOf(formula), here);
    return /^[\w.]+$|^%\w+\([^()]*\)$/.test(text) ? text : `(${text})`;
  }

  private term(formula: Formula, here: string): string {
    const inner = (operand: Formula) => this.enclosed(operand, here);
    switch (formula.kind) {
      case "number":
        return numberText(formula.value);
      case "leaf":
        return formula.leaf === "here" ? here : formula.leaf.name || "0";
      case "unary":
        if (isLabelOperator(formula.operator))
          return `%${formula.operator}(${this.write(sumOf(formula.operand), here)})`;
        return formula.operator + inner(formula.operand);
      case "binary":
        return `${inner(formula.left)} ${formula.operator} ${inner(formula.right)}`;
      case "choice":
        return `${inner(formula.condition)} ? ${inner(formula.ifTrue)} : ${inner(formula.ifFalse)}`;
    }
  }
}

const isOperation = ({ formula }: Sum["terms"][number]) => formula.kind !== "leaf";
const isLone = ({ terms, addend }: Sum) => terms.length === 1 && terms[0].isAdded && addend === 0n;
