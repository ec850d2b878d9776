// The objects that exist before the program starts: static fields, string literals and Class objects.
import type { Constant } from "../classfile/bytecode.ts";
import {
  classOfDescriptor,
  descriptorOfClass,
  displayType,
  isArrayClass,
  PRIMITIVE_NAMES,
} from "../classfile/descriptor.ts";
import { Access, type ClassDef, type FieldDef, has, type MethodDef, simpleNameOf } from "../classfile/model.ts";
import { type ClassLayout, hasWideElements } from "./class-layout.ts";
import { ARRAY_SUPERTYPES, isInterface } from "./hierarchy.ts";
import type { Program } from "./program.ts";
import { findResources } from "./resources.ts";
import { CLASS, LINKED, MEMBER, OBJECT, RESOURCE, STRING } from "./runtime.ts";

export interface ConstantObject {
  readonly classIndex: number;
  /** One for each field or element. */
  readonly words: Int32Array;
}

/** Each is computed only if the program uses the field of that name. */
type FieldValues = Readonly<Record<string, (() => number) | undefined>>;

const PRIMITIVES = ["Z", "B", "C", "S", "I", "J", "F", "D", "V"];
const ALWAYS_ABSTRACT_FINAL = Access.abstract | Access.final;
const VISIBILITY = Access.public | Access.private | Access.protected;

/**
 * Handles are given out on demand, and contents filled in at the end. So the objects that code names get the low
 * handles, which make shorter code. Handle 0 is null, and 1 holds the static fields.
 */
export class ConstantObjects {
  private readonly objects: ConstantObject[] = [];
  private readonly unfilled: (() => void)[] = [];
  private readonly strings = new Map<string, number>();
  /** By descriptor. */
  private readonly classes = new Map<string, number>();
  private readonly statics: Int32Array;

  constructor(
    private readonly program: Program,
    private readonly layout: ClassLayout,
  ) {
    this.statics = new Int32Array(layout.statics.size);
    this.add(OBJECT, new Int32Array(0));
    this.add(OBJECT, this.statics);
  }

  string(value: string): number {
    const known = this.strings.get(value);
    if (known !== undefined) return known;
    const characters = () =>
      this.add(
        "[C",
        Int32Array.from({ length: value.length }, (_, at) => value.charCodeAt(at)),
      );
    const handle = this.addInstance(STRING, { value: characters });
    this.strings.set(value, handle);
    return handle;
  }

  classObject(className: string): number {
    return this.typeObject(descriptorOfClass(className));
  }

  /** Gives all objects by handle. */
  finish(): readonly ConstantObject[] {
    for (const field of this.program.fields.keys()) {
      if (field.constant && has(field, Access.static)) {
        this.statics.set(this.constantWords(field.constant), this.layout.offsetOf(field));
      }
    }
    const linked = this.program.hierarchy.get(LINKED);
    const classNames = [...this.layout.classes.map(({ name }) => name), ...this.layout.arrays];
    this.fill(linked, this.statics, {
      classes: () => this.classArray(classNames.map(descriptorOfClass)),
      primitives: () => this.classArray(PRIMITIVES),
      mainClass: () => this.linkedClass(this.program.entryPoint?.type.name),
      members: () => this.members(),
      resources: () => this.resources(),
    });
    for (const fill of this.unfilled) fill();
    // Last, since Class objects add their names.
    this.fill(linked, this.statics, {
      literals: () => this.add(`[L${STRING};`, Int32Array.from(this.strings.values())),
    });
    return this.objects;
  }

  private members(): number {
    const { fields, methods } = this.program.reflected;
    const member = ({ owner, name, descriptor, access }: FieldDef | MethodDef, slot: number) =>
      this.addInstance(MEMBER, {
        owner: () => this.classObject(owner.name),
        name: () => this.string(name),
        descriptor: () => this.string(descriptor),
        modifiers: () => access,
        slot: () => slot,
      });
    const handles = [
      ...[...fields].map((field) => member(field, this.layout.offsetOf(field))),
      ...[...methods].map(member),
    ];
    return this.add(`[L${MEMBER};`, Int32Array.from(handles));
  }

  private resources(): number {
    const handles = findResources(this.program).map(({ name, bytes }) => {
      const words = new Int32Array(Math.ceil(bytes.length / 4));
      bytes.forEach((byte, index) => {
        words[index >> 2] |= byte << (8 * (index & 3));
      });
      return this.addInstance(RESOURCE, {
        name: () => this.string(name),
        size: () => bytes.length,
        words: () => this.add("[I", words),
      });
    });
    return this.add(`[L${RESOURCE};`, Int32Array.from(handles));
  }

