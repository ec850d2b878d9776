// Finds what a program needs, by rapid type analysis: a virtual call reaches a method only once some reachable
// code creates an object that would run it.
import type { Diagnostics, Note, Place } from "../../support/diagnostics.ts";
import { getOrCreate } from "../../support/maps.ts";
import type { Bytecode, Constant, InvokeKind, MemberRef } from "../classfile/bytecode.ts";
import { classOfDescriptor, displayClass, displayMember, isArrayClass } from "../classfile/descriptor.ts";
import { Access, type ClassDef, type FieldDef, has, type MethodDef, type Use } from "../classfile/model.ts";
import { ARRAY_SUPERTYPES, LinkageError, MissingClassError } from "./hierarchy.ts";
import type { Program } from "./program.ts";
import { receiverClass, resolveCall, resolveField, resolveMethod, selectMethod } from "./resolution.ts";
import { CLASS, LINKED, MACHINE, OBJECT, RUNTIME_PACKAGE, routineFor, STRING } from "./runtime.ts";

/** Where something is asked for. */
interface Site {
  readonly method: MethodDef;
  readonly line?: number;
  readonly place?: Place;
}

const MAX_CHAIN = 12;

export class Reachability {
  private readonly unscanned: MethodDef[] = [];
  private readonly firstCallers = new Map<MethodDef, Site | undefined>();
  /** For each class: the instantiated classes at or below it, and the methods called on references of its type. */
  private readonly receivers = new Map<ClassDef, { instances: ClassDef[]; calls: Map<MethodDef, Site | undefined> }>();
  private readonly reported = new Set<string>();
  private site: Site | undefined;

  constructor(
    private readonly program: Program,
    private readonly diagnostics: Diagnostics,
  ) {
    // The linker creates strings and Class objects, and arrays dispatch as Object does.
    for (const name of [OBJECT, STRING, CLASS]) this.instantiate(program.hierarchy.get(name));
    this.addClass("[C");
  }

  addRoot(reference: MemberRef): void {
    this.addMethod(resolveMethod(this.program.hierarchy, reference));
  }

  /** Keeps a class whole, as if unknown code made instances of it and called each of its methods. */
  keepAll(name: string): void {
    this.report(undefined, () => {
      const type = this.program.hierarchy.get(name);
      this.addClass(name);
      if (!has(type, Access.abstract | Access.interface)) this.instantiate(type);
      for (const field of type.fields) this.addField(field);
      for (const method of type.methods) {
        if (!has(method, Access.abstract | Access.native)) this.addMethod(method);
      }
    });
  }

  /** Follows all that has been added, until nothing new turns up. */
  close(): void {
    const { methods, fields } = this.program;
    for (let size = -1; size !== methods.size + fields.size; ) {
      size = methods.size + fields.size;
      // Breadth first, so that an error shows a shortest chain of calls.
      for (const method of this.unscanned) this.scan(method);
      this.unscanned.length = 0;
      this.site = undefined;
      for (const { descriptor } of fields.keys()) this.addLinkerArray(descriptor);
      for (const method of methods.keys()) {
        if (method.owner.name === LINKED) this.scan(method);
      }
    }
  }

  /** The linker fills some fields with arrays of its own making. */
  private addLinkerArray(descriptor: string): void {
    if (descriptor === `[L${CLASS};` || descriptor === `[L${STRING};`) this.addClass(descriptor);
  }

  private scan(method: MethodDef): void {
    for (const use of method.assemblyUses ?? [])
      this.report({ method, place: use.place }, () => this.addUse(use, method));
    const code = method.loadCode && this.diagnostics.attempt(method.loadCode);
    if (!code) return;
    code.instructions.forEach((bytecode, index) => {
      this.report({ method, line: code.lines[index] }, () => this.addBytecode(bytecode, method));
    });
    for (const { className, target } of code.handlers) {
      if (className !== undefined) this.report({ method, line: code.lines[target] }, () => this.addClass(className));
    }
  }

