// Shows and changes the values of a Java program: primitives, objects, arrays and static fields.

import type { Value, Variable } from "../../../../debug/debuggee.ts";
import { checkIndex, commandError, integerOfWidth, NULL } from "../../../../debug/values.ts";
import { displayClass, displayType, isArrayClass, wordsOf } from "../../../../java/classfile/descriptor.ts";
import { Access, has } from "../../../../java/classfile/model.ts";
import type { DebugClass, DebugField } from "../../../../java/debug-info/debug-data.ts";
import { NULL_HANDLE, STATICS_HANDLE } from "../../../../java/machine/abi.ts";
import { printDouble, printFloat } from "../../../../java/machine/float-text.ts";
import type { Heap } from "../../../../java/machine/heap/heap.ts";
import { STRING } from "../../../../java/program/classes/runtime.ts";

const MAX_SHOWN_CHARACTERS = 200;
const BOXES = /^java\/lang\/(Boolean|Byte|Short|Character|Integer|Long|Float|Double)$/;
const INTEGER_BITS: Readonly<Record<string, number | undefined>> = { Z: 1, B: 8, S: 16, C: 16, I: 32, J: 64 };

/** Where a value is stored. */
interface Storage {
  readonly words: Int32Array;
  readonly at: number;
  /** The order of the two words of a long or double. */
  readonly isHighFirst: boolean;
  readonly path?: string;
  /** Keeps the collector informed. */
  readonly onWrite: (isReference: boolean) => void;
}

const scratch = new DataView(new ArrayBuffer(8));

export class JavaObjects {
  constructor(
    private readonly heap: Heap,
    private readonly words: Int32Array,
    private readonly isHighFirst: boolean,
    private readonly classes: readonly DebugClass[],
    private readonly classesByName: ReadonlyMap<string, DebugClass>,
  ) {}

  read(descriptor: string, place: Storage): Value {
    const { words, at, isHighFirst, path } = place;
    const [high, low] = wordsOf(descriptor) === 1 ? [at] : isHighFirst ? [at, at + 1] : [at + 1, at];
    const assign = (value: Value) => {
      encode(descriptor, value);
      words[high] = scratch.getInt32(0);
      if (low !== undefined) words[low] = scratch.getInt32(4);
      place.onWrite(descriptor.length > 1);
    };
    scratch.setInt32(0, words[high]);
    scratch.setInt32(4, low === undefined ? 0 : words[low]);
    const value = descriptor.length > 1 ? this.object(words[at]) : decode(descriptor);
    return { ...value, type: displayType(descriptor), path, assign };
  }

  object(handle: number): Value {
    if (handle === NULL_HANDLE) return NULL;
    const identity = { scalar: BigInt(handle), isReference: true };
    const type = this.classes.at(this.heap.classOf(handle));
    if (!type) return { ...identity, text: `object #${handle}` };
    if (isArrayClass(type.name)) return { ...identity, ...this.array(handle, type.name) };
    const members = () => this.fieldsOf(type, handle);
    const title = `${displayClass(type.name)} #${handle}`;
    const content =
      BOXES.test(type.name) || type.name === STRING ? members().find(({ name }) => name === "value") : undefined;
    if (content?.value.length === undefined) {
      return { ...identity, members, text: content ? `${title} = ${content.value.text}` : title };
    }
    const string = this.charactersOf(Number(content.value.scalar));
    const rest = string.length > MAX_SHOWN_CHARACTERS ? `… (${string.length} characters)` : "";
    return { ...identity, members, string, text: JSON.stringify(string.slice(0, MAX_SHOWN_CHARACTERS)) + rest };
  }

  /** A class as a value, whose members are its static fields. */
  staticsOf(type: DebugClass): Value {
    return { text: `class ${displayClass(type.name)}`, members: () => this.fieldsOf(type, STATICS_HANDLE) };
  }

  /** The class's own fields come first, then those that it inherits. */
  private fieldsOf(type: DebugClass, handle: number): Variable[] {
    const lineage = new Set([type]);
    for (const { superName = "" } of lineage) lineage.add(this.classesByName.get(superName) ?? type);
    const isStatic = handle === STATICS_HANDLE;
    return [...lineage].flatMap(({ name: className, fields }) =>
      fields
        .filter((field) => has(field, Access.static) === isStatic)
        .map((field) => this.field(handle, field, isStatic ? displayClass(className) : `#${handle}`)),
    );
  }

  /** Read on demand, so that a look at one field costs nothing for the others. */
  private field(handle: number, { name, descriptor, offset }: DebugField, owner: string): Variable {
    const read = () => {
      const at = this.heap.field(handle, offset, wordsOf(descriptor) === 2 ? 2 : 1);
      return this.read(descriptor, this.inHeap(handle, at, `${owner}.${name}`));
    };
    return {
      name,
      get value() {
        return read();
      },
    };
  }

  private array(handle: number, className: string): Value {
    const descriptor = className.slice(1);
    const length = this.heap.sizeOf(handle);
    const element = (index: bigint, count?: bigint) => {
      if (count !== undefined) throw commandError("an array takes one index");
      const at = this.heap.element(handle, checkIndex(index, length, "the array"), wordsOf(descriptor) === 2 ? 2 : 1);
      return this.read(descriptor, this.inHeap(handle, at, `#${handle}[${index}]`));
    };
    return { text: `${displayClass(className).replace("[]", `[${length}]`)} #${handle}`, length, element };
  }

  private inHeap(handle: number, at: number, path: string): Storage {
    const { heap, words, isHighFirst } = this;
    return { words, at, isHighFirst, path, onWrite: () => heap.noteWrite(handle, at) };
  }

  private charactersOf(array: number): string {
    const length = this.heap.sizeOf(array);
    const start = this.heap.range(array, 0, length);
    return Array.from(this.words.subarray(start, start + length), (unit) => String.fromCharCode(unit)).join("");
  }
}

/** Reads a primitive from `scratch`. */
function decode(descriptor: string): Value {
  const word = scratch.getInt32(0);
  if (descriptor === "F") return { scalar: scratch.getFloat32(0), text: printFloat(scratch.getFloat32(0)) };
  if (descriptor === "D") return { scalar: scratch.getFloat64(0), text: printDouble(scratch.getFloat64(0)) };
  const scalar = descriptor === "J" ? scratch.getBigInt64(0) : BigInt(word);
  if (descriptor === "Z") return { scalar, text: String(word !== 0) };
  if (descriptor === "C")
    return { scalar, text: `'${JSON.stringify(String.fromCharCode(word)).slice(1, -1)}' (${word})` };
  return { scalar, text: String(scalar) };
}

/** Writes a value to `scratch`. */
function encode(descriptor: string, value: Value): void {
  const { scalar, isReference = false, text } = value;
  if (scalar === undefined || isReference !== descriptor.length > 1) {
    const reason = value.string === undefined || isReference ? "" : ": the debugger makes no objects";
    throw commandError(`${text} cannot be stored as ${displayType(descriptor)}${reason}`);
  }
  const bits = INTEGER_BITS[descriptor];
  if (descriptor === "F") scratch.setFloat32(0, Number(scalar));
  else if (descriptor === "D") scratch.setFloat64(0, Number(scalar));
  else if (bits === 64) scratch.setBigInt64(0, integerOfWidth(value, bits));
  else if (bits === undefined) scratch.setInt32(0, Number(scalar));
  else if (descriptor === "Z" || descriptor === "C")
    scratch.setInt32(0, Number(BigInt.asUintN(bits, integerOfWidth(value, bits))));
  else scratch.setInt32(0, Number(BigInt.asIntN(bits, integerOfWidth(value, bits))));
}
