// The kinds of call, and the methods that a virtual call can run.
import { argumentWords, isArrayClass, wordsOf } from "../../classfile/descriptor.ts";
import { Access, type ClassDef, has, type MethodDef } from "../../classfile/model.ts";
import { ARRAY_SUPERTYPES } from "../classes/hierarchy.ts";
import { OBJECT } from "../classes/runtime.ts";
import type { Site } from "../site.ts";
import { Callee } from "./callee.ts";
import type { FlowContext } from "./context.ts";
import type { CallSite } from "./interpreter.ts";
import type { ObjectType, Value } from "./values.ts";
import type { Reader } from "./variable.ts";

/** The calls of one method on any subtype of one class. All such calls share the work of finding their targets. */
export class Dispatch extends Callee {
  private readonly targets = new Set<Callee>();

  constructor(
    private readonly method: MethodDef,
    private readonly site: Site | undefined,
    private readonly flow: FlowContext,
  ) {
    super(method, flow.values);
  }

  addReceiver(type: ClassDef): void {
    const target = this.flow.targetFor(type, this.method, this.site);
    if (!target || this.targets.has(target)) return;
    this.targets.add(target);
    for (let index = 1; index < this.parameters.length; index++)
      this.parameters[index].flowTo(target.parameters[index]);
    target.result.flowTo(this.result);
  }
}

export class DirectCall implements CallSite {
  readonly argumentWords: number;
  readonly resultWords: number;
  private readonly isStatic: boolean;

  constructor(
    method: MethodDef,
    private readonly callee: Callee,
    caller: Reader,
    private readonly flow: FlowContext,
  ) {
    this.argumentWords = callee.parameters.length;
    this.resultWords = resultWordsOf(method);
    this.isStatic = has(method, Access.static);
    callee.result.addReader(caller);
  }

  call(frame: readonly Value[], start: number): Value {
    if (this.isStatic) return this.callee.pass(frame, start, 0);
    const { values } = this.flow;
    const receiver = values.withoutNull(values.asReference(frame[start]));
    if (receiver === values.nothing) return receiver;
    this.callee.parameters[0].store(receiver);
    return this.callee.pass(frame, start, 1);
  }
}

export class VirtualCall implements CallSite {
  readonly argumentWords: number;
  readonly resultWords: number;
  private readonly callees = new Map<ObjectType, Callee | undefined>();

  /** `named` is the class that the instruction names, which the receiver must have. */
  constructor(
    private readonly method: MethodDef,
    private readonly named: ClassDef,
    private readonly caller: Reader,
    private readonly site: Site,
    private readonly flow: FlowContext,
  ) {
    this.argumentWords = argumentWords(method.descriptor, false);
    this.resultWords = resultWordsOf(method);
  }

  call(frame: readonly Value[], start: number): Value {
    const { values } = this.flow;
    const { types } = values.asReference(frame[start]);
    let result = values.nothing;
    for (let index = 0; index < types.length; index++) {
      const callee = this.calleeFor(types[index]);
      if (callee) result = values.join(result, callee.pass(frame, start, 1));
    }
    return result;
  }

  private calleeFor(type: ObjectType): Callee | undefined {
    const known = this.callees.get(type);
    if (known || this.callees.has(type) || !this.flow.hasInstances(type, this.caller)) return known;
    const callee = this.find(type);
    callee?.result.addReader(this.caller);
    this.callees.set(type, callee);
    return callee;
  }

  private find({ className, isExact }: ObjectType): Callee | undefined {
    const { flow, method, named, site } = this;
    const { hierarchy } = flow.values;
    const isSubtype = hierarchy.isKnownSubtype(className, named.name);
    if (isArrayClass(className)) return isSubtype ? flow.targetFor(hierarchy.get(OBJECT), method, site) : undefined;
    if (isExact) return isSubtype ? flow.targetFor(hierarchy.get(className), method, site) : undefined;
    // An array is of these types too, and has the methods of Object.
    const isNarrower = isSubtype && !ARRAY_SUPERTYPES.includes(className);
    return flow.dispatchOn(isNarrower ? hierarchy.get(className) : named, method, site);
  }
}

const resultWordsOf = ({ descriptor }: MethodDef): number => wordsOf(descriptor.slice(descriptor.indexOf(")") + 1));
