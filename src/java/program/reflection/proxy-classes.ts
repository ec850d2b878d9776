// Generates the class of a proxy. Each of its methods boxes its arguments and calls isaforge.runtime.ProxyMethod.
import { getOrCreate } from "../../../support/maps.ts";
import type { Bytecode, Code } from "../../classfile/bytecode.ts";
import { classOfDescriptor, displayClass, displayType, parseSignature } from "../../classfile/descriptor.ts";
import { Access, type ClassDef, detailsOf, has, type MethodDef } from "../../classfile/model.ts";
import { CodeBuilder } from "../../rewrite/code-builder.ts";
import {
  arrayOf,
  BOXES,
  convert,
  invoke,
  LOAD_NULL,
  loadInt,
  OBJECT_TYPE,
  parameterLoads,
  returning,
} from "../../rewrite/conversions.ts";
import { generatedClass } from "../../rewrite/generated-class.ts";
import { isInterface } from "../classes/hierarchy.ts";
import { packageOf } from "../classes/resolution.ts";
import { OBJECT, PROXY, PROXY_METHOD } from "../classes/runtime.ts";
import type { Program, ProxyClass } from "../closed-program.ts";
import type { Keeper } from "./keeper.ts";
import { isListed, parametersOf, typeOf } from "./reflection-data.ts";

const HANDLER_TYPE = "Ljava/lang/reflect/InvocationHandler;";
const CALL_DESCRIPTOR = `(${OBJECT_TYPE}${HANDLER_TYPE}I[${OBJECT_TYPE})${OBJECT_TYPE}`;
const OF_OBJECT = ["hashCode", "equals", "toString"];
const LOAD_THIS: Bytecode = { op: "load", kind: "ref", local: 0 };

/** The declarations of one name and descriptor, and the one that the handler is given. */
interface Declarations {
  readonly shown: MethodDef;
  readonly all: MethodDef[];
}

const signatureOf = (method: MethodDef): string => `${method.name}(${parametersOf(method).map(displayType).join()})`;

export class ProxyGenerator {
  constructor(
    private readonly program: Program,
    private readonly keeper: Keeper,
  ) {}

  generate(interfaces: readonly ClassDef[]): ProxyClass {
    const { hierarchy, loader, reflected } = this.program;
    const hidden = interfaces.find((type) => !has(type, Access.public));
    const name = `${hidden ? packageOf(hidden) : "jdk/proxy1/"}$Proxy${reflected.proxies.size}`;
    const names = interfaces.map((each) => each.name);
    const type = { ...generatedClass(name, [], PROXY, names), access: Access.final | (hidden ? 0 : Access.public) };
    const add = (methodName: string, descriptor: string, access: number, loadCode: () => Code): MethodDef => {
      const method = { owner: type, name: methodName, descriptor, access, loadCode };
      type.methods.push(method);
      return method;
    };
    add("<init>", `(${HANDLER_TYPE})V`, Access.public, constructorCode);
    const declarations = this.declarationsOf(interfaces);
    for (const { shown, all } of declarations) {
      const [{ descriptor }, number] = [all[0], reflected.proxyMethods.length];
      const method = add(shown.name, descriptor, Access.public | Access.final, () => methodCode(descriptor, number));
      reflected.proxyMethods.push({ method, shown, exceptions: this.allowedExceptions(all) });
    }
    hierarchy.define(type, interfaces.some((each) => loader.isApplication(each)) ? "classPath" : "platform");
    return { type, conflict: this.findConflict(declarations.map(({ all }) => all[0])) };
  }

  /** Of the interfaces that have a method, the first one counts. Object comes before them all. */
  private declarationsOf(interfaces: readonly ClassDef[]): Declarations[] {
    const ofObject = this.program.hierarchy.get(OBJECT).methods.filter(({ name }) => OF_OBJECT.includes(name));
    const found = new Map<string, Declarations>();
    for (const methods of [ofObject, ...interfaces.map((type) => this.methodsOf(type))]) {
      for (const method of methods) {
        const create = () => ({ shown: this.mostSpecific(method, methods), all: [] });
        getOrCreate(found, method.name + method.descriptor, create).all.push(method);
      }
    }
    return [...found.values()];
  }

