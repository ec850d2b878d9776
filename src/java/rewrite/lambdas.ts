// Lambdas and method references. Each site gets a class that holds the captured values and implements the interface.
import type { Bytecode, Code, Constant, DynamicSite, MethodHandle } from "../classfile/bytecode.ts";
import { classOfDescriptor, descriptorOfClass, parseSignature } from "../classfile/descriptor.ts";
import { Access, type ClassDef } from "../classfile/model.ts";
import { CodeBuilder } from "./code-builder.ts";
import {
  arrayOf,
  CLASS_TYPE,
  convert,
  DUPLICATE,
  invoke,
  loadClass,
  loadInt,
  loadString,
  OBJECT_TYPE,
  parameterLoads,
  returning,
  STRING_TYPE,
} from "./conversions.ts";
import { bootstrappedBy, malformedSite, type SiteContext, type SiteKind } from "./dynamic-sites.ts";

const INVOKE_KINDS = { 5: "virtual", 6: "static", 7: "special", 8: "special", 9: "interface" } as const;
export const SERIALIZED_LAMBDA = "java/lang/invoke/SerializedLambda";
const NEW_INVOKE_SPECIAL = 8;
const Flag = { serializable: 1, markers: 2, bridges: 4 } as const;

interface Lambda {
  readonly captured: readonly string[];
  readonly interfaces: readonly string[];
  /** The descriptor of the interface's method, then those of its bridges. */
  readonly descriptors: readonly string[];
  readonly implementation: MethodHandle;
  /** The interface method's descriptor with its type arguments filled in. */
  readonly instantiated: string;
  readonly isSerializable: boolean;
}

export const lambdas: SiteKind = {
  label: "lambda",
  siteOf: bootstrappedBy("java/lang/invoke/LambdaMetafactory", "metafactory", "altMetafactory"),
  generate(site, context) {
    const lambda = readLambda(site, context);
    const type = lambdaClass(site.name, lambda, context);
    context.defineClass(type);
    return factoryCode(type, lambda.captured);
  },
};

function readLambda(site: DynamicSite, context: SiteContext): Lambda {
  const pending = [...site.arguments];
  const take = <Type extends Constant["type"]>(type: Type) => {
    const constant = pending.shift();
    if (constant?.type !== type) throw malformedSite(context, "a lambda has the wrong bootstrap arguments");
    return constant as Constant & { readonly type: Type };
  };
  const takeList = <Item>(isPresent: number, takeItem: () => Item): Item[] =>
    isPresent ? Array.from({ length: Math.min(take("int").value, pending.length + 1) }, takeItem) : [];

  const { parameters: captured, result } = parseSignature(site.descriptor);
  const descriptor = take("methodType").descriptor;
  const implementation = take("methodHandle").handle;
  const instantiated = take("methodType").descriptor;
  const flags = pending.length > 0 ? take("int").value : 0;
  const markers = takeList(flags & Flag.markers, () => take("class").name);
  const bridges = takeList(flags & Flag.bridges, () => take("methodType").descriptor);
  const functional = classOfDescriptor(result);
  if (functional === undefined) throw malformedSite(context, "a lambda is not an object");
  const isSerializable = (flags & Flag.serializable) !== 0;
  const interfaces = new Set([functional, ...markers, ...(isSerializable ? ["java/io/Serializable"] : [])]);
  const descriptors = [...new Set([descriptor, ...bridges])];
  return { captured, interfaces: [...interfaces], descriptors, implementation, instantiated, isSerializable };
}

const captureField = (owner: string, descriptor: string, at: number) => ({ owner, name: `captured${at}`, descriptor });
const loadCaptured = (owner: string, descriptor: string, at: number): Bytecode[] => [
  { op: "load", kind: "ref", local: 0 },
  { op: "getfield", field: captureField(owner, descriptor, at) },
];
const instanceField = (owner: string) => ({ owner, name: "instance", descriptor: descriptorOfClass(owner) });

