// Checks the `memory` and `register` declarations.
import { MAX_UNIT_BITS } from "../../support/bit-field.ts";
import { inputError } from "../../support/diagnostics.ts";
import { didYouMean } from "../../support/suggest.ts";
import { constantOf, integerIn, MAX_WIDTH } from "../check/constants.ts";
import { constant, type Scope, type Type } from "../check/scope.ts";
import { valueAs } from "../check/terms.ts";
import type { Memory, Register } from "../model.ts";
import type { DeclarationOf, Expr } from "../parse/syntax.ts";

export const MAX_REGISTER_ELEMENTS = 1 << 20;

const NUMBER_PROPERTIES = ["unit", "address", "size"];
const DEFAULT_ADDRESS_BITS = 32;
const BYTE_ORDERS = ["little", "big"];

/** The value of each property of a declaration. Those in `flags` have none. */
export function readProperties(
  what: string,
  properties: DeclarationOf<"memory">["properties"],
  valued: readonly string[],
  flags: readonly string[],
): Map<string, Expr | undefined> {
  const given = new Map<string, Expr | undefined>();
  for (const { name: property, value } of properties) {
    const { text } = property;
    const known = [...valued, ...flags];
    if (!known.includes(text)) {
      const hint = didYouMean(text, known) || `; it has ${known.join(", ")}`;
      throw inputError(property, `a ${what} has no '${text}'${hint}`);
    }
    if (valued.includes(text) !== (value !== undefined))
      throw inputError(property, `'${text}' takes ${value ? "no" : "a"} ${what === "memory" ? "number" : "value"}`);
    if (given.has(text)) throw inputError(property, `'${text}' is given twice`);
    given.set(text, value);
  }
  return given;
}

export function buildMemory({ name, properties }: DeclarationOf<"memory">, index: number, scope: Scope): Memory {
  const given = readProperties("memory", properties, NUMBER_PROPERTIES, [...BYTE_ORDERS, "packed"]);
  const [unit, address, sizeExpr] = NUMBER_PROPERTIES.map((property) => given.get(property));
  if (!unit) throw inputError(name, `'${name.text}' needs 'unit BITS'`);
  const unitBits = integerIn(unit, scope, 1, MAX_UNIT_BITS, "the bits of a unit");
  if (given.has("little") && given.has("big"))
    throw inputError(name, `'${name.text}' cannot be both 'little' and 'big'`);

  const givenSize = sizeExpr && constantOf(sizeExpr, scope);
  const neededBits = givenSize ? Math.min((givenSize - 1n).toString(2).length, MAX_WIDTH) : DEFAULT_ADDRESS_BITS;
  const addressBits = address ? integerIn(address, scope, 1, MAX_WIDTH, "the bits of an address") : neededBits;
  const limit = 1n << BigInt(addressBits);
  const size = givenSize ?? limit;
  if (size < 1n || size > limit) throw inputError(sizeExpr?.span, `the size must be from 1 to ${limit}, not ${size}`);
  const packsBytes = given.has("packed");
  if (packsBytes && (unitBits % 8 !== 0 || unitBits === 8)) {
    throw inputError(unit.span, `a unit of a packed memory holds two or more whole bytes, not ${unitBits} bits`);
  }
  const endian = given.has("little") ? "little" : "big";
  return { name: name.text, index, unitBits, addressBits, size, endian, ...(packsBytes && { packsBytes }) };
}

export function buildRegister(syntax: DeclarationOf<"register">, index: number, type: Type, scope: Scope): Register {
  const count = syntax.count && integerIn(syntax.count, scope, 1, MAX_REGISTER_ELEMENTS, "the number of registers");
  if (syntax.zero && count === undefined)
    throw inputError(syntax.zero.span, "only an array of registers has a zero element");
  const zeroIndex = syntax.zero && integerIn(syntax.zero, scope, 0, (count ?? 1) - 1, "the index");
  const start =
    syntax.initial && valueAs({ ...constant(constantOf(syntax.initial, scope)), span: syntax.initial.span }, type);
  const initial = start?.op === "const" ? start.value : 0n;
  const { name, shared, isTransient } = syntax;
  if (isTransient && syntax.count) throw inputError(syntax.count.span, "a transient register cannot be an array");
  return { name: name.text, index, width: type.width, count, initial, zeroIndex, shared, isTransient };
}
