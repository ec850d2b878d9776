// Finds the members of a class that serialisation uses, by the rules of the Java Object Serialization Specification.
//
// A class that the runtime library replaces must look in a stream as the JDK's does. So its serialVersionUID and the
// choice of its fields come from the original, and only its methods from the stand-in.
import { Access, type ClassDef, type FieldDef, has, type MethodDef } from "../../classfile/model.ts";
import { OBJECT_TYPE } from "../../rewrite/conversions.ts";
import type { Hierarchy } from "../classes/hierarchy.ts";
import { packageOf } from "../classes/resolution.ts";
import type { SerialForm } from "../closed-program.ts";
import { stringOf } from "./lookups.ts";
import { instructionsOf, isListed } from "./reflection-data.ts";
import { computeUid } from "./serial-uid.ts";

export const SERIALIZABLE = "java/io/Serializable";
const EXTERNALIZABLE = "java/io/Externalizable";
const PERSISTENT_FIELDS = "serialPersistentFields";

export const isRecord = (type: ClassDef): boolean => type.superName === "java/lang/Record";

const hasAll = (field: FieldDef, flags: number): boolean => (field.access & flags) === flags;
const instanceFields = ({ fields }: ClassDef) =>
  fields.filter((field) => isListed(field) && !has(field, Access.static));

export function findSerialForm(type: ClassDef, hierarchy: Hierarchy): SerialForm {
  const original = hierarchy.loader.originalOf(type) ?? type;
  const isExternal = hierarchy.isKnownSubtype(type.name, EXTERNALIZABLE) && !isRecord(type);
  const own = (name: string, parameters: string) => {
    const method = isExternal || isRecord(type) ? undefined : hierarchy.declaredMethod(type, name, `(${parameters})V`);
    return method && has(method, Access.private) && !has(method, Access.static) ? [method] : [];
  };
  const uidField = original.fields.find(
    (field) =>
      field.name === "serialVersionUID" &&
      hasAll(field, Access.static | Access.final) &&
      "BCSIJ".includes(field.descriptor),
  );
  const computedAtRunTime = uidField && !uidField.constant && hierarchy.declaredField(type, uidField.name);
  return {
    uid: uidOf(original, uidField),
    fields: [
      ...(isExternal ? [] : fieldsOf(type, original, hierarchy)),
      ...(computedAtRunTime ? [computedAtRunTime] : []),
    ],
    creator: creatorOf(type, isExternal, hierarchy),
    writers: [...own("writeObject", "Ljava/io/ObjectOutputStream;"), ...inherited(type, "writeReplace", hierarchy)],
    readers: [
      ...own("readObject", "Ljava/io/ObjectInputStream;"),
      ...own("readObjectNoData", ""),
      ...inherited(type, "readResolve", hierarchy),
    ],
  };
}

function uidOf(original: ClassDef, field: FieldDef | undefined): bigint {
  if (!field) return isRecord(original) || original.superName === "java/lang/reflect/Proxy" ? 0n : computeUid(original);
  return field.constant?.type === "long" || field.constant?.type === "int" ? BigInt(field.constant.value) : 0n;
}

function fieldsOf(type: ClassDef, original: ClassDef, hierarchy: Hierarchy): FieldDef[] {
  if (isRecord(type)) return instanceFields(type);
  const isList = (field: FieldDef) =>
    field.name === PERSISTENT_FIELDS && hasAll(field, Access.private | Access.static | Access.final);
  const list = type.fields.find(isList) ?? standInList(type, original, hierarchy);
  if (list && hierarchy.loader.isApplication(type)) return [list, ...instanceFields(type)];
  if (list) {
    const names = instructionsOf(hierarchy.declaredMethod(list.owner, "<clinit>", "()V")).map(stringOf);
    return [list, ...instanceFields(type).filter(({ name }) => names.includes(name))];
  }
  // Of String and Class, whose lists are empty.
  if (original.fields.some(isList)) return [];
  return instanceFields(original)
    .filter((field) => !has(field, Access.transient))
    .flatMap(({ name, descriptor }) => hierarchy.declaredField(type, name, descriptor) ?? []);
}

/** The runtime library keeps the list in a nested class `Serial`, to spare its class an initialiser. */
function standInList(type: ClassDef, original: ClassDef, hierarchy: Hierarchy): FieldDef | undefined {
  const name = `${type.name}$Serial`;
  if (type === original || !hierarchy.loader.sources.runtime.load(name)) return undefined;
  return hierarchy.declaredField(hierarchy.get(name), PERSISTENT_FIELDS);
}

const isVisibleIn = (type: ClassDef, method: MethodDef): boolean =>
  has(method, Access.private)
    ? method.owner === type
    : has(method, Access.public | Access.protected) || packageOf(method.owner) === packageOf(type);

function inherited(type: ClassDef, name: string, hierarchy: Hierarchy): MethodDef[] {
  const isNamed = (method: MethodDef) => method.name === name && method.descriptor.startsWith("()");
  const declared = hierarchy.superclassChain(type).map(({ methods }) => methods.filter(isNamed));
  // Beside one with a narrower result, the one that gives an Object is only its bridge, and the JVM uses neither.
  const [method, other] = declared.find((methods) => methods.length > 0) ?? [];
  const isUsable = method?.descriptor === `()${OBJECT_TYPE}` && !other && !has(method, Access.static | Access.abstract);
  return isUsable && isVisibleIn(type, method) ? [method] : [];
}

function creatorOf(type: ClassDef, isExternal: boolean, hierarchy: Hierarchy): MethodDef | undefined {
  if (isRecord(type)) {
    const components = instanceFields(type).map(({ descriptor }) => descriptor);
    return hierarchy.declaredMethod(type, "<init>", `(${components.join("")})V`);
  }
  const isPlain = ({ name }: ClassDef) => !hierarchy.isKnownSubtype(name, SERIALIZABLE);
  const owner = isExternal ? type : hierarchy.superclassChain(type).find(isPlain);
  const creator = owner && hierarchy.declaredMethod(owner, "<init>", "()V");
  return creator && (isExternal ? has(creator, Access.public) : isVisibleIn(type, creator)) ? creator : undefined;
}
