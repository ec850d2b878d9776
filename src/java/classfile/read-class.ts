// Reads a class file into a `ClassDef`. Declarations are checked at once, and code when it is asked for.
import { inputError } from "../../support/diagnostics.ts";
import { decodeSource } from "../../support/source.ts";
import { ByteCursor, FormatError, reportFormatErrors } from "./byte-cursor.ts";
import type { Constant } from "./bytecode.ts";
import { ConstantPool } from "./constant-pool.ts";
import { argumentWords, displayMember, kindOf } from "./descriptor.ts";
import { Access, type ClassDef, type FieldDef, has, type MethodDef, type Nesting } from "./model.ts";
import { type RawAttribute, type RawClass, type RawMember, splitClass } from "./raw-class.ts";
import { readCode } from "./read-code.ts";
import { detailsLoader, readInnerClasses } from "./read-details.ts";

const MAGIC = [0xca, 0xfe, 0xba, 0xbe];
const OLDEST_VERSION = 45;
const NEWEST_VERSION = 69;
/** Class version minus Java release. */
const RELEASE_OFFSET = 44;
const MODULE_FLAG = 0x8000;
const JAVA_SOURCE =
  /\b(?:class|interface|enum|record)\s+[\p{L}_$][^{;]{0,400}\{|^[ \t]*(?:package|import)\s+[\w. *]+;/mu;

/** Whether the bytes begin as a class file does, however few they are. */
export function startsLikeClass(bytes: Uint8Array): boolean {
  return bytes.length > 0 && bytes.subarray(0, MAGIC.length).every((byte, index) => byte === MAGIC[index]);
}

/** Says why a file is not what was `wanted`, such as "a class file". */
export function describeForeignFile(bytes: Uint8Array, origin: string, wanted: string): string {
  if (bytes.length === 0) return `not ${wanted}: it is empty`;
  if (origin.endsWith(".java") || JAVA_SOURCE.test(decodeSource(origin, bytes.subarray(0, 16384)).text)) {
    return `this is Java source, not ${wanted}: compile it with javac first`;
  }
  const start = Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0"));
  return `not ${wanted}: it starts with the bytes ${start.join(" ")}`;
}

export function readClass(bytes: Uint8Array, origin: string): ClassDef {
  if (!startsLikeClass(bytes)) throw inputError(origin, describeForeignFile(bytes, origin, "a class file"));
  return reportFormatErrors(origin, () => {
    const raw = splitCheckingVersion(bytes, origin);
    if (raw.access_flags & MODULE_FLAG) throw inputError(origin, "this is a module descriptor, not a class");
    return buildClass(raw, new ConstantPool(bytes, raw), origin);
  });
}

/** The version comes first, since a newer file may have a structure that we would call damaged. */
function splitCheckingVersion(bytes: Uint8Array, origin: string): RawClass {
  const header = new ByteCursor(bytes, "it is truncated: the header");
  header.advance(MAGIC.length + 2); // Any minor version will do, that of preview features too.
  const version = header.u16();
  const supported = `versions ${OLDEST_VERSION} to ${NEWEST_VERSION} are supported`;
  if (version < OLDEST_VERSION) throw inputError(origin, `unknown class file version ${version} (${supported})`);
  if (version > NEWEST_VERSION) {
    const advice = `compile with javac --release ${NEWEST_VERSION - RELEASE_OFFSET} or lower`;
    const found = `class file version ${version} (Java ${version - RELEASE_OFFSET})`;
    throw inputError(origin, `${found} is too new: ${supported}; ${advice}`);
  }
  return splitClass(bytes);
}

function buildClass(raw: RawClass, pool: ConstantPool, origin: string): ClassDef {
  const name = pool.plainClassName(raw.this_class);
  const superName = raw.super_class === 0 ? undefined : pool.plainClassName(raw.super_class);
  if ((superName === undefined) !== (name === "java/lang/Object")) {
    throw new FormatError("every class but java.lang.Object, and no other, must have a superclass");
  }
  const sourceFile = pool.attribute(raw.attributes, "SourceFile");
  const classDef: ClassDef = {
    name,
    access: raw.access_flags,
    superName,
    interfaces: raw.interfaces.map((index) => pool.plainClassName(index)),
    fields: [],
    methods: [],
    origin,
    sourceFile: sourceFile && pool.text(sourceFile.u16()),
    nesting: readNesting(name, raw.attributes, pool),
    loadDetails: detailsLoader(raw.attributes, pool, origin, name),
  };
  for (const field of raw.fields) classDef.fields.push(readField(classDef, field, pool));
  for (const method of raw.methods) classDef.methods.push(readMethod(classDef, method, pool));
  checkDistinct(classDef.fields);
  checkDistinct(classDef.methods);
  return classDef;
}

function readNesting(name: string, attributes: readonly RawAttribute[], pool: ConstantPool): Nesting | undefined {
  const entry = readInnerClasses(attributes, pool).find(({ inner }) => pool.className(inner) === name);
  if (!entry) return undefined;
  const enclosing = entry.outer || pool.attribute(attributes, "EnclosingMethod")?.u16();
  return {
    simpleName: entry.name === 0 ? "" : pool.text(entry.name),
    access: entry.access,
    enclosingClass: enclosing ? pool.plainClassName(enclosing) : undefined,
    isMember: entry.outer !== 0 && entry.name !== 0,
  };
}

function readField(owner: ClassDef, raw: RawMember, pool: ConstantPool): FieldDef {
  const field = {
    owner,
    name: pool.checkedText(raw.name_index, "field name"),
    descriptor: pool.checkedText(raw.descriptor_index, "field descriptor"),
    access: raw.access_flags,
    loadDetails: detailsLoader(raw.attributes, pool, owner.origin),
  };
  const value = has(field, Access.static) ? pool.attribute(raw.attributes, "ConstantValue") : undefined;
  if (!value) return field;
  const constant: Constant = pool.constant(value.u16());
  if (constant.type !== (field.descriptor === "Ljava/lang/String;" ? "string" : kindOf(field.descriptor))) {
    throw new FormatError(`${displayMember(field)} cannot have a ${constant.type} constant as its value`);
  }
  return { ...field, constant };
}

function readMethod(owner: ClassDef, raw: RawMember, pool: ConstantPool): MethodDef {
  const name = pool.checkedText(raw.name_index, "method name");
  const descriptor = pool.checkedText(raw.descriptor_index, "method descriptor");
  // The JVM ignores the flags of a class initialiser, and old compilers did not always mark it static.
  const access = name === "<clinit>" ? Access.static : raw.access_flags;
  const loadDetails = detailsLoader(raw.attributes, pool, owner.origin);
  const code = pool.findAttribute(raw.attributes, "Code");
  if (has({ access }, Access.abstract | Access.native)) {
    if (code)
      throw new FormatError(`${displayMember({ owner, name, descriptor })} is abstract or native, but has code`);
    return { owner, name, descriptor, access, loadDetails };
  }
  if (!code) throw new FormatError(`${displayMember({ owner, name, descriptor })} has no code`);
  const loadCode = () =>
    reportFormatErrors(
      owner.origin,
      () => readCode(pool.open(code), pool, argumentWords(descriptor, has({ access }, Access.static))),
      () => displayMember({ owner, name, descriptor }),
    );
  return { owner, name, descriptor, access, loadDetails, loadCode };
}

function checkDistinct(members: readonly (FieldDef | MethodDef)[]): void {
  const byName = new Map<string, Set<string> | string>();
  for (const member of members) {
    const known = byName.get(member.name);
    // Most names are used once, and need no set.
    const descriptors = typeof known === "string" ? new Set([known]) : known;
    if (descriptors?.has(member.descriptor)) throw new FormatError(`${displayMember(member)} is declared twice`);
    byName.set(member.name, descriptors?.add(member.descriptor) ?? member.descriptor);
  }
}
