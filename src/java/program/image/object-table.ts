// Gives handles to the objects that the linker puts in an image.
//
// Objects refer to each other, so an object gets its handle at once and its contents at the end. The objects that code
// names thus get the low handles, which make shorter code.
import { getOrCreate } from "../../../support/maps.ts";
import type { ClassDef, FieldDef } from "../../classfile/model.ts";
import { isWrittenUnseen, STRING } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";
import type { ClassLayout } from "./class-layout.ts";

export interface ConstantObject {
  readonly classIndex: number;
  /** The fields or elements. Each takes one word, or two if it is a long or a double. */
  readonly words: Int32Array;
}

/** By field name. A value is computed only if the program uses that field. */
export type FieldValues = Readonly<Record<string, (() => number) | undefined>>;

export function codeUnits(text: string): Int32Array {
  const units = new Int32Array(text.length);
  for (let at = 0; at < text.length; at++) units[at] = text.charCodeAt(at);
  return units;
}

export class ObjectTable {
  /** Indexed by handle. */
  readonly objects: ConstantObject[] = [];
  readonly strings = new Map<string, number>();
  /** Each fills in one object, and may add further objects to this list. */
  readonly pendingFills: (() => void)[] = [];
  private readonly usedFields = new Map<ClassDef, readonly FieldDef[]>();

  /** `aliases` maps the field names of a foreign class library to those of ours. */
  constructor(
    readonly program: Program,
    readonly layout: ClassLayout,
    private readonly aliases?: Readonly<Record<string, string | undefined>>,
  ) {}

  add(className: string, words: Int32Array): number {
    return this.objects.push({ classIndex: this.layout.indexOf(className), words }) - 1;
  }

  addReferenceArray(elementClass: string, handles: Iterable<number>): number {
    return this.add(`[L${elementClass};`, Int32Array.from(handles));
  }

  addInstance(className: string, values: FieldValues): number {
    const type = this.program.hierarchy.get(className);
    const words = new Int32Array(this.layout.shapeOf(type).size);
    this.pendingFills.push(() => this.fill(type, words, values));
    return this.add(className, words);
  }

  string(text: string): number {
    const value = () => this.add("[C", codeUnits(text));
    return getOrCreate(this.strings, text, () => this.addInstance(STRING, { value, count: () => text.length }));
  }

  fill(type: ClassDef, words: Int32Array, values: FieldValues): void {
    if (!isWrittenUnseen(type.name)) throw new Error(`the flow analysis does not know that ${type.name} is filled in`);
    for (const field of getOrCreate(this.usedFields, type, () => this.layout.usedFields(type))) {
      const name = this.aliases?.[field.name] ?? field.name;
      const value = Object.hasOwn(values, name) ? values[name] : undefined;
      if (value) words[this.layout.offsetOf(field)] = value();
    }
  }
}
