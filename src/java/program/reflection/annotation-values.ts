// Annotations as an image holds them: checked against their types, and with their defaults filled in.
// The JVM does this work when an annotation is first read. As there, a value that is wrong fails only when it is used.
import { getOrCreate } from "../../../support/maps.ts";
import { classOfDescriptor, descriptorOfClass, displayClass, displayType } from "../../classfile/descriptor.ts";
import {
  Access,
  type Annotation,
  annotationsOf,
  type ClassDef,
  detailsOf,
  type ElementValue,
  has,
  type MethodDef,
} from "../../classfile/model.ts";
import { STRING_TYPE } from "../../rewrite/conversions.ts";
import { CLASS } from "../classes/runtime.ts";
import type { Keeper } from "./keeper.ts";
import { classesOfType, type Member, parametersOf, typeOf } from "./reflection-data.ts";

/** As in isaforge.runtime.AnnotationValue, which explains them. */
export const ValueKind = {
  annotation: 0,
  array: 1,
  primitive: 2,
  string: 3,
  class: 4,
  enum: 5,
  missingClass: 6,
  missingConstant: 7,
  mismatch: 8,
  group: 9,
} as const;

/** The fields of an isaforge.runtime.AnnotationValue. */
export interface Value {
  readonly kind: (typeof ValueKind)[keyof typeof ValueKind];
  readonly name?: string;
  /** A descriptor. */
  readonly type?: string;
  readonly text?: string;
  readonly bits?: bigint;
  readonly parts?: readonly Value[];
}

/** The fields of Class and Member that hold such values. */
export const ANNOTATION_FIELDS = [
  "annotations",
  "typeAnnotations",
  "componentAnnotations",
  "parameterAnnotations",
  "defaultValue",
] as const;
export type AnnotationField = (typeof ANNOTATION_FIELDS)[number];

export const elementsOf = ({ methods }: ClassDef): MethodDef[] =>
  methods.filter((method) => has(method, Access.abstract) && parametersOf(method).length === 0);

const isFailure = ({ kind }: Value): boolean => kind >= ValueKind.missingClass;

export class AnnotationValues {
  /** Null while a default is being resolved, so that one which contains itself counts as absent. */
  private readonly defaults = new Map<MethodDef, Value | null>();

  constructor(private readonly keeper: Keeper) {}

  /** What one field of a Class or Member object holds. */
  of(item: ClassDef | Member, field: AnnotationField): Value[] {
    const { declared, ofParameters, ofTypes } = annotationsOf(item);
    if (field === "annotations") return this.retained(declared);
    if (field === "typeAnnotations") {
      return ofTypes.flatMap(({ target, indices: [first = 0, second = 0], path, annotation }) => {
        const parts = this.retained([annotation]);
        const text = String.fromCharCode(target, first, second, ...path);
        return parts.length > 0 ? { kind: ValueKind.group, text, parts } : [];
      });
    }
    if (!("owner" in item)) return [];
    if (field === "defaultValue") return [this.defaultOf(item) ?? []].flat();
    if (field === "componentAnnotations")
      return this.retained(detailsOf(item.owner).loadComponents?.().get(item.name)?.declared ?? []);
    const groups = [...unlistedParameters(item, ofParameters.length), ...ofParameters];
    return groups.map((annotations) => ({ kind: ValueKind.group, parts: this.retained(annotations) }));
  }

  /** Leaves out those whose type is missing, or is no longer one that is retained at run time. */
  private retained(annotations: readonly Annotation[]): Value[] {
    return annotations.flatMap((annotation) => {
      const type = this.keeper.tryLoad(annotation.className);
      return type && isRetained(type) ? this.annotation(annotation, type) : [];
    });
  }

  private annotation({ elements }: Annotation, type: ClassDef): Value {
    const methods = new Map(elementsOf(type).map((method) => [method.name, method]));
    const defaults = [...methods.values()].flatMap((method) => this.defaultOf(method) ?? []);
    const parts = new Map(inHashMapOrder(defaults).map((value) => [value.name, value]));
    for (const [name, value] of elements) {
      const method = methods.get(name);
      if (method) parts.set(name, { ...this.value(value, typeOf(method)), name });
    }
    return { kind: ValueKind.annotation, type: descriptorOfClass(type.name), parts: [...parts.values()] };
  }

