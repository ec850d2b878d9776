// Finds what a program needs. The flow analysis says which instructions can run, and this adds what those refer to.

import { getOrCreate } from "../../../support/maps.ts";
import type { Bytecode, Code, Constant, InvokeKind, MemberRef } from "../../classfile/bytecode.ts";
import { classOfDescriptor, displayClass, displayMember, isArrayClass } from "../../classfile/descriptor.ts";
import { Access, type ClassDef, type FieldDef, has, type MethodDef, type Use } from "../../classfile/model.ts";
import { isHandleConstant } from "../../rewrite/method-handles.ts";
import { ARRAY_SUPERTYPES, LinkageError, MissingClassError } from "../classes/hierarchy.ts";
import { receiverClass, resolveCall, resolveField, resolveMethod, selectMethod } from "../classes/resolution.ts";
import {
  ANNOTATION_VALUE,
  CLASS,
  isWrittenUnseen,
  LINKED,
  MACHINE,
  MEMBER,
  OBJECT,
  PROXY_CLASS,
  PROXY_METHOD,
  RuntimeCall,
  routineFor,
  SERIAL_FORM,
  STRING,
} from "../classes/runtime.ts";
import { whyUnsupported } from "../classes/unsupported.ts";
import type { Program } from "../closed-program.ts";
import type { Linked, Linker } from "../flow/context.ts";
import { TypeFlow } from "../flow/type-flow.ts";
import { callInitializes } from "../initialization/initializers.ts";
import { ReflectionAnalysis } from "../reflection/reflection-analysis.ts";
import { classesOfType } from "../reflection/reflection-data.ts";
import type { Site } from "../site.ts";
import type { Failure } from "../unresolved-references.ts";
import type { LinkProblems } from "./link-problems.ts";
import { isUnsupportedHandleCall } from "./method-handles.ts";

/** The classes whose fields describe the program to the runtime. */
const DESCRIBERS = [SERIAL_FORM, LINKED, CLASS, MEMBER, ANNOTATION_VALUE, PROXY_CLASS, PROXY_METHOD];

export class Reachability implements Linker {
  readonly reflection: ReflectionAnalysis;
  /** For each class in the program, the site that first needed it. */
  readonly firstUses = new Map<string, Site | undefined>();
  private readonly flow: TypeFlow;
  private readonly initialized = new Set<ClassDef>();
  /** The reference that is being resolved. */
  private site: Site | undefined;

  constructor(
    private readonly program: Program,
    private readonly problems: LinkProblems,
  ) {
    this.reflection = new ReflectionAnalysis(program);
    this.flow = new TypeFlow(program.hierarchy, this);
    // The linker creates strings and Class objects, and arrays dispatch as Object does.
    for (const name of [OBJECT, STRING, CLASS]) this.instantiate(program.hierarchy.get(name));
    this.addClass("[C");
  }

  addRoot(reference: MemberRef): void {
    this.keep(resolveMethod(this.program.hierarchy, reference));
  }

  private keep(method: MethodDef): void {
    this.program.kept.add(method);
    this.addMethod(method);
    this.flow.callWithUnknown(method, undefined, undefined);
  }

  /** Keeps a class whole, as if unknown code made instances of it and called each of its methods. */
  keepAll(name: string): void {
    this.attempt(undefined, () => {
      const type = this.program.hierarchy.get(name);
      this.program.loader.importReplacedMethods(type);
      this.addClass(name);
      if (!has(type, Access.abstract | Access.interface)) this.instantiate(type);
      for (const field of type.fields) this.addField(field);
      for (const method of type.methods) {
        if (!has(method, Access.abstract | Access.native) && !method.isStandIn) this.keep(method);
      }
    });
  }

  /** Scans every method that has been added, and those that it adds in turn, up to a fixed point. */
  run(onProgress: (methods: number) => void): void {
    const { methods, fields, classes, arrayClasses, reflected } = this.program;
    const sizes = () =>
      [
        methods,
        fields,
        classes,
        arrayClasses,
        reflected.methods,
        reflected.initializable,
        reflected.allocatable,
        reflected.readable,
      ]
        .map(({ size }) => size)
        .join();
    this.flow.run(() => onProgress(methods.size));
    for (let before = ""; this.collectCode() || before !== sizes(); ) {
      before = sizes();
      this.reflection.update();
      for (const name of reflected.classes) this.addClass(name);
      for (const field of reflected.fields) {
        if (!fields.has(field)) this.addField(field);
        this.flow.fieldOf(field).storeUnknown();
      }
      for (const field of fields.keys()) this.addLinkerObjects(field);
      for (const [{ owner }, method] of this.flow.methods) if (owner.name === LINKED) method.reload();
      this.flow.run(() => onProgress(methods.size));
    }
  }