  private addBytecode(bytecode: Bytecode, user: MethodDef): void {
    const { hierarchy } = this.program;
    const routine = routineFor(bytecode);
    if (routine) this.addCall("static", routine, user);
    switch (bytecode.op) {
      case "const":
        this.addConstant(bytecode.constant);
        break;
      case "new":
        this.addInitialization(this.instantiateNamed(bytecode.className), user);
        break;
      case "newarray":
        if (routine) this.addClass("[I");
        this.addClass(bytecode.className);
        break;
      case "checkcast":
      case "instanceof":
        this.addClass(bytecode.className);
        break;
      case "getstatic":
      case "putstatic":
      case "getfield":
      case "putfield": {
        const { owner, name, descriptor } = bytecode.field;
        const field = resolveField(hierarchy, owner, name, descriptor);
        const isStatic = has(field, Access.static);
        if (isStatic !== bytecode.op.endsWith("static")) {
          throw new LinkageError(`${displayMember(field)} in ${field.owner.origin} is ${isStatic ? "" : "not "}static`);
        }
        this.addField(field);
        if (isStatic) this.addInitialization(field.owner, user);
        break;
      }
      case "invoke":
        this.addCall(bytecode.kind, bytecode.method, user);
        break;
      case "invokedynamic":
        throw new LinkageError(`${describeBootstrap(bytecode.site.bootstrap.member)} are not supported`);
    }
  }

  private addConstant(constant: Constant): void {
    if (constant.type === "class") this.addClass(constant.name);
    if (constant.type === "dynamic" || constant.type === "methodHandle" || constant.type === "methodType") {
      throw new LinkageError("method handles, method types and dynamic constants are not supported");
    }
  }

  private addUse(use: Use, user: MethodDef): void {
    const { hierarchy } = this.program;
    switch (use.kind) {
      case "class":
        this.addClass(use.className);
        break;
      case "instance":
        if (isArrayClass(use.className)) this.addClass(use.className);
        else this.instantiateNamed(use.className);
        break;
      case "field":
        this.addField(resolveField(hierarchy, use.owner, use.name));
        break;
      case "directCall":
        this.addDirectCall(resolveMethod(hierarchy, use.method));
        break;
      case "virtualCall":
      case "interfaceCall":
        this.addCall("virtual", use.method, user);
        break;
    }
  }

  private addCall(kind: InvokeKind, reference: MemberRef, user: MethodDef): void {
    const { hierarchy } = this.program;
    const { method, dispatched } = resolveCall(hierarchy, user.owner, kind, reference);
    if (dispatched) {
      this.addDispatch(receiverClass(hierarchy, reference), method);
    } else if (method.owner.name !== MACHINE) {
      if (kind === "static") this.addInitialization(method.owner, user);
      this.addDirectCall(method);
    }
  }

  private addDirectCall(method: MethodDef): void {
    if (has(method, Access.abstract)) throw new LinkageError(`${displayMember(method)} is abstract`);
    this.addMethod(method);
    this.program.methods.set(method, (this.program.methods.get(method) ?? 0) + 1);
  }

  private addDispatch(receiver: ClassDef, method: MethodDef): void {
    const { instances, calls } = this.receiversOf(receiver);
    if (calls.has(method)) return;
    this.addClass(receiver.name);
    calls.set(method, this.site);
    getOrCreate(this.program.dispatched, method, () => new Set());
    for (const type of instances) this.addTarget(type, method, this.site);
  }

  private addTarget(type: ClassDef, method: MethodDef, site: Site | undefined): void {
    const target = selectMethod(this.program.hierarchy, type, method);
    this.program.dispatched.get(method)?.add(target);
    if (typeof target !== "string") this.report(site, () => this.addMethod(target));
  }

  private instantiateNamed(name: string): ClassDef {
    const type = this.program.hierarchy.get(name);
    if (has(type, Access.abstract | Access.interface)) {
      throw new LinkageError(`cannot create an instance of ${displayClass(name)}, which is abstract in ${type.origin}`);
    }
    this.instantiate(type);
    return type;
  }