  /** The instance methods that `getMethods` lists for an interface. */
  private methodsOf(type: ClassDef): MethodDef[] {
    const { hierarchy } = this.program;
    const supertypes = [...hierarchy.supertypes(type)].filter(isInterface);
    const isOverridden = ({ owner, name, descriptor }: MethodDef) =>
      supertypes.some(
        (other) =>
          other !== owner &&
          hierarchy.supertypes(other).has(owner) &&
          hierarchy.declaredMethod(other, name, descriptor),
      );
    return supertypes
      .flatMap(({ methods }) => methods)
      .filter((method) => isListed(method) && !has(method, Access.static | Access.private) && !isOverridden(method));
  }

  /** What `getMethod` finds: of the methods with the same name and parameters, the one with the narrowest result. */
  private mostSpecific(method: MethodDef, methods: readonly MethodDef[]): MethodDef {
    return methods
      .filter((other) => other.name === method.name && signatureOf(other) === signatureOf(method))
      .reduce((best, other) =>
        typeOf(other) !== typeOf(best) && this.fits(typeOf(other), typeOf(best)) ? other : best,
      );
  }

  private allowedExceptions(declarations: readonly MethodDef[]): string[] {
    const lists = declarations.map((method) => this.keeper.loadAll(detailsOf(method).exceptions ?? []));
    const isAllowed = (type: ClassDef) =>
      lists.every((list) => list.some((declared) => this.program.hierarchy.supertypes(type).has(declared)));
    return [...new Set(lists.flat())].filter(isAllowed).map(({ name }) => name);
  }

  /** Where methods differ only in their results, one of those must be a subtype of all the others. */
  private findConflict(methods: readonly MethodDef[]): string | undefined {
    const results = new Map<string, string[]>();
    for (const method of methods) getOrCreate(results, signatureOf(method), () => []).push(typeOf(method));
    for (const [signature, types] of results) {
      const narrowest = types.filter((type) => !types.some((other) => other !== type && this.fits(other, type)));
      if (narrowest.length === 1) continue;
      const primitive = types.find((type) => classOfDescriptor(type) === undefined);
      const list = primitive ? `${displayType(primitive)} and others` : `[${narrowest.map(this.describe).join(", ")}]`;
      return `methods with same signature ${signature} but incompatible return types: ${list}`;
    }
    return undefined;
  }

  private readonly describe = (descriptor: string): string => {
    const name = classOfDescriptor(descriptor) ?? descriptor;
    return `${this.keeper.loadAll([name]).some(isInterface) ? "interface" : "class"} ${displayClass(name)}`;
  };

  /** Both are descriptors. */
  private fits(child: string, parent: string): boolean {
    const [childName, parentName] = [child, parent].map(classOfDescriptor);
    if (childName === undefined || parentName === undefined) return false;
    return this.keeper.exists(childName) && this.program.hierarchy.isKnownSubtype(childName, parentName);
  }
}

function constructorCode(): Code {
  return new CodeBuilder()
    .emit(LOAD_THIS, { op: "load", kind: "ref", local: 1 })
    .emit(invoke("special", PROXY, "<init>", `(${HANDLER_TYPE})V`), returning("V"))
    .finish(2);
}

function methodCode(descriptor: string, number: number): Code {
  const { parameters, result } = parseSignature(descriptor);
  const { loads, end } = parameterLoads(parameters, 1);
  const code = new CodeBuilder();
  code.emit(LOAD_THIS, LOAD_THIS, { op: "getfield", field: { owner: PROXY, name: "h", descriptor: HANDLER_TYPE } });
  code.emit(loadInt(number));
  const boxed = loads.map((load, index) => [load, ...convert(parameters[index], OBJECT_TYPE)]);
  if (boxed.length === 0) code.emit(LOAD_NULL);
  else code.emit(...arrayOf(OBJECT_TYPE, boxed));
  code.emit(invoke("static", PROXY_METHOD, "call", CALL_DESCRIPTOR));
  // A primitive result must come in just its own box: there is no widening.
  const expected = result in BOXES ? `L${BOXES[result]};` : result;
  return code.emit(...convert(OBJECT_TYPE, expected), ...convert(expected, result), returning(result)).finish(end);
}