function lambdaClass(methodName: string, lambda: Lambda, context: SiteContext): ClassDef {
  const name = `${context.owner.name}$$Lambda$${context.number}`;
  const owner: ClassDef = {
    name,
    access: Access.final | Access.synthetic,
    superName: "java/lang/Object",
    interfaces: lambda.interfaces,
    fields: [],
    methods: [],
    origin: context.owner.origin,
    host: context.owner.name,
  };
  lambda.captured.forEach((type, index) => {
    owner.fields.push({ ...captureField(name, type, index), owner, access: Access.private });
  });
  owner.fields.push({ ...instanceField(name), owner, access: Access.private | Access.static });
  for (const descriptor of lambda.descriptors) {
    const loadCode = () => forwardingCode(name, descriptor, lambda, context);
    owner.methods.push({ owner, name: methodName, descriptor, access: Access.public, generated: true, loadCode });
  }
  if (lambda.isSerializable) {
    const [descriptor, loadCode] = [`()${OBJECT_TYPE}`, () => replacementCode(name, methodName, lambda, context)];
    owner.methods.push({ owner, name: "writeReplace", descriptor, access: Access.private, generated: true, loadCode });
  }
  return owner;
}

/** A stream holds a description of the lambda, from which its host makes it anew. */
function replacementCode(className: string, methodName: string, lambda: Lambda, context: SiteContext): Code {
  const { referenceKind, member } = lambda.implementation;
  const captured = lambda.captured.map((type, index) => [
    ...loadCaptured(className, type, index),
    ...convert(type, OBJECT_TYPE),
  ]);
  const parameters = `${CLASS_TYPE}${STRING_TYPE.repeat(3)}I${STRING_TYPE.repeat(4)}[${OBJECT_TYPE}`;
  return new CodeBuilder()
    .emit({ op: "new", className: SERIALIZED_LAMBDA }, DUPLICATE, loadClass(context.owner.name))
    .emit(...[lambda.interfaces[0], methodName, lambda.descriptors[0]].map(loadString), loadInt(referenceKind))
    .emit(...[member.owner, member.name, member.descriptor, lambda.instantiated].map(loadString))
    .emit(...arrayOf(OBJECT_TYPE, captured), invoke("special", SERIALIZED_LAMBDA, "<init>", `(${parameters})V`))
    .emit(returning(OBJECT_TYPE))
    .finish(1);
}

/** A lambda that captures nothing is made once. No constructor is needed, as nothing checks for one. */
function factoryCode({ name }: ClassDef, captured: readonly string[]): Code {
  const code = new CodeBuilder();
  const { loads, end } = parameterLoads(captured);
  const create: Bytecode = { op: "new", className: name };
  if (captured.length > 0) {
    code.emit(create);
    loads.forEach((load, index) => {
      code.emit(DUPLICATE, load, { op: "putfield", field: captureField(name, captured[index], index) });
    });
  } else {
    const [field, made] = [instanceField(name), code.label()];
    code.emit({ op: "getstatic", field }, { op: "if", kind: "ref", operands: 1, condition: "ne", target: made });
    code.emit(create, { op: "putstatic", field });
    code.mark(made);
    code.emit({ op: "getstatic", field });
  }
  return code.emit({ op: "return", kind: "ref" }).finish(end);
}

function forwardingCode(className: string, descriptor: string, lambda: Lambda, context: SiteContext): Code {
  const { captured, implementation } = lambda;
  const { referenceKind, member } = implementation;
  const kind = INVOKE_KINDS[referenceKind as keyof typeof INVOKE_KINDS];
  if (!kind) throw malformedSite(context, "a lambda is implemented by a field");
  const given = parseSignature(descriptor);
  const instantiated = parseSignature(lambda.instantiated).parameters;
  const callee = parseSignature(member.descriptor);
  const constructs = referenceKind === NEW_INVOKE_SPECIAL;
  const receiver = descriptorOfClass(member.owner);
  const wanted = kind === "static" || constructs ? callee.parameters : [receiver, ...callee.parameters];
  if (instantiated.length !== given.parameters.length || wanted.length !== captured.length + instantiated.length) {
    throw malformedSite(context, "a lambda and its implementation differ in their number of arguments");
  }

  const code = new CodeBuilder();
  if (constructs) code.emit({ op: "new", className: member.owner }, DUPLICATE);
  captured.forEach((type, index) => {
    code.emit(...loadCaptured(className, type, index));
  });
  const { loads, end } = parameterLoads(given.parameters, 1);
  loads.forEach((load, index) => {
    code.emit(load, ...convert(given.parameters[index], instantiated[index]));
    code.emit(...convert(instantiated[index], wanted[captured.length + index]));
  });
  code.emit(invoke(kind, member.owner, member.name, member.descriptor));
  return code
    .emit(...convert(constructs ? receiver : callee.result, given.result), returning(given.result))
    .finish(end);
}
