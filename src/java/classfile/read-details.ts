// Reads the attributes that only reflection needs, when they are asked for.
import { once } from "../../support/maps.ts";
import { readAnnotations } from "./annotations.ts";
import { type ByteCursor, reportFormatErrors } from "./byte-cursor.ts";
import type { ConstantPool } from "./constant-pool.ts";
import type { Annotations, Details } from "./model.ts";
import type { RawAttribute } from "./raw-class.ts";

/** `className` is given for the attributes of a class. */
export function detailsLoader(
  attributes: readonly RawAttribute[],
  pool: ConstantPool,
  origin: string,
  className?: string,
): () => Details {
  const lazily = <Value>(read: () => Value) => once(() => reportFormatErrors(origin, read));
  return lazily(() => ({
    ...readDetails(attributes, pool, className),
    loadAnnotations: lazily(() => readAnnotations(attributes, pool)),
    loadComponents: lazily(() => readComponents(attributes, pool)),
    loadParameters: lazily(() => readParameters(attributes, pool)),
  }));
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
  return {
    signature: read("Signature", (cursor) => pool.text(cursor.u16())),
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

function readComponents(attributes: readonly RawAttribute[], pool: ConstantPool): Map<string, Annotations> {
  const record = pool.findAttribute(attributes, "Record");
  if (!record) return new Map();
  const cursor = pool.open(record);
  const readAttribute = (): RawAttribute => {
    const nameIndex = cursor.u16();
    const start = record.start + cursor.advance(cursor.u32());
    return { nameIndex, start, end: record.start + cursor.offset };
  };
  const readComponent = () => {
    const name = pool.text(cursor.u16());
    cursor.advance(2);
    return [name, readAnnotations(cursor.list(readAttribute), pool)] as const;
  };
  return new Map(cursor.list(readComponent));
}

function readParameters(attributes: readonly RawAttribute[], pool: ConstantPool) {
  const cursor = pool.attribute(attributes, "MethodParameters");
  if (!cursor) return undefined;
  return Array.from({ length: cursor.u8() }, () => {
    const name = cursor.u16();
    return { name: name === 0 ? undefined : pool.text(name), access: cursor.u16() };
  });
}