  private instantiate(type: ClassDef): void {
    if (this.program.instantiated.has(type)) return;
    this.program.instantiated.add(type);
    this.addClass(type.name);
    for (const supertype of this.program.hierarchy.supertypes(type)) {
      const { instances, calls } = this.receiversOf(supertype);
      instances.push(type);
      for (const [method, site] of calls) this.addTarget(type, method, site);
    }
  }

  private receiversOf(type: ClassDef) {
    return getOrCreate(this.receivers, type, () => ({ instances: [], calls: new Map() }));
  }

  private addInitialization(type: ClassDef, user: MethodDef): void {
    const { initializers } = this.program;
    const gate = initializers.needsCheck(type, user) ? initializers.gateOf(type) : undefined;
    if (gate) this.addDirectCall(gate.method);
  }

  private addMethod(method: MethodDef): void {
    if (this.program.methods.has(method)) return;
    if (has(method, Access.native)) {
      throw new LinkageError(`native method ${displayMember(method)} has no body; give it one in an assembly class`);
    }
    this.addClass(method.owner.name);
    this.program.methods.set(method, 0);
    this.firstCallers.set(method, this.site);
    this.unscanned.push(method);
  }

  private addField(field: FieldDef): void {
    this.addClass(field.owner.name);
    this.program.fields.set(field, (this.program.fields.get(field) ?? 0) + 1);
  }

  private addClass(name: string): void {
    const { hierarchy, classes, arrayClasses } = this.program;
    if (isArrayClass(name)) {
      if (arrayClasses.has(name)) return;
      const component = classOfDescriptor(name.slice(1));
      if (component !== undefined) this.addClass(component);
      for (const supertype of ARRAY_SUPERTYPES) this.addClass(supertype);
      arrayClasses.add(name);
      return;
    }
    const type = hierarchy.get(name);
    if (classes.has(type)) return;
    for (const supertype of hierarchy.supertypes(type)) classes.add(supertype);
  }

  /** Runs a step on behalf of a site. What it cannot link is reported once, with the calls that lead there. */
  private report(site: Site | undefined, step: () => void): void {
    const outer = this.site;
    this.site = site;
    try {
      step();
    } catch (error) {
      if (!(error instanceof LinkageError)) throw error;
      const subject = error instanceof MissingClassError ? error.className : error.message;
      if (this.reported.has(subject)) return;
      this.reported.add(subject);
      const place = site?.place ?? site?.method.owner.origin ?? error.origin;
      this.diagnostics.error(place, error.message + adviceFor(error), this.callChain(site));
    } finally {
      this.site = outer;
    }
  }

  private callChain(start: Site | undefined): Note[] {
    const chain: string[] = [];
    for (let site = start; site; site = this.firstCallers.get(site.method)) {
      const { owner, generated } = site.method;
      if (generated || (site !== start && owner.name.startsWith(RUNTIME_PACKAGE))) continue;
      const source = site.line && owner.sourceFile ? ` (${owner.sourceFile}:${site.line})` : "";
      chain.push(`${chain.length === 0 ? "in" : "called from"} ${displayMember(site.method)}${source}`);
    }
    const skipped = chain.length - MAX_CHAIN;
    if (skipped > 1) chain.splice(MAX_CHAIN / 2, skipped, `through ${skipped} more calls`);
    return chain.map((message) => ({ message }));
  }
}

function adviceFor(error: LinkageError): string {
  if (!(error instanceof MissingClassError)) return "";
  const isPlatformClass = /^(java|javax|jdk|sun)\//.test(error.className);
  return isPlatformClass ? "; it is not in the runtime library" : "; add its jar or folder to --classpath";
}

function describeBootstrap(bootstrap: MemberRef): string {
  switch (bootstrap.owner) {
    case "java/lang/invoke/LambdaMetafactory":
      return "lambdas and method references";
    case "java/lang/runtime/ObjectMethods":
      return "the generated methods of records";
    case "java/lang/runtime/SwitchBootstraps":
      return "pattern switches";
    default:
      return `invokedynamic sites linked by ${displayClass(bootstrap.owner)}.${bootstrap.name}`;
  }
}
