// Packs the table of a resource bundle, which the JDK builds by code from thousands of string literals.
//
// In an image each literal takes two objects, and a word for each character. Packed, a character mostly takes a byte,
// and there is no code to compile. isaforge.text.PackedTable reads the format: every number has seven bits to a byte,
// low bits first, and an item starts with its kind.
import type { Bytecode, Code, Constant } from "../classfile/bytecode.ts";
import type { MethodDef } from "../classfile/model.ts";
import { CodeBuilder } from "./code-builder.ts";
import { invoke } from "./conversions.ts";

const TABLE = "[[Ljava/lang/Object;";
/** An array's kind is its place here. It has its length, and then its elements. */
const ARRAY_CLASSES = ["[Ljava/lang/String;", "[[Ljava/lang/String;", "[Ljava/lang/Object;", TABLE];
/** A string has its length and its characters. A repeat has the number of an earlier string or array. */
const Kind = { null: 4, string: 5, repeat: 6 };
/** A shorter method would save less than the code that unpacks it takes. */
const MIN_INSTRUCTIONS = 200;

type Item = string | null | { readonly kind: number; readonly elements: Item[] };

export const givesBundleContents = ({ name, descriptor }: MethodDef): boolean =>
  name === "getContents" && descriptor === `()${TABLE}`;

/** Leaves the code as it is, unless all that it does is to build arrays of strings. */
export function withPackedTable(code: Code, owner: string): Code {
  const table = code.instructions.length >= MIN_INSTRUCTIONS ? evaluate(code.instructions) : undefined;
  if (table === undefined) return code;
  const elements = pack(table).map((value): Constant => ({ type: "int", value }));
  const constant: Constant = { type: "array", className: "[I", length: elements.length, elements, owner };
  const unpack = invoke("static", "isaforge/text/PackedTable", "unpack", `([I)${TABLE}`);
  return new CodeBuilder().emit({ op: "const", constant }, unpack, { op: "return", kind: "ref" }).finish(1);
}

function evaluate(instructions: readonly Bytecode[]): Item | undefined {
  const stack: (Item | number | undefined)[] = [];
  const locals: typeof stack = [];
  for (const bytecode of instructions) {
    if (bytecode.op === "const" && (bytecode.constant.type === "int" || bytecode.constant.type === "string")) {
      stack.push(bytecode.constant.value);
    } else if (bytecode.op === "stack" && bytecode.operation === "dup") {
      stack.push(stack.at(-1));
    } else if (bytecode.op === "load") {
      stack.push(locals[bytecode.local]);
    } else if (bytecode.op === "store") {
      locals[bytecode.local] = stack.pop();
    } else if (bytecode.op === "newarray") {
      const [length, kind] = [stack.pop(), ARRAY_CLASSES.indexOf(bytecode.className)];
      if (typeof length !== "number" || kind < 0 || bytecode.dimensions > 1) return undefined;
      stack.push({ kind, elements: new Array(length).fill(null) });
    } else if (bytecode.op === "arraystore") {
      const [array, index, element] = stack.splice(-3);
      if (typeof array !== "object" || !array || typeof index !== "number") return undefined;
      if (element === undefined || typeof element === "number") return undefined;
      array.elements[index] = element;
    } else {
      const result = stack.pop();
      return bytecode.op === "return" && typeof result === "object" ? result : undefined;
    }
  }
  return undefined;
}

/** Four bytes to a word, the first in the lowest bits. The first number counts the strings and arrays. */
function pack(table: Item): number[] {
  const numbers: number[] = [];
  const places = new Map<Item, number>();
  const add = (item: Item): void => {
    const earlier = places.get(item);
    if (item === null || earlier !== undefined) {
      numbers.push(...(earlier === undefined ? [Kind.null] : [Kind.repeat, earlier]));
      return;
    }
    places.set(item, places.size);
    if (typeof item === "string") {
      numbers.push(Kind.string, item.length);
      for (let index = 0; index < item.length; index++) numbers.push(item.charCodeAt(index));
    } else {
      numbers.push(item.kind, item.elements.length);
      for (const element of item.elements) add(element);
    }
  };
  add(table);

  const bytes: number[] = [];
  for (let rest of [places.size].concat(numbers)) {
    for (; rest >= 0x80; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
    bytes.push(rest);
  }
  const words = new Array<number>(Math.ceil(bytes.length / 4)).fill(0);
  bytes.forEach((byte, index) => {
    words[index >> 2] |= byte << (8 * (index & 3));
  });
  return words;
}