  private defaultOf(method: MethodDef): Value | null {
    return getOrCreate(this.defaults, method, () => {
      const { defaultValue } = annotationsOf(method);
      this.defaults.set(method, null);
      return defaultValue ? { ...this.value(defaultValue, typeOf(method)), name: method.name } : null;
    });
  }

  /** `type` is the descriptor that the element is declared with. */
  private value(value: ElementValue, type: string): Value {
    const given = typeOfValue(value);
    if (given === undefined ? !type.startsWith("[") : given !== type)
      return { kind: ValueKind.mismatch, text: given === undefined ? "an array" : displayType(given) };
    const [className] = classesOfType(value.kind === "class" ? value.descriptor : type);
    const loaded = className === undefined ? undefined : this.keeper.tryLoad(className);
    if (className !== undefined && !loaded) return { kind: ValueKind.missingClass, text: displayClass(className) };
    switch (value.kind) {
      case "primitive":
        return { kind: ValueKind.primitive, type, bits: value.bits };
      case "string":
        return { kind: ValueKind.string, text: value.text };
      case "class":
        return { kind: ValueKind.class, type: value.descriptor };
      case "enum": {
        const exists = loaded?.fields.some((field) => field.name === value.name && has(field, Access.enum));
        return { kind: exists ? ValueKind.enum : ValueKind.missingConstant, type, text: value.name };
      }
      case "annotation":
        if (loaded && has(loaded, Access.annotation)) return this.annotation(value.annotation, loaded);
        return { kind: ValueKind.mismatch, text: displayType(type) };
      case "array": {
        const parts = value.values.map((part) => this.value(part, type.slice(1)));
        return parts.find(isFailure) ?? { kind: ValueKind.array, type, parts };
      }
    }
  }
}

/** A descriptor. An array does not say what its type is. */
function typeOfValue(value: ElementValue): string | undefined {
  if (value.kind === "string") return STRING_TYPE;
  if (value.kind === "class") return descriptorOfClass(CLASS);
  if (value.kind === "annotation") return descriptorOfClass(value.annotation.className);
  return value.kind === "array" ? undefined : value.descriptor;
}

function isRetained(type: ClassDef): boolean {
  const retention = annotationsOf(type).declared.find(
    ({ className }) => className === "java/lang/annotation/Retention",
  );
  const policy = retention?.elements.get("value");
  return has(type, Access.annotation) && policy?.kind === "enum" && policy.name === "RUNTIME";
}

/** javac lists no annotations for an enum's name and ordinal, nor for the outer object of an inner member class. */
function unlistedParameters(member: Member, listed: number): Annotation[][] {
  const { owner, name } = member;
  if (name !== "<init>" || listed === 0) return [];
  const isInner = owner.nesting?.isMember && !has(owner.nesting, Access.static);
  const added = owner.superName === "java/lang/Enum" ? 2 : isInner ? 1 : 0;
  return listed + added === parametersOf(member).length ? Array.from({ length: added }, () => []) : [];
}

/** `toString` shows the elements that have defaults first, as a HashMap that grew from nothing lists their names. */
function inHashMapOrder(values: readonly Value[]): Value[] {
  let buckets = 2;
  while (values.length > Math.floor(buckets * 0.75)) buckets *= 2;
  const bucketOf = ({ name = "" }: Value) => {
    const hash = name.split("").reduce((sum, unit) => (Math.imul(sum, 31) + unit.charCodeAt(0)) | 0, 0);
    return (hash ^ (hash >>> 16)) & (buckets - 1);
  };
  return [...values].sort((a, b) => bucketOf(a) - bucketOf(b));
}

/** The class that must be in the image for a value, which may be an array class. */
export const classOfValue = ({ type }: Value): string | undefined => type && classOfDescriptor(type);

/** The classes that are given as values in the annotations of a declaration, or of its parameters. */
export function classValuesOf(item: ClassDef | Member): string[] {
  const inAnnotation = ({ elements }: Annotation): string[] => [...elements.values()].flatMap(inValue);
  const inValue = (value: ElementValue): string[] => {
    if (value.kind === "annotation") return inAnnotation(value.annotation);
    if (value.kind === "array") return value.values.flatMap(inValue);
    return value.kind === "class" ? classesOfType(value.descriptor) : [];
  };
  const { declared, ofParameters } = annotationsOf(item);
  return [...declared, ...ofParameters.flat()].flatMap(inAnnotation);
}
