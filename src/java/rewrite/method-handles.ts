// The parts of method handles that the JVM links itself: calls that take any signature, constants, and `lookup()`.
// Each becomes a call of the runtime library.
import type { Bytecode, Code, MethodHandle } from "../classfile/bytecode.ts";
import { classOfDescriptor, parseSignature } from "../classfile/descriptor.ts";
import { Access, type MethodDef } from "../classfile/model.ts";
import { CodeBuilder } from "./code-builder.ts";
import {
  arrayOf,
  BOXES,
  CLASS_TYPE,
  convert,
  invoke,
  loadClass,
  loadString,
  OBJECT_TYPE,
  parameterLoads,
  returning,
  STRING_TYPE,
} from "./conversions.ts";
import type { SiteContext, SiteKind } from "./dynamic-sites.ts";
import { generatedClass } from "./generated-class.ts";

const METHOD_HANDLE = "java/lang/invoke/MethodHandle";
const METHOD_HANDLES = "java/lang/invoke/MethodHandles";
const METHOD_TYPE = "java/lang/invoke/MethodType";
const LOOKUP = `${METHOD_HANDLES}$Lookup`;
const HANDLE_TYPE = `L${METHOD_HANDLE};`;
const TYPE_TYPE = `L${METHOD_TYPE};`;
const LOOKUP_TYPE = `L${LOOKUP};`;

const Reference = { putStatic: 4, invokeVirtual: 5, invokeStatic: 6, invokeSpecial: 7, newInvokeSpecial: 8 } as const;
/** The method of Lookup for each reference kind, from 1. */
const FINDERS = "Getter StaticGetter Setter StaticSetter Virtual Static Special Constructor Virtual".split(" ");

function loadType(descriptor: string): Bytecode {
  const name = classOfDescriptor(descriptor);
  if (name !== undefined) return loadClass(name);
  const owner = descriptor === "V" ? "java/lang/Void" : BOXES[descriptor];
  return { op: "getstatic", field: { owner, name: "TYPE", descriptor: CLASS_TYPE } };
}

function loadMethodType(descriptor: string): Bytecode[] {
  const { parameters, result } = parseSignature(descriptor);
  const types = parameters.map((type) => [loadType(type)]);
  const make = invoke("static", METHOD_TYPE, "of", `(${CLASS_TYPE}[${CLASS_TYPE})${TYPE_TYPE}`);
  return [loadType(result), ...arrayOf(CLASS_TYPE, types), make];
}

const hostOf = ({ owner }: SiteContext): string => owner.host ?? owner.name;

const loadLookup = (context: SiteContext): Bytecode[] => [
  loadClass(hostOf(context)),
  invoke("static", METHOD_HANDLES, "lookupFrom", `(${CLASS_TYPE})${LOOKUP_TYPE}`),
];

/** Pushes a value that `make` gives when the site first runs. A generated class holds it from then on. */
function emitCached(code: CodeBuilder, descriptor: string, make: readonly Bytecode[], context: SiteContext): void {
  const host = hostOf(context);
  const holder = { ...generatedClass(`${host}$$Site$${context.number}`, []), host };
  const field = { owner: holder.name, name: "value", descriptor };
  holder.fields.push({ ...field, owner: holder, access: Access.static });
  context.defineClass(holder);
  const made = code.label();
  code.emit({ op: "getstatic", field }, { op: "if", kind: "ref", operands: 1, condition: "ne", target: made });
  code.emit(...make, { op: "putstatic", field });
  code.mark(made);
  code.emit({ op: "getstatic", field });
}

const CALLS = new Map([
  ["invoke", "callAs"],
  ["invokeExact", "callExact"],
]);