  /** Takes the code of the methods of which more can run than before. False if there are none. */
  private collectCode(): boolean {
    const { program } = this;
    let hasGrown = false;
    for (const [method, flow] of this.flow.methods) {
      if (!flow.hasGrown) continue;
      flow.hasGrown = false;
      const code = flow.liveCode();
      if (!code) continue;
      program.code.set(method, code);
      if (method.owner.name === LINKED) continue;
      hasGrown = true;
      if (program.loader.sources.foreignLibrary || (method.generated && !isHandleConstant(method))) continue;
      this.reflection.scan(method, program.earlyInitializer(method)?.original ?? code);
    }
    return hasGrown;
  }

  /** The linker fills some fields with objects that no code creates. Adds their classes. */
  private addLinkerObjects({ owner, descriptor }: FieldDef): void {
    if (!DESCRIBERS.includes(owner.name)) return;
    const element = classesOfType(descriptor).at(0);
    const isArray = isArrayClass(descriptor);
    if (isArray) for (const arrayClass of [descriptor, "[I"]) this.addClass(arrayClass);
    if (element !== undefined && (isArray || DESCRIBERS.includes(element))) this.instantiateNamed(element);
  }

  load(method: MethodDef): Code | undefined {
    for (const use of method.assemblyUses ?? [])
      this.attempt({ method, place: use.place }, () => this.addAssemblyUse(use, method));
    const early = this.program.earlyInitializer(method);
    return early?.rest ?? (method.loadCode && this.problems.diagnostics.attempt(method.loadCode));
  }

  /** The inputs stay as they were written, so that their errors do not depend on the analysis, nor a debugger's changes. */
  isOpaque({ owner }: MethodDef): boolean {
    const { loader } = this.program;
    const { keepAll, foreignLibrary } = loader.sources;
    return keepAll || foreignLibrary !== undefined || owner.name === LINKED || loader.provenanceOf(owner) === "input";
  }

  link(bytecode: Bytecode, site: Site): Linked | undefined {
    let linked: Linked | undefined;
    const error = this.attempt(site, () => {
      linked = this.addBytecode(bytecode, site.method);
    });
    return error ? { kind: "failure", failure: this.failureFor(error, site) } : linked;
  }

  linkCaught(className: string, site: Site): boolean {
    return !this.attempt(site, () => this.addClass(className));
  }

  linkTarget(type: ClassDef, method: MethodDef, site: Site | undefined): MethodDef | undefined {
    const target = selectMethod(this.program.hierarchy, type, method);
    this.program.dispatched.get(method)?.add(target);
    if (typeof target === "string") return undefined;
    this.attempt(site, () => this.addMethod(target));
    return target;
  }

  initialValueOf(field: FieldDef): Constant | "unknown" | undefined {
    if (isWrittenUnseen(field.owner.name)) return "unknown";
    return has(field, Access.static) ? (this.program.initializers.initialValueOf(field) ?? field.constant) : undefined;
  }

  private failureFor(error: LinkageError, site: Site): Failure {
    if (error instanceof MissingClassError) return this.failure(RuntimeCall.missingClass, error.className, site);
    return this.failure(RuntimeCall.unlinked, error.brief, site);
  }

  private failure(routine: MemberRef, message: string, site: Site | undefined): Failure {
    this.attempt(site, () => this.addUnknownCall(resolveMethod(this.program.hierarchy, routine)));
    return { routine, message };
  }

