// The serialVersionUID of a class that declares none: a hash of its declarations.
// See the Java Object Serialization Specification, 4.6.
import { sha1 } from "../../../support/sha1.ts";
import { Access, type ClassDef, type FieldDef, has, type MethodDef } from "../../classfile/model.ts";
import { isInterface } from "../classes/hierarchy.ts";
import { isListed } from "./reflection-data.ts";

const STRICT = 0x800;
const MEMBER_MODIFIERS = Access.public | Access.private | Access.protected | Access.static | Access.final;
const FIELD_MODIFIERS = MEMBER_MODIFIERS | Access.volatile | Access.transient;
const METHOD_MODIFIERS = MEMBER_MODIFIERS | Access.synchronized | Access.native | Access.abstract | STRICT;
const CLASS_MODIFIERS = Access.public | Access.final | Access.interface | Access.abstract;

const dotted = (text: string): string => text.replaceAll("/", ".");
const compare = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
const accessOf = (type: ClassDef): number => (type.nesting ?? type).access;

/** `type` must be as its class file has it. */
export function computeUid(type: ClassDef): bigint {
  const methods = type.methods.filter(isListed);
  let modifiers = accessOf(type) & CLASS_MODIFIERS;
  if (isInterface(type)) modifiers = methods.length > 0 ? modifiers | Access.abstract : modifiers & ~Access.abstract;
  const isHashed = (field: FieldDef) => !has(field, Access.private) || !has(field, Access.static | Access.transient);
  const fields = type.fields.filter((field) => isListed(field) && isHashed(field));
  const hasInitializer = type.methods.some(({ name }) => name === "<clinit>");
  const constructorsFirst = (a: MethodDef, b: MethodDef) => Number(b.name === "<init>") - Number(a.name === "<init>");
  return hash([
    dotted(type.name),
    modifiers,
    ...type.interfaces.map(dotted).sort(),
    ...fields
      .sort((a, b) => compare(a.name, b.name))
      .flatMap(({ name, access, descriptor }) => [name, access & FIELD_MODIFIERS, descriptor]),
    ...(hasInitializer ? ["<clinit>", Access.static, "()V"] : []),
    ...methods
      .filter((method) => !has(method, Access.private))
      .sort((a, b) => constructorsFirst(a, b) || compare(a.name, b.name) || compare(a.descriptor, b.descriptor))
      .flatMap(({ name, access, descriptor }) => [name, access & METHOD_MODIFIERS, dotted(descriptor)]),
  ]);
}

/** `element` is undefined if the elements are primitive. */
export function computeArrayUid(name: string, element: ClassDef | undefined): bigint {
  const visibility = element ? accessOf(element) & Access.public : Access.public;
  return hash([dotted(name), visibility | Access.final | Access.abstract]);
}

function hash(items: readonly (string | number)[]): bigint {
  const digest = sha1(Uint8Array.from(items.flatMap(bytesOf)));
  return new DataView(digest.buffer).getBigInt64(0, true);
}

/** As DataOutput writes an int or a text. */
function bytesOf(item: string | number): number[] {
  if (typeof item === "number") return [item >> 24, item >> 16, item >> 8, item];
  const bytes = item.split("").flatMap((character) => {
    const unit = character.charCodeAt(0);
    if (unit > 0 && unit < 0x80) return [unit];
    const last = 0x80 | (unit & 0x3f);
    return unit < 0x800 ? [0xc0 | (unit >> 6), last] : [0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), last];
  });
  return [bytes.length >> 8, bytes.length, ...bytes];
}
