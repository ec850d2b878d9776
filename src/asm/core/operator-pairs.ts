// Operators that come in pairs, such as `%pcrel_hi` and `%pcrel_lo`.
//
// The argument of the second is the label of a line that uses the first, its partner. It is worked out from the
// arguments and the address of that line. If the line comes later, an unlisted symbol stands in for the result.
import type { Operator } from "../../isa/model.ts";
import { inputError } from "../../support/diagnostics.ts";
import { getOrCreate } from "../../support/maps.ts";
import type { Reporter } from "../errors/reporter.ts";
import type { Site } from "../errors/site.ts";
import type { Pairs } from "../syntax/expressions.ts";
import { AsmSymbol, compute, soleTerm, type Term, type Value, valueAt } from "../values/values.ts";
import type { SymbolTable } from "./symbol-table.ts";

interface Context {
  readonly symbols: SymbolTable;
  readonly reporter: Reporter;
  readonly site: Site;
}

/** An address as it is known while the source is read: an offset from a fragment, or from nothing if it is a number. */
function placeOf(address: Value): { base: Term["unknown"] | undefined; offset: bigint } | undefined {
  if (typeof address === "bigint") return { base: undefined, offset: address };
  const base = soleTerm(address)?.unknown;
  return base && { base, offset: address.addend };
}

export class OperatorPairs implements Pairs {
  private readonly partners = new Map<Operator, string>();
  /** The arguments and then the address of each use of a partner: by its base, and then by its name and offset. */
  private readonly uses = new Map<Term["unknown"] | undefined, Map<string, readonly Value[]>>();
  private readonly waiting: { readonly result: AsmSymbol; readonly operator: Operator; readonly label: Value }[] = [];

  constructor(
    operators: ReadonlyMap<string, Operator>,
    private readonly asm: Context,
  ) {
    const names = new Set([...operators.values()].map(({ partner }) => partner));
    for (const [name, operator] of operators) if (names.has(name)) this.partners.set(operator, name);
  }

  noteUse(operator: Operator, args: readonly Value[], addressOfLine: () => Value): void {
    const name = this.partners.get(operator);
    if (name === undefined) return;
    const address = addressOfLine();
    const place = placeOf(address);
    if (place) getOrCreate(this.uses, place.base, () => new Map()).set(`${name} ${place.offset}`, [...args, address]);
  }

  complete(operator: Operator, label: Value): Value {
    const known = this.valueFrom(operator, label);
    if (known !== undefined) return known;
    const result = new AsmSymbol(`%${operator.partner}`, "unlisted", this.asm.site);
    this.waiting.push({ result, operator, label });
    return valueAt(result, 0n);
  }

  /** Called once the source has been read. */
  finish(): void {
    for (const { result, operator, label } of this.waiting) {
      this.asm.reporter.attempt(result.site, () => {
        result.definition = 0n;
        const value = this.valueFrom(operator, label);
        if (value === undefined) {
          const wanted = `the label of a line in this file that uses '%${operator.partner}'`;
          throw inputError(undefined, `the argument of this operator must be ${wanted}`);
        }
        result.definition = value;
      });
    }
  }

  private valueFrom({ partner, body }: Operator, label: Value): Value | undefined {
    const place = placeOf(this.asm.symbols.refine(label));
    const use = place && this.uses.get(place.base)?.get(`${partner} ${place.offset}`);
    return use && compute(body, (index) => use[index]);
  }
}