  private addBytecode(bytecode: Bytecode, user: MethodDef): Linked | undefined {
    const { hierarchy } = this.program;
    const routine = (this.program.loader.sources.routineFor ?? routineFor)(bytecode);
    if (routine) this.addHiddenCall("static", routine, user);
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
          throw new LinkageError(`${displayMember(field)} is ${isStatic ? "" : "not "}static`, field.owner);
        }
        this.addField(field);
        if (bytecode.op === "putstatic") this.program.assigned.add(field);
        if (isStatic) this.addInitialization(field.owner, user);
        return { kind: "field", field, isRead: bytecode.op.startsWith("get") };
      }
      case "invoke":
        return this.addCall(bytecode.kind, bytecode.method, user);
      case "invokedynamic": {
        const linker = displayClass(bytecode.site.bootstrap.member.owner);
        throw new LinkageError(`this invokedynamic site, linked by ${linker}, is not supported`);
      }
    }
    return undefined;
  }

  private addConstant(constant: Constant): void {
    if (constant.type === "class") this.addClass(constant.name);
    if (constant.type === "array") this.addClass(constant.className);
    if (constant.type === "dynamic") throw new LinkageError("dynamic constants are not supported");
  }

  private addAssemblyUse(use: Use, user: MethodDef): void {
    const { hierarchy } = this.program;
    switch (use.kind) {
      case "class":
        this.addClass(use.className);
        break;
      case "instance":
        if (isArrayClass(use.className)) this.addClass(use.className);
        else this.instantiateNamed(use.className);
        break;
      case "field": {
        const field = resolveField(hierarchy, use.owner, use.name);
        this.program.assigned.add(field);
        this.addField(field);
        this.flow.fieldOf(field).storeUnknown();
        break;
      }
      case "directCall":
        this.addUnknownCall(resolveMethod(hierarchy, use.method));
        break;
      case "virtualCall":
      case "interfaceCall":
        this.addHiddenCall("virtual", use.method, user);
        break;
    }
  }

  /** A call that is no instruction of the bytecode, so that its arguments are not known. */
  private addHiddenCall(kind: InvokeKind, reference: MemberRef, user: MethodDef): void {
    const { method, receiver } = this.addCall(kind, reference, user);
    this.flow.callWithUnknown(method, receiver, this.site);
  }

  private addUnknownCall(method: MethodDef): void {
    this.addDirectCall(method);
    this.flow.callWithUnknown(method, undefined, this.site);
  }

  private addCall(kind: InvokeKind, reference: MemberRef, user: MethodDef): Linked & { kind: "call" } {
    const { hierarchy, loader } = this.program;
    if (!loader.sources.keepAll && isUnsupportedHandleCall(reference, hierarchy)) {
      const name = `${displayClass(reference.owner)}.${reference.name}`;
      throw new LinkageError(`${name} is not among the supported parts of java.lang.invoke`);
    }
    const { method, dispatched } = resolveCall(hierarchy, user.owner, kind, reference);
    if (dispatched) {
      const receiver = receiverClass(hierarchy, reference);
      this.addClass(receiver.name);
      getOrCreate(this.program.dispatched, method, () => new Set());
      return { kind: "call", method, receiver };
    }
    if (method.owner.name !== MACHINE && !loader.sources.foreignLibrary?.isOperation(method)) {
      if (callInitializes(method)) this.addInitialization(method.owner, user);
      this.addDirectCall(method);
    }
    return { kind: "call", method, receiver: undefined };
  }

  private addDirectCall(method: MethodDef): void {
    if (has(method, Access.abstract)) throw new LinkageError(`${displayMember(method)} is abstract`);
    if (this.needsBody(method)) this.problems.report(lacksBody(method), this.site);
    this.addMethod(method);
    this.program.methods.set(method, (this.program.methods.get(method) ?? 0) + 1);
  }

  private instantiateNamed(name: string): ClassDef {
    const type = this.program.hierarchy.get(name);
    if (has(type, Access.abstract | Access.interface)) {
      throw new LinkageError(`cannot create an instance of ${displayClass(name)}, which is abstract`, type);
    }
    this.instantiate(type);
    return type;
  }

  private instantiate(type: ClassDef): void {
    if (this.program.instantiated.has(type)) return;
    this.program.instantiated.add(type);
    this.addClass(type.name);
    this.flow.addInstances(type);
  }

  private addInitialization(type: ClassDef, user: MethodDef): void {
    const { initializers } = this.program;
    const barrier = initializers.barrierFor(type, user);
    if (barrier) this.addDirectCall(barrier.method);
    if (this.initialized.has(type)) return;
    // An initialiser that has run at link time is never scanned, but its strings may name what reflection looks for.
    for (const supertype of this.program.hierarchy.supertypes(type)) {
      const early = this.initialized.has(supertype) ? undefined : initializers.earlyInitializerOf(supertype);
      if (early?.isComplete) this.reflection.scan(early.method, early.original);
      this.initialized.add(supertype);
    }
  }

  private addMethod(method: MethodDef): void {
    if (this.program.methods.has(method)) return;
    this.addClass(method.owner.name);
    this.program.methods.set(method, 0);
    this.problems.firstCallers.set(method, this.site);
    this.flow.addMethod(method);
    if (!this.needsBody(method)) return;
    this.problems.report(lacksBody(method), this.site, this.problems.isTolerable({ method }), method);
    const reason = whyUnsupported(method);
    const routine = reason ? RuntimeCall.unlinked : RuntimeCall.missingBody;
    this.program.nativeFailures.set(method, this.failure(routine, reason ?? displayMember(method), { method }));
  }

  private needsBody(method: MethodDef): boolean {
    return has(method, Access.native) && !this.program.loader.sources.foreignLibrary?.isSupplied(method);
  }

  private addField(field: FieldDef): void {
    this.addClass(field.owner.name);
    const preset = this.program.initializers.initialValueOf(field);
    if (preset) this.addConstant(preset);
    const uses = this.program.constantOf(field) ? 0 : 1;
    this.program.fields.set(field, (this.program.fields.get(field) ?? 0) + uses);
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
    for (const supertype of hierarchy.supertypes(type)) {
      if (!classes.has(supertype)) this.firstUses.set(supertype.name, this.site);
      classes.add(supertype);
    }
  }

  /** Runs `step` with `site` as the current site. If that fails to link, reports the error and returns it. */
  private attempt(site: Site | undefined, step: () => void): LinkageError | undefined {
    const outer = this.site;
    this.site = site;
    try {
      step();
      return undefined;
    } catch (error) {
      if (!(error instanceof LinkageError)) throw error;
      this.problems.report(error, site);
      return error;
    } finally {
      this.site = outer;
    }
  }
}

const lacksBody = (method: MethodDef): LinkageError =>
  new LinkageError(whyUnsupported(method) ?? `native method ${displayMember(method)} has no body`);