export const handleCalls: SiteKind = {
  label: "invoke",
  siteOf(instruction) {
    if (instruction.op !== "invoke" || instruction.method.owner !== METHOD_HANDLE) return undefined;
    const { method } = instruction;
    const name = CALLS.get(method.name);
    if (name === undefined) return undefined;
    const descriptor = `(${HANDLE_TYPE}${method.descriptor.slice(1)}`;
    return { name, descriptor, bootstrap: { referenceKind: Reference.invokeVirtual, member: method }, arguments: [] };
  },
  generate({ name, descriptor, bootstrap }, context) {
    const { parameters, result } = parseSignature(descriptor);
    const { loads, end } = parameterLoads(parameters);
    const boxed = loads.map((load, index) => [load, ...convert(parameters[index], OBJECT_TYPE)]).slice(1);
    const code = new CodeBuilder().emit(loads[0]);
    emitCached(code, TYPE_TYPE, loadMethodType(bootstrap.member.descriptor), context);
    return code
      .emit(...arrayOf(OBJECT_TYPE, boxed))
      .emit(invoke("virtual", METHOD_HANDLE, name, `(${TYPE_TYPE}[${OBJECT_TYPE})${OBJECT_TYPE}`))
      .emit(...convert(OBJECT_TYPE, result), returning(result))
      .finish(end);
  },
};

/** `MethodHandles.lookup()` depends on its caller, which is known here. */
export const lookups: SiteKind = {
  label: "lookup",
  siteOf(instruction) {
    if (instruction.op !== "invoke") return undefined;
    const { method: member } = instruction;
    const { owner, name, descriptor } = member;
    if (owner !== METHOD_HANDLES || name !== "lookup" || descriptor !== `()${LOOKUP_TYPE}`) return undefined;
    return { name, descriptor, bootstrap: { referenceKind: Reference.invokeStatic, member }, arguments: [] };
  },
  generate: (_, context) => new CodeBuilder().emit(...loadLookup(context), returning(LOOKUP_TYPE)).finish(0),
};

export const typeConstants: SiteKind = {
  label: "type",
  siteOf(instruction) {
    if (instruction.op !== "const" || instruction.constant.type !== "methodType") return undefined;
    const { descriptor } = instruction.constant;
    const bootstrap = { referenceKind: Reference.invokeStatic, member: { owner: METHOD_TYPE, name: "of", descriptor } };
    return { name: descriptor, descriptor: `()${TYPE_TYPE}`, bootstrap, arguments: [] };
  },
  generate: ({ name }) => new CodeBuilder().emit(...loadMethodType(name), returning(TYPE_TYPE)).finish(0),
};

/** A constant becomes the lookup that a program would write, so the rules of reflection keep its member. */
export const handleConstants: SiteKind = {
  label: "handle",
  siteOf(instruction) {
    if (instruction.op !== "const" || instruction.constant.type !== "methodHandle") return undefined;
    const { handle } = instruction.constant;
    const name = [handle.referenceKind, handle.member.owner, handle.member.descriptor].join();
    return { name, descriptor: `()${HANDLE_TYPE}`, bootstrap: handle, arguments: [] };
  },
  generate({ bootstrap }, context): Code {
    const code = new CodeBuilder();
    const start = code.mark();
    emitCached(code, HANDLE_TYPE, findHandle(bootstrap, context), context);
    const end = code.emit(returning(HANDLE_TYPE)).mark();
    const className = "java/lang/ReflectiveOperationException";
    code.handler({ start, end, target: end, className });
    const toError = invoke("static", METHOD_HANDLES, "unresolved", `(L${className};)Ljava/lang/LinkageError;`);
    return code.emit(toError, { op: "athrow" }).finish(0);
  },
};

export const isHandleConstant = ({ name }: MethodDef): boolean => name.startsWith(`$${handleConstants.label}$`);

function findHandle({ referenceKind, member }: MethodHandle, context: SiteContext): Bytecode[] {
  const given: [string, Bytecode[]][] = [[CLASS_TYPE, [loadClass(member.owner)]]];
  if (referenceKind !== Reference.newInvokeSpecial) given.push([STRING_TYPE, [loadString(member.name)]]);
  if (referenceKind <= Reference.putStatic) given.push([CLASS_TYPE, [loadType(member.descriptor)]]);
  else given.push([TYPE_TYPE, loadMethodType(member.descriptor)]);
  if (referenceKind === Reference.invokeSpecial) given.push([CLASS_TYPE, [loadClass(hostOf(context))]]);
  const descriptor = `(${given.map(([type]) => type).join("")})${HANDLE_TYPE}`;
  const find = invoke("virtual", LOOKUP, `find${FINDERS[referenceKind - 1]}`, descriptor);
  return [...loadLookup(context), ...given.flatMap(([, code]) => code), find];
}