  private constantWords(constant: Constant): number[] {
    switch (constant.type) {
      case "int":
        return [constant.value];
      case "float":
        return [constant.bits];
      case "long":
        return splitWords(constant.value);
      case "double":
        return splitWords(constant.bits);
      case "string":
        return [this.string(constant.value)];
      default:
        return [];
    }
  }

  private typeObject(descriptor: string): number {
    const known = this.classes.get(descriptor);
    if (known !== undefined) return known;
    const handle = this.addInstance(CLASS, {
      arrayType: () => this.linkedClass(`[${descriptor}`),
      interfaces: () => this.classArray([]),
      ...this.describe(descriptor),
    });
    this.classes.set(descriptor, handle);
    return handle;
  }

  private describe(descriptor: string): FieldValues {
    if (descriptor.startsWith("L")) return this.describeClass(this.program.hierarchy.get(descriptor.slice(1, -1)));
    if (isArrayClass(descriptor)) return this.describeArray(descriptor);
    const name = () => this.string(PRIMITIVE_NAMES[descriptor]);
    return { index: () => -1, name, simpleName: name, modifiers: () => Access.public | ALWAYS_ABSTRACT_FINAL };
  }

  private describeClass(type: ClassDef): FieldValues {
    const { name, nesting, superName } = type;
    const enclosingClass = () => this.linkedClass(nesting?.enclosingClass);
    return {
      index: () => this.layout.indexOf(name),
      name: () => this.string(name.replaceAll("/", ".")),
      simpleName: () => this.string(simpleNameOf(type)),
      modifiers: () => modifiersOf(type),
      superclass: () => this.linkedClass(isInterface(type) ? undefined : superName),
      interfaces: () => this.classArray(type.interfaces.map(descriptorOfClass)),
      isApplication: () => this.isApplication(type),
      enclosingClass,
      declaringClass: nesting?.isMember ? enclosingClass : undefined,
    };
  }

  private describeArray(name: string): FieldValues {
    const dimensions = name.lastIndexOf("[") + 1;
    const element = classOfDescriptor(name.slice(dimensions));
    const type = element === undefined ? undefined : this.program.hierarchy.get(element);
    const brackets = "[]".repeat(dimensions);
    return {
      index: () => this.layout.indexOf(name),
      name: () => this.string(name.replaceAll("/", ".")),
      simpleName: () => this.string(type ? simpleNameOf(type) + brackets : displayType(name)),
      modifiers: () => (type ? modifiersOf(type) & VISIBILITY : Access.public) | ALWAYS_ABSTRACT_FINAL,
      superclass: () => this.classObject(OBJECT),
      interfaces: () => this.classArray(ARRAY_SUPERTYPES.slice(1).map(descriptorOfClass)),
      componentType: () => this.typeObject(name.slice(1)),
      isApplication: type && (() => this.isApplication(type)),
      wideElements: () => Number(hasWideElements(name)),
    };
  }

  private isApplication(type: ClassDef): number {
    return Number(this.program.library.provenanceOf(type) !== "platform");
  }

  /** Null for a class that is not in the image. */
  private linkedClass(className: string | undefined): number {
    return className !== undefined && this.layout.find(className) !== undefined ? this.classObject(className) : 0;
  }

  private classArray(descriptors: readonly string[]): number {
    return this.add(
      `[L${CLASS};`,
      Int32Array.from(descriptors, (descriptor) => this.typeObject(descriptor)),
    );
  }

  private addInstance(className: string, values: FieldValues): number {
    const type = this.program.hierarchy.get(className);
    const words = new Int32Array(this.layout.shapeOf(type).size);
    this.unfilled.push(() => this.fill(type, words, values));
    return this.add(className, words);
  }

  private fill(type: ClassDef, words: Int32Array, values: FieldValues): void {
    for (const field of this.layout.usedFields(type)) {
      const value = Object.hasOwn(values, field.name) ? values[field.name] : undefined;
      if (value) words[this.layout.offsetOf(field)] = value();
    }
  }

  private add(className: string, words: Int32Array): number {
    return this.objects.push({ classIndex: this.layout.indexOf(className), words }) - 1;
  }
}

/** High word first. */
export const splitWords = (value: bigint): number[] =>
  [value >> 32n, value].map((word) => Number(BigInt.asIntN(32, word)));

/** On a class, the bit of `synchronized` is a flag for old JVMs that Java does not show. */
const modifiersOf = (type: ClassDef): number => (type.nesting ?? type).access & ~Access.synchronized;
