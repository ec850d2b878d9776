// Bodies for the native methods of isaforge.runtime.Linked, which depend on the whole program.

import type { Bytecode, Code, InvokeKind } from "../../classfile/bytecode.ts";
import { descriptorOfClass, parseSignature } from "../../classfile/descriptor.ts";
import { Access, type ClassDef, has, type MethodDef } from "../../classfile/model.ts";
import { CodeBuilder } from "../../rewrite/code-builder.ts";
import { convert, DUPLICATE, invoke, LOAD_NULL, loadInt, OBJECT_TYPE, returning } from "../../rewrite/conversions.ts";
import { isInterface } from "../classes/hierarchy.ts";
import type { Program } from "../closed-program.ts";
import type { EntryPoint } from "../entry-point.ts";
import { callStatic, referenceTo } from "../initialization/initializers.ts";
import { annotationElementCode } from "../reflection/annotation-classes.ts";
import { charsetsCode } from "../reflection/charsets.ts";
import { isRecord } from "../reflection/serial-form.ts";

const GENERATORS: Readonly<Record<string, ((program: Program) => Code) | undefined>> = {
  main: launchCode,
  initialize: initializeCode,
  invoke: ({ reflected }) => invokeCode([...reflected.methods], "virtual"),
  invokeSpecial: ({ reflected }) => invokeCode([...reflected.methods], "special", isConcreteInstanceMethod),
  invokeDefault: invokeDefaultCode,
  newProxy: ({ reflected }) => creationCode([...reflected.proxies.values()].map(({ type }) => [type, type])),
  newAnnotation: ({ reflected }) => creationCode([...reflected.annotationClasses]),
  annotationElement: annotationElementCode,
  allocate: ({ reflected }) => creationCode([...reflected.allocatable].map((type) => [type, type])),
  newSerializable: newSerializableCode,
  enumValues: enumValuesCode,
  charsets: charsetsCode,
};

/** Each body is generated anew whenever it is loaded, since it changes as the analysis adds to the program. */
export function supplyLinkedMethods(original: ClassDef, program: () => Program): ClassDef {
  const supply = (method: MethodDef): MethodDef => {
    const generate = GENERATORS[method.name];
    if (!generate) return method;
    return { ...method, access: method.access & ~Access.native, loadCode: () => generate(program()) };
  };
  return { ...original, methods: original.methods.map(supply) };
}

function launchCode({ entryPoint, initializers }: Program): Code {
  const code = new CodeBuilder();
  if (entryPoint) {
    // Main may be inherited, and calling it would then initialise only the class that declares it.
    const barrier = initializers.barrierOf(entryPoint.type);
    if (barrier) code.emit(callStatic(referenceTo(barrier.method)));
    callMain(code, entryPoint);
  }
  return code.emit(returning("V")).finish(1);
}

function callMain(code: CodeBuilder, { type, method }: EntryPoint): void {
  const isStatic = has(method, Access.static);
  if (!isStatic)
    code.emit({ op: "new", className: type.name }, DUPLICATE, invoke("special", type.name, "<init>", "()V"));
  if (method.descriptor !== "()V") code.emit({ op: "load", kind: "ref", local: 0 });
  code.emit({ op: "invoke", kind: isStatic ? "static" : "virtual", method: referenceTo(method) });
}

const RETURN_OBJECT: Bytecode = { op: "return", kind: "ref" };

/** A switch on the Class object in the first argument. Each case, and `otherwise`, must return. */
function switchOnClass(
  cases: readonly (readonly [ClassDef, readonly Bytecode[]])[],
  otherwise: readonly Bytecode[],
): Code {
  const code = new CodeBuilder();
  for (const [{ name }, body] of cases) {
    const next = code.label();
    code.emit({ op: "load", kind: "ref", local: 0 }, { op: "const", constant: { type: "class", name } });
    code.emit({ op: "if", kind: "ref", operands: 2, condition: "ne", target: next }, ...body);
    code.mark(next);
  }
  return code.emit(...otherwise).finish(1);
}

