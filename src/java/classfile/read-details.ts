// Reads the attributes that only reflection needs, when they are asked for.
import { once } from "../../support/maps.ts";
import { type ByteCursor, FormatError, reportFormatErrors } from "./byte-cursor.ts";
import type { ConstantPool } from "./constant-pool.ts";
import type { Details } from "./model.ts";
import type { RawAttribute } from "./raw-class.ts";

const MAX_VALUE_DEPTH = 100;

/** `className` is given for the attributes of a class. */
export function detailsLoader(
  attributes: readonly RawAttribute[],
  pool: ConstantPool,
  origin: string,
  className?: string,
): () => Details {
  return once(() => reportFormatErrors(origin, () => readDetails(attributes, pool, className)));
}

/** In each entry, `inner`, `outer` and `name` are indices into the pool, or 0. */
export function readInnerClasses(attributes: readonly RawAttribute[], pool: ConstantPool) {
  const table = pool.attribute(attributes, "InnerClasses");
  return table?.list(() => ({ inner: table.u16(), outer: table.u16(), name: table.u16(), access: table.u16() })) ?? [];
}

function readDetails(attributes: readonly RawAttribute[], pool: ConstantPool, className?: string): Details {
  const read = <Value>(name: string, decode: (cursor: ByteCursor) => Value) => {
    const cursor = pool.attribute(attributes, name);
    return cursor && decode(cursor);
  };
  const classList = (cursor: ByteCursor) => cursor.list(() => pool.plainClassName(cursor.u16()));
  const classValues: number[] = [];
  const annotations = (cursor: ByteCursor) =>
    cursor.list(() => pool.checkedText(skipAnnotation(cursor, 0, classValues), "field descriptor").slice(1, -1));
  const parameterAnnotations = (cursor: ByteCursor) => Array.from({ length: cursor.u8() }, () => annotations(cursor));
  return {
    signature: read("Signature", (cursor) => pool.text(cursor.u16())),
    annotations: read("RuntimeVisibleAnnotations", annotations) ?? [],
    hasParameterAnnotations: read("RuntimeVisibleParameterAnnotations", parameterAnnotations) && true,
    annotationValueTypes: classValues.map((index) => pool.text(index)),
    exceptions: read("Exceptions", classList),
    permittedSubclasses: read("PermittedSubclasses", classList),
    memberClasses: readInnerClasses(attributes, pool)
      .filter(({ outer, name }) => outer !== 0 && name !== 0 && pool.className(outer) === className)
      .map(({ inner }) => pool.plainClassName(inner)),
    enclosingMethod: read("EnclosingMethod", (cursor) => {
      cursor.advance(2);
      const method = cursor.u16();
      return method === 0 ? undefined : pool.nameAndType(method, "method");
    }),
  };
}

/** Gives the pool index of the annotation's type, and adds those of the classes among its values to `classValues`. */
function skipAnnotation(cursor: ByteCursor, depth: number, classValues: number[]): number {
  const type = cursor.u16();
  cursor.list(() => {
    cursor.advance(2);
    skipValue(cursor, depth + 1, classValues);
  });
  return type;
}

function skipValue(cursor: ByteCursor, depth: number, classValues: number[]): void {
  if (depth > MAX_VALUE_DEPTH) throw new FormatError(`an annotation is nested more than ${MAX_VALUE_DEPTH} deep`);
  const tag = String.fromCharCode(cursor.u8());
  if (tag === "@") skipAnnotation(cursor, depth, classValues);
  else if (tag === "[") cursor.list(() => skipValue(cursor, depth + 1, classValues));
  else if (tag === "c") classValues.push(cursor.u16());
  else cursor.advance(tag === "e" ? 4 : 2);
}
