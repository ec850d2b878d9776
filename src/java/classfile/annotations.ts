// Reads the attributes that hold the annotations which are visible at run time (JVM specification, 4.7.16 to 4.7.22).
import { type ByteCursor, FormatError } from "./byte-cursor.ts";
import type { ConstantPool } from "./constant-pool.ts";
import { kindOf } from "./descriptor.ts";
import type { Annotation, Annotations, ElementValue, TypeAnnotation } from "./model.ts";
import type { RawAttribute } from "./raw-class.ts";

const MAX_VALUE_DEPTH = 100;

/** For each kind of target of a type annotation, the sizes in bytes of the fields that say which one is meant. */
// biome-ignore format: declarations first, and then the targets within code
const TARGET_FIELDS: Readonly<Record<number, readonly (1 | 2)[] | undefined>> = {
  0: [1], 1: [1], 16: [2], 17: [1, 1], 18: [1, 1], 19: [], 20: [], 21: [], 22: [1], 23: [2],
  64: [2], 65: [2], 66: [2], 67: [2], 68: [2], 69: [2], 70: [2],
  71: [2, 1], 72: [2, 1], 73: [2, 1], 74: [2, 1], 75: [2, 1],
};
const FIRST_TARGET_IN_CODE = 0x40;
const VARIABLE_TARGETS = [0x40, 0x41];
const VARIABLE_RANGE_BYTES = 6;

export function readAnnotations(attributes: readonly RawAttribute[], pool: ConstantPool): Annotations {
  const open = (name: string) => {
    const cursor = pool.attribute(attributes, name);
    return cursor && new AnnotationReader(cursor, pool);
  };
  return {
    declared: open("RuntimeVisibleAnnotations")?.annotations() ?? [],
    ofParameters: open("RuntimeVisibleParameterAnnotations")?.parameterAnnotations() ?? [],
    ofTypes: open("RuntimeVisibleTypeAnnotations")?.typeAnnotations() ?? [],
    defaultValue: open("AnnotationDefault")?.value(0),
  };
}

class AnnotationReader {
  constructor(
    private readonly cursor: ByteCursor,
    private readonly pool: ConstantPool,
  ) {}

  annotations(): Annotation[] {
    return this.cursor.list(() => this.annotation(0));
  }

  parameterAnnotations(): Annotation[][] {
    return Array.from({ length: this.cursor.u8() }, () => this.annotations());
  }

  /** Some compilers put those of a method's code here too. Reflection cannot see them. */
  typeAnnotations(): TypeAnnotation[] {
    return this.cursor.list(() => this.typeAnnotation()).filter(({ target }) => target < FIRST_TARGET_IN_CODE);
  }

  value(depth: number): ElementValue {
    const { cursor, pool } = this;
    if (depth > MAX_VALUE_DEPTH) throw new FormatError(`an annotation is nested more than ${MAX_VALUE_DEPTH} deep`);
    const tag = String.fromCharCode(cursor.u8());
    switch (tag) {
      case "@":
        return { kind: "annotation", annotation: this.annotation(depth) };
      case "[":
        return { kind: "array", values: cursor.list(() => this.value(depth + 1)) };
      case "s":
        return { kind: "string", text: pool.text(cursor.u16()) };
      case "e":
        return { kind: "enum", descriptor: this.descriptor(cursor.u16()), name: pool.text(cursor.u16()) };
      case "c": {
        const index = cursor.u16();
        return { kind: "class", descriptor: pool.text(index) === "V" ? "V" : this.descriptor(index) };
      }
      default:
        return { kind: "primitive", descriptor: tag, bits: this.bits(tag) };
    }
  }

  private bits(tag: string): bigint {
    if (!"BCDFIJSZ".includes(tag)) throw new FormatError("an annotation has a value of an unknown kind");
    const constant = this.pool.constant(this.cursor.u16());
    if (constant.type === kindOf(tag)) {
      if (constant.type === "int" || constant.type === "long") return BigInt(constant.value);
      if ("bits" in constant) return BigInt(constant.bits);
    }
    throw new FormatError(`an annotation has a ${constant.type} constant as a value of the kind ${tag}`);
  }

  private annotation(depth: number): Annotation {
    const { cursor, pool } = this;
    const className = this.descriptor(cursor.u16()).slice(1, -1);
    const elements = cursor.list(() => [pool.text(cursor.u16()), this.value(depth + 1)] as const);
    return { className, elements: new Map(elements) };
  }

  private typeAnnotation(): TypeAnnotation {
    const { cursor } = this;
    const target = cursor.u8();
    const indices = TARGET_FIELDS[target]?.map((size) => (size === 1 ? cursor.u8() : cursor.u16()));
    if (!indices) throw new FormatError(`a type annotation has the unknown target ${target}`);
    if (VARIABLE_TARGETS.includes(target)) cursor.advance(indices[0] * VARIABLE_RANGE_BYTES);
    const path = [...cursor.take(2 * cursor.u8())];
    return { target, indices, path, annotation: this.annotation(0) };
  }

  private descriptor(index: number): string {
    return this.pool.checkedText(index, "field descriptor");
  }
}