function enumValuesCode({ classes, hierarchy }: Program): Code {
  const cases = [...classes].flatMap((type) => {
    const values = has(type, Access.enum) && hierarchy.declaredMethod(type, "values", `()[L${type.name};`);
    return values ? [[type, [callStatic(referenceTo(values)), RETURN_OBJECT]] as const] : [];
  });
  return switchOnClass(cases, [LOAD_NULL, RETURN_OBJECT]);
}

/** For the first class of a pair, it creates an instance of the second. No constructor runs. */
function creationCode(pairs: readonly (readonly [ClassDef, ClassDef])[]): Code {
  const cases = pairs.map(([key, { name }]) => [key, [{ op: "new", className: name }, RETURN_OBJECT]] as const);
  return switchOnClass(cases, [LOAD_NULL, RETURN_OBJECT]);
}

/** The constructor is that of a superclass, unless the class is externalisable. */
function newSerializableCode({ reflected }: Program): Code {
  const cases = [...reflected.readable].flatMap((type) => {
    const creator = reflected.serialForms.get(type)?.creator;
    if (!creator || isRecord(type) || has(type, Access.abstract)) return [];
    const construct = creator.owner.superName
      ? [DUPLICATE, invoke("special", creator.owner.name, "<init>", "()V")]
      : [];
    return [[type, [{ op: "new", className: type.name }, ...construct, RETURN_OBJECT]] as const];
  });
  return switchOnClass(cases, [LOAD_NULL, RETURN_OBJECT]);
}

function initializeCode({ reflected, initializers }: Program): Code {
  const done = returning("V");
  const cases = [...reflected.initializable].flatMap((type) => {
    const barrier = initializers.barrierOf(type);
    return barrier ? [[type, [callStatic(referenceTo(barrier.method)), done]] as const] : [];
  });
  return switchOnClass(cases, [done]);
}

const isConcreteInstanceMethod = (method: MethodDef): boolean =>
  method.name !== "<init>" && !has(method, Access.abstract | Access.static);

function invokeDefaultCode({ reflected, hierarchy }: Program): Code {
  const proxied = new Set([...reflected.proxies.values()].flatMap(({ type }) => [...hierarchy.supertypes(type)]));
  const isDefault = (method: MethodDef) =>
    isInterface(method.owner) && proxied.has(method.owner) && isConcreteInstanceMethod(method);
  return invokeCode([...reflected.methods], "special", isDefault);
}

/** Its arguments are the method's number, the receiver, and an array of the boxed arguments. */
function invokeCode(
  numbered: readonly MethodDef[],
  instanceCall: InvokeKind,
  isWanted: (method: MethodDef) => boolean = () => true,
): Code {
  const code = new CodeBuilder();
  const keys = [...numbered.keys()].filter((number) => isWanted(numbered[number]));
  const [targets, otherwise] = [keys.map(() => code.label()), code.label()];
  code.emit({ op: "load", kind: "int", local: 0 }, { op: "switch", keys, targets, otherwise });
  keys.forEach((number, position) => {
    const method = numbered[number];
    const { parameters, result } = parseSignature(method.descriptor);
    const constructs = method.name === "<init>";
    const kind = constructs ? "special" : has(method, Access.static) ? "static" : instanceCall;
    code.mark(targets[position]);
    if (constructs && has(method.owner, Access.abstract | Access.enum)) {
      code.emit(LOAD_NULL, RETURN_OBJECT); // The runtime refuses these before it gets here.
      return;
    }
    if (constructs) code.emit({ op: "new", className: method.owner.name }, DUPLICATE);
    else if (kind !== "static") code.emit({ op: "load", kind: "ref", local: 1 });
    parameters.forEach((type, index) => {
      code.emit({ op: "load", kind: "ref", local: 2 }, loadInt(index), { op: "arrayload", element: "ref" });
      code.emit(...convert(OBJECT_TYPE, type));
    });
    const produced = constructs ? descriptorOfClass(method.owner.name) : result;
    code.emit({ op: "invoke", kind, method: referenceTo(method) }, ...convert(produced, OBJECT_TYPE), RETURN_OBJECT);
  });
  code.mark(otherwise);
  return code.emit(LOAD_NULL, RETURN_OBJECT).finish(3);
}
