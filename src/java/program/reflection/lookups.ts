// Finds a method's calls of reflection, and the strings and classes among its constants that they may refer to.
import type { Bytecode, Code, MemberRef } from "../../classfile/bytecode.ts";
import { parseSignature } from "../../classfile/descriptor.ts";
import { placeOfArgument } from "../../classfile/stack-words.ts";
import { STRING_TYPE } from "../../rewrite/conversions.ts";
import { CLASS } from "../classes/runtime.ts";

const ALLOCATE = "allocateInstance";
const FIND_CONSTRUCTOR = "findConstructor";
const JAVA_LANG = "java/lang/";

const finders = (names: string): string => names.replace(/\w+/g, (name) => `invoke/MethodHandles$Lookup.${name}`);

/**
 * The methods that make each kind of lookup. "field" and "method" take a constant name, and their plurals may want any
 * member. A class is named from `JAVA_LANG` down. A method without one may be of any class.
 */
const METHODS_BY_LOOKUP = {
  field: `Class.getField Class.getDeclaredField findVarHandle findStaticVarHandle objectFieldOffset newUpdater
    ${finders("findGetter findSetter findStaticGetter findStaticSetter")}`,
  fields: "Class.getFields Class.getDeclaredFields",
  method: `Class.getMethod Class.getDeclaredMethod ${finders("findVirtual findStatic findSpecial bind")}`,
  methods: "Class.getMethods Class.getDeclaredMethods getBeanInfo",
  methodName: "reflect/Method.getName",
  components: "Class.getRecordComponents",
  constructor: `Class.newInstance Class.getConstructor Class.getConstructors
    Class.getDeclaredConstructor Class.getDeclaredConstructors ${finders(FIND_CONSTRUCTOR)}`,
  allocate: ALLOCATE,
  class: `Class.forName ClassLoader.loadClass ${finders("findClass")}`,
  initialize: "ensureClassInitialized ensureInitialized",
  array: "reflect/Array.newInstance Class.arrayType",
  resource: "getResourceAsStream",
};

export type Lookup = keyof typeof METHODS_BY_LOOKUP;

/** The lookups that may want any member of a class. */
export const SCANS: readonly Lookup[] = ["fields", "methods", "constructor", "components"];

export interface Lookups {
  readonly lookups: ReadonlySet<Lookup>;
  /** Without the scans that are made directly on a class constant, as in `Unsafe.class.getDeclaredFields()`. */
  readonly openLookups: ReadonlySet<Lookup>;
  readonly strings: ReadonlySet<string>;
  readonly classNames: ReadonlySet<string>;
  /** The constants that are given as the names of members. */
  readonly memberNames: ReadonlySet<string>;
  /** The class constants that are given to `findConstructor`. Such a call is not among the lookups. */
  readonly constructed: ReadonlySet<string>;
}

const LOOKUPS = new Map<string, Lookup>();
for (const [lookup, names] of Object.entries(METHODS_BY_LOOKUP)) {
  for (const name of names.split(/\s+/)) LOOKUPS.set(name.includes(".") ? JAVA_LANG + name : name, lookup as Lookup);
}

export const lookupBy = ({ owner, name }: Omit<MemberRef, "descriptor">): Lookup | undefined =>
  LOOKUPS.get(name) ?? (owner.startsWith(JAVA_LANG) ? LOOKUPS.get(`${owner}.${name}`) : undefined);

export const stringOf = (bytecode: Bytecode | undefined): string | undefined =>
  bytecode?.op === "const" && bytecode.constant.type === "string" ? bytecode.constant.value : undefined;

export const classOf = (bytecode: Bytecode | undefined): string | undefined =>
  bytecode?.op === "const" && bytecode.constant.type === "class" ? bytecode.constant.name : undefined;

export function findLookups({ instructions }: Code): Lookups {
  const lookups = new Set<Lookup>();
  const openLookups = new Set<Lookup>();
  const strings = new Set<string>();
  const classNames = new Set<string>();
  const memberNames = new Set<string>();
  const constructed = new Set<string>();
  const add = (lookup: Lookup, isOpen = true) => {
    lookups.add(lookup);
    if (isOpen) openLookups.add(lookup);
  };
  instructions.forEach((bytecode, index) => {
    if (bytecode.op === "const" && bytecode.constant.type === "string") strings.add(bytecode.constant.value);
    if (bytecode.op === "const" && bytecode.constant.type === "class") classNames.add(bytecode.constant.name);
    const lookup = bytecode.op === "invoke" && lookupBy(bytecode.method);
    if (!lookup) return;
    const target = bytecode.method.name === FIND_CONSTRUCTOR ? classGiven(instructions, index) : undefined;
    if (target !== undefined) {
      constructed.add(target);
      return;
    }
    add(lookup, !isScanOfConstant(instructions, index));
    if ((lookup !== "field" && lookup !== "method") || !bytecode.method.descriptor.includes("/String;")) return;
    const name = nameGiven(instructions, index, bytecode.method);
    if (name === undefined) add(`${lookup}s`);
    else memberNames.add(name);
  });
  // Libraries that must also run without Unsafe call it by reflection.
  if (strings.has(ALLOCATE)) add("allocate");
  return { lookups, openLookups, strings, classNames, memberNames, constructed };
}

/** After a `goto`, the constant is only one arm of a conditional expression. */
function isScanOfConstant(instructions: readonly Bytecode[], index: number): boolean {
  const call = instructions[index];
  const isList = call.op === "invoke" && call.method.owner === CLASS && call.method.descriptor.startsWith("()[");
  return isList && classOf(instructions[index - 1]) !== undefined && instructions[index - 2]?.op !== "goto";
}

/** The member's name in a call, if it is a constant. */
function nameGiven(instructions: readonly Bytecode[], call: number, { descriptor }: MemberRef): string | undefined {
  const { parameters } = parseSignature(descriptor);
  const at = placeOfArgument(instructions, call, parameters.slice(parameters.indexOf(STRING_TYPE) + 1));
  return at === undefined ? undefined : stringOf(instructions[at]);
}

/** The class in a call of `findConstructor`, if it is a constant. */
function classGiven(instructions: readonly Bytecode[], call: number): string | undefined {
  const at = placeOfArgument(instructions, call, ["Ljava/lang/invoke/MethodType;"]);
  return at === undefined || instructions[at - 1]?.op === "goto" ? undefined : classOf(instructions[at]);
}
